//! Keeps the pseudonyms of a redacted message, one to a line, for when it is decoded again.
//!
//! A new redactor counts from 1, but findings use the pseudonyms that were given in reading.

use crate::protocol::Message;
use crate::protocol::schema::Privacy;
use crate::protocol::tree::{Datum, Node, Span};

/// Whether redaction has given the node a value that depends on the messages before it.
fn has_pseudonym(node: &Node) -> bool {
    match node.datum {
        Datum::Text(_) => matches!(node.privacy, Privacy::Identity(_)),
        Datum::Address(_) => node.privacy != Privacy::Public,
        _ => false,
    }
}

pub(super) fn push(octets: &mut Vec<u8>, message: &Message) {
    for node in message.nodes.iter().filter(|node| has_pseudonym(node)) {
        match node.datum {
            Datum::Address(address) => octets.extend(address.to_string().bytes()),
            Datum::Text(span) => octets.extend(message.resolve(span)),
            _ => {}
        }
        octets.push(b'\n');
    }
}

/// `kept` is what [`push`] wrote for the same message.
pub(super) fn restore(message: &mut Message, kept: &[u8]) {
    let lines = kept.split_inclusive(|&octet| octet == b'\n');
    let mut pseudonyms = lines.map(|line| &line[..line.len() - 1]);
    for node in message.nodes.iter_mut().filter(|node| has_pseudonym(node)) {
        node.datum = match (node.datum, pseudonyms.next()) {
            (_, None) => Datum::MaskedText,
            (Datum::Address(_), Some(address)) => {
                String::from_utf8_lossy(address).parse().map_or(Datum::Masked, Datum::Address)
            }
            (_, Some(text)) => {
                let span = Span::of(0..text.len()).in_annex(message.annex.len());
                message.annex.extend_from_slice(text);
                Datum::Text(span)
            }
        };
    }
}
