//! What is wrong with a filter, and where.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::text::escaped;

/// Characters of the filter that are shown before the place, and from it on.
const CONTEXT: usize = 36;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FilterError {
    /// In octets of the filter.
    pub place: Range<usize>,
    pub text: String,
}

impl FilterError {
    pub(super) fn new(place: Range<usize>, text: impl Into<String>) -> Self {
        Self { place, text: text.into() }
    }

    /// The filter around the place, safe for a terminal, and a line that points at the place.
    pub fn excerpt(&self, filter: &str) -> [String; 2] {
        let show = |text: &str| escaped(&text.replace(['\n', '\r', '\t'], " "));
        let Range { start, end } = self.place;
        let from = filter[..start].char_indices().nth_back(CONTEXT).map_or(0, |(at, _)| at);
        let beyond = filter[start..].char_indices().nth(CONTEXT);
        let to = beyond.map_or(filter.len(), |(at, _)| start + at);
        let before = [if from > 0 { "…" } else { "" }, &show(&filter[from..start])].concat();
        let marked = show(&filter[start..end.min(to)]).width().max(1);
        [
            before.clone() + &show(&filter[start..to]) + beyond.map_or("", |_| "…"),
            " ".repeat(before.width()) + &"^".repeat(marked),
        ]
    }
}
