//! Establishes what happened, before anything is judged.
//!
//! A capture is a witness that repeats itself, misses things and can have the wrong time. This
//! stage gives each event once and in order, and keeps a [`Witness`] that says what the capture may
//! have missed. Nothing after it has a window or an exception of its own for those.

mod clocks;
mod copies;
mod counting;
mod facts;
mod fading;
mod loss;
mod order;
mod questions;
mod settled;
mod stage;
mod stamp;
mod streams;
mod translations;
mod trust;
mod witness;

pub use facts::Role;
pub(crate) use facts::{Cause, Facts, Kind, NOT_QUEUED};
pub(crate) use settled::{
    Control, Packet, Settled, SettledMessage, SettledSip, StreamId, Translation,
};
pub(crate) use stage::Evidence;
pub(crate) use stamp::{Period, Stamp};
pub(crate) use trust::Trust;
pub(crate) use witness::{Coverage, Witness};
