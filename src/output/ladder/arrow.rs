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

/// Floor Taken and Floor Idle. SRTCP leaves only the subtype to go by.
const ANNOUNCING_SUBTYPES: [u8; 2] = [2, 5];

/// A subtype without the bit that asks for an acknowledgement.
const TYPE_BITS: u8 = 0x0f;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stroke {
    Message,
    Media,
    Signalling,
}

/// Decides whether an arrow may be folded into one row with others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ArrowRole {
    /// A client's own action or the answer to it, such as Floor Request. It is never folded.
    Action,
    /// Goes to or from every member alike, such as Floor Taken.
    Routine,
    /// Says that the arrow in this frame was received and accepted.
    Ack(u64),
}

/// A message, a burst of RTP or a SIP message. Its texts are escaped for a terminal.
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
    pub(super) role: ArrowRole,
    /// The details without the sequence number, which a server may count for each client apart.
    common_details: Option<String>,
}

impl Arrow {
    /// `None` for a control message that is on no leg. One of MCData adds to the arrow of its SIP.
    pub fn of_message(origin: &Origin, message: &Message, seen: MessagePlacement) -> Option<Self> {
        let is_data = !message.is_control() && !message.is_sip();
        let source = origin.route.filter(|_| seen.leg.is_some() || is_data)?.source;
        let (mut title, mut details) = (String::new(), String::new());
        value::push_title(&mut title, message);
        value::push_details(&mut details, message);
        Some(Self {
            serial: Some(seen.serial),
            frame: origin.frame,
            time: origin.time,
            leg: seen.leg,
            stroke: if is_data { Stroke::Signalling } else { Stroke::Message },
            title,
            common_details: common_details(message, &details),
            details,
            findings: Vec::new(),
            source,
            role: role(message, seen.acknowledges),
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
            role: ArrowRole::Action,
            common_details: None,
        }
    }

    pub(super) fn with_details(self, details: impl Into<String>) -> Self {
        Self { details: details.into(), ..self }
    }

    /// Keeps the arrow from being folded, for when the arrows around it are not all known.
    pub fn set_apart(&mut self) {
        self.role = ArrowRole::Action;
    }

    pub fn is_flagged(&self) -> bool {
        self.findings.iter().any(Finding::is_fault)
    }

    pub(super) fn common_details(&self) -> &str {
        self.common_details.as_deref().unwrap_or(&self.details)
    }
}

fn role(message: &Message, acknowledges: Option<u64>) -> ArrowRole {
    let announces = match message.name() {
        Some(name) => ANNOUNCEMENTS.contains(&name),
        None => {
            message.protocol.is_none()
                && ANNOUNCING_SUBTYPES.contains(&(message.subtype() & TYPE_BITS))
        }
    };
    let refuses = matches!(
        message.field("reason_code").map(|field| field.value()),
        Some(Value::Code(1.., _))
    );
    match acknowledges {
        Some(frame) if !refuses => ArrowRole::Ack(frame),
        _ if announces => ArrowRole::Routine,
        _ => ArrowRole::Action,
    }
}

fn common_details(message: &Message, details: &str) -> Option<String> {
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
        for name in ANNOUNCEMENTS {
            assert!(messages().any(|message| message.name == name), "{name}");
        }
    }
}
