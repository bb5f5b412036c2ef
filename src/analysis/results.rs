//! What is told of each leg once the capture has ended.

use std::net::SocketAddr;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::correlate::{Link, Session};
use super::ids::{BurstId, LegId};
use super::kpi::KpiSample;
use super::leg::{BurstEnd, Outcome};
use crate::evidence::{Cause, Stamp};
use crate::mcdata::DataResults;
use crate::sip::{Parameters, Transaction};
use crate::time::{Interval, Moment, Time};

#[derive(Default)]
pub(crate) struct Results {
    /// In the order of their first messages.
    pub legs: Vec<LegSummary>,
    /// In the order of their requests.
    pub transactions: Vec<LinkedTransaction>,
    pub data: DataResults,
    /// What the capture lacks, each ready to print.
    pub remarks: Vec<String>,
}

/// A SIP transaction, with what came of it on the floor.
#[derive(Clone, Debug)]
pub(crate) struct LinkedTransaction {
    pub transaction: Arc<Transaction>,
    pub leg: Option<LegId>,
    pub call: Option<usize>,
    /// For a call: the first grant on its leg in that call.
    pub first_grant: Option<Moment>,
}

#[derive(Clone, Debug)]
pub(crate) struct LegSummary {
    pub id: LegId,
    /// Its first call. Calls count from 1, in the order of their first messages.
    pub call: usize,
    /// Each of its calls, with the frame from which it holds.
    pub(super) memberships: Vec<(u64, usize)>,
    pub client: SocketAddr,
    /// The server, or where an off-network client sends to.
    pub peer: SocketAddr,
    /// Every address under which each was captured.
    pub client_addresses: Vec<SocketAddr>,
    pub peer_addresses: Vec<SocketAddr>,
    pub off_network: bool,
    /// The MCPTT ID if it is known, else the SIP identity.
    pub user: Option<Arc<str>>,
    pub sip_identity: Option<Arc<str>>,
    pub group: Option<Arc<str>>,
    pub media: Option<SocketAddr>,
    pub parameters: Option<Parameters>,
    /// Why it has its dialog, and why it is in its first call.
    pub dialog_link: Option<Link>,
    pub call_link: Option<Link>,
    pub first: Moment,
    pub last: Time,
    /// All its messages are in these.
    pub frames: RangeInclusive<u64>,
    pub timed: bool,
    pub from_client: u64,
    pub to_client: u64,
    pub encrypted: u64,
    pub requests: Vec<Request>,
    pub bursts: Vec<Burst>,
    pub sessions: Vec<Session>,
    pub(super) kpi_samples: Vec<KpiSample>,
}

impl LegSummary {
    /// A NAT may give a client another port, and show it under two addresses.
    pub fn is_client(&self, endpoint: SocketAddr) -> bool {
        self.client_addresses.contains(&endpoint)
    }

    /// A pre-established session serves one call after another.
    pub fn calls(&self) -> impl Iterator<Item = usize> {
        self.memberships.iter().map(|&(_, call)| call)
    }

    /// The frames in which its messages are those of this call.
    pub fn frames_of_call(&self, call: usize) -> impl Iterator<Item = RangeInclusive<u64>> {
        let own =
            self.memberships.iter().enumerate().filter(move |(_, membership)| membership.1 == call);
        own.map(|(index, &(from, _))| {
            let first = if index == 0 { *self.frames.start() } else { from };
            first..=self.memberships.get(index + 1).map_or(*self.frames.end(), |next| next.0 - 1)
        })
    }

    pub fn call_at(&self, frame: u64) -> usize {
        let begun = self.memberships.partition_point(|&(from, _)| from <= frame);
        self.memberships.get(begun.saturating_sub(1)).map_or(self.call, |&(_, call)| call)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub call: usize,
    pub sent: Moment,
    /// Made in SDP, with no control message.
    pub implicit: bool,
    pub priority: Option<u8>,
    pub repeats: u32,
    pub queued: bool,
    pub outcome: Outcome,
    /// The message that decided the outcome, if the capture has it.
    pub answer: Option<Moment>,
    pub cause: Option<Cause>,
    pub(super) wait: Option<Interval>,
}

impl Request {
    /// `None` if the answer is only inferred, or the clock stepped in between.
    pub fn wait(&self) -> Option<Interval> {
        self.wait
    }

    /// Whether KPI 1 applies: it waited neither in the queue nor for the call to be set up.
    pub fn is_direct(&self) -> bool {
        !self.queued && !self.implicit
    }

    pub fn access(&self) -> Option<Interval> {
        self.wait.filter(|_| self.outcome == Outcome::Granted)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Burst {
    pub(super) id: BurstId,
    pub call: usize,
    /// If the grant is only inferred, the first sign of it.
    pub grant: Moment,
    /// Granted in SDP, with no control message.
    pub implicit: bool,
    /// The capture lacks the grant, and shows its effects.
    pub inferred: bool,
    /// The Duration, unless it is absent or 0.
    pub limit: Option<u16>,
    /// The dual floor or the multi-talker bit.
    pub shared: bool,
    /// The emergency or the imminent peril bit.
    pub(super) urgent: bool,
    pub ended: BurstEnd,
    pub end: Option<Moment>,
    pub cause: Option<Cause>,
    /// From this grant to the client's next. `None` if its speech would not have been recognised.
    pub rtp_packets: Option<u64>,
    pub rtp_lost: Option<u64>,
    pub jitter: Option<Interval>,
    pub first_rtp: Option<Moment>,
    pub last_rtp: Option<Moment>,
    /// In the order of their legs.
    pub listeners: Vec<Listener>,
    pub(super) length: Option<Interval>,
    pub(super) first_rtp_delay: Option<Interval>,
}

impl Burst {
    pub fn length(&self) -> Option<Interval> {
        self.length
    }

    pub fn first_rtp_delay(&self) -> Option<Interval> {
        self.first_rtp_delay
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Listener {
    pub leg: LegId,
    pub client: SocketAddr,
    pub user: Option<Arc<str>>,
    /// `None` if the capture would not show them.
    pub rtp_packets: Option<u64>,
    /// Those of them that drew an ICMP error.
    pub unreachable_packets: u64,
    /// The median time through the server.
    pub transit: Option<Interval>,
    pub(super) first_rtp: Option<Stamp>,
}
