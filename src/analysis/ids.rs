//! The names of the model's parts.

/// Rises in the order in which legs appear. Its low bits are the place where the leg is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LegId(u64);

impl LegId {
    const SLOT_BITS: u32 = 20;
    /// No leg has it.
    pub(super) const NONE: Self = Self(0);

    pub(super) fn new(count: u64, slot: usize) -> Self {
        Self(count << Self::SLOT_BITS | slot as u64)
    }

    #[inline]
    pub(super) fn slot(self) -> usize {
        (self.0 & ((1 << Self::SLOT_BITS) - 1)) as usize
    }
}

/// A call as it is followed. Users see numbers that are given at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CallKey(pub(super) u64);

/// One talker's burst, which its grant and its listeners share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BurstId(pub(super) u64);

/// One SIP dialog between two hosts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct HopId(pub(super) u64);

/// One leg's time in one call. A pre-established session is in one call after another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Member {
    pub leg: LegId,
    /// How many calls the leg was in before.
    pub(super) serial: u32,
}
