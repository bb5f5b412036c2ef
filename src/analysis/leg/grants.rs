//! Each time that a client had the floor.

use super::speech::BurstRtpStats;
use crate::analysis::correlate::Departure;
use crate::analysis::ids::BurstId;
use crate::evidence::{Cause, FloorFields, Period, Stamp};
use crate::time::{Interval, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BurstEnd {
    Released,
    Revoked,
    Idle,
    Taken,
    Disconnected,
    Bye,
    /// An encrypted message or a new call came, so it is not known.
    Unknown,
    Ongoing,
}

impl From<Departure> for BurstEnd {
    fn from(departure: Departure) -> Self {
        match departure {
            Departure::Bye => Self::Bye,
            Departure::Disconnect => Self::Disconnected,
            Departure::Unknown => Self::Unknown,
        }
    }
}

impl BurstEnd {
    pub fn name(self) -> &'static str {
        match self {
            Self::Released => "released",
            Self::Revoked => "revoked",
            Self::Idle => "idle",
            Self::Taken => "taken",
            Self::Disconnected => "disconnected",
            Self::Bye => "bye",
            Self::Unknown => "unknown",
            Self::Ongoing => "ongoing",
        }
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::Idle => "by Floor Idle",
            Self::Taken => "by Floor Taken",
            Self::Bye => "by SIP BYE",
            Self::Ongoing => "still held at the end",
            _ => self.name(),
        }
    }
}

/// What shows a grant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Proof {
    Message,
    /// `mc_granted` in the answer.
    Sdp,
    /// The capture lacks Floor Granted, but has its Ack, its Floor Taken or the forwarded speech.
    Effects,
}

#[derive(Clone, Debug)]
pub(crate) struct Grant {
    pub at: Stamp,
    pub proof: Proof,
    pub burst: BurstId,
    /// The first Floor Granted, and the time of the last.
    pub message: Option<Stamp>,
    pub renewed: Time,
    /// The Duration, unless it is absent or 0.
    pub limit: Option<u16>,
    /// The soonest that any of the Floor Granted runs out.
    pub expires: Option<Time>,
    /// The dual floor or the multi-talker bit.
    pub shared: bool,
    /// Nothing shows that it lacks those bits.
    pub may_share: bool,
    /// The emergency or the imminent peril bit.
    pub urgent: bool,
    /// The talker's RTP SSRC, if the grant gave it.
    pub ssrc: Option<u32>,
    pub ended: BurstEnd,
    pub end: Option<Stamp>,
    pub cause: Option<Cause>,
    /// From this grant to the client's next.
    pub rtp: BurstRtpStats,
}

impl Grant {
    pub fn new(at: Stamp, proof: Proof, burst: BurstId) -> Self {
        Self {
            at,
            proof,
            burst,
            message: None,
            renewed: at.time,
            limit: None,
            expires: None,
            shared: false,
            may_share: true,
            urgent: false,
            ssrc: None,
            ended: BurstEnd::Ongoing,
            end: None,
            cause: None,
            rtp: BurstRtpStats::default(),
        }
    }

    pub fn is_held(&self) -> bool {
        self.end.is_none()
    }

    pub fn covers(&self, period: Period) -> bool {
        self.at.time <= period.from && self.end.is_none_or(|end| end.time > period.to)
    }

    /// Takes in a Floor Granted, the first or a further one.
    pub fn granted(&mut self, at: Stamp, fields: &FloorFields) {
        if self.message.is_none() {
            self.message = Some(at);
            self.may_share = false;
        }
        let limit = fields.duration.filter(|&seconds| seconds > 0);
        if let Some(seconds) = limit {
            let start = if self.limit.is_none() { self.at.time } else { at.time };
            let expires = start + Interval::seconds(seconds.into());
            self.expires = Some(self.expires.map_or(expires, |sooner| sooner.min(expires)));
        }
        self.renewed = at.time;
        self.limit = self.limit.max(limit);
        self.ssrc = self.ssrc.or(fields.ssrc);
        self.shared |= fields.shared_floor;
        self.urgent |= fields.is_urgent();
        self.may_share |= fields.may_share_floor();
    }
}

#[derive(Default)]
pub(crate) struct Grants {
    pub all: Vec<Grant>,
}

impl Grants {
    pub fn held(&self) -> Option<&Grant> {
        self.all.last().filter(|grant| grant.is_held())
    }

    pub fn held_mut(&mut self) -> Option<&mut Grant> {
        self.all.last_mut().filter(|grant| grant.is_held())
    }

    /// The last that began no later than this.
    pub fn at(&self, time: Time) -> Option<&Grant> {
        self.all.iter().rev().find(|grant| grant.at.time <= time)
    }

    /// The one whose first Floor Granted is this message.
    pub fn begun_by(&self, message: Stamp) -> Option<&Grant> {
        let mut recent = self.all.iter().rev().take_while(|it| it.renewed >= message.time);
        recent.find(|grant| grant.message == Some(message))
    }

    pub fn start(&mut self, grant: Grant) {
        self.all.reserve_exact(usize::from(self.all.is_empty()));
        self.all.push(grant);
    }

    pub fn end(&mut self, how: BurstEnd, at: Stamp, cause: Option<Cause>) {
        if let Some(grant) = self.held_mut() {
            grant.ended = how;
            grant.end = Some(at);
            grant.cause = cause;
        }
    }

    pub fn forget_before(&mut self, time: Time) {
        self.all.retain(|grant| grant.end.is_none_or(|end| end.time >= time));
    }
}
