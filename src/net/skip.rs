//! Why a frame gave no message, and the count of each reason.

use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Skip {
    Rtp,
    Rtcp,
    OtherUdp,
    Tcp,
    /// It stayed encrypted, and is not on SIP's port.
    Tls,
    Icmp,
    OtherIp,
    NotIp,
    NoPacket,
    /// Held for reassembly.
    Fragment,
    Esp,
    SipInTls,
    SigComp,
    ProtectedLink,
    Multiplexed,
    LinkType(u16),
    /// A search met the header of a message, and nothing showed where that ends.
    Embedded,
    TooDeep,
    Unreadable,
    Snapped,
    LostFragment,
}

impl Skip {
    /// Whether such a frame could hide a message.
    pub fn is_blind_spot(self) -> bool {
        self >= Self::Esp
    }

    /// Whether the walk ended for want of knowledge, and not because the frame has no message or
    /// is past a limit.
    pub(super) fn invites_search(self) -> bool {
        matches!(
            self,
            Self::OtherIp
                | Self::NotIp
                | Self::Esp
                | Self::ProtectedLink
                | Self::Multiplexed
                | Self::LinkType(_)
                | Self::Unreadable
        )
    }

    /// The stable name in JSON.
    pub fn key(self) -> &'static str {
        self.words().0
    }

    pub fn describe(self) -> String {
        match self {
            Self::LinkType(number) => format!("link type {number}, which is not supported"),
            _ => self.words().1.into(),
        }
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Rtp => ("rtp", "RTP, or UDP that looks like it"),
            Self::Rtcp => ("rtcp", "other RTCP"),
            Self::OtherUdp => ("udp", "other UDP, such as SIP"),
            Self::Tcp => ("tcp", "TCP"),
            Self::Tls => ("tls", "TLS that stayed encrypted"),
            Self::Icmp => ("icmp", "ICMP"),
            Self::OtherIp => ("ip", "other IP protocols"),
            Self::NotIp => ("not-ip", "not IP"),
            Self::NoPacket => ("not-a-packet", "pcapng blocks that hold no packet"),
            Self::Fragment => ("fragment", "IP fragments that a later frame completes"),
            Self::Esp => ("esp", "ESP, which may be encrypted"),
            Self::SipInTls => ("sip-tls", "TLS on SIP's port that stayed encrypted"),
            Self::SigComp => ("sigcomp", "SIP compressed with SigComp, which is not read"),
            Self::ProtectedLink => ("protected-link", "protected 802.11 or MACsec"),
            Self::Multiplexed => {
                ("multiplexed", "several packets in one frame that could not be parted")
            }
            Self::LinkType(_) => ("link-type", ""),
            Self::Embedded => ("embedded", "what looks like a message inside an unknown protocol"),
            Self::TooDeep => ("too-deep", "tunnels nested more than 8 deep"),
            Self::Unreadable => ("unreadable", "damaged or cut off before the UDP payload"),
            Self::Snapped => ("snapped", "UDP cut off by the snap length before it could be told"),
            Self::LostFragment => ("incomplete-fragment", "IP fragments that were never completed"),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Skipped {
    /// Nearly every frame of a large capture, so it is kept out of the map.
    rtp: u64,
    others: BTreeMap<Skip, u64>,
}

impl Skipped {
    #[inline]
    pub fn count(&mut self, skip: Skip) {
        self.add(skip, 1);
    }

    #[inline]
    pub fn add(&mut self, skip: Skip, frames: u64) {
        match skip {
            Skip::Rtp => self.rtp += frames,
            _ => *self.others.entry(skip).or_default() += frames,
        }
    }

    /// Moves fragments from those that were held to those that were lost.
    pub fn lose_fragments(&mut self, count: u64) {
        let held = self.others.entry(Skip::Fragment).or_default();
        *held = held.saturating_sub(count);
        self.add(Skip::LostFragment, count);
    }

    pub fn iter(&self) -> impl Iterator<Item = (Skip, u64)> {
        let others = self.others.iter().map(|(&skip, &count)| (skip, count));
        [(Skip::Rtp, self.rtp)].into_iter().chain(others).filter(|&(_, count)| count > 0)
    }
}
