//! The contents of one file: AMR in its storage format (RFC 4867 5), or G.711 as 16-bit WAV.

use std::collections::VecDeque;

use super::amr::{Band, Payload, STORED_NO_DATA, StoredFrame};
use super::format::{Codec, Format};
use super::rtp::RtpPacket;
use super::timeline::{Place, Timeline};
use crate::time::Interval;

/// A later packet may still fill one of so many frames, with a redundant copy.
const OPEN_FRAMES: usize = 64;
const G711_RATE: u32 = 8000;

/// 20 ms of an AMR file.
enum Slot {
    Filled(StoredFrame),
    Pause,
    Lost,
}

/// The sound of one codec in a talk burst.
pub(crate) struct Track {
    pub codec: Codec,
    /// The octets of the file that have not been taken yet. The first are a [`Self::header`].
    pub output: Vec<u8>,
    timeline: Timeline,
    /// The latest frames of AMR, which follow those in `output`.
    open: VecDeque<Slot>,
    /// What has gone into `output`, in units of the timestamp.
    written: i64,
    speech: i64,
    lost: i64,
}

impl Track {
    pub(super) fn new(codec: Codec) -> Self {
        let (timeline, open) = (Timeline::new(codec), VecDeque::new());
        let mut track =
            Self { codec, output: Vec::new(), timeline, open, written: 0, speech: 0, lost: 0 };
        track.output = track.header();
        track
    }

    /// The start of the file. That of a WAV has the length, so it is written again at the end.
    pub fn header(&self) -> Vec<u8> {
        match self.codec {
            Codec::AmrWb => Band::Wide.magic().into(),
            Codec::Amr => Band::Narrow.magic().into(),
            Codec::Pcma | Codec::Pcmu => wav_header(self.written),
        }
    }

    pub fn duration(&self) -> Interval {
        Interval(self.written * (Interval::millis(20).0 / self.codec.ticks_per_frame()))
    }

    /// Frames of 20 ms, without SID.
    pub fn speech_frames(&self) -> u64 {
        self.frames(self.speech).unsigned_abs()
    }

    pub fn lost_frames(&self) -> u64 {
        self.frames(self.lost).unsigned_abs()
    }

    pub fn shortened_pauses(&self) -> u64 {
        self.timeline.shortened_pauses
    }

    /// To the nearest whole frame.
    fn frames(&self, ticks: i64) -> i64 {
        let frame = self.codec.ticks_per_frame();
        (ticks + frame / 2).div_euclid(frame)
    }

    /// Adds the next packet, before which `missing` ones were lost. Says whether it has the format.
    pub(super) fn add(&mut self, packet: &RtpPacket, format: Format, missing: u32) -> bool {
        let Format::Amr(layout) = format else {
            let place = self.timeline.place(packet, packet.payload().len() as i64, missing);
            self.add_samples(place, packet.payload());
            return true;
        };
        let Some(payload) = Payload::read(packet.payload(), layout) else { return false };
        let length = payload.frame_count as i64 * self.codec.ticks_per_frame();
        if payload.has_sound || !self.open.is_empty() {
            let place = self.timeline.place(packet, length, missing);
            self.add_frames(place, payload);
        }
        true
    }

    fn add_samples(&mut self, place: Place, samples: &[u8]) {
        let hole = (place.start - self.written).max(0);
        self.output.resize(self.output.len() + 2 * hole as usize, 0);
        self.lost += hole.min(place.lost_before);
        let repeated = (self.written - place.start).max(0) as usize;
        let samples = samples.get(repeated..).unwrap_or_default();
        let expand = if self.codec == Codec::Pcma { a_law } else { mu_law };
        self.output.extend(samples.iter().flat_map(|&sample| expand(sample).to_le_bytes()));
        self.speech += samples.len() as i64;
        self.written += hole + samples.len() as i64;
    }

    fn add_frames(&mut self, place: Place, payload: Payload<'_>) {
        let first = self.frames(place.start - self.written);
        let mut lost = self.frames(place.lost_before);
        while (self.open.len() as i64) < first {
            self.open.push_back(if lost > 0 { Slot::Lost } else { Slot::Pause });
            lost -= 1;
        }
        for (index, frame) in (first..).zip(payload.frames()) {
            let Ok(index) = usize::try_from(index) else { continue };
            if index == self.open.len() {
                self.open.push_back(Slot::Pause);
            }
            if let (slot @ (Slot::Pause | Slot::Lost), Some(frame)) = (&mut self.open[index], frame)
            {
                *slot = Slot::Filled(frame);
            }
        }
        self.write_frames(self.open.len().saturating_sub(OPEN_FRAMES));
    }

    fn write_frames(&mut self, count: usize) {
        let frame_length = self.codec.ticks_per_frame();
        for slot in self.open.drain(..count) {
            self.written += frame_length;
            match slot {
                Slot::Filled(frame) => {
                    self.output.extend(frame.octets);
                    self.speech += if frame.is_speech { frame_length } else { 0 };
                }
                // AMR-WB has a type for lost speech, but not every player takes it.
                Slot::Lost => {
                    self.output.push(STORED_NO_DATA);
                    self.lost += frame_length;
                }
                Slot::Pause => self.output.push(STORED_NO_DATA),
            }
        }
    }

    /// The file ends with the last frame that holds anything.
    pub(super) fn finish(&mut self) {
        let last = self.open.iter().rposition(|slot| matches!(slot, Slot::Filled(_)));
        self.write_frames(last.map_or(0, |last| last + 1));
    }
}

/// For one channel of 16-bit samples.
fn wav_header(samples: i64) -> Vec<u8> {
    const REST_OF_HEADER: u32 = 36;
    let size = u32::try_from(2 * samples).unwrap_or(u32::MAX);
    let (pcm, channels, sample_size, sample_bits) = (1_u16, 1_u16, 2_u16, 16_u16);
    [
        &b"RIFF"[..],
        &size.saturating_add(REST_OF_HEADER).to_le_bytes(),
        b"WAVEfmt \x10\0\0\0",
        &pcm.to_le_bytes(),
        &channels.to_le_bytes(),
        &G711_RATE.to_le_bytes(),
        &(G711_RATE * u32::from(sample_size)).to_le_bytes(),
        &sample_size.to_le_bytes(),
        &sample_bits.to_le_bytes(),
        b"data",
        &size.to_le_bytes(),
    ]
    .concat()
}

/// An A-law code has its even bits inverted, and then a sign, a segment and a step (G.711 table 1).
fn a_law(code: u8) -> i16 {
    let code = code ^ 0x55;
    let (segment, step) = (code >> 4 & 7, i16::from(code & 0x0f));
    let magnitude = if segment == 0 { 2 * step + 1 } else { (2 * step + 33) << (segment - 1) };
    8 * if code >> 7 == 1 { magnitude } else { -magnitude }
}

/// A µ-law code has all its bits inverted (G.711 table 2).
fn mu_law(code: u8) -> i16 {
    let code = !code;
    let (segment, step) = (code >> 4 & 7, i16::from(code & 0x0f));
    let magnitude = ((2 * step + 33) << segment) - 33;
    4 * if code >> 7 == 1 { -magnitude } else { magnitude }
}
