//! Sorts arrows into ladders, and finds the parties of each.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::arrow::{Arrow, ArrowRole, Stroke};
use super::diagram::{Direction, Ladder, Lifeline, Rung};
use super::fold::{Folding, fold};
use super::parties::Parties;
use super::sip_and_rtp::{beside_messages, of_transaction};
use crate::analysis::{LegId, LegSummary, LinkedTransaction};
use crate::output::calls::groups;
use crate::output::names::{SoleUsers, client_addresses, sip_ends, user_name};
use crate::role::Role;
use crate::select::Hosts;
use crate::sip::Transaction;
use crate::text::{counted, escaped};

/// In a call with more clients, those who only listen share a lifeline. No more lone legs than
/// this share a ladder.
const SMALL_CALL: usize = 4;

/// How the ladders are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Drawing {
    pub folding: Folding,
    pub hosts: Hosts,
}

/// What one ladder is about, in the order in which they are drawn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum LadderTopic {
    /// Those of one caller, by an index into `RungSorter::callers`.
    Refusals(usize),
    Call(usize),
    OtherSip,
}

/// Collects the rungs of each ladder. Their parties are indexes into `parties`.
struct RungSorter<'a> {
    parties: Parties<'a>,
    users: SoleUsers<'a>,
    topics: BTreeMap<LadderTopic, Vec<Rung>>,
    /// The client and the peer of each leg.
    ends: HashMap<LegId, (&'a LegSummary, usize, usize)>,
    /// The rung of each SIP frame.
    signalling: HashMap<u64, (LadderTopic, usize)>,
    /// The names of those whose calls were refused, with the index of each.
    callers: HashMap<Option<String>, usize>,
}

/// One ladder for each call, but a few lone legs share one. Each caller's refused calls come before
/// them, and other SIP that belongs to no call after them.
pub(crate) fn ladders(
    legs: &[LegSummary],
    exchanges: &[LinkedTransaction],
    arrows: Vec<Arrow>,
    drawing: Drawing,
) -> Vec<Ladder> {
    let mut sorter = RungSorter::new(legs, SoleUsers::of(exchanges), drawing.hosts);
    for exchange in exchanges {
        sorter.add_exchange(exchange);
    }
    let mut by_leg: HashMap<Option<LegId>, Vec<Arrow>> = HashMap::new();
    for arrow in arrows {
        by_leg.entry(arrow.leg).or_default().push(arrow);
    }
    for leg in legs {
        if let Some(shown) = by_leg.remove(&Some(leg.id)) {
            let beside = beside_messages(leg, &shown, drawing.hosts);
            sorter.add_arrows(shown);
            sorter.add_arrows(beside);
        }
    }
    sorter.add_arrows(by_leg.remove(&None).unwrap_or_default());

    let group_of: HashMap<_, _> = legs.iter().rev().flat_map(groups).collect();
    let RungSorter { mut parties, mut topics, callers, .. } = sorter;
    let callers: HashMap<_, _> = callers.into_iter().map(|(name, index)| (index, name)).collect();
    let mut shared = merge_lone_legs(&mut topics, &group_of, &mut parties.lifelines);
    let of_topic = |(topic, rungs)| {
        let title = match topic {
            LadderTopic::Refusals(caller) => match &callers[&caller] {
                Some(name) => format!("Refused calls of {name}"),
                None => "Refused calls".into(),
            },
            LadderTopic::OtherSip => "SIP outside the calls".into(),
            LadderTopic::Call(call) => match (shared.take(), group_of.get(&call)) {
                (Some(numbers), _) => format!("Calls {numbers}"),
                (None, Some(group)) => format!("Call {call}: {}", escaped(group)),
                (None, None) => format!("Call {call}"),
            },
        };
        ladder(title, topic, rungs, &parties.lifelines, drawing.folding)
    };
    topics.into_iter().map(of_topic).collect()
}

impl<'a> RungSorter<'a> {
    fn new(legs: &'a [LegSummary], users: SoleUsers<'a>, hosts: Hosts) -> Self {
        let mut parties = Parties::new(hosts);
        let mut ends = HashMap::new();
        for (leg, name) in legs.iter().zip(client_addresses(legs, hosts)) {
            ends.insert(leg.id, (leg, parties.client(leg, &name), parties.peer(leg)));
        }
        Self {
            parties,
            users,
            topics: BTreeMap::new(),
            ends,
            signalling: HashMap::new(),
            callers: HashMap::new(),
        }
    }

    fn add_exchange(&mut self, exchange: &'a LinkedTransaction) {
        let transaction = &exchange.transaction;
        let leg = exchange.leg.and_then(|id| self.ends.get(&id)).copied();
        let (mut server, mut direction) = (sip_ends(transaction).1, Direction::FromClient);
        let is_to_leg = leg.is_some_and(|(leg, ..)| leg.client.ip() == server.ip());
        if transaction.requester == Some(Role::Server) {
            direction = Direction::ToClient;
        } else if transaction.requester.is_none() && is_to_leg {
            server = transaction.route.source;
            direction = Direction::ToClient;
        }
        let topic = match exchange.call.filter(|_| leg.is_some()) {
            _ if transaction.is_refused() => self.refusals_of(transaction),
            Some(call) => LadderTopic::Call(call),
            None => LadderTopic::OtherSip,
        };
        let client = match leg {
            Some((_, client, _)) if matches!(topic, LadderTopic::Call(_)) => client,
            _ => self.parties.sip_client(sip_ends(transaction).0, self.client_user(transaction)),
        };
        let server = self.parties.sip_server(server.ip());
        let (request, response) = of_transaction(transaction);
        let rungs = self.topics.entry(topic).or_default();
        for (arrow, direction) in [(Some(request), direction), (response, direction.back())] {
            if let Some(arrow) = arrow {
                self.signalling.insert(arrow.frame, (topic, rungs.len()));
                rungs.push(Rung::new(arrow, client, server, direction));
            }
        }
        // A grant in SDP is first seen on the hop before a proxy, which has no rung.
        if let Some((grant, answer)) = exchange.first_grant.zip(transaction.answer)
            && grant.frame < answer.frame
        {
            self.signalling.entry(grant.frame).or_insert((topic, rungs.len() - 1));
        }
    }

    fn client_user(&self, transaction: &'a Transaction) -> Option<&'a str> {
        self.users.of_client(transaction).or(transaction.sip_identity.as_deref())
    }

    /// The server's INVITE to a callee goes with its caller's.
    fn refusals_of(&mut self, transaction: &'a Transaction) -> LadderTopic {
        let caller = match transaction.requester {
            Some(Role::Server) => transaction.caller.as_deref().map(|it| self.users.behind(it)),
            _ => self.client_user(transaction),
        };
        let next = self.callers.len();
        LadderTopic::Refusals(*self.callers.entry(caller.map(user_name)).or_insert(next))
    }

    fn add_arrows(&mut self, arrows: Vec<Arrow>) {
        for mut arrow in arrows {
            if let Some(host) = self.same_frame(&arrow) {
                host.findings.append(&mut arrow.findings);
                if !arrow.details.is_empty() {
                    let separator = if host.details.is_empty() { "" } else { "; " };
                    host.details += &format!("{separator}{}", arrow.details);
                    host.role = ArrowRole::Action;
                }
            } else if let Some(&(leg, client, peer)) = arrow.leg.and_then(|id| self.ends.get(&id)) {
                let is_upward = leg.is_client(arrow.source) || arrow.stroke == Stroke::Media;
                let direction = if is_upward { Direction::FromClient } else { Direction::ToClient };
                let rungs =
                    self.topics.entry(LadderTopic::Call(leg.call_at(arrow.frame))).or_default();
                rungs.push(Rung::new(arrow, client, peer, direction));
            }
        }
    }

    /// The SIP message that an arrow for SDP or for a finding says more about.
    fn same_frame(&mut self, arrow: &Arrow) -> Option<&mut Arrow> {
        let is_sip = arrow.stroke == Stroke::Signalling;
        let (topic, index) = self.signalling.get(&arrow.frame).filter(|_| is_sip)?;
        Some(&mut self.topics.get_mut(topic)?[*index].arrow)
    }
}

/// Where each call is a single leg of which SIP says nothing, they may be one call that the capture
/// gives no link for. If they are few, this moves all into the first, and returns their numbers.
fn merge_lone_legs(
    topics: &mut BTreeMap<LadderTopic, Vec<Rung>>,
    group_of: &HashMap<usize, &str>,
    lifelines: &mut [Lifeline],
) -> Option<String> {
    let (mut calls, mut call_of) = (Vec::new(), HashMap::new());
    for (topic, rungs) in topics.iter() {
        let &LadderTopic::Call(call) = topic else { continue };
        let client = rungs.first()?.client;
        let is_lone =
            |rung: &Rung| rung.client == client && rung.arrow.stroke != Stroke::Signalling;
        let is_new = call_of.insert(client, call).is_none();
        calls.push(call);
        if !is_new
            || calls.len() > SMALL_CALL
            || group_of.contains_key(&call)
            || !rungs.iter().all(is_lone)
        {
            return None;
        }
    }
    let (&first, others) = calls.split_first().filter(|(_, others)| !others.is_empty())?;
    for &call in others {
        let mut rungs = topics.remove(&LadderTopic::Call(call))?;
        topics.get_mut(&LadderTopic::Call(first))?.append(&mut rungs);
    }
    for (client, call) in call_of {
        lifelines[client].description += &format!(", call {call}");
    }
    Some(calls.iter().map(usize::to_string).collect::<Vec<_>>().join(", "))
}

fn ladder(
    title: String,
    topic: LadderTopic,
    mut rungs: Vec<Rung>,
    all_lifelines: &[Lifeline],
    folding: Folding,
) -> Ladder {
    rungs.sort_by_key(|rung| (rung.arrow.frame, rung.arrow.serial));
    let mut first_of_person = HashMap::new();
    for rung in &mut rungs {
        if let Some(person) = all_lifelines[rung.client].person {
            rung.client = *first_of_person.entry(person).or_insert(rung.client);
        }
    }
    let clients: BTreeSet<_> = rungs.iter().map(|rung| rung.client).collect();
    let peers: BTreeSet<_> = rungs.iter().map(|rung| rung.peer).collect();
    // The first client, the servers, and then the other clients.
    let parties = clients.iter().take(1).chain(&peers).chain(clients.iter().skip(1));
    let places: HashMap<_, _> = parties.clone().copied().zip(0..).collect();
    let mut lifelines: Vec<_> = parties.map(|&party| all_lifelines[party].clone()).collect();
    for rung in &mut rungs {
        rung.client = places[&rung.client];
        rung.peer = places[&rung.peer];
    }
    if clients.len() <= SMALL_CALL {
        return Ladder { title, lifelines, listeners: None, rungs };
    }
    let rungs = fold(rungs, &lifelines, folding);
    let clients = counted(clients.len(), "client");
    lifelines.push(Lifeline {
        name: if matches!(topic, LadderTopic::Call(_)) { "listeners" } else { "clients" }.into(),
        description: format!("{clients}; one that acts gets a lane of its own"),
        person: None,
        address: clients,
    });
    Ladder { title, listeners: Some(lifelines.len() - 1), lifelines, rungs }
}
