//! A Floor Indicator says another kind of call than SIP does.
//!
//! A change reaches the legs one by one, so a message near it proves nothing. Only the first of a
//! sender's messages with the same bits is looked at.

use super::candidate::{Basis, Candidate};
use super::premise::Premise;
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::evidence::{Period, Urgency};
use crate::finding::across::INDICATOR_MISMATCH;
use crate::role::Role;
use crate::timing::{CROSSING, SETTLE_DELAY};

pub(super) static RULE: Rule = Rule {
    definition: INDICATOR_MISMATCH,
    trigger: |change| change.message().is_some_and(|message| message.has_new_urgency),
    wait: SETTLE_DELAY,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (message, leg) = context.message()?;
    let (since, in_sip) =
        context.call()?.urgency.filter(|(since, _)| since.time <= message.at.time)?;
    let (sender, indicated) = (leg.sender_of(message), message.fields.urgency.unwrap_or_default());
    // An emergency overrides an imminent peril, whose bit may then be either.
    if indicated == in_sip || indicated.emergency && in_sip.emergency {
        return output.passed(sender, leg);
    }
    // A client need not know of another's emergency, but the server must tell of it.
    require(sender == Role::Server || message.fields.is_urgent())?;
    // It may have crossed an upgrade or its end.
    let is_set_up = leg
        .membership_at(message.at.time)
        .is_some_and(|it| (it.since.time - since.time).abs() <= SETTLE_DELAY);
    require(is_set_up || message.at.time - since.time > CROSSING)?;
    let text = format!(
        "{} says {}, but by the SIP that frame {} answers this is {}",
        message.anchor.message.unwrap_or_default(),
        message.fields.urgency.map_or("nothing of the kind of call", describe),
        since.frame,
        describe(in_sip)
    );
    let candidate = Candidate::on(message, text).against(sender, leg).citing([since.frame]);
    let basis = Basis::Context(Period::new(since.time, message.at.time));
    output.report(
        candidate.resting_on(basis).assuming(leg.dialog_link().map(|_| Premise::OwnDialog(leg.id))),
    )
}

fn describe(urgency: Urgency) -> &'static str {
    match (urgency.emergency, urgency.imminent_peril) {
        (true, true) => "an emergency and imminent peril call",
        (true, false) => "an emergency call",
        (false, true) => "an imminent peril call",
        (false, false) => "an ordinary call",
    }
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("indicator-mismatch");

    #[test]
    fn the_bits_must_agree_with_sip() {
        RULE.finds(
            "0 a join group=g, 1 a granted bits=1000, 2 a granted bits=1000, 9",
            &["1 server"],
        );
        RULE.is_silent("0 a join group=g, 1 a granted bits=8000, 9");
        RULE.is_silent("0 a join group=g with=emergency, 1 a granted bits=1000, 9");
        RULE.is_silent("1 a granted bits=1000, 9");
    }

    #[test]
    fn the_server_must_tell_the_others_of_an_emergency() {
        let script = "0 a join group=g with=emergency, 0.1 b join group=g";
        RULE.finds(&format!("{script}, 1 b taken, 9"), &["1 server"]);
        RULE.is_silent(&format!("{script}, 1 b taken bits=1000, 2 b request, 9"));
    }
}
