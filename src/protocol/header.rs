//! The first three words of a message (8.1.2), and the order in which a message is decoded.

use std::ops::Range;

use super::dialect;
use super::extent::{Extent, Start};
use super::layout::Body;
use super::message::{Depth, Message};
use super::schema::{Item, Protocol, Unit, unkeyed};
use super::tree::{self, Datum, Node, Span};
use super::walker;
use crate::finding::{Code, Finding};
use crate::rtcp::{Header, WORD};

pub(super) const LENGTH: Range<usize> = 2..4;
pub(super) const NAME: usize = 8;
pub(super) const SIZE: usize = 12;

const HEADER: Item = unkeyed("RTCP header");
const VERSION: Item = unkeyed("Version");
const PADDING_BIT: Item = unkeyed("Padding");
const ACK_BIT: Item = unkeyed("Acknowledgement required");
const SUBTYPE: Item = unkeyed("Subtype");
const PACKET_TYPE: Item = unkeyed("Packet type");
const WORDS: Item = unkeyed("Length");
const SSRC: Item = unkeyed("SSRC").unit(Unit::Ssrc);
const NAME_ITEM: Item = unkeyed("Name");
const RTCP_PADDING: Item = unkeyed("RTCP padding");

/// `octets` are the message and its trailing octets.
pub(super) fn decode(message: &mut Message, octets: &[u8], start: &Start, extent: Extent) {
    message.reset(octets, extent.size);
    message.findings.extend(extent.findings);
    let mut body = Body::new(&octets[..extent.size], start);
    body.cut = extent.cut;
    let padding = match () {
        _ if extent.cut => 0,
        _ if extent.ns3 => dialect::NS3_ZEROS,
        _ if start.header.padded() => rtcp_padding(&body, start.size),
        _ => 0,
    };
    body.octets = &octets[..extent.size - padding];
    body.ns3 = extent.ns3;
    body.rtcp_padded = padding > 0;
    dialect::review_header(&mut body, start, &mut message.findings);
    (message.protocol, message.definition) = (Some(body.protocol), body.message);

    read(message, start.size == SIZE, Some(start.size - WORD));
    check(message, start.header, body.protocol, padding);
    walker::walk(message, &body, start.size);
    if padding > 0 {
        message.nodes.push(Node::raw(&RTCP_PADDING, body.octets.len()..extent.size));
    }
}

/// How many octets the count at the end claims, or 0 if it is more likely the end of a field.
fn rtcp_padding(body: &Body<'_>, first_field: usize) -> usize {
    let count = body.octets.last().map_or(0, |&count| usize::from(count));
    let Some(end) =
        body.octets.len().checked_sub(count).filter(|&end| count > 0 && end >= first_field)
    else {
        return 0;
    };
    let without = Body { octets: &body.octets[..end], ..*body };
    let zeros = count.is_multiple_of(WORD)
        && body.octets[end..end + count - 1].iter().all(|&octet| octet == 0);
    let fits = zeros || end == first_field || without.is_well_formed(first_field);
    if fits && !body.is_well_formed(first_field) { count } else { 0 }
}

/// The caller has checked that the octets are there.
pub(super) fn read(message: &mut Message, has_ssrc: bool, name: Option<usize>) {
    message.ssrc = message.octets[WORD..]
        .first_chunk()
        .filter(|_| has_ssrc)
        .map(|octets| u32::from_be_bytes(*octets));
    let Some(header) = Header::of(&message.octets).filter(|_| message.depth == Depth::Whole) else {
        return;
    };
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

fn check(message: &mut Message, header: Header, protocol: &Protocol, padding: usize) {
    let first_octet = |code, text| Finding::new(code, 0..1, text);
    if header.version() != 2 {
        message.findings.push(first_octet(
            Code::BadVersion,
            format!("the version should be 2, but is {}", header.version()),
        ));
    }
    if header.padded() {
        let reading = match padding {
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
