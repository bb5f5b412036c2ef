//! Chooses the messages that a report shows, in bounded memory.
//!
//! A finding comes after its message, so the latest messages wait in a window. What leaves the
//! window is kept if a finding wants it, or if it is among the first. A finding that comes later
//! still brings its message back, though not the neighbours.

use std::collections::{BTreeMap, HashMap, VecDeque};

use super::cited_sip::CitedSip;
use crate::analysis::{LegId, LocatedFinding, MessagePlacement};
use crate::events::Origin;
use crate::finding::Finding;
use crate::output::fit::shortened;
use crate::output::ladder::Arrow;
use crate::protocol::Message;

const WINDOW: usize = 50_000;
/// The latest of the window keep their trees and octets.
const WHOLE: usize = 10_000;
const WHOLE_OCTETS: usize = 2 << 20;
/// The ladder is folded from so many of the first messages.
const HEAD: u64 = 20_000;
pub(super) const MAX_MESSAGES: usize = 400;
/// So that a few huge messages cannot swell the page.
pub(super) const MAX_OCTETS: usize = 100_000;
const LONGEST_DETAILS: usize = 500;
/// On a message without its tree.
const MAX_FINDINGS: usize = 8;
/// Messages of the same leg, on each side of a finding.
const NEIGHBOURS: usize = 3;
const MAX_OTHER_ARROWS: usize = 100;

/// Why a message is wanted. The first is shown first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// It has the first finding of a problem.
    Example,
    /// It has another of the first few, or is one of their frames.
    Evidence,
    Neighbour,
    Flagged,
    Plain,
}

impl Rank {
    const COUNT: usize = Self::Plain as usize + 1;
}

pub(super) struct Kept {
    pub origin: Origin,
    pub seen: MessagePlacement,
    /// Its own, and those across messages.
    pub findings: Vec<Finding>,
    pub rank: Rank,
    arrow: Option<Arrow>,
    message: Option<Box<Message>>,
}

impl Kept {
    fn new(origin: Origin, message: &Message, seen: MessagePlacement) -> Self {
        let mut arrow = Arrow::of_message(&origin, message, seen);
        if let Some(arrow) = arrow.as_mut().filter(|it| it.details.len() > LONGEST_DETAILS) {
            arrow.details = shortened(&arrow.details, LONGEST_DETAILS);
        }
        let message = Some(Box::new(message.clone()));
        Self { origin, seen, findings: Vec::new(), rank: Rank::Plain, arrow, message }
    }

    fn raise(&mut self, rank: Rank) {
        self.rank = self.rank.min(rank);
    }

    fn note(&mut self, finding: &Finding, rank: Rank) {
        self.raise(rank);
        if self.message.is_some() || self.findings.len() < MAX_FINDINGS {
            self.findings.push(finding.clone());
        }
    }

    /// Keeps only what the ladder needs.
    fn strip(&mut self) {
        self.findings.truncate(MAX_FINDINGS);
        self.findings.shrink_to_fit();
        self.message = None;
    }
}

/// Which messages a report is about.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ReportScope {
    Selected,
    /// Those of the selected that get an error or a warning.
    Flagged,
}

pub(super) struct Sample {
    scope: ReportScope,
    /// How many messages it is about.
    pub count: u64,
    pub sip: CitedSip,
    /// A bit for each serial number: whether the message has been counted as flagged.
    flagged: Vec<u64>,
    /// Findings about RTP or SIP.
    other_arrows: Vec<Arrow>,
    window: VecDeque<Kept>,
    /// How many of the window's latest have their trees, and their size.
    whole: usize,
    whole_octets: usize,
    /// By serial number.
    kept: BTreeMap<u64, Kept>,
    /// The serial number of the first message that was dropped.
    first_hole: Option<u64>,
    /// How many of each rank were kept with their trees, and without.
    trees: [usize; Rank::COUNT],
    arrows: [usize; Rank::COUNT],
    /// How many of a leg's next messages are neighbours of a finding.
    neighbours_due: HashMap<Option<LegId>, usize>,
}

impl Sample {
    pub fn new(scope: ReportScope) -> Self {
        Self {
            scope,
            count: 0,
            sip: CitedSip::default(),
            flagged: Vec::new(),
            other_arrows: Vec::new(),
            window: VecDeque::new(),
            whole: 0,
            whole_octets: 0,
            kept: BTreeMap::new(),
            first_hole: None,
            trees: [0; Rank::COUNT],
            arrows: [0; Rank::COUNT],
            neighbours_due: HashMap::new(),
        }
    }

    pub fn message(&mut self, origin: Origin, message: &Message, seen: MessagePlacement) {
        let mut kept = Kept::new(origin, message, seen);
        if let Some(due) = self.neighbours_due.get_mut(&seen.leg).filter(|due| **due > 0) {
            *due -= 1;
            kept.raise(Rank::Neighbour);
        }
        self.count += u64::from(self.scope == ReportScope::Selected);
        self.window.push_back(kept);
        self.whole += 1;
        self.whole_octets += message.octets.len();
        while self.whole > WHOLE || self.whole_octets > WHOLE_OCTETS {
            self.drop_oldest_tree();
        }
        if self.window.len() > WINDOW {
            self.leave_window();
        }
    }

    /// Takes the tree from the oldest message that has one, unless it is wanted.
    fn drop_oldest_tree(&mut self) {
        let oldest = self.window.len() - self.whole;
        let kept = &mut self.window[oldest];
        self.whole -= 1;
        self.whole_octets -= kept.message.as_ref().map_or(0, |message| message.octets.len());
        if !take_one(&mut self.trees[kept.rank as usize]) {
            kept.strip();
        }
    }

    fn leave_window(&mut self) {
        let Some(kept) = self.window.pop_front() else { return };
        let in_head = self.first_hole.is_none() && (self.kept.len() as u64) < HEAD;
        if in_head
            || kept.message.is_some()
            || kept.rank < Rank::Plain && take_one(&mut self.arrows[kept.rank as usize])
        {
            self.kept.insert(kept.seen.serial, kept);
        } else {
            self.first_hole.get_or_insert(kept.seen.serial);
        }
    }

    pub fn finding(&mut self, located: &LocatedFinding, rank: Rank) {
        self.sip.finding(located, rank);
        match located.anchor.serial {
            Some(serial) => self.on_message(serial, located, rank),
            None if self.other_arrows.len() < MAX_OTHER_ARROWS || rank == Rank::Example => {
                self.other_arrows.push(Arrow::of_finding(located));
            }
            None => {}
        }
        if rank <= Rank::Evidence && located.finding.is_fault() {
            self.keep_context(located);
        }
    }

    fn on_message(&mut self, serial: u64, located: &LocatedFinding, rank: Rank) {
        if self.scope == ReportScope::Flagged && located.finding.is_fault() {
            self.count_flagged(serial);
        }
        let place = self.window.binary_search_by_key(&serial, |kept| kept.seen.serial);
        let known = match place {
            Ok(index) => self.window.get_mut(index),
            Err(_) => self.kept.get_mut(&serial),
        };
        let has_tree = known.as_ref().is_some_and(|kept| kept.message.is_some());
        let carried = located.message.as_deref().filter(|_| {
            !has_tree && rank < Rank::Plain && take_one(&mut self.trees[rank as usize])
        });
        match (known, carried) {
            (Some(kept), Some((_, message))) => {
                kept.message = Some(Box::new(message.clone()));
                kept.note(&located.finding, rank);
            }
            (Some(kept), None) => kept.note(&located.finding, rank),
            (None, Some(&(origin, ref message))) => {
                let mut kept = Kept::new(
                    origin,
                    message,
                    MessagePlacement { serial, leg: located.leg, call: None, acknowledges: None },
                );
                kept.note(&located.finding, rank);
                self.kept.insert(serial, kept);
            }
            (None, None) => {}
        }
    }

    fn count_flagged(&mut self, serial: u64) {
        let (word, bit) = ((serial / 64) as usize, 1 << (serial % 64));
        if self.flagged.len() <= word {
            self.flagged.resize(word + 1, 0);
        }
        self.count += u64::from(self.flagged[word] & bit == 0);
        self.flagged[word] |= bit;
    }

    /// Marks the frames of the finding, and the messages around it on its leg.
    fn keep_context(&mut self, located: &LocatedFinding) {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        let head = self.kept.range_mut(..self.first_hole.unwrap_or(u64::MAX)).map(|(_, kept)| kept);
        for kept in head.chain(&mut self.window) {
            if located.frames.binary_search(&kept.origin.frame).is_ok() {
                kept.raise(Rank::Evidence);
            }
            if kept.seen.leg == located.leg {
                if kept.origin.frame <= located.anchor.frame {
                    before.push(kept);
                } else {
                    after.push(kept);
                }
            }
        }
        self.neighbours_due.insert(located.leg, NEIGHBOURS.saturating_sub(after.len()));
        let earlier = before.into_iter().rev().take(NEIGHBOURS + 1);
        for kept in earlier.chain(after.into_iter().take(NEIGHBOURS)) {
            kept.raise(Rank::Neighbour);
        }
    }

    pub fn finish(&mut self) {
        while self.whole > 0 {
            self.drop_oldest_tree();
        }
        while !self.window.is_empty() {
            self.leave_window();
        }
        self.window = VecDeque::new();
        self.sip.finish();
        if self.scope == ReportScope::Flagged {
            self.kept.retain(|_, kept| kept.findings.iter().any(Finding::is_fault));
        }
    }

    /// Whether the ladder has every message to fold.
    pub fn is_complete(&self) -> bool {
        self.first_hole.is_none()
    }

    pub fn rank(&self, serial: u64) -> Rank {
        self.kept.get(&serial).map_or(Rank::Plain, |kept| kept.rank)
    }

    pub fn arrows(&self) -> Vec<Arrow> {
        let mut arrows = self.other_arrows.clone();
        for (&serial, kept) in &self.kept {
            let Some(mut arrow) = kept.arrow.clone() else { continue };
            arrow.findings.clone_from(&kept.findings);
            if self.first_hole.is_some_and(|hole| serial >= hole) {
                arrow.set_apart();
            }
            arrows.push(arrow);
        }
        arrows
    }

    /// At most `limit` messages with their trees, in order.
    pub fn best(&self, limit: usize) -> Vec<(&Kept, &Message)> {
        let whole = self.kept.values().filter_map(|kept| Some((kept, kept.message.as_deref()?)));
        let mut candidates: Vec<_> = whole.collect();
        candidates.sort_by_key(|(kept, _)| kept.rank);
        let (mut best, mut room) = (Vec::new(), MAX_OCTETS);
        for (kept, message) in candidates.into_iter().take(limit) {
            if let Some(left) = room.checked_sub(message.octets.len()) {
                room = left;
                best.push((kept, message));
            }
        }
        best.sort_by_key(|(kept, _)| kept.seen.serial);
        best
    }
}

/// Counts one more, unless the count is at its limit.
fn take_one(count: &mut usize) -> bool {
    let has_room = *count < MAX_MESSAGES;
    *count += usize::from(has_room);
    has_room
}
