//! One dialog that an INVITE made (RFC 3261 12): what it is about, and the SDP that is in force.

use std::sync::Arc;

use super::directory::SessionKey;
use super::event::{Negotiation, SdpSide, Side};
use super::hops::StatedSdp;
use super::ids::{DialogId, Tag};
use super::info::Indications;
use super::parsed::SipMessage;
use super::pending::Pending;
use super::sdp::Sdp;
use super::session_info::SessionInfo;
use super::terms::Service;
use super::transaction::Purpose;
use crate::role::Role;
use crate::time::Moment;

/// Two for each hop.
const MAX_IN_FORCE: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    Early,
    Confirmed,
    /// CANCEL or a failure has ended it, which an acceptance that crosses them undoes.
    Abandoned,
    /// By BYE.
    Closed,
}

/// Which message of a transaction has the offer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OfferIn {
    Request,
    Response,
}

#[derive(Clone, Copy)]
pub(super) struct Round {
    pub offer_in: OfferIn,
    pub offer: Option<StatedSdp>,
    pub answer: Option<StatedSdp>,
}

#[derive(Clone)]
pub(super) struct Dialog {
    pub id: DialogId,
    pub phase: Phase,
    pub invite: Option<Moment>,
    pub pre_established: bool,
    /// On a pre-established session, the group of the call that was last asked for.
    pub referred_group: Option<Arc<str>>,
    /// Its key in the directory of pre-established sessions.
    pub contact: Option<SessionKey>,
    /// Those of the last request that was accepted with any.
    pub indications: Indications,
    /// Whether the offer in force asks for the floor.
    pub asks_floor: bool,
    /// The side for whose requests `subject` holds.
    caller: Tag,
    subject: SessionInfo,
    /// The transaction that agreed on `in_force`, by its From tag and CSeq.
    agreed_in: Option<(Tag, u32)>,
    in_force: Vec<Sdp>,
    before: Vec<Sdp>,
}

impl Dialog {
    pub fn new(id: DialogId, caller: Tag, phase: Phase) -> Self {
        Self {
            id,
            phase,
            invite: None,
            pre_established: false,
            referred_group: None,
            contact: None,
            indications: Indications::default(),
            asks_floor: false,
            caller,
            subject: SessionInfo::default(),
            agreed_in: None,
            in_force: Vec::new(),
            before: Vec::new(),
        }
    }

    /// The dialog that one answerer makes of this unanswered one.
    pub fn fork(&self, id: DialogId) -> Self {
        Self { id, ..self.clone() }
    }

    pub fn is_over(&self) -> bool {
        matches!(self.phase, Phase::Abandoned | Phase::Closed)
    }

    pub fn has_agreed(&self) -> bool {
        self.agreed_in.is_some()
    }

    /// What is known, for a request with this From tag.
    pub fn subject(&self, from_tag: Tag) -> SessionInfo {
        let subject = self.subject.clone();
        if from_tag == self.caller { subject } else { subject.reversed() }
    }

    /// The MCPTT ID of its client.
    pub fn user(&self) -> Option<Arc<str>> {
        self.subject.user.clone()
    }

    pub fn learn(&mut self, pending: &Pending) {
        let mut subject = pending.subject.clone();
        if pending.begins_dialog() && (subject.group.is_some() || subject.session_type.is_some()) {
            self.pre_established = false;
        }
        // Its calls come and go.
        if self.pre_established {
            subject.group = None;
            subject.session_type = None;
        }
        self.subject = if pending.from_tag == self.caller { subject } else { subject.reversed() };
    }

    /// What a request in this dialog is for, given what it seems to be for by itself.
    pub fn purpose(&self, request: &SipMessage, seeming: Purpose) -> Purpose {
        let Some(info) = request.info() else { return seeming };
        let same_sdp = request.sdp().is_none_or(|sdp| has(&self.in_force, &sdp));
        match seeming {
            // A refresh may carry the whole body of the last request again.
            Purpose::Upgrade | Purpose::Downgrade | Purpose::Alert
                if same_sdp && info.indications == self.indications =>
            {
                Purpose::Refresh
            }
            Purpose::Refresh if self.pre_established && info.session_type.is_some() => {
                Purpose::Call
            }
            _ => seeming,
        }
    }

    /// Whether an UPDATE or a PRACK has replaced what this INVITE agreed.
    pub fn has_moved_on_from(&self, invite: &Pending) -> bool {
        invite.begins_dialog()
            && self.agreed_in.is_some_and(|it| it != (invite.from_tag, invite.sequence))
            && !self.before.is_empty()
    }

    /// Puts an offer and answer in force. Says whether they are known to change anything.
    pub fn agree(&mut self, pending: &Pending, round: Round) -> bool {
        let transaction = Some((pending.from_tag, pending.sequence));
        if self.agreed_in != transaction {
            self.agreed_in = transaction;
            self.before = std::mem::take(&mut self.in_force);
        }
        for stated in [round.offer, round.answer].into_iter().flatten() {
            if !has(&self.in_force, &stated.sdp) && self.in_force.len() < MAX_IN_FORCE {
                self.in_force.reserve_exact(1);
                self.in_force.push(stated.sdp);
            }
        }
        if let Some(offer) = round.offer {
            self.asks_floor = offer.sdp.parameters.mc_implicit_request;
        }
        if pending.begins_dialog() || matches!(pending.purpose, Purpose::Call | Purpose::Upgrade) {
            return true;
        }
        let before = &self.before;
        let is_new = match (round.offer, round.answer) {
            (Some(offer), Some(answer)) => {
                !has(before, &offer.sdp) || !before.iter().any(|old| old.is_like(&answer.sdp))
            }
            (Some(only), None) | (None, Some(only)) => !has(before, &only.sdp),
            (None, None) => false,
        };
        is_new && !before.is_empty()
    }

    /// `sip` is any message of the transaction, or its ACK.
    pub fn negotiation(
        &self,
        pending: &Pending,
        sip: &SipMessage,
        round: Round,
        service: Service,
    ) -> Negotiation {
        let subject = &pending.subject;
        let client = subject.requester.map(|requester| match (requester, round.offer_in) {
            (Role::Client, OfferIn::Request) | (Role::Server, OfferIn::Response) => Side::Offerer,
            _ => Side::Answerer,
        });
        let (offerer, answerer) = match round.offer_in {
            OfferIn::Request => (&sip.from, &sip.to),
            OfferIn::Response => (&sip.to, &sip.from),
        };
        let declare = |StatedSdp { at, route, sdp }, side, identity: &Option<Arc<str>>| SdpSide {
            at,
            route,
            has_control: sdp.has_control,
            control: sdp.control,
            media: sdp.media,

            formats: sdp.formats,
            is_on_hold: sdp.is_on_hold,
            parameters: sdp.parameters,
            sip_identity: identity.clone(),
            user: subject.user.clone().filter(|_| client == Some(side)),
        };
        let described = round.answer.or(round.offer).and_then(|stated| stated.sdp.service);
        Negotiation {
            dialog: self.id,
            offer: round.offer.map(|offer| declare(offer, Side::Offerer, offerer)),
            answer: round.answer.map(|answer| declare(answer, Side::Answerer, answerer)),
            client,
            invite: self.invite,
            changed: true,
            early: self.phase == Phase::Early,
            pre_established: self.pre_established,
            group: subject.group.clone(),
            session_identity: subject.session_identity.clone(),
            session_type: subject.session_type,
            service: described.unwrap_or(service),
        }
    }
}

fn has(list: &[Sdp], sdp: &Sdp) -> bool {
    list.iter().any(|known| known.digest == sdp.digest)
}

impl Round {
    /// Who sent the request, if the offer asks for the floor or the answer grants it: only a
    /// client asks (TS 24.380 12).
    pub fn requester(&self) -> Option<Role> {
        let asks = self.offer.is_some_and(|it| it.sdp.parameters.mc_implicit_request);
        let answer = self.answer.map(|answer| answer.sdp.parameters).unwrap_or_default();
        (asks || answer.mc_granted && answer.mc_implicit_request).then_some(match self.offer_in {
            OfferIn::Request => Role::Client,
            OfferIn::Response => Role::Server,
        })
    }
}
