//! Pre-established session call control: TS 24.380 8.3.

use crate::protocol::schema::Sender::{Client, Server};
use crate::protocol::schema::Shape::*;
use crate::protocol::schema::*;

pub(crate) const CONNECT: u8 = 0;
pub(crate) const DISCONNECT: u8 = 1;
pub(crate) const ACKNOWLEDGE: u8 = 2;

pub(crate) static MCPC: Protocol = Protocol {
    name: "MCPC",
    carrier: Carrier::Rtcp,
    document: "TS 24.380",
    clause: "8.3.2",
    has_ack_bit: true,
    messages: &[
        message(CONNECT, "Connect", "8.3.4", Server)
            .may_ask_ack()
            .requires(&[SESSION_IDENTITY])
            .optionally(&[
                GROUP_IDENTITY,
                MEDIA_STREAMS,
                WARNING_TEXT,
                ANSWER_STATE,
                INVITING_USER_IDENTITY,
                INVITED_USER_IDENTITY,
                PCK_I_MESSAGE,
            ]),
        message(DISCONNECT, "Disconnect", "8.3.5", Server)
            .may_ask_ack()
            .usually(&[SESSION_IDENTITY])
            .optionally(&[REASON_CAUSE]),
        message(ACKNOWLEDGE, "Acknowledge", "8.3.6", Client)
            .requires(&[REASON_CODE])
            .optionally(&[ASSOCIATING_FUNCTIONAL_ALIAS]),
    ],
    fields: &[
        MEDIA_STREAMS,
        SESSION_IDENTITY,
        WARNING_TEXT,
        GROUP_IDENTITY,
        ANSWER_STATE,
        INVITING_USER_IDENTITY,
        REASON_CODE,
        REASON_CAUSE,
        INVITED_USER_IDENTITY,
        PCK_I_MESSAGE,
        ASSOCIATING_FUNCTIONAL_ALIAS,
    ],
};

/// The text does not fix its length, and needs the Control Channel only with floor control.
pub(crate) const MEDIA_STREAMS: FieldDef =
    field(0, "media_streams", "Media Streams", "8.3.3.2", OneOrTwo(&M_LINES)).public().quiet();
pub(crate) const SESSION_IDENTITY: FieldDef =
    field(1, "session_identity", "MCPTT Session Identity", "8.3.3.3", Session)
        .names(Party::Session);
pub(crate) const WARNING_TEXT: FieldDef =
    field(2, "warning_text", "Warning Text", "8.3.3.4", Text).brief("warning ").unit(Unit::Quoted);
pub(crate) const GROUP_IDENTITY: FieldDef =
    field(3, "group_identity", "MCPTT Group Identity", "8.3.3.5", Uri)
        .names(Party::Group)
        .brief("group ");
pub(crate) const ANSWER_STATE: FieldDef =
    field(4, "answer_state", "Answer State", "8.3.3.6", Code16(ANSWER_STATES)).public();
pub(crate) const INVITING_USER_IDENTITY: FieldDef =
    field(5, "inviting_user_identity", "Inviting MCPTT User Identity", "8.3.3.7", Uri)
        .names(Party::User)
        .brief("from ");
pub(crate) const REASON_CODE: FieldDef =
    field(6, "reason_code", "Reason Code", "8.3.3.8", Code16(REASON_CODES)).public();
pub(crate) const REASON_CAUSE: FieldDef =
    field(7, "reason_cause", "Reason Cause", "8.3.3.11", Code16(REASON_CAUSES)).public();
/// Later in Release 18
pub(crate) const INVITED_USER_IDENTITY: FieldDef =
    field(8, "invited_user_identity", "Invited MCPTT User Identity", "8.3.3.12", Uri)
        .names(Party::User)
        .brief("to ");
pub(crate) const PCK_I_MESSAGE: FieldDef =
    field(192, "pck_i_message", "PCK I_MESSAGE", "8.3.3.10", Mikey).brief("key ");
/// From a change request that no release has taken up, so it has no clause of its own.
pub(crate) const ASSOCIATING_FUNCTIONAL_ALIAS: FieldDef =
    field(195, "associating_functional_alias", "Associating Functional Alias URI", "8.3.3", Uri)
        .names(Party::Alias)
        .brief("as ")
        .unconfirmed();

const M_LINES: [Item; 2] = [
    item("media_stream", "Media Stream").brief("audio m-line "),
    item("control_channel", "Control Channel").brief("control m-line "),
];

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
