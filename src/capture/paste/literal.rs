//! Octets as programs print them when nobody has asked for hex.

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

/// Python's `b'\x80\xcc\x00\x03MCPT'`.
pub(super) fn python_bytes(line: &str) -> Option<Vec<u8>> {
    let start = line.find("b'").into_iter().chain(line.find("b\"")).min()?;
    let (&quote, mut rest) = line.as_bytes()[start + 1..].split_first()?;
    let mut octets = Vec::new();
    loop {
        let (octet, size) = match *rest {
            [b'\\', b'x', high, low, ..] => (hex::decode([high, low]).ok()?[0], 4),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', escaped, ..] => (escaped, 2),
            [end, ..] if end == quote => return Some(octets),
            [plain, ..] => (plain, 1),
            [] => return None,
        };
        octets.push(octet);
        rest = &rest[size..];
    }
}

/// Java's `[-128, -52, 0, 3]`, or the same without signs.
pub(super) fn decimal_list(line: &str) -> Option<Vec<u8>> {
    let octet =
        |number: &str| number.parse().ok().or_else(|| number.parse().ok().map(i8::cast_unsigned));
    let list = |part: &str| {
        let numbers = part.split_once(']')?.0.split([',', ' ']).filter(|word| !word.is_empty());
        numbers.map(octet).collect::<Option<Vec<u8>>>()
    };
    line.split('[').skip(1).filter_map(list).max_by_key(Vec::len)
}

/// The words of a line that could be base64, in either alphabet.
pub(super) fn base64_words(line: &str) -> impl DoubleEndedIterator<Item = &str> {
    line.split(|c: char| !c.is_ascii_alphanumeric() && !"+/-_".contains(c))
        .filter(|word| !word.is_empty())
}

/// The whole octets of unpadded base64 that may stop anywhere.
pub(super) fn from_base64(symbols: &str) -> Vec<u8> {
    let config = GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true);
    let usable = &symbols[..symbols.len() - usize::from(symbols.len() % 4 == 1)];
    let standard = usable.replace('-', "+").replace('_', "/");
    GeneralPurpose::new(&base64::alphabet::STANDARD, config).decode(standard).unwrap_or_default()
}
