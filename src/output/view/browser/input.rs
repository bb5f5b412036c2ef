//! From keys and the mouse to actions, or to the prompt while one is open.

use ratatui::crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use super::{Browser, Reaction};
use crate::output::view::keys::{self, Action, Direction, Stride};
use crate::output::view::panes::{self, Pane};
use crate::output::view::prompt::{Prompt, PromptKind};
use crate::output::view::store::Store;

impl Browser {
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
                self.prompt = Some(Prompt::new(PromptKind::Frame, digit.into()));
                return None;
            }
            _ => {}
        }
        action
    }

    fn answer(&mut self, store: &Store, mut prompt: Prompt, key: KeyEvent) {
        match (prompt.kind, key.code) {
            (PromptKind::Frame, KeyCode::Enter | KeyCode::Char('G')) => {
                return self.go_to_frame(store, &prompt.text);
            }
            (PromptKind::Filter, KeyCode::Enter) => match self.compile(&prompt.text) {
                Ok(_) => return self.apply_filter(prompt.text),
                Err(error) => {
                    prompt = Prompt::new(PromptKind::Filter, prompt.text);
                    prompt.cursor = error.place.end;
                    self.notice = Some(error.text);
                }
            },
            (PromptKind::Filter, KeyCode::Up | KeyCode::Down) => {
                let at = self.history.iter().position(|text| *text == prompt.text);
                let at = at.unwrap_or(self.history.len());
                let next = if key.code == KeyCode::Up { at.saturating_sub(1) } else { at + 1 };
                let text = self.history.get(next).cloned().unwrap_or_default();
                prompt = Prompt::new(PromptKind::Filter, text);
            }
            _ => prompt.edit(key),
        }
        self.prompt = Some(prompt);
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
