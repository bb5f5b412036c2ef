//! Recognises SigComp (RFC 3320), which is not decompressed.

use crate::net::Route;

/// SIP's own, and the one that is registered for SigComp.
const PORTS: [u16; 2] = [5060, 5555];

/// A message starts with five set bits, as one in 32 of any other datagrams does. On another port
/// it is known only if its byte code leaves the text as it is.
#[inline]
pub(crate) fn is_sigcomp(route: Option<Route>, payload: &[u8]) -> bool {
    matches!(payload, [0xf8..=0xff, _, _, _, _, ..])
        && !payload.starts_with(&[0xff; 4])
        && (route.is_some_and(|route| PORTS.iter().any(|&port| route.has_port(port)))
            || memchr::memmem::find(payload, b"SIP/2.0").is_some())
}

/// On TCP a message also ends with two set octets (RFC 3320 4.2.2).
#[inline]
pub(crate) fn is_sigcomp_stream(route: Route, segment: &[u8]) -> bool {
    segment.ends_with(&[0xff; 2]) && is_sigcomp(Some(route), segment)
}
