//! All legs, and the indexes that find one by its addresses, its media port or its next deadline.

use std::collections::BTreeSet;
use std::net::{IpAddr, SocketAddr};

use rustc_hash::FxHashMap;

use super::leg::Leg;
use super::roles::Side;
use crate::net::Route;
use crate::time::{Interval, Time};

/// Without history, a leg is forgotten after this long with no message and no RTP.
const IDLE: Interval = Interval::seconds(600);
const MAX_LEGS: usize = 500_000;

/// Counts up in the order in which legs appear.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LegId(u64);

/// An address and a port as plain numbers, which are quick to hash for every RTP packet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Port(u64, u64, u16);

impl From<SocketAddr> for Port {
    #[inline]
    fn from(endpoint: SocketAddr) -> Self {
        let bits = match endpoint.ip() {
            IpAddr::V4(address) => u128::from(address.to_bits()) | 0xffff << 32,
            IpAddr::V6(address) => address.to_bits(),
        };
        Self((bits >> 64) as u64, bits as u64, endpoint.port())
    }
}

struct Entry {
    leg: Leg,
    /// The keys under which it stands in the indexes.
    due: Time,
    undecided: Option<u64>,
    client: Option<SocketAddr>,
    media: Option<SocketAddr>,
    /// Whose media port that is.
    talker: Side,
}

#[derive(Default)]
pub(super) struct Legs {
    history: bool,
    entries: FxHashMap<LegId, Box<Entry>>,
    by_route: FxHashMap<Route, LegId>,
    by_client: FxHashMap<Port, LegId>,
    by_media: FxHashMap<Port, LegId>,
    due: BTreeSet<(Time, LegId)>,
    next_due: Time,
    undecided: BTreeSet<(u64, LegId)>,
    added: u64,
    refused: u64,
}

const NEVER: Time = Time(i64::MAX);

/// Moves `id` from the key `old` to `new`, without taking a key from a leg that has claimed it since.
fn rekey(
    index: &mut FxHashMap<Port, LegId>,
    id: LegId,
    old: &mut Option<SocketAddr>,
    new: Option<SocketAddr>,
) {
    if let Some(old) = old.map(Port::from).filter(|old| index.get(old) == Some(&id)) {
        index.remove(&old);
    }
    index.extend(new.map(|new| (new.into(), id)));
    *old = new;
}

fn route_of(leg: &Leg) -> Route {
    Route { source: leg.endpoint(Side(false)), destination: leg.endpoint(Side(true)) }
}

impl Legs {
    pub fn new(history: bool) -> Self {
        Self { history, next_due: NEVER, ..Self::default() }
    }

    pub fn get(&self, id: LegId) -> Option<&Leg> {
        self.entries.get(&id).map(|entry| &entry.leg)
    }

    pub fn get_mut(&mut self, id: LegId) -> Option<&mut Leg> {
        self.entries.get_mut(&id).map(|entry| &mut entry.leg)
    }

    /// The leg, and which of its ends is the route's source. `None` past the limit on legs.
    pub fn find_or_add(&mut self, route: Route, now: Time) -> Option<(LegId, Side)> {
        let back = Route { source: route.destination, destination: route.source };
        if let Some(known) = [(route, Side(false)), (back, Side(true))]
            .into_iter()
            .find_map(|(route, side)| Some((*self.by_route.get(&route)?, side)))
        {
            return Some(known);
        }
        if self.entries.len() >= MAX_LEGS {
            self.refused += 1;
            return None;
        }
        self.added += 1;
        let id = LegId(self.added);
        self.by_route.insert(route, id);
        self.entries.insert(
            id,
            Box::new(Entry {
                leg: Leg::new(route, now),
                due: NEVER,
                undecided: None,
                client: None,
                media: None,
                talker: Side(false),
            }),
        );
        Some((id, Side(false)))
    }

    /// The latest leg whose client is at `endpoint`. If SIP now puts another `user` there, that leg
    /// is closed, so that the next message starts a new one.
    pub fn of_client(&mut self, endpoint: SocketAddr, user: Option<&str>) -> Option<LegId> {
        let id = *self.by_client.get(&endpoint.into())?;
        let known =
            self.get(id)?.announcement().and_then(|announcement| announcement.user.as_deref());
        if user.zip(known).is_some_and(|(new, old)| new != old) {
            self.unlink(id);
            return None;
        }
        Some(id)
    }

    /// Makes RTP from the client's media port count for this leg.
    pub fn claim_media(&mut self, id: LegId) {
        let Some(entry) = self.entries.get_mut(&id) else { return };
        entry.talker = entry.leg.client_side();
        rekey(
            &mut self.by_media,
            id,
            &mut entry.media,
            entry.leg.announcement().and_then(|announcement| announcement.media),
        );
    }

    #[inline]
    pub fn has_media(&self) -> bool {
        !self.by_media.is_empty()
    }

    #[inline]
    pub fn by_media(&mut self, source: SocketAddr) -> Option<(LegId, &mut Leg, Side)> {
        let id = *self.by_media.get(&source.into())?;
        self.entries.get_mut(&id).map(|entry| (id, &mut entry.leg, entry.talker))
    }

    /// Call it whenever the leg has changed.
    pub fn reindex(&mut self, id: LegId) {
        let Some(entry) = self.entries.get_mut(&id) else { return };
        let client = Some(entry.leg.endpoint(entry.leg.client_side()));
        if entry.client != client && self.by_route.get(&route_of(&entry.leg)) == Some(&id) {
            rekey(&mut self.by_client, id, &mut entry.client, client);
        }
        let pending = entry.leg.pending();
        let undecided = pending.map(|(frame, _)| frame);
        if entry.undecided != undecided {
            entry.undecided.into_iter().for_each(|old| _ = self.undecided.remove(&(old, id)));
            self.undecided.extend(undecided.map(|new| (new, id)));
            entry.undecided = undecided;
        }
        // A deadline that turns out too early only makes the leg look at its clocks.
        let expiry = if self.history { NEVER } else { entry.leg.last_seen + IDLE };
        let due = pending.map_or(expiry, |(_, due)| due.min(expiry));
        if due < entry.due {
            self.due.remove(&(entry.due, id));
            self.due.insert((due, id));
            (entry.due, self.next_due) = (due, self.next_due.min(due));
        }
    }

    #[inline]
    pub fn next_due(&self) -> Time {
        self.next_due
    }

    /// A leg whose deadline has passed.
    pub fn take_due(&mut self, now: Time) -> Option<LegId> {
        self.next_due = self.due.first().map_or(NEVER, |&(due, _)| due);
        let (_, id) = if now > self.next_due { self.due.pop_first()? } else { return None };
        self.entries.get_mut(&id)?.due = NEVER;
        Some(id)
    }

    pub fn is_idle(&self, id: LegId, now: Time) -> bool {
        !self.history && self.get(id).is_some_and(|leg| now > leg.last_seen + IDLE)
    }

    pub fn remove(&mut self, id: LegId) {
        self.unlink(id);
        let Some(entry) = self.entries.remove(&id) else { return };
        self.due.remove(&(entry.due, id));
        entry.undecided.into_iter().for_each(|frame| _ = self.undecided.remove(&(frame, id)));
    }

    /// No further traffic finds the leg.
    fn unlink(&mut self, id: LegId) {
        let Some(entry) = self.entries.get_mut(&id) else { return };
        rekey(&mut self.by_client, id, &mut entry.client, None);
        rekey(&mut self.by_media, id, &mut entry.media, None);
        if self.by_route.get(&route_of(&entry.leg)) == Some(&id) {
            self.by_route.remove(&route_of(&entry.leg));
        }
    }

    pub fn oldest_undecided_frame(&self) -> u64 {
        self.undecided.first().map_or(u64::MAX, |&(frame, _)| frame)
    }

    pub fn refused(&self) -> u64 {
        self.refused
    }

    pub fn ids(&self) -> Vec<LegId> {
        let mut ids: Vec<_> = self.entries.keys().copied().collect();
        ids.sort_unstable();
        ids
    }

    pub fn take_history(&mut self) -> impl Iterator<Item = (LegId, Leg)> + use<> {
        let entries =
            if self.history { std::mem::take(&mut self.entries) } else { FxHashMap::default() };
        entries.into_iter().map(|(id, entry)| (id, entry.leg))
    }
}
