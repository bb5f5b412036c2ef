//! Steps through an MCData message, and opens what is protected if a key fits.

use std::ops::Range;

use super::doubt;
use super::elements::{self, IEI, TYPE, report};
use crate::finding::{Clause, Code, Finding};
use crate::keys::Keys;
use crate::net::Ending;
use crate::protocol::message::Message;
use crate::protocol::place::body::Body;
use crate::protocol::place::elements::Element;
use crate::protocol::place::octets::big_endian;
use crate::protocol::schema::{FieldDef, Item, MessageDef, Occurs, Privacy, Shape, unkeyed};
use crate::protocol::shape::{KEY_ID, is_protected_layout};
use crate::protocol::tables::mcdata::{
    AUTHENTICATED_BIT, DATA, MCDATA, OFF_NETWORK_NOTIFICATION, OWN_SENDER, PAYLOAD, PROTECTED_BIT,
    PROTECTED_PAYLOAD, TYPE_BITS, protected,
};
use crate::protocol::tree::{self, Datum, Node};
use crate::text::counted;

const UNREAD: Item = unkeyed("Octets");
const UNKNOWN: Item = unkeyed("Unknown element");
const REPEATED: Item = unkeyed("Repeated element");

const PROTECTION: Clause = Clause { document: "TS 33.180", number: "8.5" };
/// From this IEI on, an element is one octet.
const FIRST_SHORT_IEI: u8 = 0x80;

/// `octets` are one body, and are not empty.
pub(crate) fn walk(message: &mut Message, octets: &[u8], ending: Ending, keys: &Keys) {
    let is_protected = octets[0] & !TYPE_BITS == PROTECTED_BIT && is_protected_layout(octets);
    if !is_protected {
        return clear(message, octets, ending, keys);
    }
    let opened = keys.open_data(octets);
    match &opened {
        Ok(plain) if plain.first() == Some(&(octets[0] & TYPE_BITS)) => {
            clear(message, plain, Ending::Whole, keys);
            note_decryption(message, octets);
        }
        _ => {
            let body = start(message, octets, ending);
            let (row, value) = (&PROTECTED_PAYLOAD, 0..octets.len());
            let element = Element { row, start: 0, length: 0..0, value: value.clone() };
            elements::read(message, &body, &element);
            message.partial = true;
            show_opened(message, 0, value, opened);
        }
    }
}

fn start<'a>(message: &mut Message, octets: &'a [u8], ending: Ending) -> Body<'a> {
    message.reset(octets, octets.len());
    message.protocol = Some(&MCDATA);
    message.subtype = octets[0] & TYPE_BITS;
    message.definition = MCDATA.message(message.subtype);
    let cut = matches!(ending, Ending::Cut(_));
    message.partial = cut;
    if cut {
        message.findings.push(Finding::cut_off(octets.len(), "body"));
    }
    let (protocol, message) = (&MCDATA, message.definition);
    Body { octets, first: 1, protocol, message, cut, ns3: false, rtcp_padded: false }
}

fn clear(message: &mut Message, octets: &[u8], ending: Ending, keys: &Keys) {
    let body = start(message, octets, ending);
    let (first, name) = (octets[0], message.name());
    message.push_framing(|| Node::public(&TYPE, 0..1, Datum::Code { value: first.into(), name }));
    let (code, text) = match body.message {
        _ if first & AUTHENTICATED_BIT != 0 => {
            (Code::UnknownSubtype, "the layout of an authenticated message is not known".into())
        }
        _ if first & PROTECTED_BIT != 0 && body.cut => {
            (Code::Encrypted, "it is marked as protected, and cannot be opened in part".into())
        }
        _ if first & PROTECTED_BIT != 0 => {
            message.definition = None;
            let text = "its first octet marks it as protected, but it does not have that layout";
            (Code::UnknownSubtype, text.into())
        }
        None if first == b'<' => {
            (Code::UnknownSubtype, "the body should be binary, but starts as XML does".into())
        }
        None => (Code::UnknownSubtype, format!("MCData has no message type {first}")),
        Some(definition) if definition.required.is_empty() => {
            (Code::UnknownField, format!("{} is shown as octets", definition.name))
        }
        Some(definition) => return read_elements(message, &body, definition, keys),
    };
    message.partial = true;
    report(message, code, 0..1, text);
    if octets.len() > 1 {
        message.nodes.push(Node::raw(&UNREAD, 1..octets.len()));
    }
}

fn read_elements(message: &mut Message, body: &Body<'_>, definition: &MessageDef, keys: &Keys) {
    let (octets, mut at) = (body.octets, 1);
    // Sources differ on whether this one has a sender. No IEI is 0, as a length's first octet is.
    let has_sender = definition.subtype == OFF_NETWORK_NOTIFICATION
        && octets.get(
            1 + definition
                .required
                .iter()
                .flat_map(|row| row.fixed_size)
                .map(usize::from)
                .sum::<usize>(),
        ) == Some(&0);
    for row in definition.required.iter().chain(has_sender.then_some(&OWN_SENDER)) {
        let element = Element::at(octets, row, at, at);
        if element.value.end > octets.len() {
            message.partial = true;
            return elements::short(message, body, definition, &element);
        }
        elements::read(message, body, &element);
        at = element.value.end;
    }
    let (first_node, first_finding) = (message.nodes.len(), message.findings.len());
    let seen = read_optional(message, body, definition, at, keys);
    // After a length that is too short, the rest of a text reads as elements.
    let is_sign = |finding: &Finding| !matches!(finding.code, Code::Encrypted | Code::InvalidUri);
    if message.findings[first_finding..].iter().any(is_sign) {
        doubt::conceal(&mut message.nodes[first_node..]);
    }
    // How a protected payload counts is not established.
    if definition.subtype == DATA && !message.partial && !seen.contains(&PROTECTED_PAYLOAD.id) {
        check_count(message, octets[1], seen.iter().filter(|&&id| id == PAYLOAD.id).count());
    }
}

/// Returns the IEIs of the elements that it has read.
fn read_optional(
    message: &mut Message,
    body: &Body<'_>,
    definition: &MessageDef,
    mut at: usize,
    keys: &Keys,
) -> Vec<u8> {
    let (octets, mut seen) = (body.octets, Vec::new());
    while let Some(&iei) = octets.get(at) {
        let first = Node::public(&IEI, at..at + 1, Datum::Number(iei.into()));
        let element = match optional_row(definition, iei) {
            Some(row) if iei >= FIRST_SHORT_IEI => Element::at(octets, row, at, at),
            Some(row) => Element::at(octets, row, at, at + 1),
            None if iei >= FIRST_SHORT_IEI => {
                let text = format!("{} has no element with the IEI {iei:#04x}", definition.name);
                report(message, Code::UnknownField, at..at + 1, text);
                at += 1;
                elements::unread(message, &UNKNOWN, first, at);
                continue;
            }
            None => {
                message.partial = true;
                elements::unknown(message, octets, at);
                break;
            }
        };
        let (row, parent) = (element.row, message.nodes.len());
        if element.value.end > octets.len() {
            message.partial = true;
            elements::short(message, body, definition, &element);
            break;
        }
        if row.occurs == Occurs::Once && seen.contains(&row.id) {
            let text = format!("{} should come once, but comes again", row.item.label);
            report(message, Code::DuplicateField, at..element.value.end, text);
            elements::unread(message, &REPEATED, first, element.value.end);
        } else {
            elements::read(message, body, &element);
            seen.push(row.id);
            let value = element.value.clone();
            if matches!(row.shape, Shape::Protected) && is_protected_layout(&octets[value.clone()])
            {
                show_opened(message, parent, value.clone(), keys.open_data(&octets[value]));
            }
        }
        at = element.value.end;
    }
    seen
}

fn optional_row(definition: &MessageDef, iei: u8) -> Option<&'static FieldDef> {
    if iei >= FIRST_SHORT_IEI {
        definition.optional.iter().find(|row| row.id == iei & 0xf0)
    } else {
        MCDATA.field(iei)
    }
}

fn check_count(message: &mut Message, stated: u8, found: usize) {
    if usize::from(stated) != found {
        let found = counted(found, "payload");
        let text = format!("Number of Payloads is {stated}, but the message has {found}");
        report(message, Code::CountMismatch, 1..2, text);
    } else if stated == 0 {
        report(
            message,
            Code::ReservedValue,
            1..2,
            "Number of Payloads should be at least 1".into(),
        );
    }
}

/// For a protected `value` that is the last node's: adds its plain text, or says why there is none.
fn show_opened(
    message: &mut Message,
    parent: usize,
    value: Range<usize>,
    opened: Result<Vec<u8>, impl ToString>,
) {
    let (end, key_id) = (value.end, value.start + KEY_ID.start..value.start + KEY_ID.end);
    match opened {
        Ok(plain) => {
            let span = message.annex_octets(&plain);
            let (item, datum) = match str::from_utf8(&plain) {
                Ok(_) => (&protected::TEXT, Datum::Text(span)),
                Err(_) => (&protected::HEX, Datum::Octets(span)),
            };
            message.nodes.push(Node::public(&protected::DECRYPTED, end..end, Datum::Flag(true)));
            message.nodes.push(Node::new(item, end..end, datum, Privacy::Personal));
            tree::close(&mut message.nodes, parent, end);
        }
        Err(why) => {
            let id = hex::encode(&message.octets[key_id.clone()]);
            let finding = Finding::new(Code::Encrypted, key_id, why.to_string());
            let finding = finding.under(PROTECTION).stating(&format!("its key ID is {id}"));
            message.findings.push(finding);
        }
    }
}

/// Says of a message that took the place of `encrypted` which key opened it.
fn note_decryption(message: &mut Message, encrypted: &[u8]) {
    let (parent, end) = (message.nodes.len(), message.size);
    let key_id = big_endian(&encrypted[KEY_ID]);
    let value = key_id >> 28;
    let name = protected::PURPOSE.codes().name(value);
    message.nodes.extend([
        Node::public(&PROTECTED_PAYLOAD.item, end..end, Datum::Object),
        Node::public(&protected::PURPOSE, end..end, Datum::Code { value, name }),
        Node::new(&protected::KEY_ID, end..end, Datum::Number(key_id.into()), Privacy::Personal),
        Node::public(&protected::DECRYPTED, end..end, Datum::Flag(true)),
    ]);
    tree::close(&mut message.nodes, parent, end);
}
