//! The MIKEY-SAKKE I_MESSAGE (RFC 3830, 6043 and 6509), in binary or base64.
//!
//! Only its structure is read. The key inside needs the receiver's secret from the KMS.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;

use super::cursor::{Cursor, Misfit};
use crate::finding::{Code, Finding};
use crate::protocol::place::body::{Body, Site};
use crate::protocol::place::octets::big_endian;
use crate::protocol::place::syntax::is_plain;
use crate::protocol::schema::{Item, Party, Privacy, some_codes};
use crate::protocol::tables::mikey::*;
use crate::protocol::tree::{Datum, Slot, Span};
use crate::time::Time;

/// Why reading stopped where the cursor is.
struct Stop(String);

impl From<Misfit> for Stop {
    fn from(_: Misfit) -> Self {
        Self("it is cut short".into())
    }
}

#[inline(never)]
pub(super) fn read(cursor: &mut Cursor<'_>) -> Datum {
    let (value, text) = (cursor.field.value.clone(), cursor.left());
    // Version 1 is `A` and one of `Q` to `f` in base64.
    match Some(text)
        .filter(|text| text.starts_with(b"A"))
        .and_then(|text| STANDARD_PAD_INDIFFERENT.decode(text.trim_ascii_end()).ok())
    {
        Some(binary) => read_decoded(cursor, &binary),
        None => read_binary(cursor),
    }
    Datum::Blob(Span::of(value))
}

/// Reads the decoded octets, then moves each node to the characters that hold it.
fn read_decoded(cursor: &mut Cursor<'_>, binary: &[u8]) {
    let (first_node, first_finding, base) =
        (cursor.message.nodes.len(), cursor.message.findings.len(), cursor.message.annex.len());
    cursor.message.annex.extend_from_slice(binary);
    let (body, field) = (
        Body { octets: binary, ..*cursor.body },
        Site { value: 0..binary.len(), ..cursor.field.clone() },
    );
    read_binary(&mut Cursor::new(cursor.message, &body, &field, cursor.definition));

    let text = cursor.field.value.clone();
    let character =
        |bit: usize| if bit == 8 * binary.len() { text.end } else { text.start + bit / 6 };
    for node in &mut cursor.message.nodes[first_node..] {
        let octets = node.span.range();
        let (start, end) = match node.mask {
            None => (8 * octets.start, 8 * octets.end),
            Some(mask) => (
                8 * octets.end - (32 - mask.leading_zeros() as usize),
                8 * octets.end - mask.trailing_zeros() as usize,
            ),
        };
        node.span = Span::of(character(start)..character(end));
        node.mask = None;
        node.encoded = true;
        if let Datum::Text(span) | Datum::Octets(span) = &mut node.datum {
            *span = span.in_annex(base);
        }
    }
    for finding in &mut cursor.message.findings[first_finding..] {
        finding.octets = character(8 * finding.octets.start)..text.end;
    }
}

fn read_binary(cursor: &mut Cursor<'_>) {
    let outcome = if cursor.left().len() < 10 || cursor.peek(1) != 1 {
        Err(Stop("it does not start with a header of version 1".into()))
    } else {
        cursor.group(&MESSAGE, Datum::Object, Slot::Named, message)
    };
    if let Err(Stop(why)) = outcome {
        let text = format!("the I_MESSAGE should be MIKEY to its end, but {why}");
        cursor.report(Finding::new(Code::InvalidMikey, cursor.at..cursor.field.value.end, text));
        cursor.rest();
    }
}

/// RFC 3830 6.1. The caller has checked that the fixed part is there.
fn message(cursor: &mut Cursor<'_>) -> Result<(), Stop> {
    cursor.public_number(&header::VERSION, 1);
    cursor.code(&header::DATA_TYPE, 1);
    let mut next = cursor.code(&NEXT, 1);
    flag(cursor, &header::VERIFY);
    let prf = cursor.bits(&header::PRF, 1, 0x7f);
    cursor.name(prf, header::PRF.codes());
    cursor.at += 1;
    let purpose = cursor.peek(1) >> 4;
    cursor.mark(&header::PURPOSE, 0, Datum::Masked);
    cursor.name(purpose, header::PURPOSE.codes());
    cursor.number(&header::CSB_ID, 4);
    let count = cursor.public_number(&header::SESSION_COUNT, 1);
    let map_type = cursor.code(&header::MAP_TYPE, 1);
    let count = if map_type == 1 { 0 } else { count };
    cursor.group(&header::SESSIONS, Datum::List, Slot::Named, |cursor| {
        for _ in 0..count {
            cursor.group(&header::SESSION, Datum::Object, Slot::Inline, |cursor| {
                crypto_session(cursor, map_type)
            })?;
        }
        Ok::<_, Stop>(())
    })?;
    cursor.group(&header::PAYLOADS, Datum::List, Slot::Named, |cursor| {
        while next != END {
            if UNREAD_TYPES.contains(&next) && !cursor.left().is_empty() {
                let text = format!("a MIKEY payload of type {next} is not read, nor any after it");
                cursor.report(Finding::new(Code::UnknownField, cursor.at..cursor.at + 1, text));
                cursor.rest();
                break;
            }
            if NEXT.codes().name(next).is_none() {
                return Err(Stop(format!("the size of a payload of type {next} is not known")));
            }
            next = cursor.group(&header::PAYLOAD, Datum::Object, Slot::Inline, |cursor| {
                payload(cursor, next)
            })?;
        }
        if cursor.left().is_empty() {
            Ok(())
        } else {
            Err(Stop("more octets follow its last payload".into()))
        }
    })
}

fn flag(cursor: &mut Cursor<'_>, item: &'static Item) {
    let node = cursor.mark(item, 1, Datum::Flag(cursor.peek(1) & 0x80 != 0));
    node.keep_bits(0x80);
    node.privacy = Privacy::Public;
}

/// A length of `size` octets, once it is certain that so many octets follow it.
fn length(cursor: &mut Cursor<'_>, size: usize) -> Result<usize, Stop> {
    cursor.need(size)?;
    cursor.need(size + cursor.peek(size) as usize)?;
    Ok(cursor.public_number(&LENGTH, size) as usize)
}

fn data(cursor: &mut Cursor<'_>, item: &'static Item, size: usize) {
    cursor.take(item, size, Datum::Octets(Span::of(cursor.at..cursor.at + size)));
}

fn sized_data(
    cursor: &mut Cursor<'_>,
    item: &'static Item,
    length_size: usize,
) -> Result<(), Stop> {
    length(cursor, length_size).map(|size| data(cursor, item, size))
}

fn crypto_session(cursor: &mut Cursor<'_>, map_type: u32) -> Result<(), Stop> {
    match map_type {
        0 => {
            cursor.need(9)?;
            cursor.public_number(&session::POLICY, 1);
            cursor.public_number(&session::SSRC, 4);
            cursor.public_number(&session::ROC, 4);
            Ok(())
        }
        // RFC 6043 6.1.1
        2 => {
            cursor.need(3)?;
            cursor.public_number(&session::CS_ID, 1);
            cursor.code(&session::PROTOCOL, 1);
            flag(cursor, &session::STATEFUL);
            let policies = cursor.bits(&session::POLICY_COUNT, 1, 0x7f);
            cursor.last().privacy = Privacy::Public;
            cursor.at += 1;
            cursor.need(policies as usize)?;
            cursor.group(&session::POLICIES, Datum::List, Slot::Named, |cursor| {
                for _ in 0..policies {
                    cursor.public_number(&session::POLICY, 1);
                    cursor.last().slot = Slot::Inline;
                }
            });
            sized_data(cursor, &session::DATA, 2)?;
            sized_data(cursor, &session::SPI, 1)
        }
        _ => Err(Stop(format!("the size of a map of type {map_type} is not known"))),
    }
}

/// Reads a payload, whose type the one before gave, and returns the type of the next.
fn payload(cursor: &mut Cursor<'_>, kind: u32) -> Result<u32, Stop> {
    cursor.mark(&payload::TYPE, 0, Datum::Masked);
    cursor.name(kind, payload::TYPE.codes());
    cursor.need(if matches!(kind, POLICY | IDR | SAKKE) { 3 } else { 2 })?;
    if kind == SIGN {
        cursor.need(2 + (cursor.peek(2) & 0xfff) as usize)?;
        let signature_type = cursor.bits(&payload::SIGNATURE_TYPE, 2, 0xf000);
        cursor.name(signature_type, payload::SIGNATURE_TYPE.codes());
        let size = cursor.bits(&LENGTH, 2, 0x0fff);
        cursor.last().privacy = Privacy::Public;
        cursor.at += 2;
        data(cursor, &payload::DATA, size as usize);
        return Ok(END);
    }
    let next = cursor.code(&NEXT, 1);
    match kind {
        TIMESTAMP => timestamp(cursor)?,
        ID => identity(cursor, None)?,
        IDR => {
            let role = cursor.code(&payload::ROLE, 1);
            identity(cursor, Some(role))?;
        }
        CERT => {
            cursor.code(&payload::CERT_TYPE, 1);
            sized_data(cursor, &payload::DATA, 2)?;
        }
        CHASH => certificate_hash(cursor)?,
        POLICY => policy(cursor)?,
        RAND => sized_data(cursor, &payload::DATA, 1)?,
        EXTENSION => {
            cursor.code(&payload::EXTENSION_TYPE, 1);
            sized_data(cursor, &payload::DATA, 2)?;
        }
        _ => {
            cursor.public_number(&payload::PARAMETER_SET, 1);
            cursor.code(&payload::ID_SCHEME, 1);
            sized_data(cursor, &payload::DATA, 2)?;
        }
    }
    Ok(next)
}

/// RFC 3830 6.8
fn certificate_hash(cursor: &mut Cursor<'_>) -> Result<(), Stop> {
    let function = cursor.code(&payload::HASH, 1);
    let size = *HASH_SIZES
        .get(function as usize)
        .ok_or_else(|| Stop(format!("the size of a hash of type {function} is not known")))?;
    cursor.need(size)?;
    data(cursor, &payload::DATA, size);
    Ok(())
}

fn timestamp(cursor: &mut Cursor<'_>) -> Result<(), Stop> {
    const SECONDS_FROM_1900_TO_1970: i64 = 2_208_988_800;
    let kind = cursor.code(&payload::TIME_TYPE, 1);
    let size = *[8, 8, 4, 4]
        .get(kind as usize)
        .ok_or_else(|| Stop(format!("the size of a timestamp of type {kind} is not known")))?;
    cursor.need(size)?;
    if kind == 2 {
        cursor.public_number(&payload::COUNTER, size);
        return Ok(());
    }
    // With its top bit clear, the count is of the era that starts in 2036 (RFC 4330 3).
    let seconds = i64::from(cursor.peek(4)) + if cursor.peek(1) < 0x80 { 1 << 32 } else { 0 }
        - SECONDS_FROM_1900_TO_1970;
    let fraction = i64::from(big_endian(&cursor.left()[4..size]));
    let time = Time(seconds * 1_000_000_000 + ((fraction * 1_000_000_000) >> 32));
    cursor.take(&payload::TIME, size, Datum::Time(time)).privacy = Privacy::Public;
    Ok(())
}

fn identity(cursor: &mut Cursor<'_>, role: Option<u32>) -> Result<(), Stop> {
    cursor.code(&payload::ID_TYPE, 1);
    let size = length(cursor, 2)?;
    // A hashed UID is binary even where its type says URI.
    if !is_plain(&cursor.left()[..size]) {
        data(cursor, &payload::DATA, size);
        return Ok(());
    }
    let node =
        cursor.take(&payload::IDENTITY, size, Datum::Text(Span::of(cursor.at..cursor.at + size)));
    if matches!(role, Some(1 | 2)) {
        node.privacy = Privacy::Identity(Party::User);
    }
    Ok(())
}

fn policy(cursor: &mut Cursor<'_>) -> Result<(), Stop> {
    cursor.public_number(&payload::POLICY, 1);
    let names = if cursor.code(&payload::PROTOCOL, 1) == 0 {
        parameter::TYPE.codes()
    } else {
        some_codes(&[])
    };
    let end = length(cursor, 2)? + cursor.at;
    cursor.group(&payload::PARAMETERS, Datum::List, Slot::Named, |cursor| {
        while cursor.at < end {
            if cursor.at + 2 > end || cursor.at + 2 + usize::from(cursor.left()[1]) > end {
                return Err(Stop("a policy parameter reaches past its payload".into()));
            }
            cursor.group(&payload::PARAMETER, Datum::Object, Slot::Inline, |cursor| {
                cursor.code_of(&parameter::TYPE, 1, names);
                match cursor.public_number(&LENGTH, 1) as usize {
                    size @ 1..=4 => _ = cursor.public_number(&parameter::VALUE, size),
                    size => data(cursor, &parameter::DATA, size),
                }
            });
        }
        Ok(())
    })
}
