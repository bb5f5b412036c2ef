//! Every path that the `fields` of a JSON record can have, worked out from the tables.

use super::schema::{Codes, FieldDef, Holds, Item, Occurs, Protocol, Shape, Together, Unit, item};
use super::tables::parts::{
    cause, list, location, queue, session, status, subchannel, tmgi, track,
};
use super::tables::{PROTOCOLS, mcdata, mikey};
use crate::finding::Clause;

#[derive(Clone, Debug)]
pub(crate) enum JsonKind {
    Number,
    Degrees,
    Text,
    Hex,
    Flag,
    Address,
    Time,
    Object,
    /// An object with a `value` and a `name`.
    Code(Vec<(u16, &'static str)>),
    /// An object with a `value`, and as `flags` the keys of those of these items that are set.
    Flags(&'static [Item]),
}

#[derive(Clone, Debug)]
pub(crate) struct JsonPath {
    /// Keys joined by dots, such as `reject_cause.phrase`. A list adds none for its entries.
    pub path: String,
    pub label: &'static str,
    pub kind: JsonKind,
    /// It is a list or lies within one, so it may have several values.
    pub in_list: bool,
    pub unit: Unit,
    pub protocol: &'static str,
    pub clause: Clause,
}

const HEX: Item = item("hex", "Octets").holds(Holds::Octets);
const UNREAD: Item = item("id", "Field ID");
const OTHER: Item = item("other", "Unknown, repeated or broken field").holds(Holds::Object(&[
    UNREAD,
    HEX,
    item("text", "Text").holds(Holds::Text),
]));

/// A path recurs where several rows give it, as Reject Cause does with each table of causes.
pub(crate) fn paths() -> Vec<JsonPath> {
    PROTOCOLS.iter().flat_map(|protocol| paths_of(protocol)).collect()
}

fn paths_of(protocol: &'static Protocol) -> Vec<JsonPath> {
    let mut paths = Paths { protocol, found: Vec::new() };
    let root = JsonPath {
        path: String::new(),
        label: "",
        kind: JsonKind::Object,
        in_list: false,
        unit: Unit::Plain,
        protocol: protocol.name,
        clause: protocol.cite(protocol.clause),
    };
    let mut rows: Vec<&FieldDef> = Vec::new();
    let listed = protocol.messages.iter().flat_map(|message| message.fields());
    for row in protocol.fields.iter().chain(listed) {
        let names = |row: &FieldDef| (row.item.key, row.item.label, row.clause);
        if rows.iter().all(|known| names(known) != names(row)) {
            rows.push(row);
            paths.field(&root, row);
        }
    }
    for message in protocol.messages {
        if let Together::Queue = message.together {
            let clause = protocol.cite(message.clause);
            let set = JsonPath { clause, ..root.child(&queue::SET).listed() };
            paths.add(&set, JsonKind::Object);
            for member in queue::MEMBERS {
                paths.field(&set, member);
            }
            paths.value(&set.child(&OTHER).listed(), OTHER.holds);
        }
    }
    paths.value(&root.child(&OTHER).listed(), OTHER.holds);
    paths.found
}

impl JsonPath {
    fn child(&self, item: &Item) -> Self {
        let dot = if self.path.is_empty() { "" } else { "." };
        let path = [&self.path, dot, item.key].concat();
        Self { path, label: item.label, unit: item.unit, ..self.clone() }
    }

    fn listed(self) -> Self {
        Self { in_list: true, ..self }
    }
}

struct Paths {
    protocol: &'static Protocol,
    found: Vec<JsonPath>,
}

impl Paths {
    fn add(&mut self, at: &JsonPath, kind: JsonKind) {
        self.found.push(JsonPath { kind, ..at.clone() });
    }

    fn field(&mut self, parent: &JsonPath, row: &FieldDef) {
        let mut at = JsonPath { clause: self.protocol.cite(row.clause), ..parent.child(&row.item) };
        at.in_list |= row.occurs == Occurs::Again;
        let holds = match row.shape {
            Shape::Presence => Holds::Flag,
            Shape::Number { .. } | Shape::Date => Holds::Number,
            Shape::Code16(codes)
            | Shape::Code8(codes)
            | Shape::Nibble(codes)
            | Shape::FirstBit(codes)
            | Shape::ZeroOrNot(codes) => Holds::Code(codes),
            Shape::Pair(items) | Shape::OneOrTwo(items) => Holds::Object(items),
            Shape::Flags(flags) => return self.flags(&at, flags),
            Shape::Subtype { .. } => return self.code(&at, self.subtypes()),
            Shape::Name | Shape::Text | Shape::Uri | Shape::Sdp => Holds::Text,
            Shape::Uuid | Shape::FreeText => Holds::Text,
            Shape::Payload => Holds::Object(mcdata::payload::PARTS),
            Shape::ApplicationId => Holds::Object(mcdata::application::PARTS),
            Shape::Protected => Holds::Object(mcdata::protected::PARTS),
            Shape::Cause(codes) => return self.code_with(&at, codes, cause::PARTS),
            Shape::Status(codes) => return self.code_with(&at, codes, status::PARTS),
            Shape::Session => Holds::Object(session::PARTS),
            Shape::TrackInfo => Holds::Object(track::PARTS),
            Shape::Uris { .. } => Holds::List(&list::URI),
            Shape::Ssrcs => Holds::List(&list::SSRC),
            Shape::Location => Holds::Object(location::PARTS),
            Shape::Locations => Holds::List(&list::LOCATION),
            Shape::Tmgi => Holds::Object(tmgi::PARTS),
            Shape::Subchannel(..) => Holds::Object(subchannel::PARTS),
            Shape::Mikey => Holds::Object(&[HEX, mikey::MESSAGE]),
            Shape::Opaque => Holds::Object(&[HEX]),
        };
        self.value(&at, holds);
    }

    /// The messages that Message Type can name: those of the protocols that share its row.
    fn subtypes(&self) -> Vec<(u16, &'static str)> {
        let family = PROTOCOLS.iter().filter(|other| other.clause == self.protocol.clause);
        let messages = family.flat_map(|protocol| protocol.messages);
        messages.map(|message| (message.subtype.into(), message.name)).collect()
    }

    fn value(&mut self, at: &JsonPath, holds: Holds) {
        match holds {
            Holds::Number => self.add(at, JsonKind::Number),
            Holds::Code(codes) => self.code(at, codes.names.to_vec()),
            Holds::Flag => self.add(at, JsonKind::Flag),
            Holds::Text => self.add(at, JsonKind::Text),
            Holds::Octets => self.add(at, JsonKind::Hex),
            Holds::Degrees => self.add(at, JsonKind::Degrees),
            Holds::Address => self.add(at, JsonKind::Address),
            Holds::Time => self.add(at, JsonKind::Time),
            Holds::Object(parts) => {
                self.add(at, JsonKind::Object);
                self.parts(at, parts);
            }
            Holds::List(entry) => {
                self.value(&JsonPath { unit: entry.unit, ..at.clone().listed() }, entry.holds);
            }
        }
    }

    fn parts(&mut self, at: &JsonPath, parts: &[Item]) {
        for part in parts.iter().filter(|part| !part.key.is_empty()) {
            self.value(&at.child(part), part.holds);
        }
    }

    fn code(&mut self, at: &JsonPath, names: Vec<(u16, &'static str)>) {
        self.add(at, JsonKind::Code(names));
        self.add(&at.child(&item("value", at.label)), JsonKind::Number);
        self.add(&at.child(&item("name", at.label)), JsonKind::Text);
    }

    fn code_with(&mut self, at: &JsonPath, codes: Codes, parts: &[Item]) {
        self.value(at, Holds::Code(codes));
        self.parts(at, parts);
    }

    fn flags(&mut self, at: &JsonPath, flags: &'static [Item]) {
        self.add(at, JsonKind::Flags(flags));
        self.add(&at.child(&item("value", at.label).unit(at.unit)), JsonKind::Number);
        self.add(&at.child(&item("flags", at.label)).listed(), JsonKind::Text);
    }
}
