//! The CSV of `check` and `calls`, and what that of other commands is made with. A column has the
//! name of the JSON key with the same value.

use std::net::SocketAddr;

use super::csv::push_row;
use crate::analysis::{LegSummary, LocatedFinding, Outcome};
use crate::role::Role;
use crate::time::Interval;

/// A heading, and how to get its cell.
pub(super) type CsvColumn<T> = (&'static str, fn(&T) -> String);

const OF_FINDING: &[CsvColumn<LocatedFinding>] = &[
    ("frame", |it| it.anchor.frame.to_string()),
    ("severity", |it| it.finding.severity().to_string()),
    ("code", |it| it.finding.code().into()),
    ("text", |it| it.finding.text().into()),
    ("doubt", |it| cell(it.finding.doubt())),
    ("at_fault.role", |it| {
        cell(it.at_fault.and_then(|party_at_fault| party_at_fault.role).map(Role::name))
    }),
    ("at_fault.ip", |it| ip(it.at_fault.map(|party_at_fault| party_at_fault.endpoint))),
    ("at_fault.port", |it| port(it.at_fault.map(|party_at_fault| party_at_fault.endpoint))),
    ("src.ip", |it| ip(it.anchor.route.map(|route| route.source))),
    ("src.port", |it| port(it.anchor.route.map(|route| route.source))),
    ("dst.ip", |it| ip(it.anchor.route.map(|route| route.destination))),
    ("dst.port", |it| port(it.anchor.route.map(|route| route.destination))),
    ("protocol", |it| it.anchor.protocol.into()),
    ("message", |it| cell(it.anchor.message)),
    ("offset", |it| it.finding.offset().to_string()),
    ("length", |it| it.finding.length().to_string()),
    ("clause", |it| it.finding.clause()),
    ("frames", |it| it.frames.iter().map(u64::to_string).collect::<Vec<_>>().join(" ")),
];

const OF_LEG: &[CsvColumn<LegSummary>] = &[
    ("call", |leg| leg.call.to_string()),
    ("user", |leg| cell(leg.user.as_deref())),
    ("sip_identity", |leg| cell(leg.sip_identity.as_deref())),
    ("group", |leg| cell(leg.group.as_deref())),
    ("client.ip", |leg| ip(Some(leg.client))),
    ("client.port", |leg| port(Some(leg.client))),
    ("server.ip", |leg| ip(server(leg))),
    ("server.port", |leg| port(server(leg))),
    ("off_network", |leg| leg.off_network.to_string()),
    ("first_frame", |leg| leg.first.frame.to_string()),
    ("messages", |leg| (leg.from_client + leg.to_client).to_string()),
    ("encrypted_messages", |leg| leg.encrypted.to_string()),
    ("request_count", |leg| leg.requests.len().to_string()),
    ("granted", |leg| outcomes(leg, Outcome::Granted)),
    ("denied", |leg| outcomes(leg, Outcome::Denied)),
    ("unanswered", |leg| outcomes(leg, Outcome::Unanswered)),
    ("max_access_ms", |leg| cell(slowest_access(leg).map(Interval::as_millis))),
    ("burst_count", |leg| leg.bursts.len().to_string()),
    ("held_s", |leg| cell(held(leg).map(Interval::as_seconds))),
];

pub(crate) fn push_finding_header(out: &mut String) {
    push_header(out, OF_FINDING);
}

pub(crate) fn push_finding(out: &mut String, file: &str, located: &LocatedFinding) {
    push_cells(out, file, OF_FINDING, located);
}

pub(crate) fn push_leg_header(out: &mut String) {
    push_header(out, OF_LEG);
}

pub(crate) fn push_leg(out: &mut String, file: &str, leg: &LegSummary) {
    push_cells(out, file, OF_LEG, leg);
}

pub(super) fn push_header<T>(out: &mut String, columns: &[CsvColumn<T>]) {
    push_row(out, ["file"].into_iter().chain(columns.iter().map(|&(heading, _)| heading)));
}

pub(super) fn push_cells<T>(out: &mut String, file: &str, columns: &[CsvColumn<T>], item: &T) {
    push_row(out, [file.into()].into_iter().chain(columns.iter().map(|(_, cell)| cell(item))));
}

pub(super) fn cell(value: Option<impl ToString>) -> String {
    value.map_or_else(String::new, |value| value.to_string())
}

fn ip(endpoint: Option<SocketAddr>) -> String {
    cell(endpoint.map(|endpoint| endpoint.ip()))
}

fn port(endpoint: Option<SocketAddr>) -> String {
    cell(endpoint.map(|endpoint| endpoint.port()))
}

fn server(leg: &LegSummary) -> Option<SocketAddr> {
    (!leg.off_network).then_some(leg.peer)
}

fn outcomes(leg: &LegSummary, outcome: Outcome) -> String {
    leg.requests.iter().filter(|request| request.outcome == outcome).count().to_string()
}

/// Of the requests that KPI 1 applies to.
fn slowest_access(leg: &LegSummary) -> Option<Interval> {
    let direct = leg.requests.iter().filter(|request| request.is_direct());
    direct.filter_map(|request| request.access()).max().filter(|_| leg.timed)
}

/// Of the bursts whose end is known.
fn held(leg: &LegSummary) -> Option<Interval> {
    let lengths = leg.bursts.iter().filter_map(|burst| burst.length());
    lengths.reduce(|sum, length| sum + length).filter(|_| leg.timed)
}
