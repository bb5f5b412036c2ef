//! `--keys`

use std::fs::File;
use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::status::Failure;
use crate::rtcp::Keys;

#[derive(Args)]
pub(super) struct KeyArgs {
    /// Open SRTCP with the keys in this file
    ///
    /// One key to a line, in hex: 'tgk key=… id=… rand=… [cs-id=N]' or
    /// 'master key=… salt=… [mki=…]'.
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, verbatim_doc_comment)]
    pub keys: Option<PathBuf>,
}

impl KeyArgs {
    pub fn read(&self) -> Result<Keys, Failure> {
        let Some(path) = &self.keys else { return Ok(Keys::default()) };
        let file = File::open(path).map_err(|error| Failure::with(path, error))?;
        Keys::read(file).map_err(|error| Failure::with(path, error))
    }
}
