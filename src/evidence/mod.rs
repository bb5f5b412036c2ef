//! Establishes what happened, before anything is judged.
//!
//! A capture is a witness that repeats itself, misses things and can have the wrong time. This
//! stage gives each event once and in order, and keeps a [`CaptureQuality`] that says what the capture may
//! have missed. Nothing after it has a window or an exception of its own for those.

mod clocks;
mod copies;

mod fields;
mod ip_id_loss;
mod loss;
mod order;
mod pairs;
mod quality;
mod settled;
mod stage;
mod stamp;
mod stats;
mod streams;
mod translations;

pub use fields::Role;
pub(crate) use fields::{AckKey, Cause, FloorFields, Kind, NOT_QUEUED, Urgency};
pub(crate) use quality::{CaptureQuality, Coverage};
pub(crate) use settled::{
    Control, Packet, Settled, SettledMessage, SettledSip, StreamId, Translation,
};
pub(crate) use stage::Evidence;
pub(crate) use stamp::{Period, Stamp};
pub(crate) use stats::CaptureStats;
