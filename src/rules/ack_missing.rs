//! A message asks for an acknowledgement, and none comes.
//!
//! The model pairs the two. Any send may be acknowledged, so the rule waits for the last.

use super::candidate::{Basis, Candidate};
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::analysis::AckPart;
use crate::evidence::Period;
use crate::finding::{Clause, Definition, Severity};
use crate::timing::{ANSWER_TIME, ANSWER_TIMEOUT};

const CALL_CONTROL: Clause = Clause { document: "TS 24.380", number: "8.3.2" };

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "ack-missing",
        severity: Severity::Warning,
        clause: Clause { document: "TS 24.380", number: "8.2.2.1" },
        title: "An acknowledgement was asked for and not sent",
        explanation: "Neither the message nor a repeat of it was acknowledged within 6 s. Tell \
            the vendor of the receiving side that it must answer a message whose subtype has the \
            first bit set, in every state: with Floor Ack, or with Acknowledge for Connect and \
            Disconnect.",
        lists_frames: true,
    },
    trigger: |change| {
        change.message().is_some_and(|message| {
            message.ack == AckPart::Asks && message.fields.kind.is_understood()
        })
    },
    wait: ANSWER_TIMEOUT,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (asking, leg) = context.message()?;
    let owing = leg.sender_of(asking).other();
    let Some(awaited) = leg.acks.awaited(asking.at) else { return output.passed(owing, leg) };
    let last = awaited.last.time;
    if last + ANSWER_TIMEOUT > context.model.now() && context.can_wait() {
        return output.again(last + ANSWER_TIMEOUT);
    }
    let due = context.whole(asking.at.time, ANSWER_TIMEOUT)?.to;
    // A Disconnect is owed its answer although it ends the call.
    let is_call_control = asking.fields.kind.is_call_control();
    let has_left = !is_call_control && leg.has_left(asking.at.time, due);
    require(leg.ended.is_none_or(|ended| ended.time > due) && !has_left)?;
    let text = format!(
        "{} asks for an acknowledgement, but no {} came{} within {ANSWER_TIMEOUT}",
        asking.anchor.message.unwrap_or_default(),
        if is_call_control { "Acknowledge" } else { "Floor Ack" },
        if awaited.sends > 1 { " for it or for its repeats" } else { "" },
    );
    let period = Period::new(asking.at.time, last + ANSWER_TIME);
    let mut candidate = Candidate::on(asking, text)
        .against(owing, leg)
        .citing(leg.journal.sends(awaited.original, period).map(|send| send.frame))
        .resting_on(Basis::Absence(period, awaited.sends))
        .needing(owing, leg);
    candidate.clause = is_call_control.then_some(CALL_CONTROL);
    output.report(candidate)
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("ack-missing");

    #[test]
    fn is_laid_on_whoever_owes_the_answer() {
        RULE.finds("0 a request, 0.1 a granted+, 9", &["0.1 client"]);
        RULE.finds("0 a idle, 0.1 a granted+, 0.2 a ack of=5, 9", &["0.1 client"]);
        RULE.finds("0 a granted, 1 a release+, 1.1 a idle, 9", &["1 server"]);
        RULE.finds("0 a release, 1 a connect+, 3 a connect+, 5 a connect+, 20", &["1 client"]);
        RULE.finds(
            "0 a request, 0.1 a granted+, 1 a release, 1.1 a idle, 2 a request, 2.1 a \
             granted+, 2.2 a ack, 20",
            &["0.1 client"],
        );
    }

    #[test]
    fn more_repeats_are_still_the_one_fault() {
        for sends in [6, 8, 12, 50] {
            let repeats: String = (1..=sends).map(|it| format!(", {} a idle+", 1 + it)).collect();
            RULE.finds(
                &format!("0 a join, 1 a release{repeats}, {} a bye, 99", sends + 3),
                &["2 client"],
            );
        }
    }

    #[test]
    fn any_send_may_be_acknowledged() {
        RULE.is_silent("0 a request, 0.1 a granted+, 0.2 a ack of=17, 20");
        RULE.is_silent("0 a request, 0.1 a granted+, 1 a granted+, 1.1 a ack, 20");
        RULE.is_silent("0 a connect+, 4 a connect+, 8 a connect+, 8.1 a accepted, 20");
        RULE.is_silent("0 a release, 1 a idle+, 2 a idle+, 2.1 a ack of=5, 20");
        RULE.is_silent("0 a request, 0.095 a ack, 0.1 a granted+, 20");
    }

    #[test]
    fn nothing_is_owed_after_the_end_of_the_capture_or_the_call() {
        RULE.is_silent("0 a request, 0.1 a granted+, 6");
        RULE.is_silent("0 a join, 1 a request, 1.1 a granted+, 1.2 a bye, 20");
    }

    #[test]
    fn one_direction_and_one_miss_among_many_are_doubts() {
        RULE.finds("0 a granted+, 20", &["0 client?"]);
        RULE.finds(
            "0 a taken+ by=x, 0.1 a ack of=2, 1 a idle, 2 a taken+ by=x, 2.1 a ack of=2, 3 a \
             idle, 4 a taken+ by=x, 4.1 a ack of=2, 5 a idle, 7 a taken+ by=y, 20",
            &["7 client?"],
        );
    }

    #[test]
    fn a_client_that_never_acknowledges_is_found_in_a_lossy_capture() {
        RULE.finds(
            "0 b granted, 0 b talk for=9 lose=10, 0.5 a release, 1 a idle+, 2 a idle+, 3 a \
             idle+, 4 a taken+, 5 a taken+, 20",
            &["1 client", "4 client"],
        );
        RULE.finds(
            "0 b granted, 0 b talk for=9 lose=10, 0.5 a release, 1 a idle+, 20",
            &["1 client?"],
        );
    }

    #[test]
    fn a_release_is_still_repeated_after_a_revoke() {
        let crossed = "0 a granted, 1 a release+, 1.2 a revoke cause=4, 2 a release+";
        RULE.is_silent(&format!("{crossed}, 2.01 a !ack of=4, 20"));
        RULE.finds(&format!("{crossed}, 20"), &["1 server"]);
    }

    #[test]
    fn legs_that_lack_the_servers_side_make_no_pattern() {
        let mut script = String::from("0");
        for time in [1, 2, 3] {
            script += &format!(", {time} a granted, {time}.1 a release+, {time}.2 a !ack of=4");
        }
        script += ", 10 b release+, 12 c release+, 14 d release+, 15 a granted, 16 a release+, 60";
        RULE.finds(&script, &["10 server?", "12 server?", "14 server?", "16 server?"]);
    }

    #[test]
    fn a_client_may_have_hung_up_a_dialog_that_began_before_the_capture() {
        let script = "0 a release, 1 a idle+, 2 a idle+, 30";
        RULE.finds(&format!("{script}, 2 a bye"), &["1 client?"]);
        RULE.finds(&format!("{script}, 2 a bye, 12 a bye call=other"), &["1 client?"]);
        RULE.finds(&format!("{script}, 2 b bye"), &["1 client"]);
    }

    #[test]
    fn half_of_each_of_two_calls_is_no_leg_once_the_server_is_seen_to_use_one_port() {
        let halves = "0 a request peer=192.0.2.1:6006, 1 a idle+, 3 a taken, 30";
        RULE.finds(halves, &["1 client"]);
        RULE.is_silent(&format!("{halves}, 2 b request, 2.1 b deny"));
    }

    #[test]
    fn a_release_is_repeated_whatever_the_server_says_until_the_client_asks_again() {
        let script = |between| {
            format!(
                "0 a request, 0.1 a queued, 1 a release+, 1.5 a {between}, 2 a release+, \
                 2.1 a !ack of=4, 20"
            )
        };
        RULE.is_silent(&script("granted"));
        RULE.is_silent(&script("taken"));
        RULE.finds(&script("request"), &["1 server"]);
    }
}
