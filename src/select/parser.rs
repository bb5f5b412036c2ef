//! From the text of a display filter to a [`Filter`].
//!
//! ```text
//! filter = filter (or | xor | and) filter | not filter | ( filter ) | test
//! test   = term | [any | all] term (relation (value | term) | contains value | matches text
//!                                   | [not] in { value [.. value], … })
//! term   = (name | function ( term )) [slice] [& number]
//! ```

use std::ops::Range;

use regex::bytes::RegexBuilder;

use super::constant::Constant;
use super::error::FilterError;
use super::filter::{Filter, Predicate, Quantifier, Relation, SetMember};
use super::hosts::Hosts;
use super::lexer::{self, Lexeme, Token};
use super::literal::{self, Expectation};
use super::name::{ValueKind, Vocabulary};
use super::names;
use super::term::{Operation, Slice, Term};
use crate::rules::all_codes;
use crate::sip::tree::{SIP, start_line};

const MAX_LENGTH: usize = 1 << 16;
const MAX_DEPTH: usize = 64;
const MAX_PATTERNS: usize = 32;
/// In octets, once it is compiled. `\w` stands for all of Unicode's letters, and takes 50 KB.
const MAX_PATTERN_SIZE: usize = 16 << 20;

type Parsing<T> = Result<T, FilterError>;

pub(crate) struct Compiled {
    pub filter: Filter,
    /// Tests that are valid, but cannot be what was meant.
    pub warnings: Vec<FilterError>,
    /// The same, where each message is judged before the analysis has seen it.
    pub warnings_without_analysis: Vec<FilterError>,
    /// It has a name of SIP, or asks for that protocol.
    pub tests_sip: bool,
    /// It has one of the names of findings.
    pub tests_findings: bool,
}

/// An empty filter takes everything. `hosts` has the names that may stand for addresses.
pub(crate) fn compile(text: &str, hosts: Hosts) -> Parsing<Compiled> {
    if text.len() > MAX_LENGTH {
        let end = text.floor_char_boundary(MAX_LENGTH);
        return Err(FilterError::new(end..text.len(), "it is longer than 65,536 octets"));
    }
    let lexemes = lexer::lexemes(text)?;
    let mut parser = Parser {
        text,
        lexemes,
        at: 0,
        depth: 0,
        patterns: 0,
        hosts,
        warnings: Vec::new(),
        warnings_without_analysis: Vec::new(),
        tests_sip: false,
        tests_findings: false,
    };
    let filter = if text.trim().is_empty() { Filter::And(Vec::new()) } else { parser.or()? };
    match parser.peek() {
        Token::End => {
            let Parser { warnings, warnings_without_analysis, tests_sip, tests_findings, .. } =
                parser;
            Ok(Compiled { filter, warnings, warnings_without_analysis, tests_sip, tests_findings })
        }
        Token::Sign(")") => parser.fail("this bracket closes nothing"),
        _ => parser.stray(),
    }
}

struct Parser<'a> {
    text: &'a str,
    lexemes: Vec<Lexeme<'a>>,
    at: usize,
    depth: usize,
    patterns: usize,
    hosts: Hosts,
    warnings: Vec<FilterError>,
    warnings_without_analysis: Vec<FilterError>,
    tests_sip: bool,
    tests_findings: bool,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &Token<'a> {
        &self.lexemes[self.at].token
    }

    fn place(&self) -> Range<usize> {
        self.lexemes[self.at].place.clone()
    }

    fn accept(&mut self, sign: &'static str) -> bool {
        let is_there = *self.peek() == Token::Sign(sign);
        self.at += usize::from(is_there);
        is_there
    }

    fn fail<T>(&self, text: impl Into<String>) -> Parsing<T> {
        Err(FilterError::new(self.place(), text))
    }

    /// Something follows a test that is complete.
    fn stray<T>(&self) -> Parsing<T> {
        match self.peek() {
            Token::Word("+" | "-" | "/") => self.fail("there is no arithmetic but &"),
            Token::Word(_) => self.fail(
                "an operator such as == or 'and' should come before this; text with spaces goes \
                 in double quotes",
            ),
            _ => self.fail("'and' or 'or' should come here"),
        }
    }

    /// Parses what follows an opening bracket or a `not`.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsing<T>) -> Parsing<T> {
        if self.depth == MAX_DEPTH {
            return self.fail(format!("it is nested more than {MAX_DEPTH} deep"));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn bracketed<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsing<T>) -> Parsing<T> {
        let opening = self.place();
        self.at += 1;
        let parsed = self.nested(parse)?;
        if *self.peek() == Token::End {
            return Err(FilterError::new(opening, "this bracket is not closed"));
        }
        if self.accept(")") { Ok(parsed) } else { self.stray() }
    }

    fn joined(
        &mut self,
        sign: &'static str,
        part: fn(&mut Self) -> Parsing<Filter>,
        join: fn(Vec<Filter>) -> Filter,
    ) -> Parsing<Filter> {
        let mut parts = vec![part(self)?];
        while self.accept(sign) {
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { join(parts) })
    }

    fn or(&mut self) -> Parsing<Filter> {
        self.joined("or", Self::xor, Filter::Or)
    }

    fn xor(&mut self) -> Parsing<Filter> {
        self.joined("xor", Self::and, Filter::Xor)
    }

    fn and(&mut self) -> Parsing<Filter> {
        self.joined("and", Self::unary, Filter::And)
    }

    fn unary(&mut self) -> Parsing<Filter> {
        if self.accept("not") {
            return Ok(Filter::Not(Box::new(self.nested(Self::unary)?)));
        }
        if *self.peek() == Token::Sign("(") && !self.is_at_bracketed_term() {
            return self.bracketed(Self::or);
        }
        self.test()
    }

    /// As in `(subtype & 15) == 1`.
    fn is_at_bracketed_term(&self) -> bool {
        let ahead = |count: usize| self.lexemes.get(self.at + count).map(|lexeme| &lexeme.token);
        ahead(2) == Some(&Token::Sign("&")) && ahead(4) == Some(&Token::Sign(")"))
    }

    fn test(&mut self) -> Parsing<Filter> {
        let stated = if self.accept("all") {
            Some(Quantifier::All)
        } else {
            self.accept("any").then_some(Quantifier::Any)
        };
        let (term, left) = self.term()?;
        if let Some((usual, relation)) = relation(self.peek()) {
            self.at += 1;
            return self.comparison(stated.unwrap_or(usual), term, &left, relation);
        }
        let quantifier = stated.unwrap_or(Quantifier::Any);
        let predicate = match self.peek() {
            Token::Sign("contains") => self.contains(&left)?,
            Token::Sign("matches") => self.matches(&left)?,
            Token::Sign("in") => self.set(&left)?,
            Token::Sign("not") => {
                self.at += 1;
                let test = Filter::Test(quantifier, term, self.set(&left)?);
                return Ok(Filter::Not(Box::new(test)));
            }
            _ => match (&term, left.kind) {
                (Term::Each(Operation::Mask(_), _) | Term::Count(_), _) | (_, ValueKind::Flag) => {
                    Predicate::NotZero
                }
                _ => Predicate::Present,
            },
        };
        Ok(Filter::Test(quantifier, term, predicate))
    }

    fn comparison(
        &mut self,
        quantifier: Quantifier,
        term: Term,
        left: &Expectation<'_>,
        relation: Relation,
    ) -> Parsing<Filter> {
        let is_term = matches!(self.peek(), Token::Word(word) if self.is_at_function()
            || names::find(word).is_some() && !left.kind.words().contains(word));
        if !is_term {
            let constant = self.constant(left)?;
            return Ok(Filter::Test(quantifier, term, Predicate::Stands(relation, constant)));
        }
        let place = self.place();
        let (other, right) = self.term()?;
        if !are_comparable(&left.kind, &right.kind) {
            let (left, right) = (left.in_words(), right.in_words());
            return Err(FilterError::new(place, format!("{left}, but {right}")));
        }
        Ok(Filter::Compare(quantifier, term, relation, other))
    }

    fn constant(&mut self, left: &Expectation<'_>) -> Parsing<Constant> {
        let constant = left.constant(self.peek(), self.hosts).or_else(|text| self.fail(text))?;
        let is_of_sip = match (left.spelling, &constant) {
            ("protocol", _) => constant == Constant::word(SIP.name),
            ("message", Constant::Octets(name)) => start_line::is_name(name),
            _ => false,
        };
        self.tests_sip |= is_of_sip;
        if let Some(text) = left.warning(&constant).filter(|_| !is_of_sip) {
            self.warnings.push(FilterError::new(self.place(), text));
        }
        let mut across = all_codes().filter(|code| code.spans_messages());
        if matches!(left.kind, ValueKind::Word(_))
            && across.any(|code| constant == Constant::word(code.name()))
        {
            let text = "no single message has this finding, and this command looks at each alone; \
                        use 'check' or 'view'";
            self.warnings_without_analysis.push(FilterError::new(self.place(), text));
        }
        self.at += 1;
        Ok(constant)
    }

    /// Steps over an operator that works on text, and gives the kind that its value has.
    fn text_operator(&mut self, left: &Expectation<'_>) -> Parsing<ValueKind> {
        let Some(kind) = as_text(&left.kind) else {
            return self.fail(format!("this needs text or octets, but {}", left.in_words()));
        };
        self.at += 1;
        Ok(kind)
    }

    fn contains(&mut self, left: &Expectation<'_>) -> Parsing<Predicate> {
        let kind = self.text_operator(left)?;
        match self.constant(&Expectation { kind, ..*left })? {
            Constant::Octets(part) => Ok(Predicate::Contains(part)),
            _ => self.fail("text should come before this"),
        }
    }

    fn matches(&mut self, left: &Expectation<'_>) -> Parsing<Predicate> {
        let kind = self.text_operator(left)?;
        let Token::Quoted(pattern) = self.peek() else {
            return self.fail("a pattern in double quotes should come here");
        };
        if self.patterns == MAX_PATTERNS {
            return self.fail(format!("it has more than {MAX_PATTERNS} patterns"));
        }
        let Ok(pattern) = str::from_utf8(pattern) else {
            return self.fail("a pattern must be UTF-8; put r before its quote to keep escapes");
        };
        // The regex crate has no backtracking, so the time is linear in the text.
        let built = RegexBuilder::new(pattern)
            .case_insensitive(true)
            .unicode(matches!(kind, ValueKind::Text | ValueKind::TextSlice))
            .size_limit(MAX_PATTERN_SIZE)
            .build();
        let pattern = built.or_else(|error| self.fail(pattern_fault(&error)))?;
        self.patterns += 1;
        self.at += 1;
        Ok(match kind {
            ValueKind::Hex => Predicate::MatchesInHex(pattern),
            _ => Predicate::Matches(pattern),
        })
    }

    /// Before Wireshark 4, spaces alone parted the members.
    fn set(&mut self, left: &Expectation<'_>) -> Parsing<Predicate> {
        if !self.accept("in") {
            return self.fail("'in' should come here, or else 'and' or 'or' before the 'not'");
        }
        let opening = self.place();
        if !self.accept("{") {
            return self.fail("a set such as {1, 3..5} should come here");
        }
        let mut members = Vec::new();
        loop {
            let first = self.constant(left)?;
            members.push(if self.accept("..") {
                SetMember::Range(first, self.constant(left)?)
            } else {
                SetMember::One(first)
            });
            if self.accept("}") {
                return Ok(Predicate::Among(members));
            }
            if *self.peek() == Token::End {
                return Err(FilterError::new(opening, "this bracket is not closed"));
            }
            self.accept(",");
        }
    }

    fn is_at_function(&self) -> bool {
        self.lexemes.get(self.at + 1).is_some_and(|next| next.token == Token::Sign("("))
    }

    fn term(&mut self) -> Parsing<(Term, Expectation<'a>)> {
        let start = self.place().start;
        let (mut term, mut side) = match *self.peek() {
            Token::Sign("(") => self.bracketed(Self::term)?,
            Token::Word(word) if self.is_at_function() && names::find(word).is_none() => {
                self.function(word)?
            }
            Token::Word(word) => self.name(word)?,
            Token::End => return self.fail("it ends where a name should come"),
            _ => return self.fail("a name should come here"),
        };
        if let Token::Slice(slice) = *self.peek() {
            let Some(slice) = Slice::parse(slice) else {
                return self.fail("a slice is one range, such as [0:4], [2-5] or [-4:]");
            };
            side.kind = match self.text_operator(&side)? {
                ValueKind::Text => ValueKind::TextSlice,
                kind => kind,
            };
            term = Term::Each(Operation::Slice(slice), Box::new(term));
        }
        if *self.peek() == Token::Sign("&") {
            term = Term::Each(Operation::Mask(self.mask(&side)?), Box::new(term));
            side.kind = ValueKind::Integer;
        }
        side.spelling = &self.text[start..self.lexemes[self.at - 1].place.end];
        Ok((term, side))
    }

    fn name(&mut self, word: &'a str) -> Parsing<(Term, Expectation<'a>)> {
        let name = match names::find(word) {
            Some(name) if !name.can_be_tested() => {
                return self.fail(format!("{word} can be a column, but a filter cannot test it"));
            }
            Some(name) => name,
            None if word.starts_with(|c: char| c.is_ascii_digit()) => {
                return self.fail("a name should come first, and the value after it");
            }
            None => return self.fail(names::unknown(word)),
        };
        self.at += 1;
        self.tests_sip |= name.is_of_sip();
        self.tests_findings |= name.text.starts_with("findings");
        let (kind, vocabulary) = (name.kind.clone(), name.vocabulary);
        Ok((Term::Name(name), Expectation { spelling: word, kind, vocabulary }))
    }

    fn function(&mut self, word: &'a str) -> Parsing<(Term, Expectation<'a>)> {
        let place = self.place();
        let (operation, kind) = match word {
            "count" => (None, ValueKind::Integer),
            "len" => (Some(Operation::Length), ValueKind::Integer),
            "lower" => (Some(Operation::Lower), ValueKind::Text),
            "upper" => (Some(Operation::Upper), ValueKind::Text),
            _ => return self.fail("the functions are count, len, lower and upper"),
        };
        self.at += 1;
        let (argument, side) = self.bracketed(Self::term)?;
        let term = match operation {
            None => Term::Count(Box::new(argument)),
            Some(operation) if as_text(&side.kind).is_some() => {
                Term::Each(operation, Box::new(argument))
            }
            Some(_) => {
                let text = format!("{word} needs text or octets, but {}", side.in_words());
                return Err(FilterError::new(place, text));
            }
        };
        Ok((term, Expectation { spelling: word, kind, vocabulary: Vocabulary::Json }))
    }

    fn mask(&mut self, side: &Expectation<'_>) -> Parsing<i64> {
        if !matches!(side.kind, ValueKind::Integer | ValueKind::Code(_)) {
            return self.fail(format!("& needs a whole number, but {}", side.in_words()));
        }
        self.at += 1;
        let mask = if let Token::Word(word) = self.peek() { literal::integer(word) } else { None };
        let Some(mask) = mask else {
            return self.fail("a mask such as 0x8000 should follow &; && joins two tests");
        };
        self.at += 1;
        Ok(mask)
    }
}

/// With the values of which it must hold, unless the filter says `any` or `all`.
fn relation(token: &Token<'_>) -> Option<(Quantifier, Relation)> {
    let Token::Sign(sign) = token else { return None };
    Some(match *sign {
        "==" => (Quantifier::Any, Relation::Equal),
        "===" => (Quantifier::All, Relation::Equal),
        "!=" => (Quantifier::All, Relation::Unequal),
        "!==" => (Quantifier::Any, Relation::Unequal),
        "<" => (Quantifier::Any, Relation::Less),
        "<=" => (Quantifier::Any, Relation::AtMost),
        ">" => (Quantifier::Any, Relation::Greater),
        ">=" => (Quantifier::Any, Relation::AtLeast),
        _ => return None,
    })
}

/// The kind of a part of such a value. The text of a code is its name.
fn as_text(kind: &ValueKind) -> Option<ValueKind> {
    match kind {
        ValueKind::Text | ValueKind::Word(_) | ValueKind::Code(_) => Some(ValueKind::Text),
        ValueKind::TextSlice => Some(ValueKind::TextSlice),
        ValueKind::Hex | ValueKind::Octets => Some(kind.clone()),
        _ => None,
    }
}

fn are_comparable(left: &ValueKind, right: &ValueKind) -> bool {
    let is_number =
        |kind| matches!(kind, &(ValueKind::Integer | ValueKind::Decimal | ValueKind::Code(_)));
    matches!(
        (left, right),
        (ValueKind::Address(_), ValueKind::Address(_))
            | (ValueKind::Time, ValueKind::Time)
            | (ValueKind::Flag, ValueKind::Flag)
    ) || is_number(left) && is_number(right)
        || as_text(left).is_some() && as_text(right).is_some()
}

fn pattern_fault(error: &regex::Error) -> String {
    match error {
        regex::Error::CompiledTooBig(_) => "this pattern would take more than 16 MiB".into(),
        // The lines before the last repeat the pattern.
        _ => {
            let text = error.to_string();
            let cause = text.lines().last().unwrap_or_default().trim_start_matches("error: ");
            format!("this pattern is not valid: {cause}")
        }
    }
}
