//! Display filters.

use serde_json::{Value, json};

use crate::run::*;
use crate::wire::*;

/// Five messages, one to a frame and a second apart. The last comes over IPv6.
pub(super) fn five_messages() -> Vec<u8> {
    let talkers = list(15, &["sip:a@example.org", "sip:B@example.org"]);
    let south = field(19, octets("06 a0a488 f00001"));
    let mut capture = Capture::default();
    capture
        .udp(0.0, client(), server(), &mcpt(0, &[priority(5), number(13, 0x1400), south]))
        .udp(1.0, server(), client(), &mcpt(17, &[number(1, 30), priority(3), ssrc(14, 9)]))
        .udp(2.0, server(), client(), &mcpt(2, &[talkers, number(8, 1), number(13, 0x8080)]))
        .udp(3.0, server(), client(), &mcpt(3, &[field(2, b"\0\x02=say \"no\"\tnow")]))
        .udp(
            4.0,
            address("[2001:db8::1]:6002"),
            address("[2001:db8::2]:6002"),
            &mcpt(6, &[number(2, 2)]),
        );
    capture.pcap()
}

fn filtered(filter: &str) -> Ran {
    finish(command("--json - -Y").arg(filter), &five_messages())
}

#[track_caller]
fn assert_frames(cases: &[(&str, Value)]) {
    for (filter, frames) in cases {
        let ran = filtered(filter);
        assert_eq!((ran.code, &ran.column("frame")), (0, frames), "{filter}: {}", ran.err);
    }
}

#[test]
fn comparisons_sets_and_logic() {
    assert_frames(&[
        ("", json!([1, 2, 3, 4, 5])),
        ("floor_priority ge 3 and not floor_priority eq 5", json!([2])),
        ("fields.floor_priority<0x4", json!([2])),
        ("frame == 1 or frame == 2 and frame == 3", json!([1])),
        ("(frame == 1 || frame == 2) && !duration", json!([1])),
        ("frame < 3 xor frame > 1", json!([1, 3, 4, 5])),
        ("subtype in {0, 3..6} and subtype not in {4 .. 6}", json!([1, 4])),
        ("floor_indicator & 0x1000", json!([1])),
        ("(subtype & 15) == 1", json!([2])),
        ("time_relative > 1.5 && time_relative <= 3", json!([3, 4])),
        ("location.latitude in {-23..-22.9}", json!([1])),
        ("src.port == dst.port", json!([5])),
    ]);
}

#[test]
fn an_absent_name_fails_every_test_and_unequal_means_that_none_is_equal() {
    assert_frames(&[
        ("duration != 5", json!([2])),
        ("not duration == 5", json!([1, 2, 3, 4, 5])),
        ("granted_users == \"sip:a@example.org\"", json!([3])),
        ("granted_users != \"sip:a@example.org\"", json!([])),
        ("granted_users !== \"sip:a@example.org\"", json!([3])),
        ("udp.port === 6002", json!([5])),
        ("all udp.port < 7000", json!([5])),
        ("ip.addr != 192.0.2.10", json!([])),
        ("count(granted_users) == 2", json!([3])),
    ]);
}

#[test]
fn each_kind_of_value() {
    assert_frames(&[
        ("granted_users contains \"sip:b\"", json!([])),
        ("granted_users matches \"^SIP:b@\"", json!([3])),
        ("lower(granted_users) contains \"sip:b\"", json!([3])),
        (r#"reject_cause.phrase contains "\"no\"\x09""#, json!([4])),
        ("message == taken", json!([3])),
        ("reject_cause == 2", json!([4, 5])),
        ("reject_cause == \"media burst too long\"", json!([5])),
        ("reject_cause != \"Media burst too long\"", json!([4])),
        ("reject_cause.name matches \"internal\"", json!([4])),
        ("ack_required", json!([2])),
        ("ack_required == false && floor_indicator.emergency_call", json!([1])),
        ("floor_indicator.flags == \"multi_talker\"", json!([3])),
        ("findings.code == invalid-text", json!([4])),
        ("tunnels or srtcp", json!([])),
        ("ssrc == 9", json!([])),
        ("fields.ssrc == 9 && any_ssrc == 9 && any_ssrc == 7", json!([2])),
        ("hex[0] == 91 && hex contains \"MCPT\" && hex matches \"^91cc\"", json!([2])),
        ("src.ip == 192.0.2.8/29", json!([1])),
        ("dst.ip in {2001:db8::/32, 192.0.2.0..192.0.2.5}", json!([1, 5])),
        ("ipv6.addr == 2001:db8::2 && !ip", json!([5])),
    ]);
}

#[test]
fn a_time_copied_from_a_record_is_equal() {
    let time = &filtered("frame == 2").column("time")[0];
    assert_frames(&[(&format!("time == {time}"), json!([2]))]);
}

#[test]
fn tsharks_names_and_its_names_of_values() {
    assert_frames(&[
        ("rtcp.app.name == MCPT && rtcp.app_data.mcptt.priority > 4", json!([1])),
        ("rtcp.app_data.mcptt.user_id contains \"a@\"", json!([3])),
        ("rtcp.app_data.mcptt.rej_cause.floor_deny == 2", json!([4])),
        ("rtcp.app_data.mcptt.rej_cause.floor_revoke == \"Media burst too long\"", json!([5])),
        // TS 23.032 6.1: a sign and a magnitude, which tshark reads as two's complement.
        ("rtcp.app_data.mcptt.lat == -2139272 && rtcp.app_data.mcptt.long == -1048575", json!([1])),
    ]);
    let ack = capture_of(&[mcpt(10, &[number(10, 3), field(12, [17, 0])])]);
    let filter = "rtcp.app_data.mcptt.msg_type == \"Floor Granted(ack req)\" and \
                  rtcp.app_data.mcptt.source == \"The non-controlling MCPTT function is the source\"";
    assert_eq!(finish(command("--json - -Y").arg(filter), &ack).records().len(), 1);
}

#[test]
fn an_error_points_at_the_place_and_offers_the_nearest_name() {
    assert_eq!(
        filtered("duration > 1 && floor_priorty > 3").said(2, "").err,
        "  -Y duration > 1 && floor_priorty > 3\n                     ^^^^^^^^^^^^^\n\
         mcptt-dissect: in the filter: there is no name 'floor_priorty'; did you mean \
         floor_priority?\n"
    );
    for (filter, words) in [
        ("duration > \"long\"", "duration is a whole number"),
        ("duration = 3", "write =="),
        ("duration contains 3", "needs text"),
        ("source == \"Floor participent\"", "did you mean \"Floor participant\""),
        ("message == Floor Taken", "no such value"),
        ("ip.src == ::1", "IPv4"),
        ("(duration", "not closed"),
        ("duration in {1,", "a value"),
        ("duration &&", "ends where a name"),
        ("user_id == \"a", "quote is not closed"),
        ("user_id == 'ab'", "double quotes"),
        ("user_id matches \"(a\"", "unclosed group"),
        ("user_id == duration", "user_id is text, but duration is a whole number"),
        ("\u{1b}[2J", "\\x1b[2J"),
    ] {
        assert_eq!(filtered(filter).said(2, words).out, "");
    }
    filtered("findings.code == slow-access").said(0, "no single message has this finding");
    filtered("message == \"floor taken\"")
        .said(0, "never has this value; did you mean \"Floor Tak");
}

#[test]
fn length_nesting_and_patterns_are_limited() {
    let nested = |depth| format!("{}duration{}", "(".repeat(depth), ")".repeat(depth));
    assert_frames(&[
        (&nested(64), json!([2])),
        (&["frame == 9"; 2000].join(" or "), json!([])),
        ("hex matches \"(.*)*(.*)*x\"", json!([])),
    ]);
    filtered(&nested(65)).said(2, "nested more than 64 deep");
    filtered(&"!".repeat(9000)).said(2, "nested");
    filtered(&["user_id ~ \"a\""; 33].join(" or ")).said(2, "more than 32 patterns");
    filtered("user_id matches \"(a{999}){999}\"").said(2, "more than 16 MiB");
    if cfg!(unix) {
        filtered(&"duration or ".repeat(6000)).said(2, "longer than 65,536");
    }
}

#[test]
fn every_command_that_reads_takes_a_filter() {
    let with = |args: &str| run(&format!("{args} -Y udp.port==41002 samples/faulty-sender.pcap"));
    assert_eq!(with("check --json --flagged").column("frame"), json!([6, 44]));
    assert_eq!(with("calls --json").column("client/port"), json!([41002]));
    assert!(with("summary").out.contains("of which 7 selected"));
    assert!(!with("flow").out.contains("Floor Deny"));
}

#[test]
fn a_broken_field_of_a_queued_participant_can_be_named() {
    // Floor Granted with Queue Size 1, and a Queue Info of length 0.
    let ran = run("-T fields -e queue.other.id --hex 81cc0004000000014d4350540702000103000000");
    assert_eq!(ran.said(0, "").out, "3\n");
}

#[test]
fn sip_over_sctp_is_neither_udp_nor_tcp() {
    let sip = b"OPTIONS sip:a@b SIP/2.0\r\nVia: SIP/2.0/SCTP a;branch=z9hG4bK1\r\n\
        From: <sip:c@b>;tag=1\r\nTo: <sip:a@b>\r\nCall-ID: 12\r\nCSeq: 1 OPTIONS\r\n\r\n";
    // RFC 9260 3: ports, tag and checksum, then one DATA chunk that is a whole message.
    let common = [0x13, 0xc4, 0x13, 0xc4, 0, 0, 0, 1, 0, 0, 0, 0];
    let length = (16 + sip.len() as u16).to_be_bytes();
    let mut packet = [&common[..], &[0, 3], &length, &[0; 12], sip].concat();
    packet.resize(packet.len().next_multiple_of(4), 0);
    let mut capture = crate::wire::Capture::default();
    capture.packet(0.0, &crate::wire::ip(client().ip(), server().ip(), 132, &packet));
    let count =
        |filter| piped(&format!("--sip --json -Y {filter}"), &capture.pcap()).records().len();
    assert_eq!(["sip", "udp", "udp.port==5060", "tcp"].map(count), [1, 0, 0, 0]);
}
