//! A call or an upgrade gets a final SIP failure.
//!
//! The server may be quite right to refuse, so this is a note and nobody is at fault.

use super::candidate::Candidate;
use super::rule::{Rule, RuleContext, RuleOutput};
use crate::analysis::{Anchor, Change};
use crate::finding::{Clause, Definition, Severity};
use crate::sip::Purpose;
use crate::time::Interval;

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "call-refused",
        severity: Severity::Note,
        clause: Clause { document: "TS 24.379", number: "4.4" },
        title: "A call was refused",
        explanation: "An INVITE or a REFER for a call, or for an upgrade of one, ended in a SIP \
            failure. Challenges, and a caller who gives up, do not count. The number in the \
            Warning says why: most point to the user's profile, the group's document or a \
            missing affiliation, so show it to whoever provisions the system. 'sip' lists what \
            came before.",
        lists_frames: true,
    },
    trigger: |change| matches!(change, Change::Answered(transaction, _) if transaction.is_refused()),
    wait: Interval(0),
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let Change::Answered(transaction, response) = context.change else { return None };
    let what = if transaction.purpose == Purpose::Upgrade { "the upgrade" } else { "the call" };
    let text = format!("{what} is refused: {}", transaction.outcome_in_words());
    let anchor = Anchor::other("SIP", response.at, transaction.route.reversed(), response.selected);
    let candidate = Candidate { leg: response.leg, ..Candidate::new(anchor, text) };
    output.report(candidate.citing([transaction.request.frame]))
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("call-refused");

    #[test]
    fn a_challenge_is_no_refusal() {
        RULE.finds("0 a invite group=g, 0.1 a ok status=403", &["0.1 nobody"]);
        RULE.is_silent("0 a invite group=g, 0.1 a ok status=407");
        RULE.is_silent("0 a invite group=g, 0.1 a ok status=487");
        RULE.is_silent("0 a join group=g");
    }
}
