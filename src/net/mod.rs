//! From a frame to its innermost UDP datagram or TCP segment, and from segments to byte streams.
//!
//! Each layer is a function that takes octets and says what follows them. Every read is checked,
//! so nothing here can panic, and only a fragment or a stream costs an allocation.

mod bundle;
mod content;
mod esp;
mod exported;
mod fragments;
pub(crate) mod hep;
mod icmp;
mod ip;
mod layers;
mod link;
pub(crate) mod msrp;
mod numbers;
mod octets;
mod path;
mod quick;
mod route;
pub(crate) mod sctp;
mod search;
mod sighting;
mod skip;
mod step;
mod stream;
mod tcp;
mod tls;
mod transport;
mod tunnel;
mod walker;
pub(crate) mod websocket;
mod wifi;

#[cfg(test)]
mod tests;

pub(crate) use content::{Content, Datagram, Discovery, Ending, Segment, Tunnels};
pub(crate) use quick::plain_rtp;
pub(crate) use route::{PackedRoute, Route};
pub(crate) use sighting::{Sighting, Vantage};
pub(crate) use skip::{Skip, Skipped};
pub(crate) use stream::{Framed, Framing, FramingState};
pub(crate) use tcp::{Application, Connections};
pub(crate) use transport::is_rtp;
pub(crate) use walker::Walker;
