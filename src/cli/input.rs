//! Opens what an argument names: a file, standard input, or hex in the argument itself.

use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use clap::{Args, ValueHint};
use sha2::{Digest, Sha256};

use crate::capture::{self, Encoding};

pub(super) const STANDARD_STREAM: &str = "-";
pub(super) const HEX_ARGUMENT: &str = "(argument)";

#[derive(Args)]
pub(super) struct InputArgs {
    /// Captures: pcap or pcapng, plain, gzip, zstd or lz4; - is standard input
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Read UDP payloads as hex text, from a file, from -, or from the argument itself
    #[arg(long)]
    pub hex: bool,
}

enum Place {
    Path(PathBuf),
    Stdin,
    Text(String),
    /// What a pipe gave, so that it can be read twice.
    Copy(File),
}

pub(super) struct Source {
    /// As given.
    pub name: String,
    pub encoding: Encoding,
    place: Place,
}

pub(super) struct Opened {
    pub input: capture::Input,
    /// `None` for a pipe or a terminal, where more can come at any time.
    pub size: Option<u64>,
    pub meter: Meter,
}

impl Source {
    pub fn all(args: &InputArgs) -> Vec<Self> {
        let encoding = if args.hex { Encoding::Hex } else { Encoding::Capture };
        let inline =
            |path: &Path| path.to_str().filter(|_| args.hex && !path.exists()).map(String::from);
        let argument =
            |text| Self { name: HEX_ARGUMENT.into(), encoding, place: Place::Text(text) };
        // Pasted without quotes, the words of one payload come as many arguments.
        let words: Option<Vec<_>> =
            args.files.iter().map(|path| inline(path).filter(|word| word.len() <= 10)).collect();
        if let Some(text) = words.map(|words| words.join(" ")).filter(|text| capture::is_hex(text))
        {
            return vec![argument(text)];
        }
        let source = |path: &PathBuf| match inline(path).filter(|text| capture::is_hex(text)) {
            Some(text) => argument(text),
            None => Self {
                name: path.display().to_string(),
                encoding,
                place: if path == Path::new(STANDARD_STREAM) {
                    Place::Stdin
                } else {
                    Place::Path(path.clone())
                },
            },
        };
        args.files.iter().map(source).collect()
    }

    pub fn open(&self, with_digest: bool) -> io::Result<Opened> {
        let size_of = |file: &File| {
            file.metadata().ok().filter(std::fs::Metadata::is_file).map(|metadata| metadata.len())
        };
        let (size, input): (_, capture::Input) = match &self.place {
            Place::Path(path) if path.is_dir() => {
                return Err(io::Error::other("it is a directory; name the captures in it"));
            }
            Place::Path(path) => {
                File::open(path).map(|file| (size_of(&file), Box::new(file) as _))?
            }
            Place::Stdin if io::stdin().is_terminal() && self.encoding == Encoding::Capture => {
                return Err(io::Error::other(
                    "standard input is a terminal; pipe a capture into it, or use --hex to paste payloads",
                ));
            }
            Place::Stdin => (
                same_file::Handle::stdin().ok().and_then(|handle| size_of(handle.as_file())),
                Box::new(io::stdin()),
            ),
            Place::Text(text) => (Some(text.len() as u64), Box::new(Cursor::new(text.clone()))),
            Place::Copy(copy) => {
                let mut file = copy.try_clone()?;
                file.rewind()?;
                (size_of(&file), Box::new(file))
            }
        };
        let meter = Meter(Arc::new(Mutex::new((0, with_digest.then(Sha256::new)))));
        Ok(Opened { input: Box::new(Metered(input, meter.clone())), size, meter })
    }

    /// Copies a pipe to a temporary file, until it ends or `stop` is set.
    pub fn make_repeatable(&mut self, stop: &AtomicBool) -> io::Result<()> {
        if matches!(&self.place, Place::Path(path) if path.is_file())
            || matches!(self.place, Place::Text(_))
        {
            return Ok(());
        }
        // What cannot be opened is reported when it is read.
        let Ok(Opened { mut input, .. }) = self.open(false) else { return Ok(()) };
        let mut copy = tempfile::tempfile()?;
        while !stop.swap(false, Ordering::Relaxed)
            && io::copy(&mut input.by_ref().take(64 << 10), &mut copy)? > 0
        {}
        stop.store(false, Ordering::Relaxed);
        self.place = Place::Copy(copy);
        Ok(())
    }
}

/// How many octets of the input were read, and their digest if it is wanted.
#[derive(Clone)]
pub(super) struct Meter(Arc<Mutex<(u64, Option<Sha256>)>>);

impl Meter {
    pub fn octets(&self) -> u64 {
        self.0.lock().map_or(0, |state| state.0)
    }

    pub fn sha256(&self) -> Option<String> {
        Some(hex::encode(self.0.lock().ok()?.1.clone()?.finalize()))
    }
}

struct Metered(capture::Input, Meter);

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        if let Ok(mut state) = self.1.0.lock() {
            state.0 += count as u64;
            state.1.iter_mut().for_each(|digest| digest.update(&buffer[..count]));
        }
        Ok(count)
    }
}
