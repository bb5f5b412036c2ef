//! Tells SRTCP from plain RTCP.

use super::body::Body;
use super::start::{HEADER_SIZE, Start};
use crate::rtcp::{self, Header, Trailer};

/// What reads as plain RTCP to its last octet is plain.
pub(crate) fn may_be(payload: &[u8]) -> bool {
    let is_not_all = |first: Header| first.is_rtcp() && first.size() != payload.len();
    Header::of(payload).is_some_and(is_not_all) && !rtcp::is_chain(payload)
}

/// Whether the payload is SRTCP with this trailer, when no key can say.
pub(crate) fn fits(payload: &[u8], trailer: &Trailer) -> bool {
    if !trailer.is_plausible(payload) {
        return false;
    }
    let reads_as_fields = |end| {
        Start::of(payload)
            .is_some_and(|start| Body::new(&payload[..end], &start).is_well_formed(start.size))
    };
    // A length that is too short is the simpler explanation.
    if reads_as_fields(payload.len()) {
        return false;
    }
    if !trailer.encrypted {
        return rtcp::is_chain(&payload[..trailer.start]);
    }
    // A sender that takes 8.1.2 by the letter leaves the name in clear, but not the fields.
    payload[1] == rtcp::APP && trailer.start >= HEADER_SIZE && !reads_as_fields(trailer.start)
}
