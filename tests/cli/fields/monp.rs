//! Off-network call control.

use serde_json::{Value, json};

use crate::run::*;
use crate::wire::*;

const GROUP: &str = "sip:fire@example.org";
const FIRST: &str = "sip:engine-7@example.org";
const SECOND: &str = "sip:medic-2@example.org";

fn sdp() -> String {
    off_network_sdp("engine-7", address("233.252.0.7:41000"))
}

fn sound(kind: usize) -> Vec<u8> {
    every_monp_message(GROUP, FIRST, SECOND, &sdp()).remove(kind - 1)
}

fn between(from: u16, to: u16, payloads: &[Vec<u8>]) -> Vec<u8> {
    let (from, to) = (address(&format!("192.0.2.10:{from}")), address(&format!("192.0.2.11:{to}")));
    let mut capture = Capture::default();
    for payload in payloads {
        capture.udp(0.0, from, to, payload);
    }
    capture.pcap()
}

fn on_port(payload: &[u8]) -> Value {
    piped("--json", &between(8809, 8809, &[payload.into()])).records().remove(0)
}

#[test]
fn every_type_has_its_name_and_its_elements() {
    let all = every_monp_message(GROUP, FIRST, SECOND, &sdp());
    let records = piped("--json", &between(8809, 8809, &all)).records();
    assert_eq!(records.len(), 20);
    for (kind, record) in (1..).zip(&records) {
        let seen =
            ["protocol", "subtype", "ssrc", "ack_required", "findings"].map(|key| &record[key]);
        assert_eq!(json!(seen), json!(["MONP", kind, null, false, []]));
    }
    let expect = |kind: usize, name: &str, fields: Value| {
        assert_eq!(
            (&records[kind - 1]["message"], &records[kind - 1]["fields"]),
            (&json!(name), &fields)
        );
    };
    let code = |value: u8, name: &str| json!({"value": value, "name": name});
    expect(1, "Group Call Probe", json!({"group_identity": GROUP}));
    let announced = json!({
        "call_id": 0x1234, "call_type": code(1, "Basic group call"), "refresh_interval": 10_000,
        "start_time": EPOCH, "change_time": EPOCH + 60, "group_identity": GROUP, "sdp": sdp(),
        "originator": FIRST, "changed_by": SECOND,
    });
    expect(2, "Group Call Announcement", announced);
    let ended = json!({
        "call_id": 0x1234, "change_time": EPOCH + 60, "changed_by": SECOND,
        "group_identity": GROUP, "originator": FIRST,
    });
    expect(5, "Group Call Imminent Peril End", ended);
    let setup = json!({
        "call_id": 0x1234, "commencement_mode": code(1, "Manual"),
        "call_type": code(5, "Private call"), "caller": FIRST, "callee": SECOND, "sdp": sdp(),
    });
    expect(8, "Private Call Setup Request", setup);
    let busy = json!({"call_id": 0x1234, "reason": code(2, "Busy"), "caller": FIRST,
        "callee": SECOND});
    expect(11, "Private Call Reject", busy);
    let alert = json!({"group_identity": GROUP, "originator": FIRST,
        "organization": "Fire service"});
    expect(17, "Group Emergency Alert", alert);
    let cancel = json!({"group_identity": GROUP, "originator": FIRST, "sender": SECOND});
    expect(19, "Group Emergency Alert Cancel", cancel);
}

#[test]
fn an_iei_may_be_read_as_hex_or_as_decimal() {
    for ieis in [[0x80, 0x81], [80, 81]] {
        let record = on_port(&[&sound(2)[..], &ieis].concat());
        let seen = [&record["fields"]["confirm_mode"], &record["fields"]["probe_response"]];
        assert_eq!((seen, &record["findings"]), ([&json!(true); 2], &json!([])));
    }
    for iei in [0x78, 78] {
        let record = on_port(&[sound(17), vec![iei], with_length([1, 2])].concat());
        assert_eq!(record["fields"]["user_location"], json!({"hex": "0102"}));
    }
}

#[test]
fn a_fault_is_reported_where_two_sources_agree() {
    let of = |payload: &[u8]| findings(&on_port(payload));
    assert_eq!(of(&sound(1)[..9]), ["field-overrun@1"]);
    assert_eq!(of(&sound(3)[..2]), ["field-overrun@1"]);
    assert_eq!(of(&sound(3)[..26]), ["missing-field@26"]);
    assert_eq!(of(&[1, 0, 0]), ["field-length@1"]);
    assert_eq!(of(&[&[3, 0, 0, 9], &sound(3)[4..]].concat()), ["reserved-value@3"]);
    assert_eq!(on_port(&sound(3)[..26])["fields"]["group_identity"], GROUP);
}

#[test]
fn what_rests_on_one_source_draws_only_a_note() {
    assert_eq!(findings(&on_port(&sound(4)[..12])), ["unknown-field@8"]);
    assert_eq!(on_port(&[vec![1], with_length("fire brigade")].concat())["findings"], json!([]));
    let binary = on_port(&[1, 0, 2, 0xfe, 1]);
    assert_eq!(
        (&binary["fields"]["group_identity"], findings(&binary)),
        (&json!("fe01"), vec!["unknown-field@3".into()])
    );
    let more = on_port(&[sound(1), vec![0x33, 1, 2]].concat());
    assert_eq!(more["fields"]["other"], json!([{"id": 0x33, "hex": "0102"}]));
    assert_eq!(findings(&more), ["unknown-field@23"]);
    assert_eq!(findings(&on_port(&[sound(1), vec![0x80]].concat())), ["unexpected-field@23"]);
    assert_eq!(findings(&on_port(&[40, 1, 2])), ["unknown-subtype@0"]);
}

#[test]
fn a_carried_message_is_named_and_kept_as_octets() {
    let data = on_port(&[21, 0x47, 1, 2]);
    assert_eq!(data["message"], "MCData Message Carrier");
    assert_eq!(
        (&data["fields"], &data["findings"]),
        (&json!({"other": [{"id": 0x47, "hex": "0102"}]}), &json!([]))
    );
    let tree = piped("-V", &between(8809, 8809, &[vec![21, 0x47, 1], vec![22, 143, 1]])).out;
    assert!(tree.contains("SDS Off-network Message (71)"), "{tree}");
    assert!(tree.contains("Group Emergency Alert (143)"), "{tree}");
}

#[test]
fn off_its_port_only_a_perfect_message_counts() {
    let doubtful = [
        sound(3)[..26].into(),
        [sound(1), vec![0x33]].concat(),
        [vec![1], with_length("fire")].concat(),
        vec![21, 7, 1],
        vec![40, 1],
    ];
    let payloads = [&doubtful[..], &[sound(9)]].concat();
    for (from, to) in [(5000, 6000), (8809, 6000), (53, 8809)] {
        assert_eq!(piped("--json", &between(from, to, &payloads)).column("frame"), json!([6]));
    }
    assert_eq!(
        piped("--json --hex", hex::encode(sound(9)).as_bytes()).column("subtype"),
        json!([9])
    );
}

#[test]
fn a_call_id_may_look_like_an_rtcp_type() {
    assert_eq!(on_port(&[&[9, 204], &sound(9)[2..]].concat())["fields"]["call_id"], 0xcc34);
}

#[test]
fn the_layout_of_ns_3_is_one_finding() {
    let sdp = with_length("v=0;a=fmtp:MCPTT mc_queueing;mc_priority=2;s=-;");
    let after = octets("0004 00000002 000003e800 000007d000 0004 00000003 50");
    let record = on_port(&[octets("02 0007 01 2710 0004 00000001"), sdp, after].concat());
    let expected = json!({
        "call_id": 7, "call_type": {"value": 1, "name": "Basic group call"},
        "refresh_interval": 10_000, "group_identity": "1", "originator": "2", "changed_by": "3",
        "sdp": "v=0\r\na=fmtp:MCPTT mc_queueing;mc_priority=2\r\ns=-\r\n",
        "start_time": 1000, "change_time": 2000, "confirm_mode": true,
    });
    assert_eq!((&record["fields"], findings(&record)), (&expected, vec!["ns3-encoding@0".into()]));
    let accept = between(8809, 8809, &[octets("03 0007 01 0004 00000001 0004 00000001")]);
    let fields = &piped("--json --redact", &accept).records()[0]["fields"];
    assert_eq!([&fields["group_identity"], &fields["sender"]], ["group-1", "user-1"]);
    let end = on_port(&octets("04 0007 0004 00000001 000003e800 0004 00000002 0004 00000003"));
    assert_eq!(
        (&end["fields"]["changed_by"], findings(&end)),
        (&json!("2"), vec!["ns3-encoding@0".into()])
    );
}

#[test]
fn the_tree_has_a_line_for_each_line_of_sdp_and_a_date_for_each_time() {
    let tree = piped("-V", &between(8809, 8809, &[sound(2)])).out;
    assert!(tree.contains("Call Start Time: 1767607200 (2026-01-05T10:00:00Z)\n"), "{tree}");
    assert!(tree.contains("├─ Line: m=audio 41000 RTP/AVP 97\n"), "{tree}");
    assert!(tree.contains("Group ID: sip:fire@example.org  [length 20]\n"), "{tree}");
}

#[test]
fn options_select_by_protocol_name_and_user() {
    let capture = between(8809, 8809, &[sound(1), sound(3), mcpt(4, &[])]);
    let frames = |options: &str| piped(&format!("--json {options}"), &capture).column("frame");
    assert_eq!(frames("--protocol monp"), json!([1, 2]));
    assert_eq!(frames("--message group-call-probe"), json!([1]));
    assert_eq!(frames("--user medic"), json!([2]));
}

#[test]
fn redaction_leaves_of_sdp_only_its_streams() {
    let more = "i=Engine 7\r\na=fmtp:MCPTT mc_ssrc=305419896;x=15555550100\r\nengine-7";
    let message = every_monp_message(GROUP, FIRST, SECOND, &(sdp() + more)).remove(5);
    let record = piped("--json --redact", &between(8809, 8809, &[message])).records().remove(0);
    let expected = "v=0\r\no=[redacted]\r\ns=[redacted]\r\nc=IN IP4 225.0.0.3\r\nt=[redacted]\r\n\
        m=audio 41000 RTP/AVP 97\r\nm=application 41002 udp MCPTT\r\na=fmtp:MCPTT mc_queueing\r\n\
        i=[redacted]\r\na=fmtp:MCPTT mc_ssrc=305419896;[redacted]=[redacted]\r\n[redacted]";
    assert_eq!(record["fields"]["sdp"], expected);
    assert_eq!(
        (&record["fields"]["originator"], &record["fields"]["call_id"]),
        (&json!("user-1"), &json!(0x1234))
    );
}
