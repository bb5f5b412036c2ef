//! An RTP packet (RFC 3550 5.1).

use crate::time::Time;

const FIXED_HEADER: usize = 12;

/// A packet that is kept until those before it have come.
#[derive(Clone, Debug)]
pub(crate) struct RtpPacket {
    octets: Vec<u8>,
    /// With the CSRCs and any extension.
    header_size: usize,
    /// When it was captured.
    pub(super) time: Option<Time>,
    /// The snap length has cut off its end.
    pub(super) is_cut: bool,
}

impl RtpPacket {
    /// `None` if even the fixed header is incomplete.
    pub fn new(octets: &[u8], time: Option<Time>, is_cut: bool) -> Option<Self> {
        let header_size = header_size(octets)?;
        Some(Self { octets: octets.into(), header_size, time, is_cut })
    }

    /// The SSRC of a packet that is not kept.
    pub fn ssrc_of(octets: &[u8]) -> Option<u32> {
        octets.get(8..)?.first_chunk().copied().map(u32::from_be_bytes)
    }

    pub(super) fn ssrc(&self) -> u32 {
        Self::ssrc_of(&self.octets).unwrap_or_default()
    }

    /// In speech, it is set on the first packet after a pause.
    pub(super) fn marker(&self) -> bool {
        self.octets[1] >> 7 == 1
    }

    pub(super) fn payload_type(&self) -> u8 {
        self.octets[1] & 0x7f
    }

    pub(super) fn sequence(&self) -> u16 {
        u16::from_be_bytes([self.octets[2], self.octets[3]])
    }

    pub(super) fn timestamp(&self) -> u32 {
        u32::from_be_bytes(std::array::from_fn(|index| self.octets[4 + index]))
    }

    pub(super) fn header(&self) -> &[u8] {
        &self.octets[..self.header_size]
    }

    /// All that follows the header: the payload, any padding, and what SRTP appends.
    pub(super) fn body(&self) -> &[u8] {
        &self.octets[self.header_size..]
    }

    /// Whether it carries the same sound for the same time.
    pub(super) fn repeats(&self, other: &Self) -> bool {
        self.timestamp() == other.timestamp() && self.body() == other.body()
    }

    /// The same packet with a decrypted body.
    pub(super) fn with_body(&self, body: &[u8]) -> Self {
        Self { octets: [self.header(), body].concat(), ..*self }
    }

    pub(super) fn payload(&self) -> &[u8] {
        payload_of(&self.octets)
    }

    pub(super) fn octets(&self) -> &[u8] {
        &self.octets
    }
}

#[inline]
fn header_size(packet: &[u8]) -> Option<usize> {
    const HAS_EXTENSION: u8 = 0x10;
    let first = packet.first_chunk::<FIXED_HEADER>()?[0];
    let mut size = FIXED_HEADER + 4 * usize::from(first & 0x0f);
    if first & HAS_EXTENSION != 0 {
        let words = packet.get(size + 2..).and_then(<[u8]>::first_chunk);
        size += 4 + 4 * usize::from(words.copied().map_or(0, u16::from_be_bytes));
    }
    Some(size.min(packet.len()))
}

/// What lies between the header and any padding.
#[inline]
pub(super) fn payload_of(packet: &[u8]) -> &[u8] {
    const HAS_PADDING: u8 = 0x20;
    let body = header_size(packet).map_or(&[][..], |size| &packet[size..]);
    let padding = body.last().filter(|_| packet[0] & HAS_PADDING != 0);
    let end = body.len().checked_sub(padding.map_or(0, |&count| count.into()));
    &body[..end.unwrap_or(body.len())]
}
