//! A control message.

use std::sync::Arc;

use super::History;
use super::floor::Announcement;
use crate::analysis::change::{Change, NewGrant};
use crate::analysis::correlate::{Departure, End, Mode};
use crate::analysis::ids::LegId;
use crate::analysis::leg::{AckPart, Leg, LegMessage, Proof};
use crate::analysis::located::{Anchor, MessagePlacement, PartyAtFault};
use crate::analysis::model::Model;
use crate::events::Origin;
use crate::evidence::{
    AckKey, CaptureQuality, FloorFields, Kind, SettledMessage, Stamp, Translation,
};
use crate::protocol::Message;
use crate::protocol::tables::mcpt;
use crate::role::Role;
use crate::timing::ACK_TIME;

/// After so many messages the roles hardly turn out to be the other way round.
const EARLY_MESSAGES: u64 = 3;

/// What the model makes of a message.
pub(crate) struct Applied {
    pub seen: MessagePlacement,
    pub anchor: Anchor,
    pub sender: Option<PartyAtFault>,
}

impl Model {
    /// `kept` is the message itself, if findings are to carry it.
    pub fn message(
        &mut self,
        at: Stamp,
        captured: &SettledMessage,
        kept: Option<Arc<(Origin, Message)>>,
        quality: &mut CaptureQuality,
    ) -> Applied {
        let SettledMessage { origin, route, message, fields, selected } = captured;
        self.messages += 1;
        self.tidied.1 += 1;
        let anchor = Anchor {
            serial: Some(self.messages),
            frame: origin.frame,
            time: at.captured,
            route: origin.route,
            protocol: message.protocol(),
            message: message.name(),
            selected: *selected,
        };
        if fields.kind == Kind::Monp {
            self.correlator.announce_off_network(fields);
        }
        if let Some(route) = route.filter(|_| !message.is_control() && !message.is_sip()) {
            self.data.add(at.into(), route, message, *selected);
        }
        let route = route.filter(|_| fields.kind != Kind::Monp);
        let found = route.and_then(|route| self.correlator.leg_for(route, at, fields));
        self.refused += u64::from(route.is_some() && found.is_none());
        let (mut role, mut acknowledges) = (fields.sender.or(fields.likely_sender), None);
        if let Some((id, sender)) = found {
            self.expire_requests(id, quality);
            let repeats = self.count(id, sender, at, captured, quality);
            if let Some(mut message) = self.follow((id, sender), (at, anchor), fields, repeats) {
                if let AckPart::Answers(frame) = message.ack {
                    acknowledges = Some(frame);
                }
                message.message = kept;
                self.announce(message);
            }
            if let Some(leg) = self.leg(id) {
                let is_known =
                    role.is_some() || leg.agreement.is_some() || leg.ends.clear_roles().is_some();
                role = leg.party_at_fault(leg.ends.role(sender)).role.filter(|_| is_known);
            }
        }
        let leg = found.map(|(id, _)| id);
        let membership = leg.and_then(|id| self.leg(id)?.memberships.last());
        let call = membership.and_then(|it| Some((it.member, self.correlator.call_of(it.member)?)));
        Applied {
            seen: MessagePlacement { serial: self.messages, leg, call, acknowledges },
            anchor,
            sender: origin.route.map(|route| PartyAtFault { role, endpoint: route.source }),
        }
    }

    pub fn translate(&mut self, translation: Translation, at: Stamp) {
        self.correlator.translate(translation, at);
        self.follow_calls();
    }

    /// Notes who sent it and what that says of the leg. Returns the first send, if it is a repeat.
    fn count(
        &mut self,
        id: LegId,
        sender: End,
        at: Stamp,
        captured: &SettledMessage,
        quality: &mut CaptureQuality,
    ) -> Option<Stamp> {
        let (leg, fields) = (self.correlator.leg_mut(id)?, &captured.fields);
        // The capture has that direction, and lacks the message that is acknowledged.
        let asker = leg.ends.role(sender).other();
        if leg.ends.sent(asker) > 0 && leg.journal.lacks_acknowledged(sender, at.time, fields) {
            quality.note_missing_messages(1);
        }

        if fields.sequence.is_some() {
            quality.note_announcement(at.time, fields.digest, |time| {
                leg.was_passed_over(fields.kind, time)
            });
        }
        let repeats = leg.repeated(sender, at, fields);
        leg.last_seen = at;

        leg.is_selected |= captured.selected;
        leg.untimed |= captured.origin.time.is_none();
        leg.encrypted += u64::from(fields.kind == Kind::Encrypted);
        self.correlator.message((id, sender), at, fields, repeats.is_some());
        if let Some(leg) = self.correlator.leg(id).filter(|leg| leg.ends.mode() == Mode::Broadcast)
        {
            self.broadcasting.insert(leg.ends.endpoint(Role::Server).ip(), ());
        }
        self.follow_calls();
        repeats
    }

    /// Applies a message to its leg and its call, and returns it with what the model knew.
    fn follow(
        &mut self,
        (id, sender): (LegId, End),
        (at, anchor): (Stamp, Anchor),
        fields: &FloorFields,
        repeats: Option<Stamp>,
    ) -> Option<LegMessage> {
        let leg = self.correlator.leg(id)?;
        let applies =
            leg.ends.mode() != Mode::OffNetwork && !leg.is_wrong_direction(sender, fields);
        let is_early = leg.ends.sent(Role::Client) + leg.ends.sent(Role::Server) <= EARLY_MESSAGES;
        let roles_may_change = is_early && leg.agreement.is_none();
        let (permission, is_first_of_sender) =
            (leg.permission, leg.ends.sent(leg.ends.role(sender)) == 1);
        let Announcement { is_first_announcement, burst } = if applies {
            self.apply(id, at, &anchor, fields)
        } else {
            self.correlator.note_message(id, at);
            Announcement::default()
        };
        let leg = self.correlator.leg_mut(id)?;
        if self.history == History::Recent {
            leg.shorten();
        }
        Some(LegMessage {
            at,
            anchor,
            leg: id,
            sender,
            fields: fields.clone(),
            repeats,
            ack: leg.record(sender, at, repeats.unwrap_or(at), fields),
            permission,
            is_first_announcement,
            is_first_of_sender,
            has_new_urgency: leg.note_indicator(sender, fields),
            may_be_wrong_direction: fields.sender.is_some() && (!applies || roles_may_change),
            burst,
            taken_before: if applies { leg.note_taken(at, fields) } else { None },
            message: None,
        })
    }

    /// Tells the rules of a message, and of the burst that it may begin.
    fn announce(&mut self, message: LegMessage) {
        let LegMessage { at, anchor, leg, .. } = message;
        let grant = match message.fields.kind {
            Kind::Foreign => return,
            Kind::Granted => self.leg(leg).and_then(|leg| leg.grants.begun_by(at)),
            _ => None,
        };
        let grant = grant.filter(|it| it.proof != Proof::Sdp).map(|it| NewGrant {
            leg,
            at,
            burst: it.burst,
            anchor,
            message: message.message.clone(),
        });
        self.changes.push(Change::Message(Arc::new(message)));
        self.changes.extend(grant.map(|grant| Change::Granted(Arc::new(grant))));
    }

    /// Changes the call and then the leg, for a message that goes the right way.
    fn apply(
        &mut self,
        id: LegId,
        at: Stamp,
        anchor: &Anchor,
        fields: &FloorFields,
    ) -> Announcement {
        self.correlator.place_in_call(id, at, fields);
        self.follow_calls();
        let holds = self.leg(id).is_some_and(|leg| leg.grants.held().is_some());
        let mut announcement = Announcement::default();
        match fields.kind {
            Kind::Granted if !holds => {
                let burst = self.give_floor(id, at, fields.ssrc);
                if let Some(leg) = self.correlator.leg_mut(id) {
                    leg.hold_floor(at, burst);
                }
            }
            Kind::Ack if fields.answers.and_then(AckKey::floor_subtype) == Some(mcpt::GRANTED) => {
                self.granted_unseen(id, at)
            }
            Kind::Idle if !fields.may_share_floor() => announcement = self.floor_idle(id, at),
            Kind::Taken if !fields.shared_floor => announcement = self.floor_taken(id, at, fields),
            Kind::Idle | Kind::Taken | Kind::Encrypted => self.lose_track_of_floor(id, at),
            _ => {}
        }
        if fields.kind == Kind::Granted && fields.shared_floor {
            self.lose_track_of_floor(id, at);
        }
        let Some(leg) = self.correlator.leg_mut(id) else { return announcement };
        leg.message(at, anchor, fields);
        if let Some(burst) = announcement.burst
            && leg.grants.held().is_none_or(|own| own.burst != burst)
        {
            leg.listened_mut(burst, at.time).told.get_or_insert(at);
        }
        if fields.kind == Kind::Disconnect {
            self.correlator.leave_call(id, Departure::Disconnect, at);
        }
        announcement
    }

    /// A late Ack for the grant before says nothing of a new request.
    fn granted_unseen(&mut self, id: LegId, at: Stamp) {
        let is_late =
            |leg: &Leg| leg.grants.all.last().is_some_and(|it| at.time - it.renewed <= ACK_TIME);
        if !self.leg(id).is_some_and(is_late) {
            self.infer_grant(id, at);
        }
    }
}
