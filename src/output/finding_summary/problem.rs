//! Findings that are alike, summed up as one problem, and how certain that is.

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::LocatedFinding;
use crate::finding::{Code, Finding, Severity};
use crate::output::names::listed;

/// How many are kept of a problem's frames and doubts.
const MAX_FRAMES: usize = 8;
const MAX_DOUBTS: usize = 3;
pub(super) const NAMES_LISTED: usize = 3;

/// How sure it is that a finding is a party's fault. The last is the most serious.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::output) enum Certainty {
    Remark,
    /// A refused call: no fault, but perhaps why the capture was made.
    Refusal,
    Doubted,
    Proven(Severity),
}

impl Certainty {
    pub fn of(finding: &Finding) -> Self {
        match finding.doubt() {
            Some(_) => Self::Doubted,
            None if finding.is_fault() => Self::Proven(finding.severity()),
            None if finding.code() == "call-refused" => Self::Refusal,
            None => Self::Remark,
        }
    }
}

/// Findings that are alike.
#[derive(Clone)]
pub(in crate::output) struct Problem {
    pub certainty: Certainty,
    pub count: u64,
    pub example: LocatedFinding,
    /// The input of the example, and its number.
    pub file: String,
    pub input: usize,
    /// The first few different doubts.
    pub doubts: Vec<String>,
    /// The parties that have this problem, if several share its heading.
    pub who: Vec<String>,
    messages: BTreeSet<&'static str>,
    /// The first frames in the input of the example, and how many findings each has.
    frames: BTreeMap<u64, u64>,
}

impl Problem {
    pub(super) fn new(located: &LocatedFinding, file: &str, input: usize) -> Self {
        Self {
            certainty: Certainty::of(&located.finding),
            count: 0,
            example: located.clone(),
            file: file.into(),
            input,
            doubts: Vec::new(),
            who: Vec::new(),
            messages: BTreeSet::new(),
            frames: BTreeMap::new(),
        }
    }

    pub(super) fn add(&mut self, located: &LocatedFinding, input: usize) {
        self.count += 1;
        self.messages.insert(located.anchor.message.unwrap_or(located.anchor.protocol));
        if input == self.input {
            self.note_frame(located.anchor.frame, 1);
        }
        if let Some(doubt) = located.finding.doubt() {
            self.note_doubt(doubt);
        }
    }

    fn note_frame(&mut self, frame: u64, count: u64) {
        *self.frames.entry(frame).or_default() += count;
        if self.frames.len() > MAX_FRAMES {
            self.frames.pop_last();
        }
    }

    fn note_doubt(&mut self, doubt: &str) {
        if self.doubts.len() < MAX_DOUBTS && !self.doubts.iter().any(|known| known == doubt) {
            self.doubts.push(doubt.into());
        }
    }

    /// Takes in the same problem of a party that came later.
    pub(super) fn absorb(&mut self, other: &Self) {
        self.count += other.count;
        self.messages.extend(&other.messages);
        if other.input == self.input {
            for (&frame, &count) in &other.frames {
                self.note_frame(frame, count);
            }
        }
        for doubt in &other.doubts {
            self.note_doubt(doubt);
        }
    }

    pub fn code(&self) -> Code {
        self.example.finding.code
    }

    pub fn severity(&self) -> Severity {
        self.example.finding.severity()
    }

    /// `frames 3, 9, 12 and others`
    pub fn where_seen(&self) -> String {
        let frames: Vec<_> = self.frames.keys().map(u64::to_string).collect();
        let more = if self.frames.values().sum::<u64>() < self.count { " and others" } else { "" };
        format!(
            "{} {}{more}",
            if frames.len() == 1 { "frame" } else { "frames" },
            frames.join(", ")
        )
    }

    pub fn messages_in_words(&self) -> String {
        listed(&self.messages, 4)
    }

    /// `None` if the heading names the only party.
    pub fn who_in_words(&self) -> Option<String> {
        (!self.who.is_empty()).then(|| listed(&self.who, NAMES_LISTED))
    }

    pub fn certainty_in_words(&self) -> String {
        match self.certainty {
            Certainty::Proven(_) => "Sure: the capture shows it".into(),
            Certainty::Doubted => format!("Not sure: {}", self.doubts.join("; or ")),
            Certainty::Refusal => "Sure, but it may be right to refuse".into(),
            Certainty::Remark => "No fault".into(),
        }
    }
}
