//! What must hold for any byte stream.

use std::net::SocketAddr;

use super::messages::trees;
use super::pieces;
use crate::events::{Found, Origin, PayloadKind, Signalling, Tally, Wanted};
use crate::keys::Keys;
use crate::net::{Route, Segment, hep, sctp};

/// What a segment has: the place of its payload in the stream, and that payload.
pub(crate) type Piece<'a> = (u32, &'a [u8]);

pub(crate) fn route() -> Route {
    let end = |host| SocketAddr::from(([192, 0, 2, host], 5060));
    Route { source: end(1), destination: end(2) }
}

/// The messages in one direction of a connection, and what is said of those that were lost.
pub(crate) fn read<'a>(pieces: impl IntoIterator<Item = Piece<'a>>) -> (Vec<Vec<u8>>, Vec<String>) {
    let mut signalling = Signalling::new(Wanted::Unparsed, &Keys::default());
    let (mut messages, mut tally) = (Vec::new(), Tally::default());
    for (place, payload) in pieces {
        // The numbers wrap round early in the stream.
        let sequence = Some(place.wrapping_sub(100));
        let segment = Segment { route: route(), sequence, opens: false, payload, is_cut: false };
        signalling.segment(&segment, &Origin::default, &mut |_, found| match found {
            Found::Sip(payload, _) => messages.push(payload.octets.to_vec()),
            Found::Msrp { body, .. } => messages.push(body.to_vec()),
            Found::KeyDelivery => {}
        });
    }
    signalling.finish(&mut tally);
    (messages, tally.cautions)
}

/// The input can be read as a stream, and as segments that each start with their place.
pub(crate) fn messages(input: &[u8]) -> Vec<Vec<u8>> {
    let scattered = pieces(input).filter_map(|piece| {
        let (&place, payload) = piece.split_first_chunk()?;
        Some((u16::from_be_bytes(place).into(), payload))
    });
    [read((0..).step_by(50).zip(input.chunks(50))).0, read(scattered).0].concat()
}

/// It can be read as WebSocket, as HEP and as MSRP, however it is cut, and as the body of MCData.
pub fn carried(input: &[u8]) {
    let after_handshake = [b"Upgrade: websocket\r\n\r\n", input].concat();
    for message in [messages(input), messages(&after_handshake)].concat() {
        assert!(message.len() <= input.len().max(128 << 10));
    }
    let packet = hep::Packet::parse(input);
    let _ = (packet.route(), packet.time(), packet.payload());
    for kind in ["signalling", "payload"] {
        let head = format!("Content-Type: application/vnd.3gpp.mcdata-{kind}\r\n\r\n");
        trees(PayloadKind::Entity, &[head.as_bytes(), input].concat());
    }
}

/// Packets of SCTP, each after a length octet, give no more than they hold, and nothing twice.
pub fn sctp(input: &[u8]) {
    let (mut associations, mut size) = (sctp::Associations::new(|_| true), 0);
    for packet in pieces(input) {
        associations.add(packet, &mut |message, _| size += message.len());
    }
    assert!(size <= input.len());
    for packet in pieces(input) {
        associations.add(packet, &mut |_, _| panic!("a repeat gave a message"));
    }
    associations.finish();
}
