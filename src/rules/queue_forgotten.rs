//! The floor goes idle and stays so, although a request waits in the queue.
//!
//! Some servers send Idle to all just before they grant the head of the queue, so it must stay
//! idle for a while.

use super::candidate::{Basis, Candidate};
use super::premise::Premise;
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::analysis::Outcome;
use crate::evidence::{Kind, Period};
use crate::finding::{Clause, Definition, Severity};
use crate::role::Role;
use crate::timing::STAYS_IDLE;

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "queue-forgotten",
        severity: Severity::Warning,
        clause: Clause { document: "TS 24.380", number: "6.3.4.4" },
        title: "The floor went idle while a request was queued",
        explanation: "The server had told this client its place in the queue, and then let the \
            floor stay idle for 2 s without serving it, denying it or cancelling the request. \
            Tell the server's vendor that when a talker ends, the head of the queue must be \
            granted the floor.",
        lists_frames: false,
    },
    trigger: |change| change.first_send(Kind::Idle).or(change.first_send(Kind::Granted)).is_some(),
    wait: STAYS_IDLE,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (message, leg) = context.message()?;

    if message.fields.kind == Kind::Granted {
        leg.requests.answered_by(message.at).find(|request| request.queued.is_some())?;
        return output.passed(Role::Server, leg);
    }
    let idle = context.whole(message.at.time, STAYS_IDLE)?;
    let (request, queued) = leg.requests.closed_since(message.at.time).find_map(|request| {
        Some((request, request.queued.filter(|it| it.idle == Some(message.at))?.since))
    })?;
    // A client that asks again has given up too, but not one that withdrew or had an answer.
    let is_unserved = request.answer().is_none()
        && request.closed.is_some_and(|it| it.outcome != Outcome::Granted);
    require(request.outlasts(idle.to) || is_unserved)?;
    require(context.call()?.floors_after(message.at).all(|(since, _)| since.time > idle.to))?;

    // Under another SSRC it may be another call on the same ports.
    let mut around =
        leg.journal.during(Period::new(queued.time, queued.time)).into_iter().flatten();
    let told = around.find(|entry| entry.at == queued);
    require(told.is_none_or(|told| told.header_ssrc == message.fields.header_ssrc))?;
    let text = format!(
        "the floor goes idle and stays so, although this client has been queued since frame {}",
        queued.frame
    );
    // The capture would have to lack a release or a grant, and what the server said after it. To a
    // release from the queue it says once more who talks.
    let waiting = Period::new(queued.time, idle.to);
    let basis =
        Basis::Absence(waiting, if leg.journal.has_same_taken_again(waiting) { 1 } else { 2 });
    let no_gap = Premise::NoGap(leg.id, Period::new(queued.time, message.at.time));
    let candidate = Candidate::on(message, text).against(Role::Server, leg).assuming([no_gap]);
    output.report(candidate.citing([queued.frame]).resting_on(basis).needing(Role::Client, leg))
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("queue-forgotten");

    #[test]
    fn one_leg_is_enough() {
        RULE.finds(
            "0 a taken number=1, 1 a request, 1.1 a queued, 3 a idle number=2, 4 a idle \
             number=3, 9",
            &["3 server"],
        );
    }

    #[test]
    fn a_leap_in_the_numbers_across_a_silence_may_be_a_gap_in_the_capture() {
        let queued = "0 a taken number=4, 1 a request, 1.1 a queued";
        RULE.finds(&format!("{queued}, 9 a idle number=5, 19"), &["9 server"]);
        RULE.finds(&format!("{queued}, 9 a idle number=8, 19"), &["9 server?"]);
    }

    #[test]
    fn idle_may_come_just_before_the_next_talker() {
        RULE.is_silent("0 a taken, 1 a request, 1.1 a queued, 3 a idle, 3.01 a granted, 9");
        RULE.is_silent("0 a taken, 1 a request, 1.1 a queued, 3 a idle, 3.01 a taken by=y, 9");
        RULE.is_silent("0 a taken, 1 a request, 1.1 a queued, 3 a idle, 3.01 a release, 9");
        RULE.is_silent("0 a taken, 1 a request, 1.1 a queued, 3 a idle, 3.01 a deny, 9");
        RULE.is_silent("0 a taken, 1 a request, 1.1 a queued, 2 a release, 3 a idle, 9");
    }

    #[test]
    fn the_same_floor_taken_again_may_answer_a_release_that_the_capture_lacks() {
        let served: String = (0..3)
            .map(|it| {
                format!("{it}0 a request, {it}1 a queued, {it}2 a granted, {it}3 a release, ")
            })
            .collect();
        let script = |talker| {
            format!(
                "{served}30 b talk for=9, 31 a taken number=1, 32 a request, 32.1 a queued, \
             33 a taken by={talker} number=2, 35 a idle number=3, 50"
            )
        };
        RULE.finds(&script("y"), &["35 server"]);
        RULE.finds(&script("z"), &["35 server?"]);
    }
}
