//! One line for someone who typed an option of tshark's that we lack, or mistyped a command.

use std::path::Path;

use clap::error::{ContextKind, ContextValue};

use crate::select::nearest;

/// Options, and what to do in place of them.
#[rustfmt::skip]
const OPTIONS: &[(&[&str], &str)] = &[
    (&["-i", "--interface", "-D", "-I", "-p", "-s", "-B", "-y", "-L", "-a", "-b"],
        "mcptt-dissect does not capture; pipe a capture in: tcpdump -i eth0 -U -w - | \
         mcptt-dissect -"),
    (&["-f"], "a capture filter goes to tcpdump; -Y takes a display filter"),
    (&["-w", "-F"], "to write the selected frames as pcapng: mcptt-dissect extract FILE -o OUT"),
    (&["-R", "--read-filter"], "use -Y"),
    (&["-d", "--enable-heuristic", "--enable-protocol"],
        "leave it out: messages are found by their content, on any port"),
    (&["-z", "-q", "-Q"], "the commands summary, calls, flow and check give statistics"),
    (&["-N", "-W"], "names come from a hosts file: -H FILE"),
    (&["-l"], "leave it out: output from a pipe is never held back"),
    (&["-2"], "leave it out: a command that needs two passes makes them"),
    (&["-O", "-P"], "-V shows the tree, and --protocol selects a protocol"),
    (&["-j", "-J"], "--json gives every field, and -T fields -e NAME only some"),
    (&["-G"], "mcptt-dissect explain --names lists the names"),
    (&["-o"], "there are no preferences; report and extract take -o for their output"),
    (&["-v"], "--version gives the version, and -V the tree"),
    (&["-T", "-e", "-E"], "it goes with the list of messages, which has no command"),
];

/// Words that are no slip of the finger, with the command that they mean.
const SYNONYMS: [(&str, &str); 7] = [
    ("stats", "summary"),
    ("info", "summary"),
    ("ladder", "flow"),
    ("lint", "check"),
    ("tui", "view"),
    ("export", "extract"),
    ("fields", "explain --names"),
];

pub(super) fn for_error(error: &clap::Error) -> Option<String> {
    let context = |kind| match error.get(kind) {
        Some(ContextValue::String(text)) => Some(text.as_str()),
        _ => None,
    };
    let option = context(ContextKind::InvalidArg)?;
    match error.kind() {
        clap::error::ErrorKind::UnknownArgument => {
            let (_, advice) = OPTIONS.iter().find(|(options, _)| options.contains(&option))?;
            Some(format!("there is no {option} here; {advice}"))
        }
        clap::error::ErrorKind::InvalidValue => {
            for_value(option.split(' ').next()?, context(ContextKind::InvalidValue)?)
        }
        _ => None,
    }
}

fn for_value(option: &str, value: &str) -> Option<String> {
    let (short, ours) = match (option, value) {
        ("-T", "json" | "jsonraw" | "ek") => ("-T", "--json"),
        ("-T", "pdml") => ("-T", "--json -V"),
        ("-T", "psml" | "tabs" | "csv") => ("-T", "--csv, or -T fields with -e"),
        ("-T", "text" | "ps") => ("-T", "no -T for the table, or -V for the tree"),
        ("--time", "r") => ("-t", "-t relative"),
        ("--time", "d" | "dd") => ("-t", "-t delta"),
        ("--time", "a" | "ad" | "adoy") => ("-t", "-t local"),
        ("--time", "u" | "ud" | "udoy") => ("-t", "-t utc"),
        ("--time", "e") => ("-t", "-T fields -e frame.time_epoch"),
        _ => return None,
    };
    Some(format!("there is no {short} {value}; use {ours}"))
}

/// `word` is the first operand, and is none of the `commands`.
pub(super) fn for_operand(word: &str, commands: &[&str]) -> Option<String> {
    if !word.chars().all(|c| c.is_ascii_alphabetic()) || Path::new(word).exists() {
        return None;
    }
    let advice = if matches!(word, "list" | "decode" | "dissect" | "read") {
        "the list of messages needs none: mcptt-dissect FILE".into()
    } else {
        let synonym = SYNONYMS.iter().find(|(synonym, _)| *synonym == word);
        let meant = synonym.map(|(_, command)| *command);
        let meant = meant.or_else(|| nearest(word, commands.iter().copied()))?;
        format!("did you mean 'mcptt-dissect {meant}'?")
    };
    Some(format!("there is no file or command '{word}'; {advice}"))
}
