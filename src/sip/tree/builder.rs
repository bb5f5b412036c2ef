//! Adds nodes for slices of a SIP message, and uncovers their octets.

use std::ops::Range;

use super::privacy;
use crate::protocol::schema::{Item, Party, Privacy, item};
use crate::protocol::tree::{self, Datum, Gathered, Node, Slot, Span};
use crate::protocol::{MASK, Message};
use crate::sip::mime;
use crate::text::counted;

/// Stands for a header, a line, an element or a body that no table names.
static NOT_SHOWN: Item = item("other", "Not shown").quiet();

/// In JSON, the values of an item that may repeat are gathered in a list.
pub(super) const REPEATED: Slot = Slot::Element(Gathered::UnderItsKey);

/// Where in the message the slices that are being read lie.
#[derive(Clone)]
enum Source {
    /// They are parts of the octets at these addresses, which stand at `offset` in the message.
    Plain { addresses: Range<usize>, offset: usize },
    /// They were inflated or unescaped from this range, which stays masked.
    Decoded(Range<usize>),
}

pub(super) struct Builder<'a> {
    message: &'a mut Message,
    sent: &'a [u8],
    source: Source,
    /// What the request URI in a body and the entries of a list name.
    pub listed: Party,
    /// How many more octets may be inflated.
    pub room: usize,
}

impl<'a> Builder<'a> {
    pub fn new(message: &'a mut Message, sent: &'a [u8], listed: Party) -> Self {
        message.reset(sent, sent.len());
        message.subtype = 0;
        message.octets.fill(MASK);
        message.unmasked.clear();
        message.unmasked.extend_from_slice(sent);
        let source = Source::Plain { addresses: addresses(sent), offset: 0 };
        Self { message, sent, source, listed, room: mime::room_for(sent.len()) }
    }

    /// Where a slice is in the message. `None` if its octets are not there as such.
    fn plain_range(&self, slice: &[u8]) -> Option<Range<usize>> {
        let Source::Plain { addresses: all, offset } = &self.source else { return None };
        let own = addresses(slice);
        let start = own.start.checked_sub(all.start).filter(|_| own.end <= all.end)? + offset;
        Some(start..start + slice.len())
    }

    fn range(&self, slice: &[u8]) -> Range<usize> {
        match &self.source {
            Source::Plain { offset, .. } => self.plain_range(slice).unwrap_or(*offset..*offset),
            Source::Decoded(range) => range.clone(),
        }
    }

    fn with_source<T>(&mut self, source: Source, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.source, source);
        let result = read(self);
        self.source = outer;
        result
    }

    /// For `read` to work on what has been decoded from `coded`.
    pub fn decoded_from(&mut self, coded: impl AsRef<[u8]>, read: impl FnOnce(&mut Self)) {
        self.with_source(Source::Decoded(self.range(coded.as_ref())), read);
    }

    /// Gives `read` the octets as text of the same length, with `?` for each that is not UTF-8.
    pub fn as_text<T>(&mut self, octets: &[u8], read: impl FnOnce(&mut Self, &str) -> T) -> T {
        if let Ok(text) = str::from_utf8(octets) {
            return read(self, text);
        }
        let pieces = octets.utf8_chunks();
        let text: String =
            pieces.map(|it| it.valid().to_owned() + &"?".repeat(it.invalid().len())).collect();
        let source = match self.plain_range(octets) {
            Some(range) => {
                Source::Plain { addresses: addresses(text.as_bytes()), offset: range.start }
            }
            None => Source::Decoded(self.range(octets)),
        };
        self.with_source(source, |builder| read(builder, &text))
    }

    /// Shows the octets of a slice as they were sent, but for the secrets in them.
    pub fn uncover(&mut self, slice: impl AsRef<[u8]>) {
        let Some(range) = self.plain_range(slice.as_ref()) else { return };
        let (sent, shown) = (&self.sent[range.clone()], &mut self.message.octets[range]);
        shown.copy_from_slice(sent);
        for secret in privacy::secrets(sent) {
            shown[secret].fill(MASK);
        }
    }

    /// Uncovers the line break before a slice, and that after it.
    pub fn uncover_line_breaks_around(&mut self, slice: &[u8]) {
        let Some(Range { start, end }) = self.plain_range(slice) else { return };
        for at in (start.saturating_sub(2)..start).chain(end..self.sent.len().min(end + 2)) {
            if matches!(self.sent[at], b'\r' | b'\n') {
                self.message.octets[at] = self.sent[at];
            }
        }
    }

    /// Masks a part of what has been uncovered.
    pub fn cover(&mut self, slice: &str) {
        if let Some(range) = self.plain_range(slice.as_bytes()) {
            self.message.octets[range].fill(MASK);
        }
    }

    /// A text as a value: on one line, and without its secrets.
    pub fn text(&mut self, text: &str) -> Datum {
        let range = self.plain_range(text.as_bytes());
        let sent = range.map_or(text.as_bytes(), |range| &self.sent[range]);
        self.message.annex_text(&privacy::shown(sent))
    }

    /// Text with line breaks, which is known to hold no secret.
    pub fn lines(&mut self, text: &[u8]) -> Datum {
        self.message.annex_text(text)
    }

    /// Adds a personal node for the octets of `slice`.
    pub fn add(&mut self, item: &'static Item, slice: impl AsRef<[u8]>, datum: Datum) -> &mut Node {
        let node = Node::new(item, self.range(slice.as_ref()), datum, Privacy::Personal);
        let encoded = self.plain_range(slice.as_ref()).is_none();
        self.message.nodes.push_mut(Node { encoded, ..node })
    }

    /// Adds a node whose value is the text of its slice.
    pub fn add_text(&mut self, item: &'static Item, text: &str) -> &mut Node {
        let datum = self.text(text);
        self.add(item, text, datum)
    }

    /// Adds a node that says only how long a secret is.
    pub fn add_secret(&mut self, item: &'static Item, slice: &str, size: usize) -> &mut Node {
        let datum = self.text(&format!("[secret, {}]", counted(size, "octet")));
        let node = self.add(item, slice, datum);
        (node.privacy, node.encoded) = (Privacy::Public, true);
        node
    }

    /// Adds a node that gives only a name and a length.
    pub fn add_unknown(&mut self, name: &str, slice: impl AsRef<[u8]>) {
        let datum = self.text(&format!("{name}, {}", counted(slice.as_ref().len(), "octet")));
        self.add(&NOT_SHOWN, slice, datum).slot = REPEATED;
    }

    /// Makes the nodes that `read` adds the children of the last one.
    pub fn children(&mut self, read: impl FnOnce(&mut Self)) {
        let parent = self.message.nodes.len() - 1;
        read(self);
        let end = self.message.nodes[parent].span.range().end;
        tree::close(&mut self.message.nodes, parent, end);
    }

    /// Adds the tree of another message, which has been decoded from `slice`, less its root.
    pub fn graft(&mut self, other: &Message, slice: &[u8]) {
        let (plain, whole) = (self.plain_range(slice), self.range(slice));
        for (index, &node) in other.nodes.iter().enumerate().skip(1) {
            let own = node.span.range();
            let node = match &plain {
                Some(at) => {
                    Node { span: Span::of(at.start + own.start..at.start + own.end), ..node }
                }
                None => Node { span: Span::of(whole.clone()), mask: None, encoded: true, ..node },
            };
            let datum = match node.datum {
                Datum::Text(span) => self.message.annex_text(other.resolve(span)),
                Datum::Octets(span) => {
                    Datum::Octets(self.message.annex_octets(other.resolve(span)))
                }
                datum => datum,
            };
            let slot = if index == 1 { REPEATED } else { node.slot };
            self.message.nodes.push(Node { datum, slot, ..node });
        }
    }
}

fn addresses(slice: &[u8]) -> Range<usize> {
    let Range { start, end } = slice.as_ptr_range();
    start.addr()..end.addr()
}
