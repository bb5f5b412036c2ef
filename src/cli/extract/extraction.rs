//! Copies the frames that are wanted, with their findings as comments.
//!
//! Whether a frame is wanted, and what its comments are, is known only later: a fragment needs the
//! rest of its datagram, and a finding may need 6 s. So the frames that could be wanted go to a
//! temporary capture, from which the wanted ones are copied in order at the end of each input.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use crate::analysis::LocatedFinding;
use crate::capture::write::Writer;
use crate::capture::{Encoding, Frame, Progress, Reader};
use crate::follow::Update;

/// The messages whose frames are copied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Selected,
    /// Only those that a finding hangs on.
    Flagged,
}

/// A frame in the temporary capture.
struct Candidate {
    number: u64,
    is_wanted: bool,
}

pub(super) struct Extraction<'a> {
    out: Writer<BufWriter<&'a mut dyn Write>>,
    wanted: Wanted,
    spool: Option<Writer<BufWriter<File>>>,
    candidates: Vec<Candidate>,
    /// By the frame of a message: the fragments before it, and its findings.
    fragments: HashMap<u64, Vec<u64>>,
    comments: HashMap<u64, Vec<String>>,
    pub files: usize,
    /// Frames.
    pub written: u64,
    result: io::Result<()>,
}

impl<'a> Extraction<'a> {
    pub fn new(out: &'a mut dyn Write, wanted: Wanted) -> io::Result<Self> {
        Ok(Self {
            out: Writer::new(BufWriter::new(out))?,
            wanted,
            spool: None,
            candidates: Vec::new(),
            fragments: HashMap::new(),
            comments: HashMap::new(),
            files: 0,
            written: 0,
            result: Ok(()),
        })
    }

    pub fn update(&mut self, file: &str, update: Update<'_>) {
        match update {
            Update::Read { frame: Some(frame), fragments, .. } => self.message(frame, fragments),
            Update::Fragment(frame) => self.hold(frame),
            Update::Finding(located) => self.finding(&located),
            Update::End(_) => self.end(file),
            _ => {}
        }
    }

    pub fn close(self) -> io::Result<()> {
        self.result.and(self.out.into_inner().flush())
    }

    fn hold(&mut self, frame: &Frame<'_>) {
        if self.result.is_err()
            || self.candidates.last().is_some_and(|last| last.number == frame.number)
        {
            return;
        }
        self.candidates.push(Candidate { number: frame.number, is_wanted: false });
        let spool = self
            .spool
            .take()
            .map_or_else(|| Writer::new(BufWriter::new(tempfile::tempfile()?)), Ok);
        let held = spool.and_then(|spool| self.spool.insert(spool).frame(0, frame, &[]));
        self.result =
            held.map_err(|error| io::Error::other(format!("its temporary file failed: {error}")));
    }

    fn want(&mut self, frame: u64) {
        for number in self.fragments.remove(&frame).into_iter().flatten().chain([frame]) {
            if let Ok(index) =
                self.candidates.binary_search_by_key(&number, |candidate| candidate.number)
            {
                self.candidates[index].is_wanted = true;
            }
        }
    }

    fn copy_wanted(&mut self, file: &str) -> io::Result<()> {
        let Some(spool) = self.spool.take() else { return Ok(()) };
        let mut spool = spool.into_inner().into_inner()?;
        spool.rewind()?;
        let (mut reader, mut result) = (Reader::new(Box::new(spool), Encoding::Capture), Ok(()));
        let name = Path::new(file).file_name().unwrap_or_default().display();
        let mut copy = |frame: &Frame<'_>| {
            let Some(candidate) = (frame.number as usize)
                .checked_sub(1)
                .and_then(|index| self.candidates.get(index))
                .filter(|candidate| candidate.is_wanted && result.is_ok())
            else {
                return;
            };
            let mut comments = self.comments.remove(&candidate.number).unwrap_or_default();
            // The findings name frames by their numbers in the input.
            if !comments.is_empty() {
                comments.push(format!("This was frame {} of {name}", candidate.number));
            }
            result = self.out.frame(self.files, frame, &comments);
            self.written += 1;
        };
        while reader.advance(&mut copy).map_err(|cause| io::Error::other(cause.to_string()))?
            == Progress::More
        {}
        result
    }

    fn message(&mut self, frame: &Frame<'_>, fragments: &[u64]) {
        self.hold(frame);
        if !fragments.is_empty() {
            self.fragments.insert(frame.number, fragments.to_vec());
        }
        if self.wanted == Wanted::Selected {
            self.want(frame.number);
        }
    }

    fn finding(&mut self, located: &LocatedFinding) {
        let (frame, finding) = (located.anchor.frame, &located.finding);
        let octet = located
            .octets
            .as_ref()
            .map_or_else(String::new, |_| format!(" at octet {}", finding.offset()));
        let comment = format!(
            "{}[{}]{octet}: {} ({})",
            finding.severity(),
            finding.code(),
            finding.text(),
            finding.clause
        );
        self.comments.entry(frame).or_default().push(comment);
        if located.anchor.serial.is_some() {
            self.want(frame);
        }
    }

    fn end(&mut self, file: &str) {
        if self.result.is_ok() {
            self.result = self.copy_wanted(file);
        }
        self.spool = None;
        self.candidates.clear();
        self.fragments.clear();
        self.comments.clear();
        self.files += 1;
    }
}
