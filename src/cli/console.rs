//! Standard output for results, and standard error for all else.

use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::Sender;

use anstream::AutoStream;
use clap::ColorChoice;

use super::status::Failure;
use crate::output::style::Look;
use crate::text::escaped;

/// Results are written once this much has gathered, and whenever the input pauses.
const BATCH: usize = 64 << 10;

thread_local! {
    static DIVERSION: RefCell<Option<Sender<String>>> = const { RefCell::new(None) };
}

/// From now on, what this thread says goes to `to`, unescaped, and not to standard error, where it
/// would spoil a full-screen view.
pub(super) fn divert(to: Sender<String>) {
    DIVERSION.set(Some(to));
}

pub(super) fn say(text: &str) {
    if let Some(to) = DIVERSION.with_borrow(Clone::clone) {
        // The view has closed, if this fails.
        let _ = to.send(text.into());
        return;
    }
    // With standard error gone, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "mcptt-dissect: {}", escaped(text));
}

pub(super) struct Console {
    /// The views append here.
    pub text: String,
    pub look: Look,
    stream: Box<dyn Write>,
    failure: Option<io::Error>,
}

impl Console {
    pub fn new(choice: ColorChoice) -> Self {
        let colour = match choice {
            ColorChoice::Auto => AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never,
            choice => choice == ColorChoice::Always,
        };
        let terminal = io::stdout()
            .is_terminal()
            .then(|| terminal_size::terminal_size_of(io::stdout()))
            .flatten();
        let asked = || std::env::var("COLUMNS").ok()?.parse().ok().filter(|&columns| columns >= 40);
        let width = terminal.map(|(width, _)| width.0.into()).or_else(asked);
        let stream: Box<dyn Write> = if colour {
            Box::new(AutoStream::always(io::stdout()))
        } else {
            Box::new(io::stdout())
        };
        Self {
            text: String::new(),
            look: Look { colour, width, ..Look::default() },
            stream,
            failure: None,
        }
    }

    /// Writes if enough has gathered. A failure is kept for `flush` to report.
    #[inline]
    pub fn spill(&mut self) {
        if self.text.len() >= BATCH {
            self.pass("");
        }
    }

    /// Writes what has gathered, and then `more` without copying it.
    pub fn pass(&mut self, more: &str) {
        for text in [&self.text, more].into_iter().filter(|text| !text.is_empty()) {
            self.failure = self.failure.take().or_else(|| {
                self.stream.write_all(text.as_bytes()).and_then(|()| self.stream.flush()).err()
            });
        }
        self.text.clear();
    }

    pub fn flush(&mut self) -> Result<(), Failure> {
        self.pass("");
        self.failure.take().map_or(Ok(()), |error| Err(Failure::Stdout(error)))
    }

    /// Names the file that the next results are of.
    pub fn heading(&mut self, file: &str) {
        self.text.extend(["==> ", &escaped(file), " <==\n"]);
    }
}
