//! Finds the leg of a message: by its addresses, by SDP, or by what stays when a port changes.

use std::net::SocketAddr;

use crate::analysis::correlate::dialogs::{DialogHop, Match, sides};
use crate::analysis::correlate::legs::{LegKey, only};
use crate::analysis::ids::{HopId, LegId};
use crate::analysis::leg::{End, Leg, Mode};
use crate::analysis::model::Model;
use crate::evidence::{FloorFields, Kind, Role, Stamp};
use crate::net::Route;
use crate::sip::Side;
use crate::timing::{AFTER_MOVE, MESSAGES_AFTER_END};

impl Model {
    /// The leg, and which of its ends sent the message. `None` past the limit on legs.
    pub(super) fn leg_for(
        &mut self,
        route: Route,
        at: Stamp,
        fields: &FloorFields,
    ) -> Option<(LegId, End)> {
        if let Some((id, sender)) = self.legs.on(route) {
            if self.legs.get(id).is_some_and(|leg| self.still_has(leg, route, at)) {
                return Some((id, sender));
            }
            self.legs.unlink(id, route);
        }
        let sender = fields.sender.or(fields.likely_sender).unwrap_or(Role::Client);
        let upward = if sender == Role::Client { route } else { route.reversed() };
        let id = match self.dialog_for(upward) {
            Some((hop, client)) => self.leg_of_dialog(hop, client, upward, at)?,
            None => match self.moved_leg(upward, sender, fields) {
                Some((id, role)) => self.move_leg(id, role, upward),
                None => {
                    let id = self.add_leg(upward, at)?;
                    self.review_matches_behind_nat(upward);
                    id
                }
            },
        };
        Some((id, self.legs.get(id)?.ends.end(sender)))
    }

    pub(super) fn rename(&mut self, id: LegId, upward: Route) {
        if let Some(leg) = self.legs.get_mut(id) {
            leg.ends.replace(upward);
            self.legs.link(id);
        }
    }

    /// Whether traffic on a route that has led to this leg is still its own.
    fn still_has(&self, leg: &Leg, route: Route, at: Stamp) -> bool {
        let present = leg.ends.route();
        if let Some(ended) = leg.ended {
            return at.time - ended.time <= MESSAGES_AFTER_END
                && self.dialog_for(present).is_none();
        }
        let is_present = route == present || route == present.reversed();
        // A server may answer from one port and listen on another for good.
        let has_present_client = [route.source, route.destination].contains(&present.source);
        is_present || has_present_client || leg.moved.is_some_and(|it| at.time - it <= AFTER_MOVE)
    }

    pub(super) fn add_leg(&mut self, upward: Route, at: Stamp) -> Option<LegId> {
        let id = self.legs.add(upward, at)?;
        self.enter_call(id, at);
        Some(id)
    }

    /// The dialog that has no leg with messages yet, and that the route can be shown to belong to.
    pub(super) fn dialog_for(&self, upward: Route) -> Option<(HopId, Side)> {
        let Route { source: client, destination: server } = upward;
        let is_free = |(_, hop, _): &(HopId, &DialogHop, Side)| {
            hop.leg.and_then(|id| self.legs.get(id)).is_none_or(|leg| !leg.has_messages())
        };
        let others =
            || self.legs.of_host(client.ip()).filter(|it| it.has_messages() && it.ended.is_none());
        // A dispatcher may have several calls on one port, of which only some have their SIP.
        let fits_server = |(_, hop, side): &(HopId, &DialogHop, Side)| {
            let [_, theirs] = sides(&hop.negotiation, *side);
            theirs.is_none_or(|it| it.control.is_none())
                || others().all(|leg| leg.ends.endpoint(Role::Client) != client)
        };
        let by_client = || only(self.hops.matching(Match::Client(client)).filter(is_free));
        // Behind one NAT, two clients of one call cannot be told apart.
        let behind_nat = || {
            let is_alone = others().all(|leg| leg.ends.endpoint(Role::Server) != server);
            only(self.hops.matching(Match::Hidden(client.ip(), server))).filter(|_| is_alone)
        };
        let exact = self.hops.matching(Match::Both(client, server)).filter(is_free).last();
        let found = exact.or_else(|| by_client().filter(fits_server));
        found.or_else(|| behind_nat().filter(is_free)).map(|(hop, _, side)| (hop, side))
    }

    /// A grant in SDP has made a leg already, with the addresses that the SDP gave.
    fn leg_of_dialog(&mut self, hop: HopId, side: Side, upward: Route, at: Stamp) -> Option<LegId> {
        if let Some(id) = self.hops.get(hop)?.leg.filter(|&id| self.legs.get(id).is_some()) {
            self.rename(id, upward);
            return Some(id);
        }
        let id = self.add_leg(upward, at)?;
        self.bind(hop, id, side);
        // Forks, and the two dialogs of an agent that leaves the media alone.
        let same_ports = self.hops.matching(Match::Both(upward.source, upward.destination));
        let free: Vec<_> =
            same_ports.filter(|(_, it, _)| it.leg.is_none()).map(|it| (it.0, it.2)).collect();
        for (hop, side) in free {
            self.bind(hop, id, side);
        }
        Some(id)
    }

    /// The leg that has got a new port at one end, and which end that is.
    fn moved_leg(
        &self,
        upward: Route,
        sender: Role,
        fields: &FloorFields,
    ) -> Option<(LegId, Role)> {
        let Route { source: client, destination: server } = upward;
        let is_live = |leg: &&Leg| leg.ended.is_none() && leg.ends.mode() == Mode::OnNetwork;
        // Only a packet from the client opens a new port in a NAT.
        if sender == Role::Client {
            let on_host = || self.legs.with(LegKey::Hosts(client.ip(), server)).filter(is_live);
            let has_ssrc = |leg: &&Leg| leg.ends.ssrc(Role::Client) == fields.header_ssrc;
            // A release from one who has nothing to release is a neighbour's behind the same NAT.
            let could_have_sent_it = |leg: &&Leg| {
                let has_part = leg.grants.held().is_some() || leg.requests.current().is_some();
                leg.ends.ssrc(Role::Client).is_none() && (fields.kind != Kind::Release || has_part)
            };
            let found = only(on_host().filter(has_ssrc));
            let found = found.or_else(|| only(on_host()).filter(could_have_sent_it));
            if let Some(leg) = found {
                return Some((leg.id, Role::Client));
            }
        }
        let same_hosts = |leg: &&Leg| {
            leg.ends.endpoint(Role::Client) == client
                && leg.ends.endpoint(Role::Server).ip() == server.ip()
        };
        let leg = only(self.legs.of_host(client.ip()).filter(is_live).filter(same_hosts))?;
        // The server sends from another port than it listens on, unless this is a second call.
        (leg.ends.sent(sender) == 0 && !self.symmetric.contains(&server.ip()))
            .then_some((leg.id, Role::Server))
    }

    fn move_leg(&mut self, id: LegId, role: Role, upward: Route) -> LegId {
        self.move_end(
            id,
            role,
            if role == Role::Client { upward.source } else { upward.destination },
        );
        id
    }

    pub(super) fn move_end(&mut self, id: LegId, role: Role, to: SocketAddr) {
        if let Some(leg) = self.legs.get_mut(id) {
            leg.ends.move_end(role, to);
            leg.moved = Some(self.now);
            self.legs.link(id);
        }
    }
}
