//! Reads a field's value into the tree, by its shape.

mod cursor;
mod list;
mod location;
mod mbms;
mod mcdata;
mod mikey;
mod read;
mod scalar;
mod sdp;
mod text;
mod track;

pub(super) use cursor::padding;
pub(crate) use location::{latitude, longitude};
pub(super) use mcdata::{KEY_ID, is_protected_layout};
pub(super) use read::read;
