//! Reads a field's value into the tree, by its shape.

mod cursor;
mod list;
mod location;
mod mbms;
mod mikey;
mod scalar;
mod text;
mod track;

use cursor::{Cursor, Misfit};
pub(super) use cursor::{big_endian, padding};
pub(super) use text::{is_anonymous, is_uri};
pub(super) use track::uncounted_padding as uncounted_track_padding;

use super::layout::{Body, Placed};
use super::message::Message;
use super::schema::{FieldDef, Shape};
use super::tree::{Datum, Span};

/// The size of a value that has only one.
pub(super) fn fixed_size(shape: Shape) -> Option<usize> {
    match shape {
        Shape::Number { octets, spare } => Some((octets + spare).into()),
        Shape::Code8(_) => Some(1),
        Shape::Code16(_)
        | Shape::FirstBit(_)
        | Shape::ZeroOrNot(_)
        | Shape::Pair(_)
        | Shape::Flags(_)
        | Shape::Subtype { .. } => Some(2),
        Shape::Name => Some(6),
        _ => None,
    }
}

/// Whether `value` is plausible for the shape. This decides between readings, and reports nothing.
pub(super) fn accepts(shape: Shape, value: &[u8]) -> bool {
    let code_then_text = |code| value.get(code..).is_some_and(text::is_plain);
    match shape {
        Shape::Text | Shape::Uri => !value.is_empty() && text::is_plain(value),
        Shape::Cause(_) | Shape::Status(_) => code_then_text(2),
        Shape::Session => value.len() > 1 && code_then_text(1),
        Shape::TrackInfo => track::accepts(value),
        Shape::Uris { .. } => list::entry_length_size(value).is_some(),
        Shape::Ssrcs => {
            matches!(value.len() % 4, 2 | 3) && value.len() / 4 == usize::from(value[0])
        }
        Shape::Location => location::accepts(value),
        Shape::Locations | Shape::Opaque => !value.is_empty(),
        Shape::Tmgi => matches!(value.len(), 3 | 6),
        Shape::Subchannel { .. } => value.len() >= 10,
        Shape::Mikey => value.len() >= 10,
        _ => fixed_size(shape) == Some(value.len()),
    }
}

/// Adds the nodes and findings of the value, and returns the datum of the field's own node.
/// `None` means that the length is too wrong to read it; the caller then drops the nodes.
pub(super) fn read(
    message: &mut Message,
    body: &Body<'_>,
    first_field: usize,
    field: &Placed,
    definition: &'static FieldDef,
) -> Option<Datum> {
    let first_finding = message.findings.len();
    let mut cursor = Cursor::new(message, body, field, definition);
    let cursor = &mut cursor;
    let outcome = match definition.shape {
        Shape::Number { octets, spare } => scalar::number(cursor, octets.into(), spare.into()),
        Shape::Code16(codes) => scalar::code(cursor, 2, codes),
        Shape::Code8(codes) => scalar::code(cursor, 1, codes),
        Shape::FirstBit(codes) => scalar::first_bit(cursor, codes),
        Shape::ZeroOrNot(codes) => scalar::zero_or_not(cursor, codes),
        Shape::Pair(items) => scalar::pair(cursor, items),
        Shape::Flags(flags) => scalar::flags(cursor, flags),
        Shape::Subtype { named_by } => scalar::subtype(cursor, named_by, first_field),
        Shape::Name => text::name(cursor),
        Shape::Text | Shape::Uri => Ok(text::whole(cursor)),
        Shape::Cause(codes) => text::cause(cursor, codes),
        Shape::Status(codes) => text::status(cursor, codes),
        Shape::Session => text::session(cursor),
        Shape::TrackInfo => track::read(cursor),
        Shape::Uris { may_be_empty } => list::uris(cursor, may_be_empty),
        Shape::Ssrcs => list::ssrcs(cursor),
        Shape::Location => location::one(cursor),
        Shape::Locations => location::list(cursor),
        Shape::Tmgi => mbms::tmgi(cursor),
        Shape::Subchannel { video, ssrc } => mbms::subchannel(cursor, video, ssrc),
        Shape::Mikey => Ok(mikey::read(cursor)),
        Shape::Opaque => {
            cursor.rest();
            Ok(Datum::Blob(Span::of(field.value.clone())))
        }
    };
    match outcome {
        Ok(datum) => Some(datum),
        Err(Misfit(expected)) => {
            cursor.message.findings.truncate(first_finding);
            cursor.wrong_length(&expected);
            None
        }
    }
}
