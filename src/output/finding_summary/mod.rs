//! Who did what wrong, and how sure that is: the findings, summed up by the party at fault.

mod problem;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::net::{IpAddr, SocketAddr};

use problem::NAMES_LISTED;
pub(super) use problem::{Certainty, Problem};

use super::names::{listed, user_name};
use crate::analysis::{LegId, LegSummary, LocatedFinding};
use crate::finding::Code;
use crate::role::Role;
use crate::select::Hosts;
use crate::text::counted;

/// Further parties are summed up by their role. Servers and those with a fault get more room.
const MAX_PARTIES: usize = 200;
/// More parties of one role than this share a heading.
const MAX_HEADINGS: usize = 3;
/// How many are kept of a party's ports and users.
const MAX_ENDS: usize = 16;

/// A device in one role. Its ports are one party, since it may use one for each call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Party {
    At(Option<Role>, IpAddr),
    /// All parties of a role that came after `MAX_PARTIES` was reached.
    Further(Option<Role>),
    Nobody,
}

impl Party {
    fn role(self) -> Option<Option<Role>> {
        match self {
            Self::At(role, _) | Self::Further(role) => Some(role),
            Self::Nobody => None,
        }
    }
}

/// The code, the clause and the certainty.
type ProblemKey = (Code, &'static str, Certainty);

/// All the findings that one party is at fault for.
#[derive(Default)]
struct PartyFindings {
    endpoints: BTreeSet<SocketAddr>,
    /// Where it was at fault in the current input, until the users of those legs are known.
    legs: BTreeSet<(LegId, SocketAddr)>,
    users: BTreeSet<String>,
    problems: BTreeMap<ProblemKey, Problem>,
}

/// The problems under one heading, the most serious first.
pub(super) struct FindingGroup {
    pub parties: Vec<Party>,
    /// `server 192.0.2.1`, or `12 clients`. `None` if the findings name no party.
    pub who: Option<String>,
    /// The role of each of the parties, such as `client`.
    pub noun: &'static str,
    pub problems: Vec<Problem>,
}

impl FindingGroup {
    pub fn heading(&self) -> String {
        match (&self.who, self.problems[0].certainty) {
            (Some(who), Certainty::Proven(_)) => format!("At fault: {who}"),
            (Some(who), Certainty::Doubted) => format!("Perhaps at fault: {who}"),
            (Some(who), _) => format!("Notes on {who}"),
            (None, Certainty::Proven(_) | Certainty::Doubted) => {
                "The party at fault is not known".into()
            }
            (None, _) => "No party is blamed".into(),
        }
    }
}

#[derive(Default)]
pub(super) struct FindingSummary {
    by_party: BTreeMap<Party, PartyFindings>,
    inputs: usize,
}

impl FindingSummary {
    /// Returns the party at fault, and how many findings of this kind it now has.
    pub fn add(&mut self, file: &str, located: &LocatedFinding) -> (Party, u64) {
        let party = self.party(located);
        let findings = self.by_party.entry(party).or_default();
        if let Some(party_at_fault) = located.at_fault {
            if findings.endpoints.len() < MAX_ENDS {
                findings.endpoints.insert(party_at_fault.endpoint);
            }
            if let Some(leg) = located.leg.filter(|_| findings.legs.len() < MAX_ENDS) {
                findings.legs.insert((leg, party_at_fault.endpoint));
            }
        }
        let key =
            (located.finding.code, located.finding.clause.number, Certainty::of(&located.finding));
        let problem = findings
            .problems
            .entry(key)
            .or_insert_with(|| Problem::new(located, file, self.inputs));
        problem.add(located, self.inputs);
        (party, problem.count)
    }

    fn party(&self, located: &LocatedFinding) -> Party {
        let Some(party_at_fault) = located.at_fault else { return Party::Nobody };
        let own = Party::At(party_at_fault.role, party_at_fault.endpoint.ip());
        // Clients must not crowd the servers out, nor notes the faults.
        let is_server = party_at_fault.role == Some(Role::Server);
        let shares = 1 + usize::from(located.finding.is_fault()) + 2 * usize::from(is_server);
        let limit = MAX_PARTIES * shares;
        if self.by_party.len() < limit || self.by_party.contains_key(&own) {
            own
        } else {
            Party::Further(party_at_fault.role)
        }
    }

    /// Learns the users of the clients at fault from the input's legs, if they were kept.
    pub fn end_input(&mut self, legs: &[LegSummary]) {
        let by_id: HashMap<_, _> = legs.iter().map(|leg| (leg.id, leg)).collect();
        for findings in self.by_party.values_mut() {
            for (id, endpoint) in std::mem::take(&mut findings.legs) {
                let leg = by_id.get(&id).filter(|leg| leg.is_client(endpoint));
                if let Some(user) = leg.and_then(|leg| leg.user.as_deref())
                    && findings.users.len() < MAX_ENDS
                {
                    findings.users.insert(user_name(user));
                }
            }
        }
        self.inputs += 1;
    }

    /// The party with the most serious problem first, and of equals the one with the most findings.
    pub fn groups(&self, hosts: Hosts) -> Vec<FindingGroup> {
        let mut by_role: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (&party, findings) in &self.by_party {
            // Whoever is not proven at fault is not counted with those who are.
            let is_proven =
                findings.problems.keys().any(|key| matches!(key.2, Certainty::Proven(_)));
            by_role.entry((party.role(), is_proven)).or_default().push((party, findings));
        }
        let mut groups = Vec::new();
        for members in by_role.values() {
            let together = if members.len() > MAX_HEADINGS { members.len() } else { 1 };
            groups.extend(members.chunks(together).map(|members| group(members, hosts)));
        }
        groups.sort_by_key(|it| Reverse((it.problems[0].certainty, it.problems[0].count)));
        groups
    }
}

fn group(members: &[(Party, &PartyFindings)], hosts: Hosts) -> FindingGroup {
    let mut own: Vec<_> = members
        .iter()
        .flat_map(|party| party.1.problems.iter().map(move |(key, problem)| (key, problem, party)))
        .collect();
    own.sort_by_key(|&(key, problem, _)| (key, problem.input, problem.example.anchor.frame));
    let mut problems = Vec::new();
    for alike in own.chunk_by(|a, b| a.0 == b.0) {
        let mut problem = alike[0].1.clone();
        for (_, other, _) in &alike[1..] {
            problem.absorb(other);
        }
        if members.len() > 1 {
            problem.who = alike.iter().map(|(.., party)| name(party.0, party.1, hosts)).collect();
        }
        problems.push(problem);
    }
    problems.sort_by_key(|it| (Reverse(it.certainty), it.input, it.example.anchor.frame));
    let parties: Vec<_> = members.iter().map(|&(party, _)| party).collect();
    let who = parties[0].role().map(|role| match members {
        [(Party::Further(_), _)] => format!("further {}s", noun(role)),
        [(party, findings)] => format!("{} {}", noun(role), name(*party, findings, hosts)),
        _ if parties.contains(&Party::Further(role)) => {
            format!("more than {}", counted(members.len() - 1, noun(role)))
        }
        _ => counted(members.len(), noun(role)),
    });
    FindingGroup { noun: noun(parties[0].role().flatten()), parties, who, problems }
}

pub(super) fn noun(role: Option<Role>) -> &'static str {
    role.map_or("host", Role::name)
}

/// `medic-2 (192.0.2.11:41004)`, with as much of that as is known.
fn name(party: Party, findings: &PartyFindings, hosts: Hosts) -> String {
    let Party::At(role, ip) = party else { return "others".into() };
    let address = match findings.endpoints.first() {
        Some(only) if findings.endpoints.len() == 1 && role != Some(Role::Server) => {
            only.to_string()
        }
        _ => ip.to_string(),
    };
    match (listed(&findings.users, NAMES_LISTED), hosts.name(ip)) {
        (users, None) if users.is_empty() => address,
        (users, Some(host)) if users.is_empty() => format!("{host} ({address})"),
        (users, None) => format!("{users} ({address})"),
        (users, Some(host)) => format!("{users} on {host} ({address})"),
    }
}
