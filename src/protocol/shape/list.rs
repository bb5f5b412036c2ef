//! Lists that start with a count.

use std::ops::Range;

use super::cursor::{Cursor, Misfit, Parsed};
use super::text::{self, Syntax};
use crate::finding::{Code, Finding};
use crate::protocol::place::legacy::Legacy;
use crate::protocol::place::octets::is_zero;
use crate::protocol::place::plausible::entry_length_size;
use crate::protocol::schema::Privacy;
use crate::protocol::tables::mcpt;
use crate::protocol::tables::parts::list::{COUNT, ENTRY_LENGTH, SSRC, URI};
use crate::protocol::tree::{Datum, NodeRole, Slot};
use crate::rtcp::WORD;
use crate::text::counted;

/// What reading one entry says of the rest of its list.
#[derive(PartialEq)]
pub(super) enum After {
    GoOn,
    /// The entry's size is not known, so it took all that was left.
    Lost,
}

pub(super) struct Count {
    stated: usize,
    octets: Range<usize>,
}

impl Count {
    pub fn read(cursor: &mut Cursor<'_>) -> Result<Self, Misfit> {
        cursor.need(1)?;
        Ok(Self {
            octets: cursor.at..cursor.at + 1,
            stated: cursor.public_number(&COUNT, 1) as usize,
        })
    }

    /// Reads entries to the end of the value.
    pub fn entries(
        self,
        cursor: &mut Cursor<'_>,
        mut entry: impl FnMut(&mut Cursor<'_>) -> Result<After, Misfit>,
    ) -> Parsed {
        let (label, field) = (cursor.item().label, cursor.field);
        let mut entries = 0;
        while let left @ [_, ..] = cursor.left() {
            if entries == self.stated
                && left.len() < WORD
                && is_zero(left)
                && field.value.end == field.padded_end()
            {
                cursor.padding(left.len());
                let text = format!(
                    "the length of {label} should not count padding, but counts {}",
                    counted(left.len(), "zero octet")
                );
                cursor.report(Finding::new(Code::PaddingInLength, field.length_octets(), text));
                break;
            }
            if entry(cursor)? == After::Lost {
                return Ok(Datum::List);
            }
            entries += 1;
        }
        if entries != self.stated {
            let text = format!("the count of {label} is {}, but it has {entries}", self.stated);
            cursor.report(Finding::new(Code::CountMismatch, self.octets, text));
        }
        Ok(Datum::List)
    }
}

#[inline(never)]
pub(super) fn uris(cursor: &mut Cursor<'_>, may_be_empty: bool) -> Parsed {
    // Only the figure of the List of Queued Users draws two octets.
    let size = if cursor.definition.id == mcpt::QUEUED_USERS.id {
        entry_length_size(cursor.left()).unwrap_or(1)
    } else {
        1
    };
    if size == 2 {
        Legacy::TwoEntryLengthOctets.report(cursor.at + 1, &mut cursor.message.findings);
    }
    Count::read(cursor)?.entries(cursor, |cursor| {
        cursor.need(size)?;
        let length_octets = cursor.at..cursor.at + size;
        let length = cursor.public_number(&ENTRY_LENGTH, size) as usize;
        cursor.last().role = NodeRole::EntryLength;
        cursor.need(length)?;
        let syntax = if length == 0 && may_be_empty { Syntax::Text } else { Syntax::Uri };
        let node = text::text(cursor, &URI, length, syntax, length_octets);
        cursor.message.nodes[node].slot = Slot::Inline;
        Ok(After::GoOn)
    })
}

#[inline(never)]
pub(super) fn ssrcs(cursor: &mut Cursor<'_>) -> Parsed {
    let count = Count::read(cursor)?;
    let spare = cursor.left().len() % WORD;
    match spare {
        1 => {}
        2 if cursor.left().len() / WORD == count.stated => {
            Legacy::SsrcsWithTwoSpare.report(cursor.at, &mut cursor.message.findings)
        }
        _ => {
            return Err(Misfit(format!(
                "{} for a count of {}",
                2 + WORD * count.stated,
                count.stated
            )));
        }
    }
    cursor.spare(spare);
    count.entries(cursor, |cursor| {
        cursor.number(&SSRC, WORD);
        if spare != 1 {
            // The coding is a guess.
            cursor.last().privacy = Privacy::Personal;
        }
        cursor.last().slot = Slot::Inline;
        Ok(After::GoOn)
    })
}
