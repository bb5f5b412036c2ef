//! The transactions that share a Call-ID, and what each message does to them and to its dialogs.

use std::sync::Arc;

use super::dialog::{Dialog, Phase};
use super::directory::Directory;
use super::forks::{Forks, Surroundings};
use super::hops::{Offer, Sighted};
use super::ids::DialogId;
use super::offers::Offers;
use super::pending::{Pending, Stage};
use super::signal::Signal;
use super::subject;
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

    pub fn request(&mut self, request: Sighted<'_>, around: &mut Surroundings<'_>) {
        self.take_request(request, around, |_| {});
    }

    /// `named` is the session that the REFER acts on, and `session` what is known of it.
    /// Returns its purpose and its group, unless it is a repeat.
    pub fn refer(
        &mut self,
        refer: Sighted<'_>,
        named: DialogId,
        session: Option<&Dialog>,
        around: &mut Surroundings<'_>,
    ) -> Option<(Purpose, Option<Arc<str>>)> {
        let mut asked = None;
        self.take_request(refer, around, |pending| {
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
        request: Sighted<'_>,
        around: &mut Surroundings<'_>,
        begun: impl FnOnce(&mut Pending),
    ) {
        let signal = request.signal;
        let mut premature = Vec::new();
        if let Some(index) = self.find(signal, signal.method) {
            if !self.pending[index].lacks_request() {
                self.pending[index].last_heard = request.at.time;
                return self.act_on_request(index, request, around);
            }
            premature = self.pending.remove(index).premature;
        }
        let index = self.begin(request, around);
        begun(&mut self.pending[index]);
        self.act_on_request(index, request, around);
        for (at, route, signal) in &premature {
            self.response(Sighted { at: *at, route: *route, signal }, around);
        }
    }

    /// An ACK is no transaction. It matters only if it carries an answer.
    pub fn ack(&mut self, ack: Sighted<'_>, around: &mut Surroundings<'_>) {
        if let Some(index) = self.find(ack.signal, Method::Invite) {
            self.offers(index, around).late_answer(ack);
        } else if ack.signal.sdp().is_some() {
            // The INVITE and its responses went another way, or were lost.
            let signal = Signal { method: Method::Invite, ..ack.signal.clone() };
            let index = self.begin(Sighted { signal: &signal, ..ack }, around);
            self.pending[index].row = None;
            self.offers(index, around).late_answer(ack);
        }
    }

    pub fn response(&mut self, response: Sighted<'_>, around: &mut Surroundings<'_>) {
        let Sighted { at, signal, .. } = response;
        let Some(status) = signal.status else { return };
        let index =
            self.find(signal, signal.method).unwrap_or_else(|| self.begin(response, around));
        let pending = &mut self.pending[index];
        pending.last_heard = at.time;
        pending.keep_premature(response);
        pending.subject.hear_response(signal);
        let hop = pending.hops.answered_by(response);
        let was_completed = pending.stage == Stage::Completed;
        match status {
            ..200 if was_completed => return,
            ..200 => pending.stage = Stage::Proceeding,
            _ => pending.conclude(response, status, hop == 0),
        }
        pending.accepted |= (200..300).contains(&status);
        match (signal.method, status) {
            (Method::Invite | Method::Update | Method::Prack, 101..300) => {
                self.offers(index, around).response(response, hop);
            }
            (Method::Invite, 300..) if pending.begins_dialog() && !was_completed => {
                // On a later hop, only that fork has failed.
                let to_tag = signal.to_tag.filter(|_| hop != 0 || pending.accepted);
                if to_tag.is_some() || hop == 0 {
                    self.forks.abandon(
                        DialogId::new(signal.call, signal.from_tag, to_tag),
                        at,
                        around.news,
                    );
                }
            }
            // The other side has no such dialog (RFC 3261 12.2.1.2).
            (Method::Bye, _) | (Method::Invite | Method::Update, 481) if !was_completed => {
                self.forks.close(signal, at, around);
            }
            _ => {}
        }
        self.wind_up(index, signal, around);
    }

    /// Learns from a transaction that a response has advanced, and reports it if it is complete.
    fn wind_up(&mut self, index: usize, response: &Signal, around: &mut Surroundings<'_>) {
        let pending = &mut self.pending[index];
        let Some(row) = &pending.row else { return };
        if let Some(identity) = &row.sip_identity {
            if let Some(user) = &pending.subject.user
                && pending.method == Method::Invite
            {
                around.directory.observe(identity, user);
            }
            if pending.purpose == Purpose::Affiliate && row.status.is_some_and(|it| it >= 300) {
                around.directory.drop_wish(identity);
            }
        }
        if pending.lacks_request() {
            let names_call = response.info().is_some() || response.warning.is_some();
            if pending.begins_dialog() && (names_call || response.focus.is_some()) {
                pending.purpose = Purpose::Call;
            }
        } else if pending.stage == Stage::Completed {
            pending.report(around.directory, around.news);
        }
    }

    fn find(&self, signal: &Signal, method: Method) -> Option<usize> {
        self.pending.iter().rposition(|pending| pending.has(signal, method))
    }

    /// Starts a transaction at its request, or at a response if there is none.
    fn begin(&mut self, first: Sighted<'_>, around: &mut Surroundings<'_>) -> usize {
        let Sighted { at, signal, .. } = first;
        if self.pending.len() == MAX_TRANSACTIONS {
            self.retire(0, around);
        }
        let id = signal.dialog_id();
        let is_request = signal.status.is_none();
        let invites = signal.method == Method::Invite;
        let begins_dialog = invites
            && match signal.status {
                None => signal.to_tag.is_none(),
                Some(_) => !self.forks.is_settled(id),
            };
        let known = if begins_dialog { None } else { self.forks.nearest(id) };
        let mut subject = known.map(|dialog| dialog.subject(signal.from_tag)).unwrap_or_default();
        let mut purpose = subject::purpose_by_response(signal);
        if is_request {
            subject.hear_request(signal, around.directory);
            purpose = subject::purpose(signal);
            purpose = known.map_or(purpose, |dialog| dialog.purpose(signal, purpose));
        }
        let mut pending = Pending::new(first, self.service, purpose, subject);
        if begins_dialog {
            self.forks.open(invited_by(&mut pending, first));
        }
        if is_request {
            enter_in_directory(&mut pending, signal, around.directory);
            if matches!(signal.method, Method::Register | Method::Subscribe | Method::Notify) {
                let seconds = signal.expires.unwrap_or(DEFAULT_EXPIRES);
                self.kept_until = Some(at.time + Interval::seconds(seconds.into()));
            }
        }
        self.pending.reserve_exact(1);
        self.pending.push(pending);
        self.pending.len() - 1
    }

    fn offers<'a, 'b>(
        &'a mut self,
        index: usize,
        around: &'a mut Surroundings<'b>,
    ) -> Offers<'a, 'b> {
        let (pending, service) = (&mut self.pending[index], self.service);
        Offers { pending, forks: &mut self.forks, around, service }
    }

    /// Runs for each hop and each repeat of a request.
    fn act_on_request(
        &mut self,
        index: usize,
        request: Sighted<'_>,
        around: &mut Surroundings<'_>,
    ) {
        let Sighted { at, signal, .. } = request;
        let offer = self.pending[index].hops.request(request);
        match (signal.method, offer) {
            (Method::Bye, _) => self.forks.close(signal, at, around),
            (Method::Cancel, _) if signal.to_tag.is_none() => self.cancel(request, around),
            (Method::Prack, Offer::Made(_)) => self.prack(request, around),
            (Method::Invite, Offer::Made(offer)) if signal.to_tag.is_none() => {
                self.offers(index, around).invite(signal, offer);
            }
            // The capture may have begun after the dialog did.
            (Method::Invite | Method::Update, _) => {
                self.forks.of(signal).learn(&self.pending[index])
            }
            _ => {}
        }
    }

    /// A forking proxy cancels the branches that lost, which leaves the call as it is.
    fn cancel(&mut self, cancel: Sighted<'_>, around: &mut Surroundings<'_>) {
        let Sighted { at, route, signal } = cancel;
        let Some(index) = self.find(signal, Method::Invite) else { return };
        let invite = &self.pending[index];
        let by_caller = invite.hops.best_fit(route, signal.via).is_none_or(|hop| hop == 0);
        if invite.begins_dialog() && !invite.accepted && by_caller {
            self.forks.abandon(signal.dialog_id(), at, around.news);
        }
    }

    /// The SDP in a PRACK answers an offer in a provisional response, or else is an offer
    /// (RFC 3262 5).
    fn prack(&mut self, prack: Sighted<'_>, around: &mut Surroundings<'_>) {
        let signal = prack.signal;
        let awaits = |invite: &Pending| {
            (invite.method, invite.from_tag) == (Method::Invite, signal.from_tag)
                && invite.answering_prack.is_none_or(|sequence| sequence == signal.sequence)
                && matches!(invite.hops.awaiting(prack), (Some(_), Offer::Absent))
        };
        if let Some(index) = self.pending.iter().rposition(awaits) {
            self.pending[index].answering_prack = Some(signal.sequence);
            self.offers(index, around).late_answer(prack);
        }
    }

    /// Gives up the transactions that have timed out: all of them, if there is no `now`.
    pub fn expire(&mut self, now: Option<Time>, around: &mut Surroundings<'_>) {
        let has_expired = |pending: &Pending| now.is_none_or(|now| pending.has_expired(now));
        while let Some(index) = self.pending.iter().position(has_expired) {
            self.retire(index, around);
        }
        if self.pending.is_empty() {
            self.forks.prune();
            self.pending.shrink_to_fit();
        }
    }

    fn retire(&mut self, index: usize, around: &mut Surroundings<'_>) {
        let mut pending = self.pending.remove(index);
        if let Some((id, at)) = pending.unconfirmed_failure() {
            self.forks.abandon(id, at, around.news);
        }
        pending.report(around.directory, around.news);
    }

    pub fn least_recently_heard(&self) -> Option<Time> {
        self.pending.iter().map(|pending| pending.last_heard).min()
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
fn invited_by(invite: &mut Pending, first: Sighted<'_>) -> Dialog {
    let id = DialogId::new(first.signal.call, invite.from_tag, None);
    invite.to_tag = None;
    invite.act_on(id);
    let mut dialog = Dialog::new(id, invite.from_tag, Phase::Early);
    dialog.invite = Some(first.at).filter(|_| !invite.lacks_request());
    dialog.pre_established = invite.purpose == Purpose::PreEstablish;
    dialog.learn(invite);
    dialog
}

/// Learns a user's MCPTT ID and wishes from a request, or compares a NOTIFY with those wishes.
fn enter_in_directory(pending: &mut Pending, request: &Signal, directory: &mut Directory) {
    let Some(row) = &mut pending.row else { return };
    let Some(identity) = &row.sip_identity else { return };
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
    match (presence, pending.purpose) {
        (_, Purpose::Affiliate) if row.withdraws => directory.drop_wish(identity),
        (Some(presence), Purpose::Affiliate) => directory.wish(identity, presence),
        (Some(presence), Purpose::Notify) => {
            row.not_affiliated = directory.unfulfilled(identity, presence);
        }
        _ => {}
    }
}
