//! The search of last resort.

use serde_json::json;

use super::frames::*;
use crate::run::*;
use crate::wire::*;

const UNKNOWN_LINK: u32 = 147;

#[test]
fn a_packet_behind_unknown_headers_is_found_and_that_is_said() {
    let frames = [
        (UNKNOWN_LINK, [behind("0102030405", &packet()), octets("deadbeef")].concat()),
        (1, behind("MACS 88b5 0102", &packet())),
        (113, ethernet(&packet())),
        (101, outer(115, &behind("00000001", &ethernet(&packet())))),
        (101, outer_udp(47290, &behind("020400", &packet()))),
        (101, outer_udp(47290, &behind("01c8", &outer_udp(9, &behind("00", &packet()))))),
    ];
    for (link, frame) in frames {
        let ran = read("--json", link, std::slice::from_ref(&frame));
        ran.said(0, "messages in 1 frame were found by a search");
        assert_eq!(
            json!([ran.column("src/port"), ran.column("hex"), ran.column("findings")]),
            json!([[41002], [hex::encode(request())], [[]]])
        );
        assert_eq!(read("summary --json", link, &[frame]).column("searched"), json!([1]));
    }
}

#[test]
fn every_packet_in_the_frame_is_found() {
    let second = udp(client(), server(), &mcpt(4, &[]));
    let frame = [behind("aa", &packet()), behind("bbbb", &second)].concat();
    assert_eq!(read("--json", UNKNOWN_LINK, &[frame]).column("subtype"), json!([0, 4]));
}

#[test]
fn a_bare_message_must_be_well_formed_and_end_with_its_datagram() {
    let relayed = |message: &[u8]| outer_udp(3478, &behind("40000000", message));
    let ran = read("--json", 101, &[relayed(&request())]);
    assert_eq!(json!([ran.column("dst/port"), ran.column("findings")]), json!([[3478], [[]]]));
    let ran = read("--json", UNKNOWN_LINK, &[behind("0102", &request())]);
    assert_eq!(json!([ran.column("src"), ran.column("subtype")]), json!([[null], [0]]));

    let mut overlong_field = request();
    overlong_field[13] = 9;
    for doubtful in [[request(), vec![1, 2, 3, 4]].concat(), overlong_field] {
        let ran = read("--json", 101, &[relayed(&doubtful)]);
        assert_eq!(ran.said(0, "1 × what looks like a message inside an unknown protocol").out, "");
    }
}

#[test]
fn tcp_icmp_rtp_and_what_is_past_a_limit_are_not_searched() {
    let packets = [
        tcp(client(), server(), 1, &packet()),
        tcp(client(), server(), 1, &request()),
        outer(1, &behind("03030000 00000000", &packet())),
        udp(client(), server(), &[rtp(1, 1, 0), request()].concat()),
        (0..9).fold(packet(), |inner, _| outer(4, &inner)),
    ];
    for link in [101, UNKNOWN_LINK] {
        assert_eq!(read("--json", link, &packets).said(0, "no MCPTT messages").out, "");
    }
    let garbled = "0000 0900 02000000 40 0801 0000 MACS 020000000003 0000 aaaa03000000 0800";
    assert_eq!(read("--json", 127, &[behind(garbled, &packet())]).said(0, "damaged").out, "");
}
