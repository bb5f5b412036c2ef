//! The faults of a single SIP message: a wrong Content-Length, and XML that is not well-formed.

use super::framing::without_filler;
use super::message::{self, Headers};
use super::mime::{self, Completeness, Part};
use crate::finding::{Code, Finding};
use crate::text::counted;
use crate::xml::{self, XmlError};

/// Content-Length, if it is not the size of `body`. Line breaks after a body harm nobody.
pub(super) fn wrong_length(headers: &Headers<'_>, body: &[u8]) -> Option<usize> {
    let stated = headers.content_length()?;
    body.get(stated..).is_none_or(|beyond| !without_filler(beyond).is_empty()).then_some(stated)
}

pub(super) fn sip_length(message: &[u8], stated: usize, body: &[u8]) -> Finding {
    let size = counted(body.len(), "octet");
    let text = format!("Content-Length is {stated}, and the body has {size}");
    Finding::new(Code::SipLength, message.len() - body.len()..message.len(), text)
}

/// Whether a content type in lower case is one of the XML bodies that these services use.
pub(super) fn is_service_xml(kind: &str) -> bool {
    kind.starts_with("application/vnd.3gpp.mc") && kind.ends_with("+xml")
        || matches!(kind, "application/pidf+xml" | "application/resource-lists+xml")
}

pub(super) fn add_invalid_xml(message: &[u8], body: Part<'_>, findings: &mut Vec<Finding>) {
    let place = |part: &[u8]| {
        let start = message.element_offset(part.first()?)?;
        Some(start..start + part.len())
    };
    // What cannot be unpacked is no fault of its XML.
    let _ = mime::walk(body, &mut |kind, part| {
        // The parser reads neither UTF-16 nor a document type, and both are well-formed.
        let text = message::text(part.octets);
        let is_judged = part.completeness == Completeness::Whole
            && !text.trim_end_matches('\0').contains('\0')
            && !text.contains('\u{fffd}')
            && !text.contains("<!DOCTYPE")
            && !text.trim().is_empty();
        if is_judged
            && is_service_xml(kind)
            && let Err(XmlError::Malformed { line }) = xml::parse(&text)
        {
            let text = match line {
                Some(line) => format!("an XML body is not well-formed at its line {line}"),
                None => "an XML body is not well-formed: it ends early, or is no XML".into(),
            };
            // A part that was compressed is not among the octets of the message.
            let octets = place(part.octets).or(place(body.octets)).unwrap_or_default();
            findings.push(Finding::new(Code::InvalidXml, octets, text));
        }
    });
}
