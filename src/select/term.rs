//! A side of a comparison that takes its values from the message.

use super::name::Name;
use super::scalar::{Probe, Scalar, Subject};

#[derive(Clone, Debug)]
pub(crate) enum Term {
    Name(&'static Name),
    /// Works on each value.
    Each(Operation, Box<Term>),
    Count(Box<Term>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operation {
    Mask(i64),
    Length,
    Lower,
    Upper,
    Slice(Slice),
}

/// An offset below 0 counts from the end.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Slice {
    Counted { start: isize, length: usize },
    Through { start: isize, last: isize },
}

impl Term {
    #[inline]
    pub(super) fn any(&self, subject: Subject<'_>, probe: Probe<'_>) -> bool {
        match self {
            Self::Name(name) => name.any(subject, probe),
            Self::Each(operation, term) => {
                term.any(subject, &mut |value| operation.apply(value, probe))
            }
            Self::Count(term) => {
                let mut count = 0;
                term.any(subject, &mut |_| {
                    count += 1;
                    false
                });
                // As in Wireshark, a function of a name that is absent has no value.
                count > 0 && probe(Scalar::Number(count))
            }
        }
    }
}

impl Operation {
    fn apply(self, value: Scalar<'_>, probe: Probe<'_>) -> bool {
        match (self, value.octets()) {
            (Self::Mask(mask), _) => {
                value.integer().is_some_and(|number| probe(Scalar::Number(number & mask)))
            }
            (_, None) => false,
            (Self::Length, Some(octets)) => probe(Scalar::Number(octets.len() as i64)),
            (Self::Lower, Some(octets)) => probe(Scalar::Text(&octets.to_ascii_lowercase())),
            (Self::Upper, Some(octets)) => probe(Scalar::Text(&octets.to_ascii_uppercase())),
            (Self::Slice(slice), Some(octets)) => {
                slice.of(octets).map(Scalar::Octets).is_some_and(probe)
            }
        }
    }
}

impl Slice {
    /// `i:length`, `i-last`, `i`, `:length` or `i:`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let offset = |text: &str| text.trim().parse().ok();
        if let Some((start, length)) = text.split_once(':') {
            let start = if start.is_empty() { 0 } else { offset(start)? };
            return Some(match length.trim() {
                "" => Self::Through { start, last: -1 },
                length => Self::Counted { start, length: length.parse().ok()? },
            });
        }
        let dash = text.match_indices('-').map(|(at, _)| at).find(|&at| at > 0);
        let (start, last) = dash.map_or((text, text), |at| (&text[..at], &text[at + 1..]));
        Some(Self::Through { start: offset(start)?, last: offset(last)? })
    }

    fn of(self, octets: &[u8]) -> Option<&[u8]> {
        let index = |at: isize| usize::try_from(at).ok().or(octets.len().checked_add_signed(at));
        match self {
            Self::Counted { start, length } => octets.get(index(start)?..)?.get(..length),
            Self::Through { start, last } => octets.get(index(start)?..=index(last)?),
        }
    }
}
