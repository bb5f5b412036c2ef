//! Properties of files, pastes and frames.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{damaged, messages, seeded};
use crate::fuzzing;
use crate::net::Walker;
use crate::wire::{self, *};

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
    fn the_short_cut_for_rtp_agrees_with_the_walker(frames in vec(damaged(frames()), 10), (link, header) in select(&[(1, 0), (101, 14)][..])) {
        let mut walker = Walker::default();
        for (number, frame) in (1..).zip(&frames) {
            fuzzing::inputs::frame(&mut walker, link, number, frame.get(header..).unwrap_or_default());
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_capture_reads_the_same_in_any_pieces(file in damaged({
        let capture = wire::Capture(frames().into_iter().take(3).map(|frame| (5, frame)).collect());
        vec![capture.pcap(), capture.pcapng()]
    })) {
        fuzzing::inputs::capture(&file);
    }

    #[test]
    fn so_does_hex(text in damaged(vec![b"80cc0002 00000001 4d435054\r\n0000  84 cc 00 02  ....\n0004  00 00 00 01\n".into()])) {
        fuzzing::inputs::hex(&text);
    }
}

/// Otherwise the property above would hold for a short cut that is never taken.
#[test]
fn the_short_cut_takes_rtp_on_ordinary_ports() {
    let taken = frames()
        .iter()
        .filter(|frame| fuzzing::inputs::frame(&mut Walker::default(), 1, 1, frame))
        .count();
    assert_eq!(taken, 2 * 3);
}
