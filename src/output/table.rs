//! A table as plain cells, which the terminal, the page and Markdown each lay out in their own way.

use unicode_width::UnicodeWidthStr;

use super::fit::fitted;
use super::grid::GAP;
use super::style::{self, Look};
use super::write::Append;

/// However narrow the terminal, a column of prose gets this much.
const LEAST_PROSE: usize = 8;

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
        let mut widths: Vec<_> = self.each_column(|cell| cell.width()).collect();
        if let Some(terminal) = look.width.filter(|&terminal| terminal < total(&widths)) {
            self.narrow(&mut widths, terminal);
        }
        self.push_row(out, self.columns.iter().map(|&(heading, _)| heading), &widths);
        out.extend(std::iter::repeat_n('─', total(&widths)));
        out.push('\n');
        for row in &self.rows {
            self.push_row(out, row.iter().map(String::as_str), &widths);
        }
        out.push('\n');
    }

    /// The most that `measure` gives for a column's heading and cells.
    fn widest(&self, column: usize, measure: impl Fn(&str) -> usize) -> usize {
        let cells = self.rows.iter().map(|row| measure(&row[column]));
        cells.fold(measure(self.columns[column].0), usize::max)
    }

    fn each_column(&self, measure: fn(&str) -> usize) -> impl Iterator<Item = usize> {
        (0..self.columns.len()).map(move |column| self.widest(column, measure))
    }

    /// Shares what the other columns leave among those of prose. Their words stay whole if they
    /// can.
    fn narrow(&self, widths: &mut [usize], terminal: usize) {
        let is_prose = |&column: &usize| self.columns[column].1 == Align::Prose;
        let prose: Vec<_> = (0..widths.len()).filter(is_prose).collect();
        let whole = widths.to_vec();
        let words: Vec<_> = self.each_column(|cell| most(cell.split(' '))).collect();
        for &column in &prose {
            widths[column] = whole[column].min(LEAST_PROSE);
        }
        for wanted in [&words, &whole] {
            while total(widths) < terminal
                && let Some(&narrowest) = prose
                    .iter()
                    .filter(|&&it| widths[it] < wanted[it])
                    .min_by_key(|&&it| widths[it])
            {
                widths[narrowest] += 1;
            }
        }
        // What the wrapped lines of one column do not use goes to the next, and round again.
        let mut spare = 0;
        for &column in prose.iter().chain(&prose) {
            let room = widths[column] + spare;
            widths[column] = self.widest(column, |cell| most(fitted(cell, room)));
            spare = room.saturating_sub(widths[column]);
        }
    }

    fn push_row<'a>(
        &self,
        out: &mut String,
        cells: impl Iterator<Item = &'a str>,
        widths: &[usize],
    ) {
        let mut cells: Vec<_> =
            cells.zip(widths).map(|(cell, &width)| fitted(cell, width).peekable()).collect();
        loop {
            for ((lines, &width), (_, align)) in cells.iter_mut().zip(widths).zip(&self.columns) {
                let line = lines.next().unwrap_or_default();
                let slack = width.saturating_sub(line.width());
                let before = if align.is_right() { slack } else { 0 };
                out.spaces(before);
                out.push_str(line);
                out.spaces(slack - before + GAP);
            }
            out.end_line();
            if cells.iter_mut().all(|lines| lines.peek().is_none()) {
                return;
            }
        }
    }
}

fn total(widths: &[usize]) -> usize {
    widths.iter().map(|width| width + GAP).sum::<usize>().saturating_sub(GAP)
}

/// The width of the widest.
fn most<'a>(texts: impl Iterator<Item = &'a str>) -> usize {
    texts.map(UnicodeWidthStr::width).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn laid_out(width: Option<usize>) -> String {
        let columns = [("N", Align::Right), ("Asked", Align::Prose), ("Got", Align::Prose)];
        let rows =
            [["10", "a call to sip:police@example.org", "it was not allowed"], ["2", "呼", ""]];
        let mut out = String::new();
        Table::new("", columns, rows.map(|row| row.map(String::from)))
            .push(&mut out, Look { width, ..Look::default() });
        out.replace('─', "-")
    }

    #[test]
    fn a_word_is_cut_only_if_the_terminal_has_no_room_for_it() {
        let lines = |width| laid_out(width).lines().map(String::from).collect::<Vec<_>>();
        assert_eq!(lines(None)[2], "10  a call to sip:police@example.org  it was not allowed");
        assert_eq!(
            lines(Some(38)),
            [
                " N  Asked                   Got",
                "--------------------------------------",
                "10  a call to               it was not",
                "    sip:police@example.org  allowed",
                " 2  呼",
                "",
            ]
        );
        for width in 22..60 {
            assert!(lines(Some(width)).iter().all(|line| line.width() <= width), "{width}");
            assert_eq!(laid_out(Some(width)).contains("sip:police@example.org"), width >= 35);
        }
    }
}
