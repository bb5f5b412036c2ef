//! A SIP message as a tree like that of any other message, and the MCData messages in its body.
//!
//! A value is secret, personal or public. The tree starts from a wholly masked copy of the message,
//! and uncovers only what the tables here name, less its secrets. So a secret never reaches a view.
//! Redaction then masks again all that is not marked public.

mod body;
mod builder;
pub(crate) mod headers;
mod mikey;
mod privacy;
pub(crate) mod sdp;
pub(crate) mod start_line;
mod summary;
pub(crate) mod xml;

use builder::Builder;

use super::message::{self, Headers};
use super::mime::{self, Completeness, Part};
use super::parsed::SipMessage;
use crate::finding::Finding;
use crate::net::Ending;
use crate::protocol::Decoder;
use crate::protocol::schema::{Carrier, Party, Protocol};

/// Its messages and fields are in the tables of this module.
pub(crate) static SIP: Protocol = Protocol {
    name: "SIP",
    carrier: Carrier::Sip,
    document: "RFC 3261",
    clause: "7",
    has_ack_bit: false,
    messages: &[],
    fields: &[],
};

/// Adds the tree of the SIP message in `octets`, with the `findings` that were made in reading it.
pub(crate) fn add_sip(decoder: &mut Decoder, octets: &[u8], ending: Ending, findings: &[Finding]) {
    let completeness = completeness(ending);
    let parsed = match completeness {
        Completeness::Whole => SipMessage::read(octets),
        Completeness::Cut => SipMessage::read_start(octets),
    };
    let (message, _) = decoder.add_message();
    let listed = parsed.as_ref().map_or(Party::User, SipMessage::listed_party);
    let mut builder = Builder::new(message, octets, listed);
    summary::add(&mut builder, parsed.as_ref());
    let definition = body::sip_message(&mut builder, octets, completeness, mime::MAX_NESTING);
    message.protocol = Some(&SIP);
    message.definition = Some(definition);
    message.findings.extend_from_slice(findings);
    if completeness == Completeness::Cut {
        message.partial = true;
        message.findings.push(Finding::cut_off(octets.len(), "message"));
    }
}

/// Whether a SIP message or a MIME entity is worth searching for MCData messages.
pub(crate) fn may_hold_mcdata(octets: &[u8]) -> bool {
    memchr::memmem::find(octets, b"mcdata").is_some()
}

/// Adds the MCData messages in the body of a SIP message or a MIME entity, one for each part.
pub(crate) fn add_mcdata(decoder: &mut Decoder, octets: &[u8], ending: Ending) {
    let Some(end) = message::end_of_headers(octets) else { return };
    let head = message::text(&octets[..end]);
    let whole = Part::after(&Headers::parse(&head), &octets[end..], completeness(ending));
    // What cannot be unpacked is counted when the message is parsed.
    let _ = mime::walk(whole, &mut |kind, part| {
        if body::is_mcdata(kind) {
            let is_cut = part.completeness == Completeness::Cut;
            decoder.add_mcdata(part.octets, if is_cut { Ending::Cut(0) } else { Ending::Whole });
        }
    });
}

fn completeness(ending: Ending) -> Completeness {
    if matches!(ending, Ending::Cut(_)) { Completeness::Cut } else { Completeness::Whole }
}
