//! The three panes: where each is scrolled to, and how its lines are drawn.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::{Block, Clear, Widget};
use unicode_width::UnicodeWidthStr;

use super::keys::{Direction, Stride};
use super::outline::Outline;
use super::palette::{self, FAINT, PLAIN, SELECTED, STRONG};
use crate::finding::Severity;
use crate::output::dump;
use crate::output::grid::{COLUMNS, DESTINATION, HEADINGS, MESSAGE, PROTOCOL, SOURCE, TIME};
use crate::output::list::Cells;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pane {
    List,
    Tree,
    Octets,
}

impl Pane {
    pub fn neighbour(self, direction: Direction) -> Self {
        match (self, direction) {
            (Self::List, Direction::Forward) | (Self::Octets, Direction::Back) => Self::Tree,
            (Self::Tree, Direction::Forward) | (Self::List, Direction::Back) => Self::Octets,
            (Self::Octets, Direction::Forward) | (Self::Tree, Direction::Back) => Self::List,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Scroll {
    /// Of its lines, as they were last drawn. It has no height while the pane is hidden.
    pub area: Rect,
    pub top: usize,
    pub cursor: usize,
}

impl Scroll {
    /// Where a move leads from a line, among `count` of them.
    pub fn moved(&self, from: usize, count: usize, direction: Direction, stride: Stride) -> usize {
        let page = usize::from(self.area.height).max(2);
        let distance = match stride {
            Stride::Line => 1,
            Stride::Notch => 3,
            Stride::HalfPage => page / 2,
            Stride::Page => page,
            Stride::Whole => usize::MAX,
        };
        match direction {
            Direction::Forward => from.saturating_add(distance).min(count.saturating_sub(1)),
            Direction::Back => from.saturating_sub(distance),
        }
    }

    /// Scrolls so that `line` is in sight: a little if it is near, and else to the middle.
    pub fn reveal(&mut self, line: usize) {
        let height = usize::from(self.area.height).max(1);
        if line + height < self.top || line > self.top + 2 * height {
            self.top = line.saturating_sub(height / 2);
        }
        self.top = self.top.clamp((line + 1).saturating_sub(height), line);
    }

    /// The lines in sight, of `count`.
    pub fn visible(&mut self, count: usize) -> Range<usize> {
        let height = usize::from(self.area.height);
        self.top = self.top.min(count.saturating_sub(height));
        self.top..count.min(self.top + height)
    }

    pub fn line_area(&self, line: usize) -> Rect {
        Rect { y: self.area.y + (line - self.top) as u16, height: 1, ..self.area }
    }
}

/// Writes what fits of `text`, from `left` columns into a line, and gives the column after it.
pub(super) fn put(buffer: &mut Buffer, line: Rect, left: usize, text: &str, style: Style) -> usize {
    let room = usize::from(line.width).saturating_sub(left);
    if room > 0 && line.height > 0 {
        buffer.set_stringn(line.x + left as u16, line.y, text, room, style);
        if text.width() > room {
            buffer.set_string(line.right() - 1, line.y, "…", style);
        }
    }
    left + text.width()
}

/// Draws a box over whatever is there, and gives its inside.
pub(super) fn boxed(buffer: &mut Buffer, area: Rect, title: &str) -> Rect {
    let block = Block::bordered().title(title);
    let inner = block.inner(area);
    Clear.render(area, buffer);
    block.render(area, buffer);
    inner
}

/// The columns of the list. They only grow, so that scrolling does not shake them.
#[derive(Default)]
pub(super) struct ListColumns {
    widths: [usize; COLUMNS],
    /// So many columns after the frame are scrolled out of sight.
    skipped: usize,
}

impl ListColumns {
    /// With less room the protocol gives way, which the message implies.
    const AMPLE: u16 = 130;

    pub fn shift(&mut self, direction: Direction) {
        self.skipped = match direction {
            Direction::Forward => DESTINATION.min(self.skipped + 1),
            Direction::Back => self.skipped.saturating_sub(1),
        };
    }

    pub fn admit(&mut self, cells: &Cells) {
        for (column, &width) in cells.widths.iter().enumerate().filter(|&(_, &width)| width > 0) {
            self.widths[column] = self.widths[column].max(width).max(HEADINGS[column].len());
        }
    }

    pub fn draw(&self, buffer: &mut Buffer, line: Rect, cells: &Cells, worst: Option<Severity>) {
        let style =
            worst.filter(|&worst| worst > Severity::Note).map_or(PLAIN, palette::of_severity);
        // The gaps too, since the cursor turns the colour into the background.
        buffer.set_style(line, style);
        if let Some(worst) = worst {
            let mark = worst.name()[..1].to_uppercase();
            put(buffer, line, 0, &mark, palette::of_severity(worst).bold());
        }
        let gap = if line.width < 100 { 1 } else { 2 };
        let mut left = 2;
        for (column, text) in cells.texts.iter().enumerate() {
            let is_skipped = (1..=self.skipped).contains(&column)
                || column == PROTOCOL && line.width < Self::AMPLE;
            if is_skipped || self.widths[column] == 0 {
                continue;
            }
            let width = match column {
                // The message must stay in sight beside long addresses.
                SOURCE | DESTINATION => self.widths[column].min(usize::from(line.width) / 4 + 1),
                _ => self.widths[column],
            };
            let slack = if column <= TIME { width.saturating_sub(text.width()) } else { 0 };
            let style = if column == MESSAGE { style.bold() } else { style };
            put(buffer, line, left + slack, &tail(text, width), style);
            left += width + gap;
        }
        put(buffer, line, left, &cells.details, style);
    }
}

/// The end of an address tells it from its neighbours, and has the port.
fn tail(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.into();
    }
    let mut ends = text.char_indices().map(|(at, _)| &text[at..]);
    format!("…{}", ends.find(|end| end.width() < width).unwrap_or_default())
}

pub(super) fn draw_tree(
    buffer: &mut Buffer,
    scroll: &mut Scroll,
    outline: &Outline,
    cursor: Style,
) {
    scroll.reveal(scroll.cursor);
    for number in scroll.visible(outline.lines.len()) {
        let (line, area) = (&outline.lines[number], scroll.line_area(number));
        let mut left = line.indent;
        for (text, style) in &line.spans {
            left = put(buffer, area, left, text, *style);
        }
        if number == scroll.cursor {
            buffer.set_style(area, cursor);
        }
    }
}

/// The width of a dump of sixteen octets to a row.
pub(super) const DUMP_WIDTH: u16 = 73;

pub(super) fn octets_in_a_row(area: Rect) -> usize {
    if area.width >= DUMP_WIDTH { 16 } else { 8 }
}

/// The columns of an octet's digits and of its character.
fn octet_columns(area: Rect, index: usize) -> (usize, usize) {
    let digits = |index: usize| 6 + 3 * index + index / 8;
    (digits(index), digits(octets_in_a_row(area) - 1) + 4 + index)
}

pub(super) fn octet_at(area: Rect, line: usize, column: usize) -> Option<usize> {
    let index = (0..octets_in_a_row(area)).find(|&index| {
        let (digits, character) = octet_columns(area, index);
        (digits..digits + 3).contains(&column) || column == character
    });
    Some(line * octets_in_a_row(area) + index?)
}

pub(super) fn draw_octets(
    buffer: &mut Buffer,
    scroll: &mut Scroll,
    outline: &Outline,
    lit: &Range<usize>,
) {
    let per_row = octets_in_a_row(scroll.area);
    for row in scroll.visible(outline.octets.len().div_ceil(per_row)) {
        let area = scroll.line_area(row);
        put(buffer, area, 0, &format!("{:04x}", row * per_row), FAINT);
        for (index, &octet) in outline.octets[row * per_row..].iter().take(per_row).enumerate() {
            let offset = row * per_row + index;
            let flagged = outline.flagged.iter().filter(|(octets, _)| octets.contains(&offset));
            let worst = flagged.map(|&(_, severity)| severity).max();
            let mut style = worst.map_or(PLAIN, |worst| palette::of_severity(worst).patch(STRONG));
            let (digits, character) = octet_columns(area, index);
            if lit.contains(&offset) {
                style = style.patch(SELECTED);
                if index + 1 < per_row && lit.contains(&(offset + 1)) {
                    put(buffer, area, digits + 2, if index == 7 { "  " } else { " " }, style);
                }
            }
            put(buffer, area, digits, &format!("{octet:02x}"), style);
            put(buffer, area, character, dump::character(octet).encode_utf8(&mut [0; 4]), style);
        }
    }
}
