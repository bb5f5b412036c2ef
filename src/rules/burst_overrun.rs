//! A talker goes on past its time, and the server does not stop it.
//!
//! The server's timer T2 starts with the first packet, and a later grant may have restarted it. A
//! late Floor Revoke may still be T2's doing, unless it says that another client pre-empted.

use super::candidate::{Basis, Candidate};
use super::premise::Premise;
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::analysis::BurstEnd;
use crate::evidence::{Kind, Period};
use crate::finding::{Clause, Definition, Severity};
use crate::role::Role;
use crate::time::Interval;
use crate::timing::{ANSWER_TIMEOUT, GRACE, OVERRUN_WAIT, SETTLE_DELAY};

const PRE_EMPTED: u32 = 4;

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "burst-overrun",
        severity: Severity::Warning,
        clause: Clause { document: "TS 24.380", number: "6.3.4.4.4" },
        title: "A talker went past the granted time and was not stopped",
        explanation: "RTP went on more than 3 s past the Duration, counted from the first packet \
            of the burst, and the server sent no Floor Revoke, or only one for a later \
            pre-emption. Tell the server's vendor that when T2 runs out it must revoke the floor \
            with cause 2.",
        lists_frames: true,
    },
    trigger: |change| {
        change.first_send(Kind::Granted).is_some_and(|it| it.fields.duration > Some(0))
    },
    wait: ANSWER_TIMEOUT,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (message, leg) = context.message()?;
    let grant = leg.grants.begun_by(message.at)?;
    let allowed = Interval::seconds(grant.limit?.into());
    let start = grant.rtp.first.map_or(grant.renewed, |first| first.time.max(grant.renewed));
    if grant.is_held() && !context.is_last && context.model.now() < start + allowed + OVERRUN_WAIT {
        return output.again(context.model.now() + SETTLE_DELAY);
    }
    let (first, last) = grant.rtp.first.zip(grant.rtp.last_held)?;
    let over = last.time - (start + allowed + GRACE);
    let is_revoked = grant.ended == BurstEnd::Revoked;
    let is_pre_empted = is_revoked && grant.cause.is_some_and(|cause| cause.value == PRE_EMPTED);
    if is_revoked && !(is_pre_empted && over > Interval(0)) {
        return output.passed(Role::Server, leg);
    }
    require(over > Interval(0) && grant.ended != BurstEnd::Unknown)?;
    let text = format!(
        "the floor was granted for {} s, but RTP went on for {:.1} s {}",
        grant.limit?,
        (last.time - first.time).as_seconds(),
        if is_pre_empted { "until another client pre-empted it" } else { "with no Floor Revoke" }
    );
    output.report(
        Candidate::on(message, text)
            .against(Role::Server, leg)
            .citing([first.frame, last.frame])
            .resting_on(Basis::Context(Period::new(message.at.time, last.time)))
            .by_margin(over)
            .assuming([Premise::OwnStream(leg.id)]),
    )
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("burst-overrun");

    #[test]
    fn the_time_counts_from_the_first_packet() {
        RULE.finds("0 a join, 1.1 a granted for=2, 3 a talk for=5.2, 9 a release", &["1.1 server"]);
        RULE.finds("0 a join, 1.1 a granted for=2, 3 a talk for=5.2", &["1.1 server"]);
        RULE.is_silent("0 a join, 1.1 a granted for=2, 3 a talk for=4.9, 9 a release");
    }

    #[test]
    fn speech_is_known_by_its_ssrc_without_sip() {
        RULE.finds(
            "1 a request, 1.1 a granted for=2, 3 a talk for=5.2, 9 a release",
            &["1.1 server"],
        );
    }

    #[test]
    fn a_later_pre_emption_is_no_excuse() {
        let burst = "0 a join, 1.1 a granted for=2, 3 a talk for=5.2";
        RULE.finds(&format!("{burst}, 8.3 a revoke cause=4"), &["1.1 server"]);
        RULE.is_silent(&format!("{burst}, 7.9 a revoke cause=4"));
    }

    #[test]
    fn a_late_revoke_or_no_limit_is_no_overrun() {
        RULE.is_silent("0 a join, 1.1 a granted for=2, 3 a talk for=5.2, 8.3 a revoke");
        RULE.is_silent("0 a join, 1.1 a granted for=0, 3 a talk for=9");
    }

    #[test]
    fn after_a_bye_of_an_unknown_dialog_the_speech_may_be_that_of_the_next_call() {
        let script = "0 a request, 1 a granted for=2, 1.1 a talk for=9, 8 a request, 20";
        RULE.finds(script, &["1 server"]);
        RULE.finds(&format!("{script}, 2 a bye"), &["1 server?"]);
    }
}
