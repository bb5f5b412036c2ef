//! SIP transactions for a program, as JSON or CSV. `docs/json.md` is the contract.

use std::collections::HashMap;
use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;

use serde::Serialize;
use serde_json::Value;

use crate::analysis::LinkedTransaction;
use crate::output::csv::push_row;
use crate::output::records;
use crate::role::Role;
use crate::select::Hosts;
use crate::sip::{CallId, Captured, Indication, Membership, Transaction};
use crate::time::{Interval, Time};

/// Each is the path of a value in the JSON record.
const CSV_COLUMNS: &[&str] = &[
    "file",
    "frame",
    "time_relative",
    "src.ip",
    "src.port",
    "dst.ip",
    "dst.port",
    "method",
    "call_id",
    "purpose",
    "user",
    "sip_identity",
    "group",
    "called_users",
    "session_type",
    "functional_alias",
    "emergency",
    "imminent_peril",
    "alert",
    "affiliations",
    "status",
    "answer_frame",
    "answer_ms",
    "warning.value",
    "warning.name",
    "call",
    "first_grant_ms",
    "not_affiliated",
    "caller",
    "requester",
    "service",
    "request_captured",
    "aliases",
    "not_activated",
];

#[derive(Serialize)]
struct TransactionRecord<'a> {
    file: &'a str,
    frame: u64,
    time_relative: Option<f64>,
    src: HostRecord,
    dst: HostRecord,
    method: &'static str,
    call_id: String,
    purpose: &'static str,
    user: Option<&'a str>,
    sip_identity: Option<&'a str>,
    group: Option<&'a str>,
    called_users: Option<Vec<&'a str>>,
    session_type: Option<&'static str>,
    functional_alias: Option<&'a str>,
    emergency: Option<bool>,
    imminent_peril: Option<bool>,
    alert: Option<bool>,
    affiliations: Option<Vec<AffiliationRecord<'a>>>,
    status: Option<u16>,
    answer_frame: Option<u64>,
    answer_ms: Option<f64>,
    warning: Option<WarningRecord>,
    call: Option<usize>,
    first_grant_ms: Option<f64>,
    not_affiliated: Option<Vec<&'a str>>,
    caller: Option<&'a str>,
    requester: Option<&'static str>,
    service: &'static str,
    request_captured: &'static str,
    aliases: Option<Vec<AliasRecord<'a>>>,
    not_activated: Option<Vec<&'a str>>,
}

#[derive(Serialize)]
struct HostRecord {
    ip: IpAddr,
    port: u16,
    #[serde(skip_serializing_if = "Option::is_none")]
    host: Option<&'static str>,
}

#[derive(Serialize)]
struct AffiliationRecord<'a> {
    group: &'a str,
    status: Option<&'static str>,
}

#[derive(Serialize)]
struct AliasRecord<'a> {
    alias: &'a str,
    status: Option<&'static str>,
}

#[derive(Serialize)]
struct WarningRecord {
    value: u16,
    name: Option<&'static str>,
}

/// Writes the records of one input.
pub(crate) struct Records<'a> {
    file: &'a str,
    /// The time of its first frame.
    start: Option<Time>,
    hosts: Hosts,
    /// The numbers that stand for redacted Call-IDs.
    pseudonyms: HashMap<CallId, usize>,
}

pub(crate) fn push_csv_header(out: &mut String) {
    push_row(out, CSV_COLUMNS);
}

impl<'a> Records<'a> {
    pub fn new(file: &'a str, start: Option<Time>, hosts: Hosts) -> Self {
        Self { file, start, hosts, pseudonyms: HashMap::new() }
    }

    pub fn push_json(&mut self, out: &mut String, exchange: &'a LinkedTransaction) {
        records::push_line(out, &self.record(exchange));
    }

    pub fn push_csv(&mut self, out: &mut String, exchange: &'a LinkedTransaction) {
        let record = serde_json::to_value(self.record(exchange)).unwrap_or_default();
        let value = |path: &str| path.split('.').fold(&record, |value, key| &value[key]);
        push_row(out, CSV_COLUMNS.iter().map(|path| cell(value(path))));
    }

    fn record(&mut self, exchange: &'a LinkedTransaction) -> TransactionRecord<'a> {
        let LinkedTransaction { transaction: it, call, .. } = exchange;
        let flag = |indication: Option<Indication>| indication?.as_bool();
        TransactionRecord {
            file: self.file,
            frame: it.request.frame,
            time_relative: self.start.map(|start| (it.request.time - start).as_seconds()),
            src: self.host(it.route.source),
            dst: self.host(it.route.destination),
            method: it.method.name(),
            call_id: self.call_id(it),
            purpose: it.purpose.name(),
            user: it.user.as_deref(),
            sip_identity: it.sip_identity.as_deref(),
            group: it.group.as_deref(),
            called_users: unless_empty(&it.called_users),
            session_type: it.session_type.map(|session_type| session_type.name()),
            functional_alias: it.functional_alias.as_deref(),
            emergency: flag(it.indications.emergency),
            imminent_peril: flag(it.indications.imminent_peril),
            alert: flag(it.indications.alert),
            affiliations: it.affiliations.as_ref().map(|all| all.iter().map(affiliation).collect()),
            status: it.status,
            answer_frame: it.answer.map(|answer| answer.frame),
            answer_ms: it.time_taken().map(Interval::as_millis),
            warning: it.warning.map(|it| WarningRecord { value: it.code(), name: it.meaning() }),
            call: *call,
            first_grant_ms: time_to_grant(exchange).map(Interval::as_millis),
            not_affiliated: unless_empty(&it.not_affiliated),
            caller: it.caller.as_deref(),
            requester: it.requester.map(Role::name),
            service: it.service.name(),
            request_captured: match it.captured {
                Captured::Whole => "whole",
                Captured::InPart => "part",
                Captured::Not => "none",
            },
            aliases: (!it.aliases.is_empty()).then(|| it.aliases.iter().map(alias).collect()),
            not_activated: unless_empty(&it.not_activated),
        }
    }

    fn host(&self, endpoint: SocketAddr) -> HostRecord {
        HostRecord {
            ip: endpoint.ip(),
            port: endpoint.port(),
            host: self.hosts.name(endpoint.ip()),
        }
    }

    fn call_id(&mut self, transaction: &Transaction) -> String {
        if let Some(call_id) = &transaction.call_id {
            return call_id.to_string();
        }
        let next = self.pseudonyms.len() + 1;
        format!("call-id-{}", self.pseudonyms.entry(transaction.own_call).or_insert(next))
    }
}

/// From the request to its client's first grant, if the capture shows both, and in that order.
pub(in crate::output) fn time_to_grant(exchange: &LinkedTransaction) -> Option<Interval> {
    let wait = exchange.first_grant?.time - exchange.transaction.request.time;
    (exchange.transaction.captured != Captured::Not && wait >= Interval(0)).then_some(wait)
}

fn affiliation(membership: &Membership) -> AffiliationRecord<'_> {
    AffiliationRecord { group: &membership.uri, status: membership.status.map(|it| it.name()) }
}

fn alias(membership: &Membership) -> AliasRecord<'_> {
    AliasRecord { alias: &membership.uri, status: membership.status.map(|it| it.name()) }
}

fn unless_empty(uris: &[Arc<str>]) -> Option<Vec<&str>> {
    (!uris.is_empty()).then(|| uris.iter().map(|uri| &**uri).collect())
}

/// The entries of a list are parted by spaces, and an affiliation or an alias is `URI=status`.
fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(entries) => entries.iter().map(cell).collect::<Vec<_>>().join(" "),
        Value::Object(_) => {
            let sign = if value["status"].is_null() { "" } else { "=" };
            cell(&value["group"]) + &cell(&value["alias"]) + sign + &cell(&value["status"])
        }
        Value::Bool(_) | Value::Number(_) => value.to_string(),
    }
}
