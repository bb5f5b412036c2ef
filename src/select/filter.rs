//! A filter with its names looked up and its values read, and what it makes of a message.

use std::cmp::Ordering;

use regex::bytes::Regex;

use super::constant::Constant;
use super::scalar::{Scalar, Subject};
use super::term::Term;

#[derive(Clone, Debug)]
pub(crate) enum Filter {
    And(Vec<Filter>),
    Or(Vec<Filter>),
    Xor(Vec<Filter>),
    Not(Box<Filter>),
    /// False if the term has no value, whatever the quantifier.
    Test(Quantifier, Term, Predicate),
    /// Of every pair of their values.
    Compare(Quantifier, Term, Relation, Term),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantifier {
    Any,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// A question about one value.
#[derive(Clone, Debug)]
pub(crate) enum Predicate {
    Present,
    NotZero,
    Stands(Relation, Constant),
    Among(Vec<SetMember>),
    Contains(Vec<u8>),
    /// Contains this text, which is in lower case, in any case.
    Mentions(String),
    Matches(Regex),
    /// Its hex digits do.
    MatchesInHex(Regex),
}

#[derive(Clone, Debug)]
pub(crate) enum SetMember {
    One(Constant),
    /// With both ends.
    Range(Constant, Constant),
}

impl Filter {
    pub fn holds(&self, subject: Subject<'_>) -> bool {
        match self {
            Self::And(filters) => filters.iter().all(|filter| filter.holds(subject)),
            Self::Or(filters) => filters.iter().any(|filter| filter.holds(subject)),
            Self::Xor(filters) => {
                filters.iter().filter(|filter| filter.holds(subject)).count() % 2 == 1
            }
            Self::Not(filter) => !filter.holds(subject),
            Self::Test(quantifier, term, predicate) => {
                quantifier.holds(term, subject, |value| predicate.holds(value))
            }
            Self::Compare(quantifier, left, relation, right) => {
                quantifier.holds(left, subject, |value| {
                    quantifier.holds(right, subject, |other| relation.holds(value.order(other)))
                })
            }
        }
    }
}

impl Quantifier {
    fn holds(self, term: &Term, subject: Subject<'_>, test: impl Fn(Scalar<'_>) -> bool) -> bool {
        if self == Self::Any {
            return term.any(subject, &mut |value| test(value));
        }
        let mut is_present = false;
        let one_fails = term.any(subject, &mut |value| {
            is_present = true;
            !test(value)
        });
        is_present && !one_fails
    }
}

impl Relation {
    fn holds(self, order: Option<Ordering>) -> bool {
        let Some(order) = order else { return self == Self::Unequal };
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }
}

impl Predicate {
    pub(super) fn holds(&self, value: Scalar<'_>) -> bool {
        match self {
            Self::Present => true,
            Self::NotZero => value.integer().is_some_and(|number| number != 0),
            Self::Stands(relation, constant) => relation.holds(constant.place(value)),
            Self::Among(members) => members.iter().any(|member| member.has(value)),
            Self::Contains(part) => value.octets().is_some_and(|octets| {
                // In Wireshark, nothing contains the empty text.
                !part.is_empty() && memchr::memmem::find(octets, part).is_some()
            }),
            Self::Mentions(part) => value.octets().is_some_and(|octets| mentions(octets, part)),
            Self::Matches(pattern) => value.octets().is_some_and(|octets| pattern.is_match(octets)),
            Self::MatchesInHex(pattern) => value
                .octets()
                .is_some_and(|octets| pattern.is_match(hex::encode(octets).as_bytes())),
        }
    }
}

fn mentions(text: &[u8], part: &str) -> bool {
    if text.is_ascii() && !part.is_empty() {
        return text.windows(part.len()).any(|window| window.eq_ignore_ascii_case(part.as_bytes()));
    }
    String::from_utf8_lossy(text).to_lowercase().contains(part)
}

impl SetMember {
    fn has(&self, value: Scalar<'_>) -> bool {
        match self {
            Self::One(constant) => Relation::Equal.holds(constant.place(value)),
            Self::Range(first, last) => {
                Relation::AtLeast.holds(first.place(value))
                    && Relation::AtMost.holds(last.place(value))
            }
        }
    }
}
