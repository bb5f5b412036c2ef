//! What is wrong with a key file: the line and the cause, and never any of its text.

use std::fmt;

/// Why keys could not be read. It never repeats any of the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KeyFileError {
    line: Option<usize>,
    what: String,
}

impl KeyFileError {
    pub(super) fn of_file(what: impl Into<String>) -> Self {
        Self { line: None, what: what.into() }
    }

    pub(super) fn at(line: usize, what: impl Into<String>) -> Self {
        Self { line: Some(line), what: what.into() }
    }

    /// For an error in a piece of the file that has so many lines before it.
    pub(super) fn after(self, lines: usize) -> Self {
        Self { line: self.line.map(|line| line + lines), ..self }
    }
}

impl fmt::Display for KeyFileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.what),
            None => f.write_str(&self.what),
        }
    }
}

impl std::error::Error for KeyFileError {}
