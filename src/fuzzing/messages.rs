//! What must hold for any UDP payload.

use std::collections::HashMap;
use std::net::SocketAddr;
use std::sync::LazyLock;

use serde_json::Value;

use crate::events::{Origin, Payload, PayloadKind};
use crate::keys::Keys;
use crate::net::{Ending, Route};
use crate::output::clock::{Clock, TimeFormat};
use crate::output::json::Json;
use crate::output::style::Look;
use crate::output::tree::Tree;
use crate::output::{dump, value};
use crate::protocol::{
    Decoder, Depth, JsonKind, JsonPath, Message, Redactor, may_hold_messages, paths,
};
use crate::sip::SipMessage;
use crate::text::is_unsafe;

/// A UDP payload decodes into sound trees that every view can show, redacted or not.
pub fn message(payload: &[u8]) {
    for ending in [Ending::Whole, Ending::Cut(4), Ending::Unknown] {
        decodes(None, payload, ending);
    }
}

/// The same for a payload on the port of MONP, where nearly anything is taken for a message.
pub fn monp(payload: &[u8]) {
    let end = SocketAddr::from(([192, 0, 2, 1], 8809));
    for ending in [Ending::Whole, Ending::Cut(4)] {
        decodes(Some(Route { source: end, destination: end }), payload, ending);
    }
}

/// SIP or a MIME entity, whole or cut, gives trees that lie within it and that every view can show.
pub(super) fn trees(kind: PayloadKind, octets: &[u8]) {
    let mut decoder = Decoder::new(Keys::default(), Vec::new(), Depth::Whole);
    for ending in [Ending::Whole, Ending::Cut(0)] {
        let mut findings = Vec::new();
        SipMessage::read_checked(octets, ending, &mut findings, &mut Default::default());
        let payload = Payload { kind, octets, ending, findings: &findings };
        for message in payload.decode(&mut decoder, None, true) {
            let size = message.octets.len();
            assert!(message.nodes.iter().flat_map(|node| node.bits()).all(|(at, _)| at < size));
            views_are_safe(message);
            Redactor::default().message(message);
            assert_eq!(size, message.octets.len());
            views_are_safe(message);
        }
    }
}

fn decodes(route: Option<Route>, payload: &[u8], ending: Ending) {
    let decode = |depth| {
        Decoder::new(Keys::default(), Vec::new(), depth).decode_on(route, payload, ending).to_vec()
    };
    let (whole, values) = (decode(Depth::Whole), decode(Depth::Values));
    assert_eq!(whole.len(), values.len());
    assert!(whole.is_empty() || may_hold_messages(route, payload, ending));
    for (mut message, outline) in whole.into_iter().zip(values) {
        leaves_cover_every_bit_once(&message);
        assert_eq!(row(&message), row(&outline), "the depth changed a value");
        views_are_safe(&message);
        let places = |message: &Message| {
            message
                .findings
                .iter()
                .map(|finding| (finding.code, finding.octets.clone()))
                .collect::<Vec<_>>()
        };
        let (before, size) = (places(&message), message.octets.len());
        assert!(
            before.iter().all(|(_, octets)| octets.start <= octets.end && octets.end <= size),
            "{before:?}"
        );
        Redactor::default().message(&mut message);
        assert_eq!((before, size), (places(&message), message.octets.len()));
        views_are_safe(&message);
    }
}

/// The same, for the value of a PCK I_MESSAGE field.
pub fn mikey(value: &[u8]) {
    let value = &value[..value.len().min(60_000)];
    let words = (15 + value.len()).div_ceil(4);
    let mut connect = [
        &[0x80, 204][..],
        &(words as u16 - 1).to_be_bytes(),
        b"\0\0\0\x01MCPC\xc0",
        &(value.len() as u16).to_be_bytes(),
        value,
    ]
    .concat();
    connect.resize(4 * words, 0);
    decodes(None, &connect, Ending::Whole);
}

fn leaves_cover_every_bit_once(message: &Message) {
    let mut covered = vec![0_u8; message.size];
    for leaf in message.nodes.iter().filter(|node| node.descendants == 0) {
        for (at, bits) in leaf.bits() {
            assert_eq!(covered[at] & bits, 0, "octet {at} is in two leaves");
            covered[at] |= bits;
        }
    }
    assert_eq!(covered.iter().position(|&bits| bits != 0xff), None, "an octet is in no leaf");
}

fn origin() -> Origin {
    Origin { frame: 1, time: None, relative: None, route: None, ..Origin::default() }
}

fn row(message: &Message) -> String {
    let mut text = String::new();
    Json::new("-", false).message(&mut text, &origin(), message);
    value::push_details(&mut text, message);
    text
}

fn views_are_safe(message: &Message) {
    let (mut text, look) = (String::new(), Look { width: Some(80), ..Look::default() });
    Json::new("-", true).message(&mut text, &origin(), message);
    let record: Value = serde_json::from_str(&text).expect("the record is JSON");
    let fields = record["fields"].as_object().expect("the fields are an object");
    // Filters reach SIP by names of their own.
    for (key, value) in fields.iter().filter(|_| !message.is_sip()) {
        tables_foresee(message.protocol(), key, value);
    }
    value::push_details(&mut text, message);
    Tree::new(look, Clock::new(TimeFormat::Utc, 6), true).message(&mut text, &origin(), message);
    for finding in &message.findings {
        dump::push_excerpt(
            &mut text,
            "",
            &message.octets,
            &finding.octets,
            anstyle::Style::new(),
            look,
        );
    }
    assert!(!text.contains(|c| c != '\n' && is_unsafe(c)), "{text:?}");
}

/// Display filters know only the paths that the tables give.
fn tables_foresee(protocol: &str, path: &str, value: &Value) {
    static PATHS: LazyLock<HashMap<String, Vec<JsonPath>>> = LazyLock::new(|| {
        let mut by_path = HashMap::<_, Vec<_>>::new();
        for known in paths() {
            by_path.entry(known.path.clone()).or_default().push(known);
        }
        by_path
    });
    let foreseen = |known: &JsonPath| match (value, &known.kind) {
        (Value::Array(_), _) => known.in_list,
        (Value::Null, _) | (Value::Bool(_), JsonKind::Flag) => true,
        (Value::Number(_), JsonKind::Number | JsonKind::Degrees) => true,
        (Value::String(_), JsonKind::Text | JsonKind::Hex) => true,
        (Value::String(_), JsonKind::Address | JsonKind::Time) => true,
        (Value::Object(_), JsonKind::Object | JsonKind::Code(_) | JsonKind::Flags(_)) => true,
        _ => false,
    };
    let mut known =
        PATHS.get(path).into_iter().flatten().filter(|known| known.protocol == protocol);
    assert!(known.any(foreseen), "no table of {protocol} has {path} as {value}");
    for entry in value.as_array().into_iter().flatten() {
        tables_foresee(protocol, path, entry);
    }
    for (key, member) in value.as_object().into_iter().flatten() {
        tables_foresee(protocol, &format!("{path}.{key}"), member);
    }
}
