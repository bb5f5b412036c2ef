//! What RTP and silence show of the capture: its loss, its gaps and its clocks.

use super::Evidence;
use crate::events::Rtp;
use crate::evidence::quality::CaptureQuality;
use crate::evidence::settled::StreamId;
use crate::evidence::stamp::Period;
use crate::evidence::streams::Continuity;
use crate::time::Interval;
use crate::timing::{LONG_SILENCE, MID_SPEECH, SILENCE};

/// A capture with this many frames is busy, so a long silence in it stands out.
const BUSY_FRAMES: u64 = 1000;
/// One RTP packet in so many is followed through the server, to compare clocks.
const SAMPLED: u16 = 32;
/// If one RTP packet in so many is captured twice, the capture has two taps.
const COPIED_AS_A_RULE: u64 = 4;

impl Evidence {
    #[cold]
    pub(super) fn pause(&mut self, period: Period, dropped: u32) {
        let loss = &mut self.quality.loss;
        loss.counts.dropped += u64::from(dropped);
        if period.length() < SILENCE {
            return;
        }
        loss.silences.add(period);
        let last_frame = self.current.frame;
        let is_striking = last_frame >= BUSY_FRAMES && period.length() >= LONG_SILENCE;
        if dropped > 0 || is_striking && self.last_speech_frame == Some(last_frame) {
            loss.add_blind_spot(period);
        }
        let follows_speech = period.from - self.speech.latest() <= MID_SPEECH;
        self.after_possible_gap = (is_striking && follows_speech).then_some(last_frame + 1);
    }

    #[inline(always)]
    pub(super) fn rtp(&mut self, rtp: &Rtp<'_>) {
        let now = self.current.time;
        let Some((packet, continuity)) = self.streams.packet(now, rtp) else { return };
        match continuity {
            Continuity::Plain => self.count_rtp(rtp.frame),
            Continuity::Copy => return self.copy(packet.stream, packet.sequence, packet.timestamp),
            _ => self.discontinuity(continuity, packet.stream, rtp.frame),
        }
        self.speech.push(self.stamp(rtp.frame), packet);
        if packet.sequence.is_multiple_of(SAMPLED) {
            self.sample(packet.stream, packet.sequence, packet.timestamp);
        }
    }

    #[inline(always)]
    fn count_rtp(&mut self, frame: u64) {
        self.last_speech_frame = Some(frame);
        self.quality.loss.counts.received += 1;
    }

    #[inline(never)]
    fn copy(&mut self, stream: StreamId, sequence: u16, timestamp: u32) {
        self.copy_count += 1;
        self.last_speech_frame = self.last_speech_frame.and(Some(self.current.frame));
        let are_the_rule = self.copy_count >= self.quality.loss.counts.received / COPIED_AS_A_RULE;
        if are_the_rule
            && sequence.is_multiple_of(SAMPLED)
            && let Some((_, ssrc)) = self.streams.describe(stream)
            && let Some(first) = self.quality.clocks.sampled_at((ssrc, sequence, timestamp))
        {
            self.copies.note_lag_of_speech(
                self.current.time,
                (self.current.time - first).max(Interval(0)),
            );
        }
    }

    #[inline(never)]
    fn sample(&mut self, stream: StreamId, sequence: u16, timestamp: u32) {
        let Some((route, ssrc)) = self.streams.describe(stream) else { return };
        let now = self.current.time;
        self.quality.loss.tick(now);
        self.quality.clocks.sample(now, (ssrc, sequence, timestamp), route);
    }

    #[cold]
    fn discontinuity(&mut self, continuity: Continuity, stream: StreamId, frame: u64) {
        if continuity != Continuity::Unconfirmed {
            self.count_rtp(frame);
        }
        let CaptureQuality { clocks, loss, may_keep_late_copies, .. } = &mut self.quality;
        let silence = loss.silences.last().unwrap_or_default();
        let is_all_silence = |period: Period| {
            period.overlaps(silence) && period.length() < silence.length() + SILENCE
        };
        match continuity {
            Continuity::Hole(missing) => loss.counts.holes += u64::from(missing),
            Continuity::Confirming(missing) => {
                loss.counts.received += 1;
                loss.counts.holes += u64::from(missing);
            }
            Continuity::Late => {
                loss.counts.holes = loss.counts.holes.saturating_sub(1);
                *may_keep_late_copies = true;
            }
            Continuity::Unconfirmed if self.after_possible_gap == Some(self.current.frame) => {
                loss.add_blind_spot(silence);
            }
            Continuity::Break(_, period) if is_all_silence(period) => loss.add_blind_spot(silence),
            Continuity::Jump(period) if period.to < period.from => {
                clocks.add_step(Period::new(period.to, period.from));
            }
            Continuity::Jump(period) if is_all_silence(period) => {
                loss.retract_blind_spot(silence);
                // One sender may have stopped its timestamp. Two at once have not.
                let ssrc = self.streams.describe(stream).map(|(_, ssrc)| ssrc);
                let first = self
                    .last_jump
                    .replace((silence, ssrc))
                    .filter(|&(period, _)| period == silence);
                if first.is_some_and(|(_, other)| other != ssrc) {
                    clocks.add_step(silence);
                } else {
                    clocks.possible_steps.add(silence);
                }
            }
            Continuity::Pause(period) if is_all_silence(period) => loss.retract_blind_spot(silence),
            _ => {}
        }
    }
}
