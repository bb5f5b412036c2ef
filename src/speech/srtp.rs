//! Verifies and decrypts SRTP (RFC 3711, RFC 7714, TS 33.180 7.5).
//!
//! Nothing in a packet gives its suite or the size of its MKI, so each layout is tried until a tag
//! verifies.

use aes::Aes128;
use aes_gcm::Aes128Gcm;
use aes_gcm::aead::{Aead, KeyInit, Payload};
use ctr::cipher::{KeyIvInit, StreamCipher};
use hmac::{Hmac, Mac};
use sha1::Sha1;

use super::rtp::RtpPacket;
use crate::keys::{Keys, SrtpKeys};
use crate::rtcp::Suite;

const GCM_TAG: usize = 16;
/// The rollover counter, which counts the wraps of the sequence number.
const ROC: usize = 4;
/// A ROC that is not sent is looked for up to this, which is six hours of one sender's speech.
const MAX_UNSENT_ROC: u32 = 16;

/// What follows the ciphertext.
#[derive(Clone, Copy)]
enum Trailer {
    /// The tag, the MKI, and the ROC if it is sent (RFC 4771).
    Gcm { mki: usize, has_roc: bool },
    /// The MKI, and the tag.
    CounterMode { mki: usize, tag: usize },
}

/// A packet's body, divided as a [`Trailer`] says.
struct Parts<'a> {
    /// In GCM, with the tag.
    ciphertext: &'a [u8],
    mki: &'a [u8],
    /// Of counter mode.
    tag: &'a [u8],
    roc: Option<u32>,
}

impl Trailer {
    /// Those of private calls and group calls first.
    fn all() -> impl Iterator<Item = Self> {
        let gcm = [(4, false), (8, true), (8, false), (4, true), (0, false), (0, true)];
        let counter_mode = [(0, 10), (4, 10), (8, 10), (0, 4), (4, 4), (8, 4)];
        (gcm.map(|(mki, has_roc)| Self::Gcm { mki, has_roc }).into_iter())
            .chain(counter_mode.map(|(mki, tag)| Self::CounterMode { mki, tag }))
    }

    fn suite(self) -> Suite {
        match self {
            Self::Gcm { .. } => Suite::Gcm,
            Self::CounterMode { .. } => Suite::CounterMode,
        }
    }

    fn divide(self, body: &[u8]) -> Option<Parts<'_>> {
        let (mki, last) = match self {
            Self::Gcm { mki, has_roc } => (mki, if has_roc { ROC } else { 0 }),
            Self::CounterMode { mki, tag } => (mki, tag),
        };
        let (ciphertext, rest) = body.split_at(body.len().checked_sub(mki + last)?);
        let (mki, last) = rest.split_at(mki);
        let roc = last.try_into().ok().filter(|_| self.suite() == Suite::Gcm);
        Some(Parts { ciphertext, mki, tag: last, roc: roc.map(u32::from_be_bytes) })
    }
}

/// What opens the packets of one stream.
#[derive(Clone)]
pub(super) struct Session {
    keys: SrtpKeys,
    trailer: Trailer,
    /// Of the last packet that was opened.
    roc: u32,
}

impl Session {
    /// That of the first of the user's keys that opens the packet.
    pub fn find(keys: &Keys, packet: &RtpPacket) -> Option<Self> {
        // Most streams have not wrapped, so every key is tried with 0 before any with more.
        [0..=0, 1..=MAX_UNSENT_ROC].into_iter().find_map(|unsent| {
            Trailer::all().find_map(|trailer| {
                let parts = trailer.divide(packet.body())?;
                let rocs = parts.roc.map_or(unsent.clone(), |roc| roc..=roc);
                let mut found = None;
                let keys = keys.find_srtp(parts.mki, trailer.suite(), &mut |keys| {
                    found = rocs.clone().find(|&roc| decrypt(keys, trailer, roc, packet).is_some());
                    found.is_some()
                })?;
                Some(Self { keys, trailer, roc: found? })
            })
        })
    }

    #[cfg(test)]
    pub fn of(keys: SrtpKeys, suite: Suite) -> Self {
        let (gcm, counter_mode) =
            (Trailer::Gcm { mki: 0, has_roc: false }, Trailer::CounterMode { mki: 0, tag: 10 });
        Self { keys, trailer: if suite == Suite::Gcm { gcm } else { counter_mode }, roc: 0 }
    }

    /// The packet in clear, if its tag verifies.
    pub fn open(&mut self, packet: &RtpPacket) -> Option<RtpPacket> {
        // A sender may append the ROC to only some of its packets.
        let other = match self.trailer {
            Trailer::Gcm { mki, has_roc } => Some(Trailer::Gcm { mki, has_roc: !has_roc }),
            Trailer::CounterMode { .. } => None,
        };
        for trailer in [self.trailer].into_iter().chain(other) {
            for roc in [self.roc, self.roc.wrapping_add(1), self.roc.wrapping_sub(1)] {
                if let Some((plain, roc)) = decrypt(&self.keys, trailer, roc, packet) {
                    self.roc = roc;
                    return Some(packet.with_body(&plain));
                }
            }
        }
        None
    }
}

/// The plain body, and the ROC: the packet's own if it has one, and else `unsent_roc`.
fn decrypt(
    keys: &SrtpKeys,
    trailer: Trailer,
    unsent_roc: u32,
    packet: &RtpPacket,
) -> Option<(Vec<u8>, u32)> {
    let parts = trailer.divide(packet.body())?;
    let roc = parts.roc.unwrap_or(unsent_roc);
    let counted = u128::from(packet.ssrc()) << 48 | u128::from(roc) << 16;
    let index = (counted | u128::from(packet.sequence())).to_be_bytes();
    // The index is aligned with the end of the salt.
    let salted = |size: usize| -> [u8; 16] {
        std::array::from_fn(|at| if at < size { keys.salt[at] ^ index[16 - size + at] } else { 0 })
    };
    let plain = match trailer.suite() {
        // RFC 7714 8
        Suite::Gcm => {
            let nonce: [u8; 12] = *salted(12).first_chunk()?;
            let sealed = Payload { msg: parts.ciphertext, aad: packet.header() };
            Aes128Gcm::new(&keys.key.into()).decrypt(&nonce.into(), sealed).ok()?
        }
        // RFC 3711 4.1.1 and 4.2
        Suite::CounterMode => {
            let mac = Hmac::<Sha1>::new_from_slice(&keys.authentication_key).ok()?;
            let mac = mac.chain_update(packet.header()).chain_update(parts.ciphertext);
            mac.chain_update(roc.to_be_bytes()).verify_truncated_left(parts.tag).ok()?;
            let mut plain = parts.ciphertext.to_vec();
            ctr::Ctr128BE::<Aes128>::new(&keys.key.into(), &salted(14).into())
                .apply_keystream(&mut plain);
            plain
        }
    };
    Some((plain, roc))
}

/// The MKI of packets that no key opens: octets that end them all, after a tag that ends none alike.
pub(super) fn common_mki<'a>(packets: &[&'a RtpPacket]) -> Option<&'a [u8]> {
    const ENOUGH: usize = 3;
    let body = packets.first().filter(|_| packets.len() >= ENOUGH)?.body();
    let shared_by_most = |size: &usize| {
        let end = &body[body.len() - size..];
        2 * packets.iter().filter(|packet| packet.body().ends_with(end)).count() > packets.len()
    };
    let sizes = (4..=body.len().saturating_sub(GCM_TAG)).step_by(4);
    let size = sizes.take(4).take_while(shared_by_most).last().filter(|&size| size <= 8 + ROC)?;
    let trailer = &body[body.len() - size..];
    // Only a group key, whose ID starts with four zeros, has an MKI of 8 octets.
    Some(&trailer[..if trailer[0] >> 4 == 0 { size.min(8) } else { 4 }])
}
