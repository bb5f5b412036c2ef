//! The key file. An error names the line and the cause, and never repeats any of its text.

use std::io::Read;
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::cipher::SessionKeys;
use super::derive::Master;
use super::key_error::KeyFileError;
use super::mikey::IMessage;
use super::store::{Complete, KeyStore, Tgk};
use crate::esp::{self, Association};
use crate::tls::KeyLogLine;

const MAX_SIZE: u64 = 16 << 20;
/// TS 33.180 has 16 octets, and one vendor's extension 32.
const TGK_SIZES: &[usize] = &[16, 32];

enum KeyLine {
    Complete(Complete),
    Bare(Tgk),
    Mikey(IMessage),
    User(String),
    Tls(KeyLogLine),
    Esp(Association),
}

/// Adds the file's keys to `store`, and returns its I_MESSAGEs.
pub(super) fn read(input: impl Read, store: &mut KeyStore) -> Result<Vec<IMessage>, KeyFileError> {
    let mut text = Vec::new();
    crate::text::as_utf8(input)
        .and_then(|input| input.take(MAX_SIZE + 1).read_to_end(&mut text))
        .map_err(|error| KeyFileError::of_file(error.to_string()))?;
    if text.len() as u64 > MAX_SIZE {
        return Err(KeyFileError::of_file("larger than the 16 MiB that a key file may have"));
    }
    let text = String::from_utf8_lossy(&text).replace("\r\n", "\n").replace('\r', "\n");
    let text = text.replace(['\u{feff}', '\x1a'], "");
    if text.trim_start().starts_with('<') || text.starts_with("HTTP/") && text.contains("\n<") {
        return read_responses(&text, store).map(|()| Vec::new());
    }
    read_lines(&text, store)
}

/// Several may follow each other, and HTTP's headers may come before the first.
fn read_responses(text: &str, store: &mut KeyStore) -> Result<(), KeyFileError> {
    let first =
        if text.starts_with("HTTP/") { text.find("\n<").map(|at| at + 1) } else { text.find('<') };
    let (before, mut rest) = text.split_at(first.unwrap_or(0));
    let mut lines = before.matches('\n').count();
    while let Some(inside) = rest.strip_prefix('<') {
        let response;
        (response, rest) = rest.split_at(inside.find("<?xml ").map_or(rest.len(), |at| at + 1));
        store.kms.read(response).map_err(|error| error.after(lines))?;
        lines += response.matches('\n').count();
    }
    Ok(())
}

fn read_lines(text: &str, store: &mut KeyStore) -> Result<Vec<IMessage>, KeyFileError> {
    let lines = (1..).zip(text.split_inclusive('\n'));
    let mut lines = lines.filter(|(_, line)| !is_comment(line)).peekable();
    if lines.peek().is_none() {
        return Err(KeyFileError::of_file(
            "it holds no key; give a key in hex on a line of its own, a TLS key log, esp_sa, or a \
             KMS response in XML",
        ));
    }
    let (mut messages, mut follows_key_log) = (Vec::new(), false);
    for (number, line) in lines {
        let parsed = match parse_line(line.trim()) {
            Ok(parsed) => parsed,
            // The program that writes a key log may be in the middle of a line.
            Err(_) if follows_key_log && !line.ends_with('\n') => break,
            Err(what) => return Err(KeyFileError::at(number, what)),
        };
        follows_key_log = matches!(parsed, KeyLine::Tls(_));
        match parsed {
            KeyLine::Complete(key) => store.add(key),
            KeyLine::Bare(key) => store.bare.push(key),
            KeyLine::Mikey(message) => messages.push(message),
            KeyLine::User(uri) => store.users.push(uri),
            KeyLine::Tls(line) => Arc::make_mut(&mut store.key_log).add(line),
            KeyLine::Esp(row) => Arc::make_mut(&mut store.associations).push(row),
        }
    }
    Ok(messages)
}

/// Or empty. A spreadsheet puts quotes around a comment, and separators on an empty line.
fn is_comment(line: &str) -> bool {
    let rest = line.trim_start_matches(|c: char| c.is_whitespace() || "\",;".contains(c));
    rest.is_empty() || rest.starts_with('#')
}

fn parse_line(line: &str) -> Result<KeyLine, String> {
    if let Some(row) = esp::parse_row(line) {
        return row.map(KeyLine::Esp);
    }
    let line = line.split('#').next().unwrap_or_default().trim();
    if let Some(secret) = KeyLogLine::parse(line) {
        return Ok(KeyLine::Tls(secret?));
    }
    let (first, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let items = rest.to_lowercase().split('=').map(str::trim).collect::<Vec<_>>().join("=");
    let words = items.split_whitespace();
    match first.to_lowercase().as_str() {
        "tgk" => tgk(&Items::parse(words, &["key", "id", "rand", "cs-id"])?),
        "master" => master(&Items::parse(words, &["key", "salt", "mki"])?),
        "mikey" | "a=key-mgmt:mikey" => mikey(rest),
        "user" => user(rest),
        _ => Ok(KeyLine::Bare(Tgk { key: bare_key(line)?, id: None, cs_id: None })),
    }
}

fn mikey(coded: &str) -> Result<KeyLine, String> {
    let why = "after 'mikey' must come an I_MESSAGE on one line, in base64 (it starts with ARo) or \
               hex (011a)";
    Ok(KeyLine::Mikey(IMessage::read(coded.as_bytes()).ok_or(why)?))
}

fn user(uri: &str) -> Result<KeyLine, String> {
    let uri = uri.trim().trim_matches(['<', '>', '"']);
    if !uri.contains(':') || uri.contains(char::is_whitespace) {
        return Err("after 'user' must come one MCPTT ID, such as sip:alice@example.org".into());
    }
    Ok(KeyLine::User(uri.into()))
}

fn tgk(items: &Items<'_>) -> Result<KeyLine, String> {
    let cs_id = items.get("cs-id").map(str::parse).transpose();
    let tgk = Tgk {
        cs_id: cs_id.map_err(|_| "cs-id must be a number from 0 to 255")?,
        key: items.octets("key", TGK_SIZES)?,
        id: items.get("id").map(|_| items.array("id")).transpose()?,
    };
    Ok(match items.get("rand") {
        Some(_) => KeyLine::Complete(Complete::Tgk { tgk, rand: items.octets("rand", &[])? }),
        None => KeyLine::Bare(tgk),
    })
}

fn master(items: &Items<'_>) -> Result<KeyLine, String> {
    let master = Master { key: items.array("key")?, salt: items.octets("salt", &[12, 14])? };
    let mki = items.get("mki").map(|_| items.octets("mki", &[4, 8])).transpose()?;
    Ok(KeyLine::Complete(Complete::Master { session: SessionKeys::new(&master), master, mki }))
}

/// As logs and debuggers print one: hex, with anything usual between its octets, or base64.
fn bare_key(line: &str) -> Result<Vec<u8>, String> {
    let lower = line.to_lowercase();
    let groups = lower.split(|c: char| c.is_whitespace() || ":,-\"'".contains(c));
    let digits: String = groups.map(|group| group.trim_start_matches("0x")).collect();
    if digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        let key = hex::decode(&digits).ok().filter(|key| TGK_SIZES.contains(&key.len()));
        return key.ok_or_else(|| format!("a key has 32 hex digits, not {}", digits.len()));
    }
    let key = STANDARD.decode(line).ok().filter(|key| TGK_SIZES.contains(&key.len()));
    key.ok_or_else(|| {
        "a line must be a key alone, in hex or base64, or start with 'tgk', 'master', 'mikey' or \
         'user', or be from a TLS key log or esp_sa"
            .into()
    })
}

struct Items<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Items<'a> {
    fn parse(words: impl Iterator<Item = &'a str>, names: &[&str]) -> Result<Self, String> {
        let mut items = Self(Vec::new());
        for (index, word) in words.enumerate() {
            match word.split_once('=').filter(|(name, _)| names.contains(name)) {
                Some((name, _)) if items.get(name).is_some() => {
                    return Err(format!("{name} is given twice"));
                }
                Some(item) => items.0.push(item),
                None => {
                    return Err(format!("word {} is none of {}=", index + 2, names.join("=, ")));
                }
            }
        }
        Ok(items)
    }

    fn get(&self, wanted: &str) -> Option<&'a str> {
        self.0.iter().find(|(name, _)| *name == wanted).map(|&(_, value)| value)
    }

    /// With no `sizes`, any will do.
    fn octets(&self, name: &str, sizes: &[usize]) -> Result<Vec<u8>, String> {
        let value = self
            .get(name)
            .filter(|value| !value.is_empty())
            .ok_or_else(|| format!("{name}= is missing or empty"))?;
        let octets =
            hex::decode(value.trim_start_matches("0x").replace(':', "")).map_err(|error| {
                match error {
                    hex::FromHexError::OddLength => {
                        format!("{name} has an odd number of hex digits")
                    }
                    _ => format!("{name} has a character that is not a hex digit"),
                }
            })?;
        if sizes.is_empty() || sizes.contains(&octets.len()) {
            return Ok(octets);
        }
        let sizes: Vec<_> = sizes.iter().map(usize::to_string).collect();
        Err(format!("{name} must have {} octets, not {}", sizes.join(" or "), octets.len()))
    }

    fn array<const N: usize>(&self, name: &str) -> Result<[u8; N], String> {
        let octets = self.octets(name, &[N])?;
        Ok(std::array::from_fn(|index| octets[index]))
    }
}
