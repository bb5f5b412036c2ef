//! `explain`

use std::ffi::OsStr;

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::{Arg, Args};

use super::console::Console;
use super::status::{Failure, Status};
use super::values::{CodeParser, finding_code, message_names};
use crate::output::explain;
use crate::rules::all_codes;
use crate::select::{loosely, names, nearest};

#[derive(Args)]
pub(super) struct ExplainArgs {
    /// A finding's code, a name for filters and columns, or a message
    #[arg(value_parser = TopicParser, hide_possible_values = true)]
    name: Option<String>,
    /// List the names for -Y and -e; with NAME, those that contain it
    #[arg(long)]
    names: bool,
}

/// Takes any text, and offers the findings for completion.
#[derive(Clone)]
struct TopicParser;

impl TypedValueParser for TopicParser {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        CodeParser.possible_values()
    }
}

pub(super) fn run(args: &ExplainArgs, console: &mut Console) -> Result<Status, Failure> {
    let Console { text: out, look, .. } = console;
    if args.names {
        let part = args.name.as_deref().unwrap_or_default().to_lowercase();
        let names: Vec<_> = names::all().iter().filter(|name| name.text.contains(&part)).collect();
        if names.is_empty() {
            return Err(Failure::Said(names::unknown(&part)));
        }
        explain::push_names(out, &names, *look);
        return Ok(Status::Success);
    }
    let Some(given) = args.name.as_deref() else {
        explain::push_findings(out, *look);
        return Ok(Status::Success);
    };
    let field_names = || names::all().iter().map(|name| &*name.text);
    if let Ok(code) = finding_code(given) {
        explain::push_finding(out, code, *look);
    } else if let Some(name) = names::find(given) {
        explain::push_name(out, name, *look);
    } else if let Some(message) = loosely(given, message_names()) {
        explain::push_message(out, message, *look);
    } else if let Some(name) = loosely(given, field_names()).and_then(names::find) {
        explain::push_name(out, name, *look);
    } else {
        let codes = all_codes().map(|code| code.name());
        let advice = match nearest(given, codes.chain(field_names()).chain(message_names())) {
            Some(near) => format!("did you mean '{near}'?"),
            None => "'explain' lists the findings, and 'explain --names' the fields".into(),
        };
        return Err(Failure::Said(format!(
            "no finding, field or message has the name '{given}'; {advice}"
        )));
    }
    Ok(Status::Success)
}
