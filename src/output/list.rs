//! The message table, written row by row.

use unicode_width::UnicodeWidthStr;

use super::clock::Clock;
use super::grid::{
    self, COLUMNS, DESTINATION, FRAME, Grid, HEADINGS, MESSAGE, PROTOCOL, SOURCE, TIME,
};
use super::style::{self, Look, Margin};
use super::write::{Append, put, wrapped};
use super::{dump, value};
use crate::events::Origin;
use crate::protocol::Message;
use crate::select::Hosts;

/// The first rows are held back to find the widths: this many, within this many frames.
const SAMPLE_ROWS: usize = 200;
const SAMPLE_FRAMES: u64 = 20_000;
/// So many different notes are spelt out once and afterwards only named.
const NOTES_REMEMBERED: usize = 64;

/// What the table says of one message.
#[derive(Clone, Default)]
pub(super) struct Cells {
    pub texts: [String; COLUMNS],
    /// In columns of a terminal.
    pub widths: [usize; COLUMNS],
    pub details: String,
}

impl Cells {
    pub fn fill(&mut self, origin: &Origin, message: &Message, clock: &mut Clock, hosts: Hosts) {
        self.fill_origin(origin, clock, hosts);
        self.set(PROTOCOL, |text| text.push_str(message.protocol()));
        self.set(MESSAGE, |text| value::push_title(text, message));
        self.details.clear();
        value::push_details(&mut self.details, message);
    }

    /// For a frame that holds no message.
    pub fn of_frame(origin: &Origin, protocol: &str, clock: &mut Clock, hosts: Hosts) -> Self {
        let mut cells = Self::default();
        cells.fill_origin(origin, clock, hosts);
        cells.set(PROTOCOL, |text| text.push_str(protocol));
        cells.set(MESSAGE, |text| text.extend(["(", protocol, ")"]));
        cells
    }

    pub fn headings() -> Self {
        let details = "Details".into();
        Self { texts: HEADINGS.map(String::from), widths: HEADINGS.map(str::len), details }
    }

    #[inline(always)]
    fn fill_origin(&mut self, origin: &Origin, clock: &mut Clock, hosts: Hosts) {
        self.set(FRAME, |text| text.number(origin.frame));
        let Some(route) = origin.route else {
            for column in [TIME, SOURCE, DESTINATION] {
                self.set(column, |_| {});
            }
            return;
        };
        self.set(TIME, |text| clock.push(text, origin.time, origin.relative));
        for (column, endpoint) in [(SOURCE, route.source), (DESTINATION, route.destination)] {
            match hosts.name(endpoint.ip()) {
                None => self.set(column, |text| text.endpoint(endpoint)),
                Some(name) => {
                    self.set(column, |text| put!(text, "{name}:{}", endpoint.port()));
                    self.widths[column] = self.texts[column].width();
                }
            }
        }
    }

    /// Takes the text for ASCII, which all but names are.
    #[inline(always)]
    fn set(&mut self, column: usize, write: impl FnOnce(&mut String)) {
        let text = &mut self.texts[column];
        text.clear();
        write(text);
        self.widths[column] = text.len();
    }
}

#[derive(Clone, Default)]
struct TableRow {
    frame: u64,
    cells: Cells,
    /// Findings and the dump, ready to print.
    below: String,
}

/// All that a row depends on from the rows before it.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Layout {
    grid: Grid,
    notes: Vec<String>,
}

#[derive(Clone)]
pub(crate) struct List {
    look: Look,
    clock: Clock,
    dump: bool,
    pub layout: Layout,
    /// `None` once the headings are written.
    sample: Option<Vec<TableRow>>,
    row: TableRow,
}

impl List {
    pub fn new(look: Look, clock: Clock, dump: bool) -> Self {
        Self {
            look,
            clock,
            dump,
            layout: Layout::default(),
            sample: Some(Vec::new()),
            row: TableRow::default(),
        }
    }

    pub fn message(&mut self, out: &mut String, origin: &Origin, message: &Message) {
        self.reached(out, origin.frame);
        self.row.frame = origin.frame;
        self.row.cells.fill(origin, message, &mut self.clock, self.look.hosts);
        self.fill_below(message);
        match &mut self.sample {
            Some(sample) if sample.len() < SAMPLE_ROWS => return sample.push(self.row.clone()),
            Some(_) => self.release(out),
            None => {}
        }
        // A program that reads the rows would stumble over a second heading.
        if self.layout.grid.admit(&self.row.cells.widths) && self.look.width.is_some() {
            self.push_headings(out);
        }
        push_cells(out, &self.row.cells, &self.layout.grid, self.look);
        out.push_str(&self.row.below);
    }

    fn fill_below(&mut self, message: &Message) {
        let TableRow { cells: Cells { details, .. }, below, .. } = &mut self.row;
        below.clear();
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
    }

    pub fn is_sampling(&self) -> bool {
        self.sample.is_some()
    }

    /// Reading has come as far as this frame.
    #[inline]
    pub fn reached(&mut self, out: &mut String, frame: u64) {
        let first = self.sample.as_ref().and_then(|sample| sample.first());
        if first.is_some_and(|first| frame > first.frame + SAMPLE_FRAMES) {
            self.release(out);
        }
    }

    /// Writes the rows that are held back.
    fn release(&mut self, out: &mut String) {
        let Some(sample) = self.sample.take_if(|sample| !sample.is_empty()) else { return };
        let cells = || sample.iter().map(|row| &row.cells);
        let widest = std::array::from_fn(|column| {
            cells().map(|cells| cells.widths[column]).max().unwrap_or(0)
        });
        let words = cells().flat_map(|cells| cells.details.split(' '));
        let longest_word = words.map(UnicodeWidthStr::width).max().unwrap_or(0);
        self.layout.grid = Grid::new(widest, longest_word, self.look.width);
        self.push_headings(out);
        for row in &sample {
            push_cells(out, &row.cells, &self.layout.grid, self.look);
            out.push_str(&row.below);
        }
    }

    fn push_headings(&self, out: &mut String) {
        let mut headings = String::new();
        let plain = Look { colour: false, ..self.look };
        push_cells(&mut headings, &Cells::headings(), &self.layout.grid, plain);
        for line in headings.lines() {
            self.look.line(out, style::STRONG, line);
        }
    }
}

fn push_cells(out: &mut String, cells: &Cells, grid: &Grid, look: Look) {
    let mut at = 0;
    for (column, text) in cells.texts.iter().enumerate() {
        let Some(width) = grid.widths[column] else { continue };
        let stop = grid.stops[column];
        if stop.starts_line {
            out.end_line();
            at = 0;
        }
        let left = stop.left + if column <= TIME { width - cells.widths[column] } else { 0 };
        out.spaces(left - at);
        if column == MESSAGE {
            look.paint(out, style::STRONG, text);
        } else {
            out.push_str(text);
        }
        at = left + cells.widths[column];
    }
    if cells.details.is_empty() {
        return out.push('\n');
    }
    if grid.details.starts_line {
        out.push('\n');
        at = 0;
    }
    let Some(room) = grid.room_for_details() else {
        out.spaces(grid.details.left - at);
        out.push_str(&cells.details);
        return out.end_line();
    };
    for line in wrapped(&cells.details, room).flat_map(|line| grid::pieces(line, room)) {
        out.spaces(grid.details.left - at);
        out.push_str(line);
        out.end_line();
        at = 0;
    }
}
