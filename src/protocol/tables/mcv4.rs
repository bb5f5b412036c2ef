//! MCVideo MBMS notifications: TS 24.581 9.4, from secondary sources.

use super::mcnc::{ONGOING, STATUSES};
use super::mcvideo::DOCUMENT;
use crate::protocol::schema::Party::{Group, User};
use crate::protocol::schema::Sender::Server;
use crate::protocol::schema::Shape::*;
use crate::protocol::schema::*;

pub(crate) static MCV4: Protocol = Protocol {
    name: "MCV4",
    carrier: Carrier::Rtcp,
    document: DOCUMENT,
    clause: "9.4",
    has_ack_bit: false,
    messages: &[message(0, "Group Dynamic Data Notify", "9.4", Server).optionally(&[
        STATUS,
        STATUS_CHANGING_USER_IDENTITY,
        GROUP_IDENTITY,
        GROUP_CALL_ONGOING,
        GROUP_BROADCAST_ALIAS,
        GROUP_REGROUP_ALIAS,
    ])],
    fields: &[
        STATUS,
        STATUS_CHANGING_USER_IDENTITY,
        GROUP_CALL_ONGOING,
        GROUP_BROADCAST_ALIAS,
        GROUP_REGROUP_ALIAS,
        GROUP_IDENTITY,
    ],
};

const STATUS: FieldDef = field(0, "status", "Status", "9.4", Status(STATUSES)).names(User);
const STATUS_CHANGING_USER_IDENTITY: FieldDef =
    field(1, "status_changing_user_identity", "Status changing MCVideo User Identity", "9.4", Uri)
        .names(User)
        .brief("by ");
const GROUP_CALL_ONGOING: FieldDef =
    field(2, "group_call_ongoing", "Group call ongoing", "9.4", Code8(ONGOING)).public();
const GROUP_BROADCAST_ALIAS: FieldDef =
    field(3, "group_broadcast_alias", "Group broadcast alias", "9.4", Uri)
        .names(Group)
        .brief("broadcast alias ");
const GROUP_REGROUP_ALIAS: FieldDef =
    field(4, "group_regroup_alias", "Group regroup alias", "9.4", Uri)
        .names(Group)
        .brief("regroup alias ");
const GROUP_IDENTITY: FieldDef =
    field(5, "group_identity", "MCVideo Group ID (ID guessed)", "9.4", Uri)
        .names(Group)
        .brief("group ")
        .unconfirmed();
