//! Places one field after another, to see how well a stretch of octets reads as fields.

use super::body::{Body, Site};
use super::octets::is_zero;
use super::{plausible, recoded};
use crate::protocol::schema::{FieldDef, Shape};
use crate::rtcp::WORD;

/// How many fields must follow in good order for a reading to be believed.
const LOOKAHEAD: u8 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    Bad,
    /// Well-formed fields, though the message does not list them all.
    Known,
    Listed,
}

impl Body<'_> {
    /// The field at `start`, in whichever coding it has.
    #[inline(never)]
    pub fn place(&self, start: usize) -> Option<Site> {
        let mut field = self.place_plainly(start)?;
        self.correct(&mut field);
        Some(field)
    }

    /// Turns the plain reading of a field into that of the coding which it has.
    #[inline(always)]
    pub fn correct(&self, field: &mut Site) {
        recoded::review_field(self, field);
        if let Some(FieldDef { shape: Shape::TrackInfo, .. }) = field.definition {
            field.value.end += plausible::uncounted_padding(self.octets, &field.value);
        }
    }

    /// The fields from `start`, taking every length at its word.
    pub fn fields(&self, start: usize) -> impl Iterator<Item = Site> {
        std::iter::successors(self.place(start), |field| self.place(self.after(field)))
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
