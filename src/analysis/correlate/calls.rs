//! All calls. Evidence ties legs into one, and evidence keeps them apart.

use rustc_hash::FxHashMap;

use crate::analysis::correlate::legs::Legs;
use crate::analysis::floor::{Call, Label};
use crate::analysis::ids::{BurstId, CallKey, LegId};
use crate::time::Time;
use crate::timing::HANG_UP_WINDOW;

/// Names of one call. Each leg may have a session identity of its own.
const MAX_LABELS: usize = 64;

#[derive(Default)]
pub(in crate::analysis) struct Calls {
    calls: FxHashMap<CallKey, Call>,
    by_label: FxHashMap<Label, CallKey>,
    /// What each call that was merged has become. `None` if no story is to be told.
    merged: Option<FxHashMap<CallKey, CallKey>>,
    started: u64,
    bursts: u64,
}

impl Calls {
    pub fn remembering_merges() -> Self {
        Self { merged: Some(FxHashMap::default()), ..Self::default() }
    }

    #[inline]
    pub fn get(&self, key: CallKey) -> Option<&Call> {
        self.calls.get(&key)
    }

    pub fn get_mut(&mut self, key: CallKey) -> Option<&mut Call> {
        self.calls.get_mut(&key)
    }

    pub fn new_burst(&mut self) -> BurstId {
        self.bursts += 1;
        BurstId(self.bursts)
    }

    /// A call with this one leg, until more is known.
    pub fn start(&mut self, leg: LegId) -> CallKey {
        self.started += 1;
        let key = CallKey(self.started);
        self.calls.entry(key).or_default().members.insert(leg);
        key
    }

    pub fn leave(&mut self, key: CallKey, leg: LegId, now: Time) {
        let Some(call) = self.calls.get_mut(&key) else { return };
        call.members.remove(&leg);
        let (count, last) = call.departures;
        call.departures = (if now - last <= HANG_UP_WINDOW { count + 1 } else { 1 }, now);
        if call.members.is_empty() {
            self.drop_labels(key);
            self.calls.remove(&key);
        }
    }

    /// One of its legs has had a message.
    pub fn note_life(&mut self, key: CallKey, now: Time) {
        if let Some(call) = self.calls.get_mut(&key)
            && now - call.departures.1 > HANG_UP_WINDOW
        {
            call.departures.0 = 0;
        }
    }

    /// Names a call, and ties it to the one that is going on under that name.
    pub fn label(&mut self, key: CallKey, label: Label, legs: &mut Legs) {
        if let Some(&known) = self.by_label.get(&label) {
            if known == key {
                return;
            }
            if self.get(known).is_some_and(|call| !call.is_over()) {
                if !self.are_apart(key, known) {
                    self.merge(key, known, legs);
                }
                return;
            }
            self.drop_labels(known);
        }
        if let Some(call) = self.calls.get_mut(&key).filter(|call| call.labels.len() < MAX_LABELS) {
            call.labels.push(label.clone());
            self.by_label.insert(label, key);
        }
    }

    fn drop_labels(&mut self, key: CallKey) {
        let Some(call) = self.calls.get(&key) else { return };
        for label in &call.labels {
            if self.by_label.get(label) == Some(&key) {
                self.by_label.remove(label);
            }
        }
    }

    /// Whether they are the calls of two groups.
    pub fn are_apart(&self, a: CallKey, b: CallKey) -> bool {
        let group = |key| self.get(key)?.group();
        group(a).zip(group(b)).is_some_and(|(a, b)| a != b)
    }

    /// Returns the key that the two have from now on.
    pub fn merge(&mut self, a: CallKey, b: CallKey, legs: &mut Legs) -> CallKey {
        let size = |key| self.get(key).map_or(0, |call| call.members.len());
        let (from, into) = if size(a) <= size(b) { (a, b) } else { (b, a) };
        if from == into || size(from) == 0 {
            return into;
        }
        self.drop_labels(from);
        let Some(mut moved) = self.calls.remove(&from) else { return into };
        for &member in &moved.members {
            if let Some(membership) =
                legs.get_mut(member).and_then(|leg| leg.memberships.last_mut())
            {
                membership.call = into;
            }
        }
        let call = self.calls.entry(into).or_default();
        for label in std::mem::take(&mut moved.labels) {
            if call.labels.len() < MAX_LABELS && !call.labels.contains(&label) {
                self.by_label.insert(label.clone(), into);
                call.labels.push(label);
            }
        }
        call.absorb(moved);
        if let Some(merged) = &mut self.merged {
            merged.insert(from, into);
        }
        into
    }

    /// What a call became in the end.
    pub fn last_name(&self, mut key: CallKey) -> CallKey {
        while let Some(&into) = self.merged.as_ref().and_then(|merged| merged.get(&key)) {
            key = into;
        }
        key
    }
}
