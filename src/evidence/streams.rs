//! RTP streams: their copies, and what their sequence numbers and timestamps say of the capture.

use rustc_hash::FxHashMap;

use super::settled::{Packet, StreamId};
use super::stamp::Period;
use crate::events::Rtp;
use crate::net::{PackedRoute, Route};
use crate::time::{Interval, Time};

const MAX_STREAMS: usize = 100_000;
/// A stream that is silent for this long starts afresh, and after twice as long it is forgotten.
const SILENT: Interval = Interval::seconds(15);
/// A copy is known for this many packets, which is 5 s of speech, and for this long.
const REMEMBERED: usize = 256;
const LATEST_COPY: Interval = Interval::seconds(5);
/// Packets further apart than this are not one run of speech, unless the stream is as slow.
const RUN: Interval = Interval::seconds(1);
/// No codec sends more often.
const SHORTEST_SPACING: Interval = Interval::millis(5);
const FIXED_HEADER: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct StreamKey {
    route: PackedRoute,
    ssrc: u32,
}

struct RtpStream {
    key: StreamKey,
    generation: u32,
    is_live: bool,
    /// The stream whose packet last came after one of this.
    successor: u32,
    /// Of the packet that is furthest on.
    sequence: u16,
    timestamp: u32,
    time: Time,
    /// From the packet before that one.
    timestamp_step: u32,
    spacing: Interval,
    /// Holes that a late packet may still fill.
    open_holes: u32,
    /// A short digest of each recent packet, by its sequence number. Empty until a second comes.
    seen: Vec<u16>,
    first_mark: u16,
}

/// What a packet shows, beside the packets before it in its stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Continuity {
    Plain,
    Copy,
    /// It fills a hole.
    Late,
    /// This many packets are missing from a run of speech.
    Hole(u16),
    /// Packets are missing from this time, in which the talker may also have paused.
    Break(Period),
    /// None is missing and the timestamps run on, but the capture's time has jumped.
    Jump(Period),
}

#[derive(Default)]
pub(super) struct RtpStreams {
    slots: Vec<RtpStream>,
    by_key: FxHashMap<StreamKey, u32>,
    free: Vec<u32>,
    /// The slot of the last packet.
    last: u32,
    swept: Time,
    /// Packets of streams beyond the limit.
    pub refused: u64,
}

impl RtpStreams {
    /// `None` for a packet with no payload, which only keeps a NAT open, and beyond the limit.
    #[inline]
    pub fn packet(&mut self, now: Time, rtp: &Rtp<'_>) -> Option<(Packet, Continuity)> {
        let header: &[u8; FIXED_HEADER] = rtp.packet.first_chunk()?;
        let word = |at: usize| u32::from_be_bytes(*header[at..].first_chunk().unwrap_or(&[0; 4]));
        let digest = digest(payload(rtp)?);
        let (sequence, timestamp) = (word(0) as u16, word(4));
        let mut packet = Packet { stream: StreamId::default(), sequence, timestamp, digest };
        let (slot, continuity) = match self.find(&rtp.route, word(8)) {
            Some(slot) => (slot, self.slots[slot as usize].follow(now, &packet)),
            None => (
                self.open(now, StreamKey { route: rtp.route, ssrc: word(8) }, &packet)?,
                Continuity::Plain,
            ),
        };
        self.last = slot;
        packet.stream = StreamId { slot, generation: self.slots[slot as usize].generation };
        Some((packet, continuity))
    }

    /// A server sends each packet on in the same order, so the last stream tells of the next.
    #[inline]
    fn find(&mut self, route: &PackedRoute, ssrc: u32) -> Option<u32> {
        let guess = self.slots.get(self.last as usize)?.successor;
        let key = self.slots.get(guess as usize).filter(|it| it.is_live).map(|it| &it.key);
        if key.is_some_and(|key| key.ssrc == ssrc && key.route == *route) {
            return Some(guess);
        }
        let slot = *self.by_key.get(&StreamKey { route: *route, ssrc })?;
        self.slots[self.last as usize].successor = slot;
        Some(slot)
    }

    #[cold]
    fn open(&mut self, now: Time, key: StreamKey, packet: &Packet) -> Option<u32> {
        if now - self.swept > SILENT {
            self.swept = now;
            for (slot, stream) in (0..).zip(&mut self.slots) {
                if stream.is_live && now - stream.time > SILENT + SILENT {
                    stream.is_live = false;
                    self.by_key.remove(&stream.key);
                    self.free.push(slot);
                }
            }
        }
        if self.by_key.len() >= MAX_STREAMS {
            self.refused += 1;
            return None;
        }
        let slot = self.free.pop().unwrap_or(self.slots.len() as u32);
        let former = self.slots.get(slot as usize).map_or(0, |stream| stream.generation);
        let stream = RtpStream::new(key, former.wrapping_add(1), now, packet);
        match self.slots.get_mut(slot as usize) {
            Some(place) => *place = stream,
            None => self.slots.push(stream),
        }
        self.by_key.insert(key, slot);
        Some(slot)
    }

    /// The route and the SSRC of a stream that has not been forgotten.
    pub fn describe(&self, id: StreamId) -> Option<(Route, u32)> {
        let stream = self.slots.get(id.slot()).filter(|it| it.generation == id.generation)?;
        Some((stream.key.route.unpack(), stream.key.ssrc))
    }
}

impl RtpStream {
    fn new(key: StreamKey, generation: u32, time: Time, packet: &Packet) -> Self {
        Self {
            key,
            generation,
            is_live: true,
            successor: 0,
            sequence: packet.sequence,
            timestamp: packet.timestamp,
            time,
            timestamp_step: 0,
            spacing: Interval(0),
            open_holes: 0,
            seen: Vec::new(),
            first_mark: mark(packet),
        }
    }

    #[inline]
    fn follow(&mut self, now: Time, packet: &Packet) -> Continuity {
        if self.seen.is_empty() {
            self.seen = vec![0; REMEMBERED];
            self.seen[usize::from(self.sequence) % REMEMBERED] = self.first_mark;
        }
        let place = &mut self.seen[usize::from(packet.sequence) % REMEMBERED];
        let is_known = std::mem::replace(place, mark(packet)) == mark(packet);
        let ahead = packet.sequence.wrapping_sub(self.sequence).cast_signed();
        let passed = Period::new(self.time, now);
        let step = packet.timestamp.wrapping_sub(self.timestamp);
        let is_recent = ahead > -(REMEMBERED as i16) && passed.length() <= LATEST_COPY;
        let continuity = match ahead {
            ..=0 if is_recent && is_known => return Continuity::Copy,
            ..0 if is_recent && step.cast_signed() <= 0 && self.open_holes > 0 => {
                self.open_holes -= 1;
                return Continuity::Late;
            }
            ..=0 => Continuity::Plain,
            1 => self.next_in_line(passed, step),
            _ => self.after_hole(passed, ahead.cast_unsigned() - 1),
        };
        self.sequence = packet.sequence;
        self.timestamp = packet.timestamp;
        self.time = now;
        continuity
    }

    #[inline]
    fn next_in_line(&mut self, passed: Period, step: u32) -> Continuity {
        let runs_on = step == self.timestamp_step && step != 0;
        let was_quick = self.spacing < Interval::millis(200);
        self.timestamp_step = step;
        self.spacing = passed.length();
        let has_jumped = self.spacing > RUN || self.spacing < Interval::millis(-200);
        if has_jumped && runs_on && was_quick {
            Continuity::Jump(passed)
        } else {
            Continuity::Plain
        }
    }

    fn after_hole(&mut self, passed: Period, missing: u16) -> Continuity {
        let elapsed = passed.length();
        // A sender may also go on from another number.
        if i64::from(missing) > elapsed.0 / SHORTEST_SPACING.0 + 8 || elapsed > SILENT {
            return Continuity::Plain;
        }
        if elapsed > RUN.max(Interval(self.spacing.0.saturating_mul(4))) {
            return Continuity::Break(passed);
        }
        self.open_holes = self.open_holes.saturating_add(missing.into());
        Continuity::Hole(missing)
    }
}

/// Of the start, the middle and the end, which is enough to tell coded speech apart.
#[inline]
fn digest(payload: &[u8]) -> u32 {
    let word = |octets: Option<&[u8; 8]>| octets.map_or(0, |it| u64::from_le_bytes(*it));
    let start = match payload.first_chunk() {
        None => payload.iter().fold(0, |word, &octet| word << 8 | u64::from(octet)),
        whole => word(whole),
    };
    let rest = [word(payload[payload.len() / 2..].first_chunk()), word(payload.last_chunk())];
    let mix =
        |sum: u64, word: u64| (sum.rotate_left(26) ^ word).wrapping_mul(0xf135_7aea_2e62_a9c5);
    (rest.into_iter().fold(mix(payload.len() as u64, start), mix) >> 32) as u32
}

/// Never 0, which stands in the places that no packet has filled.
#[inline]
fn mark(packet: &Packet) -> u16 {
    let mixed = packet.digest ^ packet.timestamp ^ u32::from(packet.sequence) << 13;
    (mixed.wrapping_mul(0x9e37_79b9) >> 16) as u16 | 1
}

/// What was captured of the payload, unless there is none (RFC 3550 5.1 and 5.3.1).
#[inline]
fn payload<'a>(rtp: &Rtp<'a>) -> Option<&'a [u8]> {
    const PADDING: u8 = 0x20;
    const EXTENSION: u8 = 0x10;
    let (first, packet) = (rtp.packet[0], rtp.packet);
    let mut start = FIXED_HEADER + 4 * usize::from(first & 0x0f);
    if first & EXTENSION != 0 {
        let words = packet.get(start + 2..).and_then(<[u8]>::first_chunk).copied();
        start += 4 + 4 * usize::from(words.map_or(0, u16::from_be_bytes));
    }
    let mut end = packet.len() + rtp.missing;
    if first & PADDING != 0 && rtp.missing == 0 {
        // Under SRTP the last octet is the tag's, and may be any number.
        let padding = usize::from(packet[end - 1]);
        end = if start + padding <= end { end - padding } else { end };
    }
    (start < end).then(|| packet.get(start..end.min(packet.len())).unwrap_or_default())
}
