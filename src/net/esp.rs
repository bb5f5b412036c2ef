//! ESP with no cipher (RFC 4303, RFC 2410), as laboratories use for SIP in an IMS (TS 33.203).
//!
//! Nothing on the wire says that there is no cipher, or how long the integrity value is. Each
//! layout is tried, and one counts if its padding and its inner header are right (RFC 5879). The
//! integrity value is not verified.

use super::content::{Ending, Tunnel};
use super::numbers::{IPV4_IN_IP, IPV6_IN_IP, TCP, UDP};
use super::octets::{be16, be32};
use super::path::Path;
use super::step::{Layer, Step, Stepped, next};
use super::transport::UDP_HEADER;
use crate::capture::signs;
use crate::esp::split_trailer;

/// The SPI and the sequence number.
const HEADER: usize = 8;
/// The sizes of the initialisation vector and the integrity value: HMAC with SHA-1 or MD5, with
/// SHA-256, GMAC, and HMAC with SHA-384 and SHA-512.
const LAYOUTS: [(usize, usize); 5] = [(0, 12), (0, 16), (8, 16), (0, 24), (0, 32)];

pub(super) fn packet<'a>(data: &'a [u8], ending: Ending, path: &mut Path) -> Stepped<'a> {
    match in_clear(data, ending) {
        Some((protocol, payload)) => enter(data, protocol, payload, path),
        None => Ok(Step::Esp(data, ending)),
    }
}

/// Goes on with the `payload` of `packet`.
pub(super) fn enter<'a>(
    packet: &[u8],
    protocol: u8,
    payload: &'a [u8],
    path: &mut Path,
) -> Stepped<'a> {
    path.enter_tunnel(Tunnel::Esp, be32(packet, 0)?)?;
    match protocol {
        IPV4_IN_IP | IPV6_IN_IP => next(Layer::Ip, payload, 0),
        // Padding that hides the size may follow a datagram (RFC 4303 2.7).
        UDP => next(Layer::Protocol(UDP), datagram(payload).unwrap_or(payload), 0),
        _ => next(Layer::Protocol(protocol), payload, 0),
    }
}

/// The next header and the payload.
pub(super) fn in_clear(data: &[u8], ending: Ending) -> Option<(u8, &[u8])> {
    // What tells the layout is at the end.
    if ending.missing() > 0 {
        return None;
    }
    LAYOUTS.iter().find_map(|&(vector, integrity)| {
        let end = data.len().checked_sub(integrity).filter(|end| end.is_multiple_of(4))?;
        let (protocol, payload) = split_trailer(data.get(HEADER + vector..end)?)?;
        has_header(protocol, payload).then_some((protocol, payload))
    })
}

/// Whether `payload` starts with a header of that protocol.
pub(super) fn has_header(protocol: u8, payload: &[u8]) -> bool {
    match protocol {
        UDP => datagram(payload).is_some_and(|it| it.len() == payload.len() || is_known(it)),
        TCP => is_tcp(payload),
        IPV4_IN_IP | IPV6_IN_IP => {
            signs::ip_packet_size(payload).is_some_and(|it| it <= payload.len())
        }
        _ => false,
    }
}

/// As far as its header says.
fn datagram(payload: &[u8]) -> Option<&[u8]> {
    payload.get(..be16(payload, 4).ok()?.into()).filter(|it| it.len() >= UDP_HEADER)
}

/// A length that merely fits is right too often by chance, so a control message or text must follow.
fn is_known(datagram: &[u8]) -> bool {
    let payload = &datagram[UDP_HEADER..];
    let is_text = |start: &[u8]| start.iter().all(|it| matches!(it, b' '..=b'~'));
    signs::starts_message(payload) || payload.get(..12).is_some_and(is_text)
}

fn is_tcp(segment: &[u8]) -> bool {
    const RESERVED_AND_URGENT: u16 = 0x0e20;
    const SYN_RST_OR_ACK: u16 = 0x0016;
    let (Ok(flags), Ok(urgent_pointer)) = (be16(segment, 12), be16(segment, 18)) else {
        return false;
    };
    (20..=segment.len()).contains(&(usize::from(flags >> 12) * 4))
        && flags & RESERVED_AND_URGENT == 0
        && flags & SYN_RST_OR_ACK != 0
        && urgent_pointer == 0
}
