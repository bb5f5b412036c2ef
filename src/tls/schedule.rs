//! The functions that make keys from a logged secret.

use hkdf::Hkdf;
use sha2::{Sha256, Sha384};

use crate::ciphers::Hash;

/// The PRF of TLS 1.2 (RFC 5246 5). `seed` starts with the label.
pub(super) fn prf(hash: Hash, secret: &[u8], seed: &[u8], size: usize) -> Vec<u8> {
    let (mut output, mut chain) = (Vec::new(), seed.to_vec());
    while output.len() < size {
        chain = hash.hmac(secret, &[&chain]);
        output.extend(hash.hmac(secret, &[&chain, seed]));
    }
    output.truncate(size);
    output
}

/// HKDF-Expand-Label with no context (RFC 8446 7.1). `None` if the secret is too short for the hash.
pub(super) fn expand_label(hash: Hash, secret: &[u8], label: &str, size: usize) -> Option<Vec<u8>> {
    let label = format!("tls13 {label}");
    let info = [&[0, size as u8, label.len() as u8], label.as_bytes(), &[0]].concat();
    let mut output = vec![0; size];
    match hash {
        Hash::Sha384 => Hkdf::<Sha384>::from_prk(secret).ok()?.expand(&info, &mut output).ok()?,
        _ => Hkdf::<Sha256>::from_prk(secret).ok()?.expand(&info, &mut output).ok()?,
    }
    Some(output)
}
