//! ESP with no cipher (RFC 4303, RFC 2410), as laboratories use for SIP in an IMS (TS 33.203).
//!
//! Nothing on the wire says that there is no cipher, or how long the integrity value is. Each
//! layout is tried, and one counts if its padding and its inner header are right (RFC 5879). The
//! integrity value is not verified.

use super::content::{Ending, Tunnel};
use super::numbers::{IPV4_IN_IP, IPV6_IN_IP, TCP, UDP};
use super::octets::{be16, be32};
use super::path::Path;
use super::skip::Skip;
use super::step::{Layer, Stepped, next};
use crate::capture::signs;

/// The SPI and the sequence number.
const HEADER: usize = 8;
/// The sizes of the initialisation vector and the integrity value: HMAC with SHA-1 or MD5, with
/// SHA-256, GMAC, and HMAC with SHA-384 and SHA-512.
const LAYOUTS: [(usize, usize); 5] = [(0, 12), (0, 16), (8, 16), (0, 24), (0, 32)];

pub(super) fn packet<'a>(data: &'a [u8], ending: Ending, path: &mut Path) -> Stepped<'a> {
    let (layer, payload) = in_clear(data, ending).ok_or(Skip::Esp)?;
    path.enter_tunnel(Tunnel::Esp, be32(data, 0)?)?;
    next(layer, payload, 0)
}

pub(super) fn in_clear(data: &[u8], ending: Ending) -> Option<(Layer, &[u8])> {
    // What tells the layout is at the end.
    if ending.missing() > 0 {
        return None;
    }
    LAYOUTS.iter().find_map(|&(vector, integrity)| {
        let end = data.len().checked_sub(integrity).filter(|end| end.is_multiple_of(4))?;
        let (padded, &[padding, protocol]) = data.get(HEADER + vector..end)?.split_last_chunk()?;
        let (payload, pad) = padded.split_at(padded.len().checked_sub(padding.into())?);
        if !pad.iter().copied().eq(1..=padding) {
            return None;
        }
        Some((inner_layer(protocol, payload)?, payload))
    })
}

/// `None` unless `payload` starts with a header of that protocol.
fn inner_layer(protocol: u8, payload: &[u8]) -> Option<Layer> {
    match protocol {
        UDP if be16(payload, 4).map(usize::from) == Ok(payload.len()) => Some(Layer::Protocol(UDP)),
        TCP if is_tcp(payload) => Some(Layer::Protocol(TCP)),
        IPV4_IN_IP | IPV6_IN_IP if signs::ip_packet_size(payload)? <= payload.len() => {
            Some(Layer::Ip)
        }
        _ => None,
    }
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
