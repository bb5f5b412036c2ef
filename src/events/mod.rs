//! From an input to one stream of events, which is all that a command or an analysis sees of it.
//!
//! A frame goes through `net`, and then through `protocol` or `sip`. Messages are selected before
//! they are redacted, and everything is redacted before it leaves, so nothing later can leak.

mod decoding;
mod dissector;
mod event;
mod signalling;
mod sip_reader;
mod streams;
mod tally;

pub(crate) use decoding::{Choice, Decoding};
pub(crate) use dissector::{Dissector, Scope};
pub(crate) use event::{Decoded, Event, Origin, Pause, Payload, PayloadKind, Rtp};
pub(crate) use tally::{InputStats, Tally};
#[cfg(any(test, fuzzing))]
pub(crate) use {
    signalling::Signalling,
    sip_reader::{Found, Wanted},
};
