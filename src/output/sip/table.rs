//! SIP transactions for a person: a row for each, and a count of those that went wrong.

use crate::analysis::LinkedTransaction;
use crate::output::clock::{Clock, duration};
use crate::output::names::{SoleUsers, user_name};
use crate::output::style::{self, Look};
use crate::output::table::Align::{Left, Prose, Right};
use crate::output::table::Table;
use crate::sip::{Disposition, Transaction};
use crate::text::{counted, grouped};
use crate::time::Time;

/// After a name that is not from an MCPTT ID.
const MARK: char = '*';
const FOOTNOTE: &str = "* from the SIP identity: no readable body gives the MCPTT ID";

/// `start` is the time of the file's first frame.
pub(crate) fn push_table(
    out: &mut String,
    exchanges: &[LinkedTransaction],
    clock: &mut Clock,
    start: Option<Time>,
    look: Look,
) {
    let (table, footnote) = table("", exchanges, exchanges.iter(), clock, start);
    table.push(out, look);
    if let Some(footnote) = footnote {
        out.push_str(footnote);
        out.push('\n');
    }
    look.line(out, style::STRONG, &totals(exchanges));
}

/// The rows for `shown`, which are some of `all`, and the footnote that they need.
pub(in crate::output) fn table<'a>(
    title: &'static str,
    all: &[LinkedTransaction],
    shown: impl Iterator<Item = &'a LinkedTransaction>,
    clock: &mut Clock,
    start: Option<Time>,
) -> (Table, Option<&'static str>) {
    let columns = [
        ("Frame", Right),
        ("Time", Right),
        ("Call", Right),
        ("User", Left),
        ("Method", Left),
        ("Request", Prose),
        ("Took", Right),
        ("Outcome", Prose),
    ];
    let users = SoleUsers::of(all);
    let mut has_mark = false;
    let rows = shown.map(|LinkedTransaction { transaction, call, .. }| {
        let name = users.of_client(transaction).map(user_name);
        has_mark |= name.is_none();
        [
            transaction.request.frame.to_string(),
            clock.text(Some(transaction.request.time), start),
            call.map_or_else(String::new, |call| call.to_string()),
            name.unwrap_or_else(|| stand_in(transaction)),
            transaction.method.name().into(),
            transaction.request_in_words(),
            transaction.time_taken().map_or_else(String::new, duration),
            transaction.outcome_in_words(),
        ]
    });
    (Table::new(title, columns, rows), has_mark.then_some(FOOTNOTE))
}

fn stand_in(transaction: &Transaction) -> String {
    format!("{}{MARK}", transaction.sip_identity.as_deref().map_or("anonymous".into(), user_name))
}

/// `12 transactions: 2 failed, 1 with no final answer in the capture`
fn totals(exchanges: &[LinkedTransaction]) -> String {
    let count = |test: fn(&Transaction) -> bool| {
        exchanges.iter().filter(|exchange| test(&exchange.transaction)).count() as u64
    };
    let troubles = [
        (count(|it| it.disposition() == Some(Disposition::Failed)), "failed"),
        (count(|it| !it.not_affiliated.is_empty()), "with a group not affiliated"),
        (count(|it| !it.not_activated.is_empty()), "with an alias not activated"),
        (count(|it| it.status.is_none()), "with no final answer in the capture"),
    ];
    let troubles = troubles.iter().filter(|(count, _)| *count > 0);
    let troubles: Vec<_> =
        troubles.map(|(count, what)| format!("{} {what}", grouped(*count))).collect();
    let troubles = if troubles.is_empty() { "none failed".into() } else { troubles.join(", ") };
    format!("{}: {troubles}", counted(exchanges.len(), "transaction"))
}
