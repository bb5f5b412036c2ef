//! Time passing: requests that run out, and legs that are forgotten.

use crate::analysis::change::Response;
use crate::analysis::correlate::legs::MAX_LEGS;
use crate::analysis::ids::LegId;
use crate::analysis::leg::{BurstEnd, FloorRequest, Leg, Mode, Silence};
use crate::analysis::model::{LegCounts, Model};
use crate::evidence::{CaptureQuality, Coverage, Period, Role, Stamp};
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
        if now.time - last >= TIDY_EVERY && 16 * events >= self.legs.len() {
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
        if let Some(leg) = self.legs.get_mut(id) {
            leg.expire_requests(self.now, quality);
        }
    }

    fn tidy(&mut self, now: Stamp) {
        let before = self.archive.is_none().then(|| now.time - STATE_KEPT);
        if before.is_some() {
            self.data.forget_before(now.captured - STATE_KEPT);
        }
        let mut over = Vec::new();
        for leg in self.legs.iter_mut() {
            leg.tidy(now.time, before);
            let has_ended = leg.ended.is_some_and(|ended| now.time - ended.time > ENDED_LEG_KEPT);
            if before.is_some() && (has_ended || now.time - leg.last_seen.time > IDLE_KEPT) {
                over.push(leg.id);
            }
        }
        for id in over {
            self.leave_call(id, BurstEnd::Unknown, now);
            let Some(leg) = self.legs.remove(id) else { continue };
            self.leg_counts.count(&leg);
            for &hop in &leg.hops {
                self.hops.set_leg(hop, None);
            }
        }
        for servers in [&mut self.forwarding, &mut self.broadcasting, &mut self.symmetric] {
            if before.is_some() && servers.len() > MAX_LEGS {
                servers.clear();
            }
        }
        self.speaking.retain(|_, id| self.legs.get(*id).is_some());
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
                Silence::MayBeLoss
            } else {
                Silence::Conclusive
            }
        });
    }
}

impl LegCounts {
    pub(in crate::analysis) fn count(&mut self, leg: &Leg) {
        if leg.has_messages() && leg.ends.mode() == Mode::OnNetwork {
            self.legs += 1;
            self.without_sip += u64::from(leg.agreement.is_none());
            // A listener need never send anything.
            self.one_way += u64::from(leg.ends.sent(Role::Server) == 0);
        }
    }
}
