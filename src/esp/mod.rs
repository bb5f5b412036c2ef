//! Encrypted ESP (RFC 4303), opened with the security associations of Wireshark's `esp_sa` file.

mod association;
mod decryptor;
mod row;

pub(crate) use association::Association;
pub(crate) use decryptor::{Decryptor, split_trailer};
pub(crate) use row::parse_row;
