//! SIP: which dialog a leg belongs to, who its user is, and a floor that is asked for in SDP.

use std::sync::Arc;

use crate::analysis::change::{Change, Response};
use crate::analysis::correlate::dialogs::{Match, declared_route, matches, sides};
use crate::analysis::correlate::legs::{LegKey, only};
use crate::analysis::floor::Label;
use crate::analysis::ids::{HopId, LegId};
use crate::analysis::leg::{Agreement, BurstEnd, Leg, User};
use crate::analysis::model::Model;
use crate::evidence::{Role, SettledSip, Stamp};
use crate::net::Route;
use crate::sip::{DialogId, Negotiation, Purpose, Service, Side, SipEvent, Transaction};
use crate::time::Interval;
use crate::timing::ONE_SET_UP;
use crate::uri::UriKey;

impl Model {
    pub fn sip(&mut self, at: Stamp, settled: &SettledSip) {
        self.tidied.1 += 1;
        let mut events = Vec::new();
        self.data.begin_sip(at.frame, settled.sip.call);
        self.dialogs.sip(at.into(), settled.route, &settled.sip, &mut events);
        self.apply_sip_events(events, Response { at, leg: None, selected: settled.selected });
    }

    pub(super) fn apply_sip_events(&mut self, events: Vec<SipEvent>, cause: Response) {
        let now = cause.at;
        for item in events {
            match item {
                SipEvent::Offered(negotiation) => _ = self.negotiate(&negotiation, now),
                SipEvent::Agreed(negotiation) => self.agreed(negotiation, cause),
                SipEvent::Referred { dialog, at, group, implicit_request } => {
                    self.referred(dialog, now.near(at), group, implicit_request);
                }
                SipEvent::Left { dialog, at } => self.left(dialog, now.near(at)),
                SipEvent::Ended { dialog, at } => self.ended(dialog, now.near(at)),
                SipEvent::Transaction(transaction) => self.transaction(transaction.into(), cause),
            }
        }
    }

    /// Files an offer or an answer, and gives it to its leg if there is one yet.
    fn negotiate(&mut self, negotiation: &Arc<Negotiation>, at: Stamp) -> Option<HopId> {
        let hop = self.hops.record(negotiation, at)?;
        let bound = self.hops.get(hop)?.leg.and_then(|id| self.legs.get(id));
        let found = match bound {
            Some(leg) => Some((leg.id, client_side(leg, negotiation))),
            None => self.waiting_leg(negotiation, at),
        };
        if let Some((id, client)) = found {
            self.follow_new_ports(id, negotiation, client);
            self.bind(hop, id, client);
        }
        Some(hop)
    }

    /// The leg whose messages came before this SDP. An earlier call's leg on its ports is ended.
    fn waiting_leg(&mut self, negotiation: &Negotiation, at: Stamp) -> Option<(LegId, Side)> {
        let is_live = |leg: &&Leg| leg.ended.is_none();
        let mut ways = matches(negotiation);
        ways.sort_by_key(|&(way, _)| way);
        let (leg, way, side) = ways.into_iter().find_map(|(way, side)| {
            let leg = match way {
                Match::Both(source, destination) => {
                    let (id, end) = self.legs.on(Route { source, destination })?;
                    self.legs.get(id).filter(|leg| leg.ends.role(end) == Role::Client)
                }
                Match::Client(client) => {
                    let is_there = |leg: &&Leg| leg.ends.endpoint(Role::Client) == client;
                    only(self.legs.of_host(client.ip()).filter(is_live).filter(is_there))
                }
                Match::Hidden(client, server) => only(self.hops.matching(way))
                    .and(only(self.legs.with(LegKey::Hosts(client, server)).filter(is_live))),
            };
            Some((leg.filter(is_live)?, way, side))
        })?;
        let began = leg.memberships.first().map_or(at, |membership| membership.since);
        let head_start = negotiation.invite.map(|invite| at.near(invite).time - began.time);
        let is_earlier_call = match &leg.agreement {
            Some(own) if own.negotiation.dialog.call == negotiation.dialog.call => false,
            Some(own) => at.time - own.began.time > ONE_SET_UP,
            None => head_start.is_some_and(|it| it > ONE_SET_UP),
        };
        let (id, has_dialog) = (leg.id, leg.agreement.is_some());
        match way {
            Match::Both(..) if is_earlier_call => self.end_leg(id, BurstEnd::Unknown, at),
            Match::Both(..) => return Some((id, side)),
            // What spoke before the INVITE is another client behind the same NAT.
            Match::Hidden(..) if head_start.is_some_and(|it| it > Interval::seconds(0)) => {}
            _ if !is_earlier_call && !has_dialog => return Some((id, side)),
            _ => {}
        }
        None
    }

    /// A re-INVITE may move either end.
    fn follow_new_ports(&mut self, id: LegId, negotiation: &Negotiation, client: Side) {
        let Some(old) = self.legs.get(id).and_then(|leg| leg.agreement.clone()) else { return };
        if old.negotiation.dialog != negotiation.dialog {
            return;
        }
        for (role, new) in [Role::Client, Role::Server].into_iter().zip(sides(negotiation, client))
        {
            let before = old.declared(role).and_then(|it| it.control);
            let is_direct =
                self.legs.get(id).is_some_and(|leg| Some(leg.ends.endpoint(role)) == before);
            if is_direct
                && let Some(control) =
                    new.and_then(|it| it.control).filter(|&it| Some(it) != before)
            {
                self.move_end(id, role, control);
            }
        }
    }

    pub(super) fn bind(&mut self, hop_id: HopId, id: LegId, client: Side) {
        let Some((hop, leg)) = self.hops.get(hop_id).zip(self.legs.get_mut(id)) else { return };
        let leg = &mut **leg;
        let (negotiation, began) = (hop.negotiation.clone(), hop.began);
        if !leg.hops.contains(&hop_id) {
            leg.hops.reserve_exact(1);
            leg.hops.push(hop_id);
        }
        let last_word = negotiation.answer.as_ref().or(negotiation.offer.as_ref());
        let at = last_word.map_or(began, |it| began.near(it.at));
        let new = Agreement { negotiation: negotiation.clone(), client, began, changed: at };
        match &mut leg.agreement {
            None => leg.agreement = Some(new),
            // Half of a later exchange says less than the whole of an earlier one.
            Some(old)
                if leg.hops[0] == hop_id
                    && (new.declared(Role::Client).is_some()
                        || old.declared(Role::Client).is_none()) =>
            {
                let is_first_announcement = negotiation.changed || old.parameters().is_none();
                *old = Agreement {
                    changed: if is_first_announcement { at } else { old.changed },
                    ..new
                };
            }
            Some(_) => {}
        }
        if negotiation.client == Some(client) {
            leg.ends.confirm_client();
        }
        self.hops.set_leg(hop_id, Some(id));
        if let Some(archive) = &mut self.archive {
            let dialogs = archive.dialogs.entry(negotiation.dialog.call).or_default();
            if dialogs.last() != Some(&(negotiation.dialog, id)) {
                dialogs.push((negotiation.dialog, id));
            }
        }
        self.take_identity_from_sip(id);
        if let Some(group) = &negotiation.group {
            self.label_call(id, Label::Group(UriKey::of(&**group)));
        }
        if let Some(session) =
            negotiation.session_identity.as_ref().filter(|_| !negotiation.pre_established)
        {
            self.label_call(id, Label::Session(UriKey::of_session(&**session)));
        }
        self.legs.reindex(id);
    }

    /// Takes back a leg's dialogs, and what they said of its user.
    pub(super) fn unbind(&mut self, id: LegId) {
        let Some(leg) = self.legs.get_mut(id) else { return };
        leg.agreement = None;
        leg.user = User::default();
        for hop_id in std::mem::take(&mut leg.hops) {
            let call = self.hops.get(hop_id).map(|hop| hop.negotiation.dialog.call);
            if let Some(dialogs) = call.and_then(|it| self.archive.as_mut()?.dialogs.get_mut(&it)) {
                dialogs.retain(|&(_, bound)| bound != id);
            }
            self.hops.set_leg(hop_id, None);
        }
        self.legs.reindex(id);
    }

    pub(in crate::analysis) fn take_identity_from_sip(&mut self, id: LegId) {
        let Some(leg) = self.legs.get_mut(id) else { return };
        let leg = &mut **leg;
        let Some(own) = leg.agreement.as_ref().and_then(|it| it.declared(Role::Client)) else {
            return;
        };
        let learnt = || self.dialogs.mcptt_id(own.sip_identity.as_deref()?);
        if let Some(user) = own.user.clone().or_else(learnt) {
            leg.user.stated = Some(user.into());
        }
        leg.user.sip_identity =
            own.sip_identity.clone().map(Into::into).or(leg.user.sip_identity.take());
    }

    fn agreed(&mut self, negotiation: Arc<Negotiation>, cause: Response) {
        let at = cause.at;
        let Some(hop) = self.negotiate(&negotiation, at) else { return };
        if !negotiation.changed || negotiation.service != Service::Mcptt {
            return;
        }
        let answer = negotiation.answer.as_ref().map(|it| it.parameters).unwrap_or_default();
        let offer = negotiation.offer.as_ref();
        // In an offer, `mc_granted` only says that a grant in SDP is understood.
        let is_granted = answer.mc_granted
            && offer.is_none_or(|it| it.parameters.mc_implicit_request || it.parameters.mc_granted);
        let request = offer
            .filter(|it| it.parameters.mc_implicit_request)
            .filter(|_| answer.mc_implicit_request || answer.mc_granted);
        let is_asked_by_client = negotiation.client != Some(Side::Answerer);
        if (is_granted || request.is_some())
            && is_asked_by_client
            && let Some(id) = self.leg_of_hop(hop, at)
        {
            self.floor_in_sdp(id, request.map(|it| at.near(it.at)), is_granted.then_some(at));
        }
        let leg = self.hops.get(hop).and_then(|hop| hop.leg);
        self.changes.push(Change::Agreed(negotiation, Response { leg, ..cause }));
    }

    /// Its leg, which is made from the SDP if no message has come yet.
    fn leg_of_hop(&mut self, hop_id: HopId, at: Stamp) -> Option<LegId> {
        let hop = self.hops.get(hop_id)?;
        if hop.leg.is_some() {
            return hop.leg;
        }
        let client = hop.negotiation.client.unwrap_or(Side::Offerer);
        let id = self.add_leg(declared_route(&hop.negotiation, client)?, at)?;
        self.bind(hop_id, id, client);
        Some(id)
    }

    fn floor_in_sdp(&mut self, id: LegId, request: Option<Stamp>, grant: Option<Stamp>) {
        let Some(leg) = self.legs.get_mut(id) else { return };
        // Floor Granted can overtake the answer, and an answer can be sent twice.
        let is_answered = |asked: &Stamp| {
            leg.grants.all.last().is_some_and(|grant| grant.at.time >= asked.time)
                || leg.requests.all.last().is_some_and(|request| request.sent.time >= asked.time)
        };
        if let Some(asked) = request.filter(|asked| !is_answered(asked)) {
            leg.requests.request_in_sdp(asked);
        }
        let Some(at) = grant.filter(|_| leg.grants.held().is_none()) else { return };
        if let Some(membership) = leg.memberships.last_mut() {
            membership.first.get_or_insert(at);
        }
        leg.last_seen = at;
        let burst = self.give_floor(id, at, None);
        if let Some(leg) = self.legs.get_mut(id) {
            leg.grant_in_sdp(at, burst);
        }
    }

    fn hops_of(&self, dialog: DialogId) -> Vec<HopId> {
        self.hops.of_dialog(dialog).map(|(id, _)| id).collect()
    }

    fn referred(&mut self, dialog: DialogId, at: Stamp, group: Option<Arc<str>>, asks: bool) {
        for hop in self.hops_of(dialog) {
            let Some(id) = self.leg_of_hop(hop, at) else { continue };
            let Some(leg) = self.legs.get_mut(id) else { continue };
            leg.sessions.is_left = true;
            if leg.memberships.last().is_some_and(|membership| membership.since != at) {
                self.leave_call(id, BurstEnd::Unknown, at);
            }
            self.enter_call(id, at);
            if let Some(group) = &group {
                self.label_call(id, Label::Group(UriKey::of(&**group)));
            }
            if let Some(leg) = self.legs.get_mut(id) {
                leg.referred = Some(at);
            }
            if asks {
                self.floor_in_sdp(id, Some(at), None);
            }
        }
    }

    fn left(&mut self, dialog: DialogId, at: Stamp) {
        for hop in self.hops_of(dialog) {
            let Some(leg) = self.hops.get(hop).and_then(|hop| self.legs.get_mut(hop.leg?)) else {
                continue;
            };
            leg.sessions.is_left = true;
            let id = leg.id;
            self.leave_call(id, BurstEnd::Bye, at);
        }
    }

    fn ended(&mut self, dialog: DialogId, at: Stamp) {
        for hop in self.hops_of(dialog) {
            let Some(leg) = self.hops.remove(hop).and_then(|hop| self.legs.get_mut(hop.leg?))
            else {
                continue;
            };
            leg.hops.retain(|&other| other != hop);
            if leg.hops.is_empty() {
                let id = leg.id;
                self.end_leg(id, BurstEnd::Bye, at);
            }
        }
    }

    pub(super) fn end_leg(&mut self, id: LegId, how: BurstEnd, at: Stamp) {
        self.leave_call(id, how, at);
        let Some(leg) = self.legs.get_mut(id) else { return };
        leg.ended.get_or_insert(at);
        for hop in std::mem::take(&mut leg.hops) {
            self.hops.remove(hop);
        }
    }

    fn transaction(&mut self, transaction: Arc<Transaction>, cause: Response) {
        self.data.add_transaction(&transaction);
        if let Some(answer) = transaction.answer {
            let leg = self.hops.of_dialog(transaction.dialog).find_map(|(_, hop)| hop.leg);
            self.changes.push(Change::Answered(
                transaction.clone(),
                Response { at: cause.at.near(answer), leg, ..cause },
            ));
        }
        let Some(archive) = &mut self.archive else { return };
        // An early answer may grant the floor of a call that then never starts.
        if transaction.purpose == Purpose::Call && transaction.status >= Some(300) {
            let dialogs = archive.dialogs.get(&transaction.dialog.call).into_iter().flatten();
            for &(_, id) in dialogs.filter(|(dialog, _)| {
                dialog.covers(transaction.dialog) || transaction.dialog.covers(*dialog)
            }) {
                if let Some(leg) =
                    self.legs.get_mut(id).filter(|it| it.ended.is_some() && !it.has_messages())
                {
                    leg.memberships.clear();
                }
            }
        }
        archive.transactions.push(transaction);
    }
}

/// Which side of a further exchange in its dialog is the leg's client. Either may make the offer.
fn client_side(leg: &Leg, negotiation: &Negotiation) -> Side {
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
