//! Either side goes beyond what offer and answer agreed (TS 24.380 12 and 14).
//!
//! A parameter that is absent sets no limit on priority, and nor does 0, which is outside its
//! range and common. A re-INVITE that the capture lacks could have changed the rest.

use std::sync::Arc;

use super::candidate::{Basis, Candidate};
use super::premise::Premise;
use super::rule::{Rule, RuleContext, RuleOutput, require};
use crate::analysis::{Agreement, Anchor, Change, Leg, LegMessage, PartyAtFault, Response};
use crate::evidence::{Kind, NOT_QUEUED, Period};
use crate::finding::{Clause, Definition, Severity};
use crate::role::Role;
use crate::sip::{Negotiation, Side};
use crate::timing::{ANSWER_TIMEOUT, SETTLE_DELAY};

pub(super) static RULE: Rule = Rule {
    definition: Definition {
        name: "against-sdp",
        severity: Severity::Warning,
        clause: Clause { document: "TS 24.380", number: "14" },
        title: "A party goes beyond what the SDP agreed",
        explanation: "A priority is above the negotiated one, a request is queued although \
            queueing was not agreed, a header lacks the SSRC that its receiver declared, an \
            accepted implicit request gets no answer, or an answer has more than was offered. \
            Show the vendor of that side the two a=fmtp:MCPTT lines: the answer may only lower \
            or leave out what the offer has, and both sides must then keep to it.",
        lists_frames: false,
    },
    trigger: |change| {
        matches!(change, Change::Agreed(..)) || change.message().is_some_and(may_exceed)
    },
    wait: SETTLE_DELAY,
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    match context.change {
        Change::Agreed(negotiation, response) => {
            let at = response.at;
            let leg = response
                .leg
                .and_then(|id| context.model.leg(id))
                .or_else(|| context.model.correlator().leg_agreed_by(negotiation));
            if context.model.now() - at.time < ANSWER_TIMEOUT && !context.is_last {
                return output.again(at.time + ANSWER_TIMEOUT);
            }
            output.candidates.extend(answer_exceeds_offer(negotiation, leg, *response));
            output.report(request_is_dropped(context, negotiation, leg?, *response)?)
        }
        _ => check_message(context, output),
    }
}

fn may_exceed(message: &LegMessage) -> bool {
    let is_first = message.is_first_of_sender && message.fields.kind != Kind::Encrypted;
    is_first
        || message.repeats.is_none()
            && matches!(message.fields.kind, Kind::Request | Kind::Granted | Kind::QueueInfo)
}

fn check_message(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let (message, leg) = context.message()?;
    let agreement = leg.agreement.as_ref().filter(|it| it.changed.time <= message.at.time)?;
    // After its dialog, it may be the first message of the next call on the same ports.
    require(leg.ended.is_none_or(|ended| message.at.time <= ended.time))?;
    let answer = agreement.negotiation.answer.as_ref()?;
    let sender = leg.sender_of(message);
    let faults = [
        too_high(message, leg, agreement),
        not_agreed(message, agreement),
        wrong_ssrc(message, sender, agreement),
    ];
    let period =
        Period::new(agreement.changed.time.max(message.at.time - ANSWER_TIMEOUT), message.at.time);
    for fault in faults.iter().flatten() {
        let text = format!("{fault} in the SDP that frame {} answers", answer.at.frame);
        let candidate = Candidate::on(message, text).against(sender, leg).citing([answer.at.frame]);
        output.report(
            candidate.resting_on(Basis::Context(period)).assuming([Premise::OwnDialog(leg.id)]),
        );
    }
    require(faults.iter().all(Option::is_none))?;
    output.passed(sender, leg)
}

fn too_high(message: &LegMessage, leg: &Leg, agreement: &Agreement) -> Option<String> {
    let (kind, priority) = (message.fields.kind, message.fields.priority?);
    // An emergency raises the priority by configuration.
    require(matches!(kind, Kind::Request | Kind::Granted) && !message.fields.is_urgent())?;
    let limit = agreement.parameters()?.mc_priority.filter(|&limit| limit > 0)?;
    let name = message.anchor.message?;
    if priority > limit {
        return Some(format!("{name} has priority {priority}, above the mc_priority={limit}"));
    }
    let served = leg.requests.answered_by(message.at).next()?;
    let asked = served.priority.filter(|&asked| asked < priority && served.repeats == 0)?;
    Some(format!(
        "{name} has priority {priority}, above the {asked} that was asked for under the \
         mc_priority={limit}"
    ))
}

fn not_agreed(message: &LegMessage, agreement: &Agreement) -> Option<String> {
    let agreed = agreement.parameters()?;
    let is_queued =
        message.fields.kind == Kind::QueueInfo && message.fields.position < Some(NOT_QUEUED);
    if is_queued && !agreed.mc_queueing {
        return Some("the request is queued, although there is no mc_queueing".into());
    }
    let is_floor_control = message.is_first_of_sender && !message.fields.kind.is_call_control();
    require(is_floor_control && agreed.mc_no_floor_ctrl)?;
    Some("floor control is used, although there is mc_no_floor_ctrl".into())
}

/// Only each side's first message is held to this, since the rest would say the same.
fn wrong_ssrc(message: &LegMessage, sender: Role, agreement: &Agreement) -> Option<String> {
    let wanted = agreement.declared(sender.other())?.parameters.mc_floor_ssrc?;
    let used =
        message.fields.header_ssrc.filter(|&used| used != wanted && message.is_first_of_sender)?;
    Some(format!("the header has the SSRC {used}, and not the receiver's mc_floor_ssrc={wanted}"))
}

fn on_answer(
    negotiation: &Arc<Negotiation>,
    leg: Option<&Leg>,
    response: Response,
    text: String,
) -> Option<Candidate> {
    let route = negotiation.answer.as_ref()?.route;
    let anchor = Anchor::other("SIP", response.at, route, response.selected);
    let offerer = leg
        .and_then(|leg| leg.agreement.as_ref())
        .filter(|it| Arc::ptr_eq(&it.negotiation, negotiation));
    let role = match negotiation.client {
        Some(Side::Offerer) => Some(Role::Server),
        Some(Side::Answerer) => Some(Role::Client),
        None => offerer.map(|agreement| agreement.offerer().other()),
    };
    let endpoint = negotiation.answer.as_ref()?.control.unwrap_or(route.source);
    let mut candidate = Candidate::new(anchor, text).citing([negotiation.offer.as_ref()?.at.frame]);
    candidate.at_fault = Some(PartyAtFault { role, endpoint });
    candidate.leg = leg.map(|leg| leg.id);
    Some(candidate)
}

fn answer_exceeds_offer(
    negotiation: &Arc<Negotiation>,
    leg: Option<&Leg>,
    response: Response,
) -> Option<Candidate> {
    let (offer, answer) = negotiation.offer.as_ref().zip(negotiation.answer.as_ref())?;
    require(offer.has_control)?;
    let (offered, agreed) = (offer.parameters, answer.parameters);
    let mut excess = Vec::new();
    if let Some((most, more)) =
        offered.mc_priority.zip(agreed.mc_priority).filter(|&(a, b)| 0 < a && a < b)
    {
        excess.push(format!("mc_priority={more} for the offer's {most}"));
    }
    let flags = [
        ("mc_queueing", offered.mc_queueing, agreed.mc_queueing),
        ("mc_granted", offered.mc_granted, agreed.mc_granted),
        ("mc_implicit_request", offered.mc_implicit_request, agreed.mc_implicit_request),
        ("mc_no_floor_ctrl", offered.mc_no_floor_ctrl, agreed.mc_no_floor_ctrl),
    ];
    for (name, _, _) in flags.into_iter().filter(|&(_, offered, agreed)| agreed && !offered) {
        excess.push(name.into());
    }
    require(!excess.is_empty())?;
    let text =
        format!("the answer has more than frame {} offered: {}", offer.at.frame, excess.join(", "));
    on_answer(negotiation, leg, response, text)
}

fn request_is_dropped(
    context: &RuleContext<'_>,
    negotiation: &Arc<Negotiation>,
    leg: &Leg,
    response: Response,
) -> Option<Candidate> {
    let request = leg.requests.sent_in(negotiation.offer.as_ref()?.at.frame)?;
    // A client that asks again by message has a finding of its own, if that is not answered.
    let is_last = leg.requests.all.last().is_some_and(|last| last.sent == request.sent);
    require(
        request.implicit
            && request.has_timed_out()
            && is_last
            && leg.is_checked()
            && !negotiation.early,
    )?;
    require(!negotiation.pre_established || leg.sessions.all.is_empty())?;
    context.whole(response.at.time, ANSWER_TIMEOUT)?;
    let text = format!(
        "the answer accepts mc_implicit_request, but no Granted, Deny, Taken or Queue Position \
         Info came within {ANSWER_TIMEOUT}"
    );
    let candidate = on_answer(negotiation, Some(leg), response, text)?.against(Role::Server, leg);

    let candidate =
        candidate.resting_on(Basis::Absence(Period::after(response.at.time, SETTLE_DELAY), 1));
    Some(
        candidate
            .needing(Role::Server, leg)
            .assuming([Premise::NotGranted(leg.id, request.sent.time), Premise::OwnDialog(leg.id)]),
    )
}

#[cfg(test)]
mod tests {
    use crate::scripted::Watching;

    const RULE: Watching = Watching("against-sdp");

    #[test]
    fn a_priority_is_held_to_the_answer() {
        RULE.finds(
            "0 a join fmtp=mc_priority=2, 1 a request priority=3, 1.1 a granted priority=2",
            &["1 client"],
        );
        RULE.finds(
            "0 a join fmtp=mc_priority=2, 1 a request, 1.1 a granted priority=3",
            &["1.1 server"],
        );
        RULE.finds(
            "0 a join fmtp=mc_priority=5, 1 a request priority=3, 1.1 a granted priority=4",
            &["1.1 server"],
        );
        RULE.is_silent(
            "0 a join fmtp=mc_priority=0, 1 a request priority=3, 1.1 a granted priority=3",
        );
        RULE.is_silent("0 a join, 1 a request priority=3, 1.1 a granted priority=3");
    }

    #[test]
    fn queueing_and_the_ssrc_must_be_as_agreed() {
        RULE.finds("0 a join, 1 a request, 1.1 a queued", &["1.1 server"]);
        RULE.is_silent("0 a join fmtp=mc_queueing, 1 a request, 1.1 a queued");
        RULE.finds(
            "0 a invite fmtp=mc_floor_ssrc=97, 0.1 a ok fmtp=mc_floor_ssrc=5, 1 a request, \
             1.1 a deny as=97, 2 a request",
            &["1 client"],
        );
    }

    #[test]
    fn an_answer_adds_nothing() {
        RULE.finds(
            "0 a invite fmtp=mc_priority=2, 0.1 a ok fmtp=mc_priority=3;mc_queueing, 1 a idle",
            &["0.1 server"],
        );
        RULE.is_silent(
            "0 a invite fmtp=mc_priority=3;mc_queueing, 0.1 a ok fmtp=mc_priority=2, 1 a idle",
        );
    }

    #[test]
    fn an_accepted_request_is_owed_an_answer() {
        RULE.finds(
            "0 a invite fmtp=mc_implicit_request, 0.1 a ok fmtp=mc_implicit_request, 0.2 a \
             idle, 9",
            &["0.1 server"],
        );
        RULE.is_silent(
            "0 a invite fmtp=mc_implicit_request, 0.1 a ok fmtp=mc_implicit_request, 0.2 a \
             granted, 9",
        );
    }

    #[test]
    fn a_dialog_that_has_ended_binds_nobody() {
        let script = "0 a join fmtp=mc_priority=3, 5 a granted priority=5, 20";
        RULE.finds(script, &["5 server"]);
        RULE.is_silent(&format!("{script}, 2 a bye"));
    }
}
