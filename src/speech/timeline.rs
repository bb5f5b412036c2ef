//! Places each packet in time: by its timestamp, and by the capture's clock where that misleads.

use super::format::Codec;
use super::rtp::RtpPacket;
use crate::time::{Interval, Time};

const FRAME: Interval = Interval::millis(20);
/// A timestamp that runs further ahead of the capture's clock than this has been restarted.
const MAX_AHEAD: Interval = Interval::seconds(1);
/// A pause that is so much longer by the capture's clock is one in which the timestamp stood still.
const MAX_BEHIND: Interval = Interval::millis(200);
/// A longer pause is shortened, so that one packet cannot add hours to a file.
pub(crate) const LONGEST_PAUSE: Interval = Interval::seconds(30);

/// Where a packet's sound goes, in units of the timestamp since the start of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub start: i64,
    /// The most sound that the packets which are missing just before it can have held.
    pub lost_before: i64,
}

struct Previous {
    ssrc: u32,
    timestamp: u32,
    time: Option<Time>,
    start: i64,
    end: i64,
}

pub(super) struct Timeline {
    ticks_per_frame: i64,
    previous: Option<Previous>,
    longest_packet: i64,
    pub shortened_pauses: u64,
}

impl Timeline {
    pub fn new(codec: Codec) -> Self {
        let ticks_per_frame = codec.ticks_per_frame();
        Self { ticks_per_frame, previous: None, longest_packet: 0, shortened_pauses: 0 }
    }

    /// Packets come in the order of their sequence numbers. This one has `length` ticks of sound,
    /// and `missing` packets are missing before it.
    pub fn place(&mut self, packet: &RtpPacket, length: i64, missing: u32) -> Place {
        let mut start = self.previous.as_ref().map_or(0, |it| self.start(it, packet, length));
        let latest = self.previous.as_ref().map_or(0, |it| it.end) + self.ticks(LONGEST_PAUSE);
        if start > latest {
            start = latest;
            self.shortened_pauses += 1;
        }
        let (ssrc, timestamp) = (packet.ssrc(), packet.timestamp());
        self.previous =
            Some(Previous { ssrc, timestamp, time: packet.time, start, end: start + length });
        self.longest_packet = self.longest_packet.max(length);
        Place { start, lost_before: i64::from(missing) * self.longest_packet }
    }

    fn start(&self, previous: &Previous, packet: &RtpPacket, length: i64) -> i64 {
        let step = packet.timestamp().wrapping_sub(previous.timestamp).cast_signed();
        let by_timestamp = previous.start + i64::from(step);
        let passed = packet.time.zip(previous.time).map(|(now, then)| self.ticks(now - then));
        let whole_frames = |ticks: i64| (ticks + self.ticks_per_frame / 2) / self.ticks_per_frame;
        let by_clock = passed.map(|it| previous.start + whole_frames(it) * self.ticks_per_frame);
        // Redundancy repeats earlier frames, but each packet still ends with a new one.
        let goes_on = packet.ssrc() == previous.ssrc && by_timestamp + length > previous.end;
        let agrees = by_clock.is_none_or(|by_clock| {
            by_timestamp <= by_clock + self.ticks(MAX_AHEAD)
                && !(packet.marker() && by_timestamp < by_clock - self.ticks(MAX_BEHIND))
        });
        match by_clock {
            _ if goes_on && agrees => by_timestamp,
            Some(by_clock) if by_clock > previous.end + self.ticks(MAX_BEHIND) => by_clock,
            _ => previous.end,
        }
    }

    fn ticks(&self, interval: Interval) -> i64 {
        interval.0 / (FRAME.0 / self.ticks_per_frame)
    }
}
