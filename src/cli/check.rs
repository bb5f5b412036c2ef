//! `check`

use clap::Args;

use super::console::{Console, say};
use super::follow::{self, FollowArgs, Plan};
use super::status::{Failure, Status};
use crate::follow::{Followed, Order, Update};
use crate::output::diagnostic::Diagnostics;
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
    /// Also exit 1 if no message was found, if frames may hide one, or if one stayed encrypted
    #[arg(long)]
    pub strict: bool,
    #[command(flatten)]
    pub follow: FollowArgs,
}

pub(super) fn run(args: &CheckArgs, console: &mut Console) -> Result<Status, Failure> {
    let is_text = !args.json && !args.csv;
    if args.csv {
        spreadsheet::push_finding_header(&mut console.text);
    }
    let order = if is_text { Order::ByFrameUnlessLive } else { Order::ByFrame };
    let mut plan = Plan { legs: false, order, ..Plan::default() };
    plan.needs.streams = true;
    let mut diagnostics = Diagnostics::default();
    let mut messages = 0;
    let mut has_faults = false;
    let mut unchecked = Vec::new();
    let status =
        follow::run(&args.follow, plan, console, &mut |console, file, update| match update {
            Update::Message(..) => messages += 1,
            Update::Finding(placed) => {
                diagnostics.counts.add(placed.finding.code);
                has_faults |= placed.finding.is_fault();
                if args.json {
                    records::push_finding(&mut console.text, file, &placed);
                } else if args.csv {
                    spreadsheet::push_finding(&mut console.text, file, &placed);
                } else {
                    diagnostics.push(&mut console.text, file, &placed, console.look);
                }
            }
            Update::End(followed) if args.strict => unchecked.append(&mut gaps(file, &followed)),
            _ => {}
        })?;
    let worst = diagnostics.counts.worst();
    // With no messages, the reason has been given.
    if messages > 0 && is_text {
        diagnostics.push_tally(&mut console.text, messages, console.look);
    } else if messages > 0 && worst.is_none() {
        say(&format!("no findings in {}", counted(messages, "message")));
    }
    if args.strict && messages == 0 {
        unchecked.push("no message was checked".into());
    }
    console.flush()?;
    for reason in &unchecked {
        say(&format!("--strict fails: {reason}"));
    }
    let passes = !has_faults && unchecked.is_empty();
    Ok(status.max(if passes { Status::Success } else { Status::Faults }))
}

/// What of an input was not checked.
fn gaps(file: &str, followed: &Followed) -> Vec<String> {
    let mut gaps = Vec::new();
    if let Some(reasons) = followed.account.blind_spots() {
        gaps.push(format!("{file} may hide messages: {reasons}"));
    }
    if followed.encrypted > 0 {
        gaps.push(format!(
            "in {file}, {} stayed encrypted",
            counted(followed.encrypted, "message")
        ));
    }
    gaps
}
