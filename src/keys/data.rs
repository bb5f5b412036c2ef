//! Opens a protected MCData message or payload (TS 33.180 8.5).

use aes::Aes128;
use aes_gcm::AesGcm;
use aes_gcm::aead::consts::U16;
use aes_gcm::aead::{Aead, KeyInit, Payload};

use super::derive;
use super::failure::DecryptFailure;
use super::keyring::Keys;

/// The function code of the key that protects MCData (TS 33.180 F.1).
const DATA_KEY: u8 = 0x53;
const AES_128_GCM: u8 = 1;
const ALGORITHM: usize = 11;
const VECTOR: usize = 12;
const KEY_ID: usize = 28;
/// All before it is authenticated. A type of one octet and a length of two follow.
const PAYLOAD: usize = 32;

impl Keys {
    /// The plain text of `sealed`, which starts with the type of the message.
    pub(crate) fn open_data(&self, sealed: &[u8]) -> Result<Vec<u8>, DecryptFailure> {
        let parts = || {
            let (header, rest) = sealed.split_first_chunk::<PAYLOAD>()?;
            let (&[_kind, high, low], rest) = rest.split_first_chunk()?;
            let secret = rest.get(..u16::from_be_bytes([high, low]).into())?;
            let nonce: [u8; 16] = *header[VECTOR..].first_chunk()?;
            let id: [u8; 4] = *header[KEY_ID..].first_chunk()?;
            (header[ALGORITHM] == AES_128_GCM).then_some((header, nonce, id, secret))
        };
        let (aad, nonce, id, msg) = parts().ok_or(DecryptFailure::Layout)?;
        let opened = self.find_by_id(id, |key| {
            let cipher = AesGcm::<Aes128, U16>::new(&derive::kdf(key, DATA_KEY, &[&id]).into());
            cipher.decrypt(&nonce.into(), Payload { msg, aad }).ok()
        });
        opened.ok_or_else(|| self.failure_by_id(id))
    }
}
