//! Each Floor Request with its repeats, and what became of it.

use crate::evidence::{Cause, FloorFields, Kind, NOT_QUEUED, Stamp};
use crate::time::{Interval, Time};
use crate::timing::{ANSWER_TIMEOUT, CROSSING, FAN_OUT, HAND_OVER};

/// A client sends a request so many more times and then gives up (C101).
const USUAL_REPEATS: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Granted,
    Denied,
    Cancelled,
    Unanswered,
    /// The capture ends first, or the answer may be encrypted.
    Pending,
    /// The capture may have missed the answer.
    Unknown,
}

impl Outcome {
    pub fn name(self) -> &'static str {
        match self {
            Self::Granted => "granted",
            Self::Denied => "denied",
            Self::Cancelled => "cancelled",
            Self::Unanswered => "unanswered",
            Self::Pending => "pending",
            Self::Unknown => "unknown",
        }
    }
}

/// A request's time in the queue.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Queued {
    pub since: Stamp,
    /// The one that the server says it has there.
    pub priority: Option<u8>,
    /// The Floor Idle that came meanwhile, unless another talker followed at once.
    pub idle: Option<Stamp>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Closed {
    pub outcome: Outcome,
    pub time: Time,
    pub by: ClosedBy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ClosedBy {
    /// The message that decides it, with its Reject Cause.
    Message(Stamp, Option<Cause>),
    /// Only what came later shows that it is over.
    Inference,
    /// Nothing at all came in answer.
    Timeout,
}

#[derive(Clone, Debug)]
pub(crate) struct FloorRequest {
    pub sent: Stamp,
    pub last_sent: Time,
    /// Made in SDP, with no control message.
    pub implicit: bool,
    pub priority: Option<u8>,
    pub repeats: u32,
    pub queued: Option<Queued>,
    /// A Floor Taken. It does not close the request, since a pre-emptive one goes on.
    pub refusal: Option<Stamp>,
    /// The client was being revoked, so the server owed it no answer (6.3.5.6, 6.3.5.7).
    pub no_answer_due: bool,
    pub closed: Option<Closed>,
}

impl FloorRequest {
    /// The message that closed it, if the capture has that.
    pub fn answer(&self) -> Option<Stamp> {
        match self.closed?.by {
            ClosedBy::Message(at, _) => Some(at),
            ClosedBy::Inference | ClosedBy::Timeout => None,
        }
    }

    pub fn has_timed_out(&self) -> bool {
        self.closed.is_some_and(|closed| closed.by == ClosedBy::Timeout)
    }

    /// Whether it was still open after this time.
    pub fn outlasts(&self, time: Time) -> bool {
        self.closed.is_none_or(|closed| closed.time > time)
    }

    /// The Floor Taken that stands for a Floor Deny if nothing else follows.
    pub fn implied_denial(&self) -> Option<Stamp> {
        self.refusal.filter(|_| self.queued.is_none())
    }

    /// Whether the usual repeats have been sent, and the next would have come well before now.
    fn was_given_up(&self, now: Time) -> bool {
        let pace = (self.last_sent - self.sent.time).0 / i64::from(self.repeats.max(1));
        self.repeats >= USUAL_REPEATS && now - self.last_sent > Interval(pace.saturating_mul(5) / 2)
    }

    /// The client has stopped waiting for an answer.
    fn lapse(&mut self, time: Time) {
        self.closed = Some(match self.implied_denial() {
            Some(at) => Closed { outcome: Outcome::Denied, time, by: ClosedBy::Message(at, None) },
            None => Closed { outcome: Outcome::Unknown, time, by: ClosedBy::Inference },
        });
    }
}

#[derive(Default)]
pub(crate) struct FloorRequests {
    /// The open ones are last: at most one made in SDP, and one made by message.
    pub all: Vec<FloorRequest>,
    /// An answer that had no question, which may be just behind it.
    unasked: Option<(Stamp, Kind, Option<Cause>)>,
}

impl FloorRequests {
    fn open(&mut self) -> impl Iterator<Item = &mut FloorRequest> {
        self.all.iter_mut().rev().take(2).filter(|request| request.closed.is_none())
    }

    pub fn current(&self) -> Option<&FloorRequest> {
        self.all.last().filter(|request| request.closed.is_none())
    }

    /// Whether the answer to a request is still to come, and may be a grant.
    pub fn is_waiting(&self) -> bool {
        self.current().is_some_and(|request| request.queued.is_none() && request.refusal.is_none())
    }

    /// The first send of the request that a Floor Request would repeat now.
    pub fn repeated(&self, now: Time) -> Option<Stamp> {
        let request = self.current().filter(|request| !request.implicit)?;
        let is_repeat = match request.queued {
            Some(queued) => queued.idle.is_none(),
            // After Floor Taken a client stops its timer, and asks again only at a new press.
            None => request.refusal.is_none() && !request.was_given_up(now),
        };
        is_repeat.then_some(request.sent)
    }

    pub fn sent_in(&self, frame: u64) -> Option<&FloorRequest> {
        let mut later = self.all.iter().rev().take_while(|it| it.sent.frame >= frame);
        later.find(|it| it.sent.frame == frame)
    }

    /// Those that were not closed before this time, the latest first.
    pub fn closed_since(&self, time: Time) -> impl Iterator<Item = &FloorRequest> {
        self.all.iter().rev().take_while(move |it| it.closed.is_none_or(|it| it.time >= time))
    }

    /// Those that this message has closed.
    pub fn answered_by(&self, message: Stamp) -> impl Iterator<Item = &FloorRequest> {
        self.closed_since(message.time).filter(move |it| it.answer() == Some(message))
    }

    pub fn request(&mut self, at: Stamp, priority: Option<u8>, no_answer_due: bool) {
        if self.repeated(at.time).is_some()
            && let Some(request) = self.all.last_mut()
        {
            request.repeats += 1;
            request.last_sent = at.time;
            return;
        }
        for request in self.open().filter(|it| !it.implicit || it.refusal.is_some()) {
            request.lapse(at.time);
        }
        self.add(at, priority, false).no_answer_due = no_answer_due;
        match self.unasked.take().filter(|(early, ..)| at.time - early.time <= CROSSING) {
            Some((_, Kind::Granted, _)) => self.infer(Outcome::Granted, at.time),
            Some((early, Kind::Deny, cause)) => {
                self.close(Outcome::Denied, at.time, ClosedBy::Message(early, cause));
            }
            Some((early, ..)) => self.enqueue(early, None),
            None => {}
        }
    }

    pub fn request_in_sdp(&mut self, at: Stamp) {
        if self.current().is_none() {
            self.add(at, None, true);
        }
    }

    fn add(&mut self, sent: Stamp, priority: Option<u8>, implicit: bool) -> &mut FloorRequest {
        // Most legs have one or none, and there can be very many legs.
        self.all.reserve_exact(usize::from(self.all.is_empty()));
        self.all.push_mut(FloorRequest {
            sent,
            last_sent: sent.time,
            implicit,
            priority,
            repeats: 0,
            queued: None,
            refusal: None,
            no_answer_due: false,
            closed: None,
        })
    }

    /// Takes in any message but a request.
    pub fn message(&mut self, at: Stamp, fields: &FloorFields) {
        let is_answer = matches!(fields.kind, Kind::Granted | Kind::Deny | Kind::QueueInfo);
        if is_answer && self.current().is_none() {
            self.unasked = Some((at, fields.kind, fields.cause));
        }
        match fields.kind {
            Kind::Granted => self.granted(at),
            Kind::Deny => self.close(Outcome::Denied, at.time, ClosedBy::Message(at, fields.cause)),
            Kind::Release | Kind::Dequeued | Kind::Disconnect => {
                self.answer(Outcome::Cancelled, at)
            }
            Kind::Encrypted => self.infer(Outcome::Pending, at.time),
            Kind::QueueInfo if fields.position != Some(NOT_QUEUED) => {
                self.enqueue(at, fields.priority)
            }
            Kind::QueueInfo | Kind::Taken => {
                for request in self.open() {
                    if let Some(queued) = &mut request.queued {
                        queued.idle.take_if(|idle| at.time - idle.time <= HAND_OVER);
                    }
                    // One that comes when the client has given up is no answer.
                    if request.repeats < USUAL_REPEATS || at.time - request.last_sent <= HAND_OVER {
                        request.refusal.get_or_insert(at);
                    }
                }
            }
            Kind::Idle if !fields.may_share_floor() => {
                for queued in self.open().filter_map(|request| request.queued.as_mut()) {
                    queued.idle.get_or_insert(at);
                }
            }
            Kind::Revoke => self.open().for_each(|request| request.no_answer_due = true),
            _ => {}
        }
    }

    /// The effects of a grant may be captured just before it.
    fn granted(&mut self, at: Stamp) {
        for closed in self.all.iter_mut().rev().take(2).filter_map(|it| it.closed.as_mut()) {
            if (closed.outcome, closed.by) == (Outcome::Granted, ClosedBy::Inference)
                && at.time - closed.time <= FAN_OUT
            {
                closed.by = ClosedBy::Message(at, None);
                self.unasked = None;
            }
        }
        self.answer(Outcome::Granted, at);
    }

    fn enqueue(&mut self, at: Stamp, priority: Option<u8>) {
        for request in self.open() {
            let since = request.queued.map_or(at, |before| before.since);
            let priority = priority.or(request.queued.and_then(|before| before.priority));
            request.queued = Some(Queued { since, priority, idle: None });
        }
    }

    pub fn answer(&mut self, outcome: Outcome, at: Stamp) {
        self.close(outcome, at.time, ClosedBy::Message(at, None));
    }

    pub fn infer(&mut self, outcome: Outcome, now: Time) {
        self.close(outcome, now, ClosedBy::Inference);
    }

    fn close(&mut self, outcome: Outcome, time: Time, by: ClosedBy) {
        self.open().for_each(|request| request.closed = Some(Closed { outcome, time, by }));
    }

    /// Closes what has waited too long. `timed_out` says what to make of no answer at all.
    pub fn expire(&mut self, now: Time, timed_out: impl Fn(&FloorRequest) -> Outcome) {
        for request in self.open() {
            let since = request.queued.map_or(Some(request.sent), |queued| queued.idle);
            let due = since.map(|since| since.time + ANSWER_TIMEOUT).filter(|&due| due <= now);
            let Some(time) = due else { continue };
            if request.no_answer_due {
                request.closed =
                    Some(Closed { outcome: Outcome::Unknown, time, by: ClosedBy::Inference });
            } else if request.queued.is_some() || request.refusal.is_some() {
                request.lapse(time);
            } else {
                request.closed =
                    Some(Closed { outcome: timed_out(request), time, by: ClosedBy::Timeout });
            }
        }
    }

    pub fn forget_before(&mut self, time: Time) {
        self.all.retain(|request| request.closed.is_none_or(|closed| closed.time >= time));
    }
}
