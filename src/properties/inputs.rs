//! Properties of files, pastes and frames.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{damaged, messages, seeded};
use crate::capture::{Frame, Link};
use crate::fuzzing;
use crate::net::{Content, Walker};
use crate::wire::{self, *};

const PASTES: [&str; 3] = [
    "80cc0002 00000001 4d435054\r\n0000  84 cc 00 02  ....\n0004  00 00 00 01\n*\n0010  |é|\n",
    "rx é: 80 cc 00 03 00 00\nrx é: 00 01 4d 43 50 54 00\n\n02 05 00 32 octets … 0x8 /* */ #\n",
    "b'\\x80\\xcc\\x00\\x02abcdMCPT'\n[-128, -52, 0, 2]\ngMwAAwAAAAdNQ1BU\nAAIFAA==\n",
];

fn frames() -> Vec<Vec<u8>> {
    let ends = [
        ["192.0.2.1:4000", "192.0.2.2:4789"],
        ["192.0.2.1:4000", "192.0.2.2:2152"],
        ["[2001:db8::1]:4500", "[2001:db8::2]:6081"],
        ["[2001:db8::1]:9", "[2001:db8::2]:8"],
    ];
    let packets = ends.iter().flat_map(|ends| {
        [rtp(1, 2, 4), messages().remove(7)]
            .map(|payload| udp(address(ends[0]), address(ends[1]), &payload))
    });
    packets
        .flat_map(|packet| {
            [
                ethernet(&packet),
                ethernet(&gtp_u(&packet)),
                [&MAC_ADDRESSES[..], &[0x81, 0, 0, 5], &ether_type(&packet), &packet].concat(),
            ]
        })
        .collect()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_short_cut_for_rtp_agrees_with_the_walker(
        frames in vec(damaged(frames()), 10),
        (link, header) in select(&[(1, 0), (101, 14)][..]),
    ) {
        let mut walker = Walker::default();
        for (number, frame) in (1..).zip(&frames) {
            let data = frame.get(header..).unwrap_or_default();
            fuzzing::inputs::frame(&mut walker, link, number, data);
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_capture_reads_the_same_in_any_pieces(file in damaged({
        let capture = wire::Capture(frames().into_iter().take(3).map(|frame| (5, frame)).collect());
        vec![capture.pcap(), capture.pcapng()]
    })) {
        fuzzing::inputs::capture(&file);
    }

    #[test]
    fn pasted_hex_reads_the_same_in_any_pieces(text in damaged(PASTES.map(Vec::from).into())) {
        fuzzing::inputs::hex(&text);
    }
}

/// One layer of headers that nobody has taught the walker, or that it knows.
#[derive(Clone, Debug)]
enum Cover {
    Unknown { header: Vec<u8>, trailer: Vec<u8> },
    Udp { port: u16, v6: bool },
    Protocol(u8),
    EtherType(u16),
}

impl Cover {
    fn any() -> impl Strategy<Value = Self> {
        let unknown = (vec(any::<u8>(), 1..60), vec(any::<u8>(), 0..9));
        prop_oneof![
            unknown.prop_map(|(header, trailer)| Self::Unknown { header, trailer }),
            (10_000..30_000_u16, any::<bool>()).prop_map(|(port, v6)| Self::Udp { port, v6 }),
            (100..=254_u8).prop_map(Self::Protocol),
            (0xa000..0xf000_u16).prop_map(Self::EtherType),
        ]
    }

    fn around(&self, mut inner: Vec<u8>) -> Vec<u8> {
        let end = |v6| address(if v6 { "[2001:db8::9]:9" } else { "198.51.100.9:9" });
        match *self {
            Self::Unknown { ref header, ref trailer } => [header, &inner[..], trailer].concat(),
            Self::Udp { port, v6 } => {
                // What looks like RTP or RTCP is taken for it, and never searched.
                if inner[0] >> 6 == 2 {
                    inner.insert(0, 0);
                }
                udp(end(v6), (end(v6).ip(), port).into(), &inner)
            }
            Self::Protocol(protocol) => ip(end(false).ip(), end(false).ip(), protocol, &inner),
            Self::EtherType(kind) => [&MAC_ADDRESSES[..], &kind.to_be_bytes(), &inner].concat(),
        }
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_message_in_random_headers_is_found_exactly_once(
        message in select(messages()),
        ends in select(&[["192.0.2.1:1", "192.0.2.2:2"], ["[::1]:1", "[::2]:2"]][..]),
        covers in vec(Cover::any(), 0..5),
        label in select(&[1_u16, 113, 147, 156, 276][..]),
    ) {
        let [source, destination] = ends.map(address);
        let packet = udp(source, destination, &message);
        let data = covers.iter().fold(packet, |inner, cover| cover.around(inner));
        let frame = Frame {
            number: 1,
            time: None,
            link: Link::Type(label),
            interface: 0,
            original_length: data.len() as u32,
            dropped: 0,
            data: &data,
        };
        let mut found = Vec::new();
        Walker::default().walk(&frame, &mut |content| {
            if let Content::Udp(datagram) = content {
                found.push((datagram.route.map(|route| route.source), datagram.payload.to_vec()));
            }
        });
        prop_assert_eq!(found, [(Some(source), message)]);
    }
}

/// Otherwise the property of the short cut would hold for one that is never taken.
#[test]
fn the_short_cut_takes_rtp_on_ordinary_ports() {
    let taken = frames()
        .iter()
        .filter(|frame| fuzzing::inputs::frame(&mut Walker::default(), 1, 1, frame))
        .count();
    // All but that on the port of IPsec, each in three wrappings.
    assert_eq!(taken, 3 * 3);
}
