//! Joins the lines of a packet that was wrapped without offsets.

use std::cmp::Ordering;

use super::shape::{Shortfall, awaits_ciphertext, is_recognised, opens_message};
use super::stretch::{PasteNotation, Stretch, Tail};
use crate::capture::signs;

/// No more is joined, which bounds the work for each line.
const MAX_OCTETS: usize = 4096;
/// Ethernet's padding and check sequence may follow an IP packet.
const LINK_TRAILER: usize = 24;

pub(super) struct Wrap {
    pub lines: Vec<Stretch>,
    /// The number of the last of them.
    pub last_line: u64,
    pub symbols: String,
    pub octets: Vec<u8>,
    pub lack: Shortfall,
}

impl Wrap {
    pub fn new(first: Stretch, line: u64) -> Self {
        let octets = first.octets();
        let symbols = first.symbols.clone();
        Self { lines: vec![first], last_line: line, symbols, lack: Shortfall::of(&octets), octets }
    }

    pub fn last(&self) -> &Stretch {
        &self.lines[self.lines.len() - 1]
    }

    /// How many more octets are the packet's, if a length says so. None covers an SRTCP trailer.
    pub fn rest(&self) -> Option<usize> {
        self.lack.missing().filter(|_| !awaits_ciphertext(&self.octets))
    }

    /// Half an octet is left over.
    pub fn is_odd(&self) -> bool {
        self.last().notation == PasteNotation::Hex && self.symbols.len() % 2 == 1
    }

    pub fn may_go_on(&self) -> bool {
        self.lack != Shortfall::Nothing
            && matches!(self.last().tail, Tail::Nothing | Tail::Text)
            && self.octets.len() < MAX_OCTETS
    }

    /// Whether `next` has words like ours, and no more of them. In groups of four digits or more,
    /// such a line may start with what looks like the first offset of a dump.
    pub fn is_grouped_like(&self, next: &Stretch) -> bool {
        next.grouping.is_some_and(|digits| digits >= 4)
            && next.grouping == self.lines[0].grouping
            && next.symbols.len() <= self.last().symbols.len()
    }

    /// Appends `next` if it is the rest of the packet, and says whether it was.
    pub fn join(&mut self, next: Stretch, line: u64) -> bool {
        let symbols = [&*self.symbols, &next.symbols].concat();
        let octets = next.notation.decode(&symbols);
        if self.starts_anew(&next) || !self.continues(&next, &octets, line) {
            return false;
        }
        self.lines.push(next);
        self.last_line = line;
        self.symbols = symbols;
        self.lack = Shortfall::of(&octets);
        self.octets = octets;
        true
    }

    fn starts_anew(&self, next: &Stretch) -> bool {
        let octets = next.octets();
        let is_message = match self.lack {
            // Its message may well start a line.
            Shortfall::OfPacket(_) => false,
            _ if awaits_ciphertext(&self.octets) && self.lines.len() > 1 => {
                signs::starts_message(&octets)
            }
            _ => opens_message(&octets),
        };
        is_message || signs::ip_packet_in(&octets).is_some()
    }

    /// `joined` are the octets with `next`.
    fn continues(&self, next: &Stretch, joined: &[u8], line: u64) -> bool {
        let added = joined.len() - self.octets.len();
        let grouped_alike = next.grouping.is_none() || next.grouping == self.lines[0].grouping;
        let width = self.width_of(next);
        let is_next_line = line == self.last_line + 1;
        let has_the_shape = grouped_alike
            && match width {
                Some(Ordering::Equal) => true,
                Some(Ordering::Less) => {
                    is_next_line && (next.tail != Tail::Text || self.last().tail == Tail::Text)
                }
                _ => false,
            };
        match self.lack {
            Shortfall::Nothing => false,
            Shortfall::OfPacket(missing) => {
                has_the_shape || (missing..=missing + LINK_TRAILER).contains(&added)
            }
            Shortfall::OfMessage(missing) => {
                added == missing || has_the_shape && !self.is_media(next)
            }
            Shortfall::Trailer => has_the_shape && is_next_line && !self.is_media(next),
            Shortfall::Unknown => {
                let is_labelled = self.lines.len() == 1 && !self.last().fills_line;
                let is_full = width == Some(Ordering::Equal) || is_labelled;
                has_the_shape && is_next_line && (is_full || is_recognised(joined))
            }
        }
    }

    /// How `next` compares with a full line. `None` once a line was short, as only the last is.
    fn width_of(&self, next: &Stretch) -> Option<Ordering> {
        let size = |stretch: &Stretch| stretch.symbols.len();
        match &self.lines[..] {
            [.., before, last] if size(last) < size(before) => None,
            // A label took up some of the first line.
            [first] if !first.fills_line && first.prefix != next.prefix => {
                Some(size(next).cmp(&size(first)).min(Ordering::Equal))
            }
            _ => Some(size(next).cmp(&size(self.last()))),
        }
    }

    /// Whether `next` is RTP or RTCP in a list of payloads, after a message with a wrong length.
    fn is_media(&self, next: &Stretch) -> bool {
        let octets = next.octets();
        self.lines.len() == 1
            && !awaits_ciphertext(&self.octets)
            && (matches!(octets[..], [0x80 | 0x90, ..]) && octets.len() >= 12
                || signs::rtcp_size(&octets).is_some_and(|size| size <= octets.len()))
    }
}
