//! Reads the values of options: names of findings, messages and protocols, SSRCs and ranges.

use std::ffi::OsStr;
use std::ops::RangeInclusive;

use clap::Arg;
use clap::builder::{PossibleValue, TypedValueParser};

use crate::finding::Code;
use crate::protocol::Message;
use crate::protocol::tables::PROTOCOLS;
use crate::rules::all_codes;
use crate::select::loosely;
use crate::sip::tree::SIP;

/// Names ignore case, spaces and punctuation, and a wrong one lists the right ones.
fn by_name(
    given: &str,
    what: &str,
    choices: impl Iterator<Item = &'static str> + Clone,
) -> Result<&'static str, String> {
    loosely(given, choices.clone()).ok_or_else(|| {
        let mut names = Vec::new();
        for name in choices {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        format!("no {what} has this name. The names are: {}", names.join(", "))
    })
}

pub(super) fn finding_code(given: &str) -> Result<Code, String> {
    let name = by_name(given, "finding", all_codes().map(|code| code.name()))?;
    all_codes().find(|code| code.name() == name).ok_or_else(String::new)
}

/// Takes a code in any case, and offers all of them for completion.
#[derive(Clone)]
pub(super) struct CodeParser;

impl TypedValueParser for CodeParser {
    type Value = Code;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&Arg>,
        value: &OsStr,
    ) -> Result<Code, clap::Error> {
        finding_code.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(all_codes().map(|code| PossibleValue::new(code.name()))))
    }
}

pub(super) fn message_names() -> impl Iterator<Item = &'static str> + Clone {
    PROTOCOLS.iter().flat_map(|protocol| protocol.messages).map(|message| message.name)
}

pub(super) fn message_name(given: &str) -> Result<&'static str, String> {
    by_name(given, "message", message_names())
}

pub(super) fn protocols() -> impl Iterator<Item = &'static str> + Clone {
    PROTOCOLS.iter().map(|protocol| protocol.name).chain([Message::ENCRYPTED, SIP.name])
}

/// The start of the names that it stands for.
pub(super) fn protocol_name(given: &str) -> Result<&'static str, String> {
    Ok(match by_name(given, "protocol", protocols().chain(["MCCP", "mcvideo"]))? {
        "MCCP" => "MCMC",
        "mcvideo" => "MCV",
        name => name,
    })
}

pub(super) fn ssrc(text: &str) -> Result<u32, &'static str> {
    let parsed = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => text.parse(),
    };
    parsed.map_err(|_| "expected a 32-bit number, in decimal or with 0x in hex")
}

/// `7`, `7-9`, or `7-` for all up to `highest`.
fn range(text: &str, highest: u64) -> Option<RangeInclusive<u64>> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let last = if last.trim().is_empty() { highest } else { last.trim().parse().ok()? };
    Some(first.trim().parse().ok()?..=last).filter(|range| !range.is_empty() && last <= highest)
}

pub(super) fn frames(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let range = range(text, u64::MAX).filter(|range| *range.end() > 0);
    range.ok_or("expected a frame number from 1, or a rising range such as 10-20")
}

pub(super) fn ports(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let range = range(text, u16::MAX.into());
    range.ok_or("expected a port up to 65535, or a rising range such as 6000-6099")
}
