//! Which call a leg is in.

use crate::analysis::correlate::call_links::{AnnouncedBy, TalkerAnnouncement};
use crate::analysis::correlate::legs::LegKey;
use crate::analysis::floor::Label;
use crate::analysis::ids::LegId;
use crate::analysis::leg::{BurstEnd, CallMembership, Mode, Talker};
use crate::analysis::model::Model;
use crate::evidence::{FloorFields, Kind, Role, Stamp};
use crate::timing::CONNECT_DELAY;
use crate::uri::UriKey;

impl Model {
    /// Puts a leg that is in no call into one of its own.
    pub(super) fn enter_call(&mut self, id: LegId, at: Stamp) {
        let Some(leg) = self.legs.get_mut(id).filter(|leg| leg.call().is_none()) else { return };
        let call = self.calls.start(id);
        leg.memberships.reserve_exact(1);
        leg.memberships.push(CallMembership {
            call,
            since: at,
            first: None,
            left: None,
            is_connected: false,
        });
    }

    pub(super) fn leave_call(&mut self, id: LegId, how: BurstEnd, at: Stamp) {
        let Some(leg) = self.legs.get_mut(id) else { return };
        leg.hang_up(how, at);
        if let Some(membership) =
            leg.memberships.last_mut().filter(|membership| membership.left.is_none())
        {
            membership.left = Some(at);
            self.calls.leave(membership.call, id, at.time);
        }
    }

    pub(super) fn label_call(&mut self, id: LegId, label: Label) {
        if let Some(call) = self.legs.get(id).and_then(|leg| leg.call()) {
            self.calls.label(call, label, &mut self.legs);
        }
    }

    /// Takes in what a message says of the call that its leg is in, before it is applied.
    pub(super) fn place_in_call(&mut self, id: LegId, at: Stamp, fields: &FloorFields) {
        let Some(leg) = self.legs.get_mut(id) else { return };
        let is_new_session = leg.sessions.message(at.into(), fields);
        // A pre-established session whose Connect was not captured.
        let resumes = matches!(fields.kind, Kind::Request | Kind::Granted)
            && leg.ended.is_none()
            && leg
                .memberships
                .last()
                .and_then(|it| it.left)
                .is_some_and(|it| at.time - it.time > CONNECT_DELAY);
        if leg.is_counted_afresh(fields) {
            self.leave_call(id, BurstEnd::Unknown, at);
            self.enter_call(id, at);
        } else if is_new_session {
            self.connect(id, at, fields);
        } else if resumes {
            self.enter_call(id, at);
        }
        self.note_membership(id, at);
    }

    /// The leg has had a message in its present call.
    pub(super) fn note_membership(&mut self, id: LegId, at: Stamp) {
        let Some(membership) = self.legs.get_mut(id).and_then(|leg| leg.memberships.last_mut())
        else {
            return;
        };
        membership.first.get_or_insert(at);
        self.calls.note_life(membership.call, at.time);
    }

    fn connect(&mut self, id: LegId, at: Stamp, fields: &FloorFields) {
        let Some(leg) = self.legs.get(id) else { return };
        // A client ends a call by SIP alone, so a Connect may be the only sign that it is over.
        let was_in_a_call = leg.memberships.last().is_some_and(|membership| {
            let is_old = |stamp: Stamp| {
                stamp.time >= membership.since.time && at.time - stamp.time > CONNECT_DELAY
            };
            let granted = leg.grants.all.last().map(|grant| grant.at);
            let told = leg.listened_bursts.last().and_then(|listened| listened.told);
            membership.is_connected || granted.is_some_and(is_old) || told.is_some_and(is_old)
        });
        if was_in_a_call {
            self.leave_call(id, BurstEnd::Unknown, at);
        }
        self.enter_call(id, at);
        if let Some(membership) = self.legs.get_mut(id).and_then(|leg| leg.memberships.last_mut()) {
            membership.is_connected = true;
        }
        if let Some(group) = &fields.group {
            self.label_call(id, Label::Group(UriKey::of(&**group)));
        }
        if let Some(session) = &fields.session {
            self.label_call(id, Label::Session(UriKey::of_session(&**session)));
        }
    }

    /// Ties the leg to those that were just told of the same talker.
    pub(super) fn tie_by_talker(&mut self, id: LegId, at: Stamp, fields: &FloorFields) {
        let Some(mention) = self.mention(id, at, fields) else { return };
        let (new, same) = self.talkers.mention(mention);
        for old in same {
            let call = |leg: LegId| self.legs.get(leg)?.call();
            let Some((own, other)) = call(id).zip(call(old.leg)) else { continue };
            if own != other && (self.calls.are_apart(own, other) || self.is_coincidence(&new, &old))
            {
                continue;
            }
            let merged = self.calls.merge(own, other, &mut self.legs);
            if id != old.leg
                && new.is_verbatim(&old)
                && let Some(call) = self.calls.get_mut(merged)
            {
                call.is_uniform = true;
            }
        }
    }

    fn mention(&self, id: LegId, at: Stamp, fields: &FloorFields) -> Option<TalkerAnnouncement> {
        let leg = self.legs.get(id).filter(|leg| leg.ends.mode() != Mode::OffNetwork)?;
        let mention = TalkerAnnouncement {
            told: AnnouncedBy::Taken,
            time: at.time,
            leg: id,
            server: leg.ends.endpoint(Role::Server),
            header_ssrc: fields.header_ssrc,
            digest: fields.digest,
            ssrc: fields.ssrc,
            talker: Talker::taken(fields),
        };
        match fields.kind {
            Kind::Taken => Some(mention),
            Kind::Granted => Some(TalkerAnnouncement {
                told: AnnouncedBy::Granted,
                talker: leg.talker(fields.ssrc),
                ..mention
            }),
            _ => None,
        }
    }

    /// Whether two calls are more likely to have one talker at once, as a dispatcher may be.
    fn is_coincidence(&self, a: &TalkerAnnouncement, b: &TalkerAnnouncement) -> bool {
        let call = |leg: LegId| self.calls.get(self.legs.get(leg)?.call()?);
        let Some((one, other)) = call(a.leg).zip(call(b.leg)) else { return true };
        if a.is_verbatim(b) {
            return false;
        }
        let have_two_sessions = one.session().zip(other.session()).is_some_and(|(a, b)| a != b);
        let are_established = one.members.len() > 1 && other.members.len() > 1;
        let would_be_verbatim = one.is_uniform || other.is_uniform;
        // A name alone does not tie two ports that each serve several legs, as that of a call does.
        let is_shared = |server| self.legs.with(LegKey::Server(server)).nth(1).is_some();
        let talker = |it: &TalkerAnnouncement| it.talker.ssrc();
        let is_by_name = talker(a).is_none() || talker(a) != talker(b);
        have_two_sessions && are_established
            || is_by_name && a.looks_foreign_to(b) && is_shared(a.server) && is_shared(b.server)
            || would_be_verbatim && (a.told == b.told || are_established || a.looks_foreign_to(b))
    }
}
