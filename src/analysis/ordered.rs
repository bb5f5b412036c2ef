//! Puts findings into frame order, although some are known only seconds after their frame.

use std::collections::BTreeMap;

use super::Placed;

/// Past this many, the oldest finding is let go even if an earlier one could still come.
const MAX_HELD: usize = 50_000;

#[derive(Default)]
pub(super) struct Ordered {
    held: BTreeMap<(u64, u64), Box<Placed>>,
    arrivals: u64,
}

impl Ordered {
    pub fn push(&mut self, placed: Placed) {
        self.arrivals += 1;
        self.held.insert((placed.anchor.frame, self.arrivals), Box::new(placed));
    }

    pub fn pop_before(&mut self, frame: u64) -> Option<Placed> {
        let full = self.held.len() > MAX_HELD;
        self.held
            .first_entry()
            .filter(|first| full || first.key().0 <= frame)
            .map(|first| *first.remove())
    }
}
