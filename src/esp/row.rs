//! A row of `esp_sa`: family, source, destination, SPI, cipher, its key, integrity algorithm, its key.
//!
//! The addresses are not used. The keys show which row a packet belongs to, also behind a NAT.

use super::association::{Association, Cipher, Integrity};
use crate::ciphers::{Aead, Cbc, Hash};

/// `None` if the line is no such row. An error never repeats any of it.
pub(crate) fn parse_row(line: &str) -> Option<Result<Association, String>> {
    // A spreadsheet may have saved it with another separator, and without the quotes.
    let (family, _) = line.split_once([',', ';', '\t'])?;
    let separator = char::from(line.as_bytes()[family.len()]);
    let columns: Vec<_> = columns(line, separator).collect();
    let is_family = ["IPv4", "IPv6", "Any"].iter().any(|it| it.eq_ignore_ascii_case(columns[0]));
    is_family.then(|| association(&columns))
}

fn columns(line: &str, separator: char) -> impl Iterator<Item = &str> {
    const QUOTES: [char; 3] = ['"', '“', '”'];
    let mut is_quoted = false;
    let ends_column = move |c: char| {
        is_quoted ^= QUOTES.contains(&c);
        c == separator && !is_quoted
    };
    line.split(ends_column).map(|column| column.trim().trim_matches(QUOTES))
}

fn association(columns: &[&str]) -> Result<Association, String> {
    let &[_, _, _, spi, cipher_name, cipher_key, integrity_name, ref rest @ ..] = columns else {
        return Err(format!("a row of esp_sa has 8 columns, not {}", columns.len()));
    };
    let optional = |index| rest.get(index).copied().unwrap_or_default();
    let cipher = cipher(&cipher_name.to_ascii_uppercase(), &key(cipher_key)?)?;
    Ok(Association {
        spi: if spi == "*" { None } else { Some(number(spi, "the SPI")?) },
        integrity: match cipher {
            Cipher::Aead { .. } => Integrity { size: 0, hmac: None },
            _ => integrity(&integrity_name.to_ascii_uppercase(), key(optional(0))?)?,
        },
        cipher,
        sequence_high: match optional(1) {
            "64-bit" => number(optional(2), "the sequence number")?.to_be_bytes().into(),
            _ => Vec::new(),
        },
    })
}

fn hex_digits(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))
}

fn number(text: &str, name: &str) -> Result<u32, String> {
    let parsed = hex_digits(text).map_or_else(|| text.parse(), |it| u32::from_str_radix(it, 16));
    parsed.map_err(|_| format!("{name} must be a number of 32 bits, in decimal or after 0x in hex"))
}

/// Without `0x`, the characters themselves are the key, as they are for Wireshark.
fn key(text: &str) -> Result<Vec<u8>, String> {
    let Some(digits) = hex_digits(text.trim()) else { return Ok(text.into()) };
    hex::decode(digits).map_err(|_| "after 0x, a key must be pairs of hex digits".into())
}

fn cipher(name: &str, key: &[u8]) -> Result<Cipher, String> {
    let salted = |keyed: fn(&[u8]) -> Option<Aead>| {
        let (key, &salt) = key.split_last_chunk()?;
        Some(Cipher::Aead { cipher: keyed(key)?, salt })
    };
    let (cipher, sizes) = match without_source(name) {
        "NULL" => return Ok(Cipher::Null),
        "AES-CBC" => (Cbc::aes(key).map(Cipher::Cbc), "16, 24 or 32"),
        "TRIPLEDES-CBC" => (Cbc::triple_des(key).map(Cipher::Cbc), "24"),
        "AES-GCM" | "AES-GCM WITH 16 OCTET ICV" => (salted(Aead::aes_gcm), "20 or 36"),
        "CHACHA20 WITH POLY1305" => (salted(Aead::chacha20), "36"),
        _ => {
            return Err("the cipher must be NULL, AES-CBC, TripleDES-CBC, AES-GCM with 16 octet \
                        ICV, or ChaCha20 with Poly1305"
                .into());
        }
    };
    cipher.ok_or_else(|| {
        format!("this cipher's key has {sizes} octets, not {}; hex needs 0x before it", key.len())
    })
}

fn integrity(name: &str, key: Vec<u8>) -> Result<Integrity, String> {
    let (bits, hash) = match without_source(name) {
        "NULL" => (Some(0), None),
        "HMAC-MD5-96" => (Some(96), Some(Hash::Md5)),
        "HMAC-SHA-1-96" => (Some(96), Some(Hash::Sha1)),
        "HMAC-SHA-256-96" => (Some(96), Some(Hash::Sha256)),
        "HMAC-SHA-256-128" => (Some(128), Some(Hash::Sha256)),
        "HMAC-SHA-384-192" => (Some(192), Some(Hash::Sha384)),
        "HMAC-SHA-512-256" => (Some(256), Some(Hash::Sha512)),
        other => {
            (other.strip_prefix("ANY ").and_then(|it| it.split(' ').next()?.parse().ok()), None)
        }
    };
    let bits: usize = bits.ok_or(
        "the authentication must be NULL, an HMAC with MD5 or SHA, or such as 'ANY 96 bit \
         authentication [no checking]'",
    )?;
    Ok(Integrity { size: bits / 8, hmac: hash.filter(|_| !key.is_empty()).map(|hash| (hash, key)) })
}

/// `AES-CBC [RFC3602]` gives `AES-CBC`.
fn without_source(name: &str) -> &str {
    name.split('[').next().unwrap_or_default().trim()
}
