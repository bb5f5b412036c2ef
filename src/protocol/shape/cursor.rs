//! Reads the parts of one value in order, recording a leaf for each.
//!
//! Only the size is left to the caller: it asks `left` or `need` before it takes octets.

use std::num::NonZeroU32;
use std::ops::Range;

use crate::finding::{Code, Finding};
use crate::protocol::message::{Depth, Message};
use crate::protocol::place::body::{Body, Site};
use crate::protocol::place::octets::{big_endian, is_zero};
use crate::protocol::schema::{Codes, FieldDef, Item, Privacy, unkeyed};
use crate::protocol::tree::{self, Datum, Node, NodeRole, Slot, Span};

const PADDING: Item = unkeyed("Padding");
const SPARE: Item = unkeyed("Spare");
const UNDECODED: Item = unkeyed("Value");

/// The length does not fit the shape. This is what it should be.
pub(super) struct Misfit(pub String);

pub(super) type Parsed = Result<Datum, Misfit>;

/// Padding that is not zero may be a leftover from the sender's memory, so it is not public.
pub(crate) fn padding(octets: &[u8], range: Range<usize>) -> Node {
    let privacy = if is_zero(&octets[range.clone()]) { Privacy::Public } else { Privacy::Personal };
    Node { privacy, ..Node::raw(&PADDING, range).role(NodeRole::Padding) }
}

pub(super) struct Cursor<'a> {
    pub message: &'a mut Message,
    pub body: &'a Body<'a>,
    pub field: &'a Site,
    pub definition: &'static FieldDef,
    pub at: usize,
    /// The message up to the end of the value.
    octets: &'a [u8],
}

impl<'a> Cursor<'a> {
    pub fn new(
        message: &'a mut Message,
        body: &'a Body<'a>,
        field: &'a Site,
        definition: &'static FieldDef,
    ) -> Self {
        let octets = &body.octets[..field.value.end];
        Self { message, body, field, definition, at: field.value.start, octets }
    }

    /// The names of the field itself, for a value that is all of it.
    pub fn item(&self) -> &'static Item {
        &self.definition.item
    }

    #[inline(always)]
    pub fn left(&self) -> &'a [u8] {
        &self.octets[self.at..]
    }

    #[inline(always)]
    pub fn need(&self, size: usize) -> Result<(), Misfit> {
        let least = self.at - self.field.value.start + size;
        if self.left().len() < size { Err(Misfit(format!("at least {least}"))) } else { Ok(()) }
    }

    /// Demands a value of `size` octets, followed by `spare` ones that it can be read without.
    #[inline(always)]
    pub fn exactly(&mut self, size: usize, spare: usize) -> Result<(), Misfit> {
        if self.field.length == size + spare { Ok(()) } else { self.inexact(size, spare) }
    }

    #[cold]
    fn inexact(&mut self, size: usize, spare: usize) -> Result<(), Misfit> {
        let expected = (size + spare).to_string();
        if !(size..=size + spare).contains(&self.left().len()) {
            return Err(Misfit(expected));
        }
        self.wrong_length(&expected);
        Ok(())
    }

    pub fn wrong_length(&mut self, expected: &str) {
        let text = format!(
            "the length of {} should be {expected}, but is {}",
            self.item().label,
            self.field.length
        );
        self.report(Finding::new(Code::FieldLength, self.field.length_octets(), text));
    }

    /// Reports under the field's own clause.
    #[cold]
    pub fn report(&mut self, finding: Finding) {
        self.message.findings.push(finding.under(self.body.protocol.cite(self.definition.clause)));
    }

    /// The next `size` octets as a number, without moving on.
    #[inline(always)]
    pub fn peek(&self, size: usize) -> u32 {
        big_endian(&self.left()[..size])
    }

    /// Records the next `size` octets, as private as the field is, without moving on.
    #[inline(always)]
    pub fn mark(&mut self, item: &'static Item, size: usize, datum: Datum) -> &mut Node {
        self.record(item, self.at..self.at + size, datum)
    }

    #[inline(always)]
    fn record(&mut self, item: &'static Item, octets: Range<usize>, datum: Datum) -> &mut Node {
        let mut node = Node::new(item, octets, datum, self.definition.privacy);
        if std::ptr::eq(item, self.item()) {
            node.slot = Slot::Inline;
        }
        self.message.nodes.push_mut(node)
    }

    #[inline(always)]
    pub fn take(&mut self, item: &'static Item, size: usize, datum: Datum) -> &mut Node {
        let start = self.at;
        self.at += size;
        self.record(item, start..self.at, datum)
    }

    #[inline(always)]
    pub fn last(&mut self) -> &mut Node {
        let index = self.message.nodes.len() - 1;
        &mut self.message.nodes[index]
    }

    #[inline(always)]
    pub fn number(&mut self, item: &'static Item, size: usize) -> u32 {
        let number = self.peek(size);
        self.take(item, size, Datum::Number(number.into()));
        number
    }

    /// A number that says nothing about anyone, such as a count.
    #[inline(always)]
    pub fn public_number(&mut self, item: &'static Item, size: usize) -> u32 {
        let number = self.peek(size);
        self.take(item, size, Datum::Number(number.into())).privacy = Privacy::Public;
        number
    }

    /// Some bits of the next `size` octets, without moving on.
    pub fn bits(&mut self, item: &'static Item, size: usize, mask: u32) -> u32 {
        let number = (self.peek(size) & mask) >> mask.trailing_zeros();
        self.mark(item, size, Datum::Number(number.into())).keep_bits(mask);
        number
    }

    /// Gives the number that was just recorded its meaning. Codes are public.
    #[inline(always)]
    pub fn name(&mut self, value: u32, codes: Codes) {
        let (name, node) = (codes.name(value), self.last());
        node.datum = Datum::Code { value, name };
        node.privacy = Privacy::Public;
        if name.is_none() && codes.complete {
            self.reserved(value, codes);
        }
    }

    #[cold]
    fn reserved(&mut self, value: u32, codes: Codes) {
        let node = self.last();
        let (label, octets) = (node.item.label, node.span.range());
        let swapped =
            octets.len() == 2 && codes.name(u32::from((value as u16).swap_bytes())).is_some();
        let known: Vec<_> = codes.names.iter().map(|(value, _)| value.to_string()).collect();
        let hint = if swapped { ": its two octets may be swapped" } else { "" };
        let text = format!("{label} should be one of {}, but is {value}{hint}", known.join(", "));
        self.report(Finding::new(Code::ReservedValue, octets, text));
    }

    #[inline(always)]
    pub fn code(&mut self, item: &'static Item, size: usize) -> u32 {
        self.code_of(item, size, item.codes())
    }

    /// The same, where the field's row or another part says which codes apply.
    #[inline(always)]
    pub fn code_of(&mut self, item: &'static Item, size: usize, codes: Codes) -> u32 {
        let value = self.number(item, size);
        self.name(value, codes);
        value
    }

    /// Spare octets, as many of them as are there.
    #[inline(always)]
    pub fn spare(&mut self, size: usize) {
        let size = size.min(self.left().len());
        if size > 0 {
            self.spare_bits(size, u32::MAX >> (32 - 8 * size));
            self.at += size;
        }
    }

    /// Without moving on.
    #[inline(always)]
    pub fn spare_bits(&mut self, size: usize, mask: u32) {
        let set = self.peek(size) & mask;
        if set != 0 || self.message.depth == Depth::Whole {
            self.record_spare(size, mask, set);
        }
    }

    fn record_spare(&mut self, size: usize, mask: u32, set: u32) {
        let (octets, number) =
            (self.at..self.at + size, Datum::Number((set >> mask.trailing_zeros()).into()));
        let partly = NonZeroU32::new(mask).filter(|_| mask.count_ones() as usize != 8 * size);
        let privacy = if set == 0 { Privacy::Public } else { self.definition.privacy };
        self.message.push_framing(|| Node {
            mask: partly,
            ..Node::new(&SPARE, octets, number, privacy).role(NodeRole::Spare)
        });
        if set != 0 {
            let first = self.at + size - (4 - set.leading_zeros() as usize / 8);
            let text = format!("the spare bits of {} should be zero", self.item().label);
            self.report(
                Finding::new(Code::SpareNotZero, first..self.at + size, text)
                    .quoting(self.body.octets),
            );
        }
    }

    pub fn padding(&mut self, size: usize) {
        if size > 0 {
            self.message.push_framing(|| padding(self.body.octets, self.at..self.at + size));
            self.at += size;
        }
    }

    /// Whatever is left, undecoded.
    pub fn rest(&mut self) {
        let size = self.left().len();
        if size > 0 {
            self.take(&UNDECODED, size, Datum::Octets(Span::of(self.at..self.at + size))).privacy =
                Privacy::Personal;
        }
    }

    /// Puts what `read` records under a new node.
    pub fn group<T>(
        &mut self,
        item: &'static Item,
        datum: Datum,
        slot: Slot,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let parent = self.message.nodes.len();
        self.mark(item, 0, datum).slot = slot;
        let result = read(self);
        tree::close(&mut self.message.nodes, parent, self.at);
        result
    }
}
