//! Speech has another payload type, packing or mode than SDP agreed.
//!
//! The analysis compares samples of each stream, and leaves out what a server only passes on.

use super::candidate::Candidate;
use super::premise::Premise;
use super::rule::{Rule, RuleContext, RuleOutput};
use crate::analysis::{Anchor, Change, FormatMismatch, Mismatch};
use crate::finding::across::SPEECH_FORMAT;
use crate::speech::{Format, Layout};
use crate::time::Interval;

pub(super) static RULE: Rule = Rule {
    definition: SPEECH_FORMAT,
    trigger: |change| matches!(change, Change::SpeechFormat(_)),
    wait: Interval(0),
    check,
};

fn check(context: &RuleContext<'_>, output: &mut RuleOutput) -> Option<()> {
    let Change::SpeechFormat(found) = context.change else { return None };
    let leg = context.model.leg(found.leg)?;
    let sdp = found.negotiation.offer.iter().chain(&found.negotiation.answer);
    let text = format!("the {} sends {}", found.sender.name(), in_words(found));
    output.report(
        Candidate::new(Anchor::other("RTP", found.at, found.route, leg.is_selected), text)
            .against(found.sender, leg)
            .citing(sdp.map(|side| side.at.frame).chain([found.first_frame]))
            .assuming([Premise::OwnDialog(leg.id), Premise::OwnFormat(found.clone())]),
    )
}

fn in_words(FormatMismatch { sample, mismatch, .. }: &FormatMismatch) -> String {
    let codec = |layout| Format::Amr(layout).codec().name();
    let name = |layout: Layout| format!("{} {}", layout.packing.name(), codec(layout));
    let list = |modes: u16| {
        let numbers = (0..16).filter(|mode| modes >> mode & 1 == 1).map(|mode| mode.to_string());
        numbers.collect::<Vec<_>>().join(",")
    };
    let (sent, payload_type) = (sample.layout.map_or("G.711".into(), name), sample.payload_type);
    match *mismatch {
        Mismatch::PayloadType => {
            format!("{sent} as payload type {payload_type}, which neither side's SDP has")
        }
        Mismatch::Layout(agreed) => {
            format!("{sent} as payload type {payload_type}, for which SDP agreed {}", name(agreed))
        }
        Mismatch::Mode(allowed) => format!(
            "{sent} in mode {}, but SDP agreed mode-set={}",
            list(sample.modes & !allowed),
            list(allowed)
        ),
    }
}
