//! Ladder diagrams.

mod diagram;
pub(crate) mod mermaid;
pub(crate) mod text;

pub(crate) use diagram::{Arrow, Ladder, Stroke, ladders};
