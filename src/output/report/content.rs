//! What a report says, however it is then written.

use std::collections::HashMap;

use super::sample::{Coverage, Rank, Sample};
use super::trim::trim;
use crate::analysis::{Exchange, LegStory, Placed, Seen};
use crate::events::{Origin, Tally};
use crate::finding::{Code, Severity};
use crate::output::calls::CallTables;
use crate::output::counts::Counts;
use crate::output::ladder::{self, Drawing, Folding, Ladder};
use crate::output::summary;
use crate::output::verdict::{Accusation, Indictment, Problem, Verdict};
use crate::protocol::Message;
use crate::text::{counted, escaped, grouped};
use crate::time::Interval;

/// The messages of this many findings of one problem are shown with their neighbours.
const EXAMPLES: u64 = 3;
/// The same, for one code and all parties.
const EXAMPLES_PER_CODE: u64 = 9;
/// Further files are counted in the verdict and get no section.
const MAX_SECTIONS: usize = 8;
/// In the table that the report opens with.
const MAX_HEADLINES: usize = 8;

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
    pub(super) legs: Vec<LegStory>,
    pub(super) exchanges: Vec<Exchange>,
    pub(super) sample: Sample,
}

impl Chapter {
    pub(super) fn calls(&self, brief: &Brief) -> CallTables<'_> {
        let Brief { max_access, drawing, .. } = *brief;
        CallTables {
            legs: &self.legs,
            exchanges: &self.exchanges,
            start: self.source.tally.first,
            max_access,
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

/// What was asked for.
pub(crate) struct Brief {
    /// With no key file and, under redaction, no personal data.
    pub command_line: String,
    pub redacted: bool,
    pub max_access: Interval,
    pub coverage: Coverage,
    pub drawing: Drawing,
}

pub(crate) struct Report {
    pub(super) brief: Brief,
    pub(super) counts: Counts,
    verdict: Verdict,
    /// How many findings of each code and severity are shown with their neighbours.
    examples: HashMap<(Code, Severity), u64>,
    pub(super) sections: Vec<Chapter>,
    pub(super) files: usize,
    pub(super) messages: u64,
    pub(super) unread: u64,
    /// Some input was damaged, or had frames that could not be looked into.
    pub(super) incomplete: bool,
    pub(super) current: Sample,
}

impl Report {
    pub fn new(brief: Brief) -> Self {
        Self {
            current: Sample::new(brief.coverage),
            brief,
            counts: Counts::default(),
            verdict: Verdict::default(),
            examples: HashMap::new(),
            sections: Vec::new(),
            files: 0,
            messages: 0,
            unread: 0,
            incomplete: false,
        }
    }

    /// A selected message.
    pub fn message(&mut self, origin: Origin, message: &Message, seen: Seen) {
        self.messages += 1;
        self.unread += u64::from(message.protocol.is_none());
        self.current.message(origin, message, seen);
    }

    pub fn finding(&mut self, file: &str, placed: &Placed) {
        let finding = &placed.finding;
        self.counts.count(finding);
        let (_, count) = self.verdict.add(file, placed);
        let examples = self.examples.entry((finding.code, finding.severity())).or_default();
        let has_room = *examples < EXAMPLES_PER_CODE;
        let rank = match count {
            1 if has_room => Rank::Example,
            _ if !finding.is_fault() => Rank::Plain,
            ..=EXAMPLES if has_room => Rank::Evidence,
            // Another party's first still gets its message.
            1 => Rank::Neighbour,
            _ => Rank::Flagged,
        };
        *examples += u64::from(rank <= Rank::Evidence);
        self.current.finding(placed, rank);
    }

    pub fn end_file(&mut self, source: Provenance, legs: Vec<LegStory>, exchanges: Vec<Exchange>) {
        self.verdict.end_input(&legs);
        let mut sample = std::mem::replace(&mut self.current, Sample::new(self.brief.coverage));
        sample.finish();
        self.files += 1;
        self.incomplete |= !source.cautions.is_empty()
            || source.tally.skipped.iter().any(|(skip, _)| skip.is_blind_spot());
        if self.sections.len() < MAX_SECTIONS {
            self.sections.push(Chapter { source, legs, exchanges, sample });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.files == 0
    }

    pub(super) fn indictments(&self) -> Vec<Indictment> {
        self.verdict.indictments(self.brief.drawing.hosts)
    }

    /// For each input, what limits the trust in it. Pasted payloads have no frames to go by.
    pub(super) fn trust(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        for Chapter { source, legs, .. } in &self.sections {
            let name = escaped(&source.name);
            let whose = if self.files > 1 { format!("{name}: ") } else { String::new() };
            if source.amiss.is_empty() && !legs.is_empty() {
                sentences
                    .push(format!("{whose}no loss, copies or trouble with clocks can be seen"));
            }
            sentences.extend(source.amiss.iter().map(|amiss| format!("{whose}{amiss}")));
        }
        sentences
    }

    pub(super) fn title(&self) -> String {
        match &self.sections[..] {
            [only] => only.source.name.clone(),
            _ => counted(self.files, "capture"),
        }
    }

    pub(super) fn verdict(&self) -> String {
        let messages = counted(self.messages, "message");
        let refused: usize = self.sections.iter().map(|it| it.calls(&self.brief).refused()).sum();
        match self.counts.worst() {
            _ if self.messages == 0 && refused > 0 => {
                format!("{}, and no control messages to check", counted(refused, "refused call"))
            }
            _ if self.messages == 0 => "No control messages to check".into(),
            Some(Severity::Error | Severity::Warning) => {
                format!("{} in {messages}", self.counts.in_words())
            }
            _ if self.unread == self.messages => {
                format!("Nothing could be checked: {messages}, all encrypted")
            }
            _ if refused > 0 => {
                format!("{}; no errors or warnings in {messages}", counted(refused, "refused call"))
            }
            _ => format!("No errors or warnings in {messages}"),
        }
    }

    /// What limits the verdict.
    pub(super) fn caveats(&self) -> Vec<String> {
        let mut caveats = Vec::new();
        if self.unread > 0 {
            let unread = counted(self.unread, "message");
            caveats.push(format!("{unread} could not be decrypted, and so not checked."));
        }
        if self.incomplete {
            caveats.push(
                "Part of the input could not be read or looked into; see the capture's facts."
                    .into(),
            );
        }
        if self.files > self.sections.len() {
            caveats.push(format!(
                "The findings cover all {} files, but only the first {MAX_SECTIONS} are described. \
                 Report on one file to see it.",
                self.files
            ));
        }
        if self.brief.redacted {
            caveats.push(
                "Redacted: identities and addresses are pseudonyms, and masked octets read 2a. \
                 Lengths and offsets are as sent."
                    .into(),
            );
        }
        caveats
    }
}

/// How many messages the ladders stand for.
pub(super) fn messages_drawn(ladders: &[Ladder]) -> usize {
    ladders.iter().flat_map(|ladder| &ladder.rungs).map(|rung| rung.serials.len()).sum()
}

/// A line of the table that the report opens with.
pub(super) struct Headline<'a> {
    pub who: String,
    pub problem: &'a Problem,
    /// The numbers of its indictment, and of the problem in that.
    pub place: (usize, usize),
}

/// The weightiest problems, and how many more there are. Mere remarks are not among them.
pub(super) fn headlines(indictments: &[Indictment]) -> (Vec<Headline<'_>>, usize) {
    let mut lines = Vec::new();
    for (number, indictment) in indictments.iter().enumerate() {
        for (index, problem) in indictment.problems.iter().enumerate() {
            let who = match (&indictment.who, problem.who_in_words()) {
                (Some(_), Some(names)) => {
                    format!("{}: {names}", counted(problem.who.len(), indictment.noun))
                }
                (Some(who), None) => who.clone(),
                (None, _) if problem.charge == Accusation::Refusal => "nobody is blamed".into(),
                (None, _) => "not known".into(),
            };
            if problem.charge > Accusation::Remark {
                lines.push(Headline { who, problem, place: (number, index) });
            }
        }
    }
    lines.sort_by_key(|line| std::cmp::Reverse(line.problem.charge));
    let more = lines.len().saturating_sub(MAX_HEADLINES);
    lines.truncate(MAX_HEADLINES);
    lines.sort_by_key(|line| line.place);
    (lines, more)
}
