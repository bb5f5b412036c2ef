//! The command with no name: the table, the tree, JSON or columns.
//!
//! This thread finds the datagrams and gathers them in batches. Workers decode and format whole
//! batches, and their text is written in the order in which they were handed out. A batch that is
//! not full is done right here, so a small file starts no worker and a live pipe waits for none.

mod args;
mod batch;

use std::collections::VecDeque;
use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

pub(super) use args::ListArgs;
use batch::{Batch, Formatter};

use super::console::{Console, say};
use super::input::Source;
use super::reading::{Needs, Reading};
use super::status::{Failure, Status};
use crate::events::{Decoding, Event, Origin, Pause, Payload, PayloadKind, Scope, Tally};
use crate::net::Datagram;
use crate::output::clock::TimeFormat;
use crate::protocol::Depth;
use crate::text::{counted, grouped};

const MAX_WORKERS: usize = 4;
const BATCHES_PER_WORKER: usize = 3;

pub(super) fn run(args: &ListArgs, console: &mut Console) -> Result<Status, Failure> {
    let depth = if args.tree { Depth::Whole } else { Depth::Values };
    let columns = args.column_set()?;
    let needs = Needs { depth, streams: true, ..Needs::of(Scope::Datagrams) };
    let is_for_programs = args.json || columns.is_some();
    let mut reading = Reading::new(&args.read, needs)?;
    if args.lists_sip(columns.as_ref()) {
        reading.dissector.list_sip();
    }
    if let Some(columns) = &columns {
        columns.push_start(&mut console.text);
    }
    let workers = worker_count(args, reading.dissector.decoding());
    let mut totals = Totals::default();
    let mut decoding = reading.dissector.decoding().clone();
    for source in Source::all(&args.read.input) {
        let mut formatter =
            Formatter::new(args, columns.clone(), &source.name, console.look, decoding);
        let (stats, decoded) = thread::scope(|scope| {
            let mut listing = ListRun {
                heading: (reading.several_files && !is_for_programs).then_some(&*source.name),
                formatter: &mut formatter,
                workers: Workers::new(scope, workers),
                batch: Batch::new(),
                spare: Vec::new(),
                decoded: Tally::default(),
                faulty: &mut totals.faulty,
            };
            let stats = reading.read(&source, console, |console, event| match event {
                Event::Undecoded(origin, &Datagram { payload: octets, ending, .. }) => {
                    let kind = PayloadKind::Datagram;
                    listing.add(console, origin, Payload { kind, octets, ending, findings: &[] });
                }
                Event::UndecodedPayload(ref origin, payload) => {
                    listing.add(console, origin, payload)
                }
                Event::Pause(pause) => listing.catch_up(console, Some(pause)),
                Event::KeyDelivery | Event::Sip { .. } => listing.catch_up(console, None),
                _ => {}
            });
            (stats, listing.decoded)
        });
        decoding = formatter.into_decoding();
        if let Some(mut stats) = stats? {
            stats.tally.absorb(decoded);
            totals.messages += stats.tally.messages;
            totals.selected += stats.tally.selected;
            reading.explain(&source, &stats.tally, console)?;
            for caution in &stats.tally.cautions {
                say(&format!("{}: {caution}", source.name));
            }
        }
    }
    if !is_for_programs && !args.tree && totals.selected > 0 && io::stdout().is_terminal() {
        say(&totals.in_words());
    }
    Ok(reading.status)
}

/// Of all inputs, for the line that closes the table.
#[derive(Default)]
struct Totals {
    messages: u64,
    selected: u64,
    faulty: u64,
}

impl Totals {
    fn in_words(&self) -> String {
        let mut shown = counted(self.messages, "message");
        if self.selected < self.messages {
            shown = format!("{} of {shown}", grouped(self.selected));
        }
        let faulty = if self.faulty == 0 { "none".into() } else { grouped(self.faulty) };
        format!("{shown}, {faulty} faulty; 'check' also looks across them")
    }
}

fn worker_count(args: &ListArgs, decoding: &Decoding) -> usize {
    // Pseudonyms, deltas and keys that messages deliver depend on all that came before.
    let sequential = args.read.redact
        || args.time == Some(TimeFormat::Delta)
        || decoding.decoder.keys().needs_i_messages();
    let cores = thread::available_parallelism().map_or(1, usize::from);
    if sequential || cores == 1 { 0 } else { cores.min(MAX_WORKERS) }
}

struct Workers<'scope, 'a> {
    scope: &'scope thread::Scope<'scope, 'a>,
    count: usize,
    channels: Vec<(Sender<Batch>, Receiver<Batch>)>,
    /// Which worker has each batch that is out, the oldest first.
    busy: VecDeque<usize>,
    turn: usize,
}

impl<'scope, 'a> Workers<'scope, 'a> {
    fn new(scope: &'scope thread::Scope<'scope, 'a>, count: usize) -> Self {
        Self { scope, count, channels: Vec::new(), busy: VecDeque::new(), turn: 0 }
    }

    fn hand_out(&mut self, mut batch: Batch, formatter: &Formatter) {
        formatter.set_layout(&mut batch);
        if self.turn == self.channels.len() {
            let (to_worker, work) = mpsc::channel::<Batch>();
            let (done, from_worker) = mpsc::channel();
            let mut formatter = formatter.clone();
            self.scope.spawn(move || {
                for mut batch in work {
                    formatter.format(&mut batch);
                    if done.send(batch).is_err() {
                        break;
                    }
                }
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
        if self.busy.len() <= allowed {
            return None;
        }
        let worker = self.busy.pop_front()?;
        self.channels[worker].1.recv().ok()
    }
}

struct ListRun<'scope, 'a, 'b> {
    /// Written before the first message.
    heading: Option<&'b str>,
    formatter: &'b mut Formatter,
    workers: Workers<'scope, 'a>,
    batch: Batch,
    spare: Vec<Batch>,
    decoded: Tally,
    faulty: &'b mut u64,
}

impl ListRun<'_, '_, '_> {
    #[inline(always)]
    fn add(&mut self, console: &mut Console, origin: &Origin, payload: Payload<'_>) {
        if self.batch.add(origin, payload) {
            self.hand_over(console);
        }
    }

    #[inline(never)]
    fn hand_over(&mut self, console: &mut Console) {
        let mut batch = self.take_batch();
        if self.workers.count > 0 && self.formatter.is_settled() {
            self.workers.hand_out(batch, self.formatter);
            self.collect(console, BATCHES_PER_WORKER * self.workers.count);
        } else {
            self.format_here(&mut batch);
            self.write(console, batch);
        }
    }

    /// Formats and writes all that has been read.
    fn catch_up(&mut self, console: &mut Console, pause: Option<Pause>) {
        self.collect(console, 0);
        let mut batch = self.take_batch();
        self.format_here(&mut batch);
        if let Some(pause) = pause {
            self.formatter.pause(&mut batch.text, pause);
        }
        self.write(console, batch);
    }

    fn take_batch(&mut self) -> Batch {
        std::mem::replace(&mut self.batch, self.spare.pop().unwrap_or_else(Batch::new))
    }

    fn format_here(&mut self, batch: &mut Batch) {
        self.formatter.set_layout(batch);
        self.formatter.format(batch);
    }

    fn collect(&mut self, console: &mut Console, allowed: usize) {
        while let Some(mut batch) = self.workers.take_back(allowed) {
            if !self.formatter.accepts(&batch) {
                self.format_here(&mut batch);
            }
            self.write(console, batch);
        }
    }

    fn write(&mut self, console: &mut Console, mut batch: Batch) {
        if let Some(file) = self.heading.take_if(|_| !batch.text.is_empty()) {
            console.heading(file);
        }
        console.pass(&batch.text);
        self.decoded.absorb(std::mem::take(&mut batch.tally));
        *self.faulty += batch.faulty;
        batch.clear();
        self.spare.push(batch);
    }
}
