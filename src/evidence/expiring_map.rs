//! A map that forgets.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::time::{Interval, Time};

/// Keeps an entry for at least its lifetime, unless this many others come first.
const CAPACITY: usize = 250_000;

/// Entries live in two generations, and the older one is dropped as a whole.
pub(super) struct ExpiringMap<K, V> {
    young: FxHashMap<K, V>,
    old: FxHashMap<K, V>,
    lifetime: Interval,
    young_since: Time,
}

impl<K: Eq + Hash, V> ExpiringMap<K, V> {
    pub fn new(lifetime: Interval) -> Self {
        let (young, old) = (FxHashMap::default(), FxHashMap::default());
        Self { young, old, lifetime, young_since: Time::default() }
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        self.young.get(key).or_else(|| self.old.get(key))
    }

    pub fn insert(&mut self, now: Time, key: K, value: V) {
        if now - self.young_since > self.lifetime || self.young.len() >= CAPACITY {
            self.old = std::mem::take(&mut self.young);
            self.young_since = now;
        }
        self.young.insert(key, value);
    }
}
