//! Decodes a stored message again, as it was when it was read.

use super::pseudonyms;
use super::store::{Entry, Store};
use crate::events::Origin;
use crate::protocol::{Decoder, Depth, Message, Redactor};

#[derive(Default)]
pub(super) struct Redecoder {
    /// Copies of the store's.
    decoders: Option<[Decoder; 2]>,
}

/// There is no message for a finding that has a row of its own.
pub(super) type DecodedEntry<'a> = (Origin, Option<&'a Message>);

impl Redecoder {
    /// With the values of the message, which are enough for its row and for a filter.
    pub fn entry(&mut self, store: &Store, entry: Entry) -> DecodedEntry<'_> {
        (store.origin(entry), self.message(store, entry, Depth::Values))
    }

    pub fn in_full(&mut self, store: &Store, entry: Entry) -> DecodedEntry<'_> {
        (store.origin(entry), self.message(store, entry, Depth::Whole))
    }

    fn message(&mut self, store: &Store, entry: Entry, depth: Depth) -> Option<&Message> {
        let Entry::Message(row) = entry else { return None };
        if self.decoders.is_none() {
            self.decoders.clone_from(&store.decoders);
        }
        let [usual, whole] = self.decoders.as_mut()?;
        let decoder = if depth == Depth::Whole { whole } else { usual };
        let (payload, row) = (store.payload(row), &store.rows[row as usize]);
        let messages = payload.decode(decoder, store.context_of(row).route, true);
        let message = messages.get_mut(usize::from(row.index))?;
        if store.redacts {
            Redactor::default().message(message);
            pseudonyms::restore(message, store.pseudonyms(row));
        }
        Some(message)
    }
}
