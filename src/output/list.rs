//! The message table, written row by row.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::clock::Clock;
use super::fit::fitted;
use super::grid::{
    COLUMNS, DESTINATION, FRAME, GAP, Grid, GridStop, HEADINGS, MESSAGE, PROTOCOL, SOURCE, TIME,
};
use super::memo::Memo;
use super::style::{self, Look, Margin};
use super::write::{Append, put};
use super::{dump, value};
use crate::events::Origin;
use crate::net::Route;
use crate::protocol::Message;
use crate::select::Hosts;

/// The first rows are held back to find the widths: this many, within this many frames.
const SAMPLE_ROWS: usize = 200;
const SAMPLE_FRAMES: u64 = 20_000;
/// So many different notes are spelt out once and afterwards only named.
const NOTES_REMEMBERED: usize = 64;

/// The columns that say when a message came, which way it went, and what it is.
const MOMENT: Range<usize> = FRAME..SOURCE;
const ROUTE: Range<usize> = SOURCE..PROTOCOL;
const KIND: Range<usize> = PROTOCOL..COLUMNS;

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
        self.fill_moment(origin, clock);
        self.fill_route(origin.route, hosts);
        self.fill_kind(message);
        self.fill_details(message);
    }

    /// For a frame that holds no message.
    pub fn of_frame(origin: &Origin, protocol: &str, clock: &mut Clock, hosts: Hosts) -> Self {
        let mut cells = Self::default();
        cells.fill_moment(origin, clock);
        cells.fill_route(origin.route, hosts);
        cells.set(PROTOCOL, |text| text.push_str(protocol));
        cells.set(MESSAGE, |text| text.extend(["(", protocol, ")"]));
        cells
    }

    pub fn headings() -> Self {
        let details = "Details".into();
        Self { texts: HEADINGS.map(String::from), widths: HEADINGS.map(str::len), details }
    }

    fn fill_moment(&mut self, origin: &Origin, clock: &mut Clock) {
        self.set(FRAME, |text| text.number(origin.frame));
        self.set(TIME, |text| {
            if origin.route.is_some() {
                clock.push(text, origin.time, origin.relative);
            }
        });
    }

    fn fill_route(&mut self, route: Option<Route>, hosts: Hosts) {
        let Some(route) = route else {
            for column in ROUTE {
                self.set(column, |_| {});
            }
            return;
        };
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

    fn fill_kind(&mut self, message: &Message) {
        self.set(PROTOCOL, |text| text.push_str(message.protocol()));
        self.set(MESSAGE, |text| value::push_title(text, message));
    }

    fn fill_details(&mut self, message: &Message) {
        self.details.clear();
        value::push_details(&mut self.details, message);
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
    layout: Layout,
    /// `None` once the headings are written.
    sample: Option<Vec<TableRow>>,
    row: TableRow,
    /// The `ROUTE` and `KIND` columns as they stand in the present grid, if a row is one line.
    routes: Memo<Option<Route>>,
    kinds: Memo<u64>,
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
            routes: Memo::new(),
            kinds: Memo::new(),
        }
    }

    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// Goes on from rows that another list has written.
    pub fn resume(&mut self, layout: &Layout) {
        if self.layout.grid != layout.grid {
            self.forget_columns();
        }
        self.layout.clone_from(layout);
    }

    fn forget_columns(&mut self) {
        self.routes.clear();
        self.kinds.clear();
    }

    pub fn message(&mut self, out: &mut String, origin: &Origin, message: &Message) {
        self.reached(out, origin.frame);
        self.row.frame = origin.frame;
        self.row.cells.fill_moment(origin, &mut self.clock);
        self.row.cells.fill_details(message);
        self.fill_below(message);
        let (grid, cells) = (&self.layout.grid, &self.row.cells);
        if let Some(route) = self.routes.get(&origin.route)
            && let Some(kind) = self.kinds.get(&message.kind())
            && grid.holds(MOMENT, &cells.widths)
        {
            push_columns(out, MOMENT, cells, grid, self.look);
            out.push_str(route);
            out.push_str(kind);
            push_rest(out, &self.row, grid);
        } else {
            self.measure_row(out, origin.route, message);
        }
    }

    /// Completes and writes a row that the grid may have no room for.
    #[inline(never)]
    fn measure_row(&mut self, out: &mut String, route: Option<Route>, message: &Message) {
        self.row.cells.fill_route(route, self.look.hosts);
        self.row.cells.fill_kind(message);
        match &mut self.sample {
            Some(sample) if sample.len() < SAMPLE_ROWS => return sample.push(self.row.clone()),
            Some(_) => self.release(out),
            None => {}
        }
        if self.layout.grid.admit(&self.row.cells.widths) {
            self.forget_columns();
            // A program that reads the rows would stumble over a second heading.
            if self.look.width.is_some() {
                self.push_headings(out);
            }
        }
        let (grid, cells, look) = (&self.layout.grid, &self.row.cells, self.look);
        if look.width.is_some() {
            return push_row(out, &self.row, grid, look);
        }
        push_columns(out, MOMENT, cells, grid, look);
        self.routes.push(out, route, |out| push_columns(out, ROUTE, cells, grid, look));
        self.kinds.push(out, message.kind(), |out| push_columns(out, KIND, cells, grid, look));
        push_rest(out, &self.row, grid);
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
            push_row(out, row, &self.layout.grid, self.look);
        }
    }

    fn push_headings(&self, out: &mut String) {
        let mut headings = String::new();
        let plain = Look { colour: false, ..self.look };
        let row = TableRow { cells: Cells::headings(), ..TableRow::default() };
        push_row(&mut headings, &row, &self.layout.grid, plain);
        for line in headings.lines() {
            self.look.line(out, style::STRONG, line);
        }
    }
}

fn push_row(out: &mut String, row: &TableRow, grid: &Grid, look: Look) {
    push_columns(out, FRAME..COLUMNS, &row.cells, grid, look);
    push_rest(out, row, grid);
}

/// Each is filled up to where the next would start.
#[inline(always)]
fn push_columns(out: &mut String, columns: Range<usize>, cells: &Cells, grid: &Grid, look: Look) {
    for column in columns {
        let Some(width) = grid.widths[column] else { continue };
        move_to(out, grid.stops[column]);
        let (text, slack) = (&cells.texts[column], width - cells.widths[column]);
        let (before, after) = if column <= TIME { (slack, 0) } else { (0, slack) };
        out.spaces(before);
        if column == MESSAGE {
            look.paint(out, style::STRONG, text);
        } else {
            out.push_str(text);
        }
        out.spaces(after + GAP);
    }
}

/// From the end of the column before.
#[inline(always)]
fn move_to(out: &mut String, stop: GridStop) {
    if stop.starts_line {
        out.end_line();
        out.spaces(stop.left);
    }
}

/// The details, and the lines below them.
fn push_rest(out: &mut String, row: &TableRow, grid: &Grid) {
    let details = &row.cells.details;
    match grid.room_for_details() {
        Some(room) if !details.is_empty() => {
            let mut stop = grid.details;
            for line in fitted(details, room) {
                move_to(out, stop);
                out.push_str(line);
                stop.starts_line = true;
            }
        }
        _ => out.push_str(details),
    }
    out.end_line();
    out.push_str(&row.below);
}
