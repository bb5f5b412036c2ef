//! Floor control: TS 24.380 8.2, Release 18, with the additions of Release 19.

use crate::protocol::schema::Party::{Alias, User};
use crate::protocol::schema::Sender::{Client, Either, Server};
use crate::protocol::schema::Shape::*;
use crate::protocol::schema::*;

pub(crate) const REQUEST: u8 = 0;
pub(crate) const GRANTED: u8 = 1;
pub(crate) const TAKEN: u8 = 2;
pub(crate) const DENY: u8 = 3;
pub(crate) const RELEASE: u8 = 4;
pub(crate) const IDLE: u8 = 5;
pub(crate) const REVOKE: u8 = 6;
pub(crate) const REVOKE_REQUEST: u8 = 7;
pub(crate) const QUEUE_POSITION_REQUEST: u8 = 8;
pub(crate) const QUEUE_POSITION_INFO: u8 = 9;
pub(crate) const ACK: u8 = 10;
pub(crate) const MEDIA_FLOW_CONTROL: u8 = 11;
pub(crate) const QUEUED_REQUESTS: u8 = 14;
pub(crate) const RELEASE_MULTI_TALKER: u8 = 15;

pub(crate) static MCPT: Protocol = Protocol {
    name: "MCPT",
    carrier: Carrier::Rtcp,
    document: "TS 24.380",
    clause: "8.2.2.1",
    has_ack_bit: true,
    messages: &[
        message(REQUEST, "Floor Request", "8.2.4", Client).optionally(&[
            FLOOR_PRIORITY,
            USER_ID,
            TRACK_INFO,
            FLOOR_INDICATOR,
            FUNCTIONAL_ALIAS,
            LOCATION,
        ]),
        message(GRANTED, "Floor Granted", "8.2.5", Server)
            .may_ask_ack()
            .usually(&[DURATION, FLOOR_PRIORITY])
            .optionally(&[
                SSRC,
                USER_ID,
                QUEUE_SIZE,
                QUEUED_USER_ID,
                QUEUE_INFO,
                TRACK_INFO,
                FLOOR_INDICATOR,
            ])
            .together(Together::Queue),
        message(DENY, "Floor Deny", "8.2.6", Server)
            .may_ask_ack()
            .requires(&[DENY_CAUSE])
            .optionally(&[USER_ID, TRACK_INFO, FLOOR_INDICATOR]),
        message(RELEASE, "Floor Release", "8.2.7", Client).may_ask_ack().optionally(&[
            USER_ID,
            TRACK_INFO,
            FLOOR_INDICATOR,
        ]),
        message(IDLE, "Floor Idle", "8.2.8", Server)
            .may_ask_ack()
            .usually(&[MESSAGE_SEQUENCE_NUMBER])
            .optionally(&[TRACK_INFO, FLOOR_INDICATOR]),
        message(TAKEN, "Floor Taken", "8.2.9", Server)
            .may_ask_ack()
            .usually(&[MESSAGE_SEQUENCE_NUMBER])
            .optionally(&[
                GRANTED_PARTY_IDENTITY,
                PERMISSION_TO_REQUEST_FLOOR,
                USER_ID,
                TRACK_INFO,
                FLOOR_INDICATOR,
                SSRC,
                FUNCTIONAL_ALIAS,
                GRANTED_USERS,
                SSRCS,
                FUNCTIONAL_ALIASES,
                LOCATION,
                LOCATIONS,
            ])
            // A talker need not have an alias, so that list may be shorter.
            .together(Together::Lists(&[GRANTED_USERS, SSRCS, LOCATIONS])),
        message(REVOKE, "Floor Revoke", "8.2.10", Server)
            .requires(&[REVOKE_CAUSE])
            .optionally(&[TRACK_INFO, FLOOR_INDICATOR]),
        message(QUEUE_POSITION_REQUEST, "Floor Queue Position Request", "8.2.11", Client)
            .optionally(&[USER_ID, TRACK_INFO]),
        message(QUEUE_POSITION_INFO, "Floor Queue Position Info", "8.2.12", Server)
            .may_ask_ack()
            .requires(&[QUEUE_INFO])
            .optionally(&[USER_ID, SSRC, QUEUED_USER_ID, TRACK_INFO, FLOOR_INDICATOR]),
        message(ACK, "Floor Ack", "8.2.13", Either)
            .requires(&[SOURCE, MESSAGE_TYPE])
            .optionally(&[TRACK_INFO, LOCATION]),
        message(RELEASE_MULTI_TALKER, "Floor Release Multi Talker", "8.2.14", Server)
            .usually(&[USER_ID])
            .optionally(&[TRACK_INFO, FLOOR_INDICATOR]),
        message(QUEUED_REQUESTS, "Queued Floor Requests", "8.2.15", Either)
            .may_ask_ack()
            .usually(&[QUEUED_FLOOR_REQUESTS_PURPOSE])
            .optionally(&[
                FUNCTIONAL_ALIAS,
                TRACK_INFO,
                QUEUED_USERS,
                REQUESTED_PARTY_IDENTITY,
                QUEUED_FLOOR_REQUESTS_RESULT,
            ]),
        message(MEDIA_FLOW_CONTROL, "Unicast Media Flow Control", "8.2.16", Client)
            .may_ask_ack()
            .usually(&[MEDIA_FLOW])
            .optionally(&[USER_ID, TRACK_INFO]),
        // Release 19
        message(REVOKE_REQUEST, "Floor Revoke Request", "8.2.17", Client)
            .usually(&[REVOKE_USER_ID])
            .optionally(&[FLOOR_PRIORITY, SSRC, TRACK_INFO, FLOOR_INDICATOR]),
    ],
    fields: &[
        FLOOR_PRIORITY,
        DURATION,
        REJECT_CAUSE,
        QUEUE_INFO,
        GRANTED_PARTY_IDENTITY,
        PERMISSION_TO_REQUEST_FLOOR,
        USER_ID,
        QUEUE_SIZE,
        MESSAGE_SEQUENCE_NUMBER,
        QUEUED_USER_ID,
        SOURCE,
        TRACK_INFO,
        MESSAGE_TYPE,
        FLOOR_INDICATOR,
        SSRC,
        GRANTED_USERS,
        SSRCS,
        FUNCTIONAL_ALIAS,
        FUNCTIONAL_ALIASES,
        LOCATION,
        LOCATIONS,
        QUEUED_FLOOR_REQUESTS_PURPOSE,
        QUEUED_USERS,
        QUEUED_FLOOR_REQUESTS_RESULT,
        MEDIA_FLOW,
        REVOKE_USER_ID,
    ],
};

pub(crate) const FLOOR_PRIORITY: FieldDef =
    field(0, "floor_priority", "Floor Priority", "8.2.3.2", U8).public().brief("priority ");
pub(crate) const DURATION: FieldDef =
    field(1, "duration", "Duration", "8.2.3.3", U16).public().unit(Unit::Seconds);
pub(crate) const REJECT_CAUSE: FieldDef = reject_cause("8.2.3.4", some_codes(&[]));
pub(crate) const QUEUE_INFO: FieldDef =
    field(3, "queue_info", "Queue Info", "8.2.3.5", Pair(&QUEUE_PLACE)).public();
pub(crate) const GRANTED_PARTY_IDENTITY: FieldDef =
    field(4, "granted_party_identity", "Granted Party's Identity", "8.2.3.6", Uri)
        .names(User)
        .brief("by ");
pub(crate) const PERMISSION_TO_REQUEST_FLOOR: FieldDef = field(
    5,
    "permission_to_request_floor",
    "Permission to Request the Floor",
    "8.2.3.7",
    Code16(PERMISSIONS),
)
.public()
.usually(1);
pub(crate) const USER_ID: FieldDef =
    field(6, "user_id", "User ID", "8.2.3.8", Uri).names(User).brief("user ");
pub(crate) const QUEUE_SIZE: FieldDef =
    field(7, "queue_size", "Queue Size", "8.2.3.9", U16).public().brief("queue of ").usually(0);
pub(crate) const MESSAGE_SEQUENCE_NUMBER: FieldDef =
    field(8, "message_sequence_number", "Message Sequence Number", "8.2.3.10", U16)
        .public()
        .brief("sequence ");
pub(crate) const QUEUED_USER_ID: FieldDef =
    field(9, "queued_user_id", "Queued User ID", "8.2.3.11", Uri).names(User).brief("queued ");
pub(crate) const SOURCE: FieldDef =
    field(10, "source", "Source", "8.2.3.12", Code16(SOURCES)).public().brief("from ");
pub(crate) const TRACK_INFO: FieldDef =
    field(11, "track_info", "Track Info", "8.2.3.13", TrackInfo).quiet();
pub(crate) const MESSAGE_TYPE: FieldDef =
    field(12, "message_type", "Message Type", "8.2.3.14", Subtype { named_by: None })
        .public()
        .brief("for ");
pub(crate) const FLOOR_INDICATOR: FieldDef =
    field(13, "floor_indicator", "Floor Indicator", "8.2.3.15", Flags(&INDICATOR_BITS))
        .public()
        .unit(Unit::Hex(4));
pub(crate) const SSRC: FieldDef =
    field(14, "ssrc", "SSRC", "8.2.3.16", U32).public().unit(Unit::Ssrc).quiet();
pub(crate) const GRANTED_USERS: FieldDef =
    field(15, "granted_users", "List of Granted Users", "8.2.3.17", Uris { may_be_empty: false })
        .names(User)
        .brief("talkers ");
pub(crate) const SSRCS: FieldDef =
    field(16, "ssrcs", "List of SSRCs", "8.2.3.18", Ssrcs).public().quiet();
pub(crate) const FUNCTIONAL_ALIAS: FieldDef =
    field(17, "functional_alias", "Functional Alias", "8.2.3.19", Uri).names(Alias).brief("as ");
/// Some senders keep the place of a talker who has no alias with an empty entry.
pub(crate) const FUNCTIONAL_ALIASES: FieldDef = field(
    18,
    "functional_aliases",
    "List of Functional Aliases",
    "8.2.3.20",
    Uris { may_be_empty: true },
)
.names(Alias)
.quiet();
pub(crate) const LOCATION: FieldDef =
    field(19, "location", "Location", "8.2.3.21", Location).brief("location ");
pub(crate) const LOCATIONS: FieldDef =
    field(20, "locations", "List of Locations", "8.2.3.22", Locations).quiet();
pub(crate) const QUEUED_FLOOR_REQUESTS_PURPOSE: FieldDef = field(
    21,
    "queued_floor_requests_purpose",
    "Queued Floor Requests Purpose",
    "8.2.3.23",
    Code16(PURPOSES),
)
.public();
pub(crate) const QUEUED_USERS: FieldDef =
    field(22, "queued_users", "List of Queued Users", "8.2.3.24", Uris { may_be_empty: false })
        .names(User)
        .brief("users ");
pub(crate) const QUEUED_FLOOR_REQUESTS_RESULT: FieldDef = field(
    23,
    "queued_floor_requests_result",
    "Queued Floor Requests Result",
    "8.2.3.25",
    Code16(RESULTS),
)
.public();
pub(crate) const MEDIA_FLOW: FieldDef =
    field(24, "media_flow", "Media Flow Control Indicator", "8.2.3.26", FirstBit(FLOWS)).public();
/// Release 19
pub(crate) const REVOKE_USER_ID: FieldDef =
    field(25, "revoke_user_id", "Floor Revoke Request User Identity", "8.2.3.27", Uri).names(User);

const DENY_CAUSE: FieldDef = reject_cause("8.2.6.2", DENY_CAUSES);
const REVOKE_CAUSE: FieldDef = reject_cause("8.2.10.2", REVOKE_CAUSES);
/// It has no ID of its own, and is coded like User ID.
const REQUESTED_PARTY_IDENTITY: FieldDef =
    field(USER_ID.id, "user_id", "Requested Party's Identity", "8.2.3.8", Uri)
        .names(User)
        .brief("by ");

pub(super) const fn reject_cause(clause: &'static str, causes: Codes) -> FieldDef {
    field(2, "reject_cause", "Reject Cause", clause, Cause(causes))
}

const DENY_CAUSES: Codes = codes(&[
    (1, "Another MCPTT client has permission"),
    (2, "Internal floor control server error"),
    (3, "Only one participant"),
    (4, "Retry-after timer has not expired"),
    (5, "Receive only"),
    (6, "No resources available"),
    (7, "Queue full"),
    (255, "Other reason"),
]);

const REVOKE_CAUSES: Codes = codes(&[
    (1, "Only one MCPTT client"),
    (2, "Media burst too long"),
    (3, "No permission to send a Media Burst"),
    (4, "Media Burst pre-empted"),
    (6, "No resources available"),
    // Release 19
    (7, "Revoked by another MCPTT client"),
    (255, "Other reason"),
]);

pub(super) const QUEUE_PLACE: [Item; 2] = [
    item("position", "Queue Position Info")
        .brief("position ")
        .unit(Unit::Special(&[(254, "not queued"), (255, "not disclosed")])),
    item("priority", "Queue Priority Level").brief("priority "),
];

pub(super) const PERMISSIONS: Codes =
    codes(&[(0, "Not permitted to request"), (1, "Permitted to request")]);

const SOURCES: Codes = codes(&[
    (0, "Floor participant"),
    (1, "Participating MCPTT function"),
    (2, "Controlling MCPTT function"),
    (3, "Non-controlling MCPTT function"),
]);

/// Bits A to I.
pub(super) static INDICATOR_BITS: [Item; 9] = [
    item("normal_call", "Normal call").quiet(),
    item("broadcast_group_call", "Broadcast group call").brief("broadcast"),
    item("system_call", "System call").brief("system call"),
    item("emergency_call", "Emergency call").brief("EMERGENCY"),
    item("imminent_peril_call", "Imminent peril call").brief("IMMINENT PERIL"),
    item("queueing_supported", "Queueing supported").brief("queueing"),
    item("dual_floor", "Dual floor").brief("dual floor"),
    item("temporary_group_call", "Temporary group call").brief("temporary group"),
    item("multi_talker", "Multi-talker").brief("multi-talker"),
];

const PURPOSES: Codes =
    codes(&[(0, "Cancel Request"), (1, "Cancel Result"), (2, "Cancel Notification")]);

const RESULTS: Codes = codes(&[
    (0, "Removed"),
    (1, "Not authorized"),
    (2, "Queue already empty"),
    (3, "None of the users is queued"),
    (4, "Some requests could not be removed"),
    (5, "Some of the users are not queued"),
    (255, "Unknown reason"),
]);

const FLOWS: Codes = codes(&[(0, "Stop unicast media"), (1, "Resume unicast media")]);
