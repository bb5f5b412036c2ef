//! Ties each MCData message to its deliveries and its notifications (TS 24.282 9 and 12).
//!
//! They are separate SIP transactions, and only the Conversation ID and the Message ID link them.

mod body;
mod log;
mod message;

pub(crate) use body::DataKind;
pub(crate) use log::{DataLog, DataResults};
pub(crate) use message::{DataMessage, Recipient};
