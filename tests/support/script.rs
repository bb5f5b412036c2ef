//! Calls written as a few lines of text.

use std::net::SocketAddr;

use crate::run::{Ran, piped, server};
use crate::wire::*;

/// The clients are `a`, `b`, … on 192.0.2.10, .11, …
pub fn client(name: &str) -> SocketAddr {
    SocketAddr::from(([192, 0, 2, 10 + name.as_bytes()[0] - b'a'], 41002))
}

fn uri(name: &str) -> String {
    format!("sip:{name}@example.org")
}

/// Steps are parted by commas, and each is one frame: `TIME CLIENT WHAT [WORD…]`, or `TIME` alone for
/// other traffic. `WHAT` goes the way that the specification says, unless it starts with `!`, and
/// asks for an acknowledgement if it ends with `+`. A word sets a value: `NAME=VALUE`.
pub fn capture(script: &str) -> Capture {
    let mut capture = Capture::default();
    for (count, step) in (0..).zip(script.split(',')) {
        let words: Vec<_> = step.split_whitespace().collect();
        let time = words[0].parse().unwrap();
        let [_, name, what, ..] = words[..] else {
            capture.udp(time, address("192.0.2.77:53"), address("192.0.2.78:53"), b"other");
            continue;
        };
        let text =
            |key: &str| words.iter().find_map(|word| word.strip_prefix(key)?.strip_prefix('='));
        let value = |key, default| text(key).map_or(default, |value| value.parse().unwrap());
        let (mut own, mut peer) = (client(name), text("peer").map_or(server(), address));
        let (user, group) =
            (uri(text("user").unwrap_or(name)), text("group").map_or_else(String::new, uri));
        let sip = |control| Sip {
            call_id: text("call").unwrap_or(name),
            from: &user,
            to: "sip:server@example.org",
            control,
            fmtp: text("fmtp").unwrap_or_default(),
            group: &group,
        };
        let control = |protocol, subtype: u8, mut fields: Vec<Vec<u8>>| {
            fields.extend(
                text("bits").map(|bits| number(13, u16::from_str_radix(bits, 16).unwrap())),
            );
            fields.extend(text("ssrc").map(|source| ssrc(14, source.parse().unwrap())));
            fields.extend(text("id").map(|id| field(6, uri(id))));
            message(
                protocol,
                subtype | if what.ends_with('+') { 16 } else { 0 },
                name.as_bytes()[0].into(),
                &fields,
            )
        };
        let identity = || session(3, &uri(text("session").unwrap_or("s")));
        let (upward, payload) = match what.trim_matches(['!', '+']) {
            "request" => (true, control("MCPT", 0, vec![])),
            "granted" => {
                (false, control("MCPT", 1, vec![number(1, value("for", 30)), priority(0)]))
            }
            "taken" => (
                false,
                control(
                    "MCPT",
                    2,
                    vec![field(4, uri(text("by").unwrap_or("z"))), number(8, count)],
                ),
            ),
            "deny" => (false, control("MCPT", 3, vec![number(2, 1)])),
            "release" => (true, control("MCPT", 4, vec![])),
            "idle" => (false, control("MCPT", 5, vec![number(8, count)])),
            "revoke" => (false, control("MCPT", 6, vec![number(2, value("cause", 2))])),
            "queued" => (false, control("MCPT", 9, vec![field(3, [1, 0])])),
            "ack" => (
                true,
                control("MCPT", 10, vec![number(10, 0), field(12, [value("of", 1) as u8, 0])]),
            ),
            "connect" => (false, control("MCPC", 0, vec![identity()])),
            "disconnect" => (false, control("MCPC", 1, vec![identity(), number(7, 4)])),
            "accepted" => (true, control("MCPC", 2, vec![number(6, 0)])),
            "video" => (true, control("MCV0", 0, vec![])),
            "encrypted" => {
                (false, [octets("81cc0002 00000001"), vec![0x5a; 20], octets("80000001")].concat())
            }
            "invite" => (true, sip(own).invite()),
            "ok" => (false, sip(peer).ok()),
            "bye" => (true, sip(own).bye()),
            "rtp" => {
                (own, peer) = (media_of(own), media_of(peer));
                (true, rtp(value("sequence", count), 1, value("size", 20).into()))
            }
            other => panic!("no such step: {other}"),
        };
        if upward != what.starts_with('!') {
            capture.udp(time, own, peer, &payload)
        } else {
            capture.udp(time, peer, own, &payload)
        };
    }
    capture
}

pub fn play(args: &str, script: &str) -> Ran {
    piped(args, &capture(script).pcap())
}

/// The script gives exactly these errors and warnings, as `code@frame`.
#[track_caller]
pub fn expect(script: &str, expected: &[&str]) {
    let ran = play("check --json", script);
    let faults = ran.records().into_iter().filter(|record| record["severity"] != "note");
    assert_eq!(
        faults
            .map(|record| format!("{}@{}", record["code"].as_str().unwrap(), record["frame"]))
            .collect::<Vec<_>>(),
        expected,
        "{script}"
    );
    assert_eq!(ran.code, i32::from(!expected.is_empty()));
}
