//! The report as one page that loads nothing. The template escapes every value.

mod ladder;
mod message;

use std::collections::HashSet;

use askama::Template;
use base64::Engine;
use ladder::{LadderView, ladder_view};
use message::{MessageView, OctetRow, message_view, octet_rows, tone};
use sha2::{Digest, Sha256};

use super::chapter::{Chapter, messages_drawn, rows_left_out};
use super::charts::{self, Chart, MarkKind};
use super::content::Report;
use super::headlines::{Headline, headlines};
use super::sample::{MAX_MESSAGES, MAX_OCTETS, Rank};
use crate::output::calls::LOWER_BOUND;
use crate::output::clock::{Clock, TimeFormat};
use crate::output::finding_summary::{Certainty, FindingGroup, Problem};
use crate::output::style::with_doubt;
use crate::output::table::Table;
use crate::output::{diagnostic, dump};
use crate::text::escaped;

const STYLE: &str = include_str!("../../../../templates/report.css");
const SCRIPT: &str = include_str!("../../../../templates/report.js");
const MAX_PROBLEMS: usize = 60;
const MAX_ROWS: usize = 100;
const MAX_RUNGS: usize = 1000;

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
    groups: Vec<FindingGroupView<'a>>,
    problems_left_out: usize,
    chapters: Vec<ChapterView<'a>>,
}

struct FindingGroupView<'a> {
    heading: String,
    problems: Vec<ProblemView<'a>>,
}

struct ProblemView<'a> {
    problem: &'a Problem,
    place: String,
    evidence: Option<String>,
    /// The ID of the example's message, if it is on the page.
    link: Option<String>,
    /// The ID and the name of each SIP message on the page that the example cites.
    cited_sip: Vec<(String, String)>,
    excerpt: Vec<OctetRow>,
}

struct ChapterView<'a> {
    chapter: &'a Chapter,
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
    sip: Vec<MessageView<'a>>,
    sip_left_out: Option<String>,
}

pub(crate) fn html(report: &Report) -> String {
    let chapters: Vec<_> = report
        .chapters
        .iter()
        .enumerate()
        .map(|(number, chapter)| chapter_view(report, number, chapter))
        .collect();
    let groups = report.groups();
    let (headlines, more_headlines) = headlines(&groups);
    let views = group_views(&groups, &chapters);
    let problems: usize = groups.iter().map(|it| it.problems.len()).sum();
    let page = Page {
        headlines,
        more_headlines,
        problems_left_out: problems - views.iter().map(|it| it.problems.len()).sum::<usize>(),
        groups: views,
        report,
        title: escaped(&report.title()),
        tone: if report.messages == report.unread
            || groups.first().is_some_and(|it| it.problems[0].certainty == Certainty::Refusal)
        {
            "note"
        } else {
            tone(report.counts.worst()).unwrap_or("clean")
        },
        script_hash: base64::engine::general_purpose::STANDARD.encode(Sha256::digest(SCRIPT)),
        chapters,
    };
    page.to_string()
}

fn message_id(chapter: usize, serial: u64) -> String {
    format!("m{}-{serial}", chapter + 1)
}

/// Each party gets its share of the room.
fn group_views<'a>(
    groups: &'a [FindingGroup],
    chapters: &[ChapterView<'a>],
) -> Vec<FindingGroupView<'a>> {
    let share = (MAX_PROBLEMS / groups.len().max(1)).max(MAX_PROBLEMS / 4);
    let view = |group: &'a FindingGroup| {
        let problems = group.problems.iter().take(share);
        let problems = problems.map(|problem| problem_view(problem, chapters)).collect();
        FindingGroupView { heading: group.heading(), problems }
    };
    groups.iter().map(view).collect()
}

fn problem_view<'a>(problem: &'a Problem, chapters: &[ChapterView<'a>]) -> ProblemView<'a> {
    let (example, marked) = (&problem.example, &problem.example.finding.octets);
    let chapter = chapters.get(problem.input);
    let id = example.anchor.serial.map(|serial| message_id(problem.input, serial));
    let shown = chapter.and_then(|it| it.messages.iter().find(|it| Some(&it.id) == id.as_ref()));
    let sip = chapter.into_iter().flat_map(|chapter| &chapter.sip);
    let cited = sip.filter(|message| example.frames.contains(&message.frame));
    // A finding across messages is about its whole message.
    let octets = example.octets.as_deref().or(shown.map(|message| message.raw)).unwrap_or_default();
    ProblemView {
        problem,
        place: format!("{}, {}", escaped(&problem.file), diagnostic::place(example)),
        evidence: diagnostic::evidence(example),
        link: shown.map(|message| message.id.clone()),
        cited_sip: cited
            .map(|it| (it.id.clone(), format!("{} in frame {}", it.title, it.frame)))
            .collect(),
        excerpt: octet_rows(
            octets,
            if example.octets.is_some() { dump::rows_around(octets.len(), marked) } else { 0..6 },
            |offset| marked.contains(&offset),
        ),
    }
}

fn chapter_view<'a>(report: &Report, number: usize, chapter: &'a Chapter) -> ChapterView<'a> {
    let (calls, start) = (chapter.calls(&report.brief), chapter.source.tally.first);
    let clock = &mut Clock::new(TimeFormat::Relative, 3);
    let hosts = report.brief.drawing.hosts;
    let messages = chapter.sample.best(MAX_MESSAGES / report.chapters.len());
    let on_page: HashSet<_> = messages.iter().map(|(kept, _)| kept.seen.serial).collect();
    let link = |serial| on_page.contains(&serial).then(|| message_id(number, serial));
    let ladders = chapter.ladders(&report.brief, MAX_RUNGS / report.chapters.len());
    let (timelines, timelines_cut) = charts::timelines(
        &chapter.legs,
        start.unwrap_or_default(),
        hosts,
        &chapter.sample.arrows(),
    );
    let tables = calls.tables(clock, MAX_ROWS).into_iter().map(|(excerpt, remark)| {
        let remarks = [rows_left_out(excerpt.left_out), remark.map(String::from)];
        (excerpt.table, remarks.into_iter().flatten().collect())
    });
    let sip = chapter.sample.sip.best(MAX_OCTETS / report.chapters.len());
    ChapterView {
        chapter,
        name: escaped(&chapter.source.name),
        overview: calls.in_words(),
        remarks: calls.remarks(),
        timelines,
        timelines_cut,
        access: calls.access(),
        access_chart: charts::access(&chapter.legs, report.brief.max_access, hosts),
        tables: tables.collect(),
        not_drawn: chapter.messages_left_out(messages_drawn(&ladders)),
        ladders: ladders.iter().map(|ladder| ladder_view(ladder, &link, clock, start)).collect(),
        left_out: chapter.messages_left_out(messages.len()),
        messages: messages
            .into_iter()
            .map(|(kept, message)| {
                let time = clock.text(kept.origin.time, start);
                let id = message_id(number, kept.seen.serial);
                message_view(&kept.origin, message, &kept.findings, kept.rank, id, time, hosts)
            })
            .collect(),
        sip_left_out: chapter.sample.sip.left_out(sip.len()),
        sip: (1..)
            .zip(sip)
            .map(|(count, (entry, message))| {
                let time = clock.text(entry.origin.time, start);
                let (id, rank) =
                    (format!("s{}-{count}", number + 1), entry.rank.unwrap_or(Rank::Plain));
                message_view(&entry.origin, message, &entry.findings, rank, id, time, hosts)
            })
            .collect(),
    }
}
