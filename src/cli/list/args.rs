//! The options of the list.

use clap::Args;

use crate::cli::read_args::ReadArgs;
use crate::output::clock::TimeFormat;

#[derive(Args)]
pub(in crate::cli) struct ListArgs {
    /// Show every field as a tree
    #[arg(short = 'V', long)]
    pub tree: bool,
    /// Show a hex dump of each message
    #[arg(short = 'x', long)]
    pub dump: bool,
    /// Write JSON Lines, one record for each message
    #[arg(long)]
    pub json: bool,
    /// How to show times [default: relative; utc in the tree]
    #[arg(short = 't', long, value_name = "FORMAT")]
    pub time: Option<TimeFormat>,
    #[command(flatten)]
    pub read: ReadArgs,
}
