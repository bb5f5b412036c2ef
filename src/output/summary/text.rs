//! The counts of `summary`, as text.

use std::collections::BTreeMap;

use crate::events::Tally;
use crate::evidence::CaptureStats;
use crate::output::clock;
use crate::output::counts::Counts;
use crate::output::style::{self, Look, Margin};
use crate::output::table::{Align, Table};
use crate::output::write::put;
use crate::protocol::Message;
use crate::text::{counted, escaped, grouped};

#[derive(Default)]
pub(crate) struct Summary {
    /// By protocol and name.
    pub(in crate::output) messages: BTreeMap<(&'static str, Option<&'static str>), u64>,
    pub(in crate::output) findings: Counts,
    pub trust: CaptureStats,
}

impl Summary {
    pub fn count(&mut self, message: &Message) {
        *self.messages.entry((message.protocol(), message.name())).or_default() += 1;
        for finding in &message.findings {
            self.findings.add(finding.code);
        }
    }

    pub fn selected(&self) -> u64 {
        self.messages.values().sum()
    }

    pub fn push(&self, out: &mut String, file: &str, format: &str, tally: &Tally, look: Look) {
        look.line(out, style::STRONG, &escaped(file));
        put!(out, "  Format    {format}\n  Frames    {}\n", grouped(tally.frames));
        if let Some(span) = time_span(tally) {
            put!(out, "  Time      {span}\n");
        }
        put!(
            out,
            "  Messages  {} in {}",
            grouped(tally.messages),
            counted(tally.frames_with_messages, "frame")
        );
        let selected = self.selected();
        if selected != tally.messages {
            put!(out, ", of which {} selected", grouped(selected));
        }
        for (tunnel, &count) in &tally.tunnels {
            put!(out, "; {} inside {tunnel}", grouped(count));
        }
        out.push('\n');
        if let Some(searched) = searched(tally) {
            push_sentence(out, "Search", &searched, look);
        }
        if tally.lines_passed_over > 0 {
            put!(out, "  Paste     {} passed over\n", counted(tally.lines_passed_over, "line"));
        }
        for (index, sentence) in self.trust.in_words().iter().enumerate() {
            push_sentence(out, if index == 0 { "Trust" } else { "" }, sentence, look);
        }
        out.push('\n');
        let columns =
            [("Count", Align::Right), ("Protocol", Align::Left), ("Message", Align::Prose)];
        let rows = self.messages.iter().map(|(&(protocol, name), &count)| {
            let unnamed = if protocol == Message::ENCRYPTED {
                "(encrypted; see --keys)"
            } else {
                "(unknown subtype)"
            };
            [grouped(count), protocol.into(), name.unwrap_or(unnamed).into()]
        });
        Table::new("Messages", columns, rows).push(out, look);
        self.findings
            .table("Findings in single messages ('check' also looks across them)")
            .push(out, look);
        skipped(tally).push(out, look);
    }
}

fn push_sentence(out: &mut String, label: &str, sentence: &str, look: Look) {
    let [first, rest] = [label, ""].map(|label| format!("  {label:10}"));
    look.paragraph(out, &Margin::hanging(&first, &rest), (style::STRONG, 0), sentence);
}

pub(in crate::output) fn time_span(tally: &Tally) -> Option<String> {
    Some(format!(
        "{} to {} ({:.3} s)",
        clock::utc(tally.first?, 3),
        clock::utc(tally.last?, 3),
        tally.span()?.as_seconds()
    ))
}

fn skipped(tally: &Tally) -> Table {
    let columns =
        [("Frames", Align::Right), ("What they are", Align::Prose), ("Caution", Align::Left)];
    let rows = tally.skipped.iter().map(|(skip, count)| {
        [
            grouped(count),
            skip.describe(),
            if skip.is_blind_spot() { "may hide messages" } else { "" }.into(),
        ]
    });
    Table::new("Frames with no message", columns, rows)
}

/// Says that messages were found behind headers that are not known, if any were.
pub(crate) fn searched(tally: &Tally) -> Option<String> {
    (tally.searched > 0).then(|| {
        format!(
            "messages in {} were found by a search behind unknown headers, where SIP, RTP and \
             encrypted messages are not looked for",
            counted(tally.searched, "frame")
        )
    })
}
