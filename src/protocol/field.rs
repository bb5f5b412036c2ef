//! A message's tree as its readers see it: fields with values and children.

use std::borrow::Cow;
use std::fmt;
use std::net::IpAddr;
use std::time::SystemTime;

use super::message::Message;
use super::tree::{Datum, Node, Slot, Span, siblings};

/// The value of a [`Field`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// The value is in the field's children.
    Composite,
    /// A whole number, or a bit map.
    Number(i64),
    /// One bit of a bit map.
    Flag(bool),
    /// A number, and its meaning unless it is reserved.
    Code(u32, Option<&'static str>),
    /// Text from the wire, which may hold control characters.
    Text(Cow<'a, str>),
    /// Octets that are not decoded further.
    Octets(&'a [u8]),
    /// A latitude or a longitude.
    Degrees(f64),
    /// An IP address.
    Address(IpAddr),
    /// A point in time.
    Time(SystemTime),
}

/// A field of a [`Message`], or a part of a field.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    message: &'a Message,
    /// The node, then its descendants.
    nodes: &'a [Node],
}

impl Message {
    /// The top of the tree, in wire order: the header, then the fields.
    pub fn tree(&self) -> impl Iterator<Item = Field<'_>> + Clone {
        siblings(&self.nodes).map(|nodes| Field::new(self, nodes))
    }

    /// The first field with this JSON key, such as `floor_priority`.
    pub fn field(&self, key: &str) -> Option<Field<'_>> {
        self.tree().find(|field| field.key() == Some(key))
    }
}

impl<'a> Field<'a> {
    fn new(message: &'a Message, nodes: &'a [Node]) -> Self {
        Self { message, nodes }
    }

    pub(crate) fn node(self) -> &'a Node {
        &self.nodes[0]
    }

    pub(crate) fn resolve(self, span: Span) -> &'a [u8] {
        self.message.resolve(span)
    }

    /// The node that holds the value of a field which has only one.
    #[inline(always)]
    pub(crate) fn inner(self) -> Self {
        match self.node().datum {
            Datum::Single => self.inline_child().unwrap_or(self),
            _ => self,
        }
    }

    #[inline(always)]
    pub(crate) fn inline_child(self) -> Option<Self> {
        let mut rest = self.nodes.get(1..)?;
        loop {
            let child = rest.first()?;
            let (nodes, later) = rest.split_at_checked(child.descendants as usize + 1)?;
            if matches!(child.slot, Slot::Inline) {
                return Some(Self { nodes, ..self });
            }
            rest = later;
        }
    }

    /// Its name in the specification, such as `Floor Priority`.
    pub fn label(self) -> &'static str {
        self.node().item.label
    }

    /// Its key in JSON, if it has one. Unlike labels, keys never change.
    pub fn key(self) -> Option<&'static str> {
        self.node().key()
    }

    /// Where it starts, in octets from the start of the message.
    pub fn offset(self) -> usize {
        self.node().span.range().start
    }

    /// Its size in octets. That of a whole field includes its ID, length and padding.
    pub fn length(self) -> usize {
        self.node().span.range().len()
    }

    /// Its parts, in wire order.
    pub fn children(self) -> impl Iterator<Item = Field<'a>> + Clone {
        siblings(&self.nodes[1..]).map(move |nodes| Self::new(self.message, nodes))
    }

    /// The first part with this JSON key, such as `latitude`.
    pub fn child(self, key: &str) -> Option<Field<'a>> {
        self.inner().children().find(|child| child.key() == Some(key))
    }

    /// Its value. That of a code with a text beside it, such as Reject Cause, is the code.
    pub fn value(self) -> Value<'a> {
        match self.node().datum {
            Datum::Single | Datum::Object => {
                self.inline_child().map_or(Value::Composite, Self::value)
            }
            Datum::List | Datum::Masked | Datum::MaskedText => Value::Composite,
            Datum::Blob(span) | Datum::Unread { value: span, .. } | Datum::Octets(span) => {
                Value::Octets(self.resolve(span))
            }
            Datum::Flags(bits) => Value::Number(bits.into()),
            Datum::Flag(set) => Value::Flag(set),
            Datum::Number(number) => Value::Number(number),
            Datum::Code { value, name } => Value::Code(value, name),
            Datum::Text(span) => Value::Text(String::from_utf8_lossy(self.resolve(span))),
            Datum::Degrees(degrees) => Value::Degrees(degrees),
            Datum::Address(address) => Value::Address(address),
            Datum::Time(time) => Value::Time(time.system_time()),
        }
    }
}

impl fmt::Debug for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Field")
            .field("label", &self.label())
            .field("offset", &self.offset())
            .field("value", &self.value())
            .finish()
    }
}

impl fmt::Debug for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Message")
            .field("protocol", &self.protocol())
            .field("name", &self.name())
            .field("tree", &self.tree().collect::<Vec<_>>())
            .field("findings", &self.findings)
            .finish_non_exhaustive()
    }
}
