//! One thing that passes between two parties: a message, a burst of RTP, or SIP.

use std::net::SocketAddr;

use crate::analysis::{LegId, LocatedFinding, MessagePlacement};
use crate::events::Origin;
use crate::finding::Finding;
use crate::output::value;
use crate::protocol::{Message, Value};
use crate::time::{Moment, Time};

/// What a server tells everyone in a call.
const ANNOUNCEMENTS: [&str; 10] = [
    "Floor Taken",
    "Floor Idle",
    "Floor Release Multi Talker",
    "Connect",
    "Disconnect",
    "Media Transmission Notification",
    "Transmission Arbitration Taken",
    "Transmission Cancel Request Notify",
    "Transmission End Notify",
    "Transmission Idle",
];
const ACKNOWLEDGEMENTS: [&str; 3] = ["Floor Ack", "Acknowledge", "Transmission Control Ack"];
/// Floor Taken and Floor Idle. SRTCP leaves only the subtype to go by.
const ANNOUNCING_SUBTYPES: [u8; 2] = [2, 5];
const ACKNOWLEDGING_SUBTYPE: u8 = 10;
/// A subtype without the bit that asks for an acknowledgement.
const TYPE_BITS: u8 = 0x0f;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stroke {
    Message,
    Media,
    Signalling,
}

/// What ties a receipt to the arrow that it answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ticket {
    Subtype(u8),
    /// The receipt does not say what it is for.
    Latest,
    /// The frame of a SIP request.
    Request(u64),
}

/// What an arrow means for the story of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bearing {
    /// Its client acts, or is answered.
    Act,
    /// What goes to or from every member alike, and the receipt that it asks for.
    Routine(Option<Ticket>),
    /// Says that an arrow was received and accepted.
    Receipt(Ticket),
}

/// Its texts are escaped for a terminal.
#[derive(Clone, Debug)]
pub(crate) struct Arrow {
    /// Of the message, if it is one.
    pub serial: Option<u64>,
    pub frame: u64,
    pub time: Option<Time>,
    /// `None` for SIP outside any leg.
    pub leg: Option<LegId>,
    pub stroke: Stroke,
    pub title: String,
    pub details: String,
    pub findings: Vec<Finding>,
    pub(super) source: SocketAddr,
    pub(super) bearing: Bearing,
    /// The details without what a server may count for each client, if there is any such thing.
    gist: Option<String>,
}

impl Arrow {
    /// `None` for a message that is on no leg.
    pub fn of_message(origin: &Origin, message: &Message, seen: MessagePlacement) -> Option<Self> {
        let source = origin.route.filter(|_| seen.leg.is_some())?.source;
        let (mut title, mut details) = (String::new(), String::new());
        value::push_title(&mut title, message);
        value::push_details(&mut details, message);
        Some(Self {
            serial: Some(seen.serial),
            frame: origin.frame,
            time: origin.time,
            leg: seen.leg,
            stroke: Stroke::Message,
            title,
            gist: gist(message, &details),
            details,
            findings: Vec::new(),
            source,
            bearing: bearing(message),
        })
    }

    /// For a finding that hangs on no control message.
    pub fn of_finding(located: &LocatedFinding) -> Self {
        let anchor = &located.anchor;
        let stroke = if anchor.protocol == "RTP" { Stroke::Media } else { Stroke::Signalling };
        let source = anchor.route.map_or(SocketAddr::from(([0; 4], 0)), |route| route.source);
        let at = Moment { frame: anchor.frame, time: anchor.time };
        let mut arrow = Self::new(located.leg, at, source, stroke, anchor.protocol);
        arrow.findings.push(located.finding.clone());
        arrow
    }

    pub(super) fn new(
        leg: Option<LegId>,
        at: Moment,
        source: SocketAddr,
        stroke: Stroke,
        title: &str,
    ) -> Self {
        Self {
            serial: None,
            frame: at.frame,
            time: Some(at.time),
            leg,
            stroke,
            title: title.into(),
            details: String::new(),
            findings: Vec::new(),
            source,
            bearing: Bearing::Act,
            gist: None,
        }
    }

    pub(super) fn saying(self, details: impl Into<String>) -> Self {
        Self { details: details.into(), ..self }
    }

    /// Keeps it from being folded, for when the arrows around it are not all known.
    pub fn set_apart(&mut self) {
        self.bearing = Bearing::Act;
    }

    pub fn is_flagged(&self) -> bool {
        self.findings.iter().any(Finding::is_fault)
    }

    pub(super) fn gist(&self) -> &str {
        self.gist.as_deref().unwrap_or(&self.details)
    }
}

fn code(message: &Message, key: &str) -> Option<u32> {
    match message.field(key)?.value() {
        Value::Code(code, _) => Some(code),
        _ => None,
    }
}

fn bearing(message: &Message) -> Bearing {
    let subtype = message.subtype() & TYPE_BITS;
    let (announces, acknowledges) = match message.name() {
        Some(name) => (ANNOUNCEMENTS.contains(&name), ACKNOWLEDGEMENTS.contains(&name)),
        None if message.protocol.is_none() => {
            (ANNOUNCING_SUBTYPES.contains(&subtype), subtype == ACKNOWLEDGING_SUBTYPE)
        }
        None => (false, false),
    };
    let refuses = || code(message, "reason_code").is_some_and(|reason| reason != 0);
    if announces {
        Bearing::Routine(message.ack_required().then_some(Ticket::Subtype(subtype)))
    } else if acknowledges && !refuses() {
        let named = code(message, "message_type").map(|code| code as u8 & TYPE_BITS);
        Bearing::Receipt(named.map_or(Ticket::Latest, Ticket::Subtype))
    } else {
        Bearing::Act
    }
}

fn gist(message: &Message, details: &str) -> Option<String> {
    if message.protocol.is_none() {
        return Some(String::new());
    }
    let field = message.field("message_sequence_number")?;
    let Value::Number(number) = field.value() else { return None };
    let words = format!("{}{number}", field.node().item.brief?);
    let (before, after) = details.rsplit_once(&words)?;
    let joined = match before.strip_suffix(", ") {
        Some(before) => [before, after].concat(),
        None => [before, after.trim_start_matches([',', ' '])].concat(),
    };
    Some(joined)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::tables::PROTOCOLS;

    #[test]
    fn the_names_are_those_of_the_tables() {
        let messages = || PROTOCOLS.iter().flat_map(|protocol| protocol.messages);
        for name in ANNOUNCEMENTS.iter().chain(&ACKNOWLEDGEMENTS) {
            assert!(messages().any(|message| message.name == *name), "{name}");
        }
    }
}
