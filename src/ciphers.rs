//! The ciphers and hashes of TLS and ESP, which are chosen while reading.
//!
//! Nothing here has `Debug`, so that a key cannot end up in any output.

use aes::cipher::block_padding::NoPadding;
use aes::cipher::{BlockCipherDecrypt, BlockModeDecrypt, InnerIvInit};
use aes::{Aes128, Aes192, Aes256};
use aes_gcm::aead::{Aead as _, Payload};
use aes_gcm::{Aes128Gcm, Aes256Gcm};
use chacha20poly1305::ChaCha20Poly1305;
use des::TdesEde3;
use hmac::{EagerHash, Hmac, KeyInit, Mac};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hash {
    Md5,
    Sha1,
    Sha256,
    Sha384,
    Sha512,
}

impl Hash {
    pub fn size(self) -> usize {
        match self {
            Self::Md5 => 16,
            Self::Sha1 => 20,
            Self::Sha256 => 32,
            Self::Sha384 => 48,
            Self::Sha512 => 64,
        }
    }

    /// Over `parts`, one after the other.
    pub fn hmac(self, key: &[u8], parts: &[&[u8]]) -> Vec<u8> {
        fn with<D: EagerHash>(key: &[u8], parts: &[&[u8]]) -> Vec<u8> {
            let mac = Hmac::<D>::new_from_slice(key).expect("HMAC takes a key of any length");
            parts.iter().fold(mac, Mac::chain_update).finalize().into_bytes().to_vec()
        }
        match self {
            Self::Md5 => with::<md5::Md5>(key, parts),
            Self::Sha1 => with::<sha1::Sha1>(key, parts),
            Self::Sha256 => with::<sha2::Sha256>(key, parts),
            Self::Sha384 => with::<sha2::Sha384>(key, parts),
            Self::Sha512 => with::<sha2::Sha512>(key, parts),
        }
    }
}

/// An authenticated cipher with its key. The nonce has 12 octets, and the tag 16.
#[derive(Clone)]
pub(crate) enum Aead {
    Aes128Gcm(Box<Aes128Gcm>),
    Aes256Gcm(Box<Aes256Gcm>),
    ChaCha20(ChaCha20Poly1305),
}

impl Aead {
    pub const TAG: usize = 16;

    /// `None` unless the key has 16 or 32 octets.
    pub fn aes_gcm(key: &[u8]) -> Option<Self> {
        boxed(key).map(Self::Aes128Gcm).or_else(|| boxed(key).map(Self::Aes256Gcm))
    }

    pub fn chacha20(key: &[u8]) -> Option<Self> {
        KeyInit::new_from_slice(key).ok().map(Self::ChaCha20)
    }

    /// `sealed` ends with the tag. `None` if that does not verify.
    pub fn open(&self, nonce: &[u8], aad: &[u8], sealed: &[u8]) -> Option<Vec<u8>> {
        let (nonce, payload) = (nonce.try_into().ok()?, Payload { msg: sealed, aad });
        match self {
            Self::Aes128Gcm(cipher) => cipher.decrypt(nonce, payload).ok(),
            Self::Aes256Gcm(cipher) => cipher.decrypt(nonce, payload).ok(),
            Self::ChaCha20(cipher) => cipher.decrypt(nonce, payload).ok(),
        }
    }
}

/// A block cipher in CBC mode, with its key.
#[derive(Clone)]
pub(crate) enum Cbc {
    Aes128(Box<Aes128>),
    Aes192(Box<Aes192>),
    Aes256(Box<Aes256>),
    TripleDes(Box<TdesEde3>),
}

impl Cbc {
    /// `None` unless the key has 16, 24 or 32 octets.
    pub fn aes(key: &[u8]) -> Option<Self> {
        (boxed(key).map(Self::Aes128))
            .or_else(|| boxed(key).map(Self::Aes192))
            .or_else(|| boxed(key).map(Self::Aes256))
    }

    pub fn triple_des(key: &[u8]) -> Option<Self> {
        boxed(key).map(Self::TripleDes)
    }

    /// `data` starts with the initialisation vector, and the padding is left on. `None` unless it
    /// is whole blocks.
    pub fn decrypt(&self, data: &[u8]) -> Option<Vec<u8>> {
        fn with<C: BlockCipherDecrypt>(cipher: &C, data: &[u8]) -> Option<Vec<u8>> {
            let (vector, blocks) = data.split_at_checked(C::block_size())?;
            let mut plain = blocks.to_vec();
            let mode = cbc::Decryptor::inner_iv_slice_init(cipher, vector).ok()?;
            mode.decrypt_padded::<NoPadding>(&mut plain).ok()?;
            Some(plain)
        }
        match self {
            Self::Aes128(cipher) => with(&**cipher, data),
            Self::Aes192(cipher) => with(&**cipher, data),
            Self::Aes256(cipher) => with(&**cipher, data),
            Self::TripleDes(cipher) => with(&**cipher, data),
        }
    }
}

fn boxed<C: KeyInit>(key: &[u8]) -> Option<Box<C>> {
    C::new_from_slice(key).ok().map(Box::new)
}
