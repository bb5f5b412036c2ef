//! Properties of single messages.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use super::{damaged, messages, seeded};
use crate::net::{Ending, Route};
use crate::protocol::{Decoder, Redactor};
use crate::wire::*;
use crate::{Finding, decode, fuzzing};

const NAMES: &[&str] =
    &["MCPT", "MCPC", "MCMC", "MCCP", "MCNC", "MCSC", "MCV1", "MCV2", "MCV3", "MCV5", "none"];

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
            // Neither is a fault: a field of a later release, and one that the message does not
            // list.
            field(77, &place[..usize::from(bits % 7)]),
            priority(place[0]),
        ];
        subsequence(all, 0..=14).prop_shuffle()
    });
    (fields, any::<u32>(), select(&[2, 18][..]))
        .prop_map(|(fields, source, subtype)| message("MCPT", subtype, source, &fields))
}

fn monp_messages() -> Vec<Vec<u8>> {
    let sdp = off_network_sdp("a", address("233.252.0.7:41000"));
    let mut all = every_monp_message("sip:g@b", "sip:a@b", "sip:c@b", &sdp);
    all.extend(every_monp_message("\0\0\0\x01", "\0\0\0\x02", "\0\0\0\x03", "v=0;s=-;"));
    all.push([&all[16][..], &[0x78], &with_length("place"), &[0x80]].concat());
    all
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
    fuzzing::messages::message(payload);
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_octets_after_a_header_decode_into_a_tree_that_covers_them(
        name in select(NAMES),
        subtype in 0..32_u8,
        body in vec(prop_oneof![0..26_u8, 0..4_u8, any::<u8>()], 0..60),
    ) {
        fuzzing::messages::message(&message(name, subtype, 1, &[body]));
    }

    #[test]
    fn a_damaged_message_decodes_into_a_tree_that_covers_it(payload in damaged(messages())) {
        fuzzing::messages::message(&payload);
    }

    #[test]
    fn damaged_monp_decodes_into_a_tree_that_covers_it(payload in damaged(monp_messages())) {
        fuzzing::messages::monp(&payload);
    }

    #[test]
    fn anything_on_the_port_of_monp_decodes_into_a_tree_that_covers_it(
        kind in 0..25_u8,
        rest in vec(prop_oneof![Just(0), 0..5_u8, Just(0x78), 0x80..0x82_u8, any::<u8>()], 0..40),
    ) {
        fuzzing::messages::monp(&[vec![kind], rest].concat());
    }

    #[test]
    fn a_well_formed_floor_taken_draws_no_error_or_warning(payload in floor_taken()) {
        assert_no_fault(&payload);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn no_well_formed_message_draws_an_error_or_a_warning(
        user in "sip:[a-z0-9]{1,40}@[a-z]{1,9}",
        text in "[!-~][ -~äöü混]{0,12}",
    ) {
        for payload in every_payload(&user, &text) {
            assert_no_fault(&payload);
        }
    }

    #[test]
    fn a_damaged_i_message_decodes(
        value in damaged(vec![mikey("sip:a@b", "sip:c@d", &[7; 16])]),
        base64 in any::<bool>(),
    ) {
        use base64::Engine;
        use base64::engine::general_purpose::STANDARD;
        fuzzing::messages::mikey(&if base64 { STANDARD.encode(value).into() } else { value });
    }
}

/// Whether two neighbouring octets of a secret in `sound` are still there after redaction.
fn shows_a_secret(sound: &[u8], changed: &[u8], decoder: &mut Decoder) -> bool {
    let end = address("192.0.2.1:8809");
    let route = Route { source: end, destination: end };
    let [message, ..] = decoder.decode_on(Some(route), changed, Ending::Whole) else {
        return false;
    };
    Redactor::default().message(message);
    let is_secret =
        |pair: &[u8]| SECRETS.iter().any(|secret| secret.windows(2).any(|part| part == pair));
    let mut pairs = sound.windows(2).zip(message.octets.windows(2));
    pairs.any(|(sent, shown)| sent == shown && is_secret(sent))
}

#[test]
fn no_change_of_one_octet_lets_a_secret_through_redaction() {
    let mut decoder = Decoder::default();
    let mut leaks = Vec::new();
    for sound in messages_with_secrets() {
        for at in 0..sound.len() {
            let mut changed = sound.clone();
            for octet in 0..=u8::MAX {
                changed[at] = octet;
                if shows_a_secret(&sound, &changed, &mut decoder) {
                    leaks.push(hex::encode(&changed));
                }
            }
        }
    }
    assert!(leaks.is_empty(), "{leaks:#?}");
}
