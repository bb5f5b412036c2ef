//! Pairs the offers and answers of one transaction (RFC 3261 13.2.1, RFC 3262 5, RFC 3311 5).

use std::sync::Arc;

use super::dialog::{OfferIn, Phase, Round};
use super::event::{Negotiation, SipEvent};
use super::forks::{Context, Forks};
use super::hops::{CapturedSip, Held, Offer, StatedSdp};
use super::info::Indications;
use super::parsed::SipMessage;
use super::pending::{Pending, Stage};
use super::terms::{Method, Service};

pub(super) struct Offers<'a, 'b> {
    pub pending: &'a mut Pending,
    pub forks: &'a mut Forks,
    pub context: &'a mut Context<'b>,
    pub service: Service,
}

impl Offers<'_, '_> {
    /// The offer in a first INVITE.
    pub fn invite(&mut self, invite: &SipMessage, offer: StatedSdp) {
        if self.pending.stage != Stage::Completed {
            let round = Round { offer_in: OfferIn::Request, offer: Some(offer), answer: None };
            self.announce(invite, round);
        }
    }

    /// An ACK or a PRACK, whose SDP answers that of a response.
    pub fn late_answer(&mut self, by: CapturedSip<'_>) {
        let (offer, own_offer) = self.pending.hops.awaiting(by);
        // Some callers repeat their offer in the ACK.
        if !matches!(own_offer, Offer::Made(_))
            && let Some(answer) = self.pending.hops.stated(by)
        {
            let round = Round { offer_in: OfferIn::Response, offer, answer: Some(answer) };
            self.announce(by.sip, round);
        }
    }

    /// A provisional or successful response, which came back on this hop.
    pub fn response(&mut self, response: CapturedSip<'_>, hop: usize) {
        let (sip, hops) = (response.sip, &mut self.pending.hops);
        let (dialog, is_final) = (sip.dialog_id(), sip.status >= Some(200));
        if let Some(stated) = hops.stated(response) {
            hops.hold(Held { dialog, hop, stated });
        }
        let stated = hops.held(dialog, hop);
        let round = match hops.offer(hop) {
            Offer::Made(offer) => {
                Round { offer_in: OfferIn::Request, offer: Some(offer), answer: stated }
            }
            Offer::Unknown => Round { offer_in: OfferIn::Request, offer: None, answer: stated },
            Offer::Absent => Round { offer_in: OfferIn::Response, offer: stated, answer: None },
        };
        if is_final && sip.method != Method::Prack {
            self.accept(sip);
        }
        // A re-INVITE changes nothing until it is accepted (RFC 3261 14.1).
        let begins_dialog = self.pending.begins_dialog();
        if stated.is_some() && (begins_dialog || is_final && round.answer.is_some()) {
            self.announce(sip, round);
        }
        if is_final && begins_dialog && hop == 0 {
            self.forks.abandon_others(sip, response.at, self.context.events);
        }
    }

    fn accept(&mut self, response: &SipMessage) {
        let (dialog, pending) = (self.forks.of(response), &mut *self.pending);
        dialog.learn(pending);
        if pending.indications != Indications::default() {
            dialog.indications = pending.indications;
        }
        if !pending.begins_dialog() || dialog.phase == Phase::Closed {
            return;
        }
        if dialog.phase == Phase::Abandoned {
            pending.hops.forget_reports(dialog.id);
        }
        dialog.phase = Phase::Confirmed;
        if dialog.pre_established
            && dialog.contact.is_none()
            && let Some(key) = response.session_key()
        {
            self.context.directory.sessions.insert(key, dialog.id);
            dialog.contact = Some(key);
        }
    }

    /// Reports an offer, or an offer and its answer, unless that has been done.
    fn announce(&mut self, sip: &SipMessage, round: Round) {
        let (dialog, pending) = (self.forks.of(sip), &mut *self.pending);
        if dialog.is_over()
            || dialog.has_moved_on_from(pending)
            || !pending.hops.is_new(dialog.id, round.offer, round.answer)
        {
            return;
        }
        let changed = round.answer.is_none() || dialog.agree(pending, round);
        if changed && pending.subject.requester.is_none() {
            pending.set_requester(round.requester(), sip);
        }
        dialog.learn(pending);
        let negotiation = dialog.negotiation(pending, sip, round, self.service);
        let negotiation = Arc::new(Negotiation { changed, ..negotiation });
        self.context.events.push(match round.answer {
            Some(_) => SipEvent::Agreed(negotiation),
            None => SipEvent::Offered(negotiation),
        });
    }
}
