//! The options of the list.

use clap::Args;

use crate::cli::input::Source;
use crate::cli::read_args::ReadArgs;
use crate::cli::status::Failure;
use crate::output::clock::TimeFormat;
use crate::output::columns::{ColumnSet, Notation, Occurrence};
use crate::select::names;

#[rustfmt::skip]
const USUAL_COLUMNS: [&str; 11] = [
    "frame", "time", "time_relative", "src.ip", "src.port", "dst.ip", "dst.port", "protocol",
    "message", "details", "findings.code",
];

#[derive(Args)]
pub(in crate::cli) struct ListArgs {
    /// Show every field as a tree
    #[arg(short = 'V', long)]
    pub tree: bool,
    /// Show a hex dump of each message
    #[arg(short = 'x', long)]
    pub dump: bool,
    /// List every SIP message too; a filter or a column with a name of SIP implies it
    #[arg(long)]
    sip: bool,
    /// Write JSON Lines, one record for each message
    #[arg(long)]
    pub json: bool,
    /// Write CSV with a header; -e chooses the columns
    #[arg(long, conflicts_with_all = ["tree", "dump", "json"])]
    csv: bool,
    /// Write the values that -e names, separated by tabs, as tshark does
    #[arg(short = 'T', value_name = "FORMAT", value_parser = ["fields"])]
    #[arg(conflicts_with_all = ["tree", "dump", "json", "csv"])]
    format: Option<String>,
    /// A column for -T fields or --csv; 'explain --names' lists the names
    #[arg(short = 'e', value_name = "NAME")]
    columns: Vec<String>,
    /// How to write columns: header, separator, quote, occurrence, aggregator or bom, as in tshark
    #[arg(short = 'E', value_name = "OPTION=VALUE")]
    column_options: Vec<String>,
    /// How to show times [default: relative; utc in the tree]
    #[arg(short = 't', long, value_name = "FORMAT")]
    pub time: Option<TimeFormat>,
    #[command(flatten)]
    pub read: ReadArgs,
}

impl ListArgs {
    pub fn lists_sip(&self, columns: Option<&ColumnSet>) -> bool {
        self.sip || columns.iter().flat_map(|set| &set.names).any(|(_, name)| name.is_of_sip())
    }

    /// `None` if another view is wanted.
    pub fn column_set(&self) -> Result<Option<ColumnSet>, Failure> {
        let refuse = |why: &str| Err(Failure::Said(why.into()));
        let notation = match (&self.format, &self.columns[..]) {
            _ if self.csv => Notation::Csv,
            (Some(_), []) => return refuse("-T fields needs an -e NAME for each column"),
            (Some(_), _) => Notation::Fields { separator: '\t', quote: None },
            (None, []) if self.column_options.is_empty() => return Ok(None),
            (None, _) => return refuse("-e and -E go with -T fields or --csv"),
        };
        let mut set = ColumnSet {
            names: Vec::new(),
            notation,
            occurrence: Occurrence::All,
            aggregator: ',',
            has_header: self.csv,
            has_byte_order_mark: false,
        };
        for spelling in self.column_names() {
            let unknown = || Failure::Said(format!("-e: {}", names::unknown(spelling)));
            set.names.push((spelling.into(), names::find(spelling).ok_or_else(unknown)?));
        }
        for option in &self.column_options {
            apply(&mut set, option).map_err(|why| Failure::Said(format!("-E {option}: {why}")))?;
        }
        Ok(Some(set))
    }

    /// The usual ones also name the file and the hosts, if that can say anything.
    fn column_names(&self) -> Vec<&str> {
        if !self.columns.is_empty() {
            return self.columns.iter().flat_map(|list| list.split(',')).map(str::trim).collect();
        }
        let mut names = USUAL_COLUMNS.to_vec();
        if Source::all(&self.read.input).len() > 1 {
            names.insert(0, "file");
        }
        if !self.read.select.selection().hosts.is_empty() && !self.read.redact {
            names.extend(["src.host", "dst.host"]);
        }
        names
    }
}

fn apply(set: &mut ColumnSet, option: &str) -> Result<(), &'static str> {
    let (key, value) = option.split_once('=').unwrap_or((option, ""));
    match (key, &mut set.notation) {
        ("header", _) => set.has_header = yes_or_no(value)?,
        ("bom", _) => set.has_byte_order_mark = yes_or_no(value)?,
        ("aggregator", _) => set.aggregator = character(value)?,
        ("occurrence", _) => {
            set.occurrence = match value {
                "f" | "first" => Occurrence::First,
                "l" | "last" => Occurrence::Last,
                "a" | "all" => Occurrence::All,
                _ => return Err("expected f for the first value, l for the last or a for all"),
            }
        }
        ("separator", Notation::Fields { separator, .. }) => *separator = character(value)?,
        ("quote", Notation::Fields { quote, .. }) => {
            *quote = match value {
                "d" | "double" => Some('"'),
                "s" | "single" => Some('\''),
                "n" | "none" => None,
                _ => return Err("expected d for double quotes, s for single ones or n for none"),
            }
        }
        ("separator" | "quote", Notation::Csv) => return Err("CSV has its own; use -T fields"),
        _ => {
            return Err("the options are header, separator, quote, occurrence, aggregator and bom");
        }
    }
    Ok(())
}

fn yes_or_no(value: &str) -> Result<bool, &'static str> {
    match value {
        "y" | "yes" => Ok(true),
        "n" | "no" => Ok(false),
        _ => Err("expected y or n"),
    }
}

fn character(value: &str) -> Result<char, &'static str> {
    match value {
        "/t" | "\\t" => Ok('\t'),
        "/s" => Ok(' '),
        _ => value.parse().map_err(|_| "expected one character, /t for a tab or /s for a space"),
    }
}
