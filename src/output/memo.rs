//! Text that many messages share, such as that of a route.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Text that is written once for each key, and copied after that.
#[derive(Clone)]
pub(super) struct Memo<K>(FxHashMap<K, Box<str>>);

impl<K: Hash + Eq> Memo<K> {
    /// It starts again when it has so many, which bounds its memory.
    const MOST: usize = 8192;

    pub fn new() -> Self {
        Self(FxHashMap::default())
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline(always)]
    pub fn get(&self, key: &K) -> Option<&str> {
        self.0.get(key).map(|known| &**known)
    }

    #[inline(always)]
    pub fn push(&mut self, out: &mut String, key: K, write: impl FnOnce(&mut String)) {
        if let Some(known) = self.get(&key) {
            return out.push_str(known);
        }
        let start = out.len();
        write(out);
        if self.0.len() == Self::MOST {
            self.0.clear();
        }
        self.0.insert(key, out[start..].into());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_memo_stays_right_and_bounded_when_it_overflows() {
        let mut memo = Memo::new();
        for key in (0..Memo::<usize>::MOST + 9).flat_map(|key| [key, key / 2]) {
            let mut out = String::from("é");
            memo.push(&mut out, key, |out| out.push_str(&key.to_string()));
            assert_eq!(out, format!("é{key}"));
            assert!(memo.0.len() <= Memo::<usize>::MOST);
        }
    }
}
