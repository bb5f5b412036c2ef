//! A short cut for the frames that make up nearly all of a capture: plain RTP and messages.
//!
//! It answers only when the walker would find the same datagram, which a property test checks.

use super::content::{Datagram, Discovery, Ending, Tunnel, Tunnels};
use super::numbers::{ETHERNET, IPV4, IPV6, LINUX_COOKED, LINUX_COOKED_2, RAW, UDP, VLAN};
use super::octets::{be16, be32};
use super::route::PackedRoute;
use super::sighting::{IpMarks, Sighting, Vantage};
use super::transport::{UDP_HEADER, is_rtp};
use super::{link, tunnel};
use crate::capture::{Frame, Link, signs};

/// A whole UDP datagram. Its addresses and its sighting are worked out only if someone asks.
#[derive(Clone, Copy)]
pub(crate) struct PlainUdp<'a> {
    interface: u32,
    link: u16,
    data: &'a [u8],
    vlan: Option<u16>,
    /// The datagram of a GTP-U tunnel around it.
    outer: Option<Udp<'a>>,
    inner: Udp<'a>,
    pub payload: &'a [u8],
}

#[derive(Clone, Copy)]
struct Udp<'a> {
    /// From the IP header on.
    packet: &'a [u8],
    ports: [u16; 2],
    payload: &'a [u8],
}

impl PlainUdp<'_> {
    #[inline(always)]
    pub fn route(&self) -> PackedRoute {
        fn hosts<const N: usize>(addresses: &[u8]) -> [[u8; N]; 2] {
            addresses.as_chunks().0.first_chunk().copied().unwrap_or([[0; N]; 2])
        }
        let Udp { packet, ports, .. } = self.inner;
        if packet[0] >> 4 == 4 {
            PackedRoute::ipv4(hosts(&packet[12..]), ports)
        } else {
            PackedRoute::ipv6(hosts(&packet[8..]), ports)
        }
    }

    #[inline(always)]
    pub fn sighting(&self) -> Sighting {
        let mut point =
            link::with_link(Vantage::of_interface(self.interface), self.link, self.data);
        if let Some(tag) = self.vlan {
            point = point.with((tag & link::VLAN_ID).into());
        }
        if let Some(outer) = self.outer {
            let id = be32(outer.payload, 4).unwrap_or_default();
            point = point.with_tunnel(Tunnel::GtpU as u8, id, IpMarks::of(outer.packet).addresses);
        }
        Sighting::new(point, IpMarks::of(self.inner.packet))
    }
}

#[inline(always)]
pub(crate) fn plain_rtp<'a>(frame: &Frame<'a>) -> Option<PlainUdp<'a>> {
    let plain = plain_udp(frame)?;
    (is_rtp(plain.payload) && !tunnel::may_hide_in_rtp(plain.inner.ports, plain.payload[0]))
        .then_some(plain)
}

/// A datagram that starts with a control message, which no port makes anything else.
#[inline(always)]
pub(super) fn plain_message<'a>(frame: &Frame<'a>) -> Option<Datagram<'a>> {
    let plain = plain_udp(frame).filter(|plain| signs::starts_message(plain.payload))?;
    let mut tunnels = Tunnels::default();
    if let Some(outer) = plain.outer {
        tunnels.push(Tunnel::GtpU, be32(outer.payload, 4).ok()?).ok()?;
    }
    Some(Datagram {
        route: Some(plain.route().unpack()),
        sighting: plain.sighting(),
        discovery: Discovery::Walked,
        tunnels,
        payload: plain.payload,
        ending: Ending::Whole,
        fragments: &[],
    })
}

#[inline(always)]
fn plain_udp<'a>(frame: &Frame<'a>) -> Option<PlainUdp<'a>> {
    let data = frame.data;
    let Link::Type(link) = frame.link else { return None };
    let (ether_type, header, vlan) = match link {
        ETHERNET => match be16(data, 12).ok()? {
            VLAN => (be16(data, 16).ok()?, 18, be16(data, 14).ok()),
            untagged => (untagged, 14, None),
        },
        LINUX_COOKED => (be16(data, 14).ok()?, 16, None),
        LINUX_COOKED_2 => (be16(data, 0).ok()?, 20, None),
        RAW => (IPV4, 0, None),
        _ => return None,
    };
    if ether_type != IPV4 && ether_type != IPV6 {
        return None;
    }
    let mut inner = whole_udp(data.get(header..)?)?;
    let mut outer = None;
    if inner.ports[1] == tunnel::GTP_U && matches!(inner.payload, [0x30..=0x3f, 0xff, ..]) {
        outer = Some(inner);
        inner = whole_udp(inner.payload.get(tunnel::gtp_u_header(inner.payload).ok()?..)?)?;
    }
    Some(PlainUdp {
        interface: frame.interface,
        link,
        data,
        vlan,
        outer,
        inner,
        payload: inner.payload,
    })
}

/// An IP packet with no options that holds a whole UDP datagram and nothing else.
#[inline(always)]
fn whole_udp(packet: &[u8]) -> Option<Udp<'_>> {
    let start: &[u8; 28] = packet.first_chunk()?;
    let word = |offset: usize| usize::from(u16::from_be_bytes([start[offset], start[offset + 1]]));
    let datagram = if start[0] == 0x45 && start[9] == UDP && word(6) & 0x3fff == 0 {
        packet.get(20..word(2))?
    } else if start[0] >> 4 == 6 && start[6] == UDP {
        packet.get(40..40 + word(4))?
    } else {
        return None;
    };
    let (header, payload) = datagram.split_first_chunk::<UDP_HEADER>()?;
    let word = |offset: usize| u16::from_be_bytes([header[offset], header[offset + 1]]);
    let ports = [word(0), word(2)];
    (usize::from(word(4)) == datagram.len()).then_some(Udp { packet, ports, payload })
}
