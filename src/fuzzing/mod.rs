//! What must hold for any input. The fuzz targets and the property tests both call these.

pub mod calls;
pub mod filters;
pub mod inputs;
pub mod messages;
pub mod secured;
pub mod signalling;
pub mod speech;
pub mod streams;

/// Each piece follows an octet with its length.
fn pieces(mut input: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let (&length, rest) = input.split_first()?;
        let piece;
        (piece, input) = rest.split_at(rest.len().min(length.into()));
        Some(piece)
    })
}
