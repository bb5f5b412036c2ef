//! `sip`

use clap::Args;

use super::console::{Console, say};
use super::follow::{self, FollowArgs, Plan};
use super::remarks::Topic;
use super::status::{Failure, Status};
use crate::follow::{AnalysisResult, Update};
use crate::output::clock::{Clock, TimeFormat};
use crate::output::sip::{self, Records};

#[derive(Args)]
#[command(mut_arg("hex", |arg| arg.hide(true)))]
pub(super) struct SipArgs {
    /// Write JSON Lines, one record for each transaction
    #[arg(long)]
    pub json: bool,
    /// Write CSV, one row for each transaction
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// How to show times
    #[arg(short = 't', long, value_name = "FORMAT", default_value = "relative")]
    pub time: TimeFormat,
    #[command(flatten)]
    pub follow: FollowArgs,
}

pub(super) fn run(args: &SipArgs, console: &mut Console) -> Result<Status, Failure> {
    follow::refuse_hex(&args.follow)?;
    if args.csv {
        sip::push_csv_header(&mut console.text);
    }
    let mut plan = Plan::default();
    plan.needs.topic = Topic::Sip;
    follow::run(&args.follow, plan, console, &mut |console, file, update| {
        if let Update::End(followed) = update {
            tell(args, console, file, &followed);
        }
    })
}

fn tell(args: &SipArgs, console: &mut Console, file: &str, followed: &AnalysisResult) {
    let (exchanges, start) = (&followed.transactions, followed.account.tally.first);
    if exchanges.is_empty() {
        say(&format!("{file}: {}", why_none(&args.follow)));
    } else if args.json || args.csv {
        let push = if args.json { Records::push_json } else { Records::push_csv };
        let mut records = Records::new(file, start, console.look.hosts);
        for exchange in exchanges {
            push(&mut records, &mut console.text, exchange);
            console.spill();
        }
    } else {
        follow::head(&args.follow, console, file);
        let mut clock = Clock::new(args.time, 3);
        sip::push_table(&mut console.text, exchanges, &mut clock, start, console.look);
    }
}

fn why_none(args: &FollowArgs) -> &'static str {
    let selection = args.read.select.selection();
    if args.call.is_some() || selection.is_narrowed() || selection.flagged {
        "the selection matches no MCPTT SIP transaction"
    } else {
        "no MCPTT SIP was found; it may have gone another way, or inside TLS or encrypted IPsec"
    }
}
