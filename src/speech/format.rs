//! Tells the format of a stream from its packets, since SDP may be missing or wrong.

use super::amr::{Band, Layout, Payload};
use super::rtp::RtpPacket;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Codec {
    AmrWb,
    Amr,
    Pcma,
    Pcmu,
}

impl Codec {
    /// As SDP names it.
    pub fn name(self) -> &'static str {
        match self {
            Self::AmrWb => "AMR-WB",
            Self::Amr => "AMR",
            Self::Pcma => "PCMA",
            Self::Pcmu => "PCMU",
        }
    }

    /// Of the file that it is written to.
    pub fn extension(self) -> &'static str {
        match self {
            Self::AmrWb => "awb",
            Self::Amr => "amr",
            Self::Pcma | Self::Pcmu => "wav",
        }
    }

    /// Units of the RTP timestamp in 20 ms.
    pub(super) fn ticks_per_frame(self) -> i64 {
        if self == Self::AmrWb { 320 } else { 160 }
    }
}

/// A payload format that can be written to a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Amr(Layout),
    Pcma,
    Pcmu,
}

impl Format {
    pub fn codec(self) -> Codec {
        match self {
            Self::Amr(Layout { band: Band::Wide, .. }) => Codec::AmrWb,
            Self::Amr(Layout { band: Band::Narrow, .. }) => Codec::Amr,
            Self::Pcma => Codec::Pcma,
            Self::Pcmu => Codec::Pcmu,
        }
    }

    /// The format of these packets, which have one payload type and are in order. `expected` is what
    /// SDP or the static payload type says. `None` for another codec, and for ciphertext.
    pub(super) fn detect(packets: &[&RtpPacket], expected: Option<Self>) -> Option<Self> {
        let amr = Layout::ALL.into_iter().find(|&layout| is_amr(packets, layout, expected));
        match expected {
            _ if amr.is_some() => amr.map(Self::Amr),
            Some(Self::Amr(layout)) => all_fit(packets, layout).then_some(Self::Amr(layout)),
            g711 => g711.filter(|_| has_an_octet_for_each_tick(packets)),
        }
    }
}

/// Whether most packets with sound are clean in this layout. One clean packet may be chance, so it
/// is enough only for the layout that is expected.
fn is_amr(packets: &[&RtpPacket], layout: Layout, expected: Option<Format>) -> bool {
    let payloads = packets.iter().filter_map(|packet| Payload::read(packet.payload(), layout));
    let (mut clean, mut empty) = (0, 0);
    for payload in payloads {
        clean += usize::from(payload.is_clean && payload.has_sound);
        empty += usize::from(!payload.has_sound);
    }
    2 * clean > packets.len() - empty && (clean > 1 || expected == Some(Format::Amr(layout)))
}

/// For a sender that keeps to the agreed layout, but marks frames as damaged or pads with ones.
fn all_fit(packets: &[&RtpPacket], layout: Layout) -> bool {
    const ENOUGH: usize = 5;
    packets.len() >= ENOUGH
        && packets.iter().all(|packet| Payload::read(packet.payload(), layout).is_some())
}

/// Any octets are valid G.711, so only their number tells it from ciphertext, which has a tag too.
fn has_an_octet_for_each_tick(packets: &[&RtpPacket]) -> bool {
    let runs_on = |pair: &&[&RtpPacket]| {
        pair[1].timestamp().wrapping_sub(pair[0].timestamp()) as usize == pair[0].payload().len()
    };
    2 * packets.windows(2).filter(runs_on).count() >= packets.len()
        || packets.iter().all(|packet| has_g711_size(packet.payload()))
}

pub(super) fn has_g711_size(payload: &[u8]) -> bool {
    const TEN_MILLISECONDS: usize = 80;
    !payload.is_empty() && payload.len().is_multiple_of(TEN_MILLISECONDS)
}
