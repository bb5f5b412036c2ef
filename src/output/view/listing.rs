//! Which entries the list shows. It is worked out a little at a time, while the store grows.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use super::membership::{Endpoints, ends};
use super::redecoder::Redecoder;
use super::store::{Entry, ListPlace, Store};
use crate::analysis::{LegId, Member};
use crate::finding::Severity;
use crate::select::{Filter, Hosts, Subject};

/// How long keys may have to wait for a filter.
const SLICE: Duration = Duration::from_millis(30);
const STEPS_PER_CLOCK_READING: u32 = 64;

/// What is followed, within one input.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Followed {
    /// The analysis may not have named it yet, and off the network it has several routes.
    Leg(Option<LegId>, Option<Endpoints>),
    /// The call of this member, whichever that turns out to be.
    Call(Member),
}

#[derive(Clone, Default)]
pub(super) struct ListFilter {
    pub filter: Option<Filter>,
    pub followed: Option<(u32, Followed)>,
    pub only_faults: bool,
    /// A SIP message with a finding is still shown.
    pub hides_sip: bool,
    pub hosts: Hosts,
}

impl ListFilter {
    pub fn takes_everything(&self) -> bool {
        self.filter.is_none() && self.followed.is_none() && !self.only_faults && !self.hides_sip
    }

    fn takes(&self, store: &Store, redecoder: &mut Redecoder, entry: Entry) -> bool {
        (!self.only_faults || store.worst(entry) > Some(Severity::Note))
            && !(self.hides_sip && store.is_sip(entry) && store.worst(entry).is_none())
            && self.is_followed(store, entry)
            && self
                .filter
                .as_ref()
                .is_none_or(|filter| self.passes(filter, store, redecoder, entry))
    }

    fn is_followed(&self, store: &Store, entry: Entry) -> bool {
        let Some((input, followed)) = self.followed else { return true };
        store.place(entry).input == input
            && match (followed, store.leg_and_call(entry)) {
                (Followed::Call(member), its) => {
                    let memberships = &store.inputs[input as usize].memberships;
                    its.and_then(|(_, its)| its)
                        .is_some_and(|its| memberships.are_in_one_call(its, member))
                }
                (Followed::Leg(Some(leg), _), Some((its, _))) => leg == its,
                (Followed::Leg(_, pair), _) => store.origin(entry).route.map(ends) == pair,
            }
    }

    /// Here a filter also sees the findings across messages.
    fn passes(
        &self,
        filter: &Filter,
        store: &Store,
        redecoder: &mut Redecoder,
        entry: Entry,
    ) -> bool {
        let (origin, message) = redecoder.entry(store, entry);
        let mut findings = message.map_or(Vec::new(), |message| message.findings.clone());
        findings.extend(store.findings_across(entry).iter().map(|located| located.finding.clone()));
        filter.holds(Subject { origin: &origin, message, findings: &findings, hosts: self.hosts })
    }
}

#[derive(Default)]
pub(super) struct Listing {
    pub shown: ListFilter,
    /// In the order of their places.
    pub entries: Vec<Entry>,
    rows_seen: usize,
    findings_seen: usize,
    /// Findings with a line of their own, until the rows before them have been seen.
    waiting: BTreeSet<ListPlace>,
}

impl Listing {
    pub fn new(shown: ListFilter) -> Self {
        Self { shown, ..Self::default() }
    }

    pub fn is_behind(&self, store: &Store) -> bool {
        self.rows_seen < store.rows.len() || self.findings_seen < store.across.len()
    }

    pub fn percent_done(&self, store: &Store) -> usize {
        100 * self.rows_seen / store.rows.len().max(1)
    }

    /// Where an entry of this place is, or would be.
    pub fn index_of(&self, store: &Store, place: ListPlace) -> usize {
        self.entries.partition_point(|&entry| store.place(entry) < place)
    }

    pub fn advance(&mut self, store: &Store, redecoder: &mut Redecoder) {
        let deadline = Instant::now() + SLICE;
        let mut steps = 0;
        while self.is_behind(store) {
            steps += 1;
            if steps % STEPS_PER_CLOCK_READING == 0 && Instant::now() >= deadline {
                return;
            }
            if self.findings_seen < store.across.len() {
                self.see_finding(store, redecoder);
            } else {
                self.see_row(store, redecoder);
            }
        }
        self.release(store, ListPlace::of_frame(u32::MAX, u64::MAX));
    }

    /// A finding comes later than its frame, and may change whether its message is listed.
    fn see_finding(&mut self, store: &Store, redecoder: &mut Redecoder) {
        let entry = store.across[self.findings_seen].entry;
        self.findings_seen += 1;
        if matches!(entry, Entry::Message(row) if row as usize >= self.rows_seen) {
            return;
        }
        let (place, is_taken) = (store.place(entry), self.shown.takes(store, redecoder, entry));
        let index = self.index_of(store, place);
        match (entry, self.entries.get(index) == Some(&entry), is_taken) {
            (Entry::Finding(_), _, true) => _ = self.waiting.insert(place),
            (_, false, true) => self.entries.insert(index, entry),
            (_, true, false) => _ = self.entries.remove(index),
            _ => {}
        }
    }

    fn see_row(&mut self, store: &Store, redecoder: &mut Redecoder) {
        let entry = Entry::Message(self.rows_seen as u32);
        self.rows_seen += 1;
        if self.shown.takes(store, redecoder, entry) {
            self.release(store, store.place(entry));
            self.entries.push(entry);
        }
    }

    /// Lists the waiting findings that come before `end`.
    fn release(&mut self, store: &Store, end: ListPlace) {
        while let Some(place) = self.waiting.first().copied().filter(|place| *place < end) {
            self.waiting.pop_first();
            self.entries.insert(self.index_of(store, place), place.entry);
        }
    }
}
