//! What a capture does to the packets changes no verdict for the worse.

use std::collections::BTreeSet;
use std::fmt::Write;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use super::{damaged, seeded};
use crate::analysis::{History, PartyAtFault};
use crate::fuzzing::calls::follow;
use crate::scene;
use crate::time::Time;
use crate::wire::{Capture, ethernet, gtp_u, pcap_header, pcap_record};

const CLIENTS: [char; 3] = ['a', 'b', 'c'];
const ETHERNET_HEADER: usize = 14;

/// What happens while one client has the floor.
#[derive(Clone, Copy, Debug)]
enum Incident {
    Nothing,
    Denial,
    /// A request that is queued and withdrawn.
    Queueing,
    Revocation,
    SlowGrant,
    EarlyRevocation,
}

fn turns(incidents: &'static [Incident]) -> impl Strategy<Value = Vec<(usize, Incident)>> {
    vec((0..CLIENTS.len(), proptest::sample::select(incidents)), 10..14)
}

const CONFORMING: &[Incident] =
    &[Incident::Nothing, Incident::Denial, Incident::Queueing, Incident::Revocation];
const ANY: &[Incident] =
    &[Incident::Nothing, Incident::Denial, Incident::SlowGrant, Incident::EarlyRevocation];

/// A group call in which every message from the server that can ask for an Ack does.
fn script(turns: &[(usize, Incident)]) -> String {
    let mut script = String::from("0");
    let mut step = |time: f64, client: char, what: &str| {
        write!(script, ", {time:.3} {client} {what}").unwrap()
    };
    for client in CLIENTS {
        step(0.1, client, "join group=g fmtp=mc_queueing");
        step(0.2, client, "idle number=0");
    }
    for (count, &(talker, incident)) in (1..).zip(turns) {
        let (own, next) = (CLIENTS[talker], CLIENTS[(talker + 1) % CLIENTS.len()]);
        let listeners: String = CLIENTS.into_iter().filter(|&client| client != own).collect();
        let asked = 3.0 * f64::from(count);
        let start = asked + if matches!(incident, Incident::SlowGrant) { 0.5 } else { 0.02 };
        step(asked, own, "request");
        step(start, own, "granted+");
        step(start + 0.04, own, "ack");
        for listener in listeners.chars() {
            step(start + 0.001, listener, &format!("taken+ by={own} number={}", 2 * count));
            step(start + 0.04, listener, "ack of=2");
        }
        step(start + 0.1, own, &format!("talk for=1 to={listeners}"));
        match incident {
            Incident::Denial => {
                step(start + 0.5, next, "request");
                step(start + 0.51, next, "deny");
            }
            Incident::Queueing => {
                step(start + 0.3, next, "request");
                step(start + 0.31, next, "queued");
                step(start + 0.8, next, "release");
                step(start + 0.81, next, &format!("taken by={own} number={}", 2 * count));
            }
            Incident::Revocation => step(start + 1.1, own, "revoke cause=4"),
            Incident::EarlyRevocation => step(start + 1.1, own, "revoke"),
            Incident::Nothing | Incident::SlowGrant => {}
        }
        step(start + 1.2, own, "release");
        for client in CLIENTS {
            step(start + 1.21, client, &format!("idle+ number={}", 2 * count + 1));
            step(start + 1.25, client, "ack of=5");
        }
    }
    script + ", 60"
}

/// In order of time, each with an IP ID of its own if `counts`.
fn frames(turns: &[(usize, Incident)], counts: bool) -> Vec<(u64, Vec<u8>)> {
    let mut frames = scene::capture(&script(turns)).0;
    frames.sort_by_key(|&(time, _)| time);
    for (id, (_, frame)) in (2_u16..).zip(&mut frames).filter(|_| counts) {
        frame[ETHERNET_HEADER + 4..][..2].copy_from_slice(&id.to_be_bytes());
    }
    frames
}

type Verdict = (Time, &'static str, bool, Option<PartyAtFault>);

fn verdicts(file: Vec<u8>) -> Vec<Verdict> {
    let (findings, _) = follow(file, History::Recent);
    let verdict = |it: &crate::analysis::LocatedFinding| {
        (it.anchor.time, it.finding.code(), it.finding.is_fault(), it.at_fault)
    };
    findings.iter().map(verdict).collect()
}

fn faults(file: Vec<u8>) -> BTreeSet<&'static str> {
    verdicts(file).into_iter().filter(|verdict| verdict.2).map(|verdict| verdict.1).collect()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn copying_frames_changes_no_finding(
        turns in turns(ANY),
        (counts, lag) in prop_oneof![(Just(false), 0..25_000_u64), (Just(true), 0..1_500_000_u64)],
        tunnelled: bool,
        every in 1..4_usize,
    ) {
        let original = frames(&turns, counts);
        let mut copied = original.clone();
        for (time, frame) in original.iter().step_by(every) {
            let in_tunnel = ethernet(&gtp_u(&frame[ETHERNET_HEADER..]));
            let copy = if tunnelled { in_tunnel } else { frame.clone() };
            copied.push((time + lag, copy));
        }
        prop_assert_eq!(verdicts(Capture(copied).pcap()), verdicts(Capture(original).pcap()));
    }

    #[test]
    fn a_second_tap_changes_no_finding_even_without_ip_ids(
        turns in turns(ANY),
        lag in 0..900_000_u64,
    ) {
        let original = frames(&turns, false);
        // Nothing would show the lag of the SIP, which comes long before any speech.
        let later = original.iter().filter(|&&(time, _)| time > original[0].0 + 2_500_000);
        let copies = later.map(|(time, frame)| (time + lag, frame.clone()));
        let both = original.iter().cloned().chain(copies).collect();
        prop_assert_eq!(verdicts(Capture(both).pcap()), verdicts(Capture(original).pcap()));
    }

    #[test]
    fn dropping_a_few_frames_adds_no_error_or_warning(
        turns in turns(CONFORMING),
        any_frames in vec(any::<Index>(), 0..20),
        other_than_speech in vec(any::<Index>(), 1..4),
    ) {
        let mut frames = frames(&turns, false);
        for index in any_frames {
            frames.remove(index.index(frames.len()));
        }
        for index in other_than_speech {
            let is_speech = |frame: &[u8]| frame.ends_with(&[0x3c; 20]);
            let others: Vec<_> =
                (0..frames.len()).filter(|&at| !is_speech(&frames[at].1)).collect();
            frames.remove(*index.get(&others));
        }
        prop_assert_eq!(faults(Capture(frames).pcap()), BTreeSet::new());
    }

    #[test]
    fn a_damaged_call_can_be_followed(
        file in damaged(vec![Capture(frames(&[(0, Incident::Denial)], true)).pcap()]),
    ) {
        crate::fuzzing::calls::analysis(&file);
    }

    #[test]
    fn reordering_frames_slightly_adds_no_error_or_warning(
        turns in turns(CONFORMING),
        errors in vec(0..12_000_u64, 97),
        is_sorted: bool,
    ) {
        let mut frames = frames(&turns, false);
        for ((time, _), error) in frames.iter_mut().zip(errors.iter().cycle()) {
            *time += error;
        }
        if is_sorted {
            frames.sort_by_key(|&(time, _)| time);
        }
        let records = frames.iter().flat_map(|(time, frame)| pcap_record(*time, frame));
        let file = pcap_header(1).into_iter().chain(records).collect();
        prop_assert_eq!(faults(file), BTreeSet::new());
    }
}

/// Otherwise the properties would hold for an analysis that finds nothing.
#[test]
fn the_faulty_incidents_are_found_and_the_others_draw_nothing() {
    let play = |incidents: &[Incident]| {
        let turns: Vec<_> = (0..CLIENTS.len()).cycle().zip(incidents.iter().copied()).collect();
        Capture(frames(&turns, true)).pcap()
    };
    assert_eq!(faults(play(ANY)), BTreeSet::from(["early-revoke", "slow-access"]));
    let codes: Vec<_> = verdicts(play(CONFORMING)).into_iter().map(|verdict| verdict.1).collect();
    assert!(codes.iter().all(|&code| code == "repeated"), "{codes:?}");
}
