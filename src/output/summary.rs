//! What a capture holds, and what was skipped and why.

use std::collections::BTreeMap;

use super::clock;
use super::diagnostic::Counts;
use super::style::{self, Look};
use super::table::{Align, Table};
use super::write::put;
use crate::events::Tally;
use crate::protocol::Message;
use crate::text::{counted, escaped, grouped};

#[derive(Default)]
pub(crate) struct Summary {
    /// By protocol and name.
    pub(super) messages: BTreeMap<(&'static str, Option<&'static str>), u64>,
    pub(super) findings: Counts,
}

impl Summary {
    pub fn count(&mut self, message: &Message) {
        *self.messages.entry((message.protocol(), message.name())).or_default() += 1;
        message.findings.iter().for_each(|finding| self.findings.add(finding.code));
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
        out.push_str("\n\n");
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

pub(super) fn time_span(tally: &Tally) -> Option<String> {
    Some(format!(
        "{} to {} ({:.3} s)",
        clock::utc(tally.first?, 3),
        clock::utc(tally.last?, 3),
        tally.span()?.as_seconds()
    ))
}

pub(super) fn skipped(tally: &Tally) -> Table {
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

/// For standard error: why there is no message, or which frames could not be looked into.
pub(crate) fn remark(tally: &Tally, unit: &str) -> Option<String> {
    let mut reasons: Vec<_> = tally
        .skipped
        .iter()
        .filter(|(skip, _)| tally.messages == 0 || skip.is_blind_spot())
        .collect();
    reasons.sort_by_key(|&(skip, count)| std::cmp::Reverse((skip.is_blind_spot(), count)));
    let listed: Vec<_> = reasons
        .iter()
        .map(|(skip, count)| format!("{} × {}", grouped(*count), skip.describe()))
        .collect();
    let (frames, listed) = (counted(tally.frames, unit), listed.join("; "));
    match (tally.messages, listed.is_empty()) {
        (0, true) => Some(format!("no MCPTT messages in {frames}")),
        (0, false) => Some(format!("no MCPTT messages in {frames} ({listed})")),
        (_, true) => None,
        (_, false) => Some(format!("some of the {frames} could not be looked into ({listed})")),
    }
}
