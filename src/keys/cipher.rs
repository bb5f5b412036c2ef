//! Verifies and decrypts one SRTCP packet.

use std::ops::Range;

use aes::Aes128Enc;
use aes::cipher::BlockCipherEncrypt;
use aes_gcm::Aes128Gcm;
use aes_gcm::aead::{Aead, KeyInit, Payload};
use hmac::{Hmac, Mac};
use sha1::Sha1;

use super::derive::{Key, Master, apply_key_stream, keyed};
use crate::rtcp::{CLEAR, Suite, Trailer};

const SSRC: Range<usize> = 4..CLEAR;

// The labels of SRTCP's session keys (RFC 3711 4.3.2).
const ENCRYPTION: u8 = 3;
const AUTHENTICATION: u8 = 4;
const SALT: u8 = 5;

/// The SRTCP session keys. GCM uses 12 octets of the salt and no authentication key.
#[derive(Clone)]
pub(super) struct SessionKeys {
    key: Key,
    authentication_key: [u8; 20],
    salt: [u8; 14],
}

impl SessionKeys {
    pub fn new(master: &Master) -> Self {
        Self {
            key: master.derive(ENCRYPTION),
            authentication_key: master.derive(AUTHENTICATION),
            salt: master.derive(SALT),
        }
    }

    /// The plain RTCP packets, if the tag verifies.
    pub fn open(&self, payload: &[u8], trailer: &Trailer) -> Option<Vec<u8>> {
        let clear = &payload[..if trailer.encrypted { CLEAR } else { trailer.start }];
        let secret = match trailer.suite {
            // RFC 7714 9
            Suite::Gcm => {
                let nonce = self.gcm_nonce(payload, trailer);
                let aad = [clear, &payload[trailer.index_word.clone()]].concat();
                let sealed = Payload { msg: &payload[clear.len()..trailer.tag.end], aad: &aad };
                Aes128Gcm::new(&self.key.into()).decrypt(&nonce.into(), sealed).ok()?
            }
            // RFC 3711 4.1.1 and 4.2
            Suite::CounterMode => {
                let mac = keyed::<Hmac<Sha1>>(&self.authentication_key)
                    .chain_update(&payload[..trailer.index_word.end]);
                mac.verify_truncated_left(&payload[trailer.tag.clone()]).ok()?;
                let mut secret = payload[clear.len()..trailer.start].to_vec();
                apply_key_stream(&self.key, self.first_counter(payload, trailer), &mut secret);
                secret
            }
        };
        Some([clear, &secret].concat())
    }

    /// Whether the packet's name would decrypt to one that starts with `MC`. It costs one block of
    /// AES, so it finds the likely one among many keys quickly.
    pub fn reveals_name(&self, payload: &[u8], trailer: &Trailer) -> bool {
        let mut counter = [0; 16];
        match trailer.suite {
            // GCM encrypts from the count of 2.
            Suite::Gcm => {
                counter[..12].copy_from_slice(&self.gcm_nonce(payload, trailer));
                counter[15] = 2;
            }
            Suite::CounterMode => counter = self.first_counter(payload, trailer),
        }
        let mut stream = counter.into();
        Aes128Enc::new(&self.key.into()).encrypt_block(&mut stream);
        payload[CLEAR..].starts_with(&[stream[0] ^ b'M', stream[1] ^ b'C'])
    }

    fn gcm_nonce(&self, payload: &[u8], trailer: &Trailer) -> [u8; 12] {
        self.salted(&[&[0; 2], &payload[SSRC], &[0; 2], &trailer.index.to_be_bytes()])
    }

    fn first_counter(&self, payload: &[u8], trailer: &Trailer) -> [u8; 16] {
        self.salted(&[&[0; 4], &payload[SSRC], &[0; 2], &trailer.index.to_be_bytes()])
    }

    fn salted<const N: usize>(&self, parts: &[&[u8]]) -> [u8; N] {
        let mut block = [0; N];
        for ((octet, part), salt) in
            block.iter_mut().zip(parts.iter().copied().flatten()).zip(self.salt)
        {
            *octet = part ^ salt;
        }
        block
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wire::octets;

    const PLAIN: &str = "81c8000d4d6172734e5450314e545032525450200000042a0000e9304c756e61\
                         deadbeefdeadbeefdeadbeefdeadbeefdeadbeef";

    /// The vectors give session keys and have a wrong RTCP length, so they are tested here.
    fn open_rfc_7714(packet: &[u8]) -> Option<Vec<u8>> {
        let session = SessionKeys {
            key: std::array::from_fn(|index| index as u8),
            authentication_key: [0; 20],
            salt: *b"Quid pro quo\0\0",
        };
        session.open(packet, &Trailer::read(packet, Suite::Gcm, 0).unwrap())
    }

    #[test]
    fn rfc_7714_17_1_encrypted() {
        let mut packet = octets(
            "81c8000d4d61727363e94885dcdab67ca727d7662f6b7e997ff5c0f76c06f32dc676a5f1730d6fda\
             4ce09b4686303ded0bb9275bc84aa45896cf4d2fc5abf87245d9eade800005d4",
        );
        assert_eq!(open_rfc_7714(&packet), Some(octets(PLAIN)));
        packet[20] ^= 1;
        assert_eq!(open_rfc_7714(&packet), None);
    }

    #[test]
    fn only_the_right_key_reveals_the_name() {
        let session =
            |key| SessionKeys { key, authentication_key: [0; 20], salt: *b"Quid pro quo\0\0" };
        // The start of the packet above, changed so that it decrypts to `MC` in place of `NT`.
        let packet = octets(&format!("81c8000d4d617273 60fe4885 {} 800005d4", "00".repeat(16)));
        let trailer = Trailer::read(&packet, Suite::Gcm, 0).unwrap();
        assert!(session(std::array::from_fn(|index| index as u8)).reveals_name(&packet, &trailer));
        assert!(!session([0; 16]).reveals_name(&packet, &trailer));
    }

    #[test]
    fn rfc_7714_17_3_authenticated_only() {
        let mut packet = octets(&format!("{PLAIN} 841dd9683dd78ec92ae58790125f62b3 000005d4"));
        assert_eq!(open_rfc_7714(&packet), Some(octets(PLAIN)));
        packet[20] ^= 1;
        assert_eq!(open_rfc_7714(&packet), None);
    }
}
