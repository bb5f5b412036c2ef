//! Ladder diagrams: who the parties are and what passes between them, however it is then drawn.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::net::{IpAddr, SocketAddr};

use crate::analysis::{LegId, LegStory, Moment, Placed, Seen};
use crate::events::Origin;
use crate::finding::{Code, Finding};
use crate::output::calls::client_names;
use crate::output::clock::duration;
use crate::output::value;
use crate::output::write::put;
use crate::protocol::Message;
use crate::text::{counted, escaped};
use crate::time::Time;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stroke {
    Message,
    Media,
    Signalling,
}

/// One line of a ladder. Its texts are escaped for a terminal.
#[derive(Clone, Debug)]
pub(crate) struct Arrow {
    /// Of the message, if it is one.
    pub serial: Option<u64>,
    pub frame: u64,
    pub leg: LegId,
    pub findings: Vec<Finding>,
    pub time: Option<Time>,
    source: SocketAddr,
    pub stroke: Stroke,
    pub title: String,
    pub details: String,
}

impl Arrow {
    /// `None` for a message that is on no leg.
    pub fn of_message(origin: &Origin, message: &Message, seen: Seen) -> Option<Self> {
        let (mut title, mut details) = (String::new(), String::new());
        value::push_title(&mut title, message);
        value::push_details(&mut details, message);
        let (leg, source) = (seen.leg?, origin.route?.source);
        Some(Self {
            serial: Some(seen.serial),
            frame: origin.frame,
            leg,
            findings: Vec::new(),
            time: origin.time,
            source,
            stroke: Stroke::Message,
            title,
            details,
        })
    }

    /// For a finding that hangs on no control message.
    pub fn of_finding(placed: &Placed) -> Option<Self> {
        let (anchor, leg) = (placed.anchor, placed.leg?);
        let stroke = if anchor.protocol == "RTP" { Stroke::Media } else { Stroke::Signalling };
        let source = anchor.route.map_or(SocketAddr::from(([0; 4], 0)), |route| route.source);
        let findings = vec![placed.finding.clone()];
        Some(Self {
            serial: None,
            frame: anchor.frame,
            leg,
            findings,
            time: Some(anchor.time),
            source,
            stroke,
            title: anchor.protocol.into(),
            details: String::new(),
        })
    }

    pub fn is_flagged(&self) -> bool {
        self.findings.iter().any(Finding::is_fault)
    }

    fn derived(
        leg: &LegStory,
        at: Moment,
        source: SocketAddr,
        stroke: Stroke,
        title: &str,
        details: String,
    ) -> Self {
        Self {
            serial: None,
            frame: at.frame,
            leg: leg.id,
            findings: Vec::new(),
            time: Some(at.time),
            source,
            stroke,
            title: title.into(),
            details,
        }
    }
}

pub struct Lifeline {
    pub name: String,
    /// Its address, and its URI if that is known.
    pub description: String,
}

pub struct Rung {
    pub from: usize,
    pub to: usize,
    pub event: Arrow,
}

pub(crate) struct Ladder {
    pub title: String,
    pub parties: Vec<Lifeline>,
    pub rungs: Vec<Rung>,
}

/// A server's ports are one party, since it may use one for each leg.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum LifelineKey {
    Client(SocketAddr),
    Server(IpAddr),
    Group(SocketAddr),
}

fn keys(leg: &LegStory) -> [LifelineKey; 2] {
    [
        LifelineKey::Client(leg.client),
        if leg.off_network {
            LifelineKey::Group(leg.peer)
        } else {
            LifelineKey::Server(leg.peer.ip())
        },
    ]
}

/// One ladder for everything if it has at most `max_parties`. Otherwise one for each call, and a
/// call with more parties than that is drawn in parts.
pub(crate) fn ladders(legs: &[LegStory], events: Vec<Arrow>, max_parties: usize) -> Vec<Ladder> {
    let mut by_leg: HashMap<LegId, Vec<Arrow>> = HashMap::new();
    for event in events {
        by_leg.entry(event.leg).or_default().push(event);
    }
    let names = client_names(legs);
    let shown: Vec<_> =
        legs.iter().zip(&names).filter(|(leg, _)| by_leg.contains_key(&leg.id)).collect();
    let count_parties = |legs: &[(&LegStory, &String)]| {
        legs.iter().flat_map(|(leg, _)| keys(leg)).collect::<HashSet<_>>().len()
    };
    let mut calls: BTreeMap<usize, Vec<_>> = BTreeMap::new();
    for &(leg, name) in &shown {
        calls.entry(leg.call).or_default().push((leg, name));
    }

    if calls.len() > 1 && count_parties(&shown) <= max_parties.min(7) {
        let numbers: Vec<_> = calls.keys().map(usize::to_string).collect();
        return vec![ladder(format!("Calls {}", numbers.join(", ")), &shown, &mut by_leg)];
    }
    let mut ladders = Vec::new();
    for (call, legs) in calls {
        let group = legs
            .iter()
            .find_map(|(leg, _)| leg.group.as_deref())
            .map_or_else(String::new, |group| format!(": {}", escaped(group)));
        let mut parts: Vec<(HashSet<LifelineKey>, Vec<_>)> = Vec::new();
        for (leg, name) in legs {
            let has_room = |parties: &HashSet<LifelineKey>| {
                parties.len() + keys(leg).iter().filter(|key| !parties.contains(*key)).count()
                    <= max_parties
            };
            let (mut parties, mut part) =
                parts.pop_if(|(parties, _)| has_room(parties)).unwrap_or_default();
            parties.extend(keys(leg));
            part.push((leg, name));
            parts.push((parties, part));
        }
        for (index, (_, part)) in parts.iter().enumerate() {
            let number = if parts.len() > 1 {
                format!(" (part {} of {})", index + 1, parts.len())
            } else {
                String::new()
            };
            ladders.push(ladder(format!("Call {call}{number}{group}"), part, &mut by_leg));
        }
    }
    ladders
}

fn ladder(
    title: String,
    legs: &[(&LegStory, &String)],
    by_leg: &mut HashMap<LegId, Vec<Arrow>>,
) -> Ladder {
    let (mut places, mut parties, mut rungs) = (HashMap::new(), Vec::new(), Vec::new());
    let several_calls = legs.iter().any(|(leg, _)| leg.call != legs[0].0.call);
    for &(leg, name) in legs {
        let [client, peer] = keys(leg).map(|key| {
            *places.entry(key).or_insert_with(|| {
                parties.push(party(key, leg, name, several_calls));
                parties.len() - 1
            })
        });
        let mut events = by_leg.remove(&leg.id).unwrap_or_default();
        events.extend(beside_messages(leg, &events));
        rungs.extend(events.into_iter().map(|event| {
            let from_client = event.source == leg.client || event.stroke == Stroke::Media;
            if from_client {
                Rung { from: client, to: peer, event }
            } else {
                Rung { from: peer, to: client, event }
            }
        }));
    }
    rungs.sort_by_key(|rung| (rung.event.frame, rung.event.serial));
    Ladder { title, parties, rungs }
}

fn party(key: LifelineKey, leg: &LegStory, name: &str, several_calls: bool) -> Lifeline {
    match key {
        LifelineKey::Server(address) => {
            Lifeline { name: "server".into(), description: address.to_string() }
        }
        LifelineKey::Group(address) => {
            Lifeline { name: "everyone".into(), description: format!("{address}, off-network") }
        }
        LifelineKey::Client(address) => {
            let user = leg
                .user
                .as_deref()
                .filter(|user| user.contains(':'))
                .map(|user| format!(", {}", escaped(user)));
            let call = several_calls.then(|| format!(", call {}", leg.call));
            Lifeline {
                name: name.into(),
                description: format!(
                    "{address}{}{}",
                    user.unwrap_or_default(),
                    call.unwrap_or_default()
                ),
            }
        }
    }
}

/// The lines for SDP and RTP that go with the messages which are shown.
fn beside_messages(leg: &LegStory, shown: &[Arrow]) -> Vec<Arrow> {
    let frames: HashSet<_> = shown.iter().map(|event| event.frame).collect();
    let is_shown =
        |moment: Option<Moment>| moment.is_some_and(|moment| frames.contains(&moment.frame));
    let mut events = Vec::new();
    for burst in leg.bursts.iter().filter(|burst| {
        is_shown(Some(burst.grant)) || burst.implicit && is_shown(burst.end.or(Some(leg.first)))
    }) {
        if burst.implicit {
            events.push(Arrow::derived(
                leg,
                burst.grant,
                leg.peer,
                Stroke::Signalling,
                "SIP answer",
                "grants the floor in SDP".into(),
            ));
        }
        if let (Some(first), Some(last), Some(packets)) =
            (burst.first_rtp, burst.last_rtp, burst.rtp_packets)
        {
            let details = format!(
                "{} in {}, to frame {}",
                counted(packets, "packet"),
                duration(last.time - first.time),
                last.frame
            );
            events.push(Arrow::derived(leg, first, leg.client, Stroke::Media, "RTP", details));
        }
    }
    let answered_here = |answer: Option<Moment>| {
        is_shown(answer)
            || answer.is_some_and(|answer| events.iter().any(|event| event.frame == answer.frame))
    };
    let requests =
        leg.requests.iter().filter(|request| request.implicit && answered_here(request.answer));
    let offers: Vec<_> = requests
        .map(|request| {
            Arrow::derived(
                leg,
                request.sent,
                leg.client,
                Stroke::Signalling,
                "SIP offer",
                "requests the floor in SDP".into(),
            )
        })
        .collect();
    events.extend(offers);
    events
}

/// A note, or the simulator's layout, on more rungs than this is marked only on the first.
const OFTEN: usize = 5;

impl Ladder {
    /// Calls `each` with every rung, the findings to spell out under it, and the codes of those
    /// that only get a mention because their words were already given.
    pub fn each_rung(&self, mut each: impl FnMut(&Rung, &[Finding], &[&'static str])) {
        let mut counts: HashMap<&str, (usize, bool)> = HashMap::new();
        for finding in self.rungs.iter().flat_map(|rung| &rung.event.findings) {
            counts.entry(finding.text()).or_default().0 += 1;
        }
        for rung in &self.rungs {
            let (mut full, mut mentions) = (Vec::new(), Vec::new());
            for finding in &rung.event.findings {
                let (count, told) = counts.entry(finding.text()).or_default();
                let often =
                    *count > OFTEN && (finding.code == Code::Ns3Encoding || !finding.is_fault());
                if finding.code == Code::Repeated || std::mem::replace(told, true) {
                    if !often || finding.code == Code::Repeated {
                        mentions.push(finding.code());
                    }
                    continue;
                }
                let first = full.push_mut(finding.clone());
                if often {
                    put!(
                        &mut first.text,
                        "; likewise in {} below",
                        counted(*count - 1, "more message")
                    );
                }
            }
            each(rung, &full, &mentions);
        }
    }
}
