//! Reads each input to its end for a command: progress, Ctrl-C, and what to say about the input.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use signal_hook::consts::SIGINT;

use super::console::{Console, say};
use super::input::Source;
use super::progress::Bar;
use super::read_args::ReadArgs;
use super::status::{Failure, Status};
use crate::capture::{Cause, Encoding, Progress, Reader};
use crate::events::{Account, Choice, Decoding, Dissector, Event, Pause, Scope, Tally};
use crate::output::summary;
use crate::protocol::{Decoder, Depth, Redactor};
use crate::text::counted;

/// How long results may wait while input keeps coming.
const LATENCY: Duration = Duration::from_millis(50);

/// What a command needs of its inputs.
#[derive(Clone, Copy)]
pub(super) struct Needs {
    pub scope: Scope,
    pub depth: Depth,
    /// It writes results while it reads.
    pub streams: bool,
    /// It wants the SHA-256 of each input.
    pub digest: bool,
}

impl Needs {
    pub const fn of(scope: Scope) -> Self {
        Self { scope, depth: Depth::Values, streams: false, digest: false }
    }
}

pub(super) struct Reading {
    pub dissector: Dissector,
    needs: Needs,
    interrupted: Arc<AtomicBool>,
    /// No further input is started.
    stopped: bool,
    pub status: Status,
    pub several_files: bool,
}

impl Reading {
    pub fn new(args: &ReadArgs, needs: Needs) -> Result<Self, Failure> {
        let keys = args.keys.read()?;
        // The first Ctrl-C ends the input, and a second the program. Without the handlers it is the first.
        let interrupted = Arc::new(AtomicBool::new(false));
        let _ = signal_hook::flag::register_conditional_default(SIGINT, interrupted.clone());
        let _ = signal_hook::flag::register(SIGINT, interrupted.clone());
        // Redaction needs the whole tree, whatever the command does.
        let depth = if args.redact { Depth::Whole } else { needs.depth };
        let selection = args.select.selection();
        let narrows = selection.is_narrowed() || selection.flagged;
        let choice: Choice =
            Arc::new(move |origin, message| selection.takes_alone(origin, message));
        let decoding = Decoding {
            decoder: Decoder::new(keys, args.allow.clone(), depth),
            choice: narrows.then_some(choice),
            redactor: args.redact.then(Redactor::default),
            ..Decoding::default()
        };
        Ok(Self {
            dissector: Dissector::new(needs.scope, decoding),
            needs,
            interrupted,
            stopped: false,
            status: Status::Success,
            several_files: Source::all(&args.input).len() > 1,
        })
    }

    fn complain(&mut self, source: &Source, cause: impl std::fmt::Display) {
        say(&format!("{}: {cause}", source.name));
        self.status = self.status.max(Status::Trouble);
    }

    /// A first look at an input that is then read again. It is not redacted, and says nothing of
    /// damage.
    pub fn preview(
        &mut self,
        source: &mut Source,
        console: &mut Console,
        mut emit: impl FnMut(&mut Console, Event<'_>),
    ) -> Result<(), Failure> {
        let failure = |error| {
            Failure::Said(format!("--call and --user need a temporary copy of a pipe: {error}"))
        };
        source.make_repeatable(&self.interrupted).map_err(failure)?;
        let plain =
            Decoding { decoder: self.dissector.decoding().decoder.clone(), ..Decoding::default() };
        let proper =
            std::mem::replace(&mut self.dissector, Dissector::new(self.needs.scope, plain));
        let result = self.read_quietly(source, console, &mut emit);
        self.dissector = proper;
        result.map(drop)
    }

    /// `None` if the input gave nothing at all, which has then been said.
    pub fn read(
        &mut self,
        source: &Source,
        console: &mut Console,
        mut emit: impl FnMut(&mut Console, Event<'_>),
    ) -> Result<Option<Account>, Failure> {
        if self.stopped {
            return Ok(None);
        }
        let (account, cause) = self.read_quietly(source, console, &mut emit)?;
        self.stopped = self.interrupted.load(Ordering::Relaxed);
        emit(console, Event::Pause(Pause::End));
        console.flush()?;
        let failed = !matches!(cause, None | Some(Cause::CutOff { .. }));
        match &account.trouble {
            Some(trouble) if failed => self.complain(source, trouble),
            Some(trouble) => say(&format!("{}: warning: {trouble}", source.name)),
            None => {}
        }
        Ok(Some(account).filter(|account| !failed || account.tally.frames > 0))
    }

    /// After the results of an input: what was not looked into, and why there may be none.
    pub fn explain(
        &self,
        source: &Source,
        tally: &Tally,
        console: &mut Console,
    ) -> Result<(), Failure> {
        console.flush()?;
        let unit = if source.encoding == Encoding::Hex { "payload" } else { "frame" };
        let hint = (tally.messages == 0 && source.encoding == Encoding::Hex)
            .then(|| "the hex must be the UDP payload alone, whose second octet is cc".to_owned());
        let unselected = (tally.messages > 0 && tally.selected == 0).then(|| {
            format!("the selection matches none of its {}", counted(tally.messages, "message"))
        });
        for remark in [summary::remark(tally, unit), hint, unselected].into_iter().flatten() {
            say(&format!("{}: {remark}", source.name));
        }
        Ok(())
    }

    fn read_quietly(
        &mut self,
        source: &Source,
        console: &mut Console,
        emit: &mut impl FnMut(&mut Console, Event<'_>),
    ) -> Result<(Account, Option<Cause>), Failure> {
        let opened = match source.open(self.needs.digest) {
            Ok(opened) => opened,
            Err(error) => {
                let account = Account { trouble: Some(error.to_string()), ..Account::default() };
                return Ok((account, Some(Cause::Io(error))));
            }
        };
        let mut reader = Reader::ahead(opened.input, source.encoding);
        let mut bar = Bar::new(&source.name, opened.size, self.needs.streams);
        let mut flushed = Instant::now();
        let progress = loop {
            let progress = self.dissector.advance(
                &mut reader,
                #[inline(always)]
                |event| emit(console, event),
            );
            let due = matches!(progress, Ok(Progress::Idle)) || flushed.elapsed() >= LATENCY;

            if due {
                let pause = match opened.size {
                    Some(_) => Pause::InFile(self.dissector.frames()),
                    None => Pause::Live,
                };
                emit(console, Event::Pause(pause));
                console.flush()?;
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
        Ok((Account { tally, format: reader.format().unwrap_or_default(), sha256, trouble }, cause))
    }
}
