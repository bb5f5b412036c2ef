//! The tables of what became of the speech: how it arrived, and who was sent it.

use std::collections::HashMap;

use super::floor::grant_frame;
use super::rows::{Excerpt, Rows, lasting, shown};
use crate::analysis::{Burst, LegId, Listener};
use crate::output::names::{listed, listener_name};
use crate::output::table::Align::{Left, Prose, Right};
use crate::output::write::put;
use crate::select::Hosts;
use crate::text::{counted, grouped};
use crate::time::Interval;

const NAMES_LISTED: usize = 3;
const FRAMES_LISTED: usize = 4;
/// A listener who is sent less than this share of the packets, in percent, is named.
const NEARLY_ALL: u64 = 90;
/// So many packets at a burst's edges may rightly not be forwarded.
const STRAGGLERS: u64 = 5;

/// The most that the capture shows of the burst on any leg.
fn packets(burst: &Burst) -> u64 {
    let sent = burst.listeners.iter().filter_map(|listener| listener.rtp_packets);
    sent.chain(burst.rtp_packets).max().unwrap_or(0)
}

/// What drew an ICMP error was not heard.
fn heard_packets(listener: &Listener) -> Option<u64> {
    Some(listener.rtp_packets?.saturating_sub(listener.unreachable_packets))
}

/// The listeners who heard none of the burst's speech, if it had any.
pub(crate) fn unreached(burst: &Burst) -> impl Iterator<Item = &Listener> {
    let has_speech = packets(burst) > 0;
    burst.listeners.iter().filter(move |listener| has_speech && heard_packets(listener) == Some(0))
}

/// `heard by 38 of 39, not by medic-2`. `None` if the capture does not show who was sent it.
pub(crate) fn reach(burst: &Burst, hosts: Hosts) -> Option<String> {
    let known = || burst.listeners.iter().filter_map(|it| Some((it, heard_packets(it)?)));
    let most = known().map(|(_, sent)| sent).max().filter(|_| packets(burst) > 0)?;
    let heard = known().filter(|&(_, sent)| sent > 0).count();
    let mut words = format!("heard by {heard} of {}", known().count());
    let missed = listed(unreached(burst).map(|it| listener_name(it, hosts)), NAMES_LISTED);
    if !missed.is_empty() {
        put!(&mut words, ", not by {missed}");
    }
    let is_short = |sent: u64, of: u64| 100 * sent < NEARLY_ALL * of && of - sent > STRAGGLERS;
    let short = known().filter(|&(_, sent)| sent > 0 && is_short(sent, most));
    let short: Vec<_> = short.map(|(it, _)| listener_name(it, hosts)).collect();
    if !short.is_empty() {
        put!(&mut words, ", only in part by {}", listed(short, NAMES_LISTED));
    }
    if most > 0 && is_short(most, packets(burst)) {
        put!(&mut words, "; at most {} forwarded", counted(most, "packet"));
    }
    let closed = burst.listeners.iter().filter(|it| it.unreachable_packets > 0);
    let closed = listed(closed.map(|it| listener_name(it, hosts)), NAMES_LISTED);
    if !closed.is_empty() {
        put!(&mut words, "; port closed at {closed}");
    }
    match burst.listeners.len() - known().count() {
        0 => {}
        unknown => put!(&mut words, "; unknown for {unknown} more"),
    }
    Some(words)
}

/// That of the listener in the middle, and that of the slowest.
fn transit(burst: &Burst) -> (Option<Interval>, Option<&Listener>) {
    let mut timed: Vec<_> = burst.listeners.iter().filter(|it| it.transit.is_some()).collect();
    timed.sort_by_key(|listener| listener.transit);
    (timed.get(timed.len().saturating_sub(1) / 2).and_then(|it| it.transit), timed.pop())
}

pub(super) fn speech(rows: Rows<'_>) -> Excerpt {
    /// A listener whose speech takes this much longer than the others' is named.
    const LAG: Interval = Interval::millis(50);
    let mut bursts = rows.in_order(|leg| &leg.bursts, |burst| (burst.call, Some(burst.grant)));
    bursts.retain(|(.., burst)| burst.rtp_packets.is_some() || packets(burst) > 0);
    let columns = [
        ("Call", Right),
        ("Frame", Right),
        ("Talker", Left),
        ("Packets", Right),
        ("Lost", Right),
        ("Jitter", Right),
        ("Delay", Right),
        ("Transit", Right),
        ("Listeners", Prose),
    ];
    rows.table("Speech", columns, bursts, |(_, name, burst)| {
        let mut listeners = reach(burst, rows.hosts).unwrap_or_default();
        let (usual, slowest) = transit(burst);
        if let (Some(usual), Some(slowest)) = (usual, slowest)
            && slowest.transit > Some(usual + LAG)
        {
            let name = listener_name(slowest, rows.hosts);
            put!(&mut listeners, "; {} to {name}", lasting(slowest.transit));
        }
        [
            burst.call.to_string(),
            grant_frame(burst),
            name.into(),
            shown(burst.rtp_packets.map(grouped)),
            shown(burst.rtp_lost.map(grouped)),
            lasting(burst.jitter),
            lasting(burst.first_rtp_delay()),
            lasting(usual),
            listeners,
        ]
    })
}

/// Each listener who missed a whole burst, with the bursts that it missed.
pub(super) fn not_reached(rows: Rows<'_>) -> Excerpt {
    let mut told: HashMap<(usize, LegId), u64> = HashMap::new();
    let mut missed: HashMap<(usize, LegId), (&Listener, Vec<&Burst>)> = HashMap::new();
    for burst in rows.legs.iter().flat_map(|leg| &leg.bursts).filter(|burst| packets(burst) > 0) {
        for listener in &burst.listeners {
            *told.entry((burst.call, listener.leg)).or_default() += 1;
        }
        for listener in unreached(burst) {
            let entry = missed.entry((burst.call, listener.leg));
            entry.or_insert((listener, Vec::new())).1.push(burst);
        }
    }
    let mut missed: Vec<_> = missed.into_iter().collect();
    missed.sort_by_key(|&(key, _)| key);
    let columns = [
        ("Call", Right),
        ("Listener", Left),
        ("Client", Left),
        ("Was sent none of", Left),
        ("Granted in frame", Prose),
    ];
    rows.table(
        "Listeners who were not reached",
        columns,
        missed,
        |(key, (listener, mut bursts))| {
            bursts.sort_by_key(|burst| burst.grant.frame);
            [
                key.0.to_string(),
                listener_name(listener, rows.hosts),
                rows.hosts.endpoint(listener.client),
                format!("{} of {}", bursts.len(), counted(told[&key], "burst")),
                listed(bursts.iter().copied().map(grant_frame), FRAMES_LISTED),
            ]
        },
    )
}
