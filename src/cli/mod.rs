//! The command line. Nothing outside this module prints or decides the exit code.

mod args;
mod calls;
mod check;
mod console;
mod data;
mod explain;
mod extract;
mod flow;
mod follow;
mod help;
mod hints;
mod input;
mod keys;
mod kpi;
mod list;
mod output_file;
mod progress;
mod read_args;
mod reading;
mod remarks;
mod report;
mod select;
mod sip;
mod speech;
mod status;
mod summary;
mod values;
mod view;

#[cfg(test)]
mod generated;

use std::io;
use std::process::ExitCode;

use args::{Cli, Command};
use console::Console;
use select::Reach;
use status::{Failure, Status};

/// Runs the `mcptt-dissect` command with the arguments and standard streams of this process.
pub fn run_cli() -> ExitCode {
    let outcome = Cli::from_process().and_then(|cli| {
        let mut console = Console::new(cli.color);
        let status = run(cli, &mut console)?;
        console.flush().map(|()| status)
    });
    let status = match outcome {
        Ok(status) => status,
        Err(Failure::Stdout(error)) if error.kind() == io::ErrorKind::BrokenPipe => Status::Success,
        Err(Failure::Stdout(error)) => {
            console::say(&format!("cannot write to standard output: {error}"));
            Status::Trouble
        }
        Err(Failure::Said(text)) => {
            console::say(&text);
            Status::Trouble
        }
    };
    ExitCode::from(status as u8)
}

fn run(mut cli: Cli, console: &mut Console) -> Result<Status, Failure> {
    let reach = match cli.command {
        None | Some(Command::Summary(_)) => Reach::Message,
        Some(_) => Reach::AcrossMessages,
    };
    if let Some(read) = cli.read_args() {
        read.select.prepare(reach)?;
        if !read.redact {
            console.look.hosts = read.select.selection().hosts;
        }
    }
    match cli.command {
        None => list::run(&cli.list, console),
        Some(Command::Check(args)) => check::run(&args, console),
        Some(Command::View(args)) => view::run(args, console),
        Some(Command::Summary(args)) => summary::run(&args, console),
        Some(Command::Calls(args)) => calls::run(&args, console),
        Some(Command::Sip(args)) => sip::run(&args, console),
        Some(Command::Flow(args)) => flow::run(&args, console),
        Some(Command::Data(args)) => data::run(&args, console),
        Some(Command::Speech(args)) => speech::run(&args, console),
        Some(Command::Kpi(args)) => kpi::run(&args, console),
        Some(Command::Report(args)) => report::run(&args, &cli.words, console),
        Some(Command::Extract(args)) => extract::run(&args, console),
        Some(Command::Explain(args)) => explain::run(&args, console),
        Some(Command::Completions { shell }) => {
            console.text.push_str(&completions(shell));
            Ok(Status::Success)
        }
    }
}

fn completions(shell: clap_complete::Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::definition(), env!("CARGO_PKG_NAME"), &mut script);
    String::from_utf8_lossy(&script).into_owned()
}
