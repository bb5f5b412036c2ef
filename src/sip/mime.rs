//! The parts of a body, however they are nested (RFC 2046 5.1) or compressed (RFC 3261 20.12).

use std::io::Read;

use flate2::bufread::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};

use super::message::{self, HeaderName, Headers};

const MAX_NESTING: u8 = 4;
/// For all the parts of one message together.
const MAX_INFLATED: usize = 256 << 10;

/// Whether octets are all that was sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Completeness {
    Whole,
    Cut,
}

#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    /// The value of Content-Type.
    pub kind: &'a str,
    /// The value of Content-Encoding.
    pub encoding: &'a str,
    pub octets: &'a [u8],
    pub completeness: Completeness,
}

impl<'a> Part<'a> {
    /// `rest` is what follows the headers.
    pub fn after(headers: &Headers<'a>, rest: &'a [u8], completeness: Completeness) -> Self {
        let stated = headers.content_length().and_then(|length| rest.get(..length));
        Self {
            kind: headers.get(HeaderName::ContentType).unwrap_or_default(),
            encoding: headers.get(HeaderName::ContentEncoding).unwrap_or_default(),
            octets: stated.unwrap_or(rest),
            completeness: if stated.is_some() { Completeness::Whole } else { completeness },
        }
    }
}

/// Some of a body is nested too deeply, inflates beyond the limit, or is damaged.
#[derive(Debug)]
pub(super) struct Unreadable;

/// Calls `found` with each plain part that holds no others, and with its type in lower case.
pub(super) fn walk(
    body: Part<'_>,
    found: &mut dyn FnMut(&str, Part<'_>),
) -> Result<(), Unreadable> {
    Unpacker { found, room: MAX_INFLATED }.part(body, MAX_NESTING)
}

struct Unpacker<'a> {
    found: &'a mut dyn FnMut(&str, Part<'_>),
    /// How many more octets may be inflated.
    room: usize,
}

impl Unpacker<'_> {
    fn part(&mut self, part: Part<'_>, depth: u8) -> Result<(), Unreadable> {
        if part.octets.is_empty() {
            return Ok(());
        }
        let inner = depth.checked_sub(1).ok_or(Unreadable);
        if !part.encoding.is_empty() {
            // Codings are listed in the order in which they were applied.
            let (encoding, last) = part.encoding.rsplit_once(',').unwrap_or(("", part.encoding));
            let octets = &self.inflate(last.trim_ascii(), part.octets)?;
            return self.part(Part { encoding, octets, ..part }, inner?);
        }
        match message::bare(part.kind).to_ascii_lowercase().as_str() {
            kind if kind.starts_with("multipart/") => self.multipart(part, inner?),
            "message/sip" => self.entity(part.octets, part.completeness, inner?),
            kind => {
                (self.found)(kind, part);
                Ok(())
            }
        }
    }

    fn multipart(&mut self, whole: Part<'_>, depth: u8) -> Result<(), Unreadable> {
        let boundary = message::parameter(whole.kind, "boundary").ok_or(Unreadable)?;
        let (delimiter, octets) = (format!("--{boundary}"), whole.octets);
        // An inner boundary may start with the outer one.
        let is_delimiter = |&at: &usize| {
            (at == 0 || octets[at - 1] == b'\n')
                && matches!(
                    octets[at + delimiter.len()..],
                    [] | [b'\r' | b'\n' | b' ' | b'\t', ..] | [b'-', b'-', ..]
                )
        };
        let mut starts =
            memchr::memmem::find_iter(octets, &delimiter).filter(is_delimiter).peekable();
        let mut outcome = starts.peek().map(drop).ok_or(Unreadable);
        while let Some(start) = starts.next() {
            let read = match starts.peek() {
                // The line break before a delimiter is not the part's. No more may go: it may be
                // binary.
                Some(&end) => {
                    let part = &octets[start..end - 1];
                    let part = part.strip_suffix(b"\r").unwrap_or(part);
                    self.entity(part, Completeness::Whole, depth)
                }
                None => self.entity(&octets[start..], whole.completeness, depth),
            };
            outcome = outcome.and(read);
        }
        outcome
    }

    /// A first line, headers and a body.
    fn entity(
        &mut self,
        octets: &[u8],
        completeness: Completeness,
        depth: u8,
    ) -> Result<(), Unreadable> {
        let Some(end) = message::end_of_headers(octets) else { return Ok(()) };
        let head = message::text(&octets[..end]);
        let part = Part::after(&Headers::parse(&head), &octets[end..], completeness);
        // The delimiter says where a part ends, whatever length it states.
        self.part(Part { octets: &octets[end..], completeness, ..part }, depth)
    }

    fn inflate(&mut self, coding: &str, octets: &[u8]) -> Result<Vec<u8>, Unreadable> {
        match coding.to_ascii_lowercase().as_str() {
            "identity" => Ok(octets.to_vec()),
            "gzip" | "x-gzip" => self.drain(MultiGzDecoder::new(octets)),
            // It means zlib's format, but some senders leave out its header (RFC 9110 8.4.1.2).
            "deflate" => self
                .drain(ZlibDecoder::new(octets))
                .or_else(|_| self.drain(DeflateDecoder::new(octets))),
            _ => Err(Unreadable),
        }
    }

    fn drain(&mut self, decoder: impl Read) -> Result<Vec<u8>, Unreadable> {
        let mut plain = Vec::new();
        let read = decoder.take(self.room as u64 + 1).read_to_end(&mut plain);
        let fits = plain.len() <= self.room;
        self.room = self.room.saturating_sub(plain.len());
        if read.is_ok() && fits { Ok(plain) } else { Err(Unreadable) }
    }
}
