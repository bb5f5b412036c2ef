//! SIP over TCP: puts segments in order and cuts the stream into messages.
//!
//! Only a connection that has carried the start of a SIP message gets a buffer.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::message::{self, Headers};
use crate::net::{Route, Segment};

const MAX_MESSAGE: usize = 128 << 10;
const MAX_STREAMS: usize = 16_384;
const MAX_BUFFERED: usize = 16 << 20;
/// Segments that wait for an earlier one.
const MAX_EARLY: usize = 32;

#[derive(Default)]
struct Stream {
    /// The sequence number that `buffer` goes on with.
    next: u32,
    buffer: Vec<u8>,
    /// The size of the message in `buffer`, once its headers are there.
    size: Option<usize>,
    /// How much of `buffer` has been searched for the end of the headers.
    searched: usize,
    early: Vec<(u32, Vec<u8>)>,
    /// Its key in `Streams::by_use`.
    used: u64,
}

impl Stream {
    fn cost(&self) -> usize {
        self.buffer.capacity() + self.early.iter().map(|(_, data)| data.len()).sum::<usize>()
    }

    /// Appends what is new in a segment. Says whether the segment's turn had come.
    fn append(&mut self, sequence: u32, data: &[u8]) -> bool {
        let Ok(known) = usize::try_from(self.next.wrapping_sub(sequence).cast_signed()) else {
            return false;
        };
        let new = data.get(known..).unwrap_or_default();
        self.buffer.extend_from_slice(new);
        self.next = self.next.wrapping_add(new.len() as u32);
        true
    }

    fn restart(&mut self) {
        self.buffer = Vec::new();
        self.size = None;
        self.searched = 0;
    }

    /// Returns how many messages were given up.
    fn add(&mut self, sequence: u32, data: &[u8], found: &mut impl FnMut(&[u8])) -> u64 {
        let mut lost = 0;
        if !self.append(sequence, data) {
            if !message::may_start(data) {
                if self.early.len() < MAX_EARLY {
                    self.early.push((sequence, data.to_vec()));
                }
                return 0;
            }
            // A new message starts beyond a gap that the capture may never fill.
            lost += u64::from(!self.buffer.is_empty());
            self.restart();
            self.next = sequence;
            self.append(sequence, data);
        }
        let mut early = std::mem::take(&mut self.early);
        early.sort_by_key(|(sequence, _)| sequence.wrapping_sub(self.next).cast_signed());
        early.retain(|(sequence, data)| !self.append(*sequence, data));
        self.early = early;
        lost + self.deliver(found)
    }

    fn deliver(&mut self, found: &mut impl FnMut(&[u8])) -> u64 {
        let mut start = 0;
        loop {
            // Blank lines keep the connection alive.
            start += self.buffer[start..]
                .iter()
                .take_while(|octet| matches!(octet, b'\r' | b'\n'))
                .count();
            let rest = &self.buffer[start..];
            let searched = self.searched.saturating_sub(2);
            if self.size.is_none()
                && let Some(end) = message::end_of_headers(&rest[searched..])
            {
                let head = &rest[..searched + end];
                let length = Headers::parse(&message::text(head)).content_length();
                self.size = Some(head.len().saturating_add(length.unwrap_or(0)));
            }
            self.searched = rest.len();
            let is_sip = message::may_start(rest);
            match self.size {
                size if !is_sip || size.unwrap_or(rest.len()) > MAX_MESSAGE => {
                    self.restart();
                    return is_sip.into();
                }
                Some(size) if size <= rest.len() => {
                    found(&rest[..size]);
                    start += size;
                    self.size = None;
                    self.searched = 0;
                }
                _ => {
                    self.buffer.drain(..start);
                    return 0;
                }
            }
        }
    }
}

#[derive(Default)]
pub(crate) struct Streams {
    streams: FxHashMap<Route, Stream>,
    by_use: BTreeMap<u64, Route>,
    uses: u64,
    cost: usize,
    lost: u64,
}

impl Streams {
    /// Calls `found` with each message that the segment completes.
    pub fn add(&mut self, segment: &Segment<'_>, found: &mut impl FnMut(&[u8])) {
        if segment.restarts {
            self.forget(segment.route);
        }
        let starts = || message::may_start(segment.payload.trim_ascii_start());
        if segment.payload.is_empty() || !self.streams.contains_key(&segment.route) && !starts() {
            return;
        }
        let mut stream = self
            .take(segment.route)
            .unwrap_or_else(|| Stream { next: segment.sequence, ..Stream::default() });
        self.lost += stream.add(segment.sequence, segment.payload, found);
        while let Some((_, &oldest)) = self
            .by_use
            .first_key_value()
            .filter(|_| self.streams.len() >= MAX_STREAMS || self.cost > MAX_BUFFERED)
        {
            self.forget(oldest);
        }
        self.uses += 1;
        stream.used = self.uses;
        self.cost += stream.cost();
        self.by_use.insert(self.uses, segment.route);
        self.streams.insert(segment.route, stream);
    }

    fn take(&mut self, route: Route) -> Option<Stream> {
        let stream = self.streams.remove(&route)?;
        self.by_use.remove(&stream.used);
        self.cost -= stream.cost();
        Some(stream)
    }

    fn forget(&mut self, route: Route) {
        self.lost += u64::from(self.take(route).is_some_and(|stream| stream.size.is_some()));
    }

    /// How many messages were too large, had a segment missing, or had to make room.
    pub fn lost(&self) -> u64 {
        self.lost + self.streams.values().filter(|stream| stream.size.is_some()).count() as u64
    }
}
