//! MBMS notifications: TS 24.380 8.5.

use crate::protocol::schema::Party::{Group, User};
use crate::protocol::schema::Shape::*;
use crate::protocol::schema::*;

#[rustfmt::skip]
pub(crate) static MCNC: Protocol = Protocol {
    name: "MCNC", document: "TS 24.380", clause: "8.5.2", has_ack_bit: true,
    messages: &[message(0, "Group Dynamic Data Notify", "8.5.4", Sender::Server, &[0, 1, 5, 2, 3, 4])],
    fields: &[
        field(0, "status", "Status", "8.5.3.2", Status(STATUSES)).names(User),
        field(1, "status_changing_user_identity", "Status changing MCPTT User Identity", "8.5.3.3", Uri).names(User).brief("by "),
        field(2, "group_call_ongoing", "Group call ongoing", "8.5.3.4", Code8(ONGOING)).public(),
        field(3, "group_broadcast_alias", "Group broadcast alias", "8.5.3.5", Uri).names(Group).brief("broadcast alias "),
        field(4, "group_regroup_alias", "Group regroup alias", "8.5.3.6", Uri).names(Group).brief("regroup alias "),
        // The message has this field, but the table of IDs does not. One stack uses 5.
        field(5, "group_identity", "MCPTT Group ID (ID guessed)", "8.5.4", Uri).names(Group).brief("group ").unconfirmed(),
    ],
};

pub(super) const STATUSES: Codes = codes(&[(0, "Emergency"), (1, "In-peril")]);

pub(super) const ONGOING: Codes = codes(&[(0, "No group call ongoing"), (1, "Group call ongoing")]);
