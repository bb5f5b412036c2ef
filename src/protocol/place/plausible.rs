//! Whether some octets could be a value of a given shape.

use std::ops::Range;

use super::octets::{big_endian, is_zero};
use super::syntax::is_plain;
use crate::protocol::schema::{FieldDef, Shape};
use crate::protocol::tables::parts::location::SIZES;
use crate::rtcp::WORD;

/// Whether `value` is plausible for the shape. This decides between readings, and reports nothing.
pub(crate) fn accepts(shape: Shape, value: &[u8]) -> bool {
    let code_then_text = |code| value.get(code..).is_some_and(is_plain);
    match shape {
        Shape::Text | Shape::Uri => !value.is_empty() && is_plain(value),
        Shape::Cause(_) | Shape::Status(_) => code_then_text(2),
        Shape::Session => value.len() > 1 && code_then_text(1),
        Shape::TrackInfo => is_track_info(value),
        Shape::Uris { .. } => entry_length_size(value).is_some(),
        Shape::Ssrcs => {
            matches!(value.len() % 4, 2 | 3) && value.len() / 4 == usize::from(value[0])
        }
        Shape::Location => is_location(value),
        Shape::Locations | Shape::Opaque | Shape::Sdp => !value.is_empty(),
        Shape::OneOrTwo(_) => matches!(value.len(), 1 | 2),
        Shape::Tmgi => matches!(value.len(), 3 | 6),
        Shape::Subchannel(..) => value.len() >= 10,
        Shape::Mikey => value.len() >= 10,
        _ => shape.fixed_size().map(usize::from) == Some(value.len()),
    }
}

pub(crate) fn is_location(value: &[u8]) -> bool {
    matches!(value, [kind, rest @ ..] if SIZES.get(usize::from(*kind)) == Some(&rest.len()))
}

/// How many octets the length of each entry has, if the entries fill the value as it counts them.
pub(crate) fn entry_length_size(value: &[u8]) -> Option<usize> {
    let (&count, entries) = value.split_first()?;
    [1, 2].into_iter().find(|&size| {
        let rest = (0..count).try_fold(entries, |rest, _| {
            let (length, rest) = rest.split_at_checked(size)?;
            rest.split_at_checked(big_endian(length) as usize)
                .filter(|(entry, _)| is_plain(entry))
                .map(|(_, rest)| rest)
        });
        rest.is_some_and(<[u8]>::is_empty)
    })
}

fn is_track_info(value: &[u8]) -> bool {
    matches!(value, [0 | 1, type_length, rest @ ..] if rest.len() >= usize::from(*type_length))
}

/// The padding after the Participant Type of Track Info.
pub(crate) fn inner_padding(type_length: usize) -> usize {
    type_length.next_multiple_of(WORD) - type_length
}

/// How many octets Track Info has beyond its length, since the length may leave out the padding
/// of the Participant Type.
pub(crate) fn uncounted_padding(octets: &[u8], value: &Range<usize>) -> usize {
    let Some(&[_, type_length, ref rest @ ..]) = octets.get(value.clone()) else { return 0 };
    let (type_length, padding) = (usize::from(type_length), inner_padding(type_length.into()));
    let left_out = rest
        .len()
        .checked_sub(type_length)
        .is_some_and(|references| references.is_multiple_of(WORD));
    let Some(after) = octets.get(value.end..value.end + padding).filter(|_| left_out) else {
        return 0;
    };
    // If the zeros come only at the end, the padding is not uncounted but missing.
    let inner = value.start + 2 + type_length;
    if is_zero(after) && !is_zero(&octets[inner..inner + padding]) { 0 } else { padding }
}

/// The ns-3 simulator sends a number of 32 bits for a URI.
pub(crate) fn is_ns3_identity(definition: &FieldDef, value: &[u8]) -> bool {
    matches!(definition.shape, Shape::Uri) && value.len() == 4
}
