//! What must hold for any TLS, ESP and encrypted XML.

use std::net::SocketAddr;

use super::pieces;
use crate::esp::Decryptor;
use crate::events::{Origin, Signalling, Tally, Wanted};
use crate::keys::{Keys, XmlKeys};
use crate::net::{Route, Segment};
use crate::xml;

/// A row for each kind of cipher, a CSK and its user.
const KEYS: &str = "\
    IPv4,*,*,*,NULL,,ANY 96 bit,\n\
    IPv4,*,*,1,AES-CBC,sixteen-octets..,NULL,\n\
    IPv4,*,*,2,TripleDES-CBC,twenty-four-octets......,HMAC-MD5-96,key\n\
    IPv4,*,*,3,AES-GCM,twenty-octets.......,NULL,\n\
    000102030405060708090a0b0c0d0e0f\n\
    user sip:alice@example.org\n";

/// Each piece starts with an octet of flags: the side, a gap or an overlap before it, and whether
/// it is an embedded key log. No input can forge a record, so none may give a message.
pub fn tls(input: &[u8]) {
    let mut signalling = Signalling::new(Wanted::Unparsed, &Keys::default());
    let (random, secret) = ("00".repeat(32), "07".repeat(48));
    for label in ["CLIENT_RANDOM", "CLIENT_HANDSHAKE_TRAFFIC_SECRET", "SERVER_TRAFFIC_SECRET_0"] {
        signalling.add_secrets(format!("{label} {random} {secret}").as_bytes());
    }
    let ends = [1, 2].map(|host| SocketAddr::from(([192, 0, 2, host], 5061)));
    let client_hello = [&[22, 3, 1, 0, 38, 1, 0, 0, 34, 3, 3][..], &[0; 32]].concat();
    let mut sequences = [u32::MAX - 99; 2];
    let segments = pieces(input).filter_map(<[u8]>::split_first);
    for (&flags, payload) in [(&0, &client_hello[..])].into_iter().chain(segments) {
        if flags & 2 != 0 {
            signalling.add_secrets(payload);
            continue;
        }
        let side = usize::from(flags & 1);
        let start = sequences[side].wrapping_add_signed(i32::from(flags.cast_signed() >> 2) * 7);
        sequences[side] = start.wrapping_add(payload.len() as u32);
        let route = Route { source: ends[side], destination: ends[1 - side] };
        let segment =
            Segment { route, sequence: Some(start), opens: false, payload, is_cut: false };
        signalling.segment(&segment, &Origin::default, &mut |_, _| panic!("a forged record"));
    }
    let mut tally = Tally::default();
    signalling.finish(&mut tally);
    assert!(tally.undecrypted.len() <= 1, "one connection has one cause");
}

/// The input is read as ESP packets, and as an XML document.
pub fn esp_and_xml(input: &[u8]) {
    let keys: Keys = KEYS.parse().expect("the keys are well formed");
    let (mut decryptor, mut unopened) = (Decryptor::new(keys.associations()), false);
    for packet in pieces(input).filter(|packet| packet.len() >= 4) {
        match decryptor.open(packet, [192, 0, 2, 1].into(), false, |_, _| true) {
            Some((_, payload)) => assert!(payload.len() + 10 <= packet.len()),
            None => unopened = true,
        }
    }
    assert_eq!(decryptor.finish().is_empty(), !unopened, "no packet is dropped in silence");
    if let Ok(document) = xml::parse(&String::from_utf8_lossy(input))
        && let Some(plain) = XmlKeys::new(keys).decrypt(&document, &[], &[])
    {
        assert!(plain.len() < input.len() * 3);
    }
}
