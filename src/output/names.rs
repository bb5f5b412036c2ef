//! Short names for the parties of a call.

use std::collections::{HashMap, HashSet};
use std::net::{IpAddr, SocketAddr};

use super::fit::shortened;
use crate::analysis::{LegSummary, LinkedTransaction, Listener};
use crate::role::Role;
use crate::select::Hosts;
use crate::sip::Transaction;
use crate::text::{escaped, grouped};

const LONGEST_NAME: usize = 24;

/// The user part of a URI.
pub(super) fn user_name(user: &str) -> String {
    if user.bytes().all(|octet| octet.is_ascii_digit()) {
        return shortened(&format!("user {user}"), LONGEST_NAME);
    }
    let address = user.split_once(':').map_or(user, |(_, address)| address);
    let name = address.split('@').next().filter(|name| !name.is_empty()).unwrap_or(user);
    shortened(&escaped(name), LONGEST_NAME)
}

pub(super) fn host_name(ip: IpAddr, hosts: Hosts) -> Option<String> {
    hosts.name(ip).map(|name| shortened(name, LONGEST_NAME))
}

/// That of the user, or else of the host.
pub(super) fn client_name(user: Option<&str>, ip: IpAddr, hosts: Hosts) -> String {
    user.map(user_name).or_else(|| host_name(ip, hosts)).unwrap_or_else(|| ip.to_string())
}

pub(super) fn listener_name(listener: &Listener, hosts: Hosts) -> String {
    client_name(listener.user.as_deref(), listener.client.ip(), hosts)
}

/// The client's end of a transaction and the other. If SIP does not tell, the requester is first.
pub(super) fn sip_ends(transaction: &Transaction) -> (SocketAddr, SocketAddr) {
    let route = transaction.route;
    match transaction.requester {
        Some(Role::Server) => (route.destination, route.source),
        _ => (route.source, route.destination),
    }
}

/// For each SIP identity, the user behind it, if the input shows only one. A client registers
/// before anything names its user, and some servers call a user by its SIP identity.
pub(super) struct SoleUsers<'a>(HashMap<&'a str, Option<&'a str>>);

impl<'a> SoleUsers<'a> {
    pub fn of(exchanges: &'a [LinkedTransaction]) -> Self {
        let mut users = HashMap::new();
        for LinkedTransaction { transaction, .. } in exchanges {
            if let Some((identity, user)) =
                transaction.sip_identity.as_deref().zip(transaction.user.as_deref())
            {
                let sole = users.entry(identity).or_insert(Some(user));
                if *sole == Some(identity) {
                    *sole = Some(user);
                }
                sole.take_if(|known| *known != user && identity != user);
            }
        }
        Self(users)
    }

    /// The user behind `name` if that is a SIP identity, and otherwise `name`.
    pub fn behind(&self, name: &'a str) -> &'a str {
        self.0.get(name).copied().flatten().unwrap_or(name)
    }

    pub fn of_client(&self, transaction: &'a Transaction) -> Option<&'a str> {
        match transaction.user.as_deref() {
            Some(user) => Some(self.behind(user)),
            None => *self.0.get(transaction.sip_identity.as_deref()?)?,
        }
    }
}

pub(super) fn sip_client_name(transaction: &Transaction, hosts: Hosts) -> String {
    let user = transaction.user.as_deref().or(transaction.sip_identity.as_deref());
    client_name(user, sip_ends(transaction).0.ip(), hosts)
}

/// `radio-7 (192.0.2.10:41002)`, or the address alone.
pub(super) fn host_and_address(endpoint: SocketAddr, hosts: Hosts) -> String {
    match hosts.name(endpoint.ip()) {
        Some(name) => format!("{name} ({endpoint})"),
        None => endpoint.to_string(),
    }
}

/// A name for the client of each leg: that of its user, or else of its host. Where two clients
/// would get one name, both get their address and port.
pub(super) fn client_addresses(legs: &[LegSummary], hosts: Hosts) -> Vec<String> {
    let short = |leg: &LegSummary| client_name(leg.user.as_deref(), leg.client.ip(), hosts);
    let names: Vec<_> = legs.iter().map(short).collect();
    let (mut users, mut clients, mut ambiguous) = (HashMap::new(), HashMap::new(), HashSet::new());
    for (name, leg) in names.iter().zip(legs) {
        let other_user = *users.entry(name).or_insert(&leg.user) != &leg.user;
        let other_client = *clients.entry((name, leg.call)).or_insert(leg.client) != leg.client;
        if other_user || other_client && leg.user.is_none() {
            ambiguous.insert(name);
        }
    }
    let name = |(name, leg): (&String, &LegSummary)| {
        if ambiguous.contains(name) { hosts.endpoint(leg.client) } else { name.clone() }
    };
    names.iter().zip(legs).map(name).collect()
}

/// `a, b and c`, or `a, b and 12 more` if there are more than `most`.
pub(super) fn listed(names: impl IntoIterator<Item = impl AsRef<str>>, most: usize) -> String {
    let mut names = names.into_iter();
    let mut shown: Vec<_> = names.by_ref().take(most).map(|it| it.as_ref().to_owned()).collect();
    let last = match names.count() {
        0 if shown.len() < 2 => return shown.concat(),
        0 => shown.pop().unwrap_or_default(),
        more => format!("{} more", grouped(more as u64)),
    };
    format!("{} and {last}", shown.join(", "))
}
