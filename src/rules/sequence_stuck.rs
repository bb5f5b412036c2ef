//! Floor Taken for a new talker carries the number of the one before.
//!
//! A gap in the numbers proves nothing, and Floor Idle may have a counter of its own.

use super::candidate::Candidate;
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::analysis::Talker;
use crate::evidence::Kind;
use crate::finding::{Clause, Definition, Severity};
use crate::role::Role;
use crate::time::Interval;

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "sequence-stuck",
        severity: Severity::Warning,
        clause: Clause { document: "TS 24.380", number: "8.2.3.10" },
        title: "The Message Sequence Number does not advance",
        explanation: "Floor Taken names a new talker under the Message Sequence Number of the \
            Floor Taken before it. A client that drops repeats by that number goes on showing \
            the old talker. Tell the server's vendor to raise the number for each new Floor \
            Taken and Floor Idle.",
        lists_frames: false,
    },
    trigger: |change| {
        change.first_send(Kind::Taken).is_some_and(|message| message.is_first_announcement)
    },
    wait: Interval(0),
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (taken, leg) = context.message()?;
    let (before, fields) = (taken.taken_before.as_deref()?, &taken.fields);
    let sequence = fields.sequence.filter(|_| fields.sequence == before.sequence)?;
    let is_new_talker = before.talker.differs_from(&Talker::taken(fields));
    // Under another SSRC it may be another call on the same ports, with a counter of its own.
    let is_same_server =
        fields.header_ssrc == before.header_ssrc || fields.header_ssrc == fields.ssrc;
    require(is_new_talker && is_same_server)?;
    let text = format!(
        "Floor Taken names a new talker, but has the Message Sequence Number {sequence} of \
         frame {}",
        before.frame
    );
    output.report(Candidate::on(taken, text).against(Role::Server, leg).citing([before.frame]))
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("sequence-stuck");

    #[test]
    fn needs_a_new_talker_and_the_same_number() {
        RULE.finds(
            "0 a taken by=x number=7, 1 a idle number=7, 2 a taken by=y number=7",
            &["2 server"],
        );
        RULE.is_silent("0 a taken by=x number=7, 1 a taken by=x number=7");
        RULE.is_silent("0 a taken by=x number=7, 1 a idle number=8, 2 a taken by=y number=8");
    }

    #[test]
    fn a_new_call_counts_afresh() {
        RULE.is_silent(
            "0 a connect, 1 a taken by=x number=1, 2 a disconnect, 3 a connect session=t, 4 a \
             taken by=y number=1",
        );
    }
}
