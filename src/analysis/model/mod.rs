//! All that is known so far, and the questions that a rule may ask of it.

mod finish;
mod floor;
mod housekeeping;
mod media;
mod messages;
mod signalling;

use std::net::IpAddr;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::media::{Recognised, StreamOwner};
use super::change::Change;
use super::correlate::{CallChange, Correlator};
use super::ids::{BurstId, CallKey, LegId, Member};
use super::leg::Leg;
use crate::analysis::floor::Call;
use crate::mcdata::DataLog;
use crate::recent_map::RecentMap;
use crate::role::Role;
use crate::sip::{Dialogs, Transaction};
use crate::time::Time;

/// Of a call with more legs, only so many are gone through for each talker.
const MAX_MEMBERS_SCANNED: usize = 10_000;

/// How much of the past is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum History {
    /// Only what a rule may still ask for, so that memory grows with the live legs alone.
    Recent,
    /// Every leg, request, burst and transaction, for the results.
    Whole,
}

/// Legs that the capture shows only in part.
#[derive(Clone, Copy, Default)]
struct LegCounts {
    pub legs: u64,
    pub without_sip: u64,
    pub one_way: u64,
}

pub(crate) struct Model {
    correlator: Correlator<Leg>,
    /// The floors of the calls that have members, or lately had.
    calls: FxHashMap<CallKey, Call>,
    last_burst: BurstId,
    dialogs: Dialogs,
    data: DataLog,
    /// By the slot of each stream.
    owners: Vec<StreamOwner>,
    /// The last forwarded packet that was recognised. The next is usually the same, to another.
    recognised: Option<Recognised>,
    /// Servers that have been seen to send speech, and to use multicast.
    forwarding: RecentMap<IpAddr, ()>,
    broadcasting: RecentMap<IpAddr, ()>,
    history: History,
    /// Only with the whole history.
    transactions: Vec<Arc<Transaction>>,
    /// Of the legs that have been forgotten.
    leg_counts: LegCounts,
    has_speech: bool,
    messages: u64,
    /// Messages that were not followed, because there were too many legs.
    refused: u64,
    /// When the legs were last gone through, and how many events have come since.
    tidied: (Time, usize),
    changes: Vec<Change>,
    moves: Vec<(Member, CallKey)>,
    now: Time,
}

impl Model {
    pub fn new(history: History) -> Self {
        Self {
            correlator: Correlator::new(),
            calls: FxHashMap::default(),
            last_burst: BurstId(std::num::NonZeroU64::MIN),
            dialogs: Dialogs::default(),
            data: DataLog::default(),
            owners: Vec::new(),
            recognised: None,
            forwarding: RecentMap::default(),
            broadcasting: RecentMap::default(),
            history,
            transactions: Vec::new(),
            leg_counts: LegCounts::default(),
            has_speech: false,
            messages: 0,
            refused: 0,
            tidied: (Time::EARLIEST, 0),
            changes: Vec::new(),
            moves: Vec::new(),
            now: Time::EARLIEST,
        }
    }

    /// The time up to which everything has been taken in.
    #[inline]
    pub fn now(&self) -> Time {
        self.now
    }

    #[inline]
    pub fn advance(&mut self, time: Time) {
        self.now = self.now.max(time);
    }

    /// For the rules to take.
    #[inline]
    pub fn changes(&mut self) -> &mut Vec<Change> {
        &mut self.changes
    }

    /// The members that have turned out to be in another call, for a view to take.
    pub fn take_moves(&mut self) -> impl Iterator<Item = (Member, CallKey)> {
        self.moves.drain(..)
    }

    pub fn correlator(&self) -> &Correlator<Leg> {
        &self.correlator
    }

    #[inline]
    pub fn leg(&self, id: LegId) -> Option<&Leg> {
        self.correlator.leg(id)
    }

    /// The call that a leg was in at this time.
    pub fn call_of(&self, leg: &Leg, time: Time) -> Option<&Call> {
        self.calls.get(&self.correlator.call_of(leg.membership_at(time)?.member)?)
    }

    /// The legs that are in a call, and those that left it no earlier than `since`.
    pub fn members(&self, call: &Call, since: Time) -> impl Iterator<Item = &Leg> {
        let members = self.correlator.members(call.key, since).take(MAX_MEMBERS_SCANNED);
        members.filter_map(|member| self.leg(member.leg))
    }

    /// The legs that have had the floor lately, the latest first.
    pub fn recent_talkers<'a>(&'a self, call: &'a Call) -> impl Iterator<Item = &'a Leg> {
        call.talkers.iter().rev().filter_map(|&id| self.leg(id))
    }

    pub fn data(&self) -> &DataLog {
        &self.data
    }

    /// Whether the leg's server has sent any speech that the capture holds.
    pub fn shows_forwarding(&self, leg: &Leg) -> bool {
        self.forwarding.contains(&leg.ends.endpoint(Role::Server).ip())
    }

    /// Whether the client may get Floor Taken, Floor Idle and speech by MBMS, where we see none.
    pub fn may_use_multicast(&self, leg: &Leg) -> bool {
        leg.has_stopped_media || self.broadcasting.contains(&leg.ends.endpoint(Role::Server).ip())
    }

    /// Whether speech to this client would be known as its own.
    pub fn would_see_speech_to(&self, leg: &Leg) -> bool {
        self.correlator.would_see_speech_to(leg, leg.incoming.is_some())
    }

    pub fn refused(&self) -> u64 {
        self.refused
    }

    /// Brings the floors into line with what the correlator has made of the calls.
    fn follow_calls(&mut self) {
        for change in self.correlator.take_call_changes() {
            match change {
                CallChange::Moved(member, call) => self.moves.push((member, call)),
                CallChange::Joined { from, into } => {
                    if let Some(smaller) = self.calls.remove(&from) {
                        self.calls.entry(into).or_insert_with(|| Call::new(into)).absorb(smaller);
                    }
                }
                // Which part of its history belongs to which part of the call is not known.
                CallChange::Split(call) => _ = self.calls.remove(&call),
            }
        }
    }
}
