//! What the user has selected, and how keys and the mouse change that.

use ratatui::crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::{Position, Rect};

use super::keys::{self, Action, Direction, Stride};
use super::listing::{Listing, Sieve, Thread};
use super::membership::ends;
use super::outline::{Fold, Outline, OutlineLine, Topic, TreeFolds};
use super::panes::{self, ListColumns, Pane, Scroll};
use super::prompt::{Asking, Prompt};
use super::recall::Recall;
use super::store::{Entry, ListPlace, Store};
use crate::finding::Severity;
use crate::output::clock::TimeFormat;
use crate::output::style::Look;
use crate::select::{self, Compiled, FilterError};

/// How the view starts.
pub(crate) struct Outset {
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
pub(super) enum Sought {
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
    pub(super) recall: Recall,
    pub(super) listing: Listing,
    pub(super) wanted: Sought,
    pub(super) filter: String,
    history: Vec<String>,
    pub(super) prompt: Option<Prompt>,
    pub(super) focus: Pane,
    pub(super) is_zoomed: bool,
    pub(super) overlay: Option<(Overlay, usize)>,
    /// Shown until the next key.
    pub(super) notice: Option<String>,
    pub(super) folding: TreeFolds,
    pub(super) outline: Outline,
    pub(super) columns: ListColumns,
    pub(super) list: Scroll,
    pub(super) tree: Scroll,
    pub(super) octets: Scroll,
    /// Where the filter was last drawn.
    pub(super) bar: Rect,
}

impl Browser {
    pub fn new(opening: Outset) -> Self {
        let Outset { look, time, filter, only_faults, is_live } = opening;
        let mut browser = Self {
            look,
            time,
            recall: Recall::default(),
            listing: Listing::new(Sieve { only_faults, hosts: look.hosts, ..Sieve::default() }),
            wanted: if is_live { Sought::Last } else { Sought::At(ListPlace::of_frame(0, 0)) },
            filter: String::new(),
            history: Vec::new(),
            prompt: None,
            focus: Pane::List,
            is_zoomed: false,
            overlay: None,
            notice: None,
            folding: TreeFolds::default(),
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
        self.listing.advance(store, &mut self.recall);
        was_behind
    }

    pub fn is_behind(&self, store: &Store) -> bool {
        self.listing.is_behind(store)
    }

    /// Brings the cursor and the tree up to date with the list.
    pub(super) fn settle(&mut self, store: &Store) {
        let last = self.listing.entries.len().saturating_sub(1);
        self.list.cursor = match self.wanted {
            Sought::At(rank) => self.listing.place(store, rank).min(last),
            Sought::Last => last,
        };
        self.outline = self.selected().map_or_else(Outline::default, |entry| {
            let recalled = self.recall.in_full(store, entry);
            let (across, width) = (store.findings_across(entry), self.tree.area.width.into());
            Outline::new(recalled, &across, &self.folding, self.look.hosts, width)
        });
        self.tree.cursor = self.tree.cursor.min(self.outline.lines.len().saturating_sub(1));
    }

    pub(super) fn selected(&self) -> Option<Entry> {
        self.listing.entries.get(self.list.cursor).copied()
    }

    pub(super) fn compile(&self, text: &str) -> Result<Compiled, FilterError> {
        select::compile(text, self.look.hosts)
    }

    pub fn handle(&mut self, store: &Store, event: &Event) -> Reaction {
        let action = match *event {
            Event::Key(key) if key.kind != KeyEventKind::Release => {
                self.notice = None;
                self.key(store, key)
            }
            Event::Mouse(mouse) if mouse.kind != MouseEventKind::Moved => self.mouse(store, mouse),
            Event::Resize(..) => None,
            _ => return Reaction::None,
        };
        match action {
            Some(Action::Quit) => return Reaction::Quit,
            Some(Action::Redraw) => return Reaction::DrawAfresh,
            Some(action) => self.act(store, action),
            None => {}
        }
        // Keys may come faster than screens, and the next must find the list as it will be shown.
        self.catch_up(store);
        self.settle(store);
        Reaction::Draw
    }

    /// Gives the action that is left to do.
    fn key(&mut self, store: &Store, key: KeyEvent) -> Option<Action> {
        let action = keys::action(key);
        let is_interrupt = key.code == KeyCode::Char('c') && key.modifiers == KeyModifiers::CONTROL;
        if let Some(prompt) = self.prompt.take() {
            if !is_interrupt && key.code != KeyCode::Esc {
                self.answer(store, prompt, key);
            }
            return None;
        }
        match (self.overlay.take(), action, key.code) {
            (Some(overlay), Some(Action::Move(..)), _) => self.overlay = Some(overlay),
            (Some(_), ..) if !is_interrupt => return None,
            (_, Some(Action::GoToFrame), KeyCode::Char(digit @ '0'..='9')) => {
                self.prompt = Some(Prompt::new(Asking::Frame, digit.into()));
                return None;
            }
            _ => {}
        }
        action
    }

    fn answer(&mut self, store: &Store, mut prompt: Prompt, key: KeyEvent) {
        match (prompt.question, key.code) {
            (Asking::Frame, KeyCode::Enter | KeyCode::Char('G')) => {
                return self.go_to_frame(store, &prompt.text);
            }
            (Asking::Filter, KeyCode::Enter) => match self.compile(&prompt.text) {
                Ok(_) => return self.apply_filter(prompt.text),
                Err(error) => {
                    prompt = Prompt::new(Asking::Filter, prompt.text);
                    prompt.cursor = error.place.end;
                    self.notice = Some(error.text);
                }
            },
            (Asking::Filter, KeyCode::Up | KeyCode::Down) => {
                let at = self.history.iter().position(|text| *text == prompt.text);
                let at = at.unwrap_or(self.history.len());
                let next = if key.code == KeyCode::Up { at.saturating_sub(1) } else { at + 1 };
                let text = self.history.get(next).cloned().unwrap_or_default();
                prompt = Prompt::new(Asking::Filter, text);
            }
            _ => prompt.edit(key),
        }
        self.prompt = Some(prompt);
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
        self.sift(|sieve| sieve.filter = compiled.map(|compiled| compiled.filter));
    }

    fn sift(&mut self, change: impl FnOnce(&mut Sieve)) {
        let mut sieve = std::mem::take(&mut self.listing.sieve);
        change(&mut sieve);
        self.listing = Listing::new(sieve);
        self.tree.top = 0;
        self.tree.cursor = 0;
    }

    fn go_to_frame(&mut self, store: &Store, text: &str) {
        let Ok(frame) = text.trim().replace(',', "").parse() else {
            self.notice = Some("a frame is a number".into());
            return;
        };
        let input = self.selected().map_or(0, |entry| store.rank(entry).input);
        self.want(Sought::At(ListPlace::of_frame(input, frame)));
        self.settle(store);
        if self.selected().is_none_or(|entry| store.rank(entry).frame != frame) {
            self.notice = Some(format!("frame {frame} is not in the list"));
        }
    }

    fn want(&mut self, wanted: Sought) {
        self.wanted = wanted;
        self.folding.explains = false;
        self.tree.top = 0;
        self.octets.top = 0;
    }

    fn select(&mut self, store: &Store, place: usize) {
        if let Some(&entry) = self.listing.entries.get(place) {
            self.want(Sought::At(store.rank(entry)));
        }
    }

    fn act(&mut self, store: &Store, action: Action) {
        match action {
            Action::Move(direction, stride) => self.step(store, self.focus, direction, stride),
            Action::Message(direction) => self.step(store, Pane::List, direction, Stride::Line),
            Action::Sideways(direction) if self.focus == Pane::List => {
                self.columns.shift(direction)
            }
            Action::Sideways(Direction::Forward) => self.fold(Some(Fold::Open)),
            Action::Sideways(Direction::Back) => self.fold(Some(Fold::Closed)),
            Action::Toggle if self.focus == Pane::List => self.focus = Pane::Tree,
            Action::Toggle => self.fold(None),
            Action::Focus(direction) => self.focus = self.focus.neighbour(direction),
            Action::Zoom => self.is_zoomed = !self.is_zoomed,
            Action::Finding(direction, least) => self.seek_finding(store, direction, least),
            Action::Explain => self.folding.explains = !self.folding.explains,
            Action::OnlyFaults => self.sift(|sieve| sieve.only_faults = !sieve.only_faults),
            Action::FollowLeg | Action::FollowCall => self.follow(store, action),
            Action::EditFilter => {
                self.prompt = Some(Prompt::new(Asking::Filter, self.filter.clone()));
            }
            Action::FilterByField => self.propose_filter(store),
            Action::GoToFrame => self.prompt = Some(Prompt::new(Asking::Frame, String::new())),
            Action::Undo => match self.listing.sieve {
                Sieve { thread: Some(_), .. } => self.sift(|sieve| sieve.thread = None),
                Sieve { only_faults: true, .. } => self.sift(|sieve| sieve.only_faults = false),
                Sieve { filter: Some(_), .. } => self.apply_filter(String::new()),
                _ => {}
            },
            Action::Remarks => self.overlay = Some((Overlay::Remarks, 0)),
            Action::Help => self.overlay = Some((Overlay::Help, 0)),
            Action::Redraw | Action::Quit => {}
        }
    }

    fn step(&mut self, store: &Store, pane: Pane, direction: Direction, stride: Stride) {
        if let Some((_, top)) = &mut self.overlay {
            *top = self.list.moved(*top, usize::MAX, direction, stride);
            return;
        }
        match pane {
            Pane::List if (direction, stride) == (Direction::Forward, Stride::Whole) => {
                self.want(Sought::Last);
            }
            Pane::List => {
                let count = self.listing.entries.len();
                self.select(store, self.list.moved(self.list.cursor, count, direction, stride));
            }
            Pane::Tree => {
                // The tree must hold still while it is read.
                if let Some(entry) = self.selected() {
                    self.wanted = Sought::At(store.rank(entry));
                }
                let count = self.outline.lines.len();
                self.tree.cursor = self.tree.moved(self.tree.cursor, count, direction, stride);
            }
            Pane::Octets => {
                self.octets.top = self.octets.moved(self.octets.top, usize::MAX, direction, stride);
            }
        }
    }

    /// Opens or closes what the tree's cursor is on. `None` asks for the other of the two.
    fn fold(&mut self, wanted: Option<Fold>) {
        let Some(line) = self.outline.lines.get(self.tree.cursor) else { return };
        match line.topic {
            Topic::Finding => {
                self.folding.explains =
                    wanted.map_or(!self.folding.explains, |to| to == Fold::Open);
            }
            Topic::Field { fold: Some((label, fold)), .. } if wanted != Some(fold) => {
                self.folding.toggle(label);
            }
            _ if wanted == Some(Fold::Closed) => {
                let above = &self.outline.lines[..self.tree.cursor];
                let parent = above.iter().rposition(|other| other.indent < line.indent);
                self.tree.cursor = parent.unwrap_or(self.tree.cursor);
            }
            _ => {}
        }
    }

    fn seek_finding(&mut self, store: &Store, direction: Direction, least: Severity) {
        let (entries, cursor) = (&self.listing.entries, self.list.cursor);
        let is_stop = |&place: &usize| store.worst(entries[place]) >= Some(least);
        // One under the cursor comes first, unless the user has come to it in this way.
        let here = Some(cursor).filter(|_| cursor < entries.len() && !self.folding.explains);
        let found = match direction {
            Direction::Forward => here.into_iter().chain(cursor + 1..entries.len()).find(is_stop),
            Direction::Back => (0..cursor).rfind(is_stop),
        };
        let Some(place) = found else {
            let what = if least == Severity::Note { "finding" } else { "error or warning" };
            let side = if direction == Direction::Forward { "below" } else { "above" };
            let hint = if least == Severity::Note { "" } else { "; ] and [ also stop at notes" };
            let yet = if store.is_complete && !self.is_behind(store) { "" } else { " so far" };
            self.notice = Some(format!("no {what} {side}{yet}{hint}"));
            return;
        };
        self.select(store, place);
        self.folding.explains = true;
        self.settle(store);
        let is_finding = |line: &OutlineLine| matches!(line.topic, Topic::Finding);
        self.tree.cursor = self.outline.lines.iter().position(is_finding).unwrap_or(0);
        // In a low pane, the heading makes way for the explanation.
        if self.tree.area.height < 12 {
            self.tree.top = self.tree.cursor;
        }
    }

    /// The same key again stops following.
    fn follow(&mut self, store: &Store, action: Action) {
        if let (Some((_, Thread::Leg(..))), Action::FollowLeg)
        | (Some((_, Thread::Call(_))), Action::FollowCall) = (self.listing.sieve.thread, action)
        {
            return self.sift(|sieve| sieve.thread = None);
        }
        let Some(entry) = self.selected() else { return };
        let (rank, pair) = (store.rank(entry), store.origin(entry).route.map(ends));
        let (leg, call) = store.belonging(entry).unzip();
        let thread = match (action, call.flatten()) {
            _ if pair.is_none() => Err("a payload without addresses is on no leg"),
            (Action::FollowLeg, _) => Ok(Thread::Leg(leg, pair)),
            (_, Some(call)) => Ok(Thread::Call(call)),
            _ if store.is_complete => Err("this is in no call"),
            _ => Err("its call is not known yet"),
        };
        match thread {
            Ok(thread) => {
                if self.wanted != Sought::Last {
                    self.wanted = Sought::At(rank);
                }
                self.sift(|sieve| sieve.thread = Some((rank.input, thread)));
            }
            Err(why) => self.notice = Some(why.into()),
        }
    }

    fn propose_filter(&mut self, store: &Store) {
        let topic = self.outline.lines.get(self.tree.cursor).map(|line| &line.topic);
        let text = match topic {
            Some(Topic::Field { filter: Some((_, text)), .. }) if self.focus != Pane::List => {
                Some(text.clone())
            }
            _ => self.selected().and_then(|entry| {
                Some(format!("message == \"{}\"", self.recall.entry(store, entry).1?.name()?))
            }),
        };
        self.prompt = text.map(|text| Prompt::new(Asking::Filter, text));
    }

    fn mouse(&mut self, store: &Store, mouse: MouseEvent) -> Option<Action> {
        let position = Position::new(mouse.column, mouse.row);
        let panes = [(Pane::List, self.list), (Pane::Tree, self.tree), (Pane::Octets, self.octets)];
        let hit = panes.into_iter().find(|(_, scroll)| scroll.area.contains(position));
        match (mouse.kind, hit) {
            (MouseEventKind::ScrollDown, Some((pane, _))) => {
                self.step(store, pane, Direction::Forward, Stride::Notch);
            }
            (MouseEventKind::ScrollUp, Some((pane, _))) => {
                self.step(store, pane, Direction::Back, Stride::Notch);
            }
            (MouseEventKind::Down(MouseButton::Left), _) if self.overlay.take().is_some() => {}
            (MouseEventKind::Down(MouseButton::Left), Some((pane, scroll))) => {
                self.prompt = None;
                let line = scroll.top + usize::from(position.y - scroll.area.y);
                self.click(store, pane, line, usize::from(position.x - scroll.area.x));
            }
            (MouseEventKind::Down(MouseButton::Left), None) if self.bar.contains(position) => {
                return self.prompt.is_none().then_some(Action::EditFilter);
            }
            _ => {}
        }
        None
    }

    fn click(&mut self, store: &Store, pane: Pane, line: usize, column: usize) {
        self.focus = pane;
        match pane {
            Pane::List => self.select(store, line),
            Pane::Tree => {
                let Some(clicked) = self.outline.lines.get(line) else { return };
                let is_on_marker = (clicked.indent..clicked.indent + 2).contains(&column);
                if std::mem::replace(&mut self.tree.cursor, line) == line || is_on_marker {
                    self.fold(None);
                }
            }
            Pane::Octets => {
                let offset = panes::octet_at(self.octets.area, line, column);
                if let Some(line) = offset.and_then(|offset| self.outline.line_of_octet(offset)) {
                    self.tree.cursor = line;
                    self.focus = if self.is_zoomed { pane } else { Pane::Tree };
                }
            }
        }
    }
}
