//! How a run ends.

use std::io;
use std::path::Path;

/// The higher of two wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Success = 0,
    Faults = 1,
    Trouble = 2,
    /// Ctrl-C before the end of a file, so the results are not those of the file.
    Interrupted = 130,
}

/// What ends a run early.
#[derive(Debug)]
pub(super) enum Failure {
    Stdout(io::Error),
    /// Ready to print.
    Said(String),
}

impl Failure {
    pub fn with(path: &Path, cause: impl std::fmt::Display) -> Self {
        Self::Said(format!("{}: {cause}", path.display()))
    }
}
