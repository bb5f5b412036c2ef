//! A message as the template draws it: a row, a tree and octets.

use std::ops::Range;

use crate::events::Origin;
use crate::finding::{Finding, Severity};
use crate::output::report::sample::Rank;
use crate::output::value::{self, Detail};
use crate::output::{dump, tree};
use crate::protocol::tree::NodeRole;
use crate::protocol::{Field, Message};
use crate::select::Hosts;

pub(super) struct MessageView<'a> {
    pub id: String,
    pub frame: u64,
    pub findings: &'a [Finding],
    pub protocol: &'static str,
    pub raw: &'a [u8],
    pub time: String,
    pub route: String,
    pub title: String,
    pub details: String,
    pub tone: &'static str,
    /// So that it also shows on paper.
    pub open: bool,
    pub lines: Vec<HtmlLine>,
    pub octets: Vec<OctetRow>,
}

/// Of the tree.
pub(super) struct HtmlLine {
    pub depth: usize,
    pub octets: Range<usize>,
    pub bits: String,
    pub label: &'static str,
    pub value: Option<String>,
    pub framing: String,
}

pub(super) struct OctetRow {
    pub offset: usize,
    /// Each with its character, and whether a finding points at it.
    pub octets: Vec<(u8, char, bool)>,
}

/// The class that colours an error or a warning.
pub(super) fn tone(worst: Option<Severity>) -> Option<&'static str> {
    worst.filter(|&worst| worst > Severity::Note).map(Severity::name)
}

pub(super) fn octet_rows(
    octets: &[u8],
    rows: Range<usize>,
    marked: impl Fn(usize) -> bool,
) -> Vec<OctetRow> {
    let row = |(number, row): (usize, &[u8])| {
        let octet = |(index, &octet): (usize, &u8)| {
            (octet, dump::character(octet), marked(16 * number + index))
        };
        OctetRow { offset: 16 * number, octets: row.iter().enumerate().map(octet).collect() }
    };
    octets.chunks(16).enumerate().take(rows.end).skip(rows.start).map(row).collect()
}

fn text(write: impl FnOnce(&mut String)) -> String {
    let mut text = String::new();
    write(&mut text);
    text
}

pub(super) fn message_view<'a>(
    origin: &Origin,
    message: &'a Message,
    findings: &'a [Finding],
    rank: Rank,
    id: String,
    time: String,
    hosts: Hosts,
) -> MessageView<'a> {
    let mut lines = Vec::new();
    for field in message.tree() {
        push_lines(&mut lines, field, 0, &message.octets);
    }
    let is_faulty = |offset| {
        findings.iter().any(|finding| finding.is_fault() && finding.octets.contains(&offset))
    };
    MessageView {
        id,
        frame: origin.frame,
        findings,
        protocol: message.protocol(),
        raw: &message.octets,
        time,
        route: origin.route.map_or_else(String::new, |route| {
            format!("{} → {}", hosts.endpoint(route.source), hosts.endpoint(route.destination))
        }),
        title: text(|out| value::push_title(out, message)),
        details: text(|out| value::push_details(out, message)),
        tone: tone(findings.iter().map(Finding::severity).max()).unwrap_or_default(),
        open: rank == Rank::Example && findings.iter().any(Finding::is_fault),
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
