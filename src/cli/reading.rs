//! Reads each input to its end for a command: progress, Ctrl-C, and what to say about the input.

use std::fs::File;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use signal_hook::consts::SIGINT;

use super::args::ReadArgs;
use super::console::{Console, say};
use super::input::Source;
use super::progress::Bar;
use super::{Failure, Status};
use crate::capture::{Cause, Encoding, Progress, Reader};
use crate::dissect::{Dissector, Observer, Tally};
use crate::output::summary;
use crate::protocol::{Decoder, Depth};
use crate::rtcp::Keys;
use crate::text::counted;

/// How long results may wait while input keeps coming.
const LATENCY: Duration = Duration::from_millis(50);

/// How the reading of one input went.
pub(super) struct Outcome {
    pub tally: Tally,
    pub format: &'static str,
    pub sha256: Option<String>,
    /// Why it stopped early.
    pub trouble: Option<String>,
}

#[derive(Clone, Copy)]
pub(super) struct Pause {
    pub frames: u64,
    /// Someone may be watching a pipe, so nothing should be held back.
    pub live: bool,
}

impl Pause {
    /// In place of the number of frames, once there are no more.
    pub const END: u64 = u64::MAX;
}

pub(super) trait Job: Observer {
    /// Whether it writes results while it reads.
    const STREAMS: bool = false;
    const WANTS_DIGEST: bool = false;

    /// Called every few milliseconds and at the end, to write the results so far.
    fn pause(&mut self, _pause: Pause) -> Result<(), Failure> {
        Ok(())
    }
}

pub(super) struct Reading {
    dissector: Dissector,
    interrupted: Arc<AtomicBool>,
    /// No further input is started.
    stopped: bool,
    pub status: Status,
    pub several_files: bool,
}

impl Reading {
    /// Redaction needs the whole tree, whatever the command does.
    pub fn new(args: &ReadArgs, depth: Depth) -> Result<Self, Failure> {
        let keys = match &args.keys {
            Some(path) => Keys::read(File::open(path).map_err(|error| Failure::with(path, error))?)
                .map_err(|error| Failure::with(path, error))?,
            None => Keys::default(),
        };
        // The first Ctrl-C ends the input, and a second the program. Without the handlers it is the first.
        let interrupted = Arc::new(AtomicBool::new(false));
        let _ = signal_hook::flag::register_conditional_default(SIGINT, interrupted.clone());
        let _ = signal_hook::flag::register(SIGINT, interrupted.clone());
        let depth = if args.redact { Depth::Whole } else { depth };
        let dissector = Dissector::new(Decoder::new(keys, args.allow.clone(), depth));
        Ok(Self {
            dissector,
            interrupted,
            stopped: false,
            status: Status::Success,
            several_files: Source::all(args).len() > 1,
        })
    }

    pub fn decoder(&self) -> Decoder {
        self.dissector.decoder().clone()
    }

    fn complain(&mut self, source: &Source, cause: impl std::fmt::Display) {
        say(&format!("{}: {cause}", source.name));
        self.status = self.status.max(Status::Trouble);
    }

    /// A first look at an input that is then read again. It says nothing of damage.
    pub fn preview<J: Job>(&mut self, source: &mut Source, job: &mut J) -> Result<(), Failure> {
        let failure = |error| {
            Failure::Said(format!("--call and --user need a temporary copy of a pipe: {error}"))
        };
        source.make_repeatable(&self.interrupted).map_err(failure)?;
        self.read_quietly(source, job).map(drop)
    }

    /// `None` if the input gave nothing at all, which has then been said.
    pub fn read<J: Job>(
        &mut self,
        source: &Source,
        job: &mut J,
    ) -> Result<Option<Outcome>, Failure> {
        if self.stopped {
            return Ok(None);
        }
        let (outcome, cause) = self.read_quietly(source, job)?;
        self.stopped = self.interrupted.load(Ordering::Relaxed);
        job.pause(Pause { frames: Pause::END, live: false })?;
        let failed = !matches!(cause, None | Some(Cause::CutOff { .. }));
        match &outcome.trouble {
            Some(trouble) if failed => self.complain(source, trouble),
            Some(trouble) => say(&format!("{}: warning: {trouble}", source.name)),
            None => {}
        }
        Ok(Some(outcome).filter(|outcome| !failed || outcome.tally.frames > 0))
    }

    /// After the results of an input: what was not looked into, and why there may be none.
    pub fn explain(
        &self,
        source: &Source,
        tally: &Tally,
        selected: u64,
        console: &mut Console,
    ) -> Result<(), Failure> {
        console.flush()?;
        let unit = if source.encoding == Encoding::Hex { "payload" } else { "frame" };
        let hint = (tally.messages == 0 && source.encoding == Encoding::Hex)
            .then(|| "the hex must be the UDP payload alone, whose second octet is cc".to_owned());
        let unselected = (tally.messages > 0 && selected == 0).then(|| {
            format!("the selection matches none of its {}", counted(tally.messages, "message"))
        });
        for remark in [summary::remark(tally, unit), hint, unselected].into_iter().flatten() {
            say(&format!("{}: {remark}", source.name));
        }
        Ok(())
    }

    fn read_quietly<J: Job>(
        &mut self,
        source: &Source,
        job: &mut J,
    ) -> Result<(Outcome, Option<Cause>), Failure> {
        let opened = match source.open(J::WANTS_DIGEST) {
            Ok(opened) => opened,
            Err(error) => {
                return Ok((
                    Outcome {
                        tally: Tally::default(),
                        format: "",
                        sha256: None,
                        trouble: Some(error.to_string()),
                    },
                    Some(Cause::Io(error)),
                ));
            }
        };
        let mut reader = Reader::ahead(opened.input, source.encoding);
        let mut bar = Bar::new(&source.name, opened.size, J::STREAMS);
        let mut flushed = Instant::now();
        let progress = loop {
            let progress = reader.advance(&mut self.dissector.feeding(job));
            let due = matches!(progress, Ok(Progress::Idle)) || flushed.elapsed() >= LATENCY;

            if due {
                job.pause(Pause { frames: self.dissector.frames(), live: opened.size.is_none() })?;
                bar.show(opened.meter.octets());
                flushed = Instant::now();
            }
            // A pipe is drained first, since the program that feeds it got the same Ctrl-C.
            let stop = self.interrupted.load(Ordering::Relaxed) && (opened.size.is_some() || due);
            if stop || !matches!(progress, Ok(Progress::More | Progress::Idle)) {
                break progress;
            }
        };
        let tally = self.dissector.finish();
        let sha256 = opened.meter.sha256().filter(|_| {
            matches!(progress, Ok(Progress::End | Progress::CutOff))
                || opened.size == Some(opened.meter.octets())
        });
        let (cause, trouble) = match progress {
            Ok(Progress::More | Progress::Idle) => {
                // On a pipe, Ctrl-C is the usual way to end.
                if opened.size.is_some() {
                    self.status = Status::Interrupted;
                }
                (None, Some(format!("interrupted after frame {}", tally.frames)))
            }
            Ok(Progress::CutOff) => (Some(Cause::CutOff { frames: tally.frames }), None),
            Ok(_) => (None, None),
            Err(cause) => (Some(cause), None),
        };
        let trouble = trouble.or(cause.as_ref().map(Cause::to_string));
        Ok((Outcome { tally, format: reader.format().unwrap_or_default(), sha256, trouble }, cause))
    }
}
