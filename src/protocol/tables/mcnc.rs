//! MBMS notifications: TS 24.380 8.5.

use crate::protocol::schema::Party::{Group, User};
use crate::protocol::schema::Shape::*;
use crate::protocol::schema::*;

pub(crate) static MCNC: Protocol = Protocol {
    name: "MCNC",
    carrier: Carrier::Rtcp,
    document: "TS 24.380",
    clause: "8.5.2",
    has_ack_bit: true,
    messages: &[message(0, "Group Dynamic Data Notify", "8.5.4", Sender::Server).optionally(&[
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

pub(crate) const STATUS: FieldDef =
    field(0, "status", "Status", "8.5.3.2", Status(STATUSES)).names(User);
pub(crate) const STATUS_CHANGING_USER_IDENTITY: FieldDef = field(
    1,
    "status_changing_user_identity",
    "Status changing MCPTT User Identity",
    "8.5.3.3",
    Uri,
)
.names(User)
.brief("by ");
pub(crate) const GROUP_CALL_ONGOING: FieldDef =
    field(2, "group_call_ongoing", "Group call ongoing", "8.5.3.4", Code8(ONGOING)).public();
pub(crate) const GROUP_BROADCAST_ALIAS: FieldDef =
    field(3, "group_broadcast_alias", "Group broadcast alias", "8.5.3.5", Uri)
        .names(Group)
        .brief("broadcast alias ");
pub(crate) const GROUP_REGROUP_ALIAS: FieldDef =
    field(4, "group_regroup_alias", "Group regroup alias", "8.5.3.6", Uri)
        .names(Group)
        .brief("regroup alias ");
/// The message has this field, but the table of IDs does not. One stack uses 5.
pub(crate) const GROUP_IDENTITY: FieldDef =
    field(5, "group_identity", "MCPTT Group ID (ID guessed)", "8.5.4", Uri)
        .names(Group)
        .brief("group ")
        .unconfirmed();

pub(super) const STATUSES: Codes = codes(&[(0, "Emergency"), (1, "In-peril")]);

pub(super) const ONGOING: Codes = codes(&[(0, "No group call ongoing"), (1, "Group call ongoing")]);
