//! Fits text into the room that there is.

use unicode_width::UnicodeWidthStr;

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

/// At most `limit` characters, of which the last is an ellipsis if any were dropped.
pub(super) fn shortened(text: &str, limit: usize) -> String {
    match text.chars().nth(limit) {
        Some(_) => text.chars().take(limit - 1).chain(['…']).collect(),
        None => text.into(),
    }
}
