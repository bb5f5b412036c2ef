//! A short cut for the frames that make up nearly all of a trunk capture: plain RTP.
//!
//! It answers only when the walker would find the same datagram, which a property test checks.

use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};

use super::octets::be16;
use super::transport::{UDP_HEADER, is_rtp};
use super::{ip, link, tunnel};
use crate::capture::{Frame, Link};

/// A UDP datagram whose address is read only if someone asks.
pub(crate) struct Udp<'a> {
    /// 4 or 16 octets.
    source: &'a [u8],
    ports: [u16; 2],
    pub payload: &'a [u8],
}

impl Udp<'_> {
    #[inline]
    pub fn source(&self) -> SocketAddr {
        match <[u8; 16]>::try_from(self.source) {
            Ok(octets) => (Ipv6Addr::from(octets), self.ports[0]).into(),
            Err(_) => (
                Ipv4Addr::from(self.source.first_chunk().copied().unwrap_or([0; 4])),
                self.ports[0],
            )
                .into(),
        }
    }
}

#[inline(always)]
pub(crate) fn plain_rtp<'a>(frame: &Frame<'a>) -> Option<Udp<'a>> {
    let data = frame.data;
    let (ether_type, header) = match frame.link {
        Link::Type(link::ETHERNET) => match be16(data, 12).ok()? {
            link::VLAN => (be16(data, 16).ok()?, 18),
            untagged => (untagged, 14),
        },
        Link::Type(link::LINUX_COOKED) => (be16(data, 14).ok()?, 16),
        Link::Type(link::LINUX_COOKED_2) => (be16(data, 0).ok()?, 20),
        Link::Type(link::RAW) => (link::IPV4, 0),
        _ => return None,
    };
    if ether_type != link::IPV4 && ether_type != link::IPV6 {
        return None;
    }
    let mut udp = whole_udp(data.get(header..)?)?;
    if udp.ports[1] == tunnel::GTP_U && matches!(udp.payload, [0x30..=0x3f, 0xff, ..]) {
        udp = whole_udp(udp.payload.get(tunnel::gtp_u_header(udp.payload).ok()?..)?)?;
    }
    (is_rtp(udp.payload)
        && !tunnel::may_hide_in_rtp(udp.ports[0])
        && !tunnel::may_hide_in_rtp(udp.ports[1]))
    .then_some(udp)
}

/// An IP packet with no options that holds a whole UDP datagram and nothing else.
#[inline(always)]
fn whole_udp(packet: &[u8]) -> Option<Udp<'_>> {
    let start: &[u8; 28] = packet.first_chunk()?;
    let word = |offset: usize| usize::from(u16::from_be_bytes([start[offset], start[offset + 1]]));
    let (source, datagram) = if start[0] == 0x45 && start[9] == ip::UDP && word(6) & 0x3fff == 0 {
        (&start[12..16], packet.get(20..word(2))?)
    } else if start[0] >> 4 == 6 && start[6] == ip::UDP {
        (packet.get(8..24)?, packet.get(40..40 + word(4))?)
    } else {
        return None;
    };
    let (header, payload) = datagram.split_first_chunk::<UDP_HEADER>()?;
    let word = |offset: usize| u16::from_be_bytes([header[offset], header[offset + 1]]);
    (usize::from(word(4)) == datagram.len()).then_some(Udp {
        source,
        ports: [word(0), word(2)],
        payload,
    })
}
