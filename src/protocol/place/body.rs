//! The fields of one message as octets, and where one field's parts lie (8.1.3).

use std::ops::Range;

use super::legacy::Legacy;
use super::plausible;
use super::start::Start;
use crate::protocol::schema::{FieldDef, MessageDef, Protocol};
use crate::rtcp::WORD;

/// From this ID on, the length has two octets.
const FIRST_LONG_ID: u8 = 192;

/// A message up to the end of its fields.
#[derive(Clone, Copy)]
pub(crate) struct Body<'a> {
    pub octets: &'a [u8],
    /// Where the first field starts.
    pub first: usize,
    pub protocol: &'static Protocol,
    pub message: Option<&'static MessageDef>,
    /// The octets end before the message does, and that is reported already.
    pub cut: bool,
    pub ns3: bool,
    pub rtcp_padded: bool,
}

/// Where one field's parts lie. The value may reach past the message.
#[derive(Clone)]
pub(crate) struct Site {
    pub start: usize,
    pub definition: Option<&'static FieldDef>,
    /// The length as sent, which can differ from the size of `value`.
    pub length: usize,
    pub value: Range<usize>,
    pub legacy: Option<Legacy>,
}

impl Site {
    /// Its ID in today's table, if it is known.
    pub fn id(&self) -> Option<u8> {
        self.definition.map(|definition| definition.id)
    }

    pub fn length_octets(&self) -> Range<usize> {
        self.start + 1..self.value.start
    }

    pub fn padded_end(&self) -> usize {
        self.start + (self.value.end - self.start).next_multiple_of(WORD)
    }
}

impl<'a> Body<'a> {
    pub fn new(octets: &'a [u8], start: &Start) -> Self {
        let message = start.protocol.message(start.header.subtype());
        Self {
            octets,
            first: start.size,
            protocol: start.protocol,
            message,
            cut: false,
            ns3: false,
            rtcp_padded: false,
        }
    }

    #[inline(always)]
    pub fn definition(&self, id: u8) -> Option<&'static FieldDef> {
        self.message.and_then(|message| message.field(id)).or_else(|| self.protocol.field(id))
    }

    #[inline(always)]
    pub fn lists(&self, id: u8) -> bool {
        self.message.is_none_or(|message| message.field(id).is_some())
    }

    /// The field at `start` as 8.1.3 has it. `None` if not even its ID and length are there.
    #[inline(always)]
    pub fn place_plainly(&self, start: usize) -> Option<Site> {
        let id = *self.octets.get(start)?;
        self.place_as(start, self.definition(id), if id < FIRST_LONG_ID { 1 } else { 2 })
    }

    #[inline(always)]
    pub fn place_as(
        &self,
        start: usize,
        definition: Option<&'static FieldDef>,
        length_size: usize,
    ) -> Option<Site> {
        let value = start + 1 + length_size;
        let low = usize::from(*self.octets.get(value - 1)?);
        let length =
            if length_size == 1 { low } else { usize::from(self.octets[start + 1]) << 8 | low };
        Some(Site { start, definition, length, value: value..value + length, legacy: None })
    }

    /// What a finding calls the field.
    pub fn name(&self, field: &Site) -> String {
        match field.definition {
            Some(definition) => definition.item.label.into(),
            None => format!("field {}", self.octets[field.start]),
        }
    }

    /// Where the field after this one should start.
    pub fn after(&self, field: &Site) -> usize {
        if self.ns3 { field.value.end } else { field.padded_end() }
    }

    /// Whether the field is known and its value is plausible for it.
    pub fn accepts(&self, field: &Site) -> bool {
        let Some((definition, value)) = field.definition.zip(self.octets.get(field.value.clone()))
        else {
            return false;
        };
        plausible::accepts(definition.shape, value)
            || self.ns3 && plausible::is_ns3_identity(definition, value)
    }
}
