//! A ladder as a Mermaid sequence diagram.

use super::arrow::Stroke;
use super::diagram::Ladder;
use super::sheet::{LadderStep, Room, Sheet, sheets};
use crate::output::clock::Clock;
use crate::output::fit::{shortened, wrapped};
use crate::output::style::with_doubt;
use crate::output::write::put;
use crate::time::Time;

/// Mermaid makes a diagram as wide as its longest line.
const LINE: usize = 48;
const LONGEST_DETAILS: usize = 140;
const LONGEST_NOTE: usize = 400;
const NOTES_PER_ARROW: usize = 5;
/// Mermaid refuses more than 50,000 characters. This counts octets, and leaves room for the title.
const LONGEST_BODY: usize = 47_000;

/// All that Mermaid, HTML or Markdown could take for syntax becomes an entity.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        if c.is_alphanumeric() || " .,-+@:()'°…".contains(c) {
            out.push(c)
        } else {
            put!(&mut out, "#{};", c as u32)
        }
    }
    out
}

fn lines(text: &str) -> String {
    wrapped(text, LINE).map(escaped).collect::<Vec<_>>().join("<br>")
}

/// The ladder in as many diagrams as it needs, each with at most `lanes` parties. `start` is the
/// time of the file's first frame.
pub(crate) fn diagrams(
    ladder: &Ladder,
    lanes: usize,
    clock: &mut Clock,
    start: Option<Time>,
) -> Vec<String> {
    let mut bodies = Vec::new();
    for sheet in sheets(ladder, Room { lanes, columns: None }) {
        let participants = participants(&sheet);
        let mut body = participants.clone();
        for step in &sheet.steps {
            let text = step_text(step, &clock.text(step.arrow.time, start));
            if body.len() + text.len() > LONGEST_BODY {
                bodies.push(std::mem::replace(&mut body, participants.clone()));
            }
            body.push_str(&text);
        }
        bodies.push(body);
    }
    let (title, count) = (escaped(&shortened(&ladder.title, LONGEST_DETAILS)), bodies.len());
    let diagram = |(index, body): (usize, String)| {
        let part =
            if count > 1 { format!(" (part {} of {count})", index + 1) } else { String::new() };
        format!("sequenceDiagram\n    title {title}{part}\n{body}")
    };
    bodies.into_iter().enumerate().map(diagram).collect()
}

fn participants(sheet: &Sheet<'_>) -> String {
    let mut out = String::new();
    for (index, lifeline) in sheet.lanes.iter().enumerate() {
        let address = shortened(&lifeline.address, LINE);
        put!(&mut out, "    participant P{index} as ");
        if !address.starts_with(&lifeline.name) {
            put!(&mut out, "{}<br>", escaped(&lifeline.name).replace(':', "#58;"));
        }
        // A name could start with `wrap:`, which is an instruction.
        put!(&mut out, "{}\n", escaped(&address).replace("wrap:", "wrap#58;"));
    }
    out
}

fn step_text(step: &LadderStep<'_>, time: &str) -> String {
    let LadderStep { arrow, from, to, .. } = *step;
    let over = format!("    Note over P{},P{}: ", from.min(to), from.max(to));
    let line = match arrow.stroke {
        Stroke::Message => "->>",
        Stroke::Media => "--)",
        Stroke::Signalling => "-->>",
    };
    let mut text = String::new();
    let out = &mut text;
    if let Some(gap) = &step.gap {
        put!(out, "{over}{gap}\n");
    }
    put!(out, "    P{from}{line}P{to}: {} (frame {}, {time})", escaped(&arrow.title), arrow.frame);
    let (spelled, rest) = step.findings.split_at(step.findings.len().min(NOTES_PER_ARROW));
    let mut codes = step.mentions.clone();
    codes.extend(rest.iter().map(|finding| finding.code()));
    for more in [&step.reach, &arrow.details, &codes.join(", ")] {
        if !more.is_empty() {
            put!(out, "<br>{}", lines(&shortened(more, LONGEST_DETAILS)));
        }
    }
    out.push('\n');
    for finding in spelled {
        let words = format!("{} {}: {}", finding.severity(), finding.code(), with_doubt(finding));
        put!(out, "{over}{}\n", lines(&shortened(&words, LONGEST_NOTE)));
    }
    text
}
