//! `report`

mod command;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Command, ValueHint};
use command::{command_line, file_name};

use super::console::{Console, say};
use super::flow::drawing;
use super::follow::{self, FollowArgs, Plan};
use super::output_file::OutputFile;
use super::read_args::ReadArgs;
use super::status::{Failure, Status};
use crate::follow::{AnalysisResult, Order, Update};
use crate::output::report::{self, Brief, Fingerprint, Provenance, Report, ReportScope};
use crate::protocol::Depth;

#[derive(Args)]
pub(super) struct ReportArgs {
    /// The file to write; its extension, .html or .md, chooses the format
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: PathBuf,
    /// Draw one ladder row for each message, even where many clients are sent the same
    #[arg(long)]
    pub unfold: bool,
    /// Add the tree of each SIP message that a finding cites, less its secrets
    #[arg(long)]
    pub sip: bool,
    #[command(flatten)]
    pub follow: FollowArgs,
}

/// `words` are those that `args` were parsed from.
pub(super) fn run(
    args: &ReportArgs,
    words: &[OsString],
    console: &mut Console,
) -> Result<Status, Failure> {
    let (path, read) = (&args.output, &args.follow.read);
    let render = match path
        .extension()
        .map(|extension| extension.to_string_lossy().to_lowercase())
        .as_deref()
    {
        Some("html" | "htm") => report::html,
        Some("md" | "markdown") => report::markdown,
        _ => {
            return Err(Failure::with(
                path,
                "the name must end in .html or .md, which chooses the format",
            ));
        }
    };
    let mut file = OutputFile::create(path, read)?;
    let mut report = Report::new(brief(args, words, console));
    let mut plan = Plan { order: Order::AsDecided, lists_sip: args.sip, ..Plan::default() };
    plan.needs.digest = !read.redact;
    plan.needs.depth = Depth::Whole;
    let status = follow::run(&args.follow, plan, console, &mut |_, input, update| match update {
        Update::Message(origin, message, seen) => report.message(origin, message, seen),
        Update::Sip(decoded) if args.sip => report.sip_message(*decoded.origin, decoded.message),
        Update::Finding(located) => report.finding(&file_name(input), &located),
        Update::End(result) => end_input(&mut report, input, *result, read),
        _ => {}
    })?;
    if report.is_empty() || status == Status::Interrupted {
        say(&format!("{} was not written", path.display()));
        return Ok(status);
    }
    let written = file.writer().write_all(render(&report).as_bytes());
    file.finish(written)?;
    let caution = if read.redact {
        ""
    } else {
        "; it holds identities and addresses, which --redact would replace"
    };
    say(&format!("wrote {}{caution}", path.display()));
    Ok(status)
}

fn brief(args: &ReportArgs, words: &[OsString], console: &Console) -> Brief {
    let read = &args.follow.read;
    Brief {
        command_line: command_line(ReportArgs::augment_args(Command::new("report")), &words[1..]),
        redacted: read.redact,
        max_access: args.follow.max_access,
        scope: if read.select.flagged { ReportScope::Flagged } else { ReportScope::Selected },
        drawing: drawing(&args.follow, args.unfold, console),
    }
}

fn end_input(report: &mut Report, input: &str, result: AnalysisResult, read: &ReadArgs) {
    let AnalysisResult { account, legs, transactions, data, trust, mut cautions, .. } = result;
    let fingerprint = match (account.sha256, account.merged) {
        _ if read.redact => Fingerprint::Withheld,
        (Some(digest), Some(files)) => Fingerprint::Merged(digest, files),
        (Some(digest), None) => Fingerprint::Sha256(digest),
        (None, _) => Fingerprint::Unfinished,
    };
    match account.trouble {
        // The cause may quote the paste.
        Some(_) if read.redact && read.input.hex => {
            cautions.insert(0, "the text could not be read to its end".into())
        }
        Some(trouble) => cautions.insert(0, trouble),
        None => {}
    }
    let source = Provenance {
        name: file_name(input),
        format: account.format,
        fingerprint,
        tally: account.tally,
        cautions,
        amiss: trust.in_words(),
    };
    report.end_file(source, legs, transactions, data.messages);
}
