//! The names of the model's parts.

/// Counts up in the order in which legs appear.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LegId(pub(super) u64);

/// A call as it is followed. Users see numbers that are given at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CallKey(pub(super) u64);

/// One talker's time with the floor, which its grant and its listeners share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TurnId(pub(super) u64);

/// One SIP dialog between two hosts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct HopId(pub(super) u64);
