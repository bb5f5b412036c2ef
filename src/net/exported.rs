//! Headers that a program puts before a packet when it logs or exports it: NFLOG, PKTAP and
//! Wireshark's exported PDUs.

use std::net::IpAddr;

use super::content::Segment;
use super::numbers::{TCP, UDP};
use super::octets::{after, be16, be32};
use super::path::Path;
use super::skip::Skip;
use super::step::{Layer, Step, Stepped, next};

/// Linux's packet log: four octets, then attributes in the byte order of the capturing machine.
pub(super) fn nflog<'a>(data: &'a [u8], path: &mut Path) -> Stepped<'a> {
    const HOOK: u16 = 1;
    const INPUT_DEVICE: u16 = 4;
    const OUTPUT_DEVICE: u16 = 5;
    const PACKET: u16 = 9;
    const FLAGS: u16 = 0xc000;

    let mut rest = after(data, 4)?;
    loop {
        let (mut size, mut kind) = (be16(rest, 0)?, be16(rest, 2)?);
        // Every type is below 256, which shows the byte order.
        if kind & !FLAGS > 0xff {
            size = size.swap_bytes();
            kind = kind.swap_bytes();
        }
        match kind & !FLAGS {
            // Its padding must not pass for the rest of a packet that was cut to a size.
            PACKET => return next(Layer::Ip, rest.get(..size.into()).unwrap_or(rest), 4),
            _ if size < 4 => return Err(Skip::Unreadable),
            HOOK | INPUT_DEVICE | OUTPUT_DEVICE => {
                path.point = path.point.with(kind.into()).with(be32(rest, 4)?.into());
            }
            _ => {}
        }
        rest = after(rest, usize::from(size).next_multiple_of(4))?;
    }
}

/// Apple's: its size, a record type, the link type and the interface's name, all little-endian.
/// `None` if it is none, since macOS writes it under a link type for private use.
pub(super) fn pktap<'a>(data: &'a [u8], path: &mut Path) -> Option<Stepped<'a>> {
    const SMALLEST: usize = 108;
    const PACKET: u32 = 1;
    const DIRECTION: u32 = 3;

    let word = |offset| be32(data, offset).ok().map(u32::swap_bytes);
    let size = word(0)? as usize;
    if !(SMALLEST..=data.len()).contains(&size) || word(4)? != PACKET {
        return None;
    }
    let name = data[12..36].split(|&octet| octet == 0).next()?;
    path.point = path.point.with_octets(name).with((word(36)? & DIRECTION).into());
    Some(next(Layer::Link(word(8)?.try_into().ok()?), data, size))
}

/// What the tags before an exported PDU say.
#[derive(Default)]
struct PduTags<'a> {
    /// Of the dissector that is to read the PDU, or of a table of dissectors.
    name: &'a [u8],
    /// The name is that of a table, so no dissector has yet cut the stream into messages.
    names_table: bool,
    addresses: [Option<IpAddr>; 2],
    ports: [u16; 2],
    over_tcp: bool,
}

impl<'a> PduTags<'a> {
    /// Also gives what follows them.
    fn read(mut data: &'a [u8]) -> Result<(Self, &'a [u8]), Skip> {
        const END: u16 = 0;
        const DISSECTOR: u16 = 12;
        const TABLE: u16 = 14;
        const IPV4: [u16; 2] = [20, 21];
        const IPV6: [u16; 2] = [22, 23];
        const PORT_TYPE: u16 = 24;
        const PORTS: [u16; 2] = [25, 26];
        const TCP: u32 = 2;

        let mut tags = Self::default();
        loop {
            let (tag, size) = (be16(data, 0)?, be16(data, 2)?);
            let (value, rest) = data[4..].split_at_checked(size.into()).ok_or(Skip::Unreadable)?;
            data = rest;
            match tag {
                END => return Ok((tags, data)),
                DISSECTOR..=TABLE => {
                    tags.name = value.split(|&octet| octet == 0).next().unwrap_or_default();
                    tags.names_table = tag == TABLE;
                }
                PORT_TYPE => tags.over_tcp = be32(value, 0)? == TCP,
                _ => {}
            }
            for end in 0..2 {
                if tag == IPV4[end] {
                    tags.addresses[end] = value.first_chunk::<4>().map(|&octets| octets.into());
                } else if tag == IPV6[end] {
                    tags.addresses[end] = value.first_chunk::<16>().map(|&octets| octets.into());
                } else if tag == PORTS[end] {
                    tags.ports[end] = be32(value, 0)? as u16;
                }
            }
        }
    }
}

fn is_sip(pdu: &[u8]) -> bool {
    let first_line = pdu.split(|&octet| octet == b'\r').next().unwrap_or_default();
    first_line.starts_with(b"SIP/2.0") || first_line.ends_with(b"SIP/2.0")
}

pub(super) fn pdu<'a>(data: &'a [u8], path: &mut Path) -> Stepped<'a> {
    let (tags, pdu) = PduTags::read(data)?;
    let mut route = None;
    if let [Some(source), Some(destination)] = tags.addresses {
        path.source = source;
        path.destination = destination;
        route = Some(path.route(tags.ports[0], tags.ports[1]));
    }
    match tags.name {
        b"ip" | b"ipv6" => next(Layer::Ip, pdu, 0),
        b"eth" | b"eth_withoutfcs" | b"eth_withfcs" | b"eth_maybefcs" => {
            next(Layer::Ethernet, pdu, 0)
        }
        b"udp" if route.is_some() => next(Layer::Protocol(UDP), pdu, 0),
        b"icmp" | b"icmpv6" => Err(Skip::Icmp),
        b"tcp" if route.is_some() => next(Layer::Protocol(TCP), pdu, 0),
        b"tcp" => Err(Skip::Tcp),
        // SIP's own dissector exports a message at a time, which reads as a datagram does.
        _ if tags.over_tcp && (tags.names_table || !is_sip(pdu)) => Ok(Step::Tcp(Segment {
            route: route.ok_or(Skip::Tcp)?,
            sequence: None,
            opens: false,
            payload: pdu,
            is_cut: path.ending.missing() > 0,
        })),
        _ => Ok(Step::Udp(route, pdu, path.ending)),
    }
}
