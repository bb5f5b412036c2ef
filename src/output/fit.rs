//! Fits text into the room that there is.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Breaks text at spaces into lines of at most `width` columns. A longer word stays whole, so that
/// it can be copied.
pub(super) fn wrapped(mut text: &str, width: usize) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let line = match Some(text).filter(|text| !text.is_empty())? {
            whole if whole.len() <= width || whole.width() <= width => whole,
            long => {
                let breaks = || long.match_indices(' ').map(|(at, _)| &long[..at]);
                breaks()
                    .take_while(|line| line.width() <= width)
                    .last()
                    .or(breaks().next())
                    .unwrap_or(long)
            }
        };
        text = text[line.len()..].trim_start_matches(' ');
        Some(line)
    })
}

/// As [`wrapped`], but a longer word is cut, so that no line is too long.
pub(super) fn fitted(text: &str, width: usize) -> impl Iterator<Item = &str> {
    wrapped(text, width).flat_map(move |line| pieces(line, width))
}

/// Cuts a line that has no space to break at into pieces of at most `width` columns.
pub(super) fn pieces(mut text: &str, width: usize) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut used = 0;
        let overflows = |&(at, c): &(usize, char)| {
            used += c.width().unwrap_or(0);
            at > 0 && used > width
        };
        let end = text.char_indices().find(overflows).map_or(text.len(), |(at, _)| at);
        let (piece, rest) = text.split_at(end);
        text = rest;
        Some(piece).filter(|piece| !piece.is_empty())
    })
}

/// At most `limit` characters, of which the last is an ellipsis if any were dropped.
pub(super) fn shortened(text: &str, limit: usize) -> String {
    match text.chars().nth(limit) {
        Some(_) => text.chars().take(limit - 1).chain(['…']).collect(),
        None => text.into(),
    }
}
