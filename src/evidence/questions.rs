//! The messages that are answered at once, by whose order the clocks are compared.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::clocks::{Clocks, Half, Question};
use super::facts::{Facts, Kind};
use crate::net::Route;
use crate::sip::{InviteStep, SipMessage};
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

pub(super) fn note_sip(clocks: &mut Clocks, now: Time, route: Route, sip: &SipMessage) {
    let Some((transaction, invite_step)) = sip.invite_step() else { return };
    let caller = if invite_step == InviteStep::Accepted { route.destination } else { route.source };
    let key = FxBuildHasher.hash_one((transaction, caller.ip()));
    match invite_step {
        InviteStep::Invite => clocks.exchange(now, Question::Invited, key, Half::Asked),
        InviteStep::Accepted => {
            clocks.exchange(now, Question::Invited, key, Half::Answered);
            clocks.exchange(now, Question::Accepted, key, Half::Asked);
        }
        InviteStep::Ack => clocks.exchange(now, Question::Accepted, key, Half::Answered),
    }
}
