//! What phones, modems, routers and Wireshark's export put around a packet.

use serde_json::json;

use super::frames::*;
use crate::run::*;
use crate::wire::*;

fn nflog(packet: &[u8]) -> Vec<u8> {
    let [high, low] = be16(4 + packet.len());
    padded(behind(
        &format!("02000005 08000100 08000100 05000a00 00000000 {low:02x}{high:02x}0900"),
        packet,
    ))
}

fn pktap(packet: &[u8]) -> Vec<u8> {
    let mut header = octets("6c000000 01000000 01000000 656e30");
    header.resize(108, 0);
    [header, ethernet(packet)].concat()
}

/// `header` and `trailer` are those of checksum offload.
fn qmap(packet: &[u8], header: &str, trailer: &str) -> Vec<u8> {
    let body = padded(packet.into());
    let start = [(body.len() - packet.len()) as u8, 1];
    [&start[..], &be16(body.len()), &octets(header), &body, &octets(trailer)].concat()
}

const COOKED_MAP: &str = "0000 0207 0000 0000000000000000 00f9";
const WIFI_HEADER: &str = "0000 MACS 020000000003 0000";
const SNAP: &str = "aaaa03000000 0800";

/// In transport mode, around what an IPv4 packet holds.
fn esp(packet: &[u8], vector: usize, integrity: usize) -> Vec<u8> {
    let address = |at: usize| <[u8; 4]>::try_from(&packet[at..at + 4]).unwrap().into();
    ip(address(12), address(16), 50, &esp_payload(packet[9], &packet[20..], vector, integrity))
}

fn esp_payload(protocol: u8, payload: &[u8], vector: usize, integrity: usize) -> Vec<u8> {
    let size = ((4 - (payload.len() + 2) % 4) % 4) as u8;
    let trailer: Vec<_> = (1..=size).chain([size, protocol]).collect();
    let header = octets("00001001 00000001");
    [&header, &vec![0x5a; vector], payload, &trailer, &vec![0xa5; integrity]].concat()
}

/// What an IPv4 packet holds in UDP, with its addresses and ports in tags.
fn exported(packet: &[u8]) -> Vec<u8> {
    let [source, destination, from, to] =
        [12..16, 16..20, 20..22, 22..24].map(|range| hex::encode(&packet[range]));
    let tags = format!(
        "000e0008 7564702e706f7274 00140004 {source} 00150004 {destination} 00180004 00000003 \
         00190004 0000{from} 001a0004 0000{to} 00000000"
    );
    behind(&tags, &packet[28..])
}

type Carry = fn(&[u8]) -> Vec<u8>;

/// With the link type, and the tunnel's name if it is one.
const CARRIERS: [(u32, Carry, &[&str]); 19] = [
    (1, <[u8]>::to_vec, &[]),
    (101, ethernet, &[]),
    (1, |packet| behind(&format!("0801 {WIFI_HEADER} {SNAP}"), packet), &[]),
    (1, |packet| behind(&format!("8842 {WIFI_HEADER} 0000 {SNAP}"), packet), &[]),
    (239, nflog, &[]),
    (239, |packet| behind("02000005 00080001 08000100 ffff0009", packet), &[]),
    (258, pktap, &[]),
    (149, pktap, &[]),
    (113, |packet| behind(COOKED_MAP, &qmap(packet, "", "")), &[]),
    (113, |packet| behind(COOKED_MAP, &qmap(packet, "04800000", "")), &[]),
    (101, |packet| qmap(packet, "", "0001002030405060"), &[]),
    (
        101,
        |packet| outer_udp(37008, &behind("01000001 00 0a01c0 01", &ethernet(packet))),
        &["TZSP"],
    ),
    (101, |packet| outer_udp(5555, &behind("01000001 01", &ethernet(packet))), &["TZSP"]),
    (252, exported, &[]),
    (252, |packet| behind("000c0004 69700000 00000000", packet), &[]),
    (101, |packet| esp(packet, 0, 12), &["ESP"]),
    (101, |packet| esp(packet, 0, 16), &["ESP"]),
    (101, |packet| esp(packet, 8, 16), &["ESP"]),
    (101, |packet| outer_udp(4500, &esp_payload(4, packet, 0, 12)), &["ESP"]),
];

#[test]
fn each_gives_the_message() {
    for (link, carry, tunnels) in CARRIERS {
        expect(link, &[carry(&packet())], tunnels);
    }
}

/// A call with SIP and speech, as IP packets.
fn call() -> Vec<Vec<u8>> {
    let ends = [address("192.0.2.10:5060"), address("192.0.2.1:5060")];
    let sip = |control| Sip {
        call_id: "1",
        from: "sip:a@example.org",
        to: "sip:b@example.org",
        control,
        fmtp: "mc_queueing",
        group: "sip:g@example.org",
    };
    let mut packets = vec![
        udp(ends[0], ends[1], &sip(client()).invite()),
        udp(ends[1], ends[0], &sip(server()).ok()),
        packet(),
        udp(server(), client(), &mcpt(1, &[number(1, 30), priority(5)])),
    ];
    packets.extend((0..30).map(|n| udp(media_of(client()), media_of(server()), &rtp(n, 7, 33))));
    packets
}

#[test]
fn each_gives_sip_and_rtp_too() {
    for (index, (link, carry, _)) in CARRIERS.into_iter().enumerate() {
        let mut file = pcap_header(link);
        for (tick, packet) in (0..).zip(call()) {
            file.extend(pcap_record(tick * 20_000, &carry(&packet)));
        }
        let ran = piped("calls --json", &file);
        assert_eq!(
            json!([ran.column("group"), ran.column("bursts/0/rtp_packets")]),
            json!([["sip:g@example.org"], [30]]),
            "carrier {index}: {}",
            ran.err
        );
    }
}

#[test]
fn every_packet_of_a_bundle_is_read() {
    let speech = udp(client(), server(), &rtp(1, 1, 9));
    let packets = [packet(), speech, udp(client(), server(), &mcpt(4, &[]))];
    let bundle =
        |carry: &dyn Fn(&Vec<u8>) -> Vec<u8>| packets.iter().flat_map(carry).collect::<Vec<_>>();
    let subframe =
        |packet: &Vec<u8>| padded(behind(&format!("MACS {:04x} {SNAP}", packet.len() + 8), packet));
    let frames = [
        (113, behind(COOKED_MAP, &bundle(&|packet| qmap(packet, "", "")))),
        (113, behind(COOKED_MAP, &bundle(&|packet| qmap(packet, "04800000", "")))),
        (113, behind(COOKED_MAP, &bundle(&|packet| qmap(packet, "", "0001002030405060")))),
        (105, behind(&format!("8801 {WIFI_HEADER} 8000"), &bundle(&subframe))),
    ];
    for (link, frame) in frames {
        let ran = read("--json", link, &[frame]);
        assert_eq!(
            json!([ran.column("frame"), ran.column("subtype"), ran.err]),
            json!([[1, 1], [0, 4], ""])
        );
    }
}

#[test]
fn esp_is_read_only_if_its_padding_and_inner_header_are_right() {
    let segment = esp(&tcp(client(), server(), 1, b"x"), 0, 12);
    assert_eq!(read("summary --json", 101, &[segment]).column("skipped/0/reason"), json!(["tcp"]));

    let clear = esp(&udp(client(), server(), &rtp(1, 1, 8)), 0, 12);
    // The UDP length, an octet of padding, and the next header
    for at in [33, clear.len() - 15, clear.len() - 13] {
        let mut garbled = clear.clone();
        garbled[at] ^= 0x40;
        read("", 101, &[garbled]).said(0, "1 × ESP, which may be encrypted");
    }
}

#[test]
fn the_padding_of_nflog_does_not_complete_a_cut_packet() {
    let whole = packet();
    let ran = read("--json", 239, &[nflog(&whole[..whole.len() - 3])]);
    assert_eq!(ran.column("findings/0/code"), json!(["capture-truncated"]));
}
