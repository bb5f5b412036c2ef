//! Bodies, as they are wrapped and coded.

use std::io::Write;

use flate2::Compression;
use flate2::write::{DeflateEncoder, GzEncoder, ZlibEncoder};

use crate::sip::{Service, SessionType, SipMessage};

const INFO: &str = "application/vnd.3gpp.mcptt-info+xml";
const CHAT: &str = "<mcpttinfo><session-type>chat</session-type></mcpttinfo>";

fn octets(headers: &str, body: &[u8]) -> Vec<u8> {
    let head = "INVITE sip:a SIP/2.0\r\nf: sip:b;tag=1\r\nt: sip:a\r\ni: 1\r\nCSeq: 1 INVITE\r\n";
    [head.as_bytes(), headers.as_bytes(), b"\r\n\r\n", body].concat()
}

fn read(headers: &str, body: impl AsRef<[u8]>) -> SipMessage {
    SipMessage::read(&octets(headers, body.as_ref())).unwrap()
}

fn is_chat(sip: &SipMessage) -> bool {
    sip.info().is_some_and(|info| info.session_type == Some(SessionType::Chat))
}

fn gzip(plain: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(plain).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn compressed_bodies_and_parts() {
    let mut zlib = ZlibEncoder::new(Vec::new(), Compression::fast());
    let mut raw = DeflateEncoder::new(Vec::new(), Compression::fast());
    zlib.write_all(CHAT.as_bytes()).unwrap();
    raw.write_all(CHAT.as_bytes()).unwrap();
    let (zlib, raw) = (zlib.finish().unwrap(), raw.finish().unwrap());
    for (coding, body) in [
        ("GZIP", gzip(CHAT.as_bytes())),
        ("deflate, gzip", gzip(&zlib)),
        ("deflate", zlib),
        ("deflate", raw),
        ("identity", CHAT.into()),
    ] {
        assert!(is_chat(&read(&format!("c: {INFO}\r\ne: {coding}"), body)), "{coding}");
    }
    let head = format!("--b\r\nContent-Type: {INFO}\r\nContent-Encoding: gzip\r\n\r\n");
    let body = [head.as_bytes(), &gzip(CHAT.as_bytes()), b"\r\n--b--"].concat();
    assert!(is_chat(&read("c: multipart/mixed;boundary=b", body)));
}

#[test]
fn a_body_is_inflated_to_256_kib_or_64_times_its_size_and_no_further() {
    for (size, numbers, readable) in
        [(256 << 10, 5_000, true), ((256 << 10) + 1, 5_000, false), (128 << 10, 0, false)]
    {
        let numbers: String = (0..numbers).map(|it| format!("{it} ")).collect();
        let mut plain = format!("{CHAT}<!--{numbers}-->").into_bytes();
        plain.resize(size, b' ');
        let body = gzip(&plain);
        let sip = read(&format!("c: {INFO}\r\ne: gzip"), body);
        assert_eq!((is_chat(&sip), sip.has_gaps()), (readable, !readable));
    }
    assert!(read(&format!("c: {INFO}\r\ne: br"), CHAT).has_gaps());
}

#[test]
fn a_message_inside_a_part_and_a_body_inside_a_uri() {
    let inner = octets(
        "c: multipart/mixed;boundary=b2",
        format!("--b2\nc: {INFO}\n\n{CHAT}\n--b2--").as_bytes(),
    );
    let body = [b"--b\r\nContent-Type: message/sip\r\n\r\n", &inner[..], b"\r\n--b--"].concat();
    assert!(is_chat(&read("c: multipart/mixed; boundary=\"b\"", body)));
    let escaped = CHAT.replace('<', "%3C").replace('>', "%3e");
    let list = format!("<list><entry uri='sip:g?Content-Type={INFO}&amp;body={escaped}'/></list>");
    let sip = read("c: application/resource-lists+xml", list);
    assert!(is_chat(&sip));
    assert_eq!(sip.targets(), ["sip:g".into()]);
}

#[test]
fn mcvideo() {
    let sdp = "c=IN IP6 2001:db8::1\nm=audio 10 RTP/AVP 9\na=rtpmap:9 x/8000/1\n\
               m=video 12 RTP/AVP 8\n\
               m=application 14 udp MCVideo\na=fmtp:MCVideo mc_queueing;mc_priority=4\n";
    let sip = read("c: application/sdp", sdp);
    let sdp = sip.sdp().unwrap();
    assert_eq!(sip.service, Some(Service::Mcvideo));
    assert_eq!(
        (sdp.control, sdp.parameters.mc_priority),
        ("[2001:db8::1]:14".parse().ok(), Some(4))
    );
    let xml = "<a><mcvideo-calling-group-id><mcvideoURI>sip:g</mcvideoURI>\
               </mcvideo-calling-group-id></a>";
    let sip = read("c: application/vnd.3gpp.mcvideo-info+xml", xml);
    assert_eq!(sip.info().unwrap().calling_group.uri().as_deref(), Some("sip:g"));
}

#[test]
fn a_part_in_base64() {
    let coded = "PG1jcHR0aW5mbz48c2Vzc2lvbi10eXBlPmNoYXQ8L3Nlc3Npb24t\r\ndHlwZT48L21jcHR0aW5mbz4=";
    for body in [coded, CHAT] {
        assert!(is_chat(&read(&format!("c: {INFO}\r\nContent-Transfer-Encoding: BASE64"), body)));
    }
}

#[test]
fn a_vendors_element_is_not_taken_for_the_standards() {
    let body = "<mcpttinfo xmlns='urn:3gpp:ns:mcpttInfo:1.0' xmlns:v='urn:example'>\
                <session-type>chat</session-type><v:session-type>private</v:session-type>\
                <v:more><session-type>adhoc</session-type></v:more></mcpttinfo>";
    assert!(is_chat(&read(&format!("c: {INFO}"), body)));
}

#[test]
fn a_warning_may_be_folded_between_its_values() {
    let sip = read("Warning: 301 a \"x\",\r\n\t399 b \"120 y\"", "");
    assert_eq!(sip.warning, Some(120));
}

#[test]
fn the_longest_binding_gives_the_expiry() {
    for (headers, seconds) in [
        ("m: <sip:a>;expires=0\r\nm: <sip:b>;expires=600", Some(600)),
        ("m: \"x,y\" <sip:a>;expires=0, <sip:b>\r\nExpires: 60", Some(60)),
        ("m: <sip:a>;expires=0, <sip:b>", None),
        ("m: <sip:a>;+g.3gpp.icsi-ref=\"a,b\";expires=0", Some(0)),
        ("Expires: 0", Some(0)),
    ] {
        assert_eq!(read(headers, "").expires, seconds, "{headers}");
    }
}

#[test]
fn each_audio_format_has_its_own_rate_and_parameters() {
    use crate::sip::{Encoding, Packing};
    let sdp = "m=audio 10 RTP/AVP 97 8 101 98\na=fmtp:97 mode-set=0,2, 8; octet-align=1\n\
               a=rtpmap:101 telephone-event/8000\na=rtpmap:97 AMR-WB/16000/1\n";
    let formats = read("c: application/sdp", sdp).sdp().unwrap().formats;
    let listed = formats.as_slice().iter().map(|it| (it.payload_type, it.encoding, it.clock_rate));
    assert!(listed.eq([
        (97, Encoding::AmrWb, Some(16000)),
        (8, Encoding::Pcma, Some(8000)),
        (101, Encoding::TelephoneEvent, Some(8000)),
        (98, Encoding::Unstated, None),
    ]));
    let amr = formats.get(97).unwrap();
    assert_eq!((amr.packing, amr.mode_set), (Packing::OctetAligned, Some(0b1_0000_0101)));
}

#[test]
fn four_ways_to_hold() {
    for (sdp, is_on_hold) in [
        ("m=audio 10 RTP/AVP 8\na=sendonly", true),
        ("a=inactive\nm=audio 10 RTP/AVP 8", true),
        ("c=IN IP4 0.0.0.0\nm=audio 10 RTP/AVP 8", true),
        ("m=audio 0 RTP/AVP 8", true),
        ("a=inactive\nm=audio 10 RTP/AVP 8\na=recvonly", false),
        ("m=audio 10 RTP/AVP 8\nm=video 12 RTP/AVP 96\na=inactive", false),
    ] {
        assert_eq!(read("c: application/sdp", sdp).sdp().unwrap().is_on_hold, is_on_hold, "{sdp}");
    }
}
