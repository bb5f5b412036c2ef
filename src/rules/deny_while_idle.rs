//! A request is denied because another has the floor, and by the server's own word nobody has.

use super::candidate::{Basis, Candidate};
use super::premise::Premise;
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::analysis::{Floor, Leg};
use crate::evidence::{Kind, Period};
use crate::finding::{Clause, Definition, Severity};
use crate::role::Role;
use crate::timing::{CROSSING, FAN_OUT, SETTLE_DELAY};

const ANOTHER_HAS_IT: u32 = 1;

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "deny-while-idle",
        severity: Severity::Warning,
        clause: Clause { document: "TS 24.380", number: "6.3.5.3.4" },
        title: "The floor was denied as taken while it was idle",
        explanation: "Floor Deny says that another client has permission, but the server's last \
            word to the call was Floor Idle, no talker was announced, and no speech flowed. Ask \
            the server's vendor whom it took for the talker: one who left the call without a \
            release is the usual cause.",
        lists_frames: false,
    },
    trigger: |change| {
        change.first_send(Kind::Deny).is_some_and(|it| it.fields.has_cause(ANOTHER_HAS_IT))
    },
    wait: SETTLE_DELAY,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (deny, leg) = context.message()?;
    let call = context.call()?;
    let (idle, Floor::Idle) = call.floors_before(deny.at).next()? else {
        return output.passed(Role::Server, leg);
    };
    let after = context.whole(deny.at.time, FAN_OUT)?;
    require(deny.at.time - idle.time > CROSSING && !context.model.may_use_multicast(leg))?;
    require(call.floors_after(deny.at).all(|(since, _)| since.time > after.to))?;
    let around = Period::new((idle.time + FAN_OUT).min(deny.at.time), after.to);
    let has_speech = |member: &Leg| member.was_sent_speech(around);
    let holds = |member: &Leg| {
        member.grants.at(after.to).is_some_and(|it| it.covers(Period::new(after.to, after.to)))
    };
    require(
        !context.members(call).any(has_speech) && !context.model.recent_talkers(call).any(holds),
    )?;

    let text = format!(
        "Floor Deny says that another client has permission, but the floor has been idle since \
         frame {}",
        idle.frame
    );
    // The capture would have to lack the Floor Granted or Floor Taken on every leg.
    let legs = context.members(call).filter(|member| member.ends.sent(Role::Server) > 0).count();
    let was_told_itself =
        leg.journal.has(&[Kind::Idle], Period::new(idle.time, deny.at.time)) == Some(true);
    let in_call = leg
        .membership_at(deny.at.time)
        .filter(|_| !was_told_itself)
        .map(|it| Premise::InCall(it.member));
    output.report(
        Candidate::on(deny, text)
            .assuming(in_call)
            .assuming([Premise::NoGap(leg.id, Period::new(idle.time, deny.at.time))])
            .by_margin(deny.at.time - idle.time)
            .against(Role::Server, leg)
            .citing([idle.frame])
            .resting_on(Basis::Absence(Period::new(idle.time, after.to), legs.min(4) as u32)),
    )
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("deny-while-idle");

    #[test]
    fn the_floor_is_the_calls() {
        RULE.finds("0 a idle, 1 a request, 1.1 a deny, 9", &["1.1 server"]);
        RULE.finds(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 1 a request, 1.1 a \
             deny, 9",
            &["1.1 server"],
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0.5 b granted, 1 a \
             request, 1.1 a deny, 9",
        );
    }

    #[test]
    fn a_talker_may_be_announced_late_or_only_be_heard() {
        RULE.is_silent("0 a idle, 1 a request, 1.1 a deny, 1.2 a taken, 9");
        RULE.is_silent("0 a join, 0.2 a idle, 0.8 a hear for=2, 1 a request, 1.1 a deny, 9");
        RULE.is_silent("1 a request, 1.1 a deny, 9");
        RULE.is_silent("0 a idle, 1 a request, 1.1 a deny cause=5, 9");
    }

    #[test]
    fn a_leap_in_the_numbers_across_a_silence_may_hide_the_talker() {
        let denied = "0 a idle number=4, 6 a request, 6.1 a deny";
        RULE.finds(&format!("{denied}, 9 a taken number=5, 30"), &["6.1 server"]);
        RULE.finds(&format!("{denied}, 9 a idle number=6, 30"), &["6.1 server?"]);
        let busy = "0 b talk for=7";
        RULE.finds(&format!("{denied}, 9 a idle number=6, {busy}, 30"), &["6.1 server"]);
    }
}
