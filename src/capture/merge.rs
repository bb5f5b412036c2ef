//! Reads several captures as one, in order of time.
//!
//! Each file is first opened just to see when it starts, and again when its turn has come. Rotated
//! files are therefore open one at a time, however many there are.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, VecDeque};
use std::io;
use std::ops::Range;

use super::decompress::Input;
use super::error::ReadFailure;
use super::feed::{Encoding, Feed};
use super::file_reader::{FileReader, Progress};
use super::frame::{Frame, Link};
use crate::time::Time;

/// How many of the files that overlap in time get a thread and large buffers.
const READ_AHEAD: usize = 4;

/// What an input is opened for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opening {
    /// A look at its start.
    Probe,
    Read,
    /// To be read beside so many others that it must hold no file descriptor between reads.
    ReadSparingly,
}

type Opener = Box<dyn FnMut(Opening) -> io::Result<Input> + Send>;

/// One input of a merge.
pub(crate) enum Member {
    File(Opener),
    /// It can be opened only once, and a read may block.
    Pipe(Opener),
}

/// The time of an input's next frame, and the input's rank. No time comes first: that is a frame
/// without one, which mergecap also writes at once, or an input that must be read to know.
type MergeTurn = (Option<Time>, usize);

/// Frames that were read before their turn.
#[derive(Default)]
struct Backlog {
    frames: VecDeque<(Frame<'static>, Range<usize>)>,
    octets: Vec<u8>,
}

impl Backlog {
    fn push(&mut self, frame: &Frame<'_>) {
        if self.frames.is_empty() {
            self.octets.clear();
        }
        let start = self.octets.len();
        self.octets.extend(frame.data);
        self.frames.push_back((Frame { data: &[], ..*frame }, start..self.octets.len()));
    }

    fn pop_if(&mut self, is_due: impl Fn(&Frame<'_>) -> bool) -> Option<Frame<'_>> {
        let (frame, range) = self.frames.pop_front_if(|(frame, _)| is_due(frame))?;
        Some(Frame { data: &self.octets[range], ..frame })
    }
}

/// An input between its first frame and its last.
struct Running {
    reader: FileReader,
    backlog: Backlog,
    /// Files that follow one another get the same tap, and those that overlap get different ones.
    /// A fragment or a repeat that straddles a rotation thus stays on one interface.
    tap: usize,
    ended: bool,
}

struct Contributor {
    /// Among the inputs as they were given.
    place: usize,
    member: Member,
    running: Option<Box<Running>>,
}

#[derive(Default)]
pub(super) struct Merger {
    /// By rank: the one that starts earlier comes first, and then the one that was named first.
    inputs: Vec<Contributor>,
    turns: BinaryHeap<Reverse<MergeTurn>>,
    taps: usize,
    free_taps: BTreeSet<usize>,
    frames: u64,
    dropped: u64,
    formats: BTreeSet<&'static str>,
    failures: Vec<(usize, ReadFailure)>,
}

impl Merger {
    pub fn new(members: Vec<Member>) -> Self {
        let mut starts = Vec::new();
        for (place, mut member) in members.into_iter().enumerate() {
            starts.push((start_of(&mut member), Contributor { place, member, running: None }));
        }
        starts.sort_by_key(|&(start, _)| start);
        let turns = starts.iter().enumerate().map(|(rank, &(start, _))| Reverse((start, rank)));
        Self {
            turns: turns.collect(),
            inputs: starts.into_iter().map(|(_, input)| input).collect(),
            ..Self::default()
        }
    }

    /// Mixed formats make pcapng, as they do in mergecap.
    pub fn format(&self) -> Option<&'static str> {
        self.formats.last().copied()
    }

    pub fn dropped(&self) -> u64 {
        self.dropped
    }

    pub fn take_failures(&mut self) -> Vec<(usize, ReadFailure)> {
        std::mem::take(&mut self.failures)
    }

    /// Visits frames in order until one input has had to be read.
    pub fn advance(&mut self, visit: &mut dyn FnMut(&Frame<'_>)) -> Progress {
        while let Some(Reverse((_, rank))) = self.turns.pop() {
            let Some(mut running) = self.inputs[rank].running.take().or_else(|| self.start(rank))
            else {
                continue;
            };
            let progress = self.take_turn(rank, &mut running, visit);
            let next = running.backlog.frames.front().map(|(frame, _)| frame.time);
            if next.is_none() && running.ended {
                self.free_taps.insert(running.tap);
            } else {
                self.turns.push(Reverse((next.flatten(), rank)));
                self.inputs[rank].running = Some(running);
            }
            if let Some(progress) = progress {
                return progress;
            }
        }
        Progress::End
    }

    fn start(&mut self, rank: usize) -> Option<Box<Running>> {
        let tap = self.free_taps.first().copied().unwrap_or(self.taps);
        let input = &mut self.inputs[rank];
        let feed = match &mut input.member {
            Member::File(open) if tap >= READ_AHEAD => {
                open(Opening::ReadSparingly).map(|input| Feed::small(input, Encoding::Capture))
            }
            Member::File(open) | Member::Pipe(open) => {
                open(Opening::Read).map(|input| Feed::ahead(input, Encoding::Capture))
            }
        };
        match feed {
            Ok(feed) => {
                self.free_taps.remove(&tap);
                self.taps = self.taps.max(tap + 1);
                let reader = FileReader::new(feed, Encoding::Capture);
                Some(Box::new(Running { reader, backlog: Backlog::default(), tap, ended: false }))
            }
            Err(error) => {
                self.failures.push((input.place, ReadFailure::Io(error)));
                None
            }
        }
    }

    /// Visits an input's frames until another's come first. `None` if its backlog was enough.
    fn take_turn(
        &mut self,
        rank: usize,
        running: &mut Running,
        visit: &mut dyn FnMut(&Frame<'_>),
    ) -> Option<Progress> {
        let Running { reader, backlog, tap, ended } = running;
        let rival = self.turns.peek().map(|&Reverse(turn)| turn);
        let is_due = |frame: &Frame<'_>| rival.is_none_or(|rival| (frame.time, rank) < rival);
        let mut pass_on = |frame: &Frame<'_>| {
            if frame.link == Link::Secrets {
                return visit(frame);
            }
            self.frames += 1;
            let interface = frame.interface ^ (*tap as u32).reverse_bits();
            visit(&Frame { number: self.frames, interface, ..*frame });
        };
        if !backlog.frames.is_empty() {
            while let Some(frame) = backlog.pop_if(is_due) {
                pass_on(&frame);
            }
            return None;
        }
        let dropped_before = reader.dropped();
        let progress = reader.advance(|frame| {
            if backlog.frames.is_empty() && is_due(frame) {
                pass_on(frame);
            } else {
                backlog.push(frame);
            }
        });
        self.dropped = self.dropped.saturating_add(reader.dropped() - dropped_before);
        if let Some(format) = reader.format() {
            self.formats.insert(format);
        }
        let place = self.inputs[rank].place;
        match progress {
            Ok(going_on @ (Progress::More | Progress::Idle)) => return Some(going_on),
            Ok(Progress::End) => {}
            Ok(Progress::CutOff) => {
                self.failures.push((place, ReadFailure::CutOff { frames: reader.frames() }));
            }
            Err(cause) => self.failures.push((place, cause)),
        }
        *ended = true;
        Some(Progress::More)
    }
}

/// The time of a file's first frame. What goes wrong here goes wrong again when the file is read.
fn start_of(member: &mut Member) -> Option<Time> {
    let Member::File(open) = member else { return None };
    let feed = Feed::small(open(Opening::Probe).ok()?, Encoding::Capture);
    let mut reader = FileReader::new(feed, Encoding::Capture);
    let mut first = None;
    loop {
        let progress = reader.advance(|frame| {
            if frame.link != Link::Secrets {
                first.get_or_insert(frame.time);
            }
        });
        if first.is_some() || !matches!(progress, Ok(Progress::More)) {
            return first.flatten();
        }
    }
}
