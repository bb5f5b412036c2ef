//! Checks of the fields of one message against each other and against the message's table.

use std::ops::Range;

use super::doubt;
use super::ids::IdSet;
use crate::finding::{Code, Finding};
use crate::protocol::field::{Field, Value};
use crate::protocol::message::Message;
use crate::protocol::place::body::Body;
use crate::protocol::schema::{FieldDef, MessageDef, Together};
use crate::protocol::tables::mcpt;
use crate::protocol::tables::parts::queue;
use crate::protocol::tree::{Datum, NodeRole, Slot};
use crate::text::counted;

pub(crate) fn check(message: &mut Message, body: &Body<'_>, seen: &IdSet) {
    let Some(definition) = body.message else { return };
    let clause = || body.protocol.cite(definition.clause);
    let is_complete = |rows: &[FieldDef]| rows.iter().all(|row| seen.contains(row.id));
    if !message.partial && !is_complete(definition.required) {
        let finding =
            absent(body, definition, seen, definition.required, Code::MissingField, "must have");
        message.findings.push(finding.under(clause()));
    }
    if !message.partial && !is_complete(definition.usual) {
        let finding =
            absent(body, definition, seen, definition.usual, Code::FieldOmitted, "normally has");
        message.findings.push(finding.under(clause()));
    }
    match definition.together {
        Together::Queue if !message.partial && seen.contains(mcpt::QUEUE_SIZE.id) => {
            if let Some(finding) = queue_size(message).or_else(|| incomplete_set(message)) {
                message.findings.push(finding.under(clause()));
            }
        }
        Together::Lists([leader, others @ ..]) if seen.contains(leader.id) => {
            if let Some(finding) = parallel_lists(message, leader, others) {
                doubt::conceal_value_at(&mut message.nodes, finding.offset());
                message.findings.push(finding.under(clause()));
            }
        }
        _ => {}
    }
}

#[cold]
fn absent(
    body: &Body<'_>,
    message: &MessageDef,
    seen: &IdSet,
    rows: &[FieldDef],
    code: Code,
    verb: &str,
) -> Finding {
    let absent = rows.iter().filter(|row| !seen.contains(row.id));
    let labels: Vec<_> = absent.map(|row| row.item.label).collect();
    let (end, are) = (body.octets.len(), if labels.len() == 1 { "it is" } else { "they are" });
    let text = format!("{} {verb} {}, but {are} absent", message.name, labels.join(" and "));
    Finding::new(code, end..end, text)
}

fn by_id(message: &Message, id: u8) -> Option<Field<'_>> {
    message
        .tree()
        .find(|field| field.node().role == NodeRole::Field(id) && field.node().slot == Slot::Named)
}

fn queue_size(message: &Message) -> Option<Finding> {
    let field = by_id(message, mcpt::QUEUE_SIZE.id)?.inner();
    let Value::Number(size) = field.value() else { return None };
    let sets = message.tree().filter(|field| field.key() == Some(queue::SET.key)).count();
    let text = || {
        format!("Queue Size is {size}, but the message has {}", counted(sets, "queued participant"))
    };
    (size != sets as i64)
        .then(|| Finding::new(Code::CountMismatch, field.node().span.range(), text()))
}

fn incomplete_set(message: &Message) -> Option<Finding> {
    message.tree().filter(|field| field.key() == Some(queue::SET.key)).find_map(|set| {
        if set.children().count() == queue::MEMBERS.len() {
            return None;
        }
        // A bare SSRC is no field, and a broken field has lost its key, but both have the label.
        let has = |row: &FieldDef| set.children().any(|member| member.label() == row.item.label);
        let absent = queue::MEMBERS.iter().find(|row| !has(row))?.item.label;
        let text = format!("each queued participant must have {absent}, but this one has none");
        Some(Finding::new(Code::MissingField, set.node().span.range(), text))
    })
}

/// Reports the first list whose count differs from that of the leading one.
fn parallel_lists(message: &Message, leader: &FieldDef, others: &[FieldDef]) -> Option<Finding> {
    let (expected, _) = count_of(message, leader)?;
    others.iter().find_map(|other| {
        let (entries, octets) =
            count_of(message, other).filter(|(entries, _)| *entries != expected)?;
        let text = format!(
            "{} should have as many entries as {}, which has {expected}, but has {entries}",
            other.item.label, leader.item.label
        );
        Some(Finding::new(Code::CountMismatch, octets, text))
    })
}

/// A list's count and where it is. A list that is at odds with itself has its finding already.
fn count_of(message: &Message, row: &FieldDef) -> Option<(i64, Range<usize>)> {
    let list = by_id(message, row.id).filter(|list| list.node().datum == Datum::List)?;
    let count = list.children().find(|child| child.node().role == NodeRole::Value)?;
    let Value::Number(entries) = count.value() else { return None };
    let at_odds = message.findings.iter().any(|finding| {
        matches!(finding.code, Code::CountMismatch | Code::FieldLength)
            && list.node().span.range().contains(&finding.offset())
    });
    (!at_odds).then(|| (entries, count.node().span.range()))
}
