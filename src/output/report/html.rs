//! The report as one page that loads nothing. The template escapes every value.

use std::collections::HashSet;
use std::ops::Range;

use askama::Template;
use base64::Engine;
use sha2::{Digest, Sha256};

use super::chapter::{Chapter, messages_drawn, rows_left_out};
use super::charts::{self, Chart};
use super::content::Report;
use super::headlines::{Headline, headlines};
use super::sample::{Kept, MAX_MESSAGES, Rank};
use crate::finding::{Finding, Severity};
use crate::output::calls::LOWER_BOUND;
use crate::output::clock::{Clock, TimeFormat};
use crate::output::ladder::{self, Ladder, LadderStep, Room, Sheet, Stroke};
use crate::output::style::with_doubt;
use crate::output::table::Table;
use crate::output::value::{self, Detail};
use crate::output::verdict::{Accusation, Indictment, Problem};
use crate::output::{diagnostic, dump, tree};
use crate::protocol::tree::NodeRole;
use crate::protocol::{Field, Message};
use crate::select::Hosts;
use crate::text::escaped;
use crate::time::Time;

const STYLE: &str = include_str!("../../../templates/report.css");
const SCRIPT: &str = include_str!("../../../templates/report.js");
const MAX_PROBLEMS: usize = 60;
const MAX_ROWS: usize = 100;
const MAX_RUNGS: usize = 1000;
const ROOM: Room = Room { lanes: 6, columns: None };

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    report: &'a Report,
    title: String,
    tone: &'static str,
    /// The page's policy lets only this script run.
    script_hash: String,
    headlines: Vec<Headline<'a>>,
    more_headlines: usize,
    indictments: Vec<IndictmentView<'a>>,
    problems_left_out: usize,
    sections: Vec<ChapterView<'a>>,
}

struct IndictmentView<'a> {
    heading: String,
    problems: Vec<ProblemView<'a>>,
}

struct ProblemView<'a> {
    problem: &'a Problem,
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
    /// Each with the remarks under it.
    tables: Vec<(Table, Vec<String>)>,
    ladders: Vec<LadderView>,
    not_drawn: Option<String>,
    messages: Vec<MessageView<'a>>,
    left_out: Option<String>,
}

struct LadderView {
    title: String,
    sheets: Vec<SheetView>,
}

struct SheetView {
    /// Name and description.
    lanes: Vec<(String, String)>,
    rungs: Vec<RungView>,
}

struct RungView {
    frame: u64,
    time: String,
    link: Option<String>,
    classes: String,
    left: f64,
    width: f64,
    gap: Option<&'static str>,
    title: String,
    reach: String,
    details: String,
    findings: Vec<Finding>,
    mentions: Vec<&'static str>,
}

struct MessageView<'a> {
    id: String,
    kept: &'a Kept,
    protocol: &'static str,
    raw: &'a [u8],
    time: String,
    route: String,
    title: String,
    details: String,
    tone: &'static str,
    /// So that it also shows on paper.
    open: bool,
    lines: Vec<HtmlLine>,
    octets: Vec<OctetRow>,
}

/// Of the tree.
struct HtmlLine {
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
    let sections: Vec<_> = report
        .sections
        .iter()
        .enumerate()
        .map(|(number, section)| section_view(report, number, section))
        .collect();
    let indictments = report.indictments();
    let (headlines, more_headlines) = headlines(&indictments);
    let views = indictment_views(&indictments, &sections);
    let problems: usize = indictments.iter().map(|it| it.problems.len()).sum();
    let page = Page {
        headlines,
        more_headlines,
        problems_left_out: problems - views.iter().map(|it| it.problems.len()).sum::<usize>(),
        indictments: views,
        report,
        title: escaped(&report.title()),
        tone: if report.messages == report.unread
            || indictments.first().is_some_and(|it| it.problems[0].charge == Accusation::Refusal)
        {
            "note"
        } else {
            tone(report.counts.worst()).unwrap_or("clean")
        },
        script_hash: base64::engine::general_purpose::STANDARD.encode(Sha256::digest(SCRIPT)),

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

/// Each party gets its share of the room.
fn indictment_views<'a>(
    indictments: &'a [Indictment],
    sections: &[ChapterView<'a>],
) -> Vec<IndictmentView<'a>> {
    let share = (MAX_PROBLEMS / indictments.len().max(1)).max(MAX_PROBLEMS / 4);
    let view = |indictment: &'a Indictment| {
        let problems = indictment.problems.iter().take(share);
        let problems = problems.map(|problem| problem_view(problem, sections)).collect();
        IndictmentView { heading: indictment.heading(), problems }
    };
    indictments.iter().map(view).collect()
}

fn problem_view<'a>(problem: &'a Problem, sections: &[ChapterView<'a>]) -> ProblemView<'a> {
    let (example, marked) = (&problem.example, &problem.example.finding.octets);
    let shown = sections.get(problem.input).and_then(|section| {
        section
            .messages
            .iter()
            .find(|message| Some(message.kept.seen.serial) == example.anchor.serial)
    });
    // A finding across messages is about its whole message.
    let octets = example.octets.as_deref().or(shown.map(|message| message.raw)).unwrap_or_default();
    ProblemView {
        problem,
        place: format!("{}, {}", escaped(&problem.file), diagnostic::place(example)),
        evidence: diagnostic::evidence(example),
        link: shown.map(|message| message.id.clone()),
        excerpt: octet_rows(
            octets,
            if example.octets.is_some() { dump::rows_around(octets.len(), marked) } else { 0..6 },
            |offset| marked.contains(&offset),
        ),
    }
}

fn section_view<'a>(report: &Report, number: usize, section: &'a Chapter) -> ChapterView<'a> {
    let (calls, start) = (section.calls(&report.brief), section.source.tally.first);
    let clock = &mut Clock::new(TimeFormat::Relative, 3);
    let hosts = report.brief.drawing.hosts;
    let messages = section.sample.best(MAX_MESSAGES / report.sections.len());
    let on_page: HashSet<_> = messages.iter().map(|(kept, _)| kept.seen.serial).collect();
    let link = |serial| on_page.contains(&serial).then(|| message_id(number, serial));
    let ladders = section.ladders(&report.brief, MAX_RUNGS / report.sections.len());
    let (timelines, timelines_cut) = charts::timelines(
        &section.legs,
        start.unwrap_or_default(),
        hosts,
        &section.sample.arrows(),
    );
    let tables = calls.tables(clock, MAX_ROWS).into_iter().map(|(excerpt, remark)| {
        let remarks = [rows_left_out(excerpt.left_out), remark.map(String::from)];
        (excerpt.table, remarks.into_iter().flatten().collect())
    });
    ChapterView {
        section,
        name: escaped(&section.source.name),
        overview: calls.in_words(),
        remarks: calls.remarks(),
        timelines,
        timelines_cut,
        access: calls.access(),
        access_chart: charts::access(&section.legs, report.brief.max_access, hosts),
        tables: tables.collect(),
        not_drawn: section.messages_left_out(messages_drawn(&ladders)),
        ladders: ladders.iter().map(|ladder| ladder_view(ladder, &link, clock, start)).collect(),
        left_out: section.messages_left_out(messages.len()),
        messages: messages
            .into_iter()
            .map(|(kept, message)| {
                let time = clock.text(kept.origin.time, start);
                message_view(kept, message, message_id(number, kept.seen.serial), time, hosts)
            })
            .collect(),
    }
}

fn ladder_view(
    ladder: &Ladder,
    link: &dyn Fn(u64) -> Option<String>,
    clock: &mut Clock,
    start: Option<Time>,
) -> LadderView {
    let sheet_view = |sheet: Sheet<'_>| {
        let lanes: Vec<_> =
            sheet.lanes.iter().map(|lane| (lane.name.clone(), lane.description.clone())).collect();
        let rung = |step: LadderStep<'_>| {
            let (time, link) =
                (clock.text(step.arrow.time, start), step.arrow.serial.and_then(link));
            rung_view(step, lanes.len(), time, link)
        };
        SheetView { rungs: sheet.steps.into_iter().map(rung).collect(), lanes }
    };
    let sheets = ladder::sheets(ladder, ROOM).into_iter().map(sheet_view).collect();
    LadderView { title: ladder.title.clone(), sheets }
}

fn rung_view(step: LadderStep<'_>, lanes: usize, time: String, link: Option<String>) -> RungView {
    let LadderStep { arrow, from, to, reach, gap, findings, mentions } = step;
    let lane = 100.0 / lanes as f64;
    let stroke = match arrow.stroke {
        Stroke::Message => "control",
        Stroke::Media => "media",
        Stroke::Signalling => "sip",
    };
    let way = if from < to { "right" } else { "left" };
    let tone = tone(arrow.findings.iter().map(Finding::severity).max()).unwrap_or_default();
    RungView {
        frame: arrow.frame,
        time,
        link,
        classes: format!("{stroke} {way} {tone}"),
        left: lane * (from.min(to) as f64 + 0.5),
        width: lane * from.abs_diff(to) as f64,
        gap,
        title: arrow.title.clone(),
        reach,
        details: arrow.details.clone(),
        findings,
        mentions,
    }
}

fn text(write: impl FnOnce(&mut String)) -> String {
    let mut text = String::new();
    write(&mut text);
    text
}

fn message_view<'a>(
    kept: &'a Kept,
    message: &'a Message,
    id: String,
    time: String,
    hosts: Hosts,
) -> MessageView<'a> {
    let mut lines = Vec::new();
    for field in message.tree() {
        push_lines(&mut lines, field, 0, &message.octets);
    }
    let is_faulty = |offset| {
        kept.findings.iter().any(|finding| finding.is_fault() && finding.octets.contains(&offset))
    };
    MessageView {
        id,
        kept,
        protocol: message.protocol(),
        raw: &message.octets,
        time,
        route: kept.origin.route.map_or_else(String::new, |route| {
            format!("{} → {}", hosts.endpoint(route.source), hosts.endpoint(route.destination))
        }),
        title: text(|out| value::push_title(out, message)),
        details: text(|out| value::push_details(out, message)),
        tone: tone(kept.findings.iter().map(Finding::severity).max()).unwrap_or_default(),
        open: kept.rank == Rank::Example && kept.findings.iter().any(Finding::is_fault),
        lines,
        octets: octet_rows(&message.octets, 0..usize::MAX, is_faulty),
    }
}

fn push_lines(lines: &mut Vec<HtmlLine>, field: Field<'_>, depth: usize, octets: &[u8]) {
    lines.push(HtmlLine {
        depth,
        octets: field.node().span.range(),
        bits: text(|out| value::push_bits(out, field, octets)),
        label: field.label(),
        value: tree::has_value(field)
            .then(|| text(|out| value::push_value(out, field, Detail::Full))),
        framing: if matches!(field.node().role, NodeRole::Field(_)) {
            text(|out| value::push_framing(out, field))
        } else {
            String::new()
        },
    });
    for child in tree::shown_children(field) {
        push_lines(lines, child, depth + 1, octets);
    }
}
