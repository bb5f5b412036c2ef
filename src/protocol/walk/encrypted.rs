//! Describes an SRTCP packet that stays closed.

use super::header;
use crate::finding::{Code, Finding};
use crate::keys::DecryptFailure;
use crate::protocol::message::Message;
use crate::protocol::place::start::NAME;
use crate::protocol::schema::{Item, unkeyed};
use crate::protocol::tree::{self, Datum, Node};
use crate::rtcp::Trailer;

const CIPHERTEXT: Item = unkeyed("Protected name and fields");
const TRAILER: Item = unkeyed("SRTCP trailer");
const TAG: Item = unkeyed("Authentication tag");
const E_FLAG: Item = unkeyed("Encrypted");
const INDEX: Item = unkeyed("SRTCP index");
const MKI: Item = unkeyed("MKI");

pub(crate) enum Unopened {
    NoKeys,
    Lacking(DecryptFailure),
    TagFails,
}

/// Makes `message` the whole of a packet whose fields cannot or must not be shown.
pub(crate) fn describe(message: &mut Message, payload: &[u8], trailer: &Trailer, why: Unopened) {
    message.reset(payload, payload.len());
    header::read(message, Some(header::SSRC_AT), None);
    let nodes = &mut message.nodes;
    nodes.push(Node::raw(&CIPHERTEXT, NAME..trailer.start));
    let parent = nodes.len();
    let word = || trailer.index_word.clone();
    nodes.extend([
        Node::public(&TRAILER, trailer.start..payload.len(), Datum::Object),
        Node::raw(&TAG, trailer.tag.clone()),
        Node::public(&E_FLAG, word(), Datum::Flag(trailer.encrypted)).mask(1 << 31),
        Node::public(&INDEX, word(), Datum::Number(trailer.index.into())).mask(!(1 << 31)),
    ]);
    if !trailer.mki.is_empty() {
        nodes.push(Node::raw(&MKI, trailer.mki.clone()));
    }
    nodes[parent + 1..].sort_by_key(|node| node.span.range().start);
    tree::close(nodes, parent, payload.len());

    let key = match trailer.key_purpose(payload) {
        Some(purpose) => format!("the {purpose} that the MKI names"),
        None => "its key".into(),
    };
    let hidden = NAME..trailer.start;
    message.findings.push(match why {
        Unopened::NoKeys => Finding::new(
            Code::Encrypted,
            hidden,
            format!("to decode it, give {key} with --keys FILE"),
        ),
        Unopened::Lacking(lack) => Finding::new(Code::Encrypted, hidden, lack.to_string()),
        Unopened::TagFails => Finding::new(
            Code::AuthenticationFailed,
            trailer.tag.clone(),
            "the tag does not verify with the key given for this MKI: the key is wrong, or the \
             packet was changed",
        ),
    });
}
