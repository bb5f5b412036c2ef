//! A value that a filter spells out, and how the value of a name compares with it.

use std::cmp::Ordering;
use std::net::IpAddr;

use ipnet::IpNet;

use super::scalar::{BILLION, Scalar};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Constant {
    /// A number or a time.
    Billionths(i128),
    /// A code by its name. One number has several names where each message has its own table.
    Named(&'static str, u16),
    Octets(Vec<u8>),
    /// An address is a network of one.
    Network(IpNet),
    /// The addresses of a name in the hosts file.
    Host(Vec<IpAddr>),
}

impl Constant {
    pub fn integer(number: impl Into<i128>) -> Self {
        Self::Billionths(number.into() * BILLION)
    }

    pub fn word(text: &str) -> Self {
        Self::Octets(text.into())
    }

    /// How `value` stands to this. `None` if it is neither equal, less nor greater.
    #[inline]
    pub(super) fn place(&self, value: Scalar<'_>) -> Option<Ordering> {
        match (self, value) {
            (Self::Billionths(number), _) => Some(value.billionths()?.cmp(number)),
            (Self::Named(name, _), Scalar::Code(_, Some(its))) if its == *name => {
                Some(Ordering::Equal)
            }
            (Self::Named(_, number), _) => {
                Some(value.integer()?.cmp(&i64::from(*number))).filter(|order| order.is_ne())
            }
            (Self::Octets(octets), _) => Some(value.octets()?.cmp(octets)),
            (Self::Network(network), _) => match value.address()? {
                address if network.contains(&address) => Some(Ordering::Equal),
                _ => value.order(Scalar::Address(network.network())),
            },
            (Self::Host(addresses), _) => {
                addresses.contains(&value.address()?).then_some(Ordering::Equal)
            }
        }
    }
}
