//! Calls written as a few lines of text.

use std::collections::HashMap;
use std::net::SocketAddr;

use crate::wire::*;

const SERVER_SSRC: u16 = 7;

/// The clients are `a`, `b`, … on 192.0.2.10, .11, …
pub fn client(name: &str) -> SocketAddr {
    SocketAddr::from(([192, 0, 2, 10 + name.as_bytes()[0] - b'a'], 41002))
}

fn uri(name: &str) -> String {
    match name {
        "anonymous" => "sip:anonymous@anonymous.invalid".into(),
        _ => format!("sip:{name}@example.org"),
    }
}

/// Steps are parted by commas: `TIME CLIENT WHAT [NAME=VALUE…]`, or `TIME` alone for other traffic.
/// `WHAT` goes the way that the specification says, unless it starts with `!`, and asks for an
/// acknowledgement if it ends with `+`. Each step is one frame, but for these:
///
/// - `join` is `invite` and, 10 ms later, `ok`;
/// - `talk for=SECONDS` is RTP every 20 ms, which the server sends on `to=` some clients, and of
///   which the capture may `lose=` every so manyth packet, or lack the first `unseen=` packets on
///   their way in;
/// - `closed` is ICMP's port unreachable for speech to the client;
/// - `hear for=SECONDS` is RTP from a talker whose leg is not captured.
pub fn capture(script: &str) -> Capture {
    let mut scene = Scene::default();
    for (count, step) in (0..).zip(script.split(',')) {
        let words: Vec<_> = step.split_whitespace().collect();
        let time = words[0].parse().unwrap();
        match words[..] {
            [_, name, what, ..] => scene.play(&Step { time, count, name, what, words: &words }),
            _ => {
                _ = scene.capture.udp(
                    time,
                    address("192.0.2.77:53"),
                    address("192.0.2.78:53"),
                    b"other",
                )
            }
        }
    }
    scene.capture
}

/// SIP with more text in its body.
fn inserted(message: Vec<u8>, before: &str, text: &str) -> Vec<u8> {
    let message = String::from_utf8(message).unwrap();
    let (head, body) = message.split_once("\r\n\r\n").unwrap();
    let longer = body.replace(before, &format!("{text}{before}"));
    let length = |body: &str| format!("Content-Length: {}", body.len());
    format!("{}\r\n\r\n{longer}", head.replace(&length(body), &length(&longer))).into()
}

struct Step<'a> {
    time: f64,
    count: u16,
    name: &'a str,
    what: &'a str,
    words: &'a [&'a str],
}

impl Step<'_> {
    fn text(&self, key: &str) -> Option<&str> {
        self.words.iter().find_map(|word| word.strip_prefix(key)?.strip_prefix('='))
    }

    fn value(&self, key: &str, default: u16) -> u16 {
        self.text(key).map_or(default, |value| value.parse().unwrap())
    }

    fn own(&self) -> SocketAddr {
        self.text("from").map_or(client(self.name), address)
    }

    fn peer(&self) -> SocketAddr {
        address(self.text("peer").unwrap_or("192.0.2.1:6002"))
    }

    fn ssrc(&self) -> u32 {
        self.name.as_bytes()[0].into()
    }

    fn sip(&self, control: SocketAddr, write: fn(&Sip<'_>) -> Vec<u8>) -> Vec<u8> {
        let message = write(&Sip {
            call_id: self.text("call").unwrap_or(self.name),
            from: &uri(self.text("user").unwrap_or(self.name)),
            to: "sip:server@example.org",
            control,
            fmtp: self.text("fmtp").unwrap_or_default(),
            group: &self.text("group").map_or_else(String::new, uri),
        });
        let emergency =
            "<emergency-ind type=\"Normal\"><mcpttBoolean>true</mcpttBoolean></emergency-ind>";
        match self.text("with") {
            Some("hold") => inserted(message, "m=application", "a=inactive\r\n"),
            Some("emergency") => inserted(message, "</mcptt-Params>", emergency),
            _ => message,
        }
    }

    fn answer(&self) -> Vec<u8> {
        let accepted = String::from_utf8(self.sip(self.peer(), |sip| sip.ok())).unwrap();
        match self.text("status") {
            Some(status) => accepted.replace("200 OK", &format!("{status} No")).into(),
            None => accepted.into(),
        }
    }

    fn control(&self, protocol: &str, subtype: u8, mut fields: Vec<Vec<u8>>) -> Vec<u8> {
        let bits = self.text("bits").map(|bits| u16::from_str_radix(bits, 16).unwrap());
        fields.extend(bits.map(|bits| number(13, bits)));
        fields.extend(self.text("ssrc").map(|source| ssrc(14, source.parse().unwrap())));
        fields.extend(self.text("id").map(|id| field(6, uri(id))));
        let ack_bit = if self.what.ends_with('+') { 16 } else { 0 };
        let is_from_server =
            matches!((protocol, subtype), ("MCPT", 1..=3 | 5 | 6 | 9) | ("MCPC", 0 | 1));
        let sender =
            if is_from_server { self.value("as", SERVER_SSRC).into() } else { self.ssrc() };
        message(protocol, subtype | ack_bit, sender, &fields)
    }

    /// Whether the client sends it, and the payload.
    fn message(&self, what: &str) -> (bool, Vec<u8>) {
        let floor = |subtype, fields| self.control("MCPT", subtype, fields);
        let identity = || session(3, &uri(self.text("session").unwrap_or("s")));
        let (rank, sequence) =
            (self.value("priority", 0) as u8, number(8, self.value("number", self.count)));
        match what {
            "request" => (
                true,
                floor(0, self.text("priority").map(|_| priority(rank)).into_iter().collect()),
            ),
            "granted" => (false, floor(1, vec![number(1, self.value("for", 30)), priority(rank)])),
            "taken" => {
                (false, floor(2, vec![field(4, uri(self.text("by").unwrap_or("z"))), sequence]))
            }
            "deny" => (false, floor(3, vec![number(2, self.value("cause", 1))])),
            "release" => (true, floor(4, vec![])),
            "idle" => (false, floor(5, vec![sequence])),
            "revoke" => (false, floor(6, vec![number(2, self.value("cause", 2))])),
            "queued" => (false, floor(9, vec![field(3, [1, rank])])),
            "ack" => {
                (true, floor(10, vec![number(10, 0), field(12, [self.value("of", 1) as u8, 0])]))
            }
            "stop" => (true, floor(11, vec![number(24, 0)])),
            "connect" => (false, self.control("MCPC", 0, vec![identity()])),
            "disconnect" => (false, self.control("MCPC", 1, vec![identity(), number(7, 4)])),
            "accepted" => (true, self.control("MCPC", 2, vec![number(6, 0)])),
            "video" => (true, self.control("MCV0", 0, vec![])),
            "encrypted" => {
                (false, [octets("81cc0002 00000001"), vec![0x5a; 20], octets("80000001")].concat())
            }
            "invite" => (true, self.sip(self.own(), |sip| sip.invite())),
            "ok" => (false, self.answer()),
            "bye" => (true, self.sip(self.own(), |sip| sip.bye())),
            other => panic!("no such step: {other}"),
        }
    }
}

#[derive(Default)]
struct Scene {
    capture: Capture,
    /// The last RTP sequence number of each SSRC.
    sent: HashMap<u32, u16>,
}

impl Scene {
    fn play(&mut self, step: &Step<'_>) {
        let packets =
            (step.text("for").map_or(0.0, |it| it.parse::<f64>().unwrap()) * 50.0).round() as u16;
        match step.what.trim_matches(['!', '+']) {
            "join" => {
                self.send(step, step.time, step.message("invite"));
                self.send(step, step.time + 0.01, step.message("ok"));
            }
            "rtp" => self.talk(step, 1),
            "closed" => {
                let sent = udp(media_of(step.peer()), media_of(step.own()), &rtp(1, 1, 20));
                let icmp = [octets("03030000 00000000"), sent].concat();
                self.capture.packet(step.time, &ip(step.own().ip(), step.peer().ip(), 1, &icmp));
            }
            "talk" => self.talk(step, packets + 1),
            "hear" => {
                for count in 0..=packets {
                    let (time, packet) = (step.time + f64::from(count) / 50.0, rtp(count, 1, 20));
                    self.capture.udp(time, media_of(step.peer()), media_of(step.own()), &packet);
                }
            }
            what => self.send(step, step.time, step.message(what)),
        }
    }

    fn send(&mut self, step: &Step<'_>, time: f64, (is_upward, payload): (bool, Vec<u8>)) {
        if is_upward != step.what.starts_with('!') {
            self.capture.udp(time, step.own(), step.peer(), &payload);
        } else {
            self.capture.udp(time, step.peer(), step.own(), &payload);
        }
    }

    fn talk(&mut self, step: &Step<'_>, packets: u16) {
        let server = media_of(step.peer());
        for count in 0..packets {
            let sequence = self.sent.entry(step.ssrc()).or_default();
            *sequence = step.value("sequence", *sequence + 1);
            if sequence.is_multiple_of(step.value("lose", u16::MAX)) {
                continue;
            }
            let packet = rtp(*sequence, step.ssrc(), step.value("size", 20).into());
            let time = step.time + f64::from(count) / 50.0;
            if count >= step.value("unseen", 0) {
                self.capture.udp(time, media_of(step.own()), server, &packet);
            }
            for listener in step.text("to").unwrap_or_default().chars() {
                self.capture.udp(
                    time + 0.005,
                    server,
                    media_of(client(&listener.to_string())),
                    &packet,
                );
            }
        }
    }
}
