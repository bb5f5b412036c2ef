//! The XML bodies: the elements and attributes that are shown, by their local names.

use Kind::*;
use roxmltree::{Attribute, Node};

use super::builder::{Builder, REPEATED};
use super::{body, mikey, privacy};
use crate::protocol::schema::Party::{Alias, Group, User};
use crate::protocol::schema::{Item, Party, Privacy, item, unkeyed};
use crate::protocol::tree::Datum;
use crate::protocol::{latitude, longitude};
use crate::sip::body::ListedBody;
use crate::xml;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// It holds other elements.
    Parent,
    /// Personal.
    Text,
    /// Public if all its words are common ones.
    Words,
    Uri(Party),
    /// The URI of a group or a user, as the rest of the message says.
    Listed,
    Secret,
    Mikey,
}

pub(crate) struct Name {
    pub item: Item,
    pub kind: Kind,
}

const fn name(name: &'static str, kind: Kind) -> Name {
    Name { item: item(name, name), kind }
}

/// Those that each service has under its own prefix.
macro_rules! of_services {
    ($($end:literal $kind:expr,)*) => {
        &[$(
            name(concat!("mcptt", $end), $kind),
            name(concat!("mcvideo", $end), $kind),
            name(concat!("mcdata", $end), $kind),
        )*]
    };
}

#[rustfmt::skip]
static OF_SERVICES: &[Name] = of_services![
    "info" Parent, "-Params" Parent, "-access-token" Secret, "-request-uri" Listed,
    "-calling-user-id" Uri(User), "-called-party-id" Uri(User),
    "-calling-group-id" Uri(Group), "-client-id" Text, "-controller-psi" Text,
];

#[rustfmt::skip]
static OTHERS: &[Name] = &[
    // mcptt-info (TS 24.379 F.1) and its twins
    name("session-type", Words), name("request-type", Words), name("response-type", Words),
    name("emergency-ind", Words), name("alert-ind", Words), name("imminentperil-ind", Words),
    name("broadcast-ind", Words), name("alert-ind-rcvd", Words), name("floor-state", Words),
    name("mc-org", Text), name("associated-group-id", Uri(Group)), name("originated-by", Uri(User)),
    name("anyExt", Parent), name("functional-alias-URI", Uri(Alias)),
    name("called-functional-alias-URI", Uri(Alias)), name("call-to-functional-alias-ind", Words),
    name("adhoc-emergency-ind", Words), name("adhoc-alert-ind", Words),
    name("release-reason", Words), name("user-requested-priority", Words),
    name("MKFC-GKTPs", Parent), name("GMK-GKTPs", Parent), name("on-network-GKTPs", Parent),
    name("GKTP", Mikey),
    // XML encryption, less the ciphertext
    name("EncryptedData", Parent), name("KeyInfo", Parent), name("KeyName", Text),
    // Affiliations and functional aliases in PIDF
    name("presence", Parent), name("tuple", Parent), name("status", Parent), name("basic", Words),
    name("affiliation", Parent), name("functionalAlias", Parent), name("p-id", Text),
    name("p-id-fa", Text), name("contact", Text), name("timestamp", Text),
    // Resource lists, and the answer mode
    name("resource-lists", Parent), name("list", Parent), name("entry", Parent),
    name("display-name", Text), name("poc-settings", Parent), name("entity", Parent),
    name("am-settings", Parent), name("answer-mode", Words),
    name("selected-user-profile-index", Parent), name("user-profile-index", Words),
    // Who is in a call (RFC 4575)
    name("conference-info", Parent), name("users", Parent), name("user", Parent),
    name("endpoint", Parent),
    // Location (TS 24.379 F.3)
    name("location-info", Parent), name("Request", Parent), name("Report", Parent),
    name("TriggerId", Text), name("CurrentLocation", Parent), name("CurrentServingEcgi", Text),
    name("NeighbouringEcgi", Text), name("MbmsSaId", Text), name("MbsfnArea", Text),
    name("CurrentCoordinate", Parent), name("longitude", Text), name("latitude", Text),
    name("altitude", Text), name("locTimestamp", Text),
];

/// The keys in JSON start with `@`, since an element may have the same name.
macro_rules! attributes {
    ($($name:literal $kind:expr,)*) => {
        &[$(Name { item: item(concat!("@", $name), $name), kind: $kind }),*]
    };
}

#[rustfmt::skip]
pub(crate) static ATTRIBUTES: &[Name] = attributes![
    "uri" Listed, "entity" Uri(User), "group" Uri(Group), "functionalAliasID" Uri(Alias),
    "status" Words, "state" Words, "expires" Text, "id" Text, "client" Text, "name" Text,
    "ReportID" Text, "RequestId" Text, "ReportType" Words,
];

/// Elements that only wrap the value of their parent.
const WRAPPERS: &str = "\
    mcpttURI mcpttString mcpttBoolean mcvideoURI mcvideoString mcvideoBoolean mcdataURI \
    mcdataString mcdataBoolean Ecgi SaId MbsfnAreaId threebytes twobytes";

static DEGREES: Item = unkeyed("In degrees");

pub(crate) fn elements() -> impl Iterator<Item = &'static Name> {
    OF_SERVICES.iter().chain(OTHERS)
}

/// `depth` is how many more bodies may be nested in this one.
pub(super) fn add(builder: &mut Builder<'_>, text: &str, depth: u8) {
    match xml::parse(text) {
        Ok(document) => {
            let root = document.root_element();
            let prolog = &document.input_text()[..root.range().start];
            if prolog.matches('<').count() == 1 && prolog.starts_with("<?xml ") {
                builder.uncover(prolog);
            }
            element(builder, root, depth);
        }
        Err(_) => builder.add_unknown("XML that cannot be read", text),
    }
}

fn source<'input>(node: Node<'_, 'input>) -> &'input str {
    &node.document().input_text()[node.range()]
}

fn element(builder: &mut Builder<'_>, element: Node<'_, '_>, depth: u8) {
    let (local, sent) = (element.tag_name().name(), source(element));
    let known = elements().find(|it| it.item.key == local).filter(|_| !xml::is_extension(element));
    let Some(Name { item, kind }) = known else {
        let name = if privacy::is_name(local) { local } else { "an element" };
        return builder.add_unknown(name, sent);
    };
    uncover_tags(builder, element);
    let is_wrapper = |child: &Node<'_, '_>| {
        WRAPPERS.split(' ').any(|it| it == child.tag_name().name()) && !xml::is_extension(*child)
    };
    let wrapper = element.children().find(is_wrapper);
    if let Some(wrapper) = wrapper {
        uncover_tags(builder, wrapper);
    }
    let texts = wrapper.unwrap_or(element).children().filter(Node::is_text);
    let mut texts = texts.filter_map(|it| Some((source(it), it.text()?.trim())));
    let value = texts.find(|(_, text)| !text.is_empty());
    match (kind, value) {
        (Secret, _) => {
            builder.add_secret(item, sent, value.map_or(sent.len(), |it| it.1.len())).slot =
                REPEATED;
            return;
        }
        (Mikey, _) | (_, None) => builder.add(item, sent, Datum::Object).slot = REPEATED,
        (_, Some((written, text))) => {
            builder.uncover(written);
            add_value(builder, item, *kind, sent, text);
        }
    }
    builder.children(|builder| {
        for attribute in element.attributes() {
            add_attribute(builder, element, attribute, depth);
        }
        match value {
            Some((written, _)) if *kind == Mikey => mikey::add(builder, written.trim().as_bytes()),
            Some((written, text)) if wrapper.is_some() => {
                add_degrees(builder, local, written, text)
            }
            _ => {}
        }
        for child in element.children().filter(|it| it.is_element() && Some(*it) != wrapper) {
            self::element(builder, child, depth);
        }
    });
}

fn add_value(builder: &mut Builder<'_>, item: &'static Item, kind: Kind, sent: &str, text: &str) {
    let privacy = match kind {
        Words | Parent => privacy::of_words(text),
        Uri(party) => Privacy::Identity(party),
        Listed => Privacy::Identity(builder.listed),
        Text | Secret | Mikey => Privacy::Personal,
    };
    let datum = builder.text(text);
    let node = builder.add(item, sent, datum);
    (node.privacy, node.slot, node.encoded) = (privacy, REPEATED, true);
}

fn add_attribute(
    builder: &mut Builder<'_>,
    element: Node<'_, '_>,
    attribute: Attribute<'_, '_>,
    depth: u8,
) {
    let (local, value) = (attribute.name(), attribute.value());
    let sent = &element.document().input_text()[attribute.range()];
    match ATTRIBUTES.iter().find(|it| it.item.label == local) {
        Some(Name { item, kind }) => {
            builder.uncover(sent);
            add_value(builder, item, *kind, sent, value);
        }
        // Nearly every element has one, and the children of an encrypted one show that it is.
        None if local == "type" && matches!(value, "Normal" | "Encrypted") => builder.uncover(sent),
        None if privacy::is_name(local) => builder.add_unknown(&format!("attribute {local}"), sent),
        None => builder.add_unknown("an attribute", sent),
    }
    // The body for the INVITE that a REFER stands for.
    if let Some(listed) = ListedBody::of(value).filter(|_| local == "uri") {
        builder.decoded_from(sent, |builder| body::add(builder, listed.part(), depth));
    }
}

/// Uncovers the tags of an element, less its attributes, and the white space between its children.
fn uncover_tags(builder: &mut Builder<'_>, element: Node<'_, '_>) {
    let (input, sent) = (element.document().input_text(), source(element));
    // No `<` can stand within a tag.
    let after = sent[1..].find('<').map_or(sent.len(), |at| at + 1);
    let attributes_end =
        element.attributes().map(|it| it.range().end - element.range().start).max();
    let start = attributes_end.unwrap_or(0);
    let end = sent[start..after].find('>').map_or(start, |at| start + at + 1);
    builder.uncover(&sent[..end]);
    for attribute in element.attributes() {
        builder.cover(&input[attribute.range()]);
    }
    if end < sent.len() {
        builder.uncover(&sent[sent.rfind('<').unwrap_or(sent.len())..]);
    }
    for space in element.children().map(source).filter(|it| it.trim_ascii().is_empty()) {
        builder.uncover(space);
    }
}

/// A coordinate is a number of 24 bits, coded as in TS 23.032 6.1.
fn add_degrees(builder: &mut Builder<'_>, local: &str, written: &str, text: &str) {
    let Some(coded) = text.parse::<u32>().ok().filter(|&coded| coded < 1 << 24) else { return };
    let degrees = match local {
        "latitude" => latitude(coded),
        "longitude" => longitude(coded),
        _ => return,
    };
    builder.add(&DEGREES, written, Datum::Degrees(degrees));
}
