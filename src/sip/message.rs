//! The start line and headers of a SIP message (RFC 3261 7).

use std::sync::Arc;

use crate::protocol::names_nobody;

/// No identity in a control message is longer.
const MAX_URI: usize = 255;

/// Where the blank line after the headers ends.
pub(super) fn end_of_headers(octets: &[u8]) -> Option<usize> {
    memchr::memchr_iter(b'\n', octets).find_map(|end| match octets[end + 1..] {
        [b'\n', ..] => Some(end + 2),
        [b'\r', b'\n', ..] => Some(end + 3),
        _ => None,
    })
}

/// Whether `octets` start, as far as they go, with a status line or a method and a URI.
pub(crate) fn may_start(octets: &[u8]) -> bool {
    let agrees =
        |rest: &[u8], word: &[u8]| rest.iter().zip(word).all(|(a, b)| a.eq_ignore_ascii_case(b));
    let method = octets.iter().take(16).take_while(|octet| octet.is_ascii_uppercase()).count();
    method > 0
        && (agrees(octets, b"SIP/2.0 ")
            || [b" sip", b" tel", b" urn"].iter().any(|uri| agrees(&octets[method..], *uri)))
}

/// Headers with their folded lines joined, as in SIP and in the parts of a multipart body.
pub(super) struct Headers(String);

impl Headers {
    pub fn parse(octets: &[u8]) -> Self {
        Self(
            String::from_utf8_lossy(octets)
                .replace('\r', "")
                .replace("\n ", " ")
                .replace("\n\t", " "),
        )
    }

    pub fn get(&self, name: &str, compact: &str) -> Option<&str> {
        let matches = |found: &str| {
            found.eq_ignore_ascii_case(name)
                || !found.is_empty() && found.eq_ignore_ascii_case(compact)
        };
        self.0
            .lines()
            .filter_map(|line| line.split_once(':'))
            .find(|(found, _)| matches(found.trim()))
            .map(|(_, value)| value.trim())
    }
}

pub(super) struct Head {
    /// `None` in a request.
    pub status: Option<u16>,
    /// In octets, with the blank line.
    pub size: usize,
    headers: Headers,
}

impl Head {
    pub fn parse(octets: &[u8]) -> Option<Self> {
        let size = may_start(octets).then(|| end_of_headers(octets))??;
        let headers = Headers::parse(&octets[..size]);
        let status = match headers.0.strip_prefix("SIP/2.0 ") {
            Some(rest) => Some(rest.get(..3)?.parse().ok()?),
            None => None,
        };
        Some(Self { status, size, headers })
    }

    pub fn header(&self, name: &str, compact: &str) -> Option<&str> {
        self.headers.get(name, compact)
    }

    pub fn content_length(&self) -> Option<usize> {
        self.header("content-length", "l")?.parse().ok()
    }
}

/// The URI in a From or To header, without its parameters.
pub(super) fn address(header: &str) -> Option<Arc<str>> {
    // A display name in quotes may itself hold angle brackets.
    let after_name = header
        .rfind('"')
        .filter(|&quote| header[quote..].contains('<'))
        .map_or(header, |quote| &header[quote..]);
    let uri = after_name
        .split_once('<')
        .map_or(after_name, |(_, rest)| rest.split('>').next().unwrap_or(rest));
    let host = uri.find('@').unwrap_or(0);
    identity(&uri[..uri[host..].find([';', '?']).map_or(uri.len(), |end| host + end)])
}

pub(super) fn identity(uri: &str) -> Option<Arc<str>> {
    Some(uri.trim())
        .filter(|uri| uri.contains(':') && uri.len() <= MAX_URI && !names_nobody(uri.as_bytes()))
        .map(Arc::from)
}
