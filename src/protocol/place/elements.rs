//! Recognises a MONP message, and finds where its elements lie.

use std::ops::Range;

use super::octets::big_endian;
use super::plausible::is_ns3_identity;
use super::syntax::{is_plain, is_uri};
use crate::net::{Ending, Route};
use crate::protocol::schema::{FieldDef, MessageDef, Shape};
use crate::protocol::tables::monp::{self, MCDATA_CARRIER, MONP, PORT};

const LENGTH_SIZE: usize = 2;

#[derive(Clone)]
pub(crate) struct Element {
    pub row: &'static FieldDef,
    pub start: usize,
    /// Empty for an element of fixed size. An IEI lies between `start` and this.
    pub length: Range<usize>,
    /// It may reach past the message.
    pub value: Range<usize>,
}

/// What follows the last whole element.
pub(crate) enum Rest {
    Nothing,
    /// The octets end within this one, or before it.
    Short(Element),
    /// An IEI that is not known, a repeated one, or a carried message. There is no telling its
    /// size.
    Unknown(usize),
}

pub(crate) struct Elements {
    pub message: Option<&'static MessageDef>,
    pub whole: Vec<Element>,
    pub rest: Rest,
    pub ns3: bool,
}

impl Elements {
    /// `None` if the payload is not taken for MONP. With no header to know it by, that takes the
    /// port, or else a message that is perfect to its last octet.
    #[inline(always)]
    pub fn of(payload: &[u8], ending: Ending, route: Option<Route>) -> Option<Self> {
        // RTP and RTCP start from 0x80.
        let kind = *payload.first().filter(|&&kind| kind < 0x80)?;
        Self::of_type(kind, payload, ending, route)
    }

    #[inline(never)]
    fn of_type(kind: u8, payload: &[u8], ending: Ending, route: Option<Route>) -> Option<Self> {
        // A client of DNS or NTP may have drawn this port by chance.
        let to_port =
            route.filter(|route| route.destination.port() == PORT && route.source.port() >= 1024);
        let Some(message) = MONP.message(kind).filter(|_| kind < MCDATA_CARRIER) else {
            // Nothing in such a payload speaks for MONP, so the route has to.
            to_port.filter(|route| {
                route.source.port() == PORT || route.destination.ip().is_multicast()
            })?;
            let rest = if payload.len() > 1 { Rest::Unknown(1) } else { Rest::Nothing };
            return Some(Self { message: MONP.message(kind), whole: Vec::new(), rest, ns3: false });
        };
        let standard = Self::place(payload, message, message.required);
        let is_perfect = matches!(standard.rest, Rest::Nothing)
            && standard.identities().all(|identity| is_uri(&payload[identity.value.clone()]));
        if is_perfect {
            return Some(standard);
        }
        to_port?;
        let simulated = Self::place(payload, message, monp::ns3_order(message));
        Some(if simulated.is_ns3(payload, ending) {
            Self { ns3: true, ..simulated }
        } else {
            standard
        })
    }

    fn identities(&self) -> impl Iterator<Item = &Element> {
        self.whole.iter().filter(|element| matches!(element.row.shape, Shape::Uri))
    }

    /// The simulator's identities are numbers of four octets.
    fn is_ns3(&self, payload: &[u8], ending: Ending) -> bool {
        let is_number = |identity: &Element| {
            let value = &payload[identity.value.clone()];
            is_ns3_identity(identity.row, value) && (!is_plain(value) || value.contains(&0))
        };
        (matches!(self.rest, Rest::Nothing) || ending.missing() > 0)
            && self.identities().next().is_some()
            && self.identities().all(is_number)
    }

    fn place(payload: &[u8], message: &'static MessageDef, mandatory: &'static [FieldDef]) -> Self {
        let mut whole: Vec<Element> = Vec::new();
        let mut start = 1;
        let rest = loop {
            let element = if let Some(row) = mandatory.get(whole.len()) {
                Element::at(payload, row, start, start)
            } else if let Some(&iei) = payload.get(start) {
                match monp::optional(iei)
                    .filter(|row| whole.iter().all(|seen| seen.row.id != row.id))
                {
                    Some(row) => Element::at(payload, row, start, start + 1),
                    None => break Rest::Unknown(start),
                }
            } else {
                break Rest::Nothing;
            };
            if element.value.end > payload.len() {
                break Rest::Short(element);
            }
            start = element.value.end;
            whole.push(element);
        };
        Self { message: Some(message), whole, rest, ns3: false }
    }
}

impl Element {
    /// `after_iei` is `start` for an element whose IEI, if it has one, is part of its value.
    pub fn at(payload: &[u8], row: &'static FieldDef, start: usize, after_iei: usize) -> Self {
        let (length, size) = match row.fixed_size {
            Some(size) => (after_iei..after_iei, size.into()),
            None => {
                let length = after_iei..after_iei + LENGTH_SIZE;
                (length.clone(), payload.get(length).map_or(0, big_endian) as usize)
            }
        };
        Self { row, start, value: length.end..length.end + size, length }
    }
}
