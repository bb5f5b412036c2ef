//! What must hold for any file, paste or frame.

use std::io::{self, Cursor, Read};

use super::pieces;
use crate::capture::{Encoding, Frame, Link, Progress, Reader};
use crate::net::{self, Content, Walker};
use crate::time::Time;

/// Frames of the link type that the first octet picks, each after a length octet, can be walked.
pub fn frames(input: &[u8]) {
    const LINKS: [u16; 16] =
        [1, 101, 113, 276, 0, 9, 51, 104, 105, 127, 228, 147, 149, 239, 252, 258];
    let Some((&link, input)) = input.split_first() else { return };
    let mut walker = Walker::default();
    for (number, data) in (1..).zip(pieces(input)) {
        frame(&mut walker, LINKS[usize::from(link) % LINKS.len()], number, data);
    }
    walker.abandoned_fragments();
}

/// The walker accounts for a frame, and the short cuts agree. Says whether RTP's was taken.
pub(crate) fn frame(walker: &mut Walker, link: u16, number: u64, data: &[u8]) -> bool {
    let frame = Frame {
        number,
        time: Some(Time(number as i64 * 1_000_000_000)),
        link: Link::Type(link),
        interface: 0,
        original_length: 0,
        dropped: 0,
        data,
    };
    let mut found = Vec::new();
    walker.walk(&frame, &mut |content| {
        found.push(match content {
            Content::Udp(datagram) if net::is_rtp(datagram.payload) => {
                datagram.route.map(|route| (route, datagram.sighting, datagram.payload.to_vec()))
            }
            _ => None,
        });
    });
    assert!(!found.is_empty());
    let (mut short, mut long) = (Vec::new(), Vec::new());
    Walker::default().walk(&frame, &mut |content| short.push(format!("{content:?}")));
    Walker::default().walk_every_layer(&frame, &mut |content| long.push(format!("{content:?}")));
    assert_eq!(short, long);
    let quick = net::plain_rtp(&frame)
        .map(|rtp| (rtp.route().unpack(), rtp.sighting(), rtp.payload.to_vec()));
    assert!(
        quick.is_none() || found == [quick.clone()],
        "the short cut found {quick:?}, and the walker {found:?}"
    );
    quick.is_some()
}

/// Gives at most this many octets for each read.
struct Trickle(Cursor<Vec<u8>>, usize);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = buffer.len().min(self.1);
        self.0.read(&mut buffer[..most])
    }
}

/// A capture gives the same frames however it is split into reads.
pub fn capture(file: &[u8]) {
    read_both_ways(file, Encoding::Capture);
}

/// So does hex text.
pub fn hex(text: &[u8]) {
    read_both_ways(text, Encoding::Hex);
}

fn read_both_ways(file: &[u8], encoding: Encoding) {
    /// A small compressed input can hold a great many.
    const ENOUGH: usize = 1000;
    let read = |size| {
        let (mut reader, mut frames) = (
            Reader::new(Box::new(Trickle(Cursor::new(file.to_vec()), size)), encoding),
            Vec::new(),
        );
        let mut last = Ok(Progress::More);
        for _ in 0..=file.len() + ENOUGH {
            last = reader.advance(|frame: &Frame<'_>| {
                if frames.len() < ENOUGH {
                    // A paste is walked in a way of its own.
                    Walker::default().walk(frame, &mut |_| {});
                    frames.push((frame.number, frame.time, frame.data.to_vec()));
                }
            });
            if !matches!(last, Ok(Progress::More)) || frames.len() == ENOUGH {
                break;
            }
        }
        (frames, last.map_err(|cause| cause.to_string()).ok())
    };
    let (at_once, in_pieces) = (read(usize::MAX), read(7));
    // A decompressor that meets damage may hold back more of what came before it, or less.
    if !matches!(
        file,
        [0x1f | 0x28 | 0x04 | 0x02 | 0x50..=0x5f, 0x8b | 0xb5 | 0x22 | 0x21 | 0x2a, ..]
    ) && at_once.0.len() < ENOUGH
    {
        assert_eq!(at_once, in_pieces);
    }
}
