//! Says whether two URIs are the same (RFC 3261 19.1.4). Nothing else compares them.

use std::hash::{BuildHasher, Hasher};
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHasher};

/// Characters that differ from their percent escapes (RFC 3261 25.1).
const RESERVED: &[u8] = b";/?:@&=+$,";

/// A digest that is equal for all spellings of one URI.
///
/// The scheme and the host may be in any case, and the user part may not. An escape equals its
/// character. Angle brackets and headers do not count, and a URI with no scheme is taken for `sip:`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct UriKey(u64);

impl UriKey {
    /// For a user, a group or an alias. Stacks add parameters to these, so they are ignored.
    pub fn of(uri: impl AsRef<[u8]>) -> Self {
        Self::split(uri.as_ref()).0
    }

    /// For a session identity. A server may tell its sessions apart by a parameter alone, so they
    /// count, in any order.
    pub fn of_session(uri: impl AsRef<[u8]>) -> Self {
        let (Self(key), parameters) = Self::split(uri.as_ref());
        let parameters = parameters.split(|&octet| octet == b';').filter(|it| !it.is_empty());
        let digests = parameters.map(|it| FxBuildHasher.hash_one(it.to_ascii_lowercase()));
        Self(digests.fold(key, u64::wrapping_add))
    }

    /// The key of all but the parameters, and those.
    fn split(uri: &[u8]) -> (Self, &[u8]) {
        let is_kept = |octet: &u8| !b"<> \0".contains(octet);
        let start = uri.iter().position(is_kept).unwrap_or(0);
        let uri = &uri[start..uri.iter().rposition(is_kept).map_or(start, |last| last + 1)];
        let (scheme, rest) = match memchr::memchr2(b':', b'@', uri) {
            Some(colon) if uri[colon] == b':' => (&uri[..colon], &uri[colon + 1..]),
            _ => (&b"sip"[..], uri),
        };
        let (user, rest) = rest.split_at(memchr::memchr(b'@', rest).unwrap_or(0));
        let rest = &rest[..memchr::memchr2(b'?', b'>', rest).unwrap_or(rest.len())];
        let (host, parameters) = rest.split_at(memchr::memchr(b';', rest).unwrap_or(rest.len()));
        let mut hasher = FxHasher::default();
        write_in_lower_case(&mut hasher, scheme);
        match memchr::memchr(b'%', user) {
            Some(_) => hasher.write(&unescaped(user)),
            None => hasher.write(user),
        }
        write_in_lower_case(&mut hasher, host);
        (Self(hasher.finish()), parameters)
    }
}

pub(crate) fn same_uri(a: &str, b: &str) -> bool {
    a == b || UriKey::of(a) == UriKey::of(b)
}

/// The URI of a user: as it was sent, and as it is compared.
#[derive(Clone, Debug)]
pub(crate) struct UserId {
    pub text: Arc<str>,
    pub key: UriKey,
    /// The simulator ns-3 has no URIs, and names a client by its SSRC in decimal.
    pub number: Option<u32>,
}

impl From<Arc<str>> for UserId {
    fn from(text: Arc<str>) -> Self {
        Self { key: UriKey::of(&*text), number: text.parse().ok(), text }
    }
}

fn write_in_lower_case(hasher: &mut FxHasher, text: &[u8]) {
    if text.iter().any(u8::is_ascii_uppercase) {
        hasher.write(&text.to_ascii_lowercase());
    } else {
        hasher.write(text);
    }
}

/// Undoes the escapes of unreserved characters, and puts the others in one case.
fn unescaped(mut rest: &[u8]) -> Vec<u8> {
    let mut plain = Vec::with_capacity(rest.len());
    while let Some((&first, tail)) = rest.split_first() {
        let mut octet = [first];
        let digits = tail.get(..2).filter(|_| first == b'%');
        let is_escape = digits.is_some_and(|it| hex::decode_to_slice(it, &mut octet).is_ok());
        if is_escape && RESERVED.contains(&octet[0]) {
            plain.push(b'%');
        }
        plain.push(if is_escape { octet[0] } else { first });
        rest = if is_escape { &tail[2..] } else { tail };
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_uri_are_the_same() {
        for (a, b) in [
            ("sip:%61lice@atlanta.com;transport=TCP", "sip:alice@AtLanTa.CoM;Transport=tcp"),
            ("sip:carol@chicago.com", "sip:carol@chicago.com;newparam=5"),
            ("<SIP:ann@x;user=ip>", "ann@x"),
            ("sip:ann@x:5060", "ann@x:5060"),
            ("sip:a%3bb@x", "sip:a%3Bb@x"),
        ] {
            assert!(same_uri(a, b), "{a} {b}");
        }
    }

    #[test]
    fn the_user_part_the_scheme_and_the_port_count() {
        for (a, b) in [
            ("SIP:ALICE@AtLanTa.CoM", "sip:alice@AtLanTa.CoM"),
            ("sip:bob@biloxi.com", "sip:bob@biloxi.com:5060"),
            ("sip:bob@biloxi.com", "sips:bob@biloxi.com"),
            ("sip:a%3Bb@x", "sip:a;b@x"),
            ("sip:+1;ext=2@x", "sip:+1;ext=3@x"),
            ("ann@x:5060", "bob@x:5060"),
        ] {
            assert!(!same_uri(a, b), "{a} {b}");
        }
    }

    #[test]
    fn sessions_differ_by_their_parameters() {
        let key = UriKey::of_session;
        assert_eq!(key("sip:cf@X;a=1;b=2"), key("sip:cf@x;B=2;a=1"));
        assert_ne!(key("sip:cf@x;session=1"), key("sip:cf@x;session=2"));
        assert_eq!(key("sip:cf@x"), UriKey::of("sip:cf@x"));
    }
}
