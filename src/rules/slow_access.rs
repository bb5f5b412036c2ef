//! The floor is granted later than KPI 1 allows.
//!
//! A request made in SDP also waits for the call to be set up, which is another KPI, and a queued
//! one waits for the talker.

use super::candidate::{Basis, Candidate};
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::analysis::Floor;
use crate::evidence::{Kind, Period};
use crate::finding::{Clause, Definition, Severity};
use crate::role::Role;
use crate::timing::SETTLE_DELAY;

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "slow-access",
        severity: Severity::Warning,
        clause: Clause { document: "TS 22.179", number: "6.15.3" },
        title: "The floor was granted too slowly",
        explanation: "From the first Floor Request to Floor Granted took longer than the 300 ms \
            of KPI 1 (or --max-access), and the request was not queued. A capture point sees \
            only part of the time from button to tone, so the figure is a lower bound. The \
            target is for a share of all requests: give the server's vendor the percentiles from \
            'calls'.",
        lists_frames: false,
    },
    trigger: |change| change.first_send(Kind::Granted).is_some(),
    wait: SETTLE_DELAY,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (grant, leg) = context.message()?;
    let request = leg.requests.answered_by(grant.at).find(|request| !request.implicit)?;
    let access = grant.at.time - request.sent.time;
    if request.queued.is_some() || access <= context.max_access {
        return output.passed(Role::Server, leg);
    }
    // A request that a revoked talker makes is served when its burst has ended.
    require(!request.no_answer_due)?;
    let period = Period::new(request.sent.time, grant.at.time);
    // While another talks, the wait may have been in a queue of which the capture lacks word.
    let before = context.call().and_then(|call| call.floors_before(request.sent).next());
    let was_taken = request.refusal.is_some() || matches!(before, Some((_, Floor::Held(_))));
    // A prompt answer to a repeat suggests that the first send never reached the server.
    let may_lack_one = was_taken || grant.at.time - request.last_sent <= context.max_access;
    let text = format!(
        "the floor should be granted within {} ms, but took {:.1} ms from the request in frame {}",
        context.max_access.as_millis(),
        access.as_millis(),
        request.sent.frame
    );
    output.report(
        Candidate::on(grant, text)
            .against(Role::Server, leg)
            .citing([request.sent.frame])
            .resting_on(if may_lack_one {
                Basis::Absence(period, 1)
            } else {
                Basis::Context(period)
            })
            .by_margin(access - context.max_access),
    )
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("slow-access");

    #[test]
    fn the_time_runs_from_the_first_send() {
        RULE.finds("0 a request, 0.301 a granted", &["0.301 server"]);
        RULE.finds("0 a request, 1 a request, 1.01 a granted", &["1.01 server"]);
        RULE.finds("0 a request, 0.1 a taken, 0.5 a granted", &["0.5 server"]);
        RULE.is_silent("0 a request, 0.3 a granted");
    }

    #[test]
    fn a_queue_or_a_new_press_is_no_delay() {
        RULE.is_silent("0 a request, 0.1 a queued, 9 a granted");
        RULE.is_silent("0 a request, 0.1 a taken, 3 a request, 3.1 a granted");
    }

    #[test]
    fn no_time_counts_when_answers_come_before_their_questions() {
        RULE.finds(
            "0 b release, 0.06 b ack of=5, 0.4 b idle+, 2 b ack of=2, 2.4 b taken+, 3 a request, \
             3.44 a granted",
            &["3.44 server?"],
        );
    }

    #[test]
    fn a_press_that_was_given_up_is_not_part_of_the_next() {
        let sends = "0 a idle, 1 a request, 2 a request, 3 a request";
        RULE.is_silent(&format!("{sends}, 5.9 a request, 5.91 a granted, 20"));
        RULE.finds(&format!("{sends}, 4 a request, 4.01 a granted, 20"), &["4.01 server"]);
    }

    #[test]
    fn one_prompt_answer_to_a_repeat_among_quick_grants_is_loss() {
        let quick: String = (0..3)
            .map(|it| 10 * it)
            .map(|time| {
                format!(
                    "{time} a request, {time}.1 a granted, {time}.8 a release, {time}.9 a idle,  "
                )
            })
            .collect();
        RULE.finds(
            &format!("{quick}40 a request, 41 a request, 41.1 a granted, 60"),
            &["41.1 server?"],
        );
        RULE.finds(
            &format!("{quick}40 a request, 41 a request, 41.5 a granted, 60"),
            &["41.5 server"],
        );
    }
}
