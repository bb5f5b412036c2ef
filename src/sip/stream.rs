//! SIP over TCP: puts segments in order, however late they come.
//!
//! A message beyond a gap is read at once, as the capture may never fill the gap. If it does, the
//! messages in the gap are read then. Only a connection that has carried the start of a SIP
//! message, or uses SIP's port, gets a buffer.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::message;
use super::run::Run;
use crate::net::{Route, Segment};

const SIP_PORT: u16 = 5060;
const MAX_STREAMS: usize = 16_384;
const MAX_BUFFERED: usize = 16 << 20;
/// Segments that wait for an earlier one.
const MAX_EARLY: usize = 32;
const MAX_RUNS: usize = 16;

#[derive(Default)]
struct Stream {
    /// Of the latest segment: its sequence number, without wrapping round.
    position: i64,
    /// In the order of their positions, with gaps between them.
    runs: Vec<Run>,
    early: Vec<(i64, Vec<u8>)>,
    /// Its key in `Streams::by_use`.
    used: u64,
}

impl Stream {
    fn cost(&self) -> usize {
        let early: usize = self.early.iter().map(|(_, data)| data.len()).sum();
        early + self.runs.iter().map(Run::cost).sum::<usize>()
    }

    fn unfinished(&self) -> u64 {
        self.runs.iter().filter(|run| run.is_unfinished()).count() as u64
    }

    /// Returns how many messages were given up.
    fn add(&mut self, sequence: u32, data: &[u8], found: &mut dyn FnMut(&[u8])) -> u64 {
        self.position += i64::from(sequence.wrapping_sub(self.position as u32).cast_signed());
        let (position, mut lost) = (self.position, 0);
        if self.run_at(position).is_none() {
            if !starts_message(data) {
                if self.early.len() == MAX_EARLY {
                    self.early.remove(0);
                }
                self.early.push((position, data.to_vec()));
                return 0;
            }
            lost += self.begin_run(position);
        }
        lost += self.place(position, data, found);
        while let Some(index) = self.early.iter().position(|(at, _)| self.run_at(*at).is_some()) {
            let (position, data) = self.early.remove(index);
            lost += self.place(position, &data, found);
        }
        lost
    }

    /// The run that holds `position` or goes on with it.
    fn run_at(&self, position: i64) -> Option<usize> {
        self.runs.iter().position(|run| (run.start..=run.next).contains(&position))
    }

    fn begin_run(&mut self, position: i64) -> u64 {
        let lost = self.runs.len() == MAX_RUNS && self.runs.remove(0).is_unfinished();
        let index = self.runs.partition_point(|run| run.start < position);
        self.runs.insert(index, Run::at(position));
        lost.into()
    }

    /// Appends what is new in a segment, and joins runs whose gap it closes.
    fn place(&mut self, position: i64, data: &[u8], found: &mut dyn FnMut(&[u8])) -> u64 {
        let mut lost = 0;
        while let Some(index) = self.run_at(position) {
            let following = self.runs.get(index + 1).map(|run| run.start);
            let end = (position + data.len() as i64).min(following.unwrap_or(i64::MAX));
            let run = &mut self.runs[index];
            if run.next < end {
                let new = &data[(run.next - position) as usize..(end - position) as usize];
                lost += run.append(new, found);
            }
            if following != Some(run.next) {
                break;
            }
            let earlier = self.runs.remove(index);
            self.runs[index].start = earlier.start;
            lost += u64::from(earlier.is_unfinished());
        }
        lost
    }
}

/// A few capitals may be the start of a method, or anything else. Beyond a gap, they do not count.
fn starts_message(data: &[u8]) -> bool {
    let data = data.trim_ascii_start();
    message::may_start(data) && data.len() >= "REGISTER sip".len()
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
    pub fn add(&mut self, segment: &Segment<'_>, found: &mut dyn FnMut(&[u8])) {
        let Segment { route, sequence, payload, .. } = *segment;
        if segment.restarts {
            self.forget(route);
        }
        if payload.is_empty() {
            return;
        }
        let Some(mut stream) = self.take(route).or_else(|| begin(segment)) else { return };
        self.lost += stream.add(sequence, payload, found);
        while self.streams.len() >= MAX_STREAMS || self.cost > MAX_BUFFERED {
            let Some((_, &oldest)) = self.by_use.first_key_value() else { break };
            self.forget(oldest);
        }
        self.uses += 1;
        stream.used = self.uses;
        self.cost += stream.cost();
        self.by_use.insert(self.uses, route);
        self.streams.insert(route, stream);
    }

    fn take(&mut self, route: Route) -> Option<Stream> {
        let stream = self.streams.remove(&route)?;
        self.by_use.remove(&stream.used);
        self.cost -= stream.cost();
        Some(stream)
    }

    fn forget(&mut self, route: Route) {
        self.lost += self.take(route).map_or(0, |stream| stream.unfinished());
    }

    /// How many messages were too large, had a segment missing, or had to make room.
    pub fn lost(&self) -> u64 {
        self.lost + self.streams.values().map(Stream::unfinished).sum::<u64>()
    }
}

/// A stream for a connection's first segment, if it may be SIP.
fn begin(segment: &Segment<'_>) -> Option<Stream> {
    let Route { source, destination } = segment.route;
    let mut stream = Stream { position: segment.sequence.into(), ..Stream::default() };
    if message::may_start(segment.payload.trim_ascii_start()) {
        stream.runs.push(Run::at(stream.position));
    } else if source.port() != SIP_PORT && destination.port() != SIP_PORT {
        return None;
    }
    Some(stream)
}
