//! Keeps the pseudonyms of a redacted message for when it is decoded again.
//!
//! A new redactor counts from 1, but findings use the pseudonyms that were given in reading.

use crate::protocol::Message;
use crate::protocol::schema::Privacy;
use crate::protocol::tree::{Datum, Node, Span};

/// Follows each value. UTF-8 never has it, whereas SDP has line breaks.
const END: u8 = 0xff;

/// Whether redaction has given the node a value that depends on the messages before it.
fn has_pseudonym(node: &Node) -> bool {
    match node.datum {
        Datum::Text(_) => {
            matches!(node.privacy, Privacy::Identity(_) | Privacy::Sentence | Privacy::Streams)
        }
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
        octets.push(END);
    }
}

/// `kept` is what [`push`] wrote for the same message.
pub(super) fn restore(message: &mut Message, kept: &[u8]) {
    let values = kept.split_inclusive(|&octet| octet == END);
    let mut pseudonyms = values.map(|value| &value[..value.len() - 1]);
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
