//! The user's keys, and the search for the one that opens a packet.

use std::collections::HashMap;
use std::io::Read;

use super::cipher::Session;
use super::derive::Master;
use super::key_file::{self, Entry, KeyFileError};
use super::trailer::{Suite, Trailer};

/// Every CS-ID of TS 33.180, those of floor control first.
const CS_IDS: [u8; 10] = [6, 7, 4, 0, 1, 8, 9, 5, 2, 3];
/// A group key has sessions for each sender, so a capture decides how many there are.
const MAX_CACHED: usize = 16_384;

pub(crate) enum Opened {
    Plain(Vec<u8>, Trailer),
    /// A key was given for this MKI, and the tag does not verify.
    Failed(Trailer),
    NoKey,
}

#[derive(Clone, Default)]
pub(crate) struct Keys {
    entries: Vec<Entry>,
    /// Indexes into `entries`, by key ID or MKI.
    by_id: HashMap<Vec<u8>, Vec<usize>>,
    /// By entry, MKI and suite. The one that last worked comes first.
    sessions: HashMap<(usize, Vec<u8>, Suite), Vec<Session>>,
    /// The entry that last opened a packet.
    lucky: usize,
}

impl Keys {
    pub fn read(input: impl Read) -> Result<Self, KeyFileError> {
        let mut keys = Self { entries: key_file::read(input)?, ..Self::default() };
        for (index, entry) in keys.entries.iter().enumerate() {
            let id = match entry {
                Entry::Tgk { id, .. } => &id[..],
                Entry::Master { mki, .. } => mki,
            };
            keys.by_id.entry(id.to_vec()).or_default().push(index);
        }
        Ok(keys)
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn open(&mut self, payload: &[u8]) -> Opened {
        let mut outcome = Opened::NoKey;
        if self.is_empty() {
            return outcome;
        }
        for trailer in Trailer::candidates(payload) {
            let mki = &payload[trailer.mki.clone()];
            let named = self.named_by(mki);
            // Keys that the packet does not name are a guess, so their failure says nothing.
            let guesses = match mki {
                [] if trailer.is_plausible(payload) => {
                    (self.lucky..self.entries.len()).chain(0..self.lucky).collect()
                }
                _ => self.by_id.get(&[][..]).cloned().unwrap_or_default(),
            };
            if let Some(plain) = named
                .iter()
                .chain(&guesses)
                .find_map(|&entry| self.try_entry(entry, payload, &trailer))
            {
                return Opened::Plain(plain, trailer);
            }
            if !named.is_empty() && matches!(outcome, Opened::NoKey) {
                outcome = Opened::Failed(trailer);
            }
        }
        outcome
    }

    /// The MKI of a group key is its ID followed by the sender's GUK-ID.
    fn named_by(&self, mki: &[u8]) -> Vec<usize> {
        let ids = match mki.len() {
            0 => vec![],
            8 => vec![mki, &mki[..4], &mki[4..]],
            _ => vec![mki],
        };
        ids.into_iter().filter_map(|id| self.by_id.get(id)).flatten().copied().collect()
    }

    fn try_entry(&mut self, entry: usize, payload: &[u8], trailer: &Trailer) -> Option<Vec<u8>> {
        if self.sessions.len() >= MAX_CACHED.max(2 * self.entries.len()) {
            self.sessions.clear();
        }
        let (mki, suite) = (&payload[trailer.mki.clone()], trailer.suite);
        let sessions = self.sessions.entry((entry, mki.to_vec(), suite)).or_insert_with(|| {
            match &self.entries[entry] {
                Entry::Master { master, .. } => vec![Session::new(master)],
                Entry::Tgk { key, id, rand, cs_id } => {
                    let csb_id = mki.last_chunk().unwrap_or(id);
                    let cs_ids = if cs_id.is_some() { cs_id.as_slice() } else { &CS_IDS };
                    let session = |&cs_id| {
                        Session::new(&Master::from_tgk(
                            key,
                            cs_id,
                            csb_id,
                            rand,
                            if suite == Suite::Gcm { 12 } else { 14 },
                        ))
                    };
                    cs_ids.iter().map(session).collect()
                }
            }
        });
        let (place, plain) = sessions
            .iter()
            .enumerate()
            .find_map(|(place, session)| Some((place, session.open(payload, trailer)?)))?;
        sessions[..=place].rotate_right(1);
        self.lucky = entry;
        Some(plain)
    }
}
