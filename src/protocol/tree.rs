//! The tree that every view reads: a flat list in wire order, reused from message to message.
//!
//! Every bit of a binary message is in exactly one leaf. In SIP, names and punctuation are in none.

use std::net::IpAddr;
use std::num::NonZeroU32;
use std::ops::Range;

use super::schema::{Item, Privacy};
use crate::time::Time;

/// Octets that a value refers to. Offsets from `ANNEX` on are in the message's annex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    const ANNEX: u32 = 1 << 24;

    pub fn of(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    /// The same span in octets that were put at `base` in the annex.
    pub fn in_annex(self, base: usize) -> Self {
        let shift = Self::ANNEX + base as u32;
        Self { start: self.start + shift, end: self.end + shift }
    }

    pub fn is_in_annex(self) -> bool {
        self.start >= Self::ANNEX
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn resolve<'a>(self, octets: &'a [u8], annex: &'a [u8]) -> &'a [u8] {
        match self.start.checked_sub(Self::ANNEX) {
            Some(start) => &annex[start as usize..(self.end - Self::ANNEX) as usize],
            None => &octets[self.range()],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
// A plain tag is quicker to match on than one that is packed into a member.
#[repr(u8)]
pub(crate) enum Datum {
    /// Made of its children that have a place in JSON.
    Object,
    List,
    /// Stands for its one inline child.
    Single,
    /// An object that also gives all its octets in hex.
    Blob(Span),
    /// A field that is unknown, repeated or too broken to read.
    Unread {
        id: u8,
        value: Span,
    },
    /// A bit map, whose children are its flags.
    Flags(u16),
    Flag(bool),
    Number(i64),
    Code {
        value: u32,
        name: Option<&'static str>,
    },
    /// As sent, so perhaps not UTF-8.
    Text(Span),
    Octets(Span),
    Degrees(f64),
    Address(IpAddr),
    Time(Time),
    /// Text that redaction has removed.
    MaskedText,
    /// Any other value that redaction has removed.
    Masked,
}

/// What a node is to the reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum NodeRole {
    /// A whole field, from its ID to its padding. This is the ID in today's table.
    Field(u8),
    Id,
    Length,
    EntryLength,
    Padding,
    Spare,
    Value,
}

/// Where a node goes in JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Slot {
    Nowhere,
    /// Under its key.
    Named,
    /// An entry of a list, the value of a `Single`, or a code whose members join its object's.
    Inline,
    /// In a list that it shares with its siblings.
    Element(Gathered),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gathered {
    UnderItsKey,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub item: &'static Item,
    pub role: NodeRole,
    pub slot: Slot,
    pub privacy: Privacy,
    pub span: Span,
    /// Its bits within the span, unless it has them all.
    pub mask: Option<NonZeroU32>,
    /// The span also holds other things than the value, as base64 and XML do, so it is never public.
    pub encoded: bool,
    pub descendants: u32,
    pub datum: Datum,
}

impl Node {
    pub fn new(item: &'static Item, octets: Range<usize>, datum: Datum, privacy: Privacy) -> Self {
        let slot = if item.key.is_empty() { Slot::Nowhere } else { Slot::Named };
        Self {
            item,
            role: NodeRole::Value,
            slot,
            privacy,
            span: Span::of(octets),
            mask: None,
            encoded: false,
            descendants: 0,
            datum,
        }
    }

    pub fn public(item: &'static Item, octets: Range<usize>, datum: Datum) -> Self {
        Self::new(item, octets, datum, Privacy::Public)
    }

    /// Octets that are kept as they are, and masked by redaction.
    pub fn raw(item: &'static Item, octets: Range<usize>) -> Self {
        Self::new(item, octets.clone(), Datum::Octets(Span::of(octets)), Privacy::Personal)
    }

    /// Its key in JSON, if it has one.
    #[inline]
    pub fn key(&self) -> Option<&'static str> {
        match self.slot {
            Slot::Named | Slot::Element(Gathered::UnderItsKey) => Some(self.item.key),
            Slot::Element(Gathered::Other) => Some("other"),
            Slot::Nowhere | Slot::Inline => None,
        }
    }

    pub fn role(self, role: NodeRole) -> Self {
        Self { role, ..self }
    }

    pub fn slot(self, slot: Slot) -> Self {
        Self { slot, ..self }
    }

    pub fn mask(self, mask: u32) -> Self {
        Self { mask: NonZeroU32::new(mask), ..self }
    }

    pub fn keep_bits(&mut self, mask: u32) {
        self.mask = NonZeroU32::new(mask);
    }

    /// The offset of each of its octets, with the bits that it has there.
    pub fn bits(&self) -> impl Iterator<Item = (usize, u8)> + use<> {
        let mask = self.mask;
        let from_end = self.span.range().rev().enumerate();
        from_end.map(move |(place, at)| {
            (at, mask.map_or(0xff, |mask| (mask.get() >> (8 * place)) as u8))
        })
    }
}

/// Makes the node at `parent` the parent of all after it, and ends its octets at `end`.
pub(crate) fn close(nodes: &mut [Node], parent: usize, end: usize) {
    nodes[parent].descendants = (nodes.len() - parent - 1) as u32;
    nodes[parent].span.end = end as u32;
}

/// Splits nodes into siblings, each followed by its descendants.
#[inline(always)]
pub(super) fn siblings(mut nodes: &[Node]) -> impl Iterator<Item = &[Node]> + Clone {
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let (subtree, rest) =
                nodes.split_at_checked(nodes.first()?.descendants as usize + 1)?;
            nodes = rest;
            Some(subtree)
        },
    )
}
