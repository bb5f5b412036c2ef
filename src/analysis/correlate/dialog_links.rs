//! Which dialog a leg belongs to, whether its messages or the SDP came first.

use std::cmp::Reverse;
use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;

use super::agreement::Agreement;
use super::dialog_vetoes::{DialogLink, Pair};
use super::dialogs::{DialogHop, Match, declared_route, matches, sides};
use super::identity::{Departure, Identity};
use super::legs::LegKey;
use super::link::{Link, Reason, strongest};
use super::{Correlator, LegState};
use crate::analysis::ids::{HopId, LegId};
use crate::evidence::Stamp;
use crate::net::Route;
use crate::role::Role;
use crate::sip::{DialogId, Negotiation, Side};
use crate::timing::ONE_SET_UP;

impl<L: LegState> Correlator<L> {
    /// Takes in an offer or an answer.
    pub fn sdp(&mut self, negotiation: &Arc<Negotiation>, at: Stamp) -> Option<HopId> {
        let hop = self.hops.record(negotiation, at)?;
        let bound =
            self.hops.get(hop)?.leg.and_then(|(id, reason)| Some((self.legs.get(id)?, reason)));
        if let Some((leg, reason)) = bound {
            let (id, client) = (leg.id, client_side(leg, negotiation));
            // An answer may confirm what its offer only suggested.
            let better = (reason < Reason::BothPorts)
                .then(|| self.best_leg(hop))
                .flatten()
                .filter(|&(best, _)| best == id);
            let reason = better.map_or(reason, |(_, link)| link.reason.max(reason));
            self.follow_new_ports(id, negotiation, client, at);
            self.bind(id, DialogLink { hop, client, reason }, at);
            return Some(hop);
        }
        self.end_earlier_call(negotiation, at);
        if let Some((id, link)) = self.best_leg(hop)
            && (link.reason == Reason::BothPorts
                || self.legs.get(id).and_then(|leg| self.best_dialog(leg)) == Some(link))
        {
            self.bind(id, link, at);
        }
        Some(hop)
    }

    /// The leg of a dialog. If no message has come yet, it is made from the SDP.
    pub fn leg_from_sdp(&mut self, hop_id: HopId, at: Stamp) -> Option<LegId> {
        let hop = self.hops.get(hop_id)?;
        if let Some((id, _)) = hop.leg {
            return Some(id);
        }
        let client = hop.negotiation.client.unwrap_or(Side::Offerer);
        let [own, theirs] = sides(&hop.negotiation, client);
        let media_route = || Some(Route { source: own?.media?, destination: theirs?.media? });
        let id =
            self.add_leg(declared_route(&hop.negotiation, client).or_else(media_route)?, at)?;
        self.bind(id, DialogLink { hop: hop_id, client, reason: Reason::BothPorts }, at);
        Some(id)
    }

    pub fn leg_of_hop(&self, hop: HopId) -> Option<LegId> {
        Some(self.hops.get(hop)?.leg?.0)
    }

    pub fn leg_of_dialog(&self, dialog: DialogId) -> Option<LegId> {
        self.hops.of_dialog(dialog).find_map(|(_, hop)| Some(hop.leg?.0))
    }

    /// The leg that goes by this offer and answer now.
    pub fn leg_agreed_by(&self, negotiation: &Arc<Negotiation>) -> Option<&L> {
        let mut hops = self.hops.of_dialog(negotiation.dialog);
        self.legs.get(hops.find(|(_, hop)| Arc::ptr_eq(&hop.negotiation, negotiation))?.1.leg?.0)
    }

    pub fn dialog_ended(&mut self, dialog: DialogId, at: Stamp) {
        for hop in self.hops_of(dialog) {
            let Some((id, _)) = self.hops.remove(hop).and_then(|hop| hop.leg) else { continue };
            let Some(leg) = self.identity_mut(id) else { continue };
            leg.hops.retain(|&other| other != hop);
            if leg.hops.is_empty() {
                self.end_leg(id, Departure::Bye, at);
            }
        }
    }

    /// Gives a client its MCPTT ID from a log-in that came after its dialog.
    pub fn name_users(&mut self, mcptt_id: impl Fn(&str) -> Option<Arc<str>>) {
        for user in self.legs.iter_mut().map(|leg| &mut leg.identity_mut().user) {
            let learnt = || Some(mcptt_id(&user.sip_identity.as_ref()?.text)?.into());
            user.in_sip = user.in_sip.take().or_else(learnt);
        }
    }

    pub(super) fn hops_of(&self, dialog: DialogId) -> Vec<HopId> {
        self.hops.of_dialog(dialog).map(|(id, _)| id).collect()
    }

    /// Weighs a leg's dialogs again, after its route or its user has become known.
    pub(super) fn resolve_dialog(&mut self, id: LegId, at: Stamp) {
        let Some(leg) = self.legs.get(id).filter(|leg| leg.ended.is_none()) else { return };
        let route = leg.ends.route();
        let is_mutual = |link: &DialogLink| {
            link.reason == Reason::BothPorts
                || self.best_leg(link.hop).is_none_or(|(best, _)| best == id)
        };
        if let Some(link) = self.best_dialog(leg).filter(is_mutual) {
            self.bind(id, link, at);
        }
        // Forks, and the two dialogs of an agent that leaves the media alone.
        let same_ports: Vec<_> =
            self.hops.matching(Match::Both(route.source, route.destination)).collect();
        for (hop, client) in same_ports {
            if self.leg_of_hop(hop).is_none() {
                self.bind(id, DialogLink { hop, client, reason: Reason::BothPorts }, at);
            }
        }
        self.review_guesses(route.source.ip(), route.destination);
    }

    /// Of several dialogs with both ports, the first is the one that the leg goes by.
    pub(super) fn best_dialog(&self, leg: &Identity) -> Option<DialogLink> {
        let links = Match::of_route(leg.ends.route()).into_iter().flat_map(|way| {
            self.hops
                .matching(way)
                .filter_map(move |(hop, client)| self.weigh(leg, way, hop, client))
        });
        strongest(links, |it| {
            (it.reason, (it.reason == Reason::BothPorts).then_some(Reverse((it.hop, it.client))))
        })
    }

    fn best_leg(&self, hop: HopId) -> Option<(LegId, DialogLink)> {
        let ways = matches(&self.hops.get(hop)?.negotiation);
        let links = ways.into_iter().flat_map(|(way, client)| {
            self.legs_matching(way)
                .filter_map(move |leg| Some((leg.id, self.weigh(leg, way, hop, client)?)))
        });
        strongest(links, |(_, link)| link.reason)
    }

    fn legs_matching(&self, way: Match) -> impl Iterator<Item = &L> {
        let (exact, key) = match way {
            Match::Both(source, destination) => (self.leg_on(Route { source, destination }), None),
            Match::Client(client) => (None, Some(LegKey::Host(client.ip()))),
            Match::Hidden(client, server) => (None, Some(LegKey::Hosts(client, server))),
        };
        let fits =
            move |leg: &&L| leg.is_active() && Match::of_route(leg.ends.route()).contains(&way);
        exact.into_iter().chain(key.into_iter().flat_map(|key| self.legs.with(key)).filter(fits))
    }

    /// The leg that has not ended, and whose client is the source of this route.
    fn leg_on(&self, upward: Route) -> Option<&L> {
        let (id, end) = self.legs.on(upward)?;
        self.legs.get(id).filter(|leg| leg.ends.role(end) == Role::Client && leg.ended.is_none())
    }

    fn weigh(&self, leg: &Identity, way: Match, hop: HopId, client: Side) -> Option<DialogLink> {
        let link = DialogLink { hop, client, reason: way.reason() };
        let mut pair = Pair { all: self, leg, hop: self.hops.get(hop)?, link };
        if link.reason == Reason::BehindNat && pair.is_same_user() == Some(true) {
            pair.link.reason = Reason::SameUser;
        }
        (!pair.is_vetoed()).then_some(pair.link)
    }

    /// Withdraws the guesses behind one NAT that are now vetoed.
    fn review_guesses(&mut self, client: IpAddr, server: SocketAddr) {
        let way = Match::Hidden(client, server);
        let is_vetoed = |leg: &&L| {
            let own = leg.hops.first().zip(leg.agreement.as_ref());
            own.is_some_and(|(&hop, it)| {
                it.link.is_guess() && self.weigh(leg, way, hop, it.client).is_none()
            })
        };
        let vetoed: Vec<_> = self.legs_matching(way).filter(is_vetoed).map(|leg| leg.id).collect();
        for id in vetoed {
            self.withdraw_dialog(id);
        }
    }

    /// A new dialog on the ports of a leg that is well under way shows that its BYE was missed.
    fn end_earlier_call(&mut self, negotiation: &Negotiation, at: Stamp) {
        let routes = [Side::Offerer, Side::Answerer].map(|side| declared_route(negotiation, side));
        let Some(leg) = routes.into_iter().find_map(|route| self.leg_on(route?)) else { return };
        let age = match (&leg.agreement, leg.memberships.first().zip(negotiation.invite)) {
            (Some(own), _) if own.negotiation.dialog.call != negotiation.dialog.call => {
                at.time - own.began.time
            }
            (None, Some((first, invite))) => at.near(invite).time - first.since.time,
            _ => return,
        };
        if age > ONE_SET_UP {
            self.end_leg(leg.id, Departure::Unknown, at);
        }
    }

    /// A re-INVITE may move either end.
    fn follow_new_ports(&mut self, id: LegId, negotiation: &Negotiation, client: Side, at: Stamp) {
        for (role, new) in [Role::Client, Role::Server].into_iter().zip(sides(negotiation, client))
        {
            let Some(leg) = self.legs.get(id) else { return };
            let old =
                leg.agreement.as_ref().filter(|old| old.negotiation.dialog == negotiation.dialog);
            let before = old.and_then(|old| old.declared(role)?.control);
            if let Some(control) = new.and_then(|it| it.control).filter(|&it| Some(it) != before)
                && before == Some(leg.ends.endpoint(role))
            {
                self.move_end(id, role, control, (at, Reason::BothPorts));
            }
        }
    }

    /// Gives a leg a dialog, in place of any guess that stands against that.
    pub(super) fn bind(
        &mut self,
        id: LegId,
        DialogLink { hop: hop_id, client, reason }: DialogLink,
        at: Stamp,
    ) {
        match self.leg_of_hop(hop_id).and_then(|other| self.legs.get(other)) {
            Some(other) if other.id == id => {}
            Some(other) if other.has_messages() => self.withdraw_dialog(other.id),
            Some(other) => self.release_hops(other.id, at),
            None => {}
        }
        if self
            .legs
            .get(id)
            .is_some_and(|leg| leg.has_guessed_dialog() && !leg.hops.contains(&hop_id))
        {
            self.withdraw_dialog(id);
        }
        self.hops.set_leg(hop_id, Some((id, reason)));
        let Some((hop, leg)) = self.hops.get(hop_id).zip(self.legs.get_mut(id)) else { return };
        let negotiation = hop.negotiation.clone();
        let link = leg.identity_mut().take_dialog(hop_id, hop, client, reason);
        self.legs.reindex(id);
        self.name_call_by_sip(id, &negotiation, link);
    }

    /// Ends a leg, and leaves its dialogs for another.
    pub(super) fn release_hops(&mut self, id: LegId, at: Stamp) {
        let Some(leg) = self.identity_mut(id) else { return };
        for hop in std::mem::take(&mut leg.hops) {
            self.hops.set_leg(hop, None);
        }
        self.end_leg(id, Departure::Unknown, at);
    }

    /// Takes back a leg's dialog, and all that it said of the user and the call.
    fn withdraw_dialog(&mut self, id: LegId) {
        let Some(leg) = self.legs.get_mut(id).map(L::identity_mut) else { return };
        (leg.agreement, leg.user.in_sip, leg.user.sip_identity) = (None, None, None);
        leg.dialogs.clear();
        for hop in std::mem::take(&mut leg.hops) {
            self.hops.set_leg(hop, None);
        }
        for membership in &leg.memberships {
            self.calls.withdraw_names(membership.member);
        }
        self.legs.reindex(id);
    }
}

impl Identity {
    fn take_dialog(&mut self, id: HopId, hop: &DialogHop, client: Side, reason: Reason) -> Link {
        let DialogHop { negotiation, began, .. } = hop;
        if !self.hops.contains(&id) {
            self.hops.reserve_exact(1);
            self.hops.push(id);
        }
        if !self.dialogs.contains(&negotiation.dialog) {
            self.dialogs.reserve_exact(1);
            self.dialogs.push(negotiation.dialog);
        }
        let latest = negotiation.answer.as_ref().or(negotiation.offer.as_ref());
        let changed = latest.map_or(*began, |it| began.near(it.at));
        let link = Link::new(reason, began.frame);
        let new =
            Agreement { negotiation: negotiation.clone(), client, link, began: *began, changed };
        match &mut self.agreement {
            None => self.agreement = Some(new),
            // Half of a later exchange says less than the whole of an earlier one.
            Some(old)
                if self.hops[0] == id
                    && (new.declared(Role::Client).is_some()
                        || old.declared(Role::Client).is_none()) =>
            {
                let is_new = !Arc::ptr_eq(&old.negotiation, negotiation)
                    && (negotiation.changed || old.parameters().is_none());
                *old = Agreement { changed: if is_new { changed } else { old.changed }, ..new };
            }
            Some(_) => {}
        }
        if negotiation.client == Some(client) {
            self.ends.confirm_client();
        }
        self.take_user_from_sip();
        link
    }

    pub(super) fn take_user_from_sip(&mut self) {
        let Some(own) = self.agreement.as_ref().and_then(|it| it.declared(Role::Client)) else {
            return;
        };
        let user = &mut self.user;
        user.in_sip = own.user.clone().map(Into::into).or(user.in_sip.take());
        user.sip_identity = own.sip_identity.clone().map(Into::into).or(user.sip_identity.take());
    }
}

/// Which side of a further exchange in its dialog is the leg's client. Either may make the offer.
fn client_side(leg: &Identity, negotiation: &Negotiation) -> Side {
    let known = |role| {
        let declared = leg.agreement.as_ref().and_then(|it| it.declared(role));
        (declared, leg.ends.endpoint(role))
    };
    let likeness = |side: &Side| {
        let pairs =
            sides(negotiation, *side).into_iter().zip([known(Role::Client), known(Role::Server)]);
        let signs = pairs.filter_map(|(new, (old, endpoint))| {
            let new = new?;
            let is_there =
                new.control == Some(endpoint) || old.is_some_and(|it| it.control == new.control);
            let is_from = old.is_some_and(|it| it.route.source.ip() == new.route.source.ip());
            Some(2 * u32::from(is_there) + u32::from(is_from))
        });
        (signs.sum::<u32>(), negotiation.client == Some(*side))
    };
    [Side::Answerer, Side::Offerer].into_iter().max_by_key(likeness).unwrap_or(Side::Offerer)
}
