//! Encrypted XML. Python's `cryptography` made the values, with the key that openMCX publishes for
//! this CSK, its ID 20000001 and sip:alice@example.org: cc31ea68d22862176f98a52e5a80ae68.

use serde_json::json;

use super::with_file;
use crate::run::*;
use crate::wire::*;

const CSK: &str = "000102030405060708090a0b0c0d0e0f\n";
const ALICE: &str = "sip:alice@example.org";
/// `<mcpttURI>sip:fire@example.org</mcpttURI>`
const GROUP: &str = "AAECAwQFBgcICQoLkitNlolSyecIk6sdNF4JP7908mO10t1XHcG7qTCZcDw0iV0k\
                     VyvdtX6P+toy13urf4lt22LsIdkp";
/// `sip:b&b@example.org`
const USER: &str = "sip:isbquxMt8SvBRTc1BvkeOY3XlCLCYQBtSjBvdZZ5iscutsM=;iv=AQIDBAUGBwgJCgsM;\
                    key-id=IAAAAQ==;alg=128-aes-gcm@mc1-encryption.3gppnetwork.org";

fn invite(from: &str, parameters: &str, list: &str) -> Vec<u8> {
    let body = format!(
        "--b\r\nContent-Type: application/vnd.3gpp.mcptt-info+xml\r\n\r\n\
         <mcpttinfo><mcptt-Params>{parameters}</mcptt-Params></mcpttinfo>\r\n\
         --b\r\nContent-Type: application/resource-lists+xml\r\n\r\n\
         <resource-lists><list>{list}</list></resource-lists>\r\n--b--\r\n"
    );
    let message = format!(
        "INVITE sip:mcptt@example.org SIP/2.0\r\nVia: SIP/2.0/UDP h;branch=1\r\n\
         From: <{from}>;tag=1\r\nTo: <sip:mcptt@example.org>\r\nCall-ID: 1\r\nCSeq: 1 INVITE\r\n\
         P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt\r\n\
         Content-Type: multipart/mixed;boundary=b\r\nContent-Length: {}\r\n\r\n{body}",
        body.len()
    );
    let (client, server) = (address("192.0.2.10:5060"), address("192.0.2.1:5060"));
    Capture::default().udp(0.0, client, server, message.as_bytes()).pcap()
}

fn group_call(from: &str) -> Vec<u8> {
    let parameters = format!(
        "<session-type>prearranged</session-type>\
         <mcptt-request-uri type='Encrypted'><EncryptedData><KeyInfo><KeyName>IAAAAQ==</KeyName>\
         </KeyInfo><CipherData><CipherValue>{GROUP}</CipherValue></CipherData></EncryptedData>\
         </mcptt-request-uri>"
    );
    invite(from, &parameters, "")
}

#[test]
fn an_element_opens_with_the_csk_and_the_mcptt_id() {
    let (fire, stranger) = (json!(["sip:fire@example.org"]), group_call("sip:7@ims.example.org"));
    assert_eq!(with_file(CSK, "sip --json", &group_call(ALICE)).column("group"), fire);
    let given = format!("{CSK}user {ALICE}");
    assert_eq!(with_file(&given, "sip --json", &stranger).column("group"), fire);
    assert!(!with_file(&given, "sip --json --redact", &stranger).out.contains("fire"));
    let ran = with_file(CSK, "sip --json", &stranger);
    assert_eq!(ran.said(0, "MCPTT ID").column("group"), json!([null]));
}

#[test]
fn an_encrypted_uri_is_opened_or_else_names_nobody() {
    let list = format!("<entry uri='{USER}'/>");
    let capture = invite(ALICE, "<session-type>private</session-type>", &list);
    let ran = with_file(CSK, "sip --json", &capture);
    assert_eq!(ran.column("called_users/0"), json!(["sip:b&b@example.org"]));
    let ran = piped("sip --json", &capture);
    assert!(!ran.said(0, "give the CSK that it names").out.contains("mc1-"));
}
