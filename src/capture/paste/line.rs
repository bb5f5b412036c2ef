//! Finds the stretches of one line that stand for octets.

use super::literal;
use super::shape::{is_recognised, opens_message, payload_size};
use super::stretch::{PasteNotation, Stretch, Tail, outline};
use crate::capture::signs;

/// Fewer octets among other text are a time or an address.
const SHORTEST_STRETCH: usize = 8;
/// As many octets after a message are its own: a trailer, or a second message.
const LONGEST_REMARK: usize = 12;
/// What stands this far to the right is a column of its own, and none of its words was taken in.
const COLUMN_GAP: &str = "   ";

fn is_separator(c: char) -> bool {
    c.is_whitespace() || ":,;-\"'{}[]\\\u{feff}\u{200b}\x1a".contains(c)
}

pub(super) fn is_hex_word(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|octet| octet.is_ascii_hexdigit())
}

/// Whether a line starts with eight hex digits or more, apart from separators.
pub(in crate::capture) fn starts_with_hex(line: &[u8]) -> bool {
    let line = Line::new(&String::from_utf8_lossy(line));
    let words = line.text.split(is_separator).filter(|word| !word.is_empty());
    words.take_while(|word| is_hex_word(word)).map(str::len).sum::<usize>() >= 8
}

/// A group of hex digits.
#[derive(Clone, Copy)]
struct Word {
    start: usize,
    end: usize,
}

impl Word {
    fn size(self) -> usize {
        self.end - self.start
    }
}

/// Words with only separators between them.
#[derive(Clone, Copy)]
struct OctetRun<'a> {
    words: &'a [Word],
    /// Each word is an octet, without its leading zero.
    unpadded: bool,
}

impl OctetRun<'_> {
    fn digits_of(self, word: Word) -> usize {
        if self.unpadded { 2 } else { word.size() }
    }

    fn from(self, index: usize) -> Self {
        Self { words: &self.words[index..], ..self }
    }
}

pub(super) struct Line {
    /// Without comments, and with separators in place of `0x` and the like.
    text: String,
    words: Vec<Word>,
    has_prefixes: bool,
    only_hex: bool,
}

impl Line {
    pub fn new(raw: &str) -> Self {
        let mut text = raw.trim_start_matches(['>', ' ', '\t']).to_owned();
        if let Some(start) = text.find("/*")
            && let Some(size) = text[start..].find("*/")
        {
            text.replace_range(start..start + size + 2, "");
        }
        let has_prefixes = text.contains("0x");
        for prefix in ["\\x", "0x", "0X", "(byte)"] {
            text = text.replace(prefix, "'");
        }
        let is_only_hex =
            |text: &str| text.chars().all(|c| c.is_ascii_hexdigit() || is_separator(c));
        if let Some(comment) = text.find('#').filter(|&at| is_only_hex(&text[..at])) {
            text.truncate(comment);
        }
        let origin = text.as_ptr().addr();
        let place = |word: &str| {
            let start = word.as_ptr().addr() - origin;
            Word { start, end: start + word.len() }
        };
        let tokens = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        let words = tokens.filter(|word| is_hex_word(word)).map(place).collect();
        Self { only_hex: is_only_hex(&text), text, words, has_prefixes }
    }

    /// It has no letter or digit, or is a comment.
    pub fn is_blank(&self) -> bool {
        !self.text.contains(char::is_alphanumeric)
    }

    /// The digits of a line that holds nothing else.
    pub fn plain_digits(&self) -> Option<String> {
        self.only_hex.then(|| self.digits(self.run(&self.words)))
    }

    /// Each stretch that starts a packet. Failing those, one that may turn out to. `raw` is the
    /// line as it was written.
    pub fn openings(&self, raw: &str) -> Vec<Stretch> {
        let literals = [literal::python_bytes(raw), literal::decimal_list(raw)];
        if let Some(octets) = literals.into_iter().flatten().find(|octets| is_recognised(octets)) {
            return vec![Stretch::whole(PasteNotation::Hex, hex::encode(octets))];
        }
        // In a line of nothing but hex, spaces may fall anywhere.
        let whole =
            self.only_hex.then(|| self.run(&self.words)).filter(|run| !run.words.is_empty());
        if let Some(run) = whole.filter(|&run| opens_message(&self.octets(run))) {
            return vec![self.stretch(run, payload_size(&self.octets(run)))];
        }
        let runs = self.runs();
        let mut found: Vec<_> = runs.iter().filter_map(|&run| self.opening(run)).collect();
        if found.is_empty() {
            let words = literal::base64_words(raw).filter(|word| word.len() >= 16);
            // On a line of its own, it may be the start of a frame that goes on.
            let is_alone =
                |word: &str| !self.only_hex && word == raw.trim_start_matches(['>', ' ']);
            for stretch in words.map(|word| Stretch::base64(word, raw)) {
                if is_alone(&stretch.symbols) || is_recognised(&stretch.octets()) {
                    found.push(stretch);
                }
            }
        }
        let last_long = runs.into_iter().rfind(|&run| self.octets(run).len() >= SHORTEST_STRETCH);
        if found.is_empty()
            && let Some(run) = whole.or(last_long)
        {
            found.push(self.stretch(run, None));
        }
        found
    }

    /// The stretch that would go on from `before`, after which `missing` octets are lacking.
    pub fn sequel(&self, raw: &str, before: &Stretch, missing: Option<usize>) -> Option<Stretch> {
        if before.notation == PasteNotation::Base64 {
            let word = literal::base64_words(raw).next_back()?;
            let is_alone = word == raw.trim_matches(['>', ' ', '=']);
            let is_hex = self.only_hex && word.contains(|c: char| c.is_ascii_digit());
            let is_last = missing == Some(literal::from_base64(word).len());
            let fits = is_last || !is_hex && (is_alone || word.len() == before.symbols.len());
            return fits.then(|| Stretch::base64(word, raw));
        }
        let runs = self.runs();
        let column = before.prefix.len();
        let under_the_same_prefix =
            self.text.get(..column).map(outline).as_ref() == Some(&before.prefix);
        let aligned = |run: &OctetRun<'_>| {
            let index = run.words.iter().position(|word| word.start == column)?;
            // Octets before that column are no prefix. The line before merely began in mid-packet.
            let follows_octets = index >= 2 && self.are_alike(&run.words[index - 2..=index]);
            (!follows_octets).then_some(index)
        };
        let run = if under_the_same_prefix
            && let Some(run) = runs.iter().find_map(|run| Some(run.from(aligned(run)?)))
        {
            run
        } else if self.only_hex {
            self.run(&self.words)
        } else {
            let run = runs.into_iter().max_by_key(|&run| self.digits(run).len())?;
            let alike = |word: &Word| before.grouping.is_none_or(|size| word.size() == size);
            run.from(run.words.iter().position(alike)?)
        };
        (!run.words.is_empty()).then(|| self.stretch(run, missing))
    }

    fn run<'a>(&self, words: &'a [Word]) -> OctetRun<'a> {
        let text = |word: &Word| &self.text[word.start..word.end];
        let padded = |word: &Word| word.size() == 2 && text(word).starts_with('0');
        let has_rtcp_type = || words.iter().any(|word| text(word).eq_ignore_ascii_case("cc"));
        let unpadded = words.iter().all(|word| word.size() <= 2)
            && (self.has_prefixes || !words.iter().any(padded) && has_rtcp_type());
        OctetRun { words, unpadded }
    }

    /// A run ends at other text, at a gap as wide as that before a column of characters, and with
    /// a word of an odd number of digits.
    fn runs(&self) -> Vec<OctetRun<'_>> {
        let adjacent = |before: &Word, after: &Word| {
            let gap = &self.text[before.end..after.start];
            gap.chars().all(is_separator) && (self.only_hex || !gap.contains(COLUMN_GAP))
        };
        let mut runs = Vec::new();
        for run in self.words.chunk_by(adjacent).map(|words| self.run(words)) {
            let parts = run.words.split_inclusive(|&word| run.digits_of(word) % 2 == 1);
            runs.extend(parts.map(|words| OctetRun { words, ..run }));
        }
        runs
    }

    /// What parts two words, other than spaces.
    fn gap(&self, before: Word, after: Word) -> String {
        self.text[before.end..after.start].replace(' ', "")
    }

    fn are_alike(&self, words: &[Word]) -> bool {
        let look = |pair: &[Word]| (pair[0].size(), self.gap(pair[0], pair[1]), pair[1].size());
        words.windows(2).all(|pair| look(pair) == look(words))
    }

    fn digits(&self, run: OctetRun<'_>) -> String {
        let mut digits = String::new();
        for &word in run.words {
            if run.digits_of(word) > word.size() {
                digits.push('0');
            }
            digits.push_str(&self.text[word.start..word.end]);
        }
        digits
    }

    fn octets(&self, run: OctetRun<'_>) -> Vec<u8> {
        PasteNotation::Hex.decode(&self.digits(run))
    }

    /// Words before a message, such as a time or a size, are left out. Before an IP header they do
    /// no harm.
    fn opening(&self, run: OctetRun<'_>) -> Option<Stretch> {
        let octets = self.octets(run);
        if signs::ip_packet_in(&octets).is_some() {
            return Some(self.stretch(run, None));
        }
        let mut rest = &octets[..];
        for (index, &word) in run.words.iter().enumerate() {
            if rest.len() >= 4 && opens_message(rest) {
                let stretch = self.stretch(run.from(index), payload_size(rest));
                return Some(Stretch { fills_line: stretch.fills_line && index == 0, ..stretch });
            }
            rest = &rest[run.digits_of(word) / 2..];
        }
        (octets.len() >= SHORTEST_STRETCH && is_recognised(&octets))
            .then(|| self.stretch(run, None))
    }

    /// `size` is where it ends by the length of its message.
    fn stretch(&self, run: OctetRun<'_>, size: Option<usize>) -> Stretch {
        let tail = self.tail(run);
        let count = size.and_then(|size| self.words_before_remark(run, size, tail));
        let kept = OctetRun { words: &run.words[..count.unwrap_or(run.words.len())], ..run };
        let first = run.words[0];
        Stretch {
            notation: PasteNotation::Hex,
            symbols: self.digits(kept),
            grouping: (run.words.len() > 1).then(|| run.digits_of(first)),
            prefix: outline(&self.text[..first.start]),
            tail,
            fills_line: self.only_hex,
        }
    }

    /// How many words make up `size` octets, if those after them belong to the text, as in
    /// `… 80 00 32 octets`. Octets that are written like the message's are the sender's.
    fn words_before_remark(&self, run: OctetRun<'_>, size: usize, tail: Tail) -> Option<usize> {
        let mut digits = 0;
        let last = run.words.iter().position(|&word| {
            digits += run.digits_of(word);
            digits == 2 * size
        })?;
        let (own, next) = (run.words[last], *run.words.get(last + 1)?);
        let is_spaced_alike = match last.checked_sub(1) {
            Some(before) => self.gap(run.words[before], own) == self.gap(own, next),
            // The first word of a wrapped line, or else a whole message in one word.
            None => own.size() <= 8,
        };
        let is_alike = is_spaced_alike
            && run.digits_of(next) <= run.digits_of(own)
            && run.digits_of(next).is_multiple_of(2);
        let is_short = self.octets(run.from(last + 1)).len() < LONGEST_REMARK;
        (is_short && (!is_alike || tail == Tail::Text)).then_some(last + 1)
    }

    fn tail(&self, run: OctetRun<'_>) -> Tail {
        let Some(&last) = run.words.last() else { return Tail::Nothing };
        let rest = &self.text[last.end..];
        let mut words = rest.split(is_separator).filter(|word| !word.is_empty());
        let Some(next) = words.next() else { return Tail::Nothing };
        let bare = next.trim_matches(['(', ')', '<', '>']).to_ascii_lowercase();
        let is_ellipsis = !rest.starts_with("  ")
            && ["..", "...", "…"].contains(&bare.split('(').next().unwrap_or_default());
        let is_mistyped = run.words.len() > 1
            && next.len() == last.size()
            && (next.contains(|c: char| c.is_ascii_digit())
                || words.next().is_some_and(|word| word.len() == next.len() && is_hex_word(word)));
        if is_ellipsis || is_mistyped || bare.trim_start_matches('.').starts_with("trunc") {
            Tail::Omission
        } else if rest.starts_with(char::is_whitespace) && !rest.starts_with(COLUMN_GAP) {
            Tail::Text
        } else {
            Tail::Nothing
        }
    }
}
