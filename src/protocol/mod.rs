//! From a UDP payload to messages, each a tree of fields with its findings.
//!
//! Each layer uses only those before it:
//!
//! 1. `schema`, `tables` and `paths` say what the protocols are.
//! 2. `place` finds where messages and fields lie, in every dialect. It writes no tree.
//! 3. `tree`, `message` and `field` are the result.
//! 4. `shape` reads one value into it.
//! 5. `walk` steps through a message with those readers, and judges the fields together.
//! 6. `decoder` is the entry point, and `redact` masks what it gives.
//!
//! No octets can make any of this fail or panic: a fault becomes a finding, and decoding goes on.

mod decoder;
mod field;
mod message;
mod paths;
mod place;
mod redact;
mod redact_sdp;
pub(crate) mod schema;
mod shape;
pub(crate) mod tables;
pub(crate) mod tree;
mod walk;

pub(crate) use decoder::{Decoder, decode_mikey, may_hold_messages};
pub use field::{Field, Value};
pub(crate) use message::Depth;
pub use message::Message;
pub(crate) use paths::{JsonKind, JsonPath, paths};
pub(crate) use redact::{MASK, Redactor, is_private, names_nobody};
pub(crate) use shape::{latitude, longitude};
