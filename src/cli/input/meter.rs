//! Counts and digests what is read of an input.

use std::io::{self, Read};
use std::sync::{Arc, Mutex};

use sha2::{Digest, Sha256};

use crate::capture::Input;

#[derive(Default)]
struct Measured {
    octets: u64,
    digest: Option<Sha256>,
    ended: bool,
}

#[derive(Clone)]
pub(super) struct Meter {
    measured: Arc<Mutex<Measured>>,
    /// `None` for a pipe or a terminal, where more can come at any time.
    pub size: Option<u64>,
}

impl Meter {
    pub fn new(size: Option<u64>, digest: Option<Sha256>) -> Self {
        Self { measured: Arc::new(Mutex::new(Measured { digest, ..Measured::default() })), size }
    }

    pub fn around(&self, input: Input) -> Input {
        Box::new(Metered(input, self.clone()))
    }

    pub fn octets(&self) -> u64 {
        self.measured.lock().map_or(0, |measured| measured.octets)
    }

    /// `None` unless the input was read to its end, since no other digest would identify it.
    pub fn sha256(&self) -> Option<String> {
        let measured = self.measured.lock().ok()?;
        let whole = measured.ended || self.size == Some(measured.octets);
        Some(hex::encode(measured.digest.clone().filter(|_| whole)?.finalize()))
    }
}

struct Metered(Input, Meter);

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        if let Ok(mut measured) = self.1.measured.lock() {
            measured.octets += count as u64;
            measured.ended = count == 0 && !buffer.is_empty();
            if let Some(digest) = &mut measured.digest {
                digest.update(&buffer[..count]);
            }
        }
        Ok(count)
    }
}
