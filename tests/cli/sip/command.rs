//! `sip`

use serde_json::json;

use crate::run::*;
use crate::wire::*;

const SECRET: &str = "s3cr3t";

/// A request of `user`'s client and, 40 ms later, the response with its headers, unless it is "".
fn transact(capture: &mut Capture, time: f64, user: &str, request: [&str; 3], response: &str) {
    let [method, headers, info] = request;
    let (own, peer) = (address(&format!("192.0.2.{}:5060", user.len())), address("192.0.2.1:5060"));
    let to = if method == "REGISTER" { format!("0010{}", user.len()) } else { "psi".into() };
    let shared = |to_tag: &str| {
        format!(
            "Via: SIP/2.0/UDP {own};branch=z9hG4bK1\nFrom: <sip:0010{}:{SECRET}@ims>;tag=1\n\
             To: <sip:{to}@ims>{to_tag}\nCall-ID: {user}-{time}\nCSeq: 1 {method}\n",
            user.len()
        )
    };
    let request = format!(
        "{method} sip:psi@ims SIP/2.0\n{}{headers}Authorization: Digest response=\"{SECRET}\"\n\
         Content-Type: application/vnd.3gpp.mcptt-info+xml\n\n<mcpttinfo>{info}</mcpttinfo>",
        shared("")
    );
    capture.udp(time, own, peer, request.replace('\n', "\r\n").as_bytes());
    if !response.is_empty() {
        let response = format!("SIP/2.0 {response}\n{}\n", shared(";tag=2"));
        capture.udp(time + 0.04, peer, own, response.replace('\n', "\r\n").as_bytes());
    }
}

/// Alice logs in and is refused a call. Bob's is not answered.
fn story() -> Vec<u8> {
    let mut capture = Capture::default();
    let log_in = format!(
        "<mcptt-access-token>{SECRET}</mcptt-access-token>\
         <mcptt-request-uri>sip:alice@mc</mcptt-request-uri>"
    );
    let call = "<session-type>chat</session-type>\
                <mcptt-request-uri>sip:fire@mc</mcptt-request-uri>";
    let refusal = format!("403 {SECRET}\nWarning: 399 a \"116 {SECRET}\"");
    transact(&mut capture, 0.0, "alice", ["REGISTER", "", ""], "200 OK");
    transact(&mut capture, 1.0, "alice", ["PUBLISH", "Event: poc-settings\n", &log_in], "200 OK");
    transact(&mut capture, 2.0, "alice", ["INVITE", "", call], &refusal);
    transact(&mut capture, 3.0, "bob", ["INVITE", "", call], "");
    capture.pcap()
}

#[test]
fn it_does_not_miss_the_control_messages() {
    assert_eq!(piped("sip", &story()).err, "");
    piped("calls", &story()).said(0, "no MCPTT messages in 7 frames");
    let selected = run("sip -Y udp.port==5060 samples/faulty-server.pcap");
    assert!(selected.out.contains("INVITE") && selected.err.is_empty(), "{}", selected.err);
}

#[test]
fn a_record_for_each_transaction() {
    let ran = piped("sip --json", &story());
    assert_eq!(ran.column("purpose"), json!(["register", "authorise", "call", "call"]));
    assert_eq!(ran.column("status"), json!([200, 200, 403, null]));
    assert_eq!(
        ran.records()[2],
        json!({
            "file": "-", "frame": 5, "time_relative": 2.0,
            "src": {"ip": "192.0.2.5", "port": 5060}, "dst": {"ip": "192.0.2.1", "port": 5060},
            "method": "INVITE", "call_id": "alice-2", "purpose": "call",
            "user": "sip:alice@mc", "sip_identity": "sip:00105@ims", "group": "sip:fire@mc",
            "called_users": null, "session_type": "chat", "functional_alias": null,
            "emergency": null, "imminent_peril": null, "alert": null, "affiliations": null,
            "status": 403, "answer_frame": 6, "answer_ms": 40.0,
            "warning": {"value": 116, "name": "the user is not a member of the group"},
            "call": null, "first_grant_ms": null, "not_affiliated": null, "caller": null,
            "aliases": null, "not_activated": null,
            "requester": "client", "service": "MCPTT", "request_captured": "whole"
        })
    );
}

#[test]
fn the_csv_has_a_column_for_each_key() {
    let out = piped("sip --csv", &story()).out;
    let rows: Vec<Vec<_>> = out.lines().map(|line| line.split(',').collect()).collect();
    for key in piped("sip --json", &story()).records()[0].as_object().unwrap().keys() {
        assert!(rows[0].iter().any(|name| name.split('.').next() == Some(key)), "{key}");
    }
    let cell = |name| rows[3][rows[0].iter().position(|it| *it == name).unwrap()];
    assert_eq!(["src.ip", "warning.value", "call"].map(cell), ["192.0.2.5", "116", ""]);
}

#[test]
fn the_table_explains_the_refusal_and_says_whose_mcptt_id_is_unknown() {
    let out = piped("sip", &story()).out;
    for words in [
        "403 Forbidden: the user is not a member of the group (116)",
        "00103*",
        "4 transactions: 1 failed, 1 with no final answer in the capture",
    ] {
        assert!(out.contains(words), "{out}");
    }
}

#[test]
fn transactions_can_be_selected() {
    for (options, frames) in [
        ("--user ALICE", json!([1, 3, 5])),
        ("--user alice --redact", json!([1, 3, 5])),
        ("--user 00103", json!([7])),
        ("--host 192.0.2.3", json!([7])),
        ("--host 192.0.2.3 --redact", json!([7])),
        ("--frames 3-5", json!([3, 5])),
        ("--flagged", json!([5])),
    ] {
        let ran = piped(&format!("sip --json {options}"), &story());
        assert_eq!(ran.column("frame"), frames, "{options}");
    }
    piped("sip --user carol", &story()).said(0, "the selection matches no");
}

#[test]
fn no_view_prints_a_secret_and_none_an_identity_when_redacting() {
    let directory = tempfile::tempdir().unwrap();
    let page = directory.path().join("report.html");
    let all_output = |args: &str| {
        let ran = piped(args, &story());
        assert_eq!(ran.code, 0, "{args}: {}", ran.err);
        let written =
            if args.starts_with("report") { std::fs::read_to_string(&page) } else { Ok(ran.out) };
        written.unwrap() + &ran.err
    };
    let report = format!("report -o {}", page.display());
    let views = ["sip", "sip --json", "sip --csv", "calls", "flow", "check", "check --json"];
    for view in views.into_iter().chain(["flow --mermaid", "summary", &report]) {
        assert!(!all_output(view).contains(SECRET), "{view}");
        let redacted = all_output(&format!("{view} --redact"));
        for marker in [SECRET, "alice", "00105", "sip:fire", "192.0.2."] {
            assert!(!redacted.contains(marker), "{view}: {marker}");
        }
    }
}

#[test]
fn the_list_points_to_sip_only_if_that_is_all_there_is() {
    piped("", &story()).said(0, "mcptt-dissect sip");
    let with_message = [story(), capture_of(&[mcpt(4, &[])])[24..].to_vec()].concat();
    let other_sip = capture_of(&[b"OPTIONS sip:a SIP/2.0\r\n\r\n".to_vec()]);
    for capture in [&with_message, &other_sip] {
        assert!(!piped("", capture).err.contains("mcptt-dissect sip"));
    }
    piped("sip", &other_sip).said(0, "no MCPTT SIP was found");
}

/// The server invites Bob, who declines. `info` is in its mcptt-info.
fn declined(capture: &mut Capture, time: f64, info: &str) {
    let (bob, server) = (address("192.0.2.3:5060"), address("192.0.2.1:5060"));
    let shared = format!(
        "Via: SIP/2.0/UDP {server};branch=z9hG4bK{time}\nFrom: <sip:psi@ims>;tag=1\n\
         Call-ID: invite-{time}\nCSeq: 1 INVITE\nTo: <sip:00103@ims>"
    );
    let request = format!(
        "INVITE sip:00103@ims SIP/2.0\n{shared}\nContact: <sip:call@ims>;isfocus\n\
         Content-Type: application/vnd.3gpp.mcptt-info+xml\n\n<mcpttinfo>{info}\
         <mcptt-calling-user-id>sip:00105@ims</mcptt-calling-user-id></mcpttinfo>"
    );
    let response = format!("SIP/2.0 603 Decline\n{shared};tag=2\n\n");
    capture.udp(time, server, bob, request.replace('\n', "\r\n").as_bytes());
    capture.udp(time + 0.01, bob, server, response.replace('\n', "\r\n").as_bytes());
}

#[test]
fn refused_calls_are_attempts_by_callers() {
    let private = "<session-type>private</session-type>";
    let group = "<mcptt-calling-group-id>sip:fire@mc</mcptt-calling-group-id>";
    for (to_caller, info, wanted) in [
        (Some("480 Away"), private, "1 refused call, 1 refused invitation, 2 SIP"),
        (Some("487 Ended"), private, "1 refused invitation, 2 SIP"),
        (Some("200 OK"), group, "1 refused invitation, 2 SIP"),
        (None, private, "1 refused call, 1 SIP"),
        (None, group, "1 refused invitation, 1 SIP"),
    ] {
        let mut capture = Capture::default();
        if let Some(status) = to_caller {
            transact(&mut capture, 0.0, "alice", ["INVITE", "", private], status);
        }
        declined(&mut capture, 1.0, info);
        let out = piped("calls", &capture.pcap()).out;
        assert!(out.starts_with(wanted), "{out}");
    }
}
