//! What a frame holds, as the layers above see it.

use super::route::Route;
use super::sighting::Sighting;
use super::skip::Skip;

const MAX_DEPTH: usize = 8;

/// Where a payload ends, compared with what was captured of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Whole,
    /// The capture lacks this many octets.
    Cut(usize),
    /// Offload left every length at 0, so link padding may follow the payload.
    Unknown,
    /// The IP packet is whole and so is the payload, but the UDP header states another length.
    /// Both numbers count that header.
    Misstated {
        stated: u16,
        actual: u16,
    },
}

impl Ending {
    /// How many octets were sent beyond those that were captured.
    #[inline]
    pub fn missing(self) -> usize {
        if let Self::Cut(missing) = self { missing } else { 0 }
    }
}

/// Cuts `data` to the length that a header states, which drops link padding and check sequences.
#[inline]
pub(super) fn trimmed(data: &[u8], length: usize) -> (&[u8], Ending) {
    match data.get(..length) {
        Some(payload) => (payload, Ending::Whole),
        None => (data, Ending::Cut(length - data.len())),
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Tunnel {
    #[default]
    GtpU,
    Vxlan,
    Geneve,
    Gre,
    Erspan,
    IpInIp,
    Tzsp,
    Esp,
}

/// The tunnels around a datagram.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tunnels {
    depth: u8,
    list: [Tunnel; MAX_DEPTH],
    /// Of the innermost GTP-U, as octets so that the struct needs no padding.
    teid: [u8; 4],
}

impl Tunnels {
    pub(super) fn push(&mut self, tunnel: Tunnel, id: u32) -> Result<(), Skip> {
        *self.list.get_mut(usize::from(self.depth)).ok_or(Skip::TooDeep)? = tunnel;
        self.depth += 1;
        if tunnel == Tunnel::GtpU {
            self.teid = id.to_ne_bytes();
        }
        Ok(())
    }

    /// The endpoint ID of the innermost GTP-U tunnel.
    pub fn teid(&self) -> Option<u32> {
        self.list[..self.depth.into()]
            .contains(&Tunnel::GtpU)
            .then(|| u32::from_ne_bytes(self.teid))
    }

    /// Outermost first.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.list[..self.depth.into()].iter().map(|tunnel| match tunnel {
            Tunnel::GtpU => "GTP-U",
            Tunnel::Vxlan => "VXLAN",
            Tunnel::Geneve => "Geneve",
            Tunnel::Gre => "GRE",
            Tunnel::Erspan => "ERSPAN",
            Tunnel::IpInIp => "IP in IP",
            Tunnel::Tzsp => "TZSP",
            Tunnel::Esp => "ESP",
        })
    }
}

/// How a datagram was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Discovery {
    /// Each header led to the next.
    Walked,
    /// It was looked for behind a header that is not known.
    Searched,
}

#[derive(Debug)]
pub(crate) struct Datagram<'a> {
    /// `None` if no IP header came with it.
    pub route: Option<Route>,
    pub sighting: Sighting,
    pub discovery: Discovery,
    pub tunnels: Tunnels,
    pub payload: &'a [u8],
    pub ending: Ending,
    /// The frames that it was put together from, if it was fragmented.
    pub fragments: &'a [u64],
}

#[derive(Debug)]
pub(crate) struct Segment<'a> {
    pub route: Route,
    /// `None` if it was exported without its header.
    pub sequence: Option<u32>,
    /// A client's SYN: what came before on this connection no longer counts.
    pub opens: bool,
    pub payload: &'a [u8],
    /// The capture lacks the end of the payload.
    pub is_cut: bool,
}

/// What a frame turned out to hold.
#[derive(Debug)]
pub(crate) enum Content<'a> {
    Udp(Datagram<'a>),
    /// The start of a datagram whose other fragments have not come yet. Its frame is also
    /// accounted for as a fragment.
    FirstFragment(Datagram<'a>),
    Tcp(Segment<'a>, Sighting, Tunnels),
    /// The payload is the whole packet, with its header.
    Sctp(Datagram<'a>),
    /// ICMP says that a UDP datagram on this route met a closed port.
    Unreachable(Route),
    Nothing(Skip),
}
