//! The geometry of the page's pictures. Positions are percentages of the width, so that they
//! stretch with the page and their text does not.

use std::collections::{BTreeMap, HashMap};

use crate::analysis::{Burst, LegId, LegStory, Outcome, Request};
use crate::output::calls::{burst_end, grant_frame, request_outcome, unreached};
use crate::output::clock::duration;
use crate::output::ladder::Arrow;
use crate::output::names::{client_names, listener_name};
use crate::select::Hosts;
use crate::time::{Interval, Time};

const MAX_TIMELINES: usize = 6;
const MAX_LANES: usize = 24;
/// In one timeline, and in the chart of access times.
const MAX_MARKS: usize = 1200;
const MAX_BARS: usize = 12;

pub(super) struct Mark {
    pub class: &'static str,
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

    fn mark(&self, class: &'static str, from: f64, to: f64, tip: String) -> Mark {
        Mark { class, left: self.at(from), width: (self.at(to) - self.at(from)).max(0.25), tip }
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
    class: &'static str,
    from: Time,
    to: Time,
    tip: String,
}

/// What one client did and missed in one call.
#[derive(Default)]
struct Conduct {
    name: String,
    stretches: Vec<TimeBar>,
    /// It has a finding, or was not reached.
    is_troubled: bool,
}

/// By call, and by leg in that.
#[derive(Default)]
struct Conducts(BTreeMap<usize, BTreeMap<LegId, Conduct>>);

impl Conducts {
    fn add(&mut self, call: usize, leg: LegId, name: &str, stretch: TimeBar) {
        let part = self.0.entry(call).or_default().entry(leg).or_default();
        if part.stretches.is_empty() {
            part.name = name.into();
        }
        part.is_troubled |= matches!(stretch.class, "finding" | "unreached");
        part.stretches.push(stretch);
    }
}

fn held(leg: &LegStory, burst: &Burst) -> TimeBar {
    let length = burst.length().map_or_else(String::new, |held| format!(" for {}", duration(held)));
    let tip =
        format!("Frame {}: floor held{length}; ended: {}", grant_frame(burst), burst_end(burst));
    let last = burst.end.or(burst.last_rtp).map_or(leg.last, |end| end.time);
    TimeBar { class: "held", from: burst.grant.time, to: last, tip }
}

fn waited(leg: &LegStory, request: &Request) -> TimeBar {
    let from = request.sent.time;
    let (class, end) = match request.outcome {
        Outcome::Denied => ("refused", from),
        Outcome::Unanswered => ("refused", from + Interval::seconds(6)),
        Outcome::Pending => ("waiting", leg.last),
        _ => ("waiting", from),
    };
    let tip = format!("Frame {}: request, {}", request.sent.frame, request_outcome(request));
    TimeBar { class, from, to: request.answer.map_or(end, |answer| answer.time), tip }
}

fn parts(legs: &[LegStory], hosts: Hosts, arrows: &[Arrow]) -> Conducts {
    let names = client_names(legs, hosts);
    let named = || legs.iter().zip(&names).filter(|(leg, _)| leg.timed);
    let mut parts = Conducts::default();
    for (leg, name) in named() {
        for burst in &leg.bursts {
            parts.add(burst.call, leg.id, name, held(leg, burst));
            for listener in unreached(burst) {
                let tip = format!("Frame {}: was sent none of {name}'s speech", grant_frame(burst));
                let missed = TimeBar { class: "unreached", tip, ..held(leg, burst) };
                parts.add(burst.call, listener.leg, &listener_name(listener, hosts), missed);
            }
        }
        for request in &leg.requests {
            parts.add(request.call, leg.id, name, waited(leg, request));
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
            let stretch = TimeBar { class: "finding", from: time, to: time, tip };
            parts.add(leg.call_at(arrow.frame), leg.id, name, stretch);
        }
    }
    parts
}

/// Who held the floor, who waited and who was not reached, in the calls with trouble and then the
/// first, and whether anything was left out.
pub(super) fn timelines(
    legs: &[LegStory],
    start: Time,
    hosts: Hosts,
    arrows: &[Arrow],
) -> (Vec<Chart>, bool) {
    let mut calls: Vec<_> = parts(legs, hosts, arrows).0.into_iter().collect();
    calls.sort_by_key(|(_, parts)| !parts.values().any(|part| part.is_troubled));
    let mut is_cut = calls.len() > MAX_TIMELINES;
    let mut charts = Vec::new();
    for (call, parts) in calls.into_iter().take(MAX_TIMELINES) {
        let mut parts: Vec<_> = parts.into_values().collect();
        // The troubled and the others each keep half of the lanes, or more if there is room.
        let troubled = parts.iter().filter(|part| part.is_troubled).count();
        let mut room = [MAX_LANES - troubled.min(MAX_LANES / 2), 0];
        room[1] = MAX_LANES - room[0].min(parts.len() - troubled);
        is_cut |= parts.len() > MAX_LANES;
        parts.retain(|part| {
            let room = &mut room[usize::from(part.is_troubled)];
            std::mem::replace(room, room.saturating_sub(1)) > 0
        });
        let share = MAX_MARKS / parts.len();
        for part in &mut parts {
            is_cut |= part.stretches.len() > share;
            part.stretches.sort_by_key(|stretch| stretch.from);
            part.stretches.truncate(share);
            part.stretches.sort_by_key(|stretch| stretch.class == "finding");
        }
        charts.push(timeline(call, parts, start));
    }
    (charts, is_cut)
}

fn timeline(call: usize, parts: Vec<Conduct>, start: Time) -> Chart {
    let seconds = |time: Time| (time - start).as_seconds();
    let stretches = || parts.iter().flat_map(|part| &part.stretches);
    let from = stretches().map(|it| seconds(it.from)).fold(f64::INFINITY, f64::min);
    let to = stretches().map(|it| seconds(it.to)).fold(from + 0.1, f64::max);
    let scale = Scale { start: from, end: to + (to - from) * 0.02 };
    let mark = |it: TimeBar| scale.mark(it.class, seconds(it.from), seconds(it.to), it.tip);
    let lane = |part: Conduct| Lane {
        name: part.name,
        marks: part.stretches.into_iter().map(mark).collect(),
        figure: String::new(),
    };
    let lanes = parts.into_iter().map(lane).collect();
    Chart { title: format!("Call {call}"), lanes, ticks: scale.ticks("s"), limit: None }
}

/// The slowest requests that were granted without queueing, against the limit.
pub(super) fn access(legs: &[LegStory], limit: Interval, hosts: Hosts) -> Option<Chart> {
    let names = client_names(legs, hosts);
    let timed = legs.iter().zip(&names).filter(|(leg, _)| leg.timed);
    let direct = timed.flat_map(|(leg, name)| {
        leg.requests
            .iter()
            .filter(|request| !request.queued && !request.implicit)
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
            if access > limit { "refused" } else { "held" },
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
