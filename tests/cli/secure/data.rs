//! Protected MCData. Python's `cryptography` made the message, as TS 33.180 8.5 describes.

use super::with_file;
use crate::run::*;
use crate::wire::*;

/// A DATA PAYLOAD with the text `hello`, under the PCK whose ID is 10000001.
const PROTECTED: &str = "430069a54e00000000010001101112131415161718191a1b1c1d1e1f10000001\
                         00001b1227cafd21eb82a04b0d788d56a28616872473313403da38e72214";

#[test]
fn it_opens_with_its_key_and_otherwise_names_it() {
    let body = octets(PROTECTED);
    let head = format!(
        "MESSAGE sip:b@example.org SIP/2.0\r\nFrom: <sip:a@example.org>;tag=1\r\n\
         To: <sip:b@example.org>\r\nCall-ID: 1\r\nCSeq: 1 MESSAGE\r\n\
         Content-Type: application/vnd.3gpp.mcdata-payload\r\nContent-Length: {}\r\n\r\n",
        body.len()
    );
    let capture = capture_of(&[[head.as_bytes(), &body].concat()]);
    let with_key = |key: &str| with_file(key, "--json", &capture).out;
    assert!(with_key("000102030405060708090a0b0c0d0e0f").contains(r#""text":"hello""#));
    for out in [with_key("ff0102030405060708090a0b0c0d0e0f"), piped("--json", &capture).out] {
        assert!(out.contains("10000001") && out.contains("give the PCK") && !out.contains("hello"));
    }
}
