//! What must hold for the analysis of any capture.

use std::io::Cursor;

use crate::analysis::{History, LocatedFinding};
use crate::capture::{Encoding, Progress, Reader};
use crate::events::{Decoding, Dissector, InputStats, Scope};
use crate::follow::{Analyser, AnalysisResult, Keep, Options, Update};
use crate::rules::RuleOptions;

/// A small compressed input can hold a great many.
const ENOUGH_FRAMES: u64 = 20_000;

/// Findings come in the order of their frames, a doubt makes a note, and each call has a number.
pub fn analysis(file: &[u8]) {
    for history in [History::Recent, History::Whole] {
        let (findings, followed) = follow(file.into(), history);
        assert!(findings.is_sorted_by_key(|located| located.anchor.frame));
        for LocatedFinding { finding, frames, anchor, .. } in &findings {
            assert!(frames.contains(&anchor.frame));
            assert!(finding.doubt().is_none() || !finding.is_fault());
        }
        for leg in &followed.legs {
            assert!(leg.calls().all(|call| call > 0) && leg.is_client(leg.client));
        }
    }
}

/// The findings of a capture, and its results.
pub(crate) fn follow(file: Vec<u8>, history: History) -> (Vec<LocatedFinding>, AnalysisResult) {
    follow_with(file, history, Decoding::default())
}

pub(crate) fn follow_with(
    file: Vec<u8>,
    history: History,
    decoding: Decoding,
) -> (Vec<LocatedFinding>, AnalysisResult) {
    let options = Options { rule_options: RuleOptions::default(), history, keeps_messages: false };
    let mut analyser = Analyser::new(&options, Keep::default());
    let mut reader = Reader::new(Box::new(Cursor::new(file)), Encoding::Capture);
    let mut dissector = Dissector::new(Scope::Everything, decoding);
    let mut findings = Vec::new();
    let mut tell = |update: Update<'_>| {
        if let Update::Finding(located) = update {
            findings.push(located);
        }
    };
    while dissector.frames() < ENOUGH_FRAMES {
        let progress = dissector.advance(&mut reader, |event| analyser.event(event, &mut tell));
        if !matches!(progress, Ok(Progress::More)) {
            break;
        }
    }
    let account = InputStats { tally: dissector.finish(), ..InputStats::default() };
    let followed = analyser.finish(account, &mut tell);
    (findings, followed)
}
