//! A bug report: the findings by cause, and a bounded choice of messages that shows them.

use std::collections::BTreeSet;
use std::net::IpAddr;

use super::sample::{Kept, Sample};

use crate::analysis::{LegStory, Placed, Seen};
use crate::events::{Origin, Tally};
use crate::finding::{Code, Severity};
use crate::output::calls::CallTables;
use crate::output::diagnostic::Counts;
use crate::output::ladder::{self, Ladder};
use crate::protocol::Message;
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
    pub(super) fn sender_in_words(&self) -> String {
        let owed = matches!(self.code, Code::AckMissing | Code::RequestUnanswered);
        match (self.sender, self.example.anchor.route) {
            (Some(sender), Some(route)) if owed => {
                format!("{sender}, with no answer from {}", route.destination.ip())
            }
            (Some(sender), _) => sender.to_string(),
            (None, Some(_)) => "several".into(),
            (None, None) => "not known".into(),
        }
    }

    pub(super) fn messages_in_words(&self) -> String {
        let names: Vec<_> = self.messages.iter().copied().take(4).collect();
        names.join(", ") + if self.messages.len() > names.len() { " and others" } else { "" }
    }
}

/// What the command knows about one input.
pub(crate) struct Provenance {
    pub name: String,
    pub format: &'static str,
    /// `None` if it was not read to its end.
    pub sha256: Option<String>,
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
    pub(super) fn calls(&self, max_access: Interval) -> CallTables<'_> {
        CallTables { legs: &self.legs, start: self.source.tally.first, max_access }
    }

    pub(super) fn ladders(&self, messages: &[&Kept], max_parties: usize) -> Vec<Ladder> {
        let events = messages
            .iter()
            .filter_map(|kept| kept.event())
            .chain(self.sample.other_events.iter().cloned());
        ladder::ladders(&self.legs, events.collect(), max_parties)
    }

    /// Name and value.
    pub(super) fn facts(&self) -> Vec<(&'static str, String)> {
        let Provenance { format, sha256, tally, .. } = &self.source;
        let skipped: Vec<_> = tally
            .skipped
            .iter()
            .map(|(skip, count)| format!("{} × {}", grouped(count), skip.describe()))
            .collect();
        let selected = (self.sample.selected != tally.messages)
            .then(|| format!(", of which {} selected", grouped(self.sample.selected)));
        let facts = [
            (
                "SHA-256",
                Some(
                    sha256
                        .clone()
                        .unwrap_or("not known, since the input was not read to its end".into()),
                ),
            ),
            (
                "Contents",
                Some(format!(
                    "{format}, {}, {}{}",
                    counted(tally.frames, "frame"),
                    counted(tally.messages, "control message"),
                    selected.unwrap_or_default()
                )),
            ),
            ("Time span", crate::output::summary::time_span(tally)),
            (
                "Skipped",
                Some(if skipped.is_empty() { "nothing".into() } else { skipped.join("; ") }),
            ),
        ];
        facts.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
    }

    /// Says so if only `shown` of the selected messages are in the report.
    pub(super) fn messages_left_out(&self, shown: usize) -> Option<String> {
        (self.sample.selected > shown as u64).then(|| {
            format!(
                "Only {} of {} are shown: first those with findings and their neighbours, then \
                 the earliest. Select others with --call, --frames, --user or --host.",
                grouped(shown as u64),
                counted(self.sample.selected, "message")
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

pub(crate) struct Report {
    /// With no key file and, under redaction, no personal data.
    pub(super) command_line: String,
    pub(super) redacted: bool,
    pub(super) max_access: Interval,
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
    pub fn new(command_line: String, redacted: bool, max_access: Interval) -> Self {
        let (counts, causes, sections, current) = Default::default();
        Self {
            command_line,
            redacted,
            max_access,
            counts,
            causes,
            sections,
            files: 0,
            messages: 0,
            unread: 0,
            incomplete: false,
            current,
        }
    }

    /// A selected message. With `only_if_flagged`, it is shown only if it gets a fault.
    pub fn message(
        &mut self,
        origin: Origin,
        message: &Message,
        seen: Seen,
        only_if_flagged: bool,
    ) {
        self.messages += 1;
        self.unread += u64::from(message.protocol.is_none());
        self.current.message(origin, message, seen, only_if_flagged);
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
        self.current.finding(
            &placed,
            cause.count <= EXAMPLES && placed.finding.is_fault(),
            cause.count == 1,
        );
    }

    pub fn end_file(&mut self, source: Provenance, legs: Vec<LegStory>) {
        let mut sample = std::mem::take(&mut self.current);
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
        if self.redacted {
            caveats.push(
                "Redacted: identities and addresses are pseudonyms, and masked octets read 2a. \
                 Lengths and offsets are as sent."
                    .into(),
            );
        }
        caveats
    }
}
