//! SIP in WebSocket, HEP and SCTP, and MCData in MSRP.

use std::io::Write;

use flate2::Compression;
use flate2::write::{DeflateEncoder, ZlibEncoder};
use serde_json::json;

use crate::run::*;
use crate::wire::*;

const ENDS: [[u8; 4]; 2] = [[198, 51, 100, 1], [198, 51, 100, 2]];

fn invite(call_id: &str) -> Vec<u8> {
    Sip { call_id, from: "sip:a@x", to: "sip:s@x", control: client(), fmtp: "", group: "" }.invite()
}

/// Each piece is a segment, and the `lost` one is not captured.
fn over_tcp(args: &str, pieces: &[Vec<u8>], lost: Option<usize>) -> Ran {
    let (mut capture, mut sequence) = (Capture::default(), 0);
    for (index, piece) in pieces.iter().enumerate() {
        for part in piece.chunks(60_000) {
            if lost != Some(index) {
                capture.packet(0.0, &tcp(client(), server(), sequence, part));
            }
            sequence += part.len() as u32;
        }
    }
    piped(args, &capture.pcap())
}

#[test]
fn a_websocket_is_read_on_after_a_gap_unless_it_is_compressed() {
    let handshake = b"GET / HTTP/1.1\r\nupgrade: WebSocket\r\nCookie: a\r\n\r\n";
    let mut deflater = DeflateEncoder::new(Vec::new(), Compression::best());
    let (mut plain, mut packed) = (vec![handshake.to_vec()], vec![handshake.to_vec()]);
    for message in ["a", "b", "c"].map(invite) {
        plain.push(websocket(0x82, Some([1, 2, 3, 4]), &message));
        deflater.write_all(&message).and_then(|()| deflater.flush()).unwrap();
        let block = std::mem::take(deflater.get_mut());
        packed.push(websocket(0xc1, Some([1, 2, 3, 4]), &block[..block.len() - 4]));
    }
    for (stream, lost, read, notice) in [
        (&plain, Some(0), json!(["a", "b", "c"]), ""),
        (&plain, Some(2), json!(["a", "c"]), "1 SIP message skipped on TCP"),
        (&packed, None, json!(["a", "b", "c"]), ""),
        (&packed, Some(2), json!(["a"]), "with all that follow it"),
    ] {
        let ran = over_tcp("sip --json", stream, lost);
        assert_eq!(ran.said(0, notice).column("call_id"), read);
        assert_eq!(ran.err.contains("skipped"), !notice.is_empty());
    }
}

#[test]
fn hep_gives_the_addresses_and_a_time_that_is_near() {
    let mut zlib = ZlibEncoder::new(Vec::new(), Compression::best());
    zlib.write_all(&invite("b")).unwrap();
    let packed = zlib.finish().unwrap();
    let mut capture = Capture::default();
    capture.udp(0.0, client(), server(), b"first");
    let start = EPOCH * 1_000_000;
    for (time, packet) in [
        (1.0, hep(ENDS, start + 750_000, 15, &invite("a"))),
        (2.0, hep(ENDS, start + 99_000_000, 16, &packed)),
        (3.0, hep(ENDS, start, 16, &packed[..20])),
    ] {
        capture.udp(time, client(), server(), &packet);
    }
    let ran = piped("sip --json", &capture.pcap());
    ran.said(0, "1 SIP message timed by the capture").said(0, "1 SIP message skipped in HEP");
    assert_eq!(ran.column("time_relative"), json!([0.75, 2.0]));
    assert_eq!(ran.records()[1]["dst"], json!({"ip": "198.51.100.2", "port": 5060}));
}

#[test]
fn sctp_joins_chunks_in_any_order_and_counts_what_stays_unfinished() {
    let [a, b, c] = ["a", "b", "c"].map(invite);
    let mut capture = Capture::default();
    for packet in [
        sctp(1, &[(1, 1, &a[202..]), (2, u32::MAX, &a[..101])]),
        sctp(2, &[(0, 0, b"of another association")]),
        sctp(1, &[(0, 0, &a[101..202]), (3, 2, &b), (2, 3, &c[..100])]),
        sctp(1, &[(2, u32::MAX, &a[..101])]),
    ] {
        capture.packet(0.0, &ip(client().ip(), server().ip(), 132, &packet));
    }
    let ran = piped("sip --json", &capture.pcap());
    assert_eq!(ran.said(0, "1 SIP message skipped on SCTP").column("call_id"), json!(["a", "b"]));
    assert_eq!(ran.column("request_captured"), json!(["whole", "whole"]));
}

#[test]
fn msrp_joins_chunks_and_passes_over_files_and_what_is_given_up() {
    const DATA: &str = "application/vnd.3gpp.mcdata-payload";
    // DATA PAYLOAD, with one payload of text.
    let data = b"\x03\x01\x78\x00\x06\x01hello";
    let file = [msrp(9, DATA, 1, data, '$'), vec![0; 300 << 10]].concat().repeat(2);
    let stream = [
        msrp(1, DATA, 5, &data[4..], '$'),
        msrp(2, DATA, 1, data, '#'),
        msrp(3, "application/vnd.3gpp.mcdata-file", 1, &file, '$'),
        msrp(1, DATA, 1, &data[..6], '+'),
    ];
    let ran = over_tcp("--json", &stream, None);
    let texts: Vec<_> =
        ran.records().iter().map(|it| it["fields"]["payloads"][0]["text"].clone()).collect();
    assert_eq!((texts, ran.err.contains("MSRP")), (vec![json!("hello")], false));
    let ran = over_tcp("--json", &stream, Some(3));
    assert!(ran.records().is_empty() && ran.err.contains("some MSRP was skipped"), "{}", ran.err);
}
