//! From a file, a pipe or pasted hex to frames with a number and a time.
//!
//! The parsers do no I/O. Each takes the octets that have arrived, hands over the whole records
//! among them and says how many octets it used, so it does not matter how the input is split.

mod decompress;
mod error;
mod feed;
mod foreign;
mod hex;
mod pcap;
mod pcapng;
pub(crate) mod write;

use std::io::{self, Read};

pub(crate) use error::Cause;
pub use error::Error;
use feed::{Arrival, Feed};
pub(crate) use hex::is_hex;

use crate::time::Time;

/// The largest pcap record or pcapng block.
const MAX_RECORD: usize = 16 << 20;

pub(crate) type Input = Box<dyn Read + Send>;

/// What a frame starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Link {
    /// A number from the LINKTYPE registry.
    Type(u16),
    /// A bare UDP payload, from hex input.
    Payload,
    /// A pcapng block that Wireshark numbers although it holds no packet.
    NoPacket,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame<'a> {
    pub number: u64,
    pub time: Option<Time>,
    pub link: Link,
    /// Counts on through the sections of a file.
    pub interface: u32,
    pub original_length: u32,
    pub data: &'a [u8],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Capture,
    Hex,
}

/// How far a parser has come. An error is reported against this.
#[derive(Clone, Copy, Debug, Default)]
struct Position {
    frames: u64,
    /// Octets used of those that the parser was last given.
    used: usize,
    /// Octets used before those.
    before: u64,
}

impl Position {
    fn damaged(&self, what: impl Into<String>) -> Cause {
        Cause::Damaged {
            frame: self.frames + 1,
            offset: self.before + self.used as u64,
            what: what.into(),
        }
    }
}

enum Parser {
    Undecided,
    Pcap(pcap::Parser),
    Pcapng(pcapng::Parser),
    Hex(hex::Parser),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    More,
    /// Nothing has arrived for a moment.
    Idle,
    End,
    /// The input ended inside a record, as when the capturing program is killed.
    CutOff,
}

pub(crate) struct Reader {
    feed: Feed,
    parser: Parser,
    position: Position,
}

impl Reader {
    /// Reads on the caller's thread.
    pub fn new(input: Input, encoding: Encoding) -> Self {
        Self::on(Feed::direct(input, encoding), encoding)
    }

    /// Reads and decompresses on a second thread, and never waits long for input.
    pub fn ahead(input: Input, encoding: Encoding) -> Self {
        Self::on(Feed::ahead(input, encoding), encoding)
    }

    fn on(feed: Feed, encoding: Encoding) -> Self {
        let parser = match encoding {
            Encoding::Capture => Parser::Undecided,
            Encoding::Hex => Parser::Hex(hex::Parser::default()),
        };
        Self { feed, parser, position: Position::default() }
    }

    pub fn format(&self) -> Option<&'static str> {
        match self.parser {
            Parser::Undecided => None,
            Parser::Pcap(_) => Some("pcap"),
            Parser::Pcapng(_) => Some("pcapng"),
            Parser::Hex(_) => Some("hex"),
        }
    }

    /// Takes in one more piece of the input and visits the frames that it completes.
    pub fn advance(&mut self, visit: &mut impl FnMut(&Frame<'_>)) -> Result<Progress, Cause> {
        let ending = match self.feed.refill() {
            Ok(Arrival::Idle) => return Ok(Progress::Idle),
            Ok(Arrival::Data) => None,
            Ok(Arrival::End) => Some(Progress::End),
            // A compressed stream that stops early is a file that was cut off.
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Some(Progress::CutOff),
            Err(error) if error.raw_os_error().is_some() => return Err(Cause::Io(error)),
            Err(error) => {
                return Err(self.position.damaged(format!("it cannot be decompressed: {error}")));
            }
        };
        let (data, at) = (self.feed.data(), &mut self.position);
        if ending == Some(Progress::End) && at.before == 0 && data.is_empty() {
            return Err(Cause::Empty);
        }
        if let Parser::Undecided = self.parser {
            self.parser = match data {
                _ if pcap::has_magic(data) => Parser::Pcap(pcap::Parser::default()),
                _ if pcapng::has_magic(data) => Parser::Pcapng(pcapng::Parser::default()),
                _ if ending.is_none() && data.len() < foreign::EVIDENCE => {
                    return Ok(Progress::More);
                }
                [] => {
                    return Err(at.damaged("the compressed data ends before the capture's header"));
                }
                _ => return Err(Cause::Foreign(foreign::describe(data))),
            };
        }
        match &mut self.parser {
            Parser::Undecided => {}
            Parser::Pcap(parser) => parser.parse(data, ending.is_some(), at, visit)?,
            Parser::Pcapng(parser) => parser.parse(data, ending.is_some(), at, visit)?,
            Parser::Hex(parser) => parser.parse(data, ending.is_some(), at, visit)?,
        }
        let unfinished = at.used < data.len();
        let used = std::mem::take(&mut at.used);
        at.before += used as u64;
        self.feed.consume(used);
        Ok(match ending {
            None => Progress::More,
            Some(_) if unfinished => Progress::CutOff,
            Some(ending) => ending,
        })
    }
}
