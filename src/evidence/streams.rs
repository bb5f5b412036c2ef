//! RTP streams: their copies, and what their sequence numbers and timestamps say of the capture.

use rustc_hash::FxHashMap;

use super::settled::{Packet, StreamId};
use super::stamp::Period;
use crate::events::Rtp;
use crate::net::{PackedRoute, Route};
use crate::time::{Interval, Time};
use crate::timing::{COPY_OF_RTP, LONGEST_HOLE, LONGEST_SPACING, SHORTEST_SPACING, STREAM_TIMEOUT};

const MAX_STREAMS: usize = 100_000;
/// A copy is known for this many packets, which is 5 s of speech.
const REMEMBERED: usize = 256;
const FIXED_HEADER: usize = 12;
/// The first octet of a packet with no padding, extension or CSRC.
const PLAIN: u8 = 0x80;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct StreamKey {
    route: PackedRoute,
    ssrc: u32,
}

struct RtpStream {
    key: StreamKey,
    id: StreamId,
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
    /// A short digest of each recent packet, by its sequence number, once a second has come.
    seen: Option<Box<[u16; REMEMBERED]>>,
    first_mark: u16,
}

/// What a packet shows, beside the packets before it in its stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Continuity {
    Plain,
    /// It begins a stream.
    First,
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
    #[inline(always)]
    pub fn packet(&mut self, now: Time, rtp: &Rtp<'_>) -> Option<(Packet, Continuity)> {
        let (header, rest) = rtp.packet.split_first_chunk::<FIXED_HEADER>()?;
        let word = |at: usize| u32::from_be_bytes(*header[at..].first_chunk().unwrap_or(&[0; 4]));
        let is_plain = header[0] == PLAIN && !rest.is_empty();
        let digest = digest(if is_plain { rest } else { payload(rtp.packet, rtp.missing)? });
        let (sequence, timestamp) = (word(0) as u16, word(4));
        let mut packet = Packet { stream: StreamId::default(), sequence, timestamp, digest };
        let key = StreamKey { route: rtp.route, ssrc: word(8) };
        let continuity;
        (packet.stream, continuity) = match self.find(&key) {
            Some(stream) => (stream.id, stream.follow(now, &packet)),
            None => (self.open(now, key, packet)?, Continuity::First),
        };
        self.last = packet.stream.slot;
        Some((packet, continuity))
    }

    /// A server sends each packet on in the same order, so the last stream tells of the next.
    #[inline(always)]
    fn find(&mut self, key: &StreamKey) -> Option<&mut RtpStream> {
        let mut slot = self.slots.get(self.last as usize)?.successor;
        if !self.slots.get(slot as usize).is_some_and(|guess| guess.is_live && guess.key == *key) {
            slot = *self.by_key.get(key)?;
            self.slots[self.last as usize].successor = slot;
        }
        self.slots.get_mut(slot as usize)
    }

    #[cold]
    fn open(&mut self, now: Time, key: StreamKey, packet: Packet) -> Option<StreamId> {
        if now - self.swept > STREAM_TIMEOUT {
            self.swept = now;
            for (slot, stream) in (0..).zip(&mut self.slots) {
                if stream.is_live && now - stream.time > STREAM_TIMEOUT + STREAM_TIMEOUT {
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
        let former = self.slots.get(slot as usize).map_or(0, |stream| stream.id.generation);
        let id = StreamId { slot, generation: former.wrapping_add(1) };
        let stream = RtpStream::new(key, id, now, &packet);
        match self.slots.get_mut(slot as usize) {
            Some(place) => *place = stream,
            None => self.slots.push(stream),
        }
        self.by_key.insert(key, slot);
        Some(id)
    }

    /// The route and the SSRC of a stream that has not been forgotten.
    pub fn describe(&self, id: StreamId) -> Option<(Route, u32)> {
        let stream = self.slots.get(id.slot()).filter(|it| it.id == id)?;
        Some((stream.key.route.unpack(), stream.key.ssrc))
    }
}

impl RtpStream {
    fn new(key: StreamKey, id: StreamId, time: Time, packet: &Packet) -> Self {
        Self {
            key,
            id,
            is_live: true,
            successor: 0,
            sequence: packet.sequence,
            timestamp: packet.timestamp,
            time,
            timestamp_step: 0,
            spacing: Interval(0),
            open_holes: 0,
            seen: None,
            first_mark: mark(packet),
        }
    }

    #[inline(always)]
    fn follow(&mut self, now: Time, packet: &Packet) -> Continuity {
        let seen = self.seen.get_or_insert_with(|| {
            let mut seen = Box::new([0; REMEMBERED]);
            seen[usize::from(self.sequence) % REMEMBERED] = self.first_mark;
            seen
        });
        let place = &mut seen[usize::from(packet.sequence) % REMEMBERED];
        let is_known = std::mem::replace(place, mark(packet)) == mark(packet);
        let ahead = packet.sequence.wrapping_sub(self.sequence).cast_signed();
        let passed = Period::new(self.time, now);
        let step = packet.timestamp.wrapping_sub(self.timestamp);
        let is_recent = ahead > -(REMEMBERED as i16) && passed.length() <= COPY_OF_RTP;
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

    #[inline(always)]
    fn next_in_line(&mut self, passed: Period, step: u32) -> Continuity {
        let step_before = std::mem::replace(&mut self.timestamp_step, step);
        let spacing_before = std::mem::replace(&mut self.spacing, passed.length());
        if (Interval(-LONGEST_SPACING.0)..=LONGEST_HOLE).contains(&self.spacing) {
            return Continuity::Plain;
        }
        let runs_on = step == step_before && step != 0;
        let was_quick = spacing_before < LONGEST_SPACING;
        if runs_on && was_quick { Continuity::Jump(passed) } else { Continuity::Plain }
    }

    fn after_hole(&mut self, passed: Period, missing: u16) -> Continuity {
        let elapsed = passed.length();
        // A sender may also go on from another number.
        if i64::from(missing) > elapsed.0 / SHORTEST_SPACING.0 + 8 || elapsed > STREAM_TIMEOUT {
            return Continuity::Plain;
        }
        if elapsed > LONGEST_HOLE.max(Interval(self.spacing.0.saturating_mul(4))) {
            return Continuity::Break(passed);
        }
        self.open_holes = self.open_holes.saturating_add(missing.into());
        Continuity::Hole(missing)
    }
}

/// Of the start, the middle and the end, which is enough to tell coded speech apart.
#[inline]
fn digest(payload: &[u8]) -> u32 {
    let words = match (payload.as_chunks().0, payload.last_chunk()) {
        (whole @ [start, ..], Some(end)) => {
            [start, &whole[whole.len() / 2], end].map(|octets| u64::from_le_bytes(*octets))
        }
        _ => [payload.iter().fold(0, |word, &octet| word << 8 | u64::from(octet)), 0, 0],
    };
    let mix =
        |sum: u64, word: u64| (sum.rotate_left(26) ^ word).wrapping_mul(0xf135_7aea_2e62_a9c5);
    (words.into_iter().fold(payload.len() as u64, mix) >> 32) as u32
}

/// Never 0, which stands in the places that no packet has filled.
#[inline]
fn mark(packet: &Packet) -> u16 {
    let mixed = packet.digest ^ packet.timestamp ^ u32::from(packet.sequence) << 13;
    (mixed.wrapping_mul(0x9e37_79b9) >> 16) as u16 | 1
}

/// What was captured of the payload, unless there is none (RFC 3550 5.1 and 5.3.1).
fn payload(packet: &[u8], missing: usize) -> Option<&[u8]> {
    const PADDING: u8 = 0x20;
    const EXTENSION: u8 = 0x10;
    let first = packet[0];
    let mut start = FIXED_HEADER + 4 * usize::from(first & 0x0f);
    if first & EXTENSION != 0 {
        let words = packet.get(start + 2..).and_then(<[u8]>::first_chunk).copied();
        start += 4 + 4 * usize::from(words.map_or(0, u16::from_be_bytes));
    }
    let mut end = packet.len() + missing;
    if first & PADDING != 0 && missing == 0 {
        // Under SRTP the last octet is the tag's, and may be any number.
        let padding = usize::from(packet[end - 1]);
        end = if start + padding <= end { end - padding } else { end };
    }
    (start < end).then(|| packet.get(start..end.min(packet.len())).unwrap_or_default())
}
