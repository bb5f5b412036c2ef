//! MCData's short messages and files: the table of `data`, `flow` and the report, and the records.

use std::sync::Arc;

use serde::Serialize;

use super::clock::{Clock, duration};
use super::fit::shortened;
use super::names::{client_name, listed, user_name};
use super::records::{InFile, push_line};
use super::spreadsheet::{CsvColumn, cell, push_cells, push_header};
use super::style::{self, Look, Margin};
use super::table::Align::{Left, Prose, Right};
use super::table::Table;
use crate::mcdata::{DataKind, DataMessage, Recipient};
use crate::select::Hosts;
use crate::sip::Transaction;
use crate::text::{counted, escaped};
use crate::time::{Interval, Moment, Time};

pub(crate) const TITLE: &str = "Short messages and files";
pub(crate) const FOOTNOTE: &str = "Delivered and Read run from the message's frame to the \
    recipient's notification. 'Not seen' means that one was asked for, and the capture has none.";
/// So many characters of a text or a URL are shown in the table.
const TEXT_SHOWN: usize = 40;

/// A row for each recipient. `start` is the time of the capture's first frame.
pub(super) fn table<'a>(
    title: &'static str,
    messages: impl Iterator<Item = &'a DataMessage>,
    clock: &mut Clock,
    start: Option<Time>,
    hosts: Hosts,
) -> Table {
    let columns = [
        ("Frame", Right),
        ("Time", Right),
        ("From", Left),
        ("Message", Prose),
        ("Answer", Right),
        ("Recipient", Left),
        ("Delivered", Right),
        ("Read", Right),
    ];
    let mut rows = Vec::new();
    for message in messages {
        let sender = match message.client {
            Some(client) => client_name(message.sender.as_deref(), client.ip(), hosts),
            None => cell(message.sender.as_deref().map(user_name)),
        };
        let mut about = [
            message.first.frame.to_string(),
            clock.text(Some(message.first.time), start),
            sender,
            in_words(message),
            message.request.as_ref().map_or_else(String::new, |it| {
                it.status.map_or("none".into(), |it| it.to_string())
            }),
        ];
        let recipients = message.recipients.iter().map(|it| recipient_cells(message, it, hosts));
        let nobody = message.recipients.is_empty().then(Default::default);
        for [recipient, delivered, read] in recipients.chain(nobody) {
            let [frame, time, sender, words, answer] = std::mem::take(&mut about);
            rows.push([frame, time, sender, words, answer, recipient, delivered, read]);
        }
    }
    Table::new(title, columns, rows)
}

/// `to fire: "Stage at the north gate"`
fn in_words(message: &DataMessage) -> String {
    let called = message.request.iter().flat_map(|request| &request.called_users);
    let to = listed(message.group.iter().chain(called).map(|name| user_name(name)), 3);
    let kind = if message.offer.kind == DataKind::File { "file" } else { "SDS" };
    let mut words = if to.is_empty() { kind.into() } else { format!("{kind} to {to}") };
    if let Some(text) = &message.offer.text {
        words += &format!(": \"{}\"", escaped(&shortened(text, TEXT_SHOWN)));
    }
    let is_other =
        |it: &&Arc<Transaction>| message.request.as_ref().is_none_or(|own| !Arc::ptr_eq(own, it));
    let others = message.refusals.iter().filter(is_other);
    let others =
        listed(others.map(|it| format!("frame {} ({})", it.request.frame, cell(it.status))), 3);
    if !others.is_empty() {
        words += &format!("; refused with the same IDs in {others}");
    }
    words
}

fn recipient_cells(message: &DataMessage, recipient: &Recipient, hosts: Hosts) -> [String; 3] {
    let name = match recipient.route {
        Some(route) => client_name(recipient.user.as_deref(), route.destination.ip(), hosts),
        None => cell(recipient.user.as_deref().map(user_name)),
    };
    let refusal = match recipient.request.as_ref().map(|request| request.status) {
        Some(Some(status @ 300..)) => Some(format!("SIP {status}")),
        Some(None) => Some("no answer".into()),
        _ => None,
    };
    let report = |at: Option<Moment>, is_asked: bool| match at {
        Some(_) => delay(message, at).map_or("yes".into(), duration),
        None => cell(is_asked.then_some("not seen")),
    };
    let delivered = match (recipient.delivered, recipient.other.map(String::from).or(refusal)) {
        (None, Some(why)) => why,
        (at, _) => report(at, message.offer.asks_delivery),
    };
    [name, delivered, report(recipient.read, message.offer.asks_read)]
}

/// `None` too if the capture's clock puts the notification before the message.
fn delay(message: &DataMessage, at: Option<Moment>) -> Option<Interval> {
    Some(at?.time - message.first.time).filter(|&delay| delay >= Interval(0))
}

/// The table, its footnote and a count.
pub(crate) fn push_table(
    out: &mut String,
    title: &'static str,
    messages: &[DataMessage],
    clock: &mut Clock,
    start: Option<Time>,
    look: Look,
) {
    table(title, messages.iter(), clock, start, look.hosts).push(out, look);
    let margin = Margin::hanging("", "");
    look.paragraph(out, &margin, (style::FAINT, usize::MAX), FOOTNOTE);
    let refused = match messages.iter().map(|message| message.refusals.len()).sum::<usize>() {
        0 => "none".into(),
        count => counted(count, "request"),
    };
    out.push('\n');
    let count = format!("{}; the server refused {refused}", counted(messages.len(), "message"));
    look.line(out, style::STRONG, &count);
}

#[derive(Serialize)]
struct DataRecord<'a> {
    frame: u64,
    kind: &'static str,
    conversation_id: &'a str,
    message_id: &'a str,
    sender: Option<&'a str>,
    group: Option<&'a str>,
    called_users: Vec<&'a str>,
    status: Option<u16>,
    asks_delivery: bool,
    asks_read: bool,
    text: Option<&'a str>,
    recipients: Vec<RecipientRecord<'a>>,
}

#[derive(Default, Serialize)]
struct RecipientRecord<'a> {
    user: Option<&'a str>,
    status: Option<u16>,
    delivered_ms: Option<f64>,
    read_ms: Option<f64>,
    disposition: Option<&'static str>,
}

impl<'a> DataRecord<'a> {
    fn of(message: &'a DataMessage) -> Self {
        let recipient = |recipient: &'a Recipient| RecipientRecord {
            user: recipient.user.as_deref(),
            status: recipient.request.as_ref().and_then(|request| request.status),
            delivered_ms: delay(message, recipient.delivered).map(Interval::as_millis),
            read_ms: delay(message, recipient.read).map(Interval::as_millis),
            disposition: recipient.other,
        };
        let called = message.request.iter().flat_map(|request| &request.called_users);
        Self {
            frame: message.first.frame,
            kind: if message.offer.kind == DataKind::File { "file" } else { "sds" },
            conversation_id: &message.id.conversation,
            message_id: &message.id.message,
            sender: message.sender.as_deref(),
            group: message.group.as_deref(),
            called_users: called.map(|user| &**user).collect(),
            status: message.request.as_ref().and_then(|request| request.status),
            asks_delivery: message.offer.asks_delivery,
            asks_read: message.offer.asks_read,
            text: message.offer.text.as_deref(),
            recipients: message.recipients.iter().map(recipient).collect(),
        }
    }
}

pub(crate) fn push_json(out: &mut String, file: &str, message: &DataMessage) {
    push_line(out, &InFile { file, record: DataRecord::of(message) });
}

type CsvRow<'a> = (&'a DataRecord<'a>, &'a RecipientRecord<'a>);

fn csv_columns<'a>() -> [CsvColumn<CsvRow<'a>>; 16] {
    [
        ("frame", |(it, _)| it.frame.to_string()),
        ("kind", |(it, _)| it.kind.into()),
        ("conversation_id", |(it, _)| it.conversation_id.into()),
        ("message_id", |(it, _)| it.message_id.into()),
        ("sender", |(it, _)| cell(it.sender)),
        ("group", |(it, _)| cell(it.group)),
        ("called_users", |(it, _)| it.called_users.join(" ")),
        ("status", |(it, _)| cell(it.status)),
        ("asks_delivery", |(it, _)| it.asks_delivery.to_string()),
        ("asks_read", |(it, _)| it.asks_read.to_string()),
        ("text", |(it, _)| cell(it.text)),
        ("recipients.user", |(_, it)| cell(it.user)),
        ("recipients.status", |(_, it)| cell(it.status)),
        ("recipients.delivered_ms", |(_, it)| cell(it.delivered_ms)),
        ("recipients.read_ms", |(_, it)| cell(it.read_ms)),
        ("recipients.disposition", |(_, it)| cell(it.disposition)),
    ]
}

pub(crate) fn push_csv_header(out: &mut String) {
    push_header(out, &csv_columns());
}

/// A row for each recipient, or one if there is none.
pub(crate) fn push_csv(out: &mut String, file: &str, message: &DataMessage) {
    let record = DataRecord::of(message);
    let nobody = record.recipients.is_empty().then(RecipientRecord::default);
    for recipient in record.recipients.iter().chain(&nobody) {
        push_cells(out, file, &csv_columns(), &(&record, recipient));
    }
}
