//! A talker lets go, and the server says nothing of the floor.
//!
//! Until it gets Idle or Taken the client stays in "pending release" and repeats itself
//! (6.2.4.6).

use super::candidate::{Basis, Candidate};
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::analysis::{Entry, Permission, Proof};
use crate::evidence::{Kind, Period};
use crate::finding::{Clause, Definition, Severity};
use crate::role::Role;
use crate::timing::{ANSWER_TIME, ANSWER_TIMEOUT, CROSSING};

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "release-unanswered",
        severity: Severity::Warning,
        clause: Clause { document: "TS 24.380", number: "6.3.4.4" },
        title: "A talker's Floor Release got no answer",
        explanation: "The talker released the floor, and within 6 s the server sent it no Floor \
            Idle, Taken or Granted. Tell the server's vendor that a release must bring Floor \
            Idle to every participant, or Floor Taken when the floor passes to the head of the \
            queue.",
        lists_frames: true,
    },
    trigger: |change| change.first_send(Kind::Release).is_some(),
    wait: ANSWER_TIMEOUT,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (release, leg) = context.message()?;
    require(matches!(release.permission, Permission::Has | Permission::Revoked(_)))?;
    let is_answer = |entry: &Entry| {
        use Kind::{Encrypted, Granted, Idle, ReleaseMultiTalker, Taken};
        matches!(entry.kind, Idle | Taken | ReleaseMultiTalker | Encrypted)
            || entry.kind == Granted && entry.at.time > release.at.time
    };
    let around = Period::new(release.at.time - CROSSING, release.at.time + ANSWER_TIMEOUT);
    if leg.journal.during(around)?.any(is_answer) {
        return output.passed(Role::Server, leg);
    }
    context.whole(release.at.time, ANSWER_TIMEOUT)?;
    require(!leg.has_left(release.at.time, around.to) && !context.model.may_use_multicast(leg))?;
    // With two floors, the end of one need not be told to its own talker.
    let grant = leg.grants.at(release.at.time);
    require(grant.is_none_or(|grant| !grant.shared))?;
    // A capture that lacks the grant may lack all that the server has sent since.
    require(grant.is_none_or(|grant| grant.proof != Proof::Effects))?;

    let sends: Vec<_> = leg.journal.sends(release.at, around).collect();
    let period = Period::new(release.at.time, sends.last()?.time + ANSWER_TIME);
    let text = format!(
        "the talker releases the floor, but no Floor Idle, Taken or Granted came within \
         {ANSWER_TIMEOUT}"
    );
    output.report(
        Candidate::on(release, text)
            .against(Role::Server, leg)
            .citing(sends.iter().map(|send| send.frame))
            .resting_on(Basis::Absence(period, sends.len() as u32))
            .needing(Role::Server, leg),
    )
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("release-unanswered");

    #[test]
    fn a_talker_is_owed_word_of_the_floor() {
        RULE.finds("0 a granted, 1 a release, 2 a release, 20", &["1 server"]);
        RULE.finds("0 a granted, 1 a revoke cause=4, 1.1 a release, 20", &["1.1 server"]);
        RULE.is_silent("0 a granted, 1 a release, 2 a idle, 20");
        RULE.is_silent("0 a granted, 1 a release, 2 a taken, 20");
        RULE.is_silent("0 a granted, 1 a release, 2 a disconnect, 20");
        RULE.is_silent("0 a granted, 1 a release, 2 a encrypted, 20");
    }

    #[test]
    fn others_are_not() {
        RULE.is_silent("0 a taken, 1 a request, 1.1 a queued, 2 a release, 20");
        RULE.is_silent("0 a granted, 0.99 a idle, 1 a release, 20");
        RULE.is_silent("0 a join, 1 a granted, 2 a release, 2.1 a bye, 20");
        RULE.is_silent("0 a granted bits=0200, 1 a release, 20");
        RULE.is_silent("0 a granted, 1 a release, 6");
        RULE.is_silent("0 a granted, 0.5 a stop, 1 a release, 20");
    }

    #[test]
    fn the_servers_side_may_be_missing_since_before_the_grant() {
        RULE.is_silent("0 a join, 1 a idle, 2 a request, 2.2 a talk for=1 to=b, 3.3 a release, 20");
    }
}
