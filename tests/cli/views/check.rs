//! Whom `check` blames, `check` as a gate, and `check` and `calls` in a spreadsheet.

use std::collections::HashMap;

use super::ladder::assert_shows;
use crate::report::report;
use crate::run::*;
use crate::script::{capture, play};
use crate::wire::*;

fn rows(csv: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_reader(csv.as_bytes()).deserialize().map(Result::unwrap).collect()
}

#[test]
fn strict_fails_on_what_was_not_checked() {
    let mut snapped = capture_of(&[mcpt(4, &[])]);
    // A frame of 1,000 octets, of which two were captured.
    snapped.extend(octets("09000000 00000000 02000000 e8030000 0000"));
    let encrypted = std::fs::read("samples/encrypted-call.pcap").unwrap();
    let cases = [
        (capture_of(&[b"other traffic".into()]), "no message was checked"),
        (snapped, "may hide messages"),
        (encrypted, "5 messages stayed encrypted"),
    ];
    for (capture, reason) in cases {
        assert_eq!(piped("check", &capture).code, 0);
        piped("check --strict", &capture).said(1, reason);
    }
    let opened = "check --strict --keys samples/encrypted-call.keys samples/encrypted-call.pcap";
    assert_eq!(run(opened).code, 0);
    assert_eq!(run("check --strict samples/group-call.pcap").code, 0);
}

#[test]
fn csv_has_one_header_and_a_row_for_each_finding() {
    let ran = run("check --csv samples/faulty-sender.pcap samples/faulty-sender.pcap");
    let rows = rows(&ran.out);
    let listed = run("check --json samples/faulty-sender.pcap").records().len();
    assert_eq!((ran.code, rows.len()), (1, 2 * listed));
    let row = rows.iter().find(|row| row["code"] == "padding-missing").unwrap();
    let cells = ["frame", "severity", "at_fault.ip", "offset"].map(|column| row[column].as_str());
    assert_eq!(cells, ["18", "error", "192.0.2.11", "35"]);
    assert_eq!(run("check --csv samples/mcvideo.pcap").out.lines().count(), 1);
}

#[test]
fn csv_has_a_row_for_each_leg_whose_text_is_no_formula() {
    let legs = rows(&run("calls --csv samples/group-call.pcap").out);
    let cells =
        ["user", "granted", "max_access_ms", "held_s"].map(|column| legs[0][column].as_str());
    assert_eq!((legs.len(), cells), (3, ["sip:engine-7@example.org", "1", "42", "2.978"]));
    let hostile = capture_of(&[mcpt(0, &[field(6, "=1+1,\"x\"")])]);
    assert_eq!(rows(&piped("calls --csv", &hostile).out)[0]["user"], "'=1+1,\"x\"");
}

#[test]
fn findings_stand_under_the_party_at_fault_and_not_under_the_sender() {
    let text = run("check samples/faulty-sender.pcap").out;
    let (client, server) = text.split_once("── At fault: server 192.0.2.1 ──").unwrap();
    assert_shows(client, &["── At fault: client 192.0.2.11:41004 ──", "warning[ack-missing]"]);
    assert!(!server.contains("[ack-missing]") && server.contains("warning[early-revoke]"));
}

#[test]
fn many_clients_with_one_fault_share_a_heading() {
    let unanswered =
        |name| format!("0 {name} request, 0.1 {name} deny+, 1 {name} request, 1.1 {name} deny+,");
    let script = String::from_iter("abcde".chars().map(unanswered)) + "20";
    let first = "192.0.2.10:41002, 192.0.2.11:41002, 192.0.2.12:41002 and 2 more";
    assert_shows(&play("check", &script).out, &["At fault: 5 clients", first]);
}

#[test]
fn many_clients_with_notes_do_not_hide_the_one_at_fault() {
    let mut capture = Capture::default();
    for host in 1..=250 {
        // Nothing of this client is captured, so its missing Floor Ack is in doubt.
        let idle_with_ack = mcpt(16 | 5, &[number(8, 1)]);
        capture.udp(0.0, server(), address(&format!("10.0.0.{host}:41002")), &idle_with_ack);
    }
    let with_spare_set = mcpt(0, &[field(0, [5, 0xff])]);
    capture.udp(30.0, client(), server(), &with_spare_set);
    let text = piped("check", &capture.pcap()).out;
    assert_shows(
        &text,
        &["At fault: client 192.0.2.10:41002", "Perhaps at fault: more than 200 clients"],
    );
}

#[test]
fn a_doubt_is_shown_with_its_cause() {
    // The server's direction was not captured.
    let capture = capture("0 a invite, 1 a request, 2 a release+, 20").pcap();
    let records = piped("check --json", &capture).records();
    let doubt = records.iter().find_map(|record| record["doubt"].as_str()).unwrap();
    let views =
        [piped("check", &capture).out, report("md", "", &capture), report("html", "", &capture)];
    for view in views {
        assert_shows(&view, &["Perhaps at fault: server", "Not sure: ", "can be trusted"]);
        assert_shows(&view.replace("&#39;", "'"), &[doubt]);
    }
}
