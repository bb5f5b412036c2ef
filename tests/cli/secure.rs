//! SRTCP and MIKEY. The packets of the first contexts were checked with libsrtp; their keys are
//! test values that Streamwide publishes with its sw_mikey_sakke library, and that of RFC 3711 B.3.

mod data;
mod delivered;
mod esp;
mod tls;
mod xml;

use base64::Engine;
use serde_json::{Value, json};

use crate::run::*;
use crate::wire::*;

const REQUEST: &str = "80cc0004112233444d435054000205000d028400";
const CSK: &str =
    "tgk key=e06e65106183547342d3e8a6ce2540a8 id=2ddd5bf0 rand=4d13c41798b82de13b701a9697328edd";
const GMK: &str =
    "tgk key=07d1a1677ac36d8e81620484689b3c2d id=0df9bc39 rand=ca2f5d51ff0866362c1d85a56f84651e";
const RFC_3711: &str =
    "master key=e1f97a0d3e018be0d64fa32c06de4139 salt=0ec675ad498afeebb6960b3aabe6";

const UNDER_CSK: &str =
    "80cc0004112233447b884bdd3c08fb11f5471b169354c3040115d882e4b35e5be38fb1a6800000012ddd5bf0";
const UNDER_GMK: &str = "80cc0009112233448a552957148d070762fc705d586c4fec626df7\
                         3581dbccea391f443b9339cd7167740bff683c66dc4b88bb1d1cd29f94800000010df9bc3906a12aea";
const TWO_UNDER_CSK: &str = "8acc000411223344e01f838249edccf2af411feb21200eb50f5f369d\
                             5cd864c9c4efc004f4044e71dc51d2257b335c8e800000042ddd5bf0";
const IN_CLEAR: &str =
    "85cc00030a0b0c0d4d43505408020002836a0b184b00d865ec95a54c0c979471000000022ddd5bf0";
const COUNTER_MODE: &str = "80cc000411223344c22ff5e97d79194c4bde9f91800000010f47ed7a6eef76745e02";
const COUNTER_MODE_MKI: &str =
    "80cc000411223344c22ff5e97d79194c4bde9f91800000012ddd5bf00f47ed7a6eef76745e02";

fn with_keys(keys: impl AsRef<[u8]>, args: &str, payload: &str) -> Ran {
    with_file(keys, args, &capture_of(&[octets(payload)]))
}

fn with_file(keys: impl AsRef<[u8]>, args: &str, capture: &[u8]) -> Ran {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, keys).unwrap();
    finish(command(args).arg("--keys").arg(file.path()).arg("-"), capture)
}

#[test]
fn without_a_key_it_is_listed_as_encrypted() {
    let no_mki = &UNDER_CSK[..UNDER_CSK.len() - 8];
    let cases = [
        (UNDER_CSK, json!([1, "2ddd5bf0", "CSK"])),
        (UNDER_GMK, json!([1, "0df9bc3906a12aea", "GMK"])),
        (TWO_UNDER_CSK, json!([4, "2ddd5bf0", "CSK"])),
        (no_mki, json!([1, null, null])),
        (COUNTER_MODE, json!([1, null, null])),
        (COUNTER_MODE_MKI, json!([1, "2ddd5bf0", "CSK"])),
    ];
    for (payload, expected) in cases {
        let record = decoded(&octets(payload));
        assert_eq!(
            json!(["index", "mki", "key_purpose"].map(|key| &record["srtcp"][key])),
            expected
        );
        assert_eq!(
            json!([record["protocol"], record["ssrc"], record["fields"], findings(&record)]),
            json!(["SRTCP", 0x1122_3344, {}, ["encrypted@8"]])
        );
    }
    piped("check", &capture_of(&[octets(UNDER_CSK)])).said(0, "1 message could not be decrypted");
}

#[test]
fn other_rtcp_is_not_taken_for_it() {
    let altered = |from: &str, to: &str| octets(&UNDER_CSK.replace(from, to));
    let others = [
        altered("80000001", "00000001"),
        altered("80000001", "80100000"),
        altered("2ddd5bf0", "7ddd5bf0"),
        altered("80cc", "80c8"),
        [message("PoC1", 0, 7, &[]), vec![0; 24]].concat(),
    ];
    assert_eq!(decoded_all(&others), [Value::Null; 0]);
}

#[test]
fn each_suite_and_kind_of_key_opens_its_packets() {
    let master = "master key=1ea4fa6630d5f87aa62dbcb7074734a9 salt=b9ffaf7574efa2a286289109";
    let no_mki = &UNDER_CSK[..UNDER_CSK.len() - 8];
    let cases = [
        (CSK.into(), UNDER_CSK),
        (format!("{CSK} cs-id=6"), UNDER_CSK),
        (format!("{GMK}\n{RFC_3711}\n{CSK}"), no_mki),
        (format!("{master} mki=2ddd5bf0"), UNDER_CSK),
        (master.into(), UNDER_CSK),
        (RFC_3711.into(), COUNTER_MODE),
        (format!("{CSK}\n{RFC_3711} mki=2ddd5bf0"), COUNTER_MODE_MKI),
    ];
    for (keys, payload) in cases {
        let ran = with_keys(&keys, "--json", payload);
        assert_eq!(
            json!(["hex", "srtcp/decrypted", "findings"].map(|key| ran.column(key))),
            json!([[REQUEST], [true], [[]]]),
            "{keys}"
        );
    }
    assert_eq!(with_keys(GMK, "--json", UNDER_GMK).column("fields/floor_priority"), json!([5]));
    assert_eq!(
        with_keys(CSK, "--json", TWO_UNDER_CSK).column("message"),
        json!(["Floor Ack", "Floor Release"])
    );
}

#[test]
fn a_packet_that_is_only_authenticated_is_decoded() {
    let expected = |authenticated| json!([[2], [false], [authenticated], [[]]]);
    let facts = |ran: Ran| {
        json!(
            [
                "fields/message_sequence_number",
                "srtcp/encrypted",
                "srtcp/authenticated",
                "findings"
            ]
            .map(|key| ran.column(key))
        )
    };
    assert_eq!(facts(with_keys(GMK, "--json", IN_CLEAR)), expected(false));
    assert_eq!(facts(with_keys(CSK, "--json", IN_CLEAR)), expected(true));
}

#[test]
fn a_tag_that_fails_shows_no_fields() {
    let cases = [
        (CSK.replace("e06e", "0000"), UNDER_CSK.into(), "authentication-failed@20"),
        (format!("{CSK} cs-id=7"), UNDER_CSK.into(), "authentication-failed@20"),
        (CSK.into(), IN_CLEAR.replace("08020002", "08020003"), "authentication-failed@16"),
        (
            format!("{RFC_3711} mki=2ddd5bf0"),
            COUNTER_MODE_MKI.replace("c22f", "c22e"),
            "authentication-failed@28",
        ),
        // A key for another MKI says nothing about this packet.
        (GMK.into(), UNDER_CSK.into(), "encrypted@8"),
    ];
    for (keys, payload, finding) in cases {
        let record = &with_keys(keys, "--json", &payload).records()[0];
        assert_eq!(json!([record["fields"], findings(record)]), json!([{}, [finding]]));
    }
}

#[test]
fn a_key_file_from_windows_works() {
    let text = format!("\u{feff}# Schlüssel\r\n\r\n{}\r\n", CSK.to_uppercase().replace('=', " = "));
    let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    for file in [text.clone().into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        assert_eq!(with_keys(file, "--json", UNDER_CSK).column("hex"), json!([REQUEST]));
    }
}

#[test]
fn a_bad_key_file_gets_its_line_and_never_an_echo() {
    let key = "e06e65106183547342d3e8a6ce2540a8";
    let cases = [
        (format!("csk {key}"), "start with 'tgk', 'master', 'mikey' or 'user'"),
        (key[2..].into(), "a key has 32 hex digits, not 30"),
        (format!("mikey {key}"), "must come an I_MESSAGE"),
        (format!("tgk {key}"), "word 2 is none of key="),
        (format!("tgk {key}=1"), "word 2 is none of key="),
        (format!("tgk key={key} id="), "id= is missing"),
        (CSK.replace("a8 ", "a "), "key has an odd number"),
        (CSK.replace("a8 ", " "), "key must have 16 or 32 octets, not 15"),
        (CSK.replace("a8 ", "aO "), "not a hex digit"),
        (format!("{CSK} key={key}"), "key is given twice"),
        (format!("{CSK} cs-id={key}"), "cs-id must be a number"),
        (format!("master key={key} salt={key}"), "salt must have 12 or 14 octets"),
    ];
    for (line, words) in cases {
        let ran = with_keys(format!("# keys\n{line}"), "", UNDER_CSK);
        assert!(!ran.said(2, "line 2: ").said(2, words).err.contains(&key[..8]));
    }
    with_keys("# none", "", UNDER_CSK).said(2, "holds no key");
}

#[test]
fn decrypted_messages_take_part_in_the_analysis() {
    let ran = run("calls --json --keys samples/encrypted-call.keys samples/encrypted-call.pcap");
    assert_eq!(ran.column("requests/0/access_ms"), json!([58.0]));
    assert_eq!(
        run("calls --json samples/encrypted-call.pcap").column("client/port"),
        json!([41002])
    );
}

fn connect_with(i_message: impl AsRef<[u8]>) -> Value {
    decoded(&message("MCPC", 0, 7, &[field(192, i_message), session(1, "sip:s@b")]))
}

#[test]
fn the_i_message_is_a_subtree_in_binary_or_base64() {
    let binary = mikey("sip:a@b", "sip:c@d", &[7; 16]);
    let record = connect_with(&binary);
    let parsed = &record["fields"]["pck_i_message"]["mikey"];
    assert_eq!(
        json!([parsed["csb_id"], parsed["key_purpose"], parsed["prf"]["value"], findings(&record)]),
        json!([0x1a2b_3c4d, {"value": 1, "name": "PCK"}, 1, []])
    );
    let payloads = parsed["payloads"].as_array().unwrap();
    assert_eq!(
        payloads.iter().map(|payload| &payload["type"]["name"]).collect::<Vec<_>>(),
        ["T", "RAND", "IDR", "IDR", "IDR", "IDR", "SP", "SAKKE", "SIGN"]
    );
    assert_eq!(
        json!([
            payloads[0]["time"],
            payloads[1]["hex"],
            payloads[3]["role"]["name"],
            payloads[3]["identity"]
        ]),
        json!(["2026-01-05T10:00:00.000000000Z", "07".repeat(16), "Responder", "sip:c@d"])
    );
    assert_eq!(
        payloads[6]["parameters"][3],
        json!({"type": {"value": 20, "name": "AEAD tag length"}, "value": 16})
    );
    assert_eq!(
        json!([
            payloads[7]["hex"].as_str().unwrap().len() / 2,
            payloads[8]["signature_type"]["name"]
        ]),
        json!([273, "ECCSI"])
    );
    let record = connect_with(base64::engine::general_purpose::STANDARD.encode(&binary));
    assert_eq!(&record["fields"]["pck_i_message"]["mikey"], parsed);
}

#[test]
fn the_map_types_with_entries() {
    let sessions = |map: &str| {
        let record = connect_with(octets(&format!("011a0001 2a2b3c4d {map}")));
        record["fields"]["pck_i_message"]["mikey"]["crypto_sessions"].clone()
    };
    assert_eq!(sessions("01 00 03 00000009 00000001"), json!([{"policy": 3, "ssrc": 9, "roc": 1}]));
    let generic = json!([{
        "cs_id": 6, "protocol": {"value": 0, "name": "SRTP"}, "s": false, "policies": [0, 1],
        "session_data": "00000009", "spi": "2a2b3c4d"
    }]);
    assert_eq!(sessions("01 02 06 00 02 0001 0004 00000009 04 2a2b3c4d"), generic);
}

#[test]
fn a_broken_i_message_spoils_nothing_else() {
    let whole = mikey("sip:a@b", "sip:c@d", &[7; 16]);
    let unknown_payload = [&whole[..2], &[99], &whole[3..]].concat();
    for (value, offset) in [
        (&whole[..30], 21),
        (&[&whole[..], &[0]].concat(), whole.len()),
        (&unknown_payload, 10),
        (&b"not MIKEY at all"[..], 0),
    ] {
        let record = connect_with(value);
        assert_eq!(findings(&record), [format!("invalid-mikey@{}", 15 + offset)]);
        assert_eq!(
            json!([
                record["fields"]["session_identity"]["uri"],
                record["fields"]["pck_i_message"]["hex"]
            ]),
            json!(["sip:s@b", hex::encode(value)])
        );
    }
}
