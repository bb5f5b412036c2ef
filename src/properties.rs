//! Property tests. They are seeded, so a run is quick and always the same.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select, subsequence};
use proptest::test_runner::RngSeed;

use crate::net::Walker;
use crate::wire::{self, *};
use crate::{Finding, decode, fuzzing};

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(24_380),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// One of `originals`, with a few octets changed, inserted or dropped, and perhaps cut short.
fn damaged(originals: Vec<Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let edit = (any::<Index>(), prop_oneof![0..8_u8, any::<u8>()], 0..8);
    (select(originals), vec(edit, 0..4)).prop_map(|(mut octets, edits)| {
        for (place, octet, how) in edits {
            let at = place.index(octets.len());
            match how {
                0 => octets.insert(at, octet),
                1 if octets.len() > 1 => _ = octets.remove(at),
                2 => octets.truncate(at + 1),
                _ => octets[at] = octet,
            }
        }
        octets
    })
}

fn messages() -> Vec<Vec<u8>> {
    every_payload("sip:a@example.org", "crew")
}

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

/// Any choice of a Floor Taken's fields with any values, in any order.
fn floor_taken() -> impl Strategy<Value = Vec<u8>> {
    let uri = || "sips?:[a-z0-9.+-]{1,30}@[a-z]{1,9}";
    let values = (uri(), uri(), "[ -~]{1,12}", any::<(u16, u32, [u8; 6])>(), vec(uri(), 1..5));
    let fields = values.prop_flat_map(|(user, alias, kind, (bits, source, place), talkers)| {
        let talkers: Vec<_> = talkers.iter().map(String::as_str).collect();
        let sources =
            [vec![talkers.len() as u8, 0], source.to_be_bytes().repeat(talkers.len())].concat();
        let all = vec![
            field(4, &user),
            number(5, bits % 2),
            field(6, &user),
            number(8, bits),
            track_info(&kind, source),
            number(13, bits & 0xff80),
            ssrc(14, source),
            list(15, &talkers),
            field(16, sources),
            field(17, &alias),
            list(18, &talkers),
            field(19, [&[6], &place[..]].concat()),
            // Neither is a fault: a field of a later release, and one that the message does not list.
            field(77, &place[..usize::from(bits % 7)]),
            priority(place[0]),
        ];
        subsequence(all, 0..=14).prop_shuffle()
    });
    (fields, any::<u32>(), select(&[2, 18][..]))
        .prop_map(|(fields, source, subtype)| message("MCPT", subtype, source, &fields))
}

fn assert_no_fault(payload: &[u8]) {
    let messages = decode(payload);
    assert_eq!(messages.len(), 1);
    let faults: Vec<_> = messages[0]
        .findings()
        .iter()
        .filter(|finding| finding.is_fault())
        .map(Finding::text)
        .collect();
    assert!(faults.is_empty(), "{faults:?} in {}", hex::encode(payload));
    fuzzing::message(payload);
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_octets_after_a_header_decode_into_a_tree_that_covers_them(
        name in select(&["MCPT", "MCPC", "MCMC", "MCCP", "MCNC", "MCSC", "MCV1", "MCV2", "MCV3", "MCV5", "none"][..]),
        subtype in 0..32_u8,
        body in vec(prop_oneof![0..26_u8, 0..4_u8, any::<u8>()], 0..60),
    ) {
        fuzzing::message(&message(name, subtype, 1, &[body]));
    }

    #[test]
    fn so_do_damaged_messages(payload in damaged(messages())) {
        fuzzing::message(&payload);
    }

    #[test]
    fn a_well_formed_floor_taken_draws_no_error_or_warning(payload in floor_taken()) {
        assert_no_fault(&payload);
    }

    #[test]
    fn the_short_cut_for_rtp_agrees_with_the_walker(frames in vec(damaged(frames()), 10), (link, header) in select(&[(1, 0), (101, 14)][..])) {
        let mut walker = Walker::default();
        for (number, frame) in (1..).zip(&frames) {
            fuzzing::frame(&mut walker, link, number, frame.get(header..).unwrap_or_default());
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn no_well_formed_message_draws_one(user in "sip:[a-z0-9]{1,40}@[a-z]{1,9}", text in "[!-~][ -~äöü混]{0,12}") {
        every_payload(&user, &text).iter().for_each(|payload| assert_no_fault(payload));
    }

    #[test]
    fn a_damaged_i_message_decodes(value in damaged(vec![mikey("sip:a@b", "sip:c@d", &[7; 16])]), base64: bool) {
        use base64::Engine;
        fuzzing::mikey(&if base64 { base64::engine::general_purpose::STANDARD.encode(value).into() } else { value });
    }

    #[test]
    fn a_capture_reads_the_same_in_any_pieces(file in damaged({
        let capture = wire::Capture(frames().into_iter().take(3).map(|frame| (5, frame)).collect());
        vec![capture.pcap(), capture.pcapng()]
    })) {
        fuzzing::capture(&file);
    }

    #[test]
    fn so_does_hex(text in damaged(vec![b"80cc0002 00000001 4d435054\r\n0000  84 cc 00 02  ....\n0004  00 00 00 01\n".into()])) {
        fuzzing::hex(&text);
    }

    #[test]
    fn damaged_sip_and_frames_can_be_read(input in damaged(vec![
        Sip { call_id: "1", from: "sip:a@b", to: "sip:c@d", control: address("192.0.2.1:6002"), fmtp: "mc_priority=3", group: "sip:g@b" }.invite(),
    ])) {
        fuzzing::sip(&input);
        fuzzing::frames(&input);
    }
}

/// Otherwise the property above would hold for a short cut that is never taken.
#[test]
fn the_short_cut_takes_rtp_on_ordinary_ports() {
    let taken =
        frames().iter().filter(|frame| fuzzing::frame(&mut Walker::default(), 1, 1, frame)).count();
    assert_eq!(taken, 2 * 3);
}
