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
pub(crate) const QUEUE_POSITION_INFO: u8 = 9;
pub(crate) const ACK: u8 = 10;

pub(crate) const RELEASE_MULTI_TALKER: u8 = 15;

#[rustfmt::skip]
pub(crate) static MCPT: Protocol = Protocol {
    name: "MCPT", document: "TS 24.380", clause: "8.2.2.1", has_ack_bit: true,
    messages: &[
        message(REQUEST, "Floor Request", "8.2.4", Client, &[0, 6, 11, 13, 17, 19]),
        message(GRANTED, "Floor Granted", "8.2.5", Server, &[1, 14, 0, 6, 7, 9, 3, 11, 13])
            .x().usually(&[1, 0]).together(Together::Queue),
        message(DENY, "Floor Deny", "8.2.6", Server, &[2, 6, 11, 13])
            .x().requires(&[2]).own(&[reject_cause("8.2.6.2", DENY_CAUSES)]),
        message(RELEASE, "Floor Release", "8.2.7", Client, &[6, 11, 13]).x(),
        message(IDLE, "Floor Idle", "8.2.8", Server, &[8, 11, 13]).x().usually(&[8]),
        message(TAKEN, "Floor Taken", "8.2.9", Server, &[4, 5, 6, 8, 11, 13, 14, 17, 15, 16, 18, 19, 20])
            .x().usually(&[8]).together(Together::Lists(&[15, 16, 18, 20])),
        message(REVOKE, "Floor Revoke", "8.2.10", Server, &[2, 11, 13])
            .requires(&[2]).own(&[reject_cause("8.2.10.2", REVOKE_CAUSES)]),
        message(8, "Floor Queue Position Request", "8.2.11", Client, &[6, 11]),
        message(QUEUE_POSITION_INFO, "Floor Queue Position Info", "8.2.12", Server, &[6, 14, 9, 3, 11, 13])
            .x().requires(&[3]),
        message(ACK, "Floor Ack", "8.2.13", Either, &[10, 12, 11, 19]).requires(&[10, 12]),
        message(RELEASE_MULTI_TALKER, "Floor Release Multi Talker", "8.2.14", Server, &[6, 11, 13]).usually(&[6]),
        // The Requested Party's Identity has no ID of its own, and is coded like User ID.
        message(14, "Queued Floor Requests", "8.2.15", Either, &[17, 11, 22, 6, 21, 23])
            .x().usually(&[21])
            .own(&[field(6, "user_id", "Requested Party's Identity", "8.2.3.8", Uri).names(User).brief("by ")]),
        message(11, "Unicast Media Flow Control", "8.2.16", Client, &[6, 11, 24]).x().usually(&[24]),
        // Release 19
        message(7, "Floor Revoke Request", "8.2.17", Client, &[25, 0, 14, 11, 13]).usually(&[25]),
    ],
    fields: &[
        field(0, "floor_priority", "Floor Priority", "8.2.3.2", U8).public().brief("priority "),
        field(1, "duration", "Duration", "8.2.3.3", U16).public().unit(Unit::Seconds),
        reject_cause("8.2.3.4", some_codes(&[])),
        field(3, "queue_info", "Queue Info", "8.2.3.5", Pair(&QUEUE_INFO)).public(),
        field(4, "granted_party_identity", "Granted Party's Identity", "8.2.3.6", Uri).names(User).brief("by "),
        field(5, "permission_to_request_floor", "Permission to Request the Floor", "8.2.3.7", Code16(PERMISSIONS)).public().usually(1),
        field(6, "user_id", "User ID", "8.2.3.8", Uri).names(User).brief("user "),
        field(7, "queue_size", "Queue Size", "8.2.3.9", U16).public().brief("queue of ").usually(0),
        field(8, "message_sequence_number", "Message Sequence Number", "8.2.3.10", U16).public().brief("sequence "),
        field(9, "queued_user_id", "Queued User ID", "8.2.3.11", Uri).names(User).brief("queued "),
        field(10, "source", "Source", "8.2.3.12", Code16(SOURCES)).public().brief("from "),
        field(11, "track_info", "Track Info", "8.2.3.13", TrackInfo).quiet(),
        field(12, "message_type", "Message Type", "8.2.3.14", Subtype { named_by: None }).public().brief("for "),
        field(13, "floor_indicator", "Floor Indicator", "8.2.3.15", Flags(&FLOOR_INDICATOR)).public().unit(Unit::Hex(4)),
        field(14, "ssrc", "SSRC", "8.2.3.16", SSRC).public().unit(Unit::Hex(8)).quiet(),
        field(15, "granted_users", "List of Granted Users", "8.2.3.17", Uris { may_be_empty: false }).names(User).brief("talkers "),
        field(16, "ssrcs", "List of SSRCs", "8.2.3.18", Ssrcs).public().quiet(),
        field(17, "functional_alias", "Functional Alias", "8.2.3.19", Uri).names(Alias).brief("as "),
        // The list goes by position, so a talker with no alias can only have an empty entry.
        field(18, "functional_aliases", "List of Functional Aliases", "8.2.3.20", Uris { may_be_empty: true }).names(Alias).quiet(),
        field(19, "location", "Location", "8.2.3.21", Location).brief("location "),
        field(20, "locations", "List of Locations", "8.2.3.22", Locations).quiet(),
        field(21, "queued_floor_requests_purpose", "Queued Floor Requests Purpose", "8.2.3.23", Code16(PURPOSES)).public(),
        field(22, "queued_users", "List of Queued Users", "8.2.3.24", Uris { may_be_empty: false }).names(User).brief("users "),
        field(23, "queued_floor_requests_result", "Queued Floor Requests Result", "8.2.3.25", Code16(RESULTS)).public(),
        field(24, "media_flow", "Media Flow Control Indicator", "8.2.3.26", FirstBit(MEDIA_FLOW)).public(),
        // Release 19
        field(25, "revoke_user_id", "Floor Revoke Request User ID", "8.2.3.27", Uri).names(User),
    ],
};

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

pub(super) const QUEUE_INFO: [Item; 2] = [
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
pub(super) static FLOOR_INDICATOR: [Item; 9] = [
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

const MEDIA_FLOW: Codes = codes(&[(0, "Stop unicast media"), (1, "Resume unicast media")]);
