//! Every name. Those of fields come from the protocol tables, so a new field needs nothing here.

use std::sync::LazyLock;

use super::name::{Family, Locator, Name, ValueKind};
use super::sip_values::SipValues;
use super::spelling::{nearest, nearest_ending};
use super::{record, sip_names, tshark};
use crate::protocol::{self, Field, JsonKind, JsonPath, Message};

const FIELDS: &str = "fields.";

static NAMES: LazyLock<Vec<Name>> = LazyLock::new(|| {
    let paths = protocol::paths();
    let mut names = [record::names(), sip_names::names()].concat();
    for mut field in fields(&paths) {
        // `ssrc` is the header's and `sdp` is any SDP, so the fields of those names keep a prefix.
        if names.iter().any(|name| name.text == field.text) {
            field.text.insert_str(0, FIELDS);
        }
        names.push(field);
    }
    names.extend(tshark::names(&paths));
    names
});

pub(crate) fn all() -> &'static [Name] {
    &NAMES
}

pub(crate) fn find(text: &str) -> Option<&'static Name> {
    match text.strip_prefix(FIELDS) {
        Some(path) => of_path(path),
        None => all().iter().find(|name| name.text == text),
    }
}

/// The name whose value is that of `field`, which has this `parent`, and this `path` below `fields`.
pub(crate) fn of_node(
    message: &Message,
    parent: Option<Field<'_>>,
    field: Field<'_>,
    path: &str,
) -> Option<&'static Name> {
    if !message.is_sip() {
        return of_path(path);
    }
    all().iter().find(|name| match &name.locator {
        Locator::Sip(values @ SipValues::Nodes { extract: None, .. }) => {
            values.is_at(parent, field)
        }
        _ => false,
    })
}

/// The name of a path below `fields`.
pub(crate) fn of_path(path: &str) -> Option<&'static Name> {
    all().iter().find(|name| matches!(&name.locator, Locator::Path(known) if known == path))
}

/// What to tell someone who used a name that does not exist.
pub(crate) fn unknown(text: &str) -> String {
    let wanted = text.strip_prefix(FIELDS).unwrap_or(text);
    let layer = wanted.split('.').next().unwrap_or_default();
    let texts = all().iter().map(|name| &*name.text);
    let siblings = texts.clone().filter(|text| text.split_once('.').unzip().0 == Some(layer));
    let near = match siblings.clone().next() {
        Some(_) if layer != wanted => nearest_ending(wanted, siblings),
        // XML has short names for things that the control messages have too.
        _ => nearest(wanted, texts.clone().filter(|text| !text.starts_with("xml.")))
            .or_else(|| nearest(wanted, texts)),
    };
    let advice = match near {
        _ if ["rtp", "eth", "vlan"].contains(&layer) => {
            "names are those of messages, and of the innermost IP, UDP and TCP headers".into()
        }
        Some(near) => format!("did you mean {near}?"),
        None => "'mcptt-dissect explain --names' lists the names".into(),
    };
    format!("there is no name {}; {advice}", quoted(text))
}

/// For quoting what the user wrote in an error.
fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("'{}…'", &text[..end]),
        None => format!("'{text}'"),
    }
}

fn fields(paths: &[JsonPath]) -> Vec<Name> {
    let mut names: Vec<Name> = Vec::new();
    let mut add = |entry: &JsonPath, path: String, label: &'static str, kind: ValueKind| {
        let at = names.iter().position(|name| name.text == path).unwrap_or_else(|| {
            let name = Name::new(&path, label, kind.clone(), Locator::Path(path.clone()));
            names.push(Name { unit: entry.unit, ..name });
            names.len() - 1
        });
        merge(&mut names[at].kind, kind);
        if !names[at].definitions.contains(&(entry.protocol, entry.clause)) {
            names[at].definitions.push((entry.protocol, entry.clause));
        }
    };
    for entry in paths {
        let JsonPath { path, label, .. } = entry;
        add(entry, path.clone(), label, kind_of(&entry.kind));
        match &entry.kind {
            JsonKind::Code(codes) => {
                let words = codes.iter().map(|&(_, name)| name).collect();
                add(entry, format!("{path}.value"), "Its number", ValueKind::Integer);
                add(entry, format!("{path}.name"), "Its name", ValueKind::Word(words));
            }
            JsonKind::Flags(flags) => {
                let keys = flags.iter().map(|flag| flag.key).collect();
                add(entry, format!("{path}.value"), "Its bits as a number", ValueKind::Integer);
                add(
                    entry,
                    format!("{path}.flags"),
                    "The flags that are set",
                    ValueKind::Word(keys),
                );
                for flag in *flags {
                    add(entry, format!("{path}.{}", flag.key), flag.label, ValueKind::Flag);
                }
            }
            _ => {}
        }
    }
    names
}

fn kind_of(kind: &JsonKind) -> ValueKind {
    match kind {
        JsonKind::Number | JsonKind::Flags(_) => ValueKind::Integer,
        JsonKind::Degrees => ValueKind::Decimal,
        JsonKind::Text => ValueKind::Text,
        JsonKind::Hex => ValueKind::Hex,
        JsonKind::Flag => ValueKind::Flag,
        JsonKind::Address => ValueKind::Address(Family::Either),
        JsonKind::Time => ValueKind::Time,
        JsonKind::Object => ValueKind::Group,
        JsonKind::Code(codes) => ValueKind::Code(codes.clone()),
    }
}

/// Several rows can give one path, as Reject Cause does with each table of causes.
fn merge(kind: &mut ValueKind, other: ValueKind) {
    fn unite<T: PartialEq>(known: &mut Vec<T>, more: Vec<T>) {
        for entry in more {
            if !known.contains(&entry) {
                known.push(entry);
            }
        }
    }
    match (kind, other) {
        (ValueKind::Code(known), ValueKind::Code(more)) => unite(known, more),
        (ValueKind::Word(known), ValueKind::Word(more)) => unite(known, more),
        (kind @ ValueKind::Integer, other @ ValueKind::Code(_)) => *kind = other,
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_has_one_kind_in_every_protocol() {
        for entry in protocol::paths() {
            let merged = &of_path(&entry.path).unwrap().kind;
            assert_eq!(merged.in_words(), kind_of(&entry.kind).in_words(), "{}", entry.path);
        }
    }

    #[test]
    fn each_of_tsharks_names_stands_for_paths_that_exist() {
        for path in all().iter().flat_map(|name| name.stands_for) {
            assert!(of_path(path).is_some(), "{path}");
        }
    }

    #[test]
    fn offers_the_name_that_was_meant() {
        for (slip, meant) in [
            ("floor_priorty", "floor_priority"),
            ("fields.Duration", "duration"),
            ("priority", "floor_priority"),
            ("latitude", "location.latitude"),
            ("ip.source", "ip.src"),
            ("udp.length", "--names"),
            ("rtcp.mcptt.priority", "rtcp.app_data.mcptt.priority"),
            ("udp.src_port", "udp.srcport"),
        ] {
            assert!(unknown(slip).rsplit(';').next().unwrap().contains(meant), "{}", unknown(slip));
        }
    }
}
