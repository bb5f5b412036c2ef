//! The tables of who takes part: legs, users and pre-established sessions.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::rows::{Excerpt, OnLeg, Rows, lasting, shown};
use crate::analysis::{LegSummary, Session};
use crate::output::table::Align::{Left, Prose, Right};
use crate::text::{escaped, grouped};

/// A leg has a row for each of its calls, and its messages are counted in the first.
pub(super) fn legs(rows: Rows<'_>) -> Excerpt {
    let mut stays = Vec::new();
    for leg in rows.legs {
        let groups = groups(leg);
        for call in leg.calls().collect::<BTreeSet<_>>() {
            stays.push((call, leg, groups.get(&call).copied()));
        }
    }
    stays.sort_by_key(|&(call, ..)| call);
    let columns = [
        ("Call", Right),
        ("Client", Left),
        ("Server", Left),
        ("User", Prose),
        ("Group", Prose),
        ("Msgs", Right),
    ];
    rows.table("Legs", columns, stays, |(call, leg, group)| {
        let peer = rows.hosts.endpoint(leg.peer);
        let (server, group) = match group {
            _ if !leg.off_network => (peer, shown(group)),
            Some(group) => ("(off-network)".into(), format!("{} at {peer}", escaped(group))),
            None => ("(off-network)".into(), peer),
        };
        let messages = (call == leg.call).then(|| grouped(leg.from_client + leg.to_client));
        let (client, user) = (rows.hosts.endpoint(leg.client), shown(leg.user.as_deref()));
        [call.to_string(), client, server, user, group, shown(messages)]
    })
}

/// The group of each of the leg's calls that has one.
pub(crate) fn groups(leg: &LegSummary) -> HashMap<usize, &str> {
    let named = leg.sessions.iter().filter_map(|it| Some((it.call, it.group.as_deref()?)));
    let mut groups: HashMap<_, _> = named.collect();
    // The leg's own may be that of any of its sessions.
    if let Some(group) = leg.group.as_deref().filter(|_| groups.is_empty()) {
        groups.insert(leg.call, group);
    }
    groups
}

/// Those whose two identities are known and differ, as they do in an IMS.
pub(super) fn users(rows: Rows<'_>) -> Excerpt {
    let (mut seen, mut users) = (HashSet::new(), Vec::new());
    for (leg, name) in rows.legs.iter().zip(rows.names) {
        if let (Some(user), Some(identity)) = (&leg.user, &leg.sip_identity)
            && user != identity
            && seen.insert((user, identity))
        {
            users.push((name, user, identity));
        }
    }
    let columns = [("Name", Left), ("MCPTT ID", Prose), ("SIP identity", Prose)];
    rows.table("Users", columns, users, |(name, user, identity)| {
        [name.clone(), escaped(user), escaped(identity)]
    })
}

pub(super) fn sessions(rows: Rows<'_>) -> Excerpt {
    let sessions = rows.in_order(|leg| &leg.sessions, |it| (it.call, it.connect.or(it.disconnect)));
    let columns = [
        ("Call", Right),
        ("Connect", Right),
        ("Client", Left),
        ("Session", Prose),
        ("Answer", Prose),
        ("Lasted", Right),
        ("Disconnect", Prose),
    ];
    rows.table("Pre-established sessions", columns, sessions, session_row)
}

fn session_row((leg, name, session): OnLeg<'_, Session>) -> [String; 7] {
    let what = [
        shown(session.kind),
        shown(session.identity.as_deref()),
        shown(session.inviter.as_deref().map(|inviter| format!("from {inviter}"))),
    ];
    let ends = session.connect.zip(session.disconnect).filter(|_| leg.timed);
    let ended = match (session.disconnect, session.cause) {
        (Some(end), Some(cause)) => format!("frame {} ({cause})", end.frame),
        (Some(end), None) => format!("frame {}", end.frame),
        (None, _) => "not seen".into(),
    };
    [
        session.call.to_string(),
        shown(session.connect.map(|connect| connect.frame)),
        name.into(),
        what.join(" ").trim().into(),
        shown(session.answer),
        lasting(ends.map(|(start, end)| end.time - start.time)),
        ended,
    ]
}
