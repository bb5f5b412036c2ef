//! IPv4, IPv6, their extension headers, and IP in IP.
//!
//! etherparse reads the headers one at a time. Its whole-packet slicers take the data of a later
//! IPv6 fragment for further headers.

use etherparse::{Ipv4HeaderSlice, Ipv6FragmentHeaderSlice, Ipv6HeaderSlice};

use super::content::{Ending, Tunnel, trimmed};
use super::fragments::Fragment;
use super::numbers::{
    AUTHENTICATION, DESTINATION_OPTIONS, ESP, FRAGMENT, GRE, HOP_BY_HOP, ICMP, ICMP_V6, IPV4_IN_IP,
    IPV6_IN_IP, ROUTING, SCTP, TCP, UDP,
};
use super::octets::be16;
use super::path::Path;
use super::sighting::IpMarks;
use super::skip::Skip;
use super::step::{Layer, Step, Stepped, next};
use super::{esp, icmp, transport, tunnel};

#[inline]
pub(super) fn packet<'a>(data: &'a [u8], path: &mut Path) -> Stepped<'a> {
    match data.first().map(|octet| octet >> 4) {
        Some(4) => ipv4(data, path),
        Some(6) => ipv6(data, path),
        Some(_) => Err(Skip::NotIp),
        None => Err(Skip::Unreadable),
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
    path.source = header.source_addr().into();
    path.destination = header.destination_addr().into();
    path.ending = ending;
    path.marks = IpMarks::of(data);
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
    path.source = header.source_addr().into();
    path.destination = header.destination_addr().into();
    path.ending = ending;
    path.marks = IpMarks::of(data);
    next(Layer::Protocol(header.next_header().0), payload, 0)
}

fn ipv6_fragment(data: &[u8]) -> Stepped<'_> {
    let header = Ipv6FragmentHeaderSlice::from_slice(data).map_err(|_| Skip::Unreadable)?;
    let protocol = header.next_header().0;
    let data = &data[header.slice().len()..];
    if !header.is_fragmenting_payload() {
        return next(Layer::Protocol(protocol), data, 0);
    }
    fragment(Fragment {
        id: header.identification(),
        protocol,
        offset: header.fragment_offset().byte_offset().into(),
        more: header.more_fragments(),
        data,
    })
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
        protocol = inner;
        data = rest;
    }
    if protocol == FRAGMENT {
        Err(Skip::Unreadable)
    } else {
        next(Layer::Protocol(protocol), data, 0)
    }
}

/// Protocols that cannot lead to a message. A packet quoted in an ICMP error is no second message.
fn dead_end(protocol: u8) -> Option<Skip> {
    match protocol {
        ICMP | ICMP_V6 => Some(Skip::Icmp),
        UDP | TCP | SCTP | IPV4_IN_IP | IPV6_IN_IP | GRE | ESP => None,
        HOP_BY_HOP | ROUTING | FRAGMENT | AUTHENTICATION | DESTINATION_OPTIONS => None,
        _ => Some(Skip::OtherIp),
    }
}

/// Steps over hop-by-hop options, routing, destination options and the authentication header.
fn extension(protocol: u8, data: &[u8]) -> Option<Stepped<'_>> {
    let (unit, uncounted) = match protocol {
        HOP_BY_HOP | ROUTING | DESTINATION_OPTIONS => (8, 1),
        AUTHENTICATION => (4, 2),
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
        TCP => transport::tcp(data, path),
        SCTP => transport::sctp(data, path),
        IPV4_IN_IP | IPV6_IN_IP => {
            path.enter_tunnel(Tunnel::IpInIp, 0)?;
            next(Layer::Ip, data, 0)
        }
        ESP => esp::packet(data, path.ending, path),
        ICMP | ICMP_V6 => icmp::message(protocol, data, path),
        GRE => tunnel::gre(data, path),
        FRAGMENT => ipv6_fragment(data),
        _ => extension(protocol, data).unwrap_or(Err(dead_end(protocol).unwrap_or(Skip::OtherIp))),
    }
}
