//! From a UDP payload to messages, each a tree of fields with its findings.
//!
//! `tables` says what the protocols are. `datagram` finds where each message starts and ends,
//! `header` reads its first words, `walker` steps through its fields, `shape` reads each value and
//! `rules` judges the fields together. `dialect` holds all that departs from Release 18.
//!
//! No octets can make any of this fail or panic: a fault becomes a finding, and decoding goes on.

mod datagram;
mod dialect;
mod extent;
mod field;
mod header;
mod layout;
mod message;
mod paths;
mod protected;
mod queue;
mod redact;
mod rules;
pub(crate) mod schema;
mod shape;
pub(crate) mod tables;
pub(crate) mod tree;
mod walker;

pub(crate) use datagram::Decoder;
pub use field::{Field, Value};
pub(crate) use message::Depth;
pub use message::Message;
pub(crate) use paths::{JsonKind, JsonPath, paths};
pub(crate) use redact::{Redactor, names_nobody};
