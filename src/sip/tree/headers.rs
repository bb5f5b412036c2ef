//! The headers that are shown, and the parts of their values (RFC 3261 20).

use Kind::*;

use super::builder::{Builder, REPEATED};
use super::privacy;
use crate::protocol::schema::{Item, Party, Privacy, item, unkeyed};
use crate::protocol::tree::Datum;
use crate::sip::message::{self, header_lines};
use crate::sip::scan;
use crate::sip::uri::NameAddress;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Personal.
    Text,
    /// Public if all its words are common ones.
    Words,
    Number,
    /// It names a user or a service by a URI.
    Address,
    Via,
    Sequence,
    /// A scheme and parameters, of which only some are shown.
    Credentials,
}

pub(crate) struct Header {
    pub item: Item,
    pub kind: Kind,
}

const fn header(name: &'static str, kind: Kind) -> Header {
    Header { item: item(name, name).quiet(), kind }
}

#[rustfmt::skip]
pub(crate) static HEADERS: &[Header] = &[
    header("Via", Via), header("CSeq", Sequence),

    header("From", Address), header("To", Address), header("Contact", Address),
    header("P-Asserted-Identity", Address), header("P-Preferred-Identity", Address),
    header("P-Associated-URI", Address), header("P-Called-Party-ID", Address),
    header("P-Served-User", Address), header("Refer-To", Address), header("Referred-By", Address),

    header("Content-Length", Number), header("Max-Forwards", Number), header("Expires", Number),
    header("Min-Expires", Number), header("RSeq", Number),

    header("Accept", Words), header("Accept-Contact", Words), header("Accept-Encoding", Words),
    header("Allow", Words), header("Allow-Events", Words), header("Answer-Mode", Words),
    header("Content-Disposition", Words), header("Content-Encoding", Words),
    header("Content-Transfer-Encoding", Words), header("Content-Type", Words),
    header("Event", Words), header("Feature-Caps", Words), header("Info-Package", Words),
    header("Min-SE", Words), header("P-Answer-State", Words), header("P-Asserted-Service", Words),
    header("P-Preferred-Service", Words), header("Priv-Answer-Mode", Words),
    header("Privacy", Words), header("Proxy-Require", Words), header("RAck", Words),
    header("Reason", Words), header("Recv-Info", Words), header("Refer-Sub", Words),
    header("Require", Words), header("Resource-Priority", Words), header("Retry-After", Words),
    header("Session-Expires", Words), header("Subscription-State", Words),
    header("Supported", Words), header("Unsupported", Words),

    header("Call-ID", Text), header("Content-ID", Text), header("Date", Text),
    header("History-Info", Text), header("P-Access-Network-Info", Text),
    header("P-Charging-Vector", Text), header("P-Visited-Network-ID", Text), header("Path", Text),
    header("Record-Route", Text), header("Replaces", Text), header("Route", Text),
    header("Security-Client", Text), header("Security-Server", Text),
    header("Security-Verify", Text), header("Server", Text), header("Service-Route", Text),
    header("SIP-ETag", Text), header("SIP-If-Match", Text), header("Subject", Text),
    header("Target-Dialog", Text), header("User-Agent", Text), header("Warning", Text),

    header("Authorization", Credentials), header("Proxy-Authorization", Credentials),
    header("WWW-Authenticate", Credentials), header("Proxy-Authenticate", Credentials),
    header("Authentication-Info", Credentials),
];

/// Those of a part of a body. They have items of their own, since filters tell them apart.
#[rustfmt::skip]
pub(super) static PART_HEADERS: &[Header] = &[
    header("Content-Type", Words), header("Content-Length", Number), header("Content-ID", Text),
    header("Content-Disposition", Words), header("Content-Encoding", Words),
    header("Content-Transfer-Encoding", Words),
];

#[rustfmt::skip]
const COMPACT_NAMES: [(&str, &str); 15] = [
    ("a", "Accept-Contact"), ("b", "Referred-By"), ("c", "Content-Type"), ("e", "Content-Encoding"),
    ("f", "From"), ("i", "Call-ID"), ("k", "Supported"), ("l", "Content-Length"), ("m", "Contact"),
    ("o", "Event"), ("r", "Refer-To"), ("s", "Subject"), ("t", "To"), ("u", "Allow-Events"),
    ("v", "Via"),
];

/// The parameters of credentials that help nobody to guess a password.
const OPEN_PARAMETERS: [&str; 8] =
    ["username", "realm", "uri", "algorithm", "qop", "nc", "stale", "integrity-protected"];
/// Those that are only named.
const SECRET_PARAMETERS: [&str; 7] = ["nonce", "response", "cnonce", "opaque", "auts", "ck", "ik"];
/// Of one header. The secrets of its whole value are looked for at each.
const MAX_ENTRIES: usize = 64;

static ALL: Item = item("headers", "Headers").quiet();
pub(crate) static URI: Item = unkeyed("URI");
pub(crate) static TAG: Item = unkeyed("Tag");
pub(crate) static BRANCH: Item = unkeyed("Branch");

/// `lines` are all the headers of a message or a part, each with its line ending.
pub(super) fn add(builder: &mut Builder<'_>, lines: &str, table: &'static [Header]) {
    if lines.trim_ascii().is_empty() {
        return builder.uncover(lines);
    }
    builder.add(&ALL, lines, Datum::Object);
    builder.children(|builder| {
        let mut end = 0;
        for line in header_lines(lines) {
            end += line.len() + 1;
            let text = line.trim_ascii_end();
            builder.uncover(&lines[end - 1 - (line.len() - text.len())..end]);
            if !text.is_empty() {
                add_header(builder, text, table);
            }
        }
        if end < lines.len() {
            builder.add_unknown("a line with no end", &lines[end..]);
        }
    });
}

fn add_header(builder: &mut Builder<'_>, line: &str, table: &'static [Header]) {
    let split = scan::split_once(line, b':').map(|(name, it)| (name.trim_ascii(), it.trim_ascii()));
    // A bare carriage return may hide another header, as some receivers read it.
    let is_one = !line.replace("\r\n", "").contains('\r');
    let Some((name, value)) = split.filter(|(name, _)| privacy::is_name(name) && is_one) else {
        return builder.add_unknown("a line that is no header", line);
    };
    builder.uncover(&line[..line.len() - value.len()]);
    let compact = COMPACT_NAMES.iter().find(|(short, _)| short.eq_ignore_ascii_case(name));
    let name = compact.map_or(name, |&(_, long)| long);
    let Some(Header { item, kind }) =
        table.iter().find(|it| it.item.key.eq_ignore_ascii_case(name))
    else {
        return builder.add_unknown(name, line);
    };
    let number = value.parse::<u32>().ok().filter(|_| *kind == Number);
    let (datum, privacy) = match (kind, number) {
        (Credentials, _) => (credentials(builder, value), Privacy::Personal),
        (_, Some(number)) => (Datum::Number(number.into()), Privacy::Public),
        (Words, _) => (builder.text(value), privacy::of_words(value)),
        (Sequence, _) => {
            let method = value.trim_start_matches(|c: char| c.is_ascii_digit());
            (builder.text(value), privacy::of_words(method))
        }
        _ => (builder.text(value), Privacy::Personal),
    };
    if *kind != Credentials {
        builder.uncover(value);
    }
    let node = builder.add(item, line, datum);
    (node.privacy, node.slot) = (privacy, REPEATED);
    builder.children(|builder| match kind {
        Address => addresses(builder, value),
        Via => {
            for branch in list(value).filter_map(|via| message::parameter(via, "branch")) {
                add_part(builder, &BRANCH, branch, value, Privacy::Personal);
            }
        }
        _ => {}
    });
}

fn addresses(builder: &mut Builder<'_>, value: &str) {
    for NameAddress { uri, parameters } in list(value).map(NameAddress::parse) {
        let is_session = message::parameter(parameters, "isfocus").is_some();
        let party = if is_session { Party::Session } else { Party::User };
        if uri.contains(':') {
            add_part(builder, &URI, uri.trim_ascii(), value, Privacy::Identity(party));
        }
        if let Some(tag) = message::parameter(parameters, "tag") {
            add_part(builder, &TAG, tag, value, Privacy::Personal);
        }
    }
}

/// Adds a part of a header's `value`, unless it lies within a secret of that.
fn add_part(builder: &mut Builder<'_>, item: &'static Item, part: &str, value: &str, is: Privacy) {
    let start = part.as_ptr().addr().wrapping_sub(value.as_ptr().addr());
    if !privacy::secrets(value.as_bytes()).iter().any(|secret| secret.contains(&start)) {
        builder.add_text(item, part).privacy = is;
    }
}

/// Splits at the commas outside quotes and angle brackets.
fn list(value: &str) -> impl Iterator<Item = &str> {
    let (mut closer, mut is_escaped) = (None, false);
    let pieces = value.split(move |c| {
        match (closer, c) {
            _ if is_escaped => is_escaped = false,
            (Some('"'), '\\') => is_escaped = true,
            (Some(wanted), _) if c == wanted => closer = None,
            (None, '"') => closer = Some('"'),
            (None, '<') => closer = Some('>'),
            _ => {}
        }
        c == ',' && closer.is_none()
    });
    pieces.map(str::trim_ascii).take(MAX_ENTRIES)
}

/// `Digest username="a", nonce=[secret]`. It uncovers what it shows.
fn credentials(builder: &mut Builder<'_>, value: &str) -> Datum {
    let (scheme, parameters) = match value.split_once(|c: char| c.is_ascii_whitespace()) {
        Some((scheme, rest)) if scheme.eq_ignore_ascii_case("Digest") => (scheme, rest),
        Some((scheme, _)) if scheme.eq_ignore_ascii_case("Bearer") => (scheme, ""),
        _ => return builder.text("[secret]"),
    };
    builder.uncover(&value[..=scheme.len()]);
    let shown = list(parameters).map(|parameter| {
        let (name, value) = parameter.split_once('=').unwrap_or_default();
        // Without its comma or a quote, a parameter runs on into the next.
        let is_one = !value.trim_matches('"').contains(['"', ' ', '\t', '\n']);
        if is_one && OPEN_PARAMETERS.iter().any(|open| open.eq_ignore_ascii_case(name)) {
            builder.uncover(parameter);
            return String::from_utf8_lossy(&privacy::shown(parameter.as_bytes())).into_owned();
        }
        match OPEN_PARAMETERS
            .iter()
            .chain(&SECRET_PARAMETERS)
            .find(|known| known.eq_ignore_ascii_case(name))
        {
            Some(known) => {
                builder.uncover(&parameter[..=name.len()]);
                format!("{known}=[secret]")
            }
            None => "[secret]".into(),
        }
    });
    let shown = format!("{scheme} {}", shown.collect::<Vec<_>>().join(", "));
    builder.lines(shown.as_bytes())
}
