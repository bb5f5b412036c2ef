//! The vocabulary in which `tables` describes a protocol.

use crate::finding::Clause;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Plain,
    Seconds,
    Metres,
    /// Free text.
    Quoted,
    /// An identifier, shown in hex with this many digits.
    Hex(u8),
    /// A number of which some values have a meaning of their own.
    Special(&'static [(u16, &'static str)]),
}

/// The names of something in the tree.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Item {
    pub label: &'static str,
    /// In JSON. Empty if it has none of its own.
    pub key: &'static str,
    /// What goes before the value in a one-line summary. `None` leaves the value out.
    pub brief: Option<&'static str>,
    /// A value so usual that a summary of the message leaves it out.
    pub usual: Option<u16>,
    pub unit: Unit,
}

pub(crate) const fn item(key: &'static str, label: &'static str) -> Item {
    Item { label, key, brief: Some(""), usual: None, unit: Unit::Plain }
}

impl Item {
    pub const fn brief(mut self, prefix: &'static str) -> Self {
        self.brief = Some(prefix);
        self
    }

    pub const fn quiet(mut self) -> Self {
        self.brief = None;
        self
    }

    pub const fn unit(mut self, unit: Unit) -> Self {
        self.unit = unit;
        self
    }
}

/// The meanings of a code.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Codes {
    pub names: &'static [(u16, &'static str)],
    /// Whether any other value is known to be reserved.
    pub complete: bool,
}

pub(crate) const fn codes(names: &'static [(u16, &'static str)]) -> Codes {
    Codes { names, complete: true }
}

/// A table that may lack some values, so that no value is held against the sender.
pub(crate) const fn some_codes(names: &'static [(u16, &'static str)]) -> Codes {
    Codes { names, complete: false }
}

impl Codes {
    pub fn name(&self, value: u32) -> Option<&'static str> {
        self.names.iter().find(|(known, _)| u32::from(*known) == value).map(|&(_, name)| name)
    }
}

/// How a field's value is laid out.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    /// A number, then spare octets.
    Number {
        octets: u8,
        spare: u8,
    },
    Code16(Codes),
    /// One octet. The figure calls the padding after it spare.
    Code8(Codes),
    /// A code in the first of 16 bits.
    FirstBit(Codes),
    /// 16 bits, of which zero means the first code and anything else the second.
    ZeroOrNot(Codes),
    /// Two numbers of one octet.
    Pair(&'static [Item; 2]),
    /// 16 bits, named from the first. The rest are reserved.
    Flags(&'static [Item]),
    /// A subtype and a spare octet. The protocol is this one, or the one in the field with this ID.
    Subtype {
        named_by: Option<u8>,
    },
    /// Four ASCII octets and two spare.
    Name,
    Text,
    Uri,
    /// A 16-bit code and an optional phrase.
    Cause(Codes),
    /// A 16-bit code. One figure draws a User ID after it.
    Status(Codes),
    /// An 8-bit code and a URI.
    Session(Codes),
    TrackInfo,
    /// A count, then URIs that each follow their length.
    Uris {
        may_be_empty: bool,
    },
    Ssrcs,
    Location,
    Locations,
    Tmgi,
    Subchannel {
        video: bool,
        ssrc: bool,
    },
    Mikey,
    Opaque,
}

pub(crate) const U8: Shape = Shape::Number { octets: 1, spare: 1 };
pub(crate) const U16: Shape = Shape::Number { octets: 2, spare: 0 };
pub(crate) const SSRC: Shape = Shape::Number { octets: 4, spare: 2 };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Party {
    User,
    Group,
    Alias,
    Session,
}

/// What `--redact` does with a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Privacy {
    /// Masked. This is the default, so that a new field cannot leak.
    Personal,
    /// Replaced by a pseudonym.
    Identity(Party),
    Public,
}

/// Which occurrences of an ID a row describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Occurs {
    Once,
    /// The second and later ones, which JSON gathers in a list.
    Again,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldDef {
    pub id: u8,
    pub item: Item,
    pub clause: &'static str,
    pub shape: Shape,
    pub privacy: Privacy,
    pub occurs: Occurs,
    /// If not, the row rests on one secondary source, and a value that does not fit it is no fault.
    pub confirmed: bool,
}

pub(crate) const fn field(
    id: u8,
    key: &'static str,
    label: &'static str,
    clause: &'static str,
    shape: Shape,
) -> FieldDef {
    FieldDef {
        id,
        item: item(key, label),
        clause,
        shape,
        privacy: Privacy::Personal,
        occurs: Occurs::Once,
        confirmed: true,
    }
}

impl FieldDef {
    pub const fn public(mut self) -> Self {
        self.privacy = Privacy::Public;
        self
    }

    pub const fn names(mut self, party: Party) -> Self {
        self.privacy = Privacy::Identity(party);
        self
    }

    pub const fn brief(mut self, prefix: &'static str) -> Self {
        self.item = self.item.brief(prefix);
        self
    }

    pub const fn quiet(mut self) -> Self {
        self.item = self.item.quiet();
        self
    }

    pub const fn unit(mut self, unit: Unit) -> Self {
        self.item = self.item.unit(unit);
        self
    }

    pub const fn usually(mut self, value: u16) -> Self {
        self.item.usual = Some(value);
        self
    }

    pub const fn again(mut self) -> Self {
        self.occurs = Occurs::Again;
        self
    }

    pub const fn unconfirmed(mut self) -> Self {
        self.confirmed = false;
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sender {
    Client,
    Server,
    Either,
}

/// A rule that ties fields of one message together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Together {
    Nothing,
    /// Queue Size counts the sets of SSRC, Queued User ID and Queue Info that follow it.
    Queue,
    /// The lists with these IDs are matched by position.
    Lists(&'static [u8]),
    /// These IDs may occur any number of times.
    Repeats(&'static [u8]),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct MessageDef {
    pub subtype: u8,
    pub name: &'static str,
    pub clause: &'static str,
    pub sender: Sender,
    /// Whether the first bit of the subtype may ask for an acknowledgement.
    pub may_ask_ack: bool,
    /// The IDs in the message's table, in its order.
    pub fields: &'static [u8],
    pub required: &'static [u8],
    /// Normally sent, though the coding does not demand it.
    pub usual: &'static [u8],
    /// Rows that take the place of the protocol's in this message.
    pub own: &'static [FieldDef],
    pub together: Together,
}

pub(crate) const fn message(
    subtype: u8,
    name: &'static str,
    clause: &'static str,
    sender: Sender,
    fields: &'static [u8],
) -> MessageDef {
    MessageDef {
        subtype,
        name,
        clause,
        sender,
        may_ask_ack: false,
        fields,
        required: &[],
        usual: &[],
        own: &[],
        together: Together::Nothing,
    }
}

impl MessageDef {
    /// The `x` of the specification's table.
    pub const fn x(mut self) -> Self {
        self.may_ask_ack = true;
        self
    }

    pub const fn requires(mut self, ids: &'static [u8]) -> Self {
        self.required = ids;
        self
    }

    pub const fn usually(mut self, ids: &'static [u8]) -> Self {
        self.usual = ids;
        self
    }

    pub const fn own(mut self, rows: &'static [FieldDef]) -> Self {
        self.own = rows;
        self
    }

    pub const fn together(mut self, rule: Together) -> Self {
        self.together = rule;
        self
    }
}

#[derive(Debug)]
pub(crate) struct Protocol {
    /// In the RTCP header.
    pub name: &'static str,
    pub document: &'static str,
    /// The clause with the table of messages.
    pub clause: &'static str,
    /// Whether the first of the five subtype bits is set apart from the message's number.
    pub has_ack_bit: bool,
    pub messages: &'static [MessageDef],
    pub fields: &'static [FieldDef],
}

impl PartialEq for Protocol {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Protocol {
    pub const ACK_BIT: u8 = 0x10;

    pub fn message(&self, subtype: u8) -> Option<&'static MessageDef> {
        let number = if self.has_ack_bit { subtype & 0x0f } else { subtype };
        self.messages.iter().find(|message| message.subtype == number)
    }

    pub fn field(&self, id: u8) -> Option<&'static FieldDef> {
        // Most tables start at 0 and have no gaps.
        let in_place = self.fields.get(usize::from(id)).filter(|field| field.id == id);
        in_place.or_else(|| self.fields.iter().find(|field| field.id == id))
    }

    pub fn cite(&self, number: &'static str) -> Clause {
        Clause { document: self.document, number }
    }
}
