//! What one layer says of the next.

use super::content::{Ending, Route, Segment};
use super::fragments::Fragment;
use super::octets::after;
use super::skip::Skip;

/// The next header.
#[derive(Clone, Copy, Debug)]
pub(super) enum Layer {
    Ethernet,
    EtherType(u16),
    Ppp,
    Ip,
    /// By IP protocol number.
    Protocol(u8),
}

pub(super) enum Step<'a> {
    Next(Layer, &'a [u8]),
    Fragment(Fragment<'a>),
    Udp(Route, &'a [u8], Ending),
    Tcp(Segment<'a>),
}

pub(super) type Stepped<'a> = Result<Step<'a>, Skip>;

pub(super) fn next(layer: Layer, data: &[u8], header: usize) -> Stepped<'_> {
    Ok(Step::Next(layer, after(data, header)?))
}
