//! Reads each input to its end for a command, with a progress bar, or until Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Once};
use std::time::{Duration, Instant};

use sha2::Sha256;
use signal_hook::consts::SIGINT;

use super::console::{Console, say};
use super::input::{OpenSource, Source, Succession};
use super::progress::Bar;
use super::read_args::ReadArgs;
use super::remarks::{Setback, Topic, remarks};
use super::status::{Failure, Status};
use crate::capture::{Progress, ReadFailure};
use crate::events::{Choice, Decoding, Dissector, Event, InputStats, Pause, Scope, Tally};
use crate::output::clock;
use crate::protocol::{Decoder, Depth, Redactor};

/// How long results may wait while input keeps coming.
const LATENCY: Duration = Duration::from_millis(50);

/// What a command needs of its inputs.
#[derive(Clone, Copy)]
pub(super) struct Needs {
    pub scope: Scope,
    pub depth: Depth,
    pub topic: Topic,
    /// It writes results while it reads.
    pub streams: bool,
    /// It wants the SHA-256 of each input.
    pub digest: bool,
}

impl Needs {
    pub const fn of(scope: Scope) -> Self {
        Self { scope, depth: Depth::Values, topic: Topic::Messages, streams: false, digest: false }
    }
}

pub(super) struct Reading {
    pub dissector: Dissector,
    needs: Needs,
    interrupted: Arc<AtomicBool>,
    /// No further input is started.
    stopped: bool,
    succession: Succession,
    pub status: Status,
    pub several_files: bool,
}

impl Reading {
    pub fn new(args: &ReadArgs, needs: Needs) -> Result<Self, Failure> {
        let keys = args.keys.read()?;
        // The first Ctrl-C ends the input, and a second the program. Without the handlers, the
        // first ends the program.
        let interrupted = Arc::new(AtomicBool::new(false));
        let _ = signal_hook::flag::register_conditional_default(SIGINT, interrupted.clone());
        let _ = signal_hook::flag::register(SIGINT, interrupted.clone());
        // Redaction needs the whole tree, whatever the command does.
        let depth = if args.redact { Depth::Whole } else { needs.depth };
        let selection = args.select.selection();
        let narrows = selection.is_narrowed() || selection.flagged;
        let tests_sip = selection.tests_sip;
        let choice: Choice = Arc::new(move |origin, message| {
            message.is_some_and(|message| selection.takes_alone(origin, message))
        });
        let decoding = Decoding {
            decoder: Decoder::new(keys, args.allow.clone(), depth),
            choice: narrows.then_some(choice),
            redactor: args.redact.then(Redactor::default),
            lists_sip: tests_sip && needs.scope == Scope::Datagrams,
            tests_sip,
            ..Decoding::default()
        };
        Ok(Self {
            dissector: Dissector::new(needs.scope, decoding),
            needs,
            interrupted,
            stopped: false,
            succession: Succession::default(),
            status: Status::Success,
            several_files: Source::all(&args.input).len() > 1,
        })
    }

    /// A first look at an input that is then read again. It is not redacted, and says nothing of
    /// damage.
    pub fn preview(
        &mut self,
        source: &mut Source,
        console: &mut Console,
        mut emit: impl FnMut(&mut Console, Event<'_>),
    ) -> Result<(), Failure> {
        if self.stopped {
            return Ok(());
        }
        let failure = |error| {
            Failure::Said(format!("a pipe that is read twice needs a temporary copy: {error}"))
        };
        source.start_copies().map_err(failure)?;
        let plain =
            Decoding { decoder: self.dissector.decoding().decoder.clone(), ..Decoding::default() };
        let proper =
            std::mem::replace(&mut self.dissector, Dissector::new(self.needs.scope, plain));
        let result = self.read_quietly(source, console, &mut emit);
        self.dissector = proper;
        let (account, setbacks) = result?;
        source.finish_copies().map_err(failure)?;
        // Ctrl-C is the usual way to end a pipe, and what has come is still to be shown.
        let in_file = setbacks.iter().any(|setback| setback.status == Status::Interrupted);
        if !in_file && self.interrupted.swap(false, Ordering::Relaxed) {
            source.interrupt_after(account.tally.frames);
        }
        Ok(())
    }

    /// `None` if the input gave nothing at all, which has then been said.
    pub fn read(
        &mut self,
        source: &Source,
        console: &mut Console,
        mut emit: impl FnMut(&mut Console, Event<'_>),
    ) -> Result<Option<InputStats>, Failure> {
        if self.stopped {
            return Ok(None);
        }
        let (account, setbacks) = self.read_quietly(source, console, &mut emit)?;
        self.stopped = source.was_interrupted || self.interrupted.load(Ordering::Relaxed);
        emit(console, Event::Pause(Pause::End));
        console.flush()?;
        for setback in &setbacks {
            setback.say(source);
            self.status = self.status.max(setback.status);
        }
        if let Some(hint) = self.succession.hint(&source.name, &account.tally) {
            say(&hint);
        }
        let failed = setbacks.iter().any(|setback| setback.status == Status::Trouble);
        Ok(Some(account).filter(|account| !failed || account.tally.frames > 0))
    }

    /// Says the remarks on an input, after its results.
    pub fn explain(
        &self,
        source: &Source,
        tally: &Tally,
        console: &mut Console,
    ) -> Result<(), Failure> {
        console.flush()?;
        static ZONE_WARNING: Once = Once::new();
        if let Some(trouble) = clock::zone_trouble() {
            ZONE_WARNING.call_once(|| say(&trouble));
        }
        for remark in remarks(source, tally, self.needs.topic) {
            say(&format!("{}: {remark}", source.name));
        }
        Ok(())
    }

    fn read_quietly(
        &mut self,
        source: &Source,
        console: &mut Console,
        emit: &mut impl FnMut(&mut Console, Event<'_>),
    ) -> Result<(InputStats, Vec<Setback>), Failure> {
        let mut opened = match source.open(self.needs.digest.then(Sha256::default)) {
            Ok(opened) => opened,
            Err(error) => {
                return Ok((
                    InputStats::default(),
                    vec![Setback::of(None, &ReadFailure::Io(error))],
                ));
            }
        };
        let progress = self.run_through(&source.name, &mut opened, console, emit)?;
        let tally = self.dissector.finish();
        let frames = tally.frames;
        let failures = opened.reader.take_failures();
        let mut setbacks: Vec<_> =
            failures.iter().map(|(place, cause)| Setback::of(Some(*place), cause)).collect();
        match progress {
            Ok(Progress::More | Progress::Idle) => {
                // On a pipe, Ctrl-C is the usual way to end.
                let status = opened.size().map_or(Status::Success, |_| Status::Interrupted);
                setbacks.push(Setback::interruption(frames, status));
            }
            Ok(Progress::End) if source.was_interrupted => {
                setbacks.push(Setback::interruption(frames, Status::Success));
            }
            Ok(Progress::End) => {}
            Ok(Progress::CutOff) => {
                setbacks.push(Setback::of(None, &ReadFailure::CutOff { frames }))
            }
            Err(cause) => setbacks.push(Setback::of(None, &cause)),
        }
        let troubles: Vec<_> = setbacks.iter().map(|setback| setback.describe(source)).collect();
        let account = InputStats {
            tally,
            format: opened.reader.format().unwrap_or_default(),
            sha256: opened.sha256(),
            merged: source.merged(),
            trouble: (!troubles.is_empty()).then(|| troubles.join("; ")),
        };
        Ok((account, setbacks))
    }

    /// Emits events until the input ends or is interrupted, and gives the last word of its reader.
    fn run_through(
        &mut self,
        name: &str,
        opened: &mut OpenSource,
        console: &mut Console,
        emit: &mut impl FnMut(&mut Console, Event<'_>),
    ) -> Result<Result<Progress, ReadFailure>, Failure> {
        let size = opened.size();
        let mut bar = Bar::new(name, size, self.needs.streams);
        let mut flushed = Instant::now();
        loop {
            let progress = self.dissector.advance(
                &mut opened.reader,
                #[inline(always)]
                |event| emit(console, event),
            );
            let due = matches!(progress, Ok(Progress::Idle)) || flushed.elapsed() >= LATENCY;
            if due {
                let pause = match size {
                    Some(_) => Pause::InFile(self.dissector.frames()),
                    None => Pause::Live,
                };
                emit(console, Event::Pause(pause));
                console.flush()?;
                bar.show(opened.octets_read());
                flushed = Instant::now();
            }
            // A pipe is drained first, since the program that feeds it got the same Ctrl-C.
            let stop = self.interrupted.load(Ordering::Relaxed) && (size.is_some() || due);
            if stop || !matches!(progress, Ok(Progress::More | Progress::Idle)) {
                return Ok(progress);
            }
        }
    }
}
