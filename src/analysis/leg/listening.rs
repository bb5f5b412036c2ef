//! What a client was sent of the bursts of others.

use super::speech::Spurt;
use super::state::Leg;
use crate::analysis::ids::BurstId;
use crate::evidence::{Packet, Period, Stamp};
use crate::time::{Interval, Time};

/// Past this many, every other sample is dropped, and only every other one is taken.
const MAX_TRANSITS: usize = 512;
/// So many of the bursts that it has listened to are looked through.
const MAX_LOOKED_BACK: usize = 64;

/// What a listener was told of one burst, and sent of its speech.
#[derive(Clone, Debug)]
pub(crate) struct ListenerStats {
    pub burst: BurstId,
    pub began: Time,
    /// Its Floor Taken.
    pub told: Option<Stamp>,
    pub packets: u64,
    /// Those of them that drew an ICMP error.
    pub unreachable: u64,
    pub first_rtp: Option<Stamp>,
    last: Option<Packet>,
    /// In microseconds.
    transits: Vec<u32>,
    stride: u32,
}

impl ListenerStats {
    pub fn new(burst: BurstId, began: Time) -> Self {
        Self {
            burst,
            began,
            told: None,
            packets: 0,
            unreachable: 0,
            first_rtp: None,
            last: None,
            transits: Vec::new(),
            stride: 1,
        }
    }

    #[inline]
    pub fn add(&mut self, at: &Stamp, packet: &Packet, transit: Option<Interval>) {
        self.first_rtp.get_or_insert(*at);
        // Both sides of a NAT are two streams with the same packets.
        let is_copy = self.last.as_ref().is_some_and(|last| {
            (last.sequence, last.timestamp) == (packet.sequence, packet.timestamp)
                && last.stream != packet.stream
        });
        self.last = Some(*packet);
        if is_copy {
            return;
        }
        self.packets += 1;
        if let Some(transit) = transit
            && self.packets.is_multiple_of(self.stride.into())
        {
            self.sample(transit);
        }
    }

    fn sample(&mut self, transit: Interval) {
        if self.transits.len() == MAX_TRANSITS {
            self.transits = self.transits.iter().copied().step_by(2).collect();
            self.stride = self.stride.saturating_mul(2);
        }
        self.transits.push(u32::try_from(transit.0 / 1000).unwrap_or(u32::MAX));
    }

    /// The median.
    pub fn transit(&self) -> Option<Interval> {
        let mut transits = self.transits.clone();
        let middle = transits.len().checked_sub(1)? / 2;
        Some(Interval(i64::from(*transits.select_nth_unstable(middle).1) * 1000))
    }

    /// No more packets are expected, so the median alone is kept.
    pub fn conclude(&mut self) {
        if self.transits.len() > 1 {
            self.transits =
                self.transit().map(|median| (median.0 / 1000) as u32).into_iter().collect();
        }
    }
}

impl Leg {
    /// Whether it is known to have been sent speech in this period, of whichever burst.
    pub fn was_sent_speech(&self, period: Period) -> bool {
        let runs = self.incoming.into_iter().chain(self.unannounced).map(Spurt::period);
        let bursts = self.listened_bursts.iter().rev().take(MAX_LOOKED_BACK);
        let starts = bursts.filter_map(|it| Some(Period::after(it.first_rtp?.time, Interval(0))));
        runs.chain(starts).any(|it| it.overlaps(period))
    }

    pub fn listened(&self, burst: BurstId) -> Option<&ListenerStats> {
        self.listened_bursts
            .iter()
            .rev()
            .take(MAX_LOOKED_BACK)
            .find(|listened| listened.burst == burst)
    }

    #[inline]
    pub fn listened_mut(&mut self, burst: BurstId, now: Time) -> &mut ListenerStats {
        let place = match self.listened_bursts.last() {
            Some(last) if last.burst == burst => self.listened_bursts.len() - 1,
            _ => self.place_of_listened(burst, now),
        };
        &mut self.listened_bursts[place]
    }

    #[cold]
    fn place_of_listened(&mut self, burst: BurstId, now: Time) -> usize {
        /// Bursts that overlap, as when several talk or the last packets of one trail.
        const AT_ONCE: usize = 4;
        let count = self.listened_bursts.len();
        match self
            .listened_bursts
            .iter()
            .rev()
            .take(AT_ONCE)
            .position(|listened| listened.burst == burst)
        {
            Some(back) => count - 1 - back,
            None => {
                if let Some(old) = count.checked_sub(AT_ONCE) {
                    self.listened_bursts[old].conclude();
                }

                self.listened_bursts.reserve_exact(2 * usize::from(count == 0));
                self.listened_bursts.push(ListenerStats::new(burst, now));
                count
            }
        }
    }
}
