//! URIs, and the headers that hold one (RFC 3261 19.1 and 20.10).

use std::sync::Arc;

use super::scan;
use crate::keys::is_encrypted_uri;
use crate::protocol::names_nobody;

/// No identity in a control message is longer.
const MAX_URI: usize = 255;

/// The value of From, To, Contact or Refer-To.
pub(super) struct NameAddress<'a> {
    pub uri: &'a str,
    /// Those of the header, from the first semicolon on.
    pub parameters: &'a str,
}

impl<'a> NameAddress<'a> {
    pub fn parse(value: &'a str) -> Self {
        let value = after_quoted_name(value);
        // A parameter such as +sip.instance has angle brackets of its own.
        let end = memchr::memchr2(b';', b'<', value.as_bytes()).unwrap_or(value.len());
        let (start, rest) = value.split_at(end);
        let (uri, parameters) = match rest.strip_prefix('<') {
            Some(rest) => scan::split_once(rest, b'>').unwrap_or((rest, "")),
            None => (start, rest),
        };
        Self { uri, parameters }
    }
}

/// A display name in quotes may hold any character.
fn after_quoted_name(value: &str) -> &str {
    let Some(name) = value.strip_prefix('"') else { return value };
    let mut characters = name.chars();
    while let Some(character) = characters.next() {
        match character {
            '"' => return characters.as_str(),
            '\\' => drop(characters.next()),
            _ => {}
        }
    }
    name
}

pub(super) fn without_headers(uri: &str) -> &str {
    scan::before(uri, b'?')
}

/// The user part may hold semicolons too.
pub(super) fn without_parameters(uri: &str) -> &str {
    let uri = without_headers(uri);
    let host = memchr::memchr(b'@', uri.as_bytes()).unwrap_or(0);
    &uri[..host + scan::before(&uri[host..], b';').len()]
}

/// A URI as it may be shown: without headers or a password. `None` if it names nobody.
pub(super) fn identity(uri: &str) -> Option<Arc<str>> {
    // With its closing bracket lost, a URI would run on into whatever follows.
    let uri = without_headers(uri).split_ascii_whitespace().next()?;
    let (scheme, rest) = scan::split_once(uri, b':')?;
    if uri.len() > MAX_URI || names_nobody(uri.as_bytes()) || is_encrypted_uri(uri) {
        return None;
    }
    if let Some((user_info, host)) = scan::split_once(rest, b'@')
        && let Some((user, _password)) = scan::split_once(user_info, b':')
    {
        return Some(format!("{scheme}:{user}@{host}").into());
    }
    Some(uri.into())
}

/// The value of a header in a URI, with its percent escapes undone.
pub(super) fn header(uri: &str, wanted: &str) -> Option<Vec<u8>> {
    let mut headers = uri.split_once('?')?.1.split('&').filter_map(|pair| pair.split_once('='));
    let mut rest = headers.find(|(name, _)| name.eq_ignore_ascii_case(wanted))?.1.as_bytes();
    let mut value = Vec::with_capacity(rest.len());
    while let Some((&first, tail)) = rest.split_first() {
        let mut octet = [0];
        let escaped = first == b'%'
            && tail.get(..2).is_some_and(|digits| hex::decode_to_slice(digits, &mut octet).is_ok());
        value.push(if escaped { octet[0] } else { first });
        rest = if escaped { &tail[2..] } else { tail };
    }
    Some(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_identity_in_a_header() {
        for (value, expected) in [
            ("sip:a@b;tag=1", Some("sip:a@b")),
            (r#""x \" <y>; z" <sip:a@b;user=ip>;tag=1"#, Some("sip:a@b")),
            ("A B <sip:+1;npdi@b?subject=c>", Some("sip:+1;npdi@b")),
            (r#"sip:a@b;+sip.instance="<urn:c>""#, Some("sip:a@b")),
            ("<sip:a:password@b:5060>", Some("sip:a@b:5060")),
            ("<tel:+15550100;phone-context=b>", Some("tel:+15550100")),
            ("<sip:anonymous@anonymous.invalid>", None),
        ] {
            let found = identity(without_parameters(NameAddress::parse(value).uri));
            assert_eq!(found.as_deref(), expected, "{value}");
        }
    }
}
