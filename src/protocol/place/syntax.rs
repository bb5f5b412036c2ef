//! What counts as text, and as a URI.

use crate::text::{all_octets, is_printable_ascii};

/// The offset of the first octet that is not UTF-8 or starts a control character.
pub(crate) fn first_bad_octet(text: &[u8]) -> Option<usize> {
    if is_printable_ascii(text) {
        return None;
    }
    let chunk = text.utf8_chunks().next()?;
    chunk
        .valid()
        .find(char::is_control)
        .or((!chunk.invalid().is_empty()).then_some(chunk.valid().len()))
}

pub(crate) fn without_zeros(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|&octet| octet != 0).map_or(0, |last| last + 1)]
}

pub(crate) fn is_plain(text: &[u8]) -> bool {
    let text_only = without_zeros(text);
    text.is_empty() == text_only.is_empty() && first_bad_octet(text_only).is_none()
}

/// The spellings in 8.3.4, in an earlier change request, and in RFC 3323.
pub(crate) fn is_anonymous(text: &[u8]) -> bool {
    matches!(
        text,
        b"anonymous@anonymous.invalid"
            | b"sip:anonymous@anonymous.invalid"
            | b"sip:anonymous@invalid.invalid"
            | b"<sip:anonymous@invalid.invalid>"
    )
}

pub(crate) fn is_uri(text: &[u8]) -> bool {
    uri_fault(text).is_none() && is_plain(text)
}

/// Whether a URI may have the octet as it is (RFC 3986 2.2 and 2.3).
fn is_in_uris(octet: u8) -> bool {
    octet.is_ascii_graphic() && !b"\"%<>\\^`{|}".contains(&octet)
}

/// The usual identity, which needs no closer look: `sip:`, then letters, digits and `-./:@_`.
#[inline]
pub(crate) fn is_simple_sip_uri(text: &[u8]) -> bool {
    let is_simple = |octet: u8| {
        (b'-'..=b':').contains(&octet)
            | (b'@'..=b'Z').contains(&octet)
            | octet.is_ascii_lowercase()
            | (octet == b'_')
    };
    text.len() > 4 && text.starts_with(b"sip:") && all_octets(text, is_simple)
}

/// RFC 3986, leniently: a scheme, something after it, and only the characters of a URI.
pub(crate) fn uri_fault(text: &[u8]) -> Option<&'static str> {
    let in_scheme =
        |octet: &&u8| octet.is_ascii_alphanumeric() || matches!(octet, b'+' | b'-' | b'.');
    let scheme = text.iter().take_while(in_scheme).count();
    let is_escape =
        |after: &[u8]| after.get(..2).is_some_and(|two| two.iter().all(u8::is_ascii_hexdigit));
    let fault = if text.is_empty() {
        "is empty"
    } else if text.iter().any(|octet| b" <>\"".contains(octet)) {
        "has a space, a quote or an angle bracket"
    } else if !text[0].is_ascii_alphabetic() || text.get(scheme) != Some(&b':') {
        "has no scheme such as sip:"
    } else if scheme + 1 == text.len() {
        "has nothing after its scheme"
    } else if text.iter().any(|&octet| octet != b'%' && !is_in_uris(octet)) {
        "has a character that must be written as % and two hex digits"
    } else if !text.split(|&octet| octet == b'%').skip(1).all(is_escape) {
        "has a % without two hex digits"
    } else {
        return None;
    };
    (!is_anonymous(text)).then_some(fault)
}

/// The same for a SIP URI (RFC 3261 19.1), with or without TLS.
pub(crate) fn sip_uri_fault(text: &[u8]) -> Option<&'static str> {
    let scheme = text.split(|&octet| octet == b':').next().unwrap_or_default();
    let is_sip = scheme.eq_ignore_ascii_case(b"sip") || scheme.eq_ignore_ascii_case(b"sips");
    uri_fault(text).or((!is_sip && !is_anonymous(text)).then_some("has another scheme than sip:"))
}
