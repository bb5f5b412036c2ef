//! The JSON record of a message, written straight from its tree. `docs/json.md` is the contract.

use std::net::SocketAddr;

use super::clock::{self, Calendar};
use super::memo::Memo;
use super::records;
use super::value::{self, Detail};
use super::write::Append;
use crate::events::Origin;
use crate::net::Route;
use crate::protocol::tree::{Datum, Slot};
use crate::protocol::{Field, Message};
use crate::select::Hosts;
use crate::text::{all_octets, push_ascii};

#[derive(Clone)]
pub(crate) struct Json {
    /// The start of every record, with the file's name.
    opening: String,
    tree: bool,
    calendar: Calendar,
    hosts: Hosts,
    routes: Memo<Option<Route>>,
    kinds: Memo<u64>,
}

impl Json {
    pub fn new(file: &str, tree: bool) -> Self {
        let mut opening = String::from("{\"file\":");
        records::push(&mut opening, &file);
        opening.push_str(",\"frame\":");
        Self {
            opening,
            tree,
            calendar: Calendar::utc(),
            hosts: Hosts::default(),
            routes: Memo::new(),
            kinds: Memo::new(),
        }
    }

    /// An endpoint whose address has a name also gets a `host`.
    pub fn with_hosts(self, hosts: Hosts) -> Self {
        Self { hosts, ..self }
    }

    pub fn message(&mut self, out: &mut String, origin: &Origin, message: &Message) {
        out.push_str(&self.opening);
        out.number(origin.frame);
        match origin.time.zip(origin.relative) {
            Some((time, relative)) => {
                out.push_str(",\"time\":\"");
                self.calendar.push(out, time, 9);
                out.push_str("\",\"time_relative\":");
                clock::push_exact_seconds(out, relative);
            }
            None => out.push_str(",\"time\":null,\"time_relative\":null"),
        }
        self.routes.push(out, origin.route, |out| route(out, origin.route, self.hosts));
        list(out, origin.tunnels.names(), quoted);
        self.kinds.push(out, message.kind(), |out| kind(out, message));
        optional(out, message.ssrc(), |out, ssrc| out.number(ssrc));
        out.push_str(",\"fields\":");
        Object::NEW.finish(out, message.tree());
        if message.findings.is_empty() {
            out.push_str(",\"findings\":[],\"hex\":");
        } else {
            out.push_str(",\"findings\":");
            list(out, message.findings.iter(), |out, finding| {
                records::push(out, &records::FindingRecord::from(finding))
            });
            out.push_str(",\"hex\":");
        }
        hex(out, message.octets());
        if !message.trailing().is_empty() {
            out.push_str(",\"trailing_hex\":");
            hex(out, &message.octets[message.trailing()]);
        }
        if let Some(srtcp) = records::SrtcpRecord::of(message) {
            out.push_str(",\"srtcp\":");
            records::push(out, &srtcp);
        }
        if self.tree {
            out.push_str(",\"tree\":");
            list(out, message.tree(), tree_node);
        }
        out.push_str("}\n");
    }
}

#[cold]
fn route(out: &mut String, route: Option<Route>, hosts: Hosts) {
    out.push_str(",\"src\":");
    endpoint(out, route.map(|route| route.source), hosts);
    out.push_str(",\"dst\":");
    endpoint(out, route.map(|route| route.destination), hosts);
    out.push_str(",\"tunnels\":");
}

#[cold]
fn kind(out: &mut String, message: &Message) {
    out.push_str(",\"protocol\":");
    quoted(out, message.protocol());
    out.push_str(",\"subtype\":");
    optional(out, (!message.is_sip()).then(|| message.subtype()), |out, it| out.number(it));
    out.push_str(",\"message\":");
    optional(out, message.name(), quoted);
    out.push_str(",\"ack_required\":");
    out.push_str(if message.ack_required() { "true" } else { "false" });
    out.push_str(",\"ssrc\":");
}

/// For our own names, which need no escaping.
#[inline(always)]
fn quoted(out: &mut String, name: &str) {
    out.push('"');
    out.push_str(name);
    out.push('"');
}

fn text(out: &mut String, octets: &[u8]) {
    let plain = all_octets(octets, |octet| {
        (b' '..=b'~').contains(&octet) & (octet != b'"') & (octet != b'\\')
    });
    if !plain {
        return escaped(out, octets);
    }
    out.push('"');
    push_ascii(out, octets);
    out.push('"');
}

#[cold]
fn escaped(out: &mut String, octets: &[u8]) {
    records::push(out, &String::from_utf8_lossy(octets));
}

fn hex(out: &mut String, octets: &[u8]) {
    out.push('"');
    out.hex(octets);
    out.push('"');
}

#[inline(always)]
fn optional<T>(out: &mut String, value: Option<T>, write: impl FnOnce(&mut String, T)) {
    match value {
        Some(value) => write(out, value),
        None => out.push_str("null"),
    }
}

#[inline(always)]
fn list<T>(
    out: &mut String,
    entries: impl Iterator<Item = T>,
    mut write: impl FnMut(&mut String, T),
) {
    let mut is_empty = true;
    for entry in entries {
        out.push(if is_empty { '[' } else { ',' });
        is_empty = false;
        write(out, entry);
    }
    if is_empty { out.push_str("[]") } else { out.push(']') }
}

fn endpoint(out: &mut String, endpoint: Option<SocketAddr>, hosts: Hosts) {
    optional(out, endpoint, |out, endpoint| {
        out.push_str("{\"ip\":\"");
        out.address(endpoint.ip());
        out.push_str("\",\"port\":");
        out.number(endpoint.port());
        if let Some(host) = hosts.name(endpoint.ip()) {
            out.push_str(",\"host\":");
            text(out, host.as_bytes());
        }
        out.push('}');
    });
}

/// An object that is being written. Its brace comes with the first key, and each comma with the key
/// after it, since an append costs more than a character.
struct Object {
    is_empty: bool,
}

impl Object {
    const NEW: Self = Self { is_empty: true };

    #[inline(always)]
    fn key(&mut self, out: &mut String, key: &str) {
        out.push_str(if self.is_empty { "{\"" } else { ",\"" });
        self.is_empty = false;
        out.push_str(key);
        out.push_str("\":");
    }

    /// Adds the fields that have a place in JSON, and ends the object.
    #[inline(always)]
    fn finish<'a>(mut self, out: &mut String, fields: impl Iterator<Item = Field<'a>> + Clone) {
        let mut lists = Vec::new();
        for field in fields.clone() {
            let node = field.node();
            if let Slot::Named = node.slot {
                self.key(out, node.item.key);
                value(out, field);
            } else if let (Slot::Inline, Datum::Code { value, name }) = (node.slot, node.datum) {
                self.key(out, "value");
                out.number(value);
                self.key(out, "name");
                optional(out, name, quoted);
            } else if let (Slot::Element(_), Some(key)) = (node.slot, node.key())
                && !lists.contains(&key)
            {
                lists.push(key);
                self.key(out, key);
                gathered(out, field, fields.clone());
            }
        }
        if self.is_empty { out.push_str("{}") } else { out.push('}') }
    }
}

#[inline(always)]
fn code(out: &mut String, value: u32, name: Option<&str>) {
    out.push_str("{\"value\":");
    out.number(value);
    match name {
        Some(name) => {
            out.push_str(",\"name\":\"");
            out.push_str(name);
            out.push_str("\"}");
        }
        None => out.push_str(",\"name\":null}"),
    }
}

#[inline(never)]
fn parts(out: &mut String, object: Object, field: Field<'_>) {
    object.finish(out, field.children());
}

/// The list that `first` shares with some of its siblings.
#[inline(never)]
fn gathered<'a>(out: &mut String, first: Field<'a>, siblings: impl Iterator<Item = Field<'a>>) {
    let is_entry = |sibling: &Field<'_>| {
        sibling.node().slot == first.node().slot && sibling.key() == first.key()
    };
    list(out, siblings.filter(is_entry), value);
}

/// The commonest values, which need no further choice.
#[inline(always)]
fn value(out: &mut String, field: Field<'_>) {
    let field = field.inner();
    match field.node().datum {
        Datum::Number(number) => out.number(number),
        Datum::Text(span) => text(out, field.resolve(span)),
        Datum::Code { value, name } => code(out, value, name),
        Datum::Object => parts(out, Object::NEW, field),
        _ => any_value(out, field),
    }
}

#[inline(never)]
fn any_value(out: &mut String, field: Field<'_>) {
    match field.node().datum {
        Datum::Object => parts(out, Object::NEW, field),
        Datum::Blob(span) => {
            let mut object = Object::NEW;
            object.key(out, "hex");
            hex(out, field.resolve(span));
            parts(out, object, field);
        }
        Datum::List => list(
            out,
            field.children().filter(|entry| matches!(entry.node().slot, Slot::Inline)),
            #[inline(always)]
            |out, entry| value(out, entry),
        ),
        Datum::Unread { id, value } => {
            out.push_str("{\"id\":");
            out.number(id);
            out.push_str(",\"hex\":");
            hex(out, field.resolve(value));
            if let Some(Datum::Text(span)) = field.inline_child().map(|child| child.node().datum) {
                out.push_str(",\"text\":");
                text(out, field.resolve(span));
            }
            out.push('}');
        }
        Datum::Flags(bits) => {
            out.push_str("{\"value\":");
            out.number(bits);
            out.push_str(",\"flags\":");
            list(out, value::set_flags(field).map(|flag| flag.key), quoted);
            out.push('}');
        }
        Datum::Code { value, name } => code(out, value, name),
        Datum::Flag(set) => out.push_str(if set { "true" } else { "false" }),
        Datum::Number(number) => out.number(number),
        Datum::Text(span) => text(out, field.resolve(span)),
        Datum::Octets(span) => hex(out, field.resolve(span)),
        Datum::Degrees(degrees) => value::push_degrees(out, degrees),
        Datum::Address(address) => {
            out.push('"');
            out.address(address);
            out.push('"');
        }
        Datum::Time(time) => quoted(out, &clock::utc(time, 9)),
        Datum::MaskedText => quoted(out, value::REDACTED),
        Datum::Masked | Datum::Single => out.push_str("null"),
    }
}

fn tree_node(out: &mut String, field: Field<'_>) {
    out.push_str("{\"label\":");
    quoted(out, field.label());
    out.push_str(",\"offset\":");
    out.number(field.offset());
    out.push_str(",\"length\":");
    out.number(field.length());
    if let Some(mask) = field.node().mask {
        out.push_str(",\"mask\":");
        out.number(mask.get());
    }
    out.push_str(",\"value\":");
    let start = out.len();
    value::push_value(out, field, Detail::Full);
    let shown = out.split_off(start);
    text(out, shown.as_bytes());
    out.push_str(",\"children\":");
    list(out, field.children(), tree_node);
    out.push('}');
}
