//! `--keys`

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::status::Failure;
use crate::keys::Keys;

#[derive(Args)]
pub(super) struct KeyArgs {
    /// Decrypt with the keys in this file; may be repeated
    ///
    /// The file is a TLS key log, Wireshark's esp_sa, a KMS response in XML, or has on each line:
    ///   a key alone, in hex or base64; its I_MESSAGE must then be in the capture
    ///   mikey BASE64, for an I_MESSAGE that the capture lacks
    ///   tgk key=HEX [id=HEX] [rand=HEX] [cs-id=N]
    ///   master key=HEX salt=HEX [mki=HEX]
    ///   user URI, the MCPTT ID that encrypted XML needs
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, verbatim_doc_comment)]
    pub keys: Vec<PathBuf>,
}

impl KeyArgs {
    pub fn read(&self) -> Result<Keys, Failure> {
        let mut keys = Keys::default();
        for path in &self.keys {
            let file = File::open(path).map_err(|error| unopened(path, &error))?;
            keys.add(file).map_err(|error| Failure::with(path, error))?;
        }
        match self.keys.last() {
            Some(path) if keys.is_empty() && !keys.opens_carriers() => Err(Failure::with(
                path,
                "it holds no key, only an I_MESSAGE or a user; add the key, or the receiver's KMS \
                 key set",
            )),
            _ => Ok(keys),
        }
    }
}

/// A key that is given in place of a file's name must not be repeated.
fn unopened(path: &Path, error: &io::Error) -> Failure {
    if path.to_str().is_some_and(|text| text.parse::<Keys>().is_ok()) {
        Failure::Said("--keys takes a file, not the key itself; put the key in one".into())
    } else {
        Failure::with(path, error)
    }
}
