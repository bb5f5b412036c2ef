//! A leg, and how a message changes it.

use super::acks::{AckPart, Acks};
use super::grants::{BurstEnd, Grant, Grants, Proof};
use super::journal::Journal;
use super::message::{LegMessage, PreviousTaken};
use super::permission::{Notice, Permission};
use super::requests::{FloorRequests, Outcome};
use super::sessions::Sessions;
use super::speech::{ListenerStats, Spurt, UplinkRtp};
use crate::analysis::correlate::agreement::Agreement;
use crate::analysis::correlate::ends::{End, Ends, Mode};
use crate::analysis::correlate::talker::Talker;
use crate::analysis::correlate::user::User;
use crate::analysis::ids::{BurstId, CallKey, HopId, LegId};
use crate::analysis::located::{Anchor, PartyAtFault};
use crate::evidence::{FloorFields, Kind, Role, Stamp};
use crate::time::Time;
use crate::timing::{ANSWER_TIMEOUT, CROSSING, FAN_OUT};

/// Of each list, when no story is to be told.
const MAX_RECENT: usize = 2048;

/// The time that a leg spent in one call.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CallMembership {
    pub call: CallKey,
    pub since: Stamp,
    /// Its first message, or a grant in SDP.
    pub first: Option<Stamp>,
    pub left: Option<Stamp>,
    /// A Connect has named the call.
    pub is_connected: bool,
}

pub(crate) struct Leg {
    pub id: LegId,
    pub ends: Ends,
    pub user: User,
    pub agreement: Option<Agreement>,
    pub hops: Vec<HopId>,
    /// A pre-established session has one for each call.
    pub memberships: Vec<CallMembership>,
    /// By the end of its dialog.
    pub ended: Option<Stamp>,
    /// When an end last got another port.
    pub moved: Option<Time>,
    /// The last REFER for a call, which may ask for the floor as the session's SDP did.
    pub referred: Option<Stamp>,
    pub journal: Journal,
    pub acks: Acks,
    pub permission: Permission,
    pub requests: FloorRequests,
    pub grants: Grants,
    pub sessions: Sessions,
    pub last_taken: Option<Box<PreviousTaken>>,
    /// The header SSRC and the Message Sequence Number of the last Floor Taken or Floor Idle.
    last_numbered: Option<(Option<u32>, u16)>,
    pub uplink: Option<Box<UplinkRtp>>,
    pub listened_bursts: Vec<ListenerStats>,
    /// The latest speech that was sent to the client.
    pub incoming: Option<Spurt>,
    /// It has asked for no unicast media, at some time.
    pub has_stopped_media: bool,
    pub last_seen: Stamp,
    /// The first and the last that have held a message of it.
    pub frames: Option<(u64, u64)>,
    pub encrypted: u64,
    /// Some message had no time.
    pub untimed: bool,
    /// The user's selection takes one of its messages.
    pub is_selected: bool,
}

impl Leg {
    pub fn new(id: LegId, ends: Ends, at: Stamp) -> Self {
        Self {
            id,
            ends,
            user: User::default(),
            agreement: None,
            hops: Vec::new(),
            memberships: Vec::new(),
            ended: None,
            moved: None,
            referred: None,
            journal: Journal::default(),
            acks: Acks::default(),
            permission: Permission::Unknown,
            requests: FloorRequests::default(),
            grants: Grants::default(),
            sessions: Sessions::default(),
            last_taken: None,
            last_numbered: None,
            uplink: None,
            listened_bursts: Vec::new(),
            incoming: None,
            has_stopped_media: false,
            last_seen: at,
            frames: None,
            encrypted: 0,
            untimed: false,
            is_selected: false,
        }
    }

    pub fn has_messages(&self) -> bool {
        self.ends.sent(Role::Client) + self.ends.sent(Role::Server) > 0
    }

    /// Whether it has a dialog whose SDP does not show the client's control port.
    pub fn is_matched_by_host(&self) -> bool {
        self.agreement.as_ref().is_some_and(|agreement| {
            let declared = agreement.declared(Role::Client).and_then(|it| it.control);
            self.ends.endpoints(Role::Client).all(|seen| Some(seen) != declared)
        })
    }

    /// The call that it is in now.
    pub fn call(&self) -> Option<CallKey> {
        self.memberships
            .last()
            .filter(|membership| membership.left.is_none())
            .map(|membership| membership.call)
    }

    pub fn membership_at(&self, time: Time) -> Option<&CallMembership> {
        self.memberships
            .iter()
            .rev()
            .find(|membership| membership.since.time <= time)
            .or(self.memberships.first())
    }

    /// Whether the call that it was in at `from` was over for it by `to`.
    pub fn has_left(&self, from: Time, to: Time) -> bool {
        self.membership_at(from)
            .and_then(|membership| membership.left)
            .is_some_and(|left| left.time <= to)
    }

    /// Whether the rules of the floor apply: they need times, one client and one server.
    pub fn is_checked(&self) -> bool {
        let may_be_off_network = self.agreement.is_none() && self.ends.all_name_a_user();
        !self.untimed && self.ends.mode() == Mode::OnNetwork && !may_be_off_network
    }

    /// Whether a message goes against the direction that the specification gives it.
    pub fn is_wrong_direction(&self, sender: End, fields: &FloorFields) -> bool {
        fields.sender.is_some_and(|role| role != self.ends.role(sender))
    }

    pub fn sender_of(&self, message: &LegMessage) -> Role {
        self.ends.role(message.sender)
    }

    pub fn party_at_fault(&self, role: Role) -> PartyAtFault {
        let is_known = self.ends.mode() != Mode::OffNetwork;
        PartyAtFault { role: is_known.then_some(role), endpoint: self.ends.endpoint(role) }
    }

    /// The client, if this is the SSRC in its Floor Granted.
    pub fn talker(&self, granted: Option<u32>) -> Talker {
        self.user.talker().with_ssrcs(granted, self.ends.ssrc(Role::Client))
    }

    /// Whether the client is known to be the one that a message names.
    pub fn is_named(&self, named: &Talker) -> bool {
        self.talker(self.grants.held().and_then(|grant| grant.ssrc)).is(named)
    }

    pub fn listened(&self, burst: BurstId) -> Option<&ListenerStats> {
        self.listened_bursts.iter().rev().take(64).find(|listened| listened.burst == burst)
    }

    #[inline]
    pub fn listened_mut(&mut self, burst: BurstId, now: Time) -> &mut ListenerStats {
        let place = match self.listened_bursts.last() {
            Some(last) if last.burst == burst => self.listened_bursts.len() - 1,
            _ => self.place_of_listened(burst, now),
        };
        &mut self.listened_bursts[place]
    }

    #[cold]
    fn place_of_listened(&mut self, burst: BurstId, now: Time) -> usize {
        /// Turns that overlap, as when several talk or the last packets of one trail.
        const AT_ONCE: usize = 4;
        let count = self.listened_bursts.len();
        match self
            .listened_bursts
            .iter()
            .rev()
            .take(AT_ONCE)
            .position(|listened| listened.burst == burst)
        {
            Some(back) => count - 1 - back,
            None => {
                if let Some(old) = count.checked_sub(AT_ONCE) {
                    self.listened_bursts[old].conclude();
                }
                self.listened_bursts.reserve_exact(usize::from(count == 0));
                self.listened_bursts.push(ListenerStats::new(burst, now));
                count
            }
        }
    }

    /// The first send, if this message is a repeat. This is the only test for a retransmission.
    pub fn repeated(&self, sender: End, at: Stamp, fields: &FloorFields) -> Option<Stamp> {
        let goes_right_way = !self.is_wrong_direction(sender, fields);
        match fields.kind {
            kind if !kind.can_repeat() => None,
            Kind::Request if goes_right_way => self.requests.repeated(at.time),
            Kind::Granted if goes_right_way => self.grants.held()?.message,
            _ => self
                .journal
                .said_before(sender, at.time, fields)
                .or_else(|| self.acks.restated(sender, at.time, fields)),
        }
    }

    /// Files a message, whichever way it goes.
    pub fn record(&mut self, message: &LegMessage) -> AckPart {
        let (at, original) = (message.at, message.repeats.unwrap_or(message.at));
        self.journal.push(message.sender, at, original, &message.fields);
        self.acks.message(message.sender, at, original, &message.fields)
    }

    /// Whether a message shows, with no SIP to say so, that the ports now serve another call: it
    /// comes under another SSRC, and its number has gone back.
    pub fn is_counted_afresh(&self, fields: &FloorFields) -> bool {
        self.agreement.is_none()
            && self.last_numbered.is_some_and(|(ssrc, _)| ssrc != fields.header_ssrc)
            && self.number_step(fields).is_some_and(|step| step < -1)
    }

    /// How far the Message Sequence Number has moved since the last message that had one.
    fn number_step(&self, fields: &FloorFields) -> Option<i16> {
        let (_, before) = self.last_numbered?;
        Some(fields.sequence?.wrapping_sub(before).cast_signed())
    }

    /// Forgets what was concluded while the ends were taken for each other.
    pub fn swap_roles(&mut self) {
        self.permission = Permission::Unknown;
        self.requests = FloorRequests::default();
        self.grants = Grants::default();
        self.user = User::default();
        if let Some(agreement) = &mut self.agreement {
            agreement.swap_roles();
        }
    }

    /// Takes in a message that goes the right way. For a Floor Granted the floor is already held.
    pub fn message(&mut self, at: Stamp, anchor: &Anchor, fields: &FloorFields) {
        let ends_burst = self.ends_burst(at, fields);
        if fields.kind == Kind::Request {
            let is_revoked = matches!(self.permission, Permission::Revoked(_));
            self.requests.request(at, fields.priority, is_revoked);
        } else {
            if fields.kind == Kind::Release && self.has_spoken_since_asking() {
                self.requests.close(Outcome::Unknown, at.time, None, None);
            }
            self.requests.message(at, fields);
        }
        let notice = Notice {
            at,
            kind: fields.kind,
            name: anchor.message,
            selected: anchor.selected,
            is_explicit_refusal: false,
        };
        self.permission = self.permission.after(fields, notice, ends_burst);
        if self.number_step(fields).is_some_and(|step| step > 1) {
            self.requests.note_leap();
        }
        self.last_numbered =
            fields.sequence.map(|it| (fields.header_ssrc, it)).or(self.last_numbered);
        self.has_stopped_media |= fields.kind == Kind::StopMedia;
        let how = match fields.kind {
            Kind::Granted => return self.granted(at, fields),
            Kind::Release => BurstEnd::Released,
            Kind::Revoke => BurstEnd::Revoked,
            Kind::Disconnect => BurstEnd::Disconnected,
            Kind::Encrypted => BurstEnd::Unknown,
            _ if !ends_burst => return,
            Kind::ReleaseMultiTalker => BurstEnd::Released,
            Kind::Idle | Kind::Taken if fields.partial => BurstEnd::Unknown,
            Kind::Idle => BurstEnd::Idle,
            _ => BurstEnd::Taken,
        };
        self.grants.end(how, at, fields.cause);
    }

    /// Whether a message that tells of the floor says that this client has not got it.
    fn ends_burst(&self, at: Stamp, fields: &FloorFields) -> bool {
        match fields.kind {
            Kind::ReleaseMultiTalker => {
                self.is_named(&Talker::new(fields.ssrc, fields.user.as_ref()))
            }
            Kind::Idle | Kind::Taken if fields.shared_floor => false,
            Kind::Taken if self.is_named(&Talker::taken(fields)) => false,
            Kind::Idle | Kind::Taken => !self.is_just_granted(at.time),
            _ => false,
        }
    }

    /// Whether a message now may be older than the grant, which the client did not turn down.
    fn is_just_granted(&self, now: Time) -> bool {
        let is_fresh = self.grants.held().is_some_and(|grant| now - grant.at.time <= CROSSING);
        let mut recent =
            self.journal.recent(now).take_while(|entry| now - entry.at.time <= FAN_OUT);
        let last_word = recent.find(|it| matches!(it.kind, Kind::Release | Kind::Request));
        is_fresh && last_word.is_none_or(|entry| entry.kind == Kind::Request)
    }

    /// A client that talks while it waits for an answer has had one that the capture lacks.
    fn has_spoken_since_asking(&self) -> bool {
        let spoke = self.uplink.as_ref().and_then(|uplink| uplink.last_packet());
        let asked = self.requests.current().filter(|request| request.queued.is_none());
        asked.zip(spoke).is_some_and(|(request, spoke)| spoke > request.sent.time)
    }

    fn granted(&mut self, at: Stamp, fields: &FloorFields) {
        let Some(grant) = self.grants.held_mut() else { return };
        if grant.proof == Proof::Effects && at.time - grant.at.time <= FAN_OUT {
            grant.proof = Proof::Message;
            grant.at = at;
        }
        grant.granted(at, fields);
    }

    /// Starts a burst that a Floor Granted is about to confirm.
    pub fn hold_floor(&mut self, at: Stamp, burst: BurstId) {
        self.grants.start(Grant::new(at, Proof::Message, burst));
    }

    pub fn grant_in_sdp(&mut self, at: Stamp, burst: BurstId) {
        self.requests.close(Outcome::Granted, at.time, Some(at), None);
        self.permission = Permission::Has;
        self.grants.start(Grant::new(at, Proof::Sdp, burst));
    }

    /// The open request was granted, although the capture has no Floor Granted so far.
    pub fn infer_grant(&mut self, at: Stamp, burst: BurstId) {
        self.requests.close(Outcome::Granted, at.time, None, None);
        self.permission = Permission::Has;
        self.grants.start(Grant::new(at, Proof::Effects, burst));
    }

    /// The client's part in the call is over, by SIP or because another call starts.
    pub fn hang_up(&mut self, how: BurstEnd, at: Stamp) {
        match how {
            BurstEnd::Unknown => self.requests.close(Outcome::Unknown, at.time, None, None),
            _ => self.requests.close(Outcome::Cancelled, at.time, Some(at), None),
        }
        self.grants.end(how, at, None);
        self.permission = Permission::Unknown;
        self.last_taken = None;
        self.last_numbered = None;
    }

    /// Where time stands still nothing grows old, so the lists are also bounded by their length.
    pub fn shorten(&mut self) {
        fn halve<T>(list: &mut Vec<T>) {
            if list.len() > MAX_RECENT {
                list.drain(..MAX_RECENT / 2);
            }
        }
        halve(&mut self.requests.all);
        halve(&mut self.grants.all);
        halve(&mut self.sessions.all);
        halve(&mut self.listened_bursts);
        halve(&mut self.memberships);
    }

    /// Drops what no rule can still ask for. With `before`, also what only the story would need.
    pub fn tidy(&mut self, now: Time, before: Option<Time>) {
        self.journal.forget(now);
        self.acks.forget(now);
        if let Some(uplink) = &mut self.uplink
            && uplink.last_packet().is_some_and(|last| now - last > ANSWER_TIMEOUT)
        {
            uplink.forget_packets();
        }
        if self.incoming.is_some_and(|run| now - run.last.time > ANSWER_TIMEOUT) {
            for listened in self.listened_bursts.iter_mut().rev().take(8) {
                listened.conclude();
            }
        }
        let Some(before) = before else { return };
        self.requests.forget_before(before);
        self.grants.forget_before(before);
        let last_bursts = self.listened_bursts.len().saturating_sub(2);
        let old_bursts = self.listened_bursts.partition_point(|listened| listened.began < before);
        self.listened_bursts.drain(..old_bursts.min(last_bursts));
        let is_over =
            |membership: &CallMembership| membership.left.is_some_and(|left| left.time < before);
        let old_memberships =
            self.memberships.iter().take_while(|membership| is_over(membership)).count();
        self.memberships.drain(..old_memberships.min(self.memberships.len().saturating_sub(1)));
        self.sessions.all.drain(..self.sessions.all.len().saturating_sub(1));
    }
}
