//! Older, newer and contested codings give the same values, under one note.

use serde_json::{Value, json};

use crate::run::*;
use crate::wire::*;

#[track_caller]
fn legacy(name: &str, subtype: u8, fields: &[Vec<u8>], offset: usize) -> Value {
    let record = decoded(&message(name, subtype, 7, fields));
    assert_eq!(findings(&record), [format!("legacy-encoding@{offset}")], "{record}");
    record["fields"].clone()
}

#[test]
fn release_13_numbers_the_fields_from_102_and_skips_107() {
    let values = |id: u8| match id {
        4 | 6 | 9 => b"sip:a@b".to_vec(),
        11 => octets("0101 61000000 00000001"),
        2 | 5 | 7 | 10 => vec![0, 1],
        _ => vec![1, 0],
    };
    let old_ids = [102, 103, 104, 105, 106, 108, 109, 110, 111, 112, 113, 114, 115, 116];
    let [old, new] = [old_ids.to_vec(), (0..14).collect()].map(|ids| {
        decoded(&mcpt(
            13,
            &(0..).zip(ids).map(|(today, id)| field(id, values(today))).collect::<Vec<_>>(),
        ))
    });
    assert_eq!(old["fields"], new["fields"]);
    assert_eq!(old["fields"].as_object().unwrap().len(), 14);
    assert_eq!(findings(&old), ["unknown-subtype@0", "legacy-encoding@12"]);
    assert_eq!(findings(&decoded(&mcpt(0, &[number(107, 1)]))), ["unknown-field@12"]);
}

#[test]
fn mbms_under_its_old_name_and_numbers() {
    assert_eq!(legacy("MCCP", 1, &[field(3, "sip:g@b")], 8), json!({"group_identity": "sip:g@b"}));
    assert_eq!(legacy("MCMC", 1, &[field(3, "sip:g@b")], 12), json!({"group_identity": "sip:g@b"}));
    let announcement = decoded(&octets("83cc0003 4d434d43 010300002a000000"));
    assert_eq!(
        (&announcement["ssrc"], &announcement["fields"]["tmgi"]["service_id"]),
        (&Value::Null, &json!(42))
    );
    assert_eq!(findings(&announcement), ["legacy-encoding@4"]);
}

#[test]
fn figures_that_contradict_the_text() {
    let user = "7369703a614062";
    let fields = legacy("MCPC", 2, &[number(6, 0), octets(&format!("c307 {user} 000000"))], 16);
    assert_eq!(fields["associating_functional_alias"], "sip:a@b");
    let fields = legacy("MCPT", 14, &[octets(&format!("16 000a 01 0007 {user} 000000"))], 12);
    assert_eq!(fields["queued_users"], json!(["sip:a@b"]));
    assert_eq!(
        legacy("MCPT", 14, &[octets(&format!("16 0a 01 0007 {user}"))], 15)["queued_users"],
        json!(["sip:a@b"])
    );
    assert_eq!(
        legacy("MCNC", 0, &[field(0, octets(&format!("0001 {user}")))], 16)["status"],
        json!({"value": 1, "name": "In-peril", "user_id": "sip:a@b"})
    );
    assert_eq!(legacy("MCNC", 0, &[field(2, "sip:g@b")], 12)["group_identity"], "sip:g@b");
    let fields =
        legacy("MCPC", 0, &[session(1, "sip:b"), field(7, octets("011a 0001 1a2b3c4d 0001"))], 20);
    assert_eq!(fields["pck_i_message"]["mikey"]["csb_id"], 0x1a2b_3c4d);
}

#[test]
fn three_readings_of_the_list_of_ssrcs() {
    assert_eq!(
        legacy("MCPT", 2, &[octets("10 02 0000 11111111 22222222"), number(8, 1)], 12)["ssrcs"],
        json!([0x1111_1111, 0x2222_2222])
    );
    assert_eq!(
        legacy("MCPT", 2, &[field(16, octets("01 0000 11111111"))], 15)["ssrcs"],
        json!([0x1111_1111])
    );
    let miscounted = [field(16, octets("00 00 00000001 00000002")), number(8, 1).repeat(8)];
    assert_eq!(findings(&decoded(&mcpt(2, &miscounted)))[0], "count-mismatch@14");
    let empty = decoded(&mcpt(2, &[octets("10 02 0000"), number(8, 1), number(13, 0)]));
    assert_eq!((&empty["fields"]["ssrcs"], findings(&empty)), (&json!([]), vec![]));
}

#[test]
fn a_queued_ssrc_may_be_four_bare_octets_even_if_they_start_like_a_field() {
    for bare in [0x1122_3344_u32, 0, 0x0e06_0001] {
        let fields =
            [number(7, 1), bare.to_be_bytes().into(), field(9, "sip:a@b"), field(3, [1, 2])];
        assert_eq!(
            legacy("MCPT", 1, &fields, 16)["queue"],
            json!([{"ssrc": bare, "queued_user_id": "sip:a@b",
                "queue_info": {"position": 1, "priority": 2}}])
        );
    }
    assert_eq!(
        legacy("MCPT", 9, &[octets("11223344"), field(9, "sip:a@b"), field(3, [1, 2])], 12)["ssrc"],
        0x1122_3344
    );
}

#[test]
fn later_releases_are_no_fault() {
    let payloads = [
        mcpt(7, &[field(25, "sip:a@b")]),
        message("MCPC", 0, 7, &[session(1, "sip:b"), field(8, "sip:a@b")]),
        message("MCNC", 0, 7, &[field(5, "sip:g@b")]),
        message(
            "MCSC",
            0,
            7,
            &[field(1, [1, 2]), field(0, octets("1200 00000001 00000002 00000003 e9fc0007"))],
        ),
    ];
    let records = decoded_all(&payloads);
    assert!(records.iter().all(|record| record["findings"] == json!([])));
    assert_eq!(
        (&records[0]["message"], &records[0]["fields"]["revoke_user_id"]),
        (&json!("Floor Revoke Request"), &json!("sip:a@b"))
    );
    assert_eq!(records[1]["fields"]["invited_user_identity"], "sip:a@b");
    assert_eq!(records[2]["fields"]["group_identity"], "sip:g@b");
    assert_eq!(
        (
            &records[3]["fields"]["mbs_session_id"],
            &records[3]["fields"]["mbs_subchannel"]["floor_ssrc"]
        ),
        (&json!({"hex": "0102"}), &json!(2))
    );
}

#[test]
fn a_value_that_does_not_fit_an_unconfirmed_row_is_only_unknown() {
    assert_eq!(findings(&decoded(&message("MCNC", 0, 7, &[number(5, 1)]))), ["unknown-field@12"]);
    let acknowledge = message("MCPC", 2, 7, &[number(6, 0), field(195, "acme 1")]);
    assert_eq!(findings(&decoded(&acknowledge)), ["unknown-field@16"]);
    assert_eq!(findings(&decoded(&message("MCV3", 3, 7, &[field(3, [9])]))), ["unknown-field@12"]);
}

#[test]
fn call_control_named_mcpt() {
    for (subtype, fields, name) in [
        (16, session(3, "sip:s@b"), "Connect"),
        (1, session(3, "sip:s@b"), "Disconnect"),
        (2, number(6, 0), "Acknowledge"),
    ] {
        let record = decoded(&mcpt(subtype, &[fields]));
        assert_eq!(
            (&record["protocol"], &record["message"], findings(&record)),
            (&json!("MCPC"), &json!(name), vec!["wrong-name@8".into()])
        );
    }
    assert_eq!(decoded(&mcpt(2, &[field(6, "sip:a@b")]))["message"], "Floor Taken");
}

#[test]
fn the_layout_of_ns_3_is_one_finding_and_its_values_are_still_checked() {
    let simulated = |subtype, fields: &str| {
        let mut payload = mcpt(subtype, &[octets(fields), vec![0; 8]]);
        payload[3] = payload.len() as u8 - 4;
        decoded(&payload)
    };
    let granted = simulated(
        1,
        "0102001e 0604 0000002a 00020100 07020001 00000005 0904 00000005 03020101 0b06 0004 \
         00000000",
    );
    let expected = json!({
        "duration": 30, "user_id": "42", "floor_priority": 1, "queue_size": 1,
        "queue": [{"ssrc": 5, "queued_user_id": "5", "queue_info": {"position": 1, "priority": 1}}],
        "track_info": {"queueing_capability": {"value": 0, "name": "Queueing not supported"},
        "participant_type": "", "references": []},
    });
    assert_eq!(
        (&granted["fields"], findings(&granted)),
        (&expected, vec!["ns3-encoding@2".into()])
    );
    assert_eq!(findings(&simulated(6, "02020000")), ["ns3-encoding@2", "reserved-value@14"]);
}

#[test]
fn a_short_field_or_a_word_of_zeros_before_a_queued_user_is_no_bare_ssrc() {
    let (info, user) = (field(3, [1, 2]), field(9, "sip:a@b"));
    let unknown_after = decoded(&mcpt(9, &[info.clone(), user.clone(), field(77, "x")]));
    assert_eq!(
        (&unknown_after["fields"]["queue_info"]["priority"], findings(&unknown_after)),
        (&json!(2), vec!["unknown-field@28".into()])
    );
    assert_eq!(findings(&decoded(&mcpt(9, &[info, vec![0; 4], user]))), ["padding-excess@16"]);
}

#[test]
fn a_vendors_field_is_not_taken_for_an_old_one() {
    for id in 102..=116 {
        for value in [&b"acme1"[..], &[0, 1], b"sip:a@b"] {
            let vendors = field(id, value);
            let records = decoded_all(&[
                mcpt(0, &[priority(3), vendors.clone()]),
                mcpt(0, &[vendors, priority(3)]),
            ]);
            assert_eq!(findings(&records[0]), ["unknown-field@16"]);
            assert_eq!(findings(&records[1]), ["unknown-field@12"]);
        }
        assert_eq!(findings(&decoded(&mcpt(4, &[field(id, "acme1")]))), ["unknown-field@12"]);
    }
    assert_eq!(
        findings(&decoded(&message("MCV1", 0, 7, &[field(24, "acme1")]))),
        ["unknown-field@12"]
    );
    // Among old fields, a wrong one is still the sender's fault.
    assert_eq!(
        findings(&decoded(&mcpt(1, &[number(102, 0), field(103, [9])]))),
        ["legacy-encoding@12", "field-length@17"]
    );
}
