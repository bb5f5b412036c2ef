//! The names of a message's JSON record outside `fields`, and the few that are added to them.

use std::net::SocketAddr;

use super::name::ValueKind::{Decimal, Flag, Group, Hex, Integer, Text, Word};
use super::name::{Family, Locator, Name, ValueKind};
use super::scalar::{Probe, Scalar, Subject};
use crate::finding::Severity;
use crate::protocol::Message;
use crate::protocol::schema::{Party, Privacy, Unit};
use crate::protocol::tables::PROTOCOLS;
use crate::protocol::tree::Datum;
use crate::rules::all_codes;
use crate::sip::tree::SIP;

const ADDRESS: ValueKind = ValueKind::Address(Family::Either);

pub(super) fn names() -> Vec<Name> {
    [frame(), endpoints(), header(), findings(), protection(), additions()].concat()
}

pub(super) fn frame_number(of: Subject<'_>, probe: Probe<'_>) -> bool {
    probe(Scalar::Number(of.origin.frame.cast_signed()))
}

pub(super) fn time_relative(of: Subject<'_>, probe: Probe<'_>) -> bool {
    of.origin.relative.map(Scalar::Seconds).is_some_and(probe)
}

pub(super) fn source(of: Subject<'_>) -> Option<SocketAddr> {
    of.origin.route.map(|route| route.source)
}

pub(super) fn destination(of: Subject<'_>) -> Option<SocketAddr> {
    of.origin.route.map(|route| route.destination)
}

pub(super) fn port(end: Option<SocketAddr>, probe: Probe<'_>) -> bool {
    end.is_some_and(|end| probe(Scalar::Number(end.port().into())))
}

pub(super) fn header_ssrc(message: &Message, probe: Probe<'_>) -> bool {
    message.ssrc().is_some_and(|ssrc| probe(Scalar::Number(ssrc.into())))
}

fn endpoint(of: Subject<'_>, end: Option<SocketAddr>, probe: Probe<'_>) -> bool {
    end.is_some_and(|end| probe(Scalar::Endpoint(end, of.hosts.name(end.ip()))))
}

fn ip(end: Option<SocketAddr>, probe: Probe<'_>) -> bool {
    end.is_some_and(|end| probe(Scalar::Address(end.ip())))
}

fn host(of: Subject<'_>, end: Option<SocketAddr>, probe: Probe<'_>) -> bool {
    end.and_then(|end| of.hosts.name(end.ip())).map(Scalar::word).is_some_and(probe)
}

fn frame() -> Vec<Name> {
    vec![
        Name::new("file", "The input, as it was named (columns only)", Text, Locator::File),
        Name::of_frame("frame", "Frame number", Integer, frame_number),
        Name::of_frame("time", "Time of the frame", ValueKind::Time, |of, probe| {
            of.origin.time.map(Scalar::Time).is_some_and(probe)
        }),
        Name::of_frame("time_relative", "Seconds since the first frame", Decimal, time_relative),
        Name::of_frame("tunnels", "Tunnels around the datagram", Text, |of, probe| {
            of.origin.tunnels.names().map(Scalar::word).any(probe)
        }),
    ]
}

fn endpoints() -> Vec<Name> {
    vec![
        Name::of_frame("src", "Source address and port", ADDRESS, |of, probe| {
            endpoint(of, source(of), probe)
        }),
        Name::of_frame("src.ip", "Source address", ADDRESS, |of, probe| ip(source(of), probe)),
        Name::of_frame("src.port", "Source port", Integer, |of, probe| port(source(of), probe)),
        Name::of_frame("src.host", "Name of the source, from -H", Text, |of, probe| {
            host(of, source(of), probe)
        }),
        Name::of_frame("dst", "Destination address and port", ADDRESS, |of, probe| {
            endpoint(of, destination(of), probe)
        }),
        Name::of_frame("dst.ip", "Destination address", ADDRESS, |of, probe| {
            ip(destination(of), probe)
        }),
        Name::of_frame("dst.port", "Destination port", Integer, |of, probe| {
            port(destination(of), probe)
        }),
        Name::of_frame("dst.host", "Name of the destination, from -H", Text, |of, probe| {
            host(of, destination(of), probe)
        }),
    ]
}

fn header() -> Vec<Name> {
    let protocols =
        PROTOCOLS.iter().map(|protocol| protocol.name).chain([Message::ENCRYPTED, SIP.name]);
    let mut messages = Vec::new();
    for message in PROTOCOLS.iter().flat_map(|protocol| protocol.messages) {
        if !messages.contains(&message.name) {
            messages.push(message.name);
        }
    }
    vec![
        Name::of_message("protocol", "Protocol", Word(protocols.collect()), |message, probe| {
            probe(Scalar::word(message.protocol()))
        }),
        Name::of_message("subtype", "Subtype, with its first bit", Integer, |message, probe| {
            !message.is_sip() && probe(Scalar::Number(message.subtype().into()))
        }),
        Name::of_message("message", "Name of the message", Word(messages), |message, probe| {
            message.name().map(Scalar::word).is_some_and(probe)
        }),
        Name::of_message(
            "ack_required",
            "It asks for an acknowledgement",
            Flag,
            |message, probe| probe(Scalar::Flag(message.ack_required())),
        ),
        Name::of_message("ssrc", "SSRC in the header", Integer, header_ssrc),
        Name::of_message("fields", "Any field", Group, |message, probe| {
            message.tree().filter(|field| field.key().is_some()).map(Scalar::Parts).any(probe)
        }),
        Name::of_message("hex", "Octets of the message", Hex, |message, probe| {
            probe(Scalar::Octets(message.octets()))
        }),
        Name::of_message(
            "trailing_hex",
            "Stray octets after the message",
            Hex,
            |message, probe| {
                let trailing = &message.octets[message.trailing()];
                !trailing.is_empty() && probe(Scalar::Octets(trailing))
            },
        ),
    ]
}

fn findings() -> Vec<Name> {
    fn code(of: Subject<'_>, probe: Probe<'_>) -> bool {
        of.findings.iter().any(|finding| probe(Scalar::word(finding.code())))
    }
    let codes = Word(all_codes().map(|code| code.name()).collect());
    let severities =
        Word([Severity::Error, Severity::Warning, Severity::Note].map(Severity::name).into());
    vec![
        Name::of_frame("findings", "Any finding", codes.clone(), code),
        Name::of_frame("findings.code", "Code of a finding", codes, code),
        Name::of_frame("findings.severity", "Severity of a finding", severities, |of, probe| {
            of.findings.iter().any(|finding| probe(Scalar::word(finding.severity().name())))
        }),
        Name::of_frame("findings.offset", "First octet of a finding", Integer, |of, probe| {
            of.findings.iter().any(|finding| probe(Scalar::Number(finding.offset() as i64)))
        }),
        Name::of_frame("findings.length", "Octets that a finding covers", Integer, |of, probe| {
            of.findings.iter().any(|finding| probe(Scalar::Number(finding.length() as i64)))
        }),
        Name::of_frame("findings.text", "Text of a finding", Text, |of, probe| {
            of.findings.iter().any(|finding| probe(Scalar::word(finding.text())))
        }),
        Name::of_frame("findings.clause", "Clause that a finding cites", Text, |of, probe| {
            of.findings.iter().any(|finding| probe(Scalar::word(&finding.clause())))
        }),
    ]
}

fn protection() -> Vec<Name> {
    vec![
        Name::of_message("srtcp", "It came as SRTCP", Group, |message, probe| {
            message.srtcp.is_some() && probe(Scalar::Flag(true))
        }),
        Name::of_message("srtcp.index", "SRTCP index", Integer, |message, probe| {
            message.srtcp.iter().any(|srtcp| probe(Scalar::Number(srtcp.index.into())))
        }),
        Name::of_message("srtcp.mki", "Master key identifier", Hex, |message, probe| {
            let srtcp = message.srtcp.as_ref().filter(|srtcp| !srtcp.mki.is_empty());
            srtcp.is_some_and(|srtcp| probe(Scalar::Octets(&srtcp.mki)))
        }),
        Name::of_message("srtcp.key_purpose", "Purpose of the key", Text, |message, probe| {
            let purpose = message.srtcp.as_ref().and_then(|srtcp| srtcp.key_purpose);
            purpose.map(Scalar::word).is_some_and(probe)
        }),
        Name::of_message("srtcp.encrypted", "The E bit", Flag, |message, probe| {
            message.srtcp.iter().any(|srtcp| probe(Scalar::Flag(srtcp.encrypted)))
        }),
        Name::of_message(
            "srtcp.authenticated",
            "A key verified the tag",
            Flag,
            |message, probe| {
                message.srtcp.iter().any(|srtcp| probe(Scalar::Flag(srtcp.authenticated)))
            },
        ),
        Name::of_message("srtcp.decrypted", "A key opened it", Flag, |message, probe| {
            let mut srtcp = message.srtcp.iter();
            srtcp.any(|srtcp| probe(Scalar::Flag(srtcp.encrypted && srtcp.authenticated)))
        }),
    ]
}

fn additions() -> Vec<Name> {
    vec![
        Name::of_message("any_ssrc", "An SSRC in the header or in a field", Integer, any_ssrc),
        Name::of_message("any_user", "A user's identity or alias in any field", Text, any_user),
        Name::new("details", "The table's Details (columns only)", Text, Locator::Details),
    ]
}

fn any_ssrc(message: &Message, probe: Probe<'_>) -> bool {
    // The header has nodes only in the whole tree.
    let mut nodes = message.nodes.iter().skip_while(|node| node.key().is_none());
    header_ssrc(message, probe)
        || nodes.any(|node| match (node.item.unit, node.datum) {
            (Unit::Ssrc, Datum::Number(ssrc)) => probe(Scalar::Number(ssrc)),
            _ => false,
        })
}

fn any_user(message: &Message, probe: Probe<'_>) -> bool {
    message.nodes.iter().any(|node| match (node.privacy, node.datum) {
        (Privacy::Identity(Party::User | Party::Alias), Datum::Text(span)) => {
            probe(Scalar::Text(message.resolve(span)))
        }
        _ => false,
    })
}
