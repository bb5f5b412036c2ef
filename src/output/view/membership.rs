//! Which leg and call each message is in, as far as the analysis has said.

use std::net::SocketAddr;

use rustc_hash::FxHashMap;

use crate::analysis::{CallKey, LegId};
use crate::net::Route;

/// The two ends of a route, whichever way it goes.
pub(super) type Endpoints = [SocketAddr; 2];

pub(super) fn ends(route: Route) -> Endpoints {
    [route.source.min(route.destination), route.source.max(route.destination)]
}

/// The time of one leg in one call. It is small, since every row has one.
#[derive(Clone, Copy)]
pub(super) struct Membership(u32);

struct LegInCall {
    leg: LegId,
    /// With the frame since which the leg is in it.
    call: Option<(CallKey, u64)>,
}

/// Of one input.
#[derive(Default)]
pub(super) struct Memberships {
    members: Vec<LegInCall>,
    latest_of_leg: FxHashMap<LegId, Membership>,
    latest_of_ends: FxHashMap<Endpoints, Membership>,
    merged_into: FxHashMap<CallKey, CallKey>,
}

impl Memberships {
    pub fn note(&mut self, route: Route, leg: LegId, call: Option<(CallKey, u64)>) -> Membership {
        let since = |call: Option<(CallKey, u64)>| call.map(|(_, since)| since);
        let known = self.of_leg(leg).filter(|&known| since(self.member(known).call) == since(call));
        let membership = known.unwrap_or_else(|| {
            self.members.push(LegInCall { leg, call });
            Membership(self.members.len() as u32 - 1)
        });
        if let Some((before, (now, _))) = self.call(membership).zip(call)
            && before != self.last_name(now)
        {
            self.merged_into.insert(before, self.last_name(now));
        }
        self.latest_of_leg.insert(leg, membership);
        self.latest_of_ends.insert(ends(route), membership);
        membership
    }

    pub fn of_leg(&self, leg: LegId) -> Option<Membership> {
        self.latest_of_leg.get(&leg).copied()
    }

    /// For copies, and for messages that the analysis has not come to yet.
    pub fn of_route(&self, route: Route) -> Option<Membership> {
        self.latest_of_ends.get(&ends(route)).copied()
    }

    pub fn leg(&self, membership: Membership) -> LegId {
        self.member(membership).leg
    }

    pub fn call(&self, membership: Membership) -> Option<CallKey> {
        self.member(membership).call.map(|(call, _)| self.last_name(call))
    }

    pub fn last_name(&self, mut call: CallKey) -> CallKey {
        while let Some(&next) = self.merged_into.get(&call) {
            call = next;
        }
        call
    }

    fn member(&self, membership: Membership) -> &LegInCall {
        &self.members[membership.0 as usize]
    }
}
