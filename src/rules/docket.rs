//! Shows each change to the rules that want it when their wait is over, and gives out the findings.

use std::collections::{BTreeMap, VecDeque};

use super::case::{Case, Rule, Verdicts};
use super::charge::{Basis, Charge};
use super::court::{Court, Remanded};
use super::list::RULES;
use crate::analysis::{Change, LocatedFinding, Model};
use crate::evidence::CaptureQuality;
use crate::finding::{Code, Finding};
use crate::time::{Interval, Time};

/// A charge waits this long for what may show a pattern, or a fault of the capture.
const REMAND: Interval = Interval::seconds(15);
/// Past this many, cases are heard, and charges weighed, before their time.
const MAX_WAITING: usize = 1_000_000;
const MAX_REMANDED: usize = 50_000;

/// What the user holds a system to.
#[derive(Clone, Debug)]
pub(crate) struct Standards {
    pub max_access: Interval,
    /// These findings are dropped.
    pub allowed: Vec<Code>,
}

impl Default for Standards {
    /// KPI 1 of TS 22.179, and every rule.
    fn default() -> Self {
        Self { max_access: Interval::millis(300), allowed: Vec::new() }
    }
}

/// One rule's cases. Its wait is always the same, so they fall due in the order in which they came.
struct RuleQueue {
    rule: &'static Rule,
    changes: VecDeque<(Time, Change)>,
}

pub(crate) struct Docket {
    max_access: Interval,
    queues: Vec<RuleQueue>,
    /// Cases that a rule wants to see again, by time and by a count.
    adjourned: BTreeMap<(Time, u64), (&'static Rule, Change)>,
    adjournments: u64,
    next_due: Time,
    court: Court,
    /// The size at which the court's records are next gone through.
    tidy_at: usize,
    remanded: VecDeque<(Time, Remanded)>,
    /// For the caller to take.
    pub findings: Vec<LocatedFinding>,
}

impl Docket {
    pub fn new(standards: &Standards) -> Self {
        let rules = RULES.iter().filter(|rule| !standards.allowed.contains(&rule.code()));
        Self {
            max_access: standards.max_access,
            queues: rules.map(|&rule| RuleQueue { rule, changes: VecDeque::new() }).collect(),
            adjourned: BTreeMap::new(),
            adjournments: 0,
            next_due: Time::LATEST,
            court: Court::default(),
            tidy_at: 0,
            remanded: VecDeque::new(),
            findings: Vec::new(),
        }
    }

    /// Takes the model's changes.
    pub fn file(&mut self, model: &mut Model) {
        for change in model.changes.drain(..) {
            for queue in self.queues.iter_mut().filter(|queue| (queue.rule.hears)(&change)) {
                let due = model.now + queue.rule.wait;
                queue.changes.push_back((due, change.clone()));
                let is_full = queue.changes.len() > MAX_WAITING;
                self.next_due = self.next_due.min(if is_full { Time::EARLIEST } else { due });
            }
        }
    }

    /// Whether `sit` has anything to do.
    #[inline]
    pub fn is_due(&self, now: Time) -> bool {
        self.next_due < now
    }

    /// Hears the cases whose wait is over, and weighs the charges whose wait is.
    pub fn sit(&mut self, model: &mut Model, quality: &CaptureQuality) {
        let now = model.now;
        for index in 0..self.queues.len() {
            while let Some((rule, change)) = self.queues[index].take_due(now) {
                self.hear(rule, change, Sitting::Ordinary, model, quality);
            }
        }
        while let Some(case) = self.adjourned.first_entry().filter(|case| case.key().0 < now) {
            let (rule, change) = case.remove();
            self.hear(rule, change, Sitting::Ordinary, model, quality);
        }
        let excess = self.remanded.len().saturating_sub(MAX_REMANDED);
        let due = self.remanded.partition_point(|(due, _)| *due < now);
        self.weigh(due.max(excess), model, quality);
        if self.court.len() > self.tidy_at {
            self.court.tidy(model);
            self.tidy_at = 2 * self.court.len() + 1024;
        }
        let waiting = self.queues.iter().filter_map(|queue| queue.changes.front().map(|it| it.0));
        let adjourned = self.adjourned.keys().next().map(|&(due, _)| due);
        let remanded = self.remanded.front().map(|&(due, _)| due);
        self.next_due = waiting.chain(adjourned).chain(remanded).min().unwrap_or(Time::LATEST);
    }

    /// For someone who is watching: hears the cases that wait only for their effects to settle, and
    /// weighs every charge by what is known now.
    pub fn hurry(&mut self, model: &mut Model, quality: &CaptureQuality, longest: Interval) {
        for index in 0..self.queues.len() {
            while self.queues[index].rule.wait <= longest
                && let Some((rule, change)) = self.queues[index].take_due(Time::LATEST)
            {
                self.hear(rule, change, Sitting::Early, model, quality);
            }
        }
        self.weigh_all(model, quality);
        self.next_due = Time::EARLIEST;
    }

    pub fn weigh_all(&mut self, model: &Model, quality: &CaptureQuality) {
        self.weigh(self.remanded.len(), model, quality);
    }

    /// The capture has ended, so every case is heard on what there is.
    pub fn close(&mut self, model: &mut Model, quality: &CaptureQuality) {
        for index in 0..self.queues.len() {
            while let Some((rule, change)) = self.queues[index].take_due(Time::LATEST) {
                self.hear(rule, change, Sitting::Last, model, quality);
            }
        }
        for (rule, change) in std::mem::take(&mut self.adjourned).into_values() {
            self.hear(rule, change, Sitting::Last, model, quality);
        }
        self.weigh_all(model, quality);
    }

    /// No finding is still to come for a frame before this one.
    pub fn oldest_open_frame(&self) -> Option<u64> {
        let waiting = self.queues.iter().flat_map(|queue| queue.changes.iter().map(|it| &it.1));
        let changes = waiting.chain(self.adjourned.values().map(|it| &it.1));
        let remanded = self.remanded.iter().map(|(_, it)| it.charge.anchor.frame);
        changes.map(|change| change.stamp().frame).chain(remanded).min()
    }

    /// What `oldest_open_frame` has to go through.
    pub fn len(&self) -> usize {
        let waiting: usize = self.queues.iter().map(|queue| queue.changes.len()).sum();
        waiting + self.adjourned.len() + self.remanded.len()
    }

    fn hear(
        &mut self,
        rule: &'static Rule,
        change: Change,
        sitting: Sitting,
        model: &mut Model,
        quality: &CaptureQuality,
    ) {
        if let Some(leg) = change.leg() {
            model.expire_requests(leg, quality);
        }
        let is_last = sitting == Sitting::Last;
        let case = Case { change: &change, model, max_access: self.max_access, is_last };
        let mut verdicts = Verdicts::default();
        if (rule.judge)(&case, &mut verdicts).is_none() && sitting == Sitting::Early {
            verdicts.again = Some(change.stamp().time + rule.wait);
        }
        for (leg, role) in verdicts.kept {
            if let Some(leg) = model.leg(leg) {
                self.court.note_kept(rule.code(), leg, role);
            }
        }
        for charge in verdicts.charges {
            if charge.basis == Basis::Content {
                let doubt = charge.doubt.map(String::from);
                self.findings.push(place(rule.code(), charge, doubt));
            } else {
                let remanded = self.court.remand(rule.code(), charge, quality);
                self.remanded.push_back((model.now + REMAND, remanded));
            }
        }
        if let Some(time) = verdicts.again.filter(|_| !is_last) {
            self.adjournments += 1;
            self.adjourned.insert((time.max(model.now), self.adjournments), (rule, change));
        }
    }

    fn weigh(&mut self, count: usize, model: &Model, quality: &CaptureQuality) {
        for (_, remanded) in self.remanded.drain(..count) {
            let doubt = self.court.doubt(&remanded, model, quality);
            self.findings.push(place(remanded.code, remanded.charge, doubt));
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sitting {
    /// Before the wait is over. A case that gives nothing yet is heard again when it is.
    Early,
    Ordinary,
    Last,
}

impl RuleQueue {
    fn take_due(&mut self, now: Time) -> Option<(&'static Rule, Change)> {
        let is_full = self.changes.len() > MAX_WAITING;
        let is_due = |(due, _): &mut (Time, Change)| *due < now || now == Time::LATEST || is_full;
        self.changes.pop_front_if(is_due).map(|(_, change)| (self.rule, change))
    }
}

fn place(code: Code, charge: Charge, doubt: Option<String>) -> LocatedFinding {
    let finding = Finding::new(code, 0..0, charge.text).doubted(doubt);
    LocatedFinding {
        anchor: charge.anchor,
        finding: finding.under(charge.clause.unwrap_or(code.clause())),
        at_fault: charge.at_fault,
        frames: charge.frames,
        octets: None,
        message: charge.message,
        leg: charge.leg,
    }
}
