//! The geometry of the page's pictures. Positions are percentages of the width, so that they
//! stretch with the page and their text does not.

use crate::analysis::{LegStory, Outcome};
use crate::output::calls::{burst_end, request_outcome};
use crate::output::clock::duration;
use crate::output::names::client_names;
use crate::select::Hosts;
use crate::time::{Interval, Time};

const MAX_TIMELINES: usize = 6;
const MAX_LANES: usize = 24;
/// In one timeline, and in the chart of access times.
const MAX_MARKS: usize = 600;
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

/// Who held the floor and who waited, for each of the first calls, and whether any was left out.
pub(super) fn timelines(
    legs: &[LegStory],
    start: Time,
    hosts: Hosts,
    flagged: &[(crate::analysis::LegId, Time, String)],
) -> (Vec<Chart>, bool) {
    let names = client_names(legs, hosts);
    let mut active: Vec<_> = legs
        .iter()
        .zip(names)
        .filter(|(leg, _)| leg.timed && !(leg.requests.is_empty() && leg.bursts.is_empty()))
        .collect();
    let flagged_calls: Vec<_> = legs
        .iter()
        .filter(|leg| flagged.iter().any(|(id, ..)| *id == leg.id))
        .map(|leg| leg.call)
        .collect();
    active.sort_by_key(|(leg, _)| (!flagged_calls.contains(&leg.call), leg.call));
    let calls: Vec<_> = active.chunk_by(|(a, _), (b, _)| a.call == b.call).collect();
    let mut cut = calls.len() > MAX_TIMELINES;
    let seconds = |time: Time| (time - start).as_seconds();
    let charts = calls.iter().take(MAX_TIMELINES).map(|call| {
        cut |= call.len() > MAX_LANES;
        let call = &call[..call.len().min(MAX_LANES)];
        let first = |leg: &LegStory| {
            leg.requests
                .first()
                .map_or(leg.first.time, |request| request.sent.time.min(leg.first.time))
        };
        let from = call.iter().map(|(leg, _)| seconds(first(leg))).fold(f64::INFINITY, f64::min);
        let to = call.iter().map(|(leg, _)| seconds(leg.last)).fold(from + 0.1, f64::max);
        let scale = Scale { start: from, end: to + (to - from) * 0.02 };
        let share = MAX_MARKS / call.len() / 2;
        let lanes = call.iter().map(|(leg, name)| {
            cut |= leg.bursts.len().max(leg.requests.len()) > share;
            let bursts = leg.bursts.iter().take(share).map(|burst| {
                let tip = format!(
                    "Frame {}: floor held{}; ended: {}",
                    burst.grant.frame,
                    burst
                        .length()
                        .map_or_else(String::new, |held| format!(" for {}", duration(held))),
                    burst_end(burst)
                );
                scale.mark(
                    "held",
                    seconds(burst.grant.time),
                    seconds(burst.end.map_or(leg.last, |end| end.time)),
                    tip,
                )
            });
            let requests = leg.requests.iter().take(share).map(|request| {
                let (class, end) = match request.outcome {
                    Outcome::Denied => ("refused", request.sent.time),
                    Outcome::Unanswered => ("refused", request.sent.time + Interval::seconds(6)),
                    _ => ("waiting", leg.last),
                };
                let tip =
                    format!("Frame {}: request, {}", request.sent.frame, request_outcome(request));
                scale.mark(
                    class,
                    seconds(request.sent.time),
                    seconds(request.answer.map_or(end, |answer| answer.time)),
                    tip,
                )
            });
            let findings = flagged.iter().filter(|(id, ..)| *id == leg.id).map(|(_, time, tip)| {
                scale.mark("finding", seconds(*time), seconds(*time), tip.clone())
            });
            Lane {
                name: name.clone(),
                marks: bursts.chain(requests).chain(findings).collect(),
                figure: String::new(),
            }
        });
        Chart {
            title: format!("Call {}", call[0].0.call),
            lanes: lanes.collect(),
            ticks: scale.ticks("s"),
            limit: None,
        }
    });
    (charts.collect(), cut)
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
