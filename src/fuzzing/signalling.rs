//! What must hold for any SIP.

use super::pieces;
use crate::net::{Route, Segment};
use crate::protocol::Redactor;
use crate::sip::{Signal, Streams};

/// SIP can be read from a datagram, from a stream, and from segments in any order.
pub fn sip(input: &[u8]) {
    let mut read = |message: &[u8]| {
        if let Some(mut signal) = Signal::read(message) {
            signal.redact(&mut Redactor::default());
        }
    };
    read(input);
    let route =
        Route { source: ([192, 0, 2, 1], 5060).into(), destination: ([192, 0, 2, 2], 5060).into() };
    let (mut in_order, mut scattered) = (Streams::default(), Streams::default());
    for (index, payload) in (0..).zip(input.chunks(50)) {
        in_order.add(&Segment { route, sequence: 50 * index, restarts: false, payload }, &mut read);
    }
    for piece in pieces(input) {
        let Some((&[high, low], payload)) = piece.split_first_chunk() else { continue };
        let sequence = i32::from(i16::from_be_bytes([high, low])).cast_unsigned();
        scattered.add(&Segment { route, sequence, restarts: high == 0x7f, payload }, &mut read);
    }
}
