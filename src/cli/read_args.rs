//! The options of every command that reads captures.

use clap::Args;

use super::input::InputArgs;
use super::keys::KeyArgs;
use super::select::SelectArgs;
use super::values::CodeParser;
use crate::finding::Code;

/// What every command that reads captures takes.
#[derive(Args)]
pub(super) struct ReadArgs {
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub keys: KeyArgs,
    /// Replace identities and addresses with pseudonyms; mask locations, text and keys
    #[arg(long)]
    pub redact: bool,
    /// Ignore findings with this code; 'explain' lists the codes
    #[arg(long, value_name = "CODE", value_parser = CodeParser, value_delimiter = ',', hide_possible_values = true)]
    pub allow: Vec<Code>,
    /// Does nothing, since names are never looked up; tshark's commands often have it
    #[arg(short = 'n', hide_short_help = true)]
    _numeric: bool,
    #[command(flatten)]
    pub select: SelectArgs,
}
