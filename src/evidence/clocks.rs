//! Whether the capture's times can be believed: steps of its clock, and clocks that disagree.

use std::net::SocketAddr;

use super::lag::RecurringLag;
use super::stamp::{Period, Periods};
use crate::net::Route;
use crate::recent_map::RecentMap;
use crate::time::{Interval, Time};
use crate::timing::{
    CLOCK_SLACK, FAN_OUT, FURTHEST_AHEAD, LONGEST_TRANSIT, MAX_ANSWER_DELAY, SAMPLES_KEPT, SILENCE,
    SORT_WINDOW,
};

/// One clock does not step back so often. The frames of several are mixed.
const STEPS_OF_ONE_CLOCK: u64 = 3;
/// Fewer packets that are sent on before they arrive are one sender's oddity.
const EARLY_SAMPLES: u32 = 3;
/// The same for announcements that reach some legs late.
const LATE_ANNOUNCEMENTS: u64 = 3;

/// A kind of question that is answered at once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum PairKind {
    /// A message that asks for an acknowledgement, and that.
    Acknowledged,
    /// Floor Request, and Floor Granted or Deny.
    Requested,
    /// INVITE and its 2xx.
    Invited,
    /// That 2xx and its ACK.
    Accepted,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Half {
    Asked,
    Answered,
}

#[derive(Clone, Copy, Default)]
struct Pairs {
    orderly: u64,
    inverted: u64,
    furthest: Interval,
}

impl Pairs {
    /// A lost question makes the next one look late, so a few inverted pairs among many are loss.
    fn show_disagreement(self) -> bool {
        self.inverted > 0 && self.orderly == 0
            || self.inverted >= 2 && 3 * self.inverted >= self.orderly
    }
}

#[derive(Default)]
pub(super) struct Clocks {
    /// What is added to a captured time.
    offset: Interval,
    latest: Option<Time>,
    steps: Periods,
    /// Silences that are either a step or the pause of a sender that stops its timestamp.
    pub possible_steps: Periods,
    pub step_count: u64,
    steps_back: u64,
    /// Frames that were stored after a later one.
    pub disordered: u64,
    /// Half an exchange that waits for the other.
    open: RecentMap<(PairKind, u64), Option<(Half, Time)>>,
    pairs: [Pairs; 4],
    /// Some RTP packets, by SSRC, sequence number and timestamp, where they were first seen.
    samples: RecentMap<(u32, u16, u32), (Time, Route)>,
    /// How many were forwarded before they arrived, and by how much at most.
    forwarded_early: (u32, Interval),
    /// The first SSRC that was seen to take longer through a host than any server does.
    first_slow: Option<u32>,
    /// Requests that wait in a queue, by their key.
    queued: RecentMap<u64, ()>,
    /// From when to when each Floor Taken or Floor Idle has been sent to any leg, by its digest.
    announced: RecentMap<u64, Period>,
    /// How much later some legs get them.
    legs_lag: RecurringLag,
}

impl Clocks {
    /// The latest time of any frame so far.
    #[inline]
    pub fn latest(&self) -> Option<Time> {
        self.latest
    }

    /// Takes in the time of the next frame, and returns it on the clock that never steps back.
    #[inline]
    pub fn steady(&mut self, captured: Time) -> Time {
        let time = captured + self.offset;
        match self.latest {
            Some(latest) if time < latest => self.behind(time, latest),
            _ => *self.latest.insert(time),
        }
    }

    #[cold]
    fn behind(&mut self, time: Time, latest: Time) -> Time {
        if latest - time <= SORT_WINDOW {
            self.disordered += 1;
            return time;
        }
        self.offset = Interval(self.offset.0.saturating_add((latest - time).0));
        self.steps_back += 1;
        // The frame before may be the one with the wrong time, so all that it skipped is suspect.
        self.add_step(Period::new(time, latest + CLOCK_SLACK));
        latest
    }

    pub fn add_step(&mut self, period: Period) {
        let is_known =
            self.steps.last().is_some_and(|it| it.overlaps(period) && it.to >= period.to);
        self.step_count += u64::from(!is_known && self.steps.add(period));
    }

    /// One that lies within the period, or takes up all of it but a moment at its start.
    pub fn possible_step_within(&self, period: Period) -> Option<Period> {
        let is_within = |step: &Period| {
            period.from <= step.from && (step.to <= period.to || step.from - period.from < SILENCE)
        };
        self.possible_steps.during(period).find(is_within)
    }

    pub fn steps_during(&self, period: Period) -> bool {
        self.steps.during(period).next().is_some()
    }

    /// Takes in half an exchange, in order of time. `key` is the same for both halves.
    pub fn exchange(&mut self, now: Time, kind: PairKind, key: u64, part: Half) {
        let pairs = &mut self.pairs[kind as usize];
        // A grant from the queue is followed by any request, sooner or later.
        let furthest = if kind == PairKind::Requested { MAX_ANSWER_DELAY } else { FURTHEST_AHEAD };
        let left_open = match (self.open.get(&(kind, key)).copied().flatten(), part) {
            (Some((Half::Asked, asked)), Half::Answered) if now - asked <= MAX_ANSWER_DELAY => {
                pairs.orderly += 1;
                None
            }
            (Some((Half::Answered, answered)), Half::Asked) if now - answered <= CLOCK_SLACK => {
                None
            }
            (Some((Half::Answered, answered)), Half::Asked) if now - answered <= furthest => {
                pairs.inverted += 1;
                pairs.furthest = pairs.furthest.max(now - answered);
                // If this was no inversion, its own answer is still to come.
                Some((Half::Asked, now))
            }
            _ => Some((part, now)),
        };
        self.open.insert_for(FURTHEST_AHEAD, now, (kind, key), left_open);
    }

    /// Takes in a Floor Granted, Deny or Queue Position Info. What follows the answer that queued a
    /// request answers that request too, and so comes before no other.
    pub fn answer_request(&mut self, now: Time, key: u64, queues: bool) {
        if self.queued.remove(&key).is_none()
            || matches!(self.open.get(&(PairKind::Requested, key)), Some(Some((Half::Asked, _))))
        {
            self.exchange(now, PairKind::Requested, key, Half::Answered);
        }
        if queues {
            self.queued.insert(key, ());
        }
    }

    /// Takes in an RTP packet, to see whether it reaches a host that has already sent it on.
    pub fn sample(&mut self, now: Time, packet: (u32, u16, u32), route: Route) {
        let same_host = |a: SocketAddr, b: SocketAddr| a.ip() == b.ip();
        match self.samples.get(&packet) {
            Some(&(sent_on, onward)) => {
                // An echo to the talker's own host cannot be told from this.
                let arrives = same_host(route.destination, onward.source)
                    && !same_host(route.source, onward.destination)
                    && !same_host(route.source, onward.source);
                // Behind one NAT only the lag shows it. One slow stream may be a recording played back.
                let is_slow = same_host(route.source, onward.destination)
                    && now - sent_on > LONGEST_TRANSIT
                    && *self.first_slow.get_or_insert(packet.0) != packet.0;
                if (arrives || is_slow)
                    && now - sent_on > CLOCK_SLACK
                    && now - sent_on <= SAMPLES_KEPT
                {
                    let (count, furthest) = self.forwarded_early;
                    self.forwarded_early = (count.saturating_add(1), furthest.max(now - sent_on));
                }
            }
            None => self.samples.insert_for(SAMPLES_KEPT, now, packet, (now, route)),
        }
    }

    /// Takes in a numbered Floor Taken or Floor Idle. A leg that gets the very same ones well
    /// after the others, and always by as much, was timed by another clock. `was_passed_over` says
    /// whether this leg was there at an earlier time and was sent no such message then.
    pub fn announcement(
        &mut self,
        now: Time,
        digest: u64,
        was_passed_over: impl FnOnce(Time) -> bool,
    ) {
        let earlier = self.announced.get(&digest).filter(|sent| now - sent.from <= SAMPLES_KEPT);
        let sent = earlier.copied().unwrap_or(Period::new(now, now));
        // A slow server takes long over a large call, but makes no such pause.
        if now - sent.to > FAN_OUT && was_passed_over(sent.from) {
            self.legs_lag.note(now - sent.from);
        }
        self.announced.insert_for(SAMPLES_KEPT, now, digest, Period::new(sent.from, now));
    }

    /// When a packet that was given to `sample` was first seen, on any route.
    pub fn sampled_at(&self, packet: (u32, u16, u32)) -> Option<Time> {
        self.samples.get(&packet).map(|&(time, _)| time)
    }

    /// By how much at least, if the frames were timed by clocks that disagree.
    pub fn disagreement(&self) -> Option<Interval> {
        let answers = self.pairs.iter().filter(|pairs| pairs.show_disagreement());
        let (count, early) = self.forwarded_early;
        let mixed = (self.steps_back > STEPS_OF_ONE_CLOCK).then_some(SORT_WINDOW);
        answers
            .map(|pairs| pairs.furthest)
            .max()
            .max((count >= EARLY_SAMPLES).then_some(early))
            .max(mixed)
            .max(self.legs_lag.leading_by(LATE_ANNOUNCEMENTS))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each of three announcements goes to the legs at these times, in milliseconds.
    fn disagreement(sends: impl Iterator<Item = i64> + Clone) -> Option<Interval> {
        let mut clocks = Clocks::default();
        for count in 0..3_u8 {
            for send in sends.clone() {
                let now = Time(0) + Interval::millis(9000 * i64::from(count) + send);
                clocks.announcement(now, count.into(), |_| true);
            }
        }
        clocks.disagreement()
    }

    #[test]
    fn legs_that_are_told_after_a_pause_have_another_clock_and_those_of_a_slow_server_have_not() {
        assert_eq!(disagreement((0..10).chain(800..820)), Some(Interval::millis(800)));
        assert_eq!(disagreement((0..3000).step_by(4)), None);
    }
}
