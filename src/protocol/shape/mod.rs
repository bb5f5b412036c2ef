//! Reads a field's value into the tree, by its shape.

mod cursor;
mod list;
mod location;
mod mbms;
mod mikey;
mod read;
mod scalar;
mod sdp;
mod text;
mod track;

pub(super) use cursor::padding;
pub(super) use read::read;
