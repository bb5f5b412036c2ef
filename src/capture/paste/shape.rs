//! What pasted octets seem to be, and whether more of them must follow.

use crate::capture::signs::{self, LINK_HEADER, RTCP_APP};

/// The index and the shorter tag of SRTCP.
const SHORTEST_TRAILER: usize = 14;
/// IPv6 and UDP.
const LONGEST_HEADERS: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shortfall {
    Nothing,
    /// This many octets of an IP packet.
    OfPacket(usize),
    /// This many octets of an RTCP packet, if its length is right.
    OfMessage(usize),
    /// It goes on past its RTCP length, or must if it is SRTCP. No length says how far.
    Trailer,
    /// It is too short to tell what it is.
    Unknown,
}

impl Shortfall {
    pub fn of(octets: &[u8]) -> Self {
        if let Some(packet) = signs::ip_packet_in(octets) {
            let missing = packet.end.saturating_sub(octets.len());
            return if missing == 0 { Self::Nothing } else { Self::OfPacket(missing) };
        }
        if !opens_message(octets) && signs::rtcp_size(octets).is_none() {
            let may_be_headers = octets.len() < LINK_HEADER + LONGEST_HEADERS && !is_speech(octets);
            return if may_be_headers { Self::Unknown } else { Self::Nothing };
        }
        match stated_end(octets) {
            end if end > octets.len() => Self::OfMessage(end - octets.len()),
            end if end == octets.len() && (!is_sealed(octets) || has_name(octets)) => Self::Nothing,
            _ => Self::Trailer,
        }
    }

    pub fn missing(self) -> Option<usize> {
        match self {
            Self::OfPacket(missing) | Self::OfMessage(missing) => Some(missing),
            _ => None,
        }
    }
}

/// The size of the payload that `octets` start with, if its lengths tell. They leave out the
/// trailer of SRTCP.
pub(super) fn payload_size(octets: &[u8]) -> Option<usize> {
    (!is_sealed(octets)).then(|| stated_end(octets))
}

/// Where the RTCP packets at the start of `octets` end, by their lengths.
fn stated_end(octets: &[u8]) -> usize {
    let size_at = |at| match *octets.get(at..)? {
        [_, RTCP_APP, high, low, ..] => {
            Some((usize::from(u16::from_be_bytes([high, low])) + 1) * 4)
        }
        [_, RTCP_APP, ..] => Some(12),
        ref other => signs::rtcp_size(other),
    };
    let mut end = 0;
    while let Some(size) = size_at(end) {
        end += size;
    }
    end
}

/// An application packet with no known name: encrypted, or too short to show one.
fn is_sealed(octets: &[u8]) -> bool {
    matches!(octets, [0x80..=0xbf, RTCP_APP] | [0x80..=0xbf, RTCP_APP, 0..6, ..])
        && !signs::starts_message(octets)
}

/// The name of some other application.
fn has_name(octets: &[u8]) -> bool {
    octets.get(8..12).is_some_and(|name| name.iter().all(u8::is_ascii_alphanumeric))
}

/// It starts as RTP does, and not as a frame for an Ethernet address that starts so.
fn is_speech(octets: &[u8]) -> bool {
    matches!(octets, [0x80 | 0x90, ..])
        && !matches!(octets.get(12..14), None | Some([0x08, 0] | [0x86, 0xdd] | [0x81, 0]))
}

/// Whether it is encrypted and cannot be whole yet, so that any octets may come next.
pub(super) fn awaits_ciphertext(octets: &[u8]) -> bool {
    is_sealed(octets) && octets.len() < stated_end(octets) + SHORTEST_TRAILER
}

/// Whether a message starts here, or a compound packet that has one.
pub(super) fn opens_message(octets: &[u8]) -> bool {
    /// A report, a description and a few more.
    const MAX_PACKETS: usize = 8;
    let mut rest = octets;
    for _ in 0..MAX_PACKETS {
        if signs::starts_message(rest) || is_sealed(rest) {
            return true;
        }
        let Some(after) = signs::rtcp_size(rest).and_then(|size| rest.get(size..)) else { break };
        rest = after;
    }
    false
}

/// Off-network call control has no header, but it starts with a small type and names someone by a
/// URI. The decoder takes it only if it is perfect, so a wrong guess draws no finding.
pub(super) fn may_be_monp(octets: &[u8]) -> bool {
    matches!(octets, [1..0x20, ..]) && memchr::memmem::find(octets, b"sip:").is_some()
}

/// Whether it is worth a frame although it stands among other text.
pub(super) fn is_recognised(octets: &[u8]) -> bool {
    opens_message(octets)
        || signs::ip_packet_in(octets).is_some()
        || (1..octets.len()).any(|at| signs::starts_message(&octets[at..]))
}
