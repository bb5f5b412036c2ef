//! What tells calls and dialogs apart (RFC 3261 12). Digests stand for the text, which is personal.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

pub(super) fn digest(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CallId(u64);

impl CallId {
    pub fn of(call_id: &str) -> Self {
        Self(digest(call_id))
    }
}

/// Of From or To.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Tag(u64);

impl Tag {
    pub fn of(tag: &str) -> Self {
        Self(digest(tag))
    }
}

/// The same for the messages of both sides. Until the callee answers it has only the caller's tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DialogId {
    pub call: CallId,
    tags: (Tag, Option<Tag>),
}

impl DialogId {
    pub(super) fn new(call: CallId, from: Tag, to: Option<Tag>) -> Self {
        let tags = match to {
            Some(to) => (from.min(to), Some(from.max(to))),
            None => (from, None),
        };
        Self { call, tags }
    }

    /// Whether `other` is this dialog, or one that grew from this unanswered INVITE.
    pub fn covers(self, other: Self) -> bool {
        self.call == other.call
            && match self.tags {
                (caller, None) => other.tags.0 == caller || other.tags.1 == Some(caller),
                both => both == other.tags,
            }
    }

    pub(super) fn has_both_tags(self) -> bool {
        self.tags.1.is_some()
    }
}
