//! Property tests. They are seeded, so a run is quick and always the same.

mod evidence;
mod filters;
mod inputs;
mod invariance;
mod messages;
mod signalling;
mod speech;
mod streams;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::wire::every_payload;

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
