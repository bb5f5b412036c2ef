//! What SIP and SDP add to a leg, however they are carried.

mod command;

use std::net::SocketAddr;

use serde_json::json;

use crate::run::*;
use crate::script::{expect, play};
use crate::wire::*;

#[test]
fn user_group_media_port_and_parameters() {
    let ran = play(
        "calls --json",
        "0 a invite group=g fmtp=mc_queueing;mc_priority=7, 0.1 b invite group=g, 0.2 c invite, \
         1 a idle, 2 b idle, 3 c idle",
    );
    let (leg, media) = (&ran.records()[0], json!({"ip": "192.0.2.10", "port": 41000}));
    assert_eq!(
        json!([
            leg["user"],
            leg["group"],
            leg["media"],
            leg["sdp"]["mc_priority"],
            leg["sdp"]["mc_queueing"]
        ]),
        json!(["sip:a@example.org", "sip:g@example.org", media, 7, true])
    );
    assert_eq!(ran.column("call"), json!([1, 1, 2]));
}

#[test]
fn behind_a_nat_a_leg_has_a_user_only_while_every_neighbour_has_its_sip() {
    let public = |port: u16| address(&format!("203.0.113.7:{port}"));
    let join = |capture: &mut Capture, time: f64, from: &str, private: &str| {
        let sip =
            |control| Sip { call_id: from, from, to: "sip:s@x", control, fmtp: "", group: "" };
        capture.udp(time, public(5060), address("192.0.2.1:5060"), &sip(address(private)).invite());
        capture.udp(time + 0.1, address("192.0.2.1:5060"), public(5060), &sip(server()).ok());
    };
    let users = |has_second_invite: bool| {
        let mut capture = Capture::default();
        join(&mut capture, 0.0, "sip:a@x", "10.0.0.1:41002");
        capture.udp(1.0, server(), public(2000), &mcpt(5, &[number(8, 1)]));
        if has_second_invite {
            join(&mut capture, 2.0, "sip:b@x", "10.0.0.2:41002");
        }
        capture.udp(3.0, server(), public(2008), &mcpt(5, &[number(8, 1)]));
        piped("calls --json", &capture.pcap()).column("user")
    };
    assert_eq!(users(true), json!(["sip:a@x", null]));
    assert_eq!(users(false), json!([null, null]));
}

#[test]
fn a_leg_that_began_on_the_far_side_of_a_nat_stays_one_leg() {
    let (private, public) = (address("10.0.0.1:41002"), address("203.0.113.7:2000"));
    let sip = |control| Sip {
        call_id: "1",
        from: "sip:a@x",
        to: "sip:s@x",
        control,
        fmtp: "",
        group: "",
    };
    let legs = |first_seen_at: &[SocketAddr]| {
        let mut capture = Capture::default();
        let both_sides = |capture: &mut Capture, time: f64, payload: &[u8], port| {
            for (lag, from) in [(0.0, private), (0.0002, public)] {
                capture.udp(time + lag, from, SocketAddr::new(server().ip(), port), payload);
            }
        };
        both_sides(&mut capture, 0.0, &sip(private).invite(), 5060);
        capture.udp(0.1, address("192.0.2.1:5060"), private, &sip(server()).ok());
        for &to in first_seen_at {
            capture.udp(1.0, server(), to, &mcpt(1, &[number(1, 30)]));
        }
        capture.udp(4.0, server(), address("192.0.2.9:9"), b"time passes");
        both_sides(&mut capture, 5.0, &mcpt(4, &[]), server().port());
        let ran = piped("calls --json", &capture.pcap());
        json!([ran.column("client/ip"), ran.column("user"), ran.column("bursts/0/ended")])
    };
    assert_eq!(legs(&[public]), json!([["10.0.0.1"], ["sip:a@x"], ["released"]]));
    // With no IP IDs, a message to two addresses could be one for each of two clients.
    assert_eq!(
        legs(&[public, private]),
        json!([["203.0.113.7", "10.0.0.1"], [null, "sip:a@x"], ["unknown", "released"]])
    );
}

#[test]
fn rtp_is_counted_from_one_grant_to_the_next_and_once_if_seen_twice() {
    let script = "0 a invite, 1 a granted, 1.1 a rtp sequence=1, 1.1001 a rtp sequence=1, 1.2 a rtp, \
                  1.3 b rtp, 2 a release, 2.1 a rtp size=40, 3 a granted, 3.1 a rtp";
    let ran = play("calls --json", script);
    assert_eq!(
        json!([ran.column("bursts/0/rtp_packets"), ran.column("bursts/1/rtp_packets")]),
        json!([[3], [1]])
    );
}

#[test]
fn the_floor_can_be_requested_and_granted_in_sdp_alone() {
    let both = "fmtp=mc_implicit_request:mc_granted";
    let script = format!(
        "0 a invite {both}, 0.9 a ok {both}, 1 a rtp, 1.4 a ok {both}, 2 a rtp, 3 a release, \
         3.1 a idle, 3.4 a ok {both}, 20"
    );
    expect(&script, &[]);
    let leg = &play("calls --json", &script).records()[0];
    let (request, burst) = (&leg["requests"][0], &leg["bursts"][0]);
    assert_eq!(
        json!([
            request["frame"],
            request["implicit"],
            request["outcome"],
            burst["grant_frame"],
            burst["implicit"],
            burst["rtp_packets"],
            leg["bursts"][1]
        ]),
        json!([1, true, "granted", 2, true, 2, null])
    );
    // In an offer, mc_granted is no grant.
    assert_eq!(
        play("calls --json", &format!("0 a invite {both}, 0.1 a ok, 1 a idle")).column("bursts"),
        json!([[]])
    );
    expect(
        "0 a invite fmtp=mc_implicit_request, 0.1 a ok fmtp=mc_implicit_request, 0.9 a granted, 20",
        &[],
    );
}

#[test]
fn bye_ends_the_burst_and_another_user_on_the_port_is_another_leg() {
    let ran = play(
        "calls --json",
        "0 a invite, 1 a granted, 2 a bye, 3 a invite user=b call=2, 4 a idle",
    );
    assert_eq!(
        json!([ran.column("user"), ran.column("bursts/0/ended")]),
        json!([["sip:a@example.org", "sip:b@example.org"], ["bye", null]])
    );
}

/// A client's answer with compact and folded headers, and an address for each stream.
fn answer() -> Vec<u8> {
    let sdp = "v=0\nc=IN IP4 198.51.100.9\nm=audio 0 RTP/AVP 0\nm=audio 5004 RTP/AVP 96\n\
               m=application 41002 UDP MCPTT\nc=IN IP4 192.0.2.10\n";
    format!(
        "SIP/2.0 200 OK\r\nf: sip:server@example.org;tag=1\r\n\
         T :\r\n \"A <b>\" <sip:unit@example.org;user=ip>;tag=2\r\n\
         i: 1\r\nCSeq: 1 INVITE\r\nc: Application/SDP\r\nl: {}\r\n\r\n{sdp}",
        sdp.len()
    )
    .into()
}

/// The stream is cut at `cuts`, and its segments are sent in `order`.
fn over_tcp(stream: &[u8], cuts: &[usize], order: &[usize]) -> Ran {
    let bounds = [&[0], cuts, &[stream.len()]].concat();
    let mut capture = Capture::default();
    for &index in order {
        let sequence = (u32::MAX - 50).wrapping_add(bounds[index] as u32);
        capture.packet(
            0.0,
            &tcp(
                address("192.0.2.10:5060"),
                address("192.0.2.1:5060"),
                sequence,
                &stream[bounds[index]..bounds[index + 1]],
            ),
        );
    }
    piped("calls --json", &capture.udp(1.0, client(), server(), &mcpt(4, &[])).pcap())
}

#[test]
fn sip_over_tcp_in_any_segments() {
    let stream = [&b"OPTIONS sip:a SIP/2.0\r\nl: 2\r\n\r\nhi\r\n\r\n"[..], &answer()].concat();
    let every_octet: Vec<_> = (1..stream.len()).collect();
    let cases: [(&[usize], Vec<usize>); 4] = [
        (&[], vec![0]),
        (&[3, 100, 200], vec![0, 1, 1, 0, 2, 3]),
        (&[50, 100, 200], vec![0, 3, 2, 1]),
        (&every_octet, (0..stream.len()).collect()),
    ];
    for (cuts, order) in cases {
        let ran = over_tcp(&stream, cuts, &order);
        assert_eq!(
            json!([ran.column("user"), ran.column("media"), ran.err]),
            json!([["sip:unit@example.org"], [{"ip": "198.51.100.9", "port": 5004}], ""])
        );
    }
}

#[test]
fn a_message_that_is_too_large_or_has_a_hole_is_counted_and_the_next_is_read() {
    for length in [999_999, 500] {
        let stream = [
            format!("INVITE sip:a SIP/2.0\r\nl: {length}\r\n\r\n{}", "x".repeat(500)).into(),
            answer(),
        ]
        .concat();
        let ran = over_tcp(&stream, &[100, stream.len() - answer().len()], &[0, 2]);
        assert_eq!(
            ran.said(0, "1 SIP message skipped on TCP").column("user"),
            json!(["sip:unit@example.org"])
        );
    }
}

#[test]
fn segments_that_come_after_a_later_message_are_still_read() {
    let filler = b"OPTIONS sip:a SIP/2.0\r\nl: 2\r\n\r\nhi";
    let stream = [&filler[..], &answer(), filler].concat();
    let cuts = [filler.len(), 100, 200, stream.len() - filler.len()];
    for order in [[0, 4, 1, 2, 3], [0, 1, 4, 3, 2], [4, 3, 2, 1, 0], [2, 3, 1, 4, 0]] {
        let ran = over_tcp(&stream, &cuts, &order);
        assert_eq!(ran.column("user"), json!(["sip:unit@example.org"]), "{order:?}");
        assert!(!ran.err.contains("skipped"), "{order:?}: {}", ran.err);
    }
}

#[test]
fn sdp_that_the_snap_length_cut_is_counted_and_not_believed() {
    let whole = udp(address("192.0.2.10:5060"), address("192.0.2.1:5060"), &answer());
    for (size, words) in [(whole.len() - 1, "read only in part"), (60, "skipped: cut off")] {
        let mut capture = Capture::default();
        capture.packet(0.0, &whole[..size]).udp(1.0, client(), server(), &mcpt(4, &[]));
        let ran = piped("calls --json", &capture.pcap());
        assert_eq!(ran.said(0, &format!("1 SIP message {words}")).column("media"), json!([null]));
    }
}
