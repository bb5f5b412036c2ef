//! File formats, compression and damage.

mod merging;

use std::io::Write;

use serde_json::json;

use crate::run::*;
use crate::wire::*;

const TIME: &str = "2026-01-05T10:00:01.500000000Z";

fn frame() -> Vec<u8> {
    ethernet(&udp(client(), server(), &mcpt(4, &[])))
}

fn two_messages() -> Vec<u8> {
    capture_of(&[mcpt(0, &[]), mcpt(4, &[])])
}

/// Writes numbers of given sizes in one byte order.
#[derive(Clone, Copy)]
struct Order {
    big: bool,
}

impl Order {
    fn pack(self, numbers: &[(u64, usize)]) -> Vec<u8> {
        numbers
            .iter()
            .flat_map(|&(number, size)| {
                if self.big {
                    number.to_be_bytes()[8 - size..].to_vec()
                } else {
                    number.to_le_bytes()[..size].to_vec()
                }
            })
            .collect()
    }

    fn block(self, kind: u64, numbers: &[(u64, usize)], data: &[u8]) -> Vec<u8> {
        let body = padded([&self.pack(numbers), data].concat());
        let length = self.pack(&[(body.len() as u64 + 12, 4)]);
        [self.pack(&[(kind, 4)]), length.clone(), body, length].concat()
    }

    fn section(self, resolution: u8, offset: i64) -> Vec<u8> {
        let header =
            self.block(0x0a0d_0d0a, &[(0x1a2b_3c4d, 4), (1, 2), (0, 2), (u64::MAX, 8)], &[]);
        let options = [
            (9, 2),
            (1, 2),
            (resolution.into(), 1),
            (0, 3),
            (14, 2),
            (8, 2),
            (offset as u64, 8),
            (0, 4),
        ];
        [header, self.block(1, &[&[(1, 2), (0, 2), (0, 4)], &options[..]].concat(), &[])].concat()
    }

    fn packet(self, kind: u64, ticks: u64) -> Vec<u8> {
        let size = frame().len() as u64;
        self.block(
            kind,
            &[(0, 4), (ticks >> 32, 4), (ticks & 0xffff_ffff, 4), (size, 4), (size, 4)],
            &frame(),
        )
    }
}

const ORDERS: [Order; 2] = [Order { big: false }, Order { big: true }];

#[test]
fn pcap_in_both_byte_orders_and_resolutions() {
    for order in ORDERS {
        for (magic, fraction) in [(0xa1b2_c3d4, 500_000), (0xa1b2_3c4d, 500_000_000)] {
            let size = frame().len() as u64;
            let header = order.pack(&[
                (magic, 4),
                (2, 2),
                (4, 2),
                (0, 8),
                (65535, 4),
                (0x2400_0001, 4),
                (EPOCH + 1, 4),
                (fraction, 4),
                (size, 4),
                (size, 4),
            ]);
            assert_eq!(piped("--json", &[header, frame()].concat()).column("time"), json!([TIME]));
        }
    }
}

#[test]
fn pcapng_sections_each_have_their_own_order_resolution_and_offset() {
    let epoch = EPOCH as i64;
    let clocks = [
        (6, 0, EPOCH * 1_000_000 + 1_500_000),
        (3, -10, EPOCH * 1000 + 11_500),
        (0x8a, epoch, 1536),
        (12, epoch, 1_500_000_000_000),
    ];
    let file = ORDERS.iter().flat_map(|order| {
        clocks.map(|(resolution, offset, ticks)| {
            [order.section(resolution, offset), order.packet(6, ticks)].concat()
        })
    });
    assert_eq!(
        piped("--json", &file.flatten().collect::<Vec<_>>()).column("time"),
        json!(vec![TIME; 8])
    );
}

#[test]
fn all_three_packet_blocks_are_numbered_as_in_wireshark() {
    for order in ORDERS {
        let simple = order.block(3, &[(frame().len() as u64, 4)], &frame());
        let (custom, names) = (order.block(0xbad, &[(1, 4)], b"x"), order.block(4, &[], &[]));
        let ran = piped(
            "--json",
            &[order.section(0, 0), simple, custom, names, order.packet(2, 5), order.packet(6, 7)]
                .concat(),
        );
        assert_eq!(
            json!([ran.column("frame"), ran.column("time_relative")]),
            json!([[1, 3, 4], [null, 0.0, 2.0]])
        );
    }
}

type Compress = fn(&[u8]) -> Vec<u8>;

fn compressors() -> [Compress; 3] {
    [
        |plain| {
            let mut encoder =
                flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
            encoder.write_all(plain).and_then(|()| encoder.finish()).unwrap()
        },
        |plain| zstd::encode_all(plain, 1).unwrap(),
        |plain| {
            let mut encoder = lz4_flex::frame::FrameEncoder::new(Vec::new());
            encoder.write_all(plain).unwrap();
            encoder.finish().unwrap()
        },
    ]
}

#[test]
fn compressed_input_in_several_members_or_cut_off() {
    let file = two_messages();
    let (first, second) = file.split_at(file.len() - 30);
    for compress in compressors() {
        let members = [compress(first), compress(second)].concat();
        assert_eq!(piped("--json", &members).column("frame"), json!([1, 2]));
        assert_eq!(
            piped("--json", &members[..members.len() - 20]).said(0, "cut off").column("frame"),
            json!([1])
        );
        assert_eq!(
            piped("--json", &[compress(first), vec![0xee; 40]].concat())
                .said(2, "damaged at frame 2")
                .column("frame"),
            json!([1])
        );
    }
}

#[test]
fn what_gzip_and_lz4_take_between_and_after_members_is_no_damage() {
    let file = two_messages();
    let (first, second) = file.split_at(file.len() - 30);
    let skippable = octets("5a2a4d18 03000000 616263");
    let legacy: Compress = |plain| {
        let block = lz4_flex::block::compress(plain);
        [&octets("02214c18")[..], &(block.len() as u32).to_le_bytes(), &block].concat()
    };
    let [gzip, zstd, lz4] = compressors();
    let files = [
        [gzip(first), gzip(&[]), gzip(second), vec![0; 70_000]].concat(),
        [skippable.clone(), zstd(first), skippable.clone(), zstd(second)].concat(),
        [skippable.clone(), lz4(first), skippable.clone(), lz4(second), skippable].concat(),
        [legacy(first), legacy(second)].concat(),
        [legacy(first), lz4(second)].concat(),
    ];
    for file in files {
        let ran = piped("--json", &file);
        assert_eq!(json!([ran.column("frame"), ran.code, ran.err]), json!([[1, 2], 0, ""]));
    }
    let signed = [gzip(&file), b"signature".into()].concat();
    let ran = piped("--json", &signed);
    assert_eq!(
        ran.said(0, "warning: after frame 2 comes something").column("frame"),
        json!([1, 2])
    );
}

#[test]
fn large_frames_and_joined_files() {
    let large =
        [pcap_header(1), pcap_record(0, &vec![0; 1 << 20]), pcap_record(0, &frame())].concat();
    assert_eq!(
        piped("--json", &[large, two_messages()].concat()).column("frame"),
        json!([2, 3, 4])
    );
}

#[test]
fn a_record_whose_time_looks_like_a_file_header_is_still_a_record() {
    for time in ["a1b23c4d 00020000", "34cdb2a1 00000000", "d4c3b2a1 02000400"] {
        // Too large for one read.
        let mut large = pcap_record(0, &vec![0; 4 << 20]);
        large[..8].copy_from_slice(&octets(time));
        let file = [pcap_header(1), large, pcap_record(0, &frame())].concat();
        assert_eq!(piped("--json", &file).column("frame"), json!([2]), "{time}");
    }
}

#[test]
fn damage_names_its_place_and_loses_nothing_before_it() {
    let file = two_messages();
    assert_eq!(
        piped("--json", &file[..file.len() - 5])
            .said(0, "warning: the input is cut off after frame 1")
            .column("frame"),
        json!([1])
    );
    let huge = [file.clone(), octets("00000000 00000000 f0ffffff f0ffffff")].concat();
    assert_eq!(
        piped("--json", &huge)
            .said(2, &format!("-: damaged at frame 3, offset {}", file.len()))
            .column("frame"),
        json!([1, 2])
    );

    let order = ORDERS[0];
    let mut mismatched = order.packet(6, 0);
    *mismatched.last_mut().unwrap() = 1;
    let bad_blocks = [
        octets("01000080 08000000 08000000"),
        octets("06000000 f0ffffff 00000000"),
        order.block(6, &[(0, 4)], &[]),
        order.block(6, &[(9, 4), (0, 8), (0, 8)], &[]),
        order.block(6, &[(0, 4), (0, 8), (99, 4), (99, 4)], &[]),
        mismatched,
    ];
    for bad in bad_blocks {
        assert_eq!(
            piped("--json", &[order.section(6, 0), order.packet(6, 0), bad].concat())
                .said(2, "damaged at frame 2")
                .column("frame"),
            json!([1])
        );
    }
}

#[test]
fn a_foreign_file_is_named_in_one_line_with_the_way_out() {
    let mut etl = octets("00000100");
    etl.resize(72, 0);
    etl.extend(octets("020002c0"));
    let cases: [(&[u8], &str); 12] = [
        (b"", "empty"),
        (b"snoop\0\0\0\0\0\0\x02", "snoop capture; convert it with 'editcap"),
        (b"GMBU\0\x02", "Network Monitor"),
        (&etl, "ETL"),
        (b"\xff\xfe\x58\x25\x1c\x25", "UTF-16"),
        (b"\r\n\r\r\r\n\x1c\0\0\0", "line ends"),
        (b"\xef\xbf\xbd\xc3\xb2\xef\xbf\xbd\x02\0", "recoded"),
        (b"tcpdump: listening on eth0\n\xd4\xc3", "2>/dev/null"),
        (b"\xfd7zXZ\0", "xz -dc"),
        (b"<!DOCTYPE html>", "HTML"),
        (b"80cc0002000000074d435054\n", "--hex"),
        (b"\xd4\xc3\xb2\xa1\x02", "inside its header"),
    ];
    for (file, words) in cases {
        let ran = piped("", file);
        assert_eq!((ran.said(2, words).err.lines().count(), &*ran.out), (1, ""));
    }
}

#[test]
fn the_other_files_are_read_after_a_bad_one() {
    let ran =
        run("summary --json samples/mbms.pcap missing.pcap samples README.md samples/mcvideo.pcap");
    assert_eq!(
        ran.said(2, "missing.pcap: ")
            .said(2, "samples: it is a directory")
            .said(2, "README.md: not a pcap")
            .column("messages"),
        json!([7, 10])
    );
}

#[test]
fn a_time_zone_that_cannot_be_read_is_named() {
    for view in ["", "calls", "flow"] {
        let in_zone = |zone| {
            finish(
                command(&format!("{view} -t local samples/group-call.pcap")).env("TZ", zone),
                &[],
            )
        };
        in_zone("Atlantis/Capital")
            .said(0, "TZ=Atlantis/Capital cannot be read, so the times are in UTC");
        let ran = in_zone("CET-1");
        assert!(ran.err.is_empty() && ran.out.contains("+01:00"), "{}", ran.out);
    }
}

#[test]
fn a_capture_with_only_sip_points_to_the_command_that_shows_it() {
    let call = Sip {
        call_id: "1",
        from: "sip:a@b",
        to: "sip:c@d",
        control: client(),
        fmtp: "",
        group: "sip:g@d",
    };
    piped("", &capture_of(&[call.invite()])).said(0, "'mcptt-dissect sip FILE' shows");
    assert_eq!(piped("", &capture_of(&[call.invite(), mcpt(4, &[])])).err, "");
}

#[test]
fn the_summary_counts_every_copy_and_says_that_they_are_copies() {
    let mut capture = Capture::default();
    for (second, subtype) in [(1.0, 0), (2.0, 4)] {
        let packet = udp(client(), server(), &mcpt(subtype, &[]));
        capture.packet(second, &packet).packet(second + 0.0001, &gtp_u(&packet));
    }
    let ran = piped("summary --json", &capture.pcap());
    let counts = ["messages", "trust/packets", "trust/copies"].map(|key| ran.column(key));
    assert_eq!(json!(counts), json!([[4], [2], [2]]));
    let remark = ran.column("trust/remarks/0");
    let line = format!("  Trust     {}\n", remark[0].as_str().unwrap());
    assert!(piped("summary", &capture.pcap()).out.contains(&line));
}
