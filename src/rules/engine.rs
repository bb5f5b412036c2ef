//! Shows each change to the rules that want it when their wait is over, and gives out the findings.

use std::collections::{BTreeMap, VecDeque};

use super::candidate::{Basis, Candidate};
use super::confidence::{Confidence, PendingFinding};
use super::list::{RULES, RuleId};
use super::rule::{Rule, RuleContext, RuleOutput};
use crate::analysis::{Change, LocatedFinding, Model};
use crate::evidence::CaptureQuality;
use crate::finding::{Code, Finding};
use crate::select::Hosts;
use crate::time::{Interval, Time};
use crate::timing::DECISION_DELAY;

/// Past this many, changes are checked, and findings decided, before their time.
const MAX_WAITING: usize = 1_000_000;
const MAX_PENDING: usize = 50_000;

/// What the user holds a system to.
#[derive(Clone, Debug)]
pub(crate) struct RuleOptions {
    pub max_access: Interval,
    /// These findings are dropped.
    pub allowed: Vec<Code>,
    /// What findings call the hosts.
    pub hosts: Hosts,
}

impl Default for RuleOptions {
    /// KPI 1 of TS 22.179, and every rule.
    fn default() -> Self {
        Self { max_access: Interval::millis(300), allowed: Vec::new(), hosts: Hosts::default() }
    }
}

/// The changes that wait for one rule. Its wait is always the same, so they fall due in the order in which they came.
struct RuleQueue {
    id: RuleId,
    rule: &'static Rule,
    changes: VecDeque<(Time, Change)>,
    /// After this time the first of them is checked.
    first_due: Time,
}

pub(crate) struct RuleEngine {
    max_access: Interval,
    hosts: Hosts,
    queues: Vec<RuleQueue>,
    /// Changes that a rule wants to see again, by time and by a count.
    rescheduled: BTreeMap<(Time, u64), (RuleId, Change)>,
    reschedule_count: u64,
    next_due: Time,
    confidence: Confidence,
    /// The size at which the records of `confidence` are next gone through.
    tidy_at: usize,
    pending: VecDeque<(Time, PendingFinding)>,
    /// For the caller to take.
    pub findings: Vec<LocatedFinding>,
}

impl RuleEngine {
    pub fn new(rule_options: &RuleOptions) -> Self {
        let rules = (0..RULES.len())
            .map(RuleId)
            .filter(|id| !rule_options.allowed.contains(&id.rule().code()));
        Self {
            max_access: rule_options.max_access,
            hosts: rule_options.hosts,
            queues: rules
                .map(|id| RuleQueue {
                    id,
                    rule: id.rule(),
                    changes: VecDeque::new(),
                    first_due: Time::LATEST,
                })
                .collect(),
            rescheduled: BTreeMap::new(),
            reschedule_count: 0,
            next_due: Time::LATEST,
            confidence: Confidence::default(),
            tidy_at: 0,
            pending: VecDeque::new(),
            findings: Vec::new(),
        }
    }

    /// Takes the model's changes.
    pub fn enqueue(&mut self, model: &mut Model) {
        let now = model.now();
        for change in model.changes().drain(..) {
            for queue in self.queues.iter_mut().filter(|queue| (queue.rule.trigger)(&change)) {
                let due = now + queue.rule.wait;
                queue.changes.push_back((due, change.clone()));
                queue.note_first_due();
                self.next_due = self.next_due.min(queue.first_due);
            }
        }
    }

    /// After this time `run_due` has something to do.
    #[inline]
    pub fn next_due(&self) -> Time {
        self.next_due
    }

    /// Checks the changes whose wait is over, and decides the findings whose wait is.
    pub fn run_due(&mut self, model: &mut Model, quality: &CaptureQuality) {
        let now = model.now();
        let mut waiting = Time::LATEST;
        for index in 0..self.queues.len() {
            while self.queues[index].first_due < now
                && let Some((rule, change)) = self.queues[index].take()
            {
                self.evaluate(rule, change, RunMode::Ordinary, model, quality);
            }
            waiting = waiting.min(self.queues[index].first_due);
        }
        while let Some(entry) = self.rescheduled.first_entry().filter(|entry| entry.key().0 < now) {
            let (rule, change) = entry.remove();
            self.evaluate(rule, change, RunMode::Ordinary, model, quality);
        }
        let excess = self.pending.len().saturating_sub(MAX_PENDING);
        let due = self.pending.partition_point(|(due, _)| *due < now);
        self.decide(due.max(excess), model, quality);
        if self.confidence.len() > self.tidy_at {
            self.confidence.tidy(model);
            self.tidy_at = 2 * self.confidence.len() + 1024;
        }

        let rescheduled = self.rescheduled.keys().next().map(|&(due, _)| due);
        let pending = self.pending.front().map(|&(due, _)| due);
        self.next_due = rescheduled.into_iter().chain(pending).fold(waiting, Time::min);
    }

    /// For someone who is watching: checks the changes that wait only for their effects to settle, and
    /// decides every finding by what is known now.
    pub fn hurry(&mut self, model: &mut Model, quality: &CaptureQuality, longest: Interval) {
        for index in 0..self.queues.len() {
            while self.queues[index].rule.wait <= longest
                && let Some((rule, change)) = self.queues[index].take()
            {
                self.evaluate(rule, change, RunMode::Early, model, quality);
            }
        }
        self.decide_all(model, quality);
        self.next_due = Time::EARLIEST;
    }

    pub fn decide_all(&mut self, model: &Model, quality: &CaptureQuality) {
        self.decide(self.pending.len(), model, quality);
    }

    /// The capture has ended, so every change is checked on what there is.
    pub fn close(&mut self, model: &mut Model, quality: &CaptureQuality) {
        for index in 0..self.queues.len() {
            while let Some((rule, change)) = self.queues[index].take() {
                self.evaluate(rule, change, RunMode::Last, model, quality);
            }
        }
        for (rule, change) in std::mem::take(&mut self.rescheduled).into_values() {
            self.evaluate(rule, change, RunMode::Last, model, quality);
        }
        self.decide_all(model, quality);
    }

    /// No finding is still to come for a frame before this one.
    pub fn oldest_open_frame(&self) -> Option<u64> {
        let waiting = self.queues.iter().flat_map(|queue| queue.changes.iter().map(|it| &it.1));
        let changes = waiting.chain(self.rescheduled.values().map(|it| &it.1));
        let pending = self.pending.iter().map(|(_, it)| it.candidate.anchor.frame);
        changes.map(|change| change.stamp().frame).chain(pending).min()
    }

    /// What `oldest_open_frame` has to go through.
    pub fn len(&self) -> usize {
        let waiting: usize = self.queues.iter().map(|queue| queue.changes.len()).sum();
        waiting + self.rescheduled.len() + self.pending.len()
    }

    fn evaluate(
        &mut self,
        id: RuleId,
        change: Change,
        mode: RunMode,
        model: &mut Model,
        quality: &CaptureQuality,
    ) {
        if let Some(leg) = change.leg() {
            model.expire_requests(leg, quality);
        }
        let rule = id.rule();
        let is_last = mode == RunMode::Last;
        let context = RuleContext {
            change: &change,
            model,
            max_access: self.max_access,
            hosts: self.hosts,
            is_last,
        };
        let mut output = RuleOutput::default();
        if (rule.check)(&context, &mut output).is_none() && mode == RunMode::Early {
            output.again = Some(change.stamp().time + rule.wait);
        }
        for (leg, role) in output.passed {
            if let Some(leg) = model.leg(leg) {
                self.confidence.note_passed(id, leg, role);
            }
        }
        for client in output.passed_clients {
            self.confidence.note_client_passed(id, client);
        }
        for candidate in output.candidates {
            let pending = self.confidence.postpone(id, candidate, model, quality);
            if pending.candidate.basis == Basis::Content && pending.candidate.premises.is_empty() {
                self.findings.push(place(pending.rule.rule().code(), pending.candidate, None));
            } else {
                self.pending.push_back((model.now() + DECISION_DELAY, pending));
            }
        }
        if let Some(time) = output.again.filter(|_| !is_last) {
            self.reschedule_count += 1;
            self.rescheduled.insert((time.max(model.now()), self.reschedule_count), (id, change));
        }
    }

    fn decide(&mut self, count: usize, model: &Model, quality: &CaptureQuality) {
        for (_, pending) in self.pending.drain(..count) {
            if pending.candidate.premises.iter().any(|premise| premise.is_withdrawn(model)) {
                continue;
            }
            let doubt = self.confidence.doubt(&pending, model, quality);
            self.findings.push(place(pending.rule.rule().code(), pending.candidate, doubt));
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum RunMode {
    /// Before the wait is over. A change that gives nothing yet is checked again when it is.
    Early,
    Ordinary,
    Last,
}

impl RuleQueue {
    fn take(&mut self) -> Option<(RuleId, Change)> {
        let (_, change) = self.changes.pop_front()?;
        self.note_first_due();
        Some((self.id, change))
    }

    fn note_first_due(&mut self) {
        let is_full = self.changes.len() > MAX_WAITING;
        self.first_due = self
            .changes
            .front()
            .map_or(Time::LATEST, |&(due, _)| if is_full { Time::EARLIEST } else { due });
    }
}

fn place(code: Code, candidate: Candidate, doubt: Option<String>) -> LocatedFinding {
    let finding = Finding::new(code, 0..0, candidate.text).doubted(doubt);
    LocatedFinding {
        anchor: candidate.anchor,
        finding: finding.under(candidate.clause.unwrap_or(code.clause())),
        at_fault: candidate.at_fault,
        frames: candidate.frames,
        octets: None,
        message: candidate.message,
        leg: candidate.leg,
    }
}
