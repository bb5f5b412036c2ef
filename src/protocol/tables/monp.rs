//! Off-network call control, MONP: TS 24.379 clause 15, partly from secondary sources.
//!
//! A message is one octet for its type, the elements that it requires in the order of its row, and
//! then optional ones that each start with an identifier (IEI). An element of no fixed size has a
//! length of two octets. There is no header and no padding.

use super::mcdata::{MCDATA, TYPE_BITS};
use crate::protocol::schema::Party::{Group, User};
use crate::protocol::schema::Shape::*;
use crate::protocol::schema::*;

pub(crate) const PORT: u16 = 8809;

pub(crate) const ANNOUNCEMENT: u8 = 2;
pub(crate) const EMERGENCY_END: u8 = 4;
pub(crate) const IMMINENT_PERIL_END: u8 = 5;
pub(crate) const MCDATA_CARRIER: u8 = 21;
pub(crate) const MCVIDEO_CARRIER: u8 = 22;

const CLAUSE: &str = "15";

const fn call_control(kind: u8, name: &'static str, elements: &'static [FieldDef]) -> MessageDef {
    message(kind, name, CLAUSE, Sender::Either).requires(elements)
}

pub(crate) static MONP: Protocol = Protocol {
    name: "MONP",
    carrier: Carrier::Udp,
    document: "TS 24.379",
    clause: CLAUSE,
    has_ack_bit: false,
    messages: &[
        call_control(1, "Group Call Probe", &[GROUP]),
        call_control(ANNOUNCEMENT, "Group Call Announcement", ANNOUNCED)
            .optionally(&[CONFIRM_MODE, PROBE_RESPONSE]),
        call_control(3, "Group Call Accept", &[CALL_ID, CALL_TYPE, GROUP, SENDER]),
        call_control(EMERGENCY_END, "Group Call Emergency End", DOWNGRADE).unconfirmed(),
        call_control(IMMINENT_PERIL_END, "Group Call Imminent Peril End", DOWNGRADE).unconfirmed(),
        call_control(6, "Group Call Broadcast", &[CALL_ID, CALL_TYPE, ORIGINATOR, GROUP, SDP]),
        call_control(7, "Group Call Broadcast End", &[CALL_ID, GROUP, ORIGINATOR]),
        call_control(8, "Private Call Setup Request", SETUP).optionally(&[USER_LOCATION]),
        call_control(9, "Private Call Ringing", PRIVATE),
        call_control(10, "Private Call Accept", &[CALL_ID, CALLER, CALLEE, SDP]),
        call_control(11, "Private Call Reject", &[CALL_ID, REASON, CALLER, CALLEE]),
        call_control(12, "Private Call Release", PRIVATE),
        call_control(13, "Private Call Release Ack", PRIVATE),
        call_control(14, "Private Call Accept Ack", PRIVATE),
        call_control(15, "Private Emergency Call Cancel", PRIVATE),
        call_control(16, "Private Emergency Call Cancel Ack", PRIVATE),
        call_control(17, "Group Emergency Alert", &[GROUP, ORIGINATOR, ORGANIZATION])
            .optionally(&[USER_LOCATION]),
        call_control(18, "Group Emergency Alert Ack", ABOUT_AN_ALERT),
        call_control(19, "Group Emergency Alert Cancel", ABOUT_AN_ALERT),
        call_control(20, "Group Emergency Alert Cancel Ack", ABOUT_AN_ALERT),
        call_control(MCDATA_CARRIER, "MCData Message Carrier", &[]).unconfirmed(),
        call_control(MCVIDEO_CARRIER, "MCVideo Message Carrier", &[]).unconfirmed(),
    ],
    fields: &[CONFIRM_MODE, PROBE_RESPONSE, USER_LOCATION],
};

const ANNOUNCED: &[FieldDef] = &[
    CALL_ID,
    CALL_TYPE,
    REFRESH_INTERVAL,
    START_TIME,
    CHANGE_TIME,
    GROUP,
    SDP,
    ORIGINATOR,
    CHANGED_BY,
];
const DOWNGRADE: &[FieldDef] = &[CALL_ID, CHANGE_TIME, CHANGED_BY, GROUP, ORIGINATOR];
const SETUP: &[FieldDef] = &[CALL_ID, COMMENCEMENT_MODE, CALL_TYPE, CALLER, CALLEE, SDP];
const PRIVATE: &[FieldDef] = &[CALL_ID, CALLER, CALLEE];
const ABOUT_AN_ALERT: &[FieldDef] = &[GROUP, ORIGINATOR, SENDER];

/// The elements of a message as the ns-3 simulator sends them.
pub(crate) fn ns3_order(message: &MessageDef) -> &'static [FieldDef] {
    const START: FieldDef = ns3_time(START_TIME);
    const CHANGE: FieldDef = ns3_time(CHANGE_TIME);
    match message.subtype {
        ANNOUNCEMENT => &[
            CALL_ID,
            CALL_TYPE,
            REFRESH_INTERVAL,
            GROUP,
            SDP,
            ORIGINATOR,
            START,
            CHANGE,
            CHANGED_BY,
        ],
        EMERGENCY_END | IMMINENT_PERIL_END => &[CALL_ID, GROUP, CHANGE, CHANGED_BY, ORIGINATOR],
        _ => message.required,
    }
}

const fn ns3_time(row: FieldDef) -> FieldDef {
    FieldDef { shape: Number { octets: 4, spare: 1 }, ..row.unit(Unit::Milliseconds) }
}

const fn element(key: &'static str, label: &'static str, shape: Shape) -> FieldDef {
    field(BY_PLACE, key, label, CLAUSE, shape)
}

/// That an ID is the text of a URI rests on one source.
const fn identity(key: &'static str, label: &'static str, party: Party) -> FieldDef {
    element(key, label, Uri).names(party).unconfirmed()
}

const CALL_ID: FieldDef = element("call_id", "Call ID", U16).public().brief("call ID ");
const CALL_TYPE: FieldDef = element("call_type", "Call Type", Code8(CALL_TYPES)).public();
const REFRESH_INTERVAL: FieldDef =
    element("refresh_interval", "Refresh Interval", U16).public().unit(Unit::Milliseconds).quiet();
const START_TIME: FieldDef =
    element("start_time", "Call Start Time", Date).public().unit(Unit::Date).quiet();
const CHANGE_TIME: FieldDef =
    element("change_time", "Last Call Type Change Time", Date).public().unit(Unit::Date).quiet();
const GROUP: FieldDef = identity("group_identity", "MCPTT Group ID", Group).brief("group ");
const ORIGINATOR: FieldDef = identity("originator", "Originating User ID", User).brief("by ");
const CHANGED_BY: FieldDef =
    identity("changed_by", "Last User to Change the Call Type", User).quiet();
const SENDER: FieldDef = identity("sender", "Sending User ID", User).brief("from ");
const CALLER: FieldDef = identity("caller", "Caller", User).brief("caller ");
const CALLEE: FieldDef = identity("callee", "Callee", User).brief("callee ");
const SDP: FieldDef = element("sdp", "SDP", Sdp).keeps_streams().unit(Unit::Lines).quiet();
const COMMENCEMENT_MODE: FieldDef =
    element("commencement_mode", "Commencement Mode", Code8(MODES)).public();
const REASON: FieldDef = element("reason", "Reason", Code8(REASONS)).public();
const ORGANIZATION: FieldDef =
    element("organization", "Organization Name", Text).unit(Unit::Quoted);

const CONFIRM_MODE: FieldDef =
    field(0x80, "confirm_mode", "Confirm Mode", CLAUSE, Presence).public().brief("confirm mode: ");
const PROBE_RESPONSE: FieldDef = field(0x81, "probe_response", "Probe Response", CLAUSE, Presence)
    .public()
    .brief("probe response: ");
/// Its coding is not established.
const USER_LOCATION: FieldDef =
    field(0x78, "user_location", "User Location", CLAUSE, Opaque).quiet();

/// The specification writes its IEIs with no base, and stacks read them as hex or as decimal.
pub(crate) fn optional(iei: u8) -> Option<&'static FieldDef> {
    MONP.fields.iter().find(|row| iei == row.id || iei == row.id / 16 * 10 + row.id % 16)
}

const CALL_TYPES: Codes = codes(&[
    (1, "Basic group call"),
    (2, "Broadcast group call"),
    (3, "Emergency group call"),
    (4, "Imminent peril group call"),
    (5, "Private call"),
    (6, "Emergency private call"),
]);

const MODES: Codes = codes(&[(0, "Automatic"), (1, "Manual")]);

const REASONS: Codes = codes(&[
    (0, "Rejected"),
    (1, "Media failure"),
    (2, "Busy"),
    (3, "Security failure"),
    (4, "Failed"),
]);

/// The name of the message in a carrier, by its first octet.
pub(crate) fn carried_name(carrier: u8, first: u8) -> Option<&'static str> {
    let counterpart = match (carrier, first) {
        (MCDATA_CARRIER, _) => return Some(MCDATA.message(first & TYPE_BITS)?.name),
        (_, 129..=142) => first - 128,
        (_, 143..=146) => first - 126,
        _ => return None,
    };
    MONP.message(counterpart).map(|message| message.name)
}
