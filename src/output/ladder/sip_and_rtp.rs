//! The arrows for SIP and RTP, which go beside those of the control messages.

use std::collections::HashSet;

use super::arrow::{Arrow, ArrowRole, Stroke};
use crate::analysis::{Burst, LegSummary};
use crate::output::calls::reach;
use crate::output::clock::duration;
use crate::select::Hosts;
use crate::sip::{Disposition, Purpose, Transaction};
use crate::text::counted;
use crate::time::Moment;

/// Arrows for the leg's requests and grants in SDP, and for its speech. One is drawn only if a
/// message of its burst is among those `shown`.
pub(super) fn beside_messages(leg: &LegSummary, shown: &[Arrow], hosts: Hosts) -> Vec<Arrow> {
    let mut frames: HashSet<_> = shown.iter().map(|arrow| arrow.frame).collect();
    let mut arrows = Vec::new();
    let sdp =
        |at: Moment, source, title| Arrow::new(Some(leg.id), at, source, Stroke::Signalling, title);
    for burst in &leg.bursts {
        let is_unsent = burst.implicit || burst.inferred;
        let evidence = if is_unsent { burst.end.unwrap_or(leg.first) } else { burst.grant };
        if !frames.contains(&burst.grant.frame) && !frames.contains(&evidence.frame) {
            continue;
        }
        if burst.implicit {
            arrows.push(
                sdp(burst.grant, leg.peer, "SIP answer").with_details("grants the floor in SDP"),
            );
            frames.insert(burst.grant.frame);
        }
        if let Some(speech) = speech(leg, burst, hosts) {
            arrows.push(speech);
        }
    }
    for request in leg.requests.iter().filter(|request| request.implicit) {
        if request.answer.is_some_and(|answer| frames.contains(&answer.frame)) {
            let offer = sdp(request.sent, leg.client, "SIP offer");
            arrows.push(offer.with_details("requests the floor in SDP"));
        }
    }
    arrows
}

fn speech(leg: &LegSummary, burst: &Burst, hosts: Hosts) -> Option<Arrow> {
    let (first, last) = (burst.first_rtp?, burst.last_rtp?);
    let mut details = format!(
        "{} in {}, to frame {}",
        counted(burst.rtp_packets?, "packet"),
        duration(last.time - first.time),
        last.frame
    );
    if let Some(reach) = reach(burst, hosts) {
        details += &format!("; {reach}");
    }
    Some(Arrow::new(Some(leg.id), first, leg.client, Stroke::Media, "RTP").with_details(details))
}

/// The request, and its final response if there is one.
pub(super) fn of_transaction(transaction: &Transaction) -> (Arrow, Option<Arrow>) {
    let Transaction { request, route, method, purpose, .. } = *transaction;
    let asked = Arrow::new(None, request, route.source, Stroke::Signalling, method.name());
    let mut asked = asked.with_details(transaction.request_in_words());
    let outcome = transaction.outcome_in_words();
    let Some(answer) = transaction.answer else {
        asked.details += &format!("; {outcome}");
        return (asked, None);
    };
    let (status, meaning) = outcome.split_once(": ").unwrap_or((&outcome, ""));
    let answered = Arrow::new(None, answer, route.destination, Stroke::Signalling, status);
    let mut answered = answered.with_details(meaning);
    let is_plain = transaction.disposition() == Some(Disposition::Accepted)
        && transaction.warning.is_none()
        && !matches!(purpose, Purpose::Upgrade | Purpose::Downgrade | Purpose::Alert);
    if is_plain {
        asked.role = ArrowRole::Routine;
        answered.role = ArrowRole::Ack(request.frame);
    }
    (asked, Some(answered))
}
