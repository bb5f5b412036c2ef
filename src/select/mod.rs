//! Which messages the user wants to see. A selection sees a message before it is redacted.

mod constant;
mod error;
mod filter;
mod hosts;
mod lexer;
mod literal;
mod name;
pub(crate) mod names;
mod parser;
mod path;
mod record;
mod scalar;
mod term;
mod tshark;

use std::net::IpAddr;
use std::ops::RangeInclusive;

pub(crate) use hosts::{Hosts, HostsBuilder};
pub(crate) use parser::compile;
pub(crate) use scalar::Subject;

use crate::events::Origin;
use crate::finding::Finding;
use crate::protocol::Message;
use crate::protocol::schema::{Party, Privacy};
use crate::protocol::tree::Datum;

/// Each list that is not empty must have an entry that fits.
#[derive(Clone, Default)]
pub(crate) struct Selection {
    pub messages: Vec<&'static str>,
    /// The starts of their names.
    pub protocols: Vec<&'static str>,
    pub hosts: Vec<IpAddr>,
    pub ports: Vec<u16>,
    pub ssrcs: Vec<u32>,
    /// Parts of identities, in lower case.
    pub users: Vec<String>,
    pub frames: Vec<RangeInclusive<u64>>,
    /// Only what has an error or a warning.
    pub flagged: bool,
}

impl Selection {
    pub fn has_users(&self) -> bool {
        !self.users.is_empty()
    }

    pub fn is_wanted_user(&self, identity: &str) -> bool {
        let identity = identity.to_lowercase();
        self.users.iter().any(|wanted| identity.contains(wanted))
    }

    /// Whether anything but `flagged` narrows the choice.
    pub fn is_narrowed(&self) -> bool {
        let Self { messages, protocols, hosts, ports, ssrcs, users, frames, flagged: _ } = self;
        let names = messages.len() + protocols.len() + users.len();
        names + hosts.len() + ports.len() + ssrcs.len() + frames.len() > 0
    }

    /// For the commands that judge each message alone.
    pub fn takes_alone(&self, origin: &Origin, message: &Message) -> bool {
        (!self.flagged || message.findings.iter().any(Finding::is_fault))
            && self.takes(origin, message)
    }

    /// Leaves `flagged` to the caller, since a finding across messages comes later.
    pub fn takes(&self, origin: &Origin, message: &Message) -> bool {
        self.takes_whoever_is_named(origin, message)
            && (!self.has_users() || self.names_user(message))
    }

    /// Leaves out the users too, for a message on the leg of a wanted one.
    pub fn takes_whoever_is_named(&self, origin: &Origin, message: &Message) -> bool {
        fn any<T>(wanted: &[T], test: impl FnMut(&T) -> bool) -> bool {
            wanted.is_empty() || wanted.iter().any(test)
        }
        let ends = || origin.route.into_iter().flat_map(|route| [route.source, route.destination]);
        any(&self.frames, |range| range.contains(&origin.frame))
            && any(&self.messages, |&name| message.name() == Some(name))
            && any(&self.protocols, |name| message.protocol().starts_with(name))
            && any(&self.hosts, |&host| ends().any(|end| end.ip() == host))
            && any(&self.ports, |&port| ends().any(|end| end.port() == port))
            && any(&self.ssrcs, |&ssrc| has_ssrc(message, ssrc))
    }

    fn names_user(&self, message: &Message) -> bool {
        message.nodes.iter().any(|node| match (node.privacy, node.datum) {
            (Privacy::Identity(Party::User | Party::Alias), Datum::Text(span)) => {
                self.is_wanted_user(&String::from_utf8_lossy(message.resolve(span)))
            }
            _ => false,
        })
    }
}

fn has_ssrc(message: &Message, ssrc: u32) -> bool {
    let value = Datum::Number(ssrc.into());
    message.ssrc() == Some(ssrc)
        || message.nodes.iter().any(|node| node.datum == value && node.item.label.contains("SSRC"))
}
