//! Link layers, and the tags and labels between them and IP.
//!
//! These few octets are read here because etherparse 0.21 refuses Linux cooked headers of most
//! hardware types and knows none of the rest but Ethernet and VLAN.

use super::numbers::{ETHERNET, IPV4, IPV6, LINUX_COOKED, LINUX_COOKED_2, MPLS, RAW, VLAN, WIFI};
use super::octets::{after, be16, be32};
use super::path::Path;
use super::sighting::Vantage;
use super::skip::Skip;
use super::step::{Bundle, Layer, Step, Stepped, next};
use super::{bundle, exported, wifi};
use crate::capture::signs;

pub(super) const VLAN_ID: u16 = 0xfff;

#[inline]
pub(super) fn by_type<'a>(link: u16, data: &'a [u8], path: &mut Path) -> Stepped<'a> {
    match link {
        ETHERNET => ethernet(data, path),
        // NULL and LOOP. The family's number and byte order vary, so the IP version decides.
        0 | 108 => next(Layer::Ip, data, 4),
        9 | 50 => ppp(data),
        51 => pppoe(data),
        _ if is_raw(link) => next(Layer::Ip, data, 0),
        // Cisco HDLC
        104 => next(Layer::EtherType(be16(data, 2)?), data, 4),
        WIFI => wifi::frame(data),
        127 => wifi::radiotap(data, path),
        239 => exported::nflog(data, path),
        252 => exported::pdu(data, path),
        258 => exported::pktap(data, path).unwrap_or(Err(Skip::Unreadable)),
        149 => exported::pktap(data, path).unwrap_or(Err(Skip::LinkType(link))),
        LINUX_COOKED => {
            path.point = with_link(path.point, link, data);
            cooked(be16(data, 14)?, be16(data, 2)?, after(data, 16)?)
        }
        LINUX_COOKED_2 => {
            path.point = with_link(path.point, link, data);
            cooked(be16(data, 0)?, be16(data, 8)?, after(data, 20)?)
        }
        _ => Err(Skip::LinkType(link)),
    }
}

fn is_raw(link: u16) -> bool {
    matches!(link, 12 | 14 | RAW | 228 | 229)
}

/// The first step by what a frame is, when its label led nowhere. Windows calls a modem's IP
/// packets and 802.11 frames Ethernet, and modem drivers pass on QMAP under either label.
pub(super) fn relabelled<'a>(link: u16, data: &'a [u8], path: &mut Path) -> Option<Stepped<'a>> {
    let ip_at = |offset| after(data, offset).ok().and_then(signs::ip_packet_size).is_some();
    if link != ETHERNET && !is_raw(link) {
        None
    } else if ip_at(0) {
        Some(next(Layer::Ip, data, 0))
    } else if matches!(be16(data, 12), Ok(IPV4 | IPV6)) && ip_at(14) {
        Some(ethernet(data, path))
    } else if bundle::qmap_packet(data).is_some() {
        Some(Ok(Step::Bundle(Bundle::Qmap, data)))
    } else {
        Some(wifi::frame(data)).filter(Result::is_ok)
    }
}

#[inline]
pub(super) fn ethernet<'a>(data: &'a [u8], path: &mut Path) -> Stepped<'a> {
    path.point = with_link(path.point, ETHERNET, data);
    next(Layer::EtherType(be16(data, 12)?), data, 14)
}

/// Adds what a link header says of the place: addresses, direction and interface. The last two
/// octets of a cooked header's address are left out, since libpcap does not always clear them.
#[inline(always)]
pub(super) fn with_link(point: Vantage, link: u16, data: &[u8]) -> Vantage {
    let Some(header) = data.first_chunk::<18>() else { return point };
    let cooked = |place: &[u8], address_length: u8, address: &[u8]| {
        let point = point.with_octets(place);
        if address_length < 6 { point } else { point.with_octets(address) }
    };
    match link {
        ETHERNET => point.with_octets(&header[..12]),
        LINUX_COOKED => cooked(&header[..4], header[5], &header[6..12]),
        LINUX_COOKED_2 => cooked(&header[4..12], header[11], &header[12..]),
        _ => point,
    }
}

fn cooked(protocol: u16, hardware: u16, payload: &[u8]) -> Stepped<'_> {
    match (protocol, hardware) {
        // Modem and tun drivers may give no protocol, or ETH_P_ALL, for what they send.
        (0 | 3, 512 | 519 | 530 | 65534) => next(Layer::Ip, payload, 0),
        // ETH_P_MAP: a modem's carrier interface, with Qualcomm's multiplexing header.
        (0xf9, _) => Ok(Step::Bundle(Bundle::Qmap, payload)),
        _ => next(Layer::EtherType(protocol), payload, 0),
    }
}

#[inline]
pub(super) fn by_ether_type<'a>(ether_type: u16, data: &'a [u8], path: &mut Path) -> Stepped<'a> {
    match ether_type {
        IPV4 | IPV6 => next(Layer::Ip, data, 0),
        VLAN | 0x88a8 | 0x9100 | 0x9200 => {
            path.enter_vlan(be16(data, 0)? & VLAN_ID);
            next(Layer::EtherType(be16(data, 2)?), data, 4)
        }
        MPLS | 0x8848 => mpls(data),
        0x8864 => pppoe(data),
        0x880b => ppp(data),
        // Transparent bridging, provider backbone bridging, VN-Tag
        0x6558 => next(Layer::Ethernet, data, 0),
        0x88e7 => next(Layer::Ethernet, data, 4),
        0x8926 => next(Layer::EtherType(be16(data, 4)?), data, 6),
        0x88e5 => Err(Skip::ProtectedLink),
        // An 802.3 length
        ..=1500 => wifi::snap(data),
        _ => Err(Skip::NotIp),
    }
}

fn mpls(data: &[u8]) -> Stepped<'_> {
    const BOTTOM_OF_STACK: u32 = 0x100;
    if be32(data, 0)? & BOTTOM_OF_STACK == 0 {
        return next(Layer::EtherType(MPLS), data, 4);
    }
    // Nothing names the payload. A pseudowire's control word starts with four zero bits.
    let payload = after(data, 4)?;
    let ether_type_at = |offset| matches!(be16(payload, offset), Ok(IPV4 | IPV6 | VLAN));
    match payload.first().map(|octet| octet >> 4) {
        Some(4 | 6) => next(Layer::Ip, payload, 0),
        Some(0) if ether_type_at(16) && !ether_type_at(12) => next(Layer::Ethernet, payload, 4),
        _ => next(Layer::Ethernet, payload, 0),
    }
}

fn pppoe(data: &[u8]) -> Stepped<'_> {
    next(Layer::Ppp, data, 6)
}

pub(super) fn ppp(data: &[u8]) -> Stepped<'_> {
    // The address and control octets, and the protocol's leading zero, may each be left out.
    let data = data.strip_prefix(&[0xff, 0x03]).unwrap_or(data);
    match data.strip_prefix(&[0]).unwrap_or(data) {
        [0x21 | 0x57, payload @ ..] => next(Layer::Ip, payload, 0),
        [0x02, 0x81, payload @ ..] => next(Layer::EtherType(MPLS), payload, 0),
        _ => Err(Skip::NotIp),
    }
}
