//! Values of a fixed size: numbers, codes and bit maps.

use super::cursor::{Cursor, Parsed};
use crate::finding::{Code, Finding};
use crate::protocol::message::Depth;
use crate::protocol::schema::{Codes, Item};
use crate::protocol::tables;
use crate::protocol::tree::{Datum, Slot};

pub(super) fn number(cursor: &mut Cursor<'_>, size: usize, spare: usize) -> Parsed {
    cursor.exactly(size, spare)?;
    cursor.number(cursor.item(), size);
    cursor.spare(spare);
    Ok(Datum::Single)
}

#[inline(never)]
pub(super) fn date(cursor: &mut Cursor<'_>) -> Parsed {
    cursor.exactly(5, 0)?;
    let seconds = cursor.left().iter().fold(0, |number, &octet| number << 8 | i64::from(octet));
    cursor.take(cursor.item(), 5, Datum::Number(seconds));
    Ok(Datum::Single)
}

pub(super) fn code(cursor: &mut Cursor<'_>, size: usize, codes: Codes) -> Parsed {
    cursor.exactly(size, 0)?;
    cursor.code_of(cursor.item(), size, codes);
    Ok(Datum::Single)
}

#[inline(never)]
pub(super) fn first_bit(cursor: &mut Cursor<'_>, codes: Codes) -> Parsed {
    cursor.exactly(1, 1)?;
    let bit = cursor.bits(cursor.item(), 1, 0x80);
    cursor.name(bit, codes);
    let size = cursor.left().len();
    cursor.spare_bits(size, 0x7fff >> (16 - 8 * size));
    Ok(Datum::Single)
}

#[inline(never)]
pub(super) fn zero_or_not(cursor: &mut Cursor<'_>, codes: Codes) -> Parsed {
    cursor.exactly(2, 0)?;
    let value = cursor.peek(2);
    cursor.take(cursor.item(), 2, Datum::Code { value, name: codes.name(value.min(1)) });
    Ok(Datum::Single)
}

pub(super) fn pair(cursor: &mut Cursor<'_>, items: &'static [Item; 2]) -> Parsed {
    cursor.exactly(2, 0)?;
    for item in items {
        cursor.number(item, 1);
    }
    Ok(Datum::Object)
}

pub(super) fn one_or_two(cursor: &mut Cursor<'_>, items: &'static [Item; 2]) -> Parsed {
    if cursor.field.length != 1 {
        return pair(cursor, items);
    }
    cursor.number(&items[0], 1);
    Ok(Datum::Object)
}

pub(super) fn flags(cursor: &mut Cursor<'_>, flags: &'static [Item]) -> Parsed {
    cursor.exactly(2, 0)?;
    let bits = cursor.peek(2);
    cursor.group(cursor.item(), Datum::Flags(bits as u16), Slot::Inline, |cursor| {
        let mut shown = if cursor.message.depth == Depth::Whole { u16::MAX } else { bits as u16 };
        while shown != 0
            && let Some(flag) = flags.get(shown.leading_zeros() as usize)
        {
            let mask = 0x8000 >> shown.leading_zeros();
            cursor.mark(flag, 2, Datum::Flag(bits & mask != 0)).keep_bits(mask);
            shown ^= mask as u16;
        }
        cursor.spare_bits(2, 0xffff >> flags.len());
        cursor.at += 2;
    });
    Ok(Datum::Single)
}

/// Release 18 keeps the acknowledgement bit here and Release 19 clears it, so both are right.
#[inline(never)]
pub(super) fn subtype(cursor: &mut Cursor<'_>, named_by: Option<u8>) -> Parsed {
    cursor.exactly(1, 1)?;
    let body = cursor.body;
    let protocol = named_by.map_or(Some(body.protocol), |id| {
        let name = body.fields(body.first).find(|field| body.octets[field.start] == id)?;
        tables::by_name(body.octets.get(name.value)?.first_chunk()?)
    });
    let (value, octet) = (cursor.peek(1), cursor.at..cursor.at + 1);
    let acknowledged = protocol.and_then(|protocol| protocol.message(value as u8));
    let name = acknowledged.map(|message| message.name);
    cursor.take(cursor.item(), 1, Datum::Code { value, name });
    if value > 0x1f {
        let text = "the three bits before the subtype in Message Type should be zero";
        cursor.report(Finding::new(Code::SpareNotZero, octet, text).quoting(body.octets));
    } else if let Some(protocol) = protocol.filter(|_| name.is_none()) {
        let text = format!("Message Type should be a subtype of {}, but is {value}", protocol.name);
        cursor.report(Finding::new(Code::ReservedValue, octet, text));
    } else if let Some(message) = acknowledged
        && u32::from(message.subtype) != value
        && !message.may_ask_ack
    {
        let text = format!(
            "Message Type should be a subtype, but is {value}: {} has no acknowledgement bit",
            message.name
        );
        cursor.report(Finding::new(Code::ReservedValue, octet, text));
    }
    cursor.spare(1);
    Ok(Datum::Single)
}
