//! The report as Markdown, short enough for an issue tracker.

use super::chapter::{Chapter, messages_drawn, rows_left_out};
use super::content::Report;
use super::headlines::headlines;
use crate::output::calls::LOWER_BOUND;
use crate::output::clock::{Clock, TimeFormat};
use crate::output::finding_summary::{FindingGroup, Problem};
use crate::output::fit::shortened;
use crate::output::ladder::mermaid;
use crate::output::style::{self, Look};
use crate::output::table::{Align, Table};
use crate::output::tree::Tree;
use crate::output::write::put;
use crate::output::{diagnostic, dump};
use crate::text::{self, counted, grouped};

/// In characters. GitHub takes 65,536.
const LIMIT: usize = 60_000;
const MAX_LADDERS: usize = 4;
const MAX_PARTIES: usize = 12;
/// The octets of SIP that take about as much room as one rung of a ladder.
const SIP_PER_RUNG: usize = 60;
const LONGEST_TEXT: usize = 400;

/// How many of each thing are shown.
#[derive(Clone, Copy)]
struct Budget {
    problems: usize,
    chapters: usize,
    rows: usize,
    rungs: usize,
}

pub(crate) fn markdown(report: &Report) -> String {
    let mut budget = Budget { problems: 30, chapters: report.chapters.len(), rows: 20, rungs: 200 };
    loop {
        let text = write(report, budget);
        // With nothing left to cut, a few lines of bounded length remain.
        if text.len() < LIMIT || budget.problems == 0 {
            return text;
        }
        budget = match budget {
            Budget { rungs: 11.., .. } => {
                Budget { rows: budget.rows / 2, rungs: budget.rungs / 2, ..budget }
            }
            Budget { chapters: 2.., .. } => Budget { chapters: budget.chapters / 2, ..budget },
            _ => Budget {
                problems: budget.problems / 2,
                rows: budget.rows / 2,
                rungs: budget.rungs / 2,
                ..budget
            },
        };
    }
}

/// Keeps text from being read as markup, a link or a mention.
fn escaped(raw: &str) -> String {
    let mut out = String::new();
    for piece in shortened(&text::escaped(raw), LONGEST_TEXT).split_inclusive(' ') {
        let word = piece.trim_end_matches([' ', ',', '.', ';']);
        let is_uri = word.contains('@')
            && word.chars().all(|c| c.is_ascii_alphanumeric() || "@:.-_+;=".contains(c));
        // A code span is inert too, and leaves the URI whole for whoever searches the source.
        if is_uri {
            put!(&mut out, "`{word}`{}", &piece[word.len()..]);
        } else {
            push_inert(&mut out, piece);
        }
    }
    out
}

fn push_inert(out: &mut String, text: &str) {
    for (at, c) in text.char_indices() {
        let after = &text[at + c.len_utf8()..];
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '$' | '!' => {
                out.extend(['\\', c])
            }
            // An empty comment splits the text, so that no tracker finds an address or a name.
            '@' => out.push_str("@<!-- -->"),
            ':' if after.starts_with("//") => out.push_str(":<!-- -->"),
            '.' if text[..at].to_ascii_lowercase().ends_with("www") => out.push_str("<!-- -->."),
            _ => out.push(c),
        }
    }
}

fn write(report: &Report, budget: Budget) -> String {
    let mut text = String::new();
    let out = &mut text;
    put!(out, "# MCPTT report: {}\n\n**{}.**\n\n", escaped(&report.title()), report.verdict());
    let groups = report.groups();
    push_headlines(out, &groups);
    let trust = report.trust();
    if !trust.is_empty() {
        out.push_str("How far the capture can be trusted:\n\n");
        for sentence in trust {
            put!(out, "- {}\n", escaped(&sentence));
        }
        out.push('\n');
    }
    for caveat in report.caveats() {
        put!(out, "{caveat}\n\n");
    }
    push_findings(out, &groups, budget.problems);
    for chapter in report.chapters.iter().take(budget.chapters) {
        push_chapter(out, report, chapter, budget);
    }
    if report.chapters.len() > budget.chapters {
        put!(
            out,
            "Left out: {}. Report on one file to see it.\n\n",
            counted(report.chapters.len() - budget.chapters, "more capture")
        );
    }
    put!(
        out,
        "---\n\nMade by mcptt-dissect {} with: {}\n",
        env!("CARGO_PKG_VERSION"),
        escaped(&report.brief.command_line)
    );
    text
}

fn push_headlines(out: &mut String, groups: &[FindingGroup]) {
    let (lines, more) = headlines(groups);
    let columns = [
        ("Who", Align::Prose),
        ("What", Align::Prose),
        ("Times", Align::Right),
        ("How sure", Align::Prose),
    ];
    let rows = lines.into_iter().map(|line| {
        let what = format!("{}: {}", line.problem.severity(), line.problem.code().title());
        [line.who, what, grouped(line.problem.count), line.problem.certainty_in_words()]
    });
    push_table(out, &Table::new("", columns, rows));
    if more > 0 {
        put!(out, "And {}.\n\n", counted(more, "lesser problem"));
    }
}

fn push_findings(out: &mut String, groups: &[FindingGroup], mut room: usize) {
    let mut left_out = 0;
    for group in groups {
        let shown = group.problems.len().min(room);
        if shown > 0 {
            put!(out, "## {}\n\n", escaped(&group.heading()));
        }
        for problem in &group.problems[..shown] {
            push_problem(out, problem);
        }
        room -= shown;
        left_out += group.problems.len() - shown;
    }
    if left_out > 0 {
        let more = counted(left_out, "more problem");
        put!(out, "Left out: {more}. `mcptt-dissect check` lists them.\n\n");
    }
}

fn push_problem(out: &mut String, problem: &Problem) {
    let (code, example) = (problem.code(), &problem.example);
    put!(out, "### {} `{}`: {}\n\n", problem.severity(), code.name(), code.title());
    if let Some(who) = problem.who_in_words() {
        put!(out, "- Who: {}\n", escaped(&who));
    }
    let (count, messages) = (grouped(problem.count), problem.messages_in_words());
    put!(out, "- Count: {count} ({}), in {messages}\n", problem.where_seen());
    for doubt in &problem.doubts {
        put!(out, "- Doubt: {}\n", escaped(doubt));
    }
    put!(
        out,
        "- Clause: {}\n- Example: {}, {}: {}",
        example.finding.clause,
        escaped(&problem.file),
        diagnostic::place(example),
        escaped(example.finding.text())
    );
    put!(
        out,
        "{}\n\n",
        diagnostic::evidence(example).map_or_else(String::new, |frames| format!(" (see {frames})"))
    );
    if let Some(octets) = &example.octets {
        out.push_str("```text\n");
        dump::push_excerpt(out, "", octets, &example.finding.octets, style::PLAIN, Look::default());
        out.push_str("```\n\n");
    }
}

fn push_chapter(out: &mut String, report: &Report, chapter: &Chapter, budget: Budget) {
    put!(out, "## Capture: {}\n\n", escaped(&chapter.source.name));
    for (name, value) in chapter.facts() {
        put!(out, "- {name}: {}\n", escaped(&value));
    }
    for caution in &chapter.source.cautions {
        put!(out, "- **Caution**: {}\n", escaped(caution));
    }
    out.push('\n');

    let (calls, clock) = (chapter.calls(&report.brief), &mut Clock::new(TimeFormat::Relative, 3));
    for (excerpt, remark) in calls.tables(clock, budget.rows) {
        push_table(out, &excerpt.table);
        for remark in [rows_left_out(excerpt.left_out).as_deref(), remark].into_iter().flatten() {
            put!(out, "{}\n\n", escaped(remark));
        }
    }
    let access = calls.access();
    if !access.rows.is_empty() {
        push_table(out, &access);
        put!(out, "{LOWER_BOUND}\n\n");
    }
    for remark in calls.remarks() {
        put!(out, "{remark}\n\n");
    }

    let mut ladders = chapter.ladders(&report.brief, budget.rungs);
    ladders.sort_by_key(|ladder| !ladder.rungs.iter().any(|rung| !rung.arrow.findings.is_empty()));
    ladders.truncate(MAX_LADDERS);
    if !ladders.is_empty() {
        out.push_str("### Ladder\n\n");
    }
    for ladder in &ladders {
        for diagram in mermaid::diagrams(ladder, MAX_PARTIES, clock, chapter.source.tally.first) {
            put!(out, "```mermaid\n{diagram}```\n\n");
        }
    }
    let shown = messages_drawn(&ladders);
    if !chapter.legs.is_empty()
        && let Some(remark) = chapter.messages_left_out(shown)
    {
        put!(out, "{remark}\n\n");
    }
    push_cited_sip(out, report, chapter, SIP_PER_RUNG * budget.rungs);
}

/// No text from the capture can end the block, since none starts a line of a tree.
fn push_cited_sip(out: &mut String, report: &Report, chapter: &Chapter, octets: usize) {
    let shown = chapter.sample.sip.best(octets);
    let look = Look { hosts: report.brief.drawing.hosts, ..Look::default() };
    let mut tree = Tree::new(look, Clock::new(TimeFormat::Relative, 3), false);
    if !shown.is_empty() {
        out.push_str("### SIP that the findings cite\n\n");
    }
    for (entry, message) in &shown {
        let mut text = String::new();
        tree.message(&mut text, &entry.origin, message);
        put!(out, "```text\n{}\n```\n\n", text.trim_end());
    }
    if let Some(remark) = chapter.sample.sip.left_out(shown.len()) {
        put!(out, "{remark}\n\n");
    }
}

fn push_table(out: &mut String, table: &Table) {
    if table.rows.is_empty() {
        return;
    }
    if !table.title.is_empty() {
        put!(out, "### {}\n\n", table.title);
    }
    let mut row = |cells: Vec<String>| put!(out, "| {} |\n", cells.join(" | "));
    row(table.columns.iter().map(|&(heading, _)| heading.into()).collect());
    row(table
        .columns
        .iter()
        .map(|&(_, align)| if align.is_right() { "--:" } else { "---" }.into())
        .collect());
    for cells in &table.rows {
        row(cells.iter().map(|cell| escaped(cell)).collect());
    }
    out.push('\n');
}
