//! Who did what wrong, and how sure that is: the findings, summed up by the party at fault.

mod problem;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::net::{IpAddr, SocketAddr};

use super::names::{listed, user_name};
use crate::analysis::{LegId, LegSummary, LocatedFinding, Role};
use crate::finding::Code;
use crate::select::Hosts;
use crate::text::counted;
use problem::NAMES_LISTED;

pub(super) use problem::{Accusation, Problem};

/// Further parties are summed up by their role. Servers and those with a fault get more room.
const MAX_SUSPECTS: usize = 200;
/// More parties of one role than this share a heading.
const MAX_HEADINGS: usize = 3;
/// How many are kept of a party's ports and users.
const MAX_ENDS: usize = 16;

/// A device in one role. Its ports are one party, since it may use one for each call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Suspect {
    At(Option<Role>, IpAddr),
    /// Those past the limit.
    Further(Option<Role>),
    Nobody,
}

impl Suspect {
    fn role(self) -> Option<Option<Role>> {
        match self {
            Self::At(role, _) | Self::Further(role) => Some(role),
            Self::Nobody => None,
        }
    }
}

/// The code, the clause and the weight.
type ProblemKey = (Code, &'static str, Accusation);

/// All that is held against one party.
#[derive(Default)]
struct Dossier {
    endpoints: BTreeSet<SocketAddr>,
    /// Where it was at fault in the current input, until the users of those legs are known.
    legs: BTreeSet<(LegId, SocketAddr)>,
    users: BTreeSet<String>,
    problems: BTreeMap<ProblemKey, Problem>,
}

/// The problems under one heading, the weightiest first.
pub(super) struct Indictment {
    pub suspects: Vec<Suspect>,
    /// `server 192.0.2.1`, or `12 clients`. `None` if the findings name no party.
    pub who: Option<String>,
    /// What each of them is.
    pub noun: &'static str,
    pub problems: Vec<Problem>,
}

impl Indictment {
    pub fn heading(&self) -> String {
        match (&self.who, self.problems[0].accusation) {
            (Some(who), Accusation::Proven(_)) => format!("At fault: {who}"),
            (Some(who), Accusation::Doubted) => format!("Perhaps at fault: {who}"),
            (Some(who), _) => format!("Notes on {who}"),
            (None, Accusation::Proven(_) | Accusation::Doubted) => {
                "The party at fault is not known".into()
            }
            (None, _) => "No party is blamed".into(),
        }
    }
}

#[derive(Default)]
pub(super) struct Verdict {
    dossiers: BTreeMap<Suspect, Dossier>,
    inputs: usize,
}

impl Verdict {
    /// Returns whose it is, and how many such findings that party now has.
    pub fn add(&mut self, file: &str, located: &LocatedFinding) -> (Suspect, u64) {
        let suspect = self.suspect(located);
        let dossier = self.dossiers.entry(suspect).or_default();
        if let Some(party_at_fault) = located.at_fault {
            if dossier.endpoints.len() < MAX_ENDS {
                dossier.endpoints.insert(party_at_fault.endpoint);
            }
            if let Some(leg) = located.leg.filter(|_| dossier.legs.len() < MAX_ENDS) {
                dossier.legs.insert((leg, party_at_fault.endpoint));
            }
        }
        let key =
            (located.finding.code, located.finding.clause.number, Accusation::of(&located.finding));
        let problem =
            dossier.problems.entry(key).or_insert_with(|| Problem::new(located, file, self.inputs));
        problem.add(located, self.inputs);
        (suspect, problem.count)
    }

    fn suspect(&self, located: &LocatedFinding) -> Suspect {
        let Some(party_at_fault) = located.at_fault else { return Suspect::Nobody };
        let own = Suspect::At(party_at_fault.role, party_at_fault.endpoint.ip());
        // Clients must not crowd the servers out, nor notes the faults.
        let is_server = party_at_fault.role == Some(Role::Server);
        let shares = 1 + usize::from(located.finding.is_fault()) + 2 * usize::from(is_server);
        let limit = MAX_SUSPECTS * shares;
        if self.dossiers.len() < limit || self.dossiers.contains_key(&own) {
            own
        } else {
            Suspect::Further(party_at_fault.role)
        }
    }

    /// Learns the users of the clients at fault from the input's legs, if they were kept.
    pub fn end_input(&mut self, legs: &[LegSummary]) {
        let by_id: HashMap<_, _> = legs.iter().map(|leg| (leg.id, leg)).collect();
        for dossier in self.dossiers.values_mut() {
            for (id, endpoint) in std::mem::take(&mut dossier.legs) {
                let leg = by_id.get(&id).filter(|leg| leg.is_client(endpoint));
                if let Some(user) = leg.and_then(|leg| leg.user.as_deref())
                    && dossier.users.len() < MAX_ENDS
                {
                    dossier.users.insert(user_name(user));
                }
            }
        }
        self.inputs += 1;
    }

    /// The party with the weightiest problem first, and of equals the one with the most findings.
    pub fn indictments(&self, hosts: Hosts) -> Vec<Indictment> {
        let mut by_role: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (&suspect, dossier) in &self.dossiers {
            // Whoever is not proven at fault is not counted with those who are.
            let is_proven =
                dossier.problems.keys().any(|key| matches!(key.2, Accusation::Proven(_)));
            by_role.entry((suspect.role(), is_proven)).or_default().push((suspect, dossier));
        }
        let mut indictments = Vec::new();
        for parties in by_role.values() {
            let together = if parties.len() > MAX_HEADINGS { parties.len() } else { 1 };
            indictments.extend(parties.chunks(together).map(|parties| indict(parties, hosts)));
        }
        indictments.sort_by_key(|it| Reverse((it.problems[0].accusation, it.problems[0].count)));
        indictments
    }
}

fn indict(parties: &[(Suspect, &Dossier)], hosts: Hosts) -> Indictment {
    let mut own: Vec<_> = parties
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
        if parties.len() > 1 {
            problem.who = alike.iter().map(|(.., party)| name(party.0, party.1, hosts)).collect();
        }
        problems.push(problem);
    }
    problems.sort_by_key(|it| (Reverse(it.accusation), it.input, it.example.anchor.frame));
    let suspects: Vec<_> = parties.iter().map(|&(suspect, _)| suspect).collect();
    let who = suspects[0].role().map(|role| match parties {
        [(Suspect::Further(_), _)] => format!("further {}s", noun(role)),
        [(suspect, dossier)] => format!("{} {}", noun(role), name(*suspect, dossier, hosts)),
        _ if suspects.contains(&Suspect::Further(role)) => {
            format!("more than {}", counted(parties.len() - 1, noun(role)))
        }
        _ => counted(parties.len(), noun(role)),
    });
    Indictment { noun: noun(suspects[0].role().flatten()), suspects, who, problems }
}

pub(super) fn noun(role: Option<Role>) -> &'static str {
    role.map_or("host", Role::name)
}

/// `medic-2 (192.0.2.11:41004)`, with as much of that as is known.
fn name(suspect: Suspect, dossier: &Dossier, hosts: Hosts) -> String {
    let Suspect::At(role, ip) = suspect else { return "others".into() };
    let address = match dossier.endpoints.first() {
        Some(only) if dossier.endpoints.len() == 1 && role != Some(Role::Server) => {
            only.to_string()
        }
        _ => ip.to_string(),
    };
    match (listed(&dossier.users, NAMES_LISTED), hosts.name(ip)) {
        (users, None) if users.is_empty() => address,
        (users, Some(host)) if users.is_empty() => format!("{host} ({address})"),
        (users, None) => format!("{users} ({address})"),
        (users, Some(host)) => format!("{users} on {host} ({address})"),
    }
}
