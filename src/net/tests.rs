//! Sightings tell capture points apart, and nothing else.

use super::{Content, Ending, Sighting, Walker, plain_rtp};
use crate::capture::{Frame, Link};
use crate::wire::*;

fn frame(link: u16, data: &[u8]) -> Frame<'_> {
    Frame {
        number: 1,
        time: None,
        link: Link::Type(link),
        interface: 0,
        original_length: 0,
        dropped: 0,
        data,
    }
}

/// By the walker and by the short cut, which must agree.
fn sighting(frame: &Frame<'_>) -> Sighting {
    let mut walked = None;
    Walker::default().walk(frame, &mut |content| {
        if let Content::Udp(datagram) = content {
            walked = Some(datagram.sighting);
        }
    });
    assert_eq!(walked, plain_rtp(frame).map(|rtp| rtp.sighting()));
    walked.unwrap()
}

fn speech() -> Vec<u8> {
    udp(address("192.0.2.10:4000"), address("192.0.2.1:6000"), &rtp(1, 2, 30))
}

fn changed(mut octets: Vec<u8>, at: usize) -> Vec<u8> {
    octets[at] ^= 1;
    octets
}

#[test]
fn each_mark_of_the_place_changes_the_point() {
    let behind = |header| [octets(header), speech()].concat();
    let tagged = behind("020000000002 020000000001 8100 0005 0800");
    let cooked = behind("0000 0001 0006 0200000000010000 0800");
    let cooked_2 = behind("0800 0000 00000002 0001 00 06 0200000000010000");
    let cases = [
        // Both Ethernet addresses, the VLAN and the TTL
        (1, tagged, vec![5, 11, 15, 18 + 8]),
        // Direction, interface index and address
        (113, cooked, vec![1, 11]),
        (276, cooked_2, vec![7, 10, 17]),
        // Both outer addresses, the tunnel's ID and the inner TTL
        (101, gtp_u(&speech()), vec![15, 19, 35, 36 + 8]),
    ];
    for (link, data, marks) in cases {
        let original = sighting(&frame(link, &data));
        assert_ne!(original, sighting(&Frame { interface: 1, ..frame(link, &data) }));
        for at in marks {
            let other = sighting(&frame(link, &changed(data.clone(), at)));
            assert_ne!(original.point, other.point, "link type {link}, octet {at}");
        }
    }
}

#[test]
fn the_packets_own_id_and_addresses_are_no_part_of_the_point() {
    let mut packet = speech();
    packet[4..6].copy_from_slice(&[0x12, 0x34]);
    let tunnelled = sighting(&frame(101, &gtp_u(&changed(packet, 15))));
    assert_eq!(tunnelled.ip_id, Some(0x1234));
    assert_eq!(tunnelled.point, sighting(&frame(101, &gtp_u(&speech()))).point);

    let v6 = udp(address("[2001:db8::1]:4000"), address("[2001:db8::2]:6000"), &rtp(1, 2, 30));
    assert_eq!(sighting(&frame(101, &v6)).ip_id, None);
}

#[test]
fn rtp_that_was_cut_keeps_its_length() {
    let whole = gtp_u(&speech());
    let mut seen = None;
    Walker::default().walk(&frame(101, &whole[..whole.len() - 25]), &mut |content| {
        if let Content::Udp(datagram) = content {
            seen = Some((datagram.payload.len(), datagram.ending));
        }
    });
    assert_eq!(seen, Some((12 + 5, Ending::Cut(25))));
}
