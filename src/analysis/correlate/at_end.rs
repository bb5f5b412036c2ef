//! The links that only the whole capture shows.

use std::net::{IpAddr, SocketAddr};

use rustc_hash::{FxHashMap, FxHashSet};

use super::ends::Mode;
use super::identity::Identity;
use super::link::{Link, Reason};
use super::{Correlator, LegState};
use crate::analysis::ids::{CallKey, Member};
use crate::role::Role;

impl<L: LegState> Correlator<L> {
    /// Call it when the capture has ended.
    pub fn finish(&mut self) {
        self.join_off_network_groups();
        for (lone, other, frame) in self.links_by_server_port() {
            self.calls.join(lone, other, Link::new(Reason::ServerPort, frame));
        }
    }

    /// Only the time ties a Floor Taken's name to a grant, so it is unknown where clocks disagree.
    pub fn forget_announced_names(&mut self) {
        for leg in self.legs.iter_mut() {
            leg.identity_mut().user.announced = None;
        }
    }

    /// A party that only ever grants the floor is off-network too, if others on its address are.
    fn join_off_network_groups(&mut self) {
        let off_network = self.legs.iter().filter(|leg| leg.ends.mode() == Mode::OffNetwork);
        let addresses: FxHashSet<_> =
            off_network.filter_map(|leg| leg.ends.group_address()).collect();
        let mut first_on = FxHashMap::default();
        for leg in self.legs.iter_mut().map(L::identity_mut) {
            let Some(address) = leg.ends.group_address().filter(|it| addresses.contains(it)) else {
                continue;
            };
            leg.ends.set_off_network();
            for membership in &leg.memberships {
                let first = *first_on.entry(address).or_insert(membership.member);
                self.calls.join(
                    membership.member,
                    first,
                    Link::new(Reason::GroupAddress, membership.since.frame),
                );
            }
        }
    }

    /// For legs that nothing has linked, where their server has shown that it gives each call a
    /// port and an SSRC of its own. That is evidence only once it has done so for two calls.
    fn links_by_server_port(&self) -> Vec<(Member, Member, u64)> {
        let mut calls: FxHashMap<CallKey, Vec<(&Identity, Member, u64)>> = FxHashMap::default();
        for leg in self.legs.iter().filter(|leg| leg.ends.mode() == Mode::OnNetwork) {
            for membership in &leg.memberships {
                if let Some((first, call)) = membership.first.zip(self.call_of(membership.member)) {
                    calls.entry(call).or_default().push((leg, membership.member, first.frame));
                }
            }
        }
        let port = |leg: &Identity| leg.ends.endpoint(Role::Server);
        // One leg for each call that has only this port.
        let mut on_port: FxHashMap<SocketAddr, Vec<(&Identity, Member)>> = FxHashMap::default();
        for members in calls.values().filter(|members| members.len() > 1) {
            let (first, member, _) = members[0];
            if members.iter().all(|&(leg, ..)| port(leg) == port(first)) {
                on_port.entry(port(first)).or_default().push((first, member));
            }
        }
        let mut own_ports: FxHashMap<IpAddr, usize> = FxHashMap::default();
        for (port, _) in on_port.iter().filter(|(_, calls)| calls.len() == 1) {
            *own_ports.entry(port.ip()).or_default() += 1;
        }
        let link = |members: &Vec<(&Identity, Member, u64)>| {
            let [(leg, lone, frame)] = members[..] else { return None };
            let [(other, member)] = on_port.get(&port(leg))?[..] else { return None };
            let is_unnamed = leg.sessions.all.is_empty()
                && leg.agreement.as_ref().is_none_or(|it| it.negotiation.group.is_none());
            let is_same_ssrc = leg.ends.ssrc(Role::Server) == other.ends.ssrc(Role::Server);
            (is_unnamed && is_same_ssrc && own_ports[&port(leg).ip()] > 1)
                .then_some((lone, member, frame))
        };
        calls.values().filter_map(link).collect()
    }
}
