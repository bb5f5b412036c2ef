//! Values of the tree as text: one node in full, a field in a few words, a message in a line.

use super::clock;
use super::write::{Append, put};
use crate::protocol::schema::{Item, Unit};
use crate::protocol::tree::{Datum, Node, NodeRole, Slot};
use crate::protocol::{Field, Message};
use crate::text::push_escaped;
use crate::time::Time;

/// More octets than this are shortened. The dump and JSON have them all.
const OCTETS_SHOWN: usize = 24;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Detail {
    /// A code is its name.
    Brief,
    /// A code is its name and its number.
    Full,
}

/// `Floor Granted (ack)`
pub(crate) fn push_title(out: &mut String, message: &Message) {
    match message.name() {
        Some(name) => out.push_str(name),
        None if message.protocol.is_none() => {
            return put!(out, "Encrypted subtype {}", message.subtype());
        }
        None => return put!(out, "Unknown subtype {}", message.subtype()),
    }
    if message.ack_required() {
        out.push_str(" (ack)");
    }
}

/// What a reader needs to follow a call without opening the tree.
pub(crate) fn push_details(out: &mut String, message: &Message) {
    let start = out.len();
    for field in message.tree() {
        let node = field.node();
        if node.slot == Slot::Nowhere || node.item.brief.is_none() {
            continue;
        }
        let (value, usual) = (field.inner(), node.item.usual);
        let says_nothing = match value.node().datum {
            Datum::Number(number) => usual.is_some_and(|usual| number == i64::from(usual)),
            Datum::Code { value, .. } => usual.is_some_and(|usual| value == u32::from(usual)),
            // The simulator's way of saying that there is no user.
            Datum::Text(span) => span.range().len() == 1 && field.resolve(span) == b"0",
            Datum::Unread { .. } => true,
            _ => false,
        };
        if !says_nothing {
            push_part(out, start, ", ", node.item, value);
        }
    }
    match &message.srtcp {
        Some(_) if message.protocol.is_none() => {
            put!(out, "SSRC {:#010x}, ", message.ssrc.unwrap_or(0));
            push_protection(out, message);
        }
        Some(srtcp) => {
            out.push_str(if out.len() == start { "" } else { " " });
            out.push_str(if srtcp.encrypted { "[decrypted]" } else { "[SRTCP, not encrypted]" });
        }
        None => {}
    }
}

/// `index 1, MKI 2ddd5bf0 (CSK)`
pub(super) fn push_protection(out: &mut String, message: &Message) {
    let Some(srtcp) = &message.srtcp else { return };
    put!(out, "index {}, ", srtcp.index);
    out.push_str(if srtcp.mki.is_empty() { "no MKI" } else { "MKI " });
    out.hex(&srtcp.mki);
    if let Some(purpose) = srtcp.key_purpose {
        put!(out, " ({purpose})");
    }
}

/// Adds a part with its prefix to a summary that began at `start`, if it has anything to say.
#[inline(always)]
fn push_part(out: &mut String, start: usize, separator: &str, item: &Item, part: Field<'_>) {
    let Some(prefix) = item.brief else { return };
    let before = out.len();
    if before > start {
        out.push_str(separator);
    }
    if !prefix.is_empty() {
        out.push_str(prefix);
    }
    let value = out.len();
    push_value(out, part, Detail::Brief);
    if out.len() == value {
        out.truncate(before);
    }
}

#[inline(always)]
fn push_parts(out: &mut String, field: Field<'_>, separator: &str) {
    let start = out.len();
    for part in field.children().filter(|part| part.node().slot != Slot::Nowhere) {
        push_part(out, start, separator, part.node().item, part);
    }
}

#[inline(always)]
pub(super) fn push_value(out: &mut String, field: Field<'_>, detail: Detail) {
    // The commonest values need no further call.
    let field = field.inner();
    match (&field.node().datum, field.node().item.unit) {
        (&Datum::Number(number), Unit::Plain) => out.number(number),
        (&Datum::Text(span), Unit::Plain) => push_escaped(out, field.resolve(span)),
        _ => push_any_value(out, field, detail),
    }
}

#[inline(never)]
fn push_any_value(out: &mut String, field: Field<'_>, detail: Detail) {
    let node = field.node();
    match node.datum {
        Datum::Single | Datum::Unread { .. } => {
            if let Some(value) = field.inline_child() {
                push_value(out, value, detail);
            }
        }
        Datum::Blob(span) if field.children().all(|part| part.key().is_none()) => {
            push_octets(out, field.resolve(span))
        }
        Datum::Object | Datum::Blob(_) => push_parts(out, field, " "),
        Datum::List => push_parts(out, field, " + "),
        Datum::Flags(bits) if detail == Detail::Full => {
            push_number(out, bits.into(), node.item.unit)
        }
        Datum::Flags(_) => {
            for (index, flag) in set_flags(field).filter_map(|flag| flag.brief).enumerate() {
                if index > 0 {
                    out.push_str(", ");
                }
                out.push_str(flag);
            }
        }
        Datum::Flag(set) => out.push_str(if set { "yes" } else { "no" }),
        Datum::Number(number) => push_number(out, number, node.item.unit),
        Datum::Code { name: Some(name), .. } if detail == Detail::Brief => out.push_str(name),
        Datum::Code { value, name } => {
            out.push_str(name.unwrap_or("unknown"));
            out.push_str(" (");
            out.number(value);
            out.push(')');
        }
        // Free text is quoted, so that the sender's words are not taken for ours.
        Datum::Text(span) if node.item.unit == Unit::Quoted => {
            out.push('"');
            push_escaped(out, field.resolve(span));
            out.push('"');
        }
        Datum::Text(span) => push_escaped(out, field.resolve(span)),
        Datum::Octets(span) => push_octets(out, field.resolve(span)),
        Datum::Degrees(degrees) => {
            push_degrees(out, degrees);
            out.push('°');
        }
        Datum::Address(address) => out.address(address),
        Datum::Time(time) => out.push_str(&clock::utc(time, 3)),
        Datum::MaskedText | Datum::Masked => out.push_str(REDACTED),
    }
}

/// The flags of a bit map that are set.
#[inline(always)]
pub(super) fn set_flags(field: Field<'_>) -> impl Iterator<Item = &'static Item> {
    let flags = field.children().map(Field::node);
    flags.filter(|flag| matches!(flag.datum, Datum::Flag(true))).map(|flag| flag.item)
}

pub(super) const REDACTED: &str = "[redacted]";

/// Six decimals: a tenth of a metre, which is finer than the coding.
pub(super) fn push_degrees(out: &mut String, degrees: f64) {
    let millionths = (degrees * 1e6).round() as i64;
    if millionths < 0 {
        out.push('-');
    }
    out.number(millionths.unsigned_abs() / 1_000_000);
    out.push('.');
    let fraction = (millionths.unsigned_abs() % 1_000_000) as u32;
    out.three_digits(fraction / 1000);
    out.three_digits(fraction);
}

fn push_octets(out: &mut String, octets: &[u8]) {
    out.hex(&octets[..octets.len().min(OCTETS_SHOWN)]);
    if octets.len() > OCTETS_SHOWN {
        put!(out, "… ({} octets)", octets.len());
    }
}

fn push_number(out: &mut String, number: i64, unit: Unit) {
    if let Some(digits) = unit.hex_digits() {
        out.push_str("0x");
        return out.hex(&number.to_be_bytes()[8 - usize::from(digits) / 2..]);
    }
    out.number(number);
    match unit {
        Unit::Seconds => out.push_str(" s"),
        Unit::Milliseconds => out.push_str(" ms"),
        Unit::Date => {
            if let Some(nanoseconds) = number.checked_mul(1_000_000_000) {
                put!(out, " ({})", clock::utc(Time(nanoseconds), 3).replace(".000", ""));
            }
        }
        Unit::Metres => out.push_str(" m"),
        Unit::Special(meanings) => {
            if let Some((_, meaning)) =
                meanings.iter().find(|(value, _)| i64::from(*value) == number)
            {
                put!(out, " ({meaning})");
            }
        }
        Unit::Plain | Unit::Quoted | Unit::Lines | Unit::Hex(_) | Unit::Ssrc => {}
    }
}

/// Whether a node says anything that its parent's line does not.
#[inline(always)]
pub(super) fn deserves_a_line(field: Field<'_>) -> bool {
    let node = field.node();
    match (node.role, node.datum) {
        (NodeRole::Id | NodeRole::Length | NodeRole::EntryLength, _)
        | (NodeRole::Spare, Datum::Number(0)) => false,
        (NodeRole::Padding, Datum::Octets(span)) => {
            field.resolve(span).iter().any(|&octet| octet != 0)
        }
        _ => true,
    }
}

/// `10.. ....`, for a node that has only some bits of one or two octets.
#[inline(always)]
pub(super) fn push_bits(out: &mut String, field: Field<'_>, octets: &[u8]) {
    if let Some(mask) = field.node().mask
        && field.length() <= 2
    {
        push_nibbles(out, field.node(), mask.get(), octets);
    }
}

fn push_nibbles(out: &mut String, node: &Node, mask: u32, octets: &[u8]) {
    let octets = &octets[node.span.range()];
    let bits = octets.iter().fold(0, |bits, &octet| bits << 8 | u32::from(octet));
    let masked = matches!(node.datum, Datum::Masked);
    for nibble in (0..2 * octets.len()).rev() {
        let (mask, bits) = (mask >> (4 * nibble) & 15, bits >> (4 * nibble));
        if mask == 0 {
            out.push_str(".... ");
            continue;
        }
        for place in [8, 4, 2, 1] {
            match mask & place {
                0 => out.push('.'),
                _ if masked => out.push('*'),
                _ => out.push(if bits & place == 0 { '0' } else { '1' }),
            }
        }
        out.push(' ');
    }
}

/// `[ID 6, length 17, padding 1]`, for a whole field.
pub(super) fn push_framing(out: &mut String, field: Field<'_>) {
    let (start, end) = (out.len(), field.node().span.range().end);
    for part in field.children().map(Field::node) {
        match (part.role, &part.datum) {
            (NodeRole::Id, &Datum::Number(id)) => {
                out.push_str("[ID ");
                out.number(id);
            }
            (NodeRole::Id, _) => return out.push_str("[ID and length redacted]"),
            (NodeRole::Length, &Datum::Number(length)) => {
                if out.len() == start {
                    out.push_str("[length ")
                } else {
                    out.push_str(", length ")
                }
                out.number(length);
            }
            (NodeRole::Length, _) => return out.push_str("[length redacted]"),
            (NodeRole::Padding, _) if part.span.range().end == end => {
                out.push_str(", padding ");
                out.number(part.span.range().len());
            }
            _ => {}
        }
    }
    out.push(']');
}
