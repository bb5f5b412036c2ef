//! Puts events in order of time, within a bounded window.

use std::collections::{BTreeMap, VecDeque};

use crate::time::{Interval, Time};

/// A frame that is stored later than this is taken for a step of the clock.
pub(super) const WINDOW: Interval = Interval::seconds(2);

/// Most events come in order and cost no sorting. Those of one time keep their order.
pub(super) struct Sorter<T> {
    in_order: VecDeque<(Time, T)>,
    /// By time, and by a count that tells those of one time apart.
    stragglers: BTreeMap<(Time, u64), T>,
    straggled: u64,
}

impl<T> Sorter<T> {
    pub fn new() -> Self {
        Self { in_order: VecDeque::new(), stragglers: BTreeMap::new(), straggled: 0 }
    }

    #[inline(always)]
    pub fn push(&mut self, time: Time, event: T) {
        if self.in_order.back().is_none_or(|(last, _)| *last <= time) {
            self.in_order.push_back((time, event));
        } else {
            self.straggle(time, event);
        }
    }

    #[cold]
    fn straggle(&mut self, time: Time, event: T) {
        self.straggled += 1;
        self.stragglers.insert((time, self.straggled), event);
    }

    /// The earliest event, unless it is later than `until`.
    #[inline]
    pub fn pop(&mut self, until: Time) -> Option<T> {
        if !self.stragglers.is_empty()
            && let Some(straggler) = self.stragglers.first_entry()
            && self.in_order.front().is_none_or(|(time, _)| straggler.key().0 < *time)
        {
            return (straggler.key().0 <= until).then(|| straggler.remove());
        }
        self.in_order.pop_front_if(|(time, _)| *time <= until).map(|(_, event)| event)
    }

    pub fn len(&self) -> usize {
        self.in_order.len() + self.stragglers.len()
    }

    /// Among these is the event that was pushed first.
    pub fn oldest(&self) -> impl Iterator<Item = &T> {
        self.in_order.front().map(|(_, event)| event).into_iter().chain(self.stragglers.values())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn events_come_by_time_and_then_as_they_were_stored() {
        let mut order = Sorter::new();
        for (time, name) in [(1, 'a'), (5, 'e'), (3, 'b'), (3, 'c'), (5, 'f'), (4, 'd'), (9, 'g')] {
            order.push(Time(time), name);
        }
        let early: String = std::iter::from_fn(|| order.pop(Time(5))).collect();
        assert_eq!((early.as_str(), order.len()), ("abcdef", 1));
    }
}
