//! `extract`

mod extraction;

use std::path::PathBuf;

use clap::{Args, ValueHint};
use extraction::{Extraction, Wanted};

use super::console::{Console, say};
use super::follow::{self, FollowArgs, Plan};
use super::output_file::OutputFile;
use super::status::{Failure, Status};
use crate::text::counted;

#[derive(Args)]
#[command(mut_arg("hex", |arg| arg.hide(true)), mut_arg("redact", |arg| arg.hide(true)))]
pub(super) struct ExtractArgs {
    /// The pcapng file to write; - is standard output
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: PathBuf,
    #[command(flatten)]
    pub follow: FollowArgs,
}

pub(super) fn run(args: &ExtractArgs, console: &mut Console) -> Result<Status, Failure> {
    let (path, read) = (&args.output, &args.follow.read);
    if read.redact {
        return Err(Failure::Said(
            "extract copies frames unchanged, so it cannot redact them: identities and addresses \
             would remain. Use 'report --redact', or '--redact -V -x'"
                .into(),
        ));
    }
    follow::refuse_hex(&args.follow)?;
    let mut file = OutputFile::create(path, read)?;
    if file.is_terminal() {
        return Err(Failure::Said(
            "pcapng is binary, and the output is a terminal; give -o a file name".into(),
        ));
    }
    let wanted = if read.select.flagged { Wanted::Flagged } else { Wanted::Selected };
    let mut extraction =
        Extraction::new(file.writer(), wanted).map_err(|error| Failure::with(path, error))?;
    let plan = Plan { legs: false, user_owns_leg: false, ..Plan::default() };
    let status = follow::run(&args.follow, plan, console, &mut |_, input, update| {
        extraction.update(input, update);
    })?;
    let (files, written) = (extraction.files, extraction.written);
    let result = extraction.close();
    if files == 0 || status == Status::Interrupted {
        say(&format!("{} was not written", path.display()));
        return Ok(status);
    }
    file.finish(result)?;
    say(&format!("wrote {} to {}", counted(written, "frame"), path.display()));
    Ok(status)
}
