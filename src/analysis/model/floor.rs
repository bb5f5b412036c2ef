//! Who has a call's floor, by what the server tells any of its legs.

use crate::analysis::correlate::{Sameness, Talker, only};
use crate::analysis::floor::{Call, Floor, Holder};
use crate::analysis::ids::{BurstId, LegId};
use crate::analysis::leg::Leg;
use crate::analysis::model::Model;
use crate::evidence::{FloorFields, Stamp};
use crate::time::Time;
use crate::timing::{CROSSING, FAN_OUT, STRAGGLING};
use crate::uri::UserId;

/// What a Floor Idle or a Floor Taken was to its call.
#[derive(Clone, Copy, Default)]
pub(super) struct Announcement {
    pub is_first_announcement: bool,
    pub burst: Option<BurstId>,
}

impl Model {
    pub(super) fn call_now(&self, leg: LegId) -> Option<&Call> {
        self.calls.get(&self.correlator.call_now(self.leg(leg)?)?)
    }

    pub(super) fn call_now_mut(&mut self, leg: LegId) -> Option<&mut Call> {
        let key = self.correlator.call_now(self.leg(leg)?)?;
        Some(self.calls.entry(key).or_insert_with(|| Call::new(key)))
    }

    fn new_burst(&mut self) -> BurstId {
        self.last_burst.0 = self.last_burst.0.saturating_add(1);
        self.last_burst
    }

    pub(super) fn lose_track_of_floor(&mut self, id: LegId, at: Stamp) {
        if let Some(call) = self.call_now_mut(id) {
            call.set_floor(at, Floor::Unknown);
        }
    }

    /// Gives the floor of its call to a leg that does not hold it.
    pub(super) fn give_floor(&mut self, id: LegId, at: Stamp, ssrc: Option<u32>) -> BurstId {
        if let Some(burst) = self.leg(id).and_then(|leg| self.relayed_burst(leg, at, ssrc)) {
            if let Some(call) = self.call_now_mut(id) {
                call.note_talker(id);
            }
            return burst;
        }
        let announced = self.leg(id).and_then(|leg| self.announced_burst(leg, at, ssrc));
        let burst = announced.unwrap_or_else(|| self.new_burst());
        let Some(call) = self.call_now_mut(id) else { return burst };
        call.note_talker(id);
        match call.holder_mut().filter(|_| announced.is_some()) {
            Some(holder) => {
                holder.leg = Some(id);
                let name = holder.name.clone();
                self.learn_name(id, name);
            }
            None => {
                let talker = Talker::new(ssrc, None);
                let holder =
                    Holder { burst, leg: Some(id), talker, is_announced: false, name: None };
                call.set_floor(at, Floor::Held(holder));
            }
        }
        burst
    }

    /// The burst that the same talker has just been granted on another hop.
    fn relayed_burst(&self, leg: &Leg, at: Stamp, ssrc: Option<u32>) -> Option<BurstId> {
        let (since, floor) = self.call_now(leg.id)?.floor()?;
        let holder = floor.holder().filter(|_| at.time - since.time <= CROSSING)?;
        let other = self.leg(holder.leg?).filter(|other| other.grants.held().is_some())?;
        let is_same = Talker::new(ssrc, None).is(&holder.talker)
            || leg.user.talker().is(&other.user.talker());
        is_same.then_some(holder.burst)
    }

    /// The burst that other legs were told of before this one's grant was seen.
    fn announced_burst(&self, leg: &Leg, at: Stamp, ssrc: Option<u32>) -> Option<BurstId> {
        let (since, floor) = self.call_now(leg.id)?.floor()?;
        let holder = floor.holder().filter(|holder| holder.leg.is_none())?;
        let was_told_itself = leg.listened(holder.burst).is_some();
        let is_same = match leg.talker(ssrc).compare(&holder.talker) {
            Sameness::Unknown => at.time - since.time <= CROSSING && !was_told_itself,
            known => known == Sameness::Same,
        };
        (is_same && at.time - since.time <= FAN_OUT).then_some(holder.burst)
    }

    /// Starts a burst for a leg whose open request shows the effects of a grant.
    pub(super) fn infer_grant(&mut self, id: LegId, at: Stamp) {
        let is_asking = |leg: &Leg| leg.requests.current().is_some() && leg.grants.held().is_none();
        if self.leg(id).is_some_and(is_asking) {
            let burst = self.give_floor(id, at, None);
            if let Some(leg) = self.correlator.leg_mut(id) {
                leg.infer_grant(at, burst);
            }
        }
    }

    pub(super) fn floor_idle(&mut self, id: LegId, at: Stamp) -> Announcement {
        let is_first_announcement = match self.call_now(id).and_then(Call::floor) {
            Some((_, Floor::Idle)) => false,
            // Some servers send Idle to all just before they grant the head of the queue.
            Some((since, Floor::Held(holder))) if at.time - since.time <= STRAGGLING => {
                let talker = holder.leg.and_then(|id| self.leg(id));
                talker.is_none_or(|leg| leg.grants.held().is_none())
            }
            _ => true,
        };
        if is_first_announcement && let Some(call) = self.call_now_mut(id) {
            call.set_floor(at, Floor::Idle);
        }
        Announcement { is_first_announcement, burst: None }
    }

    pub(super) fn floor_taken(
        &mut self,
        id: LegId,
        at: Stamp,
        fields: &FloorFields,
    ) -> Announcement {
        if let Some(burst) = self.call_now(id).and_then(|call| earlier_burst(call, at, fields)) {
            return Announcement { is_first_announcement: false, burst: Some(burst) };
        }
        if !self.call_now(id).is_some_and(|call| self.is_of_present_burst(call, at, fields)) {
            self.start_announced_burst(id, at, fields);
        }
        let Some(holder) = self.call_now_mut(id).and_then(Call::holder_mut) else {
            return Announcement::default();
        };
        let is_first_announcement = !std::mem::replace(&mut holder.is_announced, true);
        holder.talker.learn(&Talker::taken(fields));
        if holder.name.is_none() {
            holder.name = fields.talker.clone();
        }
        let (burst, talker) = (holder.burst, holder.leg);
        if is_first_announcement && let Some(talker) = talker {
            self.learn_name(talker, fields.talker.clone());
        }
        Announcement { is_first_announcement, burst: Some(burst) }
    }

    fn is_of_present_burst(&self, call: &Call, at: Stamp, fields: &FloorFields) -> bool {
        let Some((since, Floor::Held(holder))) = call.floor() else { return false };
        // One that comes long after the grant, or after the release, names a talker of its own.
        let is_fresh = || {
            let talker = holder.leg.and_then(|id| self.leg(id));
            at.time - since.time <= FAN_OUT && talker.is_none_or(|leg| leg.grants.held().is_some())
        };
        match holder.talker.compare(&Talker::taken(fields)) {
            Sameness::Same => true,
            Sameness::Different => false,
            Sameness::Unknown => holder.is_announced || is_fresh(),
        }
    }

    /// Floor Taken tells of a talker whose grant has not been seen.
    fn start_announced_burst(&mut self, id: LegId, at: Stamp, fields: &FloorFields) {
        let is_talker = |leg: &&Leg| leg.is_named(&Talker::taken(fields));
        let talker = self
            .call_now(id)
            .and_then(|call| only(self.members(call, Time::LATEST).filter(is_talker)));
        let held = talker.and_then(|leg| Some((leg.id, leg.grants.held()?.burst)));
        let talker = talker.map(|leg| leg.id).filter(|&talker| talker != id);
        let burst = held.map_or_else(|| self.new_burst(), |(_, burst)| burst);
        let holder = Holder {
            burst,
            leg: held.map(|(leg, _)| leg),
            talker: Talker::taken(fields),
            is_announced: false,
            name: fields.talker.clone(),
        };
        if let Some(call) = self.call_now_mut(id) {
            call.set_floor(at, Floor::Held(holder));
        }
        if let Some(talker) = talker {
            self.infer_grant(talker, at);
        }
    }

    /// Floor Taken gives the talker's MCPTT ID, unless it is known to be another member's.
    fn learn_name(&mut self, id: LegId, name: Option<UserId>) {
        let Some((leg, name)) = self.leg(id).zip(name) else { return };
        let named = Talker::new(None, Some(&name));
        let is_anothers = || {
            let has_name = |other: &Leg| other.id != id && other.user.talker().is(&named);
            self.call_now(id).is_some_and(|call| self.members(call, Time::LATEST).any(has_name))
        };
        let is_new = leg.user.announced.is_none();
        if is_new && (leg.user.talker().is(&named) || leg.agreement.is_none() || !is_anothers()) {
            self.correlator.note_announced_name(id, name);
        }
    }
}

/// The burst just before the present state, if the Floor Taken is a late one of that.
fn earlier_burst(call: &Call, at: Stamp, fields: &FloorFields) -> Option<BurstId> {
    let (since, present) = call.floor().filter(|(since, _)| at.time - since.time <= STRAGGLING)?;
    let is_of = |holder: &Holder| holder.talker.is(&Talker::taken(fields));
    let before = call.floors_before(*since).next()?.1.holder()?;
    (is_of(before) && present.holder().is_some_and(|holder| !is_of(holder))).then_some(before.burst)
}
