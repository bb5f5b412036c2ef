//! The names of the model's parts.

use std::num::NonZeroU64;

/// Rises in the order in which legs appear. Its low bits are the place where the leg is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LegId(NonZeroU64);

impl LegId {
    const SLOT_BITS: u32 = 20;
    /// No leg has it.
    pub(super) const NONE: Self = Self(NonZeroU64::MAX);

    /// `count` is 1 for the first leg.
    pub(super) fn new(count: u64, slot: usize) -> Self {
        NonZeroU64::new(count << Self::SLOT_BITS | slot as u64).map_or(Self::NONE, Self)
    }

    #[inline]
    pub(super) fn slot(self) -> usize {
        (self.0.get() & ((1 << Self::SLOT_BITS) - 1)) as usize
    }
}

/// A call as it is followed. Users see numbers that are given at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CallKey(pub(super) u64);

/// One talker's burst, which its grant and its listeners share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BurstId(pub(super) NonZeroU64);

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
