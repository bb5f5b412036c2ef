//! Where a parser is in its input.

use super::error::ReadFailure;

/// What comes after the octets that a parser is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sequel {
    MayFollow,
    Nothing,
}

/// How far a parser has come. An error is reported against this.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Position {
    pub frames: u64,
    /// Octets used of those that the parser was last given.
    pub used: usize,
    /// Octets used before those.
    pub before: u64,
}

impl Position {
    pub fn damaged(&self, what: impl Into<String>) -> ReadFailure {
        ReadFailure::Damaged {
            frame: self.frames + 1,
            offset: self.before + self.used as u64,
            what: what.into(),
        }
    }
}
