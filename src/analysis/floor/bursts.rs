//! Talk bursts, and the RTP that is counted against them.

use super::Moment;
use crate::analysis::facts::{Cause, Facts, Kind};
use crate::analysis::{Anchor, Placed};
use crate::finding::Code;
use crate::time::{Interval, Time};

/// The default of T3, for which a server goes on forwarding after it has revoked the floor.
const GRACE: Interval = Interval::seconds(3);
const EARLY: Interval = Interval::seconds(1);
/// A holder who has shown no sign for this long, or for its Duration, may have let go unseen.
const STALE: Interval = Interval::seconds(60);
const TOO_LONG: u32 = 2;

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

#[derive(Clone, Debug)]
pub(crate) struct Burst {
    pub grant: Moment,
    /// Granted in SDP, with no control message.
    pub implicit: bool,
    /// The Duration, unless it is absent or 0.
    pub limit: Option<u16>,
    /// The dual floor or the multi-talker bit.
    pub shared: bool,
    pub ended: BurstEnd,
    pub end: Option<Moment>,
    pub cause: Option<Cause>,
    /// From this grant to the client's next. `None` if its media port is not known.
    pub rtp_packets: Option<u64>,
    pub first_rtp: Option<Moment>,
    pub last_rtp: Option<Moment>,
}

impl Burst {
    pub fn length(&self) -> Option<Interval> {
        Some(self.end?.time - self.grant.time)
    }
}

/// The burst that is going on, which is the last of all.
pub(in crate::analysis) struct Held {
    pub anchor: Anchor,
    /// The talker's RTP SSRC, if the grant gave it.
    pub ssrc: Option<u32>,
    /// The grant may have had a bit that allows a second talker.
    pub may_share: bool,
    last_grant: Time,
    /// The soonest that any of the grants runs out.
    expires: Option<Time>,
    conflict_checked: bool,
}

/// The message with which the client lost the floor or was denied it.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct Lost {
    pub frame: u64,
    pub time: Time,
    pub message: Option<&'static str>,
    pub selected: bool,
}

impl From<Anchor> for Lost {
    fn from(Anchor { frame, time, message, selected, .. }: Anchor) -> Self {
        Self { frame, time, message, selected }
    }
}

#[derive(Default)]
pub(in crate::analysis) struct Bursts {
    pub all: Vec<Burst>,
    pub held: Option<Box<Held>>,
    pub media_known: bool,
    lost: Option<Lost>,
    /// The last RTP packets: sequence number and timestamp, and when they came.
    recent: [([u8; 6], Time); 4],
}

impl Bursts {
    pub fn grant(&mut self, anchor: Anchor, facts: Option<&Facts<'_>>, history: bool) {
        self.lost = None;
        if self.held.is_none() {
            if !history {
                self.all.clear();
            }
            let rtp_packets = self.media_known.then_some(0);
            self.all.push(Burst {
                grant: anchor.into(),
                implicit: facts.is_none(),
                limit: None,
                shared: false,
                ended: BurstEnd::Ongoing,
                end: None,
                cause: None,
                rtp_packets,
                first_rtp: None,
                last_rtp: None,
            });
            self.held = Some(Box::new(Held {
                anchor,
                ssrc: None,
                may_share: true,
                last_grant: anchor.time,
                expires: None,
                conflict_checked: false,
            }));
        }
        let (Some(held), Some(burst), Some(facts)) = (&mut self.held, self.all.last_mut(), facts)
        else {
            return;
        };
        // The first Floor Granted says more than the SDP before it.
        if held.anchor.serial.is_none() || held.anchor.serial == anchor.serial {
            (held.anchor, held.may_share) = (anchor, false);
        }
        let limit = facts.duration.filter(|&seconds| seconds > 0);
        let start = if burst.limit.is_none() { burst.grant.time } else { anchor.time };
        held.expires = held
            .expires
            .into_iter()
            .chain(limit.map(|seconds| start + Interval::seconds(seconds.into())))
            .min();
        (held.last_grant, held.ssrc) = (anchor.time, held.ssrc.or(facts.ssrc));
        held.may_share |= facts.shared_floor || facts.partial;
        (burst.limit, burst.shared) = (burst.limit.max(limit), burst.shared || facts.shared_floor);
    }

    /// `names_client` says whether the message is about this client's own user or SSRC.
    pub fn message(
        &mut self,
        facts: &Facts<'_>,
        anchor: Anchor,
        names_client: bool,
        history: bool,
        found: &mut Vec<Placed>,
    ) {
        let how = match facts.kind {
            Kind::Granted => return self.grant(anchor, Some(facts), history),
            Kind::Deny if self.held.is_none() => {
                return self.lost = self.lost.or(Some(anchor.into()));
            }
            Kind::Release => BurstEnd::Released,
            Kind::ReleaseMultiTalker if names_client => BurstEnd::Released,
            Kind::Revoke => BurstEnd::Revoked,
            Kind::Disconnect => BurstEnd::Disconnected,
            Kind::Closed => BurstEnd::Unknown,
            Kind::Idle | Kind::Taken
                if facts.shared_floor || self.held.is_none() || names_client =>
            {
                return;
            }
            Kind::Idle | Kind::Taken if facts.partial => BurstEnd::Unknown,
            Kind::Idle => BurstEnd::Idle,
            Kind::Taken => BurstEnd::Taken,
            _ => return,
        };
        if facts.cause.is_some_and(|cause| how == BurstEnd::Revoked && cause.value == TOO_LONG) {
            found.extend(self.early_revoke(anchor));
        }
        self.end(how, anchor, facts.cause, found);
    }

    pub fn end(
        &mut self,
        how: BurstEnd,
        anchor: Anchor,
        cause: Option<Cause>,
        found: &mut Vec<Placed>,
    ) {
        let certain = how != BurstEnd::Unknown;
        if certain && how != BurstEnd::Revoked {
            found.extend(self.overrun());
        }
        if let (Some(_), Some(burst)) = (self.held.take(), self.all.last_mut()) {
            (burst.ended, burst.end, burst.cause) = (how, certain.then(|| anchor.into()), cause);
        }
        // Once the call is over, its media port may serve one that we cannot see.
        let call_goes_on = certain && !matches!(how, BurstEnd::Disconnected | BurstEnd::Bye);
        self.lost = self.lost.or(Some(anchor.into())).filter(|_| call_goes_on);
    }

    fn early_revoke(&self, revoke: Anchor) -> Option<Placed> {
        let (held, burst) = (self.held.as_ref()?, self.all.last()?);
        (held.expires? - revoke.time > EARLY).then_some(())?;
        let text = format!(
            "the floor is revoked as 'Media burst too long' after {:.1} s, but frame {} granted it for {} s",
            (revoke.time - burst.grant.time).as_seconds(),
            held.anchor.frame,
            burst.limit?
        );
        Some(Placed::across(revoke, Code::EarlyRevoke, text, &[held.anchor.frame]))
    }

    pub fn overrun(&self) -> Option<Placed> {
        let (held, burst) = (self.held.as_ref()?, self.all.last()?);
        let (first, last, limit) = (burst.first_rtp?, burst.last_rtp?, burst.limit?);
        // The server's timer starts with the first packet, and a later grant may have restarted it.
        (last.time > first.time.max(held.last_grant) + Interval::seconds(limit.into()) + GRACE).then(|| {
            let talked = (last.time - first.time).as_seconds();
            let text =
                format!("the floor was granted for {limit} s, but RTP went on for {talked:.1} s with no Floor Revoke");
            Placed::across(held.anchor, Code::BurstOverrun, text, &[first.frame, last.frame])
        })
    }

    /// Counts a packet. If it is sent without the floor, returns the message that took the floor.
    #[inline]
    pub fn rtp(&mut self, at: Moment, packet: &[u8]) -> Option<Lost> {
        // A packet with no payload only keeps a NAT open.
        let &[_, _, a, b, c, d, e, f, _, _, _, _, _, ..] = packet else { return None };
        let id = [a, b, c, d, e, f];
        let slot = &mut self.recent[usize::from(b) % 4];
        if slot.0 == id && (at.time - slot.1).abs() <= Interval::millis(1) {
            return None;
        }
        *slot = (id, at.time);
        if let Some(burst) = self.all.last_mut() {
            burst.rtp_packets = burst.rtp_packets.map(|count| count + 1);
            burst.first_rtp.get_or_insert(at);
            burst.last_rtp = Some(at);
        }
        self.lost.take_if(|lost| at.time - lost.time > GRACE)
    }

    /// Whether the floor has just been held for long enough to be in conflict with another holder.
    pub fn conflict_is_due(&mut self, now: Time) -> bool {
        let held = self.held.as_mut().filter(|held| now - held.anchor.time > GRACE);
        held.is_some_and(|held| !std::mem::replace(&mut held.conflict_checked, true))
    }

    /// The burst, if it is certain that the client alone should hold the floor at `time`.
    pub fn exclusive(&self, time: Time) -> Option<&Held> {
        let (held, burst) = (self.held.as_ref()?, self.all.last()?);
        let last_sign = burst.last_rtp.map_or(held.last_grant, |rtp| rtp.time.max(held.last_grant));
        let fresh =
            time - last_sign <= STALE.max(Interval::seconds(burst.limit.unwrap_or(0).into()));
        (fresh && !held.may_share).then_some(held)
    }

    /// The frame of a grant that may yet get a finding, and when to look at it.
    pub fn pending(&self) -> Option<(u64, Time)> {
        let held = self.held.as_ref()?;
        match held.conflict_checked {
            false => Some((held.anchor.frame, held.anchor.time + GRACE)),
            true => (self.media_known && held.expires.is_some())
                .then_some((held.anchor.frame, Time(i64::MAX))),
        }
    }
}
