//! The names that hosts files give to addresses.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::net::{IpAddr, SocketAddr};

use encoding_rs::WINDOWS_1252;

use crate::text::{as_utf8, is_unsafe};

const MAX_FILE: u64 = 16 << 20;
/// As in the DNS.
const MAX_NAME: usize = 253;

/// Knows no names by default. A name has no spaces and no control characters, but may have
/// whatever else a page or a diagram must escape.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hosts(Option<&'static BTreeMap<IpAddr, String>>);

impl Hosts {
    pub fn is_empty(self) -> bool {
        self.0.is_none()
    }

    #[inline]
    pub fn name(self, address: IpAddr) -> Option<&'static str> {
        self.0?.get(&address.to_canonical()).map(String::as_str)
    }

    /// `radio-7:41002`, or the address and the port if there is no name.
    pub fn endpoint(self, endpoint: SocketAddr) -> String {
        match self.name(endpoint.ip()) {
            Some(name) => format!("{name}:{}", endpoint.port()),
            None => endpoint.to_string(),
        }
    }

    /// All that have this name, in any case.
    pub fn addresses(self, name: &str) -> impl Iterator<Item = IpAddr> {
        let entries = self.0.into_iter().flatten();
        entries.filter(|(_, known)| known.eq_ignore_ascii_case(name)).map(|(address, _)| *address)
    }
}

/// Gathers the names of several files. The last name of an address counts, as in tshark.
#[derive(Default)]
pub(crate) struct HostsBuilder(BTreeMap<IpAddr, String>);

/// What one file held.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct HostsRead {
    pub names: usize,
    /// The number of each line that was of no use, and why.
    pub skipped: Vec<(usize, &'static str)>,
}

impl HostsBuilder {
    pub fn read(&mut self, file: impl Read) -> io::Result<HostsRead> {
        let mut octets = Vec::new();
        as_utf8(file)?.take(MAX_FILE + 1).read_to_end(&mut octets)?;
        if octets.len() as u64 > MAX_FILE {
            return Err(io::Error::other("a hosts file may have at most 16 MiB"));
        }
        let text = match str::from_utf8(&octets) {
            Ok(text) => text.into(),
            Err(_) => WINDOWS_1252.decode(&octets).0,
        };
        let mut read = HostsRead::default();
        for (index, line) in text.lines().flat_map(|line| line.split('\r')).enumerate() {
            match entry(line) {
                Ok(Some((address, name))) => {
                    self.0.insert(address, name.into());
                    read.names += 1;
                }
                Ok(None) => {}
                Err(why) => read.skipped.push((index + 1, why)),
            }
        }
        Ok(read)
    }

    /// The names then stay for the rest of the run, so that every view can hold them for free.
    pub fn finish(self) -> Hosts {
        if self.0.is_empty() { Hosts(None) } else { Hosts(Some(Box::leak(Box::new(self.0)))) }
    }
}

/// `ADDRESS NAME [ALIAS…] [# comment]`
fn entry(line: &str) -> Result<Option<(IpAddr, &str)>, &'static str> {
    let content = line.split('#').next().unwrap_or_default();
    // Joined files have byte order marks inside, and DOS ends a file with Ctrl-Z.
    let parts = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\x1a');
    let mut words = content.split(parts).filter(|word| !word.is_empty());
    let Some(first) = words.next() else { return Ok(None) };
    let without_zone = first.trim_matches(['[', ']']).split('%').next().unwrap_or_default();
    let address: IpAddr =
        without_zone.parse().map_err(|_| "it should start with an IPv4 or IPv6 address")?;
    match words.next() {
        None => Err("a name should follow the address"),
        Some(name) if name.len() > MAX_NAME => Err("the name is longer than 253 octets"),
        Some(name) if name.contains(is_unsafe) => Err("the name has a control character"),
        Some(name) => Ok(Some((address.to_canonical(), name))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(file: &[u8]) -> (Hosts, HostsRead) {
        let mut builder = HostsBuilder::default();
        let read = builder.read(file).unwrap();
        (builder.finish(), read)
    }

    #[test]
    fn reads_a_file_however_it_was_saved() {
        let text = "192.0.2.1\tSüd alias # server\n\n# none\n2001:db8::1%eth0 radio-7";
        let utf16 = |mark: &str, order: fn(u16) -> [u8; 2]| -> Vec<u8> {
            format!("{mark}{text}").encode_utf16().flat_map(order).collect()
        };
        for file in [
            text.into(),
            format!("\u{feff}{}\x1a", text.replace('\n', "\r\n")).into(),
            text.replace('\n', "\r").replace('\t', "\u{a0}").into(),
            WINDOWS_1252.encode(text).0.into_owned(),
            utf16("\u{feff}", u16::to_le_bytes),
            utf16("", u16::to_be_bytes),
        ] {
            let (hosts, read) = read(&file);
            assert_eq!(read, HostsRead { names: 2, skipped: Vec::new() });
            assert_eq!(hosts.endpoint("192.0.2.1:6002".parse().unwrap()), "Süd:6002");
            assert_eq!(hosts.name("2001:db8::1".parse().unwrap()), Some("radio-7"));
            assert_eq!(hosts.endpoint("[::2]:5".parse().unwrap()), "[::2]:5");
        }
    }

    #[test]
    fn a_bad_line_is_named_and_loses_no_other() {
        let (hosts, read) = read(b"radio 192.0.2.1\n192.0.2.2\r\n192.0.2.3 a\x1b[2J\n::1 a\n::1 b");
        assert_eq!(read.skipped.iter().map(|(line, _)| *line).collect::<Vec<_>>(), [1, 2, 3]);
        assert_eq!(hosts.name("::1".parse().unwrap()), Some("b"));
    }
}
