//! Text in and out: files as people save them, untrusted text made safe to show, counts in words.

use std::io::{self, Cursor, Read};

use encoding_rs::mem::decode_latin1;
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// Reads the first `count` octets, or all if there are fewer, and puts them back in front.
pub(crate) fn peek<R: Read>(mut input: R, count: u64) -> io::Result<(Vec<u8>, impl Read + use<R>)> {
    let mut start = Vec::new();
    input.by_ref().take(count).read_to_end(&mut start)?;
    Ok((start.clone(), Cursor::new(start).chain(input)))
}

/// Turns UTF-16, with or without a byte order mark, into UTF-8, and drops a UTF-8 mark.
pub(crate) fn as_utf8<R: Read>(input: R) -> io::Result<impl Read + use<R>> {
    let (start, input) = peek(input, 2)?;
    let unmarked = match start[..] {
        [1..=0x7f, 0] => Some(UTF_16LE),
        [0, 1..=0x7f] => Some(UTF_16BE),
        _ => None,
    };
    Ok(DecodeReaderBytesBuilder::new().encoding(unmarked).build(input))
}

/// Characters that move the cursor, reorder a line or cannot be seen (Default_Ignorable_Code_Point).
pub(crate) fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(u32::from(c), 0xad | 0x34f | 0x61c | 0x115f..=0x1160 | 0x17b4..=0x17b5
            | 0x180b..=0x180f | 0x200b..=0x200f | 0x2028..=0x202e | 0x2060..=0x206f | 0x3164
            | 0xfe00..=0xfe0f | 0xfeff | 0xffa0 | 0xfff0..=0xfffb | 0x1bca0..=0x1bca3
            | 0x1d173..=0x1d17a | 0xe0000..=0xe0fff)
}

/// Whether all pass the test. With blocks of a fixed size and no early exit within one, the
/// compiler tests a block at once. The last block overlaps the one before.
#[inline(always)]
pub(crate) fn all_octets(octets: &[u8], test: impl Fn(u8) -> bool) -> bool {
    let Some(last) = octets.last_chunk() else { return octets.iter().all(|&octet| test(octet)) };
    let faults =
        |block: &[u8; 16]| block.iter().fold(0, |any, &octet| any | u8::from(!test(octet)));
    for block in octets.as_chunks().0 {
        if faults(block) != 0 {
            return false;
        }
    }
    faults(last) == 0
}

#[inline]
pub(crate) fn is_printable_ascii(octets: &[u8]) -> bool {
    all_octets(octets, |octet| (b' '..=b'~').contains(&octet))
}

/// Appends octets that are known to be ASCII.
#[inline(always)]
pub(crate) fn push_ascii(out: &mut String, octets: &[u8]) {
    if octets.len() <= 4 {
        for octet in octets {
            out.push(char::from(octet & 0x7f));
        }
    } else {
        // ASCII is Latin-1 too, and is told from the rest of that sooner than from other UTF-8.
        out.push_str(&decode_latin1(octets));
    }
}

/// Appends untrusted octets as text, with escapes for all that a terminal could act on.
pub(crate) fn push_escaped(out: &mut String, octets: &[u8]) {
    if is_printable_ascii(octets) {
        push_ascii(out, octets);
    } else {
        push_with_escapes(out, octets);
    }
}

#[cold]
fn push_with_escapes(out: &mut String, octets: &[u8]) {
    for chunk in octets.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                _ if !is_unsafe(c) => out.push(c),
                ..='\x7f' => out.push_str(&format!("\\x{:02x}", c as u32)),
                _ => out.extend(c.escape_unicode()),
            }
        }
        out.extend(chunk.invalid().iter().map(|octet| format!("\\x{octet:02x}")));
    }
}

pub(crate) fn escaped(text: &str) -> String {
    let mut out = String::new();
    push_escaped(&mut out, text.as_bytes());
    out
}

/// `9,120`.
pub(crate) fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// `1 frame`, `9,120 frames`.
pub(crate) fn counted(number: impl TryInto<u64>, noun: &str) -> String {
    let number = number.try_into().unwrap_or(u64::MAX);
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_what_a_terminal_would_act_on() {
        let mut out = String::new();
        push_escaped(&mut out, b"a\x1b[2J\xe9\xe2\x80\xae\xc2\x9b\xc3\xa9");
        assert_eq!(out, "a\\x1b[2J\\xe9\\u{202e}\\u{9b}é");
    }

    #[test]
    fn counts_in_words() {
        assert_eq!(counted(1, "frame"), "1 frame");
        assert_eq!(counted(1_002_030, "frame"), "1,002,030 frames");
    }
}
