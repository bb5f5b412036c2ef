//! One value of a name, as a filter tests it and a column prints it.

use std::cmp::Ordering;
use std::net::{IpAddr, SocketAddr};

use super::hosts::Hosts;
use crate::events::Origin;
use crate::finding::Finding;
use crate::protocol::{Field, Message};
use crate::time::{Interval, Time};

/// Numbers are compared in billionths, so that times and coordinates are exact.
pub(super) const BILLION: i128 = 1_000_000_000;

/// What names have their values in.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub origin: &'a Origin,
    /// `None` for a frame of SIP or RTP.
    pub message: Option<&'a Message>,
    pub findings: &'a [Finding],
    pub hosts: Hosts,
}

impl<'a> Subject<'a> {
    pub fn new(origin: &'a Origin, message: &'a Message, hosts: Hosts) -> Self {
        Self { origin, message: Some(message), findings: &message.findings, hosts }
    }
}

/// Is given each value of a name in turn, until it returns true.
pub(crate) type Probe<'p> = &'p mut dyn FnMut(Scalar<'_>) -> bool;

#[derive(Clone, Copy)]
pub(crate) enum Scalar<'a> {
    Number(i64),
    Code(u32, Option<&'static str>),
    Seconds(Interval),
    Degrees(f64),
    Flag(bool),
    /// As sent, so perhaps not UTF-8.
    Text(&'a [u8]),
    Octets(&'a [u8]),
    /// The name of a protocol, which a column shows, and its octets, which only a filter may see.
    Layer(&'static str, &'a [u8]),
    Address(IpAddr),
    /// With the name of its host, if there is one.
    Endpoint(SocketAddr, Option<&'static str>),
    Time(Time),
    /// A field that is made of parts.
    Parts(Field<'a>),
    /// Text that redaction has removed.
    Masked,
}

impl<'a> Scalar<'a> {
    pub(super) fn word(text: &'a str) -> Self {
        Self::Text(text.as_bytes())
    }

    pub(super) fn integer(self) -> Option<i64> {
        match self {
            Self::Number(number) => Some(number),
            Self::Code(value, _) => Some(value.into()),
            Self::Flag(set) => Some(set.into()),
            _ => None,
        }
    }

    pub(super) fn billionths(self) -> Option<i128> {
        match self {
            Self::Seconds(Interval(nanoseconds)) | Self::Time(Time(nanoseconds)) => {
                Some(nanoseconds.into())
            }
            // To six decimals, so that a value copied from the output is equal.
            Self::Degrees(degrees) => Some((degrees * 1e6).round() as i128 * 1000),
            _ => Some(i128::from(self.integer()?) * BILLION),
        }
    }

    /// Those of a code are its name.
    pub(super) fn octets(self) -> Option<&'a [u8]> {
        match self {
            Self::Text(octets) | Self::Octets(octets) | Self::Layer(_, octets) => Some(octets),
            Self::Code(_, name) => name.map(str::as_bytes),
            _ => None,
        }
    }

    pub(super) fn address(self) -> Option<IpAddr> {
        match self {
            Self::Address(address) => Some(address),
            Self::Endpoint(endpoint, _) => Some(endpoint.ip()),
            _ => None,
        }
    }

    /// `None` if the two have no order.
    pub(super) fn order(self, other: Scalar<'_>) -> Option<Ordering> {
        if let Some((left, right)) = self.billionths().zip(other.billionths()) {
            return Some(left.cmp(&right));
        }
        if let Some((left, right)) = self.address().zip(other.address()) {
            return (left.is_ipv4() == right.is_ipv4()).then(|| left.cmp(&right));
        }
        Some(self.octets()?.cmp(other.octets()?))
    }
}
