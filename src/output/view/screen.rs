//! Lays the screen out, and draws the list, the titles of the panes and the overlays.

use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color, Style};

use super::bars::{draw_bar, draw_completions, draw_status};
use super::browser::{Browser, Overlay};
use super::keys::HELP;
use super::outline::LineKind;
use super::palette::{FAINT, PLAIN, REMEMBERED, SELECTED, STRONG};
use super::panes::{self, DUMP_WIDTH, Pane, boxed, put};
use super::store::{Entry, Store};
use crate::output::clock::Clock;
use crate::output::fit::fitted;
use crate::output::list::Cells;
use crate::text::{counted, escaped};

/// From this width on, the octets are beside the tree.
const WIDE: u16 = 150;

pub(crate) fn draw(frame: &mut Frame<'_>, browser: &mut Browser, store: &Store) {
    let rows = [Constraint::Length(1), Constraint::Fill(1), Constraint::Length(1)];
    let [bar, body, status] = Layout::vertical(rows).areas(frame.area());
    let [list, tree, octets] = pane_areas(body, browser);
    browser.bar = bar;
    browser.list.area = below_title(list);
    // A hidden tree keeps its width, so that its lines stay the same.
    browser.tree.area =
        if tree.is_empty() { Rect { height: 0, ..body } } else { below_title(tree) };
    browser.octets.area = below_title(octets);
    browser.settle(store);

    let buffer = frame.buffer_mut();
    draw_list(buffer, list, browser, store);
    draw_details(buffer, [tree, octets], browser);
    draw_status(buffer, status, browser, store);
    let cursor = draw_bar(buffer, bar, browser);
    if let Some(prompt) = &browser.prompt {
        draw_completions(buffer, body, prompt);
    }
    draw_overlay(buffer, body, browser, store);
    if !browser.look.colour {
        for cell in &mut buffer.content {
            cell.fg = Color::Reset;
        }
    }
    if let Some(column) = cursor {
        frame.set_cursor_position((bar.x + column, bar.y));
    }
}

/// Each with the line of its title.
fn pane_areas(body: Rect, browser: &Browser) -> [Rect; 3] {
    if browser.is_zoomed || body.height < 10 {
        let panes = [Pane::List, Pane::Tree, Pane::Octets];
        return panes.map(|pane| if pane == browser.focus { body } else { Rect::default() });
    }
    if body.width >= WIDE {
        let [list, rest] = Layout::vertical([Constraint::Fill(3), Constraint::Fill(2)]).areas(body);
        let columns = [Constraint::Fill(1), Constraint::Length(DUMP_WIDTH)];
        let [tree, octets] = Layout::horizontal(columns).spacing(2).areas(rest);
        return [list, tree, octets];
    }
    let octets = Constraint::Length(1 + body.height / 7);
    Layout::vertical([Constraint::Fill(1), Constraint::Fill(1), octets]).areas(body)
}

fn below_title(area: Rect) -> Rect {
    Rect { y: area.y + area.height.min(1), height: area.height.saturating_sub(1), ..area }
}

fn first_line(area: Rect) -> Rect {
    Rect { height: area.height.min(1), ..area }
}

fn cursor_style(browser: &Browser, pane: Pane) -> Style {
    if browser.focus == pane { SELECTED } else { REMEMBERED }
}

fn draw_list(buffer: &mut Buffer, area: Rect, browser: &mut Browser, store: &Store) {
    browser.list.reveal(browser.list.cursor);
    let visible = browser.list.visible(browser.listing.entries.len());
    let mut clock = Clock::new(browser.time, 6);
    let mut rows = Vec::new();
    // The last row has the widest frame and time.
    if let Some(&last) = browser.listing.entries.last() {
        let cells = cells(browser, store, last, &mut clock.clone());
        browser.columns.admit(&cells);
    }
    // The row before gives the first delta its start.
    for index in visible.start.saturating_sub(1)..visible.end {
        let entry = browser.listing.entries[index];
        let cells = cells(browser, store, entry, &mut clock);
        if index >= visible.start {
            browser.columns.admit(&cells);
            rows.push((index, cells, store.worst(entry)));
        }
    }
    if !rows.is_empty() {
        browser.columns.draw(buffer, first_line(area), &Cells::headings(), None);
        buffer.set_style(first_line(area), STRONG);
    } else if store.is_complete && !browser.is_behind(store) {
        put(buffer, first_line(browser.list.area), 2, "Nothing matches. Esc shows more.", PLAIN);
    }
    for (index, cells, worst) in rows {
        let line = browser.list.line_area(index);
        browser.columns.draw(buffer, line, &cells, worst);
        if index == browser.list.cursor {
            buffer.set_style(line, cursor_style(browser, Pane::List));
        }
    }
}

fn cells(browser: &mut Browser, store: &Store, entry: Entry, clock: &mut Clock) -> Cells {
    let mut cells = Cells::default();
    let (origin, message) = browser.redecoder.entry(store, entry);
    let across = store.findings_across(entry);
    match (message, across.first()) {
        (Some(message), _) => cells.fill(&origin, message, clock, browser.look.hosts),
        (None, located) => {
            let protocol = located.map_or("", |located| located.anchor.protocol);
            cells = Cells::of_frame(&origin, protocol, clock, browser.look.hosts);
        }
    }
    let own = message.into_iter().flat_map(|message| &message.findings);
    let findings = own.chain(across.iter().map(|located| &located.finding));
    let shown = findings.filter(|finding| finding.is_fault() || message.is_none());
    let mut codes: Vec<_> = shown.map(|finding| format!("[{}] ", finding.code())).collect();
    codes.dedup();
    cells.details.insert_str(0, &codes.concat());
    cells
}

fn draw_title(buffer: &mut Buffer, area: Rect, title: &str, aside: &str, has_focus: bool) {
    let line = first_line(area);
    let rule = if has_focus { "━" } else { "─" };
    put(buffer, line, 0, &rule.repeat(line.width.into()), FAINT);
    let left = put(buffer, line, 1, &format!(" {title} "), STRONG.not_dim());
    if !aside.is_empty() {
        put(buffer, line, left + 2, &format!(" {aside} "), PLAIN.not_dim());
    }
}

fn draw_details(buffer: &mut Buffer, [tree, octets]: [Rect; 2], browser: &mut Browser) {
    let line = browser.outline.lines.get(browser.tree.cursor);
    let name = match line.map(|line| &line.kind) {
        Some(LineKind::Field { filter: Some((name, _)), .. }) => &name.text[..],
        _ => "",
    };
    let lit = line.map_or(0..0, |line| line.octets.clone());
    let extent = match lit.len() {
        0 => String::new(),
        count => format!("{} at offset {}", counted(count, "octet"), lit.start),
    };
    draw_title(buffer, tree, "Tree", name, browser.focus == Pane::Tree);
    draw_title(buffer, octets, "Octets", &extent, browser.focus == Pane::Octets);
    let cursor = if browser.focus == Pane::Tree || !lit.is_empty() {
        cursor_style(browser, Pane::Tree)
    } else {
        PLAIN
    };
    panes::draw_tree(buffer, &mut browser.tree, &browser.outline, cursor);
    if browser.focus != Pane::Octets && !lit.is_empty() {
        let per_row = panes::octets_in_a_row(browser.octets.area);
        browser.octets.reveal((lit.end - 1) / per_row);
        browser.octets.reveal(lit.start / per_row);
    }
    panes::draw_octets(buffer, &mut browser.octets, &browser.outline, &lit);
}

fn draw_overlay(buffer: &mut Buffer, body: Rect, browser: &mut Browser, store: &Store) {
    let Some((overlay, top)) = &mut browser.overlay else { return };
    let width = body.width.min(84);
    let room = usize::from(width).saturating_sub(4).max(8);
    let (title, lines): (_, Vec<(&str, String)>) = match overlay {
        Overlay::Help => (" Keys ", HELP.map(|(keys, meaning)| (keys, meaning.into())).into()),
        Overlay::Remarks if store.remarks.is_empty() => (" Remarks ", vec![("", "None.".into())]),
        Overlay::Remarks => {
            let mut lines = Vec::new();
            for remark in store.remarks.iter().map(|remark| format!("• {}", escaped(remark))) {
                lines.extend(fitted(&remark, room).map(|line| ("", line.to_owned())));
            }
            (" Remarks ", lines)
        }
    };
    let height = usize::from(body.height).min(lines.len() + 2) as u16;
    let area = body.centered(Constraint::Length(width), Constraint::Length(height));
    let inner = boxed(buffer, area, title);
    *top = (*top).min(lines.len().saturating_sub(inner.height.into()));
    for (line, (keys, text)) in inner.rows().zip(&lines[*top..]) {
        put(buffer, line, 1, keys, STRONG);
        put(buffer, line, if keys.is_empty() { 1 } else { 16 }, text, PLAIN);
    }
}
