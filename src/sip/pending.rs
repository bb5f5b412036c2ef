//! A transaction while its messages may still come (RFC 3261 17).

use super::codes::Warning;
use super::directory::Directory;
use super::event::SipEvent;
use super::hops::{CapturedSip, Hops};
use super::ids::{DialogId, Tag};
use super::info::Indications;
use super::parsed::SipMessage;
use super::session_info::{self, SessionInfo};
use super::terms::{Method, RequestType, Service};
use super::transaction::{Captured, Purpose, Transaction};
use crate::net::Route;
use crate::role::Role;
use crate::time::{Interval, Moment, Time};

/// 64 × T1, after which nothing of a transaction is sent again.
pub(super) const LIFETIME: Interval = Interval::seconds(32);
/// Timer C: an INVITE may ring for three minutes between responses.
pub(super) const RINGING: Interval = Interval::seconds(180 + 32);
/// Responses that are kept in case their request was captured late.
const MAX_PREMATURE: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    Sent,
    /// A provisional response has come.
    Proceeding,
    /// The final response has reached the requester.
    Completed,
}

pub(super) struct Pending {
    pub method: Method,
    pub sequence: u32,
    pub from_tag: Tag,
    /// `None` for a request outside a dialog, which several forks may answer.
    pub to_tag: Option<Tag>,
    pub purpose: Purpose,
    pub indications: Indications,
    pub subject: SessionInfo,
    pub hops: Hops,
    pub stage: Stage,
    /// Some fork has accepted it.
    pub accepted: bool,
    /// The CSeq of the PRACK that answered an offer in a provisional response.
    pub answering_prack: Option<u32>,
    pub premature: Vec<(Moment, Route, SipMessage)>,
    pub last_message: Time,
    /// Until it is reported.
    pub transaction: Option<Box<Transaction>>,
}

impl Pending {
    /// `first` is the request, or a response if the request has not been captured.
    pub fn new(
        first: CapturedSip<'_>,
        service: Service,
        purpose: Purpose,
        subject: SessionInfo,
    ) -> Self {
        let CapturedSip { at, sip, .. } = first;
        let transaction = transaction(first, service, purpose, &subject);
        Self {
            method: sip.method,
            sequence: sip.sequence,
            from_tag: sip.from_tag,
            to_tag: sip.to_tag,
            purpose,
            indications: transaction.indications,
            subject,
            hops: Hops::default(),
            stage: Stage::Sent,
            accepted: false,
            answering_prack: None,
            premature: Vec::new(),
            last_message: at.time,
            transaction: Some(Box::new(transaction)),
        }
    }

    /// Each side counts its own CSeq. The branch is left out, as each proxy has its own.
    pub fn has(&self, sip: &SipMessage, method: Method) -> bool {
        (self.method, self.sequence, self.from_tag) == (method, sip.sequence, sip.from_tag)
            && (self.to_tag.is_none() || sip.to_tag.is_none() || self.to_tag == sip.to_tag)
    }

    pub fn begins_dialog(&self) -> bool {
        self.method == Method::Invite && self.to_tag.is_none()
    }

    pub fn lacks_request(&self) -> bool {
        self.transaction.as_ref().is_some_and(|transaction| transaction.captured == Captured::Not)
    }

    pub fn act_on(&mut self, dialog: DialogId) {
        if let Some(transaction) = &mut self.transaction {
            transaction.dialog = dialog;
        }
    }

    pub fn set_requester(&mut self, requester: Option<Role>, sip: &SipMessage) {
        self.subject.requester = requester;
        if let Some(transaction) = &mut self.transaction {
            transaction.sip_identity = self.subject.sip_identity(sip);
        }
    }

    pub fn keep_premature(&mut self, response: CapturedSip<'_>) {
        let is_known = self.premature.iter().any(|(.., it)| it.digest == response.sip.digest);
        if self.lacks_request() && !is_known {
            self.premature.truncate(MAX_PREMATURE - 1);
            self.premature.push((response.at, response.route, response.sip.without_lists()));
        }
    }

    /// Notes a final response. One from a later hop stands until the first hop has its own.
    pub fn conclude(&mut self, response: CapturedSip<'_>, status: u16, on_first_hop: bool) {
        let sip = response.sip;
        let Some(transaction) = &mut self.transaction else { return };
        let accepted = transaction.status.is_some_and(|old| old < 300);
        if self.stage == Stage::Completed || accepted && !on_first_hop {
            return;
        }
        transaction.status = Some(status);
        transaction.answer = Some(response.at);
        transaction.warning =
            sip.warning.map(|code| Warning { code, service: transaction.service });
        if self.method == Method::Invite && status < 300 {
            transaction.dialog = sip.dialog_id();
        }
        if on_first_hop {
            self.stage = Stage::Completed;
        }
    }

    /// The dialogs that end, and when, if this is a first INVITE that only a later hop refused.
    pub fn unconfirmed_failure(&self) -> Option<(DialogId, Moment)> {
        let transaction = self.transaction.as_ref()?;
        let failed = self.begins_dialog() && !self.accepted && self.stage != Stage::Completed;
        Some((transaction.dialog, transaction.answer.filter(|_| failed)?))
    }

    pub fn has_expired(&self, now: Time) -> bool {
        let rings = self.method == Method::Invite && self.stage == Stage::Proceeding;
        let answered =
            self.transaction.as_ref().is_none_or(|transaction| transaction.status.is_some());
        (now - self.last_message).abs() > if rings && !answered { RINGING } else { LIFETIME }
    }

    pub fn report(&mut self, directory: &Directory, events: &mut Vec<SipEvent>) {
        let Some(mut transaction) = self.transaction.take() else { return };
        let SessionInfo { requester, user, group, session_type, .. } = self.subject.clone();
        transaction.user =
            user.or_else(|| directory.mcptt_id(transaction.sip_identity.as_deref()?));
        transaction.purpose = self.purpose;
        transaction.requester = requester;
        transaction.group = group;
        transaction.session_type = session_type;
        events.push(SipEvent::Transaction(transaction));
    }

    /// A measure of the memory in use, in units of a few hundred octets.
    pub fn weight(&self) -> usize {
        let listed = self.transaction.as_ref().map_or(0, |transaction| {
            2 + transaction.called_users.len()
                + transaction.affiliations.as_ref().map_or(0, Vec::len)
                + transaction.not_affiliated.len()
                + transaction.not_activated.len()
                + transaction.aliases.len()
        });
        1 + self.hops.weight() + 4 * self.premature.len() + listed
    }
}

impl SipMessage {
    /// What a request is for, as far as it shows without its dialog. `None` for a response, an ACK,
    /// and a request with no sign of these services.
    pub fn request_in_words(&self) -> Option<String> {
        let service =
            self.service.filter(|_| self.status.is_none() && self.method != Method::Ack)?;
        let mut subject = SessionInfo::default();
        subject.add_request(self, &Directory::default());
        // The words do not depend on where and when it was sent.
        let nowhere = ([0; 4], 0).into();
        let route = Route { source: nowhere, destination: nowhere };
        let request = CapturedSip { at: Moment { frame: 0, time: Time(0) }, route, sip: self };
        let mut pending = Pending::new(request, service, session_info::purpose(self), subject);
        let mut events = Vec::new();
        pending.report(&Directory::default(), &mut events);
        match events.pop()? {
            SipEvent::Transaction(transaction) => Some(transaction.request_in_words()),
            _ => None,
        }
    }
}

/// The members that `Subject` holds are filled in when it is reported.
fn transaction(
    first: CapturedSip<'_>,
    service: Service,
    purpose: Purpose,
    subject: &SessionInfo,
) -> Transaction {
    let CapturedSip { at, route, sip } = first;
    let request = Some(sip).filter(|sip| sip.status.is_none());
    let info = request.and_then(SipMessage::info);
    let presence = request.and_then(|request| request.contents.as_ref()?.presence.as_ref());
    let aliases = presence.map(|presence| presence.aliases.clone()).unwrap_or_default();
    let alias = info.and_then(|info| info.functional_alias.uri());
    let request_type = info.and_then(|info| info.request_type);
    let from_server = subject.requester == Some(Role::Server);
    let called_users = match subject.session_type {
        _ if service == Service::Mcdata && !from_server => sip.targets().into(),
        _ if purpose != Purpose::Call => Vec::new(),
        Some(kind) if from_server && !kind.is_group() => subject.user.iter().cloned().collect(),
        // The target of a REFER may be a group.
        None if sip.method == Method::Refer => Vec::new(),
        Some(kind) if !kind.is_group() && sip.targets().is_empty() => {
            info.and_then(|info| info.request_uri.uri()).into_iter().collect()
        }
        _ => {
            let targets = sip.targets().iter();
            targets.filter(|uri| !subject.is_group(uri)).cloned().collect()
        }
    };
    Transaction {
        request: at,
        captured: match request {
            Some(request) if request.has_gaps() => Captured::InPart,
            Some(_) => Captured::Whole,
            None => Captured::Not,
        },
        route: if request.is_some() { route } else { route.reversed() },
        requester: None,
        dialog: sip.dialog_id(),
        own_call: sip.call,
        call_id: sip.call_id.clone(),
        service,
        method: sip.method,
        purpose,
        package: sip.package,
        withdraws: request.is_some_and(|request| request.expires == Some(0)),
        rang: false,
        status: None,
        answer: None,
        warning: None,
        user: None,
        sip_identity: subject.sip_identity(sip),
        caller: info.and_then(|info| info.calling_user.uri()).filter(|_| from_server),
        group: None,
        called_users,
        session_type: None,
        functional_alias: alias.or(aliases.first().map(|alias| alias.uri.clone())),
        indications: info.map(|info| info.indications).unwrap_or_default(),
        affiliations: presence.and_then(|presence| presence.groups.clone()),
        not_affiliated: Vec::new(),
        aliases,
        not_activated: Vec::new(),
        is_about_aliases: presence.is_some_and(|presence| presence.is_about_aliases)
            || request_type == Some(RequestType::AliasStatus),
        request_type,
    }
}
