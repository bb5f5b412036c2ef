//! The header of a record, and how to find one (RFC 8446 5.1).

pub(super) const CHANGE_CIPHER_SPEC: u8 = 20;
pub(super) const HANDSHAKE: u8 = 22;
pub(super) const APPLICATION_DATA: u8 = 23;
/// RFC 5246 6.2.3
const MAX_LENGTH: usize = (1 << 14) + 2048;

#[derive(Clone, Copy)]
pub(crate) struct Header {
    pub(super) content_type: u8,
    length: usize,
}

impl Header {
    pub const SIZE: usize = 5;

    /// `None` unless `octets` start with a whole one.
    pub fn parse(octets: &[u8]) -> Option<Self> {
        let &[content_type @ CHANGE_CIPHER_SPEC..=APPLICATION_DATA, 3, 0..=3, high, low] =
            octets.first_chunk()?
        else {
            return None;
        };
        let length = u16::from_be_bytes([high, low]).into();
        (1..=MAX_LENGTH).contains(&length).then_some(Self { content_type, length })
    }

    /// With the header itself.
    pub fn record_size(self) -> usize {
        Self::SIZE + self.length
    }
}

/// Whether a segment with this payload shows that its connection is TLS.
pub(crate) fn may_start(payload: &[u8]) -> bool {
    match payload {
        [HANDSHAKE] | [HANDSHAKE, 3] | [HANDSHAKE, 3, 0..=3] | [HANDSHAKE, 3, 0..=3, _] => true,
        _ => Header::parse(payload).is_some(),
    }
}

/// Whether it starts with a ClientHello or a ServerHello.
pub(crate) fn starts_hello(octets: &[u8]) -> bool {
    matches!(octets, [HANDSHAKE, 3, 0..=3, _, _, 1 | 2, 0, ..])
}

/// Where the first record starts. Only a hello may have a version below TLS 1.2.
pub(crate) fn find_record(octets: &[u8], from: usize) -> Option<usize> {
    let versions = memchr::memchr_iter(3, octets.get(from + 1..)?);
    versions.map(|at| from + at).find(|&start| {
        let rest = &octets[start..];
        Header::parse(rest).is_some() && (rest[2] == 3 || starts_hello(rest))
    })
}
