//! The keys of one direction, and how they open a record.

use super::hello::ServerHello;
use super::key_log::{Random, Role};
use super::record::Header;
use super::schedule::{expand_label, prf};
use super::suite::{Mode, Suite};
use crate::ciphers::{Aead, Cbc, Hash};

const NONCE: usize = 12;
/// The part of its nonce that GCM in TLS 1.2 does not send (RFC 5288 3).
const SALT: usize = 4;

/// It has no `Debug`, so that it cannot end up in any output.
pub(super) enum Protection {
    /// RFC 8446 5.2
    Tls13 { cipher: Aead, iv: Vec<u8> },
    /// RFC 5246 6.2.3.3
    Aead { cipher: Aead, iv: Vec<u8> },
    /// RFC 5246 6.2.3.2, RFC 7366
    Cbc { cipher: Cbc, hash: Hash, mac_key: Vec<u8>, encrypts_then_macs: bool },
}

pub(super) struct Plain {
    pub content_type: u8,
    pub data: Vec<u8>,
}

impl Protection {
    /// RFC 8446 7.3
    pub fn of_traffic_secret(suite: Suite, secret: &[u8]) -> Option<Self> {
        let key = expand_label(suite.hash, secret, "key", suite.key_size)?;
        let iv = expand_label(suite.hash, secret, "iv", NONCE)?;
        Some(Self::Tls13 { cipher: aead(suite, &key)?, iv })
    }

    /// RFC 5246 6.3
    pub fn of_master_secret(
        suite: Suite,
        secret: &[u8],
        client_random: Random,
        hello: ServerHello,
        sender: Role,
    ) -> Option<Self> {
        let sizes = match suite.mode {
            Mode::Gcm => [0, suite.key_size, SALT],
            Mode::ChaCha20 => [0, suite.key_size, NONCE],
            Mode::Cbc(hash) => [hash.size(), suite.key_size, 0],
        };
        let seed = [&b"key expansion"[..], &hello.random, &client_random].concat();
        let mut block = prf(suite.hash, secret, &seed, 2 * sizes.iter().sum::<usize>());
        // The block has each of the three twice, the client's first.
        let [mac_key, key, iv] = sizes.map(|size| {
            let both = block.drain(..2 * size);
            both.skip(if sender == Role::Client { 0 } else { size }).take(size).collect::<Vec<_>>()
        });
        let encrypts_then_macs = hello.encrypts_then_macs;
        Some(match suite.mode {
            Mode::Cbc(hash) => {
                Self::Cbc { cipher: Cbc::aes(&key)?, hash, mac_key, encrypts_then_macs }
            }
            _ => Self::Aead { cipher: aead(suite, &key)?, iv },
        })
    }

    /// `None` unless the record is authentic, and is the one with this number under these keys.
    pub fn open(&self, number: u64, record: &[u8]) -> Option<Plain> {
        let (header, body) = record.split_first_chunk::<{ Header::SIZE }>()?;
        // What TLS 1.2 authenticates beside the data.
        let aad = |length: usize| {
            [&number.to_be_bytes(), &header[..3], &(length as u16).to_be_bytes()].concat()
        };
        let data = match self {
            Self::Tls13 { cipher, iv } => {
                let mut data = cipher.open(&numbered(iv, number), header, body)?;
                let end = data.iter().rposition(|&octet| octet != 0)?;
                let content_type = data[end];
                data.truncate(end);
                return Some(Plain { content_type, data });
            }
            Self::Aead { cipher, iv } => {
                let (explicit, sealed) = body.split_at_checked(NONCE - iv.len())?;
                let nonce = if explicit.is_empty() {
                    numbered(iv, number)
                } else {
                    [iv, explicit].concat()
                };
                cipher.open(&nonce, &aad(sealed.len().checked_sub(Aead::TAG)?), sealed)?
            }
            Self::Cbc { cipher, hash, mac_key, encrypts_then_macs } => {
                let verified = |with_mac: &[u8]| {
                    let (data, mac) = with_mac.split_at(with_mac.len().checked_sub(hash.size())?);
                    (hash.hmac(mac_key, &[&aad(data.len()), data]) == mac).then(|| data.to_vec())
                };
                if *encrypts_then_macs {
                    unpadded(cipher.decrypt(&verified(body)?)?)?
                } else {
                    verified(&unpadded(cipher.decrypt(body)?)?)?
                }
            }
        };
        Some(Plain { content_type: header[0], data })
    }
}

fn aead(suite: Suite, key: &[u8]) -> Option<Aead> {
    if suite.mode == Mode::Gcm { Aead::aes_gcm(key) } else { Aead::chacha20(key) }
}

fn numbered(iv: &[u8], number: u64) -> Vec<u8> {
    let padded = &u128::from(number).to_be_bytes()[16 - NONCE..];
    iv.iter().zip(padded).map(|(a, b)| a ^ b).collect()
}

/// The padding is n + 1 octets of the value n.
fn unpadded(mut data: Vec<u8>) -> Option<Vec<u8>> {
    let value = *data.last()?;
    let padding = data.split_off(data.len().checked_sub(usize::from(value) + 1)?);
    padding.iter().all(|&octet| octet == value).then_some(data)
}
