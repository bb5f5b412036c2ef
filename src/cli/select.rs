//! The options that select messages, and the host names that a selection and the views can use.

use std::fs::File;
use std::io::{self, Write};
use std::net::SocketAddr;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, ValueHint};
use ipnet::IpNet;

use super::console::say;
use super::status::Failure;
use super::values::{frames, message_name, ports, protocol_name, protocols, ssrc};
use crate::select::{self, Compiled, Criteria, FilterError, Hosts, HostsBuilder, Selection};
use crate::text::counted;

pub(super) const HEADING: &str =
    "Selecting (repeat an option for any of its values; different options must all hold)";

/// So many lines of a hosts file are named if they are of no use.
const SKIPPED_LINES_NAMED: usize = 5;

#[derive(Args, Clone, Default)]
#[command(next_help_heading = HEADING)]
pub(super) struct SelectArgs {
    /// Show the names in this hosts file in place of addresses
    ///
    /// The text of a finding keeps its addresses, and so do JSON and CSV.
    #[arg(short = 'H', long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(help_heading = None::<&str>)]
    pub hosts_file: Vec<PathBuf>,
    /// Messages that match this display filter, as in Wireshark; 'explain --names' lists the names
    ///
    /// A filter tests one message. In the list and summary, findings.code lacks the findings across
    /// messages. The other commands read the input twice for it.
    #[arg(short = 'Y', long, value_name = "FILTER")]
    display_filter: Vec<String>,
    /// Messages with this name, such as floor-granted or just granted
    #[arg(long, value_name = "NAME", value_parser = message_name, value_delimiter = ',')]
    message: Vec<&'static str>,
    /// Messages of this protocol, such as MCPT, MCData, SRTCP, SIP, or mcvideo for MCV0 to MCV5
    #[arg(long, value_name = "NAME", value_parser = protocol_name, value_delimiter = ',')]
    protocol: Vec<&'static str>,
    /// Messages from or to this IP address, network such as 10.1.0.0/16, or name from -H
    #[arg(long, value_name = "ADDRESS", value_delimiter = ',')]
    host: Vec<String>,
    /// Messages from or to this port, or a range such as 6000-6099
    #[arg(long, value_parser = ports, value_delimiter = ',')]
    port: Vec<RangeInclusive<u64>>,
    /// Messages with this SSRC in the header or a field, in decimal or as 0x…
    #[arg(long, value_parser = ssrc, value_delimiter = ',')]
    ssrc: Vec<u32>,
    /// Messages with this text in a user's identity or alias
    ///
    /// Case is ignored. check, view, calls, sip, flow and report also select everything between
    /// that user's client and the server.
    #[arg(long, value_name = "TEXT")]
    user: Vec<String>,
    /// Messages in these frames, such as 10-20,31 or 500-
    #[arg(long, value_name = "LIST", value_parser = frames, value_delimiter = ',')]
    frames: Vec<RangeInclusive<u64>>,
    /// Messages with an error or a warning
    #[arg(long)]
    pub flagged: bool,
    /// Made by `prepare`.
    #[arg(skip)]
    selection: Selection,
}

/// The findings that a display filter sees.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Message,
    AcrossMessages,
}

impl SelectArgs {
    /// Reads the hosts files and compiles the filters. It comes before any command runs.
    pub fn prepare(&mut self, reach: Reach) -> Result<(), Failure> {
        let hosts = read_hosts(&self.hosts_file)?;
        let options = self.clone();
        let mut criteria = Criteria {
            messages: options.message,
            ports: options.port,
            ssrcs: options.ssrc,
            users: options.user,
            frames: options.frames,
            flagged: options.flagged,
            ..Criteria::default()
        };
        for start in options.protocol {
            criteria.protocols.extend(protocols().filter(|name| name.starts_with(start)));
        }
        for host in &options.host {
            criteria.networks.extend(networks(host, hosts)?);
        }
        for text in &options.display_filter {
            let compiled = filter(text, hosts, reach)?;
            criteria.tests_sip |= compiled.tests_sip;
            criteria.tests_findings |= compiled.tests_findings && reach == Reach::AcrossMessages;
            criteria.filters.push(compiled.filter);
        }
        self.selection = Selection::new(criteria, hosts);
        Ok(())
    }

    pub fn selection(&self) -> Selection {
        self.selection.clone()
    }

    /// Takes `-Y` out of the selection, for a view that applies it itself.
    pub fn take_display_filter(&mut self) -> String {
        self.selection = self.selection().without_display_filters();
        let mut filters = std::mem::take(&mut self.display_filter);
        // An empty one takes everything.
        if filters.iter().any(|text| text.trim().is_empty()) {
            filters.clear();
        }
        filters.join(" or ").replace(['\n', '\r', '\t'], " ")
    }
}

fn read_hosts(paths: &[PathBuf]) -> Result<Hosts, Failure> {
    let mut builder = HostsBuilder::default();
    for path in paths {
        let read = File::open(path).and_then(|file| builder.read(file));
        let read = read.map_err(|error| Failure::with(path, error))?;
        match read.skipped.first() {
            Some((line, why)) if read.names == 0 => {
                return Err(Failure::with(path, format!("not a hosts file: line {line}: {why}")));
            }
            None if read.names == 0 => {
                say(&format!("{}: warning: it has no names", path.display()))
            }
            _ => {}
        }
        for (line, why) in read.skipped.iter().take(SKIPPED_LINES_NAMED) {
            say(&format!("{}: warning: line {line} is skipped: {why}", path.display()));
        }
        if read.skipped.len() > SKIPPED_LINES_NAMED {
            let all = counted(read.skipped.len(), "line");
            say(&format!("{}: warning: {all} are skipped in all", path.display()));
        }
    }
    Ok(builder.finish())
}

/// Says what is wrong with a filter or doubtful in it, and points at the place.
fn filter(text: &str, hosts: Hosts, reach: Reach) -> Result<Compiled, Failure> {
    let point_at = |error: &FilterError| {
        let [excerpt, carets] = error.excerpt(text);
        // With standard error gone, there is nobody left to tell.
        let _ = writeln!(io::stderr(), "  -Y {excerpt}\n     {carets}");
    };
    let compiled = select::compile(text, hosts).map_err(|error| {
        point_at(&error);
        Failure::Said(format!("in the filter: {}", error.text))
    })?;
    let further = compiled.warnings_without_analysis.iter().filter(|_| reach == Reach::Message);
    for warning in compiled.warnings.iter().chain(further) {
        point_at(warning);
        say(&format!("in the filter: warning: {}", warning.text));
    }
    Ok(compiled)
}

fn networks(text: &str, hosts: Hosts) -> Result<Vec<IpNet>, Failure> {
    let mut networks = Vec::from_iter(select::network(&text.replace(['[', ']'], "")));
    networks.extend(hosts.addresses(text).map(IpNet::from));
    let why = match text.parse::<SocketAddr>() {
        _ if !networks.is_empty() => return Ok(networks),
        Ok(_) => "give the port apart, with --port",
        Err(_) => {
            "expected an IPv4 or IPv6 address, a network such as 10.1.0.0/16, or a name from -H"
        }
    };
    Err(Failure::Said(format!("--host {text}: {why}")))
}
