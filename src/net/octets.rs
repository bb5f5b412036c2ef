//! Checked reads of a header.

use super::skip::Skip;

pub(super) fn be16(data: &[u8], offset: usize) -> Result<u16, Skip> {
    after(data, offset)?
        .first_chunk()
        .map(|octets| u16::from_be_bytes(*octets))
        .ok_or(Skip::Unreadable)
}

pub(super) fn be32(data: &[u8], offset: usize) -> Result<u32, Skip> {
    after(data, offset)?
        .first_chunk()
        .map(|octets| u32::from_be_bytes(*octets))
        .ok_or(Skip::Unreadable)
}

pub(super) fn after(data: &[u8], offset: usize) -> Result<&[u8], Skip> {
    data.get(offset..).ok_or(Skip::Unreadable)
}
