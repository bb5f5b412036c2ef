//! tshark's names for the values that it decodes too. Where it misreads one, ours is given.

use std::net::SocketAddr;

use super::name::Family::{V4, V6};
use super::name::ValueKind::{Address, Decimal, Group, Integer, Octets, Text};
use super::name::{Family, MessageGetter, Name, ValueKind, Vocabulary};
use super::path;
use super::record::{self, destination, port, source};
use super::scalar::{Probe, Scalar};
use crate::events::Origin;
use crate::protocol::schema::Unit;
use crate::protocol::tables::mcpt::{DENY, MCPT, REVOKE};
use crate::protocol::{JsonKind, JsonPath, Message};
use crate::text::is_printable_ascii;
use crate::time::Interval;

/// A name for the values at some paths of a floor control message, perhaps worked on.
macro_rules! field {
    ($known:ident, $text:literal, $($path:literal),+) => {
        field!($known, $text, $($path),+ => |_, value| Some(value))
    };
    ($known:ident, $text:literal, $($path:literal),+ => $convert:expr) => {
        alias($known, $text, &[$($path),+], |message, probe| {
            floor(message, &[$($path),+], $convert, probe)
        })
    };
}

pub(super) fn names(known: &[JsonPath]) -> Vec<Name> {
    let lower = [layers(), addresses(), transport::<false>(), transport::<true>(), rtcp()];
    let all = lower.into_iter().chain([fields(known), causes(known), locations(known)]);
    let theirs = |name| Name { vocabulary: Vocabulary::Tshark, ..name };
    all.flatten().map(theirs).collect()
}

fn layers() -> Vec<Name> {
    vec![
        Name::of_frame("frame.number", "Frame number", Integer, record::frame_number),
        Name::of_frame(
            "frame.time_relative",
            "Seconds since the first frame",
            Decimal,
            record::time_relative,
        ),
        Name::of_frame("frame.time_epoch", "Seconds since 1970", Decimal, |of, probe| {
            of.origin.time.is_some_and(|time| probe(Scalar::Seconds(Interval(time.0))))
        }),
        Name::of_frame("frame.time", "Date and time", ValueKind::Time, |of, probe| {
            of.origin.time.map(Scalar::Time).is_some_and(probe)
        }),
        Name::of_frame(
            "_ws.col.Time",
            "Seconds since the first frame",
            Decimal,
            record::time_relative,
        ),
        Name::of_frame("frame.len", "Octets in the frame as it was sent", Integer, |of, probe| {
            of.origin.length > 0 && probe(Scalar::Number(of.origin.length.into()))
        }),
        Name::of_frame("gtp", "It came in GTP-U", Group, |of, probe| {
            of.origin.tunnels.teid().is_some() && probe(Scalar::word("gtp"))
        }),
        Name {
            unit: Unit::Hex(8),
            ..Name::of_frame("gtp.teid", "Tunnel endpoint ID", Integer, |of, probe| {
                of.origin.tunnels.teid().is_some_and(|teid| probe(Scalar::Number(teid.into())))
            })
        },
    ]
}

/// Those of TCP, or else of UDP.
fn transport<const TCP: bool>() -> Vec<Name> {
    let name = |end: &str, label, kind, get| {
        Name::of_frame(&[if TCP { "tcp" } else { "udp" }, end].concat(), label, kind, get)
    };
    vec![
        name("", if TCP { "It came over TCP" } else { "It came over UDP" }, Group, |of, probe| {
            let is_there = of.origin.route.is_some() && came_over::<TCP>(of.origin);
            is_there && probe(Scalar::word(if TCP { "tcp" } else { "udp" }))
        }),
        name(".srcport", "Source port", Integer, |of, probe| {
            came_over::<TCP>(of.origin) && port(source(of), probe)
        }),
        name(".dstport", "Destination port", Integer, |of, probe| {
            came_over::<TCP>(of.origin) && port(destination(of), probe)
        }),
        name(".port", "Either port", Integer, |of, probe| {
            came_over::<TCP>(of.origin) && (port(source(of), probe) || port(destination(of), probe))
        }),
    ]
}

/// Over TCP, or else over UDP.
fn came_over<const TCP: bool>(origin: &Origin) -> bool {
    origin.is_tcp == TCP && !origin.is_sctp
}

fn ip(end: Option<SocketAddr>, family: Family, probe: Probe<'_>) -> bool {
    end.is_some_and(|end| end.is_ipv4() == (family == V4) && probe(Scalar::Address(end.ip())))
}

fn addresses() -> Vec<Name> {
    vec![
        Name::of_frame("ip", "It came over IPv4", Group, |of, probe| {
            source(of).is_some_and(|end| end.is_ipv4()) && probe(Scalar::word("ip"))
        }),
        Name::of_frame("ip.src", "Source address", Address(V4), |of, probe| {
            ip(source(of), V4, probe)
        }),
        Name::of_frame("ip.dst", "Destination address", Address(V4), |of, probe| {
            ip(destination(of), V4, probe)
        }),
        Name::of_frame("ip.addr", "Either address", Address(V4), |of, probe| {
            ip(source(of), V4, probe) || ip(destination(of), V4, probe)
        }),
        Name::of_frame("ipv6", "It came over IPv6", Group, |of, probe| {
            source(of).is_some_and(|end| end.is_ipv6()) && probe(Scalar::word("ipv6"))
        }),
        Name::of_frame("ipv6.src", "Source address", Address(V6), |of, probe| {
            ip(source(of), V6, probe)
        }),
        Name::of_frame("ipv6.dst", "Destination address", Address(V6), |of, probe| {
            ip(destination(of), V6, probe)
        }),
        Name::of_frame("ipv6.addr", "Either address", Address(V6), |of, probe| {
            ip(source(of), V6, probe) || ip(destination(of), V6, probe)
        }),
    ]
}

fn is_floor_control(message: &Message) -> bool {
    message.protocol == Some(&MCPT)
}

fn rtcp() -> Vec<Name> {
    let ssrc = Name::of_message("rtcp.ssrc.identifier", "SSRC", Integer, record::header_ssrc);
    vec![
        Name::of_message("rtcp", "It is an RTCP packet", Group, |message, probe| {
            message.is_rtcp() && probe(Scalar::word("rtcp"))
        }),
        Name::of_message("rtcp.app.name", "Name in the header, as sent", Text, |message, probe| {
            let start = if message.ssrc().is_some() { 8 } else { 4 };
            let name = message.octets().get(start..start + 4);
            message.is_rtcp()
                && message.protocol.is_some()
                && name.map(Scalar::Text).is_some_and(probe)
        }),
        Name::of_message("rtcp.app.subtype", "Subtype", Integer, |message, probe| {
            message.is_rtcp() && probe(Scalar::Number(message.subtype().into()))
        }),
        Name { unit: Unit::Ssrc, ..ssrc },
        Name::of_message(
            "rtcp.app_data.mcptt.str",
            "Text in place of fields",
            Text,
            |message, probe| {
                let body = message.octets().get(12..).filter(|body| !body.is_empty());
                let text =
                    body.filter(|body| is_floor_control(message) && is_printable_ascii(body));
                text.map(Scalar::Text).is_some_and(probe)
            },
        ),
    ]
}

type Convert = for<'a> fn(&Message, Scalar<'a>) -> Option<Scalar<'a>>;

/// Other protocols have some of the same keys, but tshark has no names for their fields.
fn floor(message: &Message, paths: &[&str], convert: Convert, probe: Probe<'_>) -> bool {
    is_floor_control(message)
        && path::any(message, paths, &mut |value| convert(message, value).is_some_and(&mut *probe))
}

/// Takes the label and the kind from the tables' entry for the first path.
fn alias(
    known: &[JsonPath],
    text: &str,
    paths: &'static [&'static str],
    getter: MessageGetter,
) -> Name {
    let mut name = Name { stands_for: paths, ..Name::of_message(text, "", Integer, getter) };
    if let Some(entry) = entries(known, paths[0]).next() {
        name.label = entry.label;
        name.kind = match &entry.kind {
            JsonKind::Code(codes) => ValueKind::Code(codes.clone()),
            JsonKind::Flags(flags) => ValueKind::Code(
                (0..).zip(*flags).map(|(at, flag)| (0x8000 >> at, flag.label)).collect(),
            ),
            JsonKind::Text => Text,
            JsonKind::Hex => Octets,
            _ => Integer,
        };
    }
    name
}

fn entries<'a>(known: &'a [JsonPath], path: &'a str) -> impl Iterator<Item = &'a JsonPath> {
    known.iter().filter(move |entry| entry.protocol == MCPT.name && entry.path == path)
}

#[rustfmt::skip]
fn fields(known: &[JsonPath]) -> Vec<Name> {
    let unknown = field!(known, "rtcp.mcptt.unknown_fld", "other.id" => |_, id| {
        MCPT.field(id.integer()? as u8).is_none().then_some(Scalar::Flag(true))
    });
    vec![
        field!(known, "rtcp.app_data.mcptt.priority", "floor_priority"),
        field!(known, "rtcp.app_data.mcptt.duration", "duration"),
        field!(known, "rtcp.app_data.mcptt.queue_pos_inf",
            "queue_info.position", "queue.queue_info.position"),
        field!(known, "rtcp.app_data.mcptt.queue_pri_lev",
            "queue_info.priority", "queue.queue_info.priority"),
        field!(known, "rtcp.mcptt.granted_partys_id", "granted_party_identity"),
        field!(known, "rtcp.app_data.mcptt.perm_to_req_floor", "permission_to_request_floor"),
        field!(known, "rtcp.app_data.mcptt.user_id", "user_id", "granted_users"),
        field!(known, "rtcp.app_data.mcptt.queue_size", "queue_size"),
        field!(known, "rtcp.app_data.mcptt.msg_seq_num", "message_sequence_number"),
        field!(known, "rtcp.mcptt.queued_user_id", "queued_user_id", "queue.queued_user_id"),
        field!(known, "rtcp.app_data.mcptt.source", "source"),
        field!(known, "rtcp.app_data.mcptt.queueing_cap", "track_info.queueing_capability"),
        field!(known, "rtcp.mcptt.participant_type", "track_info.participant_type"),
        field!(known, "rtcp.app_data.mcptt.floor_participant_ref", "track_info.references"),
        field!(known, "rtcp.app_data.mcptt.msg_type", "message_type"),
        field!(known, "rtcp.app_data.mcptt.floor_ind", "floor_indicator"),
        field!(known, "rtcp.app_data.mcptt.rtcp", "ssrc", "ssrcs", "queue.ssrc"),
        field!(known, "rtcp.mcptt.func_alias", "functional_alias", "functional_aliases"),
        field!(known, "rtcp.mcptt.fld_val", "other.hex"),
        Name { label: "An unknown field", kind: Group, ..unknown },
    ]
}

/// tshark has a name for the cause of Floor Deny, one for Floor Revoke, and one for the rest,
/// among which it counts those two when their first bit is set.
fn causes(known: &[JsonPath]) -> Vec<Name> {
    fn is(message: &Message, subtype: u8) -> bool {
        message.definition.is_some_and(|message| message.subtype == subtype)
    }
    let with_codes_of = |subtype: u8, mut name: Name| {
        let clause = MCPT.message(subtype).map_or("", |message| message.clause);
        let own = entries(known, "reject_cause").find(|row| row.clause.number.starts_with(clause));
        if let Some(JsonPath { kind: JsonKind::Code(codes), .. }) = own {
            name.kind = ValueKind::Code(codes.clone());
        }
        name
    };
    let deny = field!(known, "rtcp.app_data.mcptt.rej_cause.floor_deny", "reject_cause"
        => |message, cause| is(message, DENY).then_some(cause));
    let revoke = field!(known, "rtcp.app_data.mcptt.rej_cause.floor_revoke", "reject_cause"
        => |message, cause| is(message, REVOKE).then_some(cause));
    let other = field!(known, "rtcp.app_data.mcptt.rej_cause", "reject_cause"
        => |message, cause| (![DENY, REVOKE].contains(&message.subtype())).then_some(cause));
    vec![
        with_codes_of(DENY, deny),
        with_codes_of(REVOKE, revoke),
        Name { label: "Reject Cause, but not in subtypes 3 and 6", ..other },
        field!(known, "rtcp.mcptt.rej_phrase", "reject_cause.phrase"),
    ]
}

/// tshark gives a coordinate in steps, of which there are `steps` to a degree (TS 23.032 6.1).
fn in_steps(coordinate: Scalar<'_>, steps: f64) -> Option<Scalar<'static>> {
    let Scalar::Degrees(degrees) = coordinate else { return None };
    Some(Scalar::Number((degrees * steps).round() as i64))
}

#[rustfmt::skip]
fn locations(known: &[JsonPath]) -> Vec<Name> {
    let cell = field!(known, "rtcp.app_data.mcptt.cellid", "location.eci", "locations.eci"
        => |_, eci| Some(Scalar::Number(eci.integer()? & 0xff)));
    let station = field!(known, "rtcp.app_data.mcptt.enodebid", "location.eci", "locations.eci"
        => |_, eci| Some(Scalar::Number(eci.integer()? >> 8)));
    let unknown = field!(known, "rtcp.mcptt.location_type_uk", "location.type", "locations.type"
        => |_, kind| matches!(kind, Scalar::Code(_, None)).then_some(Scalar::Flag(true)));
    let latitude = field!(known, "rtcp.app_data.mcptt.lat",
        "location.latitude", "locations.latitude"
        => |_, degrees| in_steps(degrees, f64::from(1 << 23) / 90.0));
    let longitude = field!(known, "rtcp.app_data.mcptt.long",
        "location.longitude", "locations.longitude"
        => |_, degrees| in_steps(degrees, f64::from(1 << 24) / 360.0));
    vec![
        field!(known, "rtcp.app_data.mcptt.loc_type", "location.type", "locations.type"),
        field!(known, "rtcp.app_data.mcptt.ecgi_eci", "location.eci", "locations.eci"),
        Name { label: "The last 8 bits of the ECI", ..cell },
        Name { label: "The first 20 bits of the ECI", ..station },
        field!(known, "rtcp.app_data.mcptt.tac", "location.tac", "locations.tac"),
        field!(known, "rtcp.app_data.mcptt.mbms_serv_area",
            "location.mbms_service_area", "locations.mbms_service_area"),
        field!(known, "rtcp.app_data.mcptt.mbsfn_area_id",
            "location.mbsfn_area_id", "locations.mbsfn_area_id"),
        Name { label: "Latitude, in steps of 90° / 2^23", ..latitude },
        Name { label: "Longitude, in steps of 360° / 2^24", ..longitude },
        Name { label: "A location of an unknown type", kind: Group, ..unknown },
    ]
}
