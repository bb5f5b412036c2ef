//! A bug report: the findings by cause, and a bounded choice of messages that shows them.

use std::collections::BTreeSet;
use std::net::IpAddr;

use super::sample::{Coverage, Rank, Sample};
use super::trim::trim;

use crate::analysis::{LegStory, Placed, Seen};
use crate::events::{Origin, Tally};
use crate::finding::{Code, Severity};
use crate::output::calls::CallTables;
use crate::output::diagnostic::Counts;
use crate::output::ladder::{self, Drawing, Folding, Ladder};
use crate::output::summary;
use crate::protocol::Message;
use crate::select::Hosts;
use crate::text::{counted, grouped};
use crate::time::Interval;

/// Past this many, findings are counted by code alone.
const MAX_CAUSES: usize = 60;
const FRAMES_NAMED: usize = 8;
/// The messages of this many findings of one cause are shown with their neighbours.
const EXAMPLES: u64 = 3;
/// Further files are counted in the verdict and get no section.
const MAX_SECTIONS: usize = 8;

/// Findings with one code, clause and sender.
pub(super) struct Problem {
    pub(super) code: Code,
    /// `None` for hex input, and for the rest once there are too many causes.
    pub(super) sender: Option<IpAddr>,
    pub(super) count: u64,
    pub(super) messages: BTreeSet<&'static str>,
    /// The first frames in the file of the example.
    pub(super) frames: Vec<u64>,
    pub(super) example: Placed,
    pub(super) file: String,
    pub(super) section: usize,
}

impl Problem {
    /// `frames 3, 9, 12 and 40 more`
    pub(super) fn where_seen(&self) -> String {
        let frames: Vec<_> = self.frames.iter().map(u64::to_string).collect();
        let more = match self.count - frames.len() as u64 {
            0 => String::new(),
            more => format!(" and {} more", grouped(more)),
        };
        format!("{} {}{more}", if self.count == 1 { "frame" } else { "frames" }, frames.join(", "))
    }

    /// The server owes the answer to a request, so there the sender is not the one at fault.
    pub(super) fn sender_in_words(&self, hosts: Hosts) -> String {
        let owed = matches!(self.code.name(), "ack-missing" | "request-unanswered");
        match (self.sender, self.example.anchor.route) {
            (Some(sender), Some(route)) if owed => {
                format!(
                    "{}, with no answer from {}",
                    hosts.address(sender),
                    hosts.address(route.destination.ip())
                )
            }
            (Some(sender), _) => hosts.address(sender),
            (None, Some(_)) => "several".into(),
            (None, None) => "not known".into(),
        }
    }

    pub(super) fn messages_in_words(&self) -> String {
        let names: Vec<_> = self.messages.iter().copied().take(4).collect();
        names.join(", ") + if self.messages.len() > names.len() { " and others" } else { "" }
    }
}

/// What tells the input from any other.
pub(crate) enum Fingerprint {
    Sha256(String),
    /// Of the sorted digests of so many merged files.
    Merged(String, usize),
    Unfinished,
    /// The rest of a small input is in the report, so a guessed identity could be tested against it.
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
}

pub(super) struct Chapter {
    pub(super) source: Provenance,
    pub(super) legs: Vec<LegStory>,
    pub(super) sample: Sample,
}

impl Chapter {
    pub(super) fn calls(&self, brief: &Brief) -> CallTables<'_> {
        let Brief { max_access, drawing, .. } = *brief;
        CallTables {
            legs: &self.legs,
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
        let mut ladders = ladder::ladders(&self.legs, self.sample.arrows(), drawing);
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
    pub(super) causes: Vec<Problem>,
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
            causes: Vec::new(),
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

    pub fn finding(&mut self, file: &str, placed: Placed) {
        let (code, clause) = (placed.finding.code, placed.finding.clause);
        self.counts.add(code);
        let sender = placed.anchor.route.map(|route| route.source.ip());
        let is_own = |cause: &Problem| {
            (cause.code, cause.example.finding.clause, cause.sender) == (code, clause, sender)
        };
        let full = self.causes.len() >= MAX_CAUSES;
        let known = self
            .causes
            .iter()
            .position(is_own)
            .or_else(|| self.causes.iter().rposition(|cause| full && cause.code == code));
        let cause = match known {
            Some(index) => &mut self.causes[index],
            None => self.causes.push_mut(Problem {
                code,
                sender,
                count: 0,
                messages: BTreeSet::new(),
                frames: Vec::new(),
                example: placed.clone(),
                file: file.into(),
                section: self.files,
            }),
        };
        cause.count += 1;
        cause.sender = cause.sender.filter(|_| cause.sender == sender);
        cause.messages.insert(placed.anchor.message.unwrap_or(placed.anchor.protocol));
        if cause.section == self.files && cause.frames.len() < FRAMES_NAMED {
            cause.frames.push(placed.anchor.frame);
        }
        let rank = match cause.count {
            1 => Rank::Example,
            _ if !placed.finding.is_fault() => Rank::Plain,
            ..=EXAMPLES => Rank::Evidence,
            _ => Rank::Flagged,
        };
        self.current.finding(&placed, rank);
    }

    pub fn end_file(&mut self, source: Provenance, legs: Vec<LegStory>) {
        let mut sample = std::mem::replace(&mut self.current, Sample::new(self.brief.coverage));
        sample.finish();
        self.files += 1;
        self.incomplete |= !source.cautions.is_empty()
            || source.tally.skipped.iter().any(|(skip, _)| skip.is_blind_spot());
        if self.sections.len() < MAX_SECTIONS {
            self.sections.push(Chapter { source, legs, sample });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.files == 0
    }

    /// The most severe first, and of those the earliest.
    pub(super) fn causes(&self) -> Vec<&Problem> {
        let mut causes: Vec<_> = self.causes.iter().collect();
        causes.sort_by_key(|cause| std::cmp::Reverse(cause.code.severity()));
        causes
    }

    pub(super) fn title(&self) -> String {
        match &self.sections[..] {
            [only] => only.source.name.clone(),
            _ => counted(self.files, "capture"),
        }
    }

    pub(super) fn verdict(&self) -> String {
        let messages = counted(self.messages, "message");
        match self.counts.worst() {
            _ if self.messages == 0 => "No control messages to check".into(),
            Some(Severity::Error | Severity::Warning) => {
                format!("{} in {messages}", self.counts.in_words())
            }
            _ if self.unread == self.messages => {
                format!("Nothing could be checked: {messages}, all encrypted")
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
