//! Access times, summed up.

use super::results::LegSummary;
use crate::time::Interval;

/// Some access times, in order.
#[derive(Debug, Default)]
pub(crate) struct Spread(Vec<Interval>);

impl Spread {
    pub fn all(&self) -> &[Interval] {
        &self.0
    }

    /// By nearest rank, so it is always a time that was measured.
    pub fn percentile(&self, percent: usize) -> Option<Interval> {
        self.0.get((self.0.len() * percent).div_ceil(100).checked_sub(1)?).copied()
    }

    pub fn median(&self) -> Option<Interval> {
        Some(Interval(self.percentile(50)?.0.midpoint(self.0[self.0.len() / 2].0)))
    }

    pub fn over(&self, limit: Interval) -> usize {
        self.0.len() - self.0.partition_point(|&access| access <= limit)
    }
}

/// From the first Floor Request to Floor Granted. Requests made in SDP are left out, since they
/// also wait for the call to be set up.
#[derive(Debug, Default)]
pub(crate) struct AccessTimes {
    pub direct: Spread,
    pub queued: Spread,
}

impl AccessTimes {
    pub fn of(legs: &[LegSummary]) -> Self {
        let mut times = Self::default();
        for request in legs.iter().filter(|leg| leg.timed).flat_map(|leg| &leg.requests) {
            if request.is_direct() {
                times.direct.0.extend(request.access());
            } else if !request.implicit {
                times.queued.0.extend(request.access());
            }
        }
        times.direct.0.sort_unstable();
        times.queued.0.sort_unstable();
        times
    }
}
