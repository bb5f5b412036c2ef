//! The key log that `SSLKEYLOGFILE` makes a TLS library write (RFC 9850).

use std::collections::HashMap;

/// Beyond it, the secrets that a capture embeds start a new log. A key file cannot have so many.
const MAX_SECRETS: usize = 250_000;

pub(super) type Random = [u8; 32];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Client,
    Server,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Label {
    /// The one secret of TLS 1.2.
    Master,
    Handshake(Role),
    Traffic(Role),
}

/// It has no `Debug`, so that it cannot end up in any output.
pub(crate) struct KeyLogLine {
    /// `None` for a secret that opens no record, such as the exporter's.
    secret: Option<(Random, Label, Vec<u8>)>,
}

impl KeyLogLine {
    /// `None` if it is no line of a key log. An error never repeats any of it.
    pub fn parse(line: &str) -> Option<Result<Self, &'static str>> {
        let words = line.split(|c: char| c.is_whitespace() || "\",;".contains(c));
        let mut words = words.filter(|word| !word.is_empty());
        let label = match words.next()?.to_ascii_uppercase().as_str() {
            "CLIENT_RANDOM" => Label::Master,
            "CLIENT_HANDSHAKE_TRAFFIC_SECRET" => Label::Handshake(Role::Client),
            "SERVER_HANDSHAKE_TRAFFIC_SECRET" => Label::Handshake(Role::Server),
            "CLIENT_TRAFFIC_SECRET_0" => Label::Traffic(Role::Client),
            "SERVER_TRAFFIC_SECRET_0" => Label::Traffic(Role::Server),
            other => {
                let has_random = other.contains('_') && words.next().and_then(random).is_some();
                return (has_random || other == "RSA").then_some(Ok(Self { secret: None }));
            }
        };
        let Some(random) = words.next().and_then(random) else {
            return Some(Err(
                "in a TLS key log, a client random of 64 hex digits follows the label",
            ));
        };
        let is_whole = |it: &Vec<u8>| it.len() == 48 || it.len() == 32 && label != Label::Master;
        Some(match words.next().and_then(|word| hex::decode(word).ok()).filter(is_whole) {
            Some(secret) => Ok(Self { secret: Some((random, label, secret)) }),
            None => Err("in a TLS key log, a secret has 96 hex digits, or 64 in TLS 1.3"),
        })
    }
}

fn random(word: &str) -> Option<Random> {
    hex::decode(word).ok()?.try_into().ok()
}

#[derive(Clone, Default)]
pub(crate) struct KeyLog {
    secrets: HashMap<(Random, Label), Vec<u8>>,
    /// Counts the lines, so that a session that lacks its secret knows when to look again.
    lines: u64,
}

impl KeyLog {
    pub fn add(&mut self, line: KeyLogLine) {
        self.lines += 1;
        let Some((random, label, secret)) = line.secret else { return };
        if self.secrets.len() >= MAX_SECRETS {
            self.secrets.clear();
        }
        // An unfinished line may have the first 32 octets of 48.
        let known = self.secrets.entry((random, label)).or_default();
        if !known.starts_with(&secret) {
            *known = secret;
        }
    }

    /// Adds the lines of a Decryption Secrets Block that can be read.
    pub fn add_embedded(&mut self, text: &[u8]) {
        let text = String::from_utf8_lossy(text);
        for line in text.split(['\r', '\n', '\u{feff}']).filter_map(KeyLogLine::parse).flatten() {
            self.add(line);
        }
    }

    pub fn lines(&self) -> u64 {
        self.lines
    }

    pub(super) fn secret(&self, random: Random, label: Label) -> Option<&[u8]> {
        self.secrets.get(&(random, label)).map(Vec::as_slice)
    }
}
