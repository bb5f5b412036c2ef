//! Time passing: requests that run out, and legs that are forgotten.

use super::History;
use crate::analysis::change::Response;
use crate::analysis::correlate::Mode;
use crate::analysis::ids::LegId;
use crate::analysis::leg::{FloorRequest, Leg, Outcome};
use crate::analysis::model::{LegCounts, Model};
use crate::evidence::{CaptureQuality, Coverage, Period, Stamp};
use crate::role::Role;
use crate::time::Time;
use crate::timing::{ANSWER_TIME, ENDED_LEG_KEPT, IDLE_KEPT, STATE_KEPT, TIDY_EVERY};

impl Model {
    /// Call it about once for each second of the capture.
    pub fn tick(&mut self, now: Stamp) {
        let mut events = Vec::new();
        self.dialogs.advance(now.captured, &mut events);
        self.apply_sip_events(events, Response { at: now, leg: None, selected: false });
        // In proportion to the events, so that a clock that leaps costs nothing.
        let (last, events) = self.tidied;
        if now.time - last >= TIDY_EVERY && 16 * events >= self.correlator.leg_count() {
            self.tidied = (now.time, 0);
            self.tidy(now);
        }
    }

    /// Ends the SIP transactions that are still open.
    pub fn end_signalling(&mut self, now: Stamp) {
        let mut events = Vec::new();
        self.dialogs.finish(&mut events);
        self.apply_sip_events(events, Response { at: now, leg: None, selected: false });
    }

    /// Brings a leg's requests up to the present.
    pub fn expire_requests(&mut self, id: LegId, quality: &CaptureQuality) {
        if let Some(leg) = self.correlator.leg_mut(id) {
            leg.expire_requests(self.now, quality);
        }
    }

    fn tidy(&mut self, now: Stamp) {
        let has_members =
            |key| self.correlator.members(key, now.time - ENDED_LEG_KEPT).next().is_some();
        self.calls.retain(|&key, _| has_members(key));
        let before = (self.history == History::Recent).then(|| now.time - STATE_KEPT);
        let mut over = Vec::new();
        for leg in self.correlator.legs_mut() {
            leg.tidy(now.time, before);
            let has_ended = leg.ended.is_some_and(|ended| now.time - ended.time > ENDED_LEG_KEPT);
            over.extend(
                (has_ended || now.time - leg.last_activity().time > IDLE_KEPT).then_some(leg.id),
            );
        }
        let Some(before) = before else { return };
        self.data.forget_before(now.captured - STATE_KEPT);
        self.correlator.forget_before(before);
        for leg in over.into_iter().filter_map(|id| self.correlator.remove_leg(id, now)) {
            self.leg_counts.count(&leg);
        }
    }
}

impl Leg {
    pub(in crate::analysis) fn expire_requests(&mut self, now: Time, quality: &CaptureQuality) {
        let has_server = self.ends.sent(Role::Server) > 0;
        self.requests.expire(now, |request: &FloorRequest| {
            let period = Period::new(request.sent.time, request.last_sent + ANSWER_TIME);
            // A client that has had an answer does not ask again.
            let may_be_lost =
                request.repeats == 0 && matches!(quality.completeness(period), Coverage::Lossy(_));
            if !has_server || may_be_lost || quality.unreliable_reason(period).is_some() {
                Outcome::Unknown
            } else {
                Outcome::Unanswered
            }
        });
    }
}

impl LegCounts {
    pub(super) fn count(&mut self, leg: &Leg) {
        if leg.has_messages() && leg.ends.mode() == Mode::OnNetwork {
            self.legs += 1;
            self.without_sip += u64::from(leg.agreement.is_none());
            // A listener need never send anything.
            self.one_way += u64::from(leg.ends.sent(Role::Server) == 0);
        }
    }
}
