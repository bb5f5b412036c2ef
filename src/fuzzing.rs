//! What must hold for any input. The fuzz targets and the property tests both call these.

use std::io::{self, Cursor, Read};

use crate::analysis::sip::{Signal, Streams};
use crate::capture::{Encoding, Frame, Link, Progress, Reader};
use crate::dissect::Origin;
use crate::net::{self, Content, Ending, Route, Segment, Walker};
use crate::output::clock::{Clock, TimeFormat};
use crate::output::json::Json;
use crate::output::style::Look;
use crate::output::tree::Tree;
use crate::output::{dump, value};
use crate::protocol::{Decoder, Depth, Message, Redactor};
use crate::rtcp::Keys;
use crate::text::is_unsafe;
use crate::time::Time;

/// A UDP payload decodes into sound trees that every view can show, redacted or not.
pub fn message(payload: &[u8]) {
    for ending in [Ending::Whole, Ending::Cut(4), Ending::Unknown] {
        decodes(payload, ending);
    }
}

fn decodes(payload: &[u8], ending: Ending) {
    let decode =
        |depth| Decoder::new(Keys::default(), Vec::new(), depth).decode(payload, ending).to_vec();
    let (whole, values) = (decode(Depth::Whole), decode(Depth::Values));
    assert_eq!(whole.len(), values.len());
    for (mut message, outline) in whole.into_iter().zip(values) {
        leaves_cover_every_bit_once(&message);
        assert_eq!(row(&message), row(&outline), "the depth changed a value");
        views_are_safe(&message);
        let places = |message: &Message| {
            message
                .findings
                .iter()
                .map(|finding| (finding.code, finding.octets.clone()))
                .collect::<Vec<_>>()
        };
        let (before, size) = (places(&message), message.octets.len());
        assert!(
            before.iter().all(|(_, octets)| octets.start <= octets.end && octets.end <= size),
            "{before:?}"
        );
        Redactor::default().message(&mut message);
        assert_eq!((before, size), (places(&message), message.octets.len()));
        views_are_safe(&message);
    }
}

/// The same, for the value of a PCK I_MESSAGE field.
pub fn mikey(value: &[u8]) {
    let value = &value[..value.len().min(60_000)];
    let words = (15 + value.len()).div_ceil(4);
    let mut connect = [
        &[0x80, 204][..],
        &(words as u16 - 1).to_be_bytes(),
        b"\0\0\0\x01MCPC\xc0",
        &(value.len() as u16).to_be_bytes(),
        value,
    ]
    .concat();
    connect.resize(4 * words, 0);
    decodes(&connect, Ending::Whole);
}

fn leaves_cover_every_bit_once(message: &Message) {
    let mut covered = vec![0_u8; message.size];
    for leaf in message.nodes.iter().filter(|node| node.descendants == 0) {
        for (from_end, at) in leaf.span.range().rev().enumerate() {
            let bits = if leaf.mask == 0 { 0xff } else { (leaf.mask >> (8 * from_end)) as u8 };
            assert_eq!(covered[at] & bits, 0, "octet {at} is in two leaves");
            covered[at] |= bits;
        }
    }
    assert_eq!(covered.iter().position(|&bits| bits != 0xff), None, "an octet is in no leaf");
}

fn origin() -> Origin {
    Origin { frame: 1, time: None, relative: None, route: None, tunnels: Default::default() }
}

fn row(message: &Message) -> String {
    let mut text = String::new();
    Json::new("-", false).message(&mut text, &origin(), message);
    value::push_details(&mut text, message);
    text
}

fn views_are_safe(message: &Message) {
    let (mut text, look) = (String::new(), Look { colour: false, width: Some(80) });
    Json::new("-", true).message(&mut text, &origin(), message);
    serde_json::from_str::<serde::de::IgnoredAny>(&text).expect("the record is JSON");
    value::push_details(&mut text, message);
    Tree::new(look, Clock::new(TimeFormat::Utc, 6), true).message(&mut text, &origin(), message);
    for finding in &message.findings {
        dump::push_excerpt(
            &mut text,
            "",
            &message.octets,
            &finding.octets,
            anstyle::Style::new(),
            look,
        );
    }
    assert!(!text.contains(|c| c != '\n' && is_unsafe(c)), "{text:?}");
}

/// Frames of the link type that the first octet picks, each after a length octet, can be walked.
pub fn frames(input: &[u8]) {
    const LINKS: [u16; 12] = [1, 101, 113, 276, 0, 9, 51, 104, 105, 127, 228, 147];
    let Some((&link, input)) = input.split_first() else { return };
    let mut walker = Walker::default();
    for (number, data) in (1..).zip(pieces(input)) {
        frame(&mut walker, LINKS[usize::from(link) % LINKS.len()], number, data);
    }
    walker.abandoned_fragments();
}

/// Each piece follows an octet with its length.
fn pieces(mut input: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let (&length, rest) = input.split_first()?;
        let piece;
        (piece, input) = rest.split_at(rest.len().min(length.into()));
        Some(piece)
    })
}

/// The walker says one thing about a frame, and the short cut for RTP agrees. Says whether that was taken.
pub(crate) fn frame(walker: &mut Walker, link: u16, number: u64, data: &[u8]) -> bool {
    let frame = Frame {
        number,
        time: Some(Time(number as i64 * 1_000_000_000)),
        link: Link::Type(link),
        interface: 0,
        original_length: 0,
        data,
    };
    let mut found = Vec::new();
    walker.walk(&frame, &mut |content| {
        found.push(match content {
            Content::Udp(datagram) if net::is_rtp(datagram.payload) => {
                datagram.route.map(|route| (route.source, datagram.payload.to_vec()))
            }
            _ => None,
        });
    });
    assert_eq!(found.len(), 1);
    let quick = net::plain_rtp(&frame).map(|udp| (udp.source(), udp.payload.to_vec()));
    assert!(
        quick.is_none() || quick == found[0],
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
            last = reader.advance(&mut |frame: &Frame<'_>| {
                frames.extend(
                    (frames.len() < ENOUGH)
                        .then(|| (frame.number, frame.time, frame.data.to_vec())),
                )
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

/// SIP can be read from a datagram, from a stream, and from segments in any order.
pub fn sip(input: &[u8]) {
    let mut read = |message: &[u8]| {
        Signal::read(message).iter_mut().for_each(|signal| signal.redact(&mut Redactor::default()))
    };
    read(input);
    let route =
        Route { source: ([192, 0, 2, 1], 5060).into(), destination: ([192, 0, 2, 2], 5060).into() };
    let (mut in_order, mut scattered) = (Streams::default(), Streams::default());
    for (index, payload) in (0..).zip(input.chunks(50)) {
        in_order.add(&Segment { route, sequence: 50 * index, restarts: false, payload }, &mut read);
    }
    for piece in pieces(input) {
        let Some((&[high, low], payload)) = piece.split_first_chunk() else { continue };
        let sequence = i32::from(i16::from_be_bytes([high, low])).cast_unsigned();
        scattered.add(&Segment { route, sequence, restarts: high == 0x7f, payload }, &mut read);
    }
}
