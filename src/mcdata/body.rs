//! What is needed of one MCData body.

use std::sync::Arc;

use crate::protocol::tables::mcdata::{DATA, FD, FD_NOTIFICATION, SDS, SDS_NOTIFICATION};
use crate::protocol::{Field, Message, Value};

/// So many characters of a message's text are kept.
const LONGEST_TEXT: usize = 200;

/// Two UUIDs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DataId {
    pub conversation: Arc<str>,
    pub message: Arc<str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DataKind {
    ShortMessage,
    File,
}

/// The signalling of a short message, or the offer of a file.
#[derive(Clone, Debug)]
pub(crate) struct Offer {
    pub kind: DataKind,
    /// For a file, that the completed download be reported.
    pub asks_delivery: bool,
    pub asks_read: bool,
    /// It is for an application and not for the user. A client drops it if it has no such one.
    pub has_application: bool,
    /// The start of the text, or a file's URL.
    pub text: Option<String>,
}

/// What a recipient reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Disposition {
    /// For a file, the download is complete.
    Delivered,
    Read,
    DeliveredAndRead,
    /// Such as `undelivered` or `rejected`.
    Other(&'static str),
}

pub(super) enum Body {
    /// Each has the Sender ID, if the message does.
    Offer(DataId, Offer, Option<Arc<str>>),
    Notification(DataId, Disposition, Option<Arc<str>>),
    /// The text of the offer before it.
    Payload(Option<String>),
    /// Signalling whose IDs are protected or broken.
    Unreadable,
    Other,
}

impl Body {
    pub fn of(message: &Message) -> Self {
        let (conversation, id) = (text(message, "conversation_id"), text(message, "message_id"));
        let id =
            conversation.zip(id).map(|(conversation, message)| DataId { conversation, message });
        let sender = text(message, "sender");
        match (message.subtype(), id) {
            (DATA, _) => Self::Payload(payload_text(message)),
            (SDS | FD, Some(id)) => Self::Offer(id, offer(message), sender),
            (SDS_NOTIFICATION | FD_NOTIFICATION, Some(id)) => {
                Self::Notification(id, disposition(message), sender)
            }
            (SDS | FD | SDS_NOTIFICATION | FD_NOTIFICATION, None) => Self::Unreadable,
            _ => Self::Other,
        }
    }
}

fn offer(message: &Message) -> Offer {
    let request = code(message, "sds_disposition_request");
    Offer {
        kind: if message.subtype() == SDS { DataKind::ShortMessage } else { DataKind::File },
        asks_delivery: matches!(request, Some(1 | 3))
            || code(message, "fd_disposition_request") == Some(1),
        asks_read: matches!(request, Some(2 | 3)),
        has_application: ["application_id", "extended_application_id"]
            .iter()
            .any(|key| message.field(key).is_some()),
        text: payload_text(message),
    }
}

fn disposition(message: &Message) -> Disposition {
    match (code(message, "sds_disposition"), code(message, "fd_disposition")) {
        (Some(2), _) | (_, Some(3)) => Disposition::Delivered,
        (Some(3), _) => Disposition::Read,
        (Some(4), _) => Disposition::DeliveredAndRead,
        (Some(1), _) => Disposition::Other("undelivered"),
        (Some(5), _) => Disposition::Other("prevented"),
        (_, Some(1)) => Disposition::Other("accepted"),
        (_, Some(2)) => Disposition::Other("rejected"),
        (_, Some(4)) => Disposition::Other("deferred"),
        _ => Disposition::Other("reserved"),
    }
}

fn code(message: &Message, key: &str) -> Option<u32> {
    match message.field(key)?.value() {
        Value::Code(code, _) => Some(code),
        _ => None,
    }
}

fn text(message: &Message, key: &str) -> Option<Arc<str>> {
    match message.field(key)?.value() {
        Value::Text(text) => Some(text.into()),
        _ => None,
    }
}

/// Of the first payload that has any.
fn payload_text(message: &Message) -> Option<String> {
    fn text_in(field: Field<'_>) -> Option<Field<'_>> {
        if field.key() == Some("text") { Some(field) } else { field.children().find_map(text_in) }
    }
    let mut payloads =
        message.tree().filter(|field| field.key() != Some("extended_application_id"));
    match payloads.find_map(text_in)?.value() {
        Value::Text(text) => Some(text.chars().take(LONGEST_TEXT).collect()),
        _ => None,
    }
}
