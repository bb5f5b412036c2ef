//! The messages that are answered at once, by whose order the clocks are compared.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::clocks::{Clocks, Half, Question};
use super::facts::{Facts, Kind};
use crate::net::Route;
use crate::sip::{Signal, Turn};
use crate::time::Time;

pub(super) fn note_message(clocks: &mut Clocks, now: Time, route: Route, facts: &Facts) {
    // Off-network, anyone may answer anyone.
    if route.destination.ip().is_multicast() {
        return;
    }
    let mut note = |question, subtype: Option<u8>, part| {
        let asked_on = if part == Half::Asked { route } else { route.reversed() };
        let key = FxBuildHasher.hash_one((asked_on, subtype));
        clocks.exchange(now, question, key, part);
    };
    if facts.asks_ack {
        let subtype = (!facts.kind.is_call_control()).then_some(facts.subtype);
        note(Question::Acknowledged, subtype, Half::Asked);
    }
    match facts.kind {
        Kind::Ack | Kind::Acknowledge => {
            note(Question::Acknowledged, facts.acknowledged, Half::Answered);
        }
        Kind::Request => note(Question::Requested, None, Half::Asked),
        Kind::Granted | Kind::Deny | Kind::QueueInfo => {
            note(Question::Requested, None, Half::Answered);
        }
        _ => {}
    }
}

pub(super) fn note_sip(clocks: &mut Clocks, now: Time, route: Route, signal: &Signal) {
    let Some((transaction, turn)) = signal.turn() else { return };
    let caller = if turn == Turn::Accepted { route.destination } else { route.source };
    let key = FxBuildHasher.hash_one((transaction, caller.ip()));
    match turn {
        Turn::Invite => clocks.exchange(now, Question::Invited, key, Half::Asked),
        Turn::Accepted => {
            clocks.exchange(now, Question::Invited, key, Half::Answered);
            clocks.exchange(now, Question::Accepted, key, Half::Asked);
        }
        Turn::Ack => clocks.exchange(now, Question::Accepted, key, Half::Answered),
    }
}
