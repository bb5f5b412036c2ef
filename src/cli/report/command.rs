//! The command line as a report shows it.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Command, ValueHint};

use crate::cli::input::HEX_ARGUMENT;
use crate::text::escaped;

const HIDDEN: &str = "…";
const LONGEST_COMMAND: usize = 40;
/// The options whose values name nobody. Under redaction all others are hidden, so that one which
/// is added later is hidden too.
const IMPERSONAL: [&str; 11] = [
    "output",
    "max-access",
    "call",
    "allow",
    "message",
    "protocol",
    "port",
    "ssrc",
    "frames",
    "count",
    "color",
];

/// `command` has the options of `report`, and `given` starts with its name.
pub(super) fn command_line(command: Command, given: &[OsString]) -> String {
    let mut command = command.arg(Arg::new("color").long("color")).disable_help_flag(true);
    let mut words = match command.try_get_matches_from_mut(given) {
        Ok(matches) => words(&command, &matches),
        Err(_) => vec![HIDDEN.into()],
    };
    words.dedup_by(|a, b| a == b && a == HEX_ARGUMENT);
    if words.len() > LONGEST_COMMAND {
        words.splice(LONGEST_COMMAND / 2..words.len() - LONGEST_COMMAND / 2, [HIDDEN.into()]);
    }
    escaped(&format!("mcptt-dissect report {}", words.join(" ")))
}

/// Each argument with its value, in the order given.
fn words(command: &Command, matches: &ArgMatches) -> Vec<String> {
    let mut words = Vec::new();
    for arg in command.get_arguments() {
        let id = arg.get_id().as_str();
        if matches.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        let option = match (arg.get_short(), arg.get_long()) {
            (Some(short), _) => format!("-{short} "),
            (None, Some(long)) => format!("--{long} "),
            (None, None) => String::new(),
        };
        let places = matches.indices_of(id).into_iter().flatten();
        for (place, value) in places.zip(matches.get_raw(id).into_iter().flatten()) {
            let word = if arg.get_action().takes_values() {
                option.clone() + &shown(arg, value, matches)
            } else {
                option.trim_end().into()
            };
            words.push((place, word));
        }
    }
    words.sort();
    words.into_iter().map(|(_, word)| word).collect()
}

fn shown(arg: &Arg, value: &OsStr, matches: &ArgMatches) -> String {
    let (option, text) = (arg.get_long().unwrap_or_default(), value.to_string_lossy());
    let is_input = arg.is_positional() || arg.get_short() == Some('r');
    let is_impersonal = is_input || IMPERSONAL.contains(&option);
    if option == "keys" || matches.get_flag("redact") && !is_impersonal {
        HIDDEN.into()
    } else if is_input && matches.get_flag("hex") && text != "-" && !Path::new(value).exists() {
        HEX_ARGUMENT.into()
    } else if is_input || arg.get_value_hint() == ValueHint::FilePath {
        file_name(&text)
    } else if text.contains([' ', '"', '&', '|', '<', '>', '(', '!']) {
        format!("'{}'", text.replace('\'', "'\\''"))
    } else {
        text.into()
    }
}

/// The directories say more about the reporter's machine than about the capture.
pub(super) fn file_name(path: &str) -> String {
    Path::new(path).file_name().map_or(path.into(), |name| name.to_string_lossy().into())
}
