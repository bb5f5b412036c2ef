//! Finds the key set that an I_MESSAGE is for, and recovers its key with it.

use sha2::{Digest, Sha256};

use super::failure::{DecryptFailure, MAX_FAILED_RECOVERIES, MAX_RECOVERIES};
use super::kms::{Certificate, KeySet, Kms};
use super::mikey::{IMessage, Peer};
use super::sakke::{self, Point, Refusal};

const SECONDS_FROM_1900_TO_1970: u64 = 2_208_988_800;
/// For one I_MESSAGE that gives a URI, or no receiver at all.
const MAX_KEY_SETS_TRIED: usize = 8;

/// How often SAKKE has been run.
#[derive(Default)]
pub(super) struct Effort {
    runs: usize,
    failures: usize,
    /// Secrets that have been found to go with their certificate. That check is a third of the
    /// work, and for a key that the secret recovers it has the same result every time.
    certified: Vec<Point>,
}

pub(super) fn recover(
    kms: &Kms,
    message: &IMessage,
    effort: &mut Effort,
) -> Result<Vec<u8>, DecryptFailure> {
    let mut failure = None;
    for (key_set, peer) in candidates(kms, message) {
        match open(kms, key_set, message, peer, effort) {
            Ok(key) => return Ok(key),
            Err(why) => failure = failure.or(Some(why)),
        }
    }
    Err(failure.unwrap_or_else(|| why_none_fits(kms, message)))
}

/// The key sets that the message names, those of its own period first.
fn candidates<'a>(kms: &'a Kms, message: &'a IMessage) -> Vec<(&'a KeySet, &'a Peer)> {
    let mut found = Vec::new();
    let copy = Some(&message.initiator).filter(|sender| sender.sakke.is_some());
    for peer in [Some(&message.responder), copy].into_iter().flatten() {
        for key_set in &kms.key_sets {
            let is_named = peer.names.is_empty()
                || has_uri(peer, key_set)
                || identifier(kms, key_set, message).is_some_and(|uid| has_uid(peer, &uid));
            if is_named {
                found.push((key_set, peer));
            }
        }
    }
    found.sort_by_key(|(key_set, _)| is_of_other_period(kms, key_set, message));
    found.truncate(MAX_KEY_SETS_TRIED);
    found
}

fn open(
    kms: &Kms,
    key_set: &KeySet,
    message: &IMessage,
    peer: &Peer,
    effort: &mut Effort,
) -> Result<Vec<u8>, DecryptFailure> {
    let secret = key_set.secret.ok_or(DecryptFailure::Unwrapped)?;
    let payload = peer.sakke.as_ref().ok_or(DecryptFailure::SoundSakke)?;
    let identifier = identifier(kms, key_set, message).ok_or(DecryptFailure::RightKeySet)?;
    if effort.runs >= MAX_RECOVERIES || effort.failures >= MAX_FAILED_RECOVERIES {
        return Err(DecryptFailure::Allowance);
    }
    let is_certified = effort.certified.contains(&secret);
    let certificates = kms.certificates_of(key_set).filter(|_| !is_certified);
    let kms_keys: Vec<_> = certificates.map(|certificate| certificate.public_key).collect();
    let outcome = sakke::decapsulate(payload, secret, &identifier, &kms_keys);
    effort.runs += 1;
    effort.failures += usize::from(outcome.is_err());
    if outcome.is_ok() && !kms_keys.is_empty() {
        effort.certified.push(secret);
    }
    outcome.map_err(|refusal| match refusal {
        Refusal::Malformed => DecryptFailure::SoundSakke,
        Refusal::WrongKms => DecryptFailure::RightCertificate,
        Refusal::WrongSecret if is_of_other_period(kms, key_set, message) => DecryptFailure::Period,
        Refusal::WrongSecret => DecryptFailure::RightKeySet,
    })
}

fn why_none_fits(kms: &Kms, message: &IMessage) -> DecryptFailure {
    let holds = |peer| kms.key_sets.iter().any(|key_set| is_same_user(kms, key_set, message, peer));
    if kms.key_sets.is_empty() {
        DecryptFailure::KeySet
    } else if holds(&message.responder) {
        DecryptFailure::Period
    } else if message.is_csk() && holds(&message.initiator) {
        DecryptFailure::ServerKeySet
    } else if kms.certificates.is_empty() && kms.key_sets.iter().any(|it| it.uid.is_none()) {
        DecryptFailure::Certificate
    } else {
        DecryptFailure::ReceiverKeySet
    }
}

/// Whether the peer is the key set's user, in this period or another.
fn is_same_user(kms: &Kms, key_set: &KeySet, message: &IMessage, peer: &Peer) -> bool {
    let in_any_period = |certificate| {
        let periods = periods(certificate, message).into_iter().chain(key_set.period_number);
        let mut near = periods.flat_map(|it| it.saturating_sub(1)..=it.saturating_add(1));
        near.any(|it| hashed_uid(certificate, key_set, it).is_some_and(|uid| has_uid(peer, &uid)))
    };
    has_uri(peer, key_set)
        || key_set.uid.as_ref().is_some_and(|uid| has_uid(peer, uid))
        || kms.certificates_of(key_set).any(in_any_period)
}

fn has_uri(peer: &Peer, key_set: &KeySet) -> bool {
    fn bare(uri: &[u8]) -> &[u8] {
        let uri = uri.strip_suffix(b"\0").unwrap_or(uri);
        uri.strip_prefix(b"sip:").unwrap_or(uri)
    }
    let Some(uri) = &key_set.user_uri else { return false };
    peer.names.iter().any(|name| bare(name).eq_ignore_ascii_case(bare(uri.as_bytes())))
}

fn has_uid(peer: &Peer, uid: &[u8]) -> bool {
    let is_in_hex =
        |name: &[u8]| name.len() == 2 * uid.len() && hex::decode(name).is_ok_and(|it| it == uid);
    peer.names.iter().any(|name| name == uid || is_in_hex(name))
}

/// What the key set's secret was made for: its UserID, or else what that would be.
fn identifier(kms: &Kms, key_set: &KeySet, message: &IMessage) -> Option<Vec<u8>> {
    let hashed =
        || hashed_uid(kms.certificates_of(key_set).next()?, key_set, key_set.period_number?);
    // A month and a URI (RFC 6509 3.2).
    let monthly = || {
        let seconds = u64::from(message.seconds?).checked_sub(SECONDS_FROM_1900_TO_1970)?;
        let month = jiff::Timestamp::from_second(seconds.try_into().ok()?).ok()?.strftime("%Y-%m");
        Some(format!("{month}\0{}\0", key_set.user_uri.as_ref()?).into_bytes())
    };
    key_set.uid.clone().or_else(hashed).or_else(monthly)
}

/// The message's key period, counted from 1900 as specified, and from 1970 as some do.
fn periods(certificate: &Certificate, message: &IMessage) -> Vec<u64> {
    let period = |epoch| {
        let seconds = u64::from(message.seconds?).checked_sub(epoch)?;
        Some(seconds.checked_sub(certificate.offset)? / certificate.period?)
    };
    [0, SECONDS_FROM_1900_TO_1970].into_iter().filter_map(period).collect()
}

fn is_of_other_period(kms: &Kms, key_set: &KeySet, message: &IMessage) -> bool {
    let periods: Vec<_> =
        kms.certificates_of(key_set).flat_map(|it| periods(it, message)).collect();
    !periods.is_empty() && key_set.period_number.is_some_and(|number| !periods.contains(&number))
}

/// TS 33.180 F.2.1
fn hashed_uid(certificate: &Certificate, key_set: &KeySet, period_number: u64) -> Option<Vec<u8>> {
    let number = |number: u64| {
        let zeros = (number.leading_zeros() as usize / 8).min(7);
        number.to_be_bytes()[zeros..].to_vec()
    };
    let kms_uri = key_set.kms_uri.as_ref().or(certificate.kms_uri.as_ref())?;
    let mut hash = Sha256::new().chain_update([0]);
    for item in [
        &b"MIKEY-SAKKE-UID"[..],
        key_set.user_uri.as_ref()?.as_bytes(),
        kms_uri.as_bytes(),
        &number(certificate.period?),
        &number(certificate.offset),
        &number(period_number),
    ] {
        hash.update(item);
        hash.update(u16::try_from(item.len()).ok()?.to_be_bytes());
    }
    Some(hash.finalize().to_vec())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::keys::sakke::example;
    use crate::wire::octets;

    #[test]
    fn sakke_is_not_run_beyond_its_allowance() {
        let mut message = IMessage::default();
        message.responder.sakke = Some(vec![0; 273]);
        let key_set = KeySet {
            kms_uri: None,
            user_uri: None,
            uid: Some(vec![1]),
            period_number: None,
            secret: Point::parse(&octets(example::RECEIVER_SECRET)),
        };
        let kms = Kms { certificates: Vec::new(), key_sets: vec![key_set] };
        let mut effort = Effort::default();
        for _ in 0..100 {
            assert_eq!(recover(&kms, &message, &mut effort), Err(DecryptFailure::SoundSakke));
        }
        assert_eq!(recover(&kms, &message, &mut effort), Err(DecryptFailure::Allowance));
        let mut effort = Effort { runs: 1_000, ..Effort::default() };
        assert_eq!(recover(&kms, &message, &mut effort), Err(DecryptFailure::Allowance));
    }
}
