//! Each fault of a single message gives one finding, at its octet, and the rest still decodes.

use serde_json::json;

use crate::run::*;
use crate::wire::*;

/// `sip:a@b`, which needs three octets of padding.
const USER: &str = "0607 7369703a614062";

/// The message must have exactly these findings, and still have priority 5 if it ends in
/// `00020500`.
#[track_caller]
fn expect(subtype: u8, fields: &str, expected: &[&str]) -> serde_json::Value {
    let record = decoded(&mcpt(subtype, &[octets(fields)]));
    assert_eq!(findings(&record), expected, "{record}");
    if fields.contains("00020500") {
        assert_eq!(record["fields"]["floor_priority"], 5, "{record}");
    }
    record
}

/// A Floor Request with two fields whose first word is `start`, followed by `more`.
#[track_caller]
fn expect_packet(start: &str, more: &str, expected: &[&str]) -> String {
    let record = decoded(&octets(&format!("{start} 00000007 4d435054 00020500 0d028000 {more}")));
    assert_eq!(findings(&record), expected, "{record}");
    assert_eq!(
        record["fields"],
        json!({"floor_priority": 5, "floor_indicator": {"value": 32768, "flags": ["normal_call"]}})
    );
    record["findings"][0]["text"].as_str().unwrap().into()
}

#[test]
fn the_first_octet() {
    expect_packet("40cc0004", "", &["bad-version@0"]);
    expect_packet("90cc0004", "", &["ack-bit-not-allowed@0"]);
    expect_packet("8dcc0004", "", &["unknown-subtype@0"]);
    expect_packet("a0cc0004", "", &["padding-bit-set@0"]);
    expect_packet("a0cc0005", "00000004", &["padding-bit-set@0"]);
    expect_packet("a0cc0005", "ffffff04", &["padding-bit-set@0"]);
    let ends_like_a_count = decoded(&octets("a5cc0003 00000007 4d435054 08020004"));
    assert_eq!(ends_like_a_count["fields"]["message_sequence_number"], 4);
}

#[test]
fn a_wrong_length_is_explained() {
    assert!(expect_packet("80cc0005", "", &["length-overrun@2"]).ends_with(
        "should be 4 for a message of 20 octets, but is 5: it counts the first word too"
    ));
    assert!(
        expect_packet("80cc0014", "", &["length-overrun@2"]).ends_with("counts octets, not words")
    );
    assert!(expect_packet("80cc0400", "", &["length-overrun@2"]).ends_with("swapped"));
    for length in 0..4 {
        expect_packet(&format!("80cc000{length}"), "", &["length-too-short@2"]);
    }
}

#[test]
fn a_wrong_length_does_not_hide_the_next_message() {
    for (length, code) in
        [(2, "length-too-short@2"), (4, "length-overrun@2"), (16, "length-overrun@2")]
    {
        let mut first = mcpt(0, &[priority(5)]);
        first[3] = length;
        let records = decoded_all(&[[first, mcpt(4, &[])].concat()]);
        assert_eq!(records.iter().map(findings).collect::<Vec<_>>(), [vec![code], vec![]]);
        assert_eq!(records[0]["fields"], json!({"floor_priority": 5}));
    }
}

#[test]
fn what_else_is_in_the_datagram() {
    expect_packet("80cc0004", "ff", &["trailing-bytes@20"]);
    expect_packet("80cc0004", &"00".repeat(24), &["trailing-bytes@20"]);
    expect_packet("80cc0004", "80c90001 00000007", &["compound-packet@0"]);
    expect_packet("80c90001 00000007 80cc0004", "", &["compound-packet@0"]);
    assert_eq!(decoded(&[mcpt(4, &[]), vec![0xde, 0xad]].concat())["trailing_hex"], "dead");
}

#[test]
fn padding() {
    expect(0, &format!("{USER} 000000 00020500"), &[]);
    expect(0, &format!("{USER} 00aaaa 00020500"), &["padding-not-zero@22"]);
    expect(0, &format!("{USER} 00020500 000000"), &["padding-missing@21"]);
    expect(0, &format!("{USER} 1107 7369703a614062 00020500 0000"), &["padding-missing@21"]);
    expect(0, &format!("00020500 {USER}"), &["padding-missing@25"]);
    expect(0, &format!("{USER} 000000 00000000 00020500"), &["padding-excess@24"]);
    expect(0, "0b0a0101 61ff0000 00000001 00020500", &["padding-not-zero@17"]);
    expect(0, "0b070101 61 11223344 000000 00020500", &["padding-missing@17"]);
    let counted = expect(0, "060a 7369703a614062 000000 00020500", &["padding-in-length@13"]);
    assert_eq!(counted["fields"]["user_id"], "sip:a@b");
    assert_eq!(
        expect(2, "0f06 01 03613a62 00", &["padding-in-length@13"])["fields"]["granted_users"],
        json!(["a:b"])
    );
}

#[test]
fn one_octet_of_padding_is_told_from_field_0() {
    // Taken as padded, the priority of 2 would be a Reject Cause.
    let unpadded = expect(0, "0605 613a626364 00020200 00", &["padding-missing@19"]);
    assert_eq!(unpadded["fields"], json!({"user_id": "a:bcd", "floor_priority": 2}));
    assert_eq!(expect(3, "0605 613a626364 00 02020001", &[])["fields"]["reject_cause"]["value"], 1);
}

#[test]
fn field_lengths() {
    assert_eq!(
        expect(0, "00020500 0640 613a", &["field-overrun@17"])["fields"]["other"],
        json!([{"id": 6, "hex": "613a", "text": "a:"}])
    );
    assert_eq!(expect(1, "0e04 00000009 0000 00020500", &["field-length@13"])["fields"]["ssrc"], 9);
    assert_eq!(
        expect(1, "0104 0000001e 0000 00020500", &["field-length@13"])["fields"]["other"],
        json!([{"id": 1, "hex": "0000001e"}])
    );
    // The length counts the ID and itself.
    assert_eq!(expect(1, "0104 001e 00020500", &["field-length@13"])["fields"]["duration"], 30);
    expect(0, "1304 06010203 0000 00020500", &["field-length@13"]);
    expect(0, "0b060104 63726577 00020500", &["field-length@13"]);
    expect(2, "0f04 01 09613a 0000", &["field-length@13"]);
    // The sound one is not a repeat of the broken one.
    expect(0, "0000ffff 00020500", &["field-length@13"]);
}

#[test]
fn values() {
    expect(0, "000200 05", &["spare-not-zero@15"]);
    expect(4, "0d028001", &["spare-not-zero@15"]);
    expect(11, "18024000", &["spare-not-zero@14"]);
    expect(2, "0e06 00000009 0001", &["spare-not-zero@19"]);
    expect(0, "1303 09aabb 000000 00020500", &["reserved-value@14"]);
    expect(3, "0206 00ff 636166e9", &["invalid-text@19"]);
    expect(0, "0604 613a1b62 0000 00020500", &["invalid-text@16"]);
    for not_a_uri in ["+15555550100", "unit 7", "sip:", "<sip:a@b>", ""] {
        expect(0, &hex::encode(field(6, not_a_uri)), &["invalid-uri@14"]);
    }
    for uri in ["tel:+15555550100", "anonymous@anonymous.invalid", "sip:anonymous@invalid.invalid"]
    {
        expect(0, &hex::encode(field(6, uri)), &[]);
    }
}

#[test]
fn counts() {
    expect(2, "100a 0300 00000001 00000002", &["count-mismatch@14"]);
    expect(2, "0f05 01 03613a62 00 100a 0200 00000001 00000002", &["count-mismatch@22"]);
    expect(2, "0f05 02 03613a62 00 1006 0100 00000001", &["count-mismatch@14"]);
    expect(1, "07020002 0e06000000090000 0903613a62000000 03020100", &["count-mismatch@14"]);
}

#[test]
fn which_fields_are_there() {
    assert_eq!(
        expect(0, "00020500 00020900", &["duplicate-field@16"])["fields"]["other"],
        json!([{"id": 0, "hex": "0900"}])
    );
    assert_eq!(
        expect(0, "c80003 616263 0000 00020500", &["unknown-field@12"])["fields"]["other"],
        json!([{"id": 200, "hex": "616263", "text": "abc"}])
    );
    expect(4, "00020500", &["unexpected-field@12"]);
    assert_eq!(decoded(&mcpt(5, &[]))["findings"][0]["code"], "field-omitted");
    for (protocol, subtype) in [
        ("MCPT", 3),
        ("MCPT", 6),
        ("MCPT", 9),
        ("MCPT", 10),
        ("MCPC", 0),
        ("MCPC", 2),
        ("MCMC", 0),
        ("MCMC", 3),
    ] {
        assert_eq!(findings(&decoded(&message(protocol, subtype, 7, &[]))), ["missing-field@12"]);
    }
    expect(3, "0201 0100", &["field-length@13"]);
    expect(3, "0640 613a", &["field-overrun@13"]);
}

#[test]
fn a_finding_says_what_where_and_under_which_clause() {
    let expected = json!([{"code": "padding-not-zero", "severity": "warning", "offset": 22,
        "length": 2, "text": "the padding after User ID should be zero; found aa bb",
        "clause": "TS 24.380 8.1.3"}]);
    assert_eq!(decoded(&mcpt(0, &[octets(&format!("{USER} 00aabb"))]))["findings"], expected);
    assert_eq!(decoded(&mcpt(6, &[number(2, 5)]))["findings"][0]["clause"], "TS 24.380 8.2.10.2");
    assert_eq!(
        decoded(&message("MCV1", 4, 7, &[number(2, 99)]))["findings"][0]["clause"],
        "TS 24.581 9.2.10"
    );
}

#[test]
fn check_exits_1_on_a_fault_unless_it_is_allowed_and_2_on_trouble() {
    let faulty = capture_of(&[mcpt(0, &[octets("00020501")])]);
    assert_eq!(
        piped("check --json", &faulty).said(1, "").column("code"),
        json!(["spare-not-zero"])
    );
    assert_eq!(piped("", &faulty).code, 0);
    assert_eq!(
        piped("check --json --allow spare-not-zero", &faulty)
            .said(0, "no findings in 1 message")
            .out,
        ""
    );
    assert_eq!(
        piped("check --json", &capture_of(&[mcpt(5, &[])])).said(0, "").column("severity"),
        json!(["note"])
    );
    piped("check nowhere.pcap", &faulty).said(2, "nowhere.pcap");
    piped("check --allow spare", &faulty).said(2, "spare-not-zero");
}

#[test]
fn a_datagram_that_its_sender_cut_short_is_one_finding() {
    let whole = mcpt(3, &[number(13, 0x8000), field(6, "sip:abc@example.org"), number(2, 1)]);
    for size in [17, 24, 36, whole.len() - 2] {
        let record = decoded(&whole[..size]);
        assert_eq!(
            (findings(&record), &record["fields"]["floor_indicator"]["value"]),
            (vec!["length-overrun@2".into()], &json!(0x8000)),
            "{size}"
        );
    }
}

#[test]
fn mbs_findings_cite_the_clause_of_their_field() {
    let clause = |subtype, field| {
        decoded(&message("MCSC", subtype, 7, &[field]))["findings"][0]["clause"].clone()
    };
    assert_eq!(clause(2, field(2, "fire")), "TS 24.380 8.6.3.2");
    assert_eq!(clause(0, field(0, [0x10])), "TS 24.380 8.6.3.3");
    assert_eq!(clause(3, field(3, [9])), "TS 24.380 8.6.3.5");
    assert_eq!(clause(2, field(3, [1])), "TS 24.380 8.6.6");
}

#[test]
fn only_the_lists_that_have_an_entry_for_each_talker_must_match_the_talkers() {
    let (talkers, places) = (list(15, &["a:b", "c:d"]), field(20, octets("01 00")));
    let of = |fields: &[Vec<u8>]| findings(&decoded(&mcpt(2, fields)));
    assert_eq!(of(&[talkers.clone(), list(18, &["x:y"])]), [""; 0]);
    assert_eq!(of(&[talkers, places]), ["count-mismatch@26"]);
    // One talker's position and altitude (8.2.3.22).
    let two_types = field(20, octets("02 06457ccc01a1b3 07014a"));
    assert_eq!(of(&[field(16, octets("0100 00000001")), two_types]), [""; 0]);
}

#[test]
fn media_streams_may_lack_the_control_channel() {
    let record = decoded(&message("MCPC", 0, 7, &[session(1, "sip:s@b"), field(0, [1])]));
    assert_eq!(record["findings"], json!([]));
    assert_eq!(record["fields"]["media_streams"], json!({"media_stream": 1}));
}

#[test]
fn an_i_message_may_have_other_payloads_than_the_usual_ones() {
    let connect = |first: &str, payloads: &str| {
        let key = octets(&format!("011a {first} 01 1a2b3c4d 0001 {payloads} 2001 00"));
        decoded(&message("MCPC", 0, 7, &[session(1, "sip:b"), field(192, key)]))
    };
    let record = connect("07", &format!("08 01 0003 613a62  04 00 {}", "5a".repeat(20)));
    assert_eq!(record["findings"], json!([]));
    let payloads = &record["fields"]["pck_i_message"]["mikey"]["payloads"];
    assert_eq!(payloads[0]["cert_type"], json!({"value": 1, "name": "X.509v3 URL"}));
    assert_eq!(payloads[0]["hex"], "613a62");
    assert_eq!(payloads[1]["hash_function"]["name"], "SHA-1");
    assert_eq!(payloads[2]["type"]["name"], "SIGN");
    assert_eq!(findings(&connect("0c", "04 01 0000")), ["unknown-field@33"]);
    assert_eq!(findings(&connect("63", "04 01 0000")), ["invalid-mikey@33"]);
}

fn orders(parts: &[Vec<u8>]) -> Vec<Vec<Vec<u8>>> {
    let mut all = vec![Vec::new()];
    for part in parts {
        let with_part = |order: &Vec<Vec<u8>>| {
            let at = |place: usize| {
                [&order[..place], std::slice::from_ref(part), &order[place..]].concat()
            };
            (0..=order.len()).map(at).collect::<Vec<_>>()
        };
        all = all.iter().flat_map(with_part).collect();
    }
    all
}

#[test]
fn a_queue_and_its_sets_may_come_in_any_order() {
    let set = |number: u8| {
        [ssrc(14, number.into()), field(9, format!("sip:{number}@b")), field(3, [number, 0])]
    };
    let entry = |number: u8| {
        json!({"ssrc": number, "queued_user_id": format!("sip:{number}@b"),
            "queue_info": {"position": number, "priority": 0}})
    };
    let (own, others) = (ssrc(14, 10), [number(1, 30), priority(3)].concat());
    let mut queues = Vec::new();
    for order in orders(&[&set(1)[..], &[number(7, 1)]].concat()) {
        queues.push((order.concat(), json!([entry(1)])));
    }
    for (first, second) in orders(&set(1)).iter().zip(orders(&set(2))) {
        let (sets, size) = ([first.concat(), second.concat()].concat(), number(7, 2));
        queues.push(([&size[..], &sets].concat(), json!([entry(1), entry(2)])));
        queues.push(([sets, size].concat(), json!([entry(1), entry(2)])));
    }
    let mut payloads = Vec::new();
    for (queue, _) in &queues {
        payloads.push(mcpt(1, &[own.clone(), others.clone(), queue.clone()]));
        payloads.push(mcpt(1, &[queue.clone(), others.clone(), own.clone()]));
    }
    for (index, record) in decoded_all(&payloads).iter().enumerate() {
        let (fields, expected) = (&record["fields"], &queues[index / 2].1);
        assert_eq!((&fields["ssrc"], &fields["queue"]), (&json!(10), expected), "{record}");
        assert_eq!(fields["queue_size"], expected.as_array().unwrap().len());
        assert_eq!(record["findings"], json!([]));
    }
}

#[test]
fn the_granted_ssrc_next_to_a_set_is_the_one_that_leaves_the_queue_together() {
    let (own, queued, size) = (ssrc(14, 10), ssrc(14, 11), number(7, 1));
    let rest = [field(9, "sip:a@b"), field(3, [1, 2])].concat();
    for order in [
        [&size, &queued, &rest, &own],
        [&size, &rest, &queued, &own],
        [&rest, &queued, &size, &own],
        [&own, &size, &rest, &queued],
        [&own, &queued, &rest, &size],
        [&own, &rest, &queued, &size],
    ] {
        let fields = &decoded(&mcpt(1, &order.map(Vec::clone)))["fields"];
        assert_eq!((&fields["ssrc"], &fields["queue"][0]["ssrc"]), (&json!(10), &json!(11)));
    }
}

#[test]
fn a_queued_participant_has_all_three_fields_and_is_counted() {
    let (user, info) = ("0903613a62000000", "03020100");
    expect(1, &format!("07020001 0e06000000090000 {user}"), &["missing-field@16"]);
    expect(1, &format!("07020000 0e06000000090000 {user} {info}"), &["count-mismatch@14"]);
    let set = format!("07020002 0e06000000090000 {user} {info}");
    expect(1, &set.repeat(2), &[]);
    expect(1, "07020000 07020000", &["duplicate-field@16"]);
}

#[test]
fn a_uri_has_only_the_characters_of_rfc_3986() {
    let of = |uri: &str| findings(&decoded(&mcpt(0, &[field(6, uri)])));
    for wrong in [
        "sip:a%zz@b",
        "sip:a@b%4",
        "sip:{a}@b",
        "sip:a|b@c",
        "sip:a\\b",
        "sip:^",
        "sip:`",
        "sip:ü@b",
    ] {
        assert_eq!(of(wrong), ["invalid-uri@14"], "{wrong}");
    }
    for right in
        ["sip:m%C3%bcller@b", "sip:+1;a=b@[2001:db8::1]:5060?c=d&e=~f", "urn:x:a/(b)*'!$,#"]
    {
        assert_eq!(of(right), [""; 0], "{right}");
    }
}

#[test]
fn a_session_is_a_sip_uri() {
    let of = |uri| findings(&decoded(&message("MCPC", 0, 7, &[session(1, uri)])));
    assert_eq!(of("tel:+15555550100"), ["invalid-uri@15"]);
    assert_eq!([of("SIP:s@b"), of("sips:s@b")].concat(), [""; 0]);
}

#[test]
fn a_port_has_16_bits_although_its_place_has_32() {
    let of = |ports: &str| {
        let subchannel = field(0, octets(&format!("1200 {ports} e9fc0007")));
        findings(&decoded(&message("MCMC", 0, 7, &[subchannel, field(1, [0; 3]), field(2, "a:b")])))
    };
    assert_eq!(of("0000ffff 0000ffff"), [""; 0]);
    assert_eq!(of("00010000 00001770"), ["reserved-value@16"]);
    assert_eq!(of("00001772 17700000"), ["reserved-value@20"]);
}

#[test]
fn only_a_message_that_can_ask_has_the_acknowledgement_bit_in_message_type() {
    let acks: Vec<_> =
        (16..32).map(|subtype| mcpt(10, &[number(10, 0), field(12, [subtype, 0])])).collect();
    let sound = (16..).zip(decoded_all(&acks)).filter(|(_, record)| findings(record).is_empty());
    // The subtypes with an x in table 8.2.2.1-1.
    assert_eq!(
        sound.map(|(subtype, _)| subtype).collect::<Vec<_>>(),
        [17, 18, 19, 20, 21, 25, 27, 30]
    );
}

#[test]
fn a_participant_type_is_not_empty() {
    expect(0, "0b06 0100 00000001 00020500", &["invalid-text@15"]);
}

#[test]
fn a_wrong_udp_length_in_a_whole_packet_is_the_senders_fault() {
    let payload = [mcpt(0, &[priority(5)]), mcpt(4, &[])].concat();
    for stated in [21, 44] {
        let mut packet = udp(client(), server(), &payload);
        packet[24..26].copy_from_slice(&be16(stated));
        let records = piped("--json", &Capture::default().packet(0.0, &packet).pcap()).records();
        let found: Vec<_> = records.iter().map(findings).collect();
        assert_eq!(found, [vec!["udp-length@0"], vec![]], "{stated}");
        let text = format!("the UDP length should be 36 to fill the IP packet, but is {stated}");
        assert_eq!(records[0]["findings"][0]["text"], text);
    }
}
