//! HEP3, in which a monitoring agent reports each SIP message with its addresses and its time.

use std::borrow::Cow;
use std::io::Read;
use std::net::{IpAddr, SocketAddr};

use flate2::bufread::{GzDecoder, ZlibDecoder};
use memchr::memmem;

use super::content::{Ending, trimmed};
use super::numbers::{SCTP, TCP};
use super::octets::be16;
use super::route::Route;
use super::stream::Framed;
use crate::time::Time;

const MAGIC: &[u8] = b"HEP3";
/// Of the packet: the magic and a size. Of a chunk: a vendor, a type and a size.
const HEADER: usize = 6;
const MAX_INFLATED: usize = 128 << 10;

// The types of chunk. That of the password is not among them.
const IP_PROTOCOL: usize = 2;
const IPV4_SOURCE: usize = 3;
const IPV6_SOURCE: usize = 5;
const SOURCE_PORT: usize = 7;
const SECONDS: usize = 9;
const MICROSECONDS: usize = 10;
const CONTENT: usize = 11;
const PAYLOAD: usize = 15;
const COMPRESSED_PAYLOAD: usize = 16;

#[inline]
pub(crate) fn may_start(octets: &[u8]) -> bool {
    octets.starts_with(MAGIC)
}

/// Where the first packet starts. The high octet of its first chunk's vendor tells it from text.
pub(crate) fn find_start(octets: &[u8], from: usize) -> Option<usize> {
    let mut starts = memmem::find_iter(&octets[from..], MAGIC).map(|at| from + at);
    starts.find(|&start| octets.get(start + HEADER) == Some(&0))
}

/// Whether `before` ends with the header of a payload's chunk.
pub(crate) fn opens_payload(before: &[u8]) -> bool {
    matches!(before, [.., 0, 0, 0, kind, _, _] if usize::from(*kind) == PAYLOAD)
}

pub(crate) fn frame(octets: &[u8]) -> Framed {
    match be16(octets, MAGIC.len()).map(usize::from) {
        Ok(size) if size < HEADER || !may_start(octets) => Framed::Invalid,
        Ok(size) if size <= octets.len() => Framed::Unit(size),
        _ => Framed::Incomplete,
    }
}

/// The standard chunks of a packet, by their type.
pub(crate) struct Packet<'a> {
    chunks: [Option<&'a [u8]>; COMPRESSED_PAYLOAD + 1],
    /// Of the payload.
    pub ending: Ending,
}

impl<'a> Packet<'a> {
    /// It may be cut short.
    pub fn parse(octets: &'a [u8]) -> Self {
        let mut packet = Self { chunks: Default::default(), ending: Ending::Whole };
        let size = be16(octets, MAGIC.len()).map_or(0, usize::from);
        let mut rest = trimmed(octets, size).0.get(HEADER..).unwrap_or_default();
        while let (Ok(vendor), Ok(kind), Ok(size)) = (be16(rest, 0), be16(rest, 2), be16(rest, 4))
            && let Some(size) = usize::from(size).checked_sub(HEADER)
        {
            let (value, ending) = trimmed(&rest[HEADER..], size);
            if vendor == 0
                && let Some(chunk) = packet.chunks.get_mut(usize::from(kind))
            {
                *chunk = Some(value);
                if usize::from(kind) == PAYLOAD {
                    packet.ending = ending;
                }
            }
            rest = &rest[HEADER + value.len()..];
        }
        packet
    }

    fn chunk<const N: usize>(&self, kind: usize) -> Option<[u8; N]> {
        self.chunks[kind]?.try_into().ok()
    }

    pub fn is_sip(&self) -> bool {
        self.chunk(CONTENT) == Some([1])
    }

    pub fn is_tcp(&self) -> bool {
        self.chunk(IP_PROTOCOL) == Some([TCP])
    }

    pub fn is_sctp(&self) -> bool {
        self.chunk(IP_PROTOCOL) == Some([SCTP])
    }

    pub fn route(&self) -> Option<Route> {
        // The type for the destination follows that for the source.
        let end = |side| {
            let ip = (self.chunk::<4>(IPV4_SOURCE + side).map(IpAddr::from))
                .or(self.chunk::<16>(IPV6_SOURCE + side).map(IpAddr::from))?;
            Some(SocketAddr::new(ip, u16::from_be_bytes(self.chunk(SOURCE_PORT + side)?)))
        };
        Some(Route { source: end(0)?, destination: end(1)? })
    }

    pub fn time(&self) -> Option<Time> {
        let number = |kind| self.chunk(kind).map(u32::from_be_bytes).map(i64::from);
        Some(Time(number(SECONDS)? * 1_000_000_000 + number(MICROSECONDS)? * 1_000))
    }

    /// `None` if it is missing, or does not inflate within the limit.
    pub fn payload(&self) -> Option<Cow<'a, [u8]>> {
        if let Some(payload) = self.chunks[PAYLOAD] {
            return Some(payload.into());
        }
        let decoder: Box<dyn Read> = match self.chunks[COMPRESSED_PAYLOAD]? {
            packed @ [0x1f, 0x8b, ..] => Box::new(GzDecoder::new(packed)),
            packed => Box::new(ZlibDecoder::new(packed)),
        };
        let mut plain = Vec::new();
        let size = decoder.take(MAX_INFLATED as u64 + 1).read_to_end(&mut plain).ok()?;
        (size <= MAX_INFLATED).then_some(plain.into())
    }
}
