//! The one map of bounded size.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::time::{Interval, Time};

/// Holds the latest `N` entries at least, and twice as many at most.
///
/// Entries live in two generations, and the older one is dropped as a whole. That takes up to
/// twice the memory of an exact LRU, but a lookup writes nothing and an entry needs no links.
pub(crate) struct RecentMap<K, V, const N: usize = 250_000> {
    newer: FxHashMap<K, V>,
    older: FxHashMap<K, V>,
    newer_since: Time,
}

impl<K, V, const N: usize> Default for RecentMap<K, V, N> {
    fn default() -> Self {
        Self { newer: FxHashMap::default(), older: FxHashMap::default(), newer_since: Time(0) }
    }
}

impl<K: Eq + Hash, V, const N: usize> RecentMap<K, V, N> {
    pub fn get(&self, key: &K) -> Option<&V> {
        self.newer.get(key).or_else(|| self.older.get(key))
    }

    pub fn is_empty(&self) -> bool {
        self.newer.is_empty() && self.older.is_empty()
    }

    pub fn contains(&self, key: &K) -> bool {
        self.get(key).is_some()
    }

    pub fn remove(&mut self, key: &K) -> Option<V> {
        let older = self.older.remove(key);
        self.newer.remove(key).or(older)
    }

    pub fn insert(&mut self, key: K, value: V) {
        if self.newer.len() >= N && !self.newer.contains_key(&key) {
            self.older = std::mem::take(&mut self.newer);
        }
        self.newer.insert(key, value);
    }

    /// Also lets go of entries that are older than `lifetime`, sooner or later.
    pub fn insert_for(&mut self, lifetime: Interval, now: Time, key: K, value: V) {
        if now - self.newer_since > lifetime {
            self.older = std::mem::take(&mut self.newer);
            self.newer_since = now;
        }
        self.insert(key, value);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_latest_entries_stay_and_the_size_is_bounded() {
        let mut map = RecentMap::<u32, (), 3>::default();
        (0..7).for_each(|key| map.insert(key, ()));
        assert_eq!((0..7).filter(|key| map.contains(key)).collect::<Vec<_>>(), [3, 4, 5, 6]);
    }

    #[test]
    fn an_entry_lasts_its_lifetime_and_a_removed_one_is_gone_from_both_generations() {
        let mut map = RecentMap::<char, i64>::default();
        for (time, key) in [(1, 'a'), (9, 'b'), (11, 'c'), (12, 'b')] {
            map.insert_for(Interval(10), Time(time), key, time);
        }
        assert_eq!(map.remove(&'b'), Some(12));
        assert_eq!(map.get(&'a'), Some(&1));
        assert!(!map.contains(&'b'));
        map.insert_for(Interval(10), Time(22), 'd', 22);
        assert_eq!((map.get(&'a'), map.get(&'c')), (None, Some(&11)));
    }
}
