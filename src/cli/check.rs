//! `check`

use clap::Args;

use super::console::{Console, say};
use super::follow::{self, FollowArgs, Plan};
use super::status::{Failure, Status};
use crate::finding::Severity;
use crate::follow::Update;
use crate::output::diagnostic::Diagnostics;
use crate::output::records;
use crate::text::counted;

#[derive(Args)]
pub(super) struct CheckArgs {
    /// Write JSON Lines, one record for each finding
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub follow: FollowArgs,
}

pub(super) fn run(args: &CheckArgs, console: &mut Console) -> Result<Status, Failure> {
    let mut plan = Plan { legs: false, hurries: !args.json, ..Plan::default() };
    plan.needs.streams = true;
    let mut diagnostics = Diagnostics::default();
    let mut messages = 0;
    let status =
        follow::run(&args.follow, plan, console, &mut |console, file, update| match update {
            Update::Message(..) => messages += 1,
            Update::Finding(placed) => {
                diagnostics.counts.add(placed.finding.code);
                if args.json {
                    records::push_finding(&mut console.text, file, &placed);
                } else {
                    diagnostics.push(&mut console.text, file, &placed, console.look);
                }
            }
            _ => {}
        })?;
    let worst = diagnostics.counts.worst();
    // With no messages, the reason has been given.
    if messages > 0 && !args.json {
        diagnostics.push_tally(&mut console.text, messages, console.look);
    } else if messages > 0 && worst.is_none() {
        say(&format!("no findings in {}", counted(messages, "message")));
    }
    Ok(status.max(if worst > Some(Severity::Note) { Status::Faults } else { Status::Success }))
}
