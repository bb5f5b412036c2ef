//! Builds frames around one request, and checks that it is found in them.

use serde_json::json;

use crate::run::*;
use crate::wire::*;

pub fn request() -> Vec<u8> {
    mcpt(0, &[priority(5)])
}

pub fn packet() -> Vec<u8> {
    udp(client(), server(), &request())
}

pub fn read(args: &str, link: u32, frames: &[Vec<u8>]) -> Ran {
    piped(
        args,
        &[pcap_header(link), frames.iter().flat_map(|frame| pcap_record(0, frame)).collect()]
            .concat(),
    )
}

/// The frames hold the request and nothing else, complete at the last of them.
#[track_caller]
pub fn expect(link: u32, frames: &[Vec<u8>], tunnels: &[&str]) {
    let ran = read("--json", link, frames);
    let found =
        ["frame", "src/port", "dst/ip", "tunnels", "hex", "findings"].map(|key| ran.column(key));
    assert_eq!(
        json!(found),
        json!([[frames.len()], [41002], ["192.0.2.1"], [tunnels], [hex::encode(request())], [[]]]),
        "{}",
        ran.err
    );
    assert_eq!(ran.err, "");
}

pub fn behind(header: &str, inner: &[u8]) -> Vec<u8> {
    [&octets(&header.replace("MACS", &hex::encode(MAC_ADDRESSES))), inner].concat()
}

pub fn outer(protocol: u8, payload: &[u8]) -> Vec<u8> {
    ip("198.51.100.1".parse().unwrap(), "198.51.100.2".parse().unwrap(), protocol, payload)
}

pub fn outer_udp(port: u16, payload: &[u8]) -> Vec<u8> {
    udp(address("198.51.100.1:50000"), address(&format!("198.51.100.2:{port}")), payload)
}
