//! A ladder for the terminal. The words stand to the right of the lifelines, not between them, so
//! that more parties fit.

use std::collections::HashSet;

use unicode_width::UnicodeWidthStr;

use super::arrow::Stroke;
use super::diagram::Ladder;
use super::sheet::{LadderStep, Room, Sheet, lane_width, sheets};
use crate::output::clock::Clock;
use crate::output::style::{self, Look, Margin};
use crate::output::write::{Append, put};
use crate::time::Time;

/// The least and the greatest width of a lane that has a letter for a name.
const NARROWEST_LANE: usize = 3;
const WIDEST_LETTERED_LANE: usize = 6;
const LEAST_WORDS: usize = 30;
/// What a large call's lanes leave for the words, if they can.
const ROOMY_WORDS: usize = 72;
/// The parties are named again after this many rungs.
const PAGE: usize = 40;
/// Assumed when the output is no terminal.
const DEFAULT_WIDTH: usize = 160;

/// The columns of the frame and the time.
#[derive(Clone, Copy)]
struct Gutter {
    frame: usize,
    time: usize,
}

impl Gutter {
    fn text(self, frame: &str, time: &str) -> String {
        format!("{frame:>0$}  {time:>1$}  ", self.frame, self.time)
    }
}

/// `start` is the time of the file's first frame.
pub(crate) fn push(
    out: &mut String,
    ladder: &Ladder,
    clock: &mut Clock,
    start: Option<Time>,
    look: Look,
) {
    let arrows = || ladder.rungs.iter().map(|rung| &rung.arrow);
    let times: Vec<_> = arrows().map(|arrow| clock.text(arrow.time, start)).collect();
    let last_frame = arrows().map(|arrow| arrow.frame).max().unwrap_or(0);
    let gutter = Gutter {
        frame: last_frame.to_string().len().max("Frame".len()),
        time: times.iter().map(String::len).fold("Time".len(), usize::max),
    };
    let columns = look.width.unwrap_or(DEFAULT_WIDTH).saturating_sub(gutter.text("", "").len() + 3);
    let for_lanes = columns.saturating_sub(LEAST_WORDS);
    let room = Room {
        lanes: (for_lanes / NARROWEST_LANE + 1).clamp(3, 26),
        columns: Some(columns.saturating_sub(ROOMY_WORDS)),
    };
    let sheets = sheets(ladder, room);
    look.paragraph(out, &Margin::hanging("", "  "), (style::STRONG, usize::MAX), &ladder.title);
    push_legend(out, &sheets, look);
    let mut times = times.iter();
    for sheet in &sheets {
        let lanes = Lanes::of(sheet, for_lanes);
        for (number, (step, time)) in sheet.steps.iter().zip(&mut times).enumerate() {
            if number % PAGE == 0 {
                lanes.push_heading(out, gutter, look);
            }
            lanes.push_step(out, step, time, gutter, look);
        }
    }
    out.push('\n');
}

fn push_legend(out: &mut String, sheets: &[Sheet<'_>], look: Look) {
    let lifelines = || sheets.iter().flat_map(|sheet| &sheet.lanes);
    let longest = lifelines().map(|lifeline| lifeline.name.width()).max().unwrap_or(0);
    let indent = " ".repeat(longest + 4);
    let mut listed = HashSet::new();
    for lifeline in lifelines() {
        if listed.insert((&lifeline.name, &lifeline.description)) {
            let name = format!("  {}{}", lifeline.name, &indent[2 + lifeline.name.width()..]);
            let margin = Margin::hanging(&name, &indent);
            look.paragraph(out, &margin, (style::FAINT, usize::MAX), &lifeline.description);
        }
    }
}

/// The lanes of one sheet.
struct Lanes {
    /// The column of each lane's line.
    places: Vec<usize>,
    labels: Vec<String>,
    /// What the letters stand for, if the names do not fit.
    key: Option<String>,
}

impl Lanes {
    fn of(sheet: &Sheet<'_>, columns: usize) -> Self {
        let mut places = vec![0];
        for lifeline in &sheet.lanes[..sheet.lanes.len() - 1] {
            places.push(places[places.len() - 1] + lane_width(lifeline));
        }
        let names = sheet.lanes.iter().map(|lifeline| lifeline.name.clone());
        if places[places.len() - 1] <= columns {
            return Self { places, labels: names.collect(), key: None };
        }
        let width = (columns / (places.len() - 1)).clamp(NARROWEST_LANE, WIDEST_LETTERED_LANE);
        let labels: Vec<_> = ('A'..='Z').take(places.len()).map(String::from).collect();
        let key: Vec<_> =
            labels.iter().zip(names).map(|(letter, name)| format!("{letter}={name}")).collect();
        let places = (0..places.len()).map(|lane| lane * width).collect();
        Self { places, labels, key: Some(key.join(" ")) }
    }

    fn push_heading(&self, out: &mut String, gutter: Gutter, look: Look) {
        out.push('\n');
        if let Some(key) = &self.key {
            look.paragraph(out, &Margin::hanging("", ""), (style::PLAIN, 0), key);
        }
        let mut labels = String::new();
        for (&place, label) in self.places.iter().zip(&self.labels) {
            labels.spaces(place.saturating_sub(labels.width()));
            labels.push_str(label);
        }
        look.line(out, style::STRONG, &(gutter.text("Frame", "Time") + &labels));
    }

    fn push_step(
        &self,
        out: &mut String,
        step: &LadderStep<'_>,
        time: &str,
        gutter: Gutter,
        look: Look,
    ) {
        let arrow = step.arrow;
        let left = gutter.text(&arrow.frame.to_string(), time);
        let drawn = format!("{left}{}  ", self.draw(Some(step)));
        let indented = format!("{}{}    ", gutter.text("", ""), self.draw(None));
        let mut words = arrow.title.clone();
        let before_details = if step.reach.is_empty() { "  " } else { " · " };
        for (separator, part) in [(" ", &step.reach), (before_details, &arrow.details)] {
            if !part.is_empty() {
                put!(&mut words, "{separator}{part}");
            }
        }
        for code in &step.mentions {
            put!(&mut words, "  [{code}]");
        }
        let title = (style::STRONG, arrow.title.len());
        look.paragraph(out, &Margin::hanging(&drawn, &indented), title, &words);
        for finding in &step.findings {
            look.finding(out, &Margin::hanging(&indented, &indented), finding);
        }
    }

    /// The lines of the lanes, with the step's arrow across them.
    fn draw(&self, step: Option<&LadderStep<'_>>) -> String {
        let mut cells = vec![' '; self.places[self.places.len() - 1] + 1];
        for &place in &self.places {
            cells[place] = '│';
        }
        if let Some(step) = step {
            let (from, to) = (self.places[step.from], self.places[step.to]);
            let (line, rightward, leftward) = match step.arrow.stroke {
                Stroke::Message => ('─', '├', '┤'),
                Stroke::Media => ('═', '╞', '╡'),
                Stroke::Signalling => ('┄', '├', '┤'),
            };
            if from < to {
                cells[from..to].fill(line);
                cells[from] = rightward;
                cells[to - 1] = '>';
            } else if to < from {
                cells[to + 1..from].fill(line);
                cells[from] = leftward;
                cells[to + 1] = '<';
            }
        }
        cells.into_iter().collect()
    }
}
