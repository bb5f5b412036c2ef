//! What is known of a name that filters and columns can use.

use super::path;
use super::scalar::{Probe, Subject};
use super::sip_values::SipValues;
use crate::finding::Clause;
use crate::protocol::Message;
use crate::protocol::schema::Unit;

/// What a name's values can be compared with.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ValueKind {
    Integer,
    Decimal,
    /// A number, and the names of some of its values.
    Code(Vec<(u16, &'static str)>),
    Flag,
    Text,
    /// A slice of a text. A word beside it is taken for octets if it can be, as in Wireshark.
    TextSlice,
    /// A text that is always one of these.
    Word(Vec<&'static str>),
    /// Octets that JSON gives as hex digits.
    Hex,
    Octets,
    Address(Family),
    Time,
    /// It can only be present or not.
    Group,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    V4,
    V6,
    Either,
}

impl ValueKind {
    pub fn in_words(&self) -> &'static str {
        match self {
            Self::Integer => "a whole number",
            Self::Decimal => "a number",
            Self::Code(_) => "a code",
            Self::Flag => "true or false",
            Self::Text | Self::TextSlice | Self::Word(_) => "text",
            Self::Hex | Self::Octets => "octets",
            Self::Address(Family::V4) => "an IPv4 address",
            Self::Address(Family::V6) => "an IPv6 address",
            Self::Address(Family::Either) => "an IP address",
            Self::Time => "a date and time",
            Self::Group => "a group of values",
        }
    }

    pub fn in_a_word(&self) -> &'static str {
        match self {
            Self::Integer | Self::Decimal => "number",
            Self::Code(_) => "code",
            Self::Flag => "boolean",
            Self::Text | Self::TextSlice | Self::Word(_) => "text",
            Self::Hex | Self::Octets => "octets",
            Self::Address(_) => "address",
            Self::Time => "time",
            Self::Group => "group",
        }
    }

    /// The names of its values, if they are known.
    pub fn words(&self) -> Vec<&'static str> {
        match self {
            Self::Code(codes) => codes.iter().map(|&(_, name)| name).collect(),
            Self::Word(words) => words.clone(),
            _ => Vec::new(),
        }
    }
}

pub(crate) type FrameGetter = fn(Subject<'_>, Probe<'_>) -> bool;
pub(crate) type MessageGetter = fn(&Message, Probe<'_>) -> bool;

/// Where a name's values are.
#[derive(Clone, Debug)]
pub(crate) enum Locator {
    /// Below `fields`.
    Path(String),
    /// In what a frame without a message has too: its origin and its findings.
    Frame(FrameGetter),
    Message(MessageGetter),
    Sip(SipValues),
    /// The name of the input, which only a column knows.
    File,
    /// The table's summary of the message, which only a column knows.
    Details,
}

/// Whose name it is, which decides how its values are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Vocabulary {
    Json,
    Tshark,
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub label: &'static str,
    pub kind: ValueKind,
    pub unit: Unit,
    pub locator: Locator,
    pub vocabulary: Vocabulary,
    /// The protocols that have the field, each with the clause that defines it.
    pub definitions: Vec<(&'static str, Clause)>,
    /// For one of tshark's, the paths that it takes its values from.
    pub stands_for: &'static [&'static str],
}

impl Name {
    pub(super) fn new(text: &str, label: &'static str, kind: ValueKind, locator: Locator) -> Self {
        Self {
            text: text.into(),
            label,
            kind,
            unit: Unit::Plain,
            locator,
            vocabulary: Vocabulary::Json,
            definitions: Vec::new(),
            stands_for: &[],
        }
    }

    pub(super) fn of_frame(
        text: &str,
        label: &'static str,
        kind: ValueKind,
        get: FrameGetter,
    ) -> Self {
        Self::new(text, label, kind, Locator::Frame(get))
    }

    pub(super) fn of_message(
        text: &str,
        label: &'static str,
        kind: ValueKind,
        get: MessageGetter,
    ) -> Self {
        Self::new(text, label, kind, Locator::Message(get))
    }

    /// Whether it needs the trees of SIP messages.
    pub fn is_of_sip(&self) -> bool {
        matches!(self.locator, Locator::Sip(_))
    }

    /// Some can only be columns.
    pub fn can_be_tested(&self) -> bool {
        !matches!(self.locator, Locator::File | Locator::Details)
    }

    /// Probes its values in wire order, and says whether the probe accepted one.
    #[inline]
    pub fn any(&self, subject: Subject<'_>, probe: Probe<'_>) -> bool {
        match (&self.locator, subject.message) {
            (Locator::Frame(get), _) => get(subject, probe),
            (Locator::Path(path), Some(message)) => path::any(message, &[path], probe),
            (Locator::Message(get), Some(message)) => get(message, probe),
            (Locator::Sip(values), Some(message)) => values.any(message, probe),
            (Locator::File | Locator::Details, _) | (_, None) => false,
        }
    }
}
