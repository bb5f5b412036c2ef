//! Dumps with offsets, as from Wireshark, tcpdump, xxd, od and hexdump, also inside a log.

use super::line::{Line, is_hex_word};
use super::shape::opens_message;
use crate::text::escaped;

/// No frame that is pasted is longer.
pub(super) const MAX_OCTETS: usize = 65_535;

pub(super) struct Dump {
    pub octets: Vec<u8>,
    /// Other text stands before its offsets, so it may be no dump at all.
    pub in_log: bool,
    pub lines: u64,
    pub last_line: u64,
    offset_digits: usize,
    /// The size of the last row.
    row: usize,
    /// A `*` has said that the last row is repeated up to the next offset.
    repeats: bool,
}

/// A word that could be an offset, and the rest of its line.
struct Offset<'a> {
    digits: &'a str,
    /// By a colon or brackets, or by a wider gap than that between octets.
    is_marked: bool,
    before: Option<&'a str>,
    rest: &'a str,
}

impl Offset<'_> {
    fn value(&self, radix: u32) -> Option<usize> {
        usize::from_str_radix(self.digits, radix).ok()
    }
}

fn offsets(line: &str) -> impl Iterator<Item = Offset<'_>> {
    /// A log's own words before the offset.
    const LONGEST_PREFIX: usize = 24;
    let mut rest = line.trim_start_matches(['>', ' ', '\t']);
    let mut previous = None;
    let words = std::iter::from_fn(move || {
        let (word, after) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        rest = after.trim_start();
        let bare = word.trim_matches([':', '[', ']']);
        let offset = Offset {
            digits: bare.trim_start_matches("0x"),
            is_marked: bare.len() < word.len() || rest.len() < after.len(),
            before: previous.replace(word),
            rest,
        };
        (!word.is_empty()).then_some(offset)
    });
    words.take(LONGEST_PREFIX).filter(|offset| {
        let sizes = if offset.is_marked { 2..=16 } else { 4..=8 };
        is_hex_word(offset.digits)
            && sizes.contains(&offset.digits.len())
            && (offset.is_marked && offset.digits.len() > 2
                || !offset.before.is_some_and(is_hex_word))
    })
}

impl Dump {
    /// No RTCP packet or IP header starts with a zero octet, so that is a dump's first offset.
    pub fn start(line: &str, number: u64) -> Option<Self> {
        offsets(line).filter(|offset| offset.value(16) == Some(0)).find_map(|offset| {
            let octets = row(offset.rest).ok().filter(|octets| !octets.is_empty())?;
            // A link header does, and in groups as wide as the offset nothing tells the two apart.
            let is_one_of_the_groups = !offset.is_marked
                && offset.rest.split(' ').next().map(str::len) == Some(offset.digits.len());
            if is_one_of_the_groups && !opens_message(&octets) && octets[0] != 0x45 {
                return None;
            }
            Some(Self {
                row: octets.len(),
                octets,
                in_log: offset.before.is_some(),
                lines: 1,
                last_line: number,
                offset_digits: offset.digits.len(),
                repeats: false,
            })
        })
    }

    /// Appends the line if it is the next of the dump, and says whether it was.
    pub fn go_on(&mut self, line: &str, number: u64) -> Result<bool, String> {
        if line == "*" {
            self.repeats = true;
            return Ok(true);
        }
        let (in_log, digits) = (self.in_log, self.offset_digits);
        let in_place = |offset: &Offset<'_>| {
            offset.before.is_some() == in_log && offset.digits.len() >= digits
        };
        for offset in offsets(line).filter(in_place) {
            if self.repeats {
                self.repeat_up_to(&offset);
            }
            let size = self.octets.len();
            if [16, 10, 8].into_iter().any(|radix| offset.value(radix) == Some(size)) {
                let octets = row(offset.rest)?;
                self.row = octets.len();
                self.octets.extend(octets);
                self.lines += 1;
                self.last_line = number;
                return Ok(true);
            }
            if !in_log
                && let Some(stated @ 1..0x8000) = offset.value(16)
                && stated % 4 == 0
                && stated & 0xff != 0xcc
                && row(offset.rest).is_ok_and(|octets| !octets.is_empty())
            {
                return Err(format!(
                    "the dump goes on at offset {stated:#x} after {size:#x} octets"
                ));
            }
        }
        Ok(false)
    }

    fn repeat_up_to(&mut self, offset: &Offset<'_>) {
        // Only od's own offsets have seven digits, and they are octal.
        let radix = if self.offset_digits == 7 { 8 } else { 16 };
        let end = offset.value(radix).filter(|&end| end <= MAX_OCTETS).unwrap_or(0);
        while self.row > 0 && self.octets.len() + self.row <= end {
            self.octets.extend_from_within(self.octets.len() - self.row..);
        }
        self.repeats = false;
    }
}

/// The octets of one row, without the column of characters at its right.
fn row(text: &str) -> Result<Vec<u8>, String> {
    /// No dump with a column of characters is wider, and looking for one costs time.
    const WIDEST: usize = 64;
    let mut octets = Vec::new();
    let mut rest = text;
    while !rest.is_empty() {
        if (1..=WIDEST).contains(&octets.len()) && depicts(rest, &octets) {
            break;
        }
        let (word, after) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        // A mail program or a translator may have changed the column.
        let is_set_off = !octets.is_empty()
            && (text[..text.len() - rest.len()].ends_with("  ") || word.starts_with('|'));
        match Line::new(word).plain_digits().map(hex::decode) {
            Some(Ok(more)) => octets.extend(more),
            _ if is_set_off => break,
            Some(Err(_)) => return Err("an odd number of hex digits".into()),
            None => {
                let wrong = word.chars().find(|c| !c.is_ascii_hexdigit()).unwrap_or(' ');
                return Err(format!("'{}' is not a hex digit", escaped(&wrong.to_string())));
            }
        }
        rest = after.trim_start();
    }
    Ok(octets)
}

/// Whether `column` shows `octets` as characters. That tells the column from hex even when it
/// reads `cafe`. Tools differ in what they do with spaces and unprintable octets.
fn depicts(column: &str, octets: &[u8]) -> bool {
    let framed = column.strip_prefix(['|', '>']).and_then(|inner| inner.strip_suffix(['|', '<']));
    let is_shown = |octet: &u8| octet.is_ascii_graphic() && *octet != b'.';
    let mut readings = framed.into_iter().chain([column]);
    readings
        .any(|column| column.bytes().filter(is_shown).eq(octets.iter().copied().filter(is_shown)))
}
