//! What the catalogue and the tables say of a finding, a name or a message, for `explain`.

use super::style::{self, Look, Margin};
use super::table::{Align, Table};
use super::write::put;
use crate::finding::Code;
use crate::protocol::schema::{FieldDef, MessageDef, Protocol, Sender, Unit};
use crate::protocol::tables::PROTOCOLS;
use crate::protocol::{self, JsonKind};
use crate::rules::all_codes;
use crate::select::{Locator, Name, ValueKind, names};

const PROSE_WIDTH: usize = 88;

pub(crate) fn push_findings(out: &mut String, look: Look) {
    let columns = [
        ("Code", Align::Left),
        ("Severity", Align::Left),
        ("Meaning", Align::Prose),
        ("Clause", Align::Left),
    ];
    let row = |code: Code| {
        [
            code.name().into(),
            code.severity().to_string(),
            code.title().into(),
            code.clause().to_string(),
        ]
    };
    Table::new("", columns, all_codes().map(row)).push(out, look);
    out.push_str("'mcptt-dissect explain CODE' tells more about one.\n");
    out.push_str("It also explains a field or a message, and --names lists the fields.\n");
}

pub(crate) fn push_finding(out: &mut String, code: Code, look: Look) {
    look.paint(
        out,
        style::of_severity(code.severity()),
        &format!("{}[{}]", code.severity(), code.name()),
    );
    put!(out, ": {}\n\n", code.title());
    prose(look).paragraph(out, &Margin::hanging("", ""), (style::PLAIN, 0), code.explanation());
    put!(out, "\nClause: {}\nSilence it with --allow {}\n", code.clause(), code.name());
}

fn prose(look: Look) -> Look {
    Look { width: Some(look.room(0).min(PROSE_WIDTH)), ..look }
}

pub(crate) fn push_names(out: &mut String, names: &[&Name], look: Look) {
    push_name_table(out, "", names.iter().copied(), look);
    out.push_str("'mcptt-dissect explain NAME' tells more about one.\n");
}

fn push_name_table<'a>(
    out: &mut String,
    title: &'static str,
    names: impl Iterator<Item = &'a Name>,
    look: Look,
) {
    let columns = [("Name", Align::Left), ("Type", Align::Left), ("Meaning", Align::Prose)];
    let row = |name: &Name| [name.text.clone(), name.kind.in_a_word().into(), name.label.into()];
    Table::new(title, columns, names.map(row)).push(out, look);
}

/// A heading, and beside it whatever entries there are.
fn push_fact(out: &mut String, heading: &str, entries: &[String], look: Look) {
    if !entries.is_empty() {
        let margin = [format!("{heading:12}"), " ".repeat(12)];
        let margin = Margin::hanging(&margin[0], &margin[1]);
        prose(look).paragraph(out, &margin, (style::PLAIN, 0), &entries.join(", "));
    }
}

fn distinct(entries: impl Iterator<Item = String>) -> Vec<String> {
    let mut kept = Vec::new();
    for entry in entries {
        if !kept.contains(&entry) {
            kept.push(entry);
        }
    }
    kept
}

pub(crate) fn push_name(out: &mut String, name: &Name, look: Look) {
    look.paint(out, style::STRONG, &name.text);
    put!(out, ": {}\n\n", name.label);
    let unit = match name.unit {
        Unit::Seconds => ", in seconds",
        Unit::Milliseconds => ", in milliseconds",
        Unit::Date => ", in seconds since 1970",
        Unit::Metres => ", in metres",
        _ => "",
    };
    push_fact(out, "Value", &[format!("{}{unit}", name.kind.in_words())], look);
    let definitions = || name.definitions.iter();
    push_fact(out, "Protocol", &distinct(definitions().map(|(name, _)| (*name).into())), look);
    push_clauses(out, name, look);
    if let Locator::Path(path) = &name.locator {
        push_fact(out, "Sent in", &carriers(path), look);
        let theirs = names::all().iter().filter(|other| other.stands_for.contains(&&**path));
        push_fact(out, "In tshark", &distinct(theirs.map(|other| other.text.clone())), look);
    }
    let ours = name.stands_for.iter().filter_map(|path| names::of_path(path));
    push_fact(out, "Taken from", &distinct(ours.map(|other| other.text.clone())), look);
    push_fact(out, "Example", &[example(name)], look);
    out.push('\n');
    push_values(out, name, look);
    let start = format!("{}.", name.text);
    let parts = names::all().iter().filter(|part| {
        let below = part.text.strip_prefix(&start).filter(|_| part.vocabulary == name.vocabulary);
        below.is_some_and(|below| !below.contains('.'))
    });
    push_name_table(out, "Parts", parts, look);
    out.truncate(out.trim_end().len() + 1);
}

/// A line for each document.
fn push_clauses(out: &mut String, name: &Name, look: Look) {
    let clauses = || name.definitions.iter().map(|(_, clause)| clause);
    let mut heading = "Clause";
    for document in distinct(clauses().map(|clause| clause.document.into())) {
        let own = clauses().filter(|clause| clause.document == document);
        let numbers = distinct(own.map(|clause| clause.number.into())).join(", ");
        push_fact(out, std::mem::take(&mut heading), &[format!("{document} {numbers}")], look);
    }
}

/// The messages whose tables list the field that a path starts with.
fn carriers(path: &str) -> Vec<String> {
    let key = path.split('.').next();
    let messages = PROTOCOLS.iter().flat_map(|protocol| protocol.messages);
    let carriers = messages.filter(|message| message.fields().any(|row| Some(row.item.key) == key));
    distinct(carriers.map(|message| message.name.into()))
}

fn example(name: &Name) -> String {
    let test = match (&name.kind, name.kind.words().first()) {
        _ if !name.can_be_tested() => {
            return format!("--csv -e {}", name.text);
        }
        (_, Some(word)) => format!(" == \"{word}\""),
        (ValueKind::Integer | ValueKind::Code(_), _) => " > 3".into(),
        (ValueKind::Decimal, _) => " in {1.5..10}".into(),
        (ValueKind::Text | ValueKind::TextSlice, _) => " contains \"a\"".into(),
        (ValueKind::Hex | ValueKind::Octets, _) => " contains 00:ff".into(),
        (ValueKind::Address(_), _) if name.text.starts_with("ipv6") => " == 2001:db8::/32".into(),
        (ValueKind::Address(_), _) => " == 192.0.2.0/24".into(),
        (ValueKind::Time, _) => " >= \"2026-01-05T10:00:00Z\"".into(),
        (ValueKind::Flag | ValueKind::Group | ValueKind::Word(_), _) => String::new(),
    };
    format!("-Y '{}{test}'", name.text)
}

fn push_values(out: &mut String, name: &Name, look: Look) {
    let numbered = |codes: &[(u16, &str)]| {
        codes.iter().map(|(number, meaning)| [number.to_string(), (*meaning).into()]).collect()
    };
    let rows: Vec<_> = match (&name.kind, name.unit) {
        (ValueKind::Code(codes), _) if has_several_tables(codes) => {
            return push_tables(out, name, look);
        }
        (ValueKind::Code(codes), _) => numbered(codes),
        (_, Unit::Special(meanings)) => numbered(meanings),
        (kind, _) => kind.words().into_iter().map(|word| [String::new(), word.into()]).collect(),
    };
    Table::new("Values", [("Number", Align::Right), ("Name", Align::Prose)], rows).push(out, look);
}

fn has_several_tables(codes: &[(u16, &str)]) -> bool {
    (0..codes.len()).any(|at| codes[..at].iter().any(|earlier| earlier.0 == codes[at].0))
}

/// For a code whose meanings depend on the message.
fn push_tables(out: &mut String, name: &Name, look: Look) {
    let mut rows = Vec::new();
    for entry in protocol::paths() {
        if let (JsonKind::Code(codes), Locator::Path(path)) = (&entry.kind, &name.locator)
            && entry.path == *path
        {
            let place = format!("{} {}", entry.protocol, entry.clause.number);
            rows.extend(
                codes.iter().map(|(number, meaning)| {
                    [place.clone(), number.to_string(), (*meaning).into()]
                }),
            );
        }
    }
    let columns = [("Table", Align::Left), ("Number", Align::Right), ("Name", Align::Prose)];
    Table::new("Values", columns, rows).push(out, look);
}

/// Several protocols may have a message of this name.
pub(crate) fn push_message(out: &mut String, name: &str, look: Look) {
    for protocol in PROTOCOLS.iter() {
        for message in protocol.messages.iter().filter(|message| message.name == name) {
            push_definition(out, protocol, message, look);
        }
    }
    out.truncate(out.trim_end().len() + 1);
}

fn push_definition(out: &mut String, protocol: &Protocol, message: &MessageDef, look: Look) {
    look.paint(out, style::STRONG, message.name);
    put!(out, ": a message of {}\n\n", protocol.name);
    let mut subtypes = vec![message.subtype.to_string()];
    if message.may_ask_ack {
        let with_bit = message.subtype | Protocol::ACK_BIT;
        subtypes.push(format!("or {with_bit} if it asks for an acknowledgement"));
    }
    let sender = match message.sender {
        Sender::Client => "the client",
        Sender::Server => "the server",
        Sender::Either => "either side",
    };
    push_fact(out, "Subtype", &subtypes, look);
    push_fact(out, "Sent by", &[sender.into()], look);
    push_fact(out, "Clause", &[protocol.cite(message.clause).to_string()], look);
    push_fact(out, "Example", &[format!("-Y 'message == \"{}\"'", message.name)], look);
    out.push('\n');
    let lists =
        [("required", message.required), ("usual", message.usual), ("optional", message.optional)];
    let row = |presence: &str, field: &FieldDef| {
        let name = names::of_path(field.item.key).map(|name| name.text.clone());
        [name.unwrap_or_default(), presence.into(), field.item.label.into(), field.clause.into()]
    };
    let rows = lists
        .iter()
        .flat_map(|(presence, fields)| fields.iter().map(move |field| row(presence, field)));
    let columns = [
        ("Name", Align::Left),
        ("Presence", Align::Left),
        ("Field", Align::Prose),
        ("Clause", Align::Left),
    ];
    Table::new("Fields", columns, rows).push(out, look);
}
