//! What each key does, and the help that says so.

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::finding::Severity;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Back,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stride {
    Line,
    /// One notch of the wheel.
    Notch,
    HalfPage,
    Page,
    Whole,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Move(Direction, Stride),
    Sideways(Direction),
    /// To another message, whichever pane has the keys.
    Message(Direction),
    Focus(Direction),
    Toggle,
    Zoom,
    /// To the next finding that is at least so severe.
    Finding(Direction, Severity),
    Explain,
    OnlyFaults,
    HideSip,
    FollowLeg,
    FollowCall,
    EditFilter,
    FilterByField,
    GoToFrame,
    Undo,
    Remarks,
    Help,
    Redraw,
    Quit,
}

pub(super) fn action(key: KeyEvent) -> Option<Action> {
    use Direction::{Back, Forward};
    use KeyCode::Char;
    let control =
        key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT);
    Some(match (key.code, control) {
        (KeyCode::Down | Char('j'), false) => Action::Move(Forward, Stride::Line),
        (KeyCode::Up | Char('k'), false) => Action::Move(Back, Stride::Line),
        (KeyCode::PageDown | Char(' '), _) | (Char('f'), true) => {
            Action::Move(Forward, Stride::Page)
        }
        (KeyCode::PageUp, _) | (Char('b'), _) => Action::Move(Back, Stride::Page),
        (Char('d'), true) => Action::Move(Forward, Stride::HalfPage),
        (Char('u'), true) => Action::Move(Back, Stride::HalfPage),
        (KeyCode::End | Char('G'), false) => Action::Move(Forward, Stride::Whole),
        (KeyCode::Home | Char('g'), false) => Action::Move(Back, Stride::Whole),
        (KeyCode::Right | Char('l'), false) => Action::Sideways(Forward),
        (KeyCode::Left | Char('h'), false) => Action::Sideways(Back),
        (KeyCode::Down, true) | (Char('J'), _) => Action::Message(Forward),
        (KeyCode::Up, true) | (Char('K'), _) => Action::Message(Back),
        (KeyCode::Tab, _) => Action::Focus(Forward),
        (KeyCode::BackTab, _) => Action::Focus(Back),
        (KeyCode::Enter, _) => Action::Toggle,
        (Char('z'), false) => Action::Zoom,
        (Char('n'), false) => Action::Finding(Forward, Severity::Warning),
        (Char('N' | 'p'), false) => Action::Finding(Back, Severity::Warning),
        (Char(']'), false) => Action::Finding(Forward, Severity::Note),
        (Char('['), false) => Action::Finding(Back, Severity::Note),
        (Char('e'), false) => Action::Explain,
        (Char('!'), false) => Action::OnlyFaults,
        (Char('s'), false) => Action::HideSip,
        (Char('f'), false) => Action::FollowLeg,
        (Char('c'), false) => Action::FollowCall,
        (Char('/'), false) => Action::EditFilter,
        (Char('='), false) => Action::FilterByField,
        (Char(':' | '0'..='9'), false) | (Char('g'), true) => Action::GoToFrame,
        (KeyCode::Esc, _) => Action::Undo,
        (Char('i'), false) => Action::Remarks,
        (Char('?') | KeyCode::F(1), false) => Action::Help,
        (Char('l'), true) => Action::Redraw,
        (Char('q'), false) | (Char('c'), true) => Action::Quit,
        _ => return None,
    })
}

pub(super) const HELP: [(&str, &str); 20] = [
    ("↑ ↓  k j", "move; PgUp PgDn, Ctrl-B Ctrl-F and Ctrl-U Ctrl-D go further"),
    ("Home End  g G", "first, last; the last keeps up with a live pipe"),
    ("← →  h l", "scroll the list sideways; close or open a field"),
    ("K J", "previous or next message, from any pane"),
    ("Tab  Enter", "next pane; go to the tree, and open or close there"),
    ("z", "one pane alone, or all three"),
    ("/", "display filter: Tab completes, ↑ ↓ recall, Enter applies"),
    ("=", "a filter from the selected field or message"),
    ("n N", "next or previous error or warning, with its explanation"),
    ("] [", "the same, and notes too"),
    ("e", "explain the findings of this message"),
    ("!", "only errors and warnings"),
    ("s", "hide or show the SIP messages that have no finding"),
    ("f  c", "follow this leg, or this call"),
    (":  0-9", "go to a frame"),
    ("Esc", "stop following; then drop the filter"),
    ("i", "remarks on the capture"),
    ("mouse", "click a row, a field or an octet; Shift selects text"),
    ("?", "this help"),
    ("q  Ctrl-C", "quit"),
];
