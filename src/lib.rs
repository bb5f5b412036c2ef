//! A dissector for the media plane control of Mission Critical Push-to-Talk (3GPP TS 24.380) and
//! MCVideo (TS 24.581), and for the messages of MCData (TS 24.282).
//!
//! [`decode`] reads one UDP payload and [`Capture`] reads a pcap or pcapng file. Both give
//! [`Message`]s: a tree of [`Field`]s, and a [`Finding`] for each fault. [`Keys`] open SRTCP, and
//! [`Check`] adds the findings across messages, each with the party at fault.
//!
//! ```
//! use mcptt_dissect::{Value, decode};
//!
//! // A Floor Request with priority 5, whose spare octet is not zero.
//! let messages = decode(b"\x80\xcc\x00\x03\x11\x22\x33\x44MCPT\x00\x02\x05\xff");
//! let request = &messages[0];
//!
//! assert_eq!(request.name(), Some("Floor Request"));
//! assert_eq!(request.field("floor_priority").map(|field| field.value()), Some(Value::Number(5)));
//! assert_eq!(request.findings()[0].code(), "spare-not-zero");
//! assert_eq!(request.findings()[0].offset(), 15);
//! ```

mod analysis;
mod api;
mod capture;
mod ciphers;
mod cli;
mod esp;
mod events;
mod evidence;
mod finding;
mod follow;
mod keys;
mod mcdata;
mod net;
mod output;
mod protocol;
mod recent_map;
mod role;
mod rtcp;
mod rules;
mod select;
mod sip;
mod speech;
mod text;
mod time;
mod timing;
mod tls;
mod uri;
mod user_ids;
mod xml;

#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(test)]
mod properties;
#[cfg(test)]
#[path = "../tests/support/scene.rs"]
mod scene;
#[cfg(test)]
mod scripted;
#[cfg(test)]
#[path = "../tests/support/wire.rs"]
mod wire;

pub use api::{Capture, Check, Diagnosis, Record, decode, decode_with_keys};
pub use capture::Error;
pub use cli::run_cli;
pub use finding::{Finding, Severity};
pub use keys::{KeyFileError, Keys};
pub use protocol::{Field, Message, Value};
pub use role::Role;
