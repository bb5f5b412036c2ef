//! Every message, field and code name.

mod monp;

use serde_json::{Value, json};

use crate::run::*;
use crate::wire::*;

/// The fields of a message whose octets after the header are `hex`. It must have no fault.
#[track_caller]
fn fields(name: &str, subtype: u8, hex: &str) -> Value {
    let record = decoded(&message(name, subtype, 7, &[octets(hex)]));
    assert!(
        record["findings"].as_array().unwrap().iter().all(|finding| finding["severity"] == "note"),
        "{record}"
    );
    record["fields"].clone()
}

fn code(value: u16, name: &str) -> Value {
    json!({"value": value, "name": name})
}

#[test]
fn the_21_messages_of_release_18_have_their_names_and_all_their_fields() {
    let expected = [
        (
            "MCPT",
            0,
            "Floor Request",
            "floor_priority user_id track_info floor_indicator functional_alias location",
        ),
        (
            "MCPT",
            1,
            "Floor Granted",
            "duration ssrc floor_priority user_id queue_size queue track_info floor_indicator",
        ),
        (
            "MCPT",
            2,
            "Floor Taken",
            "granted_party_identity permission_to_request_floor user_id message_sequence_number \
             track_info floor_indicator ssrc functional_alias granted_users ssrcs \
             functional_aliases locations location",
        ),
        ("MCPT", 3, "Floor Deny", "reject_cause user_id track_info floor_indicator"),
        ("MCPT", 4, "Floor Release", "user_id track_info floor_indicator"),
        ("MCPT", 5, "Floor Idle", "message_sequence_number track_info floor_indicator"),
        ("MCPT", 6, "Floor Revoke", "reject_cause track_info floor_indicator"),
        ("MCPT", 8, "Floor Queue Position Request", "user_id track_info"),
        (
            "MCPT",
            9,
            "Floor Queue Position Info",
            "user_id ssrc queued_user_id queue_info track_info floor_indicator",
        ),
        ("MCPT", 10, "Floor Ack", "source message_type track_info location"),
        ("MCPT", 11, "Unicast Media Flow Control", "user_id track_info media_flow"),
        (
            "MCPT",
            14,
            "Queued Floor Requests",
            "functional_alias track_info queued_users user_id queued_floor_requests_purpose \
             queued_floor_requests_result",
        ),
        ("MCPT", 15, "Floor Release Multi Talker", "user_id track_info floor_indicator"),
        (
            "MCPC",
            0,
            "Connect",
            "session_identity group_identity media_streams warning_text answer_state \
             inviting_user_identity pck_i_message",
        ),
        ("MCPC", 1, "Disconnect", "session_identity reason_cause"),
        ("MCPC", 2, "Acknowledge", "reason_code associating_functional_alias"),
        ("MCMC", 0, "Map Group To Bearer", "group_identity tmgi mbms_subchannel"),
        ("MCMC", 1, "Unmap Group To Bearer", "group_identity"),
        ("MCMC", 2, "Application Paging", "group_identity"),
        ("MCMC", 3, "Bearer Announcement", "tmgi alternative_tmgis monitoring_state"),
        (
            "MCNC",
            0,
            "Group Dynamic Data Notify",
            "status status_changing_user_identity group_call_ongoing group_broadcast_alias \
             group_regroup_alias",
        ),
    ];
    let payloads = every_payload("sip:a@b", "crew");
    let records = decoded_all(&payloads);
    assert_eq!(records.len(), expected.len());
    for (record, (protocol, subtype, name, keys)) in records.iter().zip(expected) {
        assert_eq!(
            [&record["protocol"], &record["subtype"], &record["message"], &record["findings"]],
            [&json!(protocol), &json!(subtype), &json!(name), &json!([])]
        );
        let mut keys: Vec<_> = keys.split(' ').collect();
        keys.sort_unstable();
        assert_eq!(
            record["fields"].as_object().unwrap().keys().collect::<Vec<_>>(),
            keys,
            "{name}"
        );
        for (key, value) in
            record["fields"].as_object().unwrap().iter().filter(|(_, value)| value.is_string())
        {
            assert_eq!(value, if key == "warning_text" { "crew" } else { "sip:a@b" });
        }
    }
}

#[test]
fn the_record_has_the_envelope() {
    let mut capture = Capture::default();
    capture.udp(0.0, client(), server(), b"other").packet(
        1.25,
        &gtp_u(&udp(
            address("[2001:db8::1]:6002"),
            address("[2001:db8::10]:41002"),
            &mcpt(17, &[number(1, 30), priority(5)]),
        )),
    );
    let expected = json!({
        "file": "-", "frame": 2, "time": "2026-01-05T10:00:01.250000000Z", "time_relative": 1.25,
        "src": {"ip": "2001:db8::1", "port": 6002}, "dst": {"ip": "2001:db8::10", "port": 41002},
        "tunnels": ["GTP-U"],
        "protocol": "MCPT", "subtype": 17, "message": "Floor Granted", "ack_required": true,
        "ssrc": 7,
        "fields": {"duration": 30, "floor_priority": 5}, "findings": [],
        "hex": "91cc0004000000074d4350540102001e00020500",
    });
    assert_eq!(piped("--json", &capture.pcap()).records(), [expected]);
}

#[test]
fn numbers_and_lists() {
    assert_eq!(
        fields(
            "MCPT",
            2,
            "0802fffe 0e06aabbccdd0000 0f09 02 03613a62 03633a64 00 100a0200 00000001 00000002 \
             1206 02 00 03783a79"
        ),
        json!({"message_sequence_number": 65534, "ssrc": 0xaabb_ccdd_u32,
            "granted_users": ["a:b", "c:d"], "ssrcs": [1, 2], "functional_aliases": ["", "x:y"]})
    );
    assert_eq!(
        fields("MCPT", 9, "0302fe07"),
        json!({"queue_info": {"position": 254, "priority": 7}})
    );
    assert_eq!(
        fields("MCPT", 3, "020600ff 62757379"),
        json!({"reject_cause": {"value": 255, "name": "Other reason", "phrase": "busy"}})
    );
    assert_eq!(
        fields("MCPC", 1, "0106 04 7369703a62 00020103")["media_streams"],
        json!({"media_stream": 1, "control_channel": 3})
    );
}

#[test]
fn each_floor_indicator_bit() {
    let names = [
        "normal_call",
        "broadcast_group_call",
        "system_call",
        "emergency_call",
        "imminent_peril_call",
        "queueing_supported",
        "dual_floor",
        "temporary_group_call",
        "multi_talker",
    ];
    let payloads: Vec<_> = (0..9).map(|bit| mcpt(4, &[number(13, 0x8000 >> bit)])).collect();
    for (bit, record) in decoded_all(&payloads).iter().enumerate() {
        assert_eq!(
            record["fields"]["floor_indicator"],
            json!({"value": 0x8000 >> bit, "flags": [names[bit]]})
        );
    }
}

#[test]
fn track_info_with_or_without_its_inner_padding_in_the_length() {
    let expected = json!({"queueing_capability": code(1, "Queueing supported"),
        "participant_type": "a", "references": [1, 2]});
    for length in ["0e", "0b"] {
        let read =
            fields("MCPT", 4, &format!("0b{length} 0101 61000000 00000001 00000002 0d028000"));
        assert_eq!(read["track_info"], expected);
    }
}

#[test]
fn all_eight_location_types() {
    let cases = [
        ("00", "Not provided", json!({})),
        ("01 62f210 01234567", "ECGI", json!({"mcc": "262", "mnc": "01", "eci": 19_088_743})),
        ("02 130014 1234", "Tracking Area", json!({"mcc": "310", "mnc": "410", "tac": 4660})),
        ("03 00f110", "PLMN ID", json!({"mcc": "001", "mnc": "01"})),
        ("04 0102", "MBMS Service Area", json!({"mbms_service_area": 258})),
        ("05 07", "MBSFN Area ID", json!({"mbsfn_area_id": 7})),
        (
            "06 457ccc 01a1b3",
            "Geographic coordinates",
            json!({"latitude": 48.85839, "longitude": 2.29449}),
        ),
        (
            "06 a0a488 e145c4",
            "Geographic coordinates",
            json!({"latitude": -22.951899, "longitude": -43.210516}),
        ),
        ("07 014a", "Altitude", json!({"altitude": 330})),
        ("07 8019", "Altitude", json!({"altitude": -25})),
    ];
    let all: Vec<_> = cases.iter().flat_map(|(value, ..)| octets(value)).collect();
    let listed = decoded(&mcpt(2, &[field(20, [vec![cases.len() as u8], all].concat())]));
    for (index, (value, name, mut expected)) in cases.into_iter().enumerate() {
        expected["type"] = code(octets(value)[0].into(), name);
        assert_eq!(decoded(&mcpt(0, &[field(19, octets(value))]))["fields"]["location"], expected);
        assert_eq!(listed["fields"]["locations"][index], expected);
    }
}

#[test]
fn the_queue_of_an_off_network_grant_is_kept_apart_from_the_grantee() {
    let set = |source: u8| {
        [ssrc(14, source.into()), field(9, format!("sip:{source}@b")), field(3, [source, 0])]
            .concat()
    };
    let entry = |source: u8| {
        json!({"ssrc": source, "queued_user_id": format!("sip:{source}@b"),
        "queue_info": {"position": source, "priority": 0}})
    };
    let (grantee, size, sets) = (ssrc(14, 9), number(7, 2), [set(1), set(2)].concat());
    for order in [
        [&grantee, &size, &sets],
        [&size, &sets, &grantee],
        [&size, &grantee, &sets],
        [&sets, &size, &grantee],
    ] {
        let record = decoded(&mcpt(1, &order.map(Vec::clone)));
        assert_eq!(
            record["fields"],
            json!({"ssrc": 9, "queue_size": 2, "queue": [entry(1), entry(2)]})
        );
        assert_eq!(findings(&record), [""; 0]);
    }
}

#[test]
fn tmgis_and_subchannels() {
    assert_eq!(
        fields("MCMC", 3, "0106 00002a 62f210 0103 000001 000000"),
        json!({"tmgi": {"service_id": 42, "mcc": "262", "mnc": "01"},
            "alternative_tmgis": [{"service_id": 1}]})
    );
    let subchannel = |hex: &str| {
        fields("MCMC", 0, &format!("0203613a62000000 0103000001000000 {hex}"))["mbms_subchannel"]
            .clone()
    };
    assert_eq!(
        subchannel("000e 1200 00001772 00001770 e9fc0007"),
        json!({"audio_m_line": 1, "floor_m_line": 2, "floor_port": 6002, "media_port": 6000,
            "address": "233.252.0.7"})
    );
    assert_eq!(
        subchannel("0016 3010 00001770 ff3e0000000000000000000080000001"),
        json!({"audio_m_line": 3, "floor_m_line": 0, "media_port": 6000, "address": "ff3e::8000:1"})
    );
}

#[test]
fn every_code_has_its_name_and_the_values_between_are_reserved() {
    // The protocol, the subtype, the field with `__` for the code, where it is in JSON, and the
    // names from 0.
    let tables = [
        (
            "MCPT",
            3,
            "020200__",
            "reject_cause",
            "|Another MCPTT client has permission|Internal floor control server error|\
             Only one participant|Retry-after timer has not expired|Receive only|\
             No resources available|Queue full|",
        ),
        (
            "MCPT",
            6,
            "020200__",
            "reject_cause",
            "|Only one MCPTT client|Media burst too long|No permission to send a Media Burst|\
             Media Burst pre-empted||No resources available|Revoked by another MCPTT client|",
        ),
        (
            "MCPT",
            2,
            "050200__",
            "permission_to_request_floor",
            "Not permitted to request|Permitted to request|",
        ),
        (
            "MCPT",
            10,
            "0c020100 0a0200__",
            "source",
            "Floor participant|Participating MCPTT function|Controlling MCPTT function|\
             Non-controlling MCPTT function|",
        ),
        (
            "MCPT",
            10,
            "0a020000 0c02__00",
            "message_type",
            "Floor Request|Floor Granted|Floor Taken|Floor Deny|Floor Release|Floor Idle|\
             Floor Revoke|Floor Revoke Request|Floor Queue Position Request|\
             Floor Queue Position Info|Floor Ack|Unicast Media Flow Control|||\
             Queued Floor Requests|Floor Release Multi Talker",
        ),
        (
            "MCPT",
            4,
            "0b0a__01 61000000 00000001",
            "track_info/queueing_capability",
            "Queueing not supported|Queueing supported|",
        ),
        (
            "MCPT",
            14,
            "150200__",
            "queued_floor_requests_purpose",
            "Cancel Request|Cancel Result|Cancel Notification|",
        ),
        (
            "MCPT",
            14,
            "170200__",
            "queued_floor_requests_result",
            "Removed|Not authorized|Queue already empty|None of the users is queued|\
             Some requests could not be removed|Some of the users are not queued|",
        ),
        (
            "MCPC",
            1,
            "0106__73 69703a62",
            "session_identity/session_type",
            "No session type|Private||Prearranged|Chat|",
        ),
        ("MCPC", 0, "01060173 69703a62 040200__", "answer_state", "Unconfirmed|Confirmed|"),
        (
            "MCPC",
            2,
            "060200__",
            "reason_code",
            "Accepted|Busy|Not Accepted|Authentication of the MIKEY-SAKKE I_MESSAGE failed|\
             Integrity protection check failed|Decrypting XML content failed|",
        ),
        (
            "MCPC",
            1,
            "070200__",
            "reason_cause",
            "Busy|Authentication of the MIKEY-SAKKE I_MESSAGE failed|\
             Integrity protection check failed|Unable to decrypt XML content|\
             Inactivity timer expired|Only one or no participants|\
             Too few affiliated group members present|Group call timer expired|\
             Maximum duration of a private call exceeded|Bearer failure, call ended|\
             Bearer failure, call goes on|",
        ),
        (
            "MCMC",
            3,
            "01030000 01000000 0301__00",
            "monitoring_state",
            "Monitoring is inactive|Monitoring is active|",
        ),
        ("MCNC", 0, "000200__", "status", "Emergency|In-peril|"),
        ("MCNC", 0, "0201__00", "group_call_ongoing", "No group call ongoing|Group call ongoing|"),
        (
            "MCV1",
            1,
            "020200__",
            "reject_cause",
            "|Transmission limit reached|Internal server error|Only one participant|\
             Retry-after timer has not expired|Receive only|No resources available|",
        ),
        (
            "MCV1",
            4,
            "020200__",
            "reject_cause",
            "|Only one MCVideo client|Media burst too long|No permission to send|Pre-empted|\
             Terminate the RTP stream|No resources available|Queue the transmission|\
             No receiving participant|",
        ),
        ("MCV1", 6, "160200__", "reception_mode", "Automatic|Manual|"),
    ];
    for (protocol, subtype, hex, key, names) in tables {
        let names: Vec<_> = names.split('|').collect();
        let payloads: Vec<_> = (0..names.len())
            .map(|value| {
                message(
                    protocol,
                    subtype,
                    7,
                    &[octets(&hex.replace("__", &format!("{value:02x}")))],
                )
            })
            .collect();
        for ((value, name), record) in names.iter().enumerate().zip(decoded_all(&payloads)) {
            let name = Some(name).filter(|name| !name.is_empty());
            assert_eq!(
                record.pointer(&format!("/fields/{key}")),
                Some(&json!({"value": value, "name": name}))
            );
            assert_eq!(
                findings(&record).iter().map(|finding| &finding[..14]).collect::<Vec<_>>(),
                ["reserved-value"][..usize::from(name.is_none())]
            );
        }
    }
    assert_eq!(fields("MCPT", 6, "020200ff")["reject_cause"], code(255, "Other reason"));
    assert_eq!(
        fields("MCPT", 14, "170200ff")["queued_floor_requests_result"],
        code(255, "Unknown reason")
    );
    assert_eq!(fields("MCPT", 11, "18020000")["media_flow"], code(0, "Stop unicast media"));
    assert_eq!(fields("MCPT", 11, "18028000")["media_flow"], code(1, "Resume unicast media"));
}

#[test]
fn only_the_messages_with_an_x_may_ask_for_an_acknowledgement() {
    for (protocol, subtypes, with_x) in [
        (
            "MCPT",
            &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 14, 15][..],
            &[1, 2, 3, 4, 5, 9, 11, 14][..],
        ),
        ("MCPC", &[0, 1, 2], &[0, 1]),
    ] {
        let payloads: Vec<_> =
            subtypes.iter().map(|subtype| message(protocol, subtype | 16, 7, &[])).collect();
        for (subtype, record) in subtypes.iter().zip(decoded_all(&payloads)) {
            assert_eq!(
                findings(&record).contains(&"ack-bit-not-allowed@0".into()),
                !with_x.contains(subtype),
                "{record}"
            );
        }
    }
}

#[test]
fn a_datagram_may_hold_several_messages_and_other_traffic_holds_none() {
    let several =
        [mcpt(5, &[number(8, 1)]), message("MCMC", 2, 7, &[field(2, "sip:g@b")]), mcpt(4, &[])]
            .concat();
    let others = [
        message("PoC1", 0, 7, &[priority(1)]),
        octets("80c90001 00000001"),
        octets("80600002 00000001 4d435054"),
        vec![],
    ];
    let ran = piped("--json", &capture_of(&[&[several], &others[..]].concat()));
    assert_eq!(ran.column("message"), json!(["Floor Idle", "Application Paging", "Floor Release"]));
    assert_eq!(ran.column("findings"), json!([[], [], []]));
}

#[test]
fn mcvideo_has_its_own_messages_and_fields() {
    let names = [
        (
            "MCV0",
            "Transmission Request||Transmission Release|Queue Position Request|\
             Receive Media Request|Transmission Cancel Request||Remote Transmission Request|\
             Remote Transmission Cancel Request",
        ),
        (
            "MCV1",
            "Transmission Granted|Transmission Rejected|Transmission Arbitration Taken|\
             Transmission Arbitration Release|Transmission Revoked|Queue Position Info|\
             Media Transmission Notification|Receive Media Response|Media Reception Notification|\
             Transmission Cancel Response|Transmission Cancel Request Notify|\
             Remote Transmission Response|Remote Transmission Cancel Response|\
             Media Reception Override Notification|Transmission End Notify|Transmission Idle",
        ),
        (
            "MCV2",
            "Transmission End Request|Transmission End Response|Media Reception End Request|\
             Media Reception End Response|Transmission Control Ack",
        ),
        (
            "MCV3",
            "Map Group To Bearer|Unmap Group To Bearer|Application Paging|Bearer Announcement",
        ),
        ("MCV4", "Group Dynamic Data Notify"),
        (
            "MCV5",
            "MapGroupToSessionStream|UnMapGroupFromSessionStream|MBS Application Paging|\
             Session Announcement",
        ),
    ];
    for (protocol, names) in names {
        let payloads: Vec<_> = (0..)
            .zip(names.split('|'))
            .map(|(subtype, _)| message(protocol, subtype, 7, &[]))
            .collect();
        let ran = piped("--json", &capture_of(&payloads));
        assert_eq!(
            ran.column("message"),
            names
                .split('|')
                .map(|name| Some(name).filter(|name| !name.is_empty()))
                .collect::<Value>()
        );
        assert!(!ran.out.contains("\"error\""), "no field is known to be required");
    }
    for video_id in ["17", "18"] {
        assert_eq!(
            fields(
                "MCV1",
                0,
                &format!("0102000f 0e061111 11110000 {video_id}062222 22220000 00020300")
            ),
            json!({"duration": 15, "audio_ssrc": 0x1111_1111, "video_ssrc": 0x2222_2222,
                "transmission_priority": 3})
        );
    }
    assert_eq!(
        fields("MCV2", 4, "0c020000 10064d43 56310000"),
        json!({"message_type": code(0, "Transmission Granted"), "message_name": "MCV1"})
    );
    assert_eq!(
        fields("MCV1", 7, "0f020100 02020063"),
        json!({"result": code(256, "Granted"), "reject_cause": {"value": 99, "name": null}})
    );
    assert_eq!(
        fields("MCV1", 13, "1103613a62000000 1203633a64000000"),
        json!({"overriding_id": "a:b", "overridden_id": "c:d"})
    );
    let map = fields("MCV5", 0, "001a 1230 00000000 00000001 00000002 00000003 00000004 e9fc0007");
    assert_eq!(
        map["mbs_subchannel"],
        json!({"video_m_line": 1, "audio_m_line": 2, "control_m_line": 3, "fec_m_line": 0,
            "control_port": 1, "control_ssrc": 2, "video_port": 3, "audio_port": 4,
            "address": "233.252.0.7"})
    );
}

#[test]
fn the_library_gives_the_same_values() {
    use mcptt_dissect::{Capture, Value};
    let file = capture_of(&[
        mcpt(3, &[number(2, 7)]),
        mcpt(0, &[field(19, octets("07 8019"))]),
        mcpt(4, &[]),
    ]);
    let mut capture = Capture::from_reader(std::io::Cursor::new(file[..file.len() - 1].to_vec()));
    let [deny, request] = [(); 2].map(|()| capture.next().unwrap().unwrap());
    assert_eq!(
        deny.message().field("reject_cause").unwrap().value(),
        Value::Code(7, Some("Queue full"))
    );
    let altitude = request.message().field("location").unwrap().child("altitude").unwrap();
    assert_eq!(
        (altitude.value(), altitude.offset(), altitude.length()),
        (Value::Number(-25), 15, 2)
    );
    assert_eq!(
        (request.frame(), request.source(), request.destination()),
        (2, Some(client()), Some(server()))
    );
    assert!(capture.next().unwrap().unwrap_err().is_cut_off());
    assert!(capture.next().is_none());
}
