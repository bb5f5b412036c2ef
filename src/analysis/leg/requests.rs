//! Each Floor Request with its repeats, and what became of it.

use crate::evidence::{Cause, FloorFields, Kind, NOT_QUEUED, Period, Stamp};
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

/// What it means that no answer is in the capture.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Silence {
    Conclusive,
    MayBeLoss,
}

#[derive(Clone, Debug)]
pub(crate) struct FloorRequest {
    pub sent: Stamp,
    pub last_sent: Time,
    /// Made in SDP, with no control message.
    pub implicit: bool,
    pub priority: Option<u8>,
    pub repeats: u32,
    pub queued: Option<Stamp>,
    /// The priority that the server says it has in the queue.
    pub queue_priority: Option<u8>,
    /// The Floor Idle that came while it was queued, unless another talker followed at once.
    pub idle_while_queued: Option<Stamp>,

    /// A Floor Taken. It does not close the request, since a pre-emptive one goes on.
    pub refusal: Option<Stamp>,
    /// The client was being revoked, so the server owed it no answer (6.3.5.6, 6.3.5.7).
    pub no_answer_due: bool,
    /// `None` while it is open.
    pub outcome: Option<Outcome>,
    /// When it was closed, and by which message if the capture has that.
    pub closed: Option<Time>,
    pub answer: Option<Stamp>,
    pub cause: Option<Cause>,
    /// Nothing at all came in answer.
    pub timed_out: bool,
}

impl FloorRequest {
    pub fn is_open(&self) -> bool {
        self.outcome.is_none()
    }

    /// Whether it waited in the queue through all of this period.
    pub fn was_queued(&self, period: Period) -> bool {
        self.queued.is_some_and(|queued| queued.time <= period.from)
            && self.closed.is_none_or(|closed| closed > period.to)
    }

    /// Whether the usual repeats have been sent, and the next would have come well before now.
    fn was_given_up(&self, now: Time) -> bool {
        let pace = (self.last_sent - self.sent.time).0 / i64::from(self.repeats.max(1));
        self.repeats >= USUAL_REPEATS && now - self.last_sent > Interval(pace.saturating_mul(5) / 2)
    }

    fn close(&mut self, outcome: Outcome, now: Time, answer: Option<Stamp>) {
        self.outcome = Some(outcome);
        self.closed = Some(now);
        self.answer = answer;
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
        self.all.iter_mut().rev().take(2).filter(|request| request.is_open())
    }

    pub fn current(&self) -> Option<&FloorRequest> {
        self.all.last().filter(|request| request.is_open())
    }

    /// Whether the answer to a request is still to come, and may be a grant.
    pub fn is_waiting(&self) -> bool {
        self.current().is_some_and(|request| request.queued.is_none() && request.refusal.is_none())
    }

    /// The first send of the request that a Floor Request would repeat now.
    pub fn repeated(&self, now: Time) -> Option<Stamp> {
        let request = self
            .current()
            .filter(|request| !request.implicit && request.idle_while_queued.is_none())?;
        // After Floor Taken a client stops its timer, so it asks again only at a new press of the button.
        let is_asking = request.refusal.is_none() && !request.was_given_up(now);
        (request.queued.is_some() || is_asking).then_some(request.sent)
    }

    pub fn sent_in(&self, frame: u64) -> Option<&FloorRequest> {
        self.all
            .iter()
            .rev()
            .take_while(|it| it.sent.frame >= frame)
            .find(|it| it.sent.frame == frame)
    }

    /// The latest first.
    pub fn closed_since(&self, time: Time) -> impl Iterator<Item = &FloorRequest> {
        let is_recent =
            move |request: &&FloorRequest| request.closed.is_none_or(|closed| closed >= time);
        self.all.iter().rev().take_while(is_recent)
    }

    pub fn request(&mut self, at: Stamp, priority: Option<u8>, no_answer_due: bool) {
        if self.repeated(at.time).is_some()
            && let Some(request) = self.all.last_mut()
        {
            request.repeats += 1;
            request.last_sent = at.time;
            return;
        }
        for request in self.open().filter(|request| !request.implicit || request.refusal.is_some())
        {
            match request.refusal.filter(|_| request.queued.is_none()) {
                Some(refusal) => request.close(Outcome::Denied, at.time, Some(refusal)),
                None => request.close(Outcome::Unknown, at.time, None),
            }
        }
        self.add(at, priority, false).no_answer_due = no_answer_due;
        match self.unasked.take().filter(|(early, ..)| at.time - early.time <= CROSSING) {
            Some((_, Kind::Granted, _)) => self.close(Outcome::Granted, at.time, None, None),
            Some((early, Kind::Deny, cause)) => {
                self.close(Outcome::Denied, at.time, Some(early), cause);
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
            queue_priority: None,
            idle_while_queued: None,

            refusal: None,
            no_answer_due: false,
            outcome: None,
            closed: None,
            answer: None,
            cause: None,
            timed_out: false,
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
            Kind::Deny => self.close(Outcome::Denied, at.time, Some(at), fields.cause),
            Kind::Release | Kind::Dequeued | Kind::Disconnect => {
                self.close(Outcome::Cancelled, at.time, Some(at), None);
            }
            Kind::Encrypted => self.close(Outcome::Pending, at.time, None, None),
            Kind::QueueInfo if fields.position != Some(NOT_QUEUED) => {
                self.enqueue(at, fields.priority)
            }
            Kind::QueueInfo | Kind::Taken => {
                for request in self.open() {
                    request.idle_while_queued.take_if(|idle| at.time - idle.time <= HAND_OVER);
                    // One that comes when the client has given up is no answer.
                    if request.repeats < USUAL_REPEATS || at.time - request.last_sent <= HAND_OVER {
                        request.refusal.get_or_insert(at);
                    }
                }
            }
            Kind::Idle if !fields.may_share_floor() => {
                for request in self.open().filter(|request| request.queued.is_some()) {
                    request.idle_while_queued.get_or_insert(at);
                }
            }
            Kind::Revoke => {
                for request in self.open() {
                    request.no_answer_due = true;
                }
            }
            _ => {}
        }
    }

    fn granted(&mut self, at: Stamp) {
        let was_inferred = |request: &&mut FloorRequest| {
            request.outcome == Some(Outcome::Granted)
                && request.answer.is_none()
                && request.closed.is_some_and(|closed| at.time - closed <= FAN_OUT)
        };
        for request in self.all.iter_mut().rev().take(2).filter(was_inferred) {
            request.answer = Some(at);
            self.unasked = None;
        }
        self.close(Outcome::Granted, at.time, Some(at), None);
    }

    fn enqueue(&mut self, at: Stamp, priority: Option<u8>) {
        for request in self.open() {
            request.queued.get_or_insert(at);
            request.queue_priority = priority.or(request.queue_priority);
            request.idle_while_queued = None;
        }
    }

    pub fn close(&mut self, outcome: Outcome, now: Time, by: Option<Stamp>, cause: Option<Cause>) {
        for request in self.open() {
            request.close(outcome, now, by);
            request.cause = cause;
        }
    }

    /// Closes what has waited too long. `silence` says what to make of no answer at all.
    pub fn expire(&mut self, now: Time, silence: impl Fn(&FloorRequest) -> Silence) {
        for request in self.open() {
            let since = if request.queued.is_some() {
                request.idle_while_queued
            } else {
                Some(request.sent)
            };
            let Some(due) =
                since.map(|since| since.time + ANSWER_TIMEOUT).filter(|&due| due <= now)
            else {
                continue;
            };
            if request.queued.is_some() || request.no_answer_due {
                request.close(Outcome::Unknown, due, None);
            } else if let Some(refusal) = request.refusal {
                request.close(Outcome::Denied, due, Some(refusal));
            } else {
                let is_conclusive = silence(request) == Silence::Conclusive;
                request.close(
                    if is_conclusive { Outcome::Unanswered } else { Outcome::Unknown },
                    due,
                    None,
                );
                request.timed_out = true;
            }
        }
    }

    pub fn forget_before(&mut self, time: Time) {
        self.all.retain(|request| request.closed.is_none_or(|closed| closed >= time));
    }
}
