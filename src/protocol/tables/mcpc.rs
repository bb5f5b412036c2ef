//! Pre-established session call control: TS 24.380 8.3.

use crate::protocol::schema::Sender::{Client, Server};
use crate::protocol::schema::Shape::*;
use crate::protocol::schema::*;

pub(crate) const CONNECT: u8 = 0;
pub(crate) const DISCONNECT: u8 = 1;
pub(crate) const ACKNOWLEDGE: u8 = 2;

#[rustfmt::skip]
pub(crate) static MCPC: Protocol = Protocol {
    name: "MCPC", document: "TS 24.380", clause: "8.3.2", has_ack_bit: true,
    messages: &[
        message(CONNECT, "Connect", "8.3.4", Server, &[1, 3, 0, 2, 4, 5, 8, 192]).x().requires(&[1]),
        message(DISCONNECT, "Disconnect", "8.3.5", Server, &[1, 7]).x().usually(&[1]),
        message(ACKNOWLEDGE, "Acknowledge", "8.3.6", Client, &[6, 195]).requires(&[6]),
    ],
    fields: &[
        field(0, "media_streams", "Media Streams", "8.3.3.2", Pair(&MEDIA_STREAMS)).public().quiet(),
        field(1, "session_identity", "MCPTT Session Identity", "8.3.3.3", Session(SESSION_TYPES)).names(Party::Session),
        field(2, "warning_text", "Warning Text", "8.3.3.4", Text).brief("warning ").unit(Unit::Quoted),
        field(3, "group_identity", "MCPTT Group Identity", "8.3.3.5", Uri).names(Party::Group).brief("group "),
        field(4, "answer_state", "Answer State", "8.3.3.6", Code16(ANSWER_STATES)).public(),
        field(5, "inviting_user_identity", "Inviting MCPTT User Identity", "8.3.3.7", Uri).names(Party::User).brief("from "),
        field(6, "reason_code", "Reason Code", "8.3.3.8", Code16(REASON_CODES)).public(),
        field(7, "reason_cause", "Reason Cause", "8.3.3.11", Code16(REASON_CAUSES)).public(),
        // Later in Release 18
        field(8, "invited_user_identity", "Invited MCPTT User Identity", "8.3.3.12", Uri).names(Party::User).brief("to "),
        field(192, "pck_i_message", "PCK I_MESSAGE", "8.3.3.10", Mikey).brief("key "),
        // From a change request
        field(195, "associating_functional_alias", "Associating Functional Alias URI", "8.3.3.14", Uri).names(Party::Alias).brief("as "),
    ],
};

const MEDIA_STREAMS: [Item; 2] = [
    item("media_stream", "Media Stream").brief("audio m-line "),
    item("control_channel", "Control Channel").brief("control m-line "),
];

const SESSION_TYPES: Codes =
    codes(&[(0, "No session type"), (1, "Private"), (3, "Prearranged"), (4, "Chat")]);

const ANSWER_STATES: Codes = codes(&[(0, "Unconfirmed"), (1, "Confirmed")]);

const REASON_CODES: Codes = codes(&[
    (0, "Accepted"),
    (1, "Busy"),
    (2, "Not Accepted"),
    (3, "Authentication of the MIKEY-SAKKE I_MESSAGE failed"),
    (4, "Integrity protection check failed"),
    (5, "Decrypting XML content failed"),
]);

const REASON_CAUSES: Codes = codes(&[
    (0, "Busy"),
    (1, "Authentication of the MIKEY-SAKKE I_MESSAGE failed"),
    (2, "Integrity protection check failed"),
    (3, "Unable to decrypt XML content"),
    (4, "Inactivity timer expired"),
    (5, "Only one or no participants"),
    (6, "Too few affiliated group members present"),
    (7, "Group call timer expired"),
    (8, "Maximum duration of a private call exceeded"),
    // Release 19, unconfirmed
    (9, "Bearer failure, call ended"),
    (10, "Bearer failure, call goes on"),
]);
