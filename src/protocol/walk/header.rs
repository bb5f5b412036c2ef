//! Reads and checks the first three words of a message (8.1.2).

use crate::finding::{Code, Finding};
use crate::protocol::message::{Depth, Message};
use crate::protocol::place::body::Body;
use crate::protocol::place::start::{LENGTH, NAME};
use crate::protocol::schema::{Item, Unit, unkeyed};
use crate::protocol::tree::{self, Datum, Node, Span};
use crate::rtcp::{Header, WORD};

pub(crate) const SSRC_AT: usize = WORD;

const HEADER: Item = unkeyed("RTCP header");
const VERSION: Item = unkeyed("Version");
const PADDING_BIT: Item = unkeyed("Padding");
const ACK_BIT: Item = unkeyed("Acknowledgement required");
const SUBTYPE: Item = unkeyed("Subtype");
const PACKET_TYPE: Item = unkeyed("Packet type");
const WORDS: Item = unkeyed("Length");
const SSRC: Item = unkeyed("SSRC").unit(Unit::Ssrc);
const NAME_ITEM: Item = unkeyed("Name");

/// Takes the offsets of the SSRC and the name, where the message has them. The caller has checked
/// that the octets are there.
#[inline(always)]
pub(crate) fn read(message: &mut Message, ssrc: Option<usize>, name: Option<usize>) {
    message.ssrc = ssrc
        .and_then(|at| message.octets[at..].first_chunk())
        .map(|octets| u32::from_be_bytes(*octets));
    if message.depth == Depth::Whole
        && let Some(header) = Header::of(&message.octets)
    {
        add_nodes(message, header, name);
    }
}

fn add_nodes(message: &mut Message, header: Header, name: Option<usize>) {
    let number = |value: u8| Datum::Number(value.into());
    let has_ack_bit = message.protocol.is_some_and(|protocol| protocol.has_ack_bit);
    let mask = if has_ack_bit { 0x0f } else { 0x1f };
    let subtype = match message.name() {
        None => number(header.subtype() & mask),
        name => Datum::Code { value: (header.subtype() & mask).into(), name },
    };
    let ack_required = message.ack_required();
    let nodes = &mut message.nodes;
    nodes.push(Node::public(&HEADER, 0..0, Datum::Object));
    nodes.push(Node::public(&VERSION, 0..1, number(header.version())).mask(0xc0));
    nodes.push(Node::public(&PADDING_BIT, 0..1, Datum::Flag(header.padded())).mask(0x20));
    if has_ack_bit {
        nodes.push(Node::public(&ACK_BIT, 0..1, Datum::Flag(ack_required)).mask(0x10));
    }
    nodes.push(Node::public(&SUBTYPE, 0..1, subtype).mask(mask.into()));
    nodes.push(Node::public(
        &PACKET_TYPE,
        1..2,
        Datum::Code { value: header.packet_type().into(), name: Some("APP") },
    ));
    nodes.push(Node::public(&WORDS, LENGTH, Datum::Number(header.length() as i64)));
    if let Some(ssrc) = message.ssrc {
        nodes.push(Node::public(&SSRC, WORD..NAME, Datum::Number(ssrc.into())));
    }
    if let Some(at) = name {
        nodes.push(Node::public(&NAME_ITEM, at..at + WORD, Datum::Text(Span::of(at..at + WORD))));
    }
    tree::close(nodes, 0, name.map_or(NAME, |at| at + WORD));
}

pub(crate) fn check(message: &mut Message, header: Header, body: &Body<'_>) {
    let protocol = body.protocol;
    let first_octet = |code, text| Finding::new(code, 0..1, text);
    if header.version() != 2 {
        message.findings.push(first_octet(
            Code::BadVersion,
            format!("the version should be 2, but is {}", header.version()),
        ));
    }
    if header.padded() {
        let reading = match message.size - body.octets.len() {
            0 => "no padding count follows, so the fields are read to the end".into(),
            count => format!("the last {count} octets are read as RTCP padding"),
        };
        message
            .findings
            .push(first_octet(Code::PaddingBitSet, format!("P should be 0, but is 1; {reading}")));
    }
    let subtype = header.subtype();
    match message.definition {
        None => {
            let text = format!(
                "{} has no subtype {subtype}, so receivers ignore this message",
                protocol.name
            );
            message.findings.push(first_octet(Code::UnknownSubtype, text));
        }
        Some(definition) if message.ack_required() && !definition.may_ask_ack => {
            let text = format!(
                "{} has no acknowledgement bit: the subtype should be {}, but is {subtype}",
                definition.name, definition.subtype
            );
            message.findings.push(
                first_octet(Code::AckBitNotAllowed, text).under(protocol.cite(protocol.clause)),
            );
        }
        Some(_) => {}
    }
}
