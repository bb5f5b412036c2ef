//! The names of SIP, SDP and XML values: tshark's, and one for each row of the tables of the tree.

use super::name::ValueKind::{Flag, Integer, Octets, Text};
use super::name::{Locator, Name, ValueKind, Vocabulary};
use super::path;
use super::scalar::{Probe, Scalar};
use super::sip_values::{Extract, SipValues};
use crate::protocol::Message;
use crate::protocol::schema::Item;
use crate::sip::tree::headers::{self, HEADERS};
use crate::sip::tree::{sdp, start_line, xml};

pub(super) fn names() -> Vec<Name> {
    [whole(), of_headers(), of_sdp(), of_xml()].concat()
}

fn name(text: &str, label: &'static str, kind: ValueKind, values: SipValues) -> Name {
    Name { vocabulary: Vocabulary::Tshark, ..Name::new(text, label, kind, Locator::Sip(values)) }
}

fn of_item(text: &str, kind: ValueKind, item: &'static Item) -> Name {
    name(text, item.label, kind, nodes(item, None))
}

fn nodes(item: &'static Item, extract: Option<Extract>) -> SipValues {
    SipValues::Nodes { parent: None, item, extract }
}

fn whole() -> Vec<Name> {
    fn sent(message: &Message, probe: Probe<'_>) -> bool {
        message.is_sip() && probe(Scalar::Layer("sip", &message.unmasked))
    }
    fn first_line(message: &Message, key: &str, probe: Probe<'_>) -> bool {
        let line = message.octets().split(|octet| b"\r\n".contains(octet)).next();
        message.is_sip() && message.field(key).and(line).map(Scalar::Text).is_some_and(probe)
    }
    let request = SipValues::Message(|it, probe| first_line(it, start_line::METHOD.key, probe));
    let status = SipValues::Message(|it, probe| first_line(it, start_line::STATUS_CODE.key, probe));
    let user = nodes(&start_line::REQUEST_URI, Some(user));
    vec![
        name("sip", "A SIP message, as it was sent", Octets, SipValues::Message(sent)),
        of_item("sip.Method", Text, &start_line::METHOD),
        of_item("sip.r-uri", Text, &start_line::REQUEST_URI),
        of_item("sip.Status-Code", Integer, &start_line::STATUS_CODE),
        name("sip.r-uri.user", "User part of the Request-URI", Text, user),
        name("sip.Request-Line", "First line of a request", Text, request),
        name("sip.Status-Line", "First line of a response", Text, status),
    ]
}

fn of_headers() -> Vec<Name> {
    let mut names = Vec::new();
    for headers::Header { item: header, kind } in HEADERS {
        let kind = if *kind == headers::Kind::Number { Integer } else { Text };
        names.push(of_item(&format!("sip.{}", header.key), kind, header));
        let part = |item, extract| SipValues::Nodes { parent: Some(header), item, extract };
        let start = format!("sip.{}", header.key.to_lowercase());
        match header.key {
            "From" | "To" => names.extend([
                name(&format!("{start}.addr"), "Its URI", Text, part(&headers::URI, None)),
                name(&format!("{start}.user"), "Its user", Text, part(&headers::URI, Some(user))),
                name(&format!("{start}.tag"), "Its tag", Text, part(&headers::TAG, None)),
            ]),
            "Contact" => {
                names.push(name("sip.contact.uri", "Its URI", Text, part(&headers::URI, None)));
            }
            "Via" => names.push(of_item("sip.Via.branch", Text, &headers::BRANCH)),
            "CSeq" => names.extend([
                name(
                    "sip.CSeq.seq",
                    "Its number",
                    Integer,
                    nodes(header, Some(|it| number(it, 0))),
                ),
                name("sip.CSeq.method", "Its method", Text, nodes(header, Some(|it| word(it, 1)))),
            ]),
            _ => {}
        }
    }
    names
}

fn of_sdp() -> Vec<Name> {
    // Off-network call control has SDP too.
    fn any_sdp(message: &Message, probe: Probe<'_>) -> bool {
        path::any(message, &[sdp::SDP.key], probe) || nodes(&sdp::SDP, None).any(message, probe)
    }
    let of_media = |extract| nodes(&sdp::MEDIA, Some(extract));
    let address = nodes(&sdp::CONNECTION, Some(|it| word(it, 2)));
    let attribute = nodes(&sdp::ATTRIBUTE, Some(|it| it.get(2..).map(Scalar::word)));
    let mut names = vec![
        name("sdp", "A session description", Text, SipValues::Message(any_sdp)),
        name("sdp.media.media", "Type of a stream", Text, of_media(|it| word(it.get(2..)?, 0))),
        name("sdp.media.port", "Port of a stream", Integer, of_media(|it| number(it, 1))),
        name("sdp.connection_info.address", "Address in a c= line", Text, address),
        name("sdp.attribute", "What follows a=", Text, attribute),
    ];
    for item in &sdp::PARAMETERS {
        let kind = if sdp::takes_number(item) { Integer } else { Flag };
        names.push(of_item(&format!("sdp.{}", item.key), kind, item));
    }
    names
}

fn of_xml() -> Vec<Name> {
    let values =
        xml::elements().filter(|it| !matches!(it.kind, xml::Kind::Parent | xml::Kind::Mikey));
    let name = |it: &'static xml::Name| of_item(&format!("xml.{}", it.item.label), Text, &it.item);
    values.chain(xml::ATTRIBUTES).map(name).collect()
}

/// The word at this place, up to any slash.
fn word_at(text: &str, place: usize) -> Option<&str> {
    text.split_ascii_whitespace().nth(place)?.split('/').next()
}

fn word(text: &str, place: usize) -> Option<Scalar<'_>> {
    word_at(text, place).map(Scalar::word)
}

fn number(text: &str, place: usize) -> Option<Scalar<'_>> {
    word_at(text, place)?.parse().ok().map(Scalar::Number)
}

/// The user part of a URI. A pseudonym has no scheme, and is all user.
fn user(uri: &str) -> Option<Scalar<'_>> {
    let user = match uri.split_once(':') {
        None => uri,
        Some((scheme, number)) if scheme.eq_ignore_ascii_case("tel") => number.split(';').next()?,
        Some((_, rest)) => rest.split_once('@')?.0.split(':').next()?,
    };
    Some(Scalar::word(user))
}
