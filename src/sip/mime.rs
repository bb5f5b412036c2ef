//! The parts of a body, however they are nested (RFC 2046 5.1) or compressed (RFC 3261 20.12).

use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;
use flate2::bufread::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};

use super::message::{self, HeaderName, Headers};

pub(super) const MAX_NESTING: u8 = 4;
/// For all the parts of one message together.
const MAX_INFLATED: usize = 256 << 10;
/// Long lists of URIs shrink to a twentieth. With no such bound, a small file takes very long.
const MAX_RATIO: usize = 64;

/// To how many octets the parts of a message or a body of this size may inflate.
pub(super) fn room_for(size: usize) -> usize {
    MAX_INFLATED.min(size.saturating_mul(MAX_RATIO))
}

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
    /// By its Content-Transfer-Encoding.
    pub is_base64: bool,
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
            is_base64: (headers.get(HeaderName::ContentTransferEncoding))
                .is_some_and(|coding| coding.eq_ignore_ascii_case("base64")),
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
    Unpacker { found, room: room_for(body.octets.len()) }.part(body, MAX_NESTING)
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
        if let Some(octets) = &decode(part, &mut self.room)? {
            return self.part(Part { encoding: "", is_base64: false, octets, ..part }, inner?);
        }
        match message::bare(part.kind).to_ascii_lowercase().as_str() {
            kind if kind.starts_with("multipart/") => {
                let (depth, mut outcome) = (inner?, Ok(()));
                for (octets, completeness) in entities(part)? {
                    outcome = outcome.and(self.entity(octets, completeness, depth));
                }
                outcome
            }
            "message/sip" => self.entity(part.octets, part.completeness, inner?),
            kind => {
                (self.found)(kind, part);
                Ok(())
            }
        }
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
}

/// The pieces of a multipart body, each from its delimiter on. The closing delimiter starts the last.
pub(super) fn entities<'a>(whole: Part<'a>) -> Result<Vec<(&'a [u8], Completeness)>, Unreadable> {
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
    let mut starts = memchr::memmem::find_iter(octets, &delimiter).filter(is_delimiter);
    let (mut start, mut entities) = (starts.next().ok_or(Unreadable)?, Vec::new());
    for end in starts {
        // The line break before a delimiter is not the part's. No more may go: it may be binary.
        let part = &octets[start..end - 1];
        entities.push((part.strip_suffix(b"\r").unwrap_or(part), Completeness::Whole));
        start = end;
    }
    entities.push((&octets[start..], whole.completeness));
    Ok(entities)
}

/// A part with its codings undone, or `None` if it has none. It may inflate to `room` octets, and
/// takes them from that.
pub(super) fn decode(part: Part<'_>, room: &mut usize) -> Result<Option<Vec<u8>>, Unreadable> {
    let mut plain = None;
    if part.is_base64 {
        let coded: Vec<_> = part.octets.iter().copied().filter(u8::is_ascii_graphic).collect();
        // Some senders label a part base64 and send it as it is.
        plain = STANDARD_PAD_INDIFFERENT.decode(coded).ok();
    }
    // Codings are listed in the order in which they were applied.
    let codings = part.encoding.rsplit(',').map(str::trim_ascii).filter(|it| !it.is_empty());
    for (count, coding) in codings.enumerate() {
        if count == usize::from(MAX_NESTING) {
            return Err(Unreadable);
        }
        plain = Some(inflate(coding, plain.as_deref().unwrap_or(part.octets), room)?);
    }
    Ok(plain)
}

fn inflate(coding: &str, octets: &[u8], room: &mut usize) -> Result<Vec<u8>, Unreadable> {
    match coding.to_ascii_lowercase().as_str() {
        "identity" => Ok(octets.to_vec()),
        "gzip" | "x-gzip" => drain(MultiGzDecoder::new(octets), room),
        // It means zlib's format, but some senders leave out its header (RFC 9110 8.4.1.2).
        "deflate" => drain(ZlibDecoder::new(octets), room)
            .or_else(|_| drain(DeflateDecoder::new(octets), room)),
        _ => Err(Unreadable),
    }
}

fn drain(decoder: impl Read, room: &mut usize) -> Result<Vec<u8>, Unreadable> {
    let mut plain = Vec::new();
    let read = decoder.take(*room as u64 + 1).read_to_end(&mut plain);
    let fits = plain.len() <= *room;
    *room = room.saturating_sub(plain.len());
    if read.is_ok() && fits { Ok(plain) } else { Err(Unreadable) }
}
