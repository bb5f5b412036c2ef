//! Takes the mark `Public` from whatever may be something else than it was read as.
//!
//! One wrong ID, length or count makes a position or a name read as an SSRC, or as the ID and
//! length of another field. This is done while decoding, since `--allow` drops findings before
//! redaction sees them.

use crate::finding::{Code, Finding};
use crate::protocol::message::Message;
use crate::protocol::place::body::Site;
use crate::protocol::place::legacy::Legacy;
use crate::protocol::schema::Privacy;
use crate::protocol::tree::{Datum, Node, NodeRole};

pub(crate) fn conceal<'a>(nodes: impl IntoIterator<Item = &'a mut Node>) {
    for node in nodes {
        if node.privacy == Privacy::Public {
            node.privacy = Privacy::Personal;
        }
    }
}

/// Judges the nodes of a field's value by the findings that it drew.
pub(crate) fn review_value(nodes: &mut [Node], field: &Site, findings: &[Finding]) {
    let has = |codes: &[Code]| findings.iter().any(|finding| codes.contains(&finding.code));
    let broken =
        has(&[Code::FieldLength, Code::CountMismatch, Code::InvalidMikey, Code::UnknownField]);
    if broken || field.legacy == Some(Legacy::SsrcsWithoutLength) {
        // It may have swallowed another field.
        conceal(nodes);
    } else if field.value.len() > 2
        && has(&[Code::SpareNotZero, Code::InvalidText, Code::UnexpectedField])
    {
        // It may be another field under a wrong ID. A code that has a name says next to nothing.
        let is_named = |node: &Node| matches!(node.datum, Datum::Code { name: Some(_), .. });
        conceal(nodes.iter_mut().filter(|node| !is_named(node)));
    }
}

/// Conceals the value of the field that `offset` lies in.
pub(crate) fn conceal_value_at(nodes: &mut [Node], offset: usize) {
    let holds = |node: &Node| {
        matches!(node.role, NodeRole::Field(_)) && node.span.range().contains(&offset)
    };
    if let Some(field) = nodes.iter().position(holds) {
        let parts = field + 1..=field + nodes[field].descendants as usize;
        conceal(
            nodes[parts]
                .iter_mut()
                .filter(|part| !matches!(part.role, NodeRole::Id | NodeRole::Length)),
        );
    }
}

/// After a length that is too short, the rest of a value reads as fields, mostly unknown ones. So
/// in a message with a sign of that, all is concealed from the first field that is unknown or
/// follows the sign, to the last that could not be read.
pub(crate) fn review_message(message: &mut Message) {
    let signs = [
        Code::FieldLength,
        Code::FieldOverrun,
        Code::PaddingNotZero,
        Code::CountMismatch,
        Code::InvalidUri,
        Code::InvalidMikey,
    ];
    let found = message.findings.iter().filter(|finding| signs.contains(&finding.code));
    let Some(sign) = found.map(Finding::offset).min() else { return };
    let is_unread = |node: &Node| matches!(node.datum, Datum::Unread { .. });
    let is_astray = |node: &Node| match node.role {
        NodeRole::Field(id) => {
            node.span.range().start > sign
                || message.protocol.is_some_and(|protocol| protocol.field(id).is_none())
        }
        _ => false,
    };
    let start = message.nodes.iter().position(is_astray);
    if let Some((start, last)) = start.zip(message.nodes.iter().rposition(is_unread))
        && start <= last
    {
        let end = last + message.nodes[last].descendants as usize;
        conceal(&mut message.nodes[start..=end]);
    }
}
