//! Puts packets in the order in which they were sent, each once.

use std::collections::VecDeque;

use super::rtp::RtpPacket;

/// A packet waits for so many later ones, which is 5 s of speech.
const WINDOW: i64 = 256;
/// A greater jump in the sequence numbers is a restart, and no loss (RFC 3550 A.1).
const MAX_DROPOUT: i64 = 3000;

#[derive(Default)]
pub(super) struct Reorder {
    /// By an index that goes on across wraps and restarts of the sequence numbers.
    waiting: VecDeque<(i64, RtpPacket)>,
    /// The index of the last packet that left.
    released: Option<i64>,
}

impl Reorder {
    pub fn push(&mut self, packet: RtpPacket) {
        let Some((highest, last)) = self.waiting.back() else {
            return self.waiting.push_back((0, packet));
        };
        let ahead = i64::from(packet.sequence().wrapping_sub(last.sequence()).cast_signed());
        let is_older = packet.timestamp().wrapping_sub(last.timestamp()).cast_signed() <= 0;
        let (index, restarted) = (highest + ahead, highest + 1);
        let is_in_sequence = packet.ssrc() == last.ssrc()
            && ((1..=MAX_DROPOUT).contains(&ahead)
                || is_older && (1 - WINDOW..=0).contains(&ahead));
        match self.waiting.binary_search_by_key(&index, |&(index, _)| index) {
            Ok(at) if self.waiting[at].1.repeats(&packet) => {}
            Err(at) if is_in_sequence => self.waiting.insert(at, (index, packet)),
            _ => self.waiting.push_back((restarted, packet)),
        }
    }

    /// Whether the first packet has waited long enough.
    pub fn is_due(&self) -> bool {
        self.waiting.front().zip(self.waiting.back()).is_some_and(|(a, b)| b.0 - a.0 >= WINDOW)
    }

    /// The first packet, and how many are missing before it.
    pub fn pop(&mut self) -> Option<(RtpPacket, u32)> {
        let (index, packet) = self.waiting.pop_front()?;
        let missing = self.released.replace(index).map_or(0, |last| index - last - 1);
        Some((packet, u32::try_from(missing).unwrap_or(0)))
    }

    pub fn waiting(&self) -> impl Iterator<Item = &RtpPacket> {
        self.waiting.iter().map(|(_, packet)| packet)
    }
}
