//! Reads a value in a filter as whatever kind of value it is compared with.

use std::net::IpAddr;

use ipnet::IpNet;
use jiff::civil::DateTime;
use jiff::tz::TimeZone;

use super::constant::Constant;
use super::hosts::Hosts;
use super::lexer::Token;
use super::name::{Family, ValueKind, Vocabulary};
use super::scalar::BILLION;
use super::spelling::{loosely, nearest, plain};
use crate::protocol::schema::Protocol;

/// The left side of a comparison.
pub(super) struct Expectation<'a> {
    /// As the filter spells it.
    pub spelling: &'a str,
    pub kind: ValueKind,
    pub vocabulary: Vocabulary,
}

impl Expectation<'_> {
    /// The error is ready to show.
    pub fn constant(&self, token: &Token<'_>, hosts: Hosts) -> Result<Constant, String> {
        let constant = match token {
            Token::Word(word) => self.unquoted(word, hosts),
            Token::Quoted(octets) => self.quoted(octets, hosts),
            Token::Character(octet) => match self.kind {
                ValueKind::Integer | ValueKind::Code(_) => Some(Constant::integer(*octet)),
                ValueKind::Text | ValueKind::TextSlice | ValueKind::Hex | ValueKind::Octets => {
                    Some(Constant::Octets(vec![*octet]))
                }
                _ => None,
            },
            _ => return Err(format!("a value for {} should come here", self.spelling)),
        };
        constant.ok_or_else(|| self.complaint(token))
    }

    /// `duration is a whole number`
    pub fn in_words(&self) -> String {
        format!("{} is {}", self.spelling, self.kind.in_words())
    }

    fn unquoted(&self, word: &str, hosts: Hosts) -> Option<Constant> {
        match &self.kind {
            ValueKind::Integer => integer(word).map(Constant::integer),
            ValueKind::Decimal => decimal(word).map(Constant::Billionths),
            ValueKind::Code(codes) => {
                integer(word).map(Constant::integer).or_else(|| self.code(codes, word))
            }
            ValueKind::Flag => match &*word.to_lowercase() {
                "true" => Some(Constant::integer(1)),
                "false" => Some(Constant::integer(0)),
                number => Some(Constant::integer(integer(number)? != 0)),
            },
            ValueKind::Text => Some(Constant::word(word)),
            ValueKind::TextSlice => Some(Constant::Octets(octets(word).unwrap_or(word.into()))),
            ValueKind::Word(words) => loosely(word, words.iter().copied()).map(Constant::word),
            ValueKind::Hex | ValueKind::Octets => octets(word).map(Constant::Octets),
            ValueKind::Address(family) => address(word, *family, hosts),
            ValueKind::Time => time(word),
            ValueKind::Group => None,
        }
    }

    fn quoted(&self, text: &[u8], hosts: Hosts) -> Option<Constant> {
        match &self.kind {
            ValueKind::Text | ValueKind::TextSlice | ValueKind::Word(_) | ValueKind::Octets => {
                Some(Constant::Octets(text.into()))
            }
            // As copied from JSON, or else the octets of the text.
            ValueKind::Hex => {
                Some(Constant::Octets(hex::decode(text).unwrap_or_else(|_| text.into())))
            }
            _ => self.unquoted(str::from_utf8(text).ok()?, hosts),
        }
    }

    fn code(&self, codes: &[(u16, &'static str)], given: &str) -> Option<Constant> {
        if self.vocabulary == Vocabulary::Tshark {
            return tshark_code(codes, given).map(Constant::integer);
        }
        let name = loosely(given, codes.iter().map(|&(_, name)| name))?;
        let &(number, _) = codes.iter().find(|(_, known)| *known == name)?;
        Some(Constant::Named(name, number))
    }

    fn complaint(&self, token: &Token<'_>) -> String {
        let Self { spelling, kind, .. } = self;
        let given = match token {
            Token::Word(word) => (*word).into(),
            Token::Quoted(octets) => String::from_utf8_lossy(octets),
            _ => "".into(),
        };
        let example = match kind {
            ValueKind::Code(_) | ValueKind::Word(_) => {
                return format!("{spelling} has no such value; {}", self.offer(&given));
            }
            ValueKind::Group => {
                return format!(
                    "{spelling} has parts; 'mcptt-dissect explain {spelling}' names them"
                );
            }
            ValueKind::Integer => ", such as 30 or 0x1e",
            ValueKind::Decimal => ", such as 1.5",
            ValueKind::Hex | ValueKind::Octets => ", such as 80:cc or \"MCPT\"",
            ValueKind::Address(_) => ", so give one, a network with its /prefix, or a name from -H",
            ValueKind::Time => ", such as \"2026-01-05T10:00:00Z\"",
            ValueKind::Flag | ValueKind::Text | ValueKind::TextSlice => "",
        };
        self.in_words() + example
    }

    /// Any text can be compared with any other, but some names have only a few.
    pub fn warning(&self, constant: &Constant) -> Option<String> {
        let (ValueKind::Word(words), Constant::Octets(octets)) = (&self.kind, constant) else {
            return None;
        };
        let given = String::from_utf8_lossy(octets);
        (!words.contains(&&*given))
            .then(|| format!("{} never has this value; {}", self.spelling, self.offer(&given)))
    }

    fn offer(&self, given: &str) -> String {
        match nearest(given, self.kind.words().into_iter()) {
            Some(near) => format!("did you mean \"{near}\"?"),
            None => format!("'mcptt-dissect explain {}' lists its values", self.spelling),
        }
    }
}

/// tshark puts some names of values in a sentence, and marks the subtypes that ask for an ack.
fn tshark_code(codes: &[(u16, &'static str)], given: &str) -> Option<u16> {
    let given = plain(given);
    let (given, ack) = match given.strip_suffix("ackreq") {
        Some(message) => (message, Protocol::ACK_BIT),
        None => (&*given, 0),
    };
    let fits = |name: &str| given == name || given.starts_with("the") && given.contains(name);
    let fitting = codes.iter().filter(|(_, name)| fits(&plain(name)));
    fitting.max_by_key(|(_, name)| name.len()).map(|(number, _)| number | u16::from(ack))
}

/// As in C: `0x` is hex, `0b` binary, and a leading 0 octal.
pub(super) fn integer(word: &str) -> Option<i64> {
    let (sign, magnitude) = signed(word);
    let (radix, digits) = match magnitude.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &magnitude[2..]),
        [b'0', b'b' | b'B', ..] => (2, &magnitude[2..]),
        [b'0', ..] => (8, magnitude),
        _ => (10, magnitude),
    };
    let number = i64::from_str_radix(digits, radix).ok()?;
    (!digits.starts_with(['+', '-'])).then(|| sign * number)
}

fn signed(word: &str) -> (i64, &str) {
    match word.strip_prefix('-') {
        Some(magnitude) => (-1, magnitude),
        None => (1, word.strip_prefix('+').unwrap_or(word)),
    }
}

/// In billionths. A float could not hold a time since 1970 to the nanosecond.
fn decimal(word: &str) -> Option<i128> {
    let (sign, magnitude) = signed(word);
    let (whole, fraction) = magnitude.split_once('.').unwrap_or((magnitude, ""));
    let digits = [whole, fraction].concat();
    if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        let number = word.parse::<f64>().ok().filter(|number| number.is_finite())?;
        return Some((number * 1e9).round() as i128);
    }
    let whole: u64 = format!("0{whole}").parse().ok()?;
    let fraction: u32 = format!("{fraction:0<9}")[..9].parse().ok()?;
    Some(i128::from(sign) * (i128::from(whole) * BILLION + i128::from(fraction)))
}

/// `80:cc`, `80-cc`, `80.cc`, `80cc` or `0x80cc`.
fn octets(word: &str) -> Option<Vec<u8>> {
    let word = word.strip_prefix("0x").or(word.strip_prefix(':')).unwrap_or(word);
    let groups = word.split([':', '-', '.']).map(|group| hex::decode(format!("{group:0>2}")).ok());
    Some(groups.collect::<Option<Vec<_>>>()?.concat())
}

fn address(word: &str, family: Family, hosts: Hosts) -> Option<Constant> {
    let fits = |address: &IpAddr| match family {
        Family::V4 => address.is_ipv4(),
        Family::V6 => address.is_ipv6(),
        Family::Either => true,
    };
    if let Some(network) = network(word) {
        return fits(&network.addr()).then_some(Constant::Network(network));
    }
    let addresses: Vec<_> = hosts.addresses(word).filter(fits).collect();
    (!addresses.is_empty()).then_some(Constant::Host(addresses))
}

/// An address, or one with the length of its prefix.
pub(crate) fn network(word: &str) -> Option<IpNet> {
    word.parse().ok().or_else(|| word.parse::<IpAddr>().ok().map(IpNet::from))
}

/// ISO 8601, or Wireshark's `Mar 2, 2026 08:15:00`. With no offset and no `UTC`, it is local time.
fn time(word: &str) -> Option<Constant> {
    let spaced = word.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    let (date, zone) = spaced.strip_suffix(" UTC").map_or((&*spaced, ""), |date| (date, "Z"));
    let as_iso = DateTime::strptime("%b %d, %Y %H:%M:%S%.f", date).map(|it| format!("{it}{zone}"));
    let word = as_iso.as_deref().unwrap_or(word);
    let with_offset = word.replace(" UTC", "Z").parse::<jiff::Timestamp>().ok();
    let timestamp = with_offset.or_else(|| {
        let local: DateTime = word.parse().ok()?;
        TimeZone::system().to_timestamp(local).ok()
    })?;
    Some(Constant::Billionths(timestamp.as_nanosecond()))
}
