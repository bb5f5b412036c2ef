//! Cuts a filter into tokens.

use std::ops::Range;

use super::error::FilterError;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// A name, a number, an address or any other value without quotes.
    Word(&'a str),
    /// With its escapes undone.
    Quoted(Vec<u8>),
    /// `'a'`
    Character(u8),
    /// What is between square brackets.
    Slice(&'a str),
    /// An operator or a bracket, in one of its spellings.
    Sign(&'static str),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Lexeme<'a> {
    pub token: Token<'a>,
    pub place: Range<usize>,
}

/// Each with its meaning, and before any that it starts with.
#[rustfmt::skip]
const SYMBOLS: [(&str, &str); 20] = [
    ("===", "==="), ("!==", "!=="), ("==", "=="), ("!=", "!="), ("<=", "<="), (">=", ">="),
    ("<", "<"), (">", ">"), ("&&", "and"), ("||", "or"), ("^^", "xor"), ("!", "not"),
    ("~", "matches"), ("&", "&"), ("..", ".."), (",", ","),
    ("(", "("), (")", ")"), ("{", "{"), ("}", "}"),
];

#[rustfmt::skip]
const KEYWORDS: [(&str, &str); 20] = [
    ("eq", "=="), ("ne", "!="), ("lt", "<"), ("le", "<="), ("gt", ">"), ("ge", ">="),
    ("any_eq", "=="), ("all_ne", "!="), ("all_eq", "==="), ("any_ne", "!=="),
    ("and", "and"), ("or", "or"), ("xor", "xor"), ("not", "not"), ("bitwise_and", "&"),
    ("contains", "contains"), ("matches", "matches"), ("in", "in"), ("any", "any"), ("all", "all"),
];

/// The last is `End`.
pub(super) fn lexemes(filter: &str) -> Result<Vec<Lexeme<'_>>, FilterError> {
    let mut lexemes = Vec::new();
    let mut rest = filter.trim_start();
    while !rest.is_empty() {
        let start = filter.len() - rest.len();
        let (token, length) =
            token(rest).map_err(|(length, text)| FilterError::new(start..start + length, text))?;
        lexemes.push(Lexeme { token, place: start..start + length });
        rest = rest[length..].trim_start();
    }
    let end = filter.trim_end().len();
    lexemes.push(Lexeme { token: Token::End, place: end..end });
    Ok(lexemes)
}

pub(crate) fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | ':' | '-' | '/' | '+' | '@')
}

/// The length of what is wrong, and why.
type Fault = (usize, &'static str);

/// The first token of `text`, and its length.
fn token(text: &str) -> Result<(Token<'_>, usize), Fault> {
    if let Some((symbol, sign)) = SYMBOLS.iter().find(|(symbol, _)| text.starts_with(symbol)) {
        return Ok((Token::Sign(sign), symbol.len()));
    }
    if text.starts_with("r\"") || text.starts_with("R\"") {
        let end = closing(text, 2, b'"')?;
        return Ok((Token::Quoted(text[2..end].into()), end + 1));
    }
    match text.chars().next().unwrap_or_default() {
        '"' => {
            let end = closing(text, 1, b'"')?;
            let octets =
                unescaped(&text[1..end]).ok_or((end + 1, "this text has a broken escape"))?;
            Ok((Token::Quoted(octets), end + 1))
        }
        '\'' => {
            let end = closing(text, 1, b'\'')?;
            match unescaped(&text[1..end]).as_deref() {
                Some(&[octet]) => Ok((Token::Character(octet), end + 1)),
                _ => Err((end + 1, "text goes in double quotes")),
            }
        }
        '[' => {
            let end = text.find(']').ok_or((1, "this bracket is not closed"))?;
            Ok((Token::Slice(&text[1..end]), end + 1))
        }
        first if is_in_word(first) => Ok(word(text)),
        first => Err((first.len_utf8(), advice(first))),
    }
}

fn word(text: &str) -> (Token<'_>, usize) {
    let stops = |&(at, c): &(usize, char)| !is_in_word(c) || text[at..].starts_with("..");
    let word = &text[..text.char_indices().find(stops).map_or(text.len(), |(at, _)| at)];
    let keyword = KEYWORDS.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(word));
    (keyword.map_or(Token::Word(word), |(_, sign)| Token::Sign(sign)), word.len())
}

fn advice(stray: char) -> &'static str {
    match stray {
        '=' => "write == to compare",
        '|' => "write || or 'or'",
        '“' | '”' | '„' | '‘' | '’' => "text goes in straight double quotes: \"",
        '#' => "there are no layers: addresses and ports are the innermost ones",
        '*' | '%' => "there is no arithmetic but &, and a pattern goes after 'matches', in quotes",
        '$' => "there are no macros or references",
        _ => "this character has no meaning outside quotes",
    }
}

/// The offset of the quote that ends a text whose content starts at `at`.
fn closing(text: &str, mut at: usize, quote: u8) -> Result<usize, Fault> {
    let opening = at;
    while let Some(&octet) = text.as_bytes().get(at) {
        if octet == quote {
            return Ok(at);
        }
        at += if octet == b'\\' { 2 } else { 1 };
    }
    Err((opening, "this quote is not closed"))
}

/// Undoes the escapes of C. Any other keeps its backslash, since it is meant for a pattern.
fn unescaped(mut text: &str) -> Option<Vec<u8>> {
    let mut octets = Vec::new();
    while let Some((before, escape)) = text.split_once('\\') {
        octets.extend(before.bytes());
        let first = *escape.as_bytes().first()?;
        text = match first {
            b'0'..=b'7' | b'x' => {
                let (value, rest) = if first == b'x' {
                    digits(&escape[1..], 16, 2)?
                } else {
                    digits(escape, 8, 3)?
                };
                octets.push(value.try_into().ok()?);
                rest
            }
            b'u' | b'U' => {
                let (value, rest) = digits(&escape[1..], 16, if first == b'u' { 4 } else { 8 })?;
                octets.extend(char::from_u32(value)?.to_string().bytes());
                rest
            }
            _ => {
                let known = b"abfnrtv\\\"'".iter().position(|&letter| letter == first);
                octets.push(known.map_or(b'\\', |at| b"\x07\x08\x0c\n\r\t\x0b\\\"'"[at]));
                &escape[known.map_or(0, |_| 1)..]
            }
        };
    }
    octets.extend(text.bytes());
    Some(octets)
}

/// The number in the first digits of `text`, at most `most` of them, and what follows.
fn digits(text: &str, radix: u32, most: usize) -> Option<(u32, &str)> {
    let count = text.chars().take(most).take_while(|c| c.is_digit(radix)).count();
    Some((u32::from_str_radix(&text[..count], radix).ok()?, &text[count..]))
}
