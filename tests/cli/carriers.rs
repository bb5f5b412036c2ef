//! Link layers, tunnels and fragments give the same message as a clean capture.

mod devices;
mod frames;
mod search;

use frames::*;
use serde_json::json;

use crate::run::*;
use crate::wire::*;

#[test]
fn link_layers() {
    let wifi = |control: &str, more: &str| {
        format!("{control} 0000 MACS 020000000003 0000 {more} aaaa03000000 0800")
    };
    let headers = [
        (1, "MACS 8100 0005 0800".into()),
        (1, "MACS 88a8 0001 9100 0002 8100 0003 8100 0004 0800".into()),
        (1, "MACS 8847 00001040 00002140".into()),
        (1, "MACS 8847 00002140 00000000 MACS 0800".into()),
        (1, "MACS 8864 11000001 002e 0021".into()),
        (113, "0000 0207 0000 0000000000000000 0800".into()),
        (276, "0800 0000 00000001 fffe 00 00 0000000000000000".into()),
        (101, String::new()),
        (12, String::new()),
        (228, String::new()),
        (0, "02000000".into()),
        (108, "00000002".into()),
        (9, "0021".into()),
        (9, "ff03 21".into()),
        (105, wifi("0801", "")),
        (105, wifi("8803", "020000000004 0000")),
        (105, wifi("8801", "8000 MACS 0034")),
        (127, format!("0000 0900 02000000 20 {}", wifi("8801", "0000 0000"))),
    ];
    for (link, header) in headers {
        expect(link, &[behind(&header, &packet())], &[]);
    }
}

#[test]
fn tunnels() {
    let frame = ethernet(&packet());
    let cases = [
        ("GTP-U", gtp_u(&packet())),
        ("GTP-U", outer_udp(2152, &behind("32ff0030 00000007 00010000", &packet()))),
        (
            "GTP-U",
            outer_udp(2152, &behind("34ff0038 00000007 00000085 011009c0 01aaaa00", &packet())),
        ),
        ("GTP-U", gtp_u(&frame)),
        ("GTP-U", gtp_u(&[&[0x48], &frame[1..]].concat())),
        ("GTP-U", gtp_u(&[&[0x60], &frame[1..]].concat())),
        ("VXLAN", outer_udp(4789, &behind("08000000 00000100", &frame))),
        ("Geneve", outer_udp(6081, &behind("01006558 00000100 01020300", &frame))),
        ("GRE", outer(47, &behind("b0000800 00000000 00000001 00000002", &packet()))),
        ("GRE", outer(47, &behind("00006558", &frame))),
        ("ERSPAN", outer(47, &behind("000088be", &frame))),
        ("ERSPAN", outer(47, &behind("100088be 00000001 10000001 00000000", &frame))),
        (
            "ERSPAN",
            outer(47, &behind("000022eb 20000001 00000000 00000001 0000000000000000", &frame)),
        ),
        ("IP in IP", outer(4, &packet())),
    ];
    for (name, tunnelled) in cases {
        expect(101, std::slice::from_ref(&tunnelled), &[name]);
        expect(
            101,
            &[outer_udp(4789, &behind("08000000 00000100", &ethernet(&tunnelled)))],
            &["VXLAN", name],
        );
    }
}

#[test]
fn reserved_bits_are_ignored() {
    let frame = ethernet(&packet());
    let cases = [
        ("VXLAN", outer_udp(4789, &behind("08000000 000001ff", &frame))),
        ("VXLAN", outer_udp(4789, &behind("88cc0002 00000101", &frame))),
        ("VXLAN", outer_udp(4789, &behind("ffffffff 000001ff", &frame))),
        ("Geneve", outer_udp(6081, &behind("00df6558 000001ff", &frame))),
        ("GRE", outer(47, &behind("03f80800", &packet()))),
        ("GTP-U", outer_udp(2152, &behind("38ff002c 00000007", &packet()))),
    ];
    for (name, tunnelled) in cases {
        expect(101, &[tunnelled], &[name]);
    }
}

#[test]
fn a_message_on_a_tunnels_port_is_still_a_message() {
    let frames = [2152, 4500, 4789, 6081].map(|port| outer_udp(port, &message("MCPT", 8, 0, &[])));
    assert_eq!(read("--json", 101, &frames).column("dst/port"), json!([2152, 4500, 4789, 6081]));
}

#[test]
fn tunnels_nest_eight_deep_and_no_deeper() {
    let nested = |depth| (0..depth).fold(packet(), |inner, _| outer(4, &inner));
    expect(101, &[nested(8)], &["IP in IP"; 8]);
    assert_eq!(
        read("--json", 101, &[nested(9), packet()])
            .said(0, "1 × tunnels nested more than 8 deep")
            .column("frame"),
        json!([2])
    );
}

#[test]
fn what_the_capture_adds_is_not_the_senders_fault() {
    let with_trailer = [packet(), octets("00000000 deadbeef")].concat();
    expect(101, std::slice::from_ref(&with_trailer), &[]);
    let mut offloaded = with_trailer;
    for zeroed in [2..4, 26..28, 24..26] {
        offloaded[zeroed].fill(0);
        expect(101, std::slice::from_ref(&offloaded), &[]);
    }
    let quoted = outer(1, &behind("03030000 00000000", &packet()));
    expect(101, &[quoted, packet()], &[]);
}

#[test]
fn a_snap_length_gives_a_note_wherever_it_cuts() {
    let two = [
        mcpt(3, &[field(6, "sip:a@b"), number(2, 1)]),
        mcpt(
            1,
            &[
                number(7, 1),
                ssrc(14, 1),
                field(9, "sip:a@b"),
                field(3, [1, 1]),
                number(1, 9),
                priority(0),
            ],
        ),
    ]
    .concat();
    let whole = udp(client(), server(), &two);
    let frames: Vec<_> = (28..whole.len()).map(|size| whole[..size].to_vec()).collect();
    let ran = read("check --json", 101, &frames);
    let codes = ran.said(0, "12 × UDP cut off by the snap length").column("code");
    assert_eq!(
        codes.as_array().unwrap().iter().filter(|code| *code != "repeated").collect::<Vec<_>>(),
        vec!["capture-truncated"; two.len() - 12]
    );
}

#[test]
fn fragments_in_any_order_inside_and_outside_tunnels() {
    let long = mcpt(0, &[field(6, "sip:a@b"), field(17, "sip:c@d")]);
    for ends in [["192.0.2.10:1", "192.0.2.1:2"], ["[2001:db8::10]:1", "[2001:db8::1]:2"]] {
        let pieces = fragments(address(ends[0]), address(ends[1]), 9, 16, &long);
        for order in [&[0, 1, 2][..], &[2, 1, 0], &[1, 2, 0], &[0, 0, 2, 2, 1]] {
            for carry in [<[u8]>::to_vec, gtp_u] {
                let ran = read(
                    "--json",
                    101,
                    &order.iter().map(|&index| carry(&pieces[index])).collect::<Vec<_>>(),
                );
                assert_eq!(
                    json!([ran.column("frame"), ran.column("hex"), ran.err]),
                    json!([[order.len()], [hex::encode(&long)], ""])
                );
            }
        }
    }
    let tunnel = behind("30ff002c 00000007", &packet());
    expect(
        101,
        &fragments(address("198.51.100.1:2152"), address("198.51.100.2:2152"), 9, 24, &tunnel),
        &["GTP-U"],
    );
}

#[test]
fn fragments_that_expire_or_are_crowded_out_are_counted() {
    let pieces = |id| fragments(client(), server(), id, 16, &request());
    let mut late = Capture::default();
    late.packet(0.0, &pieces(1)[0]).packet(31.0, &pieces(1)[1]);
    assert_eq!(
        piped("--json", &late.pcap()).said(0, "2 × IP fragments that were never completed").out,
        ""
    );

    let flood: Vec<_> = (0..9000)
        .map(|id| pieces(id).remove(0))
        .chain([pieces(0).remove(1), pieces(8999).remove(1)])
        .collect();
    assert_eq!(
        read("--json", 101, &flood).said(0, "9,000 × IP fragments that were never").column("frame"),
        json!([9002])
    );
}

#[test]
fn a_reused_id_does_not_mix_two_datagrams() {
    let stale = fragments(client(), server(), 1, 16, &mcpt(4, &[number(13, 0)])).remove(0);
    let ran = read(
        "--json",
        101,
        &[vec![stale], fragments(client(), server(), 1, 16, &request())].concat(),
    );
    assert_eq!(ran.said(0, "1 × IP fragments").column("hex"), json!([hex::encode(request())]));
}

#[test]
fn every_frame_is_accounted_for() {
    let frames = [
        packet(),
        udp(client(), server(), &rtp(1, 1, 9)),
        outer(50, &[1; 16]),
        outer(1, &[0; 8]),
        tcp(client(), server(), 1, b"x"),
        vec![0x45],
    ];
    let summary = &read("summary --json", 101, &frames).said(0, "1 × ESP").records()[0];
    let skipped: Vec<_> = summary["skipped"]
        .as_array()
        .unwrap()
        .iter()
        .map(|skip| json!([skip["reason"], skip["frames"], skip["may_hide_messages"]]))
        .collect();
    assert_eq!(
        json!([summary["frames"], summary["messages"], skipped]),
        json!([
            6,
            1,
            [
                ["rtp", 1, false],
                ["tcp", 1, false],
                ["icmp", 1, false],
                ["esp", 1, true],
                ["unreadable", 1, true]
            ]
        ])
    );
    read("", 147, &frames[1..]).said(0, "no MCPTT messages in 5 frames (5 × link type 147");
    read("", 105, &[octets("0841")]).said(0, "protected 802.11");
}
