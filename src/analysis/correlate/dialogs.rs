//! The SIP dialogs that are up, each on one hop, and which of them a leg belongs to.

use std::collections::BTreeMap;
use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::index::{Index, KeyDigest};
use super::link::Reason;
use crate::analysis::ids::{HopId, LegId};
use crate::evidence::Stamp;
use crate::net::Route;
use crate::sip::{CallId, DialogId, Negotiation, SdpSide, Side};

/// Past these, the oldest is forgotten, and a further hop of one Call-ID is not followed.
const MAX_HOPS: usize = 200_000;
const MAX_HOPS_OF_CALL: usize = 16;
/// So many dialogs with one match are looked at.
pub(super) const MAX_CANDIDATES: usize = 16;

pub(super) struct DialogHop {
    pub negotiation: Arc<Negotiation>,
    pub began: Stamp,
    pub leg: Option<(LegId, Reason)>,
}

/// How a leg's addresses may match an SDP, and the reason for a link that each way gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Match {
    /// The client's control port and the server's.
    Both(SocketAddr, SocketAddr),
    /// The client's alone.
    Client(SocketAddr),
    /// The server's, and the client's address as its SIP or its SDP shows it: a NAT is between.
    Hidden(IpAddr, SocketAddr),
}

impl Match {
    /// `upward` is from the client to the server.
    pub fn of_route(Route { source: client, destination: server }: Route) -> [Self; 3] {
        [Self::Both(client, server), Self::Client(client), Self::Hidden(client.ip(), server)]
    }

    pub fn reason(self) -> Reason {
        match self {
            Self::Both(..) => Reason::BothPorts,
            Self::Client(_) => Reason::ClientPort,
            Self::Hidden(..) => Reason::BehindNat,
        }
    }
}

#[derive(Default)]
pub(super) struct DialogHops {
    hops: BTreeMap<HopId, DialogHop>,
    by_call: FxHashMap<CallId, Vec<HopId>>,
    /// With the side that is the client if the match holds.
    by_match: Index<(HopId, Side)>,
    added: u64,
}

impl DialogHops {
    pub fn get(&self, id: HopId) -> Option<&DialogHop> {
        self.hops.get(&id)
    }

    pub fn set_leg(&mut self, id: HopId, leg: Option<(LegId, Reason)>) {
        if let Some(hop) = self.hops.get_mut(&id) {
            hop.leg = leg;
        }
    }

    /// Those that `dialog` is, has grown into, or has grown from.
    pub fn of_dialog(&self, dialog: DialogId) -> impl Iterator<Item = (HopId, &DialogHop)> {
        let ids = self.by_call.get(&dialog.call).into_iter().flatten();
        ids.filter_map(|&id| Some((id, self.hops.get(&id)?))).filter(move |(_, hop)| {
            dialog.covers(hop.negotiation.dialog) || hop.negotiation.dialog.covers(dialog)
        })
    }

    /// With the side that would be the client. The latest come first.
    pub fn matching(&self, wanted: Match) -> impl Iterator<Item = (HopId, Side)> {
        self.by_match.get(KeyDigest::of(wanted)).take(MAX_CANDIDATES)
    }

    /// Files a negotiation under the hop that it belongs to, which may be a new one.
    pub fn record(&mut self, negotiation: &Arc<Negotiation>, at: Stamp) -> Option<HopId> {
        let is_same = |(_, hop): &(HopId, &DialogHop)| is_same_hop(&hop.negotiation, negotiation);
        let known = self.of_dialog(negotiation.dialog).find(is_same).map(|(id, _)| id);
        let (id, began, leg) = match known.and_then(|id| Some((id, self.remove(id)?))) {
            Some((id, old)) => (id, old.began, old.leg),
            None => {
                self.added += 1;
                (HopId(self.added), at, None)
            }
        };
        if self.hops.len() >= MAX_HOPS
            && let Some((&oldest, _)) = self.hops.first_key_value()
        {
            self.remove(oldest);
        }
        let of_call = self.by_call.entry(negotiation.dialog.call).or_default();
        if of_call.len() >= MAX_HOPS_OF_CALL {
            return None;
        }
        of_call.reserve_exact(1);
        of_call.push(id);
        for (way, side) in matches(negotiation) {
            self.by_match.insert(KeyDigest::of(way), (id, side));
        }
        self.hops.insert(id, DialogHop { negotiation: negotiation.clone(), began, leg });
        Some(id)
    }

    pub fn remove(&mut self, id: HopId) -> Option<DialogHop> {
        let hop = self.hops.remove(&id)?;
        for (way, side) in matches(&hop.negotiation) {
            self.by_match.remove(KeyDigest::of(way), (id, side));
        }
        let call = hop.negotiation.dialog.call;
        if let Some(of_call) = self.by_call.get_mut(&call) {
            of_call.retain(|&other| other != id);
            if of_call.is_empty() {
                self.by_call.remove(&call);
            }
        }
        Some(hop)
    }
}

/// The client's declaration and the server's, if this side is the client.
pub(super) fn sides(negotiation: &Negotiation, client: Side) -> [Option<&SdpSide>; 2] {
    let (offer, answer) = (negotiation.offer.as_ref(), negotiation.answer.as_ref());
    if client == Side::Offerer { [offer, answer] } else { [answer, offer] }
}

/// From the client's control port to the server's.
pub(super) fn declared_route(negotiation: &Negotiation, client: Side) -> Option<Route> {
    let [own, theirs] = sides(negotiation, client);
    Some(Route { source: own?.control?, destination: theirs?.control? })
}

/// Every way in which a leg may match. SIP can be wrong about who the client is, so where both
/// ports match the messages decide.
pub(super) fn matches(negotiation: &Negotiation) -> Vec<(Match, Side)> {
    let mut ways = Vec::with_capacity(6);
    for side in [Side::Offerer, Side::Answerer] {
        if let Some(route) = declared_route(negotiation, side) {
            ways.push((Match::Both(route.source, route.destination), side));
        }
        if negotiation.client.is_some_and(|client| client != side) {
            continue;
        }
        let [own, theirs] = sides(negotiation, side);
        let control = own.and_then(|own| own.control);
        ways.extend(control.map(|control| (Match::Client(control), side)));
        let Some((server, towards)) = theirs.and_then(|it| Some((it.control?, it.route))) else {
            continue;
        };
        let seen_from = own.map_or(towards.destination, |own| own.route.source).ip();
        ways.push((Match::Hidden(seen_from, server), side));
        if let Some(declared) = control.map(|it| it.ip()).filter(|&it| it != seen_from) {
            ways.push((Match::Hidden(declared, server), side));
        }
    }
    ways
}

/// A relay gives each hop of one dialog SDP of its own.
fn is_same_hop(a: &Negotiation, b: &Negotiation) -> bool {
    fn declarations(negotiation: &Negotiation) -> impl Iterator<Item = &SdpSide> {
        negotiation.offer.iter().chain(&negotiation.answer)
    }
    let hosts = |route: Route| {
        let (a, b) = (route.source.ip(), route.destination.ip());
        (a.min(b), a.max(b))
    };
    declarations(a).any(|one| {
        declarations(b).any(|other| {
            hosts(one.route) == hosts(other.route)
                || one.control.is_some() && one.control == other.control
        })
    })
}
