//! A table as plain cells, which the terminal, the page and Markdown each lay out in their own way.

use comfy_table::{CellAlignment, ColumnConstraint, LineStyle, TableStyle, Width};
use unicode_width::UnicodeWidthStr;

use super::fit::wrapped;
use super::grid::GAP;
use super::style::{self, Look};

/// However narrow the terminal, a column of prose gets this much.
const LEAST_PROSE: usize = 8;
/// comfy-table takes several times a table's size in memory, so it gets this many rows at a time.
const PAGE: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Align {
    /// Short, and never wrapped.
    Left,
    Right,
    /// Takes the room that is left.
    Prose,
}

impl Align {
    pub fn is_right(self) -> bool {
        self == Self::Right
    }
}

pub(super) struct Table {
    pub title: &'static str,
    pub columns: Vec<(&'static str, Align)>,
    /// Escaped for a terminal.
    pub rows: Vec<Vec<String>>,
}

impl Table {
    /// Columns that are empty in every row are dropped.
    pub fn new<const N: usize>(
        title: &'static str,
        columns: [(&'static str, Align); N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) -> Self {
        let rows: Vec<_> = rows.into_iter().collect();
        let used: [bool; N] =
            std::array::from_fn(|column| rows.iter().any(|row| !row[column].is_empty()));
        fn kept<T, const N: usize>(cells: [T; N], used: [bool; N]) -> Vec<T> {
            cells.into_iter().zip(used).filter_map(|(cell, used)| used.then_some(cell)).collect()
        }
        Self {
            title,
            columns: kept(columns, used),
            rows: rows.into_iter().map(|row| kept(row, used)).collect(),
        }
    }

    /// Writes nothing if it has no rows, and otherwise ends with a blank line.
    pub fn push(self, out: &mut String, look: Look) {
        if self.rows.is_empty() {
            return;
        }
        if !self.title.is_empty() {
            look.line(out, style::STRONG, self.title);
        }
        let headings = self.columns.iter().map(|&(heading, _)| heading.into()).collect();
        let aligns = self.columns.iter().map(|&(_, align)| align).collect();
        let mut layout = Layout { aligns, headings, rows: self.rows };
        let widths = layout.fit(look.width.unwrap_or(usize::MAX));
        layout.push(out, &widths);
        out.push('\n');
    }
}

/// A table on its way to the terminal. A cell may have several lines.
struct Layout {
    aligns: Vec<Align>,
    headings: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Layout {
    /// The width of each column. No word is cut, so that a URI can be read and copied: where the
    /// words do not fit side by side, columns are stacked, and failing that the table overflows.
    fn fit(&mut self, terminal: usize) -> Vec<usize> {
        loop {
            let columns = 0..self.aligns.len();
            let whole: Vec<_> =
                columns.clone().map(|it| self.wrapped_width(it, usize::MAX)).collect();
            if total(&whole) <= terminal {
                return whole;
            }
            let least = |column: usize| match self.aligns[column] {
                Align::Prose => self.wrapped_width(column, LEAST_PROSE).min(terminal),
                _ => whole[column],
            };
            let least: Vec<_> = columns.map(least).collect();
            let pair = self.aligns.windows(2).position(|pair| pair == [Align::Prose; 2]);
            match pair {
                Some(upper) if total(&least) > terminal => self.stack(upper),
                _ => return self.widen(least, &whole, terminal),
            }
        }
    }

    /// The longest line of a column's heading and cells, if they are wrapped at `room`.
    fn wrapped_width(&self, column: usize, room: usize) -> usize {
        let cells = self.rows.iter().chain([&self.headings]).map(|row| &row[column]);
        let lines = cells.flat_map(|cell| cell.split('\n')).flat_map(|line| wrapped(line, room));
        lines.map(UnicodeWidthStr::width).max().unwrap_or(0)
    }

    /// Moves the column to the right of `upper` underneath it.
    fn stack(&mut self, upper: usize) {
        self.aligns.remove(upper + 1);
        for row in self.rows.iter_mut().chain([&mut self.headings]) {
            let lower = row.remove(upper + 1);
            if !lower.is_empty() {
                row[upper].extend(["\n", &lower]);
            }
        }
    }

    /// Shares the room that `widths` leave among the columns of prose, the narrowest first.
    fn widen(&self, mut widths: Vec<usize>, whole: &[usize], terminal: usize) -> Vec<usize> {
        let prose: Vec<_> = (0..widths.len()).filter(|&it| widths[it] < whole[it]).collect();
        while total(&widths) < terminal
            && let Some(&narrowest) =
                prose.iter().filter(|&&it| widths[it] < whole[it]).min_by_key(|&&it| widths[it])
        {
            widths[narrowest] += 1;
        }
        // What the wrapped lines of one column do not use goes to the next, and round again.
        let mut spare = 0;
        for &column in prose.iter().chain(&prose) {
            let room = widths[column] + spare;
            widths[column] = self.wrapped_width(column, room).min(room);
            spare = room - widths[column];
        }
        widths
    }

    /// With fixed widths, comfy-table searches for none of its own, and the pages line up.
    fn push(self, out: &mut String, widths: &[usize]) {
        let (mut headings, mut rows) = (Some(self.headings), self.rows.into_iter().peekable());
        while rows.peek().is_some() {
            let mut page = comfy_table::Table::new();
            page.load_style(TableStyle::new().header_separator(LineStyle::none().fill('─')));
            if let Some(headings) = headings.take() {
                page.set_header(headings);
            }
            page.add_rows(rows.by_ref().take(PAGE));
            for ((column, &width), align) in page.column_iter_mut().zip(widths).zip(&self.aligns) {
                let gap = if column.index + 1 < widths.len() { GAP } else { 0 };
                let width = Width::Fixed(u16::try_from(width + gap).unwrap_or(u16::MAX));
                column
                    .set_padding((0, gap as u16))
                    .set_constraint(ColumnConstraint::Absolute(width));
                if align.is_right() {
                    column.set_cell_alignment(CellAlignment::Right);
                }
            }
            for line in page.lines() {
                out.push_str(line.trim_end());
                out.push('\n');
            }
        }
    }
}

fn total(widths: &[usize]) -> usize {
    widths.iter().map(|width| width + GAP).sum::<usize>().saturating_sub(GAP)
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROW: [&str; 3] = ["10", "a call to sip:police@example.org", "it was not allowed"];

    fn lines(rows: &[[&str; 3]], width: Option<usize>) -> Vec<String> {
        let columns = [("N", Align::Right), ("Asked", Align::Prose), ("Got", Align::Prose)];
        let mut out = String::new();
        Table::new("", columns, rows.iter().map(|row| row.map(String::from)))
            .push(&mut out, Look { width, ..Look::default() });
        out.replace('─', "-").lines().map(String::from).collect()
    }

    #[test]
    fn prose_is_wrapped_at_spaces() {
        assert_eq!(
            lines(&[ROW], None)[2],
            "10  a call to sip:police@example.org  it was not allowed"
        );
        assert_eq!(
            lines(&[ROW, ["2", "呼", ""]], Some(38)),
            [
                " N  Asked                   Got",
                "--------------------------------------",
                "10  a call to               it was not",
                "    sip:police@example.org  allowed",
                " 2  呼",
                "",
            ]
        );
    }

    #[test]
    fn columns_are_stacked_before_a_word_is_cut() {
        assert_eq!(
            lines(&[ROW], Some(30)),
            [
                " N  Asked",
                "    Got",
                "--------------------------",
                "10  a call to",
                "    sip:police@example.org",
                "    it was not allowed",
                "",
            ]
        );
        for width in 22..60 {
            let lines = lines(&[ROW], Some(width));
            assert!(lines.iter().any(|line| line.contains("sip:police@example.org")), "{width}");
            assert!(lines.iter().all(|line| line.width() <= width.max(26)), "{width}");
        }
    }

    #[test]
    fn pages_line_up_under_one_heading() {
        let mut rows = vec![["1", "a", "b"]; PAGE];
        rows.push(ROW);
        let lines = lines(&rows, None);
        assert_eq!(lines.len(), PAGE + 4);
        assert_eq!(lines[2].find('b'), lines[PAGE + 2].find("it was"));
    }
}
