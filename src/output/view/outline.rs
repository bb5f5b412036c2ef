//! The lines of the tree pane: the findings of an entry, and then its fields.

use std::collections::HashSet;
use std::ops::Range;

use ratatui::style::Style;

use super::palette::{self, FAINT, PLAIN, STRONG, VALUE};
use super::redecoder::DecodedEntry;
use crate::analysis::LocatedFinding;
use crate::events::Origin;
use crate::finding::{Finding, Severity};
use crate::output::clock::{Clock, TimeFormat};
use crate::output::diagnostic;
use crate::output::fit::{fitted, pieces};
use crate::output::style::{Look, tag};
use crate::output::tree::{Tree, has_value, shown_children};
use crate::output::value::{self, Detail};
use crate::protocol::tree::NodeRole;
use crate::protocol::{Field, Message, Value};
use crate::select::{Hosts, Name, ValueKind, names};
use crate::text::escaped;

/// What a line is about.
#[derive(Clone)]
pub(super) enum LineKind {
    Heading,
    Finding,
    Field {
        /// Its label, if it has parts, and whether they are shown.
        fold: Option<(&'static str, Fold)>,
        /// Its name in a filter, and a filter for its value.
        filter: Option<(&'static Name, String)>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fold {
    Open,
    Closed,
}

#[derive(Clone)]
pub(super) struct OutlineLine {
    pub indent: usize,
    pub spans: Vec<(String, Style)>,
    pub octets: Range<usize>,
    pub kind: LineKind,
}

/// How the user wants every tree.
#[derive(Default)]
pub(super) struct TreeFolds {
    /// The labels of the nodes that are not as they first were: open for a field, and closed for
    /// the header.
    toggled: HashSet<&'static str>,
    pub explains: bool,
}

impl TreeFolds {
    pub fn toggle(&mut self, label: &'static str) {
        if !self.toggled.remove(label) {
            self.toggled.insert(label);
        }
    }
}

#[derive(Default)]
pub(super) struct Outline {
    pub lines: Vec<OutlineLine>,
    pub octets: Vec<u8>,
    /// The octets that findings point at.
    pub flagged: Vec<(Range<usize>, Severity)>,
    width: usize,
}

impl Outline {
    pub fn new(
        (origin, message): DecodedEntry<'_>,
        across: &[&LocatedFinding],
        folds: &TreeFolds,
        hosts: Hosts,
        width: usize,
    ) -> Self {
        let octets = message.map_or(Vec::new(), |message| message.octets.clone());
        let mut outline = Self { octets, width, ..Self::default() };
        outline.heading(&origin, message, across, hosts);
        let own = message.into_iter().flat_map(|message| &message.findings);
        let mut findings: Vec<_> = own.map(|finding| (finding, Vec::new())).collect();
        findings.extend(
            across
                .iter()
                .map(|located| (&located.finding, diagnostic::context_lines(located, hosts))),
        );
        findings.sort_by_key(|(finding, _)| std::cmp::Reverse(finding.severity()));
        let mut explained = HashSet::new();
        for (finding, mut context_lines) in findings {
            if folds.explains && explained.insert(finding.code()) {
                context_lines.push(finding.code.explanation().into());
            }
            outline.finding(finding, &context_lines);
        }
        if let Some(message) = message {
            for field in message.tree() {
                outline.field(message, field, None, 0, folds);
            }
        }
        outline
    }

    fn heading(
        &mut self,
        at: &Origin,
        message: Option<&Message>,
        across: &[&LocatedFinding],
        hosts: Hosts,
    ) {
        let mut text = String::new();
        match (message, across.first()) {
            (Some(message), _) => {
                let look = Look { hosts, ..Look::default() };
                let mut tree = Tree::new(look, Clock::new(TimeFormat::Utc, 6), false);
                tree.heading(&mut text, at, message);
            }
            (None, Some(located)) => {
                text = format!("Frame {}, {}", at.frame, located.anchor.protocol)
            }
            (None, None) => {}
        }
        for (line, style) in text.lines().zip([FAINT, STRONG]) {
            self.push(0, vec![(line.into(), style)], 0..0, &LineKind::Heading);
        }
    }

    fn finding(&mut self, finding: &Finding, context_lines: &[String]) {
        let style = palette::of_severity(finding.severity());
        let text = format!(" {} ({})", finding.text(), finding.clause());
        let octets = finding.octets.clone();
        self.flagged.push((octets.clone(), finding.severity()));
        let spans = vec![(tag(finding), style.bold()), (escaped(&text), style)];
        self.push(0, spans, octets.clone(), &LineKind::Finding);
        for text in context_lines {
            self.push(2, vec![(escaped(text), PLAIN)], octets.clone(), &LineKind::Finding);
        }
    }

    /// `parent` is the field above this one, with the path of keys to it.
    fn field(
        &mut self,
        message: &Message,
        field: Field<'_>,
        parent: Option<(Field<'_>, &str)>,
        depth: usize,
        folds: &TreeFolds,
    ) {
        let (parent, above) = parent.unzip();
        let path = match (above.unwrap_or_default(), field.key()) {
            ("", Some(key)) => key.into(),
            (above, Some(key)) => format!("{above}.{key}"),
            (above, None) => above.into(),
        };
        let name = names::of_node(message, parent, field, &path);
        let starts_open = depth > 0 || field.key().is_some();
        let fold = match shown_children(field).next() {
            None => None,
            Some(_) if starts_open != folds.toggled.contains(field.label()) => Some(Fold::Open),
            Some(_) => Some(Fold::Closed),
        };
        let kind = LineKind::Field {
            fold: fold.map(|fold| (field.label(), fold)),
            filter: name.map(|name| (name, filter_for(name, field))),
        };
        let octets = field.offset()..field.offset() + field.length();
        self.push(2 * depth, field_spans(message, field, fold), octets, &kind);
        if fold == Some(Fold::Open) {
            for child in shown_children(field) {
                self.field(message, child, Some((field, &path)), depth + 1, folds);
            }
        }
    }

    /// Adds as many lines as the text needs.
    fn push(
        &mut self,
        indent: usize,
        spans: Vec<(String, Style)>,
        at: Range<usize>,
        kind: &LineKind,
    ) {
        let text: String = spans.iter().map(|(text, _)| text.as_str()).collect();
        let hanging = if matches!(kind, LineKind::Finding) { 2 - indent } else { 4 };
        let room = self.width.saturating_sub(indent + hanging).max(8);
        let lines: Vec<_> = match pieces(&text, room + hanging).nth(1) {
            None => vec![&text[..]],
            Some(_) => fitted(&text, room).collect(),
        };
        for (number, piece) in lines.into_iter().enumerate() {
            let start = piece.as_ptr().addr() - text.as_ptr().addr();
            self.lines.push(OutlineLine {
                indent: if number == 0 { indent } else { indent + hanging },
                spans: cut(&spans, start..start + piece.len()),
                octets: at.clone(),
                kind: kind.clone(),
            });
        }
    }

    /// The line of the smallest field that has this octet.
    pub fn line_of_octet(&self, offset: usize) -> Option<usize> {
        let fields = self.lines.iter().enumerate().filter(|(_, line)| {
            matches!(line.kind, LineKind::Field { .. }) && line.octets.contains(&offset)
        });
        fields.min_by_key(|(_, line)| line.octets.len()).map(|(number, _)| number)
    }
}

/// The parts of the spans that lie in this range of their joined text.
fn cut(spans: &[(String, Style)], range: Range<usize>) -> Vec<(String, Style)> {
    let (mut start, mut kept) = (0, Vec::new());
    for (text, style) in spans {
        let within = |at: usize| at.saturating_sub(start).min(text.len());
        kept.push((text[within(range.start)..within(range.end)].into(), *style));
        start += text.len();
    }
    kept
}

fn field_spans(message: &Message, field: Field<'_>, fold: Option<Fold>) -> Vec<(String, Style)> {
    let mut label = String::from(match fold {
        Some(Fold::Open) => "▾ ",
        Some(Fold::Closed) => "▸ ",
        None => "  ",
    });
    let (mut shown, mut framing) = (String::new(), String::new());
    value::push_bits(&mut label, field, &message.octets);
    label.push_str(field.label());
    if has_value(field) {
        label.push_str(": ");
        value::push_value(&mut shown, field, Detail::Full);
    }
    if matches!(field.node().role, NodeRole::Field(_)) {
        framing.push_str("  ");
        value::push_framing(&mut framing, field);
    }
    vec![(label, PLAIN), (shown, VALUE), (framing, FAINT)]
}

/// One that takes the messages with this field's value, or else those that have the field.
fn filter_for(name: &Name, field: Field<'_>) -> String {
    let value = match (&name.kind, field.value()) {
        (ValueKind::Group, _) => return name.text.clone(),
        (ValueKind::Code(_), Value::Code(_, Some(meaning))) => format!("\"{meaning}\""),
        (ValueKind::Code(_), Value::Code(number, None)) => number.to_string(),
        (ValueKind::Integer, Value::Number(number)) => number.to_string(),
        (ValueKind::Flag, Value::Flag(set)) => set.to_string(),
        (ValueKind::Decimal, Value::Degrees(degrees)) => format!("{degrees:.6}"),
        (ValueKind::Address(_), Value::Address(address)) => address.to_string(),
        (ValueKind::Text, Value::Text(text)) => format!("\"{}\"", text.as_bytes().escape_ascii()),
        _ => return name.text.clone(),
    };
    format!("{} == {value}", name.text)
}
