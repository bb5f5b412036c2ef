//! What a kind of finding is: its name, its severity, and the clause that it rests on.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// No fault.
    Note,
    /// Breaks a rule that receivers should survive, or misses a target.
    Warning,
    /// Can make a conforming receiver misread or drop the message.
    Error,
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A place in a standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Clause {
    pub document: &'static str,
    pub number: &'static str,
}

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.document, self.number)
    }
}

/// Two are the same if their names are.
#[derive(Debug)]
pub(crate) struct Definition {
    pub name: &'static str,
    /// Unless the finding has a doubt.
    pub severity: Severity,
    /// The general rule. A finding about one field cites that field's own clause.
    pub clause: Clause,
    pub title: &'static str,
    pub explanation: &'static str,
    /// A finding's text does not name all the frames that show it, so a view lists them.
    pub lists_frames: bool,
}

impl PartialEq for Definition {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Definition {}

impl PartialOrd for Definition {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Definition {
    fn cmp(&self, other: &Self) -> Ordering {
        self.name.cmp(other.name)
    }
}

impl Hash for Definition {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.name.hash(hasher);
    }
}
