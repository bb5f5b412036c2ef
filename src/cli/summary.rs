//! `summary`

use clap::Args;

use super::console::Console;
use super::input::Source;
use super::read_args::ReadArgs;
use super::reading::{Needs, Reading};
use super::status::{Failure, Status};
use crate::events::{Account, Event, Scope};
use crate::output::summary::{Summary, json};

#[derive(Args)]
pub(super) struct SummaryArgs {
    /// Write JSON Lines, one record for each file
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub read: ReadArgs,
}

/// A summary has no personal data, so `--redact` changes nothing.
pub(super) fn run(args: &SummaryArgs, console: &mut Console) -> Result<Status, Failure> {
    let mut reading = Reading::new(&args.read, Needs::of(Scope::Messages))?;
    for source in Source::all(&args.read.input) {
        let mut summary = Summary::default();
        let account = reading.read(&source, console, |_, event| {
            if let Event::Message { decoded, .. } = event {
                summary.count(decoded.message);
            }
        })?;
        let Some(Account { format, tally, .. }) = account else { continue };
        if args.json {
            json::push(&mut console.text, &source.name, format, &tally, &summary);
        } else {
            summary.push(&mut console.text, &source.name, format, &tally, console.look);
        }
        reading.explain(&source, &tally, console)?;
    }
    Ok(reading.status)
}
