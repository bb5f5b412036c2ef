//! One direction of a connection: puts its pieces in order, and has them cut into units.
//!
//! What lies beyond a gap is read at once, from the first unit that starts there, as the capture
//! may never fill the gap. If it does, the units in the gap are read then.

use std::ops::Range;

/// Unbroken stretches of one stream. Beyond it, the earliest gap is given up.
const MAX_RUNS: usize = 32;
/// Octets that are kept in which no unit starts, for the segment before them that may yet come.
const MAX_UNFRAMED: usize = 64 << 10;
/// What shows the start of a unit, such as a status line, is no longer than this.
const LOOKBACK: usize = 256;
/// A gap this small held nothing but the line breaks that keep a connection alive.
const KEEP_ALIVE: i64 = 4;

/// What the octets at the start of a unit turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Framed {
    /// A unit of this size, which is not 0. It has been passed on.
    Unit(usize),
    Incomplete,
    /// They are no unit, or one that is too large.
    Invalid,
}

/// Where a protocol has got to in a stream.
pub(crate) trait FramingState {
    /// Roughly how many octets it holds.
    fn cost(&self) -> usize {
        0
    }

    /// Whether it holds the start of something that later units are to complete.
    fn is_unfinished(&self) -> bool {
        false
    }
}

/// Cuts a stream into the units of a protocol, such as messages or records.
pub(crate) trait Framing {
    type State: FramingState;

    /// Where the first unit starts. Nothing that lies wholly before `from` shows one. `earlier` is
    /// the state before the gap or the damage, if there was one.
    fn seek(
        &mut self,
        earlier: Option<&Self::State>,
        octets: &[u8],
        from: usize,
    ) -> Option<(usize, Self::State)>;

    /// `octets` start with a unit, at `position` in the stream.
    fn read(&mut self, state: &mut Self::State, position: i64, octets: &[u8]) -> Framed;

    /// The snap length has cut the unit that `octets` start.
    fn read_cut(&mut self, _state: &Self::State, _octets: &[u8]) {}

    /// At least one unit will never be read. `octets` are what there is of the first.
    fn lose(&mut self, _state: &Self::State, _octets: &[u8]) {}
}

/// An unbroken stretch of a stream.
struct Run<S> {
    span: Range<i64>,
    /// What came before its first unit, once that has been found.
    head: Option<Vec<u8>>,
    /// `None` while the start of a unit is sought.
    state: Option<S>,
    buffer: Vec<u8>,
    /// How much of `buffer` has been searched for that start.
    searched: usize,
}

impl<S: FramingState> Run<S> {
    fn at(start: i64) -> Self {
        Self { span: start..start, head: None, state: None, buffer: Vec::new(), searched: 0 }
    }

    fn cost(&self) -> usize {
        let held = self.head.as_ref().map_or(0, Vec::capacity) + self.buffer.capacity();
        size_of::<Self>() + held + self.state.as_ref().map_or(0, S::cost)
    }

    /// `data` takes the run on to `end`.
    fn append(
        &mut self,
        data: &[u8],
        end: i64,
        earlier: Option<&S>,
        framing: &mut impl Framing<State = S>,
    ) {
        self.span.end = end;
        if self.buffer.is_empty() {
            let used = self.frame(data, earlier, framing);
            self.buffer = data[used..].to_vec();
        } else {
            let mut held = std::mem::take(&mut self.buffer);
            held.extend_from_slice(data);
            let used = self.frame(&held, earlier, framing);
            self.buffer = if used == 0 { held } else { held.split_off(used) };
        }
    }

    /// Reads the units in `octets`, which end the run. Returns how many octets are done with.
    fn frame(
        &mut self,
        octets: &[u8],
        earlier: Option<&S>,
        framing: &mut impl Framing<State = S>,
    ) -> usize {
        let (mut used, mut failed) = (0, None);
        while let rest @ [_, ..] = &octets[used..] {
            if let Some(state) = &mut self.state {
                match framing.read(state, self.span.end - rest.len() as i64, rest) {
                    Framed::Unit(size) => used += size,
                    Framed::Incomplete => break,
                    Framed::Invalid => {
                        framing.lose(state, rest);
                        failed = self.state.take();
                        used += 1;
                    }
                }
                continue;
            }
            let from = std::mem::take(&mut self.searched).saturating_sub(LOOKBACK);
            let Some((start, state)) = framing.seek(failed.as_ref().or(earlier), rest, from) else {
                if rest.len() > MAX_UNFRAMED {
                    self.head.get_or_insert_default();
                    used = octets.len() - 2 * LOOKBACK;
                }
                self.searched = octets.len() - used;
                break;
            };
            self.head.get_or_insert_with(|| rest[..start].to_vec());
            self.state = Some(state);
            used += start;
        }
        used
    }

    /// Takes over the run that starts where this one ends.
    fn join(&mut self, later: Self, earlier: Option<&S>, framing: &mut impl Framing<State = S>) {
        let Some(head) = &later.head else {
            return self.append(&later.buffer, later.span.end, earlier, framing);
        };
        self.append(head, later.span.start + head.len() as i64, earlier, framing);
        self.give_up(0, framing);
        let head = self.head.take().unwrap_or_else(|| std::mem::take(&mut self.buffer));
        *self = Self { span: self.span.start..later.span.end, head: Some(head), ..later };
    }

    /// Counts what is lost with its unfinished unit, and with the `gap` that follows it.
    fn give_up(&self, gap: i64, framing: &mut impl Framing<State = S>) {
        if let Some(state) = &self.state
            && (gap > KEEP_ALIVE || !self.buffer.is_empty() || state.is_unfinished())
        {
            framing.lose(state, &self.buffer);
        }
    }
}

pub(super) struct Stream<S> {
    /// In order, with gaps between them.
    runs: Vec<Run<S>>,
}

impl<S> Default for Stream<S> {
    fn default() -> Self {
        Self { runs: Vec::new() }
    }
}

impl<S: FramingState> Stream<S> {
    /// Where a TCP segment belongs: its sequence number, without wrapping round. One with no
    /// number follows all the others.
    pub fn span_of(&self, sequence: Option<u32>, size: usize) -> Range<i64> {
        let end = self.runs.last().map_or(0, |run| run.span.end);
        let ahead = sequence.map_or(0, |it| it.wrapping_sub(end as u32).cast_signed());
        end + i64::from(ahead)..end + i64::from(ahead) + size as i64
    }

    /// Reads what is new in `data`. If no other piece overlaps `span`, the two may differ in size,
    /// as the plain text of a TLS record does from the record.
    pub fn add(&mut self, span: Range<i64>, data: &[u8], framing: &mut impl Framing<State = S>) {
        let after = self.runs.partition_point(|run| run.span.start <= span.start);
        let reached = after.checked_sub(1).filter(|&it| self.runs[it].span.end >= span.start);
        let index = reached.unwrap_or_else(|| {
            self.runs.reserve_exact(1);
            self.runs.insert(after, Run::at(span.start));
            after
        });
        loop {
            let next = self.runs.get(index + 1).map_or(i64::MAX, |run| run.span.start);
            let later = (next <= span.end).then(|| self.runs.remove(index + 1));
            let (before, [run, ..]) = self.runs.split_at_mut(index) else { break };
            let earlier = before.iter().rev().find_map(|run| run.state.as_ref());
            let new = run.span.end..span.end.min(next);
            if new == span {
                run.append(data, new.end, earlier, framing);
            } else if !new.is_empty() {
                let part = (new.start - span.start) as usize..(new.end - span.start) as usize;
                run.append(data.get(part).unwrap_or_default(), new.end, earlier, framing);
            }
            let Some(later) = later else { break };
            run.join(later, earlier, framing);
        }
        if self.runs.len() > MAX_RUNS {
            self.give_up_first(framing);
        }
    }

    /// Reads the start of the unit that the snap length has cut at `position`.
    pub fn cut(&mut self, position: i64, framing: &mut impl Framing<State = S>) {
        if let Some(run) = self.runs.iter_mut().find(|run| run.span.end == position)
            && let Some(state) = run.state.take()
        {
            framing.read_cut(&state, &std::mem::take(&mut run.buffer));
        }
    }

    /// Counts what was never completed.
    pub fn close(mut self, framing: &mut impl Framing<State = S>) {
        while !self.runs.is_empty() {
            self.give_up_first(framing);
        }
    }

    fn give_up_first(&mut self, framing: &mut impl Framing<State = S>) {
        let first = self.runs.remove(0);
        first
            .give_up(self.runs.first().map_or(0, |next| next.span.start - first.span.end), framing);
    }

    pub fn cost(&self) -> usize {
        self.runs.iter().map(Run::cost).sum()
    }
}
