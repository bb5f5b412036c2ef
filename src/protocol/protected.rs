//! Tells SRTCP from plain RTCP, and describes a packet that stays closed.

use super::extent::Start;
use super::header;
use super::layout::Body;
use super::message::{Message, Srtcp};
use super::schema::{Item, unkeyed};
use super::tree::{self, Datum, Node};
use crate::finding::{Code, Finding};
use crate::rtcp::{self, Header, Trailer};

const CIPHERTEXT: Item = unkeyed("Protected name and fields");
const TRAILER: Item = unkeyed("SRTCP trailer");
const TAG: Item = unkeyed("Authentication tag");
const E_FLAG: Item = unkeyed("Encrypted");
const INDEX: Item = unkeyed("SRTCP index");
const MKI: Item = unkeyed("MKI");

#[derive(Clone, Copy)]
pub(super) enum Why {
    NoKeys,
    NoKeyFits,
    TagFails,
}

/// What reads as plain RTCP to its last octet is plain.
pub(super) fn may_be(payload: &[u8]) -> bool {
    Header::of(payload).is_some_and(Header::is_rtcp) && !rtcp::is_chain(payload)
}

/// Whether the payload is SRTCP with this trailer, when no key can say.
pub(super) fn fits(payload: &[u8], trailer: &Trailer) -> bool {
    if !trailer.is_plausible(payload) {
        return false;
    }
    let reads_as_fields = |end| {
        Start::of(payload)
            .is_some_and(|start| Body::new(&payload[..end], &start).is_well_formed(start.size))
    };
    // A length that is too short is the simpler explanation.
    if reads_as_fields(payload.len()) {
        return false;
    }
    if !trailer.encrypted {
        return rtcp::is_chain(&payload[..trailer.start]);
    }
    // A sender that takes 8.1.2 by the letter leaves the name in clear, but not the fields.
    payload[1] == rtcp::APP && trailer.start >= header::SIZE && !reads_as_fields(trailer.start)
}

pub(super) fn facts(payload: &[u8], trailer: &Trailer, authenticated: bool) -> Srtcp {
    let (mki, key_purpose) = (payload[trailer.mki.clone()].to_vec(), trailer.key_purpose(payload));
    Srtcp { index: trailer.index, mki, key_purpose, encrypted: trailer.encrypted, authenticated }
}

/// Makes `message` the whole of a packet whose fields cannot or must not be shown.
pub(super) fn sealed(message: &mut Message, payload: &[u8], trailer: &Trailer, why: Why) {
    message.reset(payload, payload.len());
    header::read(message, true, None);
    let nodes = &mut message.nodes;
    nodes.push(Node::raw(&CIPHERTEXT, header::NAME..trailer.start));
    let parent = nodes.len();
    let word = || trailer.index_word.clone();
    nodes.extend([
        Node::public(&TRAILER, trailer.start..payload.len(), Datum::Object),
        Node::raw(&TAG, trailer.tag.clone()),
        Node::public(&E_FLAG, word(), Datum::Flag(trailer.encrypted)).mask(1 << 31),
        Node::public(&INDEX, word(), Datum::Number(trailer.index.into())).mask(!(1 << 31)),
    ]);
    nodes.extend((!trailer.mki.is_empty()).then(|| Node::raw(&MKI, trailer.mki.clone())));
    nodes[parent + 1..].sort_by_key(|node| node.span.range().start);
    tree::close(nodes, parent, payload.len());

    let key = match trailer.key_purpose(payload) {
        Some(purpose) => format!("the {purpose} that the MKI names"),
        None => "its key".into(),
    };
    let hidden = header::NAME..trailer.start;
    message.findings.push(match why {
        Why::NoKeys => Finding::new(Code::Encrypted, hidden, format!("to decode it, give {key} with --keys FILE")),
        Why::NoKeyFits => {
            Finding::new(Code::Encrypted, hidden, format!("no key in the --keys file opens it; add {key}"))
        }
        Why::TagFails => Finding::new(
            Code::AuthenticationFailed,
            trailer.tag.clone(),
            "the tag does not verify with the key given for this MKI: the key is wrong, or the packet was changed",
        ),
    });
}
