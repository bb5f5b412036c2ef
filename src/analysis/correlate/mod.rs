//! Decides who is who: the leg of a message, the dialog and the call of a leg, and whose a stream is.
//!
//! Each kind of evidence gives a [`Link`] with a [`Reason`]. The strongest link that nothing vetoes
//! is taken, in whichever order the packets came, and a tie leaves the matter unknown.

mod agreement;
mod at_end;
mod calls;
mod dialog_links;
mod dialog_vetoes;
mod dialogs;
mod ends;
mod identity;
mod index;
mod legs;
mod link;
mod membership;
mod moves;
mod routes;
mod sessions;
mod streams;
mod talker;
mod talker_links;
#[cfg(test)]
mod tests;
mod user;

use std::net::{IpAddr, SocketAddr};
use std::ops::Deref;
use std::sync::Arc;

pub(crate) use agreement::Agreement;
pub(crate) use calls::CallChange;
use calls::Calls;
use dialogs::DialogHops;
pub(crate) use ends::{End, Mode};
pub(crate) use identity::{Departure, Identity};
use legs::Legs;
pub(crate) use link::{Link, Reason, only};
pub(crate) use sessions::Session;
pub(crate) use streams::Owner;
pub(crate) use talker::{Sameness, Talker};
use talker_links::Announcements;

use super::ids::{CallKey, LegId, Member};
use crate::evidence::{Packet, Stamp};
use crate::recent_map::RecentMap;
use crate::time::Time;

/// What the model keeps of a leg, as far as the correlator has to do with it.
pub(crate) trait LegState: Deref<Target = Identity> {
    fn new(identity: Identity, at: Stamp) -> Self;
    /// Only the correlator changes an identity.
    fn identity_mut(&mut self) -> &mut Identity;
    fn is_talking(&self) -> bool;
    /// Whether it has the floor, has just been revoked, or has asked for it.
    fn may_release(&self) -> bool;
    /// Whether its client has lately sent an RTP packet with this header.
    fn has_sent(&self, packet: &Packet) -> bool;
    fn left_call(&mut self, how: Departure, at: Stamp);
    /// The end that was taken for the client is the server.
    fn roles_swapped(&mut self);
}

pub(crate) struct Correlator<L> {
    legs: Legs<L>,
    hops: DialogHops,
    calls: Calls,
    announcements: Announcements,
    /// The leg that last sent RTP with each SSRC.
    speaking: RecentMap<u32, LegId>,
    /// Servers that have been seen to listen on a port that they send from.
    symmetric: RecentMap<IpAddr, ()>,
    /// Addresses behind which other clients are known under other addresses, as a NAT's is.
    translated: RecentMap<IpAddr, ()>,
    /// When each host has lately sent a BYE, or been sent one.
    byes: RecentMap<IpAddr, Vec<Time>, 50_000>,
    /// The groups that MONP has announced, by the address of their floor control.
    off_network: RecentMap<SocketAddr, Option<Arc<str>>, 100_000>,
}

impl<L: LegState> Correlator<L> {
    pub fn new() -> Self {
        Self {
            legs: Legs::new(),
            hops: DialogHops::default(),
            calls: Calls::default(),
            announcements: Announcements::default(),
            speaking: RecentMap::default(),
            symmetric: RecentMap::default(),
            translated: RecentMap::default(),
            byes: RecentMap::default(),
            off_network: RecentMap::default(),
        }
    }

    #[inline]
    pub fn leg(&self, id: LegId) -> Option<&L> {
        self.legs.get(id)
    }

    #[inline]
    pub fn leg_mut(&mut self, id: LegId) -> Option<&mut L> {
        self.legs.get_mut(id)
    }

    pub fn leg_count(&self) -> usize {
        self.legs.len()
    }

    pub fn legs_mut(&mut self) -> impl Iterator<Item = &mut L> {
        self.legs.iter_mut()
    }

    /// In the order in which they appeared.
    pub fn take_legs(&mut self) -> Vec<L> {
        std::mem::replace(&mut self.legs, Legs::new()).into_legs()
    }

    pub fn call_of(&self, member: Member) -> Option<CallKey> {
        self.calls.key_of(member)
    }

    /// The call that a leg is in now.
    pub fn call_now(&self, leg: &Identity) -> Option<CallKey> {
        self.call_of(leg.member()?)
    }

    /// Those who are in a call now, and those who left no earlier than `since`.
    pub fn members(&self, call: CallKey, since: Time) -> impl Iterator<Item = Member> {
        self.calls.get(call).into_iter().flat_map(move |call| call.members_since(since))
    }

    /// Why it is in its call. `None` if nothing links it to a name or to another leg.
    pub fn call_link(&self, member: Member) -> Option<Link> {
        self.calls.link(member)
    }

    pub fn are_certainly_together(&self, a: Member, b: Member) -> bool {
        self.calls.are_certainly_together(a, b)
    }

    /// What has happened to calls since this was last asked.
    pub fn take_call_changes(&mut self) -> impl Iterator<Item = CallChange> {
        self.calls.changes.drain(..)
    }

    /// The group that MONP has announced for this address.
    pub fn off_network_group(&self, address: SocketAddr) -> Option<Arc<str>> {
        self.off_network.get(&address)?.clone()
    }

    pub fn remove_leg(&mut self, id: LegId, at: Stamp) -> Option<L> {
        self.leave_call(id, Departure::Unknown, at);
        let leg = self.legs.remove(id)?;
        for &hop in &leg.hops {
            self.hops.set_leg(hop, None);
        }
        Some(leg)
    }

    /// Drops the memberships that ended before this time.
    pub fn forget_before(&mut self, time: Time) {
        self.calls.forget_before(time);
        for leg in self.legs.iter_mut() {
            leg.identity_mut().forget_before(time);
        }
    }

    fn identity_mut(&mut self, id: LegId) -> Option<&mut Identity> {
        self.legs.get_mut(id).map(L::identity_mut)
    }
}
