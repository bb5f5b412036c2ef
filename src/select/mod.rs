//! Which messages the user wants to see. A selection sees a message before it is redacted.
//!
//! `names` gathers what can be tested from the protocol tables, `record`, `sip_names` and
//! `tshark`. `lexer`,
//! `parser` and `literal` turn a display filter into a `filter`, and `selection` makes one of the
//! options too.

mod constant;
mod error;
mod filter;
mod hosts;
mod lexer;
mod literal;
mod name;
pub(crate) mod names;
mod parser;
mod path;
mod record;
mod scalar;
mod selection;
mod sip_names;
mod sip_values;
mod spelling;
mod term;
mod tshark;

pub(crate) use error::FilterError;
pub(crate) use filter::Filter;
pub(crate) use hosts::{Hosts, HostsBuilder};
pub(crate) use lexer::is_in_word;
pub(crate) use literal::network;
pub(crate) use name::{Locator, Name, ValueKind, Vocabulary};
pub(crate) use parser::{Compiled, compile};
pub(crate) use scalar::{Scalar, Subject};
pub(crate) use selection::{Criteria, Selection};
pub(crate) use spelling::{loosely, nearest};
