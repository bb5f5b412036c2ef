//! The two ends of a leg, and which of them is the client.

use std::net::{IpAddr, SocketAddr};

use crate::evidence::{FloorFields, Kind, Stamp};
use crate::net::Route;
use crate::role::Role;

/// Earlier addresses that are remembered for one end.
const MAX_FORMER: usize = 8;

/// An end stays itself when its address or its role turns out to be another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    First,
    Second,
}

impl End {
    pub fn other(self) -> Self {
        match self {
            Self::First => Self::Second,
            Self::Second => Self::First,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// One client and one server.
    OnNetwork,
    /// A server sends to a multicast address (MBMS).
    Broadcast,
    /// The client sends to its peers, and there is no server (TS 24.380 7).
    OffNetwork,
}

#[derive(Clone, Debug)]
struct EndRecord {
    endpoint: SocketAddr,
    former: Vec<SocketAddr>,
    sent: u64,
    first_sent: Option<Stamp>,
    /// In the header of its last message.
    ssrc: Option<u32>,
    /// Messages which show that it is the client: those that it sent, and those sent to it.
    as_sender: u32,
    as_receiver: u32,
    /// Weaker signs of the same.
    hints: u32,
    first_sign: Option<u64>,
}

impl EndRecord {
    fn new(endpoint: SocketAddr) -> Self {
        Self {
            endpoint,
            former: Vec::new(),
            sent: 0,
            first_sent: None,
            ssrc: None,
            as_sender: 0,
            as_receiver: 0,
            hints: 0,
            first_sign: None,
        }
    }

    fn signs(&self) -> u32 {
        self.as_sender.saturating_add(self.as_receiver)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Ends {
    parties: [EndRecord; 2],
    client: End,
    /// The messages with a direction that named a user in User ID, as all do off-network.
    with_user: u32,
    /// Of its first message and its last.
    frames: Option<(u64, u64)>,
    off_network: bool,
}

/// A subnet's broadcast address cannot be told from a host's, except that it never sends.
fn may_be_group(address: IpAddr) -> bool {
    address.is_multicast() || matches!(address, IpAddr::V4(address) if address.octets()[3] == 255)
}

impl Ends {
    /// The client is the first end.
    pub(super) fn new(client: SocketAddr, server: SocketAddr) -> Self {
        let parties = [EndRecord::new(client), EndRecord::new(server)];
        Self { parties, client: End::First, with_user: 0, frames: None, off_network: false }
    }

    fn party(&self, role: Role) -> &EndRecord {
        &self.parties[self.end(role) as usize]
    }

    pub fn end(&self, role: Role) -> End {
        if role == Role::Client { self.client } else { self.client.other() }
    }

    pub fn role(&self, end: End) -> Role {
        if end == self.client { Role::Client } else { Role::Server }
    }

    pub fn endpoint(&self, role: Role) -> SocketAddr {
        self.party(role).endpoint
    }

    /// Every address that it has had, from the first to the present one.
    pub fn endpoints(&self, role: Role) -> impl Iterator<Item = SocketAddr> + Clone {
        let party = self.party(role);
        party.former.iter().copied().chain([party.endpoint])
    }

    /// Whether messages have gone both ways, and through one port of the server.
    pub fn is_symmetric(&self) -> bool {
        self.parties.iter().all(|party| party.sent > 0)
            && self.party(Role::Server).former.is_empty()
    }

    /// From the client to the server.
    pub fn route(&self) -> Route {
        Route { source: self.endpoint(Role::Client), destination: self.endpoint(Role::Server) }
    }

    pub fn sent(&self, role: Role) -> u64 {
        self.party(role).sent
    }

    /// The first and the last that have held a message.
    pub fn frames(&self) -> Option<(u64, u64)> {
        self.frames
    }

    pub fn first_sent(&self, role: Role) -> Option<Stamp> {
        self.party(role).first_sent
    }

    pub fn ssrc(&self, role: Role) -> Option<u32> {
        self.party(role).ssrc
    }

    pub fn mode(&self) -> Mode {
        if self.off_network {
            Mode::OffNetwork
        } else if self.parties.iter().any(|party| party.endpoint.ip().is_multicast()) {
            Mode::Broadcast
        } else {
            Mode::OnNetwork
        }
    }

    /// The end that may stand for many parties.
    pub fn group_address(&self) -> Option<SocketAddr> {
        let is_group = |party: &&EndRecord| party.sent == 0 && may_be_group(party.endpoint.ip());
        self.parties.iter().find(is_group).map(|party| party.endpoint)
    }

    /// Whether nothing yet speaks against an off-network private call.
    pub fn all_name_a_user(&self) -> bool {
        let signs = self.parties[0].signs().saturating_add(self.parties[1].signs());
        self.with_user == signs && self.parties.iter().any(|party| party.as_receiver > 0)
    }

    pub(super) fn move_end(&mut self, role: Role, endpoint: SocketAddr) {
        let party = &mut self.parties[self.end(role) as usize];
        let old = std::mem::replace(&mut party.endpoint, endpoint);
        if old != endpoint && party.former.len() < MAX_FORMER {
            party.former.push(old);
        }
    }

    /// The ends have not moved, but are better known by these addresses.
    pub(super) fn replace(&mut self, route: Route) {
        self.parties[self.client as usize].endpoint = route.source;
        self.parties[self.client.other() as usize].endpoint = route.destination;
    }

    /// SIP shows that the present client is one.
    pub(super) fn confirm_client(&mut self) {
        let party = &mut self.parties[self.client as usize];
        party.hints = party.hints.saturating_add(1);
    }

    /// Whoever sends to a group, or sent first to a peer, stands as the client.
    pub(super) fn set_off_network(&mut self) {
        self.off_network = true;
        let first_frame =
            |party: &EndRecord| party.first_sent.map_or(u64::MAX, |stamp| stamp.frame);
        let second_began = first_frame(&self.parties[1]) < first_frame(&self.parties[0]);
        self.client = if second_began { End::Second } else { End::First };
    }

    pub(super) fn count(&mut self, sender: End, at: Stamp, fields: &FloorFields) {
        let (first, last) = self.frames.unwrap_or((at.frame, at.frame));
        self.frames = Some((first.min(at.frame), last.max(at.frame)));
        let was_to_group = self.group_address().is_some();
        let party = &mut self.parties[sender as usize];
        party.sent += 1;
        party.first_sent.get_or_insert(at);
        party.ssrc = fields.header_ssrc.or(party.ssrc);
        let is_to_group = self.group_address().is_some();
        // Release Multi Talker has a User ID on MBMS too, and is never sent off-network (8.2.14).
        let is_from_user = fields.sender == Some(Role::Client)
            || fields.has_user_id && fields.kind != Kind::ReleaseMultiTalker;
        if is_to_group && is_from_user {
            self.set_off_network();
        } else if was_to_group && !is_to_group {
            self.off_network = false;
        }
    }

    /// Takes in what a message that is no repeat says of the roles. Says whether they changed.
    pub(super) fn vote(&mut self, sender: End, at: Stamp, fields: &FloorFields) -> bool {
        let Some(role) = fields.sender.or(fields.likely_sender) else { return false };
        let client = if role == Role::Client { sender } else { sender.other() };
        let party = &mut self.parties[client as usize];
        let count = match (fields.sender, role) {
            (None, _) => &mut party.hints,
            (Some(_), Role::Client) => &mut party.as_sender,
            (Some(_), Role::Server) => &mut party.as_receiver,
        };
        *count = count.saturating_add(1);
        if fields.sender.is_some() {
            party.first_sign.get_or_insert(at.frame);
            self.with_user = self.with_user.saturating_add(fields.user.is_some().into());
        }
        if client == self.client || self.off_network {
            return false;
        }
        let (present, rival) = (self.party(Role::Client), self.party(Role::Server));
        // In an off-network private call the parties take turns to arbitrate.
        if present.signs() > 0 && rival.signs() > 0 && self.all_name_a_user() {
            self.set_off_network();
            return true;
        }
        // One message against one: the later is as good, and nothing much is lost with the first.
        let is_toss_up = present.signs() == 1 && rival.signs() == 1 && present.hints == 0;
        let overturns =
            is_toss_up || (rival.signs(), rival.hints) > (present.signs(), present.hints);
        if overturns {
            self.client = client;
        }
        overturns
    }

    /// If both ends have played their parts, and at most a quarter of the messages say otherwise:
    /// how many show the roles, and the frame of the first.
    pub fn clear_roles(&self) -> Option<(u32, u64)> {
        let (client, against) = (self.party(Role::Client), self.party(Role::Server).signs());
        let is_clear =
            client.as_sender > 0 && client.as_receiver > 0 && client.signs() / 3 >= against.max(1);
        Some((client.signs(), client.first_sign?)).filter(|_| is_clear)
    }
}
