//! The arrows for SIP and RTP, which go beside those of the control messages.

use std::collections::HashSet;

use super::arrow::{Arrow, Bearing, Stroke, Ticket};
use crate::analysis::{Burst, LegSummary};
use crate::output::calls::reach;
use crate::output::clock::duration;
use crate::select::Hosts;
use crate::sip::{Disposition, Purpose, Transaction};
use crate::text::counted;
use crate::time::Moment;

/// What SDP did for the floor, and the speech, as far as they go with the messages that are shown.
pub(super) fn beside_messages(leg: &LegSummary, shown: &[Arrow], hosts: Hosts) -> Vec<Arrow> {
    let mut frames: HashSet<_> = shown.iter().map(|arrow| arrow.frame).collect();
    let mut arrows = Vec::new();
    let sdp =
        |at: Moment, source, title| Arrow::new(Some(leg.id), at, source, Stroke::Signalling, title);
    for burst in &leg.bursts {
        let is_unsent = burst.implicit || burst.inferred;
        let witness = if is_unsent { burst.end.unwrap_or(leg.first) } else { burst.grant };
        if !frames.contains(&burst.grant.frame) && !frames.contains(&witness.frame) {
            continue;
        }
        if burst.implicit {
            arrows.push(sdp(burst.grant, leg.peer, "SIP answer").saying("grants the floor in SDP"));
            frames.insert(burst.grant.frame);
        }
        if let Some(speech) = speech(leg, burst, hosts) {
            arrows.push(speech);
        }
    }
    for request in leg.requests.iter().filter(|request| request.implicit) {
        if request.answer.is_some_and(|answer| frames.contains(&answer.frame)) {
            let offer = sdp(request.sent, leg.client, "SIP offer");
            arrows.push(offer.saying("requests the floor in SDP"));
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
    Some(Arrow::new(Some(leg.id), first, leg.client, Stroke::Media, "RTP").saying(details))
}

/// The request, and its final response if there is one.
pub(super) fn of_transaction(transaction: &Transaction) -> (Arrow, Option<Arrow>) {
    let Transaction { request, route, method, purpose, .. } = *transaction;
    let asked = Arrow::new(None, request, route.source, Stroke::Signalling, method.name());
    let mut asked = asked.saying(transaction.request_in_words());
    let outcome = transaction.outcome_in_words();
    let Some(answer) = transaction.answer else {
        asked.details += &format!("; {outcome}");
        return (asked, None);
    };
    let (status, meaning) = outcome.split_once(": ").unwrap_or((&outcome, ""));
    let answered = Arrow::new(None, answer, route.destination, Stroke::Signalling, status);
    let mut answered = answered.saying(meaning);
    let is_plain = transaction.disposition() == Some(Disposition::Accepted)
        && transaction.warning.is_none()
        && !matches!(purpose, Purpose::Upgrade | Purpose::Downgrade | Purpose::Alert);
    if is_plain {
        asked.bearing = Bearing::Routine(Some(Ticket::Request(request.frame)));
        answered.bearing = Bearing::Receipt(Ticket::Request(request.frame));
    }
    (asked, Some(answered))
}
