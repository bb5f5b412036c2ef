//! Loss as IP IDs show it, for a capture with no RTP to measure it by.
//!
//! Some senders count their packets to each host. Most do not, so a flow is believed only once it
//! has shown that it does.

use std::net::IpAddr;

use rustc_hash::FxHashMap;

use crate::net::{Route, Sighting, Vantage};

const MAX_FLOWS: usize = 10_000;
/// A flow counts if it has made this many steps of one, and far fewer of any other kind.
const ENOUGH_STEPS: u64 = 50;
const STEPS_TO_A_LEAP: u64 = 8;
/// A longer step is a pause in which the sender was busy elsewhere.
const LONGEST_HOLE: u16 = 3;

#[derive(Default)]
struct HostPair {
    last: u16,
    steps: u64,
    leaps: u64,
    missing: u64,
}

#[derive(Default)]
pub(super) struct IpIdLoss {
    flows: FxHashMap<(IpAddr, IpAddr, Vantage), HostPair>,
    /// Of the flows that count: the packets that are there, and those that are not.
    pub present: u64,
    pub missing: u64,
}

impl HostPair {
    /// What it adds to the totals.
    fn share(&self) -> (u64, u64) {
        let counts = self.steps >= ENOUGH_STEPS.max(STEPS_TO_A_LEAP * self.leaps);
        if counts { (self.steps + self.leaps, self.missing) } else { (0, 0) }
    }
}

impl IpIdLoss {
    pub fn packet(&mut self, route: Route, sighting: Sighting) {
        let Some(id) = sighting.ip_id else { return };
        let key = (route.source.ip(), route.destination.ip(), sighting.point);
        let Some(flow) = self.flows.get_mut(&key) else {
            if self.flows.len() < MAX_FLOWS {
                self.flows.insert(key, HostPair { last: id, ..HostPair::default() });
            }
            return;
        };
        let before = flow.share();
        match id.wrapping_sub(flow.last).cast_signed() {
            0 => return,
            1 => flow.steps += 1,
            // It was only late.
            -3..0 => flow.missing = flow.missing.saturating_sub(1),
            step => {
                let hole = step.cast_unsigned() - 1;
                flow.leaps += 1;
                flow.missing += if hole <= LONGEST_HOLE { hole.into() } else { 0 };
            }
        }
        if !(-3..0).contains(&id.wrapping_sub(flow.last).cast_signed()) {
            flow.last = id;
        }
        let after = flow.share();
        self.present = self.present - before.0 + after.0;
        self.missing = self.missing - before.1 + after.1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wire::address;

    fn missing(ids: impl Iterator<Item = u16>) -> u64 {
        let route = Route { source: address("192.0.2.1:9"), destination: address("192.0.2.2:9") };
        let mut ip_id_loss = IpIdLoss::default();
        for id in ids {
            ip_id_loss.packet(route, Sighting { ip_id: Some(id), ..Sighting::default() });
        }
        ip_id_loss.missing
    }

    #[test]
    fn only_a_sender_that_counts_shows_loss() {
        assert_eq!(missing((65_500..=65_535).chain(0..100).filter(|id| id % 40 != 7)), 4);
        assert_eq!(missing((0..1000).step_by(2)), 0);
        assert_eq!(missing((0..20).filter(|&id| id != 7)), 0);
    }
}
