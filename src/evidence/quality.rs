//! What the capture may have missed or mistimed, for the rules.

use super::clocks::Clocks;
use super::ip_id_loss::IpIdLoss;
use super::loss::Loss;
use super::stamp::Period;
use crate::time::{Interval, Time};
use crate::timing::{LOSS_LOOKBACK, SILENCE};

/// RTP packets that it takes to say that none is lost.
const ENOUGH_PACKETS: u64 = 200;
/// Less than this share is no more than any capture may miss.
const NEGLIGIBLE: f64 = 0.0005;
/// What is assumed when a message is known to be missing and there is nothing to measure by.
const UNMEASURED_LOSS: f64 = 0.05;

/// How likely the capture is to have a packet that passed it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Coverage {
    /// There is plenty of RTP, and next to none of it is missing.
    Whole,
    /// Nothing shows loss, and too little would.
    Unmeasured,
    /// It misses about this share.
    Lossy(f64),
}

#[derive(Default)]
pub(crate) struct CaptureQuality {
    pub(super) clocks: Clocks,
    pub(super) loss: Loss,
    pub(super) ip_id_loss: IpIdLoss,
    /// The longest time between two captures of one message.
    pub(super) copy_lag: Interval,
    pub(super) frames: u64,
    /// Some packet may count by its copy, as when only the slower of two taps has it.
    pub(super) may_keep_late_copies: bool,
}

impl CaptureQuality {
    /// Why neither a time nor an absence in this period can be held against anyone, if so.
    pub fn unreliable_reason(&self, during: Period) -> Option<String> {
        if let Some(apart) = self.clocks.disagreement() {
            return Some(format!(
                "the capture's clocks disagree by {:.0} ms or more",
                apart.as_millis()
            ));
        }
        if self.clocks.steps_during(during) {
            return Some("the capture's clock steps at that time".into());
        }
        if self.clocks.possible_step_within(during).is_some() {
            return Some("the capture's clock may have stepped at that time".into());
        }
        let silence = self.loss.blind_spot(during)?.length().as_seconds();
        Some(format!("the capture has nothing at all for {silence:.1} s at that time"))
    }

    /// Whether the capture has no frame at all for a while in this period.
    pub fn has_silence(&self, during: Period) -> bool {
        self.loss.silences.during(during).next().is_some()
    }

    pub fn has_one_clock(&self) -> bool {
        self.clocks.disagreement().is_none()
    }

    /// Whether the length of this period is what really passed.
    pub fn can_time(&self, during: Period) -> bool {
        // A talker may pause, but hardly just between a request and its answer.
        let is_nearly_all = |step: Period| during.length() < step.length() + SILENCE;
        !self.clocks.steps_during(during)
            && !self.clocks.possible_step_within(during).is_some_and(is_nearly_all)
    }

    /// How late a message may seem, because only a later copy of it was captured.
    pub fn timing_error(&self, during: Period) -> Interval {
        let is_lossy = matches!(self.completeness(during), Coverage::Lossy(_));
        if is_lossy || self.may_keep_late_copies { self.copy_lag } else { Interval(0) }
    }

    pub fn completeness(&self, during: Period) -> Coverage {
        let near = self.loss.since(during.from - LOSS_LOOKBACK);
        let counts = if near.received >= ENOUGH_PACKETS { near } else { self.loss.counts };
        let share = |missing: u64, present: u64| missing as f64 / (missing + present).max(1) as f64;
        let dropped = share(self.loss.counts.dropped, self.frames);
        let measured = share(counts.holes, counts.received).max(dropped);
        let by_ids = share(self.ip_id_loss.missing, self.ip_id_loss.present);
        match counts.received {
            _ if measured > NEGLIGIBLE => Coverage::Lossy(measured),
            ENOUGH_PACKETS.. => Coverage::Whole,
            _ if by_ids > NEGLIGIBLE => Coverage::Lossy(by_ids),
            _ if counts.inferred > 0 => Coverage::Lossy(UNMEASURED_LOSS),
            _ => Coverage::Unmeasured,
        }
    }

    /// See [`Clocks::announcement`].
    pub fn note_announcement(
        &mut self,
        now: Time,
        digest: u64,
        was_passed_over: impl FnOnce(Time) -> bool,
    ) {
        self.clocks.announcement(now, digest, was_passed_over);
    }

    /// The analysis has seen the effects of a message that the capture lacks.
    pub fn note_missing_messages(&mut self, count: u64) {
        self.loss.counts.inferred += count;
    }
}
