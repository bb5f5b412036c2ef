//! What `calls`, `flow` and the report say of SIP, speech, sessions and hosts.

use serde_json::json;

use super::ladder::assert_shows;
use crate::report::report;
use crate::run::*;
use crate::script::play;

const REFUSED: &[u8] = include_bytes!("../../../samples/refused-call.pcap");
const UNREACHED: &[u8] = include_bytes!("../../../samples/faulty-server.pcap");

fn every_view(options: &str, capture: &[u8]) -> Vec<String> {
    let text = |view| piped(&format!("{view} {options}"), capture).out;
    let mut views = Vec::from(["calls", "flow", "flow --mermaid"].map(text));
    views.extend(["md", "html"].map(|format| report(format, options, capture)));
    views
}

#[test]
fn a_refused_call_comes_first_although_there_is_no_leg() {
    for view in every_view("", REFUSED) {
        let [refusal, earlier] = ["403 Forbidden", "affiliate to"].map(|part| view.find(part));
        assert!(refusal.is_some() && refusal < earlier, "{view}");
    }
    assert_shows(&piped("check", REFUSED).out, &["note[call-refused]", "403"]);
}

#[test]
fn the_listener_who_is_not_reached_is_named() {
    for view in every_view("", UNREACHED) {
        assert_shows(&view.replace("<br>", " "), &["heard by 4 of 5, not by medic-2"]);
    }
    let page = report("html", "", UNREACHED);
    let lane = page.split("aria-label=\"medic-2\"").nth(1).unwrap().split("</svg>").next().unwrap();
    assert_eq!(lane.matches("class=\"unreached\"").count(), 2);
    assert_eq!(page.matches("<rect class=\"unreached\"").count(), 2);
}

#[test]
fn calls_gives_both_identities_and_the_times_of_set_up_and_speech() {
    let words = piped("calls", UNREACHED).out.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_shows(
        &words,
        &[
            "medic-2 sip:medic-2@example.org sip:+15550101@ims.example.net",
            "engine-7 INVITE 40.0 ms 95.0 ms with the call",
            "161.0 ms 6.0 ms heard by",
        ],
    );
    let engine = &piped("calls --json", UNREACHED).records()[0];
    let burst = &engine["bursts"][0];
    assert_eq!(engine["sip_identity"], "sip:+15550100@ims.example.net");
    assert_eq!(
        json!([burst["call"], burst["rtp_packets"], burst["rtp_lost"], burst["first_rtp_ms"]]),
        json!([1, 30, 0, 306.0])
    );
    let heard = |index: usize| {
        let listener = &burst["listeners"][index];
        json!([listener["user"], listener["rtp_packets"], listener["transit_ms"]])
    };
    assert_eq!(heard(0), json!(["sip:medic-2@example.org", 0, null]));
    assert_eq!(heard(1), json!(["sip:dispatch@example.org", 30, 6.0]));
}

#[test]
fn the_calls_of_a_pre_established_session_are_apart() {
    let script = "0 a connect session=one, 1 a request, 1.1 a granted, 2 a release, 2.1 a idle, \
                  3 a disconnect session=one, 9 a connect session=two, 10 a request, 10.1 a deny";
    let flow = play("flow", script).out;
    let (first, second) = flow.split_once("Call 2").unwrap();
    assert!(first.contains("Floor Granted") && !first.contains("Floor Deny"), "{flow}");
    assert!(second.contains("Floor Deny") && !second.contains("Floor Granted"), "{flow}");
    let calls = play("calls", script).out;
    assert_shows(&calls, &["2 calls, 1 leg"]);
    assert!(calls.lines().any(|row| row.trim_start().starts_with("2 ") && row.contains("denied")));
}

/// `is_lost` is given the number and the record of each frame of a pcap file.
fn without_frames(file: &[u8], is_lost: fn(usize, &[u8]) -> bool) -> Vec<u8> {
    let (mut capture, mut rest) = (file[..24].to_vec(), &file[24..]);
    for frame in 1.. {
        let Some(length) = rest.get(8..12) else { break };
        let (record, later) =
            rest.split_at(16 + u32::from_le_bytes(length.try_into().unwrap()) as usize);
        rest = later;
        if !is_lost(frame, record) {
            capture.extend(record);
        }
    }
    capture
}

#[test]
fn a_set_up_whose_request_was_not_captured_has_no_time() {
    let is_invite = |_, record: &[u8]| record.windows(10).any(|part| part == b"INVITE sip");
    assert_shows(&piped("calls", UNREACHED).out, &["Call set-up", "First grant"]);
    let calls = piped("calls", &without_frames(UNREACHED, is_invite)).out;
    assert!(calls.contains("Call set-up") && !calls.contains("First grant"), "{calls}");
}

#[test]
fn a_grant_that_was_not_captured_has_no_frame() {
    // Frame 183 is the chief's Floor Granted.
    let capture = without_frames(UNREACHED, |frame, _| frame == 183);
    let burst =
        &piped("calls --json --user chief@ --port 41010", &capture).records()[0]["bursts"][0];
    assert_eq!(json!([burst["grant_frame"], burst["inferred"]]), json!([null, true]));
    assert_shows(&piped("calls", &capture).out, &[" ~18", "the grant is inferred"]);
}

#[test]
fn hosts_are_named_unless_redacted() {
    let directory = tempfile::tempdir().unwrap();
    let hosts = directory.path().join("site-hosts");
    std::fs::write(&hosts, "192.0.2.1 core<b>\n192.0.2.11 ambulance\n").unwrap();
    let option = format!("-H {}", hosts.display());
    for view in every_view(&option, UNREACHED) {
        assert_shows(&view, &["core"]);
    }
    assert_shows(
        &piped(&format!("check {option}"), UNREACHED).out,
        &["server core<b> (192.0.2.1)"],
    );
    for format in ["md", "html"] {
        let text = report(format, &option, UNREACHED);
        assert!(text.contains("ambulance:41004") && !text.contains("core<b>"));
    }
    for view in every_view(&format!("{option} --redact -Y frame.number!=987654"), UNREACHED) {
        for secret in ["core", "ambulance", "site-hosts", "987654", "medic", "1555", "192.0.2"] {
            assert!(!view.contains(secret), "{secret} in {view}");
        }
    }
}
