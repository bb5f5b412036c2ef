//! The styles of the interactive view. Colour only ever repeats what words or marks say.

use ratatui::style::{Color, Style};

use crate::finding::Severity;

pub(super) const PLAIN: Style = Style::new();
pub(super) const STRONG: Style = Style::new().bold();
pub(super) const FAINT: Style = Style::new().dim();
pub(super) const VALUE: Style = Style::new().fg(Color::Cyan);
pub(super) const GOOD: Style = Style::new().fg(Color::Green);
pub(super) const BAD: Style = Style::new().fg(Color::Red);
pub(super) const SELECTED: Style = Style::new().reversed();
/// In a pane that the keys do not go to.
pub(super) const REMEMBERED: Style = Style::new().underlined();

pub(super) fn of_severity(severity: Severity) -> Style {
    match severity {
        Severity::Error => BAD,
        Severity::Warning => Style::new().fg(Color::Yellow),
        Severity::Note => Style::new().fg(Color::Blue),
    }
}
