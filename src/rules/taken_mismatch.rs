//! Floor Taken names another user than the one who was granted the floor.
//!
//! The talker's MCPTT ID must be known from SIP or from its own messages, or the name must be
//! known as another participant's. A SIP identity that differs from it shows nothing.

use super::candidate::{Basis, Candidate};
use super::premise::Premise;
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::analysis::{Leg, Sameness, Talker};
use crate::evidence::{Kind, Period};
use crate::finding::{Clause, Definition, Severity};
use crate::role::Role;
use crate::timing::SETTLE_DELAY;

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "taken-mismatch",
        severity: Severity::Warning,
        clause: Clause { document: "TS 24.380", number: "8.2.9" },
        title: "Floor Taken names the wrong talker",
        explanation: "The Granted Party's Identity is not the MCPTT ID of the user who was \
            granted the floor, so the listeners are shown the wrong name. Tell the server's \
            vendor that it must be the talker's MCPTT ID, or be left out if the talker asked for \
            privacy.",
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
    let (call, named) = (context.call()?, Talker::new(None, Some(taken.fields.talker.as_ref()?)));
    let (began, holder) = call.burst(taken.burst?)?;
    let talker = context.model.leg(holder.leg?)?;
    let grant =
        talker.grants.at(taken.at.time + SETTLE_DELAY).filter(|it| it.burst == holder.burst)?;
    let granted = grant.message.filter(|_| !grant.may_share)?;
    // A burst that was inferred from its speech may have been given a Floor Taken of the one before.
    require(!Talker::new(grant.ssrc, None).differs_from(&Talker::new(taken.fields.ssrc, None)))?;
    let is_anothers = |other: &Leg| {
        other.user.by_own_word().is(&named) && !other.user.talker().is(&talker.user.talker())
    };
    match talker.user.by_own_word().compare(&named) {
        Sameness::Same => return output.passed(Role::Server, leg),
        Sameness::Different => {}
        Sameness::Unknown => {
            require(talker.agreement.is_some() && context.members(call).any(is_anothers))?;
        }
    }
    let text = format!(
        "Floor Taken should name {}, who was granted the floor in frame {}, but names \
         another",
        context.client(talker),
        granted.frame
    );
    // Without one SSRC in both, only the time shows that the two messages are about one grant.
    let basis = match grant.ssrc.zip(taken.fields.ssrc) {
        Some((granted, named)) if granted == named => Basis::Content,
        _ => Basis::Context(Period::new(began.time, taken.at.time + SETTLE_DELAY)),
    };
    let candidate = Candidate::on(taken, text).against(Role::Server, leg);
    // The talker's name is in doubt with its dialog, unless its own messages give it.
    let by_sip = talker.user.in_messages.is_none().then_some(Premise::OwnDialog(talker.id));
    let candidate = candidate.comparing(leg, talker, taken.at.time).assuming(by_sip);
    output.report(candidate.citing([granted.frame]).resting_on(basis))
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("taken-mismatch");

    #[test]
    fn the_talker_is_known_by_its_own_word_or_another_by_the_name() {
        RULE.finds(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 0.9 a request id=a, 1 a granted, 1.001 b taken by=x, 1.002 c taken \
             by=x",
            &["1.001 server"],
        );
        RULE.finds(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 1 a granted ssrc=5, 1.001 b taken by=c ssrc=5",
            &["1.001 server"],
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0 c join group=g, \
             0.2 c idle, 0.9 a request id=a, 1 a granted, 1.001 b taken by=%61",
        );
    }

    #[test]
    fn a_sip_identity_is_no_mcptt_id() {
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 1 a granted, 1.001 b \
             taken by=x",
        );
    }

    #[test]
    fn an_anonymous_talker_or_a_later_one_is_none() {
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0.9 a request id=a, \
             1 a granted, 1.001 b taken by=anonymous",
        );
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 0.2 a idle, 0.2 b idle, 0.9 a request id=a, \
             1 a granted, 4 b taken by=x",
        );
    }

    #[test]
    fn without_one_ssrc_in_both_it_rests_on_the_clocks() {
        // The client's messages are stamped early, so its Ack comes before the last Taken of b.
        RULE.finds(
            "0 a join group=g, 0 b join group=g, 0 c join group=g, 1 a request id=a, 2 a ack, \
             2.39 c taken by=b, 2.4 a granted+ ssrc=8, 9",
            &["2.39 server?"],
        );
    }

    #[test]
    fn speech_ahead_of_its_grant_does_not_claim_the_floor_taken_of_another_ssrc() {
        RULE.is_silent(
            "0 a join group=g, 0 b join group=g, 1 a request id=a, 1.1 a queued, 2 a talk for=2 to=b, \
             2.2 b taken by=y ssrc=5, 2.4 a granted ssrc=97, 9",
        );
    }
}
