//! What counts as text, and as a URI.

use crate::text::is_printable_ascii;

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

/// RFC 3986, leniently: a scheme, something after it, and no character that delimits a URI.
pub(crate) fn uri_fault(text: &[u8]) -> Option<&'static str> {
    let scheme = text
        .iter()
        .take_while(|&&octet| octet.is_ascii_alphanumeric() || matches!(octet, b'+' | b'-' | b'.'))
        .count();
    let delimited =
        text.iter().fold(false, |any, octet| any | matches!(octet, b' ' | b'<' | b'>' | b'"'));
    let fault = match text {
        [] => "is empty",
        _ if delimited => "has a space, a quote or an angle bracket",
        [first, ..] if !first.is_ascii_alphabetic() || text.get(scheme) != Some(&b':') => {
            "has no scheme such as sip:"
        }
        _ if scheme + 1 == text.len() => "has nothing after its scheme",
        _ => return None,
    };
    (!is_anonymous(text)).then_some(fault)
}
