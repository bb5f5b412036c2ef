//! Commands and options. The help, the completions and the man page all come from here.

use std::path::PathBuf;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, ArgAction, Args, ColorChoice, CommandFactory, Parser, Subcommand, ValueHint};

use super::select::{self, SelectArgs};
use crate::finding::Code;
use crate::output::clock::TimeFormat;
use crate::time::Interval;

const EXAMPLES: &str = "\
Examples:
  mcptt-dissect call.pcap                        one row for each message
  mcptt-dissect -V --frames 25 call.pcap         every field of frame 25
  mcptt-dissect --json call.pcap | jq .fields    JSON Lines
  mcptt-dissect check call.pcap                  only the faults; exits 1 if there are any
  mcptt-dissect flow call.pcap                   a ladder diagram
  mcptt-dissect report --redact call.pcap -o report.html
  mcptt-dissect --hex -V 80cc0003112233444d43505400020500
  tcpdump -U -w - udp | mcptt-dissect -          live

Exit status:
  0    the input was read, whatever it held
  1    check found an error or a warning
  2    wrong usage, or an input that is missing, foreign or damaged
  130  interrupted before the end of a file";

/// Dissects and checks Mission Critical Push-to-Talk media plane control (3GPP TS 24.380)
///
/// Reads pcap and pcapng, finds the control messages by content on any port, decodes every field
/// and flags what breaks the specification. With no command, it lists the messages.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, max_term_width = 100)]
#[command(
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true
)]
#[command(disable_version_flag = true, arg = Arg::new("version").long("version").action(ArgAction::Version).help("Print version").help_heading(None))]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// When to use colour; auto honours NO_COLOR
    #[arg(long, value_name = "WHEN", default_value = "auto", global = true)]
    pub color: ColorChoice,
    #[command(flatten)]
    pub list: ListArgs,
}

impl Cli {
    /// Options may also stand before the command, as in `--json check FILE`.
    pub fn from_process() -> Self {
        let mut words: Vec<_> = std::env::args_os().collect();
        let definition = Self::command();
        let takes_value = |word: &std::ffi::OsStr| {
            let options = definition
                .get_subcommands()
                .flat_map(clap::Command::get_arguments)
                .chain(definition.get_arguments());
            let names = options.filter(|arg| arg.get_action().takes_values()).flat_map(|arg| {
                [
                    arg.get_long().map(|long| format!("--{long}")),
                    arg.get_short().map(|short| format!("-{short}")),
                ]
            });
            names.flatten().any(|name| *name == *word)
        };
        let is_operand = |&at: &usize| {
            words[at] == "--"
                || !words[at].as_encoded_bytes().starts_with(b"-") && !takes_value(&words[at - 1])
        };
        if let Some(at) = (1..words.len())
            .find(is_operand)
            .filter(|&at| definition.find_subcommand(&words[at]).is_some())
        {
            words[1..=at].rotate_right(1);
        }
        Self::parse_from(words)
    }
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Show only the findings, with the octets marked; exit 1 on an error or a warning
    #[command(after_help = "Example:\n  mcptt-dissect check --allow slow-access nightly/*.pcap")]
    Check(CheckArgs),
    /// Show what the capture holds, and what was skipped and why
    #[command(after_help = "Example:\n  mcptt-dissect summary trunk.pcapng.gz")]
    Summary(SummaryArgs),
    /// Show legs, talk bursts, requests and access times
    #[command(after_help = "Example:\n  mcptt-dissect calls --user engine-7 call.pcap")]
    Calls(CallsArgs),
    /// Draw a ladder diagram
    #[command(after_help = "Example:\n  mcptt-dissect flow --call 2 --mermaid call.pcap")]
    Flow(FlowArgs),
    /// Write a bug report as HTML or Markdown
    #[command(after_help = "Example:\n  mcptt-dissect report --redact call.pcap -o report.html")]
    Report(ReportArgs),
    /// Write the frames of the selected messages as pcapng, with findings as comments
    #[command(
        after_help = "Example:\n  mcptt-dissect extract --flagged trunk.pcap -o faults.pcapng"
    )]
    Extract(ExtractArgs),
    /// Explain one finding, or list them all
    #[command(after_help = "Example:\n  mcptt-dissect explain padding-missing")]
    Explain {
        /// The finding's code
        #[arg(value_parser = CodeParser, hide_possible_values = true)]
        code: Option<Code>,
    },
    /// Print the completion script for a shell
    #[command(after_help = "Example:\n  source <(mcptt-dissect completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Takes a code in any case, and offers all of them for completion.
#[derive(Clone)]
struct CodeParser;

impl TypedValueParser for CodeParser {
    type Value = Code;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<Code, clap::Error> {
        let parse = |name: &str| {
            select::by_name(name, "finding", Code::ALL.iter().map(|code| (code.name(), *code)))
        };
        parse.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Code::ALL.iter().map(|code| PossibleValue::new(code.name()))))
    }
}

/// What every command that reads captures takes.
#[derive(Args)]
pub(super) struct ReadArgs {
    /// Captures: pcap or pcapng, plain, gzip, zstd or lz4; - is standard input
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Read UDP payloads as hex text, from a file, from -, or from the argument itself
    #[arg(long)]
    pub hex: bool,
    /// Open SRTCP with the keys in this file
    ///
    /// One key to a line, in hex: 'tgk key=… id=… rand=… [cs-id=N]' or
    /// 'master key=… salt=… [mki=…]'.
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, verbatim_doc_comment)]
    pub keys: Option<PathBuf>,
    /// Replace identities, addresses, locations, free text and key material
    #[arg(long)]
    pub redact: bool,
    /// Silence a finding; 'explain' lists the codes
    #[arg(long, value_name = "CODE", value_parser = CodeParser, value_delimiter = ',', hide_possible_values = true)]
    pub allow: Vec<Code>,
    #[command(flatten)]
    pub select: SelectArgs,
}

/// What every command that follows the procedures takes.
#[derive(Args)]
pub(super) struct FollowArgs {
    /// The access time above which slow-access is reported
    #[arg(long, value_name = "MS", default_value = "300", value_parser = milliseconds)]
    pub max_access: Interval,
    /// Only this call, as 'calls' numbers them
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..), help_heading = select::HEADING)]
    pub call: Option<u32>,
    #[command(flatten)]
    pub read: ReadArgs,
}

fn milliseconds(text: &str) -> Result<Interval, &'static str> {
    let number = text
        .trim_end_matches("ms")
        .trim()
        .parse::<f64>()
        .ok()
        .filter(|number| (0.0..1e12).contains(number));
    number
        .map(|number| Interval((number * 1e6).round() as i64))
        .ok_or("expected a number of milliseconds, such as 300")
}

#[derive(Args)]
pub(super) struct ListArgs {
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

#[derive(Args)]
pub(super) struct CheckArgs {
    /// Write JSON Lines, one record for each finding
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub follow: FollowArgs,
}

#[derive(Args)]
pub(super) struct SummaryArgs {
    /// Write JSON Lines, one record for each file
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub read: ReadArgs,
}

#[derive(Args)]
pub(super) struct CallsArgs {
    /// Write JSON Lines, one record for each leg
    #[arg(long)]
    pub json: bool,
    /// How to show times
    #[arg(short = 't', long, value_name = "FORMAT", default_value = "relative")]
    pub time: TimeFormat,
    #[command(flatten)]
    pub follow: FollowArgs,
}

#[derive(Args)]
pub(super) struct FlowArgs {
    /// Write a Mermaid sequence diagram
    #[arg(long)]
    pub mermaid: bool,
    /// How to show times
    #[arg(short = 't', long, value_name = "FORMAT", default_value = "relative")]
    pub time: TimeFormat,
    #[command(flatten)]
    pub follow: FollowArgs,
}

#[derive(Args)]
pub(super) struct ReportArgs {
    /// Where to write it; the name ends in .html or .md
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: PathBuf,
    #[command(flatten)]
    pub follow: FollowArgs,
}

#[derive(Args)]
#[command(mut_arg("hex", |arg| arg.hide(true)), mut_arg("redact", |arg| arg.hide(true)))]
pub(super) struct ExtractArgs {
    /// Where to write it; - is standard output
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: PathBuf,
    #[command(flatten)]
    pub follow: FollowArgs,
}
