//! Plain questions about a few octets.

/// Up to four octets.
#[inline(always)]
pub(crate) fn big_endian(octets: &[u8]) -> u32 {
    match *octets {
        [only] => only.into(),
        [high, low] => u16::from_be_bytes([high, low]).into(),
        [a, b, c, d] => u32::from_be_bytes([a, b, c, d]),
        _ => octets.iter().fold(0, |number, &octet| number << 8 | u32::from(octet)),
    }
}

pub(crate) fn is_zero(octets: &[u8]) -> bool {
    octets.iter().all(|&octet| octet == 0)
}
