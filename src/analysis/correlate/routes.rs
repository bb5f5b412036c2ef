//! Which leg a message belongs to: by its addresses, by SDP, or by what stays when a port changes.

use std::net::SocketAddr;

use super::dialog_vetoes::DialogLink;
use super::ends::{End, Ends, Mode};
use super::identity::{Departure, Identity};
use super::legs::LegKey;
use super::link::{Reason, only, strongest};
use super::user::User;
use super::{Correlator, LegState};
use crate::analysis::ids::LegId;
use crate::evidence::{FloorFields, Kind, Period, Stamp, Translation};
use crate::net::Route;
use crate::role::Role;
use crate::time::Time;
use crate::timing::{AFTER_MOVE, HANG_UP_WINDOW, MESSAGES_AFTER_END, STATE_KEPT};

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

    /// A BYE went between these hosts. If its INVITE was not captured, nothing ties it to a leg.
    pub fn note_bye(&mut self, Route { source, destination }: Route, now: Time) {
        for host in [source.ip(), destination.ip()] {
            self.byes.insert_for(STATE_KEPT, now, host, now);
        }
    }

    /// Whether a client whose last message was at `quiet.from` may have left its leg unseen by
    /// `quiet.to`: by a BYE, or for a leg on another port that nothing shows to be another's.
    pub fn may_have_left(&self, leg: &Identity, quiet: Period) -> bool {
        let Route { source: client, destination: server } = leg.ends.route();
        let has_hung_up = self.byes.get(&client.ip()).is_some_and(|&bye| {
            leg.agreement.is_none() && quiet.from - HANG_UP_WINDOW <= bye && bye <= quiet.to
        });
        let is_successor = |new: &L| {
            let ssrcs = leg.ends.ssrc(Role::Client).zip(new.ends.ssrc(Role::Client));
            let began = new.memberships.first().map(|it| it.since.time);
            new.agreement.is_none()
                && ssrcs.is_none_or(|(old, new)| old == new)
                && began.is_some_and(|began| quiet.from < began && began <= quiet.to)
        };
        has_hung_up || self.legs.with(LegKey::Hosts(client.ip(), server)).any(is_successor)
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

    pub(super) fn move_end(&mut self, id: LegId, role: Role, to: SocketAddr, why: (Stamp, Reason)) {
        if let Some(leg) = self.identity_mut(id) {
            leg.ends.move_end(role, to);
            leg.moved = Some(why);
            self.legs.link(id);
        }
    }

    fn set_route(&mut self, id: LegId, upward: Route) {
        if let Some(leg) = self.identity_mut(id) {
            leg.ends.replace(upward);
            self.legs.link(id);
        }
    }

    /// Whether traffic on a route that has led to this leg is still its own.
    fn still_has(&self, leg: &Identity, route: Route, at: Stamp) -> bool {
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

    /// Whether a message on this route shows that the leg's new port is another leg's.
    fn is_move_refuted(&self, leg: &Identity, route: Route, at: Stamp) -> bool {
        match leg.moved.filter(|_| leg.ended.is_none()) {
            Some((_, Reason::OnlyLeg)) => !self.still_has(leg, route, at),
            Some((_, Reason::OtherServerPort)) => {
                self.symmetric.contains(&leg.ends.endpoint(Role::Server).ip())
            }
            _ => false,
        }
    }

    /// The leg holds messages of two, and ends.
    fn withdraw_move(&mut self, id: LegId, at: Stamp) {
        let Some(leg) = self.identity_mut(id) else { return };
        (leg.is_mixed, leg.user) = (true, User::default());
        let route = leg.ends.route();
        self.release_hops(id, at);
        self.legs.unlink(id, route);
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

    /// The leg that has got a new port at one end, and which end that is.
    fn moved_leg(
        &self,
        upward: Route,
        sender: Role,
        fields: &FloorFields,
    ) -> Option<(LegId, Role, Reason)> {
        let Route { source: client, destination: server } = upward;
        let is_live = |leg: &&L| leg.is_active() && leg.ends.mode() == Mode::OnNetwork;
        // Only a packet from the client opens a new port in a NAT.
        let behind_nat = || {
            self.legs
                .with(LegKey::Hosts(client.ip(), server))
                .filter(|leg| sender == Role::Client && is_live(leg))
        };
        let same_ssrc =
            behind_nat().filter(|leg| leg.ends.ssrc(Role::Client) == fields.header_ssrc);
        let has_neighbours =
            || self.legs.with(LegKey::Hosts(client.ip(), server)).any(|leg| leg.is_mixed);
        let only_leg = only(behind_nat()).filter(|leg| {
            leg.ends.ssrc(Role::Client).is_none() && leg.could_send(fields) && !has_neighbours()
        });
        let same_hosts = self.legs.of_host(client.ip()).filter(is_live).filter(|leg| {
            leg.ends.endpoint(Role::Client) == client
                && leg.ends.endpoint(Role::Server).ip() == server.ip()
        });
        // If the sender has sent before, or the server uses one port, this is a second call.
        let other_port = only(same_hosts)
            .filter(|leg| leg.ends.sent(sender) == 0 && !self.symmetric.contains(&server.ip()));
        let links = same_ssrc
            .map(|leg| (leg.id, Role::Client, Reason::SameSsrc))
            .chain(only_leg.map(|leg| (leg.id, Role::Client, Reason::OnlyLeg)))
            .chain(other_port.map(|leg| (leg.id, Role::Server, Reason::OtherServerPort)));
        strongest(links, |&(.., reason)| reason)
    }

    /// Say that a NAT gives a client a new port, and the capture lacks the message that opened it.
    /// The server's answer then begins a leg, and only the client's next message shows whose it is.
    fn replace_earlier_leg(&mut self, id: LegId, at: Stamp) {
        let Some(leg) = self.legs.get(id).filter(|leg| leg.agreement.is_none()) else { return };
        let Route { source: client, destination: server } = leg.ends.route();
        let Some((ssrc, first)) = leg.ends.ssrc(Role::Client).zip(leg.memberships.first()) else {
            return;
        };
        // A dispatcher may have one SSRC on several ports, so only a leg that would mislead is
        // ended: one that holds the floor, or whose SDP would go on claiming the speech.
        let is_earlier = |old: &&L| {
            old.is_active()
                && (old.is_talking() || old.agreement.is_some())
                && old.ends.endpoint(Role::Server) == server
                && old.ends.ssrc(Role::Client) == Some(ssrc)
                && old.ends.frames().is_some_and(|(_, last)| last < first.since.frame)
        };
        if let Some(old) = only(self.legs.with(LegKey::Ssrc(client.ip(), ssrc)).filter(is_earlier))
        {
            self.replace_leg(old.id, id, at);
        }
    }

    /// Ends a leg whose client goes on in another, which gets its dialogs if it has none.
    fn replace_leg(&mut self, old: LegId, new: LegId, at: Stamp) {
        let needs_dialogs = self.legs.get(new).is_some_and(|leg| leg.agreement.is_none());
        let Some(leg) = self.legs.get(old) else { return };
        let own = leg.agreement.as_ref().filter(|_| needs_dialogs);
        let link =
            |&hop| own.map(|own| DialogLink { hop, client: own.client, reason: own.link.reason });
        let links: Vec<_> = leg.hops.iter().filter_map(link).collect();
        self.release_hops(old, at);
        for link in links {
            self.bind(new, link, at);
        }
        self.resolve_dialog(new, at);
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
