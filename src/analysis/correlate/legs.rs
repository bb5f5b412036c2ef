//! All legs, and the indexes that find one by its addresses, its media or its SSRC.

use std::net::{IpAddr, SocketAddr};

use rustc_hash::FxHashMap;

use super::LegState;
use super::ends::{End, Ends};
use super::identity::Identity;
use super::index::{Index, KeyDigest};
use crate::analysis::ids::LegId;
use crate::evidence::Stamp;
use crate::net::Route;
use crate::role::Role;

const MAX_LEGS: usize = 500_000;
/// So many legs with one key are looked at. More than that tell nothing apart anyway.
const MAX_CANDIDATES: usize = 64;

/// What a leg is looked for by.
#[derive(Clone, Copy, Debug, Hash)]
pub(super) enum LegKey {
    /// The client's address.
    Host(IpAddr),
    /// The client's address, and the server's end.
    Hosts(IpAddr, SocketAddr),
    /// The server's end.
    Server(SocketAddr),
    /// The client's media port in SDP.
    Media(SocketAddr),
    /// The client's address, and an SSRC that it uses.
    Ssrc(IpAddr, u32),
}

type LegKeys = [Option<KeyDigest>; 6];

struct IndexedLeg<L> {
    leg: L,
    keys: LegKeys,
    routes: Vec<Route>,
}

pub(super) struct Legs<L> {
    /// Every RTP packet looks a leg up, so they are found by place and not by hash.
    slots: Vec<Option<Box<IndexedLeg<L>>>>,
    free: Vec<usize>,
    /// With the end that the route starts at.
    by_route: FxHashMap<Route, (LegId, End)>,
    by_key: Index<LegId>,
    added: u64,
}

impl<L: LegState> Legs<L> {
    pub fn new() -> Self {
        Self {
            slots: Vec::new(),
            free: Vec::new(),
            by_route: FxHashMap::default(),
            by_key: Index::default(),
            added: 0,
        }
    }

    #[inline]
    pub fn get(&self, id: LegId) -> Option<&L> {
        self.slots.get(id.slot())?.as_deref().map(|entry| &entry.leg).filter(|leg| leg.id == id)
    }

    #[inline]
    pub fn get_mut(&mut self, id: LegId) -> Option<&mut L> {
        entry(&mut self.slots, id).map(|entry| &mut entry.leg)
    }

    pub fn len(&self) -> usize {
        self.slots.len() - self.free.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &L> {
        self.slots.iter().flatten().map(|entry| &entry.leg)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut L> {
        self.slots.iter_mut().flatten().map(|entry| &mut entry.leg)
    }

    /// The leg, and which of its ends is the route's source.
    pub fn on(&self, route: Route) -> Option<(LegId, End)> {
        let backwards = || self.by_route.get(&route.reversed()).map(|&(id, end)| (id, end.other()));
        self.by_route.get(&route).copied().or_else(backwards)
    }

    /// The latest first.
    pub fn with(&self, key: LegKey) -> impl Iterator<Item = &L> {
        self.by_key.get(KeyDigest::of(key)).take(MAX_CANDIDATES).filter_map(|id| self.get(id))
    }

    /// Those whose client has this address.
    pub fn of_host(&self, client: IpAddr) -> impl Iterator<Item = &L> {
        self.with(LegKey::Host(client))
    }

    /// `route` is from the client to the server. `None` past the limit on legs.
    pub fn add(&mut self, route: Route, at: Stamp) -> Option<LegId> {
        if self.len() >= MAX_LEGS {
            return None;
        }
        self.added += 1;
        let slot = self.free.pop().unwrap_or(self.slots.len());
        self.slots.resize_with(self.slots.len().max(slot + 1), || None);
        let id = LegId::new(self.added, slot);
        let leg = L::new(Identity::new(id, Ends::new(route.source, route.destination)), at);
        self.slots[slot] =
            Some(Box::new(IndexedLeg { leg, keys: LegKeys::default(), routes: Vec::new() }));
        self.link(id);
        Some(id)
    }

    /// Makes the leg's present route lead to it, whichever leg had that before.
    pub fn link(&mut self, id: LegId) {
        let Some(entry) = entry(&mut self.slots, id) else { return };
        let route = entry.leg.ends.route();
        self.by_route.remove(&route.reversed());
        self.by_route.insert(route, (id, entry.leg.ends.end(Role::Client)));
        entry.routes.retain(|&old| old != route);
        entry.routes.reserve_exact(1);
        entry.routes.push(route);
        // The one before stays, for messages that are on their way.
        if entry.routes.len() > 2 {
            let oldest = entry.routes.remove(0);
            self.unlink(id, oldest);
        }
        self.reindex(id);
    }

    pub fn unlink(&mut self, id: LegId, route: Route) {
        for route in [route, route.reversed()] {
            if self.by_route.get(&route).is_some_and(|&(owner, _)| owner == id) {
                self.by_route.remove(&route);
            }
        }
    }

    /// Call it when a leg's addresses, SDP or SSRCs may have changed.
    pub fn reindex(&mut self, id: LegId) {
        let Some(IndexedLeg { leg, keys, .. }) = entry(&mut self.slots, id) else {
            return;
        };
        let now = keys_of(leg);
        if now == *keys {
            return;
        }
        for &old in keys.iter().flatten().filter(|&&old| !now.contains(&Some(old))) {
            self.by_key.remove(old, id);
        }
        for &new in now.iter().flatten().filter(|&&new| !keys.contains(&Some(new))) {
            self.by_key.insert(new, id);
        }
        *keys = now;
    }

    pub fn remove(&mut self, id: LegId) -> Option<L> {
        let IndexedLeg { leg, keys, routes } =
            *self.slots.get_mut(id.slot())?.take_if(|it| it.leg.id == id)?;
        self.free.push(id.slot());
        for key in keys.into_iter().flatten() {
            self.by_key.remove(key, id);
        }
        for route in routes {
            self.unlink(id, route);
        }
        Some(leg)
    }

    /// In the order in which they appeared.
    pub fn into_legs(self) -> Vec<L> {
        let mut entries: Vec<_> = self.slots.into_iter().flatten().collect();
        entries.sort_unstable_by_key(|entry| entry.leg.id);
        entries.into_iter().map(|entry| entry.leg).collect()
    }
}

#[inline]
fn entry<L: LegState>(
    slots: &mut [Option<Box<IndexedLeg<L>>>],
    id: LegId,
) -> Option<&mut IndexedLeg<L>> {
    slots.get_mut(id.slot())?.as_deref_mut().filter(|entry| entry.leg.id == id)
}

fn keys_of(leg: &Identity) -> LegKeys {
    let Route { source: client, destination: server } = leg.ends.route();
    let agreement = leg.agreement.as_ref();
    let media = agreement.and_then(|it| it.declared(Role::Client)?.media);
    let in_header = leg.ends.ssrc(Role::Client);
    let assigned = leg.granted_ssrc.or(agreement.and_then(|it| it.parameters()?.mc_ssrc));
    [
        Some(LegKey::Host(client.ip())),
        Some(LegKey::Hosts(client.ip(), server)),
        Some(LegKey::Server(server)),
        media.map(LegKey::Media),
        in_header.map(|ssrc| LegKey::Ssrc(client.ip(), ssrc)),
        assigned.filter(|_| assigned != in_header).map(|ssrc| LegKey::Ssrc(client.ip(), ssrc)),
    ]
    .map(|key| key.map(KeyDigest::of))
}
