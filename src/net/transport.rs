//! UDP, TCP and SCTP. Checksums are ignored, since offload leaves them wrong in most captures.

use etherparse::{TcpSlice, UdpHeaderSlice};

use super::content::{Ending, Segment, trimmed};
use super::octets::be16;
use super::path::Path;
use super::skip::Skip;
use super::step::{Step, Stepped};
use super::tunnel;
use crate::capture::signs;

pub(super) const UDP_HEADER: usize = 8;

/// Version 2, a whole header, and a second octet outside the range of RTCP (RFC 5761 4).
#[inline]
pub(crate) fn is_rtp(payload: &[u8]) -> bool {
    payload.len() >= 12 && payload[0] >> 6 == 2 && !(192..=223).contains(&payload[1])
}

#[inline]
pub(super) fn udp<'a>(data: &'a [u8], path: &mut Path) -> Stepped<'a> {
    let header = UdpHeaderSlice::from_slice(data).map_err(|_| Skip::Unreadable)?;
    let rest = &data[UDP_HEADER..];
    let (payload, ending) = match usize::from(header.length()) {
        length if length == data.len() => (rest, Ending::Whole),
        0 => (rest, path.ending),
        _ if path.ending == Ending::Whole => misstated(header.length(), rest),
        1..UDP_HEADER => return Err(Skip::Unreadable),
        length => trimmed(rest, length - UDP_HEADER),
    };
    let (source, destination) = (header.source_port(), header.destination_port());
    tunnel::over_udp([source, destination], payload, ending, path)
        .unwrap_or_else(|| Ok(Step::Udp(Some(path.route(source, destination)), payload, ending)))
}

/// The payload of a whole IP packet whose UDP length is wrong. A message is read to the end of the
/// packet, unless it ends where UDP says, so that this one fault draws one finding.
#[cold]
fn misstated(stated: u16, rest: &[u8]) -> (&[u8], Ending) {
    let as_stated = usize::from(stated).checked_sub(UDP_HEADER).and_then(|size| rest.get(..size));
    let payload = match as_stated {
        Some(part) if signs::rtcp_size(rest).is_none_or(|size| size == part.len()) => part,
        _ => rest,
    };
    let actual = (UDP_HEADER + rest.len()).try_into().unwrap_or(u16::MAX);
    (payload, Ending::Misstated { stated, actual })
}

pub(super) fn tcp<'a>(data: &'a [u8], path: &Path) -> Stepped<'a> {
    let segment = TcpSlice::from_slice(data).map_err(|_| Skip::Tcp)?;
    Ok(Step::Tcp(Segment {
        route: path.route(segment.source_port(), segment.destination_port()),
        sequence: Some(segment.sequence_number().wrapping_add(segment.syn().into())),
        opens: segment.syn() && !segment.ack(),
        payload: segment.payload(),
        is_cut: path.ending.missing() > 0,
    }))
}

pub(super) fn sctp<'a>(data: &'a [u8], path: &Path) -> Stepped<'a> {
    let port = |at| be16(data, at).map_err(|_| Skip::OtherIp);
    Ok(Step::Sctp(path.route(port(0)?, port(2)?), data))
}
