//! ICMP says that a participant's port is closed, while its dialog goes on.
//!
//! A client closes its ports as it hangs up, so the dialog must outlast the ICMP.

use super::candidate::Candidate;
use super::premise::Premise;
use super::rule::{Rule, RuleContext, RuleOutput};
use crate::analysis::{Anchor, Change};
use crate::finding::across::UNREACHABLE;
use crate::timing::HANG_UP_WINDOW;

pub(super) static RULE: Rule = Rule {
    definition: UNREACHABLE,
    trigger: |change| matches!(change, Change::Unreachable(..)),
    wait: HANG_UP_WINDOW,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let &Change::Unreachable(id, at, route) = context.change else { return None };
    let leg =
        context.model.leg(id).filter(|leg| !leg.has_left(at.time, at.time + HANG_UP_WINDOW))?;
    let text = format!(
        "port {} of {} is closed, although its dialog goes on",
        route.destination.port(),
        context.client(leg)
    );
    let anchor =
        Anchor::other("ICMP", at, route.reversed(), leg.is_selected || !leg.has_messages());
    output.report(
        Candidate { leg: Some(id), ..Candidate::new(anchor, text) }
            .assuming([Premise::OwnDialog(id)]),
    )
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("unreachable");

    #[test]
    fn it_is_said_once_and_only_while_the_dialog_lasts() {
        RULE.finds("0 a join group=g, 1 a idle, 2 a closed, 3 a closed, 9", &["2 nobody"]);
        RULE.is_silent("0 a join group=g, 1 a idle, 2 a closed, 2.1 a bye, 9");
        RULE.is_silent("1 a idle, 2 a closed, 9");
    }
}
