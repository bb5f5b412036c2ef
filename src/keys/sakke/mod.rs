//! Recovers the key in a SAKKE payload (RFC 6508 6.2.2).

mod curve;
#[cfg(test)]
pub(crate) mod example;
mod field;

use crypto_bigint::{NonZero, U1024};
pub(super) use curve::Point;
use field::{Fp, Fp2, G, Q, SIZE};
use sha2::{Digest, Sha256};

/// The key has 16 octets, or 32 by one vendor's extension.
const KEY_SIZES: [usize; 2] = [16, 32];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Refusal {
    /// The payload has the wrong size, or its point is not in the group.
    Malformed,
    /// It was not made for this secret and identifier, or it was changed.
    WrongSecret,
    /// The secret opens it, but none of the public keys is that of the KMS that made the secret.
    WrongKms,
}

/// `kms_keys` are the public keys that the KMS may have. With none, that check is left out.
pub(super) fn decapsulate(
    payload: &[u8],
    secret: Point,
    identifier: &[u8],
    kms_keys: &[Point],
) -> Result<Vec<u8>, Refusal> {
    let (point, hint) = payload.split_at_checked(Point::OCTETS).ok_or(Refusal::Malformed)?;
    let point = Point::parse(point).filter(|_| KEY_SIZES.contains(&hint.len()));
    let point = point.ok_or(Refusal::Malformed)?;
    let w = point.pairing(secret).ok_or(Refusal::Malformed)?;
    let Unmasked { key, b, r } = unmask(w, hint, identifier).ok_or(Refusal::WrongSecret)?;
    let explains_point = |&kms_key: &Point| {
        Point::base().times(&b)?.plus(kms_key)?.times(&r).filter(|&it| it == point)
    };
    if kms_keys.is_empty() || kms_keys.iter().find_map(explains_point).is_some() {
        Ok(key)
    } else {
        Err(Refusal::WrongKms)
    }
}

struct Unmasked {
    key: Vec<u8>,
    /// The identifier, as a number.
    b: U1024,
    /// The sender's exponent.
    r: U1024,
}

/// The sender made w as g to the power r, and r from the key, which shows a key to be right.
///
/// Some stacks hash w without its leading zeros, and some take a UID's hex digits for the
/// identifier, so those readings are tried too.
fn unmask(w: Fp, hint: &[u8], identifier: &[u8]) -> Option<Unmasked> {
    let octets = w.retrieve().to_be_bytes();
    let zeros = octets.iter().take_while(|&&octet| octet == 0).count();
    let mut hashed = vec![&octets[..], &octets[zeros..]];
    hashed.dedup();
    let digits = hex::encode(identifier);
    for octets in hashed {
        let mask = &expand(octets)[..32];
        let key: Vec<_> = hint.iter().zip(&mask[32 - hint.len()..]).map(|(a, b)| a ^ b).collect();
        for identifier in [identifier, digits.as_bytes()] {
            let r = reduced(&expand(&[&key, identifier].concat()))?;
            if Fp2(Fp::ONE, Fp::new(&G)).power(&r).ratio() == Some(w) {
                return Some(Unmasked { key, b: reduced(identifier)?, r });
            }
        }
    }
    None
}

fn reduced(octets: &[u8]) -> Option<U1024> {
    Some(field::number(octets)?.rem_vartime(&NonZero::new(Q).into_option()?))
}

/// The octets of HashToIntegerRange (RFC 6508 5.1). A small range uses only the first block.
fn expand(input: &[u8]) -> [u8; SIZE] {
    let digest = Sha256::digest(input);
    let (mut chain, mut output) = ([0; 32], [0; SIZE]);
    for block in output.chunks_mut(32) {
        chain = Sha256::digest(chain).into();
        block.copy_from_slice(&Sha256::new().chain_update(chain).chain_update(digest).finalize());
    }
    output
}

#[cfg(test)]
mod tests {
    use super::example::*;
    use super::*;
    use crate::wire::octets;

    fn point(hex: &str) -> Point {
        Point::parse(&octets(hex)).unwrap()
    }

    fn open(payload: &[u8], secret: &str, kms_key: &str) -> Result<Vec<u8>, Refusal> {
        decapsulate(payload, point(secret), &octets(IDENTIFIER), &[point(kms_key)])
    }

    #[test]
    fn the_example_of_rfc_6508() {
        assert_eq!(open(&octets(ENCAPSULATED), RECEIVER_SECRET, KMS_PUBLIC), Ok(octets(KEY)));
    }

    #[test]
    fn wrong_keys_are_refused() {
        let payload = octets(ENCAPSULATED);
        assert_eq!(open(&payload, KMS_PUBLIC, KMS_PUBLIC), Err(Refusal::WrongSecret));
        assert_eq!(open(&payload, RECEIVER_SECRET, RECEIVER_SECRET), Err(Refusal::WrongKms));
    }

    #[test]
    fn bad_points_are_refused() {
        let whole = octets(ENCAPSULATED);
        let mut off_the_curve = whole.clone();
        off_the_curve[9] ^= 1;
        let of_order_two = [&[4][..], &[0; 272]].concat();
        let beyond_p = [&[4][..], &[0xff; 272]].concat();
        for payload in [&off_the_curve, &of_order_two, &beyond_p, &whole[..257], &whole[..99]] {
            assert_eq!(open(payload, RECEIVER_SECRET, KMS_PUBLIC), Err(Refusal::Malformed));
        }
    }
}
