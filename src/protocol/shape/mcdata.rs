//! The values that only MCData has (TS 24.282 15.2).

use std::ops::Range;

use super::cursor::Cursor;
use super::location;
use crate::protocol::place::octets::big_endian;
use crate::protocol::schema::{Codes, Item, Party, Privacy, unkeyed};
use crate::protocol::tables::mcdata::{application, payload, protected};
use crate::protocol::tree::{Datum, NodeRole, Span};
use crate::text::is_printable_ascii;

const IEI: Item = unkeyed("IEI");
const LENGTH: Item = unkeyed("Length");
const ORIGINAL_TYPE: Item = unkeyed("Type");
const IV: Item = unkeyed("IV");
const PAYLOAD_TYPE: Item = unkeyed("Payload type");
const CIPHERTEXT: Item = unkeyed("Ciphertext");
const TAG: Item = unkeyed("Authentication tag");

// The places in a protected value.
pub(crate) const KEY_ID: Range<usize> = 28..32;
const CIPHERTEXT_LENGTH: Range<usize> = 33..35;
const TAG_SIZE: usize = 16;

#[inline(never)]
pub(super) fn nibble(cursor: &mut Cursor<'_>, codes: Codes) -> Datum {
    cursor.bits(&IEI, 1, 0xf0);
    cursor.last().role = NodeRole::Id;
    let value = cursor.bits(cursor.item(), 1, 0x0f);
    cursor.name(value, codes);
    Datum::Single
}

#[inline(never)]
pub(super) fn uuid(cursor: &mut Cursor<'_>) -> Datum {
    let octets = cursor.left();
    let groups = [0..4, 4..6, 6..8, 8..10, 10..16].map(|group| hex::encode(&octets[group]));
    let text = cursor.message.annex_text(groups.join("-").as_bytes());
    let node = cursor.take(cursor.item(), 16, text);
    // Versions 1, 2 and 6 end in the MAC address of the device that made them (RFC 9562).
    if matches!(octets[6] >> 4, 1 | 2 | 6) {
        node.privacy = Privacy::Identity(Party::Session);
    }
    Datum::Single
}

#[inline(never)]
pub(super) fn free_text(cursor: &mut Cursor<'_>) -> Datum {
    text(cursor, cursor.item());
    Datum::Single
}

fn text(cursor: &mut Cursor<'_>, item: &'static Item) {
    let size = cursor.left().len();
    cursor.take(item, size, Datum::Text(Span::of(cursor.at..cursor.at + size)));
}

fn octets(cursor: &mut Cursor<'_>, item: &'static Item, size: usize) {
    cursor.take(item, size, Datum::Octets(Span::of(cursor.at..cursor.at + size)));
}

#[inline(never)]
pub(super) fn payload(cursor: &mut Cursor<'_>) -> Datum {
    if cursor.left().is_empty() {
        cursor.wrong_length("at least 1");
        return Datum::Object;
    }
    let (kind, data) = (cursor.code(&payload::TYPE, 1), cursor.left());
    match (kind, data) {
        (payload::PLAIN_TEXT | payload::HYPERLINKS | payload::FILE_URL, _) => {
            text(cursor, &payload::TEXT);
        }
        (payload::COORDINATES, [_, _, _, _, _, _]) => location::coordinates(cursor),
        (payload::HEIGHT, [_, _]) => location::altitude(cursor),
        (payload::COORDINATES | payload::HEIGHT, _) => {
            cursor.wrong_length(if kind == payload::HEIGHT {
                "3 for an altitude"
            } else {
                "7 for a location"
            });
            octets(cursor, &payload::HEX, data.len());
        }
        (payload::ENHANCED_STATUS, _) => enhanced_status(cursor),
        (payload::TIMESTAMP, [length, rest @ ..]) if usize::from(*length) == rest.len() => {
            cursor.public_number(&LENGTH, 1);
            text(cursor, &payload::TEXT);
        }
        (payload::CODED_TEXT, [high, low, ..]) => {
            cursor.public_number(&payload::CHARSET, 2);
            // The numbers of ASCII and UTF-8 in IANA's registry.
            match (high, low) {
                (0, 3 | 106) => text(cursor, &payload::TEXT),
                _ => octets(cursor, &payload::HEX, data.len() - 2),
            }
        }
        _ => octets(cursor, &payload::HEX, data.len()),
    }
    Datum::Object
}

/// Some senders write the number in digits and some in binary, so both readings are given.
fn enhanced_status(cursor: &mut Cursor<'_>) {
    let data = cursor.left();
    if is_printable_ascii(data) {
        text(cursor, &payload::TEXT);
    } else {
        octets(cursor, &payload::HEX, data.len());
    }
    if (1..=4).contains(&data.len()) {
        cursor.mark(&payload::STATUS, 0, Datum::Number(big_endian(data).into()));
    }
}

#[inline(never)]
pub(super) fn application_id(cursor: &mut Cursor<'_>) -> Datum {
    if cursor.left().is_empty() {
        cursor.wrong_length("at least 1");
    } else if matches!(cursor.code(&application::TYPE, 1), 1 | 2) {
        text(cursor, &application::TEXT);
    } else {
        octets(cursor, &application::HEX, cursor.left().len());
    }
    Datum::Object
}

/// Whether the header is there, and states the size of the ciphertext and the tag that follow it.
pub(crate) fn is_protected_layout(value: &[u8]) -> bool {
    let stated = value.get(CIPHERTEXT_LENGTH).map(|length| big_endian(length) as usize);
    stated.is_some_and(|size| size >= TAG_SIZE && CIPHERTEXT_LENGTH.end + size == value.len())
}

#[inline(never)]
pub(super) fn protected(cursor: &mut Cursor<'_>) -> Datum {
    if !is_protected_layout(cursor.left()) {
        cursor.rest();
        return Datum::Object;
    }
    cursor.public_number(&ORIGINAL_TYPE, 1);
    let seconds = i64::from(cursor.peek(1)) << 32 | i64::from(big_endian(&cursor.left()[1..5]));
    cursor.take(&protected::TIME, 5, Datum::Number(seconds)).privacy = Privacy::Public;
    cursor.public_number(&protected::PAYLOAD_ID, 4);
    cursor.public_number(&protected::SEQUENCE, 1);
    cursor.code(&protected::ALGORITHM, 1);
    octets(cursor, &IV, 16);
    let purpose = cursor.peek(1) >> 4;
    cursor.mark(&protected::PURPOSE, 0, Datum::Masked);
    cursor.name(purpose, protected::PURPOSE.codes());
    cursor.number(&protected::KEY_ID, KEY_ID.len());
    cursor.public_number(&PAYLOAD_TYPE, 1);
    let size = cursor.public_number(&LENGTH, CIPHERTEXT_LENGTH.len()) as usize;
    octets(cursor, &CIPHERTEXT, size - TAG_SIZE);
    octets(cursor, &TAG, TAG_SIZE);
    Datum::Object
}
