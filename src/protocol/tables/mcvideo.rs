//! MCVideo transmission control: TS 24.581 9.2, from secondary sources.
//!
//! The code points are confirmed by several implementations, but which fields a message has is
//! not, so no field is required.

use super::mcpt::{INDICATOR_BITS, PERMISSIONS, QUEUE_PLACE, reject_cause};
use crate::protocol::schema::Party::{Alias, Group, User};
use crate::protocol::schema::Sender::{Client, Either, Server};
use crate::protocol::schema::Shape::*;
use crate::protocol::schema::*;

pub(super) const DOCUMENT: &str = "TS 24.581";

const fn transmission_control(name: &'static str, messages: &'static [MessageDef]) -> Protocol {
    Protocol {
        name,
        carrier: Carrier::Rtcp,
        document: DOCUMENT,
        clause: "9.2",
        has_ack_bit: true,
        messages,
        fields: FIELDS,
    }
}

pub(crate) static MCV0: Protocol = transmission_control(
    "MCV0",
    &[
        message(0, "Transmission Request", "9.2.4", Client).may_ask_ack().optionally(&[
            TRANSMISSION_PRIORITY,
            USER_ID,
            TRACK_INFO,
            TRANSMISSION_INDICATOR,
            FUNCTIONAL_ALIAS,
        ]),
        message(2, "Transmission Release", "9.2.7", Client).may_ask_ack().optionally(&[
            USER_ID,
            TRACK_INFO,
            TRANSMISSION_INDICATOR,
        ]),
        message(3, "Queue Position Request", "9.2.11", Client)
            .may_ask_ack()
            .optionally(&[USER_ID, TRACK_INFO]),
        message(4, "Receive Media Request", "9.2.14", Client).may_ask_ack().optionally(&[
            TRANSMITTING_USER_ID,
            USER_ID,
            TRACK_INFO,
            TRANSMISSION_INDICATOR,
            AUDIO_SSRC,
            RECEPTION_PRIORITY,
            FUNCTIONAL_ALIAS,
            VIDEO_SSRC,
        ]),
        message(5, "Transmission Cancel Request", "9.2", Client)
            .may_ask_ack()
            .optionally(&[USER_ID, TRACK_INFO]),
        // The Remote ID has no ID of its own, so it may come as a second User ID.
        message(7, "Remote Transmission Request", "9.2.22", Client)
            .may_ask_ack()
            .optionally(&[USER_ID, TRACK_INFO])
            .together(Together::Repeats(&[USER_ID])),
        message(8, "Remote Transmission Cancel Request", "9.2.24", Client)
            .may_ask_ack()
            .optionally(&[USER_ID, TRACK_INFO]),
    ],
);

pub(crate) static MCV1: Protocol =
    transmission_control(
        "MCV1",
        &[
            message(0, "Transmission Granted", "9.2.5", Server)
                .may_ask_ack()
                .optionally(&[
                    DURATION,
                    TRANSMISSION_PRIORITY,
                    QUEUE_INFO,
                    USER_ID,
                    QUEUE_SIZE,
                    QUEUED_USER_ID,
                    TRACK_INFO,
                    TRANSMISSION_INDICATOR,
                    AUDIO_SSRC,
                    VIDEO_SSRC,
                ])
                .together(Together::Repeats(&[QUEUE_INFO, QUEUED_USER_ID, AUDIO_SSRC, VIDEO_SSRC])),
            message(1, "Transmission Rejected", "9.2.6", Server).may_ask_ack().optionally(&[
                REJECTED_CAUSE,
                USER_ID,
                TRACK_INFO,
                TRANSMISSION_INDICATOR,
            ]),
            message(2, "Transmission Arbitration Taken", "9.2.8", Server).may_ask_ack().optionally(
                &[
                    TRANSMITTING_USER_ID,
                    PERMISSION_TO_REQUEST_TRANSMISSION,
                    USER_ID,
                    MESSAGE_SEQUENCE_NUMBER,
                    TRANSMISSION_INDICATOR,
                    AUDIO_SSRC,
                    VIDEO_SSRC,
                ],
            ),
            message(3, "Transmission Arbitration Release", "9.2.9", Server)
                .may_ask_ack()
                .optionally(&[USER_ID, MESSAGE_SEQUENCE_NUMBER, TRANSMISSION_INDICATOR]),
            message(4, "Transmission Revoked", "9.2.10", Server).may_ask_ack().optionally(&[
                REVOKED_CAUSE,
                TRACK_INFO,
                TRANSMISSION_INDICATOR,
            ]),
            message(5, "Queue Position Info", "9.2.12", Server).may_ask_ack().optionally(&[
                QUEUE_INFO,
                USER_ID,
                QUEUED_USER_ID,
                TRACK_INFO,
                TRANSMISSION_INDICATOR,
            ]),
            message(6, "Media Transmission Notification", "9.2.13", Server)
                .may_ask_ack()
                .optionally(&[
                    TRANSMITTING_USER_ID,
                    PERMISSION_TO_REQUEST_TRANSMISSION,
                    TRACK_INFO,
                    TRANSMISSION_INDICATOR,
                    AUDIO_SSRC,
                    FUNCTIONAL_ALIAS,
                    RECEPTION_MODE,
                    VIDEO_SSRC,
                ]),
            message(7, "Receive Media Response", "9.2.15", Server).may_ask_ack().optionally(&[
                RESULT,
                NOT_RECEIVED_CAUSE,
                TRANSMITTING_USER_ID,
                TRACK_INFO,
                TRANSMISSION_INDICATOR,
                AUDIO_SSRC,
                VIDEO_SSRC,
            ]),
            message(8, "Media Reception Notification", "9.2.16", Server)
                .may_ask_ack()
                .optionally(&[USER_ID, TRACK_INFO, AUDIO_SSRC, FUNCTIONAL_ALIAS, VIDEO_SSRC]),
            message(9, "Transmission Cancel Response", "9.2", Server)
                .may_ask_ack()
                .optionally(&[TRACK_INFO]),
            message(10, "Transmission Cancel Request Notify", "9.2.19", Server)
                .may_ask_ack()
                .optionally(&[TRACK_INFO]),
            message(11, "Remote Transmission Response", "9.2.23", Server)
                .may_ask_ack()
                .optionally(&[TRACK_INFO, RESULT]),
            message(12, "Remote Transmission Cancel Response", "9.2.25", Server)
                .may_ask_ack()
                .optionally(&[TRACK_INFO, RESULT]),
            message(13, "Media Reception Override Notification", "9.2.28", Server)
                .may_ask_ack()
                .optionally(&[USER_ID, OVERRIDING_ID, OVERRIDDEN_ID]),
            message(14, "Transmission End Notify", "9.2.29", Server).may_ask_ack().optionally(&[
                TRANSMITTING_USER_ID,
                AUDIO_SSRC,
                VIDEO_SSRC,
            ]),
            message(15, "Transmission Idle", "9.2.30", Server)
                .may_ask_ack()
                .optionally(&[MESSAGE_SEQUENCE_NUMBER, TRANSMISSION_INDICATOR]),
        ],
    );

pub(crate) static MCV2: Protocol =
    transmission_control(
        "MCV2",
        &[
            message(0, "Transmission End Request", "9.2.20", Either).may_ask_ack().optionally(&[
                END_CAUSE,
                TRANSMITTING_USER_ID,
                TRACK_INFO,
                TRANSMISSION_INDICATOR,
                AUDIO_SSRC,
                VIDEO_SSRC,
            ]),
            message(1, "Transmission End Response", "9.2.21", Either).may_ask_ack().optionally(&[
                TRANSMITTING_USER_ID,
                TRACK_INFO,
                TRANSMISSION_INDICATOR,
                AUDIO_SSRC,
                VIDEO_SSRC,
            ]),
            message(2, "Media Reception End Request", "9.2.26", Either).may_ask_ack().optionally(
                &[TRANSMITTING_USER_ID, TRACK_INFO, TRANSMISSION_INDICATOR, AUDIO_SSRC, VIDEO_SSRC],
            ),
            message(3, "Media Reception End Response", "9.2.27", Either).may_ask_ack().optionally(
                &[TRANSMITTING_USER_ID, TRACK_INFO, TRANSMISSION_INDICATOR, AUDIO_SSRC, VIDEO_SSRC],
            ),
            message(4, "Transmission Control Ack", "9.2.31", Either).optionally(&[
                SOURCE,
                TRACK_INFO,
                MESSAGE_TYPE,
                MESSAGE_NAME,
            ]),
        ],
    );

const FIELDS: &[FieldDef] = &[
    TRANSMISSION_PRIORITY,
    DURATION,
    REJECT_CAUSE,
    QUEUE_INFO,
    TRANSMITTING_USER_ID,
    PERMISSION_TO_REQUEST_TRANSMISSION,
    USER_ID,
    QUEUE_SIZE,
    MESSAGE_SEQUENCE_NUMBER,
    QUEUED_USER_ID,
    SOURCE,
    TRACK_INFO,
    MESSAGE_TYPE,
    TRANSMISSION_INDICATOR,
    AUDIO_SSRC,
    RESULT,
    MESSAGE_NAME,
    OVERRIDING_ID,
    OVERRIDDEN_ID,
    RECEPTION_PRIORITY,
    GROUP_IDENTITY,
    FUNCTIONAL_ALIAS,
    RECEPTION_MODE,
    VIDEO_SSRC,
];

const TRANSMISSION_PRIORITY: FieldDef =
    field(0, "transmission_priority", "Transmission Priority", "9.2.3", U8)
        .public()
        .brief("priority ");
const DURATION: FieldDef =
    field(1, "duration", "Duration", "9.2.3", U16).public().unit(Unit::Seconds);
const REJECT_CAUSE: FieldDef = reject_cause("9.2.3", some_codes(&[]));
const QUEUE_INFO: FieldDef =
    field(3, "queue_info", "Queue Info", "9.2.3", Pair(&QUEUE_PLACE)).public();
const TRANSMITTING_USER_ID: FieldDef =
    field(4, "transmitting_user_id", "User ID of the Transmitting User", "9.2.3", Uri).names(User);
const PERMISSION_TO_REQUEST_TRANSMISSION: FieldDef = field(
    5,
    "permission_to_request_transmission",
    "Permission to Request the Transmission",
    "9.2.3",
    Code16(PERMISSIONS),
)
.public()
.usually(1);
const USER_ID: FieldDef = field(6, "user_id", "User ID", "9.2.3", Uri).names(User).brief("user ");
const QUEUE_SIZE: FieldDef =
    field(7, "queue_size", "Queue Size", "9.2.3", U16).public().brief("queue of ").usually(0);
const MESSAGE_SEQUENCE_NUMBER: FieldDef =
    field(8, "message_sequence_number", "Message Sequence Number", "9.2.3", U16)
        .public()
        .brief("sequence ");
const QUEUED_USER_ID: FieldDef =
    field(9, "queued_user_id", "Queued User ID", "9.2.3", Uri).names(User).brief("queued ");
const SOURCE: FieldDef =
    field(10, "source", "Source", "9.2.3", Code16(SOURCES)).public().brief("from ");
const TRACK_INFO: FieldDef = field(11, "track_info", "Track Info", "9.2.3", TrackInfo).quiet();
const MESSAGE_TYPE: FieldDef =
    field(12, "message_type", "Message Type", "9.2.3", Subtype { named_by: Some(MESSAGE_NAME.id) })
        .public()
        .brief("for ");
const TRANSMISSION_INDICATOR: FieldDef = field(
    13,
    "transmission_indicator",
    "Transmission Indicator",
    "9.2.3",
    Flags(INDICATOR_BITS.split_at(5).0),
)
.public()
.unit(Unit::Hex(4));
const AUDIO_SSRC: FieldDef =
    field(14, "audio_ssrc", "Audio SSRC of the Transmitting User", "9.2.3", U32)
        .public()
        .unit(Unit::Ssrc)
        .quiet();
/// Stacks send 'granted' as 00 01 or as 01 00.
const RESULT: FieldDef =
    field(15, "result", "Result", "9.2.3", ZeroOrNot(codes(&[(0, "Rejected"), (1, "Granted")])))
        .public();
const MESSAGE_NAME: FieldDef =
    field(16, "message_name", "Message Name", "9.2.3", Name).public().quiet();
const OVERRIDING_ID: FieldDef =
    field(17, "overriding_id", "Overriding ID", "9.2.3", Uri).names(User).brief("overriding ");
const OVERRIDDEN_ID: FieldDef =
    field(18, "overridden_id", "Overridden ID", "9.2.3", Uri).names(User).brief("overridden ");
const RECEPTION_PRIORITY: FieldDef =
    field(19, "reception_priority", "Reception Priority", "9.2.3", U8).public().brief("priority ");
const GROUP_IDENTITY: FieldDef =
    field(20, "group_identity", "MCVideo Group Identity", "9.2.3", Uri)
        .names(Group)
        .brief("group ");
const FUNCTIONAL_ALIAS: FieldDef =
    field(21, "functional_alias", "Functional Alias", "9.2.3", Uri).names(Alias).brief("as ");
const RECEPTION_MODE: FieldDef = field(
    22,
    "reception_mode",
    "Reception Mode",
    "9.2.3",
    Code16(codes(&[(0, "Automatic"), (1, "Manual")])),
)
.public()
.brief("reception ");
pub(crate) const VIDEO_SSRC: FieldDef =
    field(23, "video_ssrc", "Video SSRC of the Transmitting User", "9.2.3", U32)
        .public()
        .unit(Unit::Ssrc)
        .quiet();

const REJECTED_CAUSE: FieldDef = reject_cause("9.2.6", REJECTED);
const REVOKED_CAUSE: FieldDef = reject_cause("9.2.10", codes(REVOKED));
const NOT_RECEIVED_CAUSE: FieldDef = reject_cause("9.2.15", NOT_RECEIVED);
const END_CAUSE: FieldDef = reject_cause("9.2.20", some_codes(REVOKED));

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
