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
/// SID and NO_DATA frames and telephone events are no longer, and AMR's least speech takes 13.
const LONGEST_FILLER: usize = 8;
/// The same with the tag and the key index of SRTP. Only the pause before it tells it from speech.
const LONGEST_ENCRYPTED_FILLER: usize = 31;
/// The payload type of comfort noise (RFC 3389).
const COMFORT_NOISE: u8 = 13;
/// Two packets whose numbers are this near are of one sequence.
const NEAR: u16 = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct StreamKey {
    route: PackedRoute,
    ssrc: u32,
}

impl StreamKey {
    /// For a call on a rare path. The key itself can then stay in registers.
    #[inline(always)]
    fn copied(self) -> Self {
        Self { route: self.route.copied(), ssrc: self.ssrc }
    }
}

struct RtpStream {
    key: StreamKey,
    id: StreamId,
    is_live: bool,
    /// It has had two packets in sequence (RFC 3550 A.1). Much else starts like RTP.
    is_confirmed: bool,
    /// The stream whose packet last came after one of this.
    successor: u32,
    /// Of the packet that is furthest on.
    sequence: u16,
    timestamp: u32,
    time: Time,
    /// From the packet before that one.
    timestamp_step: u32,
    spacing: Interval,
    /// The least step of the timestamp so far, which is the length of a packet.
    least_step: u32,
    /// Packets with no payload since that one. They take sequence numbers too.
    empty: u16,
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
    /// It is not known to be RTP so far.
    Unconfirmed,
    /// It shows that the packet before it was RTP too, with this many missing between them.
    Confirming(u16),
    Copy,
    /// It fills a hole.
    Late,
    /// This many packets are missing from a run of speech.
    Hole(u16),
    /// So many are missing from this time, in which the talker may also have paused.
    Break(u16, Period),
    /// None is missing from this time of silence.
    Pause(Period),
    /// None is missing and the timestamps run on, but the capture's time has jumped. Either its
    /// clock has stepped, or the sender has stopped its own during a pause.
    Jump(Period),
}

#[derive(Default)]
pub(super) struct RtpStreams {
    slots: Vec<RtpStream>,
    by_key: FxHashMap<StreamKey, u32>,
    /// The stream that last began or resumed on each route.
    by_route: FxHashMap<PackedRoute, u32>,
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
        let (sequence, key) = (word(0) as u16, StreamKey { route: rtp.route, ssrc: word(8) });
        let is_plain = header[0] == PLAIN && !rest.is_empty();
        let Some(payload) = (if is_plain { Some(rest) } else { payload(rtp.packet, rtp.missing) })
        else {
            self.find(key)?.note_empty(sequence);
            return None;
        };
        let payload_type = header[1] & 0x7f;
        let size = payload.len() + rtp.missing;
        let stream = self.find(key);
        let follows_closely = || stream.as_ref().is_none_or(|it| now - it.time <= LONGEST_SPACING);
        let is_speech = payload_type != COMFORT_NOISE
            && (size > LONGEST_ENCRYPTED_FILLER || size > LONGEST_FILLER && follows_closely());
        let mut packet = Packet {
            stream: StreamId::default(),
            sequence,
            timestamp: word(4),
            digest: digest(payload),
            payload_type,
            is_speech,
            lost: 0,
        };
        let continuity = match stream {
            Some(stream) if stream.is_confirmed && sequence == stream.sequence.wrapping_add(1) => {
                stream.next_in_line(now, &mut packet)
            }
            Some(stream) => {
                // A copy, so that the common case can keep the packet in registers.
                let (slot, mut copy) = (stream.id.slot() as u32, packet);
                let continuity = self.out_of_line(now, slot, &mut copy);
                packet = copy;
                continuity
            }
            None => {
                packet.stream = self.open(now, key.copied(), Packet { ..packet })?;
                Continuity::Unconfirmed
            }
        };
        self.last = packet.stream.slot() as u32;
        Some((packet, continuity))
    }

    /// A server may number all that it sends on a route in one sequence, whatever the SSRC.
    #[cold]
    fn out_of_line(&mut self, now: Time, slot: u32, packet: &mut Packet) -> Continuity {
        let own = &self.slots[slot as usize];
        let ahead_of = |stream: &RtpStream| packet.sequence.wrapping_sub(stream.sequence);
        let other = self.by_route.get(&own.key.route).map(|&slot| &self.slots[slot as usize]);
        let shared = other.filter(|it| {
            it.key.route == own.key.route
                && it.time > own.time
                && (1..ahead_of(own)).contains(&ahead_of(it))
        });
        let between = shared.map(|it| ahead_of(own) - ahead_of(it));
        if ahead_of(own).cast_signed() > 0 {
            self.by_route.insert(own.key.route, slot);
        }
        self.slots[slot as usize].out_of_line(now, packet, between.unwrap_or(0))
    }

    /// A server sends each packet on in the same order, so the last stream tells of the next.
    #[inline(always)]
    fn find(&mut self, key: StreamKey) -> Option<&mut RtpStream> {
        let mut slot = self.slots.get(self.last as usize)?.successor;
        if !self.slots.get(slot as usize).is_some_and(|guess| guess.is_live && guess.key == key) {
            slot = self.look_up(key.copied())?;
        }
        self.slots.get_mut(slot as usize)
    }

    #[inline(never)]
    fn look_up(&mut self, key: StreamKey) -> Option<u32> {
        let slot = *self.by_key.get(&key)?;
        self.slots[self.last as usize].successor = slot;
        Some(slot)
    }

    #[cold]
    fn open(&mut self, now: Time, key: StreamKey, packet: Packet) -> Option<StreamId> {
        if now - self.swept > STREAM_TIMEOUT {
            self.swept = now;
            for (slot, stream) in (0..).zip(&mut self.slots) {
                if stream.is_live && now - stream.time > STREAM_TIMEOUT + STREAM_TIMEOUT {
                    stream.is_live = false;
                    self.by_key.remove(&stream.key);
                    if self.by_route.get(&stream.key.route) == Some(&slot) {
                        self.by_route.remove(&stream.key.route);
                    }
                    self.free.push(slot);
                }
            }
        }
        if self.by_key.len() >= MAX_STREAMS {
            self.refused += 1;
            return None;
        }
        let slot = self.free.pop().unwrap_or(self.slots.len() as u32);
        let former = self.slots.get(slot as usize).map_or(0, |stream| stream.id.generation());
        let id = StreamId::new(slot, former.wrapping_add(1));
        let stream = RtpStream::new(key, id, now, &packet);
        match self.slots.get_mut(slot as usize) {
            Some(place) => *place = stream,
            None => self.slots.push(stream),
        }
        self.by_key.insert(key, slot);
        self.by_route.insert(key.route, slot);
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
            is_confirmed: false,
            least_step: u32::MAX,
            empty: 0,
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

    fn note_empty(&mut self, sequence: u16) {
        if sequence.wrapping_sub(self.sequence).cast_signed() > 0 {
            self.empty = self.empty.saturating_add(1);
        }
    }

    /// Says whether it was known already.
    #[inline(always)]
    fn remember(&mut self, packet: &mut Packet) -> bool {
        packet.stream = self.id;
        let seen = self.seen.get_or_insert_with(|| {
            let mut seen = Box::new([0; REMEMBERED]);
            seen[usize::from(self.sequence) % REMEMBERED] = self.first_mark;
            seen
        });
        std::mem::replace(&mut seen[usize::from(packet.sequence) % REMEMBERED], mark(packet))
            == mark(packet)
    }

    #[inline(always)]
    fn advance(&mut self, now: Time, packet: &Packet) {
        (self.sequence, self.timestamp, self.time, self.empty) =
            (packet.sequence, packet.timestamp, now, 0);
    }

    #[inline(always)]
    fn next_in_line(&mut self, now: Time, packet: &mut Packet) -> Continuity {
        self.remember(packet);
        let (passed, step) =
            (Period::new(self.time, now), packet.timestamp.wrapping_sub(self.timestamp));
        self.advance(now, packet);
        let step_before = std::mem::replace(&mut self.timestamp_step, step);
        let spacing_before = std::mem::replace(&mut self.spacing, passed.length());
        if step != step_before && step != 0 {
            self.least_step = self.least_step.min(step);
        }
        if (-LONGEST_SPACING.0..=LONGEST_SPACING.0).contains(&self.spacing.0) {
            return Continuity::Plain;
        }
        let was_quick = spacing_before < LONGEST_SPACING;

        if (Interval(0)..=LONGEST_HOLE).contains(&self.spacing) {
            Continuity::Plain
        } else if was_quick && step == step_before && step != 0 {
            Continuity::Jump(passed)
        } else {
            Continuity::Pause(passed)
        }
    }

    /// `used` is how many numbers another stream has taken since this one's last packet.
    fn out_of_line(&mut self, now: Time, packet: &mut Packet, used: u16) -> Continuity {
        let is_known = self.remember(packet);
        let ahead = packet.sequence.wrapping_sub(self.sequence).cast_signed();
        let (passed, step) =
            (Period::new(self.time, now), packet.timestamp.wrapping_sub(self.timestamp));
        let is_recent = ahead > -(REMEMBERED as i16) && passed.length() <= COPY_OF_RTP;
        if ahead <= 0 && is_recent && is_known {
            return Continuity::Copy;
        }
        let is_near = (1..=NEAR).contains(&ahead.unsigned_abs());
        let is_older = ahead < 0 && is_recent && step.cast_signed() <= 0;
        let continuity = if is_older && self.open_holes > 0 {
            self.open_holes -= 1;
            Continuity::Late
        } else if ahead > 1 {
            self.after_hole(
                passed,
                step,
                (ahead.cast_unsigned() - 1).saturating_sub(used).saturating_sub(self.empty),
            )
        } else {
            Continuity::Plain
        };
        packet.lost = match continuity {
            Continuity::Hole(missing) | Continuity::Break(missing, _) => missing.cast_signed(),
            Continuity::Late => -1,
            _ => 0,
        };
        // Otherwise the sender has gone on from another number.
        if continuity != Continuity::Late
            && !(is_older && is_near && passed.length() <= LONGEST_HOLE)
        {
            self.advance(now, packet);
        }
        if self.is_confirmed {
            return continuity;
        }
        self.is_confirmed = is_near;
        if is_near {
            Continuity::Confirming(packet.lost.cast_unsigned())
        } else {
            Continuity::Unconfirmed
        }
    }

    /// Missing packets of speech leave room in the timestamps and in the time too.
    fn after_hole(&mut self, passed: Period, step: u32, missing: u16) -> Continuity {
        let elapsed = passed.length();
        let is_restart =
            i64::from(missing) > elapsed.0 / SHORTEST_SPACING.0 + 8 || elapsed > STREAM_TIMEOUT;
        if missing == 0 || is_restart || step == self.least_step {
            return Continuity::Plain;
        }
        if elapsed > LONGEST_HOLE.max(Interval(self.spacing.0.saturating_mul(4))) {
            return Continuity::Break(missing, passed);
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
    let sum =
        words[0].wrapping_add(words[1].rotate_left(21)).wrapping_add(words[2].rotate_left(42))
            ^ payload.len() as u64;
    ((sum ^ sum >> 32).wrapping_mul(0xf135_7aea_2e62_a9c5) >> 32) as u32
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
