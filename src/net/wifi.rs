//! 802.11 data frames, and the radiotap header before them.

use super::octets::{after, be16, be32};
use super::path::Path;
use super::skip::Skip;
use super::step::{Bundle, Layer, Step, Stepped, next};

/// The LLC header, which 802.3 frames also have.
pub(super) fn snap(data: &[u8]) -> Stepped<'_> {
    match data {
        [0xaa, 0xaa, 3, 0, 0, 0 | 0xf8, ..] => next(Layer::EtherType(be16(data, 6)?), data, 8),
        _ => Err(Skip::NotIp),
    }
}

pub(super) fn radiotap<'a>(data: &'a [u8], path: &mut Path) -> Stepped<'a> {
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
        path.garbled = true;
        return Err(Skip::Unreadable);
    }
    let alignment = if flags & PADDED_HEADER == 0 { Alignment::Packed } else { Alignment::Word };
    aligned_frame(after(data, be16(data, 2)?.swap_bytes().into())?, alignment)
}

/// Where the body of an 802.11 frame starts. Some drivers pad the header.
#[derive(Clone, Copy)]
enum Alignment {
    Packed = 1,
    Word = 4,
}

pub(super) fn frame(data: &[u8]) -> Stepped<'_> {
    aligned_frame(data, Alignment::Packed)
}

fn aligned_frame(data: &[u8], alignment: Alignment) -> Stepped<'_> {
    /// The version, the type, and the bit of the subtypes without a body.
    const KIND: u8 = 0x4f;
    const DATA_WITH_BODY: u8 = 0x08;
    const QOS: u8 = 0x80;
    const FOUR_ADDRESSES: u8 = 0x03;
    const PROTECTED: u8 = 0x40;
    const ORDER: u8 = 0x80;
    const AGGREGATE: u16 = 0x8000;

    let [kind, flags] = be16(data, 0)?.to_be_bytes();
    if kind & KIND != DATA_WITH_BODY {
        return Err(Skip::NotIp);
    }
    let protected = flags & PROTECTED != 0;
    let mut header: usize = if flags & FOUR_ADDRESSES == FOUR_ADDRESSES { 30 } else { 24 };
    let mut aggregated = false;
    if kind & QOS != 0 {
        // QoS control, then HT control if the order bit is set.
        aggregated = be16(data, header)? & AGGREGATE != 0;
        header += if flags & ORDER == 0 { 2 } else { 6 };
    }
    let header = header.next_multiple_of(alignment as usize);
    let body_at = |offset| {
        let body = after(data, offset)?;
        if !aggregated {
            return snap(body);
        }
        snap(after(body, 14)?)?;
        Ok(Step::Bundle(Bundle::Amsdu, body))
    };
    if !protected {
        return body_at(header);
    }
    // A driver that has decrypted a frame may leave its flag set, and the cipher's header too.
    body_at(header).or_else(|_| body_at(header + 8)).map_err(|_| Skip::ProtectedLink)
}
