//! Texts and URIs, alone or after a code.

use std::ops::Range;

use super::cursor::{Cursor, Misfit, Parsed};
use crate::finding::{Code, Finding};
use crate::protocol::place::legacy::Legacy;
use crate::protocol::place::plausible::is_ns3_identity;
use crate::protocol::place::syntax::{
    first_bad_octet, is_simple_sip_uri, is_uri, sip_uri_fault, uri_fault, without_zeros,
};
use crate::protocol::schema::{Codes, Item, Privacy, Shape};
use crate::protocol::tables;
use crate::protocol::tables::parts::{cause, session, status};
use crate::protocol::tree::{Datum, Span};
use crate::text::{counted, is_printable_ascii};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    Text,
    Uri,
    SipUri,
}

/// Reads `size` octets of text, whose length is at `length_octets`, and returns its node's index.
#[inline(always)]
pub(super) fn text(
    cursor: &mut Cursor<'_>,
    item: &'static Item,
    size: usize,
    syntax: Syntax,
    length_octets: Range<usize>,
) -> usize {
    let (start, node) = (cursor.at, cursor.message.nodes.len());
    let value = &cursor.left()[..size];
    if is_simple_sip_uri(value) || syntax == Syntax::Text && is_printable_ascii(value) {
        cursor.take(item, size, Datum::Text(Span::of(start..start + size)));
    } else {
        unusual_text(cursor, item, size, syntax, length_octets);
    }
    node
}

#[inline(never)]
fn unusual_text(
    cursor: &mut Cursor<'_>,
    item: &'static Item,
    size: usize,
    syntax: Syntax,
    length_octets: Range<usize>,
) {
    let start = cursor.at;
    let value = without_zeros(&cursor.left()[..size]);
    let octets = start..start + value.len();
    cursor.take(item, value.len(), Datum::Text(Span::of(octets.clone())));
    cursor.padding(size - value.len());
    let (prefix, name) =
        if item.key.is_empty() { ("an entry of ", cursor.item().label) } else { ("", item.label) };
    let label = format_args!("{prefix}{name}");
    if value.len() < size {
        let zeros = counted(size - value.len(), "zero octet");
        let text = format!("the length of {label} should not count padding, but counts {zeros}");
        cursor.report(Finding::new(Code::PaddingInLength, length_octets, text));
    }
    if let Some(bad) = first_bad_octet(value) {
        let text = format!("{label} should be UTF-8 with no control characters");
        let finding = Finding::new(Code::InvalidText, start + bad..start + bad + 1, text);
        return cursor.report(finding.quoting(cursor.body.octets));
    }
    let (wanted, fault) = match syntax {
        Syntax::Text => return,
        Syntax::Uri => ("a URI", uri_fault(value)),
        Syntax::SipUri => ("a SIP URI", sip_uri_fault(value)),
    };
    if let Some(fault) = fault {
        let text = format!("{label} should be {wanted}, but {fault}");
        cursor.report(Finding::new(Code::InvalidUri, octets, text));
    }
}

#[inline(always)]
fn rest(cursor: &mut Cursor<'_>, item: &'static Item, syntax: Syntax) {
    text(cursor, item, cursor.left().len(), syntax, cursor.field.length_octets());
}

#[inline(always)]
pub(super) fn whole(cursor: &mut Cursor<'_>) -> Datum {
    if cursor.body.ns3 && is_ns3_identity(cursor.definition, cursor.left()) {
        numbered_identity(cursor);
    } else {
        let is_uri = matches!(cursor.definition.shape, Shape::Uri);
        rest(cursor, cursor.item(), if is_uri { Syntax::Uri } else { Syntax::Text });
    }
    Datum::Single
}

#[cold]
fn numbered_identity(cursor: &mut Cursor<'_>) {
    let digits = cursor.message.annex_text(cursor.peek(4).to_string().as_bytes());
    cursor.take(cursor.item(), 4, digits);
}

#[inline(never)]
pub(super) fn name(cursor: &mut Cursor<'_>) -> Parsed {
    cursor.exactly(4, 2)?;
    let octets = cursor.at..cursor.at + 4;
    let known = cursor.left().first_chunk().and_then(tables::by_name).is_some();
    cursor.take(cursor.item(), 4, Datum::Text(Span::of(octets.clone())));
    if !known {
        cursor.last().privacy = Privacy::Personal;
        cursor.report(
            Finding::new(Code::ReservedValue, octets, "Message Name should be a name such as MCV1")
                .quoting(cursor.body.octets),
        );
    }
    cursor.spare(2);
    Ok(Datum::Single)
}

#[inline(never)]
pub(super) fn cause(cursor: &mut Cursor<'_>, codes: Codes) -> Parsed {
    cursor.need(2)?;
    cursor.code_of(cursor.item(), 2, codes);
    if !cursor.left().is_empty() {
        rest(cursor, &cause::PHRASE, Syntax::Text);
    }
    Ok(Datum::Object)
}

#[inline(never)]
pub(super) fn status(cursor: &mut Cursor<'_>, codes: Codes) -> Parsed {
    if !cursor.left().get(2..).is_some_and(|user| user.is_empty() || is_uri(user)) {
        return Err(Misfit("2".into()));
    }
    cursor.code_of(cursor.item(), 2, codes);
    if !cursor.left().is_empty() {
        Legacy::StatusWithUser.report(cursor.at, &mut cursor.message.findings);
        rest(cursor, &status::USER, Syntax::Uri);
    }
    Ok(Datum::Object)
}

#[inline(never)]
pub(super) fn session(cursor: &mut Cursor<'_>) -> Parsed {
    cursor.need(1)?;
    cursor.code(&session::TYPE, 1);
    rest(cursor, &session::URI, Syntax::SipUri);
    Ok(Datum::Object)
}
