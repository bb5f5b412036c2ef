//! TLS 1.2 (RFC 5246) and 1.3 (RFC 8446), decrypted with the secrets of a key log.

mod hello;
mod key_log;
mod protection;
mod record;
mod schedule;
mod session;
mod shortfall;
mod suite;

#[cfg(test)]
mod tests;

pub(crate) use key_log::{KeyLog, KeyLogLine};
pub(crate) use record::{Header, find_record, may_start, starts_hello};
pub(crate) use session::{Cursor, Session};
pub(crate) use shortfall::{SIP_PORT, Shortfall};
