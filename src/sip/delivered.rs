//! Finds the I_MESSAGEs in a SIP message, wherever TS 24.379 and TS 33.180 let them travel.

use super::body::{self, ListedBody};
use super::message::{self, Headers};
use super::mime::{self, Completeness, Part};
use crate::keys::IMessage;
use crate::xml;

/// Only the start of one is needed for a bare key, so `octets` may be cut short.
pub(crate) fn i_messages(octets: &[u8]) -> Vec<IMessage> {
    let mut found = Vec::new();
    if message::may_start(octets)
        && let Some(end) = message::end_of_headers(octets)
    {
        let head = message::text(&octets[..end]);
        let body = Part::after(&Headers::parse(&head), &octets[end..], Completeness::Whole);
        if let Some(listed) = search(body, &mut found) {
            search(listed.part(), &mut found);
        }
    }
    found
}

/// Returns the body that a resource list holds, if there is one.
fn search(body: Part<'_>, found: &mut Vec<IMessage>) -> Option<ListedBody> {
    let mut listed = None;
    // What cannot be read is counted when the message is read as a whole.
    let _ = mime::walk(body, &mut |kind, part| match kind {
        "application/mikey" => {
            if let Some(message) = IMessage::read(part.octets) {
                found.push(message);
            }
        }
        "application/sdp" => found.extend(IMessage::in_sdp(&message::text(part.octets))),
        _ if kind.ends_with("+xml") => {
            let text = message::text(part.octets);
            if (text.contains("GKTP") || kind == "application/resource-lists+xml")
                && let Ok(document) = xml::parse(&text)
            {
                // Group keys, in a group document or in mcptt-info.
                let payloads =
                    document.descendants().filter(|it| it.tag_name().name().contains("GKTP"));
                let texts = payloads.filter_map(|payload| payload.text());
                found.extend(texts.filter_map(|text| IMessage::read(text.as_bytes())));
                if listed.is_none() {
                    listed = body::entries(&document).iter().find_map(|uri| ListedBody::of(uri));
                }
            }
        }
        _ => {}
    });
    listed
}
