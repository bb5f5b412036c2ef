//! Splits text at an ASCII character. `str`'s own methods take three times the instructions, and
//! a message is split some hundred times.

/// As `str::split_once`.
#[inline]
pub(super) fn split_once(text: &str, separator: u8) -> Option<(&str, &str)> {
    let at = memchr::memchr(separator, text.as_bytes())?;
    Some((&text[..at], &text[at + 1..]))
}

/// Up to the first separator, or all of it.
#[inline]
pub(super) fn before(text: &str, separator: u8) -> &str {
    split_once(text, separator).map_or(text, |(start, _)| start)
}

/// As `str::split`.
pub(super) fn split(text: &str, separator: u8) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let piece = before(rest?, separator);
        rest = rest?.get(piece.len() + 1..);
        Some(piece)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_splits_as_str_does() {
        for text in ["", ";", "a", "a;", ";é;;b", "é;é"] {
            assert_eq!(split_once(text, b';'), text.split_once(';'));
            assert!(split(text, b';').eq(text.split(';')), "{text}");
        }
    }
}
