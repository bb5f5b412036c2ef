//! Where fields lie (8.1.3), and how well a stretch of octets reads as fields.
//!
//! Nothing here writes to the tree, so the walker can try a reading before it takes it.

use std::ops::Range;

use super::dialect::{self, Legacy};
use super::extent::Start;
use super::schema::{FieldDef, MessageDef, Protocol, Shape};
use super::shape;
use crate::rtcp::WORD;

/// From this ID on, the length has two octets.
const FIRST_LONG_ID: u8 = 192;
/// How many fields must follow in good order for a reading to be believed.
const LOOKAHEAD: u8 = 4;

/// A message up to the end of its fields.
#[derive(Clone, Copy)]
pub(super) struct Body<'a> {
    pub octets: &'a [u8],
    pub protocol: &'static Protocol,
    pub message: Option<&'static MessageDef>,
    /// The octets end before the message does, and that is reported already.
    pub cut: bool,
    pub ns3: bool,
    pub rtcp_padded: bool,
}

/// Where one field's parts lie. The value may reach past the message.
#[derive(Clone)]
pub(super) struct Placed {
    pub start: usize,
    pub definition: Option<&'static FieldDef>,
    /// The length as sent, which can differ from the size of `value`.
    pub length: usize,
    pub value: Range<usize>,
    pub legacy: Option<Legacy>,
}

impl Placed {
    pub fn length_octets(&self) -> Range<usize> {
        self.start + 1..self.value.start
    }

    pub fn padded_end(&self) -> usize {
        self.start + (self.value.end - self.start).next_multiple_of(WORD)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Bad,
    /// Well-formed fields, though the message does not list them all.
    Known,
    Listed,
}

pub(super) fn is_zero(octets: &[u8]) -> bool {
    octets.iter().all(|&octet| octet == 0)
}

impl<'a> Body<'a> {
    pub fn new(octets: &'a [u8], start: &Start) -> Self {
        let message = start.protocol.message(start.header.subtype());
        Self {
            octets,
            protocol: start.protocol,
            message,
            cut: false,
            ns3: false,
            rtcp_padded: false,
        }
    }

    #[inline]
    pub fn definition(&self, id: u8) -> Option<&'static FieldDef> {
        self.message.and_then(|message| message.field(id)).or_else(|| self.protocol.field(id))
    }

    pub fn lists(&self, id: u8) -> bool {
        self.message.is_none_or(|message| message.field(id).is_some())
    }

    /// The field at `start`. `None` if not even its ID and length are there.
    #[inline]
    pub fn place(&self, start: usize) -> Option<Placed> {
        let id = *self.octets.get(start)?;
        let mut field =
            self.place_as(start, self.definition(id), if id < FIRST_LONG_ID { 1 } else { 2 })?;
        dialect::review_field(self, &mut field);
        if let Some(FieldDef { shape: Shape::TrackInfo, .. }) = field.definition {
            field.value.end += shape::uncounted_track_padding(self.octets, &field.value);
        }
        Some(field)
    }

    #[inline]
    pub fn place_as(
        &self,
        start: usize,
        definition: Option<&'static FieldDef>,
        length_size: usize,
    ) -> Option<Placed> {
        let value = start + 1 + length_size;
        let low = usize::from(*self.octets.get(value - 1)?);
        let length =
            if length_size == 1 { low } else { usize::from(self.octets[start + 1]) << 8 | low };
        Some(Placed { start, definition, length, value: value..value + length, legacy: None })
    }

    /// Where the field after this one should start.
    pub fn after(&self, field: &Placed) -> usize {
        if self.ns3 { field.value.end } else { field.padded_end() }
    }

    /// The fields from `start`, taking every length at its word.
    pub fn fields(&self, start: usize) -> impl Iterator<Item = Placed> {
        std::iter::successors(self.place(start), |field| self.place(self.after(field)))
    }

    /// Whether the field is known and its value is plausible for it.
    pub fn accepts(&self, field: &Placed) -> bool {
        let Some((definition, value)) = field.definition.zip(self.octets.get(field.value.clone()))
        else {
            return false;
        };
        shape::accepts(definition.shape, value)
            || self.ns3 && dialect::is_ns3_identity(definition, value)
    }

    /// Whether there are fields from `start` to the very end, all of them known and plausible.
    pub fn is_well_formed(&self, start: usize) -> bool {
        let mut end = None;
        for field in self.fields(start) {
            if !self.accepts(&field) {
                return false;
            }
            end = Some(self.after(&field));
        }
        end.is_some_and(|end| end >= self.octets.len())
    }

    /// Whether the octets end where the last field's padding should be.
    pub fn ends_unpadded(&self, start: usize) -> bool {
        let end = self.octets.len();
        let last = self.fields(start).last();
        last.is_some_and(|field| field.value.end <= end && end < field.padded_end())
            || self.fit(start) > Fit::Bad
    }

    /// How well the next few fields read from `start`, whether they are padded or not.
    pub fn fit(&self, start: usize) -> Fit {
        self.fit_within(start, LOOKAHEAD)
    }

    fn fit_within(&self, start: usize, fields: u8) -> Fit {
        let Some(rest) = self.octets.get(start..) else { return Fit::Bad };
        if fields == 0 || rest.len() < WORD && is_zero(rest) {
            return Fit::Listed;
        }
        let Some(field) = self.place(start).filter(|field| self.accepts(field)) else {
            return Fit::Bad;
        };
        let own = if field.definition.is_some_and(|definition| self.lists(definition.id)) {
            Fit::Listed
        } else {
            Fit::Known
        };
        let mut next = self.fit_within(self.after(&field), fields - 1);
        if next < own && field.value.end < self.after(&field) {
            next = next.max(self.fit_within(field.value.end, fields - 1));
        }
        own.min(next)
    }
}
