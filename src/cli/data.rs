//! `data`

use clap::Args;

use super::console::{Console, say};
use super::follow::{self, FollowArgs, Plan};
use super::remarks::Topic;
use super::status::{Failure, Status};
use crate::follow::{AnalysisResult, Update};
use crate::output::clock::{Clock, TimeFormat};
use crate::output::data;
use crate::text::counted;

#[derive(Args)]
#[command(mut_arg("hex", |arg| arg.hide(true)), mut_arg("call", |arg| arg.hide(true)))]
pub(super) struct DataArgs {
    /// Write JSON Lines, one record for each message
    #[arg(long)]
    pub json: bool,
    /// Write CSV, one row for each message and recipient
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// How to show times
    #[arg(short = 't', long, value_name = "FORMAT", default_value = "relative")]
    pub time: TimeFormat,
    #[command(flatten)]
    pub follow: FollowArgs,
}

pub(super) fn run(args: &DataArgs, console: &mut Console) -> Result<Status, Failure> {
    follow::refuse_hex(&args.follow)?;
    if args.csv {
        data::push_csv_header(&mut console.text);
    }
    let mut plan = Plan::default();
    plan.needs.topic = Topic::Sip;
    follow::run(&args.follow, plan, console, &mut |console, file, update| {
        if let Update::End(results) = update {
            show(args, console, file, &results);
        }
    })
}

fn show(args: &DataArgs, console: &mut Console, file: &str, results: &AnalysisResult) {
    let messages = &results.data.messages;
    if messages.is_empty() {
        say(&format!("{file}: {}", why_none(&args.follow)));
    } else if args.json || args.csv {
        let push = if args.json { data::push_json } else { data::push_csv };
        for message in messages {
            push(&mut console.text, file, message);
            console.spill();
        }
    } else {
        follow::head(&args.follow, console, file);
        let (clock, start) = (&mut Clock::new(args.time, 3), results.account.tally.first);
        data::push_table(&mut console.text, "", messages, clock, start, console.look);
    }
    console.pass("");
    if results.data.unreadable > 0 {
        let count = counted(results.data.unreadable, "MCData message");
        say(&format!("{file}: left out {count} whose IDs are protected or broken; see --keys"));
    }
    if results.data.only_notified > 0 {
        let count = counted(results.data.only_notified, "message");
        say(&format!("{file}: left out {count} of which the capture has only notifications"));
    }
}

fn why_none(args: &FollowArgs) -> &'static str {
    let selection = args.read.select.selection();
    if args.call.is_some() || selection.is_narrowed() || selection.flagged {
        "the selection matches no short message or file"
    } else {
        "no short message or file of MCData was found"
    }
}
