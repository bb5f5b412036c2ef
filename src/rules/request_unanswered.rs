//! A Floor Request gets no answer of any kind.
//!
//! The model times the request out. A participant who is being revoked is owed no answer, since
//! 6.3.5.6 and 6.3.5.7 have no procedure for its request.

use super::candidate::{Basis, Candidate};
use super::premise::Premise;
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::evidence::{Kind, Period};
use crate::finding::{Clause, Definition, Severity};
use crate::role::Role;
use crate::timing::{ANSWER_TIME, ANSWER_TIMEOUT};

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "request-unanswered",
        severity: Severity::Warning,
        clause: Clause { document: "TS 24.380", number: "6.3.5.3.4" },
        title: "A Floor Request got no answer",
        explanation: "No Floor Granted, Deny, Taken or Queue Position Info came within 6 s of \
            the first send, and the client did not withdraw the request. Ask the server's vendor \
            whether the request arrived, and why it was dropped: a server that does not know the \
            sender's address or SSRC does this.",
        lists_frames: true,
    },
    trigger: |change| change.first_send(Kind::Request).is_some(),
    wait: ANSWER_TIMEOUT,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (message, leg) = context.message()?;
    let request = leg.requests.sent_in(message.at.frame)?;
    if request.answer().is_some() || request.queued.is_some() {
        return output.passed(Role::Server, leg);
    }
    require(request.has_timed_out())?;
    let sends = match request.repeats {
        0 => String::new(),
        repeats => format!(", sent {} times,", repeats + 1),
    };
    let text = format!(
        "Floor Request{sends} should be answered, but no Granted, Deny, Taken or Queue Position \
         Info came within {ANSWER_TIMEOUT}"
    );

    let period = Period::new(message.at.time, request.last_sent + ANSWER_TIME);
    output.report(
        Candidate::on(message, text)
            .against(Role::Server, leg)
            .citing(leg.journal.sends(message.at, period).map(|send| send.frame))
            .resting_on(Basis::Absence(period, request.repeats + 1))
            .needing(Role::Server, leg)
            .assuming(
                (request.repeats == 0).then_some(Premise::NotGranted(leg.id, message.at.time)),
            ),
    )
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("request-unanswered");

    #[test]
    fn repeats_are_one_request() {
        RULE.finds("0 a idle, 1 a request, 2 a request, 3 a request, 20", &["1 server"]);
        RULE.finds("0 a request, 10 a request, 10.1 a granted", &["0 server"]);
        RULE.finds("0 a idle, 1 a request, 7.5 a granted", &["1 server"]);
        RULE.finds("0 a idle, 1 a request, 2 a request, 3 a request, 6 a taken, 20", &["1 server"]);
    }

    #[test]
    fn any_answer_will_do() {
        RULE.is_silent("0 a idle, 1 a request, 2 a deny, 20");
        RULE.is_silent("0 a idle, 1 a request, 2 a taken, 20");
        RULE.is_silent("0 a idle, 1 a request, 2 a queued, 20");
        RULE.is_silent("0 a idle, 1 a request, 2 a release, 20");
        RULE.is_silent("0 a idle, 1 a request, 2 a encrypted, 20");
        RULE.is_silent("0 a idle, 0.996 a deny, 1 a request, 20");
        RULE.is_silent("0 a idle, 1 a request, 6.9");
    }

    #[test]
    fn the_effects_of_a_grant_stand_for_it() {
        RULE.is_silent("0 a idle, 1 a request, 1.1 a ack, 20");
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 1 a request, 1.1 b \
             taken by=a, 20",
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 1 a request, 1.2 a \
             talk for=1 to=b, 20",
        );
        RULE.finds("0 a join, 0.2 a idle, 1 a request, 1.2 a talk for=1, 20", &["1 server?"]);
    }

    #[test]
    fn none_is_owed_to_a_client_that_is_being_revoked() {
        RULE.is_silent("0 a granted, 2 a revoke cause=4, 2.5 a request, 5 a idle, 20");
    }

    #[test]
    fn one_direction_is_a_doubt() {
        RULE.finds("0 a request, 20", &["0 server?"]);
    }
}
