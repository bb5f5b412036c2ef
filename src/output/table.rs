//! A table as plain cells, which the terminal, the page and Markdown each lay out in their own way.

use comfy_table::{CellAlignment, ColumnConstraint, ContentArrangement, LineStyle, TableStyle};

use super::style::{self, Look};

/// Laying out a table takes several times its size in memory, so a long one is done in pages.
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
        if !self.rows.is_empty() && !self.title.is_empty() {
            look.line(out, style::STRONG, self.title);
        }
        for rows in self.rows.chunks(PAGE) {
            self.push_page(out, rows, look);
        }
    }

    fn push_page(&self, out: &mut String, rows: &[Vec<String>], look: Look) {
        let mut table = comfy_table::Table::new();
        table.load_style(TableStyle::new().header_separator(LineStyle::none().fill('─')));
        table.set_header(self.columns.iter().map(|(heading, _)| heading)).add_rows(rows);
        if let Some(width) = look.width {
            table
                .set_content_arrangement(ContentArrangement::Dynamic)
                .set_width(width.try_into().unwrap_or(u16::MAX));
        }
        let last = self.columns.len() - 1;
        for (column, &(_, align)) in table.column_iter_mut().zip(&self.columns) {
            column.set_padding((0, if column.index == last { 0 } else { 2 }));
            column.set_cell_alignment(if align.is_right() {
                CellAlignment::Right
            } else {
                CellAlignment::Left
            });
            if align != Align::Prose {
                column.set_constraint(ColumnConstraint::ContentWidth);
            }
        }
        out.push_str(&table.trim_fmt());
        out.push_str("\n\n");
    }
}
