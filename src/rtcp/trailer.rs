//! What SRTCP adds after the packet (RFC 3711 3.4, RFC 7714 9).
//!
//! Nothing on the wire gives the suite or the size of the MKI, so each layout that fits is tried.

use std::ops::Range;

use super::packet::{Header, WORD};

/// The top four bits of a key ID (TS 33.180).
pub(crate) const KEY_PURPOSES: &[(u16, &str)] =
    &[(0, "GMK"), (1, "PCK"), (2, "CSK"), (3, "SPK"), (4, "MKFC"), (5, "MSCCK"), (6, "MuSiK")];

pub(crate) const GMK: u8 = 0;
pub(crate) const PCK: u8 = 1;
pub(crate) const CSK: u8 = 2;
pub(crate) const MKFC: u8 = 4;
pub(crate) const MUSIK: u8 = 6;

/// The number of the kind of key that a key ID or an MKI names.
pub(crate) fn purpose_of(id: &[u8]) -> Option<u8> {
    Some(id.first()? >> 4)
}

/// The name of that kind.
pub(crate) fn purpose_name(id: &[u8]) -> Option<&'static str> {
    Some(KEY_PURPOSES.get(usize::from(purpose_of(id)?))?.1)
}

/// The first word and the SSRC are never encrypted.
pub(crate) const CLEAR: usize = 8;
/// A sender counts from 0 or 1, so a larger index is taken for chance.
const PLAUSIBLE_INDEX: u32 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Suite {
    /// AEAD_AES_128_GCM: tag, index, MKI.
    Gcm,
    /// AES_CM_128_HMAC_SHA1_80: index, MKI, tag.
    CounterMode,
}

/// One reading of the end of a UDP payload. The ranges are offsets in that payload.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Trailer {
    pub(crate) suite: Suite,
    /// Where the RTCP packets end.
    pub start: usize,
    pub tag: Range<usize>,
    pub index_word: Range<usize>,
    pub mki: Range<usize>,
    pub encrypted: bool,
    pub index: u32,
}

impl Trailer {
    /// The readings that leave the first packet whole, the usual one first.
    pub fn candidates(payload: &[u8]) -> impl Iterator<Item = Trailer> {
        let first_packet = Header::of(payload).map_or(usize::MAX, Header::size).max(CLEAR);
        let suite =
            if payload.len().is_multiple_of(WORD) { Suite::Gcm } else { Suite::CounterMode };
        [4, 8, 0].into_iter().filter_map(move |mki| Self::read(payload, suite, mki)).filter(
            move |trailer| {
                // What lies between must be further packets.
                trailer.start.is_multiple_of(WORD)
                    && matches!(trailer.start.checked_sub(first_packet), Some(0 | CLEAR..))
            },
        )
    }

    pub(crate) fn read(payload: &[u8], suite: Suite, mki_size: usize) -> Option<Self> {
        let tag_size = if suite == Suite::Gcm { 16 } else { 10 };
        let start = payload.len().checked_sub(tag_size + WORD + mki_size)?;
        let (tag, index) = match suite {
            Suite::Gcm => (start, start + tag_size),
            Suite::CounterMode => (start + WORD + mki_size, start),
        };
        let word = u32::from_be_bytes(*payload[index..].first_chunk()?);
        Some(Self {
            suite,
            start,
            tag: tag..tag + tag_size,
            index_word: index..index + WORD,
            mki: index + WORD..index + WORD + mki_size,
            encrypted: word >> 31 == 1,
            index: word & 0x7fff_ffff,
        })
    }

    /// Whether the reading is believable with no key to confirm it.
    pub fn is_plausible(&self, payload: &[u8]) -> bool {
        // Without the E bit, a run of zeros would pass the other tests. A tag looks random.
        let tag = &payload[self.tag.clone()];
        let random =
            self.encrypted || tag.iter().filter(|&&octet| octet == 0).count() < tag.len() / 2;
        random
            && self.index < PLAUSIBLE_INDEX
            && (self.mki.is_empty() || self.key_purpose(payload).is_some())
    }

    /// The kind of key that the MKI names.
    pub fn key_purpose(&self, payload: &[u8]) -> Option<&'static str> {
        purpose_name(&payload[self.mki.clone()])
    }
}
