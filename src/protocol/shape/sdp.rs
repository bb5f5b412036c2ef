//! A session description, kept as text with a node for each line.

use super::cursor::Cursor;
use crate::protocol::schema::{Item, unkeyed};
use crate::protocol::tree::{Datum, Slot, Span};

const LINE: Item = unkeyed("Line");

#[inline(never)]
pub(super) fn read(cursor: &mut Cursor<'_>) -> Datum {
    let (sent, ns3) = (cursor.left(), cursor.body.ns3);
    let whole = if ns3 {
        let lines = lines(sent, b';').map(|(line, _)| [line, b"\r\n"].concat());
        cursor.message.annex_text(&lines.collect::<Vec<_>>().concat())
    } else {
        Datum::Text(Span::of(cursor.field.value.clone()))
    };
    cursor.group(cursor.item(), whole, Slot::Inline, |cursor| {
        for (line, size) in lines(sent, if ns3 { b';' } else { b'\n' }) {
            cursor.take(&LINE, size, Datum::Text(Span::of(cursor.at..cursor.at + line.len())));
        }
    });
    Datum::Single
}

/// Each line without its ending, and its size with it. The simulator ends lines with a semicolon,
/// which also parts parameters, so that one ends a line only where another starts.
fn lines(mut text: &[u8], ending: u8) -> impl Iterator<Item = (&[u8], usize)> {
    std::iter::from_fn(move || {
        let ends_line = |&at: &usize| {
            text[at] == ending && (ending == b'\n' || matches!(text[at + 1..], [] | [_, b'=', ..]))
        };
        let end = (0..text.len()).find(ends_line);
        let (line, size) = end.map_or((text, text.len()), |end| (&text[..end], end + 1));
        text = &text[size..];
        (size > 0).then(|| (line.strip_suffix(b"\r").unwrap_or(line), size))
    })
}
