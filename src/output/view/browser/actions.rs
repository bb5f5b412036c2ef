//! What each action changes.

use super::{Browser, ListTarget, Overlay};
use crate::finding::Severity;
use crate::output::view::keys::{Action, Direction, Stride};
use crate::output::view::listing::{Followed, ListFilter};
use crate::output::view::membership::ends;
use crate::output::view::outline::{Fold, LineKind, OutlineLine};
use crate::output::view::panes::Pane;
use crate::output::view::prompt::{Prompt, PromptKind};
use crate::output::view::store::{ListPlace, Store};

impl Browser {
    pub(super) fn act(&mut self, store: &Store, action: Action) {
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
            Action::Explain => self.folds.explains = !self.folds.explains,
            Action::OnlyFaults => self.refilter(|shown| shown.only_faults = !shown.only_faults),
            Action::HideSip => self.refilter(|shown| shown.hides_sip = !shown.hides_sip),
            Action::FollowLeg | Action::FollowCall => self.follow(store, action),
            Action::EditFilter => {
                self.prompt = Some(Prompt::new(PromptKind::Filter, self.filter.clone()));
            }
            Action::FilterByField => self.propose_filter(store),
            Action::GoToFrame => self.prompt = Some(Prompt::new(PromptKind::Frame, String::new())),
            Action::Undo => match self.listing.shown {
                ListFilter { followed: Some(_), .. } => {
                    self.refilter(|shown| shown.followed = None)
                }
                ListFilter { only_faults: true, .. } => {
                    self.refilter(|shown| shown.only_faults = false)
                }
                ListFilter { filter: Some(_), .. } => self.apply_filter(String::new()),
                ListFilter { hides_sip: true, .. } => {
                    self.refilter(|shown| shown.hides_sip = false)
                }
                _ => {}
            },
            Action::Remarks => self.overlay = Some((Overlay::Remarks, 0)),
            Action::Help => self.overlay = Some((Overlay::Help, 0)),
            Action::Redraw | Action::Quit => {}
        }
    }

    pub(super) fn step(&mut self, store: &Store, pane: Pane, direction: Direction, stride: Stride) {
        if let Some((_, top)) = &mut self.overlay {
            *top = self.list.moved(*top, usize::MAX, direction, stride);
            return;
        }
        match pane {
            Pane::List if (direction, stride) == (Direction::Forward, Stride::Whole) => {
                self.want(ListTarget::Last);
            }
            Pane::List => {
                let count = self.listing.entries.len();
                self.select(store, self.list.moved(self.list.cursor, count, direction, stride));
            }
            Pane::Tree => {
                // The tree must hold still while it is read.
                if let Some(entry) = self.selected() {
                    self.wanted = ListTarget::At(store.place(entry));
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
    pub(super) fn fold(&mut self, wanted: Option<Fold>) {
        let Some(line) = self.outline.lines.get(self.tree.cursor) else { return };
        match line.kind {
            LineKind::Finding => {
                self.folds.explains = wanted.map_or(!self.folds.explains, |to| to == Fold::Open);
            }
            LineKind::Field { fold: Some((label, fold)), .. } if wanted != Some(fold) => {
                self.folds.toggle(label);
            }
            _ if wanted == Some(Fold::Closed) => {
                let above = &self.outline.lines[..self.tree.cursor];
                let parent = above.iter().rposition(|other| other.indent < line.indent);
                self.tree.cursor = parent.unwrap_or(self.tree.cursor);
            }
            _ => {}
        }
    }

    pub(super) fn go_to_frame(&mut self, store: &Store, text: &str) {
        let Ok(frame) = text.trim().replace(',', "").parse() else {
            self.notice = Some("a frame is a number".into());
            return;
        };
        let input = self.selected().map_or(0, |entry| store.place(entry).input);
        self.want(ListTarget::At(ListPlace::of_frame(input, frame)));
        self.settle(store);
        if self.selected().is_none_or(|entry| store.place(entry).frame != frame) {
            self.notice = Some(format!("frame {frame} is not in the list"));
        }
    }

    fn seek_finding(&mut self, store: &Store, direction: Direction, least: Severity) {
        let (entries, cursor) = (&self.listing.entries, self.list.cursor);
        let is_stop = |&index: &usize| store.worst(entries[index]) >= Some(least);
        // One under the cursor comes first, unless the user has come to it in this way.
        let here = Some(cursor).filter(|_| cursor < entries.len() && !self.folds.explains);
        let found = match direction {
            Direction::Forward => here.into_iter().chain(cursor + 1..entries.len()).find(is_stop),
            Direction::Back => (0..cursor).rfind(is_stop),
        };
        let Some(index) = found else {
            let what = if least == Severity::Note { "finding" } else { "error or warning" };
            let side = if direction == Direction::Forward { "below" } else { "above" };
            let hint = if least == Severity::Note { "" } else { "; ] and [ also stop at notes" };
            let yet = if store.is_complete && !self.is_behind(store) { "" } else { " so far" };
            self.notice = Some(format!("no {what} {side}{yet}{hint}"));
            return;
        };
        self.select(store, index);
        self.folds.explains = true;
        self.settle(store);
        let is_finding = |line: &OutlineLine| matches!(line.kind, LineKind::Finding);
        self.tree.cursor = self.outline.lines.iter().position(is_finding).unwrap_or(0);
        // In a low pane, the heading makes way for the explanation.
        if self.tree.area.height < 12 {
            self.tree.top = self.tree.cursor;
        }
    }

    /// The same key again stops following.
    fn follow(&mut self, store: &Store, action: Action) {
        if let (Some((_, Followed::Leg(..))), Action::FollowLeg)
        | (Some((_, Followed::Call(_))), Action::FollowCall) =
            (self.listing.shown.followed, action)
        {
            return self.refilter(|shown| shown.followed = None);
        }
        let Some(entry) = self.selected() else { return };
        let (place, pair) = (store.place(entry), store.origin(entry).route.map(ends));
        let (leg, call) = store.leg_and_call(entry).unzip();
        let followed = match (action, call.flatten()) {
            _ if pair.is_none() => Err("a payload without addresses is on no leg"),
            (Action::FollowLeg, _) => Ok(Followed::Leg(leg, pair)),
            (_, Some(call)) => Ok(Followed::Call(call)),
            _ if store.is_sip(entry) => Err("to see one call with its SIP, start with --call N"),
            _ if store.is_complete => Err("this is in no call"),
            _ => Err("its call is not known yet"),
        };
        match followed {
            Ok(followed) => {
                if self.wanted != ListTarget::Last {
                    self.wanted = ListTarget::At(place);
                }
                self.refilter(|shown| shown.followed = Some((place.input, followed)));
            }
            Err(why) => self.notice = Some(why.into()),
        }
    }

    fn propose_filter(&mut self, store: &Store) {
        let kind = self.outline.lines.get(self.tree.cursor).map(|line| &line.kind);
        let text = match kind {
            Some(LineKind::Field { filter: Some((_, text)), .. }) if self.focus != Pane::List => {
                Some(text.clone())
            }
            _ => self.selected().and_then(|entry| {
                Some(format!("message == \"{}\"", self.redecoder.entry(store, entry).1?.name()?))
            }),
        };
        self.prompt = text.map(|text| Prompt::new(PromptKind::Filter, text));
    }
}
