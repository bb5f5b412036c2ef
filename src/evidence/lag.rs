//! Finds a delay that keeps coming back, as that between two clocks or two taps does.

use crate::time::Interval;
use crate::timing::CROSSING;

/// The delay of the majority, by Boyer and Moore's vote.
#[derive(Default)]
pub(super) struct RecurringLag {
    lag: Interval,
    /// How many more have had this delay than another.
    lead: u64,
}

impl RecurringLag {
    pub fn note(&mut self, lag: Interval) {
        if (lag - self.lag).abs() <= CROSSING {
            self.lead += 1;
        } else if self.lead > 1 {
            self.lead -= 1;
        } else {
            *self = Self { lag, lead: 1 };
        }
    }

    pub fn leading_by(&self, lead: u64) -> Option<Interval> {
        (self.lead >= lead).then_some(self.lag)
    }
}
