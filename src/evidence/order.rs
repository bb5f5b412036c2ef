//! Puts events in order of time, within a bounded window.

use std::collections::{BTreeMap, VecDeque};

use super::stamp::Stamp;
use crate::time::Time;

/// No more events than this are copied into one run.
const LONGEST_RUN: usize = 1024;

/// Where an event stands in the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    time: Time,
    frame: u64,
}

impl Rank {
    pub fn last_at(time: Time) -> Self {
        Self { time, frame: u64::MAX }
    }

    fn of(stamp: &Stamp) -> Self {
        Self { time: stamp.time, frame: stamp.frame }
    }
}

/// Most events come in order and cost no sorting. Those of one time keep their order.
pub(super) struct Sorter<T> {
    in_order: VecDeque<(Stamp, T)>,
    /// Of the last event that came in order.
    latest: Time,
    /// With a count that tells those of one frame apart.
    stragglers: BTreeMap<(Rank, u64), (Stamp, T)>,
    straggled: u64,
    /// The run that is leaving: so many at the front of `in_order`, or else these.
    leaving: (usize, Vec<(Stamp, T)>),
}

impl<T> Sorter<T> {
    pub fn new() -> Self {
        let (in_order, stragglers) = (VecDeque::new(), BTreeMap::new());
        Self {
            in_order,
            latest: Time::EARLIEST,
            stragglers,
            straggled: 0,
            leaving: (0, Vec::new()),
        }
    }

    #[inline(always)]
    pub fn push(&mut self, at: Stamp, event: T) {
        // Pushing first, and taking a straggler back, saves a copy of each event that is in order.
        self.in_order.push_back((at, event));
        if self.latest <= at.time {
            self.latest = at.time;
        } else {
            self.straggle();
        }
    }

    #[cold]
    fn straggle(&mut self) {
        let Some((at, event)) = self.in_order.pop_back() else { return };
        self.straggled += 1;
        self.stragglers.insert((Rank::of(&at), self.straggled), (at, event));
    }

    pub fn latest(&self) -> Time {
        self.latest
    }

    /// The rank of the earliest event.
    pub fn first(&self) -> Option<Rank> {
        let in_order = self.in_order.front().map(|(at, _)| Rank::of(at));
        match self.stragglers.first_key_value() {
            Some((&(straggler, _), _)) => Some(in_order.map_or(straggler, |it| it.min(straggler))),
            None => in_order,
        }
    }

    /// The earliest event, unless it is later than `until`.
    pub fn pop(&mut self, until: Rank) -> Option<(Stamp, T)> {
        let first = self.first().filter(|&first| first <= until)?;
        let in_order = self.in_order.pop_front_if(|(at, _)| Rank::of(at) == first);
        in_order.or_else(|| self.stragglers.pop_first().map(|(_, straggler)| straggler))
    }

    /// Begins a run of what some calls of `pop` would give. `end_run` must come before any other change.
    pub fn start_run(&mut self, until: Rank) {
        if self.stragglers.is_empty() {
            let (row, _) = self.in_order.as_slices();
            let is_due = |(at, _): &(Stamp, T)| Rank::of(at) <= until;
            // Control messages come in bunches, with no speech between them.
            self.leaving.0 =
                if row.first().is_some_and(is_due) { row.partition_point(is_due) } else { 0 };
        } else {
            self.leaving.1 = std::iter::from_fn(|| self.pop(until)).take(LONGEST_RUN).collect();
        }
    }

    /// It is empty only if `pop` would have given nothing.
    pub fn run(&self) -> &[(Stamp, T)] {
        match &self.leaving {
            (0, mixed) => mixed,
            (count, _) => &self.in_order.as_slices().0[..*count],
        }
    }

    pub fn end_run(&mut self) {
        self.in_order.drain(..std::mem::take(&mut self.leaving.0));
        self.leaving.1.clear();
    }

    pub fn len(&self) -> usize {
        self.in_order.len() + self.stragglers.len()
    }

    pub fn oldest_frame(&self) -> Option<u64> {
        let candidates = self.in_order.front().into_iter().chain(self.stragglers.values());
        candidates.map(|(at, _)| at.frame).min()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sorter(events: &[(i64, char)]) -> Sorter<char> {
        let mut order = Sorter::new();
        for (frame, &(time, name)) in (1..).zip(events) {
            order.push(Stamp { frame, captured: Time(time), time: Time(time) }, name);
        }
        order
    }

    const MIXED: [(i64, char); 7] =
        [(1, 'a'), (5, 'e'), (3, 'b'), (3, 'c'), (5, 'f'), (4, 'd'), (9, 'g')];

    #[test]
    fn events_come_by_time_and_then_as_they_were_stored() {
        let mut order = sorter(&MIXED);
        let early = std::iter::from_fn(|| order.pop(Rank::last_at(Time(5))));
        assert_eq!(early.map(|(_, name)| name).collect::<String>(), "abcdef");
        assert_eq!((order.len(), order.oldest_frame()), (1, Some(7)));
    }

    #[test]
    fn a_run_stops_within_one_time_at_the_frame_that_is_given() {
        let names = |run: Vec<(Stamp, char)>| run.iter().map(|(_, name)| name).collect::<String>();
        let until = Rank { time: Time(5), frame: 3 };
        let run = |mut sorter: Sorter<char>| {
            sorter.start_run(until);
            sorter.run().to_vec()
        };
        assert_eq!(names(run(sorter(&MIXED))), "abcde");
        assert_eq!(names(run(sorter(&[(1, 'a'), (5, 'b'), (5, 'c'), (5, 'd')]))), "abc");
    }
}
