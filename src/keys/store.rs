//! All that the user has given with `--keys`.

use std::collections::HashMap;
use std::sync::Arc;

use super::cipher::SessionKeys;
use super::derive::Master;
use super::kms::Kms;
use super::mikey::KeyId;
use crate::esp::Association;
use crate::rtcp::{GMK, MKFC, MUSIK, PCK, Suite, purpose_of};
use crate::tls::KeyLog;

/// How many CS-IDs TS 33.180 has.
pub(super) const CS_IDS: usize = 10;

/// A key as MIKEY delivers it. It has no `Debug`, so that it cannot end up in any output.
#[derive(Clone)]
pub(super) struct Tgk {
    pub key: Vec<u8>,
    pub id: Option<KeyId>,
    pub cs_id: Option<u8>,
}

impl Tgk {
    /// The CS-IDs to try: all of TS 33.180, the usual one for this kind of key first.
    pub fn cs_ids(&self, csb_id: KeyId) -> impl Iterator<Item = u8> + use<> {
        let all: [u8; CS_IDS] = match purpose_of(&csb_id) {
            Some(GMK) => [4, 5, 6, 7, 0, 1, 8, 9, 2, 3],
            Some(PCK) => [0, 1, 2, 3, 6, 7, 4, 8, 9, 5],
            Some(MKFC..=MUSIK) => [7, 9, 6, 4, 0, 1, 8, 5, 2, 3],
            _ => [6, 8, 7, 4, 0, 1, 9, 5, 2, 3],
        };
        let given = self.cs_id;
        given.into_iter().chain(all.into_iter().filter(move |_| given.is_none()))
    }

    pub fn session(&self, cs_id: u8, csb_id: KeyId, rand: &[u8], suite: Suite) -> SessionKeys {
        SessionKeys::new(&self.master(cs_id, csb_id, rand, suite))
    }

    pub fn master(&self, cs_id: u8, csb_id: KeyId, rand: &[u8], suite: Suite) -> Master {
        let salt_size = if suite == Suite::Gcm { 12 } else { 14 };
        Master::from_tgk(&self.key, cs_id, &csb_id, rand, salt_size)
    }
}

/// A key that needs nothing from the capture.
#[derive(Clone)]
pub(super) enum Complete {
    Tgk { tgk: Tgk, rand: Vec<u8> },
    Master { master: Master, session: SessionKeys, mki: Option<Vec<u8>> },
}

#[derive(Clone, Default)]
pub(super) struct KeyStore {
    pub complete: Vec<Complete>,
    /// Indexes into `complete`, by key ID or MKI.
    pub by_id: HashMap<Vec<u8>, Vec<usize>>,
    /// Indexes of those with neither.
    pub unnamed: Vec<usize>,
    /// Keys with no RAND, which an I_MESSAGE has to give.
    pub bare: Vec<Tgk>,
    pub kms: Kms,
    /// MCPTT IDs, which the key of encrypted XML depends on.
    pub users: Vec<String>,
    pub key_log: Arc<KeyLog>,
    pub associations: Arc<Vec<Association>>,
}

impl KeyStore {
    pub fn add(&mut self, key: Complete) {
        let id = match &key {
            Complete::Tgk { tgk, .. } => tgk.id.map(Vec::from),
            Complete::Master { mki, .. } => mki.clone(),
        };
        let indexes = match id {
            Some(id) => self.by_id.entry(id).or_default(),
            None => &mut self.unnamed,
        };
        indexes.push(self.complete.len());
        self.complete.push(key);
    }

    pub fn needs_i_messages(&self) -> bool {
        !self.bare.is_empty() || !self.kms.is_empty()
    }

    /// The keys that were given with this ID, or with none.
    pub fn tgks_for(&self, id: KeyId) -> impl Iterator<Item = &Tgk> {
        let complete = self.complete.iter().filter_map(|key| match key {
            Complete::Tgk { tgk, .. } => Some(tgk),
            Complete::Master { .. } => None,
        });
        complete.chain(&self.bare).filter(move |tgk| tgk.id.is_none_or(|own| own == id))
    }

    /// Indexes into `complete`.
    pub fn named_by(&self, mki: &[u8]) -> Vec<usize> {
        let halves = mki.as_chunks::<4>().0.iter().filter(|_| mki.len() == 8);
        // The MKI of a group key is its ID followed by the sender's GUK-ID.
        let ids = [mki].into_iter().chain(halves.map(|half| &half[..]));
        ids.filter_map(|id| self.by_id.get(id)).flatten().copied().collect()
    }
}
