//! `summary`

use super::args::SummaryArgs;
use super::console::Console;
use super::input::Source;
use super::reading::{Job, Reading};
use super::select::SelectArgs;
use super::{Failure, Status};
use crate::capture::Frame;
use crate::dissect::{Observer, Origin};
use crate::output::records;
use crate::output::summary::Summary;
use crate::protocol::{Depth, Message};

struct Counting<'a> {
    select: &'a SelectArgs,
    summary: Summary,
}

/// A summary has no personal data, so `--redact` changes nothing.
pub(super) fn run(args: &SummaryArgs, console: &mut Console) -> Result<Status, Failure> {
    let mut reading = Reading::new(&args.read, Depth::Values)?;
    for source in Source::all(&args.read) {
        let mut counting = Counting { select: &args.read.select, summary: Summary::default() };
        let Some(outcome) = reading.read(&source, &mut counting)? else { continue };
        let summary = counting.summary;
        if args.json {
            records::push_summary(
                &mut console.text,
                &source.name,
                outcome.format,
                &outcome.tally,
                &summary,
            );
        } else {
            summary.push(
                &mut console.text,
                &source.name,
                outcome.format,
                &outcome.tally,
                console.look,
            );
        }
        reading.explain(&source, &outcome.tally, summary.selected(), console)?;
    }
    Ok(reading.status)
}

impl Observer for Counting<'_> {
    fn message(&mut self, _: &Frame<'_>, origin: Origin, message: &mut Message, _: &[u64]) {
        if self.select.takes(&origin, message) {
            self.summary.count(message);
        }
    }
}

impl Job for Counting<'_> {}
