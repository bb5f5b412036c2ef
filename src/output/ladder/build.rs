//! Sorts arrows into ladders, and finds the parties of each.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::net::{IpAddr, SocketAddr};

use super::arrow::{Arrow, Stroke};
use super::beside::beside_messages;
use super::diagram::{Ladder, Lifeline, Rung, Way};
use super::fold::{Folding, fold};
use crate::analysis::{LegId, LegStory};
use crate::output::names::{client_names, host_and_address, server_name};
use crate::select::Hosts;
use crate::text::{counted, escaped};

/// In a call with more clients, those who only listen share a lifeline.
const SMALL_CALL: usize = 4;
/// Small calls share a ladder if they have no more parties than this.
const SHARED_PARTIES: usize = 7;

/// How the ladders are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Drawing {
    pub folding: Folding,
    pub hosts: Hosts,
}

/// A server's ports are one party, since it may use one for each leg.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum LifelineKey {
    Client(SocketAddr),
    Server(IpAddr),
    Group(SocketAddr),
}

/// The arrows of one leg in one call.
struct Thread<'a> {
    leg: &'a LegStory,
    name: &'a str,
    call: usize,
    arrows: Vec<Arrow>,
}

impl Thread<'_> {
    fn keys(&self) -> [LifelineKey; 2] {
        let LegStory { client, peer, off_network, .. } = *self.leg;
        let peer =
            if off_network { LifelineKey::Group(peer) } else { LifelineKey::Server(peer.ip()) };
        [LifelineKey::Client(client), peer]
    }
}

/// One ladder for each call, or one for all if they are few and small.
pub(crate) fn ladders(legs: &[LegStory], arrows: Vec<Arrow>, drawing: Drawing) -> Vec<Ladder> {
    let mut by_leg: HashMap<LegId, Vec<Arrow>> = HashMap::new();
    for arrow in arrows {
        by_leg.entry(arrow.leg).or_default().push(arrow);
    }
    let names = client_names(legs, drawing.hosts);
    let mut calls: BTreeMap<usize, Vec<Thread<'_>>> = BTreeMap::new();
    for (leg, name) in legs.iter().zip(&names) {
        let Some(mut arrows) = by_leg.remove(&leg.id) else { continue };
        arrows.extend(beside_messages(leg, &arrows));
        calls.entry(leg.call).or_default().push(Thread { leg, name, call: leg.call, arrows });
    }
    if can_share(&calls) {
        let numbers: Vec<_> = calls.keys().map(usize::to_string).collect();
        let threads = calls.into_values().flatten().collect();
        return vec![ladder(format!("Calls {}", numbers.join(", ")), threads, drawing)];
    }
    let of_call = |(call, threads): (usize, Vec<Thread<'_>>)| {
        let title = match threads.iter().find_map(|thread| thread.leg.group.as_deref()) {
            Some(group) => format!("Call {call}: {}", escaped(group)),
            None => format!("Call {call}"),
        };
        ladder(title, threads, drawing)
    };
    calls.into_iter().map(of_call).collect()
}

fn count_clients(threads: &[Thread<'_>]) -> usize {
    threads.iter().map(|thread| thread.leg.client).collect::<HashSet<_>>().len()
}

/// Whether the calls can be told apart in one small ladder.
fn can_share(calls: &BTreeMap<usize, Vec<Thread<'_>>>) -> bool {
    let threads = || calls.values().flatten();
    let parties: HashSet<_> = threads().flat_map(Thread::keys).collect();
    let mut call_of = HashMap::new();
    calls.len() > 1
        && parties.len() <= SHARED_PARTIES
        && calls.values().all(|threads| count_clients(threads) <= SMALL_CALL)
        && threads().all(|it| *call_of.entry(it.leg.client).or_insert(it.call) == it.call)
}

fn ladder(title: String, threads: Vec<Thread<'_>>, drawing: Drawing) -> Ladder {
    let is_shared = threads.iter().any(|thread| thread.call != threads[0].call);
    let clients = count_clients(&threads);
    let (mut places, mut lifelines, mut rungs) = (HashMap::new(), Vec::new(), Vec::new());
    for thread in threads {
        let [client, peer] = thread.keys().map(|key| {
            *places.entry(key).or_insert_with(|| {
                let mut lifeline = lifeline(key, &thread, drawing.hosts);
                if is_shared && matches!(key, LifelineKey::Client(_)) {
                    lifeline.description += &format!(", call {}", thread.call);
                }
                lifelines.push(lifeline);
                lifelines.len() - 1
            })
        });
        for arrow in thread.arrows {
            let from_client = arrow.source == thread.leg.client || arrow.stroke == Stroke::Media;
            let way = if from_client { Way::FromClient } else { Way::ToClient };
            rungs.push(Rung::new(arrow, client, peer, way));
        }
    }
    rungs.sort_by_key(|rung| (rung.arrow.frame, rung.arrow.serial));
    if is_shared || clients <= SMALL_CALL {
        return Ladder { title, lifelines, listeners: None, rungs };
    }
    let rungs = fold(rungs, &lifelines, drawing.folding);
    lifelines.push(Lifeline {
        name: "listeners".into(),
        address: counted(clients, "client"),
        description: format!("any of the {} while it does not act", counted(clients, "client")),
    });
    Ladder { title, listeners: Some(lifelines.len() - 1), lifelines, rungs }
}

fn lifeline(key: LifelineKey, thread: &Thread<'_>, hosts: Hosts) -> Lifeline {
    match key {
        LifelineKey::Server(ip) => Lifeline {
            name: server_name(ip, hosts),
            address: ip.to_string(),
            description: ip.to_string(),
        },
        LifelineKey::Group(group) => Lifeline {
            name: "everyone".into(),
            address: hosts.endpoint(group),
            description: format!("{}, off-network", host_and_address(group, hosts)),
        },
        LifelineKey::Client(client) => {
            let mut description = host_and_address(client, hosts);
            if let Some(user) = thread.leg.user.as_deref().filter(|user| user.contains(':')) {
                description += &format!(", {}", escaped(user));
            }
            Lifeline { name: thread.name.into(), address: hosts.endpoint(client), description }
        }
    }
}
