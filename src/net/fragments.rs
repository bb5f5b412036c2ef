//! IP reassembly, in bounded memory.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::net::IpAddr;
use std::ops::Range;

use super::content::{Ending, trimmed};
use super::path::Path;
use crate::capture::Frame;
use crate::time::{Interval, Time};

const MAX_DATAGRAMS: usize = 8192;
const MAX_OCTETS: usize = 8 << 20;
const MAX_PIECES: usize = 1024;
const MAX_PAYLOAD: usize = 65_535;
/// As long as Linux waits.
const LIFETIME: Interval = Interval::seconds(30);
/// How many finished datagrams are remembered, to know a fragment that was captured twice.
const REMEMBERED: usize = 16;

pub(super) struct Fragment<'a> {
    pub id: u32,
    pub protocol: u8,
    pub offset: usize,
    pub more: bool,
    pub data: &'a [u8],
}

pub(super) struct Reassembled {
    pub protocol: u8,
    pub data: Vec<u8>,
    pub ending: Ending,
    pub frames: Vec<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct DatagramKey {
    channel: u64,
    source: IpAddr,
    destination: IpAddr,
    id: u32,
    /// Part of the key in IPv4 only (RFC 8200 4.5).
    protocol: Option<u8>,
}

struct Piece {
    /// Where it belongs, by its header. A snap length may have left less `data`.
    span: Range<usize>,
    data: Box<[u8]>,
}

impl Piece {
    /// Its data from an offset in the datagram that is not before its own.
    fn from(&self, offset: usize) -> &[u8] {
        self.data.get(offset - self.span.start..).unwrap_or_default()
    }
}

struct PendingDatagram {
    key: DatagramKey,
    started: Option<Time>,
    protocol: u8,
    /// In order of offset.
    pieces: Vec<Piece>,
    length: Option<usize>,
    frames: Vec<u64>,
    /// Roughly the memory that it takes.
    cost: usize,
    /// The same datagram was finished a moment ago, so nothing is lost if this one is not.
    echo: bool,
}

impl PendingDatagram {
    /// Whether the piece cannot be of the same datagram, as when an ID is used again.
    fn contradicts(&self, piece: &Piece, fragment: &Fragment<'_>) -> bool {
        let last = !fragment.more;
        let beyond_end = self
            .length
            .is_some_and(|length| piece.span.end > length || last && piece.span.end != length);
        beyond_end
            || self.pieces.iter().any(|held| {
                let start = held.span.start.max(piece.span.start);
                let differs = held.from(start).iter().zip(piece.from(start)).any(|(a, b)| a != b);
                differs || last && held.span.end > piece.span.end
            })
    }

    fn is_complete(&self) -> bool {
        let covered = || {
            self.pieces.iter().try_fold(0, |end, piece| {
                (piece.span.start <= end).then(|| piece.span.end.max(end))
            })
        };
        self.length.is_some() && covered() == self.length
    }

    fn assemble(self) -> Reassembled {
        let mut data = Vec::new();
        for piece in &self.pieces {
            // After a piece that was cut short, nothing more can be placed.
            if piece.span.start > data.len() {
                break;
            }
            data.extend_from_slice(piece.from(data.len()));
        }
        let (_, ending) = trimmed(&data, self.length.unwrap_or(0));
        Reassembled { protocol: self.protocol, data, ending, frames: self.frames }
    }
}

#[derive(Default)]
pub(super) struct Reassembler {
    /// By order of arrival, so that the oldest goes first.
    pending: BTreeMap<u64, PendingDatagram>,
    arrival_of: HashMap<DatagramKey, u64>,
    arrivals: u64,
    cost: usize,
    finished: VecDeque<DatagramKey>,
    abandoned: u64,
    last_was_echo: bool,
}

impl Reassembler {
    /// `carriers` are the frames of the outer datagram, if that was fragmented too.
    pub fn add(
        &mut self,
        fragment: &Fragment<'_>,
        path: &Path,
        frame: &Frame<'_>,
        carriers: &[u64],
    ) -> Option<Reassembled> {
        self.make_room(frame.time);
        let piece = Piece {
            span: fragment.offset..fragment.offset + fragment.data.len() + path.ending.missing(),
            data: fragment.data.into(),
        };
        if piece.span.end > MAX_PAYLOAD {
            self.abandoned += 1;
            return None;
        }
        let protocol = path.source.is_ipv4().then_some(fragment.protocol);
        let key = DatagramKey {
            channel: path.channel,
            source: path.source,
            destination: path.destination,
            id: fragment.id,
            protocol,
        };
        let (arrival, mut pending) = self.take_or_start(key, &piece, fragment, frame);
        self.last_was_echo = pending.echo;
        if fragment.offset == 0 {
            pending.protocol = fragment.protocol;
        }
        if !fragment.more {
            pending.length = Some(piece.span.end);
        }
        let frames = if carriers.is_empty() { &[frame.number] } else { carriers };
        pending.frames.extend(frames);
        pending.cost += piece.data.len() + 2 * (size_of::<Piece>() + size_of_val(frames));
        let place = pending.pieces.partition_point(|held| held.span.start <= piece.span.start);
        pending.pieces.insert(place, piece);

        if pending.is_complete() {
            self.finished.truncate(REMEMBERED - 1);
            self.finished.push_front(key);
            return Some(pending.assemble());
        }
        self.cost += pending.cost;
        self.arrival_of.insert(key, arrival);
        self.pending.insert(arrival, pending);
        None
    }

    /// Whether the fragment that was added last began or continued a copy of a finished datagram.
    pub fn last_was_echo(&self) -> bool {
        self.last_was_echo
    }

    /// The datagram that a piece belongs to, and its place in the order of arrival.
    fn take_or_start(
        &mut self,
        key: DatagramKey,
        piece: &Piece,
        fragment: &Fragment<'_>,
        frame: &Frame<'_>,
    ) -> (u64, PendingDatagram) {
        match self.take(key) {
            Some((arrival, held))
                if held.pieces.len() < MAX_PIECES && !held.contradicts(piece, fragment) =>
            {
                (arrival, held)
            }
            stale => {
                let echo = stale.is_none() && self.finished.contains(&key);
                if let Some((_, held)) = stale {
                    self.abandon(&held);
                }
                self.arrivals += 1;
                let fresh = PendingDatagram {
                    key,
                    started: frame.time,
                    protocol: fragment.protocol,
                    pieces: Vec::new(),
                    length: None,
                    frames: Vec::new(),
                    cost: 0,
                    echo,
                };
                (self.arrivals, fresh)
            }
        }
    }

    pub fn abandon_all(&mut self) -> u64 {
        for pending in std::mem::take(&mut self.pending).values() {
            self.abandon(pending);
        }
        std::mem::take(self).abandoned
    }

    fn take(&mut self, key: DatagramKey) -> Option<(u64, PendingDatagram)> {
        let (arrival, pending) = self.pending.remove_entry(&self.arrival_of.remove(&key)?)?;
        self.cost -= pending.cost;
        Some((arrival, pending))
    }

    fn abandon(&mut self, pending: &PendingDatagram) {
        if !pending.echo {
            self.abandoned += pending.pieces.len() as u64;
        }
    }

    fn make_room(&mut self, now: Option<Time>) {
        while let Some((_, oldest)) = self.pending.first_key_value() {
            let expired = now
                .zip(oldest.started)
                .is_some_and(|(now, started)| (now - started).abs() > LIFETIME);
            if !expired && self.pending.len() < MAX_DATAGRAMS && self.cost < MAX_OCTETS {
                break;
            }
            let Some((_, oldest)) = self.take(oldest.key) else { break };
            self.abandon(&oldest);
        }
    }
}
