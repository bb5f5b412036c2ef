//! A leg, and how a message changes it.

use super::acks::{AckPart, Acks};
use super::grants::{BurstEnd, Grant, Grants, Proof};
use super::journal::Journal;
use super::listening::ListenerStats;
use super::message::{LegMessage, PreviousTaken};
use super::permission::{Notice, Permission};
use super::requests::{FloorRequests, Outcome};
use super::speech::{Spurt, UplinkRtp};
use crate::analysis::correlate::{Departure, End, Identity, LegState, Mode, Talker};
use crate::analysis::ids::BurstId;
use crate::analysis::located::Anchor;
use crate::evidence::{FloorFields, Kind, Packet, Period, Stamp, Urgency};
use crate::role::Role;
use crate::time::Time;
use crate::timing::{ANSWER_TIMEOUT, CROSSING, FAN_OUT};

/// Of each list, unless the whole history is kept.
const MAX_RECENT: usize = 2048;

/// The kind of call in a message's Floor Indicator, or its lack of one.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Indicator(Option<Urgency>);

pub(crate) struct Leg {
    identity: Identity,
    pub journal: Journal,
    pub acks: Acks,
    pub permission: Permission,
    pub requests: FloorRequests,
    pub grants: Grants,
    last_taken: Option<Box<PreviousTaken>>,

    pub uplink: Option<Box<UplinkRtp>>,
    pub listened_bursts: Vec<ListenerStats>,
    /// The latest speech that was sent to the client.
    pub incoming: Option<Spurt>,
    /// The latest of it that was of no known burst, as when the floor is idle.
    pub unannounced: Option<Spurt>,
    /// It has asked for no unicast media, at some time.
    pub has_stopped_media: bool,
    /// When ICMP last said that a port of the client is closed.
    pub last_unreachable: Option<Time>,
    /// The last Floor Indicator of each end, since SIP last changed the kind of call.
    indicated: [Option<Indicator>; 2],
    /// Of anything but the speech in `incoming`.
    pub last_seen: Stamp,

    pub encrypted: u64,
    /// Some message had no time.
    pub untimed: bool,
    /// The user's selection takes one of its messages.
    pub is_selected: bool,
}

impl std::ops::Deref for Leg {
    type Target = Identity;

    #[inline]
    fn deref(&self) -> &Identity {
        &self.identity
    }
}

impl LegState for Leg {
    fn new(identity: Identity, at: Stamp) -> Self {
        Self {
            identity,
            journal: Journal::default(),
            acks: Acks::default(),
            permission: Permission::Unknown,
            requests: FloorRequests::default(),
            grants: Grants::default(),
            last_taken: None,
            uplink: None,
            listened_bursts: Vec::new(),
            incoming: None,
            unannounced: None,
            has_stopped_media: false,
            last_unreachable: None,
            indicated: [None; 2],
            last_seen: at,
            encrypted: 0,
            untimed: false,
            is_selected: false,
        }
    }

    fn identity_mut(&mut self) -> &mut Identity {
        &mut self.identity
    }

    fn is_talking(&self) -> bool {
        self.grants.held().is_some()
    }

    fn may_release(&self) -> bool {
        self.is_talking()
            || matches!(self.permission, Permission::Revoked(_))
            || self.requests.current().is_some()
    }

    fn has_sent(&self, packet: &Packet) -> bool {
        self.uplink.as_ref().is_some_and(|uplink| uplink.with_header(packet).is_some())
    }

    fn left_call(&mut self, how: Departure, at: Stamp) {
        match how {
            Departure::Unknown => self.requests.infer(Outcome::Unknown, at.time),
            _ => self.requests.answer(Outcome::Cancelled, at),
        }
        self.grants.end(how.into(), at, None);
        self.permission = Permission::Unknown;
        self.last_taken = None;
    }

    fn roles_swapped(&mut self) {
        self.permission = Permission::Unknown;
        self.requests = FloorRequests::default();
        self.grants = Grants::default();
    }
}

impl Leg {
    /// Whether the rules of the floor apply: they need times, one client and one server.
    pub fn is_checked(&self) -> bool {
        let may_be_off_network = self.agreement.is_none() && self.ends.all_name_a_user();
        !self.untimed
            && !self.is_mixed
            && self.ends.mode() == Mode::OnNetwork
            && !may_be_off_network
    }

    pub fn sender_of(&self, message: &LegMessage) -> Role {
        self.ends.role(message.sender)
    }

    /// Whether the client is known to be the one that a message names.
    pub fn is_named(&self, named: &Talker) -> bool {
        self.talker(self.grants.held().and_then(|grant| grant.ssrc)).is(named)
    }

    pub fn last_activity(&self) -> Stamp {
        self.incoming
            .map(|run| run.last)
            .filter(|it| it.time > self.last_seen.time)
            .unwrap_or(self.last_seen)
    }

    /// Whether it had had messages by this time, and was sent none of this kind around it.
    pub fn was_passed_over(&self, kind: Kind, time: Time) -> bool {
        let around = Period::new(time - FAN_OUT, time + FAN_OUT);
        self.ends.first_sent(Role::Server).is_some_and(|first| first.time < around.from)
            && self.journal.has(&[kind], around) == Some(false)
    }

    /// When the client last sent speech.
    pub fn last_spoke(&self) -> Option<Time> {
        Some(self.uplink.as_ref()?.spurt?.last.time)
    }

    /// The first send, if this message is a repeat. This is the only test for a retransmission.
    pub fn repeated(&self, sender: End, at: Stamp, fields: &FloorFields) -> Option<Stamp> {
        let goes_right_way = !self.is_wrong_direction(sender, fields);
        let is_new_release = |first: &Stamp| {
            fields.kind == Kind::Release
                && self.journal.has(&[Kind::Request], Period::new(first.time, at.time))
                    != Some(false)
        };
        match fields.kind {
            kind if !kind.can_repeat() => None,
            Kind::Request if goes_right_way => self.requests.repeated(at.time),
            Kind::Granted if goes_right_way => self.grants.held()?.message,
            _ => self.journal.said_before(sender, at.time, fields).or_else(|| {
                self.acks.restated(sender, at.time, fields).filter(|first| !is_new_release(first))
            }),
        }
    }

    /// Files a message, whichever way it goes. `original` is its first send, which may be `at`.
    pub fn record(
        &mut self,
        sender: End,
        at: Stamp,
        original: Stamp,
        fields: &FloorFields,
    ) -> AckPart {
        if fields.kind != Kind::Foreign {
            self.journal.push(sender, at, original, fields);
        }
        self.acks.message(sender, at, original, fields)
    }

    /// Says whether a Request, Granted or Taken indicates another kind of call than the last one
    /// of its sender did.
    pub fn note_indicator(&mut self, sender: End, fields: &FloorFields) -> bool {
        let now = Some(Indicator(fields.urgency));
        matches!(fields.kind, Kind::Request | Kind::Granted | Kind::Taken)
            && !fields.partial
            && std::mem::replace(&mut self.indicated[sender as usize], now) != now
    }

    /// SIP has changed the kind of call, so the next indicators are looked at again.
    pub fn forget_indicators(&mut self) {
        self.indicated = [None; 2];
    }

    /// If this is a Floor Taken, returns the one before it.
    pub fn note_taken(&mut self, at: Stamp, fields: &FloorFields) -> Option<Box<PreviousTaken>> {
        let FloorFields { kind: Kind::Taken, sequence, header_ssrc, .. } = *fields else {
            return None;
        };
        let talker = Talker::taken(fields);
        self.last_taken.replace(Box::new(PreviousTaken {
            frame: at.frame,
            talker,
            sequence,
            header_ssrc,
        }))
    }

    /// Takes in a message that goes the right way. For a Floor Granted the floor is already held.
    pub fn message(&mut self, at: Stamp, anchor: &Anchor, fields: &FloorFields) {
        let ends_burst = self.ends_burst(at, fields);
        if fields.kind == Kind::Request {
            let is_revoked = matches!(self.permission, Permission::Revoked(_));
            self.requests.request(at, fields.priority, is_revoked);
        } else {
            if fields.kind == Kind::Release && self.has_spoken_since_asking() {
                self.requests.infer(Outcome::Unknown, at.time);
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
        let asked = self.requests.current().filter(|request| request.queued.is_none());
        asked.zip(self.last_spoke()).is_some_and(|(request, spoke)| spoke > request.sent.time)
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
        self.requests.answer(Outcome::Granted, at);
        self.permission = Permission::Has;
        self.grants.start(Grant::new(at, Proof::Sdp, burst));
    }

    /// The open request was granted, although the capture has no Floor Granted so far.
    pub fn infer_grant(&mut self, at: Stamp, burst: BurstId) {
        self.requests.infer(Outcome::Granted, at.time);
        self.permission = Permission::Has;
        self.grants.start(Grant::new(at, Proof::Effects, burst));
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

        halve(&mut self.listened_bursts);
    }

    /// Drops what no rule can still ask for. With `before`, also what only the results would need.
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
    }
}
