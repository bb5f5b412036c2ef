//! MCVideo: TS 24.581 clause 9, from secondary sources.
//!
//! The code points are confirmed by several implementations, but which fields a message has is
//! not, so no field is required.

use super::mcmc::{ANNOUNCEMENT, alternative_tmgis, monitoring_state};
use super::mcnc::{ONGOING, STATUSES};
use super::mcpt::{FLOOR_INDICATOR, PERMISSIONS, QUEUE_INFO, reject_cause};
use crate::protocol::schema::Party::{Alias, Group, User};
use crate::protocol::schema::Sender::{Client, Either, Server};
use crate::protocol::schema::Shape::*;
use crate::protocol::schema::*;

const DOCUMENT: &str = "TS 24.581";

const fn transmission_control(name: &'static str, messages: &'static [MessageDef]) -> Protocol {
    Protocol {
        name,
        document: DOCUMENT,
        clause: "9.2",
        has_ack_bit: true,
        messages,
        fields: FIELDS,
    }
}

#[rustfmt::skip]
pub(crate) static MCV0: Protocol = transmission_control("MCV0", &[
    message(0, "Transmission Request", "9.2.4", Client, &[0, 6, 11, 13, 21]).x(),
    message(2, "Transmission Release", "9.2.7", Client, &[6, 11, 13]).x(),
    message(3, "Queue Position Request", "9.2.11", Client, &[6, 11]).x(),
    message(4, "Receive Media Request", "9.2.14", Client, &[4, 6, 11, 13, 14, 19, 21, 23]).x(),
    message(5, "Transmission Cancel Request", "9.2", Client, &[6, 11]).x(),
    // The Remote ID has no ID of its own, so it may come as a second User ID.
    message(7, "Remote Transmission Request", "9.2.22", Client, &[6, 11]).x().together(Together::Repeats(&[6])),
    message(8, "Remote Transmission Cancel Request", "9.2.24", Client, &[6, 11]).x(),
]);

#[rustfmt::skip]
pub(crate) static MCV1: Protocol = transmission_control("MCV1", &[
    message(0, "Transmission Granted", "9.2.5", Server, &[1, 0, 3, 6, 7, 9, 11, 13, 14, 23])
        .x().together(Together::Repeats(&[3, 9, 14, 23])),
    message(1, "Transmission Rejected", "9.2.6", Server, &[2, 6, 11, 13]).x().own(&[reject_cause("9.2.6", REJECTED)]),
    message(2, "Transmission Arbitration Taken", "9.2.8", Server, &[4, 5, 6, 8, 13, 14, 23]).x(),
    message(3, "Transmission Arbitration Release", "9.2.9", Server, &[6, 8, 13]).x(),
    message(4, "Transmission Revoked", "9.2.10", Server, &[2, 11, 13]).x().own(&[reject_cause("9.2.10", codes(REVOKED))]),
    message(5, "Queue Position Info", "9.2.12", Server, &[3, 6, 9, 11, 13]).x(),
    message(6, "Media Transmission Notification", "9.2.13", Server, &[4, 5, 11, 13, 14, 21, 22, 23]).x(),
    message(7, "Receive Media Response", "9.2.15", Server, &[15, 2, 4, 11, 13, 14, 23]).x().own(&[reject_cause("9.2.15", NOT_RECEIVED)]),
    message(8, "Media Reception Notification", "9.2.16", Server, &[6, 11, 14, 21, 23]).x(),
    message(9, "Transmission Cancel Response", "9.2", Server, &[11]).x(),
    message(10, "Transmission Cancel Request Notify", "9.2.19", Server, &[11]).x(),
    message(11, "Remote Transmission Response", "9.2.23", Server, &[11, 15]).x(),
    message(12, "Remote Transmission Cancel Response", "9.2.25", Server, &[11, 15]).x(),
    message(13, "Media Reception Override Notification", "9.2.28", Server, &[6, 17, 18]).x(),
    message(14, "Transmission End Notify", "9.2.29", Server, &[4, 14, 23]).x(),
    message(15, "Transmission Idle", "9.2.30", Server, &[8, 13]).x(),
]);

#[rustfmt::skip]
pub(crate) static MCV2: Protocol = transmission_control("MCV2", &[
    message(0, "Transmission End Request", "9.2.20", Either, &[2, 4, 11, 13, 14, 23]).x().own(&[reject_cause("9.2.20", some_codes(REVOKED))]),
    message(1, "Transmission End Response", "9.2.21", Either, &[4, 11, 13, 14, 23]).x(),
    message(2, "Media Reception End Request", "9.2.26", Either, &[4, 11, 13, 14, 23]).x(),
    message(3, "Media Reception End Response", "9.2.27", Either, &[4, 11, 13, 14, 23]).x(),
    message(4, "Transmission Control Ack", "9.2.31", Either, &[10, 11, 12, 16]),
]);

#[rustfmt::skip]
const FIELDS: &[FieldDef] = &[
    field(0, "transmission_priority", "Transmission Priority", "9.2.3", U8).public().brief("priority "),
    field(1, "duration", "Duration", "9.2.3", U16).public().unit(Unit::Seconds),
    reject_cause("9.2.3", some_codes(&[])),
    field(3, "queue_info", "Queue Info", "9.2.3", Pair(&QUEUE_INFO)).public(),
    field(4, "transmitting_user_id", "User ID of the Transmitting User", "9.2.3", Uri).names(User),
    field(5, "permission_to_request_transmission", "Permission to Request the Transmission", "9.2.3", Code16(PERMISSIONS)).public().usually(1),
    field(6, "user_id", "User ID", "9.2.3", Uri).names(User).brief("user "),
    field(7, "queue_size", "Queue Size", "9.2.3", U16).public().brief("queue of ").usually(0),
    field(8, "message_sequence_number", "Message Sequence Number", "9.2.3", U16).public().brief("sequence "),
    field(9, "queued_user_id", "Queued User ID", "9.2.3", Uri).names(User).brief("queued "),
    field(10, "source", "Source", "9.2.3", Code16(SOURCES)).public().brief("from "),
    field(11, "track_info", "Track Info", "9.2.3", TrackInfo).quiet(),
    field(12, "message_type", "Message Type", "9.2.3", Subtype { named_by: Some(16) }).public().brief("for "),
    field(13, "transmission_indicator", "Transmission Indicator", "9.2.3", Flags(FLOOR_INDICATOR.split_at(5).0)).public().unit(Unit::Hex(4)),
    field(14, "audio_ssrc", "Audio SSRC of the Transmitting User", "9.2.3", SSRC).public().unit(Unit::Hex(8)).quiet(),
    // Stacks send 'granted' as 00 01 or as 01 00.
    field(15, "result", "Result", "9.2.3", ZeroOrNot(codes(&[(0, "Rejected"), (1, "Granted")]))).public(),
    field(16, "message_name", "Message Name", "9.2.3", Name).public().quiet(),
    field(17, "overriding_id", "Overriding ID", "9.2.3", Uri).names(User).brief("overriding "),
    field(18, "overridden_id", "Overridden ID", "9.2.3", Uri).names(User).brief("overridden "),
    field(19, "reception_priority", "Reception Priority", "9.2.3", U8).public().brief("priority "),
    field(20, "group_identity", "MCVideo Group Identity", "9.2.3", Uri).names(Group).brief("group "),
    field(21, "functional_alias", "Functional Alias", "9.2.3", Uri).names(Alias).brief("as "),
    field(22, "reception_mode", "Reception Mode", "9.2.3", Code16(codes(&[(0, "Automatic"), (1, "Manual")]))).public().brief("reception "),
    field(23, "video_ssrc", "Video SSRC of the Transmitting User", "9.2.3", SSRC).public().unit(Unit::Hex(8)).quiet(),
];

const SOURCES: Codes = codes(&[
    (0, "Transmission participant"),
    (1, "Participating MCVideo function"),
    (2, "Controlling MCVideo function"),
    (3, "Non-controlling MCVideo function"),
]);

const REJECTED: Codes = codes(&[
    (1, "Transmission limit reached"),
    (2, "Internal server error"),
    (3, "Only one participant"),
    (4, "Retry-after timer has not expired"),
    (5, "Receive only"),
    (6, "No resources available"),
    (255, "Other reason"),
]);

const REVOKED: &[(u16, &str)] = &[
    (1, "Only one MCVideo client"),
    (2, "Media burst too long"),
    (3, "No permission to send"),
    (4, "Pre-empted"),
    (5, "Terminate the RTP stream"),
    (6, "No resources available"),
    (7, "Queue the transmission"),
    (8, "No receiving participant"),
    (255, "Other reason"),
];

const NOT_RECEIVED: Codes = some_codes(&[
    (2, "Internal server error"),
    (4, "Retry-after timer has not expired"),
    (5, "Send only"),
    (6, "No resources available"),
    (7, "Limit of simultaneous streams reached"),
    (255, "Other reason"),
]);

// The specification gives the announcements and Monitoring State no numbers. One stack uses 3.

#[rustfmt::skip]
pub(crate) static MCV3: Protocol = Protocol {
    name: "MCV3", document: DOCUMENT, clause: "9.3", has_ack_bit: false,
    messages: &[
        message(0, "Map Group To Bearer", "9.3", Server, &[2, 1, 0]),
        message(1, "Unmap Group To Bearer", "9.3", Server, &[2]),
        message(2, "Application Paging", "9.3", Server, &[2]),
        message(ANNOUNCEMENT, "Bearer Announcement", "9.3", Server, &[1, 3]).own(&[alternative_tmgis("9.3")]),
    ],
    fields: &[
        field(0, "mbms_subchannel", "MBMS Subchannel", "9.3", Subchannel { video: true, ssrc: false }),
        field(1, "tmgi", "TMGI", "9.3", Tmgi).brief("TMGI "),
        field(2, "group_identity", "MCVideo Group ID", "9.3", Uri).names(Group),
        monitoring_state("9.3").unconfirmed(),
    ],
};

#[rustfmt::skip]
pub(crate) static MCV4: Protocol = Protocol {
    name: "MCV4", document: DOCUMENT, clause: "9.4", has_ack_bit: false,
    messages: &[message(0, "Group Dynamic Data Notify", "9.4", Server, &[0, 1, 5, 2, 3, 4])],
    fields: &[
        field(0, "status", "Status", "9.4", Status(STATUSES)).names(User),
        field(1, "status_changing_user_identity", "Status changing MCVideo User Identity", "9.4", Uri).names(User).brief("by "),
        field(2, "group_call_ongoing", "Group call ongoing", "9.4", Code8(ONGOING)).public(),
        field(3, "group_broadcast_alias", "Group broadcast alias", "9.4", Uri).names(Group).brief("broadcast alias "),
        field(4, "group_regroup_alias", "Group regroup alias", "9.4", Uri).names(Group).brief("regroup alias "),
        field(5, "group_identity", "MCVideo Group ID (ID guessed)", "9.4", Uri).names(Group).brief("group ").unconfirmed(),
    ],
};

#[rustfmt::skip]
pub(crate) static MCV5: Protocol = Protocol {
    name: "MCV5", document: DOCUMENT, clause: "9.5", has_ack_bit: false,
    messages: &[
        message(0, "MapGroupToSessionStream", "9.5", Server, &[2, 1, 0]),
        message(1, "UnMapGroupFromSessionStream", "9.5", Server, &[2, 1, 0]),
        message(2, "MBS Application Paging", "9.5", Server, &[2]),
        message(ANNOUNCEMENT, "Session Announcement", "9.5", Server, &[1, 3]).own(&[alternative_tmgis("9.5").unconfirmed()]),
    ],
    fields: &[
        field(0, "mbs_subchannel", "MBS Subchannel", "9.5", Subchannel { video: true, ssrc: true }),
        field(1, "mbs_session_id", "MBS Session ID", "9.5", Opaque).brief("session "),
        field(2, "group_identity", "MCVideo Group ID", "9.5", Uri).names(Group),
        monitoring_state("9.5").unconfirmed(),
    ],
};
