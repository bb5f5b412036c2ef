//! The parties of all the ladders of one input.

use std::collections::HashMap;
use std::net::{IpAddr, SocketAddr};

use super::diagram::Lifeline;
use crate::analysis::LegSummary;
use crate::output::names::{client_name, host_and_address, host_name};
use crate::select::Hosts;
use crate::text::escaped;
use crate::uri::UriKey;

#[derive(PartialEq, Eq, Hash)]
enum LifelineKey<'a> {
    /// The user is part of the key, since another user may get the port later.
    Client(SocketAddr, Option<&'a str>),
    SipClient(IpAddr, Option<&'a str>),
    /// A server's ports are one party, since it may use one for each leg.
    Server(IpAddr),
    Group(SocketAddr),
}

/// A party is an index into `lifelines`.
pub(super) struct Parties<'a> {
    pub lifelines: Vec<Lifeline>,
    places: HashMap<LifelineKey<'a>, usize>,
    /// The lifeline that each user last had in SIP.
    sip_users: HashMap<&'a str, usize>,
    hosts: Hosts,
}

impl<'a> Parties<'a> {
    pub fn new(hosts: Hosts) -> Self {
        Self { lifelines: Vec::new(), places: HashMap::new(), sip_users: HashMap::new(), hosts }
    }

    fn party(&mut self, key: LifelineKey<'a>, lifeline: impl FnOnce(Hosts) -> Lifeline) -> usize {
        *self.places.entry(key).or_insert_with(|| {
            self.lifelines.push(lifeline(self.hosts));
            self.lifelines.len() - 1
        })
    }

    pub fn client(&mut self, leg: &'a LegSummary, name: &str) -> usize {
        let user = leg.user.as_deref();
        self.party(LifelineKey::Client(leg.client, user), |hosts| Lifeline {
            name: name.into(),
            address: hosts.endpoint(leg.client),
            description: with_user(host_and_address(leg.client, hosts), user),
            person: user.map(|user| (leg.client.ip(), UriKey::of(user))),
        })
    }

    pub fn peer(&mut self, leg: &LegSummary) -> usize {
        if !leg.off_network {
            return self.server(leg.peer.ip(), "server");
        }
        self.party(LifelineKey::Group(leg.peer), |hosts| Lifeline {
            name: "everyone".into(),
            address: hosts.endpoint(leg.peer),
            description: format!("{}, off-network", host_and_address(leg.peer, hosts)),
            person: None,
        })
    }

    /// A server's request may be seen on its way to a proxy, which is then not the user's address.
    pub fn sip_client(&mut self, client: SocketAddr, user: Option<&'a str>) -> usize {
        let is_proxy = self.places.contains_key(&LifelineKey::Server(client.ip()));
        if let Some(&known) = user.filter(|_| is_proxy).and_then(|it| self.sip_users.get(it)) {
            return known;
        }
        let party = self.party(LifelineKey::SipClient(client.ip(), user), |hosts| Lifeline {
            name: client_name(user, client.ip(), hosts),
            address: hosts.endpoint(client),
            description: with_user(host_and_address(client, hosts), user),
            person: user.map(|user| (client.ip(), UriKey::of(user))),
        });
        self.sip_users.extend(user.map(|user| (user, party)));
        party
    }

    /// A server that also controls a floor keeps the name that [`Self::peer`] gave it before.
    pub fn sip_server(&mut self, ip: IpAddr) -> usize {
        self.server(ip, "SIP server")
    }

    fn server(&mut self, ip: IpAddr, role: &str) -> usize {
        self.party(LifelineKey::Server(ip), |hosts| Lifeline {
            name: host_name(ip, hosts).unwrap_or_else(|| role.into()),
            address: ip.to_string(),
            description: ip.to_string(),
            person: None,
        })
    }
}

fn with_user(address: String, user: Option<&str>) -> String {
    match user.filter(|user| user.contains(':')) {
        Some(user) => format!("{address}, {}", escaped(user)),
        None => address,
    }
}
