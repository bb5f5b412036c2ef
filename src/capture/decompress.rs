//! Compression, told by content so that it also works on a pipe.
//!
//! A compressed file is a series of members, and what `gzip -d` and `lz4 -d` take between and after
//! them is no damage here either. Each member gets a decoder of its own, since those that read a
//! whole series refuse zeros at the end, skippable frames and joined legacy files.

use std::fmt;
use std::io::{self, BufRead, BufReader, Read};

use crate::text::peek;

pub(crate) type Input = Box<dyn Read + Send>;

/// A browser that downloads `x.pcap.gz` from a compressing server can leave two layers.
const MAX_LAYERS: usize = 2;
/// The size of a block of lz4's legacy format before compression.
const LEGACY_BLOCK: usize = 8 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Magic {
    Gzip,
    Zstd,
    Lz4,
    Lz4Legacy,
    /// Of zstd and lz4 alike. pzstd starts with one.
    Skippable,
}

impl Magic {
    fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0x28, 0xb5, 0x2f, 0xfd] => Some(Self::Zstd),
            [0x04, 0x22, 0x4d, 0x18] => Some(Self::Lz4),
            [0x02, 0x21, 0x4c, 0x18] => Some(Self::Lz4Legacy),
            [0x50..=0x5f, 0x2a, 0x4d, 0x18] => Some(Self::Skippable),
            _ => None,
        }
    }
}

/// The error for what follows the last member.
#[derive(Debug)]
pub(super) struct Appendage;

impl fmt::Display for Appendage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("something else follows the compressed data")
    }
}

impl std::error::Error for Appendage {}

pub(super) fn decompressed(mut input: Input) -> io::Result<Input> {
    for _ in 0..MAX_LAYERS {
        let (start, whole) = peek(input, 4)?;
        if Magic::of(&start).is_none() {
            return Ok(Box::new(whole));
        }
        let inner = BufReader::with_capacity(64 << 10, Box::new(whole) as Input);
        let compressed = Compressed { peeked: Vec::new(), inner };
        input = Box::new(Concatenated(Some(Decompressor::Between(compressed))));
    }
    Ok(input)
}

/// The compressed octets, with a look ahead that does not depend on how they arrive.
struct Compressed {
    peeked: Vec<u8>,
    inner: BufReader<Input>,
}

impl Compressed {
    /// The next four octets, or all that are left.
    fn peek(&mut self) -> io::Result<&[u8]> {
        let lacking = 4 - self.peeked.len() as u64;
        self.inner.by_ref().take(lacking).read_to_end(&mut self.peeked)?;
        Ok(&self.peeked)
    }

    fn word(&mut self) -> io::Result<u32> {
        let mut word = [0; 4];
        self.read_exact(&mut word)?;
        Ok(u32::from_le_bytes(word))
    }

    fn skip_frame(&mut self) -> io::Result<()> {
        self.word()?;
        let size = self.word()?.into();
        let skipped = io::copy(&mut self.take(size), &mut io::sink())?;
        if skipped == size { Ok(()) } else { Err(io::ErrorKind::UnexpectedEof.into()) }
    }

    /// Tapes and flash memory pad a file to their block size.
    fn skip_zeros(&mut self) -> io::Result<()> {
        loop {
            match self.fill_buf()?.iter().take_while(|&&octet| octet == 0).count() {
                0 => return Ok(()),
                zeros => self.consume(zeros),
            }
        }
    }

    /// Each block of lz4's legacy format has its size before it, and a magic number is no size.
    /// `None` after the last.
    fn legacy_block(&mut self) -> io::Result<Option<Vec<u8>>> {
        let start = self.peek()?;
        if start.iter().all(|&octet| octet == 0)
            || start.get(3) != Some(&0) && Magic::of(start).is_some()
        {
            return Ok(None);
        }
        let size = self.word()? as usize;
        if size > lz4_flex::block::get_maximum_output_size(LEGACY_BLOCK) {
            return Err(io::Error::other("an lz4 block is too large"));
        }
        let mut block = vec![0; size];
        self.read_exact(&mut block)?;
        // No octet stands for more than 255.
        let room = LEGACY_BLOCK.min(size * 255);
        lz4_flex::block::decompress(&block, room).map(Some).map_err(io::Error::other)
    }
}

impl Read for Compressed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Compressed {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.peeked.is_empty() { self.inner.fill_buf() } else { Ok(&self.peeked) }
    }

    fn consume(&mut self, count: usize) {
        if self.peeked.is_empty() {
            self.inner.consume(count);
        } else {
            self.peeked.drain(..count);
        }
    }
}

enum Decompressor {
    Between(Compressed),
    Gzip(Box<flate2::bufread::GzDecoder<Compressed>>),
    Zstd(zstd::Decoder<'static, Compressed>),
    Lz4(Box<lz4_flex::frame::FrameDecoder<Compressed>>),
    Lz4Legacy(io::Cursor<Vec<u8>>, Compressed),
}

impl Decompressor {
    /// For the member that comes next. `None` at the end of the input.
    fn start(mut input: Compressed) -> io::Result<Option<Self>> {
        input.skip_zeros()?;
        let start = input.peek()?;
        Ok(Some(match Magic::of(start) {
            Some(Magic::Gzip) => Self::Gzip(Box::new(flate2::bufread::GzDecoder::new(input))),
            Some(Magic::Zstd) => Self::Zstd(zstd::Decoder::with_buffer(input)?.single_frame()),
            Some(Magic::Lz4) => Self::Lz4(Box::new(lz4_flex::frame::FrameDecoder::new(input))),
            Some(Magic::Lz4Legacy) => {
                input.word()?;
                Self::Lz4Legacy(io::Cursor::default(), input)
            }
            Some(Magic::Skippable) => {
                input.skip_frame()?;
                Self::Between(input)
            }
            None if start.is_empty() => return Ok(None),
            None if start.len() < 4 => return Err(io::ErrorKind::UnexpectedEof.into()),
            None => return Err(io::Error::other(Appendage)),
        }))
    }

    /// What goes on where this one has given its last octet.
    fn successor(self) -> io::Result<Option<Self>> {
        match self {
            Self::Between(input) => Self::start(input),
            Self::Gzip(decoder) => Self::start(decoder.into_inner()),
            Self::Zstd(decoder) => Self::start(decoder.finish()),
            Self::Lz4(decoder) => Self::start(decoder.into_inner()),
            Self::Lz4Legacy(_, mut input) => match input.legacy_block()? {
                Some(block) => Ok(Some(Self::Lz4Legacy(io::Cursor::new(block), input))),
                None => Self::start(input),
            },
        }
    }
}

/// `None` after the last member.
struct Concatenated(Option<Decompressor>);

impl Read for Concatenated {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = match &mut self.0 {
                None => return Ok(0),
                Some(Decompressor::Between(_)) => 0,
                Some(Decompressor::Gzip(decoder)) => decoder.read(buffer)?,
                Some(Decompressor::Zstd(decoder)) => decoder.read(buffer)?,
                Some(Decompressor::Lz4(decoder)) => decoder.read(buffer)?,
                Some(Decompressor::Lz4Legacy(block, _)) => block.read(buffer)?,
            };
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            if let Some(finished) = self.0.take() {
                self.0 = finished.successor()?;
            }
        }
    }
}
