//! A request is granted ahead of a queued one of higher priority.
//!
//! The server may weigh more than the Floor Priority (4.1.1.4), so this is a note.

use super::candidate::{Basis, Candidate};
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::analysis::{FloorRequest, Leg};
use crate::evidence::{Kind, Period};
use crate::finding::{Clause, Definition, Severity};
use crate::role::Role;
use crate::timing::{CROSSING, FAN_OUT, SETTLE_DELAY};

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "queue-order",
        severity: Severity::Note,
        clause: Clause { document: "TS 24.380", number: "6.3.4.4" },
        title: "A request was granted ahead of one of higher priority",
        explanation: "Another client waited in the queue with a higher priority, and went on \
            waiting. The server may also weigh the kind of participant or of call, so ask its \
            vendor which policy is configured before calling it a fault.",
        lists_frames: false,
    },
    trigger: |change| change.first_send(Kind::Granted).is_some(),
    wait: SETTLE_DELAY,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (grant, leg) = context.message()?;
    require(!grant.fields.may_share_floor() && !grant.fields.is_urgent())?;
    let served = leg.requests.answered_by(grant.at).next()?;
    let priority = priority_of(served)?;
    let around = Period::new(grant.at.time - CROSSING, grant.at.time + FAN_OUT);
    let passed_over = |member: &'_ Leg| {
        let request = member.requests.closed_since(around.to).find(|it| {
            it.outlasts(around.to)
                && it.queued.is_some_and(|it| it.since.time <= around.from && it.idle.is_none())
        })?;
        // One who has left unseen is told nothing.
        require(member.journal.during(around)?.next().is_some())?;
        Some((priority_of(request).filter(|&higher| higher > priority)?, request.queued?.since))
    };
    let mut members = context.members(context.call()?);
    let Some((other, (higher, queued))) = members.find_map(|it| Some((it, passed_over(it)?)))
    else {
        return output.passed(Role::Server, leg);
    };
    let text = format!(
        "a request of priority {priority} is granted, while {} has been queued with priority \
         {higher} since frame {}",
        context.client(other),
        queued.frame
    );
    let basis = Basis::Context(Period::new(queued.time, around.to));
    let candidate = Candidate::on(grant, text).against(Role::Server, leg);
    output.report(candidate.citing([queued.frame]).resting_on(basis).comparing(
        leg,
        other,
        grant.at.time,
    ))
}

/// The server's own word counts for more than what was asked.
fn priority_of(request: &FloorRequest) -> Option<u8> {
    request.queued.and_then(|queued| queued.priority).or(request.priority)
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("queue-order");

    #[test]
    fn needs_a_higher_priority_that_goes_on_waiting() {
        RULE.finds(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 1 a request, 1.1 a \
             queued priority=3, 2 b request, 2.1 b queued priority=5, 3 a granted, 3 b taken \
             by=a, 9",
            &["3 server"],
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 1 a request, 1.1 a \
             queued priority=3, 2 b request, 2.1 b queued priority=3, 3 a granted, 3 b taken \
             by=a, 9",
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 1 a request, 1.1 a \
             queued priority=3, 2 b request, 2.1 b queued priority=5, 3 a granted, 3 b taken \
             by=a, 3.01 b release, 9",
        );
    }
}
