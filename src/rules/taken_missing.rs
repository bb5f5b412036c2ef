//! One listener is not told of a talker, while the others are.
//!
//! The listener must have been in the call before, and must show by the end of the turn that it
//! still is.

use super::candidate::{Basis, Candidate};
use super::rule::{Rule, RuleContext, RuleOutput};
use crate::analysis::{Leg, Role};
use crate::evidence::{Kind, Period};
use crate::finding::{Clause, Definition, Severity};
use crate::time::Time;
use crate::timing::{FAN_OUT, SETTLE_DELAY};

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "taken-missing",
        severity: Severity::Warning,
        clause: Clause { document: "TS 24.380", number: "6.3.4.4" },
        title: "A listener was not told of the talker",
        explanation: "Other participants got Floor Taken for this talker and this one did not, \
            although it was in the call before and after. Its display shows a free floor while \
            somebody talks. Tell the server's vendor that a grant must bring Floor Taken to \
            every other participant.",
        lists_frames: false,
    },
    trigger: |change| {
        change.first_send(Kind::Taken).is_some_and(|message| message.is_first_announcement)
    },
    wait: SETTLE_DELAY,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (taken, leg) = context.message()?;
    let (call, burst) = (context.call(taken)?, taken.burst?);
    let (began, holder) = call.burst(burst)?;
    let end = call.floors_after(began).next().map(|(since, _)| since.time);
    if end.is_none_or(|end| context.model.now() - end < SETTLE_DELAY) && context.can_wait() {
        return output.again(context.model.now() + SETTLE_DELAY);
    }
    let before = began.time - FAN_OUT;
    let burst_time = Period::new(before, end.unwrap_or(context.model.now()));
    for listener in context.members(call).filter(|it| Some(it.id) != holder.leg) {
        let listened = listener.listened(burst);
        if listener.id == leg.id || listened.is_some_and(|listened| listened.told.is_some()) {
            output.passed(Role::Server, listener);
            continue;
        }
        let excuses = [Kind::Taken, Kind::Granted, Kind::Encrypted];
        let later = Period::new(began.time + FAN_OUT, burst_time.to + SETTLE_DELAY);
        let is_alive = listened.is_some()
            || listener.journal.during(later).is_some_and(|mut it| it.next().is_some());
        if was_listening(context, listener, before)
            && is_alive
            && !listener.has_left(before, began.time + SETTLE_DELAY)
            && !listener.is_named(&holder.talker)
            && listener.journal.has(&excuses, burst_time) == Some(false)
            && (holder.leg.is_some() || !may_be_talker(listener, burst_time))
        {
            let text = format!(
                "this listener is told of a talker, but {} is not",
                listener.ends.endpoint(Role::Client)
            );
            let basis = Basis::Absence(Period::new(before, began.time + SETTLE_DELAY), 1);
            output.report(
                Candidate::on(taken, text)
                    .against(Role::Server, listener)
                    .resting_on(basis)
                    .comparing(leg, listener, taken.at.time),
            );
        }
    }
    Some(())
}

fn was_listening(context: &RuleContext<'_>, leg: &Leg, before: Time) -> bool {
    leg.is_checked()
        && leg.membership_at(before).is_some_and(|membership| membership.since.time < before)
        && leg.ends.first_sent(Role::Server).is_some_and(|first| first.time < before)
        && !context.model.may_use_multicast(leg)
}

/// Where the talker's leg is not known, it may be one whose grant the capture lacks.
fn may_be_talker(leg: &Leg, burst: Period) -> bool {
    leg.grants.at(burst.to).is_some_and(|grant| grant.end.is_none_or(|end| end.time > burst.from))
        || leg.requests.closed_since(burst.from).next().is_some()
        || leg.journal.has(&[Kind::Release, Kind::Revoke], burst) != Some(false)
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("taken-missing");

    #[test]
    fn the_listener_must_be_in_the_call_before_and_after() {
        RULE.finds(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 1 a granted, 1 b taken by=a, 3 a release, 3.1 b idle, 3.1 c idle, 9",
            &["1 server"],
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 1 a granted, 1 b taken by=a, 3 a release, 3.1 b idle, 1.3 c taken \
             by=a, 3.1 c idle, 9",
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 1 a granted, 1 b taken by=a, 3 a release, 3.1 b idle, 9",
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 1 a granted, 1 b taken by=a, 3 a release, 3.1 b idle, 0.5 c stop, \
             3.1 c idle, 9",
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 1 a granted, 1 b \
             taken by=a, 3 a release, 3 c join group=g, 3.1 b idle, 3.2 c idle, 9",
        );
    }

    #[test]
    fn the_first_to_be_told_is_also_known_to_be_told_as_a_rule() {
        let mut script = String::from("0 a join group=g, 0 b join group=g, 0 c join group=g");
        for burst in 0..24 {
            let time = 3 * burst + 1;
            script += &format!(", {time} a granted");
            if burst % 8 != 7 {
                script += &format!(", {time} b taken by=a");
            }
            script += &format!(", {time} c taken by=a, {time}.8 a release");
            script += &format!(", {time}.9 b idle, {time}.9 c idle");
        }
        RULE.finds(&(script + ", 90"), &["22 server?", "46 server?", "70 server?"]);
    }

    #[test]
    fn the_talker_itself_is_not_told() {
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 0.9 a request, 1 b taken, 1 c taken, 3 a release, 3.1 a idle, 3.1 b \
             idle, 9",
        );
    }
}
