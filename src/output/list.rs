//! The message table, written row by row.

use unicode_width::UnicodeWidthStr;

use super::clock::Clock;
use super::style::{self, Look, Margin};
use super::write::Append;
use super::{dump, value};
use crate::events::Origin;
use crate::protocol::Message;

const HEADINGS: [&str; COLUMNS] = ["Frame", "Time", "Source", "Destination", "Protocol", "Message"];
const COLUMNS: usize = 6;
const PROTOCOL: usize = 4;
const MESSAGE: usize = 5;
const GAP: usize = 2;
/// The first rows are held back to find the widths: this many, within this many frames.
const SAMPLE_ROWS: usize = 200;
const SAMPLE_FRAMES: u64 = 20_000;
/// Details need this much room to have a column of their own.
const LEAST_DETAILS: usize = 44;
const LEAST_WORDS: usize = 32;
/// So many different notes are spelt out once and afterwards only named.
const NOTES_REMEMBERED: usize = 64;

#[derive(Clone, Default)]
struct Row {
    frame: u64,
    cells: [String; COLUMNS],
    details: String,
    /// Findings and the dump, ready to print.
    below: String,
}

/// All that a row depends on from the rows before it.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Layout {
    /// They only grow. A width of 0 hides the column.
    widths: [usize; COLUMNS],
    notes: Vec<String>,
}

#[derive(Clone)]
pub(crate) struct List {
    look: Look,
    clock: Clock,
    dump: bool,
    pub layout: Layout,
    /// `None` once the headings are written.
    sample: Option<Vec<Row>>,
    row: Row,
}

impl List {
    pub fn new(look: Look, clock: Clock, dump: bool) -> Self {
        Self {
            look,
            clock,
            dump,
            layout: Layout::default(),
            sample: Some(Vec::new()),
            row: Row::default(),
        }
    }

    pub fn message(&mut self, out: &mut String, origin: &Origin, message: &Message) {
        self.reached(out, origin.frame);
        let Row { frame: number, cells, details, below } = &mut self.row;
        for text in cells.iter_mut().chain([&mut *details, &mut *below]) {
            text.clear();
        }
        let [frame, time, source, destination, protocol, title] = cells;
        *number = origin.frame;
        frame.number(origin.frame);
        if let Some(route) = origin.route {
            self.clock.push(time, origin.time, origin.relative);
            source.endpoint(route.source);
            destination.endpoint(route.destination);
        }
        protocol.push_str(message.protocol());
        value::push_title(title, message);
        value::push_details(details, message);
        for finding in &message.findings {
            if !finding.is_fault() && self.layout.notes.contains(&finding.text) {
                details.extend([if details.is_empty() { "[" } else { "  [" }, finding.code(), "]"]);
                continue;
            }
            if !finding.is_fault() && self.layout.notes.len() < NOTES_REMEMBERED {
                self.layout.notes.push(finding.text.clone());
            }
            self.look.finding(below, &Margin::hanging("       ", "         "), finding);
        }
        if self.dump {
            dump::push_dump(below, "       ", &message.octets, self.look);
        }
        match &mut self.sample {
            Some(sample) if sample.len() < SAMPLE_ROWS => sample.push(self.row.clone()),
            _ => {
                self.release(out);
                push_row(out, &self.row, &mut self.layout.widths, self.look);
            }
        }
    }

    pub fn is_sampling(&self) -> bool {
        self.sample.is_some()
    }

    /// Reading has come as far as this frame.
    pub fn reached(&mut self, out: &mut String, frame: u64) {
        if self
            .sample
            .as_ref()
            .and_then(|sample| sample.first())
            .is_some_and(|first| frame > first.frame + SAMPLE_FRAMES)
        {
            self.release(out);
        }
    }

    /// Writes the rows that are held back.
    fn release(&mut self, out: &mut String) {
        let Some(sample) = self.sample.take_if(|sample| !sample.is_empty()) else { return };
        for (column, width) in self.layout.widths.iter_mut().enumerate() {
            let widest = sample.iter().map(|row| row.cells[column].len()).max().unwrap_or(0);
            *width = if widest == 0 { 0 } else { widest.max(HEADINGS[column].len()) };
        }
        // Whoever receives will send too.
        let address = self.layout.widths[2].max(self.layout.widths[3]);
        self.layout.widths[2..4].fill(address);
        // In a narrow terminal the details matter more than the protocol.
        if self.look.room(used(&self.layout.widths)) < LEAST_DETAILS {
            self.layout.widths[PROTOCOL] = 0;
        }
        let mut headings = String::new();
        let row =
            Row { cells: HEADINGS.map(String::from), details: "Details".into(), ..Row::default() };
        push_row(&mut headings, &row, &mut self.layout.widths, Look { colour: false, ..self.look });
        self.look.line(out, style::STRONG, headings.trim_end());
        for row in &sample {
            push_row(out, row, &mut self.layout.widths, self.look);
        }
    }
}

fn used(widths: &[usize]) -> usize {
    widths.iter().filter(|&&width| width > 0).map(|width| width + GAP).sum()
}

fn push_row(out: &mut String, row: &Row, widths: &mut [usize; COLUMNS], look: Look) {
    let (start, narrow) = (out.len(), widths[PROTOCOL] == 0);
    let columns = if narrow { PROTOCOL } else { COLUMNS };
    for (column, (cell, width)) in row
        .cells
        .iter()
        .zip(&mut widths[..columns])
        .enumerate()
        .filter(|(_, (_, width))| **width > 0)
    {
        *width = cell.len().max(*width);
        let slack = *width - cell.len();
        let before = if column < 2 { slack } else { 0 };
        out.spaces(before);
        if column == MESSAGE {
            look.paint(out, style::STRONG, cell)
        } else {
            out.push_str(cell)
        }
        out.spaces(slack - before + GAP);
    }
    if look.width.is_none() || !narrow && row.details.is_empty() {
        out.push_str(&row.details);
        out.end_line();
    } else if narrow {
        let (title, mut column) = (&row.cells[MESSAGE], out.len() - start);
        let words = format!("{title}  {}", row.details);
        // After long addresses, the message gets a line of its own.
        if look.room(column) < LEAST_WORDS && words.width() > look.room(column) {
            out.end_line();
            column = used(&widths[..2]);
            out.spaces(column);
        }
        look.paragraph(
            out,
            &Margin::hanging("", &" ".repeat(column + GAP)),
            (style::STRONG, title.len()),
            words.trim_end(),
        );
    } else {
        look.paragraph(
            out,
            &Margin::hanging("", &" ".repeat(used(widths))),
            (style::PLAIN, 0),
            &row.details,
        );
    }
    out.push_str(&row.below);
}
