//! A line that the user edits, with completion for filters.

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::keys::Direction;
use crate::select::{Vocabulary, is_in_word, names};
use crate::text::is_unsafe;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PromptKind {
    Filter,
    Frame,
}

pub(super) struct Prompt {
    pub kind: PromptKind,
    pub text: String,
    /// In octets.
    pub cursor: usize,
    /// While Tab goes round them: where they start, and which is in the text.
    cycle: Option<(Completions, usize)>,
}

#[derive(Clone, Default)]
pub(super) struct Completions {
    /// Of the word that they would replace, which ends at the cursor.
    start: usize,
    pub words: Vec<String>,
}

impl Prompt {
    pub fn new(kind: PromptKind, text: String) -> Self {
        Self { kind, cursor: text.len(), text, cycle: None }
    }

    /// The keys of a shell's line editor.
    pub fn edit(&mut self, key: KeyEvent) {
        match key.code {
            KeyCode::Tab => return self.complete(Direction::Forward),
            KeyCode::BackTab => return self.complete(Direction::Back),
            _ => self.cycle = None,
        }
        let before = self.text.floor_char_boundary(self.cursor.saturating_sub(1));
        let after = self.text.ceil_char_boundary((self.cursor + 1).min(self.text.len()));
        // AltGr comes as Ctrl and Alt on Windows.
        let control = key.modifiers & !KeyModifiers::SHIFT == KeyModifiers::CONTROL;
        match (key.code, control) {
            (KeyCode::Left, _) | (KeyCode::Char('b'), true) => self.cursor = before,
            (KeyCode::Right, _) | (KeyCode::Char('f'), true) => self.cursor = after,
            (KeyCode::Home, _) | (KeyCode::Char('a'), true) => self.cursor = 0,
            (KeyCode::End, _) | (KeyCode::Char('e'), true) => self.cursor = self.text.len(),
            (KeyCode::Backspace, _) | (KeyCode::Char('h'), true) => self.replace(before, ""),
            (KeyCode::Delete, _) | (KeyCode::Char('d'), true) => {
                self.text.replace_range(self.cursor..after, "");
            }
            (KeyCode::Char('u'), true) => self.replace(0, ""),
            (KeyCode::Char('k'), true) => self.text.truncate(self.cursor),
            (KeyCode::Char('w'), true) => {
                let kept = self.text[..self.cursor].trim_end().trim_end_matches(|c| c != ' ');
                self.replace(kept.len(), "");
            }
            (KeyCode::Char(c), false) if !is_unsafe(c) => {
                self.replace(self.cursor, c.encode_utf8(&mut [0; 4]));
            }
            _ => {}
        }
    }

    /// From `start` to the cursor.
    fn replace(&mut self, start: usize, text: &str) {
        self.text.replace_range(start..self.cursor, text);
        self.cursor = start + text.len();
    }

    fn complete(&mut self, direction: Direction) {
        let (completions, current) = self.completions();
        let count = completions.words.len();
        if count == 0 {
            return;
        }
        let next = match current {
            Some(current) if direction == Direction::Back => (current + count - 1) % count,
            Some(current) => (current + 1) % count,
            None => 0,
        };
        self.replace(completions.start, &completions.words[next]);
        self.cycle = Some((completions, next));
    }

    /// What Tab would offer, and which of them it has put in.
    pub fn completions(&self) -> (Completions, Option<usize>) {
        match &self.cycle {
            Some((completions, current)) => (completions.clone(), Some(*current)),
            None if self.kind == PromptKind::Frame => (Completions::default(), None),
            None => (completions(&self.text[..self.cursor]), None),
        }
    }
}

/// For the word that `text` ends in: a value after a comparison, and else a name.
fn completions(text: &str) -> Completions {
    let is_in_quotes = text.matches('"').count() % 2 == 1;
    let start = match text.rfind('"') {
        Some(quote) if is_in_quotes => quote,
        _ => text.trim_end_matches(is_in_word).len(),
    };
    let typed = text[start..].trim_start_matches('"').to_lowercase();
    let mut words: Vec<(String, Vocabulary)> = match compared_name(&text[..start]) {
        Some(name) => {
            let values = names::find(name).map_or(Vec::new(), |name| name.kind.words());
            values.iter().map(|value| (format!("\"{value}\""), Vocabulary::Json)).collect()
        }
        None if typed.is_empty() || is_in_quotes => Vec::new(),
        None => {
            let usable = names::all().iter().filter(|name| name.can_be_tested());
            usable.map(|name| (name.text.clone(), name.vocabulary)).collect()
        }
    };
    words.retain(|(word, _)| word.to_lowercase().contains(&typed));
    words.sort_by_key(|(word, vocabulary)| {
        let starts_so = word.trim_start_matches('"').to_lowercase().starts_with(&typed);
        (!starts_so, *vocabulary == Vocabulary::Tshark, word.matches('.').count(), word.len())
    });
    Completions { start, words: words.into_iter().map(|(word, _)| word).collect() }
}

/// The name on the left, if `text` ends in a comparison or in a set that is open.
fn compared_name(text: &str) -> Option<&str> {
    let text = text.trim_end();
    let left = match text.rfind('{').filter(|&brace| !text[brace..].contains('}')) {
        Some(brace) => {
            let before = text[..brace].trim_end().strip_suffix("in")?.trim_end();
            before.strip_suffix(" not").unwrap_or(before)
        }
        None => ["===", "!==", "==", "!=", ">=", "<=", ">", "<", " eq", " ne"]
            .iter()
            .find_map(|operator| text.strip_suffix(operator))?,
    };
    let left = left.trim_end();
    Some(&left[left.trim_end_matches(is_in_word).len()..])
}
