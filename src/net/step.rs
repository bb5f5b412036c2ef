//! What one layer says of the next.

use super::content::{Ending, Segment};
use super::fragments::Fragment;
use super::octets::after;
use super::route::Route;
use super::skip::Skip;

/// The next header.
#[derive(Clone, Copy, Debug)]
pub(super) enum Layer {
    /// By its number in the LINKTYPE registry.
    Link(u16),
    Ethernet,
    EtherType(u16),
    Ppp,
    Ip,
    /// By IP protocol number.
    Protocol(u8),
}

/// A way to put several packets into one frame.
#[derive(Clone, Copy, Debug)]
pub(super) enum Bundle {
    /// Qualcomm's, between a modem and its host.
    Qmap,
    /// 802.11's aggregate.
    Amsdu,
}

pub(super) enum Step<'a> {
    Next(Layer, &'a [u8]),
    Fragment(Fragment<'a>),
    Bundle(Bundle, &'a [u8]),
    /// It is not in the clear.
    Esp(&'a [u8], Ending),
    Udp(Option<Route>, &'a [u8], Ending),
    Tcp(Segment<'a>),
    /// The packet, with its header.
    Sctp(Route, &'a [u8]),
    Unreachable(Route),
}

pub(super) type Stepped<'a> = Result<Step<'a>, Skip>;

pub(super) fn next(layer: Layer, data: &[u8], header: usize) -> Stepped<'_> {
    Ok(Step::Next(layer, after(data, header)?))
}
