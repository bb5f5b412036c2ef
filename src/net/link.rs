//! Link layers, and the tags and labels between them and IP.
//!
//! These few octets are read here because etherparse 0.21 refuses Linux cooked headers of most
//! hardware types and knows none of the rest but Ethernet and VLAN.

use super::octets::{after, be16, be32};
use super::path::Path;
use super::sighting::Vantage;
use super::skip::Skip;
use super::step::{Layer, Stepped, next};

pub(super) const ETHERNET: u16 = 1;
pub(super) const LINUX_COOKED: u16 = 113;
pub(super) const LINUX_COOKED_2: u16 = 276;
pub(super) const RAW: u16 = 101;

pub(super) const IPV4: u16 = 0x0800;
pub(super) const IPV6: u16 = 0x86dd;
pub(super) const VLAN: u16 = 0x8100;
pub(super) const VLAN_ID: u16 = 0xfff;
const MPLS: u16 = 0x8847;

#[inline]
pub(super) fn by_type<'a>(link: u16, data: &'a [u8], path: &mut Path) -> Stepped<'a> {
    match link {
        ETHERNET => ethernet(data, path),
        // NULL and LOOP. The family's number and byte order vary, so the IP version decides.
        0 | 108 => next(Layer::Ip, data, 4),
        9 | 50 => ppp(data),
        51 => pppoe(data),
        12 | 14 | RAW | 228 | 229 => next(Layer::Ip, data, 0),
        // Cisco HDLC
        104 => next(Layer::EtherType(be16(data, 2)?), data, 4),
        105 => wifi(data, Alignment::Packed),
        127 => radiotap(data),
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
        (0xf9, _) => Err(Skip::Multiplexed),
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
        ..=1500 => snap(data),
        _ => Err(Skip::NotIp),
    }
}

fn snap(data: &[u8]) -> Stepped<'_> {
    match data {
        [0xaa, 0xaa, 3, 0, 0, 0 | 0xf8, ..] => next(Layer::EtherType(be16(data, 6)?), data, 8),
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

fn radiotap(data: &[u8]) -> Stepped<'_> {
    const TIMER: u32 = 1;
    const FLAGS: u32 = 2;
    const MORE_BITMAPS: u32 = 1 << 31;
    const PADDED_HEADER: u8 = 0x20;
    const BAD_CHECKSUM: u8 = 0x40;

    let present = be32(data, 4)?.swap_bytes();
    let mut fields = 8;
    while be32(data, fields - 4)?.swap_bytes() & MORE_BITMAPS != 0 {
        fields += 4;
    }
    if present & TIMER != 0 {
        fields = fields.next_multiple_of(8) + 8;
    }
    let flags = data.get(fields).copied().filter(|_| present & FLAGS != 0).unwrap_or(0);
    // What the air has garbled must not be held against the sender.
    if flags & BAD_CHECKSUM != 0 {
        return Err(Skip::Unreadable);
    }
    let alignment = if flags & PADDED_HEADER == 0 { Alignment::Packed } else { Alignment::Word };
    wifi(after(data, be16(data, 2)?.swap_bytes().into())?, alignment)
}

/// Where the body of an 802.11 frame starts. Some drivers pad the header.
#[derive(Clone, Copy)]
enum Alignment {
    Packed = 1,
    Word = 4,
}

fn wifi(data: &[u8], alignment: Alignment) -> Stepped<'_> {
    let [kind, flags] = be16(data, 0)?.to_be_bytes();
    // A data frame, and not one of the subtypes without a body.
    if kind & 0x4f != 0x08 {
        return Err(Skip::NotIp);
    }
    if flags & 0x40 != 0 {
        return Err(Skip::ProtectedLink);
    }
    let mut header: usize = if flags & 3 == 3 { 30 } else { 24 };
    let mut aggregated = false;
    if kind & 0x80 != 0 {
        // QoS control, then HT control if the order bit is set.
        aggregated = be16(data, header)? & 0x8000 != 0;
        header += if flags & 0x80 == 0 { 2 } else { 6 };
    }
    let body = after(data, header.next_multiple_of(alignment as usize))?;
    if !aggregated {
        return snap(body);
    }
    // An A-MSDU is read if it has one subframe: no second one fits in what is left.
    match body.len().saturating_sub(14 + usize::from(be16(body, 12)?)) {
        ..14 => snap(after(body, 14)?),
        _ => Err(Skip::Multiplexed),
    }
}
