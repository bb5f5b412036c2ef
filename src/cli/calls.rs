//! `calls`

use clap::Args;

use super::console::Console;
use super::follow::{self, FollowArgs, Plan};
use super::kpi::LimitArgs;
use super::status::{Failure, Status};
use crate::follow::{AnalysisResult, Update};
use crate::output::calls::{self, CallTables};
use crate::output::clock::{Clock, TimeFormat};
use crate::output::counts::Counts;
use crate::output::{records, spreadsheet};

#[derive(Args)]
#[command(mut_arg("hex", |arg| arg.hide(true)))]
pub(super) struct CallsArgs {
    /// Write JSON Lines, one record for each leg (one client's control channel)
    #[arg(long)]
    pub json: bool,
    /// Write CSV, one row for each leg
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// How to show times
    #[arg(short = 't', long, value_name = "FORMAT", default_value = "relative")]
    pub time: TimeFormat,
    #[command(flatten)]
    pub limits: LimitArgs,
    #[command(flatten)]
    pub follow: FollowArgs,
}

pub(super) fn run(args: &CallsArgs, console: &mut Console) -> Result<Status, Failure> {
    follow::refuse_hex(&args.follow)?;
    if args.csv {
        spreadsheet::push_leg_header(&mut console.text);
    }
    let mut findings = Counts::default();
    follow::run(&args.follow, Plan::default(), console, &mut |console, file, update| match update {
        Update::Finding(located) => findings.count(&located.finding),
        Update::End(followed) => {
            tell(args, console, file, &followed, &std::mem::take(&mut findings))
        }
        _ => {}
    })
}

fn tell(
    args: &CallsArgs,
    console: &mut Console,
    file: &str,
    followed: &AnalysisResult,
    findings: &Counts,
) {
    if follow::excuse_if_empty(&args.follow, file, followed) {
        return;
    }
    let start = followed.account.tally.first;
    if args.json {
        for leg in &followed.legs {
            records::push_leg(&mut console.text, file, leg, start);
            console.spill();
        }
    } else if args.csv {
        for leg in &followed.legs {
            spreadsheet::push_leg(&mut console.text, file, leg);
            console.spill();
        }
    } else {
        follow::head(&args.follow, console, file);
        let tables = CallTables {
            legs: &followed.legs,
            exchanges: &followed.transactions,
            data: &followed.data.messages,
            start,
            limits: args.limits.limits(&args.follow),
            hosts: console.look.hosts,
        };
        let (amiss, clock) = (followed.trust.in_words(), Clock::new(args.time, 3));
        calls::push(&mut console.text, &tables, &amiss, findings, &clock, console.look);
    }
}
