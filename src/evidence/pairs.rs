//! The messages that are answered at once, by whose order the clocks are compared.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::clocks::{Clocks, Half, PairKind};
use super::fields::{AckKey, FloorFields, Kind};
use crate::net::Route;
use crate::sip::{InviteStep, SipMessage};
use crate::time::Time;

pub(super) fn note_message(clocks: &mut Clocks, now: Time, route: Route, fields: &FloorFields) {
    // Off-network, anyone may answer anyone.
    if route.destination.ip().is_multicast() {
        return;
    }
    let mut note = |kind, ack: Option<AckKey>, part| {
        let asked_on = if part == Half::Asked { route } else { route.reversed() };
        let key = FxBuildHasher.hash_one((asked_on, ack));
        clocks.exchange(now, kind, key, part);
    };
    if fields.asks.is_some() && fields.kind.is_understood() {
        note(PairKind::Acknowledged, fields.asks, Half::Asked);
    }
    match fields.kind {
        Kind::Ack | Kind::Acknowledge => {
            note(PairKind::Acknowledged, fields.answers, Half::Answered);
        }
        Kind::Request => note(PairKind::Requested, None, Half::Asked),
        Kind::Granted | Kind::Deny | Kind::QueueInfo => {
            let key = FxBuildHasher.hash_one((route.reversed(), None::<AckKey>));
            clocks.answer_request(now, key, fields.kind == Kind::QueueInfo);
        }
        _ => {}
    }
}

pub(super) fn note_sip(clocks: &mut Clocks, now: Time, route: Route, sip: &SipMessage) {
    let Some((transaction, invite_step)) = sip.invite_step() else { return };
    let caller = if invite_step == InviteStep::Accepted { route.destination } else { route.source };
    let key = FxBuildHasher.hash_one((transaction, caller.ip()));
    match invite_step {
        InviteStep::Invite => clocks.exchange(now, PairKind::Invited, key, Half::Asked),
        InviteStep::Accepted => {
            clocks.exchange(now, PairKind::Invited, key, Half::Answered);
            clocks.exchange(now, PairKind::Accepted, key, Half::Asked);
        }
        InviteStep::Ack => clocks.exchange(now, PairKind::Accepted, key, Half::Answered),
    }
}
