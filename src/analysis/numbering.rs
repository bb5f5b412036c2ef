//! Gives the calls their numbers, with the ties that only the whole capture shows.

use std::net::{IpAddr, SocketAddr};

use rustc_hash::FxHashMap;

use super::ids::CallKey;
use super::leg::{Leg, Mode};
use crate::analysis::correlate::calls::Calls;
use crate::evidence::Role;

/// A party that only ever grants the floor is off-network too, if others on its address are.
pub(super) fn join_off_network_groups(legs: &mut [Leg]) {
    let mut calls = FxHashMap::default();
    for leg in legs.iter().filter(|leg| leg.ends.mode() == Mode::OffNetwork) {
        if let Some((address, membership)) = leg.ends.group_address().zip(leg.memberships.last()) {
            calls.entry(address).or_insert(membership.call);
        }
    }
    for leg in legs {
        if let Some(&call) = leg.ends.group_address().and_then(|address| calls.get(&address)) {
            leg.ends.set_off_network();
            for membership in &mut leg.memberships {
                membership.call = call;
            }
        }
    }
}

/// Numbers the calls in the order of their first messages.
pub(super) fn number_calls(legs: &[Leg], calls: &Calls) -> FxHashMap<CallKey, usize> {
    let strays = strays_by_port(legs, calls);
    let mut memberships: Vec<_> = legs
        .iter()
        .flat_map(|leg| {
            leg.memberships
                .iter()
                .filter_map(|membership| Some((membership.first?.frame, leg.id, membership.call)))
        })
        .collect();
    memberships.sort_unstable();
    let (mut of_call, mut of_key) = (FxHashMap::default(), FxHashMap::default());
    for (_, _, key) in memberships {
        let call = calls.last_name(key);
        let next = of_call.len() + 1;
        let number = *of_call.entry(strays.get(&call).copied().unwrap_or(call)).or_insert(next);
        of_key.insert(key, number);
    }
    of_key
}

/// The calls of legs that nothing has tied, where their server has shown that it gives each call a
/// port and an SSRC of its own. That is evidence only once it has done so for two.
fn strays_by_port(legs: &[Leg], calls: &Calls) -> FxHashMap<CallKey, CallKey> {
    type Seat = (SocketAddr, Option<u32>);
    let mut members: FxHashMap<CallKey, Vec<&Leg>> = FxHashMap::default();
    for leg in legs.iter().filter(|leg| leg.ends.mode() == Mode::OnNetwork) {
        for membership in leg.memberships.iter().filter(|membership| membership.first.is_some()) {
            members.entry(calls.last_name(membership.call)).or_default().push(leg);
        }
    }
    let seat = |leg: &Leg| (leg.ends.endpoint(Role::Server), leg.ends.ssrc(Role::Server));
    let mut occupants: FxHashMap<SocketAddr, Vec<(CallKey, Seat)>> = FxHashMap::default();
    for (&call, legs) in members.iter().filter(|(_, legs)| legs.len() > 1) {
        if legs.iter().all(|leg| seat(leg).0 == seat(legs[0]).0) {
            occupants.entry(seat(legs[0]).0).or_default().push((call, seat(legs[0])));
        }
    }
    let mut own_ports: FxHashMap<IpAddr, usize> = FxHashMap::default();
    for (port, _) in occupants.iter().filter(|(_, calls)| calls.len() == 1) {
        *own_ports.entry(port.ip()).or_default() += 1;
    }
    let home = |leg: &Leg| {
        let is_unnamed = leg.sessions.all.is_empty()
            && leg.agreement.as_ref().is_none_or(|it| it.negotiation.group.is_none());
        let [(call, theirs)] = occupants.get(&seat(leg).0)?[..] else { return None };
        (is_unnamed && theirs == seat(leg) && own_ports[&theirs.0.ip()] > 1).then_some(call)
    };
    let lone = members.iter().filter(|(_, legs)| legs.len() == 1);
    lone.filter_map(|(&call, legs)| Some((call, home(legs[0])?))).collect()
}
