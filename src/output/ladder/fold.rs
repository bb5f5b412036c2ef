//! Folds what goes to or from every member of a large call, and its receipts, into one rung.
//!
//! An arrow joins an earlier rung only if nothing else of its client lies between them, so each
//! client's own story stays in order.

use std::collections::{BTreeSet, HashMap};

use super::arrow::{Bearing, Stroke, Ticket};
use super::diagram::{Lifeline, Rung, Way};
use crate::finding::{Code, Severity};
use crate::output::clock::duration;
use crate::output::names::listed;
use crate::text::grouped;
use crate::time::{Interval, Time};

/// The longest pause within one fan-out.
const PAUSE: Interval = Interval::millis(250);
/// A receipt that takes longer gets a rung of its own.
const PROMPT: Interval = Interval::seconds(1);
/// How many of a client's arrows can wait for their receipts.
const MAX_WAITING: usize = 4;
/// So many clients are named rather than counted.
const FEW: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Folding {
    /// A rung for each arrow.
    Off,
    /// Only some of the call's messages are drawn, so nothing follows from one that is absent.
    OfSelection,
    OfEverything,
}

/// An arrow with its place in the order of all, and the receipt that went into it.
struct Strand {
    place: usize,
    rung: Rung,
    receipt: Option<Rung>,
}

impl Strand {
    fn time(&self) -> Time {
        self.rung.arrow.time.unwrap_or_default()
    }
}

/// Strands that are alike, in order. It is never empty.
type Fan = Vec<Strand>;

/// All that the strands of one fan have in common.
#[derive(PartialEq, Eq, Hash)]
struct Resemblance {
    peer: usize,
    way: Way,
    title: String,
    gist: String,
    findings: Vec<(Code, Severity)>,
}

impl Resemblance {
    fn of(rung: &Rung) -> Self {
        let arrow = &rung.arrow;
        Self {
            peer: rung.peer,
            way: rung.way,
            title: arrow.title.clone(),
            gist: arrow.gist().into(),
            findings: arrow.findings.iter().map(|it| (it.code, it.severity())).collect(),
        }
    }
}

/// A strand that asked for a receipt.
struct Awaited {
    ticket: Ticket,
    fan: usize,
    strand: usize,
}

#[derive(Default)]
struct Folder {
    fans: Vec<Fan>,
    /// The latest fan of each resemblance.
    open: HashMap<Resemblance, usize>,
    /// By client: the latest fan that it is in, and what awaits a receipt.
    latest: HashMap<usize, usize>,
    awaited: HashMap<usize, Vec<Awaited>>,
}

/// `rungs` have one arrow each.
pub(super) fn fold(rungs: Vec<Rung>, lifelines: &[Lifeline], folding: Folding) -> Vec<Rung> {
    if folding == Folding::Off {
        return rungs;
    }
    let mut attendance = (folding == Folding::OfEverything).then(|| Attendance::of(&rungs));
    let mut folder = Folder::default();
    for (place, rung) in rungs.into_iter().enumerate() {
        folder.add(Strand { place, rung, receipt: None });
    }
    let mut located = Vec::new();
    for fan in folder.fans {
        let absent = attendance.as_mut().map_or_else(Vec::new, |it| it.passed_over(&fan));
        let (usual, odd) = part(fan);
        let (place, mut rung) = join(usual, lifelines);
        if !absent.is_empty() {
            rung.remarks.push(format!("none captured for {}", names(&absent, lifelines)));
        }
        located.push((place, rung));
        located.extend(odd.into_iter().map(|strand| join(vec![strand], lifelines)));
    }
    located.sort_by_key(|&(place, _)| place);
    located.into_iter().map(|(_, rung)| rung).collect()
}

impl Folder {
    fn add(&mut self, strand: Strand) {
        let (client, bearing) = (strand.rung.client, strand.rung.arrow.bearing);
        if let Some(answered) = self.answered_by(&strand) {
            answered.receipt = Some(strand.rung);
            return;
        }
        let fan = if bearing == Bearing::Act { self.fans.len() } else { self.fan_for(&strand) };
        if fan == self.fans.len() {
            self.fans.push(Vec::with_capacity(1));
        }
        if let Bearing::Routine(Some(ticket)) = bearing {
            let awaited = self.awaited.entry(client).or_default();
            if awaited.len() == MAX_WAITING {
                awaited.remove(0);
            }
            awaited.push(Awaited { ticket, fan, strand: self.fans[fan].len() });
        }
        self.latest.insert(client, fan);
        self.fans[fan].push(strand);
    }

    /// The strand that this one is the prompt and faultless receipt of.
    fn answered_by(&mut self, receipt: &Strand) -> Option<&mut Strand> {
        let Bearing::Receipt(ticket) = receipt.rung.arrow.bearing else { return None };
        let awaited = self.awaited.get_mut(&receipt.rung.client)?;
        let index = awaited.iter().rposition(|it| {
            let sent = &self.fans[it.fan][it.strand].rung;
            (ticket == it.ticket || ticket == Ticket::Latest)
                && sent.way != receipt.rung.way
                && sent.arrow.stroke == receipt.rung.arrow.stroke
        })?;
        let Awaited { fan, strand, .. } = awaited.remove(index);
        let answered = &mut self.fans[fan][strand];
        let is_plain = receipt.rung.arrow.findings.is_empty();
        (is_plain && receipt.time() - answered.time() <= PROMPT).then_some(answered)
    }

    /// The fan that the strand can join, or else the number of the next.
    fn fan_for(&mut self, strand: &Strand) -> usize {
        let next = self.fans.len();
        let open = self.open.entry(Resemblance::of(&strand.rung)).or_insert(next);
        let last = self.fans.get(*open).and_then(|fan| fan.last());
        let is_near = last.is_some_and(|last| (strand.time() - last.time()).abs() <= PAUSE);
        let keeps_order = self.latest.get(&strand.rung.client).is_none_or(|&own| own < *open);
        if !(is_near && keeps_order) {
            *open = next;
        }
        *open
    }
}

/// Takes out the strands that differ from most: in their numbering, or in having no receipt.
fn part(fan: Fan) -> (Fan, Vec<Strand>) {
    fn habit(strand: &Strand) -> (&str, bool) {
        (&strand.rung.arrow.details, strand.receipt.is_some())
    }
    let mut counts: HashMap<_, usize> = HashMap::new();
    for strand in &fan {
        *counts.entry(habit(strand)).or_default() += 1;
    }
    let usual = counts.into_iter().find(|&(_, count)| fan.len() - count <= FEW.min(count / 2));
    let Some(((details, has_receipt), _)) = usual else { return (fan, Vec::new()) };
    let details = details.to_owned();
    fan.into_iter().partition(|strand| habit(strand) == (&details, has_receipt))
}

/// The fan as one rung, and its place.
fn join(mut fan: Fan, lifelines: &[Lifeline]) -> (usize, Rung) {
    let crowd = (fan.len() > 1).then(|| crowd(&fan, lifelines));
    let remark = receipts(&fan, lifelines);
    let agree = fan.iter().all(|it| it.rung.arrow.details == fan[0].rung.arrow.details);
    let all = fan.iter().flat_map(|it| std::iter::once(&it.rung).chain(&it.receipt));
    let serials = all.filter_map(|rung| rung.arrow.serial).collect();
    let Strand { place, mut rung, .. } = fan.swap_remove(0);
    if !agree {
        rung.arrow.details = rung.arrow.gist().into();
    }
    (place, Rung { serials, crowd, remarks: Vec::from_iter(remark), ..rung })
}

/// `to 39 listeners in 2.0 ms`
fn crowd(fan: &Fan, lifelines: &[Lifeline]) -> String {
    let (first, last) = (&fan[0], &fan[fan.len() - 1]);
    let clients: Vec<_> = fan.iter().map(|strand| strand.rung.client).collect();
    let noun = if first.rung.arrow.stroke == Stroke::Message { "listeners" } else { "clients" };
    let count = format!("{} {noun}", grouped(fan.len() as u64));
    let whom = if fan.len() <= FEW {
        names(&clients, lifelines)
    } else if first.rung.arrow.is_flagged() {
        format!("{count} ({})", names(&clients, lifelines))
    } else {
        count
    };
    let preposition = if first.rung.way == Way::ToClient { "to" } else { "from" };
    match first.rung.arrow.time {
        Some(_) => format!("{preposition} {whom} in {}", duration(last.time() - first.time())),
        None => format!("{preposition} {whom}"),
    }
}

/// `all acknowledged`, unless no receipt went into the fan.
fn receipts(fan: &Fan, lifelines: &[Lifeline]) -> Option<String> {
    let receipt = &fan.iter().find_map(|strand| strand.receipt.as_ref())?.arrow;
    let done = if receipt.stroke == Stroke::Message { "acknowledged" } else { "accepted" };
    let without = fan.iter().filter(|strand| strand.receipt.is_none());
    let without: Vec<_> = without.map(|strand| strand.rung.client).collect();
    Some(if fan.len() == 1 {
        format!("{done} in frame {}", receipt.frame)
    } else if without.is_empty() {
        format!("all {done}")
    } else {
        format!("{done} at once by all but {}", names(&without, lifelines))
    })
}

fn names(clients: &[usize], lifelines: &[Lifeline]) -> String {
    listed(clients.iter().map(|&client| lifelines[client].name.as_str()), FEW + 1)
}

/// Who is in the call at each place, going by their first and last arrows.
struct Attendance {
    /// The places at which clients come and go, the earliest last.
    changes: Vec<(usize, usize)>,
    present: BTreeSet<usize>,
    /// By client, the times at which it was sent anything, in order.
    told: HashMap<usize, Vec<Time>>,
}

impl Attendance {
    fn of(rungs: &[Rung]) -> Self {
        let mut spans: HashMap<usize, (usize, usize)> = HashMap::new();
        let mut told: HashMap<usize, Vec<Time>> = HashMap::new();
        for (place, rung) in rungs.iter().enumerate() {
            if rung.way == Way::ToClient {
                told.entry(rung.client).or_default().push(rung.arrow.time.unwrap_or_default());
            }
            if rung.arrow.stroke == Stroke::Message {
                spans.entry(rung.client).or_insert((place, place)).1 = place;
            }
        }
        for times in told.values_mut() {
            times.sort_unstable();
        }
        let mut changes = Vec::new();
        for (client, (first, last)) in spans {
            changes.extend([(first, client), (last, client)]);
        }
        changes.sort_unstable_by(|a, b| b.cmp(a));
        Self { changes, present: BTreeSet::new(), told }
    }

    /// The few members who were sent nothing while most got the fan. Fans must come in order.
    fn passed_over(&mut self, fan: &Fan) -> Vec<usize> {
        let (first, last) = (&fan[0], &fan[fan.len() - 1]);
        while let Some((_, client)) = self.changes.pop_if(|(place, _)| *place < first.place) {
            if !self.present.remove(&client) {
                self.present.insert(client);
            }
        }
        let reached = fan.iter().filter(|it| self.present.contains(&it.rung.client)).count();
        let is_news = first.rung.way == Way::ToClient && first.rung.arrow.stroke == Stroke::Message;
        if !is_news || reached < 2 || 2 * reached < self.present.len() {
            return Vec::new();
        }
        let was_told = |client: &usize| {
            // Its direction may be missing from the capture.
            let Some(times) = self.told.get(client) else { return true };
            let next = times.partition_point(|&time| first.time() - time > PAUSE);
            times.get(next).is_some_and(|&time| time - last.time() <= PAUSE)
        };
        self.present.iter().copied().filter(|client| !was_told(client)).collect()
    }
}
