//! From lines of text to frames.

use super::dump::{Dump, MAX_OCTETS};
use super::line::Line;
use super::shape::{Shortfall, is_recognised, may_be_monp, opens_message};
use super::stretch::{Stretch, Tail};
use super::wrap::Wrap;
use crate::capture::error::ReadFailure;
use crate::capture::frame::{Frame, Link};
use crate::capture::pcap;
use crate::capture::position::{Position, Sequel};

const MAX_LINE: usize = 1 << 20;
/// How many other lines may stand between two lines of one packet.
const MAX_INTERRUPTION: u64 = 3;

/// Whether an argument is itself a paste, as opposed to a mistyped file name.
pub(crate) fn is_paste(text: &str) -> bool {
    let mut longest = 0;
    let mut visit = |frame: &Frame<'_>| longest = longest.max(frame.data.len());
    let mut position = Position::default();
    let result =
        PasteParser::default().parse(text.as_bytes(), Sequel::Nothing, &mut position, &mut visit);
    longest >= 4 || matches!(result, Err(ReadFailure::Hex { .. }))
}

/// A packet of which more lines may come.
enum Unfinished {
    Dump(Dump),
    Wrap(Wrap),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wholeness {
    AsSent,
    Shortened,
}

/// Numbers the packets and hands them on.
struct Outlet<'a> {
    at: &'a mut Position,
    visit: &'a mut dyn FnMut(&Frame<'_>),
}

impl Outlet<'_> {
    fn frame(&mut self, data: &[u8], wholeness: Wholeness) {
        let missing = match (wholeness, Shortfall::of(data)) {
            (Wholeness::AsSent, _) | (_, Shortfall::Nothing) => 0,
            (Wholeness::Shortened, lack) => lack.missing().unwrap_or(1),
        };
        self.at.frames += 1;
        (self.visit)(&Frame {
            number: self.at.frames,
            time: None,
            link: Link::Payload,
            interface: 0,
            original_length: (data.len() + missing) as u32,
            dropped: 0,
            data,
        });
    }
}

#[derive(Default)]
pub(in crate::capture) struct PasteParser {
    line: u64,
    passed_over: u64,
    unfinished: Option<Unfinished>,
    /// How much of the unfinished line is known to have no line end.
    searched: usize,
    after_carriage_return: bool,
}

impl PasteParser {
    /// The lines that gave no octets, other than blank ones and comments.
    pub fn passed_over(&self) -> u64 {
        self.passed_over
    }

    pub fn parse(
        &mut self,
        data: &[u8],
        sequel: Sequel,
        at: &mut Position,
        visit: &mut dyn FnMut(&Frame<'_>),
    ) -> Result<(), ReadFailure> {
        let out = &mut Outlet { at, visit };
        while let Some(line) = self.next_line(data, sequel, out.at) {
            if let Err(cause) = self.read_line(line, out) {
                self.finish(out, Wholeness::Shortened)?;
                return Err(cause);
            }
        }
        if sequel == Sequel::Nothing {
            self.finish(out, Wholeness::AsSent)?;
            if out.at.frames == 0 && self.passed_over > 0 {
                return Err(ReadFailure::NoPaste { lines: self.passed_over });
            }
        }
        Ok(())
    }

    /// Nothing has come for a while, and someone may be waiting for the last packet.
    pub fn pause(
        &mut self,
        at: &mut Position,
        visit: &mut dyn FnMut(&Frame<'_>),
    ) -> Result<(), ReadFailure> {
        self.finish(&mut Outlet { at, visit }, Wholeness::AsSent)
    }

    /// A line that is past the limit is given without waiting for its end.
    fn next_line<'a>(
        &mut self,
        data: &'a [u8],
        sequel: Sequel,
        at: &mut Position,
    ) -> Option<&'a [u8]> {
        let first = *data.get(at.used)?;
        if std::mem::take(&mut self.after_carriage_return) && first == b'\n' {
            at.used += 1;
        }
        let rest = Some(&data[at.used..]).filter(|rest| !rest.is_empty())?;
        let end =
            memchr::memchr2(b'\n', b'\r', &rest[self.searched..]).map(|end| self.searched + end);
        if end.is_none() && sequel == Sequel::MayFollow && rest.len() <= MAX_LINE {
            self.searched = rest.len();
            return None;
        }
        let line = &rest[..end.unwrap_or(rest.len())];
        self.line += 1;
        self.searched = 0;
        self.after_carriage_return = rest.get(line.len()) == Some(&b'\r');
        at.used += rest.len().min(line.len() + 1);
        Some(line)
    }

    fn error(&self, what: impl Into<String>) -> ReadFailure {
        ReadFailure::Hex { line: self.line, what: what.into() }
    }

    fn read_line(&mut self, raw: &[u8], out: &mut Outlet<'_>) -> Result<(), ReadFailure> {
        // The magic number of pcapng reads as three empty lines.
        let is_first_text = out.at.frames == 0 && self.passed_over == 0 && self.line <= 4;
        if is_first_text && (pcap::has_magic(raw) || raw.contains(&0)) {
            return Err(self.error("this is binary, not hex text; for a capture, leave out --hex"));
        }
        if raw.len() > MAX_LINE {
            return Err(self.error("longer than the limit of 1 MiB"));
        }
        let raw = String::from_utf8_lossy(raw).replace('\u{a0}', " ");
        let raw = raw.trim_start_matches('\u{feff}').trim();
        let line = Line::new(raw);
        if self.goes_on(raw, &line)? {
            return self.finish_if_whole(out);
        }
        if let Some(dump) = Dump::start(raw, self.line) {
            self.finish(out, Wholeness::AsSent)?;
            self.unfinished = Some(Unfinished::Dump(dump));
            return self.finish_if_whole(out);
        }
        let mut openings = line.openings(raw);
        if self.waits() {
            openings.retain(|stretch| stretch.fills_line || is_recognised(&stretch.octets()));
        }
        if openings.is_empty() {
            self.passed_over += u64::from(!line.is_blank());
            return if self.waits() { Ok(()) } else { self.finish(out, Wholeness::AsSent) };
        }
        for stretch in openings {
            self.finish(out, Wholeness::AsSent)?;
            self.unfinished = Some(Unfinished::Wrap(Wrap::new(stretch, self.line)));
            self.finish_if_whole(out)?;
        }
        Ok(())
    }

    /// Adds the line to the unfinished packet if it belongs there, and says whether it did.
    fn goes_on(&mut self, raw: &str, line: &Line) -> Result<bool, ReadFailure> {
        match &mut self.unfinished {
            Some(Unfinished::Dump(dump)) => {
                dump.go_on(raw, self.line).map_err(|what| self.error(what))
            }
            Some(Unfinished::Wrap(wrap)) => {
                let Some(next) = line.sequel(raw, wrap.last(), wrap.rest()) else {
                    return Ok(false);
                };
                let starts_dump =
                    !wrap.is_grouped_like(&next) && Dump::start(raw, self.line).is_some();
                Ok(!starts_dump && wrap.join(next, self.line))
            }
            None => Ok(false),
        }
    }

    /// Whether the unfinished packet is known to lack octets, which may come after other lines.
    fn waits(&self) -> bool {
        let (lack, last_line) = match &self.unfinished {
            Some(Unfinished::Dump(dump)) => (Shortfall::of(&dump.octets), dump.last_line),
            Some(Unfinished::Wrap(wrap)) => (wrap.lack, wrap.last_line),
            None => return false,
        };
        lack.missing().is_some() && self.line - last_line <= MAX_INTERRUPTION
    }

    fn finish_if_whole(&mut self, out: &mut Outlet<'_>) -> Result<(), ReadFailure> {
        let (size, may_go_on) = match &self.unfinished {
            Some(Unfinished::Dump(dump)) => (dump.octets.len(), true),
            Some(Unfinished::Wrap(wrap)) => (wrap.octets.len(), wrap.may_go_on()),
            None => return Ok(()),
        };
        if size > MAX_OCTETS {
            self.unfinished = None;
            return Err(self.error("more than 65,535 octets, which no packet has"));
        }
        if may_go_on { Ok(()) } else { self.finish(out, Wholeness::AsSent) }
    }

    /// `dump_is` says whether a dump was read to its end. Other lines show that themselves.
    fn finish(&mut self, out: &mut Outlet<'_>, dump_is: Wholeness) -> Result<(), ReadFailure> {
        match self.unfinished.take() {
            Some(Unfinished::Dump(dump)) if dump.in_log && !is_recognised(&dump.octets) => {
                self.passed_over += dump.lines;
            }
            Some(Unfinished::Dump(dump)) => out.frame(&dump.octets, dump_is),
            Some(Unfinished::Wrap(wrap)) if is_recognised(&wrap.octets) => {
                let Stretch { tail, fills_line, .. } = *wrap.last();
                if wrap.is_odd() && fills_line && opens_message(&wrap.octets) {
                    let what = format!("an odd number of hex digits ({})", wrap.symbols.len());
                    return Err(ReadFailure::Hex { line: wrap.last_line, what });
                }
                let is_short = wrap.is_odd() || tail == Tail::Omission;
                out.frame(
                    &wrap.octets,
                    if is_short { Wholeness::Shortened } else { Wholeness::AsSent },
                );
            }
            // Lines that came to nothing together are each a payload, as tshark lists them.
            Some(Unfinished::Wrap(wrap)) => {
                for stretch in wrap.lines {
                    let octets = stretch.octets();
                    let is_plain = stretch.fills_line && stretch.symbols.len().is_multiple_of(2);
                    if is_plain || may_be_monp(&octets) {
                        out.frame(&octets, Wholeness::AsSent);
                    } else {
                        self.passed_over += 1;
                    }
                }
            }
            None => {}
        }
        Ok(())
    }
}
