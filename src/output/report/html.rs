//! The report as one page that loads nothing. The template escapes every value.

use std::ops::Range;

use askama::Template;
use base64::Engine;
use sha2::{Digest, Sha256};

use super::charts::{self, Chart};
use super::content::{Chapter, Problem, Report, rows_left_out};
use super::sample::{Kept, MAX_MESSAGES};
use crate::finding::{Finding, Severity};
use crate::output::calls::LOWER_BOUND;
use crate::output::clock::{Clock, TimeFormat};
use crate::output::ladder::{Ladder, Stroke};
use crate::output::table::Table;
use crate::output::value::{self, Detail};
use crate::output::{diagnostic, dump, tree};
use crate::protocol::Field;
use crate::protocol::tree::Role;
use crate::text::escaped;

const STYLE: &str = include_str!("../../../templates/report.css");
const SCRIPT: &str = include_str!("../../../templates/report.js");
const MAX_ROWS: usize = 100;
const MAX_PARTIES: usize = 12;

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    report: &'a Report,
    title: String,
    tone: &'static str,
    /// The page's policy lets only this script run.
    script_hash: String,
    causes: Vec<ProblemView<'a>>,
    sections: Vec<ChapterView<'a>>,
}

struct ProblemView<'a> {
    cause: &'a Problem,
    place: String,
    evidence: Option<String>,
    /// The ID of the example's message, if it is on the page.
    link: Option<String>,
    excerpt: Vec<OctetRow>,
}

struct ChapterView<'a> {
    section: &'a Chapter,
    name: String,
    overview: String,
    remarks: Vec<String>,
    timelines: Vec<Chart>,
    timelines_cut: bool,
    access: Table,
    access_chart: Option<Chart>,
    tables: Vec<(Table, Option<String>)>,
    ladders: Vec<LadderView>,
    messages: Vec<MessageView<'a>>,
    left_out: Option<String>,
}

struct LadderView {
    ladder: Ladder,
    rungs: Vec<RungView>,
}

struct RungView {
    frame: u64,
    time: String,
    link: Option<String>,
    classes: String,
    left: f64,
    width: f64,
    title: String,
    details: String,
    findings: Vec<Finding>,
    mentions: Vec<&'static str>,
}

struct MessageView<'a> {
    id: String,
    kept: &'a Kept,
    time: String,
    route: String,
    title: String,
    details: String,
    tone: &'static str,
    /// So that it also shows on paper.
    open: bool,
    lines: Vec<Line>,
    octets: Vec<OctetRow>,
}

/// Of the tree.
struct Line {
    depth: usize,
    octets: Range<usize>,
    bits: String,
    label: &'static str,
    value: Option<String>,
    framing: String,
}

struct OctetRow {
    offset: usize,
    /// Each with its character, and whether a finding points at it.
    octets: Vec<(u8, char, bool)>,
}

pub(crate) fn html(report: &Report) -> String {
    let share = MAX_MESSAGES / report.sections.len().max(1);
    let sections: Vec<_> = report
        .sections
        .iter()
        .enumerate()
        .map(|(number, section)| section_view(report, number, section, share))
        .collect();
    let page = Page {
        report,
        title: escaped(&report.title()),
        tone: if report.messages == report.unread {
            "note"
        } else {
            tone(report.counts.worst()).unwrap_or("clean")
        },
        script_hash: base64::engine::general_purpose::STANDARD.encode(Sha256::digest(SCRIPT)),
        causes: report.causes().into_iter().map(|cause| cause_view(cause, &sections)).collect(),
        sections,
    };
    page.to_string()
}

fn tone(worst: Option<Severity>) -> Option<&'static str> {
    worst.filter(|&worst| worst > Severity::Note).map(Severity::name)
}

fn message_id(section: usize, serial: u64) -> String {
    format!("m{}-{serial}", section + 1)
}

fn octet_rows(octets: &[u8], rows: Range<usize>, marked: impl Fn(usize) -> bool) -> Vec<OctetRow> {
    let row = |(number, row): (usize, &[u8])| {
        let octet = |(index, &octet): (usize, &u8)| {
            (octet, dump::character(octet), marked(16 * number + index))
        };
        OctetRow { offset: 16 * number, octets: row.iter().enumerate().map(octet).collect() }
    };
    octets.chunks(16).enumerate().take(rows.end).skip(rows.start).map(row).collect()
}

fn cause_view<'a>(cause: &'a Problem, sections: &[ChapterView<'a>]) -> ProblemView<'a> {
    let (example, marked) = (&cause.example, &cause.example.finding.octets);
    let shown = sections.get(cause.section).and_then(|section| {
        section
            .messages
            .iter()
            .find(|message| Some(message.kept.seen.serial) == example.anchor.serial)
    });
    // A finding across messages is about its whole message.
    let octets = example
        .octets
        .as_deref()
        .or(shown.map(|message| &message.kept.message.octets[..]))
        .unwrap_or_default();
    ProblemView {
        cause,
        place: format!("{}, {}", escaped(&cause.file), diagnostic::place(example)),
        evidence: diagnostic::evidence(example),
        link: shown.map(|message| message.id.clone()),
        excerpt: octet_rows(
            octets,
            if example.octets.is_some() { dump::rows_around(octets.len(), marked) } else { 0..6 },
            |offset| marked.contains(&offset),
        ),
    }
}

fn section_view<'a>(
    report: &Report,
    number: usize,
    section: &'a Chapter,
    share: usize,
) -> ChapterView<'a> {
    let (calls, start) = (section.calls(report.max_access), section.source.tally.first);
    let clock = &mut Clock::new(TimeFormat::Relative, 3);
    let messages = section.sample.best(share);
    let ladders = section.ladders(&messages, MAX_PARTIES);
    let events = ladders.iter().flat_map(|ladder| &ladder.rungs).map(|rung| &rung.event);
    // Faults of the procedure, which are the ones that point at no octets.
    let faults = events.flat_map(|event| {
        event
            .findings
            .iter()
            .filter(|finding| finding.is_fault() && finding.octets == (0..0))
            .map(move |finding| (event, finding))
    });
    let flagged: Vec<_> = faults
        .filter_map(|(event, finding)| {
            Some((event.leg, event.time?, format!("Frame {}: {}", event.frame, finding.text())))
        })
        .collect();
    let (timelines, timelines_cut) =
        charts::timelines(&section.legs, start.unwrap_or_default(), &flagged);
    let tables =
        calls.tables(clock, MAX_ROWS).into_iter().filter(|(table, _)| !table.rows.is_empty());
    ChapterView {
        section,
        name: escaped(&section.source.name),
        overview: calls.in_words(),
        remarks: calls.remarks(),
        timelines,
        timelines_cut,
        access: calls.access(),
        access_chart: charts::access(&section.legs, report.max_access),
        tables: tables.map(|(table, more)| (table, rows_left_out(more))).collect(),
        ladders: ladders
            .into_iter()
            .map(|ladder| ladder_view(ladder, number, |time| clock.text(time, start)))
            .collect(),
        left_out: section.messages_left_out(messages.len()),
        messages: messages
            .into_iter()
            .map(|kept| message_view(kept, number, clock.text(kept.origin.time, start)))
            .collect(),
    }
}

fn ladder_view(
    ladder: Ladder,
    section: usize,
    mut time: impl FnMut(Option<crate::time::Time>) -> String,
) -> LadderView {
    let (lane, mut rungs) = (100.0 / ladder.parties.len() as f64, Vec::new());
    ladder.each_rung(|rung, findings, mentions| {
        let event = &rung.event;
        let stroke = match event.stroke {
            Stroke::Message => "control",
            Stroke::Media => "media",
            Stroke::Signalling => "sip",
        };
        rungs.push(RungView {
            frame: event.frame,
            time: time(event.time),
            link: event.serial.map(|serial| message_id(section, serial)),
            classes: format!(
                "{stroke} {} {}",
                if rung.from < rung.to { "right" } else { "left" },
                tone(findings.iter().map(|finding| finding.severity()).max()).unwrap_or_default()
            ),
            left: lane * (rung.from.min(rung.to) as f64 + 0.5),
            width: lane * rung.from.abs_diff(rung.to) as f64,
            title: event.title.clone(),
            details: event.details.clone(),
            findings: findings.to_vec(),
            mentions: mentions.to_vec(),
        });
    });
    LadderView { ladder, rungs }
}

fn text(write: impl FnOnce(&mut String)) -> String {
    let mut text = String::new();
    write(&mut text);
    text
}

fn message_view(kept: &Kept, section: usize, time: String) -> MessageView<'_> {
    let message = &kept.message;
    let mut lines = Vec::new();
    for field in message.tree() {
        push_lines(&mut lines, field, 0, &message.octets);
    }
    let is_faulty = |offset| {
        kept.findings.iter().any(|finding| finding.is_fault() && finding.octets.contains(&offset))
    };
    MessageView {
        id: message_id(section, kept.seen.serial),
        kept,
        time,
        route: kept
            .origin
            .route
            .map_or_else(String::new, |route| format!("{} → {}", route.source, route.destination)),
        title: text(|out| value::push_title(out, message)),
        details: text(|out| value::push_details(out, message)),
        tone: tone(kept.findings.iter().map(Finding::severity).max()).unwrap_or_default(),
        open: kept.is_example() && kept.findings.iter().any(Finding::is_fault),
        lines,
        octets: octet_rows(&message.octets, 0..usize::MAX, is_faulty),
    }
}

fn push_lines(lines: &mut Vec<Line>, field: Field<'_>, depth: usize, octets: &[u8]) {
    lines.push(Line {
        depth,
        octets: field.node().span.range(),
        bits: text(|out| value::push_bits(out, field, octets)),
        label: field.label(),
        value: tree::has_value(field)
            .then(|| text(|out| value::push_value(out, field, Detail::Full))),
        framing: if matches!(field.node().role, Role::Field(_)) {
            text(|out| value::push_framing(out, field))
        } else {
            String::new()
        },
    });
    for child in tree::shown_children(field) {
        push_lines(lines, child, depth + 1, octets);
    }
}
