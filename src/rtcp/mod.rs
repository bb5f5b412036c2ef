//! RTCP as far as control messages need it: the common header, and the trailer of SRTCP.

mod packet;
mod trailer;

pub(crate) use packet::{APP, Header, WORD, has_rtcp_type, is_chain, packet_size};
pub(crate) use trailer::{
    CLEAR, CSK, GMK, KEY_PURPOSES, MKFC, MUSIK, PCK, Suite, Trailer, purpose_name, purpose_of,
};
