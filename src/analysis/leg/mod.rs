//! One client's control channel: a pair of addresses with ports.

mod conflict;
mod signalled;

use std::net::{IpAddr, SocketAddr};
use std::rc::Rc;
use std::sync::Arc;

use super::acks::Acks;
use super::dialogs::Announcement;
use super::facts::{Facts, Kind};
use super::floor::{BurstEnd, Bursts, Moment, Requests};
use super::roles::{Roles, Side};
use super::session::Sessions;
use super::{Anchor, Options, PATIENCE, Placed, compact};
use crate::finding::Code;
use crate::net::Route;
use crate::time::{Interval, Time};

/// The same packet within this time was captured twice, not sent twice.
const DUPLICATE: Interval = Interval::millis(1);
const MAX_DEFERRED: usize = 16;

/// What is known of one end, if it is the client.
#[derive(Default)]
pub(super) struct Client {
    pub user: Option<Arc<str>>,
    pub announcement: Option<Rc<Announcement>>,
    pub requests: Requests,
    pub bursts: Bursts,
    pub sessions: Sessions,
    /// In the header of its last message.
    ssrc: Option<u32>,
}

#[derive(Clone, Copy)]
struct Sent {
    sender: Side,
    content: u64,
    first: Moment,
    last: Time,
}

pub(super) struct Leg {
    ends: [SocketAddr; 2],
    /// Roles can be mistaken at first, so each end that has acted as a client has its own state.
    clients: [Option<Box<Client>>; 2],
    roles: Roles,
    acks: Acks,
    /// Findings that wait for proof that the capture holds both directions.
    deferred: Vec<Placed>,
    recent: Vec<(Side, u64, Time)>,
    /// The last message of floor control, and of call control.
    previous: [Option<Sent>; 2],
    to_group: bool,
    pub first: Option<Moment>,
    pub last_seen: Time,
    pub sent: [u64; 2],
    pub encrypted: u64,
    /// Some message had no time.
    pub untimed: bool,
}

/// A subnet's broadcast address cannot be told from a host's, except that it never sends.
fn may_be_group(address: IpAddr) -> bool {
    address.is_multicast() || matches!(address, IpAddr::V4(address) if address.octets()[3] == 255)
}

impl Leg {
    pub fn new(route: Route, now: Time) -> Self {
        Self {
            ends: [route.source, route.destination],
            clients: [None, None],
            roles: Roles::default(),
            acks: Acks::default(),
            deferred: Vec::new(),
            recent: Vec::new(),
            previous: [None; 2],
            to_group: false,
            first: None,
            last_seen: now,
            sent: [0; 2],
            encrypted: 0,
            untimed: false,
        }
    }

    pub fn endpoint(&self, side: Side) -> SocketAddr {
        self.ends[side.index()]
    }

    /// Where an off-network leg sends to.
    pub fn off_network_group(&self) -> Option<SocketAddr> {
        self.group_address().filter(|_| self.to_group)
    }

    pub fn group_address(&self) -> Option<SocketAddr> {
        Some(self.ends[1]).filter(|end| self.sent[1] == 0 && may_be_group(end.ip()))
    }

    pub fn client_side(&self) -> Side {
        if self.off_network_group().is_some() { Side(false) } else { self.roles.client() }
    }

    fn client(&self) -> Option<&Client> {
        self.clients[self.client_side().index()].as_deref()
    }

    fn client_mut(&mut self, side: Side) -> &mut Client {
        self.clients[side.index()].get_or_insert_default()
    }

    pub fn take_client(&mut self, side: Side) -> Client {
        self.clients[side.index()].take().map_or_else(Client::default, |client| *client)
    }

    pub fn user(&self) -> Option<Arc<str>> {
        self.client()?.user.clone()
    }

    pub fn learn_user(&mut self, user: Arc<str>) {
        self.client_mut(self.client_side()).user.get_or_insert(user);
    }

    pub fn client_ssrc(&self) -> Option<u32> {
        self.client()?.ssrc
    }

    pub fn announcement(&self) -> Option<&Announcement> {
        self.client()?.announcement.as_deref()
    }

    pub fn holds_floor(&self) -> bool {
        self.client().is_some_and(|client| client.bursts.held.is_some())
    }

    /// Whether the floor rules apply. They need times, and one client that talks to one server.
    fn is_judged(&self) -> bool {
        !self.untimed && self.off_network_group().is_none() && !self.ends[1].ip().is_multicast()
    }

    /// Counts the message, unless it is a second capture of one that was just seen.
    pub fn is_new(&mut self, sender: Side, facts: &Facts<'_>, anchor: Anchor, timed: bool) -> bool {
        self.untimed |= !timed;
        self.recent.retain(|&(.., time)| timed && (anchor.time - time).abs() <= DUPLICATE);
        if self.recent.iter().any(|&(side, digest, _)| (side, digest) == (sender, facts.digest)) {
            return false;
        }
        self.recent.truncate(7);
        self.recent.insert(0, (sender, facts.digest, anchor.time));
        self.first.get_or_insert(anchor.into());
        self.last_seen = anchor.time;
        self.sent[sender.index()] += 1;
        self.encrypted += u64::from(facts.kind == Kind::Closed);
        true
    }

    /// Returns the side that the message takes for the client.
    pub fn message(
        &mut self,
        sender: Side,
        facts: &Facts<'_>,
        anchor: Anchor,
        options: &Options,
        found: &mut Vec<Placed>,
    ) -> Side {
        // Release Multi Talker has a User ID on MBMS too, and is never sent off-network (8.2.14).
        self.to_group |= facts.from_client == Some(true)
            || facts.has_user_id && facts.kind != Kind::ReleaseMultiTalker;
        let repeated = self.repeated(sender, facts, anchor);
        let side = self.roles.count(sender, facts, anchor, repeated.is_some());
        let names_own_user = sender == side && matches!(facts.kind, Kind::Request | Kind::Release)
            || facts.kind == Kind::Granted && self.group_address().is_none();
        if let Some(user) = facts.user.as_deref().filter(|_| names_own_user) {
            self.client_mut(side).user.get_or_insert_with(|| user.into());
        }
        if facts.kind == Kind::Foreign || self.ends[1].ip().is_multicast() {
            return side;
        }
        let mut own = Vec::new();
        if let Some(first) = repeated {
            let text = format!(
                "repeats frame {} after {:.3} s",
                first.frame,
                (anchor.time - first.time).as_seconds()
            );
            own.push(Placed::across(anchor, Code::Repeated, text, &[first.frame]));
        }
        self.acks.message(sender, facts, anchor, repeated.is_some());
        let client = self.client_mut(side);
        if client.sessions.message(facts, anchor, options.history) {
            client.bursts.end(BurstEnd::Unknown, anchor, None, &mut own);
        }
        if facts.from_client == Some(true) {
            client.ssrc = facts.header_ssrc;
        }
        let named = if facts.kind == Kind::Taken { &facts.talker } else { &facts.user };
        let same_ssrc = facts.ssrc.is_some()
            && client.bursts.held.as_ref().is_some_and(|held| held.ssrc == facts.ssrc);
        let names_client = facts.kind != Kind::Idle
            && (same_ssrc || named.is_some() && named.as_deref() == client.user.as_deref());
        client.requests.message(facts, anchor, options, &mut own);
        client.bursts.message(facts, anchor, names_client, options.history, &mut own);

        // What follows from a message in the wrong direction would be a second finding for one cause.
        if side != self.client_side() {
            own.clear();
        }
        self.roles.settle(anchor.time, &mut own);
        self.pass_on(own, found);
        side
    }

    /// The first send, if this message is a repeat.
    fn repeated(&mut self, sender: Side, facts: &Facts<'_>, anchor: Anchor) -> Option<Moment> {
        if matches!(facts.kind, Kind::Foreign | Kind::Closed | Kind::Ack | Kind::Acknowledge) {
            return None;
        }
        let previous = &mut self.previous[usize::from(facts.kind.is_call_control())];
        let same = previous.filter(|sent| {
            (sent.sender, sent.content) == (sender, facts.content)
                && (anchor.time - sent.last).abs() <= PATIENCE
        });
        *previous = Some(Sent {
            sender,
            content: facts.content,
            first: same.map_or(anchor.into(), |sent| sent.first),
            last: anchor.time,
        });
        match facts.kind {
            Kind::Request => self.clients[sender.index()].as_ref()?.requests.repeated(anchor.time),
            Kind::Granted => self.clients[sender.other().index()]
                .as_ref()?
                .bursts
                .held
                .as_ref()
                .filter(|held| held.anchor.serial.is_some())
                .map(|held| held.anchor.into()),
            _ => same.map(|sent| sent.first),
        }
    }

    /// Lets out the findings for which there is evidence enough.
    fn pass_on(&mut self, own: Vec<Placed>, found: &mut Vec<Placed>) {
        if !self.is_judged() {
            return self.deferred.clear();
        }
        let both_directions = !self.sent.contains(&0);
        if both_directions {
            found.append(&mut self.deferred);
        }
        for placed in own {
            if both_directions
                || !matches!(placed.finding.code, Code::AckMissing | Code::RequestUnanswered)
            {
                found.push(placed);
            } else if self.deferred.len() < MAX_DEFERRED {
                self.deferred.push(placed);
            }
        }
    }

    /// Decides what has waited long enough, or all that can be decided if this is the `last` chance.
    /// Says whether it is time to compare the leg's grant with those of its call.
    pub fn settle(&mut self, now: Time, last: bool, found: &mut Vec<Placed>) -> bool {
        let (mut own, mut conflict_is_due, client_side) = (Vec::new(), false, self.client_side());
        for (index, client) in self.clients.iter_mut().enumerate() {
            let Some(client) = client else { continue };
            let mut of_client = Vec::new();
            client.requests.settle(now, last, &mut of_client);
            of_client.extend(client.bursts.overrun().filter(|_| last));
            let due = client.bursts.conflict_is_due(now);
            if index == client_side.index() {
                (own, conflict_is_due) = (of_client, due);
            }
        }
        self.acks.settle(now, last, &mut own);
        self.roles.settle(now, &mut own);
        self.pass_on(own, found);
        conflict_is_due
    }

    /// Most legs are quiet most of the time, and there can be very many.
    pub fn compact(&mut self) {
        self.roles.compact();
        self.acks.compact();
        for client in self.clients.iter_mut().flatten() {
            client.requests.compact();
            compact(&mut client.bursts.all);
            compact(&mut client.sessions.0);
        }
    }

    /// The oldest frame that may yet get a finding, and the first time at which one can be decided.
    pub fn pending(&self) -> Option<(u64, Time)> {
        let clients = self
            .clients
            .iter()
            .flatten()
            .flat_map(|client| client.requests.pending().chain(client.bursts.pending()));
        let deferred = self.deferred.iter().map(|placed| (placed.anchor.frame, Time(i64::MAX)));
        clients
            .chain(self.acks.pending())
            .chain(self.roles.pending())
            .chain(deferred)
            .reduce(|a, b| (a.0.min(b.0), a.1.min(b.1)))
    }
}
