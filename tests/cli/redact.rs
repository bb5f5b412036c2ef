//! `--redact`

use base64::Engine;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::json;

use crate::report::report;
use crate::run::*;
use crate::wire::*;

const VIEWS: [&str; 10] = [
    "-x",
    "-V -x",
    "--json -V",
    "check",
    "check --json",
    "summary",
    "calls",
    "calls --json",
    "flow",
    "flow --mermaid",
];

/// The marker is in every text field of every protocol, in SIP, and wherever a fault can put it.
fn planted(marker: &str) -> Vec<u8> {
    let (uri, raw) = (format!("sip:{marker}@{marker}"), marker.as_bytes());
    let key = mikey(&uri, marker, marker.repeat(2).as_bytes()[..16].try_into().unwrap());
    let mut payloads = every_payload(&uri, marker);
    let sdp = off_network_sdp(marker, address("233.252.0.7:41000")) + "m=" + marker;
    payloads.extend(every_monp_message(&uri, &uri, &uri, &sdp));
    // Each ID that there is, with the marker as a value that fits it or breaks it.
    for name in ["MCPT", "MCPC", "MCMC", "MCNC", "MCSC", "MCV1", "MCV3", "MCV4", "MCV5"] {
        for value in [uri.as_bytes(), &[b"\x01\x00", raw].concat()] {
            payloads.push(message(
                name,
                2,
                7,
                &(0..27)
                    .chain([104, 109, 192, 195, 200])
                    .map(|id| field(id, value))
                    .collect::<Vec<_>>(),
            ));
        }
    }
    payloads.extend([
        message("MCPC", 0, 7, &[field(192, &key)]),
        message(
            "MCPC",
            0,
            7,
            &[field(192, base64::engine::general_purpose::STANDARD.encode(&key))],
        ),
        mcpt(0, &[field(6, &uri), field(6, &uri)]),
        mcpt(0, &[[&[6, 200], raw].concat()]),
        mcpt(0, &[padded([&[6, 1], raw].concat())]),
        mcpt(2, &[field(16, [&[1, 0], &raw[..8]].concat())]),
        [mcpt(4, &[]), raw.into()].concat(),
        [&octets("80cc0004 00000007"), raw, &[0x5a; 16], &octets("80000001")].concat(),
    ]);
    let (own, peer) = (address("203.0.113.77:41002"), address("203.0.113.78:6002"));
    let mut capture = Capture::default();
    capture.udp(
        0.0,
        own,
        peer,
        &Sip {
            call_id: marker,
            from: &uri,
            to: &uri,
            control: own,
            fmtp: marker,
            group: &format!("{uri}.g"),
        }
        .invite(),
    );
    for (second, payload) in (1..).zip(&payloads) {
        capture.udp(f64::from(second), own, peer, payload);
    }
    capture.udp(99.0, address("[2001:db8::77]:1"), address("[2001:db8::78]:2"), &mcpt(4, &[]));
    capture.pcap()
}

fn outputs(options: &str, capture: &[u8]) -> Vec<String> {
    let reports = ["html", "md"].map(|format| report(format, options, capture));
    VIEWS
        .iter()
        .map(|view| piped(&format!("{view} {options}"), capture))
        .map(|ran| ran.out + &ran.err)
        .chain(reports)
        .collect()
}

/// Whether any four octets of the secret are there, as text or as hex, however they are spaced or
/// tagged.
fn leaks(output: &str, secret: &[u8]) -> bool {
    let bare: String = ["<i>", "</i>", "<i class=\"bad\">"]
        .iter()
        .fold(output.to_owned(), |text, tag| text.replace(tag, ""))
        .split_whitespace()
        .collect();
    secret.windows(4).any(|part| {
        bare.contains(&hex::encode(part))
            || str::from_utf8(part).is_ok_and(|text| bare.contains(text))
    })
}

fn assert_hidden(marker: &str) {
    let key = mikey("", "", &[0; 16]);
    // A position, a cell and a subchannel's address.
    let places = ["457ccc01a1b3", "01234567", "e9fc0007"].map(octets);
    let mut secrets = vec![marker.as_bytes(), &key[key.len() - 8..]];
    secrets.extend(places.iter().map(Vec::as_slice));
    let selecting =
        format!("--redact --user {marker} --user sip --host 203.0.113.77 --host 2001:db8::77");
    for options in [&selecting, "--redact"] {
        for output in outputs(options, &planted(marker)) {
            assert_eq!(secrets.iter().find(|secret| leaks(&output, secret)), None, "{output}");
            let texts = ["203.0.113", "2001:db8", "48.858", "19088743", "233.252"];
            assert!(!texts.iter().any(|text| output.contains(text)), "{output}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4,
        max_shrink_iters: 0,
        rng_seed: RngSeed::Fixed(24_380),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_marker_is_in_any_redacted_output(marker in "[QXZJKW]{12}") {
        assert_hidden(&marker);
    }
}

#[test]
fn without_redaction_the_same_search_finds_the_marker() {
    let found: Vec<_> = outputs("", &planted("QXZJKWQQXXZZ"))
        .iter()
        .map(|output| leaks(output, b"QXZJKWQQXXZZ"))
        .collect();
    assert_eq!(
        found,
        VIEWS.iter().map(|&view| view != "summary").chain([true; 2]).collect::<Vec<_>>()
    );
}

#[test]
fn lengths_offsets_and_findings_stay() {
    for capture in
        [planted("QXZJKWQQXXZZ"), include_bytes!("../../samples/faulty-sender.pcap").into()]
    {
        let [plain, redacted] = ["", "--redact"].map(|option| {
            let (list, check) = (
                piped(&format!("--json {option}"), &capture),
                piped(&format!("check --json {option}"), &capture),
            );
            let sizes: Vec<_> =
                list.records().iter().map(|record| record["hex"].as_str().unwrap().len()).collect();
            (sizes, ["frame", "code", "offset", "length"].map(|key| check.column(key)))
        });
        assert_eq!(plain, redacted);
    }
    let taken = &run("--json --redact --frames 7 samples/faulty-sender.pcap").records()[0];
    assert_eq!(taken["hex"], format!("82cc000a0a0b0c0d4d4350540418{}08020001", "2a".repeat(26)));
}

#[test]
fn one_party_keeps_one_pseudonym_that_owes_nothing_to_its_name() {
    let names = |first: &str| {
        piped(
            "--json --redact",
            &capture_of(&[
                mcpt(0, &[field(6, first)]),
                mcpt(0, &[field(6, "sip:b@b")]),
                mcpt(0, &[field(6, first)]),
            ]),
        )
        .column("fields/user_id")
    };
    assert_eq!(
        [names("sip:a@b"), names("sip:other@b")],
        [json!(["user-1", "user-2", "user-1"]), json!(["user-1", "user-2", "user-1"])]
    );
    let ran = run("calls --json --redact samples/group-call.pcap");
    assert_eq!(
        json!([ran.column("user"), ran.column("server/ip"), ran.column("bursts/0/rtp_packets")]),
        json!([["user-1", "user-3", "user-4"], vec!["240.0.0.2"; 3], [29, 18, 24]])
    );
    assert!(run("flow --redact samples/group-call.pcap").out.contains("Floor Taken  by user-1"));
}

#[test]
fn no_view_shows_a_position_or_a_name_when_one_octet_is_wrong() {
    let mut payloads = Vec::new();
    for sound in messages_with_secrets() {
        for at in 12..sound.len() {
            // Short lengths, counts, and the IDs of Reject Cause, SSRC and List of SSRCs.
            for octet in [0, 2, 6, 14, 16] {
                payloads.push([&sound[..at], &[octet], &sound[at + 1..]].concat());
            }
        }
    }
    let capture = capture_of(&payloads);
    for view in ["-V -x", "--json -V --allow count-mismatch", "check"] {
        let [plain, redacted] =
            ["", "--redact"].map(|option| piped(&format!("{view} {option}"), &capture).out);
        for secret in SECRETS {
            assert!(leaks(&plain, secret) && !leaks(&redacted, secret), "{view}: {secret:x?}");
        }
    }
}

#[test]
fn what_is_guessed_or_at_odds_is_masked_and_the_rest_is_not() {
    let redacted = |subtype, fields: &str| {
        let capture = capture_of(&[mcpt(subtype, &[octets(fields)])]);
        piped("--json --redact", &capture).records().remove(0)
    };
    let talker = "0f05 01 03613a62 00";
    assert_eq!(redacted(2, &format!("{talker} 1006 0100 00000009"))["fields"]["ssrcs"], json!([9]));
    for list in
        ["100a 0200 00000009 00000008", "10 01 0000 00000009", "1007 010000 00000009 000000"]
    {
        let fields = &redacted(2, &format!("{talker} {list} 08020004"))["fields"];
        assert!(fields["ssrcs"].as_array().unwrap().iter().all(|ssrc| ssrc.is_null()), "{fields}");
        assert_eq!(fields["message_sequence_number"], 4);
    }
    let bare = redacted(9, "11223344 0903613a62000000 03020102");
    assert_eq!(bare["fields"]["ssrc"], json!(null));
    // The length cuts the position short, so its rest reads as field 124 with length 204.
    let astray = redacted(0, "1302 0645 7ccc01a1 b3000000");
    assert_eq!(astray["fields"]["other"][1]["id"], 0x2a);
    assert_eq!(astray["findings"][1]["text"], "a field reaches past the end of the message");
    assert_eq!(redacted(0, "c80003 616263 0000")["fields"]["other"][0]["id"], 200);
}
