//! Which leg and call each message is in, as far as the analysis has said.

use std::net::SocketAddr;

use rustc_hash::FxHashMap;

use crate::analysis::{CallKey, LegId, Member};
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
    member: Option<Member>,
}

/// Of one input.
#[derive(Default)]
pub(super) struct Memberships {
    members: Vec<LegInCall>,
    latest_of_leg: FxHashMap<LegId, Membership>,
    latest_of_ends: FxHashMap<Endpoints, Membership>,
    calls: FxHashMap<Member, CallKey>,
}

impl Memberships {
    pub fn note(
        &mut self,
        route: Route,
        leg: LegId,
        call: Option<(Member, CallKey)>,
    ) -> Membership {
        let member = call.map(|(member, _)| member);
        let known = self.of_leg(leg).filter(|&known| self.member(known) == member);
        let membership = known.unwrap_or_else(|| {
            self.members.push(LegInCall { leg, member });
            Membership(self.members.len() as u32 - 1)
        });
        self.calls.extend(call);
        self.latest_of_leg.insert(leg, membership);
        self.latest_of_ends.insert(ends(route), membership);
        membership
    }

    pub fn note_move(&mut self, member: Member, call: CallKey) {
        self.calls.entry(member).and_modify(|it| *it = call);
    }

    pub fn are_in_one_call(&self, a: Member, b: Member) -> bool {
        self.calls.get(&a) == self.calls.get(&b)
    }

    pub fn of_leg(&self, leg: LegId) -> Option<Membership> {
        self.latest_of_leg.get(&leg).copied()
    }

    /// For copies, and for messages that the analysis has not come to yet.
    pub fn of_route(&self, route: Route) -> Option<Membership> {
        self.latest_of_ends.get(&ends(route)).copied()
    }

    pub fn leg(&self, membership: Membership) -> LegId {
        self.members[membership.0 as usize].leg
    }

    pub fn member(&self, membership: Membership) -> Option<Member> {
        self.members[membership.0 as usize].member
    }
}
