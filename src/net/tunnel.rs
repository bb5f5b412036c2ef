//! Tunnels: GTP-U, VXLAN, Geneve, TZSP, GRE and ERSPAN. Reserved bits are ignored.

use super::content::{Ending, Tunnel};
use super::esp;
use super::numbers::{ERSPAN_1_OR_2, ERSPAN_3, ETHERNET, IPV4, IPV6, VLAN, WIFI};
use super::octets::{after, be16, be32};
use super::path::Path;
use super::skip::Skip;
use super::step::{Layer, Stepped, next};
use crate::capture::signs;

pub(super) const GTP_U: u16 = 2152;
const VXLAN: u16 = 4789;
/// What Linux used before VXLAN had a port of its own.
const VXLAN_LINUX: u16 = 8472;
const GENEVE: u16 = 6081;
const IPSEC: u16 = 4500;
const TZSP: u16 = 37008;

/// In the first octet of every VXLAN header.
const VALID_VNI: u8 = 0x08;

/// Whether a payload that looks like RTP, and starts with this octet, could be something else.
#[inline]
pub(super) fn may_hide_in_rtp([source, destination]: [u16; 2], first: u8) -> bool {
    let on = |port| source == port || destination == port;
    on(IPSEC) || first & VALID_VNI != 0 && (on(VXLAN) || on(VXLAN_LINUX))
}

/// `None` if the payload is no tunnel. Control messages may use any port, so content counts too.
#[inline]
pub(super) fn over_udp<'a>(
    ports: [u16; 2],
    payload: &'a [u8],
    ending: Ending,
    path: &mut Path,
) -> Option<Stepped<'a>> {
    let &[first, second, high, low, ..] = payload.first_chunk::<8>()?;
    let on = |port| ports.contains(&port);
    let exact_length = || {
        ending == Ending::Whole && usize::from(u16::from_be_bytes([high, low])) + 8 == payload.len()
    };
    let is_rtcp = first >> 6 == 2 && (192..=223).contains(&second);
    // With its reserved bits set, a VXLAN header can pass for RTP or RTCP.
    let is_vxlan = || {
        first & VALID_VNI != 0
            && (first >> 6 != 2 || !is_rtcp && payload[7] == 0 || carries_ip(&payload[8..]))
    };
    match (first, second) {
        _ if signs::starts_message(payload) => None,
        (0x30..=0x3f, 0xff) if on(GTP_U) || exact_length() => Some(gtp_u(payload, path)),
        _ if (on(VXLAN) || on(VXLAN_LINUX)) && is_vxlan() => Some(vxlan(payload, path)),
        (..0x40, _) if on(GENEVE) => Some(geneve(payload, path)),
        _ if on(IPSEC) => {
            // Four zero octets mark IKE (RFC 3948).
            let is_esp =
                payload[..4] != [0; 4] && (!is_rtcp || esp::in_clear(payload, ending).is_some());
            is_esp.then(|| esp::packet(payload, ending, path))
        }
        (1, _) => {
            let (link, frame) = tzsp_frame(payload)?;
            (on(TZSP) || link == ETHERNET && carries_ip(frame)).then(|| {
                path.enter_tunnel(Tunnel::Tzsp, 0)?;
                next(Layer::Link(link), frame, 0)
            })
        }
        _ => None,
    }
}

fn carries_ip(ethernet_frame: &[u8]) -> bool {
    matches!(be16(ethernet_frame, 12), Ok(IPV4 | IPV6 | VLAN))
}

/// The length of the header of a G-PDU, with its extension headers (TS 29.281 5).
#[inline]
pub(super) fn gtp_u_header(data: &[u8]) -> Result<usize, Skip> {
    const OPTIONAL_FIELDS: u16 = 0x0700;
    const EXTENSION: u16 = 0x0400;
    let flags = be16(data, 0)?;
    let mut header = if flags & OPTIONAL_FIELDS == 0 { 8 } else { 12 };
    // Each extension header starts with its length in words and ends with the type of the next.
    while flags & EXTENSION != 0 && *data.get(header - 1).ok_or(Skip::Unreadable)? != 0 {
        header +=
            4 * usize::from(*data.get(header).filter(|&&words| words > 0).ok_or(Skip::Unreadable)?);
    }
    Ok(header)
}

fn gtp_u<'a>(data: &'a [u8], path: &mut Path) -> Stepped<'a> {
    path.enter_tunnel(Tunnel::GtpU, be32(data, 4)?)?;
    let payload = after(data, gtp_u_header(data)?)?;
    // 5G also has Ethernet sessions, and a MAC address may start as an IP header does.
    let is_ip = matches!(payload.first(), Some(0x45..=0x4f | 0x60..=0x6f))
        && (signs::ip_packet_size(payload).is_some() || !carries_ip(payload));
    let layer = if is_ip { Layer::Ip } else { Layer::Ethernet };
    next(layer, payload, 0)
}

fn vxlan<'a>(data: &'a [u8], path: &mut Path) -> Stepped<'a> {
    path.enter_tunnel(Tunnel::Vxlan, be32(data, 4)? >> 8)?;
    next(Layer::Ethernet, data, 8)
}

fn geneve<'a>(data: &'a [u8], path: &mut Path) -> Stepped<'a> {
    path.enter_tunnel(Tunnel::Geneve, be32(data, 4)? >> 8)?;
    let option_words = usize::from(be16(data, 0)? >> 8 & 0x3f);
    next(Layer::EtherType(be16(data, 2)?), data, 8 + 4 * option_words)
}

/// A version, a type and the kind of frame; then tags, of which 0 pads and 1 is the last.
fn tzsp_frame(data: &[u8]) -> Option<(u16, &[u8])> {
    let (link, mut tags) = match data {
        [1, 0 | 1, 0, 1, tags @ ..] => (ETHERNET, tags),
        [1, 0 | 1, 0, 18, tags @ ..] => (WIFI, tags),
        _ => return None,
    };
    loop {
        tags = match tags {
            [0, rest @ ..] => rest,
            [1, frame @ ..] => return Some((link, frame)),
            [_, size, rest @ ..] => rest.get(usize::from(*size)..)?,
            _ => return None,
        };
    }
}

pub(super) fn gre<'a>(data: &'a [u8], path: &mut Path) -> Stepped<'a> {
    const CHECKSUM: u16 = 0x8000;
    const KEY: u16 = 0x2000;
    const SEQUENCE: u16 = 0x1000;
    const ACKNOWLEDGEMENT: u16 = 0x0080;
    const VERSION: u16 = 0x0007;

    let (mut flags, ether_type) = (be16(data, 0)?, be16(data, 2)?);
    // Only PPTP's version has an acknowledgement (RFC 2637 4.1). In the other, its bit is reserved.
    if flags & VERSION != 1 {
        flags &= !ACKNOWLEDGEMENT;
    }
    let size_with = |present: u16| 4 + 4 * (flags & present).count_ones() as usize;
    let key = if flags & KEY == 0 { 0 } else { be32(data, size_with(CHECKSUM))? };
    let payload = after(data, size_with(CHECKSUM | KEY | SEQUENCE | ACKNOWLEDGEMENT))?;
    let erspan_header = match ether_type {
        // Type I has neither a sequence number nor a header. Type III may have a second header.
        ERSPAN_1_OR_2 if flags & SEQUENCE == 0 => 0,
        ERSPAN_1_OR_2 => 8,
        ERSPAN_3 => 12 + 8 * usize::from(be16(payload, 10)? & 1),
        _ => {
            path.enter_tunnel(Tunnel::Gre, key)?;
            return next(Layer::EtherType(ether_type), payload, 0);
        }
    };
    path.enter_tunnel(Tunnel::Erspan, key)?;
    next(Layer::Ethernet, payload, erspan_header)
}
