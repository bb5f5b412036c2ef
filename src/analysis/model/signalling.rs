//! SIP: offers and answers, a floor that is asked for in SDP, and transactions.

use std::sync::Arc;

use super::{History, Model};
use crate::analysis::change::{Change, NewGrant, Response};
use crate::analysis::ids::{HopId, LegId};
use crate::analysis::located::Anchor;
use crate::evidence::{SettledSip, Stamp, Urgency};
use crate::sip::{
    Disposition, Indication, Indications, Negotiation, Purpose, Service, Side, SipEvent,
    SipMessage, Transaction,
};

impl Model {
    /// Takes in SIP as it is read, ahead of its turn, so that a REFER is known to be refused in time.
    pub fn foresee(&mut self, sip: &SipMessage) {
        self.dialogs.foresee(sip);
    }

    pub fn sip(&mut self, at: Stamp, settled: &SettledSip) {
        self.tidied.1 += 1;
        if settled.sip.is_bye() {
            self.correlator.note_bye(settled.route, at.time);
        }
        let mut events = Vec::new();
        self.data.begin_sip(at.frame, settled.sip.call);
        self.dialogs.sip(at.into(), settled.route, &settled.sip, &mut events);
        self.apply_sip_events(events, Response { at, leg: None, selected: settled.selected });
    }

    pub(super) fn apply_sip_events(&mut self, events: Vec<SipEvent>, cause: Response) {
        let now = cause.at;
        for event in events {
            match event {
                SipEvent::Offered(mut negotiation) => _ = self.negotiate(&mut negotiation, now),
                SipEvent::Agreed(negotiation) => self.agreed(negotiation, cause),
                SipEvent::Referred { dialog, at, group, implicit_request } => {
                    let legs = self.correlator.referred(dialog, now.near(at), group);
                    for id in legs.into_iter().filter(|_| implicit_request) {
                        self.floor_in_sdp(id, Some(now.near(at)), None);
                    }
                }
                SipEvent::Left { dialog, at } => self.correlator.left(dialog, now.near(at)),
                SipEvent::Ended { dialog, at } => {
                    self.correlator.dialog_ended(dialog, now.near(at))
                }
                SipEvent::Transaction(transaction) => self.transaction(transaction.into(), cause),
            }
            self.follow_calls();
        }
    }

    /// A dialog need not name its user, whose log-in has.
    fn negotiate(&mut self, negotiation: &mut Arc<Negotiation>, at: Stamp) -> Option<HopId> {
        let client = negotiation.client;
        let Negotiation { offer, answer, .. } = Arc::make_mut(negotiation);
        for (own, side) in [(offer, Side::Offerer), (answer, Side::Answerer)] {
            if let Some(own) = own
                .as_mut()
                .filter(|it| it.user.is_none() && client.is_none_or(|client| client == side))
            {
                own.user = own.sip_identity.as_deref().and_then(|it| self.dialogs.mcptt_id(it));
            }
        }
        self.correlator.sdp(negotiation, at)
    }

    fn agreed(&mut self, mut negotiation: Arc<Negotiation>, cause: Response) {
        let at = cause.at;
        let Some(hop) = self.negotiate(&mut negotiation, at) else { return };
        if !negotiation.changed || negotiation.service != Service::Mcptt {
            return;
        }
        // An invitee is in the call from now on, whether or not a floor message ever reaches it.
        if negotiation.client.is_some() && !negotiation.early && !negotiation.pre_established {
            self.correlator.leg_from_sdp(hop, at);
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
            && let Some(id) = self.correlator.leg_from_sdp(hop, at)
        {
            let route = negotiation.answer.as_ref().map(|it| it.route).filter(|_| is_granted);
            let grant = route.map(|route| (at, Anchor::other("SIP", at, route, cause.selected)));
            self.floor_in_sdp(id, request.map(|it| at.near(it.at)), grant);
        }
        let leg = self.correlator.leg_of_hop(hop);
        self.changes.push(Change::Agreed(negotiation, Response { leg, ..cause }));
    }

    fn floor_in_sdp(&mut self, id: LegId, request: Option<Stamp>, grant: Option<(Stamp, Anchor)>) {
        self.follow_calls();
        let Some(leg) = self.correlator.leg_mut(id) else { return };
        // Floor Granted can overtake the answer, and an answer can be sent twice.
        let is_answered = |asked: &Stamp| {
            leg.grants.all.last().is_some_and(|grant| grant.at.time >= asked.time)
                || leg.requests.all.last().is_some_and(|request| request.sent.time >= asked.time)
        };
        if let Some(asked) = request.filter(|asked| !is_answered(asked)) {
            leg.requests.request_in_sdp(asked);
        }
        let Some((at, anchor)) = grant.filter(|_| leg.grants.held().is_none()) else { return };
        leg.last_seen = at;
        self.correlator.note_message(id, at);
        let burst = self.give_floor(id, at, None);
        if let Some(leg) = self.correlator.leg_mut(id) {
            leg.grant_in_sdp(at, burst);
        }
        self.changes.push(Change::Granted(Arc::new(NewGrant {
            leg: id,
            at,
            burst,
            anchor,
            message: None,
        })));
    }

    /// One who joins with an ordinary INVITE does not end the call's emergency.
    fn note_urgency(&mut self, id: LegId, transaction: &Transaction, at: Stamp) {
        let Indications { emergency, imminent_peril, .. } = transaction.indications;
        let says_something =
            transaction.purpose == Purpose::Call || emergency.or(imminent_peril).is_some();
        let is_readable = !self.dialogs.saw_encrypted_xml() && transaction.session_type.is_some()
            || emergency.or(imminent_peril).and_then(Indication::as_bool).is_some();
        if !says_something
            || !is_readable
            || transaction.disposition() != Some(Disposition::Accepted)
        {
            return;
        }
        let Some(call) = self.call_now_mut(id) else { return };
        let before = call.urgency.map(|(_, urgency)| urgency);
        let old = before.unwrap_or_default();
        let said = |indication: Option<Indication>| {
            indication?.as_bool().filter(|&set| set || transaction.purpose != Purpose::Call)
        };
        let now = Urgency {
            emergency: said(emergency).unwrap_or(old.emergency),
            imminent_peril: said(imminent_peril).unwrap_or(old.imminent_peril),
        };
        if before != Some(now) {
            call.urgency = Some((at, now));
        }
        if let Some(leg) = self.correlator.leg_mut(id) {
            leg.forget_indicators();
        }
    }

    fn transaction(&mut self, transaction: Arc<Transaction>, cause: Response) {
        self.data.add_transaction(&transaction);
        if let Some(answer) = transaction.answer {
            let leg = self.correlator.leg_of_dialog(transaction.dialog);
            let response = Response { at: cause.at.near(answer), leg, ..cause };
            leg.into_iter().for_each(|leg| self.note_urgency(leg, &transaction, response.at));
            self.changes.push(Change::Answered(transaction.clone(), response));
        }
        if self.history == History::Whole {
            self.transactions.push(transaction);
        }
    }
}
