//! Appending numbers, addresses and wrapped text. These are on the hot path, so they avoid `fmt`.

use std::net::{IpAddr, SocketAddr};

use unicode_width::UnicodeWidthStr;

/// `write!` to a string, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{
        let _ = std::fmt::Write::write_fmt(&mut *$out, format_args!($($format)*));
    }};
}
pub(super) use put;

pub(super) trait Append {
    fn number(&mut self, number: impl itoa::Integer);
    /// With leading zeros, to at most nine digits.
    fn digits(&mut self, number: u64, digits: usize);
    fn hex(&mut self, octets: &[u8]);
    fn address(&mut self, address: IpAddr);
    fn endpoint(&mut self, endpoint: SocketAddr);
    fn spaces(&mut self, count: usize);
    fn end_line(&mut self);
}

impl Append for String {
    #[inline]
    fn number(&mut self, number: impl itoa::Integer) {
        self.push_str(itoa::Buffer::new().format(number));
    }

    fn digits(&mut self, number: u64, digits: usize) {
        let mut buffer = itoa::Buffer::new();
        let text = buffer.format(number);
        self.push_str(&"000000000"[..digits.saturating_sub(text.len())]);
        self.push_str(text);
    }

    fn hex(&mut self, octets: &[u8]) {
        let digit = |nibble: u8| nibble + if nibble < 10 { b'0' } else { b'a' - 10 };
        let mut buffer = [[0; 2]; 64];
        for chunk in octets.chunks(buffer.len()) {
            for (pair, octet) in buffer.iter_mut().zip(chunk) {
                *pair = [digit(octet >> 4), digit(octet & 15)];
            }
            self.push_str(str::from_utf8(buffer[..chunk.len()].as_flattened()).unwrap_or_default());
        }
    }

    fn address(&mut self, address: IpAddr) {
        let IpAddr::V4(address) = address else { return put!(self, "{address}") };
        for octet in address.octets() {
            let digit = |number: u8| char::from(b'0' + number % 10);
            if octet >= 100 {
                self.push(digit(octet / 100));
            }
            if octet >= 10 {
                self.push(digit(octet / 10));
            }
            self.push(digit(octet));
            self.push('.');
        }
        self.pop();
    }

    fn endpoint(&mut self, endpoint: SocketAddr) {
        if endpoint.is_ipv6() {
            return put!(self, "{endpoint}");
        }
        self.address(endpoint.ip());
        self.push(':');
        self.number(endpoint.port());
    }

    fn spaces(&mut self, count: usize) {
        const SPACES: &str = "                                ";
        for _ in 0..count / SPACES.len() {
            self.push_str(SPACES);
        }
        self.push_str(&SPACES[..count % SPACES.len()]);
    }

    fn end_line(&mut self) {
        while self.as_bytes().last() == Some(&b' ') {
            self.pop();
        }
        self.push('\n');
    }
}

/// Breaks text at spaces into lines of at most `width` columns. A longer word stays whole, so that
/// it can be copied.
pub(super) fn wrapped(mut text: &str, width: usize) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let line = match Some(text).filter(|text| !text.is_empty())? {
            whole if whole.len() <= width || whole.width() <= width => whole,
            long => {
                let breaks = || long.match_indices(' ').map(|(at, _)| &long[..at]);
                breaks()
                    .take_while(|line| line.width() <= width)
                    .last()
                    .or(breaks().next())
                    .unwrap_or(long)
            }
        };
        text = text[line.len()..].trim_start_matches(' ');
        Some(line)
    })
}

/// At most `limit` characters, of which the last is an ellipsis if any were dropped.
pub(super) fn shortened(text: &str, limit: usize) -> String {
    match text.chars().nth(limit) {
        Some(_) => text.chars().take(limit - 1).chain(['…']).collect(),
        None => text.into(),
    }
}
