//! The progress bar.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::input::is_pipe;
use crate::text::escaped;

const BAR_AFTER: Duration = Duration::from_millis(400);

/// Appears on a long read, if it will not be mixed up with results, and vanishes at the end.
pub(super) struct Bar {
    wanted: Option<(Instant, String, Option<u64>)>,
    shown: Option<ProgressBar>,
}

impl Bar {
    pub fn new(name: &str, size: Option<u64>, streams: bool) -> Self {
        // What goes into a pipe may well come out on the terminal.
        let piped = |handle: same_file::Handle| is_pipe(handle.as_file());
        let scrolling =
            streams && (io::stdout().is_terminal() || same_file::Handle::stdout().is_ok_and(piped));
        Self {
            wanted: (io::stderr().is_terminal() && !scrolling)
                .then(|| (Instant::now(), escaped(name), size)),
            shown: None,
        }
    }

    pub fn show(&mut self, octets: u64) {
        if let Some((_, name, size)) =
            self.wanted.take_if(|(started, ..)| started.elapsed() >= BAR_AFTER)
        {
            let (bar, template) = match size {
                Some(size) => {
                    (ProgressBar::new(size), "{msg} {bar:24} {bytes} of {total_bytes}, {eta} left")
                }
                None => (ProgressBar::no_length(), "{spinner} {msg} {bytes}"),
            };
            let style = ProgressStyle::with_template(template)
                .unwrap_or_else(|_| ProgressStyle::default_bar());
            self.shown = Some(bar.with_style(style).with_message(name));
        }
        if let Some(bar) = &self.shown {
            bar.set_position(octets);
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some(bar) = &self.shown {
            bar.finish_and_clear();
        }
    }
}
