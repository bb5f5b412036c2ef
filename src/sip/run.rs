//! An unbroken stretch of a TCP stream that starts with a SIP message, cut into messages.

use super::message::{self, Headers};

const MAX_MESSAGE: usize = 128 << 10;

pub(super) struct Run {
    /// Where it starts in the stream, and where it goes on.
    pub start: i64,
    pub next: i64,
    buffer: Vec<u8>,
    /// The size of the message in `buffer`, once its headers are there.
    size: Option<usize>,
    /// How much of `buffer` has been searched for the end of the headers.
    searched: usize,
}

impl Run {
    pub fn at(start: i64) -> Self {
        Self { start, next: start, buffer: Vec::new(), size: None, searched: 0 }
    }

    pub fn cost(&self) -> usize {
        self.buffer.capacity()
    }

    /// Whether it holds the start of a message, and more than a few letters that might be one.
    pub fn is_unfinished(&self) -> bool {
        self.buffer.contains(&b'\n')
    }

    /// Calls `found` with each message that `data` completes. Returns how many were too large.
    pub fn append(&mut self, data: &[u8], found: &mut dyn FnMut(&[u8])) -> u64 {
        self.next += data.len() as i64;
        self.buffer.extend_from_slice(data);
        let mut start = 0;
        loop {
            // Blank lines keep the connection alive.
            let is_blank = |octet: &&u8| matches!(octet, b'\r' | b'\n');
            start += self.buffer[start..].iter().take_while(is_blank).count();
            let rest = &self.buffer[start..];
            let searched = self.searched.saturating_sub(2);
            if self.size.is_none()
                && let Some(end) = message::end_of_headers(&rest[searched..])
            {
                let head = &rest[..searched + end];
                let length = Headers::parse(&message::text(head)).content_length();
                self.size = Some(head.len().saturating_add(length.unwrap_or(0)));
            }
            self.searched = rest.len();
            let is_sip = message::may_start(rest);
            match self.size {
                size if !is_sip || size.unwrap_or(rest.len()) > MAX_MESSAGE => {
                    *self = Self { start: self.start, ..Self::at(self.next) };
                    return is_sip.into();
                }
                Some(size) if size <= rest.len() => {
                    found(&rest[..size]);
                    start += size;
                    self.size = None;
                    self.searched = 0;
                }
                _ => {
                    self.buffer.drain(..start);
                    return 0;
                }
            }
        }
    }
}
