//! The octets that have arrived and are not yet parsed, in a few buffers that go round.

use std::io;
use std::ops::Range;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use super::decompress::{Input, decompressed};

/// Room in front of each read for the unfinished record of the read before, so that only that
/// record is copied.
const HEADROOM: usize = 16 << 10;
const READ: usize = 256 << 10;
const PAGE: usize = 4096;
const BUFFER: usize = HEADROOM + PAGE + READ;
const BUFFERS_AHEAD: usize = 8;
/// After this long without input, the caller gets a turn to flush its output.
const PATIENCE: Duration = Duration::from_millis(10);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Capture,
    Hex,
}

pub(super) enum Arrival {
    Data,
    Idle,
    End,
}

/// A buffer, and the part of it that was read into.
type Filled = io::Result<(Vec<u8>, Range<usize>)>;

/// The input is opened at the first read, since telling its compression can block.
struct Inflow {
    input: Input,
    unopened: Option<Encoding>,
    octets: usize,
}

impl Inflow {
    fn new(input: Input, encoding: Encoding) -> Self {
        Self { input, unopened: Some(encoding), octets: 0 }
    }

    fn fill(&mut self, mut buffer: Vec<u8>) -> Filled {
        if let Some(encoding) = self.unopened.take() {
            let plain = decompressed(std::mem::replace(&mut self.input, Box::new(io::empty())))?;
            self.input = match encoding {
                Encoding::Capture => plain,
                Encoding::Hex => Box::new(crate::text::as_utf8(plain)?),
            };
        }
        buffer.resize(BUFFER, 0);
        // Each octet gets the place in a page that it has in the file. A few octets off, the
        // kernel's copy takes up to four times as long on AMD processors.
        let start = HEADROOM + self.octets.wrapping_sub(buffer[HEADROOM..].as_ptr().addr()) % PAGE;
        let count = loop {
            match self.input.read(&mut buffer[start..start + READ - self.octets % PAGE]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.octets = self.octets.wrapping_add(count);
        Ok((buffer, start..start + count))
    }
}

enum Supply {
    Direct { inflow: Inflow, spare: Vec<u8> },
    Ahead { filled: Receiver<Filled>, spent: Sender<Vec<u8>> },
}

pub(super) struct Feed {
    supply: Supply,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
}

impl Feed {
    pub fn direct(input: Input, encoding: Encoding) -> Self {
        Self::new(Supply::Direct { inflow: Inflow::new(input, encoding), spare: Vec::new() })
    }

    pub fn ahead(input: Input, encoding: Encoding) -> Self {
        let mut inflow = Inflow::new(input, encoding);
        let (spent, returned) = mpsc::channel();
        let (deliver, filled) = mpsc::channel();
        // Never joined: it may be blocked on a pipe. It ends with its input or with the feed.
        std::thread::spawn(move || {
            for buffer in std::iter::repeat_n(Vec::new(), BUFFERS_AHEAD).chain(returned) {
                let result = inflow.fill(buffer);
                let last = !matches!(&result, Ok((_, read)) if !read.is_empty());
                if deliver.send(result).is_err() || last {
                    break;
                }
            }
        });
        Self::new(Supply::Ahead { filled, spent })
    }

    fn new(supply: Supply) -> Self {
        Self { supply, buffer: Vec::new(), start: 0, end: 0 }
    }

    pub fn data(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    pub fn consume(&mut self, count: usize) {
        self.start += count;
    }

    pub fn refill(&mut self) -> io::Result<Arrival> {
        let (mut next, read) = match &mut self.supply {
            Supply::Direct { inflow, spare } => inflow.fill(std::mem::take(spare))?,
            Supply::Ahead { filled, .. } => match filled.recv_timeout(PATIENCE) {
                Ok(result) => result?,
                Err(RecvTimeoutError::Timeout) => return Ok(Arrival::Idle),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(io::Error::other("the decompressor stopped"));
                }
            },
        };
        if read.is_empty() {
            return Ok(Arrival::End);
        }
        // A buffer that grew for a large record shrinks again before it goes round.
        match read.start.checked_sub(self.data().len()) {
            Some(start) => {
                next[start..read.start].copy_from_slice(self.data());
                std::mem::swap(&mut self.buffer, &mut next);
                next.truncate(BUFFER);
                next.shrink_to_fit();
                self.start = start;
                self.end = read.end;
            }
            None => {
                self.buffer.truncate(self.end);
                self.buffer.drain(..self.start);
                self.buffer.extend_from_slice(&next[read]);
                self.start = 0;
                self.end = self.buffer.len();
            }
        }
        match &mut self.supply {
            Supply::Direct { spare, .. } => *spare = next,
            // This fails only once the reading thread has delivered its last buffer.
            Supply::Ahead { spent, .. } => drop(spent.send(next)),
        }
        Ok(Arrival::Data)
    }
}
