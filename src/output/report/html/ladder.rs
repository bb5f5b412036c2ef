//! A ladder as the template draws it.

use super::message::tone;
use crate::finding::Finding;
use crate::output::clock::Clock;
use crate::output::ladder::{self, Ladder, LadderStep, Room, Sheet, Stroke};
use crate::time::Time;

const ROOM: Room = Room { lanes: 6, columns: None };

pub(super) struct LadderView {
    pub title: String,
    pub sheets: Vec<SheetView>,
}

pub(super) struct SheetView {
    /// Name and description.
    pub lanes: Vec<(String, String)>,
    pub rungs: Vec<RungView>,
}

pub(super) struct RungView {
    pub frame: u64,
    pub time: String,
    pub link: Option<String>,
    pub classes: String,
    pub left: f64,
    pub width: f64,
    pub gap: Option<&'static str>,
    pub title: String,
    pub reach: String,
    pub details: String,
    pub findings: Vec<Finding>,
    pub mentions: Vec<&'static str>,
}

pub(super) fn ladder_view(
    ladder: &Ladder,
    link: &dyn Fn(u64) -> Option<String>,
    clock: &mut Clock,
    start: Option<Time>,
) -> LadderView {
    let sheet_view = |sheet: Sheet<'_>| {
        let lanes: Vec<_> =
            sheet.lanes.iter().map(|lane| (lane.name.clone(), lane.description.clone())).collect();
        let rung = |step: LadderStep<'_>| {
            let (time, link) =
                (clock.text(step.arrow.time, start), step.arrow.serial.and_then(link));
            rung_view(step, lanes.len(), time, link)
        };
        SheetView { rungs: sheet.steps.into_iter().map(rung).collect(), lanes }
    };
    let sheets = ladder::sheets(ladder, ROOM).into_iter().map(sheet_view).collect();
    LadderView { title: ladder.title.clone(), sheets }
}

fn rung_view(step: LadderStep<'_>, lanes: usize, time: String, link: Option<String>) -> RungView {
    let LadderStep { arrow, from, to, reach, gap, findings, mentions } = step;
    let lane = 100.0 / lanes as f64;
    let stroke = match arrow.stroke {
        Stroke::Message => "control",
        Stroke::Media => "media",
        Stroke::Signalling => "sip",
    };
    let way = if from < to { "right" } else { "left" };
    let tone = tone(arrow.findings.iter().map(Finding::severity).max()).unwrap_or_default();
    RungView {
        frame: arrow.frame,
        time,
        link,
        classes: format!("{stroke} {way} {tone}"),
        left: lane * (from.min(to) as f64 + 0.5),
        width: lane * from.abs_diff(to) as f64,
        gap,
        title: arrow.title.clone(),
        reach,
        details: arrow.details.clone(),
        findings,
        mentions,
    }
}
