//! `report`

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::console::{Console, say};
use super::follow::{self, FollowArgs, Plan};
use super::input::HEX_ARGUMENT;
use super::output_file::OutputFile;
use super::status::{Failure, Status};
use crate::follow::{Followed, Update};
use crate::output::report::{self, Provenance, Report};
use crate::protocol::Depth;
use crate::text::escaped;

const LONGEST_COMMAND: usize = 40;

#[derive(Args)]
pub(super) struct ReportArgs {
    /// Where to write it; the name ends in .html or .md
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: PathBuf,
    #[command(flatten)]
    pub follow: FollowArgs,
}

pub(super) fn run(args: &ReportArgs, console: &mut Console) -> Result<Status, Failure> {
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
    let mut report = Report::new(command_line(args), read.redact, args.follow.max_access);
    let mut plan = Plan::default();
    plan.needs.digest = true;
    plan.needs.depth = Depth::Whole;
    let status = follow::run(&args.follow, plan, console, &mut |_, input, update| match update {
        Update::Message(origin, message, seen) => {
            report.message(origin, message, seen, read.select.flagged)
        }
        Update::Finding(placed) => report.finding(&file_name(input), placed),
        Update::End(followed) => end_input(&mut report, input, *followed),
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

/// The directories say more about the reporter's machine than about the capture.
fn file_name(path: &str) -> String {
    Path::new(path).file_name().map_or(path.into(), |name| name.to_string_lossy().into())
}

/// How the report was made, without what must not be in it.
fn command_line(args: &ReportArgs) -> String {
    let read = &args.follow.read;
    let hidden: &[&str] = if read.redact { &["--keys", "--user", "--host"] } else { &["--keys"] };
    let given: Vec<_> =
        std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    let shown = given.windows(2).map(|pair| {
        let (before, word) = (pair[0].as_str(), pair[1].as_str());
        let is_input = read.input.files.iter().any(|file| file.to_string_lossy() == word);
        match word.split_once('=') {
            _ if hidden.contains(&before) => "…".into(),
            Some((option, _)) if hidden.contains(&option) => format!("{option}=…"),
            _ if is_input && read.input.hex && word != "-" && !Path::new(word).exists() => {
                HEX_ARGUMENT.into()
            }
            _ if word.starts_with("-o") || word.starts_with("--output=") => {
                format!("-o {}", file_name(&args.output.to_string_lossy()))
            }
            _ if before == "-o" => String::new(),
            _ if is_input || before == "--output" => file_name(word),
            _ => word.into(),
        }
    });
    let mut words: Vec<_> = shown.filter(|word| !word.is_empty()).collect();
    words.dedup_by(|a, b| a == b && a == HEX_ARGUMENT);
    if words.len() > LONGEST_COMMAND {
        words.splice(LONGEST_COMMAND / 2..words.len() - LONGEST_COMMAND / 2, ["…".into()]);
    }
    escaped(&format!("mcptt-dissect {}", words.join(" ")))
}

fn end_input(report: &mut Report, input: &str, followed: Followed) {
    let Followed { account, legs, cautions, .. } = followed;
    let source = Provenance {
        name: file_name(input),
        format: account.format,
        sha256: account.sha256,
        tally: account.tally,
        cautions: account.trouble.into_iter().chain(cautions).collect(),
    };
    report.end_file(source, legs);
}
