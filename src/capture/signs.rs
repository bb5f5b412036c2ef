//! Knows a control message or an IP packet by its first octets, where no label says what they are.

use std::ops::Range;

pub(crate) const RTCP_APP: u8 = 204;
const UDP: u8 = 17;
/// Hop-by-hop options, ICMP, IP, TCP, UDP, IPv6, routing, fragment, GRE, ESP, AH, ICMPv6 and
/// destination options.
const USUAL_PROTOCOLS: [u8; 13] = [0, 1, 4, 6, UDP, 41, 43, 44, 47, 50, 51, 58, 60];
/// The longest link header that is looked past, which is Apple's PKTAP with Ethernet.
pub(super) const LINK_HEADER: usize = 176;

fn is_name(octets: Option<&[u8]>) -> bool {
    matches!(
        octets,
        Some(
            b"MCPT"
                | b"MCPC"
                | b"MCMC"
                | b"MCCP"
                | b"MCNC"
                | b"MCSC"
                | [b'M', b'C', b'V', b'0'..=b'5']
        )
    )
}

/// The size of the header of the control message that `octets` start with, whatever its version.
#[inline]
pub(crate) fn message_header(octets: &[u8]) -> Option<usize> {
    /// It may have no SSRC before its name.
    const ANNOUNCEMENT: u8 = 3;
    let &[first, RTCP_APP, ..] = octets else { return None };
    if is_name(octets.get(8..12)) {
        Some(12)
    } else {
        (first & 0x1f == ANNOUNCEMENT && is_name(octets.get(4..8))).then_some(8)
    }
}

#[inline]
pub(crate) fn starts_message(octets: &[u8]) -> bool {
    message_header(octets).is_some()
}

/// The size that an RTCP packet of version 2 states.
pub(crate) fn rtcp_size(octets: &[u8]) -> Option<usize> {
    let &[0x80..=0xbf, 192..=223, ..] = octets else { return None };
    Some((number(octets, 2)? + 1) * 4)
}

fn number(octets: &[u8], at: usize) -> Option<usize> {
    Some(u16::from_be_bytes(*octets.get(at..)?.first_chunk()?).into())
}

/// The size that an IP header states, if something confirms that it is one: its checksum, the UDP
/// length, or where the octets end. The packet may have been cut short.
pub(crate) fn ip_packet_size(octets: &[u8]) -> Option<usize> {
    let udp_agrees = |header: usize, size: usize| {
        size >= header + 8 && number(octets, header + 4) == Some(size - header)
    };
    match *octets.first()? {
        first @ 0x45..=0x4f => {
            let header = octets.get(..usize::from(first & 0xf) * 4)?;
            let size = number(header, 2).filter(|&size| size >= header.len())?;
            let confirmed = header[9] == UDP && udp_agrees(header.len(), size)
                || size == octets.len() && USUAL_PROTOCOLS[1..].contains(&header[9])
                || checksum_holds(header);
            confirmed.then_some(size)
        }
        0x60..=0x6f => {
            let header = octets.first_chunk::<40>()?;
            let size = header.len() + number(header, 4)?;
            let confirmed = match [header[6], header[7]] {
                [UDP, _] => udp_agrees(header.len(), size),
                [_, 0] => false,
                [next, _] => {
                    (48..=octets.len()).contains(&size)
                        && USUAL_PROTOCOLS.contains(&next)
                        && is_assigned(&header[8..])
                        && is_assigned(&header[24..])
                }
            };
            confirmed.then_some(size)
        }
        _ => None,
    }
}

/// Whether an IPv6 address is in a block that is in use (RFC 4291 2.4).
fn is_assigned(address: &[u8]) -> bool {
    matches!(address, [0, 0 | 0x64, ..] | [0x20..=0x3f | 0xfc..=0xff, ..])
}

fn checksum_holds(header: &[u8]) -> bool {
    let words = header.as_chunks().0.iter().map(|word| u32::from(u16::from_be_bytes(*word)));
    words.sum::<u32>() % 0xffff == 0
}

/// Where the IP packet lies in a frame of unknown link type. The range may end past the octets.
pub(crate) fn ip_packet_in(frame: &[u8]) -> Option<Range<usize>> {
    if starts_message(frame) {
        return None;
    }
    (0..frame.len().min(LINK_HEADER)).find_map(|at| Some(at..at + ip_packet_size(&frame[at..])?))
}
