//! The geometry of the page's pictures. Positions are percentages of the width, so that they
//! stretch with the page and their text does not.

use std::collections::{BTreeMap, HashMap};

use crate::analysis::{Burst, LegId, LegSummary, Outcome, Request};
use crate::output::calls::{burst_end, grant_frame, request_outcome, unreached};
use crate::output::clock::duration;
use crate::output::ladder::Arrow;
use crate::output::names::{client_addresses, listener_name};
use crate::select::Hosts;
use crate::time::{Interval, Time};

const MAX_TIMELINES: usize = 6;
const MAX_LANES: usize = 24;
/// In one timeline, and in the chart of access times.
const MAX_MARKS: usize = 1200;
const MAX_BARS: usize = 12;
/// How long a request with no answer is drawn.
const UNANSWERED: Interval = Interval::seconds(6);

/// The style sheet has a class for each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MarkKind {
    Held,
    Waiting,
    Refused,
    Unreached,
    Finding,
}

impl MarkKind {
    pub fn class(self) -> &'static str {
        match self {
            Self::Held => "held",
            Self::Waiting => "waiting",
            Self::Refused => "refused",
            Self::Unreached => "unreached",
            Self::Finding => "finding",
        }
    }
}

pub(super) struct Mark {
    pub kind: MarkKind,
    pub left: f64,
    pub width: f64,
    pub tip: String,
}

pub(super) struct Lane {
    pub name: String,
    pub marks: Vec<Mark>,
    /// At its right.
    pub figure: String,
}

pub(super) struct Chart {
    pub title: String,
    pub lanes: Vec<Lane>,
    pub ticks: Vec<(f64, String)>,
    /// A line across all lanes.
    pub limit: Option<(f64, String)>,
}

/// From `start` to `end` in some unit.
struct Scale {
    start: f64,
    end: f64,
}

impl Scale {
    fn at(&self, value: f64) -> f64 {
        (100.0 * (value - self.start) / (self.end - self.start)).clamp(0.0, 100.0)
    }

    fn mark(&self, kind: MarkKind, from: f64, to: f64, tip: String) -> Mark {
        Mark { kind, left: self.at(from), width: (self.at(to) - self.at(from)).max(0.25), tip }
    }

    /// At most eight, at round values.
    fn ticks(&self, unit: &str) -> Vec<(f64, String)> {
        let least = (self.end - self.start) / 8.0;
        let exponent = least.log10().floor();
        let step = [1.0, 2.0, 5.0, 10.0]
            .map(|factor| factor * 10_f64.powf(exponent))
            .into_iter()
            .find(|&step| step >= least)
            .unwrap_or(least);
        let (first, decimals) =
            ((self.start / step).ceil(), (-step.log10().floor()).max(0.0) as usize);
        let values = (0..=8)
            .map(|index| (first + f64::from(index)) * step)
            .take_while(|&value| value <= self.end);
        values.map(|value| (self.at(value), format!("{value:.decimals$} {unit}"))).collect()
    }
}

/// A stretch of time on a lane, before it is scaled.
struct TimeBar {
    kind: MarkKind,
    from: Time,
    to: Time,
    tip: String,
}

/// What one client did and missed in one call.
#[derive(Default)]
struct Conduct {
    name: String,
    bars: Vec<TimeBar>,
    /// It has a finding, or was not reached.
    is_troubled: bool,
}

/// By call, and by leg in that.
#[derive(Default)]
struct Conducts(BTreeMap<usize, BTreeMap<LegId, Conduct>>);

impl Conducts {
    fn add(&mut self, call: usize, leg: LegId, name: &str, bar: TimeBar) {
        let conduct = self.0.entry(call).or_default().entry(leg).or_default();
        if conduct.bars.is_empty() {
            conduct.name = name.into();
        }
        conduct.is_troubled |= matches!(bar.kind, MarkKind::Finding | MarkKind::Unreached);
        conduct.bars.push(bar);
    }
}

fn held(leg: &LegSummary, burst: &Burst) -> TimeBar {
    let length = burst.length().map_or_else(String::new, |held| format!(" for {}", duration(held)));
    let tip =
        format!("Frame {}: floor held{length}; ended: {}", grant_frame(burst), burst_end(burst));
    let last = burst.end.or(burst.last_rtp).map_or(leg.last, |end| end.time);
    TimeBar { kind: MarkKind::Held, from: burst.grant.time, to: last, tip }
}

fn waited(leg: &LegSummary, request: &Request) -> TimeBar {
    let from = request.sent.time;
    let (kind, end) = match request.outcome {
        Outcome::Denied => (MarkKind::Refused, from),
        Outcome::Unanswered => (MarkKind::Refused, from + UNANSWERED),
        Outcome::Pending => (MarkKind::Waiting, leg.last),
        _ => (MarkKind::Waiting, from),
    };
    let tip = format!("Frame {}: request, {}", request.sent.frame, request_outcome(request));
    TimeBar { kind, from, to: request.answer.map_or(end, |answer| answer.time), tip }
}

fn conducts(legs: &[LegSummary], hosts: Hosts, arrows: &[Arrow]) -> Conducts {
    let names = client_addresses(legs, hosts);
    let named = || legs.iter().zip(&names).filter(|(leg, _)| leg.timed);
    let mut conducts = Conducts::default();
    for (leg, name) in named() {
        for burst in &leg.bursts {
            conducts.add(burst.call, leg.id, name, held(leg, burst));
            for listener in unreached(burst) {
                let tip = format!("Frame {}: was sent none of {name}'s speech", grant_frame(burst));
                let missed = TimeBar { kind: MarkKind::Unreached, tip, ..held(leg, burst) };
                conducts.add(burst.call, listener.leg, &listener_name(listener, hosts), missed);
            }
        }
        for request in &leg.requests {
            conducts.add(request.call, leg.id, name, waited(leg, request));
        }
    }
    let by_id: HashMap<_, _> = named().map(|(leg, name)| (Some(leg.id), (leg, name))).collect();
    for arrow in arrows {
        // Speech that was not forwarded is already on the lanes of those who missed it.
        let mut faults =
            arrow.findings.iter().filter(|it| it.is_fault() && it.code.spans_messages());
        let fault = faults.find(|it| it.code() != "media-not-forwarded");
        if let (Some(fault), Some(time), Some((leg, name))) =
            (fault, arrow.time, by_id.get(&arrow.leg))
        {
            let tip = format!("Frame {}: {}", arrow.frame, fault.text());
            let bar = TimeBar { kind: MarkKind::Finding, from: time, to: time, tip };
            conducts.add(leg.call_at(arrow.frame), leg.id, name, bar);
        }
    }
    conducts
}

/// Who held the floor, who waited and who was not reached, in the calls with trouble and then the
/// first, and whether anything was left out.
pub(super) fn timelines(
    legs: &[LegSummary],
    start: Time,
    hosts: Hosts,
    arrows: &[Arrow],
) -> (Vec<Chart>, bool) {
    let mut calls: Vec<_> = conducts(legs, hosts, arrows).0.into_iter().collect();
    calls.sort_by_key(|(_, conducts)| !conducts.values().any(|conduct| conduct.is_troubled));
    let mut is_cut = calls.len() > MAX_TIMELINES;
    let mut charts = Vec::new();
    for (call, conducts) in calls.into_iter().take(MAX_TIMELINES) {
        let mut conducts: Vec<_> = conducts.into_values().collect();
        is_cut |= conducts.len() > MAX_LANES;
        keep_what_fits(&mut conducts);
        let share = MAX_MARKS / conducts.len();
        for conduct in &mut conducts {
            is_cut |= conduct.bars.len() > share;
            conduct.bars.sort_by_key(|bar| bar.from);
            conduct.bars.truncate(share);
            conduct.bars.sort_by_key(|bar| bar.kind == MarkKind::Finding);
        }
        charts.push(timeline(call, conducts, start));
    }
    (charts, is_cut)
}

/// The troubled and the others each keep half of the lanes, or more if there is room.
fn keep_what_fits(conducts: &mut Vec<Conduct>) {
    let troubled = conducts.iter().filter(|conduct| conduct.is_troubled).count();
    let mut for_others = (MAX_LANES - troubled.min(MAX_LANES / 2)).min(conducts.len() - troubled);
    let mut for_troubled = MAX_LANES - for_others;
    conducts.retain(|conduct| {
        let room = if conduct.is_troubled { &mut for_troubled } else { &mut for_others };
        let fits = *room > 0;
        *room = room.saturating_sub(1);
        fits
    });
}

fn timeline(call: usize, conducts: Vec<Conduct>, start: Time) -> Chart {
    let seconds = |time: Time| (time - start).as_seconds();
    let bars = || conducts.iter().flat_map(|conduct| &conduct.bars);
    let from = bars().map(|it| seconds(it.from)).fold(f64::INFINITY, f64::min);
    let to = bars().map(|it| seconds(it.to)).fold(from + 0.1, f64::max);
    let scale = Scale { start: from, end: to + (to - from) * 0.02 };
    let mark = |it: TimeBar| scale.mark(it.kind, seconds(it.from), seconds(it.to), it.tip);
    let lane = |conduct: Conduct| Lane {
        name: conduct.name,
        marks: conduct.bars.into_iter().map(mark).collect(),
        figure: String::new(),
    };
    let lanes = conducts.into_iter().map(lane).collect();
    Chart { title: format!("Call {call}"), lanes, ticks: scale.ticks("s"), limit: None }
}

/// The slowest requests that were granted without queueing, against the limit.
pub(super) fn access(legs: &[LegSummary], limit: Interval, hosts: Hosts) -> Option<Chart> {
    let names = client_addresses(legs, hosts);
    let timed = legs.iter().zip(&names).filter(|(leg, _)| leg.timed);
    let direct = timed.flat_map(|(leg, name)| {
        leg.requests
            .iter()
            .filter(|request| request.is_direct())
            .map(move |request| (request, name))
    });
    let mut slowest: Vec<_> = direct
        .filter_map(|(request, name)| Some((request.access()?, request.sent.frame, name)))
        .collect();
    slowest.sort_by_key(|&(access, ..)| std::cmp::Reverse(access));
    let scale = Scale { start: 0.0, end: slowest.first()?.0.max(limit).as_millis().max(1.0) * 1.1 };
    let title = if slowest.len() > MAX_BARS {
        format!("The {MAX_BARS} slowest requests that were not queued")
    } else {
        "Requests that were not queued".into()
    };
    let lanes = slowest.iter().take(MAX_BARS).map(|&(access, frame, name)| Lane {
        name: format!("{name}, frame {frame}"),
        marks: vec![scale.mark(
            if access > limit { MarkKind::Refused } else { MarkKind::Held },
            0.0,
            access.as_millis(),
            duration(access),
        )],
        figure: duration(access),
    });
    Some(Chart {
        title,
        lanes: lanes.collect(),
        ticks: scale.ticks("ms"),
        limit: Some((scale.at(limit.as_millis()), format!("limit {} ms", limit.as_millis()))),
    })
}
