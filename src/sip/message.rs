//! The start line and headers of a SIP message (RFC 3261 7), and of a part of its body.

use std::borrow::Cow;

use super::scan;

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

/// Whether `octets` start a SIP message and bear a sign of these services. It parses nothing.
#[inline]
pub(crate) fn looks_mission_critical(octets: &[u8]) -> bool {
    const SIGNS: [&[u8]; 4] = [b"3gpp.mc", b"icsi.mc", b" MCPTT\r", b" MCVideo\r"];
    may_start(octets) && SIGNS.iter().any(|sign| memchr::memmem::find(octets, sign).is_some())
}

/// As `String::from_utf8_lossy`, which is several times slower on valid text.
pub(super) fn text(octets: &[u8]) -> Cow<'_, str> {
    str::from_utf8(octets).map_or_else(|_| String::from_utf8_lossy(octets), Cow::Borrowed)
}

/// `octets` without a last line that has no end.
pub(super) fn whole_lines(octets: &[u8]) -> &[u8] {
    &octets[..memchr::memrchr(b'\n', octets).map_or(0, |end| end + 1)]
}

/// The headers that are read. Those that hold credentials are not among them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum HeaderName {
    AcceptContact,
    CallId,
    Contact,
    ContentEncoding,
    ContentLength,
    ContentTransferEncoding,
    ContentType,
    Cseq,
    Event,
    Expires,
    From,
    PAssertedService,
    PPreferredService,
    ReferTo,
    SubscriptionState,
    TargetDialog,
    To,
    Via,
    Warning,
}

impl HeaderName {
    fn parse(name: &str) -> Option<Self> {
        let mut buffer = [0; 25];
        let lower = buffer.get_mut(..name.len())?;
        lower.copy_from_slice(name.as_bytes());
        lower.make_ascii_lowercase();
        Some(match &*lower {
            b"accept-contact" | b"a" => Self::AcceptContact,
            b"call-id" | b"i" => Self::CallId,
            b"contact" | b"m" => Self::Contact,
            b"content-encoding" | b"e" => Self::ContentEncoding,
            b"content-length" | b"l" => Self::ContentLength,
            b"content-transfer-encoding" => Self::ContentTransferEncoding,
            b"content-type" | b"c" => Self::ContentType,
            b"cseq" => Self::Cseq,
            b"event" | b"o" => Self::Event,
            b"expires" => Self::Expires,
            b"from" | b"f" => Self::From,
            b"p-asserted-service" => Self::PAssertedService,
            b"p-preferred-service" => Self::PPreferredService,
            b"refer-to" | b"r" => Self::ReferTo,
            b"subscription-state" => Self::SubscriptionState,
            b"target-dialog" => Self::TargetDialog,
            b"to" | b"t" => Self::To,
            b"via" | b"v" => Self::Via,
            b"warning" => Self::Warning,
            _ => return None,
        })
    }
}

/// Each line with those that are folded onto it, and without its last line feed.
pub(super) fn header_lines(head: &str) -> impl Iterator<Item = &str> {
    let is_unfolded = |&end: &usize| !matches!(head.as_bytes().get(end + 1), Some(b' ' | b'\t'));
    let mut start = 0;
    memchr::memchr_iter(b'\n', head.as_bytes())
        .filter(is_unfolded)
        .map(move |end| &head[std::mem::replace(&mut start, end + 1)..end])
}

/// A folded value keeps its line breaks, which count as white space.
pub(super) struct Headers<'a>(Vec<(HeaderName, &'a str)>);

impl<'a> Headers<'a> {
    pub fn parse(head: &'a str) -> Self {
        let mut headers = Vec::with_capacity(16);
        for line in header_lines(head) {
            if let Some((name, value)) = scan::split_once(line, b':')
                && let Some(name) = HeaderName::parse(name.trim_ascii())
            {
                headers.push((name, value.trim_ascii()));
            }
        }
        Self(headers)
    }

    pub fn all(&self, wanted: HeaderName) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |(name, _)| *name == wanted).map(|&(_, value)| value)
    }

    pub fn get(&self, wanted: HeaderName) -> Option<&'a str> {
        self.all(wanted).next()
    }

    pub fn content_length(&self) -> Option<usize> {
        self.get(HeaderName::ContentLength)?.parse().ok()
    }
}

/// The values that commas separate, outside quotes and angle brackets.
pub(super) fn values(header: &str) -> impl Iterator<Item = &str> {
    let mut closer = None;
    header.split(move |character| {
        match (closer, character) {
            (None, '"') => closer = Some('"'),
            (None, '<') => closer = Some('>'),
            _ if closer == Some(character) => closer = None,
            _ => {}
        }
        closer.is_none() && character == ','
    })
}

/// What comes before the parameters of a value.
pub(super) fn bare(value: &str) -> &str {
    scan::before(value, b';').trim_ascii()
}

/// Of the parameters that follow semicolons. One with no value gives "".
pub(super) fn parameter<'a>(value: &'a str, wanted: &str) -> Option<&'a str> {
    scan::split(value, b';').skip(1).find_map(|parameter| {
        let (name, value) = scan::split_once(parameter, b'=').unwrap_or((parameter, ""));
        name.trim_ascii().eq_ignore_ascii_case(wanted).then(|| value.trim_ascii().trim_matches('"'))
    })
}
