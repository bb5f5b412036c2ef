//! The vocabulary in which `tables` describes a protocol.

use crate::finding::Clause;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// A plain tag is quicker to match on than one that is packed into a member.
#[repr(u8)]
pub(crate) enum Unit {
    Plain,
    Seconds,
    Milliseconds,
    /// Seconds since 1970, in UTC.
    Date,
    Metres,
    /// Free text.
    Quoted,
    /// Text whose lines are its children.
    Lines,
    /// An identifier, shown in hex with this many digits.
    Hex(u8),
    /// A synchronisation source. It is shown in hex, and `--ssrc` looks for it.
    Ssrc,
    /// A number of which some values have a meaning of their own.
    Special(&'static [(u16, &'static str)]),
}

impl Unit {
    /// How many digits it is shown with, if it is shown in hex.
    pub fn hex_digits(self) -> Option<u8> {
        match self {
            Self::Hex(digits) => Some(digits),
            Self::Ssrc => Some(8),
            _ => None,
        }
    }
}

/// What a part of a field holds. For a whole field, its `Shape` says that.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Holds {
    Number,
    Code(Codes),
    Flag,
    Text,
    Octets,
    Degrees,
    Address,
    Time,
    Object(&'static [Item]),
    List(&'static Item),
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
    pub holds: Holds,
}

pub(crate) const fn item(key: &'static str, label: &'static str) -> Item {
    Item { label, key, brief: Some(""), usual: None, unit: Unit::Plain, holds: Holds::Number }
}

/// An item that has no key in JSON.
pub(crate) const fn unkeyed(label: &'static str) -> Item {
    item("", label)
}

impl Item {
    pub const fn holds(mut self, holds: Holds) -> Self {
        self.holds = holds;
        self
    }

    /// The meanings of its values. An item that is no code has none.
    pub const fn codes(&self) -> Codes {
        if let Holds::Code(codes) = self.holds { codes } else { some_codes(&[]) }
    }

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
    #[inline]
    pub fn name(&self, value: u32) -> Option<&'static str> {
        self.names.iter().find(|(known, _)| u32::from(*known) == value).map(|&(_, name)| name)
    }
}

/// How a field's value is laid out.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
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
    /// The same, of which the second may be left out.
    OneOrTwo(&'static [Item; 2]),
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
    Session,
    TrackInfo,
    /// A count, then URIs that each follow their length.
    Uris {
        may_be_empty: bool,
    },
    Ssrcs,
    Location,
    Locations,
    Tmgi,
    Subchannel(Service, Bearer),
    Mikey,
    /// Five octets that count seconds since 1970.
    Date,
    Sdp,
    /// A code in the low four bits of the octet that also has the element's IEI.
    Nibble(Codes),
    Uuid,
    /// Text that may have any character, since its character set is not signalled.
    FreeText,
    /// MCData's: a content type, then data of that type.
    Payload,
    /// A type, then a text or a URI.
    ApplicationId,
    /// A header that names a key, then ciphertext (TS 33.180 8.5).
    Protected,
    /// No value: it is there or it is not.
    Presence,
    Opaque,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Service {
    Ptt,
    Video,
    Data,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bearer {
    Mbms,
    /// 5G's, whose subchannel also has an SSRC.
    Mbs,
}

impl Shape {
    /// The size of a value that has only one, or at most this one.
    pub const fn fixed_size(self) -> Option<u8> {
        match self {
            Self::Number { octets, spare } => Some(octets + spare),
            Self::Code8(_) | Self::Nibble(_) => Some(1),
            Self::Uuid => Some(16),
            Self::Code16(_)
            | Self::FirstBit(_)
            | Self::ZeroOrNot(_)
            | Self::Pair(_)
            | Self::OneOrTwo(_)
            | Self::Flags(_)
            | Self::Subtype { .. } => Some(2),
            Self::Name => Some(6),
            Self::Date => Some(5),
            Self::Presence => Some(0),
            _ => None,
        }
    }
}

pub(crate) const U8: Shape = Shape::Number { octets: 1, spare: 1 };
pub(crate) const U16: Shape = Shape::Number { octets: 2, spare: 0 };
pub(crate) const U32: Shape = Shape::Number { octets: 4, spare: 2 };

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
    /// SDP, of which the streams stay, with pseudonyms for their addresses.
    Streams,
    /// Our own words, among which each URI is replaced by a pseudonym.
    Sentence,
    Public,
}

/// Which occurrences of an ID a row describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Occurs {
    Once,
    /// The second and later ones, or all if no other row has the ID. JSON gathers them in a list.
    Again,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldDef {
    pub id: u8,
    pub item: Item,
    pub clause: &'static str,
    pub shape: Shape,
    /// That of its shape, worked out once.
    pub fixed_size: Option<u8>,
    pub privacy: Privacy,
    pub occurs: Occurs,
    /// If not, the row rests on one secondary source, and a value that does not fit it is no fault.
    pub confirmed: bool,
}

/// The ID of a mandatory element, which is known by its place and has no IEI.
pub(crate) const BY_PLACE: u8 = u8::MAX;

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
        fixed_size: shape.fixed_size(),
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

    pub const fn keeps_streams(mut self) -> Self {
        self.privacy = Privacy::Streams;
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
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(crate) enum Together {
    Nothing,
    /// Queue Size counts the sets of SSRC, Queued User ID and Queue Info that follow it.
    Queue,
    /// Each of the other lists has an entry for each entry of the first.
    Lists(&'static [FieldDef]),
    /// These fields may occur any number of times.
    Repeats(&'static [FieldDef]),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct MessageDef {
    pub subtype: u8,
    pub name: &'static str,
    pub clause: &'static str,
    pub sender: Sender,
    /// Whether the first bit of the subtype may ask for an acknowledgement.
    pub may_ask_ack: bool,
    pub required: &'static [FieldDef],
    /// Normally sent, though the coding does not demand it.
    pub usual: &'static [FieldDef],
    pub optional: &'static [FieldDef],
    pub together: Together,
    /// If not, its layout rests on one secondary source, and not to fit it is no fault.
    pub confirmed: bool,
    /// The rows of the three lists that have a low ID, which is nearly all, by that ID.
    by_id: [Option<&'static FieldDef>; 32],
}

pub(crate) const fn message(
    subtype: u8,
    name: &'static str,
    clause: &'static str,
    sender: Sender,
) -> MessageDef {
    MessageDef {
        subtype,
        name,
        clause,
        sender,
        may_ask_ack: false,
        required: &[],
        usual: &[],
        optional: &[],
        together: Together::Nothing,
        confirmed: true,
        by_id: [None; 32],
    }
}

impl MessageDef {
    /// The specification's table of subtypes has an `x` for the first bit.
    pub const fn may_ask_ack(mut self) -> Self {
        self.may_ask_ack = true;
        self
    }

    pub const fn requires(mut self, rows: &'static [FieldDef]) -> Self {
        self.required = rows;
        self.indexing(rows)
    }

    pub const fn usually(mut self, rows: &'static [FieldDef]) -> Self {
        self.usual = rows;
        self.indexing(rows)
    }

    pub const fn optionally(mut self, rows: &'static [FieldDef]) -> Self {
        self.optional = rows;
        self.indexing(rows)
    }

    pub const fn unconfirmed(mut self) -> Self {
        self.confirmed = false;
        self
    }

    const fn indexing(mut self, mut rows: &'static [FieldDef]) -> Self {
        while let [row, rest @ ..] = rows {
            if (row.id as usize) < self.by_id.len() && matches!(row.occurs, Occurs::Once) {
                self.by_id[row.id as usize] = Some(row);
            }
            rows = rest;
        }
        self
    }

    /// The fields that the message's table lists.
    pub fn fields(&self) -> impl Iterator<Item = &'static FieldDef> + use<> {
        self.required.iter().chain(self.usual).chain(self.optional)
    }

    /// The message's row for an ID. It takes the place of the protocol's.
    #[inline]
    pub fn field(&self, id: u8) -> Option<&'static FieldDef> {
        match self.by_id.get(usize::from(id)) {
            Some(&row) => row,
            None => self.search(id, Occurs::Once),
        }
    }

    #[inline(never)]
    pub fn search(&self, id: u8, occurs: Occurs) -> Option<&'static FieldDef> {
        self.fields().find(|row| row.id == id && row.occurs == occurs)
    }

    pub const fn together(mut self, rule: Together) -> Self {
        self.together = rule;
        self
    }
}

/// What the messages of a protocol travel in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Carrier {
    /// An RTCP APP packet.
    Rtcp,
    /// A UDP datagram of their own, as MONP's do.
    Udp,
    /// A body of SIP or MSRP, as MCData's do.
    Body,
    /// They are SIP itself.
    Sip,
}

#[derive(Debug)]
pub(crate) struct Protocol {
    /// In the RTCP header, if the protocol has one.
    pub name: &'static str,
    pub carrier: Carrier,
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
        let in_place =
            self.messages.get(usize::from(number)).filter(|found| found.subtype == number);
        in_place.or_else(|| self.messages.iter().find(|message| message.subtype == number))
    }

    #[inline(never)]
    pub fn field(&self, id: u8) -> Option<&'static FieldDef> {
        // Most tables start at 0 and have no gaps.
        let in_place = self.fields.get(usize::from(id)).filter(|field| field.id == id);
        in_place.or_else(|| self.fields.iter().find(|field| field.id == id))
    }

    pub fn cite(&self, number: &'static str) -> Clause {
        Clause { document: self.document, number }
    }
}

/// Names the parts of one object, and lists them all as `PARTS`.
macro_rules! parts {
    ($($(#[$note:meta])* $name:ident = $item:expr;)*) => {
        $($(#[$note])* pub(crate) const $name: Item = $item;)*
        pub(crate) const PARTS: &[Item] = &[$($name),*];
    };
}
pub(crate) use parts;
