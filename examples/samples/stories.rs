//! The samples. Every address, identity and key in them is made up.

#[path = "ims.rs"]
pub mod ims;
#[path = "payloads.rs"]
pub mod payloads;
#[path = "tls.rs"]
pub mod tls;

use std::net::SocketAddr;

use aes_gcm::Aes128Gcm;
use aes_gcm::aead::{Aead, KeyInit, Payload};
use ctr::cipher::{KeyIvInit, StreamCipher};
use hmac::{Hmac, Mac};
use payloads::{amr_wb, sds, sds_notification, sds_text};
use sha2::Sha256;

use super::wire::*;

pub fn all() -> Vec<(&'static str, Vec<u8>)> {
    let keys = format!("# The made-up CSK of encrypted-call.pcap\n{CSK}\n");
    vec![
        ("group-call.pcap", group_call().pcap()),
        ("private-call.pcapng", private_call().pcapng()),
        ("mbms.pcap", mbms().pcap()),
        ("faulty-sender.pcap", faulty_sender().pcap()),
        ("faulty-server.pcap", faulty_server().pcap()),
        ("faulty-speech.pcap", faulty_speech().pcap()),
        ("faulty-recipient.pcap", faulty_recipient().pcap()),
        ("refused-call.pcap", refused_call().pcap()),
        ("encrypted-call.pcap", encrypted_call().pcap()),
        ("encrypted-call.keys", keys.into()),
        ("tls-call.pcap", tls_call().pcap()),
        (
            "tls-call.keylog",
            format!("# The made-up secrets of tls-call.pcap\n{}", tls::key_log()).into(),
        ),
        ("mcvideo.pcap", mcvideo().pcap()),
    ]
}

const SERVER_SSRC: u32 = 0x0a0b_0c0d;
const GROUP: &str = "sip:fire@example.org";
/// The acknowledgement bit of the subtype.
const ACK: u8 = 0x10;
/// One frame of AMR-WB at 12.65 kbit/s, as it is stored. Repeated, it plays as a quiet hum.
const HUM: &str = "14c35dd1d05978ac05f2c851af83d2d37faba9ba9cbdd86b2bd0f12833eda1edb8";

#[derive(Clone, Copy)]
struct Client {
    /// Its MCPTT ID, and its identity in an IMS.
    uri: &'static str,
    identity: &'static str,
    control: &'static str,
    ssrc: u32,
}

const ENGINE: Client = Client {
    uri: "sip:engine-7@example.org",
    identity: "sip:+15550100@ims.example.net",
    control: "192.0.2.10:41002",
    ssrc: 0x1111_0007,
};
const MEDIC: Client = Client {
    uri: "sip:medic-2@example.org",
    identity: "sip:+15550101@ims.example.net",
    control: "192.0.2.11:41004",
    ssrc: 0x2222_0002,
};
const DISPATCH: Client = Client {
    uri: "sip:dispatch@example.org",
    identity: "sip:+15550102@ims.example.net",
    control: "192.0.2.12:41006",
    ssrc: 0x3333_0001,
};
const TRUCK: Client = Client {
    uri: "sip:truck-4@example.org",
    identity: "sip:+15550103@ims.example.net",
    control: "192.0.2.13:41008",
    ssrc: 0x4444_0004,
};
const CHIEF: Client = Client {
    uri: "sip:chief@example.org",
    identity: "sip:+15550104@ims.example.net",
    control: "192.0.2.14:41010",
    ssrc: 0x5555_0001,
};
const RESCUE: Client = Client {
    uri: "sip:rescue-9@example.org",
    identity: "sip:+15550105@ims.example.net",
    control: "192.0.2.15:41012",
    ssrc: 0x6666_0009,
};

fn server() -> SocketAddr {
    address("192.0.2.1:6002")
}

fn sip_port(end: SocketAddr) -> SocketAddr {
    SocketAddr::new(end.ip(), 5060)
}

fn request(method: &'static str, client: Client, topic: &str) -> ims::Request {
    let call_id = format!("{topic}-{:08x}", client.ssrc);
    ims::Request { method, identity: client.identity, call_id, sequence: 1 }
}

#[derive(Default)]
struct Story {
    capture: Capture,
    sequence: u16,
}

impl Story {
    fn up(&mut self, time: f64, client: Client, name: &str, subtype: u8, fields: &[Vec<u8>]) {
        self.capture.udp(
            time,
            address(client.control),
            server(),
            &message(name, subtype, client.ssrc, fields),
        );
    }

    fn down(&mut self, time: f64, client: Client, name: &str, subtype: u8, fields: &[Vec<u8>]) {
        self.capture.udp(
            time,
            server(),
            address(client.control),
            &message(name, subtype, SERVER_SSRC, fields),
        );
    }

    fn join(&mut self, time: f64, client: Client) {
        let sip = |control| Sip {
            call_id: &client.control[8..],
            from: client.uri,
            to: "sip:mcptt@example.org",
            control,
            fmtp: "mc_queueing;mc_priority=7",
            group: "",
        };
        let [own, theirs] = [address(client.control), server()].map(sip_port);
        self.capture.udp(
            time,
            own,
            theirs,
            &Sip { group: GROUP, ..sip(address(client.control)) }.invite(),
        );
        self.capture.udp(time + 0.04, theirs, own, &sip(server()).ok());
    }

    fn granted(&mut self, time: f64, talker: Client, subtype: u8, level: u8) {
        self.down(
            time,
            talker,
            "MCPT",
            subtype,
            &[number(1, 30), priority(level), ssrc(14, talker.ssrc)],
        );
    }

    fn taken(&mut self, time: f64, talker: Client, listeners: &[Client], indicator: u16) {
        self.sequence += 1;
        for &listener in listeners {
            self.down(
                time,
                listener,
                "MCPT",
                2,
                &[
                    field(4, talker.uri),
                    number(8, self.sequence),
                    ssrc(14, talker.ssrc),
                    number(13, indicator),
                ],
            );
        }
    }

    fn idle(&mut self, time: f64, clients: &[Client]) {
        self.sequence += 1;
        for &client in clients {
            self.down(time, client, "MCPT", 5, &[number(8, self.sequence)]);
        }
    }

    fn sip_up(&mut self, time: f64, client: Client, message: &[u8]) {
        self.capture.udp(time, sip_port(address(client.control)), sip_port(server()), message);
    }

    fn sip_down(&mut self, time: f64, client: Client, message: &[u8]) {
        self.capture.udp(time, sip_port(server()), sip_port(address(client.control)), message);
    }

    /// Joins the group's chat call from an IMS.
    fn join_from_ims(&mut self, time: f64, client: Client, fmtp: &str) {
        let invite = request("INVITE", client, "call");
        let offer = [
            ims::sdp(address(client.control), fmtp),
            ims::info(Some("chat"), &[("request-uri", GROUP)]),
        ];
        let names = [("calling-user-id", client.uri), ("calling-group-id", GROUP)];
        let answer = [ims::sdp(server(), fmtp), ims::info(Some("chat"), &names)];
        self.sip_up(time, client, &invite.send("", &offer));
        self.sip_down(time + 0.04, client, &invite.answer("200 OK", "", &answer));
        self.sip_up(time + 0.07, client, &request("ACK", client, "call").send("", &[]));
    }

    /// Speech with its true timestamps, which the server sends on to the listeners.
    fn talk_to(&mut self, tenths: std::ops::Range<u16>, talker: Client, listeners: &[Client]) {
        for tenth in tenths {
            let mut packet = rtp(tenth, talker.ssrc, 33);
            packet[4..8].copy_from_slice(&(u32::from(tenth) * 1600).to_be_bytes());
            packet[12..14].copy_from_slice(&tenth.to_be_bytes());
            let time = f64::from(tenth) / 10.0 + f64::from(tenth % 3) / 1000.0;
            self.forward(time, talker, listeners, &packet);
        }
    }

    /// A hum in AMR-WB, with five frames in each packet, which the server sends on unchanged.
    fn hum(&mut self, tenths: std::ops::Range<u16>, talker: Client, to: &[Client], aligned: bool) {
        for tenth in tenths {
            let mut packet = [rtp(tenth, talker.ssrc, 0), amr_wb(&[HUM; 5], aligned)].concat();
            packet[4..8].copy_from_slice(&(u32::from(tenth) * 1600).to_be_bytes());
            self.forward(f64::from(tenth) / 10.0, talker, to, &packet);
        }
    }

    fn forward(&mut self, time: f64, talker: Client, listeners: &[Client], packet: &[u8]) {
        self.capture.udp(time, media_of(address(talker.control)), media_of(server()), packet);
        for listener in listeners {
            let to = media_of(address(listener.control));
            self.capture.udp(time + 0.006, media_of(server()), to, packet);
        }
    }

    /// One packet every 100 ms, to keep the files small.
    fn talk(&mut self, from: f64, to: f64, talker: Client) {
        for tenth in (from * 10.0).round() as u16..(to * 10.0).round() as u16 {
            self.capture.udp(
                f64::from(tenth) / 10.0,
                media_of(address(talker.control)),
                media_of(server()),
                &rtp(tenth, talker.ssrc, 33),
            );
        }
    }
}

/// The engine talks, the medic waits in the queue, and an emergency at dispatch pre-empts it.
fn group_call() -> Capture {
    let mut story = Story::default();
    for (time, client) in [(0.0, ENGINE), (0.1, MEDIC), (0.2, DISPATCH)] {
        story.join(time, client);
    }
    story.up(
        1.0,
        ENGINE,
        "MCPT",
        0,
        &[priority(3), number(13, 0x8400), field(19, octets("06 457ccc 01a1b3"))],
    );
    story.granted(1.042, ENGINE, ACK | 1, 3);
    story.taken(1.043, ENGINE, &[MEDIC, DISPATCH], 0x8400);
    story.up(1.071, ENGINE, "MCPT", 10, &[number(10, 0), field(12, [ACK | 1, 0])]);
    story.talk(1.1, 4.0, ENGINE);
    story.up(2.25, MEDIC, "MCPT", 0, &[priority(3), number(13, 0x8400)]);
    story.down(2.288, MEDIC, "MCPT", 9, &[field(3, [1, 3])]);
    story.up(4.02, ENGINE, "MCPT", 4, &[]);
    story.granted(4.055, MEDIC, 1, 3);
    story.taken(4.056, MEDIC, &[ENGINE, DISPATCH], 0x8400);
    story.talk(4.2, 6.0, MEDIC);
    story.up(5.91, DISPATCH, "MCPT", 0, &[priority(7), number(13, 0x1400)]);
    story.down(5.934, MEDIC, "MCPT", 6, &[number(2, 4)]);
    story.up(6.01, MEDIC, "MCPT", 4, &[]);
    story.granted(6.031, DISPATCH, 1, 7);
    story.taken(6.032, DISPATCH, &[ENGINE, MEDIC], 0x1400);
    story.talk(6.1, 8.5, DISPATCH);
    story.up(8.52, DISPATCH, "MCPT", 4, &[]);
    story.idle(8.549, &[ENGINE, MEDIC, DISPATCH]);
    story.capture
}

/// A call over a pre-established session, on IPv6 inside GTP-U. The Connect carries a key and is
/// fragmented.
fn private_call() -> Capture {
    let (client, server) = (address("[2001:db8::10]:41002"), address("[2001:db8::1]:6002"));
    let identity = || session(1, "sip:call-4711@example.org");
    let mut capture = Capture::default();
    let key = field(192, mikey(DISPATCH.uri, ENGINE.uri, b"synthetic sample"));
    let connect = message(
        "MCPC",
        ACK,
        SERVER_SSRC,
        &[identity(), field(0, [1, 2]), field(5, DISPATCH.uri), key],
    );
    for (fragment, time) in fragments(server, client, 1, 512, &connect).iter().zip([0.0, 0.0001]) {
        capture.packet(time, &gtp_u(fragment));
    }
    let rest = [
        (0.061, true, "MCPC", 2, vec![number(6, 0)]),
        (0.09, false, "MCPT", 2, vec![field(4, DISPATCH.uri), number(8, 1)]),
        (3.4, false, "MCPT", 5, vec![number(8, 2)]),
        (4.1, true, "MCPT", 0, vec![priority(3)]),
        (4.187, false, "MCPT", 1, vec![number(1, 30), priority(3)]),
        (7.9, true, "MCPT", 4, vec![]),
        (7.95, false, "MCPT", 5, vec![number(8, 3)]),
        (37.95, false, "MCPC", ACK | 1, vec![identity(), number(7, 4)]),
        (38.01, true, "MCPC", 2, vec![number(6, 0)]),
    ];
    for (time, upward, name, subtype, fields) in rest {
        let (from, to, ssrc) =
            if upward { (client, server, ENGINE.ssrc) } else { (server, client, SERVER_SSRC) };
        capture.packet(time, &gtp_u(&udp(from, to, &message(name, subtype, ssrc, &fields))));
    }
    capture
}

/// A group is moved to a broadcast bearer, has an emergency there, and is moved back.
fn mbms() -> Capture {
    let (general, subchannel) = (address("233.252.0.1:7000"), address("233.252.0.7:7004"));
    let tmgi = |service: &str| field(1, octets(&format!("{service} 00f110")));
    let mut capture = Capture::default();
    let messages = [
        (0.0, general, "MCMC", 3, vec![tmgi("00002a"), tmgi("00002b"), field(3, [1])]),
        (
            1.0,
            general,
            "MCMC",
            0,
            vec![
                field(2, GROUP),
                tmgi("00002a"),
                field(0, octets("1200 00001b5c 00001b5a e9fc0007")),
            ],
        ),
        (
            1.2,
            subchannel,
            "MCPT",
            2,
            vec![
                field(4, ENGINE.uri),
                number(8, 1),
                number(13, 0x1000),
                field(19, octets("01 00f110 01234567")),
            ],
        ),
        (1.3, general, "MCNC", 0, vec![number(0, 0), field(1, ENGINE.uri), field(2, [1])]),
        (6.5, subchannel, "MCPT", 5, vec![number(8, 2)]),
        (20.0, general, "MCMC", 2, vec![field(2, GROUP)]),
        (20.2, general, "MCMC", 1, vec![field(2, GROUP)]),
    ];
    for (time, to, name, subtype, fields) in messages {
        capture.udp(time, server(), to, &message(name, subtype, SERVER_SSRC, &fields));
    }
    capture
}

/// The medic's client pads and counts wrongly, and the server is slow and revokes too early.
fn faulty_sender() -> Capture {
    let mut story = Story::default();
    story.join(0.0, ENGINE);
    story.join(0.1, MEDIC);
    story.up(1.0, ENGINE, "MCPT", 0, &[priority(3)]);
    story.granted(1.48, ENGINE, 1, 3);
    let mut identity = field(4, ENGINE.uri);
    identity[26..].fill(0xaa);
    story.down(1.481, MEDIC, "MCPT", 2, &[identity, number(8, 1)]);
    story.sequence = 1;
    story.talk(1.6, 5.0, ENGINE);
    let unpadded_alias = [&[17, 21][..], b"sip:medic@example.org"].concat();
    story.up(2.55, MEDIC, "MCPT", 0, &[unpadded_alias, priority(3), vec![0]]);
    story.down(2.59, MEDIC, "MCPT", 3, &[number(2, 1)]);
    story.down(5.01, ENGINE, "MCPT", 6, &[number(2, 2)]);
    story.up(5.06, ENGINE, "MCPT", 4, &[]);
    story.idle(5.1, &[ENGINE, MEDIC]);
    story.up(6.0, MEDIC, "MCPT", 0, &[priority(3)]);
    story.granted(6.065, MEDIC, ACK | 1, 3);
    story.taken(6.066, MEDIC, &[ENGINE], 0x8000);
    story.talk(6.2, 12.5, MEDIC);
    let mut release = message("MCPT", 4, MEDIC.ssrc, &[number(13, 0x8000)]);
    release[3] = release.len() as u8;
    story.capture.udp(12.52, address(MEDIC.control), server(), &release);
    story.idle(12.56, &[ENGINE, MEDIC]);
    story.capture
}

/// Six clients are in a call, and the server sends the medic none of the speech.
fn faulty_server() -> Capture {
    let mut story = Story::default();
    let everyone = [ENGINE, MEDIC, DISPATCH, TRUCK, CHIEF, RESCUE];
    story.join_from_ims(0.0, ENGINE, "mc_priority=7;mc_implicit_request");
    story.granted(0.095, ENGINE, 1, 3);
    for (number, &client) in (0..).zip(&everyone[1..]) {
        story.join_from_ims(0.2 + f64::from(number) * 0.01, client, "mc_priority=7");
    }
    story.taken(0.35, ENGINE, &everyone[1..], 0x8000);
    story.talk_to(4..34, ENGINE, &everyone[2..]);
    story.up(3.42, ENGINE, "MCPT", 4, &[]);
    story.idle(3.45, &everyone);
    story.up(5.0, CHIEF, "MCPT", 0, &[priority(5)]);
    story.granted(5.04, CHIEF, 1, 5);
    story.taken(5.041, CHIEF, &[ENGINE, MEDIC, DISPATCH, TRUCK, RESCUE], 0x8000);
    story.talk_to(52..90, CHIEF, &[ENGINE, DISPATCH, TRUCK, RESCUE]);
    story.up(9.02, CHIEF, "MCPT", 4, &[]);
    story.idle(9.05, &everyone);
    story.capture
}

/// The medic sends AMR-WB octet-aligned, which SDP did not agree, and the truck joins meanwhile.
fn faulty_speech() -> Capture {
    let mut story = Story::default();
    story.join_from_ims(0.0, ENGINE, "mc_priority=7;mc_implicit_request");
    story.join_from_ims(0.1, MEDIC, "mc_priority=7");
    story.granted(0.42, ENGINE, 1, 3);
    story.taken(0.421, ENGINE, &[MEDIC], 0x8000);
    story.hum(6..26, ENGINE, &[MEDIC], false);
    story.up(2.62, ENGINE, "MCPT", 4, &[]);
    story.idle(2.65, &[ENGINE, MEDIC]);
    story.up(4.0, MEDIC, "MCPT", 0, &[priority(3)]);
    story.granted(4.085, MEDIC, 1, 3);
    story.taken(4.086, MEDIC, &[ENGINE], 0x8000);
    story.hum(42..55, MEDIC, &[ENGINE], true);
    story.join_from_ims(5.03, TRUCK, "mc_priority=7");
    story.taken(5.45, MEDIC, &[TRUCK], 0x8000);
    story.hum(55..82, MEDIC, &[ENGINE, TRUCK], true);
    story.up(8.22, MEDIC, "MCPT", 4, &[]);
    story.idle(8.25, &[ENGINE, MEDIC, TRUCK]);
    story.capture
}

/// Dispatch sends the group a short message. The truck accepts it, and never reports its delivery.
fn faulty_recipient() -> Capture {
    const ASKS_DELIVERY_AND_READ: u8 = 3;
    let mut story = Story::default();
    let mut send = |time: f64, client: Client, is_upward: bool, bodies: &[ims::Body]| {
        let call_id = format!("data-{}", (time * 1000.0).round());
        let sip = ims::data_message(&call_id, client.identity, is_upward, bodies);
        let [own, theirs] = [address(client.control), server()].map(sip_port);
        let (from, to) = if is_upward { (own, theirs) } else { (theirs, own) };
        story.capture.udp(time, from, to, &sip.0).udp(time + 0.035, to, from, &sip.1);
    };
    let [signalling, text] = [sds(1, ASKS_DELIVERY_AND_READ), sds_text("Stage at the north gate")];
    let message =
        |uris: &[(&str, &str)]| ims::data_bodies(uris, &[signalling.clone(), text.clone()]);
    send(0.0, DISPATCH, true, &message(&[("request-uri", GROUP)]));
    for (time, member) in [(0.011, ENGINE), (0.012, MEDIC), (0.013, TRUCK)] {
        let uris = [
            ("request-uri", member.uri),
            ("calling-user-id", DISPATCH.uri),
            ("calling-group-id", GROUP),
        ];
        send(time, member, false, &message(&uris));
    }
    let (delivered, read, both) = (2, 3, 4);
    for (time, member, disposition) in
        [(0.21, MEDIC, both), (0.34, ENGINE, delivered), (6.8, ENGINE, read)]
    {
        let report = [sds_notification(1, disposition)];
        send(time, member, true, &ims::data_bodies(&[("calling-group-id", GROUP)], &report));
        let uris = [
            ("request-uri", DISPATCH.uri),
            ("calling-user-id", member.uri),
            ("calling-group-id", GROUP),
        ];
        send(time + 0.009, DISPATCH, false, &ims::data_bodies(&uris, &report));
    }
    // Keep-alives show that the capture goes on.
    for second in (5..=60).step_by(5) {
        story.sip_up(second.into(), TRUCK, b"\r\n\r\n");
    }
    story.capture
}

/// The engine affiliates to its own group, and then calls another.
fn refused_call() -> Capture {
    let mut story = Story::default();
    let publish = request("PUBLISH", ENGINE, "affiliation");
    let wish =
        [ims::info(None, &[("request-uri", ENGINE.uri)]), ims::affiliation(ENGINE.uri, GROUP)];
    let lasting = "Expires: 4294967295\r\n";
    story.sip_up(0.0, ENGINE, &publish.send(&format!("Event: presence\r\n{lasting}"), &wish));
    story.sip_down(0.052, ENGINE, &publish.answer("200 OK", lasting, &[]));
    let invite = request("INVITE", ENGINE, "call");
    let offer = [
        ims::sdp(address(ENGINE.control), "mc_priority=7;mc_implicit_request"),
        ims::info(Some("prearranged"), &[("request-uri", "sip:police@example.org")]),
    ];
    let warning = "Warning: 399 example.org \"120 not affiliated\"\r\n";
    story.sip_up(4.0, ENGINE, &invite.send("", &offer));
    story.sip_down(4.011, ENGINE, &invite.answer("100 Trying", "", &[]));
    story.sip_down(4.063, ENGINE, &invite.answer("403 Forbidden", warning, &[]));
    story.sip_up(4.09, ENGINE, &request("ACK", ENGINE, "call").send("", &[]));
    story.capture
}

const CSK: &str = "000102030405060708090a0b0c0d0e0f";
const RAND: [u8; 16] = [0xa5; 16];
const MKI: &str = "20c0ffee";

/// The master key or salt (RFC 3830 4.1.2), for the crypto session of floor control.
fn master(constant: u32) -> Vec<u8> {
    let label = [&constant.to_be_bytes()[..], &[6], &octets(MKI), &RAND].concat();
    let mac = |input: &[u8]| {
        Hmac::<Sha256>::new_from_slice(&octets(CSK))
            .unwrap()
            .chain_update(input)
            .finalize()
            .into_bytes()
            .to_vec()
    };
    mac(&[mac(&label), label].concat())
}

/// AEAD_AES_128_GCM (RFC 7714 9), with session keys as in RFC 3711 4.3.
fn protect(plain: &[u8], index: u32) -> Vec<u8> {
    let derive = |label: u8| {
        let mut counter: [u8; 16] =
            [&master(0x39a2_c14b)[..12], &[0; 4]].concat().try_into().unwrap();
        counter[7] ^= label;
        let mut stream = [0; 16];
        ctr::Ctr128BE::<aes::Aes128>::new_from_slices(&master(0x2ad0_1c64)[..16], &counter)
            .unwrap()
            .apply_keystream(&mut stream);
        stream
    };
    let (salt, unsalted) =
        (derive(5), [&[0, 0], &plain[4..8], &[0, 0], &index.to_be_bytes()].concat());
    let nonce: [u8; 12] = std::array::from_fn(|at| salt[at] ^ unsalted[at]);
    let word = (1 << 31 | index).to_be_bytes();
    let sealed = Aes128Gcm::new(&derive(3).into())
        .encrypt(&nonce.into(), Payload { msg: &plain[8..], aad: &[&plain[..8], &word].concat() })
        .unwrap();
    [&plain[..8], &sealed, &word, &octets(MKI)].concat()
}

/// A client logs in with its key, and has one talk burst under SRTCP.
fn encrypted_call() -> Capture {
    let mut story = Story::default();
    let mut key = mikey(ENGINE.uri, "sip:mcptt@example.org", &RAND);
    key[4..8].copy_from_slice(&octets(MKI));
    let publish = ims::Request { identity: ENGINE.uri, ..request("PUBLISH", ENGINE, "log-in") };
    story.sip_up(
        0.0,
        ENGINE,
        &publish.send("Event: poc-settings\r\n", &[("application/mikey", key)]),
    );
    story.sip_down(0.04, ENGINE, &publish.answer("200 OK", "", &[]));
    let (client, mut capture) = (address(ENGINE.control), story.capture);
    let up = |subtype, fields: &[Vec<u8>], index| {
        protect(&message("MCPT", subtype, ENGINE.ssrc, fields), index)
    };
    let down = |subtype, fields: &[Vec<u8>], index| {
        protect(&message("MCPT", subtype, SERVER_SSRC, fields), index)
    };
    capture.udp(1.0, client, server(), &up(0, &[priority(3), number(13, 0x8400)], 1));
    capture.udp(1.058, server(), client, &down(ACK | 1, &[number(1, 30), priority(3)], 1));
    capture.udp(1.09, client, server(), &up(10, &[number(10, 0), field(12, [ACK | 1, 0])], 2));
    capture.udp(4.2, client, server(), &up(4, &[], 3));
    capture.udp(4.25, server(), client, &down(5, &[number(8, 1)], 2));
    capture
}

/// The same, with its SIP in TLS.
fn tls_call() -> Capture {
    /// Ethernet, IPv4 and UDP
    const HEADERS: usize = 42;
    let client = SocketAddr::new(address(ENGINE.control).ip(), 49152);
    let (mut connection, handshake) =
        tls::Connection::open(client, SocketAddr::new(server().ip(), 5061));
    let mut capture = encrypted_call();
    let log_in: Vec<_> = capture.0.drain(..2).collect();
    for (step, packet) in handshake.iter().enumerate() {
        capture.packet(0.02 * step as f64, packet);
    }
    for ((time, frame), side) in log_in.into_iter().zip([tls::CLIENT, tls::SERVER]) {
        let mut sip = frame[HEADERS..].to_vec();
        let via = sip.windows(4).position(|it| it == b"/UDP").unwrap();
        sip[via..via + 4].copy_from_slice(b"/TLS");
        capture.packet(0.1 + time as f64 / 1e6, &connection.send(side, &sip));
    }
    capture
}

/// The engine sends video, and dispatch asks to see it.
fn mcvideo() -> Capture {
    let mut story = Story::default();
    let streams = || [field(4, ENGINE.uri), ssrc(14, 0x1111_00a0), ssrc(23, 0x1111_00b0)];
    story.up(0.0, ENGINE, "MCV0", 0, &[priority(3), number(13, 0x8000)]);
    story.down(
        0.07,
        ENGINE,
        "MCV1",
        ACK,
        &[number(1, 120), priority(3), ssrc(14, 0x1111_00a0), ssrc(23, 0x1111_00b0)],
    );
    story.down(0.071, DISPATCH, "MCV1", 6, &[streams().concat(), number(22, 1)]);
    story.up(0.1, ENGINE, "MCV2", 4, &[number(10, 0), field(16, b"MCV1\0\0"), field(12, [0, 0])]);
    story.up(1.5, DISPATCH, "MCV0", 4, &streams());
    story.down(1.56, DISPATCH, "MCV1", 7, &[number(15, 1), streams().concat()]);
    story.up(24.0, ENGINE, "MCV2", 0, &streams());
    story.down(24.05, ENGINE, "MCV2", 1, &streams());
    story.down(24.051, DISPATCH, "MCV1", 14, &streams());
    story.down(24.052, DISPATCH, "MCV1", 15, &[number(8, 1)]);
    story.capture
}
