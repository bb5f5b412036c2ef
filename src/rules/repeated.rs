//! A message is sent again.
//!
//! Copies have been taken out before, so this is the sender's own doing.

use super::candidate::Candidate;
use super::rule::{Rule, RuleContext, RuleOutput};
use crate::finding::{Clause, Definition, Severity};
use crate::time::Interval;

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "repeated",
        severity: Severity::Note,
        clause: Clause { document: "TS 24.380", number: "11" },
        title: "A message is repeated",
        explanation: "The sender said the same again within 6 s. That is normal after a loss, \
            when a timer runs out, and some servers repeat Floor Idle as a rule. Timers are \
            configurable, so the interval is never judged. A packet that was captured twice is \
            not a repeat.",
        lists_frames: false,
    },
    trigger: |change| change.message().is_some_and(|message| message.repeats.is_some()),
    wait: Interval(0),
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (message, _) = context.message()?;
    let first = message.repeats?;
    let seconds = (message.at.time - first.time).as_seconds();
    let text = format!("repeats frame {} after {seconds:.3} s", first.frame);
    output.report(Candidate::on(message, text).citing([first.frame]))
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("repeated");

    #[test]
    fn a_repeat_is_a_note_and_a_copy_is_nothing() {
        RULE.finds(
            "0 a request, 1 a request, 1.1 a granted, 2 a granted, 3 a idle, 4 a idle",
            &["1 nobody", "2 nobody", "4 nobody"],
        );
        RULE.is_silent("0 a request, 0.02 a request, 0.1 a deny, 1 a request, 1.1 a deny");
    }
}
