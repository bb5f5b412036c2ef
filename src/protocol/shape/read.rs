//! Picks the reader for a field's shape.

use super::cursor::{Cursor, Misfit};
use super::{list, location, mbms, mcdata, mikey, scalar, sdp, text, track};
use crate::protocol::message::Message;
use crate::protocol::place::body::{Body, Site};
use crate::protocol::schema::{FieldDef, Shape};
use crate::protocol::tree::{Datum, Span};

/// Adds the nodes and findings of the value, and gives the field's own node at `parent` its datum.
/// Says whether it could. If not, a finding says that the length is too wrong, and the caller drops
/// the nodes.
#[inline(always)]
pub(crate) fn read(
    message: &mut Message,
    body: &Body<'_>,
    field: &Site,
    definition: &'static FieldDef,
    parent: usize,
) -> bool {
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
        Shape::OneOrTwo(items) => scalar::one_or_two(cursor, items),
        Shape::Flags(flags) => scalar::flags(cursor, flags),
        Shape::Subtype { named_by } => scalar::subtype(cursor, named_by),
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
        Shape::Subchannel(service, bearer) => mbms::subchannel(cursor, service, bearer),
        Shape::Mikey => Ok(mikey::read(cursor)),
        Shape::Date => scalar::date(cursor),
        Shape::Sdp => Ok(sdp::read(cursor)),
        Shape::Nibble(codes) => Ok(mcdata::nibble(cursor, codes)),
        Shape::Uuid => Ok(mcdata::uuid(cursor)),
        Shape::FreeText => Ok(mcdata::free_text(cursor)),
        Shape::Payload => Ok(mcdata::payload(cursor)),
        Shape::ApplicationId => Ok(mcdata::application_id(cursor)),
        Shape::Protected => Ok(mcdata::protected(cursor)),
        Shape::Presence => Ok(Datum::Flag(true)),
        Shape::Opaque => {
            cursor.rest();
            Ok(Datum::Blob(Span::of(field.value.clone())))
        }
    };
    match outcome {
        Ok(datum) => {
            cursor.message.nodes[parent].datum = datum;
            true
        }
        Err(Misfit(expected)) => {
            cursor.message.findings.truncate(first_finding);
            cursor.wrong_length(&expected);
            false
        }
    }
}
