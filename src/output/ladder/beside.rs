//! The arrows for SDP and RTP, which go with the messages that are shown.

use std::collections::HashSet;

use super::arrow::{Arrow, Stroke};
use crate::analysis::{Burst, LegStory};
use crate::output::clock::duration;
use crate::text::counted;
use crate::time::Moment;

pub(super) fn beside_messages(leg: &LegStory, shown: &[Arrow]) -> Vec<Arrow> {
    let mut frames: HashSet<_> = shown.iter().map(|arrow| arrow.frame).collect();
    let mut arrows = Vec::new();
    let sdp = |at: Moment, source, title| Arrow::new(leg.id, at, source, Stroke::Signalling, title);
    for burst in &leg.bursts {
        let witness = if burst.implicit { burst.end.unwrap_or(leg.first) } else { burst.grant };
        if !frames.contains(&burst.grant.frame) && !frames.contains(&witness.frame) {
            continue;
        }
        if burst.implicit {
            arrows.push(sdp(burst.grant, leg.peer, "SIP answer").saying("grants the floor in SDP"));
            frames.insert(burst.grant.frame);
        }
        if let Some(speech) = speech(leg, burst) {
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

fn speech(leg: &LegStory, burst: &Burst) -> Option<Arrow> {
    let (first, last) = (burst.first_rtp?, burst.last_rtp?);
    let details = format!(
        "{} in {}, to frame {}",
        counted(burst.rtp_packets?, "packet"),
        duration(last.time - first.time),
        last.frame
    );
    Some(Arrow::new(leg.id, first, leg.client, Stroke::Media, "RTP").saying(details))
}
