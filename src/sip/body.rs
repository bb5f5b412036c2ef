//! The body of a SIP message: SDP and the MCPTT information of TS 24.379, alone or in parts.

use std::sync::Arc;

use super::message::{self, Headers};
use super::sdp::Description;

const MAX_NESTING: u8 = 3;
/// The XML parser recurses, and real bodies have a few dozen elements.
const MAX_XML_TAGS: usize = 256;

#[derive(Default)]
pub(super) struct Contents {
    pub description: Option<Description>,
    pub group: Option<Arc<str>>,
}

pub(super) fn read(content_type: &str, body: &[u8]) -> Contents {
    let mut contents = Contents::default();
    read_part(content_type, body, MAX_NESTING, &mut contents);
    contents
}

fn read_part(content_type: &str, body: &[u8], depth: u8, contents: &mut Contents) {
    let mut parameters = content_type.split(';').map(str::trim);
    match parameters.next().unwrap_or_default().to_ascii_lowercase().as_str() {
        "application/sdp" => {
            contents.description =
                contents.description.or_else(|| Description::parse(&String::from_utf8_lossy(body)))
        }
        "application/vnd.3gpp.mcptt-info+xml" => {
            contents.group = group(&String::from_utf8_lossy(body))
        }
        kind if kind.starts_with("multipart/") && depth > 0 => {
            let boundary = parameters
                .filter_map(|parameter| parameter.split_once('='))
                .find(|(name, _)| name.trim().eq_ignore_ascii_case("boundary"));
            let Some((_, boundary)) = boundary else { return };
            let delimiter = format!("--{}", boundary.trim().trim_matches('"'));
            let mut starts = memchr::memmem::find_iter(body, &delimiter)
                .filter(|&at| at == 0 || body[at - 1] == b'\n')
                .peekable();
            while let Some(start) = starts.next() {
                let part = &body[start..starts.peek().copied().unwrap_or(body.len())];
                let Some(end) = message::end_of_headers(part) else { continue };
                read_part(
                    Headers::parse(&part[..end]).get("content-type", "c").unwrap_or_default(),
                    &part[end..],
                    depth - 1,
                    contents,
                );
            }
        }
        _ => {}
    }
}

/// A server names the group as the calling group. A client names it as the target of its request.
fn group(xml: &str) -> Option<Arc<str>> {
    let xml = Some(xml.trim()).filter(|xml| xml.matches('<').count() <= MAX_XML_TAGS)?;
    let document = roxmltree::Document::parse(xml).ok()?;
    let text = |name: &str| {
        let element = document
            .descendants()
            .find(|node| node.tag_name().name() == name)
            .filter(|element| element.attribute("type") != Some("Encrypted"))?;
        element
            .descendants()
            .filter(|node| node.is_text())
            .filter_map(|node| node.text())
            .map(str::trim)
            .find(|text| !text.is_empty())
    };
    let from_client = text("mcptt-calling-user-id").is_none();
    let target = || {
        text("mcptt-request-uri")
            .filter(|_| from_client && matches!(text("session-type"), Some("prearranged" | "chat")))
    };
    message::identity(text("mcptt-calling-group-id").or_else(target)?)
}
