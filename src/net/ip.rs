//! IPv4, IPv6 and their extension headers.
//!
//! etherparse reads the headers one at a time. Its whole-packet slicers take the data of a later
//! IPv6 fragment for further headers.

use etherparse::{Ipv4HeaderSlice, Ipv6FragmentHeaderSlice, Ipv6HeaderSlice};

use super::fragments::Fragment;
use super::tunnel::{self, Tunnel};
use super::{Ending, Layer, Path, Skip, Step, Stepped, be16, next, transport};

pub(super) const UDP: u8 = 17;
const FRAGMENT: u8 = 44;

#[inline]
pub(super) fn packet<'a>(data: &'a [u8], path: &mut Path) -> Stepped<'a> {
    match data.first().map(|octet| octet >> 4) {
        Some(4) => ipv4(data, path),
        Some(6) => ipv6(data, path),
        Some(_) => Err(Skip::NotIp),
        None => Err(Skip::Unreadable),
    }
}

/// Cuts `data` to the length that a header states, which drops link padding and check sequences.
#[inline]
pub(super) fn trimmed(data: &[u8], length: usize) -> (&[u8], Ending) {
    match data.get(..length) {
        Some(payload) => (payload, Ending::Whole),
        None => (data, Ending::Cut(length - data.len())),
    }
}

#[inline]
fn ipv4<'a>(data: &'a [u8], path: &mut Path) -> Stepped<'a> {
    let header = Ipv4HeaderSlice::from_slice(data).map_err(|_| Skip::Unreadable)?;
    let rest = &data[header.slice().len()..];
    let (payload, ending) = match header.total_len() {
        // Segmentation offload
        0 => (rest, Ending::Unknown),
        _ => trimmed(rest, header.payload_len().map_err(|_| Skip::Unreadable)?.into()),
    };
    (path.source, path.destination, path.ending) =
        (header.source_addr().into(), header.destination_addr().into(), ending);
    let protocol = header.protocol().0;
    if header.is_fragmenting_payload() {
        let offset = header.fragments_offset().byte_offset().into();
        return fragment(Fragment {
            id: header.identification().into(),
            protocol,
            offset,
            more: header.more_fragments(),
            data: payload,
        });
    }
    next(Layer::Protocol(protocol), payload, 0)
}

#[inline]
fn ipv6<'a>(data: &'a [u8], path: &mut Path) -> Stepped<'a> {
    let header = Ipv6HeaderSlice::from_slice(data).map_err(|_| Skip::Unreadable)?;
    let rest = &data[header.slice().len()..];
    let (payload, ending) = match header.payload_length() {
        0 => (rest, Ending::Unknown),
        length => trimmed(rest, length.into()),
    };
    (path.source, path.destination, path.ending) =
        (header.source_addr().into(), header.destination_addr().into(), ending);
    next(Layer::Protocol(header.next_header().0), payload, 0)
}

fn fragment(fragment: Fragment<'_>) -> Stepped<'_> {
    match dead_end(fragment.protocol) {
        Some(skip) => Err(skip),
        None => Ok(Step::Fragment(fragment)),
    }
}

/// The start of a reassembled payload. Refusing a fragment header there bounds the recursion:
/// every other way to a further fragment passes the limit on tunnels.
pub(super) fn reassembled(mut protocol: u8, mut data: &[u8]) -> Stepped<'_> {
    while let Some(step) = extension(protocol, data) {
        let Step::Next(Layer::Protocol(inner), rest) = step? else { break };
        (protocol, data) = (inner, rest);
    }
    if protocol == FRAGMENT {
        Err(Skip::Unreadable)
    } else {
        next(Layer::Protocol(protocol), data, 0)
    }
}

/// Protocols that cannot lead to UDP. A packet quoted in an ICMP error is no second message.
fn dead_end(protocol: u8) -> Option<Skip> {
    match protocol {
        1 | 58 => Some(Skip::Icmp),
        50 => Some(Skip::Esp),
        0 | 4 | 6 | UDP | 41 | 43 | FRAGMENT | 47 | 51 | 60 => None,
        _ => Some(Skip::OtherIp),
    }
}

/// Steps over hop-by-hop options, routing, destination options and the authentication header.
fn extension(protocol: u8, data: &[u8]) -> Option<Stepped<'_>> {
    let (unit, uncounted) = match protocol {
        0 | 43 | 60 => (8, 1),
        51 => (4, 2),
        _ => return None,
    };
    Some(be16(data, 0).and_then(|start| {
        let [inner, length] = start.to_be_bytes();
        next(Layer::Protocol(inner), data, (usize::from(length) + uncounted) * unit)
    }))
}

#[inline]
pub(super) fn by_protocol<'a>(protocol: u8, data: &'a [u8], path: &mut Path) -> Stepped<'a> {
    match protocol {
        UDP => transport::udp(data, path),
        6 => transport::tcp(data, path),
        4 | 41 => tunnel::enter(Tunnel::IpInIp, 0, path).and(next(Layer::Ip, data, 0)),
        47 => tunnel::gre(data, path),
        FRAGMENT => {
            let header = Ipv6FragmentHeaderSlice::from_slice(data).map_err(|_| Skip::Unreadable)?;
            let (protocol, data) = (header.next_header().0, &data[header.slice().len()..]);
            if !header.is_fragmenting_payload() {
                return next(Layer::Protocol(protocol), data, 0);
            }
            let offset = header.fragment_offset().byte_offset().into();
            fragment(Fragment {
                id: header.identification(),
                protocol,
                offset,
                more: header.more_fragments(),
                data,
            })
        }
        _ => extension(protocol, data).unwrap_or(Err(dead_end(protocol).unwrap_or(Skip::OtherIp))),
    }
}
