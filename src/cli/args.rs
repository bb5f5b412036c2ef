//! The commands. Each has its options in its own file, and the help, the completions and the man
//! pages all come from them.

use std::ffi::OsString;

use clap::{Arg, ArgAction, ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand};

use super::calls::CallsArgs;
use super::check::CheckArgs;
use super::data::DataArgs;
use super::explain::ExplainArgs;
use super::extract::ExtractArgs;
use super::flow::FlowArgs;
use super::kpi::KpiArgs;
use super::list::ListArgs;
use super::read_args::ReadArgs;
use super::report::ReportArgs;
use super::sip::SipArgs;
use super::speech::SpeechArgs;
use super::status::Failure;
use super::summary::SummaryArgs;
use super::view::ViewArgs;
use super::{help, hints};

const EXAMPLES: &str = "\
Examples:
  mcptt-dissect call.pcap                        one row for each message
  mcptt-dissect -V --frames 25 call.pcap         every field of frame 25
  mcptt-dissect -Y 'duration < 30' call.pcap     a display filter, as in Wireshark
  mcptt-dissect --csv call.pcap > call.csv       for a spreadsheet
  mcptt-dissect --json call.pcap | jq .fields    JSON Lines
  mcptt-dissect check call.pcap                  the findings; exits 1 on an error or a warning
  mcptt-dissect sip call.pcap                    why a call was refused
  mcptt-dissect calls call.pcap                  who talked, who waited, who was sent the speech
  mcptt-dissect view call.pcap                   browse it; ? lists the keys
  mcptt-dissect flow call.pcap                   a ladder diagram
  mcptt-dissect report --redact call.pcap -o report.html
  mcptt-dissect --hex -V 80cc0003112233444d43505400020500
  tcpdump -U -w - udp | mcptt-dissect -          a live capture

Exit status:
  0    the input was read, whatever it held
  1    check found an error or a warning, or check --strict could not check everything
  2    wrong usage, an input that is missing, damaged or no capture, or an unwritable output
  130  interrupted before the end of a file";

const CHECK_EXAMPLES: &str = "\
Example:
  mcptt-dissect check --strict --allow slow-access nightly/*.pcap

Exit status:
  0    no error and no warning; notes do not count
  1    an error or a warning, or --strict could not check everything
  2    wrong usage, or an input that is missing, damaged or no capture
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
#[command(disable_version_flag = true, arg = version())]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// When to use colour; auto honours NO_COLOR
    #[arg(long, value_name = "WHEN", default_value = "auto", global = true)]
    #[arg(display_order = 100)]
    pub color: ColorChoice,
    #[command(flatten)]
    pub list: ListArgs,
    /// As they were parsed: the program, the command if there is one, and then the rest.
    #[arg(skip)]
    pub words: Vec<OsString>,
}

/// Without clap's `-V`, which is the tree here, as in tshark.
fn version() -> Arg {
    let option = Arg::new("version").long("version").action(ArgAction::Version);
    option.help("Print version").help_heading(None)
}

impl Cli {
    /// What the help, the completions and the man pages are made from.
    pub fn definition() -> clap::Command {
        help::with_rare_options_last(Self::command())
    }

    /// Options may also stand before the command, as in `--json check FILE`.
    pub fn from_process() -> Result<Self, Failure> {
        let mut words: Vec<_> = wild::args_os().collect();
        let definition = Self::definition();
        if let Some(at) = first_operand(&words, &definition) {
            if definition.find_subcommand(&words[at]).is_some() {
                words[1..=at].rotate_right(1);
            } else if !words.iter().any(|word| word == "--hex") && words[at] != "help" {
                let commands: Vec<_> =
                    definition.get_subcommands().map(clap::Command::get_name).collect();
                if let Some(hint) = hints::for_operand(&words[at].to_string_lossy(), &commands) {
                    return Err(Failure::Said(hint));
                }
            }
        }
        let matches = help::with_commands_by_question(definition).try_get_matches_from(&words);
        match matches.and_then(|matches| Self::from_arg_matches(&matches)) {
            Ok(cli) => Ok(Self { words, ..cli }),
            Err(error) => {
                Err(Failure::Said(hints::for_error(&error).unwrap_or_else(|| error.exit())))
            }
        }
    }

    /// `None` for a command that reads no capture.
    pub fn read_args(&mut self) -> Option<&mut ReadArgs> {
        Some(match &mut self.command {
            None => &mut self.list.read,
            Some(Command::Check(args)) => &mut args.follow.read,
            Some(Command::View(args)) => &mut args.follow.read,
            Some(Command::Summary(args)) => &mut args.read,
            Some(Command::Calls(args)) => &mut args.follow.read,
            Some(Command::Sip(args)) => &mut args.follow.read,
            Some(Command::Flow(args)) => &mut args.follow.read,
            Some(Command::Data(args)) => &mut args.follow.read,
            Some(Command::Speech(args)) => &mut args.follow.read,
            Some(Command::Kpi(args)) => &mut args.follow.read,
            Some(Command::Report(args)) => &mut args.follow.read,
            Some(Command::Extract(args)) => &mut args.follow.read,
            Some(Command::Explain(_) | Command::Completions { .. }) => return None,
        })
    }
}

/// The place of the first word that is neither an option nor the value of one.
fn first_operand(words: &[OsString], definition: &clap::Command) -> Option<usize> {
    let commands = definition.get_subcommands().chain([definition]);
    let mut take_values = Vec::new();
    for option in commands.flat_map(clap::Command::get_arguments) {
        if option.get_action().takes_values() {
            take_values.extend(option.get_long().map(|long| format!("--{long}")));
            take_values.extend(option.get_short().map(|short| format!("-{short}")));
        }
    }
    (1..words.len()).find(|&at| {
        let is_value = take_values.iter().any(|option| **option == *words[at - 1]);
        words[at] == "--" || !words[at].as_encoded_bytes().starts_with(b"-") && !is_value
    })
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Show the findings, grouped by the party at fault; exit 1 on an error or a warning
    #[command(after_help = CHECK_EXAMPLES)]
    Check(CheckArgs),
    /// Browse the messages, their fields and their octets in the terminal
    #[command(after_help = "Example:\n  mcptt-dissect view -Y 'udp.port == 6002' call.pcap")]
    View(ViewArgs),
    /// Count the messages and skipped frames, and report loss, duplicates and clock problems
    #[command(after_help = "Example:\n  mcptt-dissect summary trunk.pcapng.gz")]
    Summary(SummaryArgs),
    /// Show who talked, who waited how long for the floor, and who was sent the speech
    #[command(after_help = "Example:\n  mcptt-dissect calls --user engine-7 call.pcap")]
    Calls(CallsArgs),
    /// List the SIP transactions: who asked for what, and how it ended
    #[command(after_help = "Example:\n  mcptt-dissect sip --user engine-7 call.pcap")]
    Sip(SipArgs),
    /// Draw each call as a ladder diagram of floor control, SIP and speech
    #[command(after_help = "Example:\n  mcptt-dissect flow --call 2 --mermaid call.pcap")]
    Flow(FlowArgs),
    /// List MCData's short messages and files: who received each, and who read it
    #[command(after_help = "Example:\n  mcptt-dissect data --user engine-7 call.pcap")]
    Data(DataArgs),
    /// Write each talk burst to a file that can be played
    #[command(after_help = "Example:\n  mcptt-dissect speech --user engine-7 call.pcap -o bursts")]
    Speech(SpeechArgs),
    /// Measure access, transit and late entry times against the KPIs of TS 22.179
    #[command(after_help = "Example:\n  mcptt-dissect kpi --kpi-limit 4=150 call.pcap")]
    Kpi(KpiArgs),
    /// Write a bug report as HTML or Markdown
    #[command(after_help = "Example:\n  mcptt-dissect report --redact call.pcap -o report.html")]
    Report(ReportArgs),
    /// Write the frames of the selected messages as pcapng, with findings as comments
    #[command(
        after_help = "Example:\n  mcptt-dissect extract --flagged trunk.pcap -o faults.pcapng"
    )]
    Extract(ExtractArgs),
    /// Explain a finding, a field or a message; with no NAME, list all findings
    #[command(after_help = "Examples:\n  mcptt-dissect explain padding-missing\n  \
                            mcptt-dissect explain reject_cause\n  mcptt-dissect explain --names")]
    Explain(ExplainArgs),
    /// Print the completion script for a shell
    #[command(after_help = "Example:\n  source <(mcptt-dissect completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}
