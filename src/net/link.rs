//! Link layers, and the tags and labels between them and IP.
//!
//! These few octets are read here because etherparse 0.21 refuses Linux cooked headers of most
//! hardware types and knows none of the rest but Ethernet and VLAN.

use super::numbers::{
    BACKBONE_BRIDGING, BRIDGED_ETHERNET, CISCO_HDLC, ETHERNET, IPV4, IPV6, LINUX_COOKED,
    LINUX_COOKED_2, LONGEST_802_3, LOOP, MACSEC, MPLS, MPLS_MULTICAST, NFLOG, NULL, OUTER_VLAN_1,
    OUTER_VLAN_2, PKTAP, PPP, PPP_ETHER, PPP_HDLC, PPP_IN_GRE, PPPOE_SESSION, RADIOTAP, RAW,
    RAW_IPV4, RAW_IPV6, SERVICE_VLAN, UPPER_PDU, USER_2, VLAN, VN_TAG, WIFI,
};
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
        // The family's number and byte order vary, so the IP version decides.
        NULL | LOOP => next(Layer::Ip, data, 4),
        PPP | PPP_HDLC => ppp(data),
        PPP_ETHER => pppoe(data),
        _ if is_raw(link) => next(Layer::Ip, data, 0),
        CISCO_HDLC => next(Layer::EtherType(be16(data, 2)?), data, 4),
        WIFI => wifi::frame(data),
        RADIOTAP => wifi::radiotap(data, path),
        NFLOG => exported::nflog(data, path),
        UPPER_PDU => exported::pdu(data, path),
        PKTAP => exported::pktap(data, path).unwrap_or(Err(Skip::Unreadable)),
        USER_2 => exported::pktap(data, path).unwrap_or(Err(Skip::LinkType(link))),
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
    // 12 and 14 are what some systems number it, which old files have in place of the link type.
    matches!(link, 12 | 14 | RAW | RAW_IPV4 | RAW_IPV6)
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
        VLAN | SERVICE_VLAN | OUTER_VLAN_1 | OUTER_VLAN_2 => {
            path.enter_vlan(be16(data, 0)? & VLAN_ID);
            next(Layer::EtherType(be16(data, 2)?), data, 4)
        }
        MPLS | MPLS_MULTICAST => mpls(data),
        PPPOE_SESSION => pppoe(data),
        PPP_IN_GRE => ppp(data),
        BRIDGED_ETHERNET => next(Layer::Ethernet, data, 0),
        BACKBONE_BRIDGING => next(Layer::Ethernet, data, 4),
        VN_TAG => next(Layer::EtherType(be16(data, 4)?), data, 6),
        MACSEC => Err(Skip::ProtectedLink),
        ..=LONGEST_802_3 => wifi::snap(data),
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
