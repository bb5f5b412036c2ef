//! What is said about an input on standard error: why it ended early, and what it did not give.

use std::cmp::Reverse;
use std::path::Path;

use super::console::say;
use super::input::Source;
use super::status::Status;
use crate::capture::{Encoding, ReadFailure};
use crate::events::Tally;
use crate::net::Skip;
use crate::output::summary;
use crate::text::{counted, grouped};

/// What kept an input, or one of the files that are merged into it, from being read to its end.
pub(super) struct Setback {
    /// The place of that file among those merged.
    file: Option<usize>,
    text: String,
    pub status: Status,
}

impl Setback {
    pub fn of(file: Option<usize>, cause: &ReadFailure) -> Self {
        let only_warns =
            matches!(cause, ReadFailure::CutOff { .. } | ReadFailure::Appendage { .. });
        let status = if only_warns { Status::Success } else { Status::Trouble };
        Self { file, text: cause.to_string(), status }
    }

    pub fn interruption(frames: u64, status: Status) -> Self {
        Self { file: None, text: format!("interrupted after frame {frames}"), status }
    }

    pub fn say(&self, source: &Source) {
        let name = self.file.map_or(&*source.name, |place| source.name_of(place));
        let label = if self.status == Status::Trouble { "" } else { "warning: " };
        say(&format!("{name}: {label}{}", self.text));
    }

    /// For a report, which names no directories.
    pub fn describe(&self, source: &Source) -> String {
        match self.file.and_then(|place| Path::new(source.name_of(place)).file_name()) {
            Some(name) => format!("{}: {}", name.display(), self.text),
            None => self.text.clone(),
        }
    }
}

/// What a command's results are about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Topic {
    Messages,
    /// It does not matter whether there are control messages.
    Sip,
}

/// What was not looked into, and why there may be no results.
pub(super) fn remarks(source: &Source, tally: &Tally, topic: Topic) -> Vec<String> {
    let is_paste = source.encoding == Encoding::Hex;
    let frames = counted(tally.frames, if is_paste { "payload" } else { "frame" });
    let lacks_messages = topic == Topic::Messages && tally.messages == 0;
    let mut remarks = Vec::new();
    if lacks_messages {
        let reasons = skipped(tally, |_| true).unwrap_or_default();
        remarks.push(format!("no MCPTT messages in {frames}{reasons}"));
    } else if let Some(reasons) = skipped(tally, Skip::is_blind_spot) {
        remarks.push(format!("some of the {frames} could not be looked into{reasons}"));
    }
    remarks.extend(tally.undecrypted.iter().cloned());
    if lacks_messages && tally.has_unshown_sip {
        let hint = "it has MCPTT call signalling: 'mcptt-dissect sip FILE' shows what was asked \
                    for, and how that ended";
        remarks.push(hint.into());
    }
    remarks.extend(summary::searched(tally));
    if tally.lines_passed_over > 0 {
        let lines = counted(tally.lines_passed_over, "line");
        remarks.push(format!("passed over {lines} with no packet"));
    }
    if lacks_messages && is_paste {
        let hint =
            "a paste must be a frame, an IP packet, or a UDP payload whose second octet is cc";
        remarks.push(hint.into());
    }
    if topic == Topic::Messages && tally.messages > 0 && tally.selected == 0 {
        let messages = counted(tally.messages, "message");
        remarks.push(format!("the selection matches none of its {messages}"));
    }
    remarks
}

/// ` (3 × one reason; 2 × another)`, with those first that may hide a message.
fn skipped(tally: &Tally, is_wanted: fn(Skip) -> bool) -> Option<String> {
    let mut reasons: Vec<_> = tally.skipped.iter().filter(|&(skip, _)| is_wanted(skip)).collect();
    reasons.sort_by_key(|&(skip, count)| Reverse((skip.is_blind_spot(), count)));
    let listed: Vec<_> = reasons
        .iter()
        .map(|(skip, count)| format!("{} × {}", grouped(*count), skip.describe()))
        .collect();
    (!listed.is_empty()).then(|| format!(" ({})", listed.join("; ")))
}
