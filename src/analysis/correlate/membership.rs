//! When a leg enters and leaves a call, and the names that say which call it is.

use std::sync::Arc;

use super::calls::CallName;
use super::ends::Mode;
use super::identity::{Departure, Membership};
use super::link::{Link, Reason};
use super::{Correlator, LegState};
use crate::analysis::ids::{LegId, Member};
use crate::evidence::{FloorFields, Kind, Stamp};
use crate::sip::{DialogId, Negotiation};
use crate::timing::CONNECT_DELAY;
use crate::uri::{UriKey, UserId};

/// Where time stands still nothing grows old, so one leg's calls are also bounded by their number.
pub(super) const MAX_MEMBERSHIPS: usize = 65_536;

impl<L: LegState> Correlator<L> {
    /// Takes in what a message that goes the right way says of its leg's call.
    pub fn place_in_call(&mut self, id: LegId, at: Stamp, fields: &FloorFields) {
        let Some(leg) = self.identity_mut(id) else { return };
        let is_new_session = leg.sessions.message(at.into(), fields);
        // A pre-established session whose Connect was not captured.
        let resumes = matches!(fields.kind, Kind::Request | Kind::Granted)
            && leg.ended.is_none()
            && leg
                .memberships
                .last()
                .and_then(|it| it.left)
                .is_some_and(|(_, left)| at.time - left.time > CONNECT_DELAY);
        if leg.is_counted_afresh(fields) {
            self.leave_call(id, Departure::Unknown, at);
            self.enter_call(id, at);
        } else if is_new_session {
            self.connect(id, at, fields);
        } else if resumes {
            self.enter_call(id, at);
        }
        let Some(leg) = self.identity_mut(id) else { return };
        leg.last_numbered =
            fields.sequence.map(|it| (fields.header_ssrc, it)).or(leg.last_numbered);
        if let (Kind::Granted | Kind::Taken, Some(membership)) =
            (fields.kind, leg.memberships.last_mut())
        {
            membership.first_talker.get_or_insert(at.time);
        }
        self.note_message(id, at);
        self.link_by_talker(id, at, fields);
    }

    /// The leg has had a message in its present call, or a grant in SDP.
    pub fn note_message(&mut self, id: LegId, at: Stamp) {
        if let Some(membership) = self.identity_mut(id).and_then(|leg| leg.memberships.last_mut()) {
            membership.first.get_or_insert(at);
            let member = membership.member;
            self.calls.note_message(member, at.time);
        }
    }

    /// Floor Taken has given the MCPTT ID of this leg's talker.
    pub fn note_announced_name(&mut self, id: LegId, name: UserId) {
        if let Some(leg) = self.identity_mut(id) {
            leg.user.announced = Some(name);
        }
    }

    /// Takes in a message of MONP, which announces where a group's floor control goes.
    pub fn announce_off_network(&mut self, fields: &FloorFields) {
        if let Some(channel) = fields.channel {
            self.off_network.insert(channel, fields.group.clone());
        }
    }

    /// A REFER asks for a call on a pre-established session. Returns the session's legs.
    pub fn referred(&mut self, dialog: DialogId, at: Stamp, group: Option<Arc<str>>) -> Vec<LegId> {
        let legs: Vec<_> =
            self.hops_of(dialog).into_iter().filter_map(|hop| self.leg_from_sdp(hop, at)).collect();
        for &id in &legs {
            let Some(leg) = self.identity_mut(id) else { continue };
            (leg.sessions.is_left, leg.referred) = (true, Some(at));
            let link = Link::new(Reason::Group, at.frame);
            let link = leg.dialog_link().map_or(link, |dialog| link.through(dialog));
            if leg.memberships.last().is_some_and(|membership| membership.since != at) {
                self.leave_call(id, Departure::Unknown, at);
            }
            self.enter_call(id, at);
            self.name_call(id, group.as_deref().map(|it| CallName::Group(UriKey::of(it))), link);
        }
        legs
    }

    /// A REFER leaves the call on a pre-established session.
    pub fn left(&mut self, dialog: DialogId, at: Stamp) {
        for hop in self.hops_of(dialog) {
            let Some(leg) = self.leg_of_hop(hop).and_then(|id| self.identity_mut(id)) else {
                continue;
            };
            leg.sessions.is_left = true;
            let id = leg.id;
            self.leave_call(id, Departure::Bye, at);
        }
    }

    pub fn leave_call(&mut self, id: LegId, how: Departure, at: Stamp) {
        let Some(state) = self.legs.get_mut(id) else { return };
        state.left_call(how, at);
        let leg = state.identity_mut();
        leg.last_numbered = None;
        if let Some(membership) = leg.memberships.last_mut().filter(|it| it.left.is_none()) {
            membership.left = Some((how, at));
            self.calls.leave(membership.member, at.time);
        }
    }

    /// Puts a leg that is in no call into one of its own.
    pub(super) fn enter_call(&mut self, id: LegId, at: Stamp) {
        let leg = self
            .identity_mut(id)
            .filter(|leg| leg.member().is_none() && leg.memberships.len() < MAX_MEMBERSHIPS);
        let Some(leg) = leg else { return };
        let serial = leg.memberships.last().map_or(0, |last| last.member.serial.wrapping_add(1));
        let member = Member { leg: id, serial };
        leg.memberships.reserve_exact(usize::from(serial == 0));
        leg.memberships.push(Membership {
            member,
            since: at,
            first: None,
            left: None,
            is_connected: false,
            first_talker: None,
        });
        self.calls.start(member);
    }

    /// `dialog` is the link between the leg and this SIP.
    pub(super) fn name_call_by_sip(&mut self, id: LegId, negotiation: &Negotiation, dialog: Link) {
        let group = negotiation.group.as_deref().map(|it| CallName::Group(UriKey::of(it)));
        self.name_call(id, group, Link::new(Reason::Group, dialog.frame).through(dialog));
        let session =
            negotiation.session_identity.as_deref().filter(|_| !negotiation.pre_established);
        let session = session.map(|it| CallName::Session(UriKey::of_session(it)));
        self.name_call(id, session, Link::new(Reason::Session, dialog.frame).through(dialog));
    }

    pub(super) fn note_off_network(&mut self, id: LegId, at: Stamp) {
        let Some(leg) = self.legs.get_mut(id).map(L::identity_mut) else { return };
        let route = leg.ends.route();
        if leg.agreement.is_none()
            && [route.source, route.destination].iter().any(|end| self.off_network.contains(end))
        {
            leg.ends.set_off_network();
        }
        if leg.ends.mode() == Mode::OffNetwork {
            let name = leg.ends.group_address().map(CallName::address);
            self.name_call(id, name, Link::new(Reason::GroupAddress, at.frame));
        }
    }

    pub(super) fn name_call(&mut self, id: LegId, name: Option<CallName>, link: Link) {
        if let Some((name, member)) =
            name.and_then(|name| Some((name, self.legs.get(id)?.member()?)))
        {
            self.calls.name(member, name, link);
        }
    }

    fn connect(&mut self, id: LegId, at: Stamp, fields: &FloorFields) {
        // A client ends a call by SIP alone, so a Connect may be the only sign that it is over.
        let was_in_a_call =
            self.legs.get(id).and_then(|leg| leg.memberships.last()).is_some_and(|it| {
                it.is_connected
                    || it.first_talker.is_some_and(|time| at.time - time > CONNECT_DELAY)
            });
        if was_in_a_call {
            self.leave_call(id, Departure::Unknown, at);
        }
        self.enter_call(id, at);
        if let Some(membership) = self.identity_mut(id).and_then(|leg| leg.memberships.last_mut()) {
            membership.is_connected = true;
        }
        let group = fields.group.as_deref().map(|it| CallName::Group(UriKey::of(it)));
        self.name_call(id, group, Link::new(Reason::Group, at.frame));
        let session = fields.session.as_deref().map(|it| CallName::Session(UriKey::of_session(it)));
        self.name_call(id, session, Link::new(Reason::Session, at.frame));
    }
}
