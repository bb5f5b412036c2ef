//! The library's way in: decode a payload, iterate the messages of a capture, or check it.

mod capture;
mod check;
mod reading;

pub use capture::{Capture, Record, decode, decode_with_keys};
pub use check::{Check, Diagnosis};
