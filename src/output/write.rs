//! Appending numbers and addresses. These are on the hot path, so they avoid `fmt`.

use std::net::{IpAddr, SocketAddr};

/// `write!` to a string, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{
        let _ = std::fmt::Write::write_fmt(&mut *$out, format_args!($($format)*));
    }};
}
pub(super) use put;

pub(super) trait Append {
    fn number(&mut self, number: impl itoa::Integer + TryInto<u8>);
    /// The last three digits, with leading zeros.
    fn three_digits(&mut self, number: u32);
    fn hex(&mut self, octets: &[u8]);
    fn address(&mut self, address: IpAddr);
    fn endpoint(&mut self, endpoint: SocketAddr);
    fn spaces(&mut self, count: usize);
    fn end_line(&mut self);
}

const fn hex_digit(nibble: u8) -> u8 {
    b'0' + nibble + (nibble.cast_signed() > 9) as u8 * (b'a' - b'9' - 1)
}

/// Every number of so many digits in a base, one after another.
const fn all_numbers<const SIZE: usize>(base: usize, digits: usize) -> [u8; SIZE] {
    let mut table = [0; SIZE];
    let mut at = 0;
    while at < SIZE {
        let place = base.pow((digits - 1 - at % digits) as u32);
        table[at] = hex_digit((at / digits / place % base) as u8);
        at += 1;
    }
    table
}

const fn ascii(table: &[u8]) -> &str {
    match str::from_utf8(table) {
        Ok(text) => text,
        Err(_) => panic!("digits are ASCII"),
    }
}

// A piece of a size that is known when compiling is copied without a call.
const TRIPLES: &str = ascii(&all_numbers::<3000>(10, 3));
const HEX_PAIRS: &str = ascii(&all_numbers::<512>(16, 2));

#[inline(always)]
fn triple(number: usize) -> &'static str {
    &TRIPLES[3 * number..3 * number + 3]
}

#[inline(always)]
fn push_octet(out: &mut String, octet: u8) {
    if octet < 100 { out.number(octet) } else { out.push_str(triple(octet.into())) }
}

#[inline(never)]
fn push_long_number(out: &mut String, number: impl itoa::Integer) {
    out.push_str(itoa::Buffer::new().format(number));
}

const HEX_BLOCK: usize = 128;

/// The compiler turns the loops into vector instructions.
#[inline(always)]
fn push_hex_block(out: &mut String, block: &[u8]) {
    /// Aligned text is checked for UTF-8 in steps of 16 octets.
    #[repr(align(16))]
    struct Digits([[u8; 2]; HEX_BLOCK]);
    let mut digits = Digits([[0; 2]; HEX_BLOCK]);
    for (pair, octet) in digits.0.iter_mut().zip(block) {
        *pair = [octet >> 4, octet & 15];
    }
    let digits = digits.0[..block.len().next_multiple_of(16)].as_flattened_mut();
    for digit in digits.iter_mut() {
        *digit = hex_digit(*digit);
    }
    if let Ok(text) = str::from_utf8(digits) {
        out.push_str(&text[..2 * block.len()]);
    }
}

impl Append for String {
    #[inline(always)]
    fn number(&mut self, number: impl itoa::Integer + TryInto<u8>) {
        match number.try_into() {
            Ok(digit @ 0..10) => self.push(char::from(b'0' + digit)),
            Ok(two @ 10..100) => self.push_str(&triple(two.into())[1..3]),
            _ => push_long_number(self, number),
        }
    }

    #[inline(always)]
    fn three_digits(&mut self, number: u32) {
        self.push_str(triple((number % 1000) as usize));
    }

    fn hex(&mut self, octets: &[u8]) {
        if octets.len() <= 4 {
            for &octet in octets {
                self.push_str(&HEX_PAIRS[2 * usize::from(octet)..][..2]);
            }
            return;
        }
        for block in octets.chunks(HEX_BLOCK) {
            push_hex_block(self, block);
        }
    }

    fn address(&mut self, address: IpAddr) {
        let IpAddr::V4(address) = address else { return put!(self, "{address}") };
        let [first, rest @ ..] = address.octets();
        push_octet(self, first);
        for octet in rest {
            self.push('.');
            push_octet(self, octet);
        }
    }

    fn endpoint(&mut self, endpoint: SocketAddr) {
        if endpoint.is_ipv6() {
            return put!(self, "{endpoint}");
        }
        self.address(endpoint.ip());
        self.push(':');
        self.number(endpoint.port());
    }

    #[inline]
    fn spaces(&mut self, count: usize) {
        const SPACES: &str = "                                ";
        let end = self.len() + count;
        while self.len() < end {
            self.push_str(SPACES);
        }
        self.truncate(end);
    }

    #[inline(always)]
    fn end_line(&mut self) {
        while self.as_bytes().last() == Some(&b' ') {
            self.pop();
        }
        self.push('\n');
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(write: impl FnOnce(&mut String)) -> String {
        let mut out = String::from("é");
        write(&mut out);
        out.split_off("é".len())
    }

    #[test]
    fn the_short_cuts_write_what_format_would() {
        for number in (-2..1100).chain([999_999, 1_000_000, 123_456_789, i64::MAX]) {
            assert_eq!(written(|out| out.number(number)), number.to_string());
            let number = number as u32;
            assert_eq!(written(|out| out.three_digits(number)), format!("{:03}", number % 1000));
        }
        let octets: Vec<_> = (0..=u8::MAX).rev().collect();
        for (size, &octet) in octets.iter().enumerate() {
            assert_eq!(written(|out| out.hex(&octets[size..])), hex::encode(&octets[size..]));
            assert_eq!(written(|out| out.spaces(size)), " ".repeat(size));
            let address = IpAddr::from([octet, 0, size as u8, 10]);
            assert_eq!(written(|out| out.address(address)), address.to_string());
        }
    }
}
