//! One security association, and how it opens a packet.

use crate::ciphers::{Aead, Cbc, Hash};

/// The SPI and the sequence number.
const HEADER: usize = 8;
/// What an authenticated cipher sends of its nonce (RFC 4106 3.1, RFC 7634 2).
const VECTOR: usize = 8;

#[derive(Clone)]
pub(super) enum Cipher {
    Null,
    Cbc(Cbc),
    Aead { cipher: Aead, salt: [u8; 4] },
}

#[derive(Clone)]
pub(super) struct Integrity {
    /// Of the value that ends the packet.
    pub size: usize,
    /// With its key. `None` if the value is not checked.
    pub hmac: Option<(Hash, Vec<u8>)>,
}

/// It has no `Debug`, so that it cannot end up in any output.
#[derive(Clone)]
pub(crate) struct Association {
    /// `None` stands for any.
    pub(super) spi: Option<u32>,
    pub(super) cipher: Cipher,
    pub(super) integrity: Integrity,
    /// The half of an extended sequence number that is not sent (RFC 4303 2.2.1), or nothing.
    pub(super) sequence_high: Vec<u8>,
}

impl Association {
    /// The payload, with its padding and trailer. `None` if the integrity value is wrong.
    pub(super) fn open(&self, packet: &[u8]) -> Option<Vec<u8>> {
        let Integrity { size, hmac } = &self.integrity;
        let (covered, value) = packet.split_at(packet.len().checked_sub(*size)?);
        if let Some((hash, key)) = hmac
            && !hash.hmac(key, &[covered, &self.sequence_high]).starts_with(value)
        {
            return None;
        }
        let (header, body) = covered.split_at_checked(HEADER)?;
        match &self.cipher {
            Cipher::Null => Some(body.to_vec()),
            Cipher::Cbc(cipher) => cipher.decrypt(body),
            Cipher::Aead { cipher, salt } => {
                let (vector, sealed) = body.split_at_checked(VECTOR)?;
                let aad = [&header[..4], &self.sequence_high, &header[4..]].concat();
                cipher.open(&[salt, vector].concat(), &aad, sealed)
            }
        }
    }
}
