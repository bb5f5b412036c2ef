//! The frames of one input or of several that are merged, up to a number if there is one.

use super::decompress::Input;
use super::error::ReadFailure;
use super::feed::{Encoding, Feed};
use super::file_reader::{FileReader, Progress};
use super::frame::Frame;
use super::merge::{Member, Merger};

enum Frames {
    OneFile(FileReader),
    Merged(Merger),
}

pub(crate) struct Reader {
    frames: Frames,
    limit: Option<u64>,
}

impl Reader {
    /// Reads on the caller's thread.
    pub fn new(input: Input, encoding: Encoding) -> Self {
        Self::of(Frames::OneFile(FileReader::new(Feed::direct(input, encoding), encoding)))
    }

    /// Reads and decompresses on a second thread, and never waits long for input.
    pub fn ahead(input: Input, encoding: Encoding) -> Self {
        Self::of(Frames::OneFile(FileReader::new(Feed::ahead(input, encoding), encoding)))
    }

    /// Reads captures as one. What goes wrong with one of them is kept for [`Self::take_failures`].
    pub fn merging(members: Vec<Member>) -> Self {
        Self::of(Frames::Merged(Merger::new(members)))
    }

    fn of(frames: Frames) -> Self {
        Self { frames, limit: None }
    }

    /// The input seems to end after this many frames.
    pub fn limited(self, limit: Option<u64>) -> Self {
        Self { limit, ..self }
    }

    pub fn format(&self) -> Option<&'static str> {
        match &self.frames {
            Frames::OneFile(reader) => reader.format(),
            Frames::Merged(merger) => merger.format(),
        }
    }

    /// How many packets the capturing system has so far said that it lost.
    pub fn dropped(&self) -> u64 {
        match &self.frames {
            Frames::OneFile(reader) => reader.dropped(),
            Frames::Merged(merger) => merger.dropped(),
        }
    }

    /// The lines of a paste that gave no octets.
    pub fn lines_passed_over(&self) -> u64 {
        match &self.frames {
            Frames::OneFile(reader) => reader.lines_passed_over(),
            Frames::Merged(_) => 0,
        }
    }

    /// The merged inputs that ended badly, each by its place among those given.
    pub fn take_failures(&mut self) -> Vec<(usize, ReadFailure)> {
        match &mut self.frames {
            Frames::OneFile(_) => Vec::new(),
            Frames::Merged(merger) => merger.take_failures(),
        }
    }

    /// Takes in one more piece of the input and visits the frames that it completes.
    pub fn advance(&mut self, mut visit: impl FnMut(&Frame<'_>)) -> Result<Progress, ReadFailure> {
        match (&mut self.frames, self.limit) {
            // Only the usual case is compiled anew for each caller.
            (Frames::OneFile(reader), None) => reader.advance(visit),
            _ => self.advance_indirectly(&mut visit),
        }
    }

    fn advance_indirectly(
        &mut self,
        visit: &mut dyn FnMut(&Frame<'_>),
    ) -> Result<Progress, ReadFailure> {
        let limit = self.limit.unwrap_or(u64::MAX);
        let mut reached = limit == 0;
        let mut visit = |frame: &Frame<'_>| {
            if !reached {
                visit(frame);
                reached = frame.number == limit;
            }
        };
        let progress = match &mut self.frames {
            Frames::OneFile(reader) => reader.advance(&mut visit),
            Frames::Merged(merger) => Ok(merger.advance(&mut visit)),
        };
        if reached { Ok(Progress::End) } else { progress }
    }
}
