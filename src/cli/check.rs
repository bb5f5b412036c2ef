//! `check`

use clap::Args;

use super::console::{Console, say};
use super::follow::{self, FollowArgs, Plan};
use super::status::{Failure, Status};
use crate::finding::Severity;
use crate::follow::{AnalysisResult, Order, Update};
use crate::output::counts::Counts;
use crate::output::diagnostic::{Diagnostics, Pace};
use crate::output::{records, spreadsheet};
use crate::text::counted;

#[derive(Args)]
pub(super) struct CheckArgs {
    /// Write JSON Lines, one record for each finding
    #[arg(long)]
    pub json: bool,
    /// Write CSV, one row for each finding
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// Also exit 1 if no message was checked, a skipped frame may hide one, or one stayed encrypted
    #[arg(long)]
    pub strict: bool,
    #[command(flatten)]
    pub follow: FollowArgs,
}

pub(super) fn run(args: &CheckArgs, console: &mut Console) -> Result<Status, Failure> {
    let pace = if args.follow.read.input.has_stream() { Pace::AsTheyCome } else { Pace::Grouped };
    let form = match args {
        CheckArgs { json: true, .. } => Form::Json,
        CheckArgs { csv: true, .. } => Form::Csv,
        _ => Form::Text(Diagnostics::new(pace)),
    };
    if args.csv {
        spreadsheet::push_finding_header(&mut console.text);
    }
    let order = if args.json || args.csv { Order::ByFrame } else { Order::ByFrameUnlessLive };
    let mut plan = Plan { legs: false, order, ..Plan::default() };
    plan.needs.streams = true;
    let mut check = CheckRun { form, counts: Counts::default(), messages: 0, gaps: Vec::new() };
    let status = follow::run(&args.follow, plan, console, &mut |console, file, update| {
        check.update(console, file, update);
    });
    check.conclude(console)?;
    let mut passes = check.counts.worst() <= Some(Severity::Note);
    if args.strict && status.is_ok() {
        passes &= check.gaps.is_empty();
        for gap in &check.gaps {
            say(&format!("--strict fails: {gap}"));
        }
    }
    Ok(status?.max(if passes { Status::Success } else { Status::Faults }))
}

enum Form {
    Text(Diagnostics),
    Json,
    Csv,
}

struct CheckRun {
    form: Form,
    counts: Counts,
    messages: u64,
    /// What was not checked.
    gaps: Vec<String>,
}

impl CheckRun {
    fn update(&mut self, console: &mut Console, file: &str, update: Update<'_>) {
        let out = &mut console.text;
        match update {
            Update::Message(..) => self.messages += 1,
            Update::Finding(located) => {
                self.counts.count(&located.finding);
                match &mut self.form {
                    Form::Text(diagnostics) => diagnostics.push(out, file, &located, console.look),
                    Form::Json => records::push_finding(out, file, &located),
                    Form::Csv => spreadsheet::push_finding(out, file, &located),
                }
            }
            Update::End(result) => {
                self.gaps.append(&mut gaps(file, &result));
                if let Form::Text(diagnostics) = &mut self.form {
                    diagnostics.end_input(file, result.trust.in_words());
                }
            }
            _ => {}
        }
    }

    fn conclude(&mut self, console: &mut Console) -> Result<(), Failure> {
        let has_findings = self.counts.worst().is_some();
        match &self.form {
            // The reason has been given.
            _ if self.messages == 0 && !has_findings => {}
            Form::Text(diagnostics) => {
                diagnostics.push_findings(&mut console.text, console.look);
                diagnostics.push_total(
                    &mut console.text,
                    &self.counts,
                    self.messages,
                    console.look,
                );
            }
            _ if has_findings => {}
            _ => say(&format!("no findings in {}", counted(self.messages, "message"))),
        }
        if self.messages == 0 {
            self.gaps.push("no message was checked".into());
        }
        console.flush()
    }
}

/// What of an input was not checked.
fn gaps(file: &str, result: &AnalysisResult) -> Vec<String> {
    let mut gaps = Vec::new();
    if let Some(reasons) = result.account.blind_spots() {
        gaps.push(format!("{file} may hide messages: {reasons}"));
    }
    if result.encrypted > 0 {
        gaps.push(format!("in {file}, {} stayed encrypted", counted(result.encrypted, "message")));
    }
    gaps
}
