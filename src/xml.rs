//! Untrusted XML, read by local names: senders differ in their namespaces.

use roxmltree::{Document, Node};

/// The parser recurses.
const MAX_DEPTH: usize = 32;
/// The parser compares each attribute of an element with all the others.
const MAX_ATTRIBUTES: usize = 64;

#[derive(Debug)]
pub(crate) enum XmlError {
    TooComplex,
    /// The parser's own message may quote the document, so only its place is kept.
    Malformed {
        line: Option<usize>,
    },
}

pub(crate) fn parse(text: &str) -> Result<Document<'_>, XmlError> {
    let text = text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{feff}'));
    if !is_modest(text.as_bytes()) {
        return Err(XmlError::TooComplex);
    }
    Document::parse(text).map_err(|error| {
        // Errors that have no place, such as an early end, claim the very start.
        let place = Some(error.pos()).filter(|place| (place.row, place.col) != (1, 1));
        XmlError::Malformed { line: place.map(|place| place.row as usize) }
    })
}

/// Whether the document keeps to the limits, as far as it is well formed.
fn is_modest(mut rest: &[u8]) -> bool {
    let count = |octet| memchr::memchr_iter(octet, rest).count();
    if count(b'<') <= MAX_DEPTH && count(b'=') <= MAX_ATTRIBUTES {
        return true;
    }
    let mut depth = 0_usize;
    while let Some(open) = memchr::memchr(b'<', rest) {
        let markup = &rest[open + 1..];
        rest = match markup {
            [b'!', b'-', b'-', comment @ ..] => after(comment, b"-->"),
            [b'!', b'[', b'C', b'D', b'A', b'T', b'A', b'[', data @ ..] => after(data, b"]]>"),
            [b'?', instruction @ ..] => after(instruction, b"?>"),
            [b'/', ..] => {
                depth = depth.saturating_sub(1);
                markup
            }
            _ => {
                let Some(end) = end_of_tag(markup) else { return false };
                depth += usize::from(!markup[..end].ends_with(b"/"));
                &markup[end..]
            }
        };
        if depth > MAX_DEPTH {
            return false;
        }
    }
    true
}

fn after<'a>(text: &'a [u8], close: &[u8]) -> &'a [u8] {
    memchr::memmem::find(text, close).map_or(&[], |at| &text[at + close.len()..])
}

/// Where the `>` is, or else the text ends. `None` if there are too many attributes before it.
fn end_of_tag(tag: &[u8]) -> Option<usize> {
    let mut at = 0;
    for _ in 0..=MAX_ATTRIBUTES {
        let Some(next) = memchr::memchr3(b'>', b'"', b'\'', &tag[at..]) else {
            return Some(tag.len());
        };
        at += next;
        if tag[at] == b'>' {
            return Some(at);
        }
        let value = memchr::memchr(tag[at], &tag[at + 1..]);
        at = value.map_or(tag.len(), |length| at + length + 2);
    }
    None
}

/// The elements at or below `node` that have this local name.
pub(crate) fn named<'a, 'input>(
    node: Node<'a, 'input>,
    name: &str,
) -> impl Iterator<Item = Node<'a, 'input>> {
    node.descendants().filter(move |node| node.tag_name().name() == name)
}

/// As [`named`], but not those of a vendor's extension.
pub(crate) fn standard<'a, 'input>(
    node: Node<'a, 'input>,
    name: &str,
) -> impl Iterator<Item = Node<'a, 'input>> {
    named(node, name).filter(|element| !is_extension(*element))
}

/// Whether an element is, or is inside, one whose namespace is neither the root's nor that of a
/// standards body. A vendor may use any local name there.
pub(crate) fn is_extension(element: Node<'_, '_>) -> bool {
    const STANDARD: [&str; 4] = ["urn:3gpp:", "urn:ietf:", "urn:oma:", "http://www.w3.org/"];
    let own = element.document().root_element().tag_name().namespace();
    let mut namespaces = element.ancestors().filter_map(|node| node.tag_name().namespace());
    namespaces.any(|it| Some(it) != own && !STANDARD.iter().any(|start| it.starts_with(start)))
}

/// The first text in an element, whether or not a child wraps it.
pub(crate) fn text<'a>(element: Node<'a, '_>) -> Option<&'a str> {
    let texts = element.descendants().filter(Node::is_text).filter_map(|node| node.text());
    texts.map(str::trim).find(|text| !text.is_empty())
}

pub(crate) fn attribute<'a>(element: Node<'a, '_>, name: &str) -> Option<&'a str> {
    element.attributes().find(|found| found.name() == name).map(|found| found.value())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn depth_is_limited_however_it_is_disguised_and_length_is_not() {
        for level in
            ["<a>", "<a b='/>'>", "<a><!--></a>-->", "<a><![CDATA[</a>]]>", "<a><?b </a>?>"]
        {
            assert!(matches!(parse(&level.repeat(50_000)), Err(XmlError::TooComplex)), "{level}");
        }
        assert!(parse(&format!("<a>{}</a>", "<b c='d'/><e></e>".repeat(5_000))).is_ok());
    }
}
