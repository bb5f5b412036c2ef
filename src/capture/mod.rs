//! From a file, a pipe or pasted hex to frames with a number and a time.
//!
//! The parsers do no I/O. Each takes the octets that have arrived, hands over the whole records
//! among them and says how many octets it used, so it does not matter how the input is split.

mod decompress;
mod error;
mod feed;
mod file_reader;
mod foreign;
mod frame;
mod merge;
mod paste;
mod pcap;
mod pcapng;
mod position;
mod reader;
pub(crate) mod signs;
pub(crate) mod write;

pub(crate) use decompress::Input;
pub use error::Error;
pub(crate) use error::ReadFailure;
pub(crate) use feed::Encoding;
pub(crate) use file_reader::Progress;
pub(crate) use frame::{Frame, Link};
pub(crate) use merge::{Member, Opening};
pub(crate) use paste::is_paste;
pub(crate) use reader::Reader;
