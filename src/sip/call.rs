//! The transactions and dialogs that share a Call-ID, and what each message does to them.

use std::sync::Arc;

use super::dialog::{Dialog, OfferIn, Phase, Round};
use super::directory::Directory;
use super::hops::{Held, Offer, Sighted};
use super::ids::DialogId;
use super::info::Indications;
use super::news::{Negotiation, News};
use super::pending::{Pending, Stage};
use super::signal::Signal;
use super::subject;
use super::terms::{Method, Service};
use super::transaction::Purpose;
use crate::time::{Interval, Moment, Time};

/// For one Call-ID. The oldest makes room.
const MAX_TRANSACTIONS: usize = 64;
const MAX_DIALOGS: usize = 32;
/// Of a registration or a subscription that states none (RFC 3261 10.2.1.1).
const DEFAULT_EXPIRES: u32 = 3600;

/// What a message may change beyond its own Call-ID.
pub(super) struct Surroundings<'a> {
    pub directory: &'a mut Directory,
    pub news: &'a mut Vec<News>,
}

pub(super) struct SipCall {
    pub service: Service,
    /// Counts up with each message of any call, so that the least used can be found.
    pub used: u64,
    /// The end of its registration or subscription, whose later messages bear no sign of MCPTT.
    kept_until: Option<Time>,
    pending: Vec<Pending>,
    dialogs: Vec<Dialog>,
}

impl SipCall {
    pub fn new(service: Service) -> Self {
        Self { service, used: 0, kept_until: None, pending: Vec::new(), dialogs: Vec::new() }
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
            self.answer_late_offer(index, ack, around);
        } else if ack.signal.sdp().is_some() {
            // The INVITE and its responses went another way, or were lost.
            let signal = Signal { method: Method::Invite, ..ack.signal.clone() };
            let index = self.begin(Sighted { signal: &signal, ..ack }, around);
            self.pending[index].row = None;
            self.answer_late_offer(index, ack, around);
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
                self.progress(index, hop, response, around);
            }
            (Method::Invite, 300..) if pending.begins_dialog() && !was_completed => {
                // On a later hop, only that fork has failed.
                let to_tag = signal.to_tag.filter(|_| hop != 0 || pending.accepted);
                if to_tag.is_some() || hop == 0 {
                    self.abandon(DialogId::new(signal.call, signal.from_tag, to_tag), at, around);
                }
            }
            // The other side has no such dialog (RFC 3261 12.2.1.2).
            (Method::Bye, _) | (Method::Invite | Method::Update, 481) if !was_completed => {
                self.close(signal, at, around);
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
                Some(_) => !self.dialogs.iter().any(|it| it.id == id && it.phase != Phase::Early),
            };
        let known = if begins_dialog { None } else { self.known_dialog(id) };
        let mut subject = known.map(|dialog| dialog.subject(signal.from_tag)).unwrap_or_default();
        let mut purpose = subject::purpose_by_response(signal);
        if is_request {
            subject.hear_request(signal, around.directory);
            purpose = subject::purpose(signal);
            purpose = known.map_or(purpose, |dialog| dialog.purpose(signal, purpose));
        }
        let mut pending = Pending::new(first, self.service, purpose, subject);
        if begins_dialog {
            pending.to_tag = None;
            self.open(&mut pending, first);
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

    /// Makes the dialog with one tag, from which that of each fork is copied.
    fn open(&mut self, invite: &mut Pending, first: Sighted<'_>) {
        let id = DialogId::new(first.signal.call, invite.from_tag, None);
        let mut dialog = Dialog::new(id, invite.from_tag, Phase::Early);
        dialog.invite = Some(first.at).filter(|_| !invite.lacks_request());
        dialog.pre_established = invite.purpose == Purpose::PreEstablish;
        dialog.learn(invite);
        invite.act_on(id);
        // After a challenge the same tags may come again.
        self.dialogs.retain(|old| old.id != id && !(id.covers(old.id) && old.is_over()));
        for fork in self.dialogs.iter_mut().filter(|fork| id.covers(fork.id)) {
            fork.invite = fork.invite.or(dialog.invite);
        }
        self.add_dialog(dialog);
    }

    fn add_dialog(&mut self, dialog: Dialog) -> usize {
        if self.dialogs.len() == MAX_DIALOGS {
            let unconfirmed = self.dialogs.iter().rposition(|it| it.phase != Phase::Confirmed);
            self.dialogs.remove(unconfirmed.unwrap_or(0));
        }
        self.dialogs.reserve_exact(1);
        self.dialogs.push(dialog);
        self.dialogs.len() - 1
    }

    /// That dialog, or else the nearest to it where one of the two lacks a tag.
    fn known_dialog(&self, id: DialogId) -> Option<&Dialog> {
        let exact = self.dialogs.iter().find(|dialog| dialog.id == id);
        exact.or_else(|| self.dialogs.iter().find(|it| it.id.covers(id) || id.covers(it.id)))
    }

    /// The index of the dialog of a message, which is made if it is new.
    fn dialog_of(&mut self, signal: &Signal) -> usize {
        let id = signal.dialog_id();
        if let Some(index) = self.dialogs.iter().position(|dialog| dialog.id == id) {
            return index;
        }
        self.add_dialog(match self.dialogs.iter().find(|dialog| dialog.id.covers(id)) {
            Some(invited) => invited.fork(id),
            None => Dialog::new(id, signal.from_tag, Phase::Confirmed),
        })
    }

    /// The dialog that a REFER names. If only one is up, its tags need not agree.
    pub fn session(&mut self, id: DialogId) -> Option<&mut Dialog> {
        let exact = self.dialogs.iter().position(|dialog| dialog.id == id);
        let is_up = |dialog: &Dialog| dialog.phase == Phase::Confirmed;
        let index = exact.or_else(|| self.dialogs.iter().position(is_up));
        let index = index.or_else(|| self.dialogs.iter().position(|it| it.id.covers(id)))?;
        self.dialogs.get_mut(index)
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
            (Method::Bye, _) => self.close(signal, at, around),
            (Method::Cancel, _) if signal.to_tag.is_none() => self.cancel(request, around),
            (Method::Prack, Offer::Made(_)) => self.prack(request, around),
            (Method::Invite, Offer::Made(offer)) if signal.to_tag.is_none() => {
                let round = Round { offer_in: OfferIn::Request, offer: Some(offer), answer: None };
                if self.pending[index].stage != Stage::Completed {
                    self.announce(index, signal, round, around);
                }
            }
            // The capture may have begun after the dialog did.
            (Method::Invite | Method::Update, _) => {
                let dialog = self.dialog_of(signal);
                self.dialogs[dialog].learn(&self.pending[index]);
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
            self.abandon(signal.dialog_id(), at, around);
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
            self.answer_late_offer(index, prack, around);
        }
    }

    fn answer_late_offer(&mut self, index: usize, by: Sighted<'_>, around: &mut Surroundings<'_>) {
        let invite = &mut self.pending[index];
        let (offer, own_offer) = invite.hops.awaiting(by);
        // Some callers repeat their offer in the ACK.
        if !matches!(own_offer, Offer::Made(_))
            && let Some(answer) = invite.hops.stated(by)
        {
            let round = Round { offer_in: OfferIn::Response, offer, answer: Some(answer) };
            self.announce(index, by.signal, round, around);
        }
    }

    /// A provisional or successful response to a request that may carry SDP.
    fn progress(
        &mut self,
        index: usize,
        hop: usize,
        response: Sighted<'_>,
        around: &mut Surroundings<'_>,
    ) {
        let signal = response.signal;
        let is_final = signal.status >= Some(200);
        let pending = &mut self.pending[index];
        let (id, begins_dialog) = (signal.dialog_id(), pending.begins_dialog());
        let stated = pending.hops.stated(response);
        if let Some(stated) = stated {
            pending.hops.hold(Held { dialog: id, hop, stated });
        }
        let stated = stated.or(pending.hops.held(id, hop));
        let round = match pending.hops.offer(hop) {
            Offer::Made(offer) => {
                Round { offer_in: OfferIn::Request, offer: Some(offer), answer: stated }
            }
            Offer::Unknown => Round { offer_in: OfferIn::Request, offer: None, answer: stated },
            Offer::Absent => Round { offer_in: OfferIn::Response, offer: stated, answer: None },
        };
        if is_final && signal.method != Method::Prack {
            self.accept(index, signal, around);
        }
        // A re-INVITE changes nothing until it is accepted (RFC 3261 14.1).
        if stated.is_some() && (begins_dialog || is_final && round.answer.is_some()) {
            self.announce(index, signal, round, around);
        }
        if is_final && begins_dialog && hop == 0 {
            self.abandon_other_forks(signal, response.at, around);
        }
    }

    fn accept(&mut self, index: usize, response: &Signal, around: &mut Surroundings<'_>) {
        let dialog = self.dialog_of(response);
        let (dialog, pending) = (&mut self.dialogs[dialog], &mut self.pending[index]);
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
            && let Some(contact) = response.target
        {
            let key = (response.from.clone(), contact);
            around.directory.sessions.insert(key.clone(), dialog.id);
            dialog.contact = Some(key);
        }
    }

    /// Reports an offer, or an offer and its answer, unless that has been done.
    fn announce(
        &mut self,
        index: usize,
        signal: &Signal,
        round: Round,
        around: &mut Surroundings<'_>,
    ) {
        let dialog = self.dialog_of(signal);
        let (dialog, pending) = (&mut self.dialogs[dialog], &mut self.pending[index]);
        if dialog.is_over()
            || dialog.has_moved_on_from(pending)
            || !pending.hops.is_news(dialog.id, round.offer, round.answer)
        {
            return;
        }
        let changed = round.answer.is_none() || dialog.agree(pending, round);
        if changed && pending.subject.requester.is_none() {
            pending.set_requester(round.requester(), signal);
        }
        dialog.learn(pending);
        let negotiation = dialog.negotiation(pending, signal, round, self.service);
        let negotiation = Arc::new(Negotiation { changed, ..negotiation });
        around.news.push(match round.answer {
            Some(_) => News::Agreed(negotiation),
            None => News::Offered(negotiation),
        });
    }

    /// Ends the early dialogs that `id` covers.
    fn abandon(&mut self, id: DialogId, at: Moment, around: &mut Surroundings<'_>) {
        let mut any = false;
        for dialog in &mut self.dialogs {
            if id.covers(dialog.id) && dialog.phase == Phase::Early {
                dialog.phase = Phase::Abandoned;
                any = true;
            }
        }
        if any {
            around.news.push(News::Ended { dialog: id, at });
        }
    }

    fn abandon_other_forks(&mut self, winner: &Signal, at: Moment, around: &mut Surroundings<'_>) {
        let invited = DialogId::new(winner.call, winner.from_tag, None);
        let forks = self.dialogs.iter().map(|dialog| dialog.id);
        let forks: Vec<_> = forks.filter(|&id| id != invited && invited.covers(id)).collect();
        for fork in forks {
            self.abandon(fork, at, around);
        }
    }

    fn close(&mut self, by: &Signal, at: Moment, around: &mut Surroundings<'_>) {
        // If no answer was captured, it is the offer that ends.
        let unanswered = !self.dialogs.iter().any(Dialog::has_agreed);
        let invited =
            self.dialogs.iter().map(|dialog| dialog.id).find(|it| it.covers(by.dialog_id()));
        let id = match invited {
            Some(invited) if unanswered => invited,
            _ => {
                self.dialog_of(by);
                by.dialog_id()
            }
        };
        let mut any = false;
        for dialog in self.dialogs.iter_mut().filter(|dialog| id.covers(dialog.id)) {
            any |= !dialog.is_over();
            dialog.phase = Phase::Closed;
            if let Some(key) = dialog.contact.take()
                && around.directory.sessions.get(&key) == Some(&dialog.id)
            {
                around.directory.sessions.remove(&key);
            }
        }
        if any {
            around.news.push(News::Ended { dialog: id, at });
        }
    }

    /// Gives up the transactions that have timed out: all of them, if there is no `now`.
    pub fn expire(&mut self, now: Option<Time>, around: &mut Surroundings<'_>) {
        let has_expired = |pending: &Pending| now.is_none_or(|now| pending.has_expired(now));
        while let Some(index) = self.pending.iter().position(has_expired) {
            self.retire(index, around);
        }
        if self.pending.is_empty() {
            // A dialog with one tag is kept only while it is all that is known of the call.
            let answered = self.dialogs.iter().any(|it| it.has_agreed() && it.id.has_both_tags());
            self.dialogs.retain(|it| !it.is_over() && (it.id.has_both_tags() || !answered));
            self.dialogs.shrink_to_fit();
            self.pending.shrink_to_fit();
        }
    }

    fn retire(&mut self, index: usize, around: &mut Surroundings<'_>) {
        let mut pending = self.pending.remove(index);
        if let Some((id, at)) = pending.unconfirmed_failure() {
            self.abandon(id, at, around);
        }
        pending.report(around.directory, around.news);
    }

    pub fn is_busy(&self) -> bool {
        !self.pending.is_empty()
    }

    /// Whether nothing more is expected under this Call-ID.
    pub fn is_spent(&self, now: Time) -> bool {
        !self.is_busy() && self.dialogs.is_empty() && self.kept_until.is_none_or(|end| end <= now)
    }

    /// A measure of the memory in use, in units of a few hundred octets.
    pub fn weight(&self) -> usize {
        1 + 2 * self.dialogs.len() + self.pending.iter().map(Pending::weight).sum::<usize>()
    }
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
