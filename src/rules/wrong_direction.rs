//! A message goes against the direction that the specification gives it.
//!
//! Which end is the client is known only from the other messages, so the rule waits for them.

use super::candidate::Candidate;
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::finding::{Clause, Definition, Severity};
use crate::time::Interval;
use crate::timing::SETTLE_DELAY;

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "wrong-direction",
        severity: Severity::Warning,
        clause: Clause { document: "TS 24.380", number: "8.2.2.1" },
        title: "A message comes from the wrong side",
        explanation: "On the network, each message goes either from client to server or the \
            other way. This one goes against the clear majority of the messages on its leg. Ask \
            the sender's vendor whether it is in off-network mode, where the parties take turns \
            to arbitrate.",
        lists_frames: true,
    },
    trigger: |change| {
        change
            .message()
            .is_some_and(|message| message.may_be_wrong_direction && message.repeats.is_none())
    },
    wait: Interval(0),
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let message = context.change.message()?;
    let leg = context.model.leg(message.leg)?;
    let Some((signs, first)) = leg.ends.clear_roles() else {
        require(context.can_wait())?;
        return output.again(
            context.model.now() + (context.model.now() - message.at.time).max(SETTLE_DELAY),
        );
    };
    require(leg.is_checked() && leg.is_wrong_direction(message.sender, &message.fields))?;
    let sender = leg.sender_of(message);
    let text = format!(
        "{} should come from the {}, but comes from the side that {signs} other messages show to \
         be the {}",
        message.anchor.message.unwrap_or_default(),
        sender.other().name(),
        sender.name()
    );
    output.report(Candidate::on(message, text).against(sender, leg).citing([first]))
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("wrong-direction");

    #[test]
    fn needs_a_clear_majority() {
        RULE.finds(
            "1 a request, 1.1 a granted, 2 a release, 2.1 a idle, 3 a !granted, 20",
            &["3 client"],
        );
        RULE.finds(
            "1 a request, 1.1 a granted, 2 a release, 2.1 a idle, 3 a !request, 20",
            &["3 server"],
        );
        RULE.finds("0 a !idle, 1 a request, 1.1 a granted, 2 a release, 2.1 a idle", &["0 client"]);
        RULE.is_silent("0 a request, 0.1 a granted, 1 a !granted, 20");
    }

    #[test]
    fn off_network_the_parties_take_turns() {
        RULE.is_silent(
            "0 a request id=a, 0.1 a granted id=a, 1 a release id=a, 2 a !request id=b, 2.1 a \
             !granted id=b, 20",
        );
    }
}
