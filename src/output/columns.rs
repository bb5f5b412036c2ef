//! Chosen values of each message, as tshark's `-T fields` writes them or as CSV.

use super::write::{Append, put};
use super::{clock, csv, value};
use crate::events::Origin;
use crate::protocol::Message;
use crate::select::{Hosts, Locator, Name, Scalar, Subject, Vocabulary};
use crate::text::{is_printable_ascii, push_escaped};

/// Which values of a name that has several are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Occurrence {
    First,
    Last,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Csv,
    Fields { separator: char, quote: Option<char> },
}

#[derive(Clone)]
pub(crate) struct ColumnSet {
    /// Each as the user spelt it.
    pub names: Vec<(String, &'static Name)>,
    pub notation: Notation,
    pub occurrence: Occurrence,
    /// Between the values in one cell.
    pub aggregator: char,
    pub has_header: bool,
    pub has_byte_order_mark: bool,
}

impl ColumnSet {
    /// What comes once, before the rows of all inputs.
    pub fn push_start(&self, out: &mut String) {
        if self.has_byte_order_mark {
            out.push('\u{feff}');
        }
        let headings = self.names.iter().map(|(spelling, _)| spelling.as_str());
        match self.notation {
            _ if !self.has_header => {}
            Notation::Csv => csv::push_row(out, headings),
            Notation::Fields { separator, .. } => push_fields(out, headings, separator, None),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Columns {
    set: ColumnSet,
    file: String,
    hosts: Hosts,
    cells: Vec<String>,
}

impl Columns {
    pub fn new(set: ColumnSet, file: &str, hosts: Hosts) -> Self {
        Self { cells: vec![String::new(); set.names.len()], set, file: file.into(), hosts }
    }

    pub fn message(&mut self, out: &mut String, origin: &Origin, message: &Message) {
        let subject = Subject::new(origin, message, self.hosts);
        for (cell, (_, name)) in self.cells.iter_mut().zip(&self.set.names) {
            cell.clear();
            match name.locator {
                Locator::File => cell.push_str(&self.file),
                Locator::Details => value::push_details(cell, message),
                _ => fill(cell, name, subject, &self.set),
            }
        }
        let cells = self.cells.iter().map(String::as_str);
        match self.set.notation {
            Notation::Csv => csv::push_row(out, cells),
            Notation::Fields { separator, quote } => push_fields(out, cells, separator, quote),
        }
    }
}

fn fill(cell: &mut String, name: &Name, subject: Subject<'_>, set: &ColumnSet) {
    let mut is_first = true;
    name.any(subject, &mut |value| {
        match set.occurrence {
            Occurrence::All if !is_first => cell.push(set.aggregator),
            _ => cell.clear(),
        }
        is_first = false;
        push_scalar(cell, name, value);
        set.occurrence == Occurrence::First
    });
}

/// As in the JSON record, or for one of tshark's names as tshark writes it. Text stays raw.
fn push_scalar(out: &mut String, name: &Name, scalar: Scalar<'_>) {
    let is_tsharks = name.vocabulary == Vocabulary::Tshark;
    match scalar {
        Scalar::Number(id) if is_tsharks && name.unit.hex_digits().is_some() => {
            put!(out, "{id:#010x}")
        }
        Scalar::Number(number) => out.number(number),
        Scalar::Code(number, _) => out.number(number),
        Scalar::Seconds(interval) if name.text == "_ws.col.Time" => {
            clock::push_seconds(out, interval, 6);
        }
        Scalar::Seconds(interval) if is_tsharks => clock::push_seconds(out, interval, 9),
        Scalar::Seconds(interval) => clock::push_exact_seconds(out, interval),
        Scalar::Degrees(degrees) => value::push_degrees(out, degrees),
        Scalar::Flag(set) if is_tsharks => out.number(u8::from(set)),
        Scalar::Flag(set) => put!(out, "{set}"),
        Scalar::Text(text) => out.push_str(&String::from_utf8_lossy(text)),
        Scalar::Octets(octets) => out.hex(octets),
        Scalar::Layer(name, _) => out.push_str(name),
        Scalar::Address(address) => out.address(address),
        Scalar::Endpoint(endpoint, Some(host)) => put!(out, "{host}:{}", endpoint.port()),
        Scalar::Endpoint(endpoint, None) => out.endpoint(endpoint),
        Scalar::Time(time) if is_tsharks => out.push_str(&clock::as_in_tshark(time)),
        Scalar::Time(time) => out.push_str(&clock::utc(time, 9)),
        Scalar::Parts(field) => value::push_value(out, field, value::Detail::Brief),
        Scalar::Masked => out.push_str(value::REDACTED),
    }
}

fn push_fields<'a>(
    out: &mut String,
    cells: impl Iterator<Item = &'a str>,
    separator: char,
    quote: Option<char>,
) {
    for (index, cell) in cells.enumerate() {
        if index > 0 {
            out.push(separator);
        }
        match quote {
            Some(quote) if !cell.is_empty() => {
                out.push(quote);
                push_on_one_line(out, cell);
                out.push(quote);
            }
            _ => push_on_one_line(out, cell),
        }
    }
    out.push('\n');
}

/// With tshark's escapes where it has one, and ours for all else that a terminal would act on.
fn push_on_one_line(out: &mut String, text: &str) {
    if is_printable_ascii(text.as_bytes()) {
        return out.push_str(text);
    }
    for c in text.chars() {
        match c {
            '\x08' => out.push_str("\\b"),
            '\x0c' => out.push_str("\\f"),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            _ => push_escaped(out, c.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
}
