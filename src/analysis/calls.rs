//! Ties legs into calls, by identities and by who is named as the talker. Timing alone is no evidence.
//!
//! A leg can serve one call after another. The rules use the call that it is in now, while the
//! numbers that users see join everything that was ever tied.

use std::collections::{BTreeSet, VecDeque};
use std::net::SocketAddr;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::LegId;
use super::facts::Facts;
use crate::time::{Interval, Time};

/// How far apart a server sends the messages about one grant.
const TOGETHER: Interval = Interval::millis(50);
/// Bounds on work and memory that only a broken capture reaches.
const MAX_RIVALS: usize = 16;
const MAX_SIGHTINGS: usize = 65_536;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    /// Of a session or a group.
    Uri(Arc<str>),
    OffNetwork(SocketAddr),
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Talker {
    User(Arc<str>),
    Ssrc(u32),
    /// Some servers put the talker's SSRC in the header of Floor Taken.
    HeaderSsrc(u32),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Told {
    Granted,
    Taken,
}

#[derive(Clone)]
struct Sighting {
    time: Time,
    leg: LegId,
    user: Option<Arc<str>>,
}

#[derive(Default)]
struct Call {
    legs: FxHashSet<LegId>,
    holders: BTreeSet<LegId>,
    identities: Vec<Identity>,
}

#[derive(Default)]
struct History {
    /// A forest in which tied legs have one root.
    parents: FxHashMap<LegId, LegId>,
    first_with: FxHashMap<Identity, LegId>,
}

impl History {
    fn root(&mut self, leg: LegId) -> LegId {
        let root = std::iter::successors(Some(leg), |leg| self.parents.get(leg).copied())
            .last()
            .unwrap_or(leg);
        let mut at = leg;
        while let Some(parent) = self.parents.get_mut(&at) {
            at = std::mem::replace(parent, root);
        }
        root
    }

    fn tie(&mut self, a: LegId, b: LegId) {
        let (a, b) = (self.root(a), self.root(b));
        if a != b {
            self.parents.insert(a.max(b), a.min(b));
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CallId(u64);

#[derive(Default)]
pub(super) struct Calls {
    calls: FxHashMap<CallId, Call>,
    call_of: FxHashMap<LegId, CallId>,
    by_identity: FxHashMap<Identity, CallId>,
    /// The session of each leg's last Connect.
    connected: FxHashMap<LegId, Arc<str>>,
    sightings: FxHashMap<(Told, Talker), Sighting>,
    by_age: VecDeque<(Time, (Told, Talker))>,
    started: u64,
    history: Option<History>,
}

impl Calls {
    pub fn new(history: bool) -> Self {
        Self { history: history.then(History::default), ..Self::default() }
    }

    fn call_of(&mut self, leg: LegId) -> CallId {
        *self.call_of.entry(leg).or_insert_with(|| {
            self.started += 1;
            self.calls.entry(CallId(self.started)).or_default().legs.insert(leg);
            CallId(self.started)
        })
    }

    fn merge(&mut self, a: CallId, b: CallId) {
        let size =
            |id| self.calls.get(&id).map_or(0, |call| call.legs.len() + call.identities.len());
        let (from, into) = if size(a) < size(b) { (a, b) } else { (b, a) };
        let Some(moved) = (a != b).then(|| self.calls.remove(&from)).flatten() else { return };
        self.call_of.extend(moved.legs.iter().map(|&leg| (leg, into)));
        self.by_identity.extend(moved.identities.iter().map(|identity| (identity.clone(), into)));
        let call = self.calls.entry(into).or_default();
        call.legs.extend(moved.legs);
        call.holders.extend(moved.holders);
        call.identities.extend(moved.identities);
    }

    fn tie(&mut self, a: LegId, b: LegId) {
        self.history.iter_mut().for_each(|history| history.tie(a, b));
        let (a, b) = (self.call_of(a), self.call_of(b));
        self.merge(a, b);
    }

    pub fn join(&mut self, leg: LegId, identity: Identity) {
        if let Some(history) = &mut self.history {
            let first = *history.first_with.entry(identity.clone()).or_insert(leg);
            history.tie(leg, first);
        }
        let own = self.call_of(leg);
        match self.by_identity.get(&identity) {
            Some(&known) => self.merge(own, known),
            None => {
                self.calls.entry(own).or_default().identities.push(identity.clone());
                self.by_identity.insert(identity, own);
            }
        }
    }

    pub fn leave(&mut self, leg: LegId) {
        self.connected.remove(&leg);
        let Some((id, call)) =
            self.call_of.remove(&leg).and_then(|id| Some((id, self.calls.get_mut(&id)?)))
        else {
            return;
        };
        call.legs.remove(&leg);
        call.holders.remove(&leg);
        if call.legs.is_empty() {
            self.calls
                .remove(&id)
                .into_iter()
                .flat_map(|call| call.identities)
                .for_each(|identity| _ = self.by_identity.remove(&identity));
        }
    }

    pub fn connect(&mut self, leg: LegId, facts: &Facts<'_>) {
        let Some(session) = facts
            .session
            .as_deref()
            .filter(|&session| self.connected.get(&leg).is_none_or(|old| **old != *session))
        else {
            return;
        };
        // A client ends a call by SIP alone, so a Connect may be the only sign that the last is over.
        self.leave(leg);
        self.connected.insert(leg, session.into());
        for uri in [Some(session), facts.group.as_deref()].into_iter().flatten() {
            self.join(leg, Identity::Uri(uri.into()));
        }
    }

    /// `client_ssrc` is from the header of the client's request. Returns what `sighted` does.
    pub fn granted(
        &mut self,
        leg: LegId,
        time: Time,
        user: Option<Arc<str>>,
        facts: &Facts<'_>,
        client_ssrc: Option<u32>,
    ) -> Option<(LegId, Arc<str>)> {
        let in_header =
            facts.ssrc.filter(|_| facts.ssrc != facts.header_ssrc).map(Talker::HeaderSsrc);
        // The simulator's identities are numbers, and a client's SSRC is its own.
        let name = user
            .clone()
            .or(client_ssrc.filter(|_| facts.has_user_id).map(|ssrc| ssrc.to_string().into()));
        let names =
            [name.map(Talker::User), facts.ssrc.or(client_ssrc).map(Talker::Ssrc), in_header];
        self.sighted(Told::Granted, names, Sighting { time, leg, user })
    }

    pub fn taken(
        &mut self,
        leg: LegId,
        time: Time,
        facts: &Facts<'_>,
    ) -> Option<(LegId, Arc<str>)> {
        let user = facts.talker.as_deref().map(Arc::from);
        let names = [
            user.clone().map(Talker::User),
            facts.ssrc.map(Talker::Ssrc),
            facts.header_ssrc.map(Talker::HeaderSsrc),
        ];
        self.sighted(Told::Taken, names, Sighting { time, leg, user })
    }

    /// Ties the leg to those that were just told of the same talker. If that puts a name to the leg
    /// which got the grant, returns both.
    fn sighted(
        &mut self,
        told: Told,
        names: [Option<Talker>; 3],
        new: Sighting,
    ) -> Option<(LegId, Arc<str>)> {
        let is_old = |time: Time| (new.time - time).abs() > TOGETHER;
        while let Some((time, key)) = {
            let full = self.by_age.len() > MAX_SIGHTINGS;
            self.by_age.pop_front_if(|(time, _)| full || is_old(*time))
        } {
            if self.sightings.get(&key).is_some_and(|sighting| sighting.time == time) {
                self.sightings.remove(&key);
            }
        }
        let mut learnt = None;
        for talker in names.into_iter().flatten() {
            let partners: &[Told] = match (told, &talker) {
                (Told::Granted, _) => &[Told::Taken],
                (Told::Taken, Talker::HeaderSsrc(_)) => &[Told::Granted],
                (Told::Taken, _) => &[Told::Granted, Told::Taken],
            };
            for &partner in partners {
                let old =
                    self.sightings.get(&(partner, talker.clone())).filter(|old| !is_old(old.time));
                // Two talkers can have one SSRC.
                let Some(old) = old
                    .filter(|old| old.user.is_none() || new.user.is_none() || old.user == new.user)
                    .cloned()
                else {
                    continue;
                };
                self.tie(new.leg, old.leg);
                let (grantee, name) = if told == Told::Granted {
                    (new.leg, old.user)
                } else {
                    (old.leg, new.user.clone())
                };
                learnt = learnt.or(name.filter(|_| told != partner).map(|name| (grantee, name)));
            }
            self.by_age.push_back((new.time, (told, talker.clone())));
            self.sightings.insert((told, talker), new.clone());
        }
        learnt
    }

    pub fn set_holding(&mut self, leg: LegId, holding: bool) {
        let call = if holding { Some(self.call_of(leg)) } else { self.call_of.get(&leg).copied() };
        let Some(call) = call.and_then(|call| self.calls.get_mut(&call)) else { return };
        if holding {
            call.holders.insert(leg)
        } else {
            call.holders.remove(&leg)
        };
    }

    pub fn other_holders(&self, leg: LegId) -> impl Iterator<Item = LegId> {
        let call = self.call_of.get(&leg).and_then(|call| self.calls.get(call));
        call.into_iter()
            .flat_map(|call| &call.holders)
            .copied()
            .filter(move |&other| other != leg)
            .take(MAX_RIVALS)
    }

    /// The same for all legs that were ever tied together.
    pub fn representative(&mut self, leg: LegId) -> LegId {
        self.history.as_mut().map_or(leg, |history| history.root(leg))
    }
}
