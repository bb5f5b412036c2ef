//! What the user has selected. `input` turns keys and the mouse into the `actions` that change it.

mod actions;
mod input;

use ratatui::layout::Rect;

use super::listing::{ListFilter, Listing};
use super::outline::{Outline, TreeFolds};
use super::panes::{ListColumns, Pane, Scroll};
use super::prompt::Prompt;
use super::redecoder::Redecoder;
use super::store::{Entry, ListPlace, Store};
use crate::output::clock::TimeFormat;
use crate::output::style::Look;
use crate::select::{self, Compiled, FilterError};

/// How the view starts.
pub(crate) struct ViewOptions {
    pub look: Look,
    pub time: TimeFormat,
    /// It must compile.
    pub filter: String,
    pub only_faults: bool,
    /// The newest message stays selected until the user moves.
    pub is_live: bool,
}

/// The later of two wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reaction {
    None,
    Draw,
    /// Another program may have written to the terminal.
    DrawAfresh,
    Quit,
}

/// The entry that is selected. If the list lacks it, the next one stands in, so a filter does not
/// lose the place, and a frame can be asked for before it is read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ListTarget {
    At(ListPlace),
    Last,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Overlay {
    Help,
    Remarks,
}

pub(crate) struct Browser {
    pub(super) look: Look,
    pub(super) time: TimeFormat,
    pub(super) redecoder: Redecoder,
    pub(super) listing: Listing,
    pub(super) wanted: ListTarget,
    pub(super) filter: String,
    history: Vec<String>,
    pub(super) prompt: Option<Prompt>,
    pub(super) focus: Pane,
    pub(super) is_zoomed: bool,
    pub(super) overlay: Option<(Overlay, usize)>,
    /// Shown until the next key.
    pub(super) notice: Option<String>,
    pub(super) folds: TreeFolds,
    pub(super) outline: Outline,
    pub(super) columns: ListColumns,
    pub(super) list: Scroll,
    pub(super) tree: Scroll,
    pub(super) octets: Scroll,
    /// Where the filter was last drawn.
    pub(super) bar: Rect,
}

impl Browser {
    pub fn new(options: ViewOptions) -> Self {
        let ViewOptions { look, time, filter, only_faults, is_live } = options;
        let mut browser = Self {
            look,
            time,
            redecoder: Redecoder::default(),
            listing: Listing::new(ListFilter {
                only_faults,
                hosts: look.hosts,
                ..ListFilter::default()
            }),
            wanted: if is_live {
                ListTarget::Last
            } else {
                ListTarget::At(ListPlace::of_frame(0, 0))
            },
            filter: String::new(),
            history: Vec::new(),
            prompt: None,
            focus: Pane::List,
            is_zoomed: false,
            overlay: None,
            notice: None,
            folds: TreeFolds::default(),
            outline: Outline::default(),
            columns: ListColumns::default(),
            list: Scroll::default(),
            tree: Scroll::default(),
            octets: Scroll::default(),
            bar: Rect::default(),
        };
        browser.apply_filter(filter);
        browser
    }

    /// Does a little of what the list lacks, and says whether there was any.
    pub fn catch_up(&mut self, store: &Store) -> bool {
        let was_behind = self.listing.is_behind(store);
        self.listing.advance(store, &mut self.redecoder);
        was_behind
    }

    pub fn is_behind(&self, store: &Store) -> bool {
        self.listing.is_behind(store)
    }

    /// Brings the cursor and the tree up to date with the list.
    pub(super) fn settle(&mut self, store: &Store) {
        let last = self.listing.entries.len().saturating_sub(1);
        self.list.cursor = match self.wanted {
            ListTarget::At(place) => self.listing.index_of(store, place).min(last),
            ListTarget::Last => last,
        };
        self.outline = self.selected().map_or_else(Outline::default, |entry| {
            let decoded = self.redecoder.in_full(store, entry);
            let (across, width) = (store.findings_across(entry), self.tree.area.width.into());
            Outline::new(decoded, &across, &self.folds, self.look.hosts, width)
        });
        self.tree.cursor = self.tree.cursor.min(self.outline.lines.len().saturating_sub(1));
    }

    pub(super) fn selected(&self) -> Option<Entry> {
        self.listing.entries.get(self.list.cursor).copied()
    }

    pub(super) fn compile(&self, text: &str) -> Result<Compiled, FilterError> {
        select::compile(text, self.look.hosts)
    }

    fn apply_filter(&mut self, text: String) {
        let compiled = self.compile(&text).ok().filter(|_| !text.trim().is_empty());
        let warning = compiled.as_ref().and_then(|compiled| compiled.warnings.first());
        self.notice = warning.map(|warning| warning.text.clone());
        self.filter = if compiled.is_some() { text } else { String::new() };
        if compiled.is_some() {
            self.history.retain(|earlier| *earlier != self.filter);
            self.history.push(self.filter.clone());
        }
        self.refilter(|shown| shown.filter = compiled.map(|compiled| compiled.filter));
    }

    fn refilter(&mut self, change: impl FnOnce(&mut ListFilter)) {
        let mut shown = std::mem::take(&mut self.listing.shown);
        change(&mut shown);
        self.listing = Listing::new(shown);
        self.tree.top = 0;
        self.tree.cursor = 0;
    }

    fn want(&mut self, wanted: ListTarget) {
        self.wanted = wanted;
        self.folds.explains = false;
        self.tree.top = 0;
        self.octets.top = 0;
    }

    fn select(&mut self, store: &Store, index: usize) {
        if let Some(&entry) = self.listing.entries.get(index) {
            self.want(ListTarget::At(store.place(entry)));
        }
    }
}
