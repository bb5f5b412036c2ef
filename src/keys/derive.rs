//! From a key that MIKEY delivered to an SRTP master key (TS 33.180, RFC 3830 4.1), and from that
//! to session keys (RFC 3711 4.3).

use aes::Aes128;
use ctr::cipher::{KeyIvInit, StreamCipher};
use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

// The constants that start the PRF's label (RFC 3830 4.1.3).
const MASTER_KEY: u32 = 0x2ad0_1c64;
const MASTER_SALT: u32 = 0x39a2_c14b;

pub(super) type Key = [u8; 16];

/// It has no `Debug`, so that it cannot end up in any output.
#[derive(Clone)]
pub(super) struct Master {
    pub key: Key,
    /// 12 octets for GCM, 14 for counter mode.
    pub salt: Vec<u8>,
}

pub(super) fn keyed<M: Mac + KeyInit>(key: &[u8]) -> M {
    M::new_from_slice(key).expect("HMAC takes a key of any length")
}

pub(super) fn apply_key_stream(key: &Key, counter: [u8; 16], data: &mut [u8]) {
    ctr::Ctr128BE::<Aes128>::new(&(*key).into(), &counter.into()).apply_keystream(data);
}

/// The last 16 octets of the key derivation function of TS 33.220 B.2, as TS 33.180 F.1 uses it.
pub(super) fn kdf(key: &[u8], function: u8, parameters: &[&[u8]]) -> Key {
    let mut mac = keyed::<Hmac<Sha256>>(key).chain_update([function]);
    for parameter in parameters {
        mac = mac.chain_update(parameter).chain_update((parameter.len() as u16).to_be_bytes());
    }
    let output = mac.finalize().into_bytes();
    std::array::from_fn(|index| output[16 + index])
}

impl Master {
    pub fn from_tgk(tgk: &[u8], cs_id: u8, csb_id: &[u8], rand: &[u8], salt_size: usize) -> Self {
        // PRF-HMAC-SHA-256 (RFC 6043 6.1), of which one block is enough.
        let prf = |constant: u32| {
            let label = [&constant.to_be_bytes()[..], &[cs_id], csb_id, rand].concat();
            let chain = keyed::<Hmac<Sha256>>(tgk).chain_update(&label).finalize().into_bytes();
            keyed::<Hmac<Sha256>>(tgk)
                .chain_update(chain)
                .chain_update(&label)
                .finalize()
                .into_bytes()
        };
        let key = prf(MASTER_KEY);
        Self {
            key: std::array::from_fn(|index| key[index]),
            salt: prf(MASTER_SALT)[..salt_size].to_vec(),
        }
    }

    /// The key derivation rate is 0. A short salt is padded on the right, as libsrtp does.
    pub fn derive<const N: usize>(&self, label: u8) -> [u8; N] {
        let mut counter = [0; 16];
        counter[..self.salt.len()].copy_from_slice(&self.salt);
        counter[7] ^= label;
        let mut output = [0; N];
        apply_key_stream(&self.key, counter, &mut output);
        output
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wire::octets;

    fn key(hex: &str) -> Key {
        octets(hex).try_into().unwrap()
    }

    #[test]
    fn session_keys_of_rfc_3711_b3() {
        let master = Master {
            key: key("e1f97a0d3e018be0d64fa32c06de4139"),
            salt: octets("0ec675ad498afeebb6960b3aabe6"),
        };
        assert_eq!(hex::encode(master.derive::<16>(0)), "c61e7a93744f39ee10734afe3ff7a087");
        assert_eq!(
            hex::encode(master.derive::<32>(1)),
            "cebe321f6ff7716b6fd4ab49af256a156d38baa48f0a0acf3c34e2359e6cdbce"
        );
        assert_eq!(hex::encode(master.derive::<14>(2)), "30cbbc08863d8c85d49db34a9ae1");
    }

    /// A test value that Streamwide publishes with its sw_mikey_sakke library.
    #[test]
    fn master_key_from_a_group_key() {
        let (tgk, rand) =
            (key("a27b7d578eeb9b1ee7705e385996d300"), octets("4339f62f55aac86348846a482c893802"));
        let master = Master::from_tgk(&tgk, 4, &octets("0633f457"), &rand, 12);
        assert_eq!(hex::encode(master.key), "59aaa49ebb54813602b7cc165961b4e8");
        assert_eq!(hex::encode(master.salt), "745eb4df7d155c473114a799");
    }
}
