//! Track Info (8.2.3.13).

use std::ops::Range;

use super::cursor::{Cursor, Misfit, Outcome};
use super::text::{self, Syntax};
use crate::finding::{Code, Finding};
use crate::protocol::layout::is_zero;
use crate::protocol::tables::parts::track::*;
use crate::protocol::tree::{Datum, Slot, Span};
use crate::rtcp::WORD;
use crate::text::counted;

fn inner_padding(type_length: usize) -> usize {
    type_length.next_multiple_of(WORD) - type_length
}

/// How many octets the value has beyond its length, since the length may leave out the padding of
/// the Participant Type.
pub(in crate::protocol) fn uncounted_padding(octets: &[u8], value: &Range<usize>) -> usize {
    let Some(&[_, type_length, ref rest @ ..]) = octets.get(value.clone()) else { return 0 };
    let (type_length, padding) = (usize::from(type_length), inner_padding(type_length.into()));
    let left_out = rest
        .len()
        .checked_sub(type_length)
        .is_some_and(|references| references.is_multiple_of(WORD));
    let Some(after) = octets.get(value.end..value.end + padding).filter(|_| left_out) else {
        return 0;
    };
    // If the zeros come only at the end, the padding is not uncounted but missing.
    let inner = value.start + 2 + type_length;
    if is_zero(after) && !is_zero(&octets[inner..inner + padding]) { 0 } else { padding }
}

pub(super) fn accepts(value: &[u8]) -> bool {
    matches!(value, [0 | 1, type_length, rest @ ..] if rest.len() >= usize::from(*type_length))
}

pub(super) fn read(cursor: &mut Cursor<'_>) -> Outcome {
    cursor.need(2)?;
    cursor.code(&QUEUEING, 1);
    let length_octet = cursor.at..cursor.at + 1;
    let type_length = cursor.public_number(&TYPE_LENGTH, 1) as usize;
    let padding = inner_padding(type_length);
    let expected =
        || format!("{} plus 4 for each of one or more references", 2 + type_length + padding);
    let after_type =
        cursor.left().len().checked_sub(type_length).ok_or_else(|| Misfit(expected()))?;
    if after_type % WORD != padding && !after_type.is_multiple_of(WORD) {
        return Err(Misfit(expected()));
    }
    if cursor.body.ns3 && is_zero(&cursor.left()[..type_length]) {
        cursor.take(&TYPE, type_length, Datum::Text(Span::of(0..0)));
    } else {
        text::text(cursor, &TYPE, type_length, Syntax::Text, length_octet);
    }
    let inner = cursor.at..cursor.at + padding;
    if after_type % WORD != padding {
        let text = format!(
            "Participant Type should be followed by {} of padding, but the references start there",
            counted(padding, "octet")
        );
        cursor.report(Finding::new(Code::PaddingMissing, cursor.at..cursor.at, text));
    } else if let Some(first) = cursor.left()[..padding].iter().position(|&octet| octet != 0) {
        let text = "the padding after Participant Type should be zero";
        cursor.report(
            Finding::new(Code::PaddingNotZero, inner.start + first..inner.end, text)
                .quoting(cursor.body.octets),
        );
    }
    cursor.padding(after_type % WORD);
    if cursor.left().is_empty() && !cursor.body.ns3 {
        cursor.wrong_length(&expected());
    }
    cursor.group(&REFERENCES, Datum::List, Slot::Named, |cursor| {
        while !cursor.left().is_empty() {
            cursor.number(&REFERENCE, WORD);
            cursor.last().slot = Slot::Inline;
        }
    });
    Ok(Datum::Object)
}
