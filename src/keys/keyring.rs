//! The user's keys, and the search for the one that opens a packet.

use std::collections::HashMap;
use std::io::Read;
use std::str::FromStr;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::cipher::SessionKeys;
use super::deliveries::{Deliveries, Sealed};
use super::failure::DecryptFailure;
use super::key_error::KeyFileError;
use super::key_file;
use super::mikey::{IMessage, KeyId};
use super::store::{Complete, KeyStore};
use crate::esp::Association;
use crate::net::Route;
use crate::rtcp::{Suite, Trailer, purpose_name};
use crate::tls::KeyLog;

/// A capture decides how many senders there are. Beyond this, all are looked for again.
const MAX_SENDERS: usize = 65_536;
/// Likewise for the sessions of keys with a RAND, of which a group key has some for each sender.
const MAX_DERIVED: usize = 16_384;

pub(crate) enum Opened {
    Plain(Vec<u8>, Trailer),
    /// The key for this MKI is known, and the tag does not verify.
    Failed(Trailer),
    NoKey,
}

/// A server may use one SSRC towards all its clients, and another key for each.
#[derive(Clone, PartialEq, Eq, Hash)]
struct SrtcpSender {
    route: Option<Route>,
    ssrc: [u8; 4],
    mki: Vec<u8>,
}

#[derive(Clone, Default)]
struct SenderKeyCache {
    /// What opened its last packet.
    session: Option<SessionKeys>,
    /// Packets that no bare key has opened since the latest I_MESSAGE that may be theirs.
    misses: u64,
    latest_delivery: u64,
}

/// Keys that open a capture: key files, KMS responses, TLS key logs and `esp_sa`, in any number.
///
/// Clones share the I_MESSAGEs that any of them has been shown. It has no `Debug`, so that a key
/// cannot end up in a log.
#[derive(Clone, Default)]
pub struct Keys {
    pub(super) store: Arc<KeyStore>,
    pub(super) deliveries: Arc<Mutex<Deliveries>>,
    route: Option<Route>,
    senders: HashMap<SrtcpSender, SenderKeyCache>,
    /// By the index of a complete key, the CSB ID and the suite.
    derived: HashMap<(usize, [u8; 4], Suite), Vec<SessionKeys>>,
    /// The complete key that last opened a packet.
    last_matching_key: usize,
}

impl FromStr for Keys {
    type Err = KeyFileError;

    fn from_str(text: &str) -> Result<Self, KeyFileError> {
        Self::read(text.as_bytes())
    }
}

impl Keys {
    /// Reads one file, whose content tells which kind it is.
    pub fn read(input: impl Read) -> Result<Self, KeyFileError> {
        let mut keys = Self::default();
        keys.add(input)?;
        Ok(keys)
    }

    /// Adds another file. After an error, nothing of it has been added.
    pub fn add(&mut self, input: impl Read) -> Result<(), KeyFileError> {
        let mut store = KeyStore::clone(&self.store);
        let messages = key_file::read(input, &mut store)?;
        self.store = Arc::new(store);
        self.senders.clear();
        let mut deliveries = lock(&self.deliveries);
        deliveries.forget_failures();
        for message in messages {
            deliveries.add(message);
        }
        Ok(())
    }

    pub(crate) fn key_log(&self) -> Arc<KeyLog> {
        self.store.key_log.clone()
    }

    pub(crate) fn associations(&self) -> Arc<Vec<Association>> {
        self.store.associations.clone()
    }

    /// Whether there is a key for TLS or ESP.
    pub(crate) fn opens_carriers(&self) -> bool {
        self.store.key_log.lines() > 0 || !self.store.associations.is_empty()
    }

    /// Whether there is no key that MIKEY delivers, and none that is made from one.
    pub(crate) fn is_empty(&self) -> bool {
        self.store.complete.is_empty() && !self.needs_i_messages()
    }

    /// Whether what they open depends on the I_MESSAGEs that came before.
    #[inline]
    pub(crate) fn needs_i_messages(&self) -> bool {
        self.store.needs_i_messages()
    }

    /// Takes note of an I_MESSAGE of the capture.
    pub(crate) fn add_i_message(&self, message: IMessage) {
        lock(&self.deliveries).add(message);
    }

    /// Takes note of TLS or ESP that stayed encrypted.
    pub(crate) fn note_hidden_signalling(&self) {
        if self.needs_i_messages() {
            lock(&self.deliveries).may_be_hidden = true;
        }
    }

    /// Says which way the packets that follow have gone.
    #[inline]
    pub(crate) fn set_route(&mut self, route: Option<Route>) {
        self.route = route;
    }

    pub(crate) fn open(&mut self, payload: &[u8]) -> Opened {
        let mut outcome = Opened::NoKey;
        if self.is_empty() {
            return outcome;
        }
        // Each reading's remembered key goes before any reading's search.
        for trailer in Trailer::candidates(payload) {
            let sender = self.sender(Sealed { payload, trailer: &trailer });
            let session = self.senders.get(&sender).and_then(|it| it.session.as_ref());
            if let Some(plain) = session.and_then(|session| session.open(payload, &trailer)) {
                return Opened::Plain(plain, trailer);
            }
        }
        let mut trailers: Vec<_> = Trailer::candidates(payload).collect();
        trailers.sort_by_key(|trailer| !trailer.is_plausible(payload));
        for trailer in trailers {
            let packet = Sealed { payload, trailer: &trailer };
            let opened = self.open_with_complete(packet).or_else(|| self.open_as_delivered(packet));
            if let Some((session, plain)) = opened {
                *self.sender_cache(packet) =
                    SenderKeyCache { session: Some(session), ..SenderKeyCache::default() };
                return Opened::Plain(plain, trailer);
            }
            if matches!(outcome, Opened::NoKey) && self.is_key_known(packet) {
                outcome = Opened::Failed(trailer);
            }
        }
        outcome
    }

    /// What the user would have to give, for a packet that [`Self::open`] has found no key for.
    pub(crate) fn failure(&self, payload: &[u8], trailer: &Trailer) -> DecryptFailure {
        self.failure_for(Sealed { payload, trailer }.mki())
    }

    /// The same, for an MKI or a key ID.
    pub(crate) fn failure_for(&self, mki: &[u8]) -> DecryptFailure {
        let kind = purpose_name(mki);
        let (deliveries, key_sets) = (lock(&self.deliveries), &self.store.kms.key_sets);
        let named = deliveries.named_by(mki);
        if !self.needs_i_messages() {
            DecryptFailure::Key(kind)
        } else if let Some(failure) = deliveries.why_unrecovered(&named) {
            failure
        } else if !named.is_empty() {
            DecryptFailure::RightKey
        } else if self.store.bare.is_empty() && key_sets.is_empty() {
            DecryptFailure::KeySet
        } else if self.store.bare.is_empty() && key_sets.iter().all(|it| it.secret.is_none()) {
            DecryptFailure::Unwrapped
        } else if deliveries.may_be_hidden {
            DecryptFailure::Hidden
        } else if kind == Some("CSK") {
            DecryptFailure::LogIn
        } else if deliveries.is_empty() || deliveries.guesses(mki).is_empty() {
            DecryptFailure::IMessage
        } else {
            DecryptFailure::Key(kind)
        }
    }

    /// Calls `attempt` with each key that may have this ID, until that gives something. What is
    /// derived from a key and its ID alone needs no I_MESSAGE, unless SAKKE must recover the key.
    pub(super) fn find_by_id<T>(
        &self,
        id: KeyId,
        mut attempt: impl FnMut(&[u8]) -> Option<T>,
    ) -> Option<T> {
        let given = self.store.tgks_for(id).find_map(|tgk| attempt(&tgk.key));
        given.or_else(|| {
            let mut deliveries = lock(&self.deliveries);
            deliveries.find(&id, &self.store, &[], |tgk, _| attempt(&tgk.key))
        })
    }

    /// Why [`Self::find_by_id`] has found no key.
    pub(super) fn failure_by_id(&self, id: KeyId) -> DecryptFailure {
        if self.store.kms.is_empty() {
            DecryptFailure::KeyById(purpose_name(&id))
        } else {
            self.failure_for(&id)
        }
    }

    fn sender(&self, packet: Sealed<'_>) -> SrtcpSender {
        let ssrc = std::array::from_fn(|index| packet.payload[4 + index]);
        SrtcpSender { route: self.route, ssrc, mki: packet.mki().to_vec() }
    }

    fn sender_cache(&mut self, packet: Sealed<'_>) -> &mut SenderKeyCache {
        if self.senders.len() >= MAX_SENDERS {
            self.senders.clear();
        }
        let sender = self.sender(packet);
        self.senders.entry(sender).or_default()
    }

    /// Keys that the packet does not name are a guess, so their failure says nothing.
    fn is_key_known(&self, packet: Sealed<'_>) -> bool {
        let deliveries = lock(&self.deliveries);
        !self.store.named_by(packet.mki()).is_empty()
            || deliveries.has_key(&deliveries.named_by(packet.mki()))
    }

    fn open_with_complete(&mut self, packet: Sealed<'_>) -> Option<(SessionKeys, Vec<u8>)> {
        let store = self.store.clone();
        let mut guesses = match packet.mki() {
            [] if packet.trailer.is_plausible(packet.payload) => {
                (0..store.complete.len()).collect()
            }
            _ => store.unnamed.clone(),
        };
        let before_last = guesses.partition_point(|&index| index < self.last_matching_key);
        guesses.rotate_left(before_last);
        let indexes = [store.named_by(packet.mki()), guesses].concat();
        let is_likely =
            |session: &SessionKeys| session.reveals_name(packet.payload, packet.trailer);
        self.try_complete(&store, &indexes, packet, is_likely)
            .or_else(|| self.try_complete(&store, &indexes, packet, |_| true))
    }

    fn try_complete(
        &mut self,
        store: &KeyStore,
        indexes: &[usize],
        packet: Sealed<'_>,
        is_tried: impl Fn(&SessionKeys) -> bool,
    ) -> Option<(SessionKeys, Vec<u8>)> {
        for &index in indexes {
            let mut sessions = self.sessions(store, index, packet).iter().filter(|it| is_tried(it));
            if let Some(opened) = sessions.find_map(|session| packet.open(session.clone())) {
                self.last_matching_key = index;
                return Some(opened);
            }
        }
        None
    }

    /// Those that a complete key may have for a packet: one for each CS-ID.
    fn sessions<'a>(
        &'a mut self,
        store: &'a KeyStore,
        index: usize,
        packet: Sealed<'_>,
    ) -> &'a [SessionKeys] {
        let (tgk, rand) = match &store.complete[index] {
            Complete::Master { session, .. } => return std::slice::from_ref(session),
            Complete::Tgk { tgk, rand } => (tgk, rand),
        };
        let Some(csb_id) = packet.csb_id().or(tgk.id) else { return &[] };
        if self.derived.len() >= MAX_DERIVED.max(2 * store.complete.len()) {
            self.derived.clear();
        }
        let suite = packet.trailer.suite;
        let session = |cs_id| tgk.session(cs_id, csb_id, rand, suite);
        let derived = self.derived.entry((index, csb_id, suite));
        derived.or_insert_with(|| tgk.cs_ids(csb_id).map(session).collect())
    }

    fn open_as_delivered(&mut self, packet: Sealed<'_>) -> Option<(SessionKeys, Vec<u8>)> {
        if !self.needs_i_messages() {
            return None;
        }
        let (store, deliveries) = (self.store.clone(), self.deliveries.clone());
        let mut deliveries = lock(&deliveries);
        let mut numbers = deliveries.named_by(packet.mki());
        if numbers.is_empty() && packet.trailer.is_plausible(packet.payload) {
            numbers = deliveries.guesses(packet.mki());
        }
        let latest = *numbers.first()?;
        let sender_cache = self.sender_cache(packet);
        if sender_cache.latest_delivery != latest {
            sender_cache.latest_delivery = latest;
            sender_cache.misses = 0;
        }
        sender_cache.misses += 1;
        // A long search that has failed will fail again, unless it was the packet that was damaged.
        let is_due = sender_cache.misses.is_power_of_two() || numbers.len() * store.bare.len() <= 8;
        let bare = if is_due { &store.bare[..] } else { &[] };
        (deliveries.open_with_known(&numbers, packet))
            .or_else(|| deliveries.open_with_bare(&numbers, packet, bare))
            .or_else(|| deliveries.open_with_kms(&numbers, packet, &store))
    }
}

pub(super) fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
