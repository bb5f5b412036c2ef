//! From a frame to its innermost UDP datagram or TCP segment.
//!
//! Each layer is a function that takes octets and says what follows them. Every read is checked,
//! so nothing here can panic, and only a fragment costs an allocation.

mod fragments;
mod ip;
mod link;
mod quick;
mod skip;
mod transport;
mod tunnel;

use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use fragments::{Fragment, Reassembler};
pub(crate) use quick::plain_rtp;
pub(crate) use skip::{Skip, Skipped};
pub(crate) use transport::is_rtp;
pub(crate) use tunnel::Tunnels;

use crate::capture::{Frame, Link};

/// Where a payload ends, compared with what was captured of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Whole,
    /// The capture lacks this many octets.
    Cut(usize),
    /// Offload left every length at 0, so link padding may follow the payload.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Route {
    pub source: SocketAddr,
    pub destination: SocketAddr,
}

#[derive(Debug)]
pub(crate) struct Datagram<'a> {
    /// `None` for hex input.
    pub route: Option<Route>,
    pub tunnels: Tunnels,
    pub payload: &'a [u8],
    pub ending: Ending,
    /// The frames that it was put together from, if it was fragmented.
    pub fragments: &'a [u64],
}

#[derive(Debug)]
pub(crate) struct Segment<'a> {
    pub route: Route,
    pub sequence: u32,
    /// SYN or RST: what came before on this route no longer counts.
    pub restarts: bool,
    pub payload: &'a [u8],
}

/// What a frame turned out to hold.
#[derive(Debug)]
pub(crate) enum Content<'a> {
    Udp(Datagram<'a>),
    Tcp(Segment<'a>),
    Nothing(Skip),
}

/// The next header.
#[derive(Clone, Copy, Debug)]
enum Layer {
    Ethernet,
    EtherType(u16),
    Ppp,
    Ip,
    /// By IP protocol number.
    Protocol(u8),
}

enum Step<'a> {
    Next(Layer, &'a [u8]),
    Fragment(Fragment<'a>),
    Udp(Route, &'a [u8], Ending),
    Tcp(Segment<'a>),
}

type Stepped<'a> = Result<Step<'a>, Skip>;

/// What the outer layers have said.
struct Path {
    source: IpAddr,
    destination: IpAddr,
    /// Of the IP payload.
    ending: Ending,
    tunnels: Tunnels,
    /// A digest of the interface, VLANs and tunnel IDs. Fragments belong together only within one.
    channel: u64,
}

impl Path {
    fn enter_channel(&mut self, id: u32) {
        self.channel =
            (self.channel.rotate_left(23) ^ u64::from(id)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    fn route(&self, source: u16, destination: u16) -> Route {
        Route {
            source: SocketAddr::new(self.source, source),
            destination: SocketAddr::new(self.destination, destination),
        }
    }
}

fn be16(data: &[u8], offset: usize) -> Result<u16, Skip> {
    after(data, offset)?
        .first_chunk()
        .map(|octets| u16::from_be_bytes(*octets))
        .ok_or(Skip::Unreadable)
}

fn be32(data: &[u8], offset: usize) -> Result<u32, Skip> {
    after(data, offset)?
        .first_chunk()
        .map(|octets| u32::from_be_bytes(*octets))
        .ok_or(Skip::Unreadable)
}

fn after(data: &[u8], offset: usize) -> Result<&[u8], Skip> {
    data.get(offset..).ok_or(Skip::Unreadable)
}

fn next(layer: Layer, data: &[u8], header: usize) -> Stepped<'_> {
    Ok(Step::Next(layer, after(data, header)?))
}

#[derive(Default)]
pub(crate) struct Walker {
    fragments: Reassembler,
}

impl Walker {
    /// Calls `found` once, with what the frame holds.
    #[inline]
    pub fn walk(&mut self, frame: &Frame<'_>, found: &mut impl FnMut(Content<'_>)) {
        let nowhere = IpAddr::V4(Ipv4Addr::UNSPECIFIED);
        let mut path = Path {
            source: nowhere,
            destination: nowhere,
            ending: Ending::Whole,
            tunnels: Tunnels::default(),
            channel: frame.interface.into(),
        };
        match frame.link {
            Link::Type(link) => {
                self.descend(link::by_type(link, frame.data), frame, &mut path, &[], found)
            }
            Link::NoPacket => found(Content::Nothing(Skip::NoPacket)),
            Link::Payload => found(Content::Udp(Datagram {
                route: None,
                tunnels: path.tunnels,
                payload: frame.data,
                ending: Ending::Whole,
                fragments: &[],
            })),
        }
    }

    fn descend(
        &mut self,
        mut step: Stepped<'_>,
        frame: &Frame<'_>,
        path: &mut Path,
        fragments: &[u64],
        found: &mut impl FnMut(Content<'_>),
    ) {
        // Each step that does not end the walk uses up octets or leads to one that does.
        while let Ok(Step::Next(layer, data)) = step {
            step = match layer {
                Layer::Ethernet => link::ethernet(data),
                Layer::EtherType(ether_type) => link::by_ether_type(ether_type, data, path),
                Layer::Ppp => link::ppp(data),
                Layer::Ip => ip::packet(data, path),
                Layer::Protocol(protocol) => ip::by_protocol(protocol, data, path),
            };
        }
        match step {
            Ok(Step::Next(..)) => {}
            Ok(Step::Udp(route, payload, ending)) => {
                found(Content::Udp(Datagram {
                    route: Some(route),
                    tunnels: path.tunnels,
                    payload,
                    ending,
                    fragments,
                }));
            }
            Ok(Step::Tcp(segment)) => found(Content::Tcp(segment)),
            Ok(Step::Fragment(fragment)) => {
                match self.fragments.add(&fragment, path, frame, fragments) {
                    Some(whole) => {
                        path.ending = whole.ending;
                        let step = ip::reassembled(whole.protocol, &whole.data);
                        self.descend(step, frame, path, &whole.frames, found);
                    }
                    None => found(Content::Nothing(Skip::Fragment)),
                }
            }
            Err(skip) => found(Content::Nothing(skip)),
        }
    }

    /// At the end of the input: how many fragments never became part of a whole datagram.
    pub fn abandoned_fragments(&mut self) -> u64 {
        self.fragments.abandon_all()
    }
}
