//! `extract`
//!
//! Whether a frame is wanted, and what its comments are, is known only later: a fragment needs the
//! rest of its datagram, and a finding may need 6 s. So the frames that could be wanted go to a
//! temporary capture, from which the wanted ones are copied in order at the end of each input.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::console::{Console, say};
use super::follow::{self, FollowArgs, Plan};
use super::output_file::OutputFile;
use super::status::{Failure, Status};
use crate::analysis::Placed;
use crate::capture::write::Writer;
use crate::capture::{Encoding, Frame, Progress, Reader};
use crate::follow::Update;
use crate::text::counted;

#[derive(Args)]
#[command(mut_arg("hex", |arg| arg.hide(true)), mut_arg("redact", |arg| arg.hide(true)))]
pub(super) struct ExtractArgs {
    /// The pcapng file to write; - is standard output
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: PathBuf,
    #[command(flatten)]
    pub follow: FollowArgs,
}

/// A frame in the temporary capture.
struct Candidate {
    number: u64,
    wanted: bool,
}

struct Extraction<'a> {
    out: Writer<BufWriter<&'a mut dyn Write>>,
    flagged: bool,
    spool: Option<Writer<BufWriter<File>>>,
    candidates: Vec<Candidate>,
    /// By the frame of a message: the fragments before it, and its findings.
    fragments: HashMap<u64, Vec<u64>>,
    comments: HashMap<u64, Vec<String>>,
    files: usize,
    written: u64,
    result: io::Result<()>,
}

pub(super) fn run(args: &ExtractArgs, console: &mut Console) -> Result<Status, Failure> {
    let (path, read) = (&args.output, &args.follow.read);
    if read.redact {
        return Err(Failure::Said(
            "extract copies frames unchanged, so it cannot redact them: identities and addresses \
             would remain. Use 'report --redact', or '--redact -V -x'"
                .into(),
        ));
    }
    follow::refuse_hex(&args.follow)?;
    let mut file = OutputFile::create(path, read)?;
    if file.is_terminal() {
        return Err(Failure::Said(
            "pcapng is binary, and the output is a terminal; give -o a file name".into(),
        ));
    }
    let out =
        Writer::new(BufWriter::new(file.writer())).map_err(|error| Failure::with(path, error))?;
    let (candidates, fragments, comments) = Default::default();
    let mut extraction = Extraction {
        out,
        flagged: read.select.flagged,
        spool: None,
        candidates,
        fragments,
        comments,
        files: 0,
        written: 0,
        result: Ok(()),
    };
    let plan = Plan { legs: false, user_owns_leg: false, ..Plan::default() };
    let status = follow::run(&args.follow, plan, console, &mut |_, input, update| match update {
        Update::Read { frame, fragments, .. } => extraction.message(frame, fragments),
        Update::Fragment(frame) => extraction.hold(frame),
        Update::Finding(placed) => extraction.finding(&placed),
        Update::End(_) => extraction.end(input),
        Update::Begin(_) | Update::Message(..) => {}
    })?;
    let (files, written) = (extraction.files, extraction.written);
    let result = extraction.close();
    if files == 0 || status == Status::Interrupted {
        say(&format!("{} was not written", path.display()));
        return Ok(status);
    }
    file.finish(result)?;
    say(&format!("wrote {} to {}", counted(written, "frame"), path.display()));
    Ok(status)
}

impl Extraction<'_> {
    fn close(self) -> io::Result<()> {
        self.result.and(self.out.into_inner().flush())
    }

    fn hold(&mut self, frame: &Frame<'_>) {
        if self.result.is_err()
            || self.candidates.last().is_some_and(|last| last.number == frame.number)
        {
            return;
        }
        self.candidates.push(Candidate { number: frame.number, wanted: false });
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
                self.candidates[index].wanted = true;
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
            let Some(candidate) = self
                .candidates
                .get(frame.number as usize - 1)
                .filter(|candidate| candidate.wanted && result.is_ok())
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
        if !self.flagged {
            self.want(frame.number);
        }
    }

    fn finding(&mut self, placed: &Placed) {
        let (frame, finding) = (placed.anchor.frame, &placed.finding);
        let octet = placed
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
        if placed.anchor.serial.is_some() {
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
