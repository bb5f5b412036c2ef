//! MCData's short data and file distribution: TS 24.282 clause 15, partly from secondary sources.
//!
//! A message is one body of SIP or MSRP, and is laid out as in MONP. An IEI from 0x80 on is an
//! element of one octet, whose low four bits are its value.

use crate::protocol::schema::Party::{Group, User};
use crate::protocol::schema::Shape::*;
use crate::protocol::schema::*;
use crate::rtcp::KEY_PURPOSES;

pub(crate) const SDS: u8 = 1;
pub(crate) const FD: u8 = 2;
pub(crate) const DATA: u8 = 3;
pub(crate) const SDS_NOTIFICATION: u8 = 5;
pub(crate) const FD_NOTIFICATION: u8 = 6;
pub(crate) const OFF_NETWORK_NOTIFICATION: u8 = 8;
pub(crate) const FD_NETWORK_NOTIFICATION: u8 = 9;

// The bits of the first octet.
pub(crate) const TYPE_BITS: u8 = 0x3f;
pub(crate) const PROTECTED_BIT: u8 = 0x40;
pub(crate) const AUTHENTICATED_BIT: u8 = 0x80;

const CLAUSE: &str = "15";

const fn data(kind: u8, name: &'static str, elements: &'static [FieldDef]) -> MessageDef {
    message(kind, name, CLAUSE, Sender::Either).requires(elements)
}

/// One that lists no element has a layout that no source gives, and is shown as octets.
#[rustfmt::skip]
pub(crate) static MCDATA: Protocol = Protocol {
    name: "MCData",
    carrier: Carrier::Body,
    document: "TS 24.282",
    clause: CLAUSE,
    has_ack_bit: false,
    messages: &[
        data(SDS, "SDS Signalling Payload", &[TIME, CONVERSATION, MESSAGE]).optionally(&[
            IN_REPLY_TO, APPLICATION, SDS_REQUEST, EXTENDED_APPLICATION, LOCATION, SENDER,
            APPLICATION_METADATA,
        ]),
        data(FD, "FD Signalling Payload", &[TIME, CONVERSATION, MESSAGE]).optionally(&[
            IN_REPLY_TO, APPLICATION, FD_REQUEST, MANDATORY_DOWNLOAD, PAYLOAD, METADATA,
            EXTENDED_APPLICATION, LOCATION, SENDER, APPLICATION_METADATA,
        ]),
        data(DATA, "Data Payload", &[COUNT]).optionally(&[PAYLOAD, PROTECTED_PAYLOAD]),
        data(SDS_NOTIFICATION, "SDS Notification", SDS_REPORT).optionally(IN_A_REPORT),
        data(FD_NOTIFICATION, "FD Notification", &[FD_DISPOSITION, TIME, CONVERSATION, MESSAGE])
            .optionally(IN_A_REPORT),
        data(7, "SDS Off-network Message", &[TIME, COUNT, CONVERSATION, MESSAGE, OWN_SENDER])
            .optionally(&[
                IN_REPLY_TO, APPLICATION, SDS_REQUEST, PROTECTED_PAYLOAD, GROUP, RECIPIENT, PAYLOAD,
                EXTENDED_APPLICATION, LOCATION,
            ])
            .unconfirmed(),
        data(OFF_NETWORK_NOTIFICATION, "SDS Off-network Notification", SDS_REPORT)
            .optionally(&[APPLICATION, EXTENDED_APPLICATION])
            .unconfirmed(),
        data(FD_NETWORK_NOTIFICATION, "FD Network Notification",
            &[NOTIFICATION_TYPE, TIME, CONVERSATION, MESSAGE]).optionally(&[APPLICATION]),
        data(10, "Communication Release", &[RELEASE_TYPE])
            .optionally(&[DATA_QUERY, EXTENSION_RESPONSE])
            .unconfirmed(),
        data(11, "Deferred List Access Request", &[]),
        data(12, "Deferred List Access Response", &[]),
        data(13, "FD HTTP Termination", &[CONVERSATION, MESSAGE, TERMINATION_TYPE]).optionally(&[
            APPLICATION, EXTENSION_RESPONSE, RELEASE_RESPONSE, PAYLOAD, EXTENDED_APPLICATION,
        ]),
        data(17, "Group Emergency Alert", &[]),
        data(18, "Group Emergency Alert Ack", &[]),
        data(19, "Group Emergency Alert Cancel", &[]),
        data(20, "Group Emergency Alert Cancel Ack", &[]),
    ],
    fields: &[
        IN_REPLY_TO, APPLICATION, SENDER, DEFERRED, APPLICATION_METADATA, PAYLOAD, METADATA,
        PROTECTED_PAYLOAD, GROUP, RECIPIENT, EXTENDED_APPLICATION, LOCATION, ORGANIZATION,
    ],
};

const SDS_REPORT: &[FieldDef] = &[SDS_DISPOSITION, TIME, CONVERSATION, MESSAGE];
const IN_A_REPORT: &[FieldDef] = &[APPLICATION, EXTENDED_APPLICATION, SENDER];

const fn mandatory(key: &'static str, label: &'static str, shape: Shape) -> FieldDef {
    field(BY_PLACE, key, label, CLAUSE, shape).public()
}

const fn optional(iei: u8, key: &'static str, label: &'static str, shape: Shape) -> FieldDef {
    field(iei, key, label, CLAUSE, shape)
}

const OCTET: Shape = Number { octets: 1, spare: 0 };

const TIME: FieldDef = mandatory("sent_time", "Date and Time", Date).unit(Unit::Date).quiet();
const CONVERSATION: FieldDef = mandatory("conversation_id", "Conversation ID", Uuid).quiet();
const MESSAGE: FieldDef = mandatory("message_id", "Message ID", Uuid).brief("ID ");
const COUNT: FieldDef = mandatory("payload_count", "Number of Payloads", OCTET).quiet();
const SDS_DISPOSITION: FieldDef =
    mandatory("sds_disposition", "SDS Disposition", Code8(SDS_DISPOSITIONS));
const FD_DISPOSITION: FieldDef =
    mandatory("fd_disposition", "FD Disposition", Code8(FD_DISPOSITIONS));
const NOTIFICATION_TYPE: FieldDef =
    mandatory("notification_type", "Notification Type", Code8(NOTIFICATION_TYPES));
const TERMINATION_TYPE: FieldDef =
    mandatory("termination_type", "Termination Type", Code8(TERMINATION_TYPES));
const RELEASE_TYPE: FieldDef = mandatory("release_type", "Release Type", Code8(RELEASE_TYPES));

const IN_REPLY_TO: FieldDef =
    optional(0x21, "in_reply_to", "InReplyTo Message ID", Uuid).public().brief("reply to ");
const APPLICATION: FieldDef =
    optional(0x22, "application_id", "Application ID", OCTET).public().brief("application ");
const SENDER: FieldDef = optional(0x51, "sender", "Sender ID", Uri).names(User).brief("from ");
/// The same without an IEI, off the network.
pub(crate) const OWN_SENDER: FieldDef = FieldDef { id: BY_PLACE, ..SENDER.unconfirmed() };
const DEFERRED: FieldDef =
    optional(0x52, "deferred_payload", "Deferred FD Signalling Payload", Opaque).quiet();
const APPLICATION_METADATA: FieldDef =
    optional(0x53, "application_metadata", "Application Metadata", FreeText).quiet();
pub(crate) const PAYLOAD: FieldDef = optional(0x78, "payloads", "Payload", Payload).again();
const METADATA: FieldDef = optional(0x79, "metadata", "Metadata", FreeText);
pub(crate) const PROTECTED_PAYLOAD: FieldDef =
    optional(0x7a, "protected", "Protected Content", Protected);
const GROUP: FieldDef =
    optional(0x7b, "group_identity", "MCData Group ID", Uri).names(Group).brief("group ");
const RECIPIENT: FieldDef =
    optional(0x7c, "recipient", "Recipient ID", Uri).names(User).brief("to ");
const EXTENDED_APPLICATION: FieldDef =
    optional(0x7d, "extended_application_id", "Extended Application ID", ApplicationId)
        .brief("application ");
/// Its coding is not established.
const LOCATION: FieldDef = optional(0x7e, "user_location", "User Location", Opaque).quiet();
const ORGANIZATION: FieldDef =
    optional(0x7f, "organization", "Organization Name", FreeText).unit(Unit::Quoted);

const fn nibble(iei: u8, key: &'static str, label: &'static str, codes: Codes) -> FieldDef {
    optional(iei, key, label, Nibble(codes)).public()
}

const SDS_REQUEST: FieldDef =
    nibble(0x80, "sds_disposition_request", "SDS Disposition Request", SDS_REQUESTS)
        .brief("report: ");
const FD_REQUEST: FieldDef =
    nibble(0x90, "fd_disposition_request", "FD Disposition Request", FD_REQUESTS).brief("report: ");
const MANDATORY_DOWNLOAD: FieldDef =
    nibble(0xa0, "mandatory_download", "Mandatory Download", codes(&[(1, "Mandatory download")]));
const DATA_QUERY: FieldDef =
    nibble(0xb0, "data_query", "Data Query", codes(&[(1, "Remaining amount of data")]));
const EXTENSION_RESPONSE: FieldDef =
    nibble(0xc0, "extension_response", "Extension Response", EXTENSION_RESPONSES);
const RELEASE_RESPONSE: FieldDef =
    nibble(0xd0, "release_response", "Release Response", codes(&[(1, "Success"), (2, "Failed")]));

const SDS_REQUESTS: Codes = codes(&[(1, "Delivery"), (2, "Read"), (3, "Delivery and read")]);
const FD_REQUESTS: Codes = codes(&[(1, "Download completed")]);
const EXTENSION_RESPONSES: Codes = codes(&[(1, "Accepted"), (2, "Rejected")]);
const SDS_DISPOSITIONS: Codes = codes(&[
    (1, "Undelivered"),
    (2, "Delivered"),
    (3, "Read"),
    (4, "Delivered and read"),
    (5, "Prevented by the system"),
]);
const FD_DISPOSITIONS: Codes =
    codes(&[(1, "Accepted"), (2, "Rejected"), (3, "Completed"), (4, "Deferred")]);
const NOTIFICATION_TYPES: Codes = codes(&[(1, "File expired"), (2, "File deleted")]);
const TERMINATION_TYPES: Codes = codes(&[
    (1, "Request"),
    (2, "Response"),
    (3, "Transmission stopped"),
    (4, "Intent to release"),
    (5, "Extension request"),
    (6, "Extension response"),
    (7, "Request by an authorised user"),
]);
const RELEASE_TYPES: Codes = codes(&[
    (1, "Intent to release"),
    (2, "Extension request"),
    (3, "Extension response"),
    (4, "Request by an authorised user"),
]);

pub(crate) mod payload {
    use super::*;
    use crate::protocol::tables::parts::location;

    pub(crate) const PLAIN_TEXT: u32 = 1;
    pub(crate) const HYPERLINKS: u32 = 3;
    pub(crate) const FILE_URL: u32 = 4;
    pub(crate) const COORDINATES: u32 = 5;
    pub(crate) const ENHANCED_STATUS: u32 = 6;
    pub(crate) const HEIGHT: u32 = 8;
    pub(crate) const TIMESTAMP: u32 = 9;
    pub(crate) const CODED_TEXT: u32 = 10;

    const TYPES: Codes = codes(&[
        (1, "Text"),
        (2, "Binary"),
        (3, "Hyperlinks"),
        (4, "File URL"),
        (5, "Location"),
        (6, "Enhanced status"),
        (7, "Interworking"),
        (8, "Altitude"),
        (9, "Location timestamp"),
        (10, "Coded text"),
    ]);

    parts! {
        TYPE = item("content_type", "Content Type").holds(Holds::Code(TYPES));
        CHARSET = item("charset", "Character Set").unit(Unit::Special(&[(106, "UTF-8")])).quiet();
        TEXT = item("text", "Text").holds(Holds::Text).unit(Unit::Quoted);
        HEX = item("hex", "Data").holds(Holds::Octets);
        STATUS = item("status", "Status, if it is a binary number").brief("or number ");
        LATITUDE = location::LATITUDE;
        LONGITUDE = location::LONGITUDE;
        ALTITUDE = location::ALTITUDE;
    }
}

pub(crate) mod application {
    use super::*;

    parts! {
        TYPE = item("type", "Type").holds(Holds::Code(codes(&[(1, "Text"), (2, "URI")]))).quiet();
        TEXT = payload::TEXT;
        HEX = payload::HEX;
    }
}

/// What takes the place of a message or a payload that is protected (TS 33.180 8.5).
pub(crate) mod protected {
    use super::*;

    const ALGORITHMS: Codes = some_codes(&[(1, "AES-128-GCM"), (2, "AES-256-GCM")]);

    parts! {
        TIME = item("time", "Date and Time").unit(Unit::Date).quiet();
        PAYLOAD_ID = item("payload_id", "Payload ID").quiet();
        SEQUENCE = item("sequence", "Sequence Number").quiet();
        ALGORITHM = item("algorithm", "Algorithm").holds(Holds::Code(ALGORITHMS)).quiet();
        PURPOSE = item("key_purpose", "Key purpose")
            .holds(Holds::Code(some_codes(KEY_PURPOSES)))
            .brief("protected with the ");
        KEY_ID = item("key_id", "Key ID").unit(Unit::Hex(8));
        DECRYPTED = item("decrypted", "Decrypted").holds(Holds::Flag).brief("and decrypted: ");
        TEXT = payload::TEXT;
        HEX = payload::HEX;
    }
}
