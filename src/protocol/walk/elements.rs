//! Steps through the elements of a MONP message. MCData's are read with the same functions.

use std::ops::Range;

use super::doubt;
use crate::finding::{Code, Finding};
use crate::net::Ending;
use crate::protocol::message::Message;
use crate::protocol::place::body::{Body, Site};
use crate::protocol::place::elements::{Element, Elements, Rest};
use crate::protocol::place::extent;
use crate::protocol::place::syntax::first_bad_octet;
use crate::protocol::schema::{Item, MessageDef, Occurs, Shape, unkeyed};
use crate::protocol::shape;
use crate::protocol::tables::monp::{self, MCDATA_CARRIER, MONP};
use crate::protocol::tree::{self, Datum, Gathered, Node, NodeRole, Slot, Span};
use crate::text::counted;

pub(super) const TYPE: Item = unkeyed("Message type");
pub(super) const IEI: Item = unkeyed("IEI");
const LENGTH: Item = unkeyed("Length");
const VALUE: Item = unkeyed("Value");
const CARRIED: Item = unkeyed("Carried message");
pub(super) const UNKNOWN: Item = unkeyed("Unknown elements");
const INCOMPLETE: Item = unkeyed("Incomplete element");

#[inline(never)]
pub(crate) fn walk(message: &mut Message, payload: &[u8], elements: &Elements, ending: Ending) {
    let kind = payload[0];
    message.reset(payload, payload.len());
    message.protocol = Some(&MONP);
    message.definition = elements.message;
    message.subtype = kind;
    message.partial = ending.missing() > 0 || !matches!(elements.rest, Rest::Nothing);
    message.findings.extend(extent::truncation(payload.len(), ending.missing()));
    let name = message.name();
    message.push_framing(|| Node::public(&TYPE, 0..1, Datum::Code { value: kind.into(), name }));
    let first = message.nodes.len();
    let Some(definition) = elements.message else {
        let text = format!("MONP has no message type {kind}");
        report(message, Code::UnknownSubtype, 0..1, text);
        if payload.len() > 1 {
            message.nodes.push(Node::raw(&UNKNOWN, 1..payload.len()));
        }
        return;
    };
    if elements.ns3 {
        let text = "this is the layout of the ns-3 simulator: identities are numbers, and times \
                    and SDP have its own coding and place";
        report(message, Code::Ns3Encoding, 0..1, text.into());
    }
    let body = Body {
        octets: payload,
        first: 1,
        protocol: &MONP,
        message: elements.message,
        cut: ending.missing() > 0,
        ns3: elements.ns3,
        rtcp_padded: false,
    };
    for element in &elements.whole {
        read(message, &body, element);
    }
    match elements.rest {
        Rest::Nothing => {}
        Rest::Unknown(_) if kind >= MCDATA_CARRIER => carried(message, payload),
        Rest::Unknown(start) => {
            unknown(message, payload, start);
            // The last length may be too short, so that the rest of its value reads as IEIs.
            let required_end = elements.whole[definition.required.len() - 1].value.end;
            let after = |node: &&mut Node| node.span.range().start >= required_end;
            doubt::conceal(message.nodes.iter_mut().filter(after));
        }
        Rest::Short(ref element) => {
            short(message, &body, definition, element);
            // Under a wrong type or length, any of it may be a piece of a name.
            if !body.cut {
                doubt::conceal(&mut message.nodes[first..]);
            }
        }
    }
}

pub(super) fn report(message: &mut Message, code: Code, octets: Range<usize>, text: String) {
    let protocol = message.protocol.unwrap_or(&MONP);
    message.findings.push(Finding::new(code, octets, text).under(protocol.cite(protocol.clause)));
}

pub(crate) fn read(message: &mut Message, body: &Body<'_>, element: &Element) {
    let Element { row, start, length, value } = element.clone();
    let parent = message.nodes.len();
    let role = if start < value.start { NodeRole::Field(row.id) } else { NodeRole::Value };
    let slot = if row.occurs == Occurs::Again {
        Slot::Element(Gathered::UnderItsKey)
    } else {
        Slot::Named
    };
    message.nodes.push(Node::public(&row.item, start..start, Datum::Single).role(role).slot(slot));
    if start < length.start {
        let iei = Datum::Number(body.octets[start].into());
        message.push_framing(|| Node::public(&IEI, start..length.start, iei).role(NodeRole::Id));
        if let Some(definition) = body.message
            && definition.optional.iter().all(|listed| listed.id != row.id)
        {
            let text = format!("{} does not list {}", definition.name, row.item.label);
            report(message, Code::UnexpectedField, start..length.start, text);
        }
    }
    if !length.is_empty() {
        let size = Datum::Number(value.len() as i64);
        message.push_framing(|| Node::public(&LENGTH, length.clone(), size).role(NodeRole::Length));
    }
    if value.is_empty()
        && matches!(row.shape, Shape::Uri | Shape::Sdp)
        && body.message.is_some_and(|it| it.confirmed)
    {
        let text = format!("the length of {} should be at least 1, but is 0", row.item.label);
        report(message, Code::FieldLength, length.clone(), text);
    }
    if matches!(row.shape, Shape::Uri) && !row.confirmed && !body.ns3 {
        identity(message, body, element);
    } else {
        // The readers look for the length one octet after the start.
        let site = Site {
            start: length.start.saturating_sub(1),
            definition: Some(row),
            length: value.len(),
            value: value.clone(),
            legacy: None,
        };
        shape::read(message, body, &site, row, parent);
    }
    tree::close(&mut message.nodes, parent, value.end);
}

/// Its syntax is not judged, since the coding of IDs is unconfirmed.
fn identity(message: &mut Message, body: &Body<'_>, Element { row, value, .. }: &Element) {
    let octets = &body.octets[value.clone()];
    let datum = if first_bad_octet(octets).is_some() {
        let text = format!("{} is not text, and is shown in hex", row.item.label);
        report(message, Code::UnknownField, value.clone(), text);
        message.annex_text(hex::encode(octets).as_bytes())
    } else {
        Datum::Text(Span::of(value.clone()))
    };
    message.nodes.push(Node::new(&row.item, value.clone(), datum, row.privacy).slot(Slot::Inline));
}

/// Adds an entry of `other` for the octets from `first`, which says what they are, to `end`.
pub(super) fn unread(message: &mut Message, item: &'static Item, first: Node, end: usize) {
    let start = first.span.range().start;
    let parent = message.nodes.len();
    let datum = Datum::Unread { id: message.octets[start], value: Span::of(start + 1..end) };
    let entry = Node::public(item, start..end, datum).slot(Slot::Element(Gathered::Other));
    message.nodes.extend([entry, first, Node::raw(&VALUE, start + 1..end).slot(Slot::Inline)]);
    tree::close(&mut message.nodes, parent, end);
}

fn carried(message: &mut Message, payload: &[u8]) {
    let name = monp::carried_name(payload[0], payload[1]);
    let kind = Node::public(&TYPE, 1..2, Datum::Code { value: payload[1].into(), name });
    unread(message, &CARRIED, kind, payload.len());
}

pub(super) fn unknown(message: &mut Message, payload: &[u8], start: usize) {
    let iei = payload[start];
    let text = format!("IEI {iei:#04x} is unknown or repeated, so the rest is kept as octets");
    report(message, Code::UnknownField, start..start + 1, text);
    let first = Node::public(&IEI, start..start + 1, Datum::Number(iei.into()));
    unread(message, &UNKNOWN, first, payload.len());
}

pub(super) fn short(
    message: &mut Message,
    body: &Body<'_>,
    definition: &MessageDef,
    element: &Element,
) {
    let (label, end) = (element.row.item.label, body.octets.len());
    if element.start < end {
        message.nodes.push(Node::raw(&INCOMPLETE, element.start..end));
    }
    let (code, octets, text) = if body.cut {
        return;
    } else if !definition.confirmed {
        let text = format!("this is not the layout that one source gives {}", definition.name);
        (Code::UnknownField, element.start..end, text)
    } else if element.start == end {
        let text = format!("{} must have {label}, but ends before it", definition.name);
        (Code::MissingField, end..end, text)
    } else if element.length.is_empty() || element.length.end > end {
        (Code::FieldOverrun, element.start..end, format!("the message ends inside {label}"))
    } else {
        let left = counted(end - element.value.start, "octet");
        let text = format!(
            "{label} has length {}, but the message ends after {left}",
            element.value.len()
        );
        (Code::FieldOverrun, element.length.clone(), text)
    };
    report(message, code, octets, text);
}
