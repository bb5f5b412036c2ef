//! `summary`

use clap::Args;

use super::console::Console;
use super::input::Source;
use super::read_args::ReadArgs;
use super::reading::{Needs, Reading};
use super::status::{Failure, Status};
use crate::analysis::History;
use crate::events::{InputStats, Scope};
use crate::follow::{Analyser, AnalysisResult, Keep, Options, Order, Update};
use crate::output::summary::{Summary, json};
use crate::rules::RuleOptions;
use crate::time::Interval;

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
    let mut reading = Reading::new(&args.read, Needs::of(Scope::Everything))?;
    // The analysis runs only to say how far the capture can be trusted. Its findings are dropped.
    let rule_options =
        RuleOptions { max_access: Interval::seconds(i64::MAX), ..RuleOptions::default() };
    let options = Options { rule_options, history: History::Recent, keeps_messages: false };
    for source in Source::all(&args.read.input) {
        let mut summary = Summary::default();
        let mut count = |update: Update<'_>| {
            if let Update::Read { decoded, .. } = update {
                summary.count(decoded.message);
            }
        };
        let mut analyser =
            Analyser::new(&options, Keep { order: Order::AsDecided, ..Keep::default() });
        let account = reading.read(
            &source,
            console,
            #[inline(always)]
            |_, event| analyser.event(event, &mut count),
        )?;
        let Some(account) = account else { continue };
        let AnalysisResult { account, trust, .. } = analyser.finish(account, &mut count);
        let InputStats { format, tally, .. } = account;
        summary.trust = trust;
        if args.json {
            json::push(&mut console.text, &source.name, format, &tally, &summary);
        } else {
            summary.push(&mut console.text, &source.name, format, &tally, console.look);
        }
        reading.explain(&source, &tally, console)?;
    }
    Ok(reading.status)
}
