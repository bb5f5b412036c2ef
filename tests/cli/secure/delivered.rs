//! Keys as testers hold them: bare, or as the responses of a KMS. SAKKE's values are RFC 6508's.

#[path = "../../../src/keys/sakke/example.rs"]
mod example;

use aes_gcm::Aes128Gcm;
use aes_gcm::aead::{Aead, KeyInit, Payload};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use ctr::cipher::{KeyIvInit, StreamCipher};
use example::{ENCAPSULATED, IDENTIFIER, KEY, KMS_PUBLIC, RECEIVER_SECRET};
use hmac::{Hmac, Mac};
use serde_json::{Value, json};
use sha2::Sha256;

use crate::run::*;
use crate::wire::*;

const CSK_ID: &str = "20000001";
const RAND: [u8; 16] = *b"\r\n a RAND, raw\r\n";
const SERVER: &str = "tel:+447700900123";
const CLIENT: &str = "sip:alice@example.org";

/// It ends with the SAKKE payload, since nothing needs the signature.
fn i_message(key_id: &str) -> Vec<u8> {
    let identity = |next, role, uri: &str| [&[next, role, 1][..], &with_length(uri)].concat();
    [
        octets(&format!("01 1a 05 01 {key_id} 00 01")),
        // In February 2011, the month of the example.
        octets("0b 00 d1000000 00000000"),
        [&[14, 16][..], &RAND].concat(),
        identity(14, 1, CLIENT),
        identity(26, 2, SERVER),
        octets(&format!("00 01 01 0111 {ENCAPSULATED}")),
    ]
    .concat()
}

/// A Floor Release under AEAD_AES_128_GCM (RFC 3830 4.1.2, RFC 3711 4.3, RFC 7714 9).
fn sealed(key: &str, cs_id: u8, mki: &str) -> Vec<u8> {
    let mac = |input: &[u8]| {
        let mac = Hmac::<Sha256>::new_from_slice(&octets(key)).unwrap();
        mac.chain_update(input).finalize().into_bytes().to_vec()
    };
    let master = |constant: &str| {
        let csb_id = &mki[mki.len() - 8..];
        let label = [octets(&format!("{constant} {cs_id:02x} {csb_id}")), RAND.into()].concat();
        mac(&[mac(&label), label].concat())
    };
    let derive = |label: u8| {
        let mut counter = [&master("39a2c14b")[..12], &[0; 4]].concat();
        counter[7] ^= label;
        let mut stream = [0; 16];
        let cipher =
            ctr::Ctr128BE::<aes::Aes128>::new_from_slices(&master("2ad01c64")[..16], &counter);
        cipher.unwrap().apply_keystream(&mut stream);
        stream
    };
    let (plain, word) = (mcpt(4, &[]), octets("80000001"));
    let (salt, unsalted) = (derive(5), [&[0, 0], &plain[4..8], &[0, 0, 0, 0, 0, 1]].concat());
    let nonce: [u8; 12] = std::array::from_fn(|at| salt[at] ^ unsalted[at]);
    let payload = Payload { msg: &plain[8..], aad: &[&plain[..8], &word].concat() };
    let secret = Aes128Gcm::new(&derive(3).into()).encrypt(&nonce.into(), payload).unwrap();
    [&plain[..8], &secret, &word, &octets(mki)].concat()
}

fn under_csk() -> Vec<u8> {
    sealed(KEY, 6, CSK_ID)
}

fn carried(kind: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    let head = format!(
        "PUBLISH sip:a SIP/2.0\r\nf: sip:b;tag=1\r\nt: sip:a\r\ni: 1\r\nCSeq: 1 PUBLISH\r\n\
         c: {kind}\r\nl: {}\r\n\r\n",
        body.as_ref().len()
    );
    [head.as_bytes(), body.as_ref()].concat()
}

fn log_in() -> Vec<u8> {
    carried("application/mikey", i_message(CSK_ID))
}

fn with_files(files: &[&str], args: &str, payloads: &[Vec<u8>]) -> Ran {
    let (directory, mut command) = (tempfile::tempdir().unwrap(), command(args));
    for (index, text) in files.iter().enumerate() {
        let path = directory.path().join(index.to_string());
        std::fs::write(&path, text).unwrap();
        command.arg("--keys").arg(path);
    }
    let ran = finish(command.arg("-"), &capture_of(payloads));
    for secret in [KEY, &RECEIVER_SECRET[2..18]] {
        assert!(!ran.out.contains(secret) && !ran.err.contains(secret));
    }
    ran
}

fn last_record(files: &[&str], payloads: &[Vec<u8>]) -> Value {
    with_files(files, "--json", payloads).records().pop().unwrap()
}

#[track_caller]
fn expect_opened(files: &[&str], payloads: &[Vec<u8>]) {
    let record = last_record(files, payloads);
    assert_eq!(json!([record["message"], record["findings"]]), json!(["Floor Release", []]));
}

#[track_caller]
fn expect_lack(files: &[&str], payloads: &[Vec<u8>], words: &str) {
    let finding = &last_record(files, payloads)["findings"][0];
    assert!(
        finding["code"] == "encrypted" && finding["text"].to_string().contains(words),
        "{finding}"
    );
}

fn key_set(user: &str, period: u32, secret: &str) -> String {
    format!(
        "<KmsResponse xmlns='urn:any'><KmsKeySet><KmsUri>kms</KmsUri><UserUri>{user}</UserUri>\n\
         <UserID>{IDENTIFIER}</UserID><KeyPeriodNo>{period}</KeyPeriodNo>\n\
         <UserDecryptKey>{secret}</UserDecryptKey></KmsKeySet></KmsResponse>"
    )
}

/// The message is of its period 13.
fn certificate(public_key: &str) -> String {
    format!(
        "<?xml version='1.0'?><KmsCertificate><KmsUri>kms</KmsUri><UserKeyPeriod>{}</UserKeyPeriod>\
         <PubEncKey>{public_key}</PubEncKey></KmsCertificate>",
        1 << 28
    )
}

#[test]
fn a_bare_key_finds_its_i_message_wherever_that_travels() {
    let (binary, base64) = (i_message(CSK_ID), STANDARD.encode(i_message(CSK_ID)));
    let part = [b"--b\r\nContent-Type: message/sip\r\n\r\n", &log_in()[..], b"\r\n--b--"].concat();
    let in_uri = format!(
        "<list><entry uri='sip:a?Content-Type=application/sdp&amp;\
         body=a%3Dkey-mgmt:mikey%20{}'/></list>",
        base64.replace('=', "%3D")
    );
    for carrier in [
        log_in(),
        carried("application/mikey", format!("{}\r\n{}\r\n", &base64[..76], &base64[76..])),
        carried("multipart/mixed;boundary=b", part),
        carried("application/sdp", format!("v=0\r\na=key-mgmt:mikey {base64}\r\n")),
        carried("application/resource-lists+xml", in_uri),
        carried(
            "application/xcap-diff+xml",
            format!("<a><GKTP>{}</GKTP></a>", hex::encode_upper(&binary)),
        ),
        message("MCPC", 0, 7, &[field(192, &binary), session(1, "sip:s@b")]),
    ] {
        expect_opened(&[KEY], &[carrier, under_csk()]);
    }
    expect_opened(&[&format!("mikey {base64}"), KEY], &[under_csk()]);
}

#[test]
fn a_bare_key_as_logs_print_it() {
    let pairs: Vec<_> = octets(KEY).iter().map(|octet| format!("{octet:02X}")).collect();
    for line in [
        format!("{}\n0x{KEY}  # the second log-in", "00".repeat(16)),
        pairs.join(" "),
        pairs.join(":"),
        STANDARD.encode(octets(KEY)),
        format!("tgk key={KEY}"),
        format!("tgk key={KEY} id={CSK_ID}"),
        format!("tgk key={KEY} rand={}", hex::encode(RAND)),
    ] {
        expect_opened(&[&line], &[log_in(), under_csk()]);
    }
    assert!(!run(&format!("--keys {KEY} -")).said(2, "takes a file").err.contains(KEY));
}

#[test]
fn a_packet_need_not_name_the_i_message() {
    let to_receiver = carried("application/mikey", i_message("0000000a"));
    expect_opened(&[KEY], &[to_receiver, sealed(KEY, 4, "000000010000000b")]);
    let packet = under_csk();
    expect_opened(&[KEY], &[log_in(), packet[..packet.len() - 4].to_vec()]);
}

#[test]
fn only_packets_after_the_i_message_open_however_many_there_are() {
    let payloads = [vec![under_csk(); 500], vec![log_in()], vec![under_csk(); 500]].concat();
    let opened = with_files(&[KEY], "--json", &payloads).column("srtcp/decrypted");
    assert_eq!(opened, json!([[false; 500].to_vec(), [true; 500].to_vec()].concat()));
}

#[test]
fn a_bad_tag_is_an_error_only_once_the_key_is_certain() {
    let mut changed = under_csk();
    changed[9] ^= 1;
    let ran = with_files(&[KEY], "--json", &[log_in(), changed.clone(), under_csk(), changed]);
    assert_eq!(ran.column("findings/0/code"), json!(["encrypted", null, "authentication-failed"]));
}

#[test]
fn a_key_set_recovers_the_key_with_or_without_the_certificate() {
    let (payloads, own) = ([log_in(), under_csk()], key_set(SERVER, 13, RECEIVER_SECRET));
    expect_opened(&[&key_set(CLIENT, 13, KMS_PUBLIC), &own, &certificate(KMS_PUBLIC)], &payloads);
    let in_base64 = key_set(SERVER, 13, &STANDARD.encode(octets(RECEIVER_SECRET)));
    expect_opened(
        &[&format!("HTTP/1.1 200 OK\r\n\r\n{}", in_base64.replace(IDENTIFIER, ""))],
        &payloads,
    );
}

#[test]
fn what_is_lacking_is_named() {
    let (payloads, certificate) = ([log_in(), under_csk()], certificate(KMS_PUBLIC));
    let wrapped =
        "<EncryptedKey><CipherData><CipherValue>AAAA</CipherValue></CipherData></EncryptedKey>";
    expect_lack(&[KEY], &[under_csk()], "the log-in was not captured");
    for (file, words) in [
        ("00".repeat(16), "none of the keys given opens it"),
        (certificate.clone(), "only the KMS's certificate"),
        (
            key_set(CLIENT, 13, RECEIVER_SECRET),
            "is the client's, and an uploaded CSK needs the server's",
        ),
        (key_set("sip:other", 13, RECEIVER_SECRET), "give the receiver's key set"),
        (key_set("sip:other", 13, RECEIVER_SECRET).replace(IDENTIFIER, ""), "add the KmsInit"),
        (key_set(SERVER, 13, wrapped), "wrapped"),
        (key_set(SERVER, 12, KMS_PUBLIC) + &certificate, "no key set is for this period"),
    ] {
        expect_lack(&[&file], &payloads, words);
    }
}

#[test]
fn a_bad_response_gets_its_line_and_never_an_echo() {
    let whole = key_set(SERVER, 13, RECEIVER_SECRET);
    for (file, words) in [
        (whole.replace("0493af", "0493ae"), "line 3: UserDecryptKey is not a point on"),
        (whole.replace("0493af", "04"), "line 3: UserDecryptKey is not a SAKKE point"),
        (format!("\n\n{}", whole.replace(">13<", ">x<")), "line 4: KeyPeriodNo is not a number"),
        (whole.replace("</UserDecryptKey>", ""), "line 3: the XML is not well formed"),
        (whole[..400].into(), "cut short"),
        ("<KmsResponse><KmsError/></KmsResponse>".into(), "the KMS answered with an error"),
        (format!("mikey {}", hex::encode(i_message(CSK_ID))), "only an I_MESSAGE"),
    ] {
        with_files(&[&file], "", &[]).said(2, words);
    }
}

#[test]
fn a_clone_of_the_keys_may_have_fewer_than_the_one_that_opened_a_packet() {
    let opens = |keys: &mcptt_dissect::Keys, id: &str| {
        let file = capture_of(&[carried("application/mikey", i_message(id)), sealed(KEY, 6, id)]);
        let capture = mcptt_dissect::Capture::from_reader(std::io::Cursor::new(file));
        let record = capture.with_keys(keys.clone()).last().unwrap().unwrap();
        record.message().name().is_some()
    };
    let few: mcptt_dissect::Keys = "00".repeat(16).parse().unwrap();
    let mut many = few.clone();
    many.add(format!("{}\n{KEY}", "11".repeat(16)).as_bytes()).unwrap();
    assert!(opens(&many, "20000001"));
    assert!(!opens(&few, "20000002"));
}
