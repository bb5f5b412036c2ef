//! UDP payloads as hex text: one to a line, or a dump with offsets.

use super::error::Cause;
use super::frame::{Frame, Link};
use super::position::{Position, Sequel};
use crate::text::escaped;

const MAX_LINE: usize = 1 << 20;
/// No UDP payload is longer.
const MAX_PAYLOAD: usize = 65_535;

/// Whether an argument is itself hex, as opposed to a mistyped file name.
pub(crate) fn is_hex(text: &str) -> bool {
    text.lines().next().is_some_and(|line| starts_payload(line.as_bytes()))
}

/// Whether a line starts with eight hex digits or more, apart from separators.
pub(super) fn starts_payload(line: &[u8]) -> bool {
    let line = String::from_utf8_lossy(line);
    let digits = |word: &&str| word.bytes().all(|octet| octet.is_ascii_hexdigit());
    words(&line).take_while(digits).map(str::len).sum::<usize>() >= 8
}

fn is_separator(c: char) -> bool {
    c.is_whitespace()
        || matches!(
            c,
            ':' | ','
                | ';'
                | '-'
                | '"'
                | '\''
                | '{'
                | '}'
                | '['
                | ']'
                | '\u{feff}'
                | '\u{200b}'
                | '\x1a'
        )
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_separator)
        .flat_map(|word| word.split("\\x"))
        .flat_map(|word| word.split("0x"))
        .flat_map(|word| word.split("0X"))
        .filter(|word| !word.is_empty())
}

/// Appends the octets of a line that holds nothing but hex.
fn push_octets(line: &str, payload: &mut Vec<u8>) -> Result<(), String> {
    // `0x5` is one octet. Without the prefix, spaces may fall anywhere.
    let prefixed = line.contains("0x") && words(line).all(|word| word.len() <= 2);
    let digits: String = words(line)
        .flat_map(|word| [if prefixed && word.len() == 1 { "0" } else { "" }, word])
        .collect();
    if let Some(wrong) = digits.chars().find(|c| !c.is_ascii_hexdigit()) {
        return Err(format!(
            "'{}' is not a hex digit; a line must hold one UDP payload and nothing else",
            escaped(&wrong.to_string())
        ));
    }
    let octets = hex::decode(&digits)
        .map_err(|_| format!("an odd number of hex digits ({})", digits.len()))?;
    payload.extend(octets);
    Ok(())
}

/// Splits a dump line into its offset and the rest.
fn offset_of(line: &str) -> Option<(usize, &str)> {
    let line = line.trim();
    let (first, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let digits = first.trim_start_matches("0x").trim_end_matches(':');
    let offset =
        usize::from_str_radix(digits, 16).ok().filter(|_| (4..=8).contains(&digits.len()))?;
    Some((offset, rest.trim_start()))
}

/// Appends the octets of a dump line, leaving out the column of characters at its right.
fn push_dump_octets(line: &str, payload: &mut Vec<u8>) -> Result<(), String> {
    let mut octets = Vec::new();
    let mut rest = line;
    while !rest.is_empty() && (octets.is_empty() || !depicts(rest, &octets)) {
        let (word, after) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        push_octets(word, &mut octets)?;
        rest = after.trim_start();
    }
    payload.extend(octets);
    Ok(())
}

/// Whether `column` shows `octets` as characters. That tells the column from hex even when it
/// reads `cafe`. Tools differ in what they do with spaces and unprintable octets.
fn depicts(column: &str, octets: &[u8]) -> bool {
    let column =
        column.strip_prefix('|').and_then(|inner| inner.strip_suffix('|')).unwrap_or(column);
    let shown = column.chars().filter(|&c| c.is_ascii_graphic() && c != '.');
    shown.eq(octets
        .iter()
        .filter(|&&octet| octet.is_ascii_graphic() && octet != b'.')
        .map(|&octet| char::from(octet)))
}

#[derive(Default)]
pub(super) struct HexParser {
    line: u64,
    payload: Vec<u8>,
    in_dump: bool,
    /// How much of the unfinished line is known to have no line end.
    searched: usize,
    after_carriage_return: bool,
}

impl HexParser {
    pub fn parse(
        &mut self,
        data: &[u8],
        sequel: Sequel,
        at: &mut Position,
        visit: &mut impl FnMut(&Frame<'_>),
    ) -> Result<(), Cause> {
        while at.used < data.len() {
            let rest = &data[at.used..];
            if std::mem::take(&mut self.after_carriage_return) && rest[0] == b'\n' {
                at.used += 1;
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', &rest[self.searched..])
                .map(|found| self.searched + found);
            let line = &rest[..end.unwrap_or(rest.len())];
            if line.len() > MAX_LINE {
                return Err(Cause::Hex {
                    line: self.line + 1,
                    what: "longer than the limit of 1 MiB".into(),
                });
            }
            if end.is_none() && sequel == Sequel::MayFollow {
                self.searched = rest.len();
                return Ok(());
            }
            self.line += 1;
            self.searched = 0;
            self.after_carriage_return = rest.get(line.len()) == Some(&b'\r');
            at.used += rest.len().min(line.len() + 1);
            self.read_line(line, at, visit).map_err(|what| Cause::Hex { line: self.line, what })?;
        }
        if sequel == Sequel::Nothing {
            self.finish_payload(at, visit);
        }
        Ok(())
    }

    fn read_line(
        &mut self,
        line: &[u8],
        at: &mut Position,
        visit: &mut impl FnMut(&Frame<'_>),
    ) -> Result<(), String> {
        if self.line == 1 && (super::pcap::has_magic(line) || line.contains(&0)) {
            return Err("this is binary, not hex text; for a capture, leave out --hex".into());
        }
        let line = String::from_utf8_lossy(line);
        let line = line.trim_start_matches('\u{feff}').trim();
        // No RTCP packet starts with two zero octets, so they can only be a dump's first offset.
        match offset_of(line) {
            Some((0, octets)) if !octets.is_empty() => {
                self.finish_payload(at, visit);
                self.in_dump = true;
                push_dump_octets(octets, &mut self.payload)?;
            }
            Some((offset, octets)) if self.in_dump && offset == self.payload.len() => {
                push_dump_octets(octets, &mut self.payload)?;
            }
            Some((offset @ ..0x8000, _))
                if self.in_dump && offset % 4 == 0 && offset & 0xff != 0xcc =>
            {
                return Err(format!(
                    "the dump goes on at offset {offset:#x} after {:#x} octets",
                    self.payload.len()
                ));
            }
            _ => {
                self.finish_payload(at, visit);
                push_octets(line.split('#').next().unwrap_or_default(), &mut self.payload)?;
            }
        }
        if self.payload.len() > MAX_PAYLOAD {
            return Err("more than 65,535 octets, which no UDP payload has".into());
        }
        if !self.in_dump {
            self.finish_payload(at, visit);
        }
        Ok(())
    }

    fn finish_payload(&mut self, at: &mut Position, visit: &mut impl FnMut(&Frame<'_>)) {
        if !self.payload.is_empty() {
            at.frames += 1;
            let original_length = self.payload.len() as u32;
            visit(&Frame {
                number: at.frames,
                time: None,
                link: Link::Payload,
                interface: 0,
                original_length,
                dropped: 0,
                data: &self.payload,
            });
        }
        self.payload.clear();
        self.in_dump = false;
    }
}
