//! Ladder diagrams. Arrows are sorted into ladders, folded into rungs and laid out on sheets, which
//! the terminal, Mermaid and the page each draw in their own way.

mod arrow;
mod build;
mod diagram;
mod fold;
pub(crate) mod mermaid;
mod parties;
mod sheet;
mod sip_and_rtp;
pub(crate) mod text;

pub(crate) use arrow::{Arrow, Stroke};
pub(crate) use build::{Drawing, ladders};
pub(crate) use diagram::Ladder;
pub(crate) use fold::Folding;
pub(crate) use sheet::{LadderStep, Room, Sheet, sheets};
