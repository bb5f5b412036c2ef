//! A fault as a value: what is wrong, at which octets, under which clause.

pub(crate) mod across;
mod catalogue;
mod definition;

use std::ops::Range;

pub(crate) use catalogue::Code;
pub use definition::Severity;
pub(crate) use definition::{Clause, Definition};

/// Something wrong with a message, or worth knowing about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(crate) code: Code,
    pub(crate) octets: Range<usize>,
    pub(crate) clause: Clause,
    /// Never holds text from the wire, so it needs no escaping.
    pub(crate) text: String,
    /// Where in `text` the quoted octets start. Redaction drops them if it masks them.
    quote: Option<usize>,
    doubt: Option<Box<str>>,
}

impl Finding {
    /// No more octets than this are quoted in the text.
    const QUOTED: usize = 8;

    pub(crate) fn new(code: Code, octets: Range<usize>, text: impl Into<String>) -> Self {
        Self { code, octets, clause: code.clause(), text: text.into(), quote: None, doubt: None }
    }

    /// For a message or a body of which the capture has only the first `size` octets.
    pub(crate) fn cut_off(size: usize, what: &str) -> Self {
        let text = format!("the end of this {what} is not in the capture");
        Self::new(Code::CaptureTruncated, size..size, text)
    }

    pub(crate) fn under(mut self, clause: Clause) -> Self {
        self.clause = clause;
        self
    }

    pub(crate) fn doubted(mut self, doubt: Option<String>) -> Self {
        self.doubt = doubt.map(Into::into);
        self
    }

    /// Ends the text with the octets that the finding points at.
    pub(crate) fn quoting(mut self, message: &[u8]) -> Self {
        self.quote = Some(self.text.len());
        self.text.push_str("; found");
        let octets = message.get(self.octets.clone()).unwrap_or_default();
        self.text.extend(octets.iter().take(Self::QUOTED).map(|octet| format!(" {octet:02x}")));
        if octets.len() > Self::QUOTED {
            self.text.push_str(" …");
        }
        self
    }

    /// Ends the text with words that give away the octets that the finding points at.
    pub(crate) fn stating(mut self, words: &str) -> Self {
        self.quote = Some(self.text.len());
        self.text.extend(["; ", words]);
        self
    }

    pub(crate) fn drop_quote(&mut self) {
        self.text.truncate(self.quote.take().unwrap_or(usize::MAX));
    }

    /// An error or a warning.
    pub(crate) fn is_fault(&self) -> bool {
        self.severity() > Severity::Note
    }

    /// The stable name, such as `padding-not-zero`.
    pub fn code(&self) -> &'static str {
        self.code.name()
    }

    /// How much it matters. With a [`doubt`](Self::doubt) it is a note.
    pub fn severity(&self) -> Severity {
        if self.doubt.is_some() { Severity::Note } else { self.code.severity() }
    }

    /// Why the capture cannot prove it, if it cannot. Only a finding across messages has one.
    pub fn doubt(&self) -> Option<&str> {
        self.doubt.as_deref()
    }

    /// The first wrong octet, counted from the start of the message.
    pub fn offset(&self) -> usize {
        self.octets.start
    }

    /// How many octets are concerned: 0 when something is absent.
    pub fn length(&self) -> usize {
        self.octets.len()
    }

    /// What was expected and what was there. The wording may change between releases.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The rule, such as `TS 24.380 8.1.3`.
    pub fn clause(&self) -> String {
        self.clause.to_string()
    }
}
