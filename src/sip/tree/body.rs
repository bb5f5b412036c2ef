//! A message's head and body, and the parts of the body, however they are nested or coded.

use super::builder::{Builder, REPEATED};
use super::headers::{self, HEADERS, PART_HEADERS};
use super::{mikey, privacy, sdp, start_line, xml};
use crate::protocol::schema::{Item, MessageDef, Privacy, item};
use crate::protocol::tree::Datum;
use crate::sip::message::{self, Headers};
use crate::sip::mime::{self, Completeness, Part};
use crate::text::counted;

static BODY: Item = item("bodies", "Body").quiet();
static MCDATA: Item = item("mcdata", "MCData").quiet();

/// `kind` is a content type in lower case.
pub(super) fn is_mcdata(kind: &str) -> bool {
    matches!(kind.strip_prefix("application/vnd.3gpp.mcdata-"), Some("signalling" | "payload"))
}

/// Adds the nodes of a whole message, and says which message it is.
pub(super) fn sip_message(
    builder: &mut Builder<'_>,
    octets: &[u8],
    completeness: Completeness,
    depth: u8,
) -> &'static MessageDef {
    let (head, rest) = octets.split_at(message::end_of_headers(octets).unwrap_or(octets.len()));
    let definition = builder.as_text(head, |builder, head| {
        let (first, lines) = head.split_at(head.find('\n').map_or(head.len(), |end| end + 1));
        builder.uncover(&first[first.trim_ascii_end().len()..]);
        let definition = start_line::add(builder, first);
        headers::add(builder, lines, HEADERS);
        definition
    });
    if !rest.is_empty() {
        let head = message::text(head);
        // The tree has all that was sent, whatever Content-Length says.
        let part = Part { octets: rest, ..Part::after(&Headers::parse(&head), rest, completeness) };
        add(builder, part, depth);
    }
    definition
}

/// Adds a Body for each part that holds no others.
pub(super) fn add(builder: &mut Builder<'_>, part: Part<'_>, depth: u8) {
    unpack(builder, part, depth, &mut |builder, part| {
        builder.add(&BODY, part.octets, Datum::Object).slot = REPEATED;
        builder.children(|builder| content(builder, part, depth));
    });
}

/// Undoes the codings of a part. Adds its parts if it has any, and otherwise calls `single`.
fn unpack(
    builder: &mut Builder<'_>,
    part: Part<'_>,
    depth: u8,
    single: &mut dyn FnMut(&mut Builder<'_>, Part<'_>),
) {
    let Some(inner) = depth.checked_sub(1) else {
        return builder.add_unknown("a body that is nested too deeply", part.octets);
    };
    match mime::decode(part, &mut builder.room) {
        Err(_) => builder.add_unknown("a body that does not inflate", part.octets),
        Ok(Some(octets)) => builder.decoded_from(part.octets, |builder| {
            let plain = Part { encoding: "", is_base64: false, octets: &octets, ..part };
            unpack(builder, plain, depth, single);
        }),
        Ok(None) if !kind(part).starts_with("multipart/") => single(builder, part),
        Ok(None) => match mime::entities(part) {
            Err(_) => builder.add_unknown("a body without its boundary", part.octets),
            Ok(entities) => {
                for (octets, completeness) in entities {
                    entity(builder, octets, completeness, inner);
                }
            }
        },
    }
}

/// A delimiter, headers and a body.
fn entity(builder: &mut Builder<'_>, octets: &[u8], completeness: Completeness, depth: u8) {
    let delimiter = memchr::memchr(b'\n', octets).map_or(octets.len(), |end| end + 1);
    let word = octets.iter().position(u8::is_ascii_whitespace).unwrap_or(octets.len());
    builder.uncover(&octets[..word]);
    builder.uncover_line_breaks_around(&octets[..word]);
    let Some(end) = message::end_of_headers(octets) else {
        if !octets[delimiter..].trim_ascii().is_empty() {
            builder.add_unknown("a part with no body", &octets[delimiter..]);
        }
        return;
    };
    let (head, body) = (message::text(&octets[..end]), &octets[end..]);
    if body.trim_ascii().is_empty() && octets[delimiter..end].trim_ascii().is_empty() {
        return;
    }
    let part = Part::after(&Headers::parse(&head), body, completeness);
    builder.add(&BODY, &octets[delimiter..], Datum::Object).slot = REPEATED;
    builder.children(|builder| {
        builder.as_text(&octets[delimiter..end], |builder, lines| {
            headers::add(builder, lines, PART_HEADERS);
        });
        let part = Part { octets: body, completeness, ..part };
        unpack(builder, part, depth, &mut |builder, part| content(builder, part, depth));
    });
}

fn kind(part: Part<'_>) -> String {
    message::bare(part.kind).to_ascii_lowercase()
}

fn content(builder: &mut Builder<'_>, part: Part<'_>, depth: u8) {
    let (octets, inner) = (part.octets, depth.saturating_sub(1));
    match kind(part).as_str() {
        _ if octets.is_empty() => {}
        "message/sip" | "message/sipfrag" => {
            sip_message(builder, octets, part.completeness, inner);
        }
        "application/sdp" => {
            builder.as_text(octets, |it, text| sdp::add(it, text, part.completeness))
        }
        "application/mikey" => mikey::add(builder, octets),
        kind if kind.ends_with("+xml") => {
            builder.as_text(octets, |it, text| xml::add(it, text, inner))
        }
        kind if is_mcdata(kind) => {
            builder.uncover(octets);
            let text =
                format!("{}, listed as a message of its own", counted(octets.len(), "octet"));
            let datum = builder.text(&text);
            let node = builder.add(&MCDATA, octets, datum);
            (node.privacy, node.encoded) = (Privacy::Public, true);
        }
        kind if privacy::is_name(kind) => builder.add_unknown(kind, octets),
        _ => builder.add_unknown("a body of no known type", octets),
    }
}
