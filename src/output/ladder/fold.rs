//! Folds what goes to or from every member of a large call, with its acknowledgements, into one
//! rung.
//!
//! An arrow joins an earlier rung only if its client has no other arrow between them, so each
//! client's arrows stay in order.

use std::collections::{BTreeSet, HashMap};

use super::arrow::{ArrowRole, Stroke};
use super::diagram::{Direction, Lifeline, Rung};
use crate::finding::{Code, Severity};
use crate::output::clock::duration;
use crate::output::names::listed;
use crate::text::grouped;
use crate::time::{Interval, Time};

/// The longest pause between two arrows of one group.
const MAX_PAUSE: Interval = Interval::millis(250);
/// An acknowledgement that takes longer gets a rung of its own.
const MAX_ANSWER_DELAY: Interval = Interval::seconds(1);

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

/// An arrow, its index among all the ladder's arrows, and its acknowledgement.
struct FoldItem {
    place: usize,
    rung: Rung,
    ack: Option<Rung>,
}

impl FoldItem {
    fn time(&self) -> Time {
        self.rung.arrow.time.unwrap_or_default()
    }
}

/// The items that become one rung, in order. It is never empty.
type Group = Vec<FoldItem>;

/// All that the items of one group have in common.
#[derive(PartialEq, Eq, Hash)]
struct FoldKey {
    peer: usize,
    direction: Direction,
    title: String,
    common_details: String,
    findings: Vec<(Code, Severity)>,
}

impl FoldKey {
    fn of(rung: &Rung) -> Self {
        let arrow = &rung.arrow;
        Self {
            peer: rung.peer,
            direction: rung.direction,
            title: arrow.title.clone(),
            common_details: arrow.common_details().into(),
            findings: arrow.findings.iter().map(|it| (it.code, it.severity())).collect(),
        }
    }
}

#[derive(Default)]
struct Folder {
    groups: Vec<Group>,
    /// The latest group of each key.
    open: HashMap<FoldKey, usize>,
    /// The latest group that each client is in.
    latest: HashMap<usize, usize>,
    /// By client and frame: the group of a routine item with no acknowledgement, and its place there.
    unacknowledged: HashMap<(usize, u64), (usize, usize)>,
}

/// `rungs` have one arrow each.
pub(super) fn fold(rungs: Vec<Rung>, lifelines: &[Lifeline], folding: Folding) -> Vec<Rung> {
    if folding == Folding::Off {
        return rungs;
    }
    let mut membership = (folding == Folding::OfEverything).then(|| Membership::of(&rungs));
    let mut folder = Folder::default();
    for (place, rung) in rungs.into_iter().enumerate() {
        folder.add(FoldItem { place, rung, ack: None });
    }
    let mut folded = Vec::new();
    for group in folder.groups {
        let absent = membership.as_mut().map_or_else(Vec::new, |it| it.left_out(&group));
        let (usual, odd) = split_off_odd(group);
        let (place, mut rung) = join(usual, lifelines);
        if !absent.is_empty() {
            rung.remarks.push(format!("none captured for {}", names(&absent, lifelines)));
        }
        folded.push((place, rung));
        folded.extend(odd.into_iter().map(|item| join(vec![item], lifelines)));
    }
    folded.sort_by_key(|&(place, _)| place);
    folded.into_iter().map(|(_, rung)| rung).collect()
}

impl Folder {
    fn add(&mut self, item: FoldItem) {
        let (client, role) = (item.rung.client, item.rung.arrow.role);
        if let Some(answered) = self.answered_by(&item) {
            answered.ack = Some(item.rung);
            return;
        }
        let group =
            if role == ArrowRole::Action { self.groups.len() } else { self.group_for(&item) };
        if group == self.groups.len() {
            self.groups.push(Vec::with_capacity(1));
        }
        if role == ArrowRole::Routine {
            self.unacknowledged
                .insert((client, item.rung.arrow.frame), (group, self.groups[group].len()));
        }
        self.latest.insert(client, group);
        self.groups[group].push(item);
    }

    /// The item that `ack` acknowledges, unless it came late or has a finding.
    fn answered_by(&mut self, ack: &FoldItem) -> Option<&mut FoldItem> {
        let ArrowRole::Ack(frame) = ack.rung.arrow.role else { return None };
        let (group, item) = self.unacknowledged.remove(&(ack.rung.client, frame))?;
        let answered = &mut self.groups[group][item];
        let is_plain = ack.rung.arrow.findings.is_empty();
        (is_plain && ack.time() - answered.time() <= MAX_ANSWER_DELAY).then_some(answered)
    }

    /// The group that the item can join, or else the number of the next.
    fn group_for(&mut self, item: &FoldItem) -> usize {
        let next = self.groups.len();
        let open = self.open.entry(FoldKey::of(&item.rung)).or_insert(next);
        let last = self.groups.get(*open).and_then(|group| group.last());
        let is_near = last.is_some_and(|last| (item.time() - last.time()).abs() <= MAX_PAUSE);
        let keeps_order = self.latest.get(&item.rung.client).is_none_or(|&own| own < *open);
        if !(is_near && keeps_order) {
            *open = next;
        }
        *open
    }
}

/// Splits off the few items that differ from the rest, in their sequence number or in having no
/// acknowledgement.
fn split_off_odd(group: Group) -> (Group, Vec<FoldItem>) {
    fn variant(item: &FoldItem) -> (&str, bool) {
        (&item.rung.arrow.details, item.ack.is_some())
    }
    let mut counts: HashMap<_, usize> = HashMap::new();
    for item in &group {
        *counts.entry(variant(item)).or_default() += 1;
    }
    let usual = counts.into_iter().find(|&(_, count)| group.len() - count <= FEW.min(count / 2));
    let Some(((details, has_ack), _)) = usual else { return (group, Vec::new()) };
    let details = details.to_owned();
    group.into_iter().partition(|item| variant(item) == (&details, has_ack))
}

/// The group as one rung, and its place.
fn join(mut group: Group, lifelines: &[Lifeline]) -> (usize, Rung) {
    let clients_in_words = (group.len() > 1).then(|| clients_in_words(&group, lifelines));
    let remark = acks_in_words(&group, lifelines);
    let agree = group.iter().all(|it| it.rung.arrow.details == group[0].rung.arrow.details);
    let all = group.iter().flat_map(|it| std::iter::once(&it.rung).chain(&it.ack));
    let serials = all.filter_map(|rung| rung.arrow.serial).collect();
    let FoldItem { place, mut rung, .. } = group.swap_remove(0);
    if !agree {
        rung.arrow.details = rung.arrow.common_details().into();
    }
    (place, Rung { serials, clients_in_words, remarks: Vec::from_iter(remark), ..rung })
}

/// `to 39 listeners in 2.0 ms`
fn clients_in_words(group: &Group, lifelines: &[Lifeline]) -> String {
    let (first, last) = (&group[0], &group[group.len() - 1]);
    let clients: Vec<_> = group.iter().map(|item| item.rung.client).collect();
    let noun = if first.rung.arrow.stroke == Stroke::Message { "listeners" } else { "clients" };
    let count = format!("{} {noun}", grouped(group.len() as u64));
    let whom = if group.len() <= FEW {
        names(&clients, lifelines)
    } else if first.rung.arrow.is_flagged() {
        format!("{count} ({})", names(&clients, lifelines))
    } else {
        count
    };
    let preposition = if first.rung.direction == Direction::ToClient { "to" } else { "from" };
    match first.rung.arrow.time {
        Some(_) => format!("{preposition} {whom} in {}", duration(last.time() - first.time())),
        None => format!("{preposition} {whom}"),
    }
}

/// `all acknowledged`, unless no acknowledgement went into the group.
fn acks_in_words(group: &Group, lifelines: &[Lifeline]) -> Option<String> {
    let ack = &group.iter().find_map(|item| item.ack.as_ref())?.arrow;
    let done = if ack.stroke == Stroke::Message { "acknowledged" } else { "accepted" };
    let without = group.iter().filter(|item| item.ack.is_none());
    let without: Vec<_> = without.map(|item| item.rung.client).collect();
    Some(if group.len() == 1 {
        format!("{done} in frame {}", ack.frame)
    } else if without.is_empty() {
        format!("all {done}")
    } else {
        format!("{done} at once by all but {}", names(&without, lifelines))
    })
}

fn names(clients: &[usize], lifelines: &[Lifeline]) -> String {
    listed(clients.iter().map(|&client| lifelines[client].name.as_str()), FEW + 1)
}

/// Which clients are in the call at each arrow: each from its first message to its last.
struct Membership {
    /// The places at which clients come and go, the earliest last.
    changes: Vec<(usize, usize)>,
    present: BTreeSet<usize>,
    /// By client, the times at which it was sent anything, in order.
    sent_times: HashMap<usize, Vec<Time>>,
}

impl Membership {
    fn of(rungs: &[Rung]) -> Self {
        let mut spans: HashMap<usize, (usize, usize)> = HashMap::new();
        let mut sent_times: HashMap<usize, Vec<Time>> = HashMap::new();
        for (place, rung) in rungs.iter().enumerate() {
            if rung.direction == Direction::ToClient {
                sent_times
                    .entry(rung.client)
                    .or_default()
                    .push(rung.arrow.time.unwrap_or_default());
            }
            if rung.arrow.stroke == Stroke::Message {
                spans.entry(rung.client).or_insert((place, place)).1 = place;
            }
        }
        for times in sent_times.values_mut() {
            times.sort_unstable();
        }
        let mut changes = Vec::new();
        for (client, (first, last)) in spans {
            changes.extend([(first, client), (last, client)]);
        }
        changes.sort_unstable_by(|a, b| b.cmp(a));
        Self { changes, present: BTreeSet::new(), sent_times }
    }

    /// The few members who were sent nothing while most got the group. Groups must come in order.
    fn left_out(&mut self, group: &Group) -> Vec<usize> {
        let (first, last) = (&group[0], &group[group.len() - 1]);
        while let Some((_, client)) = self.changes.pop_if(|(place, _)| *place < first.place) {
            if !self.present.remove(&client) {
                self.present.insert(client);
            }
        }
        let reached = group.iter().filter(|it| self.present.contains(&it.rung.client)).count();
        let is_announcement = first.rung.direction == Direction::ToClient
            && first.rung.arrow.stroke == Stroke::Message;
        if !is_announcement || reached < 2 || 2 * reached < self.present.len() {
            return Vec::new();
        }
        let was_sent_any = |client: &usize| {
            // Its direction may be missing from the capture.
            let Some(times) = self.sent_times.get(client) else { return true };
            let next = times.partition_point(|&time| first.time() - time > MAX_PAUSE);
            times.get(next).is_some_and(|&time| time - last.time() <= MAX_PAUSE)
        };
        self.present.iter().copied().filter(|client| !was_sent_any(client)).collect()
    }
}
