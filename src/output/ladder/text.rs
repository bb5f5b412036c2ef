//! A ladder for the terminal. The words stand to the right of the lifelines, not between them, so
//! that a dozen parties fit.

use unicode_width::UnicodeWidthStr;

use super::diagram::{Ladder, Rung, Stroke};
use crate::output::clock::Clock;
use crate::output::style::{self, Look, Margin};
use crate::output::write::{Append, put};
use crate::time::Time;

const NARROWEST_LANE: usize = 3;
const WIDEST_LANE: usize = 12;
/// For the frame and the time.
const LEFT: usize = 18;
const LEAST_WORDS: usize = 32;
const ROOMY_WORDS: usize = 48;
/// The parties are named again after this many rungs.
const PAGE: usize = 40;
/// Assumed when the output is no terminal.
const DEFAULT_WIDTH: usize = 160;

pub(crate) fn max_parties(look: Look) -> usize {
    (look.width.unwrap_or(DEFAULT_WIDTH).saturating_sub(LEFT + LEAST_WORDS) / NARROWEST_LANE)
        .clamp(3, 26)
}

/// `start` is the time of the file's first frame.
pub(crate) fn push(
    out: &mut String,
    ladder: &Ladder,
    clock: &mut Clock,
    start: Option<Time>,
    look: Look,
) {
    let parties = &ladder.parties;
    let longest = parties.iter().map(|party| party.name.width()).max().unwrap_or(0);
    let gaps = (parties.len() - 1).max(1);
    let room = look.width.unwrap_or(DEFAULT_WIDTH).saturating_sub(LEFT + ROOMY_WORDS) / gaps;
    let named = longest < room.min(WIDEST_LANE + 4);
    let lane = if named { (longest + 2).max(8).min(room) } else { room.clamp(NARROWEST_LANE, 6) };
    let label = |index: usize| {
        if named { parties[index].name.clone() } else { char::from(b'A' + index as u8).to_string() }
    };

    look.line(out, style::STRONG, &ladder.title);
    for (index, party) in parties.iter().enumerate() {
        out.push_str("  ");
        if !named {
            put!(out, "{}  ", label(index));
        }
        out.push_str(&party.name);
        out.spaces(longest + 2 - party.name.width());
        look.line(out, style::FAINT, &party.description);
    }

    let times: Vec<_> =
        ladder.rungs.iter().map(|rung| clock.text(rung.event.time, start)).collect();
    let time_width = times.iter().map(String::len).fold("Time".len(), usize::max);
    let frame_width =
        ladder.rungs.last().map_or(0, |rung| rung.event.frame.to_string().len()).max("Frame".len());
    let mut heading = format!("{:>frame_width$}  {:>time_width$}  ", "Frame", "Time");
    let idle = format!(
        "{}{}  ",
        " ".repeat(heading.len()),
        vec!["│"; parties.len()].join(&" ".repeat(lane - 1))
    );
    for label in (0..parties.len()).map(label) {
        heading.push_str(&label);
        heading.spaces(lane - label.width());
    }

    let mut number = 0;
    let indented = format!("{idle}  ");
    ladder.each_rung(|rung, findings, mentions| {
        if number % PAGE == 0 {
            out.push('\n');
            look.line(out, style::STRONG, heading.trim_end());
        }
        let event = &rung.event;
        let drawn = format!(
            "{:>frame_width$}  {:>time_width$}  {}  ",
            event.frame,
            times[number],
            arrow(rung, parties.len(), lane)
        );
        let mut words = format!("{}  {}", event.title, event.details).trim_end().to_owned();
        for code in mentions {
            put!(&mut words, "  [{code}]");
        }
        look.paragraph(
            out,
            &Margin::hanging(&drawn, &indented),
            (style::STRONG, event.title.len()),
            &words,
        );
        for finding in findings {
            look.finding(out, &Margin::hanging(&indented, &indented), finding);
        }
        number += 1;
    });
    out.push('\n');
}

fn arrow(rung: &Rung, parties: usize, lane: usize) -> String {
    let (from, to) = (rung.from * lane, rung.to * lane);
    let (line, leaves) = match rung.event.stroke {
        Stroke::Message => ('─', ['├', '┤']),
        Stroke::Media => ('═', ['╞', '╡']),
        Stroke::Signalling => ('┄', ['├', '┤']),
    };
    let cell = |at: usize| match () {
        _ if at == from => leaves[usize::from(to < from)],
        _ if from < to && at + 1 == to => '>',
        _ if to < from && at == to + 1 => '<',
        _ if from.min(to) < at && at < from.max(to) => line,
        _ if at.is_multiple_of(lane) => '│',
        _ => ' ',
    };
    (0..=(parties - 1) * lane).map(cell).collect()
}
