//! Parts the packets that share one frame.

use super::octets::{after, be16};
use super::path::Path;
use super::skip::Skip;
use super::step::{Bundle, Layer, Stepped, next};
use crate::capture::signs;

/// One packet of a bundle.
pub(super) struct Parcel<'a> {
    pub step: Stepped<'a>,
    pub octets: &'a [u8],
    /// `None` after the last.
    pub rest: Option<&'a [u8]>,
}

pub(super) fn first<'a>(kind: Bundle, data: &'a [u8], path: &mut Path) -> Parcel<'a> {
    let parcel = match kind {
        Bundle::Qmap => qmap(data, path),
        Bundle::Amsdu => amsdu(data),
    };
    parcel.unwrap_or_else(|skip| Parcel { step: Err(skip), octets: data, rest: None })
}

/// Two addresses and a length, as in 802.3, and padding to a whole word.
fn amsdu(data: &[u8]) -> Result<Parcel<'_>, Skip> {
    const HEADER: usize = 14;
    let size = HEADER + usize::from(be16(data, 12)?);
    let octets = data.get(..size).unwrap_or(data);
    Ok(Parcel {
        step: next(Layer::EtherType(0), octets, HEADER),
        octets,
        // Less than a header is a check sequence.
        rest: data.get(size.next_multiple_of(4)..).filter(|rest| rest.len() >= HEADER),
    })
}

/// A command flag and the size of the padding; the channel; the size of the padded packet.
const QMAP_HEADER: usize = 4;
const QMAP_COMMAND: u8 = 0x80;
const QMAP_PADDING: u8 = 0x3f;
/// For checksum offload, version 5 and the uplink of version 4 have a second header, and the
/// downlink of version 4 has a trailer. The stated size counts neither.
const QMAP_CHECKSUM_HEADER: usize = 4;
const QMAP_CHECKSUM_TRAILER: usize = 8;

/// Where the IP packet starts, if one of the stated size follows a QMAP header.
pub(super) fn qmap_packet(data: &[u8]) -> Option<usize> {
    let padded = usize::from(be16(data, 2).ok()?);
    let size = padded.checked_sub(usize::from(data[0] & QMAP_PADDING))?;
    [QMAP_HEADER, QMAP_HEADER + QMAP_CHECKSUM_HEADER].into_iter().find(|&start| {
        let packet = data.get(start..start + size).or(data.get(start..));
        packet.and_then(signs::ip_packet_size) == Some(size)
    })
}

fn qmap<'a>(data: &'a [u8], path: &mut Path) -> Result<Parcel<'a>, Skip> {
    let size = usize::from(be16(data, 2)?);
    let (step, end) = match qmap_packet(data) {
        Some(start) => (next(Layer::Ip, data, start), start + size),
        None if data[0] & QMAP_COMMAND != 0 => (Err(Skip::NotIp), QMAP_HEADER + size),
        None => return Err(Skip::Multiplexed),
    };
    path.point = path.point.with(data[1].into());
    let (octets, mut rest) = data.split_at(end.min(data.len()));
    if qmap_packet(rest).is_none()
        && let Ok(beyond) = after(rest, QMAP_CHECKSUM_TRAILER)
        && (beyond.is_empty() || qmap_packet(beyond).is_some())
    {
        rest = beyond;
    }
    Ok(Parcel {
        step,
        octets,
        rest: Some(rest).filter(|rest| rest.iter().any(|&octet| octet != 0)),
    })
}
