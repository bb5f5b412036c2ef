//! Reads and checks the padding after each field (8.1.3).

use std::ops::Range;

use crate::finding::{Code, Finding};
use crate::protocol::message::Message;
use crate::protocol::place::body::{Body, Site};
use crate::protocol::place::lookahead::Fit;
use crate::protocol::place::octets::is_zero;
use crate::protocol::schema::{FieldDef, Shape};
use crate::protocol::shape;
use crate::rtcp::WORD;
use crate::text::counted;

/// Whether a field's length can be believed. If not, it is unknown where its padding starts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stated {
    Sound,
    Wrong,
}

#[derive(Default)]
pub(super) struct Padding {
    /// Missing padding is reported once for each message.
    found_missing: bool,
}

impl Padding {
    /// Returns where the next field starts.
    #[inline(always)]
    pub fn read(
        &mut self,
        message: &mut Message,
        body: &Body<'_>,
        field: &Site,
        length: Stated,
    ) -> usize {
        let (start, due) = (field.value.end, body.after(field));
        if start == due {
            return due;
        }
        let end = match body.octets.get(start..due) {
            Some([0, 0] | [0, 0, 0]) => due,
            // Elsewhere, one zero could be the ID of field 0.
            Some([0]) if due == body.octets.len() => due,
            _ => {
                let end = end_of(body, start..due);
                if length == Stated::Sound
                    && let Some(fault) = self.fault(body, field, end)
                {
                    message.findings.push(fault);
                }
                end
            }
        };
        if start < end {
            message.push_framing(|| shape::padding(body.octets, start..end));
        }
        end
    }

    /// What is wrong with padding that ends at `end`.
    #[inline(never)]
    fn fault(&mut self, body: &Body<'_>, field: &Site, end: usize) -> Option<Finding> {
        let (start, due, size) = (field.value.end, body.after(field), body.octets.len());
        if end == due {
            let first = body.octets[start..due].iter().position(|&octet| octet != 0)?;
            let (code, what) = match field.definition {
                Some(FieldDef { shape: Shape::Code8(_), .. }) => {
                    (Code::SpareNotZero, "spare octet of")
                }
                _ => (Code::PaddingNotZero, "padding after"),
            };
            let text = format!("the {what} {} should be zero", body.name(field));
            return Some(Finding::new(code, start + first..end, text).quoting(body.octets));
        }
        let ends_early = due > size && (body.cut || body.rtcp_padded);
        if ends_early || std::mem::replace(&mut self.found_missing, true) {
            return None;
        }
        let instead =
            if end < size { "the next field starts there" } else { "the message ends first" };
        let (name, octets) = (body.name(field), counted(due - start, "octet"));
        let text = format!("{name} should be followed by {octets} of padding, but {instead}");
        Some(Finding::new(Code::PaddingMissing, start..due.min(size), text))
    }
}

/// Where padding that is due at `place` really ends: at its start, if a field stands there.
#[inline(never)]
fn end_of(body: &Body<'_>, Range { start, end: due }: Range<usize>) -> usize {
    let size = body.octets.len();
    let padding = &body.octets[start..due.min(size)];
    let next_is_here = match padding {
        _ if is_zero(&body.octets[start..size.min(start + WORD)]) => false,
        // Two zeros start no field, but one may be ID 0.
        [0, 0, ..] => false,
        _ => match (body.fit(start), is_zero(padding)) {
            (Fit::Bad, _) => false,
            (unpadded, true) => unpadded > body.fit(due),
            // Stray octets that read as a field are no coincidence.
            (unpadded, false) => unpadded >= body.fit(due),
        },
    };
    if next_is_here { start } else { start + padding.len() }
}
