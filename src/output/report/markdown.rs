//! The report as Markdown, short enough for an issue tracker.

use super::content::{Chapter, Problem, Report, messages_drawn, rows_left_out};
use crate::output::calls::LOWER_BOUND;
use crate::output::clock::{Clock, TimeFormat};
use crate::output::ladder::mermaid;
use crate::output::style::{self, Look};
use crate::output::table::Table;
use crate::output::write::{put, shortened};
use crate::output::{diagnostic, dump};
use crate::select::Hosts;
use crate::text::{self, counted, grouped};

/// In characters. GitHub takes 65,536.
const LIMIT: usize = 60_000;
const MAX_LADDERS: usize = 4;
const MAX_PARTIES: usize = 12;
const LONGEST_TEXT: usize = 400;

/// How many of each thing are shown.
#[derive(Clone, Copy)]
struct Budget {
    causes: usize,
    sections: usize,
    rows: usize,
    rungs: usize,
}

pub(crate) fn markdown(report: &Report) -> String {
    let mut budget = Budget { causes: 30, sections: report.sections.len(), rows: 20, rungs: 200 };
    loop {
        let text = write(report, budget);
        // With nothing left to cut, a few lines of bounded length remain.
        if text.len() < LIMIT || budget.causes == 0 {
            return text;
        }
        budget = match budget {
            Budget { rungs: 11.., .. } => {
                Budget { rows: budget.rows / 2, rungs: budget.rungs / 2, ..budget }
            }
            Budget { sections: 2.., .. } => Budget { sections: budget.sections / 2, ..budget },
            _ => Budget {
                causes: budget.causes / 2,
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
    for caveat in report.caveats() {
        put!(out, "{caveat}\n\n");
    }
    let causes = report.causes();
    if !causes.is_empty() {
        out.push_str("## Findings\n\n");
    }
    for cause in causes.iter().take(budget.causes) {
        push_cause(out, cause, report.brief.drawing.hosts);
    }
    if causes.len() > budget.causes {
        put!(
            out,
            "Left out: {}. `mcptt-dissect check` lists them.\n\n",
            counted(causes.len() - budget.causes, "more cause")
        );
    }
    for section in report.sections.iter().take(budget.sections) {
        push_section(out, report, section, budget);
    }
    if report.sections.len() > budget.sections {
        put!(
            out,
            "Left out: {}. Report on one file to see it.\n\n",
            counted(report.sections.len() - budget.sections, "more capture")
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

fn push_cause(out: &mut String, cause: &Problem, hosts: Hosts) {
    let (code, example) = (cause.code, &cause.example);
    put!(out, "### {} `{}`: {}\n\n", code.severity(), code.name(), code.title());
    put!(
        out,
        "- Sender: {}\n- Count: {} ({}), in {}\n",
        escaped(&cause.sender_in_words(hosts)),
        grouped(cause.count),
        cause.where_seen(),
        cause.messages_in_words()
    );
    put!(
        out,
        "- Clause: {}\n- Example: {}, {}: {}",
        example.finding.clause,
        escaped(&cause.file),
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

fn push_section(out: &mut String, report: &Report, section: &Chapter, budget: Budget) {
    put!(out, "## Capture: {}\n\n", escaped(&section.source.name));
    for (name, value) in section.facts() {
        put!(out, "- {name}: {}\n", escaped(&value));
    }
    for caution in &section.source.cautions {
        put!(out, "- **Caution**: {}\n", escaped(caution));
    }
    out.push('\n');

    let (calls, clock) = (section.calls(&report.brief), &mut Clock::new(TimeFormat::Relative, 3));
    for (table, more) in calls.tables(clock, budget.rows) {
        push_table(out, &table);
        if let Some(remark) = rows_left_out(more) {
            put!(out, "{remark}\n\n");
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

    let mut ladders = section.ladders(&report.brief, budget.rungs);
    ladders.sort_by_key(|ladder| !ladder.rungs.iter().any(|rung| rung.arrow.is_flagged()));
    ladders.truncate(MAX_LADDERS);
    if !ladders.is_empty() {
        out.push_str("### Ladder\n\n");
    }
    for ladder in &ladders {
        for diagram in mermaid::diagrams(ladder, MAX_PARTIES, clock, section.source.tally.first) {
            put!(out, "```mermaid\n{diagram}```\n\n");
        }
    }
    let shown = messages_drawn(&ladders);
    if !section.legs.is_empty()
        && let Some(remark) = section.messages_left_out(shown)
    {
        put!(out, "{remark}\n\n");
    }
}

fn push_table(out: &mut String, table: &Table) {
    if table.rows.is_empty() {
        return;
    }
    put!(out, "### {}\n\n", table.title);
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
