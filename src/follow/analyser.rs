//! From events to updates: what is selected, in the order that the view needs.

use std::collections::{BTreeMap, HashSet};
use std::time::{Duration, Instant};

use super::pipeline::{Conclusion, Options, Pipeline};
use super::update::{AnalysisResult, Update};
use crate::analysis::{History, LegId, LinkedTransaction, LocatedFinding, MessagePlacement};
use crate::events::{Event, InputStats, Pause};
use crate::evidence::SettledMessage;
use crate::keys::Keys;
use crate::net::Skip;
use crate::time::{Interval, Time};

/// Past this many findings that wait for earlier ones, the oldest goes out of order.
const MAX_WAITING: usize = 50_000;
/// In frames, for a capture whose time stands still.
const LONGEST_BATCH: u64 = 1024;
/// On a pipe: this long without a frame, and nothing more is waited for.
const IDLE: Duration = Duration::from_millis(500);
/// Frames that come no faster than they were captured are live, if they do so for this long.
const WATCHING: Duration = Duration::from_secs(2);
const LIVE_PACE: Interval = Interval::seconds(4);

/// When a finding is passed on.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Order {
    /// On a pipe that someone may be watching, none waits for an earlier one for more than seconds.
    #[default]
    ByFrame,
    /// The same, but as soon as it is decided on a pipe that someone may be watching.
    ByFrameUnlessLive,
    AsDecided,
}

/// Which of the findings and legs are passed on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Keep {
    /// Not every message is selected.
    pub narrowed: bool,
    /// Only errors and warnings, and their legs.
    pub flagged: bool,
    pub order: Order,
    /// Results are shown as they come, so on a live pipe findings do not wait for all the evidence.
    pub streams: bool,
    /// Where the RTP of each talk burst is.
    pub speech: bool,
}

/// What has been selected so far.
#[derive(Default)]
struct Selected {
    /// `None` if every leg is told, or none is, so that memory does not grow.
    legs: Option<HashSet<LegId>>,
    sip_frames: HashSet<u64>,
    /// The frames of errors and warnings that are on no leg.
    flagged_frames: HashSet<u64>,
    encrypted: u64,
}

pub(crate) struct Analyser {
    pipeline: Pipeline,
    keep: Keep,
    selected: Selected,
    /// By frame, and by a count that keeps those of one frame in order.
    waiting: BTreeMap<(u64, u64), LocatedFinding>,
    findings: u64,
    /// Findings since those that wait were last looked at.
    unreviewed: usize,
    frames: u64,
    /// On a pipe: since when there has been no new frame, and how many there were then.
    idle: (Instant, u64),
    /// On a pipe: a time on the wall, and the time in the capture then.
    pace: (Instant, Time),
    /// On a pipe: when no finding was last waiting for an earlier one.
    all_passed_on: Instant,
}

impl Analyser {
    pub fn new(options: &Options, keep: Keep) -> Self {
        let picks_legs = options.history == History::Whole && (keep.narrowed || keep.flagged);
        Self {
            pipeline: Pipeline::new(options, keep.speech),
            keep,
            selected: Selected { legs: picks_legs.then(HashSet::new), ..Selected::default() },
            waiting: BTreeMap::new(),
            findings: 0,
            unreviewed: 0,
            frames: 0,
            idle: (Instant::now(), 0),
            pace: (Instant::now(), Time::EARLIEST),
            all_passed_on: Instant::now(),
        }
    }

    /// With them, the format of SRTP is checked too.
    pub fn with_keys(mut self, keys: &Keys) -> Self {
        self.pipeline.sampler.use_keys(keys);
        self
    }

    #[inline(always)]
    pub fn event(&mut self, event: Event<'_>, tell: &mut impl FnMut(Update<'_>)) {
        self.pipeline.event(&event);
        match event {
            Event::Time { frame, .. } => {
                self.frames = frame;
                if self.pipeline.has_batch() || frame.is_multiple_of(LONGEST_BATCH) {
                    self.proceed(tell);
                }
            }
            Event::Message { decoded, frame, fragments } => {
                if decoded.selected {
                    tell(Update::Read { decoded, frame: Some(frame), fragments });
                }
                self.frames = frame.number;
                self.proceed(tell);
            }
            Event::Data(decoded) if decoded.selected => {
                tell(Update::Read { decoded, frame: None, fragments: &[] });
            }
            Event::SipTree(decoded) => tell(Update::Sip(decoded)),
            Event::Sip { origin, selected: true, .. } if self.selected.legs.is_some() => {
                self.selected.sip_frames.insert(origin.frame);
            }
            Event::Skipped(frame, Skip::Fragment) => tell(Update::Fragment(frame)),
            Event::Pause(pause) => self.pause(pause, tell),
            _ => {}
        }
    }

    #[inline(never)]
    fn proceed(&mut self, tell: &mut dyn FnMut(Update<'_>)) {
        let Self { pipeline, selected, keep, .. } = self;
        pipeline.proceed(&mut |captured, seen| selected.message(captured, seen, *keep, tell));
        self.pipeline.take_moves().for_each(|(member, call)| tell(Update::Moved(member, call)));
        if !self.pipeline.findings().is_empty() {
            self.collect(tell);
        }
    }

    fn pause(&mut self, pause: Pause, tell: &mut dyn FnMut(Update<'_>)) {
        let is_watched = pause == Pause::Live && self.keep.streams && self.hurry(tell);
        self.collect(tell);
        self.pass_on(self.pipeline.oldest_open_frame(), tell);
        if self.waiting.is_empty() {
            self.all_passed_on = Instant::now();
        }
        let has_waited = self.all_passed_on.elapsed() >= WATCHING;
        if is_watched && (has_waited || self.keep.order == Order::ByFrameUnlessLive) {
            self.pass_on(u64::MAX, tell);
        }
    }

    /// Decides early if the pipe is live, and says whether it is. A file that is piped in comes
    /// quickly and without a break, and gets the findings that it would get as a file.
    fn hurry(&mut self, tell: &mut dyn FnMut(Update<'_>)) -> bool {
        let now = Instant::now();
        if self.idle.1 != self.frames {
            self.idle = (now, self.frames);
        }
        if now - self.idle.0 >= IDLE {
            let Self { pipeline, selected, keep, .. } = self;
            pipeline.catch_up(&mut |captured, seen| selected.message(captured, seen, *keep, tell));
            return true;
        }
        if now - self.pace.0 < WATCHING {
            return false;
        }
        let in_capture = self.pipeline.now_in_capture();
        let (_, before) = std::mem::replace(&mut self.pace, (now, in_capture));
        let is_live = in_capture - before <= LIVE_PACE;
        if is_live {
            self.pipeline.decide_now();
        }
        is_live
    }

    /// Takes the findings that have been decided.
    fn collect(&mut self, tell: &mut dyn FnMut(Update<'_>)) {
        let Keep { narrowed, flagged, order, .. } = self.keep;
        for located in self.pipeline.findings().drain(..) {
            if narrowed && !located.anchor.selected || flagged && !located.finding.is_fault() {
                continue;
            }
            if flagged && let Some(legs) = &mut self.selected.legs {
                legs.extend(located.leg);
                self.selected
                    .flagged_frames
                    .extend(located.leg.is_none().then_some(located.anchor.frame));
            }
            if order == Order::AsDecided {
                tell(Update::Finding(located));
                continue;
            }
            self.findings += 1;
            self.unreviewed += 1;
            self.waiting.insert((located.anchor.frame, self.findings), located);
        }
        // Finding the oldest open frame takes a look at every case.
        if self.unreviewed > self.pipeline.open_checks() / 4 || self.waiting.len() > 2 * MAX_WAITING
        {
            self.pass_on(self.pipeline.oldest_open_frame(), tell);
        }
    }

    fn pass_on(&mut self, before_frame: u64, tell: &mut dyn FnMut(Update<'_>)) {
        self.unreviewed = 0;
        loop {
            let is_full = self.waiting.len() > MAX_WAITING;
            match self.waiting.first_entry() {
                Some(next) if is_full || next.key().0 < before_frame => {
                    tell(Update::Finding(next.remove()));
                }
                _ => return,
            }
        }
    }

    /// Tells of the last messages and findings, and returns what goes into [`Update::End`].
    pub fn finish(
        mut self,
        account: InputStats,
        tell: &mut dyn FnMut(Update<'_>),
    ) -> AnalysisResult {
        let Self { pipeline, selected, keep, .. } = &mut self;
        let dropped = account.tally.dropped;
        pipeline
            .close(dropped, &mut |captured, seen| selected.message(captured, seen, *keep, tell));
        self.pipeline.take_moves().for_each(|(member, call)| tell(Update::Moved(member, call)));
        self.collect(tell);
        self.pass_on(u64::MAX, tell);
        let Conclusion { mut results, speech, trust, cautions } = self.pipeline.conclude();
        if let Some(legs) = &self.selected.legs {
            results.legs.retain(|leg| legs.contains(&leg.id));
            results.transactions.retain(|exchange| self.selected.takes(exchange, self.keep));
            let is_flagged = |frame: &u64| self.selected.flagged_frames.contains(frame);
            (results.data.messages).retain(|it| {
                it.selected && (!self.keep.flagged || it.frames.iter().any(is_flagged))
            });
        }
        AnalysisResult {
            cautions: [account.tally.cautions.clone(), cautions].concat(),
            account,
            legs: results.legs,
            transactions: results.transactions,
            data: results.data,
            speech,
            trust,
            encrypted: self.selected.encrypted,
        }
    }
}

impl Selected {
    fn message(
        &mut self,
        captured: &SettledMessage,
        seen: MessagePlacement,
        keep: Keep,
        tell: &mut dyn FnMut(Update<'_>),
    ) {
        if !captured.selected || captured.message.is_sip() {
            return;
        }
        self.encrypted += u64::from(captured.message.protocol.is_none());
        if !keep.flagged
            && let Some(legs) = &mut self.legs
        {
            legs.extend(seen.leg);
        }
        tell(Update::Message(captured.origin, &captured.message, seen));
    }

    fn takes(&self, exchange: &LinkedTransaction, keep: Keep) -> bool {
        let transaction = &exchange.transaction;
        let mut frames = [Some(transaction.request), transaction.answer].into_iter().flatten();
        let is_on_leg =
            exchange.leg.zip(self.legs.as_ref()).is_some_and(|(id, legs)| legs.contains(&id));
        frames.any(|moment| self.sip_frames.contains(&moment.frame))
            && (!keep.flagged || is_on_leg || transaction.is_refused())
    }
}
