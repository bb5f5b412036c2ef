//! Which leg a message belongs to, and what it says of that leg.

use super::dialog_vetoes::DialogLink;
use super::ends::{End, Ends};
use super::identity::{Departure, Identity};
use super::legs::LegKey;
use super::link::Reason;
use super::user::User;
use super::{Correlator, LegState};
use crate::analysis::ids::LegId;
use crate::evidence::{FloorFields, Kind, Stamp, Translation};
use crate::net::Route;
use crate::role::Role;
use crate::timing::{AFTER_MOVE, MESSAGES_AFTER_END};

impl<L: LegState> Correlator<L> {
    /// The leg of a message, and which of its ends sent it. `None` past the limit on legs.
    pub fn leg_for(
        &mut self,
        route: Route,
        at: Stamp,
        fields: &FloorFields,
    ) -> Option<(LegId, End)> {
        if let Some((id, sender)) = self.legs.on(route)
            && let Some(leg) = self.legs.get(id)
        {
            if self.is_move_refuted(leg, route, at) {
                self.withdraw_move(id, at);
            } else if self.is_taken_over(leg, sender, fields) {
                self.release_hops(id, at);
            } else if self.still_has(leg, route, at) {
                return Some((id, sender));
            }
            self.legs.unlink(id, route);
        }
        let sender = fields.sender.or(fields.likely_sender).unwrap_or(Role::Client);
        let upward = if sender == Role::Client { route } else { route.reversed() };
        let id = match (self.dialog_on(upward), self.moved_leg(upward, sender, fields)) {
            (Some(link), _) => self.leg_with_dialog(link, upward, at)?,
            (None, Some((id, role, reason))) => {
                let to = if role == Role::Client { upward.source } else { upward.destination };
                self.move_end(id, role, to, (at, reason));
                id
            }
            (None, None) => self.add_leg(upward, at)?,
        };
        Some((id, self.legs.get(id)?.ends.end(sender)))
    }

    /// Takes in what a message says of the ends of its leg, and of the user.
    pub fn message(
        &mut self,
        (id, sender): (LegId, End),
        at: Stamp,
        fields: &FloorFields,
        is_repeat: bool,
    ) {
        let Some(state) = self.legs.get_mut(id) else { return };
        let leg = state.identity_mut();
        let before = (leg.ends.route(), leg.ends.ssrc(Role::Client), leg.granted_ssrc);
        let is_first_of_leg = !leg.has_messages();
        leg.ends.count(sender, at, fields);
        let role = leg.ends.role(sender);
        let is_first_of_end = leg.ends.sent(role) == 1;
        if is_first_of_end && leg.ends.is_symmetric() {
            self.symmetric.insert(leg.ends.endpoint(Role::Server).ip(), ());
        }
        if !is_repeat && leg.ends.vote(sender, at, fields) {
            leg.swap_roles();
            state.roles_swapped();
        }
        let has_named_user = state.identity_mut().take_user_from(sender, fields);
        let reason = state.dialog_link().map(|link| link.reason);
        if before != (state.ends.route(), state.ends.ssrc(Role::Client), state.granted_ssrc) {
            self.legs.reindex(id);
        }
        if is_first_of_end && role == Role::Client {
            self.replace_earlier_leg(id, at);
        }
        if (is_first_of_leg || has_named_user) && reason != Some(Reason::BothPorts) {
            self.resolve_dialog(id, at);
        }
        self.note_off_network(id, at);
    }

    /// Two routes turn out to be the two sides of a NAT. A leg on the one that is given up moves to
    /// the other, unless a leg is there already.
    pub fn translate(&mut self, Translation { other, kept }: Translation, at: Stamp) {
        let end = if other.source == kept.source { other.destination } else { other.source };
        self.translated.insert(end.ip(), ());
        let live = |route| {
            let (id, source) = self.legs.on(route)?;
            Some((self.legs.get(id).filter(|leg| leg.ended.is_none())?, source))
        };
        let Some((leg, source)) = live(other) else { return };
        let upward = if leg.ends.role(source) == Role::Client { kept } else { kept.reversed() };
        let (id, there) = (leg.id, live(kept).map(|(there, _)| (there.id, there.has_messages())));
        match there {
            Some((there, _)) if there == id => {}
            Some((there, true)) => self.replace_leg(id, there, at),
            _ => {
                self.set_route(id, upward);
                self.resolve_dialog(id, at);
            }
        }
    }

    pub(super) fn add_leg(&mut self, upward: Route, at: Stamp) -> Option<LegId> {
        let id = self.legs.add(upward, at)?;
        self.enter_call(id, at);
        Some(id)
    }

    pub(super) fn end_leg(&mut self, id: LegId, how: Departure, at: Stamp) {
        self.leave_call(id, how, at);
        let Some(leg) = self.identity_mut(id) else { return };
        leg.ended.get_or_insert(at);
        for hop in std::mem::take(&mut leg.hops) {
            self.hops.remove(hop);
        }
    }

    fn set_route(&mut self, id: LegId, upward: Route) {
        if let Some(leg) = self.identity_mut(id) {
            leg.ends.replace(upward);
            self.legs.link(id);
        }
    }

    /// Whether traffic on a route that has led to this leg is still its own.
    pub(super) fn still_has(&self, leg: &Identity, route: Route, at: Stamp) -> bool {
        let present = leg.ends.route();
        if let Some(ended) = leg.ended {
            // The client's next call may begin on the port that this leg had before a NAT moved it.
            let is_next_call = |other: &L| {
                other.ended.is_none()
                    && leg
                        .ends
                        .endpoints(Role::Client)
                        .any(|it| it == other.ends.endpoint(Role::Client))
            };
            return at.time - ended.time <= MESSAGES_AFTER_END
                && self.dialog_on(present).is_none()
                && !self
                    .legs
                    .with(LegKey::Hosts(present.source.ip(), present.destination))
                    .any(is_next_call);
        }
        // A server may answer from one port and listen on another for good.
        [route.source, route.destination].contains(&present.source)
            || leg.moved.is_some_and(|(moved, _)| at.time - moved.time <= AFTER_MOVE)
    }

    /// The dialog that a new leg on this route would have.
    fn dialog_on(&self, upward: Route) -> Option<DialogLink> {
        self.best_dialog(&Identity::new(LegId::NONE, Ends::new(upward.source, upward.destination)))
    }

    /// The dialog may have a leg already, which has had only the addresses of the SDP so far.
    fn leg_with_dialog(&mut self, link: DialogLink, upward: Route, at: Stamp) -> Option<LegId> {
        let from_sdp = self
            .leg_of_hop(link.hop)
            .and_then(|id| self.legs.get(id))
            .filter(|leg| !leg.has_messages());
        let id = match from_sdp.map(|leg| (leg.id, leg.member())) {
            Some((id, member)) => {
                member.into_iter().for_each(|member| self.calls.weaken(member));
                self.set_route(id, upward);
                id
            }
            None => self.add_leg(upward, at)?,
        };
        self.bind(id, link, at);
        Some(id)
    }
}

impl Identity {
    fn swap_roles(&mut self) {
        (self.user, self.granted_ssrc) = (User::default(), None);
        if let Some(agreement) = &mut self.agreement {
            agreement.swap_roles();
        }
        self.take_user_from_sip();
    }

    /// The User ID is the client's own in what it sends, and in its grant. Says whether it is new.
    fn take_user_from(&mut self, sender: End, fields: &FloorFields) -> bool {
        let is_from_client = self.ends.role(sender) == Role::Client;
        let is_grant = fields.kind == Kind::Granted && !is_from_client;
        self.granted_ssrc = fields.ssrc.filter(|_| is_grant).or(self.granted_ssrc);
        let names_client = match fields.kind {
            Kind::Request | Kind::Release => is_from_client,
            _ => is_grant && self.ends.group_address().is_none(),
        };
        let is_new = names_client && self.user.in_messages.is_none() && fields.user.is_some();
        if is_new {
            self.user.in_messages = fields.user.clone();
        }
        is_new
    }
}
