//! Locations (8.2.3.21), with coordinates and altitude as in TS 23.032 6.

use super::cursor::{Cursor, Misfit, Parsed};
use super::list::{After, Count};
use crate::finding::{Code, Finding};
use crate::protocol::place::octets::is_zero;
use crate::protocol::place::plausible::is_location;
use crate::protocol::tables::parts::list::LOCATION;
use crate::protocol::tables::parts::location::*;
use crate::protocol::tree::{Datum, Slot};

#[inline(never)]
pub(super) fn one(cursor: &mut Cursor<'_>) -> Parsed {
    cursor.need(1)?;
    let kind = cursor.peek(1);
    if let Some(&size) = SIZES.get(kind as usize).filter(|_| !is_location(cursor.left())) {
        let expected = format!("{} for location type {kind}", 1 + size);
        // The value is still plain if the length only counts the padding too.
        if !cursor.left().get(1 + size..).is_some_and(is_zero) {
            return Err(Misfit(expected));
        }
        cursor.wrong_length(&expected);
    }
    location(cursor)?;
    cursor.padding(cursor.left().len());
    Ok(Datum::Object)
}

#[inline(never)]
pub(super) fn list(cursor: &mut Cursor<'_>) -> Parsed {
    Count::read(cursor)?
        .entries(cursor, |cursor| cursor.group(&LOCATION, Datum::Object, Slot::Inline, location))
}

fn location(cursor: &mut Cursor<'_>) -> Result<After, Misfit> {
    let kind = cursor.code(&TYPE, 1);
    let Some(&size) = SIZES.get(kind as usize) else {
        cursor.rest();
        return Ok(After::Lost);
    };
    cursor.need(size)?;
    if (1..=3).contains(&kind) {
        plmn(cursor);
    }
    match kind {
        1 => {
            cursor.spare_bits(4, 0xf000_0000);
            cursor.bits(&ECI, 4, 0x0fff_ffff);
            cursor.at += 4;
        }
        2 => _ = cursor.number(&TAC, 2),
        4 => _ = cursor.number(&SERVICE_AREA, 2),
        5 => _ = cursor.number(&MBSFN_AREA, 1),
        6 => coordinates(cursor),
        7 => altitude(cursor),
        _ => {}
    }
    Ok(After::GoOn)
}

/// Six octets.
pub(super) fn coordinates(cursor: &mut Cursor<'_>) {
    cursor.take(&LATITUDE, 3, Datum::Degrees(latitude(cursor.peek(3))));
    cursor.take(&LONGITUDE, 3, Datum::Degrees(longitude(cursor.peek(3))));
}

/// In degrees, from a sign and a magnitude in 24 bits.
pub(crate) fn latitude(coded: u32) -> f64 {
    f64::from(sign_and_magnitude(coded, 24)) * 90.0 / f64::from(1 << 23)
}

/// In degrees, from 24 bits of two's complement.
pub(crate) fn longitude(coded: u32) -> f64 {
    f64::from((coded << 8).cast_signed() >> 8) * 360.0 / f64::from(1 << 24)
}

/// Two octets.
pub(super) fn altitude(cursor: &mut Cursor<'_>) {
    cursor.take(&ALTITUDE, 2, Datum::Number(sign_and_magnitude(cursor.peek(2), 16).into()));
}

fn sign_and_magnitude(coded: u32, bits: u32) -> i32 {
    let sign = 1 << (bits - 1);
    let magnitude = (coded & (sign - 1)).cast_signed();
    if coded & sign == 0 { magnitude } else { -magnitude }
}

/// Three octets of swapped digits, where F stands for a missing third digit (TS 24.008 10.5.1.3).
pub(super) fn plmn(cursor: &mut Cursor<'_>) {
    let coded = cursor.peek(3);
    let digit = |shift: u32| b"0123456789abcdef"[(coded >> shift & 15) as usize];
    let (mcc, mnc) = ([16, 20, 8].map(digit), [0, 4, 12].map(digit));
    let mnc = mnc.strip_suffix(b"f").unwrap_or(&mnc);
    for (item, digits, mask) in [(&MCC, &mcc[..], 0xff_0f00), (&MNC, mnc, 0x00_f0ff)] {
        let text = cursor.message.annex_text(digits);
        cursor.mark(item, 3, text).keep_bits(mask);
    }
    if !mcc.iter().chain(mnc).all(u8::is_ascii_digit) {
        let finding = Finding::new(
            Code::ReservedValue,
            cursor.at..cursor.at + 3,
            "the MCC and MNC should be decimal digits",
        );
        cursor.report(finding.quoting(cursor.body.octets));
    }
    cursor.at += 3;
}
