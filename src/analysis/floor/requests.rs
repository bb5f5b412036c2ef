//! Floor requests and what became of them.

use super::Moment;
use crate::analysis::facts::{Cause, Facts, Kind};
use crate::analysis::{Anchor, Options, PATIENCE, Placed, compact};
use crate::finding::Code;
use crate::time::{Interval, Time};

const NOT_QUEUED: u8 = 254;
/// More can be open at once only if a queued client keeps asking.
const MAX_OPEN: usize = 8;
const MAX_FRAMES_NAMED: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Granted,
    Denied,
    Cancelled,
    Unanswered,
    /// The capture ends first, or the answer may be encrypted.
    Pending,
}

impl Outcome {
    pub fn name(self) -> &'static str {
        match self {
            Self::Granted => "granted",
            Self::Denied => "denied",
            Self::Cancelled => "cancelled",
            Self::Unanswered => "unanswered",
            Self::Pending => "pending",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub sent: Moment,
    /// Made in SDP, with no control message.
    pub implicit: bool,
    pub priority: Option<u8>,
    pub repeats: u32,
    pub queued: bool,
    pub outcome: Outcome,
    /// The message that decided the outcome.
    pub answer: Option<Moment>,
    pub cause: Option<Cause>,
}

impl Request {
    pub fn wait(&self) -> Option<Interval> {
        Some(self.answer?.time - self.sent.time)
    }

    pub fn access(&self) -> Option<Interval> {
        self.wait().filter(|_| self.outcome == Outcome::Granted)
    }
}

struct Open {
    index: usize,
    anchor: Anchor,
    repeats: Vec<u64>,
    /// A Floor Taken. It does not close the request, since a pre-emptive one goes on.
    refusal: Option<Moment>,
    /// The floor fell idle after that, so a further request is a new press of the button.
    spent: bool,
}

#[derive(Default)]
pub(in crate::analysis) struct Requests {
    pub all: Vec<Request>,
    open: Vec<Open>,
}

impl Requests {
    /// The first send of the open request that a Floor Request would repeat now.
    pub fn repeated(&self, now: Time) -> Option<Moment> {
        let open = self.open.last().filter(|open| !open.spent && !self.all[open.index].implicit)?;
        ((now - open.anchor.time).abs() <= PATIENCE).then(|| open.anchor.into())
    }

    pub fn compact(&mut self) {
        compact(&mut self.all);
        compact(&mut self.open);
    }

    pub fn is_waiting(&self) -> bool {
        self.open.iter().any(|open| open.refusal.is_none() && !self.all[open.index].queued)
    }

    pub fn add(&mut self, anchor: Anchor, priority: Option<u8>, implicit: bool, options: &Options) {
        if self.open.is_empty() && !options.history {
            self.all.clear();
        }
        let queued = self.open.iter().any(|open| self.all[open.index].queued);
        let request = Request {
            sent: anchor.into(),
            implicit,
            priority,
            repeats: 0,
            queued,
            outcome: Outcome::Pending,
            answer: None,
            cause: None,
        };
        if self.open.len() < MAX_OPEN {
            self.open.push(Open {
                index: self.all.len(),
                anchor,
                repeats: Vec::new(),
                refusal: None,
                spent: false,
            });
        } else if !options.history {
            return;
        }
        self.all.push(request);
    }

    pub fn message(
        &mut self,
        facts: &Facts<'_>,
        anchor: Anchor,
        options: &Options,
        found: &mut Vec<Placed>,
    ) {
        match facts.kind {
            Kind::Request => match (self.repeated(anchor.time), self.open.last_mut()) {
                (Some(_), Some(open)) => {
                    self.all[open.index].repeats += 1;
                    open.repeats
                        .extend((open.repeats.len() < MAX_FRAMES_NAMED).then_some(anchor.frame));
                }
                _ => {
                    for open in self.open.extract_if(.., |open| open.spent) {
                        (self.all[open.index].outcome, self.all[open.index].answer) =
                            (Outcome::Denied, open.refusal);
                    }
                    self.add(anchor, facts.priority, false, options);
                }
            },
            Kind::Granted => {
                found.extend(self.slow_access(anchor, options.max_access));
                self.close(Outcome::Granted, anchor, None);
            }
            Kind::Deny => self.close(Outcome::Denied, anchor, facts.cause),
            Kind::Release | Kind::Dequeued | Kind::Disconnect => {
                self.close(Outcome::Cancelled, anchor, None)
            }
            Kind::QueueInfo if facts.position != Some(NOT_QUEUED) => {
                for open in &mut self.open {
                    (self.all[open.index].queued, open.spent) = (true, false);
                }
            }
            Kind::QueueInfo | Kind::Taken => {
                self.open.iter_mut().for_each(|open| _ = open.refusal.get_or_insert(anchor.into()))
            }
            Kind::Idle => self.open.iter_mut().for_each(|open| {
                open.spent = open.refusal.is_some() && !self.all[open.index].queued
            }),
            Kind::Closed => self.open.clear(),
            _ => {}
        }
    }

    fn slow_access(&self, grant: Anchor, limit: Interval) -> Option<Placed> {
        // An implicit request also waits for the call to be set up, which is another KPI.
        let request = self
            .open
            .iter()
            .map(|open| &self.all[open.index])
            .find(|request| !request.queued && !request.implicit)?;
        let access = grant.time - request.sent.time;
        (access > limit).then(|| {
            let text = format!(
                "the floor should be granted within {} ms, but took {:.1} ms from the request in frame {}",
                limit.as_millis(),
                access.as_millis(),
                request.sent.frame
            );
            Placed::across(grant, Code::SlowAccess, text, &[request.sent.frame])
        })
    }

    pub fn close(&mut self, outcome: Outcome, answer: Anchor, cause: Option<Cause>) {
        for open in self.open.drain(..) {
            let request = &mut self.all[open.index];
            (request.outcome, request.answer, request.cause) =
                (outcome, Some(answer.into()), cause);
        }
    }

    pub fn settle(&mut self, now: Time, last: bool, found: &mut Vec<Placed>) {
        let all = &mut self.all;
        self.open.retain(|open| {
            let request = &mut all[open.index];
            let waited = now - open.anchor.time;
            let overdue = waited > PATIENCE || last && (waited == PATIENCE || open.refusal.is_some());
            if request.queued || !overdue {
                return true;
            }
            request.outcome = if open.refusal.is_some() { Outcome::Denied } else { Outcome::Unanswered };
            request.answer = open.refusal;
            if open.refusal.is_none() && !request.implicit {
                let sends = if request.repeats == 0 { String::new() } else { format!(", sent {} times,", request.repeats + 1) };
                let text = format!("Floor Request{sends} should be answered, but no Granted, Deny, Taken or Queue Position Info came within 6 s");
                found.push(Placed::across(open.anchor, Code::RequestUnanswered, text, &open.repeats));
            }
            false
        });
    }

    /// The frame of each request that can still be overdue, and when.
    pub fn pending(&self) -> impl Iterator<Item = (u64, Time)> {
        self.open
            .iter()
            .filter(|open| !self.all[open.index].queued)
            .map(|open| (open.anchor.frame, open.anchor.time + PATIENCE))
    }
}
