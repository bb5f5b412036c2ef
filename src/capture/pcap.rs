//! The classic pcap format.

use pcap_parser::{
    LegacyPcapBlock, parse_pcap_frame, parse_pcap_frame_be, parse_pcap_frame_modified,
    parse_pcap_header,
};

use super::error::ReadFailure;
use super::frame::{Frame, Link, MAX_RECORD};
use super::position::{Position, Sequel};
use crate::text::grouped;
use crate::time::Time;

const FILE_HEADER: usize = 24;
/// libpcap's largest snap length. Some writers state a smaller one than they use.
const USUAL_SNAP_LENGTH: u32 = 262_144;

/// What follows a record, and the record. `None` until all of it has arrived.
type Parsed<'a> = Option<(&'a [u8], LegacyPcapBlock<'a>)>;
type RecordParser = fn(&[u8]) -> Parsed<'_>;

pub(super) fn has_magic(data: &[u8]) -> bool {
    matches!(
        data,
        [0xd4, 0xc3, 0xb2, 0xa1, ..]
            | [0x4d, 0x3c, 0xb2, 0xa1, ..]
            | [0x34, 0xcd, 0xb2, 0xa1, ..]
            | [0xa1, 0xb2, 0xc3, 0xd4, ..]
            | [0xa1, 0xb2, 0x3c, 0x4d, ..]
    )
}

/// Tells the header of a second file, joined on with cat, from a record whose time happens to look
/// like a magic number. A header reads as a record of length 0.
fn starts_another_file(rest: &[u8]) -> bool {
    rest.get(8..12) == Some(&[0; 4]) && has_magic(rest)
}

#[derive(Clone, Copy, PartialEq)]
enum Flavour {
    LittleEndian,
    BigEndian,
    /// A patched tcpdump, whose record headers have eight more octets.
    Modified,
}

#[derive(Clone, Copy)]
struct FileHeader {
    flavour: Flavour,
    nanoseconds_per_tick: i64,
    snap_length: u32,
    link: Link,
}

#[derive(Default)]
pub(super) struct PcapParser {
    header: Option<FileHeader>,
}

impl PcapParser {
    pub fn parse(
        &mut self,
        data: &[u8],
        sequel: Sequel,
        at: &mut Position,
        visit: &mut impl FnMut(&Frame<'_>),
    ) -> Result<(), ReadFailure> {
        loop {
            if let Some(header) = self.header {
                header.records(data, at, visit);
                if !starts_another_file(&data[at.used..]) {
                    return header.check_unfinished(&data[at.used..], sequel, at);
                }
            }
            match parse_pcap_header(&data[at.used..]) {
                Ok((_, file)) if file.version_major == 2 => {
                    self.header = Some(FileHeader {
                        flavour: if file.is_modified_format() {
                            Flavour::Modified
                        } else if file.is_bigendian() {
                            Flavour::BigEndian
                        } else {
                            Flavour::LittleEndian
                        },
                        nanoseconds_per_tick: if file.is_nanosecond_precision() { 1 } else { 1000 },
                        snap_length: file.snaplen.max(USUAL_SNAP_LENGTH),
                        // The upper bits describe the frame check sequence.
                        link: Link::Type(file.network.0 as u16),
                    });
                    at.used += FILE_HEADER;
                }
                Ok((_, file)) => {
                    return Err(at.damaged(format!("pcap version {} is not 2", file.version_major)));
                }
                Err(_) if sequel == Sequel::Nothing && self.header.is_none() => {
                    return Err(at.damaged("the file ends inside its header"));
                }
                Err(_) => return Ok(()),
            }
        }
    }
}

impl FileHeader {
    fn records(self, data: &[u8], at: &mut Position, visit: &mut impl FnMut(&Frame<'_>)) {
        let parse: RecordParser = match self.flavour {
            // Only the usual flavour gets a loop with its parser and the visitor compiled in.
            Flavour::LittleEndian => {
                return self.records_by(|rest| parse_pcap_frame(rest).ok(), data, at, visit);
            }
            Flavour::BigEndian => |rest| parse_pcap_frame_be(rest).ok(),
            Flavour::Modified => |rest| parse_pcap_frame_modified(rest).ok(),
        };
        self.records_by(parse, data, at, visit as &mut dyn FnMut(&Frame<'_>));
    }

    #[inline(never)]
    fn records_by(
        self,
        parse: impl Fn(&[u8]) -> Parsed<'_>,
        data: &[u8],
        at: &mut Position,
        visit: &mut (impl FnMut(&Frame<'_>) + ?Sized),
    ) {
        let mut rest = &data[at.used..];
        let mut number = at.frames;
        while let Some((after, record)) = parse(rest) {
            if starts_another_file(rest) || self.is_implausible(record.caplen, record.origlen) {
                break;
            }
            number += 1;
            let time = i64::from(record.ts_sec) * 1_000_000_000
                + i64::from(record.ts_usec) * self.nanoseconds_per_tick;
            visit(&Frame {
                number,
                time: Some(Time(time)),
                link: self.link,
                interface: 0,
                original_length: record.origlen,
                dropped: 0,
                data: record.data,
            });
            rest = after;
        }
        at.frames = number;
        at.used = data.len() - rest.len();
    }

    #[inline]
    fn is_implausible(self, captured: u32, original: u32) -> bool {
        captured > USUAL_SNAP_LENGTH
            && (captured as usize > MAX_RECORD
                || captured > self.snap_length && captured != original)
    }

    /// Judges a record by its header, before its data is waited for.
    fn check_unfinished(
        self,
        record: &[u8],
        sequel: Sequel,
        at: &Position,
    ) -> Result<(), ReadFailure> {
        let Some(&[a, b, c, d, e, f, g, h]) = record.get(8..16) else { return Ok(()) };
        let read = if self.flavour == Flavour::BigEndian {
            u32::from_be_bytes
        } else {
            u32::from_le_bytes
        };
        let (captured, original) = (read([a, b, c, d]), read([e, f, g, h]));
        if self.is_implausible(captured, original)
            || sequel == Sequel::Nothing && captured > original
        {
            return Err(at.damaged(format!(
                "a record claims {} octets of a frame of {} (the limit is 16 MiB); \
                 a copy in text mode damages captures in this way",
                grouped(captured.into()),
                grouped(original.into())
            )));
        }
        Ok(())
    }
}
