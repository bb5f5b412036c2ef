//! Track Info (8.2.3.13).

use super::cursor::{Cursor, Misfit, Parsed};
use super::text::{self, Syntax};
use crate::finding::{Code, Finding};
use crate::protocol::place::octets::is_zero;
use crate::protocol::place::plausible::inner_padding;
use crate::protocol::tables::parts::track::*;
use crate::protocol::tree::{Datum, Slot, Span};
use crate::rtcp::WORD;
use crate::text::counted;

#[inline(never)]
pub(super) fn read(cursor: &mut Cursor<'_>) -> Parsed {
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
        if type_length == 0 {
            let text = "Participant Type should have at least one character, but is empty";
            cursor.report(Finding::new(Code::InvalidText, length_octet.clone(), text));
        }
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
