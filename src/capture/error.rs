//! Why an input could not be read to its end.

use std::{fmt, io};

use crate::text::counted;

#[derive(Debug)]
pub(crate) enum ReadFailure {
    Io(io::Error),
    Empty,
    /// What the file is instead, and what to do about it.
    Foreign(&'static str),
    /// The offset counts decompressed octets.
    Damaged {
        frame: u64,
        offset: u64,
        what: String,
    },
    CutOff {
        frames: u64,
    },
    /// Whole records, and after the compressed data something that is none, as `gzip -d` allows.
    Appendage {
        frames: u64,
    },
    Hex {
        line: u64,
        what: String,
    },
    /// Text in which every line was passed over.
    NoPaste {
        lines: u64,
    },
}

impl fmt::Display for ReadFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Empty => f.write_str("the input is empty (0 octets)"),
            Self::Foreign(what) => write!(f, "not a pcap or pcapng capture: {what}"),
            Self::Damaged { frame, offset, what } => {
                write!(f, "damaged at frame {frame}, offset {offset}: {what}")
            }
            Self::CutOff { frames } => {
                write!(f, "the input is cut off after frame {frames}; all before the cut was read")
            }
            Self::Appendage { frames } => {
                write!(
                    f,
                    "after frame {frames} comes something that is not compressed; it was not read"
                )
            }
            Self::Hex { line, what } => write!(f, "line {line}: {what}"),
            Self::NoPaste { lines } => {
                write!(f, "no packet in hex or base64 was found in {}", counted(*lines, "line"))
            }
        }
    }
}

/// A capture that is unreadable, damaged or cut off. It displays as the place and the cause.
#[derive(Debug)]
pub struct Error(pub(crate) ReadFailure);

impl Error {
    /// Whether the capture merely ends inside a frame, as when the capturing program was killed.
    pub fn is_cut_off(&self) -> bool {
        matches!(self.0, ReadFailure::CutOff { .. })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Error {}
