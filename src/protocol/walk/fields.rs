//! Steps through the fields of any protocol with an RTCP header, and checks their lengths (8.1.3).

use std::ops::Range;

use super::doubt;
use super::ids::IdSet;
use super::padding::{Padding, Stated};
use super::queue::Queue;
use crate::finding::{Code, Finding};
use crate::protocol::message::{Depth, Message};
use crate::protocol::place::body::{Body, Site};
use crate::protocol::place::dialect;
use crate::protocol::place::legacy::Legacy;
use crate::protocol::place::lookahead::Fit;
use crate::protocol::place::octets::{big_endian, is_zero};
use crate::protocol::place::queue::{self, QueueLayout};
use crate::protocol::schema::{FieldDef, Item, Occurs, Privacy, Together, unkeyed};
use crate::protocol::shape;
use crate::protocol::tree::{self, Datum, Gathered, Node, NodeRole, Slot, Span};
use crate::rtcp::WORD;
use crate::text::{counted, is_printable_ascii};

const ID: Item = unkeyed("ID");
const LENGTH: Item = unkeyed("Length");
const VALUE: Item = unkeyed("Value");
const UNKNOWN: Item = unkeyed("Unknown field");
const EXCESS: Item = unkeyed("Excess padding");
const RTCP_PADDING: Item = unkeyed("RTCP padding");
const REST: Item = unkeyed("Incomplete field");

/// Reads the fields to the message's end, and returns the IDs that it has.
pub(crate) fn walk(message: &mut Message, body: &Body<'_>) -> IdSet {
    message.partial = body.cut;
    let mut walker = FieldWalk {
        message,
        body,
        seen: IdSet::default(),
        unread: IdSet::default(),
        queue: QueueLayout::of(body).map(Queue::new),
        padding: Padding::default(),
    };
    let may_have_bare_ssrc = walker.queue.is_some() || dialect::is_position_info(body);
    let mut at = body.first;
    while at < body.octets.len() {
        let set_is_due = || walker.queue.as_ref().is_some_and(|queue| queue.set_is_due(at));
        at = if may_have_bare_ssrc && dialect::is_bare_ssrc(body, at, set_is_due) {
            walker.bare_ssrc(at)
        } else {
            walker.step(at)
        };
    }
    if let Some(queue) = &mut walker.queue {
        queue.close(&mut walker.message.nodes);
    }
    if body.rtcp_padded {
        walker.message.nodes.push(Node::raw(&RTCP_PADDING, body.octets.len()..walker.message.size));
    }
    walker.seen
}

struct FieldWalk<'a> {
    message: &'a mut Message,
    body: &'a Body<'a>,
    seen: IdSet,
    /// Those of `seen` that were too broken to read, so that another of the kind is no repeat.
    unread: IdSet,
    queue: Option<Queue>,
    padding: Padding,
}

impl FieldWalk<'_> {
    /// Reads what starts at `start`, and returns where it ends.
    fn step(&mut self, start: usize) -> usize {
        let (body, end) = (self.body, self.body.octets.len());
        if body.octets[start] == 0 {
            let zeros = body.octets[start..].iter().take_while(|&&octet| octet == 0).count();
            if zeros >= WORD || start + zeros == end && !body.cut {
                let size = if start + zeros == end { zeros } else { zeros / WORD * WORD };
                return self.zeros(start..start + size);
            }
        }
        let Some(mut field) = body.place_plainly(start) else { return self.overrun(start, None) };
        body.correct(&mut field);
        if field.value.end <= end {
            self.field(&mut field)
        } else {
            self.overrun(start, Some(field))
        }
    }

    #[cold]
    fn report(&mut self, code: Code, octets: Range<usize>, text: String) {
        self.message.findings.push(Finding::new(code, octets, text));
    }

    #[cold]
    fn bare_ssrc(&mut self, start: usize) -> usize {
        let octets = start..start + WORD;
        if !self.body.ns3 {
            Legacy::BareSsrc.report(start, &mut self.message.findings);
        }
        let repeat = match &mut self.queue {
            Some(queue) => {
                queue.close(&mut self.message.nodes);
                queue.join(queue::SSRC, start, &mut self.message.nodes);
                false
            }
            None => !self.seen.insert(queue::SSRC),
        };
        let item = self.body.definition(queue::SSRC).map_or(&VALUE, |definition| &definition.item);
        let ssrc = Datum::Number(big_endian(&self.body.octets[octets.clone()]).into());
        // Only in the simulator's layout is it more than a guess that these octets are an SSRC.
        let privacy = if self.body.ns3 { Privacy::Public } else { Privacy::Personal };
        let slot = if repeat { Slot::Nowhere } else { Slot::Named };
        self.message.nodes.push(Node::new(item, octets, ssrc, privacy).slot(slot));
        start + WORD
    }

    #[cold]
    fn zeros(&mut self, zeros: Range<usize>) -> usize {
        // Fewer than a word only fill up a message whose length or padding is already reported, and
        // those of the simulator are its own even where the capture has cut them.
        if zeros.len() >= WORD && !(self.body.cut && self.body.ns3) {
            let text = format!(
                "a field should start here, but {} of zeros stand in its place",
                counted(zeros.len(), "octet")
            );
            self.report(Code::PaddingExcess, zeros.clone(), text);
        }
        self.message.nodes.push(Node::public(
            &EXCESS,
            zeros.clone(),
            Datum::Octets(Span::of(zeros.clone())),
        ));
        zeros.end
    }

    #[cold]
    fn overrun(&mut self, start: usize, field: Option<Site>) -> usize {
        let end = self.body.octets.len();
        self.message.partial = true;
        if let Some(queue) = &mut self.queue {
            queue.close(&mut self.message.nodes);
        }
        let Some(mut field) = field else {
            if !self.body.cut {
                self.report(
                    Code::FieldOverrun,
                    (start + 1).min(end - 1)..end,
                    "the message ends inside the ID and length of a field".into(),
                );
            }
            self.message.nodes.push(Node::raw(&REST, start..end));
            return end;
        };
        if !self.body.cut {
            let text = format!(
                "{} has length {}, but only {} left in the message",
                self.body.name(&field),
                field.length,
                match end - field.value.start {
                    1 => "1 octet is".into(),
                    left => format!("{left} octets are"),
                }
            );
            self.report(Code::FieldOverrun, field.length_octets(), text);
        }
        field.value.end = end;
        let parent = self.open(&field);
        self.keep_unread(parent, &field);
        tree::close(&mut self.message.nodes, parent, end);
        end
    }

    fn field(&mut self, field: &mut Site) -> usize {
        let in_set =
            self.queue.as_mut().is_some_and(|queue| queue.admit(field, &mut self.message.nodes));
        let mut repeat = false;
        if let Some(definition) = field.definition {
            if let Some(size) = definition.fixed_size
                && usize::from(size) != field.length
                && definition.confirmed
            {
                self.resize(field, size.into());
            }
            if !in_set && !self.seen.insert(definition.id) && !self.unread.remove(definition.id) {
                let again = self
                    .body
                    .message
                    .and_then(|message| message.search(definition.id, Occurs::Again));
                field.definition = again.or(field.definition);
                repeat =
                    field.definition.is_some_and(|definition| definition.occurs == Occurs::Once);
            }
        }
        if let Some(legacy) = field.legacy {
            legacy.report(field.start, &mut self.message.findings);
        }
        let parent = self.open(field);
        let length = match field.definition {
            Some(definition) if repeat => self.repeat(parent, field, definition),
            Some(definition) => self.known(parent, field, definition),
            None => self.unknown(parent, field),
        };
        let end = self.padding.read(self.message, self.body, field, length);
        tree::close(&mut self.message.nodes, parent, end);
        if !in_set && let Some(queue) = &mut self.queue {
            queue.step_out(parent, &mut self.message.nodes);
        }
        end
    }

    /// Gives a field of fixed size that size, if its wrong length would swallow the next field.
    #[cold]
    fn resize(&self, field: &mut Site, size: usize) {
        let resized = Site { value: field.value.start..field.value.start + size, ..field.clone() };
        let (stated_end, end) = (self.body.after(field), self.body.after(&resized));
        let padded = self.body.octets.get(field.value.end..stated_end).is_some_and(is_zero);
        if end != stated_end
            && !(padded && self.body.fit(stated_end) > Fit::Bad)
            && self.body.fit(end) == Fit::Listed
        {
            *field = resized;
        }
    }

    /// Starts the field's node, with its ID and length.
    #[inline(always)]
    fn open(&mut self, field: &Site) -> usize {
        let (item, today) = match field.definition {
            Some(definition) => (&definition.item, definition.id),
            None => (&UNKNOWN, self.body.octets[field.start]),
        };
        let parent = self.message.nodes.len();
        let node = Node::public(item, field.start..field.start, Datum::Single);
        self.message.nodes.push(node.role(NodeRole::Field(today)));
        if self.message.depth == Depth::Whole {
            self.id_and_length(field);
        }
        parent
    }

    #[inline(always)]
    fn id_and_length(&mut self, field: &Site) {
        let (nodes, start) = (&mut self.message.nodes, field.start);
        let id = Datum::Number(self.body.octets[start].into());
        nodes.push(Node::public(&ID, start..start + 1, id).role(NodeRole::Id));
        if !field.length_octets().is_empty() {
            let length = Datum::Number(field.length as i64);
            nodes.push(Node::public(&LENGTH, field.length_octets(), length).role(NodeRole::Length));
        }
    }

    /// Keeps the value as octets, and as text too if it is printable.
    #[cold]
    fn keep_unread(&mut self, parent: usize, field: &Site) {
        let (nodes, span) = (&mut self.message.nodes, Span::of(field.value.clone()));
        nodes[parent].datum = Datum::Unread { id: self.body.octets[field.start], value: span };
        nodes[parent].slot = Slot::Element(Gathered::Other);
        let value = &self.body.octets[span.range()];
        let datum = if !value.is_empty() && is_printable_ascii(value) {
            Datum::Text(span)
        } else {
            Datum::Octets(span)
        };
        nodes.push(Node::new(&VALUE, span.range(), datum, Privacy::Personal).slot(Slot::Inline));
    }

    #[cold]
    fn unknown(&mut self, parent: usize, field: &Site) -> Stated {
        let text = format!(
            "{} has no field {}; it is skipped by its length",
            self.body.protocol.name, self.body.octets[field.start]
        );
        self.report(Code::UnknownField, field.start..field.start + 1, text);
        self.message.nodes[parent].item = &UNKNOWN;
        self.keep_unread(parent, field);
        Stated::Sound
    }

    #[cold]
    fn repeat(&mut self, parent: usize, field: &Site, definition: &FieldDef) -> Stated {
        let forbidding = self.body.message.filter(|message| match message.together {
            Together::Repeats(rows) => rows.iter().all(|row| row.id != definition.id),
            Together::Queue => {
                definition.id != queue::SIZE
                    || !self.queue.as_ref().is_some_and(Queue::may_repeat_size)
            }
            _ => true,
        });
        if let Some(message) = forbidding.filter(|_| definition.confirmed) {
            let text = format!(
                "{} should have one {}, but this is another; the first counts",
                message.name, definition.item.label
            );
            self.message.findings.push(
                Finding::new(Code::DuplicateField, field.start..field.value.end, text)
                    .under(self.body.protocol.cite(message.clause)),
            );
        }
        self.keep_unread(parent, field);
        Stated::Sound
    }

    fn known(&mut self, parent: usize, field: &Site, definition: &'static FieldDef) -> Stated {
        let (first_node, first_finding) = (self.message.nodes.len(), self.message.findings.len());
        let is_read = shape::read(self.message, self.body, field, definition, parent);
        if self.message.findings.len() == first_finding
            && field.legacy.is_none()
            && definition.occurs == Occurs::Once
            && self.body.lists(definition.id)
        {
            return Stated::Sound;
        }
        self.review(parent, field, definition, is_read, [first_node, first_finding])
    }

    /// Settles what becomes of a known field that is not as usual. Its value's nodes and findings
    /// start at these indexes.
    #[inline(never)]
    fn review(
        &mut self,
        parent: usize,
        field: &Site,
        definition: &'static FieldDef,
        is_read: bool,
        [first_node, first_finding]: [usize; 2],
    ) -> Stated {
        let drawn = &self.message.findings[first_finding..];
        if !definition.confirmed && drawn.iter().any(Finding::is_fault) {
            self.message.nodes.truncate(first_node);
            self.message.findings.truncate(first_finding);
            return self.unknown(parent, field);
        }
        let wrong_length = drawn.iter().any(|finding| finding.code == Code::FieldLength);
        // A long field with a wrong length may have swallowed others.
        self.message.partial |= wrong_length && field.value.len() > WORD;
        if !is_read {
            self.message.nodes.truncate(first_node);
            self.unread.insert(definition.id);
            self.keep_unread(parent, field);
            return Stated::Wrong;
        }
        if definition.occurs == Occurs::Again {
            self.message.nodes[parent].slot = Slot::Element(Gathered::UnderItsKey);
        }
        if let Some(message) = self.body.message.filter(|_| !self.body.lists(definition.id)) {
            let text = format!("{} does not list {}", message.name, definition.item.label);
            let finding = Finding::new(Code::UnexpectedField, field.start..field.start + 1, text);
            self.message.findings.push(finding.under(self.body.protocol.cite(message.clause)));
        }
        let Message { nodes, findings, .. } = self.message;
        if findings.len() > first_finding || field.legacy.is_some() {
            doubt::review_value(&mut nodes[first_node..], field, &findings[first_finding..]);
        }
        if wrong_length { Stated::Wrong } else { Stated::Sound }
    }
}
