//! The floor is revoked as too long, before the time that the server itself granted is up.

use super::candidate::{Basis, Candidate};
use super::rule::{Rule, RuleContext, RuleOutput};
use crate::evidence::{Kind, Period};
use crate::finding::{Clause, Definition, Severity};
use crate::role::Role;
use crate::time::Interval;
use crate::timing::{EARLY_REVOKE_TOLERANCE, GRANT_REPEATS, SETTLE_DELAY};

const TOO_LONG: u32 = 2;

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "early-revoke",
        severity: Severity::Warning,
        clause: Clause { document: "TS 24.380", number: "6.3.4.4.4" },
        title: "The floor was revoked as too long before its time was up",
        explanation: "Floor Revoke with cause 2 came more than 1 s before the end of the \
            Duration that the server itself granted. Ask the server's vendor whether the \
            stop-talking timer T2 is stopped at the end of each burst: one that is left running \
            does this.",
        lists_frames: false,
    },
    trigger: |change| {
        change.first_send(Kind::Revoke).is_some_and(|it| it.fields.has_cause(TOO_LONG))
    },
    wait: SETTLE_DELAY,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (revoke, leg) = context.message()?;
    let grant = leg.grants.at(revoke.at.time).filter(|grant| grant.end == Some(revoke.at))?;
    let early = grant.expires? - revoke.at.time;
    // If the leg begins with it, the grant may be a repeat of one from before the capture.
    let may_be_repeat = leg.agreement.is_none() && leg.memberships.first()?.since == grant.at;
    let tolerance =
        EARLY_REVOKE_TOLERANCE + if may_be_repeat { GRANT_REPEATS } else { Interval(0) };
    if early <= tolerance {
        return output.passed(Role::Server, leg);
    }
    let granted = grant.message?.frame;
    let text = format!(
        "the floor is revoked as 'Media burst too long' after {:.1} s, but frame {granted} granted \
         it for {} s",
        (revoke.at.time - grant.at.time).as_seconds(),
        grant.limit?
    );
    output.report(
        Candidate::on(revoke, text)
            .against(Role::Server, leg)
            .citing([granted])
            .resting_on(Basis::Context(Period::new(grant.at.time, revoke.at.time)))
            .by_margin(early - tolerance),
    )
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("early-revoke");

    #[test]
    fn is_reported_once() {
        RULE.finds("0 a granted for=8, 0.9 a revoke, 1.9 a revoke", &["0.9 server"]);
    }

    #[test]
    fn needs_the_cause_and_a_duration() {
        RULE.is_silent("0 a granted for=8, 7.1 a revoke");
        RULE.is_silent("0 a granted for=8, 1 a revoke cause=4");
        RULE.is_silent("0 a granted for=0, 1 a revoke");
        RULE.is_silent("0 a granted for=8, 2 a granted for=8, 8 a revoke");
        RULE.is_silent("1 a revoke");
    }

    #[test]
    fn a_grant_with_nothing_before_it_may_be_a_repeat() {
        RULE.is_silent("1 a granted for=8, 7 a revoke, 20");
        RULE.finds("1 a granted for=8, 4 a revoke, 20", &["4 server"]);
        RULE.finds("0.9 a request, 1 a granted for=8, 7 a revoke, 20", &["7 server"]);
    }
}
