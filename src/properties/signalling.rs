//! Properties of SIP and of key files.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{damaged, seeded};
use crate::events::{Origin, Payload, PayloadKind};
use crate::fuzzing;
use crate::keys::sakke::example;
use crate::net::Ending;
use crate::output::json::Json;
use crate::protocol::{Decoder, Message, Redactor};
use crate::sip::SipMessage;
use crate::wire::*;

const SECRET: &str = "s3cr3t";
const PERSONAL: &str = "p3rs0n";
/// Free text, which only the tree shows.
const FREE: &str = "fr33t3xt";

/// A marker in every place for a secret, and another in every place for an identity.
fn marked(start_line: &str, cseq: &str, to_tag: &str) -> Vec<u8> {
    let (s, p, f) = (SECRET, PERSONAL, FREE);
    let body = format!(
        "--b\nContent-Type: application/sdp\n\n\
         v=0\no={p} 1 1 IN IP4 192.0.2.9\nc=IN IP4 192.0.2.9\nk=clear:{s}\nm=audio 4 RTP/SAVP 9\n\
         a=crypto:1 AEAD_AES_128_GCM inline:{s}\na=ice-pwd:{s}\na=ice-pwd{s}\na=x-vendor:{s}\n\
         m=application 6 udp MCPTT\na=fmtp:MCPTT mc_implicit_request\n\
         --b\nContent-Type: application/vnd.3gpp.mcptt-info+xml\n\n\
         <mcpttinfo><mcptt-request-uri>sip:{p}1@a</mcptt-request-uri>\
         <mcptt-access-token><mcpttString>{s}.{s}.{s}</mcpttString></mcptt-access-token>\
         <session-type>chat</session-type><mc-org>{p}</mc-org><vendor a='{s}'>{s}</vendor>\
         <mcptt-calling-user-id>sip:{p}2@a</mcptt-calling-user-id>\
         <mcptt-calling-group-id>sip:{p}3@a</mcptt-calling-group-id>\
         <functional-alias-URI>sip:{p}4@a</functional-alias-URI></mcpttinfo>\n\
         --b\nContent-Type: application/pidf+xml\n\n\
         <presence entity='sip:{p}5@a'><affiliation group='sip:{p}6@a' status='{f}'/>\
         <functionalAlias functionalAliasID='sip:{p}7@a'/></presence>\n\
         --b\nContent-Type: application/resource-lists+xml\n\n\
         <list><entry uri='sip:{p}8@a?Authorization=Bearer%20{s}'/></list>\n\
         --b\nContent-Type: message/sip\n\n\
         REGISTER sip:a SIP/2.0\nAuthorization: Bearer {s}\n\n\n--b--\n"
    );
    let body = body.replace('\n', "\r\n");
    let head = format!(
        "{start_line}\nVia: SIP/2.0/UDP {p};branch=1\nFrom: \"{p}\" <sip:{p}@a>;tag=1\n\
         Authorization: Digest username=\"{p}\",nonce=\"{s}\",response=\"{s}\"\n\
         To: <sip:{p}9@a>{to_tag}\nWWW-Authenticate: Digest ck=\"{s}\",ik=\"{s}\"\n\
         Call-ID: {p}\nAuthentication-Info: rspauth=\"{s}\"\nCSeq: {cseq}\n\
         Contact: <sip:{p}0@a>;isfocus;+sip.instance=\"<urn:{p}>\"\n\
         X-Vendor: {s}\nProxy-Authorization: Bearer {s}\nWarning: 399 {p} \"120 {f}\"\nEvent: presence;id={f}\n\
         Content-Type: multipart/mixed;boundary=b\nContent-Length: {}\n\n",
        body.len()
    );
    (head.replace('\n', "\r\n") + &body).into()
}

fn marked_messages() -> Vec<Vec<u8>> {
    let mut messages = Vec::new();
    for method in
        ["INVITE", "ACK", "CANCEL", "PRACK", "UPDATE", "REFER", "BYE", "PUBLISH", "NOTIFY"]
    {
        let cseq = format!("1 {method}");
        for to_tag in ["", ";tag=2"] {
            messages.push(marked(&format!("{method} sip:{PERSONAL}@a SIP/2.0"), &cseq, to_tag));
        }
        messages.push(marked(&format!("SIP/2.0 200 {FREE}"), &cseq, ";tag=2"));
    }
    for status in [183, 200, 403] {
        messages.push(marked(&format!("SIP/2.0 {status} {FREE}"), "1 INVITE", ";tag=3"));
    }
    messages
}

fn key_files() -> Vec<Vec<u8>> {
    let (key, message) = ("00".repeat(16), hex::encode(mikey("sip:a@b", "sip:c@d", &[7; 16])));
    let lines = format!(
        "{key}\ntgk key={key} id=20000001 rand=01 cs-id=6\nmaster key={key} salt={}\n",
        "01".repeat(12)
    );
    let response = format!(
        "<a><KmsCertificate><UserKeyPeriod>9</UserKeyPeriod><PubEncKey>{}</PubEncKey>\
         </KmsCertificate><KmsKeySet><UserID>01</UserID><UserDecryptKey>{}</UserDecryptKey>\
         </KmsKeySet></a>",
        example::KMS_PUBLIC,
        example::RECEIVER_SECRET
    );
    vec![lines.into(), format!("{key}\nmikey {message}").into(), response.into()]
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn damaged_sip_and_frames_can_be_read(input in damaged(marked_messages())) {
        fuzzing::signalling::sip(&input);
        fuzzing::inputs::frames(&input);
    }

    #[test]
    fn sip_messages_can_come_in_any_order(messages in vec(select(marked_messages()), 1..12)) {
        fuzzing::signalling::sip(&messages.concat());
    }

    #[test]
    fn damaged_key_files_are_read_or_refused(input in damaged(key_files())) {
        fuzzing::signalling::key_file(&input);
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    /// A `SipMessage` is all that any view can know of a message.
    #[test]
    fn sip_keeps_no_secret_and_when_redacted_no_identity(input in damaged(marked_messages())) {
        for mut sip in [SipMessage::read(&input), SipMessage::read_start(&input)].into_iter().flatten() {
            let kept = format!("{sip:?}");
            prop_assert!(!kept.contains(SECRET) && !kept.contains(FREE), "{kept}");
            sip.redact(&mut Redactor::default());
            let kept = format!("{sip:?}");
            prop_assert!(!kept.contains(PERSONAL) && !kept.contains("192.0.2.9"), "{kept}");
        }
    }
}

/// The values, the tree and the octets of a SIP message: as it is, and redacted.
fn shown(octets: &[u8], ending: Ending) -> [String; 2] {
    let all = |sip: &Message| {
        let mut text = String::from_utf8_lossy(sip.octets()).into_owned();
        Json::new("-", true).message(&mut text, &Origin::default(), sip);
        text
    };
    let (mut decoder, mut findings) = (Decoder::default(), Vec::new());
    SipMessage::read_checked(octets, ending, &mut findings, &mut Default::default());
    let payload = Payload { kind: PayloadKind::Sip, octets, ending, findings: &findings };
    let sip = &mut payload.decode(&mut decoder, None, true)[0];
    let plain = all(sip);
    Redactor::default().message(sip);
    [plain, all(sip)]
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Damage to the name before a secret can make it free text, so here messages are only cut.
    #[test]
    fn the_tree_shows_no_secret(sip in select(marked_messages()), end in any::<Index>()) {
        let start = &sip[..=end.index(sip.len())];
        for (octets, ending) in [(&sip[..], Ending::Whole), (start, Ending::Whole), (start, Ending::Cut(0))] {
            let [plain, _] = shown(octets, ending);
            prop_assert!(!plain.contains(SECRET), "{plain}");
        }
    }

    #[test]
    fn a_redacted_tree_shows_no_marker(input in damaged(marked_messages())) {
        for ending in [Ending::Whole, Ending::Cut(0)] {
            let [_, redacted] = shown(&input, ending);
            for marker in [SECRET, PERSONAL, FREE, "192.0.2.9"] {
                prop_assert!(!redacted.contains(marker), "{marker} in {redacted}");
            }
        }
    }
}

#[test]
fn credentials_stay_secret_when_their_header_is_taken_for_a_fold() {
    for name in ["Authorization", "WWW-Authenticate", "Authentication-Info"] {
        let sip = String::from_utf8(marked_messages().remove(0)).unwrap();
        let folded = sip.replacen(&format!("\n{name}:"), &format!("\n {name}:"), 1);
        let [plain, _] = shown(folded.as_bytes(), Ending::Whole);
        assert!(plain.contains(PERSONAL) && !plain.contains(SECRET), "{plain}");
    }
}

#[test]
fn the_markers_are_in_places_that_are_read() {
    let kept = format!("{:?}", SipMessage::read(&marked_messages()[0]).unwrap());
    for number in 0..10 {
        assert!(kept.contains(&format!("sip:{PERSONAL}{number}@a")), "{number}");
    }
}
