//! The key file. An error names the line and the cause, and never repeats any of its text.

use std::fmt;
use std::io::Read;

use super::derive::{Key, Master};

const MAX_SIZE: u64 = 16 << 20;

#[derive(Clone)]
pub(super) enum Entry {
    Tgk {
        key: Key,
        id: [u8; 4],
        rand: Vec<u8>,
        cs_id: Option<u8>,
    },
    /// An empty MKI stands for none.
    Master {
        master: Master,
        mki: Vec<u8>,
    },
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct KeyFileError {
    line: Option<usize>,
    what: String,
}

impl fmt::Display for KeyFileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.what),
            None => f.write_str(&self.what),
        }
    }
}

pub(super) fn read(input: impl Read) -> Result<Vec<Entry>, KeyFileError> {
    let whole = |what: String| KeyFileError { line: None, what };
    let mut text = Vec::new();
    crate::text::as_utf8(input)
        .and_then(|input| input.take(MAX_SIZE + 1).read_to_end(&mut text))
        .map_err(|error| whole(error.to_string()))?;
    if text.len() as u64 > MAX_SIZE {
        return Err(whole("larger than the 16 MiB that a key file may have".into()));
    }
    let text = String::from_utf8_lossy(&text)
        .to_lowercase()
        .replace("\r\n", "\n")
        .replace(['\u{feff}', '\x1a'], "");
    let mut entries = Vec::new();
    for (index, line) in text.split(['\n', '\r']).enumerate() {
        let line = line.split('#').next().unwrap_or_default();
        let on_line = |what| KeyFileError { line: Some(index + 1), what };
        if let Some(entry) = parse_line(line).map_err(on_line)? {
            entries.push(entry);
        }
    }
    if entries.is_empty() {
        return Err(whole(
            "it holds no key; a line reads 'tgk key=HEX id=HEX rand=HEX' or \
             'master key=HEX salt=HEX'"
                .into(),
        ));
    }
    Ok(entries)
}

fn parse_line(line: &str) -> Result<Option<Entry>, String> {
    let line = line.split('=').map(str::trim).collect::<Vec<_>>().join("=");
    let mut words = line.split_whitespace();
    Ok(Some(match words.next() {
        None => return Ok(None),
        Some("tgk") => {
            let items = Items::parse(words, &["key", "id", "rand", "cs-id"])?;
            let cs_id = items
                .get("cs-id")
                .map(str::parse)
                .transpose()
                .map_err(|_| "cs-id must be a number from 0 to 255")?;
            Entry::Tgk {
                key: items.array("key")?,
                id: items.array("id")?,
                rand: items.octets("rand", &[])?,
                cs_id,
            }
        }
        Some("master") => {
            let items = Items::parse(words, &["key", "salt", "mki"])?;
            let master =
                Master { key: items.array("key")?, salt: items.octets("salt", &[12, 14])? };
            let mki =
                if items.get("mki").is_some() { items.octets("mki", &[4, 8])? } else { Vec::new() };
            Entry::Master { master, mki }
        }
        Some(_) => return Err("a line must start with 'tgk' or 'master'".into()),
    }))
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
