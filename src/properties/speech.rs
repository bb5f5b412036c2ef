//! Damaged speech.

use proptest::collection::vec;
use proptest::prelude::*;

use super::{damaged, seeded};
use crate::fuzzing::speech::recording;

/// AMR-WB in each packing, two frames of it, AMR, and PCMA, each after its payload type.
fn payloads() -> Vec<Vec<u8>> {
    let with_zeros = |start: &[u8], zeros| [start, &vec![0; zeros]].concat();
    vec![
        with_zeros(&[96, 0xf0, 0x40], 16),
        with_zeros(&[97, 0xf0, 0x04], 17),
        with_zeros(&[97, 0xf0, 0x84, 0x4c], 22),
        with_zeros(&[98, 0xf0, 0x3c], 31),
        with_zeros(&[8], 80),
    ]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_packets_give_well_formed_files(
        sent in vec((damaged(payloads()), 0..40_u16, prop_oneof![Just(0), 0..999_u32, any::<u32>()]), 0..60),
    ) {
        let mut input = Vec::new();
        for (payload, sequence, leap) in sent {
            let timestamp = (u32::from(sequence) * 320).wrapping_add(leap).to_be_bytes();
            let header = [&[0x80, payload[0]][..], &sequence.to_be_bytes(), &timestamp, &[1; 4]];
            let packet = [&header.concat(), &payload[1..]].concat();
            input.push(packet.len() as u8);
            input.extend(packet);
        }
        recording(&input);
    }
}
