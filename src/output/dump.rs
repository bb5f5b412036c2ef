//! Octets in rows of sixteen.

use std::ops::Range;

use anstyle::Style;

use super::style::{self, Look};
use super::write::{Append, put};

const ROW: usize = 16;
/// Where the octets start in a row.
const LEFT: usize = 6;
/// No more rows than this are marked for one finding.
const MARKED_ROWS: usize = 3;

/// The column of an octet, from the start of its row.
fn column(offset: usize) -> usize {
    LEFT + 3 * (offset % ROW) + offset % ROW / 8
}

pub(super) fn character(octet: u8) -> char {
    if octet.is_ascii_graphic() { char::from(octet) } else { '.' }
}

fn push_row(out: &mut String, row: usize, octets: &[u8], look: Look) {
    look.styled(out, style::FAINT, |out| put!(out, "{:04x}", row * ROW));
    for (index, octet) in octets.iter().enumerate() {
        out.spaces(if index % 8 == 0 { 2 } else { 1 });
        out.hex(&[*octet]);
    }
}

pub(super) fn push_dump(out: &mut String, indent: &str, octets: &[u8], look: Look) {
    for (row, octets) in octets.chunks(ROW).enumerate() {
        out.push_str(indent);
        push_row(out, row, octets, look);
        out.spaces(column(ROW - 1) - column(octets.len() - 1) + 2);
        out.extend(octets.iter().copied().map(character));
        out.push('\n');
    }
}

/// The rows that hold `marked`, and the one before for its context.
pub(super) fn rows_around(size: usize, marked: &Range<usize>) -> Range<usize> {
    let first = marked.start.min(size.saturating_sub(1)) / ROW;
    first.saturating_sub(1)
        ..marked.end.div_ceil(ROW).clamp(first + 1, first + MARKED_ROWS).min(size.div_ceil(ROW))
}

/// Those rows with carets under the marked octets. An empty range is marked where it would start.
pub(crate) fn push_excerpt(
    out: &mut String,
    indent: &str,
    octets: &[u8],
    marked: &Range<usize>,
    style: Style,
    look: Look,
) {
    for row in rows_around(octets.len(), marked) {
        let shown = row * ROW..octets.len().min((row + 1) * ROW);
        out.push_str(indent);
        push_row(out, row, &octets[shown.clone()], look);
        out.push('\n');
        let (start, end) = (marked.start.max(shown.start), marked.end.min(shown.end));
        let carets = if start < end {
            column(start)..column(end - 1) + 2
        } else if marked.is_empty() && shown.contains(&marked.start) {
            column(start)..column(start) + 1
        } else if marked.start == octets.len() && shown.end == octets.len() {
            column(shown.end - 1) + 3..column(shown.end - 1) + 4
        } else {
            continue;
        };
        out.push_str(indent);
        out.spaces(carets.start);
        look.line(out, style, &"^".repeat(carets.len()));
    }
}
