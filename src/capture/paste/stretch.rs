//! A part of a line that stands for octets.

use super::literal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PasteNotation {
    Hex,
    Base64,
}

impl PasteNotation {
    /// Leaves out a last octet that is not whole.
    pub fn decode(self, symbols: &str) -> Vec<u8> {
        match self {
            Self::Hex => hex::decode(&symbols[..symbols.len() & !1]).unwrap_or_default(),
            Self::Base64 => literal::from_base64(symbols),
        }
    }
}

/// What follows a stretch in its line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tail {
    Nothing,
    Text,
    /// An ellipsis, or a mistyped octet: there were more.
    Omission,
    /// That of base64, after which nothing can follow.
    Padding,
}

#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub notation: PasteNotation,
    pub symbols: String,
    /// The size of its first word, if it has several.
    pub grouping: Option<usize>,
    /// The [`outline`] of the text before it.
    pub prefix: Vec<u8>,
    pub tail: Tail,
    /// The line holds hex and nothing else.
    pub fills_line: bool,
}

impl Stretch {
    pub fn octets(&self) -> Vec<u8> {
        self.notation.decode(&self.symbols)
    }

    /// `word` is a part of `line`.
    pub fn base64(word: &str, line: &str) -> Self {
        let end = word.as_ptr().addr() - line.as_ptr().addr() + word.len();
        let tail = if line[end..].starts_with('=') { Tail::Padding } else { Tail::Nothing };
        Self { tail, ..Self::whole(PasteNotation::Base64, word.into()) }
    }

    pub fn whole(notation: PasteNotation, symbols: String) -> Self {
        let tail = Tail::Nothing;
        Self { notation, symbols, grouping: None, prefix: Vec::new(), tail, fills_line: false }
    }
}

/// Text with all its letters and digits made alike, as the lines of one log start alike.
pub(super) fn outline(text: &str) -> Vec<u8> {
    const LONGEST: usize = 256;
    let alike = |octet: u8| if octet.is_ascii_alphanumeric() { b'a' } else { octet };
    text.bytes().take(LONGEST).map(alike).collect()
}
