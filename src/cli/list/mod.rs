//! The command with no name: the table, the tree, or JSON.
//!
//! This thread finds the datagrams and gathers them in batches. Workers decode and format whole
//! batches, and their text is written in the order in which they were handed out. A batch that is
//! not full is done right here, so a small file starts no worker and a live pipe waits for none.

mod batch;

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, Scope};

use batch::{Batch, Formatter};

use super::args::ListArgs;
use super::console::Console;
use super::input::Source;
use super::reading::{Job, Pause, Reading};
use super::{Failure, Status};
use crate::dissect::{Observer, Origin, Tally};
use crate::net::Datagram;
use crate::output::clock::TimeFormat;
use crate::protocol::{Depth, Redactor};

const MAX_WORKERS: usize = 4;
const BATCHES_PER_WORKER: usize = 3;

pub(super) fn run(args: &ListArgs, console: &mut Console) -> Result<Status, Failure> {
    let mut reading =
        Reading::new(&args.read, if args.tree { Depth::Whole } else { Depth::Values })?;
    let mut redactor = args.read.redact.then(Redactor::default);
    // Pseudonyms and deltas depend on all that came before.
    let sequential = args.read.redact || args.time == Some(TimeFormat::Delta);
    let cores = thread::available_parallelism().map_or(1, usize::from);
    for source in Source::all(&args.read) {
        let formatter = Formatter::new(args, &source.name, console.look, reading.decoder());
        let heading = (reading.several_files && !args.json).then_some(&*source.name);
        let (outcome, decoded, shown) = thread::scope(|scope| {
            let count = if sequential || cores == 1 { 0 } else { cores.min(MAX_WORKERS) };
            let workers =
                Workers { scope, count, channels: Vec::new(), busy: VecDeque::new(), turn: 0 };
            let (batch, spare, decoded) = Default::default();
            let mut listing = Listing {
                console,
                heading,
                formatter,
                redactor: redactor.as_mut(),
                workers,
                batch,
                spare,
                decoded,
                shown: 0,
            };
            (reading.read(&source, &mut listing), listing.decoded, listing.shown)
        });
        if let Some(mut outcome) = outcome? {
            outcome.tally.absorb(decoded);
            reading.explain(&source, &outcome.tally, shown, console)?;
        }
    }
    Ok(reading.status)
}

struct Workers<'scope, 'a> {
    scope: &'scope Scope<'scope, 'a>,
    count: usize,
    channels: Vec<(Sender<Batch>, Receiver<Batch>)>,
    /// Which worker has each batch that is out, the oldest first.
    busy: VecDeque<usize>,
    turn: usize,
}

impl<'a> Workers<'_, 'a> {
    fn hand_out(&mut self, mut batch: Batch, formatter: &Formatter<'a>) {
        formatter.brief(&mut batch);
        if self.turn == self.channels.len() {
            let ((to_worker, work), (done, from_worker)) =
                (mpsc::channel::<Batch>(), mpsc::channel());
            let mut formatter = formatter.clone();
            self.scope.spawn(move || {
                work.into_iter().try_for_each(|mut batch| {
                    formatter.format(&mut batch, None);
                    done.send(batch).ok()
                })
            });
            self.channels.push((to_worker, from_worker));
        }
        // A worker is gone only if it has panicked, and the scope passes that on.
        let _ = self.channels[self.turn].0.send(batch);
        self.busy.push_back(self.turn);
        self.turn = (self.turn + 1) % self.count;
    }

    /// The oldest batch, if more than `allowed` are out.
    fn take_back(&mut self, allowed: usize) -> Option<Batch> {
        let worker = (self.busy.len() > allowed).then(|| self.busy.pop_front())??;
        self.channels[worker].1.recv().ok()
    }
}

struct Listing<'scope, 'a, 'b> {
    console: &'b mut Console,
    /// Written before the first message.
    heading: Option<&'b str>,
    formatter: Formatter<'a>,
    redactor: Option<&'b mut Redactor>,
    workers: Workers<'scope, 'a>,
    batch: Batch,
    spare: Vec<Batch>,
    decoded: Tally,
    shown: u64,
}

impl Listing<'_, '_, '_> {
    fn take_batch(&mut self) -> Batch {
        std::mem::replace(&mut self.batch, self.spare.pop().unwrap_or_default())
    }

    fn format_here(&mut self, mut batch: Batch, pause: Option<Pause>) {
        self.formatter.brief(&mut batch);
        self.formatter.format(&mut batch, self.redactor.as_deref_mut());
        pause.into_iter().for_each(|pause| self.formatter.pause(&mut batch.text, pause));
        self.write(batch);
    }

    fn collect(&mut self, allowed: usize) {
        while let Some(batch) = self.workers.take_back(allowed) {
            if self.formatter.accepts(&batch) {
                self.write(batch)
            } else {
                self.format_here(batch, None)
            }
        }
    }

    fn write(&mut self, mut batch: Batch) {
        if let Some(file) = self.heading.take_if(|_| !batch.text.is_empty()) {
            self.console.heading(file);
        }
        self.console.pass(&batch.text);
        self.shown += batch.shown;
        self.decoded.absorb(std::mem::take(&mut batch.tally));
        batch.clear();
        self.spare.push(batch);
    }
}

impl Observer for Listing<'_, '_, '_> {
    fn defer(&mut self, origin: Origin, datagram: &Datagram<'_>) -> bool {
        if self.batch.add(origin, datagram) {
            let batch = self.take_batch();
            if self.workers.count > 0 && self.formatter.is_settled() {
                self.workers.hand_out(batch, &self.formatter);
                self.collect(BATCHES_PER_WORKER * self.workers.count);
            } else {
                self.format_here(batch, None);
            }
        }
        true
    }
}

impl Job for Listing<'_, '_, '_> {
    const STREAMS: bool = true;

    fn pause(&mut self, pause: Pause) -> Result<(), Failure> {
        self.collect(0);
        let batch = self.take_batch();
        self.format_here(batch, Some(pause));
        self.console.flush()
    }
}
