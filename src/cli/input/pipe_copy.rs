//! The temporary copy of a pipe that has to be read twice.

use std::fs::File;
use std::io::{self, Read, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::files::{read_at, size_of_file};
use crate::capture::Input;

pub(super) enum CopyStage {
    Unused,
    Filling,
    Failed(io::Error),
    /// The thread that reads ahead may still be waiting on the pipe. What it gets is dropped.
    Closed,
}

struct CopyState {
    file: File,
    stage: CopyStage,
}

#[derive(Clone)]
pub(super) struct PipeCopy(Arc<Mutex<CopyState>>);

impl PipeCopy {
    pub fn new() -> io::Result<Self> {
        let state = CopyState { file: tempfile::tempfile()?, stage: CopyStage::Unused };
        Ok(Self(Arc::new(Mutex::new(state))))
    }

    /// What is read from the result is also copied.
    pub fn filled_by(&self, pipe: Input) -> Input {
        self.state().stage = CopyStage::Filling;
        Box::new(Tee(pipe, self.clone()))
    }

    /// Gives the stage that it had come to.
    pub fn close(&self) -> CopyStage {
        std::mem::replace(&mut self.state().stage, CopyStage::Closed)
    }

    pub fn replay(&self) -> Input {
        Box::new(Replay { copy: self.clone(), offset: 0 })
    }

    pub fn size(&self) -> Option<u64> {
        size_of_file(&self.state().file)
    }

    fn state(&self) -> MutexGuard<'_, CopyState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct Tee(Input, PipeCopy);

impl Read for Tee {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        let mut copy = self.1.state();
        if matches!(copy.stage, CopyStage::Filling)
            && let Err(error) = copy.file.write_all(&buffer[..count])
        {
            copy.stage = CopyStage::Failed(error);
            return Ok(0);
        }
        Ok(count)
    }
}

struct Replay {
    copy: PipeCopy,
    offset: u64,
}

impl Read for Replay {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_at(&self.copy.state().file, &mut self.offset, buffer)
    }
}
