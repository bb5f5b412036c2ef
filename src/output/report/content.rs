//! What a report says about all its inputs, however it is then written.

use std::collections::HashMap;

use super::chapter::{Brief, Chapter, Provenance};
use super::sample::{Rank, Sample};
use crate::analysis::{LegSummary, LinkedTransaction, LocatedFinding, MessagePlacement};
use crate::events::Origin;
use crate::finding::{Code, Severity};
use crate::mcdata::DataMessage;
use crate::output::counts::Counts;
use crate::output::finding_summary::{FindingGroup, FindingSummary};
use crate::output::refusals::Refusals;
use crate::protocol::Message;
use crate::text::{counted, escaped};

/// The messages of this many findings of one problem are shown with their neighbours.
const EXAMPLES: u64 = 3;
/// The same, for one code and all parties.
const EXAMPLES_PER_CODE: u64 = 9;
/// Further files are counted in the verdict and get no chapter.
const MAX_CHAPTERS: usize = 8;

pub(crate) struct Report {
    pub(super) brief: Brief,
    pub(super) counts: Counts,
    summary: FindingSummary,
    /// How many findings of each code and severity are shown with their neighbours.
    examples: HashMap<(Code, Severity), u64>,
    pub(super) chapters: Vec<Chapter>,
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
            current: Sample::new(brief.scope),
            brief,
            counts: Counts::default(),
            summary: FindingSummary::default(),
            examples: HashMap::new(),
            chapters: Vec::new(),
            files: 0,
            messages: 0,
            unread: 0,
            incomplete: false,
        }
    }

    /// A selected message.
    pub fn message(&mut self, origin: Origin, message: &Message, seen: MessagePlacement) {
        self.messages += 1;
        self.unread += u64::from(message.protocol.is_none());
        self.current.message(origin, message, seen);
    }

    /// It is shown if a finding cites it.
    pub fn sip_message(&mut self, origin: Origin, message: &Message) {
        self.current.sip.message(origin, message);
    }

    pub fn finding(&mut self, file: &str, located: &LocatedFinding) {
        let finding = &located.finding;
        self.counts.count(finding);
        let (_, count) = self.summary.add(file, located);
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
        self.current.finding(located, rank);
    }

    pub fn end_file(
        &mut self,
        source: Provenance,
        legs: Vec<LegSummary>,
        exchanges: Vec<LinkedTransaction>,
        data: Vec<DataMessage>,
    ) {
        self.summary.end_input(&legs);
        let mut sample = std::mem::replace(&mut self.current, Sample::new(self.brief.scope));
        sample.finish();
        self.files += 1;
        self.incomplete |= !source.cautions.is_empty()
            || source.tally.skipped.iter().any(|(skip, _)| skip.is_blind_spot());
        if self.chapters.len() < MAX_CHAPTERS {
            self.chapters.push(Chapter { source, legs, exchanges, data, sample });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.files == 0
    }

    pub(super) fn groups(&self) -> Vec<FindingGroup> {
        self.summary.groups(self.brief.drawing.hosts)
    }

    /// For each input, what limits the trust in it. Pasted payloads have no frames to go by.
    pub(super) fn trust(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        for Chapter { source, legs, .. } in &self.chapters {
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
        match &self.chapters[..] {
            [only] => only.source.name.clone(),
            _ => counted(self.files, "capture"),
        }
    }

    pub(super) fn verdict(&self) -> String {
        let messages = counted(self.messages, "message");
        let refused: usize = self.chapters.iter().map(|it| Refusals::of(&it.exchanges).calls).sum();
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
        if self.files > self.chapters.len() {
            caveats.push(format!(
                "The findings cover all {} files, but only the first {MAX_CHAPTERS} are described. \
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
