//! Where the columns of the message table lie in a terminal of some width.
//!
//! They go from left to right. One that does not fit starts a further line of the row, and its
//! heading goes there with it, so every value stands under its heading at any width.

use std::ops::Range;

pub(super) const HEADINGS: [&str; COLUMNS] =
    ["Frame", "Time", "Source", "Destination", "Protocol", "Message"];
/// Without the details, which take the room that is left.
pub(super) const COLUMNS: usize = 6;
pub(super) const FRAME: usize = 0;
pub(super) const TIME: usize = 1;
pub(super) const SOURCE: usize = 2;
pub(super) const DESTINATION: usize = 3;
pub(super) const PROTOCOL: usize = 4;
pub(super) const MESSAGE: usize = 5;
pub(super) const GAP: usize = 2;

/// The details would rather have this much room than the protocol beside them, which the message
/// implies.
const AMPLE_DETAILS: usize = 44;
/// With less room, or less than their longest word within these bounds, they get their own line.
const LEAST_DETAILS: usize = 22;
const LONGEST_WORD: usize = 48;

/// Where a column starts.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct GridStop {
    pub starts_line: bool,
    pub left: usize,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Grid {
    /// They only grow. `None` for a column that is not shown.
    pub widths: [Option<usize>; COLUMNS],
    pub stops: [GridStop; COLUMNS],
    pub details: GridStop,
    least_details: usize,
    terminal: Option<usize>,
}

impl Grid {
    /// `widest` is 0 for a column that has no values.
    pub fn new(mut widest: [usize; COLUMNS], longest_word: usize, terminal: Option<usize>) -> Self {
        // Whoever receives will send too.
        let address = widest[SOURCE].max(widest[DESTINATION]);
        widest[SOURCE..=DESTINATION].fill(address);
        let least_details = longest_word.clamp(LEAST_DETAILS, LONGEST_WORD);
        let mut grid = Self { least_details, terminal, ..Self::default() };
        for (column, width) in widest.into_iter().enumerate().filter(|&(_, width)| width > 0) {
            grid.widths[column] = Some(width.max(HEADINGS[column].len()));
        }
        if terminal.is_some_and(|terminal| terminal < grid.used() + AMPLE_DETAILS) {
            grid.widths[PROTOCOL] = None;
        }
        grid.arrange();
        grid
    }

    /// Whether these columns have room for their cells.
    #[inline(always)]
    pub fn holds(&self, mut columns: Range<usize>, cells: &[usize; COLUMNS]) -> bool {
        columns.all(|column| self.widths[column].is_none_or(|width| cells[column] <= width))
    }

    /// Makes room for cells of these widths, and says whether any column had to grow.
    pub fn admit(&mut self, cells: &[usize; COLUMNS]) -> bool {
        let mut has_grown = false;
        for (width, &cell) in self.widths.iter_mut().zip(cells) {
            if width.is_some_and(|width| width < cell) {
                *width = Some(cell);
                has_grown = true;
            }
        }
        if has_grown {
            self.arrange();
        }
        has_grown
    }

    /// `None` if a line may be of any length.
    pub fn room_for_details(&self) -> Option<usize> {
        Some(self.terminal?.saturating_sub(self.details.left).max(LEAST_DETAILS))
    }

    fn used(&self) -> usize {
        self.widths.iter().flatten().map(|width| width + GAP).sum()
    }

    fn arrange(&mut self) {
        let terminal = self.terminal.unwrap_or(usize::MAX);
        let after = |column: usize| self.widths[column].map_or(0, |width| width + GAP);
        // Further lines start under the source, unless a date has pushed that far to the right.
        let under_source = after(FRAME) + after(TIME);
        let margin = if under_source * 3 <= terminal { under_source } else { after(FRAME) };
        let mut next = 0;
        let mut stop = |width: usize| {
            let starts_line = next + width > terminal && next > margin;
            let left = if starts_line { margin } else { next };
            next = left + width + GAP;
            GridStop { starts_line, left }
        };
        for (column, width) in self.widths.iter().enumerate() {
            if let Some(width) = *width {
                self.stops[column] = stop(width);
            }
        }
        self.details = stop(self.least_details);
    }
}
