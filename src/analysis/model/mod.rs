//! All that is known so far, and the questions that a rule may ask of it.

mod finish;
mod floor;
mod hindsight;
mod housekeeping;
mod media;
mod membership;
mod messages;
mod routing;
mod signalling;

use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::change::Change;
use super::ids::{BurstId, LegId};
use super::leg::Leg;
use crate::analysis::correlate::call_links::Talkers;
use crate::analysis::correlate::calls::Calls;
use crate::analysis::correlate::dialogs::DialogHops;
use crate::analysis::correlate::legs::{LegKey, Legs, only};
use crate::analysis::floor::Call;
use crate::evidence::{Role, StreamId};
use crate::mcdata::DataLog;
use crate::net::Route;
use crate::sip::{CallId, DialogId, Dialogs, Negotiation, Transaction};
use crate::time::Time;

/// Of a call with more legs, only so many are gone through for each talker.
const MAX_MEMBERS_SCANNED: usize = 10_000;

/// How much of the past is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum History {
    /// Only what a rule may still ask for, so that memory grows with the live legs alone.
    Recent,
    /// Every leg, request, burst and transaction, for the story.
    Whole,
}

/// Whose an RTP stream is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Owner {
    #[default]
    Nobody,
    Talker(LegId),
    /// The server sends it, to a listener whose leg may not be known.
    Forwarded {
        listener: Option<LegId>,
        talker: Option<LegId>,
    },
}

#[derive(Clone, Copy, Default)]
pub(super) struct StreamOwner {
    pub stream: StreamId,
    pub owner: Owner,
    /// The owner is worked out again if a packet comes after this.
    pub good_until: Time,
}

/// A packet that the server sends on, as its talker sent it.
#[derive(Clone, Copy)]
pub(super) struct Recognised {
    pub talker: LegId,
    /// Its sequence number, timestamp and digest.
    pub marks: (u16, u32, u32),
    pub provenance: Provenance,
}

/// What is known of where a forwarded packet came from.
#[derive(Clone, Copy)]
pub(super) struct Provenance {
    pub burst: Option<BurstId>,
    /// When it reached the server.
    pub arrived: Option<Time>,
}

/// What only the story needs.
#[derive(Default)]
pub(super) struct Archive {
    pub transactions: Vec<Arc<Transaction>>,
    pub dialogs: FxHashMap<CallId, Vec<(DialogId, LegId)>>,
}

/// Legs that the capture shows only in part.
#[derive(Clone, Copy, Default)]
pub(super) struct LegCounts {
    pub legs: u64,
    pub without_sip: u64,
    pub one_way: u64,
}

pub(crate) struct Model {
    pub(super) legs: Legs,
    pub(super) calls: Calls,
    pub(super) talkers: Talkers,
    pub(super) dialogs: Dialogs,
    pub(super) hops: DialogHops,
    pub(super) data: DataLog,
    /// By the slot of each stream.
    pub(super) claims: Vec<StreamOwner>,
    /// The last forwarded packet that was known again. The next is usually the same, to another.
    pub(super) recognised: Option<Recognised>,
    /// The leg that last sent RTP with each SSRC.
    pub(super) speaking: FxHashMap<u32, LegId>,
    /// Servers that have been seen to send speech, and to use multicast.
    pub(super) forwarding: FxHashSet<IpAddr>,
    pub(super) broadcasting: FxHashSet<IpAddr>,
    /// Servers that have been seen to listen on a port that they send from.
    pub(super) symmetric: FxHashSet<IpAddr>,
    /// The groups of off-network calls, by the address of their floor control.
    pub(super) off_network: FxHashMap<SocketAddr, Option<Arc<str>>>,
    pub(super) archive: Option<Archive>,
    /// Of the legs that have been forgotten.
    pub(super) leg_counts: LegCounts,
    pub(super) has_speech: bool,
    pub(super) messages: u64,
    /// Messages that were not followed, because there were too many legs.
    pub(super) refused: u64,
    /// When the legs were last gone through, and how many events have come since.
    pub(super) tidied: (Time, usize),
    /// For the rules to take.
    pub changes: Vec<Change>,
    /// The time up to which everything has been taken in.
    pub now: Time,
}

impl Model {
    pub fn new(history: History) -> Self {
        let is_whole = history == History::Whole;
        Self {
            legs: Legs::default(),
            calls: if is_whole { Calls::remembering_merges() } else { Calls::default() },
            talkers: Talkers::default(),
            dialogs: Dialogs::default(),
            hops: DialogHops::default(),
            data: DataLog::default(),
            claims: Vec::new(),
            recognised: None,
            speaking: FxHashMap::default(),
            forwarding: FxHashSet::default(),
            broadcasting: FxHashSet::default(),
            symmetric: FxHashSet::default(),
            off_network: FxHashMap::default(),
            archive: is_whole.then(Archive::default),
            leg_counts: LegCounts::default(),
            has_speech: false,
            messages: 0,
            refused: 0,
            tidied: (Time::EARLIEST, 0),
            changes: Vec::new(),
            now: Time::EARLIEST,
        }
    }

    pub fn leg(&self, id: LegId) -> Option<&Leg> {
        self.legs.get(id)
    }

    /// The leg that goes by this offer and answer now.
    pub fn leg_agreed_by(&self, negotiation: &Arc<Negotiation>) -> Option<&Leg> {
        let mut hops = self.hops.of_dialog(negotiation.dialog);
        self.legs.get(hops.find(|(_, hop)| Arc::ptr_eq(&hop.negotiation, negotiation))?.1.leg?)
    }

    /// The call that a leg was in at this time, if that call still goes on.
    pub fn call_of(&self, leg: &Leg, time: Time) -> Option<&Call> {
        self.calls.get(leg.membership_at(time)?.call)
    }

    pub fn members<'a>(&'a self, call: &'a Call) -> impl Iterator<Item = &'a Leg> {
        call.members.iter().take(MAX_MEMBERS_SCANNED).filter_map(|&id| self.legs.get(id))
    }

    /// The legs that have had the floor lately, the latest first.
    pub fn recent_talkers<'a>(&'a self, call: &'a Call) -> impl Iterator<Item = &'a Leg> {
        call.talkers.iter().rev().filter_map(|&id| self.legs.get(id))
    }

    pub fn data(&self) -> &DataLog {
        &self.data
    }

    pub fn has_speech(&self) -> bool {
        self.has_speech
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
        let client = leg.ends.endpoint(Role::Client);
        let declared = leg.agreement.as_ref().and_then(|it| it.declared(Role::Client));
        let is_as_declared =
            declared.is_some_and(|it| it.media.is_some() && it.control == Some(client));
        // Elsewhere on its host, it is told from the others only by the talker's own SSRC.
        let is_alone = || only(self.legs.of_host(client.ip())).is_some();
        is_as_declared || is_alone() || leg.incoming.is_some() && self.is_distinct_on_host(leg)
    }

    /// Whether no other leg of its call, or on its server's port, has the client's address.
    pub(super) fn is_distinct_on_host(&self, leg: &Leg) -> bool {
        let Route { source: client, destination: server } = leg.ends.route();
        let is_alike = |other: &&Leg| {
            other.ended.is_none()
                && other.id != leg.id
                && (other.ends.endpoint(Role::Server) == server || other.call() == leg.call())
        };
        let on_port = self.legs.with(LegKey::Hosts(client.ip(), server));
        !on_port.chain(self.legs.of_host(client.ip())).any(|other| is_alike(&other))
    }

    pub fn refused(&self) -> u64 {
        self.refused
    }
}
