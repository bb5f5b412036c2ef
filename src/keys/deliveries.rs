//! The I_MESSAGEs that have been seen, and the key that each turns out to deliver.

use std::collections::{BTreeMap, HashMap};

use super::cipher::SessionKeys;
use super::failure::DecryptFailure;
use super::mikey::{IMessage, KeyId};
use super::recovery::{self, Effort};
use super::store::{CS_IDS, KeyStore, Tgk};
use crate::rtcp::{GMK, Trailer, purpose_of};

const MAX_DELIVERIES: usize = 100_000;
/// A key may be sent again, with another RAND.
const MAX_PER_ID: usize = 8;
/// How many of the latest are tried for a packet whose MKI names none.
const MAX_GUESSES: usize = 256;
/// Pairs of a bare key and an I_MESSAGE, for one packet.
const MAX_PAIRS: usize = 65_536;

struct Delivery {
    message: IMessage,
    /// Once a tag or SAKKE has confirmed it.
    key: Option<Tgk>,
    /// Why SAKKE did not give it.
    unrecovered: Option<DecryptFailure>,
}

/// A packet, with one reading of its trailer.
#[derive(Clone, Copy)]
pub(super) struct Sealed<'a> {
    pub payload: &'a [u8],
    pub trailer: &'a Trailer,
}

impl<'a> Sealed<'a> {
    pub fn mki(self) -> &'a [u8] {
        &self.payload[self.trailer.mki.clone()]
    }

    /// For a group key it is the sender's GUK-ID, which ends the MKI.
    pub fn csb_id(self) -> Option<KeyId> {
        self.mki().last_chunk().copied()
    }

    pub fn open(self, session: SessionKeys) -> Option<(SessionKeys, Vec<u8>)> {
        let plain = session.open(self.payload, self.trailer)?;
        Some((session, plain))
    }

    fn open_with(self, tgk: &Tgk, cs_id: u8, message: &IMessage) -> Option<(SessionKeys, Vec<u8>)> {
        let csb_id = self.csb_id().unwrap_or(message.csb_id);
        self.open(tgk.session(cs_id, csb_id, &message.rand, self.trailer.suite))
    }
}

#[derive(Default)]
pub(super) struct Deliveries {
    /// By a number that counts up.
    all: BTreeMap<u64, Delivery>,
    by_id: HashMap<KeyId, Vec<u64>>,
    count: u64,
    effort: Effort,
    /// The bare key that last fitted. A log lists them in the order in which they are used.
    last_matching_key: usize,
    /// Others may have passed inside TLS or ESP.
    pub may_be_hidden: bool,
}

impl Deliveries {
    pub fn add(&mut self, message: IMessage) {
        let is_same = |number| self.all.get(number).is_some_and(|it| it.message == message);
        if self.by_id.get(&message.csb_id).is_some_and(|numbers| numbers.iter().any(is_same)) {
            return;
        }
        if self.all.len() >= MAX_DELIVERIES {
            self.forget_oldest();
        }
        self.count += 1;
        for id in &message.ids {
            let numbers = self.by_id.entry(*id).or_default();
            numbers.truncate(MAX_PER_ID - 1);
            numbers.insert(0, self.count);
        }
        self.all.insert(self.count, Delivery { message, key: None, unrecovered: None });
    }

    fn forget_oldest(&mut self) {
        let Some((oldest, delivery)) = self.all.pop_first() else { return };
        for id in &delivery.message.ids {
            let numbers = self.by_id.entry(*id).or_default();
            numbers.retain(|&number| number != oldest);
            if numbers.is_empty() {
                self.by_id.remove(id);
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The numbers of those that an MKI or a key ID names.
    pub fn named_by(&self, mki: &[u8]) -> Vec<u64> {
        let ids = mki.as_chunks().0.iter();
        let mut numbers: Vec<_> =
            ids.filter_map(|id| self.by_id.get(id)).flatten().copied().collect();
        numbers.sort_unstable_by(|a, b| b.cmp(a));
        numbers.dedup();
        numbers
    }

    /// Those that may be for a packet that does not name them, the latest first. A group key's
    /// message may show only its receiver's GUK-ID, and a packet has its sender's.
    pub fn guesses(&self, mki: &[u8]) -> Vec<u64> {
        let latest = self.all.iter().rev();
        match purpose_of(mki) {
            None => latest.take(MAX_GUESSES).map(|(&number, _)| number).collect(),
            Some(GMK) => {
                let group_keys = latest.filter(|(_, delivery)| delivery.message.is_gmk());
                group_keys.take(MAX_GUESSES).map(|(&number, _)| number).collect()
            }
            Some(_) => Vec::new(),
        }
    }

    /// Whether the key of one of these is certain.
    pub fn has_key(&self, numbers: &[u64]) -> bool {
        numbers.iter().any(|number| self.all.get(number).is_some_and(|it| it.key.is_some()))
    }

    pub fn open_with_known(
        &self,
        numbers: &[u64],
        packet: Sealed<'_>,
    ) -> Option<(SessionKeys, Vec<u8>)> {
        numbers.iter().find_map(|number| {
            let Delivery { message, key, .. } = self.all.get(number)?;
            let key = key.as_ref()?;
            key.cs_ids(message.csb_id).find_map(|cs_id| packet.open_with(key, cs_id, message))
        })
    }

    /// Tries every bare key with the usual CS-ID before any with the next.
    pub fn open_with_bare(
        &mut self,
        numbers: &[u64],
        packet: Sealed<'_>,
        bare: &[Tgk],
    ) -> Option<(SessionKeys, Vec<u8>)> {
        let numbers = &numbers[..numbers.len().min(MAX_PAIRS.checked_div(bare.len())?.max(1))];
        // Clones of the keys share this, and the one that last matched may have had more of them.
        let last_matching_key = self.last_matching_key.min(bare.len());
        for round in 0..CS_IDS {
            for number in numbers {
                let Some(Delivery { message, key: key @ None, .. }) = self.all.get_mut(number)
                else {
                    continue;
                };
                for index in (last_matching_key..bare.len()).chain(0..last_matching_key) {
                    let tgk = &bare[index];
                    // A group key's ID is not in every message that delivers it.
                    if tgk.id.is_none_or(|id| message.ids.contains(&id) || message.is_gmk())
                        && let Some(cs_id) = tgk.cs_ids(message.csb_id).nth(round)
                        && let Some(opened) = packet.open_with(tgk, cs_id, message)
                    {
                        *key = Some(tgk.clone());
                        self.last_matching_key = index;
                        return Some(opened);
                    }
                }
            }
        }
        None
    }

    /// Runs SAKKE on those that it has not been run on, until one opens the packet.
    pub fn open_with_kms(
        &mut self,
        numbers: &[u64],
        packet: Sealed<'_>,
        store: &KeyStore,
    ) -> Option<(SessionKeys, Vec<u8>)> {
        numbers.iter().find_map(|&number| {
            self.recover(number, store).then(|| self.open_with_known(&[number], packet))?
        })
    }

    /// Runs SAKKE on one whose key is not known, unless it has failed before. Says whether that has
    /// given the key.
    fn recover(&mut self, number: u64, store: &KeyStore) -> bool {
        let Some(Delivery { message, key: key @ None, unrecovered: unrecovered @ None }) =
            self.all.get_mut(&number).filter(|_| !store.kms.is_empty())
        else {
            return false;
        };
        match recovery::recover(&store.kms, message, &mut self.effort) {
            Ok(recovered) => *key = Some(Tgk { key: recovered, id: None, cs_id: None }),
            Err(failure) => *unrecovered = Some(failure),
        }
        key.is_some()
    }

    /// Calls `attempt` with each I_MESSAGE that an MKI or a key ID may mean, and with each key that
    /// it may deliver, until that gives something.
    pub fn find<T>(
        &mut self,
        mki: &[u8],
        store: &KeyStore,
        bare: &[Tgk],
        mut attempt: impl FnMut(&Tgk, &IMessage) -> Option<T>,
    ) -> Option<T> {
        let mut numbers = self.named_by(mki);
        let guesses: Vec<_> =
            self.guesses(mki).into_iter().filter(|it| !numbers.contains(it)).collect();
        numbers.extend(guesses);
        numbers.truncate((MAX_PAIRS / bare.len().max(1)).max(1));
        numbers.into_iter().find_map(|number| {
            let Delivery { message, key, .. } = self.all.get(&number)?;
            if let Some(key) = key {
                return attempt(key, message);
            }
            if let Some(found) = bare.iter().find_map(|key| attempt(key, message)) {
                return Some(found);
            }
            self.recover(number, store);
            let Delivery { message, key, .. } = self.all.get(&number)?;
            attempt(key.as_ref()?, message)
        })
    }

    /// Why SAKKE gave no key for the latest of these.
    pub fn why_unrecovered(&self, numbers: &[u64]) -> Option<DecryptFailure> {
        numbers.iter().find_map(|number| self.all.get(number)?.unrecovered)
    }

    /// More key sets have been given.
    pub fn forget_failures(&mut self) {
        for delivery in self.all.values_mut() {
            delivery.unrecovered = None;
        }
    }
}
