//! RTCP as far as control messages need it: the common header, and SRTCP.

mod cipher;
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
mod trailer;
pub(crate) mod xml;

pub(crate) use keys::{Keys, Opened};
pub(crate) use mikey::IMessage;
pub(crate) use packet::{APP, Header, WORD, has_rtcp_type, is_chain, packet_size};
pub(crate) use trailer::{KEY_PURPOSES, Trailer};
