//! Compression, told by content so that it also works on a pipe.

use std::io::{self, BufRead, BufReader, Read};

use crate::text::peek;

pub(crate) type Input = Box<dyn Read + Send>;

/// A browser that downloads `x.pcap.gz` from a compressing server can leave two layers.
const MAX_LAYERS: usize = 2;

pub(super) fn decompressed(mut input: Input) -> io::Result<Input> {
    for _ in 0..MAX_LAYERS {
        let (magic, whole) = peek(input, 4)?;
        let buffered = |whole| BufReader::with_capacity(64 << 10, whole);
        input = match magic[..] {
            [0x1f, 0x8b, ..] => Box::new(flate2::bufread::MultiGzDecoder::new(buffered(whole))),
            // The second is a skippable frame, with which pzstd starts.
            [0x28, 0xb5, 0x2f, 0xfd] | [0x50..=0x5f, 0x2a, 0x4d, 0x18] => {
                Box::new(zstd::Decoder::with_buffer(buffered(whole))?)
            }
            [0x04, 0x22, 0x4d, 0x18] | [0x02, 0x21, 0x4c, 0x18] => {
                Box::new(Lz4Frames(lz4_flex::frame::FrameDecoder::new(buffered(whole))))
            }
            _ => return Ok(Box::new(whole)),
        };
    }
    Ok(input)
}

/// lz4_flex reports the end of each frame as the end of the input.
struct Lz4Frames<R: BufRead>(lz4_flex::frame::FrameDecoder<R>);

impl<R: BufRead> Read for Lz4Frames<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.0.read(buffer)?;
            if count > 0 || buffer.is_empty() || self.0.get_mut().fill_buf()?.is_empty() {
                return Ok(count);
            }
        }
    }
}
