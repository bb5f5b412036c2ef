//! The floor is granted to a client that did not ask for it.
//!
//! A request may have been made in SDP, in a REFER or before the capture began, so the leg's start
//! and its SIP must be there.

use super::candidate::{Basis, Candidate};
use super::premise::Premise;
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::analysis::{Leg, LegMessage, Outcome};
use crate::evidence::{Kind, Period, Stamp};
use crate::finding::{Clause, Definition, Severity};
use crate::role::Role;
use crate::sip::SessionType;
use crate::time::{Interval, Time};
use crate::timing::{ANSWER_TIMEOUT, CROSSING, LONGEST_WAIT, SETTLE_DELAY};

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "grant-unrequested",
        severity: Severity::Note,
        clause: Clause { document: "TS 24.380", number: "6.3.5" },
        title: "The floor was granted without a request",
        explanation: "The capture has the leg from its start, and has no Floor Request and no \
            request in SDP before this Floor Granted. Ambient listening and some dispatch \
            features do this on purpose. If neither is in use, ask the server's vendor whose \
            request it served.",
        lists_frames: false,
    },
    trigger: |change| change.first_send(Kind::Granted).is_some(),
    wait: SETTLE_DELAY,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (grant, leg) = context.message()?;
    let burst = leg.grants.begun_by(grant.at)?;
    if burst.at != grant.at || may_have_asked(leg, grant) {
        return output.passed(Role::Server, leg);
    }
    let previous = leg.grants.at(grant.at.time - Interval(1));
    let has_just_ended = |end: Stamp| grant.at.time - end.time <= SETTLE_DELAY;
    let end = previous.and_then(|it| it.end).filter(|&end| has_just_ended(end));
    require(end.is_none_or(|end| is_freed(leg, end.time, grant)))?;
    let since = asks_nothing_in_sip(leg, previous.map(|it| it.at.time))?;

    let text =
        "the floor is granted, but the client has asked for it neither by message nor in SDP";
    let from = previous.map_or(since, |it| it.at.time).max(grant.at.time - LONGEST_WAIT);
    let basis = Basis::Absence(Period::new(from, grant.at.time), 1);
    output.report(
        Candidate::on(grant, text.into())
            .against(Role::Server, leg)
            .resting_on(basis)
            .assuming([Premise::OwnDialog(leg.id)]),
    )
}

fn may_have_asked(leg: &Leg, grant: &LegMessage) -> bool {
    // A request may be stamped just after its grant.
    let mut earlier = leg.requests.all.iter().rev();
    let Some(request) = earlier.find(|it| it.sent.time <= grant.at.time + CROSSING) else {
        return false;
    };
    let Some(closed) = request.closed else { return true };
    let since = grant.at.time - closed.time;
    match closed.outcome {
        Outcome::Granted => request.answer() == Some(grant.at) || since <= CROSSING,
        // The grant may have crossed the withdrawal, or that may have been lost.
        Outcome::Cancelled => since <= ANSWER_TIMEOUT,
        // Floor Taken does not end a pre-emptive request.
        Outcome::Denied => request.answer() == request.refusal,
        _ => true,
    }
}

/// Otherwise the message may be a repeat that crossed the release.
fn is_freed(leg: &Leg, since: Time, grant: &LegMessage) -> bool {
    leg.journal.has(&[Kind::Idle, Kind::Taken], Period::new(since, grant.at.time)) == Some(true)
}

/// When the leg began, if its SIP is there and has asked for no floor since the last grant.
fn asks_nothing_in_sip(leg: &Leg, last_grant: Option<Time>) -> Option<Time> {
    let agreement = leg.agreement.as_ref()?;
    let (negotiation, own) = (&agreement.negotiation, agreement.declared(Role::Client)?);
    negotiation.invite?;
    require(negotiation.session_type != Some(SessionType::AmbientListening))?;
    let is_unserved = |asked: Time| last_grant.is_none_or(|granted| granted < asked);
    let may_ask =
        own.parameters.mc_implicit_request && is_unserved(agreement.changed.time - SETTLE_DELAY);
    // A REFER with no SDP inherits the session's request, and a Connect may stand for one.
    let new_call = leg
        .referred
        .map(|it| it.time)
        .max(leg.memberships.last().filter(|it| it.is_connected).map(|it| it.since.time));
    let may_inherit = own.parameters.mc_implicit_request && new_call.is_some_and(is_unserved);
    require(!may_ask && !may_inherit)?;
    Some(agreement.began.time)
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("grant-unrequested");

    #[test]
    fn needs_the_start_of_the_leg() {
        RULE.finds("0 a join, 0.2 a idle, 3 a granted, 9", &["3 server"]);
        RULE.finds(
            "0 a join, 1 a request, 1.1 a granted, 2 a release, 2.1 a idle, 2.5 a granted, 9",
            &["2.5 server"],
        );
        RULE.is_silent("0.2 a idle, 3 a granted, 9");
    }

    #[test]
    fn any_request_will_do() {
        RULE.is_silent("0 a join fmtp=mc_implicit_request, 0.2 a granted, 9");
        RULE.is_silent("0 a invite fmtp=mc_implicit_request, 0.2 a granted, 9");
        RULE.is_silent("0 a join, 1 a request, 1.1 a queued, 19 a release, 19.01 a granted, 29");
        RULE.is_silent("0 a join, 1 a granted, 1.005 a request, 9");
        RULE.is_silent("0 a join, 1 a request, 1.1 a granted, 2 a release, 2.1 a granted, 9");
        RULE.is_silent("0 a join, 1 a request, 1.1 a taken, 12 a granted, 19");
    }
}
