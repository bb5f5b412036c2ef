//! What speaks against a link between a leg and a dialog whose addresses match.

use super::dialogs::{DialogHop, MAX_CANDIDATES, Match, sides};
use super::identity::Identity;
use super::legs::LegKey;
use super::link::Reason;
use super::{Correlator, LegState};
use crate::analysis::ids::HopId;
use crate::net::Route;
use crate::role::Role;
use crate::sip::Side;
use crate::uri::UriKey;

/// A dialog that may be a leg's, with the side of its SDP that would be the client.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct DialogLink {
    pub hop: HopId,
    pub client: Side,
    pub reason: Reason,
}

/// A leg and a dialog whose addresses match.
pub(super) struct Pair<'a, L> {
    pub all: &'a Correlator<L>,
    pub leg: &'a Identity,
    pub hop: &'a DialogHop,
    pub link: DialogLink,
}

impl<L: LegState> Pair<'_, L> {
    /// Each veto holds against the reasons up to its own.
    pub fn is_vetoed(&self) -> bool {
        let up_to = |ceiling| self.link.reason <= ceiling;
        self.dialog_has_better_leg()
            || up_to(Reason::ClientPort)
                && (self.leg_has_better_dialog() || self.began_before_invite())
            || self.link.reason == Reason::ClientPort
                && (self.shares_client_port() || self.has_dialog_of_its_server())
            || up_to(Reason::BehindNat)
                && (self.is_same_user() == Some(false)
                    || self.has_earlier_neighbour()
                    || self.has_more_legs_than_dialogs())
    }

    /// Whether a link with this reason would have to be withdrawn for this one, and cannot be.
    fn is_outranked_by(&self, reason: Reason) -> bool {
        reason != Reason::BehindNat || self.link.reason == Reason::BehindNat
    }

    fn dialog_has_better_leg(&self) -> bool {
        self.hop.leg.is_some_and(|(id, reason)| {
            id != self.leg.id
                && self.is_outranked_by(reason)
                && self.all.leg(id).is_some_and(|it| it.has_messages())
        })
    }

    fn leg_has_better_dialog(&self) -> bool {
        !self.leg.hops.contains(&self.link.hop)
            && self.leg.dialog_link().is_some_and(|it| self.is_outranked_by(it.reason))
    }

    /// What had messages before the INVITE is another call on the client's port, or another client
    /// behind its NAT.
    fn began_before_invite(&self) -> bool {
        let (began, invite) = (self.leg.memberships.first(), self.hop.negotiation.invite);
        began
            .zip(invite)
            .is_some_and(|(began, invite)| began.since.time < self.hop.began.near(invite).time)
    }

    /// A dispatcher may have several calls on one port, of which only some have their SIP.
    fn shares_client_port(&self) -> bool {
        let [_, server] = sides(&self.hop.negotiation, self.link.client);
        let client = self.leg.ends.endpoint(Role::Client);
        let shares = |other: &L| {
            other.id != self.leg.id
                && other.is_active()
                && other.ends.endpoint(Role::Client) == client
        };
        server.is_some_and(|it| it.control.is_some())
            && self.all.legs.of_host(client.ip()).any(shares)
    }

    /// With half of each dialog captured, one may have the dispatcher's port and another the server's.
    fn has_dialog_of_its_server(&self) -> bool {
        let [.., hidden] = Match::of_route(self.leg.ends.route());
        let lacks_client = |hop: &DialogHop, client| {
            hop.negotiation.dialog.call != self.hop.negotiation.dialog.call
                && sides(&hop.negotiation, client)[0].is_none()
        };
        self.all
            .hops
            .matching(hidden)
            .any(|(id, client)| self.all.hops.get(id).is_some_and(|hop| lacks_client(hop, client)))
    }

    /// Whether the leg's own messages name the dialog's user, if both have a name.
    pub fn is_same_user(&self) -> Option<bool> {
        let [client, _] = sides(&self.hop.negotiation, self.link.client);
        Some(self.leg.user.in_messages.as_ref()?.key == UriKey::of(&**client?.user.as_ref()?))
    }

    /// The other legs from this address to this port of the server.
    fn neighbours(&self) -> impl Iterator<Item = &L> {
        let Route { source, destination } = self.leg.ends.route();
        let legs = self.all.legs.with(LegKey::Hosts(source.ip(), destination));
        legs.filter(|it| it.id != self.leg.id && it.is_active())
    }

    /// Behind one NAT, two clients of one call cannot be told apart.
    fn has_earlier_neighbour(&self) -> bool {
        self.hop.leg.is_none_or(|(id, _)| id != self.leg.id) && self.neighbours().next().is_some()
    }

    /// Somebody's SIP is then missing, and it may be this leg's.
    fn has_more_legs_than_dialogs(&self) -> bool {
        let [.., hidden] = Match::of_route(self.leg.ends.route());
        let dialogs = self.all.hops.matching(hidden).count();
        dialogs < MAX_CANDIDATES && self.neighbours().count() >= dialogs
    }
}
