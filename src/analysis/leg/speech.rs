//! What a client said. Of a payload only a short digest is ever kept.

use std::collections::VecDeque;

use super::permission::Notice;
use crate::evidence::{Packet, Period, Stamp};
use crate::time::Time;
use crate::timing::{LONGEST_HOLE, LONGEST_TRANSIT, PAUSE, SUSTAINED};

/// A talker's packets are known again for so long when the server sends them on.
const RECENT_PACKETS: usize = 128;

/// A talker's speech in one burst.
#[derive(Clone, Debug, Default)]
pub(crate) struct BurstRtpStats {
    pub packets: u64,
    pub lost: u64,
    pub first: Option<Stamp>,
    pub last: Option<Stamp>,
    /// The last packet of speech while the floor was held.
    pub last_held: Option<Stamp>,
    /// In nanoseconds (RFC 3550 6.4.1). `None` without the clock rate.
    pub jitter: Option<f64>,
    previous: Option<(Time, Packet)>,
}

impl BurstRtpStats {
    pub fn add(&mut self, at: Stamp, packet: Packet, clock_rate: Option<u32>) {
        let follows = self.previous.is_some_and(|(_, before)| before.stream == packet.stream);
        self.lost = self.lost.saturating_add_signed(if follows { packet.lost.into() } else { 0 });
        self.packets += 1;
        self.first.get_or_insert(at);
        self.last = Some(at);
        if let Some((time, before)) = self.previous.replace((at.time, packet))
            && let Some(rate) = clock_rate.filter(|_| {
                follows
                    && packet.is_speech
                    && before.is_speech
                    && packet.payload_type == before.payload_type
            })
        {
            let ticks = packet.timestamp.wrapping_sub(before.timestamp).cast_signed();
            let deviation =
                ((at.time - time).0 as f64 - f64::from(ticks) * 1e9 / f64::from(rate)).abs();
            // More is a sender that has stopped or restarted its timestamp.
            if deviation <= LONGEST_HOLE.0 as f64 {
                let jitter = self.jitter.get_or_insert(0.0);
                *jitter += (deviation - *jitter) / 16.0;
            }
        }
    }
}

/// Packets with no long pause between them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spurt {
    pub first: Stamp,
    pub last: Stamp,
    pub packets: u32,
}

impl Spurt {
    /// Adds a packet to the run, or starts a new one with it. Says whether it did that.
    #[inline]
    pub fn extend(run: &mut Option<Self>, at: Stamp) -> bool {
        match run {
            Some(run) if at.time - run.last.time <= PAUSE => {
                run.last = at;
                run.packets = run.packets.saturating_add(1);
                false
            }
            _ => {
                *run = Some(Self { first: at, last: at, packets: 1 });
                true
            }
        }
    }

    /// Speech is sustained. A lone packet only keeps a NAT open.
    pub fn is_sustained(self) -> bool {
        self.period().length() >= SUSTAINED
    }

    pub fn period(self) -> Period {
        Period::new(self.first.time, self.last.time)
    }
}

/// How a forwarded packet compares with those that the talker sent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ForwardMatch {
    /// It is the one that came at this time.
    Same(Time),
    /// Several had this payload, as in silence.
    Alike,
}

impl ForwardMatch {
    pub fn arrival(self) -> Option<Time> {
        match self {
            Self::Same(arrived) => Some(arrived),
            Self::Alike => None,
        }
    }
}

/// A client's RTP.
#[derive(Default)]
pub(crate) struct UplinkRtp {
    recent: VecDeque<(Time, Packet)>,
    /// The latest speech.
    pub spurt: Option<Spurt>,
    /// The last packet of speech that the server was seen to send on.
    pub forwarded: Option<Stamp>,
    /// Speech without the floor, and the message that it disregards.
    pub without_floor: Option<Spurt>,
    pub disregarded: Option<Notice>,
    /// The server has sent on some of that speech, and so allowed it.
    pub was_allowed: bool,
}

impl UplinkRtp {
    pub fn last_packet(&self) -> Option<Time> {
        self.recent.back().map(|&(time, _)| time)
    }

    /// Says whether it is new, and not one that was already seen on another route.
    #[inline]
    pub fn add(&mut self, at: Stamp, packet: Packet) -> bool {
        let is_other_stream = self.recent.back().is_some_and(|(_, it)| it.stream != packet.stream);
        if is_other_stream && self.with_header(&packet).is_some() {
            return false;
        }
        if self.recent.len() == RECENT_PACKETS {
            self.recent.pop_front();
        }
        self.recent.push_back((at.time, packet));
        if packet.is_speech {
            Spurt::extend(&mut self.spurt, at);
        }
        true
    }

    #[inline]
    pub fn with_header(&self, packet: &Packet) -> Option<Time> {
        let header = |packet: &Packet| (packet.sequence, packet.timestamp);
        let found = self.recent.iter().rev().find(|(_, own)| header(own) == header(packet));
        found.map(|&(time, _)| time)
    }

    /// By its header, or by its payload where the server has rewritten that.
    #[inline]
    pub fn recognise(&self, packet: &Packet, now: Time) -> Option<ForwardMatch> {
        let is_fresh = |time: Time| now - time <= LONGEST_TRANSIT;
        if let Some(time) = self.with_header(packet).filter(|&time| is_fresh(time)) {
            return Some(ForwardMatch::Same(time));
        }
        let fresh = self.recent.iter().rev().take_while(|(time, _)| is_fresh(*time));
        let mut alike = fresh.filter(|(_, own)| own.digest == packet.digest);
        let &(time, _) = alike.next()?;
        Some(if alike.next().is_none() { ForwardMatch::Same(time) } else { ForwardMatch::Alike })
    }

    pub fn note_forwarded(&mut self, at: Stamp, likeness: ForwardMatch) {
        self.forwarded = Some(at);
        let arrived = likeness.arrival().or(self.last_packet()).unwrap_or(at.time);
        let is_in = |run: Spurt| run.first.time <= arrived && arrived <= run.last.time;
        self.was_allowed |= self.without_floor.is_some_and(is_in);
    }

    pub fn forget_packets(&mut self) {
        let last = self.recent.pop_back();
        self.recent = last.into_iter().collect();
    }
}
