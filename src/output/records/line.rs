//! Writes a record with serde, as JSON that is safe to show.

use std::io;
use std::net::{IpAddr, SocketAddr};

use serde::Serialize;

use crate::text::is_unsafe;

/// JSON is read in terminals too, so it also escapes the characters that would act on one.
struct TerminalSafe;

impl serde_json::ser::Formatter for TerminalSafe {
    fn write_string_fragment<W: ?Sized + io::Write>(
        &mut self,
        out: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        for piece in fragment.split_inclusive(is_unsafe) {
            match piece.char_indices().next_back() {
                Some((at, c)) if is_unsafe(c) => {
                    write!(out, "{}\\u{:04x}", &piece[..at], c as u32)?
                }
                _ => out.write_all(piece.as_bytes())?,
            }
        }
        Ok(())
    }
}

pub(in crate::output) fn push(out: &mut String, value: &impl Serialize) {
    let mut octets = Vec::with_capacity(256);
    value
        .serialize(&mut serde_json::Serializer::with_formatter(&mut octets, TerminalSafe))
        .expect("records have only text keys");
    out.push_str(&String::from_utf8_lossy(&octets));
}

pub(in crate::output) fn push_line(out: &mut String, record: &impl Serialize) {
    push(out, record);
    out.push('\n');
}

#[derive(Serialize)]
pub(super) struct Endpoint {
    ip: IpAddr,
    port: u16,
}

impl From<SocketAddr> for Endpoint {
    fn from(address: SocketAddr) -> Self {
        Self { ip: address.ip(), port: address.port() }
    }
}
