//! Establishes what happened, before any rule is applied.
//!
//! A capture can hold a packet twice, miss one, and have the wrong time. This stage gives each event
//! once and in order, and keeps a [`CaptureQuality`] that says what the capture may have missed.
//! Only RTP on both sides of a NAT is still two streams here: it takes a leg to tell that from two
//! listeners.

mod clocks;
mod copies;
mod fields;
mod ip_id_loss;
mod lag;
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

pub(crate) use fields::{AckKey, Cause, FloorFields, Kind, NOT_QUEUED, Urgency};
pub(crate) use quality::{CaptureQuality, Coverage};
pub(crate) use settled::{
    Control, Packet, Settled, SettledMessage, SettledSip, StreamId, Translation,
};
pub(crate) use stage::Evidence;
pub(crate) use stamp::{Period, Stamp};
pub(crate) use stats::CaptureStats;
