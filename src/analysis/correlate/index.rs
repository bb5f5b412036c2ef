//! Finds things by a key that several of them may share.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;
use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

/// A digest stands for the key, whose addresses would take up to nine times the room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct KeyDigest(u64);

impl KeyDigest {
    pub fn of(key: impl Hash) -> Self {
        Self(FxBuildHasher.hash_one(key))
    }
}

/// Most keys have one value, which then needs no allocation.
struct Values<V> {
    greatest: V,
    others: BTreeSet<V>,
}

pub(super) struct Index<V>(FxHashMap<KeyDigest, Values<V>>);

impl<V> Default for Index<V> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<V: Copy + Ord> Index<V> {
    /// The greatest first.
    pub fn get(&self, key: KeyDigest) -> impl Iterator<Item = V> {
        let values = self.0.get(&key);
        let others = values.into_iter().flat_map(|values| values.others.iter().rev().copied());
        values.map(|values| values.greatest).into_iter().chain(others)
    }

    pub fn insert(&mut self, key: KeyDigest, value: V) {
        let values =
            self.0.entry(key).or_insert(Values { greatest: value, others: BTreeSet::new() });
        if value != values.greatest {
            values.others.insert(value.min(values.greatest));
            values.greatest = value.max(values.greatest);
        }
    }

    pub fn remove(&mut self, key: KeyDigest, value: V) {
        let Entry::Occupied(mut entry) = self.0.entry(key) else { return };
        let values = entry.get_mut();
        if value != values.greatest {
            values.others.remove(&value);
        } else if let Some(next) = values.others.pop_last() {
            values.greatest = next;
        } else {
            entry.remove();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_come_once_each_from_the_greatest_down_and_an_empty_key_is_dropped() {
        let (key, other) = (KeyDigest::of("key"), KeyDigest::of("other"));
        let mut index = Index::default();
        for value in [2, 4, 1, 4, 3, 2] {
            index.insert(key, value);
        }
        index.insert(other, 9);
        for (removed, left) in
            [(7, &[4, 3, 2, 1][..]), (4, &[3, 2, 1]), (2, &[3, 1]), (3, &[1]), (1, &[])]
        {
            index.remove(key, removed);
            assert_eq!(index.get(key).collect::<Vec<_>>(), left);
        }
        assert_eq!(index.0.len(), 1);
    }
}
