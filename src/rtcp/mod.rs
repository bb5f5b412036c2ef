//! RTCP as far as control messages need it: the common header, SRTCP, and its keys.

mod cipher;
mod deliveries;
mod derive;
mod key_error;
mod key_file;
mod keys;
mod kms;
mod lack;
mod mikey;
mod packet;
mod recovery;
pub(crate) mod sakke;
mod stock;
mod trailer;

pub use key_error::KeyFileError;
pub use keys::Keys;
pub(crate) use keys::Opened;
pub(crate) use lack::Lack;
pub(crate) use mikey::IMessage;
pub(crate) use packet::{APP, Header, WORD, has_rtcp_type, is_chain, packet_size};
pub(crate) use trailer::{KEY_PURPOSES, Trailer};
