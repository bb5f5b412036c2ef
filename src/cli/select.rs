//! The options that select messages.

use std::collections::HashSet;
use std::convert::Infallible;
use std::net::{IpAddr, SocketAddr};
use std::ops::RangeInclusive;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, Args};

use crate::finding::Code;
use crate::protocol::Message;
use crate::protocol::tables::PROTOCOLS;
use crate::select::Selection;

pub(super) const HEADING: &str =
    "Selecting (repeat an option for any of its values; different options must all hold)";

#[derive(Args, Clone, Default)]
#[command(next_help_heading = HEADING)]
pub(super) struct SelectArgs {
    /// Messages with this name, such as floor-granted or just granted
    #[arg(long, value_name = "NAME", value_parser = message_name, value_delimiter = ',')]
    message: Vec<&'static str>,
    /// Messages of this protocol, such as MCPT, MCPC, SRTCP, or mcvideo for MCV0 to MCV5
    #[arg(long, value_name = "NAME", value_parser = protocol_name, value_delimiter = ',')]
    protocol: Vec<&'static str>,
    /// Messages from or to this IP address
    #[arg(long, value_name = "ADDRESS", value_parser = address, value_delimiter = ',')]
    host: Vec<IpAddr>,
    /// Messages from or to this UDP port
    #[arg(long, value_delimiter = ',')]
    port: Vec<u16>,
    /// Messages with this SSRC in the header or a field, in decimal or as 0x…
    #[arg(long, value_parser = ssrc, value_delimiter = ',')]
    ssrc: Vec<u32>,
    /// Messages with this text in a user's identity or alias
    ///
    /// Case is ignored. check, calls, flow and report also take the whole leg of such a user.
    #[arg(long, value_name = "TEXT", value_parser = lower_case)]
    user: Vec<String>,
    /// Messages in these frames, such as 10-20,31 or 500-
    #[arg(long, value_name = "LIST", value_parser = frames, value_delimiter = ',')]
    frames: Vec<RangeInclusive<u64>>,
    /// Messages with an error or a warning
    #[arg(long)]
    pub flagged: bool,
}

/// Names ignore case, spaces and punctuation, and a wrong one lists the right ones.
fn by_name<T>(
    given: &str,
    what: &str,
    choices: impl Iterator<Item = (&'static str, T)> + Clone,
) -> Result<T, String> {
    let plain = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let find = |wanted: String| {
        choices.clone().find(|(name, _)| plain(name) == wanted).map(|(_, choice)| choice)
    };
    find(plain(given)).or_else(|| find(format!("floor{}", plain(given)))).ok_or_else(|| {
        let mut seen = HashSet::new();
        let names: Vec<_> =
            choices.map(|(name, _)| name).filter(|name| seen.insert(*name)).collect();
        format!("no {what} has this name. The names are: {}", names.join(", "))
    })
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
        value: &std::ffi::OsStr,
    ) -> Result<Code, clap::Error> {
        let parse = |name: &str| {
            by_name(name, "finding", Code::ALL.iter().map(|code| (code.name(), *code)))
        };
        parse.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Code::ALL.iter().map(|code| PossibleValue::new(code.name()))))
    }
}

fn message_name(given: &str) -> Result<&'static str, String> {
    by_name(
        given,
        "message",
        PROTOCOLS
            .iter()
            .flat_map(|protocol| protocol.messages)
            .map(|message| (message.name, message.name)),
    )
}

/// The start of the names that it stands for.
fn protocol_name(given: &str) -> Result<&'static str, String> {
    let others = [(Message::ENCRYPTED, Message::ENCRYPTED), ("MCCP", "MCMC"), ("mcvideo", "MCV")];
    by_name(
        given,
        "protocol",
        PROTOCOLS.iter().map(|protocol| (protocol.name, protocol.name)).chain(others),
    )
}

fn lower_case(text: &str) -> Result<String, Infallible> {
    Ok(text.to_lowercase())
}

fn address(text: &str) -> Result<IpAddr, &'static str> {
    text.trim_matches(['[', ']']).parse().map_err(|_| match text.parse::<SocketAddr>() {
        Ok(_) => "give the port apart, with --port",
        Err(_) => "expected an IPv4 or IPv6 address; names are not looked up",
    })
}

fn ssrc(text: &str) -> Result<u32, &'static str> {
    let parsed = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => text.parse(),
    };
    parsed.map_err(|_| "expected a 32-bit number, in decimal or with 0x in hex")
}

fn frames(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let last = if last.trim().is_empty() { Ok(u64::MAX) } else { last.trim().parse() };
    let range = first.trim().parse().ok().zip(last.ok()).map(|(first, last)| first..=last);
    range
        .filter(|range| !range.is_empty() && *range.end() > 0)
        .ok_or("expected a frame number from 1, or a rising range such as 10-20")
}

impl SelectArgs {
    pub fn selection(&self) -> Selection {
        let Self { message, protocol, host, port, ssrc, user, frames, flagged } = self.clone();
        Selection {
            messages: message,
            protocols: protocol,
            hosts: host,
            ports: port,
            ssrcs: ssrc,
            users: user,
            frames,
            flagged,
        }
    }
}
