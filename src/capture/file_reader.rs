//! Tells the format of an input, and hands what arrives to its parser.

use std::io;

use super::decompress::Appendage;
use super::error::ReadFailure;
use super::feed::{Arrival, Encoding, Feed};
use super::foreign;
use super::frame::Frame;
use super::paste::PasteParser;
use super::pcap::{self, PcapParser};
use super::pcapng::{self, PcapngParser};
use super::position::{Position, Sequel};

/// After half a second of silence, no more lines of a pasted packet are expected.
const PASTE_PATIENCE: u32 = 50;

enum AnyParser {
    Undecided,
    Pcap(PcapParser),
    Pcapng(PcapngParser),
    Hex(PasteParser),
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

pub(super) struct FileReader {
    feed: Feed,
    parser: AnyParser,
    position: Position,
    /// How often in a row nothing has arrived.
    idle: u32,
}

impl FileReader {
    pub fn new(feed: Feed, encoding: Encoding) -> Self {
        let parser = match encoding {
            Encoding::Capture => AnyParser::Undecided,
            Encoding::Hex => AnyParser::Hex(PasteParser::default()),
        };
        Self { feed, parser, position: Position::default(), idle: 0 }
    }

    pub fn format(&self) -> Option<&'static str> {
        match self.parser {
            AnyParser::Undecided => None,
            AnyParser::Pcap(_) => Some("pcap"),
            AnyParser::Pcapng(_) => Some("pcapng"),
            AnyParser::Hex(_) => Some("hex"),
        }
    }

    pub fn frames(&self) -> u64 {
        self.position.frames
    }

    /// How many packets the capturing system has so far said that it lost.
    pub fn dropped(&self) -> u64 {
        if let AnyParser::Pcapng(parser) = &self.parser { parser.dropped() } else { 0 }
    }

    /// The lines of a paste that gave no octets.
    pub fn lines_passed_over(&self) -> u64 {
        if let AnyParser::Hex(parser) = &self.parser { parser.passed_over() } else { 0 }
    }

    fn wait(&mut self, visit: &mut dyn FnMut(&Frame<'_>)) -> Result<Progress, ReadFailure> {
        self.idle = self.idle.saturating_add(1);
        if let AnyParser::Hex(parser) = &mut self.parser
            && self.idle == PASTE_PATIENCE
            && self.feed.data().is_empty()
        {
            parser.pause(&mut self.position, visit)?;
        }
        Ok(Progress::Idle)
    }

    /// Takes in one more piece of the input and visits the frames that it completes.
    pub fn advance(&mut self, mut visit: impl FnMut(&Frame<'_>)) -> Result<Progress, ReadFailure> {
        let ending = match self.feed.refill() {
            Ok(Arrival::Idle) => return self.wait(&mut visit),
            Ok(Arrival::Data) => None,
            Ok(Arrival::End) => Some(Progress::End),
            // A compressed stream that stops early is a file that was cut off.
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Some(Progress::CutOff),
            Err(error) if error.raw_os_error().is_some() => return Err(ReadFailure::Io(error)),
            Err(error)
                if error.get_ref().is_some_and(|inner| inner.is::<Appendage>())
                    && self.position.frames > 0
                    && self.feed.data().is_empty() =>
            {
                return Err(ReadFailure::Appendage { frames: self.position.frames });
            }
            Err(error) => {
                return Err(self.position.damaged(format!("it cannot be decompressed: {error}")));
            }
        };
        self.idle = 0;
        let (data, at) = (self.feed.data(), &mut self.position);
        if ending == Some(Progress::End) && at.before == 0 && data.is_empty() {
            return Err(ReadFailure::Empty);
        }
        if let AnyParser::Undecided = self.parser {
            self.parser = match data {
                _ if pcap::has_magic(data) => AnyParser::Pcap(PcapParser::default()),
                _ if pcapng::has_magic(data) => AnyParser::Pcapng(PcapngParser::default()),
                _ if ending.is_none() && data.len() < foreign::EVIDENCE => {
                    return Ok(Progress::More);
                }
                [] => {
                    return Err(at.damaged("the compressed data ends before the capture's header"));
                }
                _ => return Err(ReadFailure::Foreign(foreign::describe(data))),
            };
        }
        let sequel = if ending.is_some() { Sequel::Nothing } else { Sequel::MayFollow };
        match &mut self.parser {
            AnyParser::Undecided => {}
            AnyParser::Pcap(parser) => parser.parse(data, sequel, at, &mut visit)?,
            AnyParser::Pcapng(parser) => parser.parse(data, sequel, at, &mut visit)?,
            AnyParser::Hex(parser) => parser.parse(data, sequel, at, &mut visit)?,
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
