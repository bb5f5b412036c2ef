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
