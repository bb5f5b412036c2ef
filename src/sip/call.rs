//! The transactions that share a Call-ID, and what each message does to them and to its dialogs.

use std::sync::Arc;

use super::dialog::{Dialog, Phase};
use super::directory::Directory;
use super::forks::{Context, Forks};
use super::hops::{CapturedSip, Offer};
use super::ids::DialogId;
use super::offers::Offers;
use super::parsed::SipMessage;
use super::pending::{Pending, Stage};
use super::session_info;
use super::terms::{Method, Service};
use super::transaction::Purpose;
use crate::time::{Interval, Time};

/// For one Call-ID. The oldest makes room.
const MAX_TRANSACTIONS: usize = 64;
/// Of a registration or a subscription that states none (RFC 3261 10.2.1.1).
const DEFAULT_EXPIRES: u32 = 3600;

pub(super) struct SipCall {
    pub service: Service,
    /// Counts up with each message of any call, so that the least used can be found.
    pub used: u64,
    /// The end of its registration or subscription, whose later messages bear no sign of MCPTT.
    kept_until: Option<Time>,
    pending: Vec<Pending>,
    pub forks: Forks,
}

impl SipCall {
    pub fn new(service: Service) -> Self {
        Self { service, used: 0, kept_until: None, pending: Vec::new(), forks: Forks::default() }
    }

    pub fn request(&mut self, request: CapturedSip<'_>, context: &mut Context<'_>) {
        self.take_request(request, context, |_| {});
    }

    /// `named` is the session that the REFER acts on, and `session` what is known of it.
    /// Returns its purpose and its group, unless it is a repeat.
    pub fn refer(
        &mut self,
        refer: CapturedSip<'_>,
        named: DialogId,
        session: Option<&Dialog>,
        context: &mut Context<'_>,
    ) -> Option<(Purpose, Option<Arc<str>>)> {
        let mut asked = None;
        self.take_request(refer, context, |pending| {
            pending.act_on(session.map_or(named, |session| session.id));
            if let Some(session) = session {
                let subject = &mut pending.subject;
                subject.user = subject.user.take().or(session.user());
                if pending.purpose == Purpose::Leave {
                    subject.group = session.referred_group.clone();
                }
            }
            asked = Some((pending.purpose, pending.subject.group.clone()));
        });
        asked
    }

    /// Calls `begun` if the request is the first of its transaction.
    fn take_request(
        &mut self,
        request: CapturedSip<'_>,
        context: &mut Context<'_>,
        begun: impl FnOnce(&mut Pending),
    ) {
        let sip = request.sip;
        let mut premature = Vec::new();
        if let Some(index) = self.find(sip, sip.method) {
            if !self.pending[index].lacks_request() {
                self.pending[index].last_message = request.at.time;
                return self.act_on_request(index, request, context);
            }
            premature = self.pending.remove(index).premature;
        }
        let index = self.begin(request, context);
        begun(&mut self.pending[index]);
        self.act_on_request(index, request, context);
        for (at, route, sip) in &premature {
            self.response(CapturedSip { at: *at, route: *route, sip }, context);
        }
    }

    /// An ACK is no transaction. It matters only if it carries an answer.
    pub fn ack(&mut self, ack: CapturedSip<'_>, context: &mut Context<'_>) {
        if let Some(index) = self.find(ack.sip, Method::Invite) {
            self.offers(index, context).late_answer(ack);
        } else if ack.sip.sdp().is_some() {
            // The INVITE and its responses went another way, or were lost.
            let sip = SipMessage { method: Method::Invite, ..ack.sip.clone() };
            let index = self.begin(CapturedSip { sip: &sip, ..ack }, context);
            self.pending[index].transaction = None;
            self.offers(index, context).late_answer(ack);
        }
    }

    pub fn response(&mut self, response: CapturedSip<'_>, context: &mut Context<'_>) {
        let CapturedSip { at, sip, .. } = response;
        let Some(status) = sip.status else { return };
        let index = self.find(sip, sip.method).unwrap_or_else(|| self.begin(response, context));
        let pending = &mut self.pending[index];
        pending.last_message = at.time;
        pending.keep_premature(response);
        pending.subject.add_response(sip, context.directory);
        let hop = pending.hops.answered_by(response);
        let was_completed = pending.stage == Stage::Completed;
        match status {
            ..200 if was_completed => return,
            ..200 => pending.stage = Stage::Proceeding,
            _ => pending.conclude(response, status, hop == 0),
        }
        if let Some(transaction) = &mut pending.transaction {
            transaction.rang |= status == 180;
        }
        pending.accepted |= (200..300).contains(&status);
        match (sip.method, status) {
            (Method::Invite | Method::Update | Method::Prack, 101..300) => {
                self.offers(index, context).response(response, hop);
            }
            (Method::Invite, 300..) if pending.begins_dialog() && !was_completed => {
                // On a later hop, only that fork has failed.
                let to_tag = sip.to_tag.filter(|_| hop != 0 || pending.accepted);
                if to_tag.is_some() || hop == 0 {
                    self.forks.abandon(
                        DialogId::new(sip.call, sip.from_tag, to_tag),
                        at,
                        context.events,
                    );
                }
            }
            // The other side has no such dialog (RFC 3261 12.2.1.2).
            (Method::Bye, _) | (Method::Invite | Method::Update, 481) if !was_completed => {
                self.forks.close(sip, at, context);
            }
            _ => {}
        }
        self.finish_response(index, sip, context);
    }

    /// Learns from a transaction that a response has advanced, and reports it if it is complete.
    fn finish_response(&mut self, index: usize, response: &SipMessage, context: &mut Context<'_>) {
        let pending = &mut self.pending[index];
        let Some(transaction) = &pending.transaction else { return };
        if let Some(identity) = &transaction.sip_identity {
            if let Some(user) = &pending.subject.user
                && pending.method == Method::Invite
            {
                context.directory.observe(identity, user);
            }
            if transaction.publishes_list() && transaction.status.is_some_and(|it| it >= 300) {
                context.directory.drop_published(identity, transaction.is_about_aliases);
            }
        }
        if pending.lacks_request() {
            let names_call = response.info().is_some() || response.warning.is_some();
            if pending.begins_dialog() && (names_call || response.focus.is_some()) {
                pending.purpose = Purpose::Call;
            }
        } else if pending.stage == Stage::Completed {
            pending.report(context.directory, context.events);
        }
    }

    fn find(&self, sip: &SipMessage, method: Method) -> Option<usize> {
        self.pending.iter().rposition(|pending| pending.has(sip, method))
    }

    /// Starts a transaction at its request, or at a response if there is none.
    fn begin(&mut self, first: CapturedSip<'_>, context: &mut Context<'_>) -> usize {
        let CapturedSip { at, sip, .. } = first;
        if self.pending.len() == MAX_TRANSACTIONS {
            self.retire(0, context);
        }
        let id = sip.dialog_id();
        let is_request = sip.status.is_none();
        let invites = sip.method == Method::Invite;
        let begins_dialog = invites
            && match sip.status {
                None => sip.to_tag.is_none(),
                Some(_) => !self.forks.is_settled(id),
            };
        let known = if begins_dialog { None } else { self.forks.nearest(id) };
        let mut subject = known.map(|dialog| dialog.subject(sip.from_tag)).unwrap_or_default();
        let mut purpose = session_info::purpose_by_response(sip);
        if is_request {
            subject.add_request(sip, context.directory);
            purpose = session_info::purpose(sip);
            purpose = known.map_or(purpose, |dialog| dialog.purpose(sip, purpose));
        }
        let mut pending = Pending::new(first, self.service, purpose, subject);
        if begins_dialog {
            self.forks.open(invited_by(&mut pending, first));
        }
        if is_request {
            enter_in_directory(&mut pending, sip, context.directory);
            if matches!(sip.method, Method::Register | Method::Subscribe | Method::Notify) {
                let seconds = sip.expires.unwrap_or(DEFAULT_EXPIRES);
                self.kept_until = Some(at.time + Interval::seconds(seconds.into()));
            }
        }
        self.pending.reserve_exact(1);
        self.pending.push(pending);
        self.pending.len() - 1
    }

    fn offers<'a, 'b>(&'a mut self, index: usize, context: &'a mut Context<'b>) -> Offers<'a, 'b> {
        let (pending, service) = (&mut self.pending[index], self.service);
        Offers { pending, forks: &mut self.forks, context, service }
    }

    /// Runs for each hop and each repeat of a request.
    fn act_on_request(
        &mut self,
        index: usize,
        request: CapturedSip<'_>,
        context: &mut Context<'_>,
    ) {
        let CapturedSip { at, sip, .. } = request;
        let offer = self.pending[index].hops.request(request);
        match (sip.method, offer) {
            (Method::Bye, _) => self.forks.close(sip, at, context),
            (Method::Cancel, _) if sip.to_tag.is_none() => self.cancel(request, context),
            (Method::Prack, Offer::Made(_)) => self.prack(request, context),
            (Method::Invite, Offer::Made(offer)) if sip.to_tag.is_none() => {
                self.offers(index, context).invite(sip, offer);
            }
            // The capture may have begun after the dialog did.
            (Method::Invite | Method::Update, _) => self.forks.of(sip).learn(&self.pending[index]),
            _ => {}
        }
    }

    /// A forking proxy cancels the branches that lost, which leaves the call as it is.
    fn cancel(&mut self, cancel: CapturedSip<'_>, context: &mut Context<'_>) {
        let CapturedSip { at, route, sip } = cancel;
        let Some(index) = self.find(sip, Method::Invite) else { return };
        let invite = &self.pending[index];
        let by_caller = invite.hops.best_fit(route, sip.via).is_none_or(|hop| hop == 0);
        if invite.begins_dialog() && !invite.accepted && by_caller {
            self.forks.abandon(sip.dialog_id(), at, context.events);
        }
    }

    /// The SDP in a PRACK answers an offer in a provisional response, or else is an offer
    /// (RFC 3262 5).
    fn prack(&mut self, prack: CapturedSip<'_>, context: &mut Context<'_>) {
        let sip = prack.sip;
        let awaits = |invite: &Pending| {
            (invite.method, invite.from_tag) == (Method::Invite, sip.from_tag)
                && invite.answering_prack.is_none_or(|sequence| sequence == sip.sequence)
                && matches!(invite.hops.awaiting(prack), (Some(_), Offer::Absent))
        };
        if let Some(index) = self.pending.iter().rposition(awaits) {
            self.pending[index].answering_prack = Some(sip.sequence);
            self.offers(index, context).late_answer(prack);
        }
    }

    /// Gives up the transactions that have timed out: all of them, if there is no `now`.
    pub fn expire(&mut self, now: Option<Time>, context: &mut Context<'_>) {
        let has_expired = |pending: &Pending| now.is_none_or(|now| pending.has_expired(now));
        while let Some(index) = self.pending.iter().position(has_expired) {
            self.retire(index, context);
        }
        if self.pending.is_empty() {
            self.forks.prune();
            self.pending.shrink_to_fit();
        }
    }

    fn retire(&mut self, index: usize, context: &mut Context<'_>) {
        let mut pending = self.pending.remove(index);
        if let Some((id, at)) = pending.unconfirmed_failure() {
            self.forks.abandon(id, at, context.events);
        }
        pending.report(context.directory, context.events);
    }

    pub fn oldest_activity(&self) -> Option<Time> {
        self.pending.iter().map(|pending| pending.last_message).min()
    }

    pub fn is_busy(&self) -> bool {
        !self.pending.is_empty()
    }

    /// Whether nothing more is expected under this Call-ID.
    pub fn is_spent(&self, now: Time) -> bool {
        !self.is_busy() && self.forks.count() == 0 && self.kept_until.is_none_or(|end| end <= now)
    }

    /// A measure of the memory in use, in units of a few hundred octets.
    pub fn weight(&self) -> usize {
        1 + 2 * self.forks.count() + self.pending.iter().map(Pending::weight).sum::<usize>()
    }
}

/// Makes `invite` a first INVITE, and returns its dialog, which has one tag.
fn invited_by(invite: &mut Pending, first: CapturedSip<'_>) -> Dialog {
    let id = DialogId::new(first.sip.call, invite.from_tag, None);
    invite.to_tag = None;
    invite.act_on(id);
    let mut dialog = Dialog::new(id, invite.from_tag, Phase::Early);
    dialog.invite = Some(first.at).filter(|_| !invite.lacks_request());
    dialog.pre_established = invite.purpose == Purpose::PreEstablish;
    dialog.learn(invite);
    dialog
}

/// Learns a user's MCPTT ID and wishes from a request, or compares a NOTIFY with those wishes.
fn enter_in_directory(pending: &mut Pending, request: &SipMessage, directory: &mut Directory) {
    let Some(transaction) = &mut pending.transaction else { return };
    let Some(identity) = &transaction.sip_identity else { return };
    // A server that speaks for a user names that user as the caller.
    let for_another = request.info().is_some_and(|info| info.calling_user.is_present());
    match (&pending.subject.user, request.method) {
        (Some(user), Method::Register | Method::Publish | Method::Subscribe) if !for_another => {
            directory.log_in(identity, user);
        }
        (Some(user), Method::Invite | Method::Message | Method::Notify) => {
            directory.observe(identity, user);
        }
        _ => {}
    }
    let presence = request.contents.as_ref().and_then(|contents| contents.presence.as_ref());
    let of_aliases = transaction.is_about_aliases;
    match presence {
        _ if transaction.publishes_list() && transaction.withdraws => {
            directory.drop_published(identity, of_aliases);
        }
        Some(presence) if transaction.publishes_list() => directory.publish(identity, presence),
        Some(presence) if request.method == Method::Notify && of_aliases => {
            transaction.not_activated = directory.unfulfilled(identity, presence);
        }
        Some(presence) if request.method == Method::Notify => {
            transaction.not_affiliated = directory.unfulfilled(identity, presence);
        }
        _ => {}
    }
}
