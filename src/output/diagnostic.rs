//! The text of `check`: each finding with its octets marked, and a tally.

use std::collections::BTreeMap;
use std::net::IpAddr;

use super::dump;
use super::style::{self, Look, Margin};
use super::table::{Align, Table};
use super::write::put;
use crate::analysis::Placed;
use crate::finding::{Code, Severity};
use crate::text::{counted, escaped, grouped};

/// How often a fault is shown for one sender and message, and for all of them together.
const SHOWN_ALIKE: usize = 3;
const SHOWN_PER_CODE: usize = 9;
const NOTES_SHOWN_PER_CODE: usize = 1;

type SenderAndMessage = (Option<IpAddr>, Option<&'static str>);

/// Findings by code.
#[derive(Default)]
pub(crate) struct Counts(BTreeMap<Code, u64>);

impl Counts {
    pub fn add(&mut self, code: Code) {
        *self.0.entry(code).or_default() += 1;
    }

    /// The most severe first.
    pub fn iter(&self) -> impl Iterator<Item = (Code, u64)> {
        let mut counts: Vec<_> = self.0.iter().map(|(&code, &count)| (code, count)).collect();
        counts.sort_by_key(|(code, _)| std::cmp::Reverse(code.severity()));
        counts.into_iter()
    }

    fn of(&self, severity: Severity) -> u64 {
        self.0.iter().filter(|(code, _)| code.severity() == severity).map(|(_, count)| count).sum()
    }

    pub fn worst(&self) -> Option<Severity> {
        self.0.keys().map(|code| code.severity()).max()
    }

    /// `1 error, 0 warnings and 4 notes`
    pub fn in_words(&self) -> String {
        let [errors, warnings, notes] = [Severity::Error, Severity::Warning, Severity::Note]
            .map(|severity| counted(self.of(severity), severity.name()));
        format!("{errors}, {warnings} and {notes}")
    }

    pub(super) fn table(&self, title: &'static str) -> Table {
        let columns = [
            ("Count", Align::Right),
            ("Severity", Align::Left),
            ("Code", Align::Left),
            ("Meaning", Align::Prose),
        ];
        Table::new(
            title,
            columns,
            self.iter().map(|(code, count)| {
                [
                    grouped(count),
                    code.severity().to_string(),
                    code.name().into(),
                    code.title().into(),
                ]
            }),
        )
    }
}

/// `frame 26, Floor Taken, octet 32`
pub(super) fn place(placed: &Placed) -> String {
    let anchor = &placed.anchor;
    let unit = if anchor.route.is_some() { "frame" } else { "payload" };
    let octet = if placed.octets.is_some() {
        format!(", octet {}", placed.finding.offset())
    } else {
        String::new()
    };
    format!("{unit} {}, {}{octet}", anchor.frame, anchor.message.unwrap_or(anchor.protocol))
}

/// `frames 24, 25`, if there are more than the finding's own and those that its text names.
pub(super) fn evidence(placed: &Placed) -> Option<String> {
    let frames: Vec<_> = placed.frames.iter().map(u64::to_string).collect();
    (placed.finding.code.lists_frames() && frames.len() > 1)
        .then(|| format!("frames {}", frames.join(", ")))
}

#[derive(Default)]
pub(crate) struct Diagnostics {
    pub counts: Counts,
    shown: BTreeMap<Code, Vec<SenderAndMessage>>,
    hidden: u64,
}

impl Diagnostics {
    pub fn push(&mut self, out: &mut String, file: &str, placed: &Placed, look: Look) {
        let Placed { anchor, finding, .. } = placed;
        let (shown, alike) = (
            self.shown.entry(finding.code).or_default(),
            (anchor.route.map(|route| route.source.ip()), anchor.message),
        );
        let limit = if finding.is_fault() { SHOWN_PER_CODE } else { NOTES_SHOWN_PER_CODE };
        if shown.len() >= limit
            || shown.iter().filter(|&&other| other == alike).count() >= SHOWN_ALIKE
        {
            self.hidden += 1;
            return;
        }
        shown.push(alike);
        let (tag, style) = (style::tag(finding), style::of_severity(finding.severity()));
        look.paragraph(
            out,
            &Margin::hanging("", "    "),
            (style, tag.len()),
            &format!("{tag}: {}", finding.text()),
        );
        put!(out, "  --> {}, {}\n", escaped(file), place(placed));
        if let Some(route) = anchor.route {
            put!(
                out,
                "      {} → {}\n",
                look.hosts.endpoint(route.source),
                look.hosts.endpoint(route.destination)
            );
        }
        if let Some(octets) = &placed.octets {
            dump::push_excerpt(out, "  ", octets, &finding.octets, style, look);
        }
        if let Some(frames) = evidence(placed) {
            put!(out, "  = see {frames}\n");
        }
        put!(out, "  = {}\n\n", finding.clause);
    }

    pub fn push_tally(&self, out: &mut String, messages: u64, look: Look) {
        self.counts.table("").push(out, look);
        let style = self
            .counts
            .worst()
            .filter(|&worst| worst > Severity::Note)
            .map_or(style::STRONG, style::of_severity);
        look.line(
            out,
            style,
            &format!("{} in {}", self.counts.in_words(), counted(messages, "message")),
        );
        if self.hidden > 0 {
            put!(
                out,
                "Not shown: {} of the same kinds. --json lists them all.\n",
                counted(self.hidden, "more finding")
            );
        }
    }
}
