//! A ladder as a Mermaid sequence diagram.

use super::diagram::{Ladder, Stroke};
use crate::output::clock::Clock;
use crate::output::style;
use crate::output::write::{put, shortened, wrapped};
use crate::time::Time;

/// Mermaid makes a diagram as wide as its longest line.
const LINE: usize = 48;
const LONGEST_DETAILS: usize = 140;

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

/// `start` is the time of the file's first frame.
pub(crate) fn push(out: &mut String, ladder: &Ladder, clock: &mut Clock, start: Option<Time>) {
    put!(out, "sequenceDiagram\n    title {}\n", escaped(&ladder.title));
    for (index, party) in ladder.parties.iter().enumerate() {
        let address = party.description.split(',').next().unwrap_or_default();
        // A name could start with `wrap:`, which is an instruction.
        let name = if address.starts_with(&party.name) {
            String::new()
        } else {
            escaped(&party.name).replace(':', "#58;") + "<br>"
        };
        put!(out, "    participant P{index} as {name}{}\n", escaped(address));
    }
    ladder.each_rung(|rung, findings, mentions| {
        let (event, from, to) = (&rung.event, rung.from, rung.to);
        let arrow = match event.stroke {
            Stroke::Message => "->>",
            Stroke::Media => "--)",
            Stroke::Signalling => "-->>",
        };
        put!(
            out,
            "    P{from}{arrow}P{to}: {} (frame {}, {})",
            escaped(&event.title),
            event.frame,
            clock.text(event.time, start)
        );
        let more = [shortened(&event.details, LONGEST_DETAILS), mentions.join(", ")];
        for text in more.iter().filter(|text| !text.is_empty()) {
            put!(out, "<br>{}", lines(text));
        }
        out.push('\n');
        for finding in findings {
            let tag = style::tag(finding).replace('[', " ").replace(']', ":");
            put!(
                out,
                "    Note over P{},P{}: {}\n",
                from.min(to),
                from.max(to),
                lines(&format!("{tag} {}", finding.text()))
            );
        }
    });
}
