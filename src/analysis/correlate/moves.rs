//! A client that goes on from another port, or leaves unseen.

use std::net::SocketAddr;

use super::dialog_vetoes::DialogLink;
use super::ends::{End, Mode};
use super::identity::Identity;
use super::legs::LegKey;
use super::link::{Reason, only, strongest};
use super::user::User;
use super::{Correlator, LegState};
use crate::analysis::ids::LegId;
use crate::evidence::{FloorFields, Kind, Period, Stamp};
use crate::net::Route;
use crate::role::Role;
use crate::time::Time;
use crate::timing::{FAN_OUT, HANG_UP_WINDOW, STATE_KEPT};

impl<L: LegState> Correlator<L> {
    /// A BYE went between these hosts. If its INVITE was not captured, nothing ties it to a leg.
    pub fn note_bye(&mut self, Route { source, destination }: Route, now: Time) {
        for host in [source.ip(), destination.ip()] {
            let mut times = self.byes.remove(&host).unwrap_or_default();
            times.retain(|&time| now - time <= STATE_KEPT);
            if times.last().is_none_or(|&last| now - last > FAN_OUT) {
                times.push(now);
            }
            self.byes.insert_for(STATE_KEPT, now, host, times);
        }
    }

    /// Whether a client whose last message was at `last` may have left its leg unseen by the end of
    /// the period: by a BYE, or for a leg on another port that nothing shows to be another's.
    pub fn may_have_left(&self, leg: &Identity, last: Time, period: Period) -> bool {
        let Route { source: client, destination: server } = leg.ends.route();
        // Where a host has several legs, a BYE counts only for one that then falls silent.
        let silent_from = last - HANG_UP_WINDOW;
        let is_alone = only(self.legs.of_host(client.ip())).is_some();
        let from = if is_alone { silent_from.min(period.from) } else { silent_from };
        let mut byes = self.byes.get(&client.ip()).into_iter().flatten();
        let has_hung_up =
            leg.agreement.is_none() && byes.any(|bye| (from..=period.to).contains(bye));
        let is_successor = |new: &L| {
            let ssrcs = leg.ends.ssrc(Role::Client).zip(new.ends.ssrc(Role::Client));
            let starts =
                [new.memberships.first().map(|it| it.since), new.ends.first_sent(Role::Client)];
            new.dialogs.iter().all(|dialog| leg.dialogs.contains(dialog))
                && ssrcs.is_none_or(|(old, new)| old == new)
                && starts.iter().flatten().any(|start| last < start.time && start.time <= period.to)
        };
        has_hung_up || self.legs.with(LegKey::Hosts(client.ip(), server)).any(is_successor)
    }

    pub(super) fn move_end(&mut self, id: LegId, role: Role, to: SocketAddr, why: (Stamp, Reason)) {
        if let Some(leg) = self.identity_mut(id) {
            leg.ends.move_end(role, to);
            leg.moved = Some(why);
            self.legs.link(id);
        }
    }

    /// The leg that has got a new port at one end, and which end that is.
    pub(super) fn moved_leg(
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
        // A release from one who has nothing to release is a neighbour's behind the same NAT.
        let only_leg = only(behind_nat()).filter(|leg| {
            leg.ends.ssrc(Role::Client).is_none()
                && (fields.kind != Kind::Release || leg.may_release())
                && !has_neighbours()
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

    /// Whether a client's message has the SSRC of another leg of its host, and not of this one. A
    /// NAT has then given that leg the port that this one had in an earlier call.
    pub(super) fn is_taken_over(&self, leg: &Identity, sender: End, fields: &FloorFields) -> bool {
        let Route { source: client, destination: server } = leg.ends.route();
        let has_ssrc =
            |other: &L| other.is_active() && other.ends.ssrc(Role::Client) == fields.header_ssrc;
        let ssrcs = leg.ends.ssrc(Role::Client).zip(fields.header_ssrc);
        leg.ends.role(sender) == Role::Client
            && ssrcs.is_some_and(|(own, sent)| own != sent)
            && leg.hops.is_empty()
            && leg.ends.mode() == Mode::OnNetwork
            && self.legs.with(LegKey::Hosts(client.ip(), server)).any(has_ssrc)
    }

    /// Whether a message on this route shows that the leg's new port is another leg's.
    pub(super) fn is_move_refuted(&self, leg: &Identity, route: Route, at: Stamp) -> bool {
        match leg.moved.filter(|_| leg.ended.is_none()) {
            Some((_, Reason::OnlyLeg)) => !self.still_has(leg, route, at),
            Some((_, Reason::OtherServerPort)) => {
                self.symmetric.contains(&leg.ends.endpoint(Role::Server).ip())
            }
            _ => false,
        }
    }

    /// The leg holds messages of two, and ends.
    pub(super) fn withdraw_move(&mut self, id: LegId, at: Stamp) {
        let Some(leg) = self.identity_mut(id) else { return };
        (leg.is_mixed, leg.user) = (true, User::default());
        let route = leg.ends.route();
        self.release_hops(id, at);
        self.legs.unlink(id, route);
    }

    /// Say that a NAT gives a client a new port, and the capture lacks the message that opened it.
    /// The server's answer then begins a leg, and only the client's next message shows whose it is.
    pub(super) fn replace_earlier_leg(&mut self, id: LegId, at: Stamp) {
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
    pub(super) fn replace_leg(&mut self, old: LegId, new: LegId, at: Stamp) {
        let needs_dialogs = self.legs.get(new).is_some_and(|leg| leg.agreement.is_none());
        let Some(leg) = self.legs.get(old) else { return };
        let own = leg.agreement.as_ref().filter(|_| needs_dialogs);
        let link =
            |&hop| own.map(|own| DialogLink { hop, client: own.client, reason: own.link.reason });
        let links: Vec<_> = leg.hops.iter().filter_map(link).collect();
        self.release_hops(old, at);
        if let Some(leg) = self.identity_mut(new) {
            leg.moved = Some((at, Reason::SameSsrc));
        }
        for link in links {
            self.bind(new, link, at);
        }
        self.resolve_dialog(new, at);
    }
}
