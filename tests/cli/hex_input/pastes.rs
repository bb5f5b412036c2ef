//! Frames, logs, wrapped lines and base64. None of them is the cause of a finding.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde_json::{Value, json};

use crate::run::*;
use crate::wire::*;

fn taken() -> Vec<u8> {
    mcpt(2, &[field(4, "sip:engine-7@example.org"), number(5, 1), number(8, 0), number(13, 0x8000)])
}

/// The same message as a payload, in packets and in frames.
fn carried() -> Vec<Vec<u8>> {
    let v4 = udp(server(), client(), &taken());
    let v6 = udp(address("[2001:db8::1]:6002"), address("[2001:db8::2]:41002"), &taken());
    let cooked = [octets("0000 0001 0006 0200000000010000 0800"), v4.clone()].concat();
    let checked = [ethernet(&v4), octets("deadbeef")].concat();
    vec![taken(), ethernet(&v6), ethernet(&gtp_u(&v4)), cooked, checked, v4, v6]
}

/// In words of `size` octets.
fn words(octets: &[u8], size: usize) -> String {
    octets.chunks(size).map(hex::encode).collect::<Vec<_>>().join(" ")
}

fn characters(octets: &[u8]) -> String {
    octets.iter().map(|&octet| if octet.is_ascii_graphic() { octet.into() } else { '.' }).collect()
}

/// A line for each `size` octets, made from their offset and themselves.
fn rows(octets: &[u8], size: usize, line: impl Fn(usize, &[u8]) -> String) -> String {
    octets.chunks(size).enumerate().map(|(row, part)| line(row * size, part) + "\n").collect()
}

fn wrapped(text: &str, width: usize) -> String {
    rows(text.as_bytes(), width, |_, part| String::from_utf8_lossy(part).into())
}

fn forms(octets: &[u8]) -> Vec<String> {
    let (plain, spaced, base64) =
        (hex::encode(octets), words(octets, 1), BASE64_STANDARD.encode(octets));
    let log = "01-05 10:00:01.042  1234  1240 D Floor:";
    let signed: Vec<_> = octets.iter().map(|octet| octet.cast_signed()).collect();
    let c_row = |_, part: &[u8]| {
        format!("0x{}, /* {} */", words(part, 1).replace(' ', ", 0x"), characters(part))
    };
    vec![
        plain.clone(),
        format!("12\t{plain}\t64"),
        format!("7 10:00:01 len 52 {spaced} 52 octets"),
        format!("> {log} packet #3 = [{spaced}] (acked)"),
        format!(r#"{{"id":"c0ffee0123456789","data":"{plain}","size":52}}"#),
        octets.iter().map(|octet| format!("0x{octet:x} ")).collect(),
        format!("{log} {signed:?}"),
        format!("received b'{}' from 192.0.2.1", octets.escape_ascii()),
        base64.clone(),
        format!("payload={base64} dir=in"),
        wrapped(&base64, 64),
        wrapped(&plain, 60),
        wrapped(&plain, 75),
        rows(octets, 16, |_, part| words(part, 1)),
        rows(octets, 16, |_, part| words(part, 2)),
        rows(octets, 8, |_, part| words(part, 4)),
        format!("received: {}", rows(octets, 16, |_, part| words(part, 1))),
        rows(octets, 16, |_, part| format!("{log} {}", words(part, 1))),
        rows(octets, 16, |_, part| format!("{:47}   {}", words(part, 1), characters(part))),
        format!("static const unsigned char pkt5[] = {{\n{}}};", rows(octets, 8, c_row)),
        rows(octets, 16, |at, part| {
            format!("{at:04x}  {:47}   {}", words(part, 1), characters(part))
        }),
        rows(octets, 16, |at, part| {
            format!("\t0x{at:04x}:  {:39}  {}", words(part, 2), characters(part))
        }),
        rows(octets, 16, |at, part| format!("{log} {at:04x}: {}", words(part, 1))),
        rows(octets, 16, |at, part| format!("{at:07o} {}", words(part, 1))),
    ]
}

fn read(text: &str) -> Ran {
    piped("--hex --json", text.as_bytes())
}

#[test]
fn every_form_of_every_carrier_gives_the_message_and_no_finding() {
    for (index, octets) in carried().iter().enumerate() {
        let port = if index == 0 { Value::Null } else { json!(6002) };
        for form in forms(octets) {
            let ran = read(&format!("Hello,\n{form}\n{form}\nand 2 more like it.\n"));
            let found = ["hex", "src/port", "findings"].map(|key| ran.column(key));
            let once = [json!(hex::encode(taken())), port.clone(), json!([])];
            assert_eq!(found, once.map(|value| json!([value, value])), "{form}\n{}", ran.err);
        }
    }
}

#[test]
fn a_fault_of_the_sender_is_the_same_in_every_form() {
    let with_length = |words| [&taken()[..3], &[words], &taken()[4..]].concat();
    let trailing = [taken(), octets("deadbeef")].concat();
    for faulty in [with_length(52), with_length(13), with_length(10), trailing] {
        let expected = decoded(&faulty)["findings"].clone();
        assert_ne!(expected, json!([]));
        // Where other text follows, the message's own length says where it ends.
        let forms =
            forms(&faulty).into_iter().enumerate().filter(|(form, _)| !(1..=2).contains(form));
        for (_, form) in forms {
            let ran = read(&format!("{form}\n{}\n", hex::encode(rtp(1, 1, 8))));
            assert_eq!(ran.column("findings"), json!([expected]), "{form}");
        }
    }
}

#[test]
fn a_wrapped_message_may_start_in_the_middle_of_a_line() {
    let compound = [octets("80c90001 00000001"), taken()].concat();
    let carried = [octets("01020304"), taken()].concat();
    for (payload, expected) in [(compound, vec!["compound-packet@0"]), (carried, vec![])] {
        let records = read(&rows(&payload, 16, |_, part| words(part, 1))).records();
        assert_eq!(records[0]["hex"], hex::encode(taken()));
        assert_eq!(findings(&records[0]), expected);
    }
}

#[test]
fn other_lines_may_interrupt_a_message_and_are_counted() {
    let lines = rows(&taken(), 16, |_, part| format!("rx {}\ntimer 10 fired\n", words(part, 1)));
    let ran = read(&format!("# a comment\n{lines}"));
    ran.said(0, "passed over 4 lines with no packet");
    assert_eq!(ran.column("hex"), json!([hex::encode(taken())]));
    assert_eq!(
        piped("summary --hex --json", lines.as_bytes()).column("lines_passed_over"),
        json!([4])
    );
}

#[test]
fn what_was_shortened_or_mistyped_is_cut_and_not_faulty() {
    let (start, spaced) = (hex::encode(&taken()[..24]), words(&taken(), 1));
    let texts = [
        format!("Data: {start}…"),
        format!("{start}..."),
        format!("rx {start} [truncated]"),
        format!("rx {start}6"),
        spaced.replacen("40", "4O", 1),
        hex::encode(&udp(server(), client(), &taken())[..50]),
    ];
    for text in texts {
        let codes = findings(&read(&text).records()[0]).join(" ");
        assert!(codes.starts_with("capture-truncated@") && !codes.contains(' '), "{text}: {codes}");
    }
}

#[test]
fn each_payload_in_a_list_keeps_its_number() {
    // From its second octet on, this is much like an IPv6 header.
    let speech = octets("8060001000001400 20010007 3c3c3c3c3c3c3c3c3c3c3c3c3c 20 3c3c3c3c3c3c");
    let other_application = message("qtsi", 1, 2, &[number(0, 1)]);
    let report = octets("80c90001 00000001");
    let list = [speech.clone(), speech, taken(), other_application, report, taken()];
    assert_eq!(read(&list.map(hex::encode).join("\n")).column("frame"), json!([3, 6]));
}

#[test]
fn off_network_call_control_is_found_in_a_log_too() {
    // GROUP CALL PROBE (TS 24.379 15.1.2)
    let probe = [&octets("01 0007"), &b"sip:g@b"[..]].concat();
    let text = format!("rx {}\n{}\n", words(&probe, 1), hex::encode(&probe));
    assert_eq!(read(&text).column("protocol"), json!(["MONP", "MONP"]));
}

#[test]
fn hexdump_may_leave_out_rows_that_repeat() {
    let long = mcpt(0, &[field(6, format!("sip:{}@b", "a".repeat(70)))]);
    let dump = rows(&long, 16, |at, part| match at {
        0x30 => "*".into(),
        0x40 => String::new(),
        _ => format!("{at:08x}  {}", words(part, 1)),
    });
    assert_eq!(read(&dump.replace("\n\n", "\n")).column("hex"), json!([hex::encode(long)]));
}

#[test]
fn wrapped_srtcp_keeps_its_trailer() {
    let sealed = run("--json samples/encrypted-call.pcap").column("hex");
    let line = |_, part: &[u8]| format!("rx {} (sealed)", words(part, 1));
    let sealed_payloads =
        sealed.as_array().unwrap().iter().map(|hex| octets(hex.as_str().unwrap()));
    let text: String = sealed_payloads.map(|payload| rows(&payload, 16, line)).collect();
    assert_eq!(read(&text).column("hex"), sealed);
}
