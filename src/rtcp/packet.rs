//! What all RTCP packets share: the first word, and how they follow each other.

pub(crate) const APP: u8 = 204;
pub(crate) const WORD: usize = 4;

/// Whether the second octet is an RTCP packet type (RFC 5761 4).
#[inline]
pub(crate) fn has_rtcp_type(payload: &[u8]) -> bool {
    matches!(payload, [_, 192..=223, ..])
}

/// The first word of an RTCP packet (RFC 3550 6.7).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Header([u8; WORD]);

impl Header {
    pub fn of(packet: &[u8]) -> Option<Self> {
        packet.first_chunk().copied().map(Self)
    }

    pub fn version(self) -> u8 {
        self.0[0] >> 6
    }

    pub fn padded(self) -> bool {
        self.0[0] & 0x20 != 0
    }

    pub fn subtype(self) -> u8 {
        self.0[0] & 0x1f
    }

    pub fn packet_type(self) -> u8 {
        self.0[1]
    }

    /// The length field: words, not counting the first.
    pub fn length(self) -> usize {
        u16::from_be_bytes([self.0[2], self.0[3]]).into()
    }

    /// The packet's size in octets, if the length field is right.
    pub fn size(self) -> usize {
        (self.length() + 1) * WORD
    }

    pub fn is_rtcp(self) -> bool {
        self.version() == 2 && has_rtcp_type(&self.0)
    }
}

/// The size of the RTCP packet of any type that `octets` start with.
pub(crate) fn packet_size(octets: &[u8]) -> Option<usize> {
    Header::of(octets)
        .filter(|header| header.is_rtcp())
        .map(Header::size)
        .filter(|&size| size <= octets.len())
}

/// Whether `octets` are RTCP packets and nothing else.
pub(crate) fn is_chain(mut octets: &[u8]) -> bool {
    while let Some(size) = packet_size(octets) {
        octets = &octets[size..];
    }
    octets.is_empty()
}
