//! Colour and width. Colour only ever repeats what the words say.

use anstyle::{AnsiColor, Style};

use super::fit::wrapped;
use super::write::{Append, put};
use crate::finding::{Finding, Severity};

pub(super) const PLAIN: Style = Style::new();
pub(super) const STRONG: Style = Style::new().bold();
pub(super) const FAINT: Style = Style::new().dimmed();
pub(super) const VALUE: Style = AnsiColor::Cyan.on_default();

pub(super) fn of_severity(severity: Severity) -> Style {
    match severity {
        Severity::Error => AnsiColor::Red.on_default().bold(),
        Severity::Warning => AnsiColor::Yellow.on_default().bold(),
        Severity::Note => FAINT,
    }
}

/// `warning[padding-not-zero]`
pub(super) fn tag(finding: &Finding) -> String {
    format!("{}[{}]", finding.severity(), finding.code())
}

/// The finding's text, and why the capture cannot prove it if so.
pub(super) fn with_doubt(finding: &Finding) -> String {
    match finding.doubt() {
        Some(doubt) => format!("{}; not sure: {doubt}", finding.text()),
        None => finding.text().into(),
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Look {
    pub colour: bool,
    /// `None` when the output is no terminal, so that a line stays a line for grep.
    pub width: Option<usize>,
    /// From `-H`. It knows no names under `--redact`.
    pub hosts: crate::select::Hosts,
}

impl Look {
    #[inline]
    pub(super) fn styled(self, out: &mut String, style: Style, write: impl FnOnce(&mut String)) {
        if self.colour {
            put!(out, "{style}");
        }
        write(out);
        if self.colour {
            put!(out, "{style:#}");
        }
    }

    #[inline]
    pub(super) fn paint(self, out: &mut String, style: Style, text: &str) {
        self.styled(out, style, |out| out.push_str(text));
    }

    pub(super) fn line(self, out: &mut String, style: Style, text: &str) {
        self.paint(out, style, text);
        out.push('\n');
    }

    /// The columns that are left after `used`.
    pub(super) fn room(self, used: usize) -> usize {
        self.width.map_or(usize::MAX, |width| width.saturating_sub(used).max(20))
    }

    /// Wraps `text`, whose first `lead` octets get the style, and starts each line with `margin`.
    pub(super) fn paragraph(
        self,
        out: &mut String,
        margin: &Margin<'_>,
        (style, lead): (Style, usize),
        text: &str,
    ) {
        for (number, line) in wrapped(text, self.room(margin.columns)).enumerate() {
            out.push_str(if number == 0 { margin.first } else { margin.rest });
            let start = line.as_ptr().addr() - text.as_ptr().addr();
            let (styled, plain) = line.split_at(lead.saturating_sub(start).min(line.len()));
            if !styled.is_empty() {
                self.paint(out, style, styled);
            }
            out.push_str(plain);
            out.end_line();
        }
    }

    /// A finding under the row of its message.
    pub(super) fn finding(self, out: &mut String, margin: &Margin<'_>, finding: &Finding) {
        let tag = tag(finding);
        let place = if finding.octets == (0..0) {
            String::new()
        } else {
            format!(" octet {}:", finding.offset())
        };
        let text = format!("{tag}{place} {} ({})", with_doubt(finding), finding.clause);
        self.paragraph(out, margin, (of_severity(finding.severity()), tag.len()), &text);
    }
}

/// What goes before the first line of a paragraph, and before the others.
pub(super) struct Margin<'a> {
    pub first: &'a str,
    pub rest: &'a str,
    pub columns: usize,
}

impl<'a> Margin<'a> {
    /// The wider of the two is `rest`.
    pub fn hanging(first: &'a str, rest: &'a str) -> Self {
        Self { first, rest, columns: rest.chars().count() }
    }
}
