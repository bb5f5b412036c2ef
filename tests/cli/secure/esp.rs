//! Encrypted ESP. Scapy made the packets: each is a Floor Release with the SPI 0x1001.

use serde_json::json;

use super::with_file;
use crate::run::*;
use crate::wire::*;

/// A name, and the size of its key. The octets of a key count up from 1.
type Algorithm = (&'static str, u8);

const PACKETS: [(Algorithm, Algorithm, &str); 5] = [
    (
        ("AES-CBC [RFC3602]", 16),
        ("HMAC-SHA-1-96 [RFC2404]", 20),
        "0000100100000001941b2eda0cd6a8843e288f73bb57d46983f9bdf8cfcc33e2\
         bfc7476acdbe020e42ca361ab80cb4046aeb74921eeaf882c7411e956b131b5e\
         8139a201",
    ),
    (
        ("TripleDES-CBC [RFC2451]", 24),
        ("HMAC-MD5-96 [RFC2403]", 16),
        "00001001000000018498cb8c0b1cf035c744b5149abc290ccad5012dee9f0b5f\
         912cf23fa7958a2bfb9795a7b0fba47ac5c6e7d0",
    ),
    (
        ("AES-CBC [RFC3602]", 32),
        ("HMAC-SHA-512-256 [RFC4868]", 16),
        "0000100100000001344b5e9b3c909f5e5ef0186fb87d27048d320221cd11bb20\
         50f5ff5ffda17013429495bd252ec534029e990e2d0688ca3758bb9e599ebb42\
         c840f908257b570dea9af757d7ded6cb9bd9aefe1ea567a6",
    ),
    (
        ("AES-GCM with 16 octet ICV [RFC4106]", 20),
        ("NULL", 0),
        "000010010000000135b1afe1fcc559e3bcc166c07fb5447fd8de35bb4ecff267\
         963e4a233f042259a91f1c5da01aaf903d5311839d599470",
    ),
    (
        ("ChaCha20 with Poly1305 [RFC7634]", 36),
        ("NULL", 0),
        "0000100100000001e059c74b28ffbc2cb28886436f374097b3988e8cae2e6424\
         9cfd762a8557bb1dfdedc7d109cbcae558e1ba7387248b0c",
    ),
];

fn row(spi: &str, cipher: Algorithm, integrity: Algorithm) -> String {
    let columns = |(name, size): Algorithm| {
        format!(r#""{name}","0x{}""#, hex::encode((1..=size).collect::<Vec<_>>()))
    };
    format!(r#""IPv4","192.0.2.10","*","{spi}",{},{}"#, columns(cipher), columns(integrity))
}

fn capture(packet: &str) -> Vec<u8> {
    Capture::default().packet(0.0, &ip(client().ip(), server().ip(), 50, &octets(packet))).pcap()
}

#[track_caller]
fn assert_opens(file: &str, packet: &str) {
    let ran = with_file(file, "--json", &capture(packet));
    assert_eq!((ran.column("message"), &*ran.err), (json!(["Floor Release"]), ""), "{file}");
}

#[test]
fn each_cipher_opens_its_packet() {
    for (cipher, integrity, packet) in PACKETS {
        assert_opens(&row("0x00001001", cipher, integrity), packet);
    }
    let row = row("4097", ("AES-GCM with 16 octet ICV [RFC4106]", 36), ("NULL", 0));
    let extended = "00001001000000019f80b7e220c0831616c7b66819e2a9f4ba7d4353e8131e88\
                    eeba6d3b0cd94d362464f2c7f9c1348af72dd600d76b8428";
    assert_opens(&(row + r#","64-bit","7""#), extended);
}

#[test]
fn the_row_is_found_among_others_however_the_file_was_saved() {
    let (cipher, integrity, packet) = PACKETS[0];
    let unchecked = ("ANY 96 bit authentication [no checking]", 0);
    let file = [row("*", (cipher.0, 32), unchecked), row("*", cipher, integrity)].join("\n");
    assert_opens(&file, packet);
    assert_opens(
        &format!("\u{feff}# SAs;;\r\n{}", file.replace('"', "").replace(',', ";")),
        packet,
    );
}

#[test]
fn each_cause_has_its_line() {
    let (cipher, integrity, packet) = PACKETS[0];
    let capture = capture(packet);
    piped("", &capture).said(0, "1 ESP packet not decrypted (SPI 0x00001001): give the IPsec keys");
    with_file(row("0x1002", cipher, integrity), "", &capture).said(0, "no row for that SPI");
    for (cipher, integrity) in [((cipher.0, 32), integrity), (cipher, (integrity.0, 19))] {
        with_file(row("0x1001", cipher, integrity), "", &capture).said(0, "does not fit");
    }
    with_file(row("0x1001", (cipher.0, 15), integrity), "", &capture)
        .said(2, "line 1: this cipher's key has 16, 24 or 32 octets, not 15");
}
