//! Lays a ladder out. When more parties act than there is room for, it goes on on a new sheet with
//! other lanes, so that time still runs from top to bottom.

use std::collections::HashMap;

use unicode_width::UnicodeWidthStr;

use super::arrow::{Arrow, ArrowRole};
use super::diagram::{Direction, Ladder, Lifeline, Rung};
use crate::finding::{Code, Finding};
use crate::text::counted;

/// The listeners, the server and two who act.
const FEWEST_LANES: usize = 4;
/// A note, or the simulator's layout, on more rungs than this is marked only on the first.
const OFTEN: usize = 5;

/// What fits on one sheet.
#[derive(Clone, Copy)]
pub(crate) struct Room {
    pub lanes: usize,
    /// For the names of a large call's lanes, side by side.
    pub columns: Option<usize>,
}

pub(crate) struct Sheet<'a> {
    pub lanes: Vec<&'a Lifeline>,
    pub steps: Vec<LadderStep<'a>>,
}

/// A rung between two lanes.
pub(crate) struct LadderStep<'a> {
    pub arrow: &'a Arrow,
    pub from: usize,
    pub to: usize,
    /// `to 39 listeners in 2.0 ms, all acknowledged`, or empty.
    pub reach: String,
    /// Says so if rungs before it were left out.
    pub gap: Option<&'static str>,
    /// The findings to spell out.
    pub findings: Vec<Finding>,
    /// The codes of findings that an earlier step has spelled out.
    pub mentions: Vec<&'static str>,
}

/// The columns from a lane's line to the next one's.
pub(super) fn lane_width(lifeline: &Lifeline) -> usize {
    (lifeline.name.width() + 2).max(8)
}

pub(crate) fn sheets(ladder: &Ladder, room: Room) -> Vec<Sheet<'_>> {
    let mut shown = ShownFindings::of(ladder);
    let (mut sheets, mut rest) = (Vec::new(), &ladder.rungs[..]);
    while !rest.is_empty() {
        let (lanes, count) = first_sheet(ladder, rest, room);
        let steps = rest[..count].iter().map(|rung| step(ladder, rung, &lanes, &mut shown));
        let steps = steps.collect();
        let lanes = lanes.iter().map(|&party| &ladder.lifelines[party]).collect();
        sheets.push(Sheet { lanes, steps });
        rest = &rest[count..];
    }
    sheets
}

/// The parties that get a lane, from left to right, and how many of the rungs they serve.
fn first_sheet(ladder: &Ladder, rungs: &[Rung], room: Room) -> (Vec<usize>, usize) {
    let mut lanes = Vec::from_iter(ladder.listeners);
    let mut count = 0;
    for rung in rungs {
        let before = lanes.len();
        let acts = rung.arrow.role == ArrowRole::Action || rung.arrow.is_flagged();
        let needs_lane = ladder.listeners.is_none() || acts && rung.clients_in_words.is_none();
        if !lanes.contains(&rung.peer) {
            lanes.push(rung.peer);
        }
        if needs_lane && !lanes.contains(&rung.client) {
            lanes.push(rung.client);
        }
        if count > 0 && lanes.len() > before && !fits(ladder, &lanes, room) {
            lanes.truncate(before);
            break;
        }
        count += 1;
    }
    if ladder.listeners.is_none() {
        lanes.sort_unstable();
    }
    (lanes, count)
}

fn fits(ladder: &Ladder, lanes: &[usize], room: Room) -> bool {
    let widths = lanes.iter().rev().skip(1).map(|&party| lane_width(&ladder.lifelines[party]));
    let names_fit = room.columns.is_none_or(|columns| widths.sum::<usize>() <= columns);
    lanes.len() <= room.lanes
        && (names_fit || lanes.len() <= FEWEST_LANES || ladder.listeners.is_none())
}

fn step<'a>(
    ladder: &Ladder,
    rung: &'a Rung,
    lanes: &[usize],
    shown: &mut ShownFindings<'a>,
) -> LadderStep<'a> {
    let lane = |party: usize| lanes.iter().position(|&other| other == party);
    let own = lane(rung.client).filter(|_| rung.clients_in_words.is_none());
    // The listeners' lane is the first.
    let (client, peer) = (own.unwrap_or(0), lane(rung.peer).unwrap_or(0));
    let (from, to, preposition) = match rung.direction {
        Direction::FromClient => (client, peer, "from"),
        Direction::ToClient => (peer, client, "to"),
    };
    let mut reach = Vec::from_iter(rung.clients_in_words.clone());
    if own.is_none() && rung.clients_in_words.is_none() {
        reach.push(format!("{preposition} {}", ladder.lifelines[rung.client].name));
    }
    reach.extend_from_slice(&rung.remarks);
    let gap = rung.follows_gap.then_some("rows are left out here");
    let (findings, mentions) = shown.show(&rung.arrow.findings);
    LadderStep { arrow: &rung.arrow, from, to, reach: reach.join(", "), gap, findings, mentions }
}

/// Keeps a ladder from spelling out the same finding twice. The key is the finding's text.
struct ShownFindings<'a>(HashMap<&'a str, FindingCount>);

#[derive(Default)]
struct FindingCount {
    rungs: usize,
    messages: usize,
    is_shown: bool,
}

impl<'a> ShownFindings<'a> {
    fn of(ladder: &'a Ladder) -> Self {
        let mut counts: HashMap<_, FindingCount> = HashMap::new();
        for rung in &ladder.rungs {
            for finding in &rung.arrow.findings {
                let occurrences = counts.entry(finding.text()).or_default();
                occurrences.rungs += 1;
                occurrences.messages += usize::from(rung.clients_in_words.is_none());
            }
        }
        Self(counts)
    }

    /// The findings to spell out, and the codes of those that already were.
    fn show(&mut self, findings: &'a [Finding]) -> (Vec<Finding>, Vec<&'static str>) {
        let (mut full, mut mentions) = (Vec::new(), Vec::new());

        for (finding, count) in distinct(findings) {
            let occurrences = self.0.entry(finding.text()).or_default();
            let is_minor = finding.code == Code::Ns3Encoding || !finding.is_fault();
            let often = occurrences.rungs > OFTEN && is_minor;
            if finding.code() == "repeated" || occurrences.is_shown && !often {
                mentions.push(finding.code());
            } else if !occurrences.is_shown {
                let first = full.push_mut(finding.clone());
                if count > 1 {
                    first.text += &format!("; and {} more like it", count - 1);
                }
                if often {
                    let unit = if occurrences.messages == occurrences.rungs {
                        "more message"
                    } else {
                        "more row"
                    };
                    first.text +=
                        &format!("; likewise in {} below", counted(occurrences.rungs - 1, unit));
                }
            }
            occurrences.is_shown = true;
        }
        (full, mentions)
    }
}

/// A grant can have one finding for each listener. The first stands for all, with their number.
fn distinct(findings: &[Finding]) -> Vec<(&Finding, usize)> {
    let (mut distinct, mut places) = (Vec::new(), HashMap::new());
    for finding in findings {
        let mut place = distinct.len();
        if finding.code.spans_messages() {
            place = *places.entry((finding.code, finding.severity())).or_insert(place);
        }
        if place == distinct.len() {
            distinct.push((finding, 0));
        }
        distinct[place].1 += 1;
    }
    distinct
}
