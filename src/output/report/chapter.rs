//! What a report says about one input.

use super::sample::{ReportScope, Sample};
use super::trim::trim;
use crate::analysis::{KpiLimits, LegSummary, LinkedTransaction};
use crate::events::Tally;
use crate::mcdata::DataMessage;
use crate::output::calls::CallTables;
use crate::output::ladder::{self, Drawing, Folding, Ladder};
use crate::output::summary;
use crate::text::{counted, grouped};
use crate::time::Interval;

/// What was asked for.
pub(crate) struct Brief {
    /// With no key file and, under redaction, no personal data.
    pub command_line: String,
    pub redacted: bool,
    pub max_access: Interval,
    pub scope: ReportScope,
    pub drawing: Drawing,
}

/// What tells the input from any other.
pub(crate) enum Fingerprint {
    Sha256(String),
    /// Of the sorted digests of so many merged files.
    Merged(String, usize),
    Unfinished,
    /// The rest of a small input is in the report, so a guess could be tested against it.
    Withheld,
}

impl Fingerprint {
    fn in_words(&self) -> String {
        match self {
            Self::Sha256(digest) => digest.clone(),
            Self::Merged(digest, files) => {
                format!("{digest} (of the digests of {files} files, sorted, one to a line)")
            }
            Self::Unfinished => "not known, since the input was not read to its end".into(),
            Self::Withheld => {
                "left out, since a guessed identity could be tested against it".into()
            }
        }
    }
}

/// What the command knows about one input.
pub(crate) struct Provenance {
    pub name: String,
    pub format: &'static str,
    pub fingerprint: Fingerprint,
    pub tally: Tally,
    /// Damage, and limits that were reached.
    pub cautions: Vec<String>,
    /// What limits the trust in it, as sentences with no full stop.
    pub amiss: Vec<String>,
}

pub(super) struct Chapter {
    pub(super) source: Provenance,
    pub(super) legs: Vec<LegSummary>,
    pub(super) exchanges: Vec<LinkedTransaction>,
    pub(super) data: Vec<DataMessage>,
    pub(super) sample: Sample,
}

impl Chapter {
    pub(super) fn calls(&self, brief: &Brief) -> CallTables<'_> {
        let Brief { max_access, drawing, .. } = *brief;
        CallTables {
            legs: &self.legs,
            exchanges: &self.exchanges,
            data: &self.data,
            start: self.source.tally.first,
            limits: KpiLimits::new(max_access),
            hosts: drawing.hosts,
        }
    }

    /// With at most `rungs` in all.
    pub(super) fn ladders(&self, brief: &Brief, rungs: usize) -> Vec<Ladder> {
        let mut drawing = brief.drawing;
        if drawing.folding == Folding::OfEverything && !self.sample.is_complete() {
            drawing.folding = Folding::OfSelection;
        }
        let mut ladders =
            ladder::ladders(&self.legs, &self.exchanges, self.sample.arrows(), drawing);
        trim(&mut ladders, &self.sample, rungs);
        ladders
    }

    /// Name and value.
    pub(super) fn facts(&self) -> Vec<(&'static str, String)> {
        let Provenance { format, fingerprint, tally, .. } = &self.source;
        let (frames, messages) =
            (counted(tally.frames, "frame"), counted(tally.messages, "control message"));
        let mut contents = format!("{format}, {frames}, {messages}");
        if self.sample.count != tally.messages {
            contents += &format!(", of which {} selected", grouped(self.sample.count));
        }
        let mut facts = vec![("SHA-256", fingerprint.in_words()), ("Contents", contents)];
        if let Some(span) = summary::time_span(tally) {
            facts.push(("Time span", span));
        }
        let skipped = tally.skipped.iter();
        let skipped: Vec<_> = skipped
            .map(|(skip, count)| format!("{} × {}", grouped(count), skip.describe()))
            .collect();
        facts.push((
            "Skipped",
            if skipped.is_empty() { "nothing".into() } else { skipped.join("; ") },
        ));
        if let Some(searched) = summary::searched(tally) {
            facts.push(("Searched", searched));
        }
        facts
    }

    /// Says so if only `shown` of the selected messages are in the report.
    pub(super) fn messages_left_out(&self, shown: usize) -> Option<String> {
        (self.sample.count > shown as u64).then(|| {
            format!(
                "Only {} of {} are shown: first those with findings and their neighbours, then \
                 the earliest. Select others with --call, --frames, --user or --host.",
                grouped(shown as u64),
                counted(self.sample.count, "message")
            )
        })
    }
}

pub(super) fn rows_left_out(count: usize) -> Option<String> {
    (count > 0).then(|| {
        format!(
            "Left out: {}. Select a call with --call, or list all with 'mcptt-dissect calls'.",
            counted(count, "more row")
        )
    })
}

/// How many messages the ladders stand for.
pub(super) fn messages_drawn(ladders: &[Ladder]) -> usize {
    ladders.iter().flat_map(|ladder| &ladder.rungs).map(|rung| rung.serials.len()).sum()
}
