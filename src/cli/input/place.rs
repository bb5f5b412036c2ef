//! Where the octets of one input come from: a file, a pipe, an argument, or the copy of a pipe.

use std::fs::{self, File};
use std::io::{self, Cursor, IsTerminal, Read};
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::files::{is_device_path, read_at, size_of_file};
use super::pipe_copy::{CopyStage, PipeCopy};
use crate::capture::{Encoding, Input};

pub(in crate::cli) const STANDARD_STREAM: &str = "-";

#[derive(Clone)]
pub(super) enum Place {
    Path(PathBuf),
    Stdin,
    Text(String),
    /// An argument of `--hex` that is neither a file nor a paste.
    Nowhere,
    /// A pipe whose octets are copied as they are read.
    Copying(Box<Place>, PipeCopy),
    Copied(PipeCopy),
}

impl Place {
    pub fn named(path: &Path) -> Self {
        if path == Path::new(STANDARD_STREAM) { Self::Stdin } else { Self::Path(path.into()) }
    }

    pub fn is_missing(&self) -> bool {
        // A paste can be too long for a file name, and so fail in other ways than a missing file.
        let is_hidden = |error: io::Error| error.kind() == io::ErrorKind::PermissionDenied;
        matches!(self, Self::Path(path)
            if !is_device_path(path) && fs::metadata(path).is_err_and(|error| !is_hidden(error)))
    }

    /// Whether opening it again gives the same octets, or the same error.
    pub fn is_repeatable(&self) -> bool {
        match self {
            Self::Path(path) if is_device_path(path) => false,
            Self::Path(path) => path.is_file() || path.is_dir() || !path.exists(),
            Self::Text(_) | Self::Nowhere => true,
            Self::Stdin | Self::Copying(..) | Self::Copied(_) => false,
        }
    }

    /// `None` for a pipe or a terminal.
    pub fn size(&self) -> Option<u64> {
        match self {
            Self::Path(_) if !self.is_repeatable() => None,
            Self::Path(path) => Some(fs::metadata(path).map_or(0, |metadata| metadata.len())),
            Self::Stdin => size_of_file(Handle::stdin().ok()?.as_file()),
            Self::Nowhere => Some(0),
            Self::Text(text) => Some(text.len() as u64),
            Self::Copying(pipe, _) => pipe.size(),
            Self::Copied(copy) => copy.size(),
        }
    }

    pub fn open(&self, encoding: Encoding) -> io::Result<Input> {
        Ok(match self {
            Self::Path(path) if !is_device_path(path) && path.is_dir() => {
                return Err(io::Error::other("it is a directory; name the captures in it"));
            }
            Self::Path(path) => Box::new(File::open(path)?),
            Self::Stdin if io::stdin().is_terminal() && encoding == Encoding::Capture => {
                return Err(io::Error::other(
                    "standard input is a terminal; pipe a capture into it, \
                     or use --hex to paste payloads",
                ));
            }
            Self::Nowhere => {
                return Err(io::Error::other(
                    "this is neither a file nor readable as a paste of hex or base64",
                ));
            }
            Self::Stdin => Box::new(io::stdin()),
            Self::Text(text) => Box::new(Cursor::new(text.clone())),
            Self::Copying(pipe, copy) => copy.filled_by(pipe.open(encoding)?),
            Self::Copied(copy) => copy.replay(),
        })
    }

    /// Opens a capture so that it holds no file descriptor between reads.
    pub fn open_sparingly(&self) -> io::Result<Input> {
        let checked = self.open(Encoding::Capture)?;
        Ok(match self {
            Self::Path(path) => Box::new(Reopening { path: path.clone(), offset: 0 }),
            _ => checked,
        })
    }

    /// Has a pipe copied to a temporary file during the next reading.
    pub fn start_copy(&mut self) -> io::Result<()> {
        if !self.is_repeatable() {
            *self = Self::Copying(Box::new(self.clone()), PipeCopy::new()?);
        }
        Ok(())
    }

    /// After that reading, the copy stands for the pipe.
    pub fn finish_copy(&mut self) -> io::Result<()> {
        let Self::Copying(pipe, copy) = self else { return Ok(()) };
        *self = match copy.close() {
            CopyStage::Failed(error) => return Err(error),
            // What could not be opened is reported when it is read.
            CopyStage::Unused => (**pipe).clone(),
            CopyStage::Filling | CopyStage::Closed => Self::Copied(copy.clone()),
        };
        Ok(())
    }
}

struct Reopening {
    path: PathBuf,
    offset: u64,
}

impl Read for Reopening {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_at(&File::open(&self.path)?, &mut self.offset, buffer)
    }
}
