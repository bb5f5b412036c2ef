//! SIP: offers and answers, a floor that is asked for in SDP, and transactions.

use std::sync::Arc;

use super::{History, Model};
use crate::analysis::change::{Change, Response};
use crate::analysis::ids::{HopId, LegId};
use crate::evidence::{SettledSip, Stamp};
use crate::sip::{Negotiation, Service, Side, SipEvent, SipMessage, Transaction};

impl Model {
    /// Takes in SIP as it is read, ahead of its turn, so that a REFER is known to be refused in time.
    pub fn foresee(&mut self, sip: &SipMessage) {
        self.dialogs.foresee(sip);
    }

    pub fn sip(&mut self, at: Stamp, settled: &SettledSip) {
        self.tidied.1 += 1;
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
        let Negotiation { offer, answer, .. } = Arc::make_mut(negotiation);
        for side in offer.iter_mut().chain(answer).filter(|side| side.user.is_none()) {
            side.user = side.sip_identity.as_deref().and_then(|it| self.dialogs.mcptt_id(it));
        }
        self.correlator.sdp(negotiation, at)
    }

    fn agreed(&mut self, mut negotiation: Arc<Negotiation>, cause: Response) {
        let at = cause.at;
        let Some(hop) = self.negotiate(&mut negotiation, at) else { return };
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
            && let Some(id) = self.correlator.leg_from_sdp(hop, at)
        {
            self.floor_in_sdp(id, request.map(|it| at.near(it.at)), is_granted.then_some(at));
        }
        let leg = self.correlator.leg_of_hop(hop);
        self.changes.push(Change::Agreed(negotiation, Response { leg, ..cause }));
    }

    fn floor_in_sdp(&mut self, id: LegId, request: Option<Stamp>, grant: Option<Stamp>) {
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
        let Some(at) = grant.filter(|_| leg.grants.held().is_none()) else { return };
        leg.last_seen = at;
        self.correlator.note_message(id, at);
        let burst = self.give_floor(id, at, None);
        if let Some(leg) = self.correlator.leg_mut(id) {
            leg.grant_in_sdp(at, burst);
        }
    }

    fn transaction(&mut self, transaction: Arc<Transaction>, cause: Response) {
        self.data.add_transaction(&transaction);
        if let Some(answer) = transaction.answer {
            let leg = self.correlator.leg_of_dialog(transaction.dialog);
            let response = Response { at: cause.at.near(answer), leg, ..cause };
            self.changes.push(Change::Answered(transaction.clone(), response));
        }
        if self.history == History::Whole {
            self.transactions.push(transaction);
        }
    }
}
