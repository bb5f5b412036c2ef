//! SIP inside TLS.

use serde_json::{Value, json};

use super::with_file;
use crate::run::*;
use crate::stories::tls::{CLIENT, Connection, key_log};
use crate::wire::*;

fn request(number: usize) -> Vec<u8> {
    let (call_id, from, to) = (&number.to_string(), "sip:a@example.org", "sip:b@example.org");
    Sip { call_id, from, to, control: client(), fmtp: "", group: "" }.invite()
}

/// A handshake, three requests, a KeyUpdate, and three more.
fn packets(port: u16) -> Vec<Vec<u8>> {
    let (mut connection, mut packets) = Connection::open(client(), (server().ip(), port).into());
    for number in 1..=6 {
        if number == 4 {
            packets.push(connection.update_key(CLIENT));
        }
        packets.push(connection.send(CLIENT, &request(number)));
    }
    packets
}

/// Those with these indexes, in this order.
fn capture(port: u16, indexes: impl IntoIterator<Item = usize>) -> Vec<u8> {
    let (packets, mut capture) = (packets(port), Capture::default());
    for (second, index) in (0..).zip(indexes) {
        capture.packet(second.into(), &packets[index]);
    }
    capture.pcap()
}

fn calls(numbers: &str) -> Value {
    numbers.chars().map(String::from).collect()
}

#[test]
fn the_sample_gives_up_its_log_in_and_so_its_floor_control() {
    let args = "--json --keys samples/encrypted-call.keys samples/tls-call.pcap";
    let ran = run(&format!("{args} --keys samples/tls-call.keylog"));
    assert_eq!((&ran.records()[0]["message"], &*ran.err), (&json!("Floor Request"), ""));
    let ran = run(args);
    assert!(ran.out.contains("may be in the TLS") && !ran.out.contains("was not captured"));
}

#[test]
fn records_are_read_after_a_gap_out_of_order_and_once() {
    let read =
        |indexes: &[usize]| with_file(key_log(), "sip --json", &capture(5061, indexes.to_vec()));
    let ran = read(&[0, 1, 2, 3, 4, 4, 6, 5, 8, 7, 9, 10, 5]);
    assert_eq!((ran.column("call_id"), &*ran.err), (calls("132456"), ""));
    // The gaps hide the client's Finished, and the KeyUpdate with a request on either side.
    let ran = read(&[0, 1, 2, 4, 5, 9, 10]);
    assert_eq!(ran.said(0, "a segment is missing").column("call_id"), calls("1256"));
}

#[test]
fn secrets_may_be_embedded_after_the_hellos_and_take_no_frame_number() {
    let log = key_log();
    let secrets = [b"KSLT", &(log.len() as u32).to_le_bytes()[..], log.as_bytes()].concat();
    let file = |place| {
        let packets = packets(5061).into_iter();
        let mut blocks: Vec<_> = packets.map(|it| pcapng_record(0, &ethernet(&it))).collect();
        blocks.insert(place, pcapng_block(10, &secrets));
        [pcapng_header(1), blocks.concat()].concat()
    };
    for place in [0, 2, 4] {
        assert_eq!(piped("sip --json", &file(place)).column("frame"), json!([5, 6, 7, 9, 10, 11]));
    }
    piped("sip", &file(11)).said(0, "embeds the secrets only after the packets");
}

#[test]
fn each_cause_has_its_line() {
    let whole = capture(5061, 0..11);
    piped("sip", &whole).said(0, "1 TLS connection not decrypted: there is no key log");
    with_file(key_log(), "sip", &capture(5061, 4..11)).said(0, "the handshake was not captured");
    with_file(key_log().replace("c1", "c2"), "sip", &whole).said(0, "the key log lacks");
    let ran = with_file(key_log().replace("0303", "0330"), "sip", &whole);
    assert!(!ran.said(0, "its secret does not fit").err.contains("0330"));
    let mut damaged = whole.clone();
    *damaged.last_mut().unwrap() ^= 1;
    let ran = with_file(key_log(), "sip --json", &damaged);
    assert_eq!(ran.said(0, "decrypted only in part").column("call_id"), calls("12345"));
}

#[test]
fn strict_fails_only_for_the_port_of_sip() {
    let floor = pcap_record(0, &ethernet(&udp(client(), server(), &mcpt(4, &[]))));
    let code = |port| piped("check --strict", &[capture(port, 0..11), floor.clone()].concat()).code;
    assert_eq!(code(443), 0);
    assert_ne!(code(5061), 0);
}

#[test]
fn a_key_log_may_be_untidy_but_not_damaged() {
    let (whole, random) = (capture(5061, 0..11), "ab".repeat(32));
    let log = format!("\u{feff}# log\r\nEXPORTER_SECRET {random} 00\r\n{}CLIENT_RAN", key_log());
    assert_eq!(with_file(&log, "sip --json", &whole).column("call_id"), calls("123456"));
    let log = format!("CLIENT_RANDOM {random} abcd\n{}", key_log());
    with_file(log, "sip", &whole).said(2, "line 1: in a TLS key log, a secret has 96 hex digits");
}
