//! Draws the filter bar at the top, with its completions, and the status line at the bottom.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::{Clear, Widget};
use unicode_width::UnicodeWidthStr;

use super::browser::Browser;
use super::listing::Followed;
use super::palette::{BAD, FAINT, GOOD, PLAIN, SELECTED, STRONG};
use super::panes::{boxed, put};
use super::prompt::{Prompt, PromptKind};
use super::store::Store;
use crate::output::fit::wrapped;
use crate::text::{counted, escaped, grouped};

/// Gives the column of the cursor, while a line is being edited.
pub(super) fn draw_bar(buffer: &mut Buffer, line: Rect, browser: &Browser) -> Option<u16> {
    let Some(prompt) = &browser.prompt else {
        let shown = &browser.listing.shown;
        let mut left = put(buffer, line, 0, "Filter: ", STRONG);
        let followed = shown.followed.map(|(_, followed)| match followed {
            Followed::Leg(..) => "one leg",
            Followed::Call(_) => "one call",
        });
        let faults = shown.only_faults.then_some("only faults");
        for limit in [followed, faults, shown.hides_sip.then_some("no SIP")].into_iter().flatten() {
            left = put(buffer, line, left, &format!(" {limit} "), SELECTED) + 1;
        }
        match &browser.filter[..] {
            "" => put(buffer, line, left, "press / to write one", FAINT),
            filter => put(buffer, line, left, &escaped(filter), GOOD),
        };
        return None;
    };
    let (label, error) = match prompt.kind {
        PromptKind::Filter => ("Filter: ", browser.compile(&prompt.text).err()),
        PromptKind::Frame => ("Go to frame: ", None),
    };
    let mut left = put(buffer, line, 0, label, STRONG);
    let room = usize::from(line.width).saturating_sub(left + 2);
    let mut starts = prompt.text[..prompt.cursor].char_indices().map(|(at, _)| at);
    let start = starts.find(|&at| prompt.text[at..prompt.cursor].width() <= room);
    let start = start.unwrap_or(prompt.cursor);
    let column = left + prompt.text[start..prompt.cursor].width();
    let place = error
        .as_ref()
        .map_or(start..start, |error| error.place.start.max(start)..error.place.end.max(start));
    let around = if error.is_some() { PLAIN } else { GOOD };
    for (range, style) in [
        (start..place.start, around),
        (place.clone(), BAD.underlined()),
        (place.end..prompt.text.len(), around),
    ] {
        left = put(buffer, line, left, &prompt.text[range], style);
    }
    Some(column.min(usize::from(line.width).saturating_sub(1)) as u16)
}

pub(super) fn draw_completions(buffer: &mut Buffer, body: Rect, prompt: &Prompt) {
    let (completions, current) = prompt.completions();
    let words = &completions.words;
    if words.is_empty() || matches!(&words[..], [only] if prompt.text.ends_with(only)) {
        return;
    }
    let width = words.iter().map(|word| word.width()).max().unwrap_or(0) as u16 + 4;
    let area = Rect { x: body.x + 7, y: body.y, width, height: words.len().min(8) as u16 + 2 };
    let inner = boxed(buffer, area.intersection(body), " Tab ");
    let top = (current.unwrap_or(0) + 1).saturating_sub(inner.height.into());
    for (line, (index, word)) in inner.rows().zip(words.iter().enumerate().skip(top)) {
        put(buffer, line, 1, word, if Some(index) == current { SELECTED } else { PLAIN });
    }
}

pub(super) fn draw_status(buffer: &mut Buffer, line: Rect, browser: &Browser, store: &Store) {
    let editing = browser.prompt.as_ref().filter(|prompt| prompt.kind == PromptKind::Filter);
    let problem = editing.filter(|prompt| prompt.completions().0.words.is_empty());
    let problem = problem.and_then(|prompt| browser.compile(&prompt.text).err());
    if let Some(text) = browser.notice.clone().or(problem.map(|error| error.text)) {
        // A long one takes lines from the pane above it.
        let text = escaped(&text);
        let lines: Vec<_> = wrapped(&text, usize::from(line.width).saturating_sub(2)).collect();
        let height = (line.y + line.height).min(lines.len() as u16);
        let area = Rect { y: line.bottom() - height, height, ..line };
        Clear.render(area, buffer);
        for (line, text) in area.rows().zip(lines) {
            put(buffer, line, 1, text, STRONG);
        }
        return buffer.set_style(area, SELECTED);
    }
    let keys = match (editing, store.remarks.len()) {
        (Some(_), _) => "Tab completes  Enter applies  Esc".into(),
        (None, 0) => "? keys  q quit".into(),
        (None, count) => format!("i {}  ? keys  q quit", counted(count, "remark")),
    };
    let left = usize::from(line.width).saturating_sub(keys.width() + 1);
    let counts = Rect { width: left.saturating_sub(1) as u16, ..line };
    put(buffer, counts, 1, &state_in_words(browser, store), PLAIN);
    put(buffer, line, left, &keys, PLAIN);
    buffer.set_style(line, SELECTED);
}

fn state_in_words(browser: &Browser, store: &Store) -> String {
    let (listing, messages) = (&browser.listing, counted(store.rows.len(), "message"));
    let is_filtered = !listing.shown.takes_everything();
    let mut parts = vec![if is_filtered {
        format!("{} shown of {messages}", grouped(listing.entries.len() as u64))
    } else {
        messages
    }];
    parts.push(counted(store.faults, "fault"));
    if is_filtered && listing.is_behind(store) {
        parts.push(format!("filtering {}%", listing.percent_done(store)));
    } else if store.is_full() {
        parts.push("FULL".into());
    } else if !store.is_complete {
        parts.push("reading…".into());
    }
    let input = browser.selected().map_or(0, |entry| store.place(entry).input as usize);
    if let Some(input) = store.inputs.get(input) {
        let name = std::path::Path::new(&input.name).file_name().unwrap_or_default();
        parts.push(escaped(&name.to_string_lossy()));
    }
    parts.join(" · ")
}
