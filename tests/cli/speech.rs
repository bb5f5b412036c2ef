//! `speech`, and the finding `speech-format`.

use std::fs;
use std::path::Path;

use aes_gcm::Aes128Gcm;
use aes_gcm::aead::{Aead, KeyInit, Payload};
use ctr::cipher::{KeyIvInit, StreamCipher};
use serde_json::json;

use crate::run::*;
use crate::scene::{self, client};
use crate::stories::ims::{self, Request};
use crate::stories::payloads::amr_wb;
use crate::wire::*;

/// Stored frames of modes 0 and 1.
const SLOW: &str = "04 11111111 11111111 11111111 11111111 10";
const FAST: &str = "0c 22222222 22222222 22222222 22222222 22222222 2222 00";
const AWB: &[u8] = b"#!AMR-WB\n";
const MASTER: &str = "master key=07070707070707070707070707070707 salt=090909090909090909090909";

fn packed(frame: &str, is_octet_aligned: bool) -> Vec<u8> {
    amr_wb(&[&frame.replace(' ', "")], is_octet_aligned)
}

/// A second of speech, whose sequence numbers wrap.
fn packets(payload_type: u8, payload: &[u8]) -> Vec<Vec<u8>> {
    let packet = |count: u16| {
        let mut packet = [&rtp(count.wrapping_sub(20), b'a'.into(), 0), payload].concat();
        packet[1] = payload_type;
        packet[4..8].copy_from_slice(&(u32::from(count) * 320).to_be_bytes());
        packet
    };
    (0..50).map(packet).collect()
}

/// Both join with these parameters of AMR-WB. `a` is granted the floor, and sends `up`. The server
/// sends `down` to `b`. With no `up`, the capture is that of `b`'s handset.
fn call(fmtp: [&str; 2], up: &[Vec<u8>], down: &[Vec<u8>]) -> Vec<u8> {
    let listener = "1.06 b taken by=a, 2.25 b idle, 9";
    let talker = "1 a request, 1.05 a granted, 2.2 a release, 2.25 a idle, ";
    let mut capture = scene::capture(&[if up.is_empty() { "" } else { talker }, listener].concat());
    let joining = [("a", "sip:a@example.org"), ("b", "sip:b@example.org")].into_iter().zip(fmtp);
    for ((name, identity), fmtp) in joining.skip(usize::from(up.is_empty())) {
        let invite = Request { method: "INVITE", identity, call_id: name.into(), sequence: 1 };
        let bodies = |control| {
            let (kind, sdp) = ims::sdp(control, "mc_priority=7");
            let map = format!("16000\r\na=fmtp:96 {fmtp}\r\n");
            let sdp = String::from_utf8(sdp).unwrap().replace("16000\r\n", &map);
            [(kind, sdp.into()), ims::info(Some("chat"), &[("request-uri", "sip:g@example.org")])]
        };
        capture.udp(0.0, client(name), server(), &invite.send("", &bodies(client(name))));
        capture.udp(0.1, server(), client(name), &invite.answer("200 OK", "", &bodies(server())));
    }
    let legs = [(1.1, client("a"), server(), up), (1.105, server(), client("b"), down)];
    for (start, from, to, packets) in legs {
        for (count, packet) in (0..).zip(packets) {
            capture.udp(start + f64::from(count) / 50.0, media_of(from), media_of(to), packet);
        }
    }
    capture.pcap()
}

fn speech(args: &str, folder: &Path, capture: &[u8]) -> Ran {
    finish(command(&format!("speech --json - {args} -o")).arg(folder), capture)
}

fn written(ran: &Ran) -> Vec<Vec<u8>> {
    ran.records().iter().map(|it| fs::read(it["path"].as_str().unwrap()).unwrap()).collect()
}

/// AES-GCM under [`MASTER`], with an MKI and no ROC (RFC 3711 4.3, RFC 7714 8).
fn protected(packets: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
    let derive = |label: u8| {
        let (mut counter, mut key) = ([9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 0, 0, 0, 0], [0; 16]);
        counter[7] ^= label;
        ctr::Ctr128BE::<aes::Aes128>::new(&[7; 16].into(), &counter.into())
            .apply_keystream(&mut key);
        key
    };
    let protect = |packet: Vec<u8>| {
        let (header, payload) = packet.split_at(12);
        let roc = u32::from(header[2] == 0).to_be_bytes();
        let index = [&[0, 0], &header[8..], &roc, &header[2..4]].concat();
        let nonce: [u8; 12] = std::array::from_fn(|at| derive(2)[at] ^ index[at]);
        let cipher = Aes128Gcm::new(&derive(0).into());
        let sealed = cipher.encrypt(&nonce.into(), Payload { msg: payload, aad: header }).unwrap();
        [header, &sealed, &octets("1a2b3c4d")].concat()
    };
    packets.into_iter().map(protect).collect()
}

#[test]
fn a_burst_is_written_once_from_its_talker_or_else_from_a_listener() {
    let (folder, sent) = (tempfile::tempdir().unwrap(), packets(96, &packed(SLOW, false)));
    for (up, grant_frame) in [(&sent[..], json!(6)), (&[], json!(null))] {
        let ran = speech("", folder.path(), &call(["", ""], up, &sent[..45]));
        let frames = if up.is_empty() { 45 } else { 50 };
        assert_eq!(written(&ran), [[AWB, &octets(SLOW).repeat(frames)].concat()]);
        let record = &ran.records()[0];
        assert_eq!(record["user"], "sip:a@example.org");
        assert_eq!(
            (&record["grant_frame"], &record["speech_frames"]),
            (&grant_frame, &json!(frames))
        );
    }
}

#[test]
fn the_selecting_options_choose_bursts() {
    let talkers = |args: &str| {
        let folder = tempfile::tempdir().unwrap();
        let line = format!("speech --json samples/faulty-speech.pcap {args} -o");
        finish(command(&line).arg(folder.path()), &[]).column("user")
    };
    let (engine, medic) = ("sip:engine-7@example.org", "sip:medic-2@example.org");
    assert_eq!(talkers("--call 1"), json!([engine, medic]));
    for args in
        ["--user MEDIC", "--flagged", "--host 192.0.2.11", "--port 41004", "--frames 100-101"]
    {
        assert_eq!(talkers(args), json!([medic]), "{args}");
    }
    assert_eq!(talkers("--message floor-request"), json!([medic]));
    assert_eq!(talkers("--user truck"), json!([]));
}

#[test]
fn a_name_stays_in_the_folder_and_replaces_nothing() {
    let mut capture = scene::capture("1 b taken by=../../x\\y, 3 b idle");
    for (count, packet) in (0..).zip(packets(96, &packed(SLOW, true))) {
        capture.udp(
            1.1 + f64::from(count) / 50.0,
            media_of(server()),
            media_of(client("b")),
            &packet,
        );
    }
    let folder = tempfile::tempdir().unwrap();
    let first = folder.path().join("call-1_20260105T100001.000Z_______x_y.awb");
    assert_eq!(speech("", folder.path(), &capture.pcap()).column("path"), json!([first]));
    fs::write(&first, "mine").unwrap();
    let again = speech("", folder.path(), &capture.pcap());
    assert!(again.said(0, "a number was added to 1 name").out.contains("x_y_2.awb"));
    assert_eq!(fs::read(&first).unwrap(), b"mine");
}

#[test]
fn redaction_and_a_file_for_a_folder_are_refused() {
    run("speech --redact samples/faulty-speech.pcap -o unmade").said(2, "a voice");
    run("speech samples/faulty-speech.pcap -o README.md").said(2, "README.md: this is no folder");
}

#[test]
fn srtp_needs_its_key() {
    let (folder, sent) =
        (tempfile::tempdir().unwrap(), protected(packets(96, &packed(SLOW, true))));
    let capture = call(["", ""], &sent, &sent);
    let ran = speech("", folder.path(), &capture);
    ran.said(0, "50 RTP packets of 1 talk burst: they are SRTP under the PCK with the ID 1a2b3c4d");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    assert!(blamed("", &capture).is_empty());

    let keys = folder.path().join("keys");
    fs::write(&keys, MASTER).unwrap();
    let keys = format!("--keys {}", keys.display());
    let ran = speech(&keys, folder.path(), &capture);
    assert_eq!(written(&ran), [[AWB, &octets(SLOW).repeat(50)].concat()]);
    assert_eq!(blamed(&keys, &capture), ["warning 192.0.2.10"]);
}

/// The severity of each `speech-format`, and the address at fault.
fn blamed(args: &str, capture: &[u8]) -> Vec<String> {
    let records = piped(&format!("check --json {args}"), capture).records();
    let own = records.iter().filter(|it| it["code"] == "speech-format");
    own.map(|it| format!("{} {}", it["severity"], it["at_fault"]["ip"]).replace('"', "")).collect()
}

#[test]
fn a_wrong_format_is_laid_on_whoever_made_it() {
    let (aligned, client, server) = ("octet-align=1", "warning 192.0.2.10", "warning 192.0.2.1");
    let [efficient, padded] = [false, true].map(|it| packets(96, &packed(SLOW, it)));
    let (fast, renumbered) = (packets(96, &packed(FAST, false)), packets(99, &packed(SLOW, false)));
    let filler = packets(99, &[0x3c; 33]);
    for (why, fmtp, up, down, expected) in [
        ("as agreed", ["", ""], &efficient, &efficient, &[][..]),
        ("repacked", [aligned, ""], &padded, &efficient, &[]),
        ("packing, passed on", ["", ""], &padded, &padded, &[client]),
        ("not repacked", [aligned, ""], &padded, &padded, &[server]),
        ("mode, passed on", ["mode-set=0,2"; 2], &fast, &fast, &[client]),
        ("the listener's modes", ["mode-set=0,1", "mode-set=0"], &fast, &fast, &[server]),
        ("type, passed on", ["", ""], &renumbered, &renumbered, &[client]),
        ("type, changed", ["", ""], &efficient, &renumbered, &[server]),
        ("not known to be speech", ["", ""], &filler, &filler, &[]),
        ("only the listener is captured", ["", ""], &Vec::new(), &padded, &["note 192.0.2.1"]),
    ] {
        assert_eq!(blamed("", &call(fmtp, up, down)), expected, "{why}");
    }
}
