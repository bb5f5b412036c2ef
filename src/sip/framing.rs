//! Where the SIP messages of a stream start and end (RFC 3261 18.3).

use memchr::memmem;

use super::message::{self, HeaderName, Headers};
use super::terms::Method;
use crate::net::Framed;

const MAX_MESSAGE: usize = 128 << 10;
const VERSION: &[u8] = b"SIP/2.0";
/// Of "SUBSCRIBE".
const LONGEST_METHOD: usize = 9;
/// How far before the start line of a message in a body the type of that body is looked for.
const PART_HEADERS: usize = 128;

/// Where the first start line is whose version lies at or after `from`. It need not start a line,
/// since a body need not end with a line break.
pub(crate) fn find_start(octets: &[u8], from: usize) -> Option<usize> {
    let starts = memmem::find_iter(&octets[from..], VERSION).filter_map(|at| {
        let (before, rest) = octets.split_at(from + at);
        match &rest[VERSION.len()..] {
            [b' ', b'1'..=b'6', b'0'..=b'9', b'0'..=b'9', reason @ ..] => {
                reason.iter().take(200).any(|&octet| octet == b'\n').then_some(before.len())
            }
            [b'\r' | b'\n', ..] => request_start(before),
            _ => None,
        }
    });
    starts.into_iter().find(|&start| !opens_sip_body(&octets[..start]))
}

/// Where the method starts, if `before` ends with a method, a URI and a space.
fn request_start(before: &[u8]) -> Option<usize> {
    let space = memchr::memrchr(b' ', before.strip_suffix(b" ")?)?;
    (space.saturating_sub(LONGEST_METHOD)..space)
        .find(|&start| message::may_start(&before[start..]) && is_method(&before[start..space]))
}

fn is_method(word: &[u8]) -> bool {
    str::from_utf8(word).ok().and_then(Method::parse).is_some()
}

/// Whether `before` ends with the headers of a `message/sip` or `message/sipfrag` body.
fn opens_sip_body(before: &[u8]) -> bool {
    let head = message::text(&before[before.len().saturating_sub(PART_HEADERS)..]);
    let Some(head) = head.strip_suffix("\r\n\r\n") else { return false };
    let head = head.rsplit("\r\n\r\n").next().unwrap_or(head);
    head.lines().any(|line| line.contains("message/sip") && !line.starts_with("Accept"))
}

/// Line breaks keep a connection alive, and some stacks end a message with a zero.
pub(super) fn without_filler(octets: &[u8]) -> &[u8] {
    &octets[octets.iter().take_while(|octet| matches!(octet, b'\r' | b'\n' | 0)).count()..]
}

/// The reading of one message of a stream.
#[derive(Default)]
pub(crate) struct Framer {
    /// Once the headers are there.
    stated: Option<Stated>,
    /// How much has been searched for the end of the headers.
    searched: usize,
    /// It was found amid other text, as in a log, so what follows it proves nothing.
    is_embedded: bool,
}

/// What the headers say of a message.
#[derive(Clone, Copy)]
struct Stated {
    head: usize,
    size: usize,
    has_body: bool,
}

impl Framer {
    /// For the message that [`find_start`] has found at `start`.
    pub fn at(start: usize) -> Self {
        Self { is_embedded: start > 0, ..Self::default() }
    }

    /// Calls `found` with the message that `octets` start with, once it is whole.
    pub fn read(&mut self, octets: &[u8], found: impl FnOnce(&[u8])) -> Framed {
        let filler = octets.len() - without_filler(octets).len();
        if filler > 0 {
            return Framed::Unit(filler);
        }
        if !message::may_start(octets) {
            return Framed::Invalid;
        }
        self.stated = self.stated.or_else(|| self.read_headers(octets));
        match self.stated {
            stated if stated.map_or(octets.len(), |it| it.size) > MAX_MESSAGE => Framed::Invalid,
            Some(stated) if stated.size <= octets.len() => {
                let size = if self.is_embedded { stated.size } else { true_size(octets, stated) };
                found(&octets[..size]);
                *self = Self::default();
                Framed::Unit(size)
            }
            _ => Framed::Incomplete,
        }
    }

    fn read_headers(&mut self, octets: &[u8]) -> Option<Stated> {
        let from = std::mem::replace(&mut self.searched, octets.len()).saturating_sub(2);
        let head = from + message::end_of_headers(&octets[from..])?;
        let text = message::text(&octets[..head]);
        let headers = Headers::parse(&text);
        let size = head.saturating_add(headers.content_length().unwrap_or(0));
        Some(Stated { head, size, has_body: headers.get(HeaderName::ContentType).is_some() })
    }
}

/// The stated size, unless what follows shows that Content-Length is wrong.
fn true_size(octets: &[u8], Stated { head, size, has_body }: Stated) -> usize {
    let following = without_filler(&octets[size..]);
    let word = following.split(|&octet| octet == b' ').next().unwrap_or_default();
    if following.is_empty() || word == VERSION || is_method(word) {
        return size;
    }
    match find_start(octets, head).filter(|&next| next >= head) {
        // The body has taken the start of the next message.
        Some(next) if next < size => next,
        _ if message::may_start(following) || !has_body => size,
        // The rest of the body follows, unless it is something binary such as a STUN keep-alive.
        next => {
            let end = next.unwrap_or(octets.len());
            let is_text = str::from_utf8(&octets[size..end])
                .is_ok_and(|text| text.chars().all(|it| !it.is_control() || it.is_whitespace()));
            if is_text { end } else { size }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_start_line_is_found_wherever_it_is_but_not_in_a_header_or_as_a_body() {
        for (before, line) in [
            ("", "INVITE sip:a SIP/2.0\r\n"),
            ("</a>", "PRACK sip:a SIP/2.0\r\n"),
            ("PROXY TCP4 192.0.2.1 192.0.2.2 1 2\r\n", "SIP/2.0 200 OK\r\n"),
            ("Via: SIP/2.0/TCP a\r\nAccept: message/sipfrag\r\n\r\n", "BYE tel:1 SIP/2.0\r\n"),
            ("c: message/sipfrag\r\nl: 16\r\n\r\nSIP/2.0 200 OK\r\n", "ACK sip:a SIP/2.0\r\n"),
        ] {
            let found = find_start([before, line].concat().as_bytes(), 0);
            assert_eq!(found, Some(before.len()), "{before}");
        }
    }
}
