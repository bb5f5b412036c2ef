//! The octets that have arrived and are not yet parsed, in a few buffers that go round.

use std::io;
use std::ops::Range;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use super::decompress::{Input, decompressed};

const READ: usize = 256 << 10;
/// For one of a great many inputs that are open at once.
const SMALL_READ: usize = 16 << 10;
const PAGE: usize = 4096;
const BUFFERS_AHEAD: usize = 8;
/// After this long without input, the caller gets a turn to flush its output.
const ANSWER_TIMEOUT: Duration = Duration::from_millis(10);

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

/// Room in front of each read for the unfinished record of the read before, so that only that
/// record is copied.
const fn headroom(read: usize) -> usize {
    read / 16
}

const fn buffer_size(read: usize) -> usize {
    headroom(read) + PAGE + read
}

/// The input is opened at the first read, since telling its compression can block.
struct Inflow {
    input: Input,
    unopened: Option<Encoding>,
    read_size: usize,
    octets: usize,
}

impl Inflow {
    fn new(input: Input, encoding: Encoding, read_size: usize) -> Self {
        Self { input, unopened: Some(encoding), read_size, octets: 0 }
    }

    fn fill(&mut self, mut buffer: Vec<u8>) -> Filled {
        if let Some(encoding) = self.unopened.take() {
            let plain = decompressed(std::mem::replace(&mut self.input, Box::new(io::empty())))?;
            self.input = match encoding {
                Encoding::Capture => plain,
                Encoding::Hex => Box::new(crate::text::as_utf8(plain)?),
            };
        }
        buffer.resize(buffer_size(self.read_size), 0);
        let front = headroom(self.read_size);
        // Each octet gets the place in a page that it has in the file. A few octets off, the
        // kernel's copy takes up to four times as long on AMD processors.
        let start = front + self.octets.wrapping_sub(buffer[front..].as_ptr().addr()) % PAGE;
        let count = loop {
            match self.input.read(&mut buffer[start..start + self.read_size - self.octets % PAGE]) {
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
    read_size: usize,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
}

impl Feed {
    pub fn direct(input: Input, encoding: Encoding) -> Self {
        Self::on_this_thread(Inflow::new(input, encoding, READ))
    }

    pub fn small(input: Input, encoding: Encoding) -> Self {
        Self::on_this_thread(Inflow::new(input, encoding, SMALL_READ))
    }

    fn on_this_thread(inflow: Inflow) -> Self {
        Self::new(inflow.read_size, Supply::Direct { inflow, spare: Vec::new() })
    }

    pub fn ahead(input: Input, encoding: Encoding) -> Self {
        let mut inflow = Inflow::new(input, encoding, READ);
        let (spent, returned) = mpsc::channel();
        let (deliver, filled) = mpsc::channel();
        // Never joined: it may be blocked on a pipe. It ends with its input or with the feed.
        std::thread::spawn(move || {
            // The system gives pages that are zero already, which growing a buffer would not use.
            let fresh = std::iter::repeat_with(|| vec![0; buffer_size(READ)]);
            for buffer in fresh.take(BUFFERS_AHEAD).chain(returned) {
                let result = inflow.fill(buffer);
                let last = !matches!(&result, Ok((_, read)) if !read.is_empty());
                if deliver.send(result).is_err() || last {
                    break;
                }
            }
        });
        Self::new(READ, Supply::Ahead { filled, spent })
    }

    fn new(read_size: usize, supply: Supply) -> Self {
        Self { supply, read_size, buffer: Vec::new(), start: 0, end: 0 }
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
            Supply::Ahead { filled, .. } => match filled.recv_timeout(ANSWER_TIMEOUT) {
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
                next.truncate(buffer_size(self.read_size));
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
