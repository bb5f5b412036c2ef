//! The cipher suites, by their numbers in IANA's registry. How the keys were agreed does not matter.

use super::hello::{TLS_1_2, TLS_1_3};
use crate::ciphers::Hash::{self, Sha1, Sha256, Sha384};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Gcm,
    ChaCha20,
    /// AES, with an HMAC of this hash.
    Cbc(Hash),
}

#[derive(Clone, Copy)]
pub(super) struct Suite {
    pub mode: Mode,
    pub key_size: usize,
    /// That of the key schedule.
    pub hash: Hash,
}

impl Suite {
    pub fn of(version: u16, number: u16) -> Option<Self> {
        let (mode, key_size, hash) = match (version, number) {
            (TLS_1_3, 0x1301) => (Mode::Gcm, 16, Sha256),
            (TLS_1_3, 0x1302) => (Mode::Gcm, 32, Sha384),
            (TLS_1_3, 0x1303) | (TLS_1_2, 0xcca8..=0xccae) => (Mode::ChaCha20, 32, Sha256),
            (TLS_1_2, _) => match number {
                0x9c | 0x9e | 0xa2 | 0xa8 | 0xaa | 0xac | 0xc02b | 0xc02f | 0xd001 => {
                    (Mode::Gcm, 16, Sha256)
                }
                0x9d | 0x9f | 0xa3 | 0xa9 | 0xab | 0xad | 0xc02c | 0xc030 | 0xd002 => {
                    (Mode::Gcm, 32, Sha384)
                }
                0x2f | 0x32 | 0x33 | 0x8c | 0x90 | 0x94 | 0xc009 | 0xc013 | 0xc035 => {
                    (Mode::Cbc(Sha1), 16, Sha256)
                }
                0x35 | 0x38 | 0x39 | 0x8d | 0x91 | 0x95 | 0xc00a | 0xc014 | 0xc036 => {
                    (Mode::Cbc(Sha1), 32, Sha256)
                }
                0x3c | 0x40 | 0x67 | 0xae | 0xb2 | 0xb6 | 0xc023 | 0xc027 | 0xc037 => {
                    (Mode::Cbc(Sha256), 16, Sha256)
                }
                0x3d | 0x6a | 0x6b => (Mode::Cbc(Sha256), 32, Sha256),
                0xaf | 0xb3 | 0xb7 | 0xc024 | 0xc028 | 0xc038 => (Mode::Cbc(Sha384), 32, Sha384),
                _ => return None,
            },
            _ => return None,
        };
        Some(Self { mode, key_size, hash })
    }
}
