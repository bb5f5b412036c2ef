//! MCVideo MBS subchannel control: TS 24.581 9.5, from secondary sources.
//!
//! The specification gives the announcement and Monitoring State no numbers. One stack uses 3.

use super::mcmc::{ANNOUNCEMENT, alternative_tmgis, monitoring_state};
use super::mcvideo::DOCUMENT;
use crate::protocol::schema::Party::Group;
use crate::protocol::schema::Sender::Server;
use crate::protocol::schema::Shape::*;
use crate::protocol::schema::*;

pub(crate) static MCV5: Protocol = Protocol {
    name: "MCV5",
    carrier: Carrier::Rtcp,
    document: DOCUMENT,
    clause: "9.5",
    has_ack_bit: false,
    messages: &[
        message(0, "MapGroupToSessionStream", "9.5", Server).optionally(&[
            GROUP_IDENTITY,
            MBS_SESSION_ID,
            MBS_SUBCHANNEL,
        ]),
        message(1, "UnMapGroupFromSessionStream", "9.5", Server).optionally(&[
            GROUP_IDENTITY,
            MBS_SESSION_ID,
            MBS_SUBCHANNEL,
        ]),
        message(2, "MBS Application Paging", "9.5", Server).optionally(&[GROUP_IDENTITY]),
        message(ANNOUNCEMENT, "Session Announcement", "9.5", Server).optionally(&[
            MBS_SESSION_ID,
            MONITORING_STATE,
            ALTERNATIVE_TMGI,
        ]),
    ],
    fields: &[MBS_SUBCHANNEL, MBS_SESSION_ID, GROUP_IDENTITY, MONITORING_STATE],
};

const MBS_SUBCHANNEL: FieldDef =
    field(0, "mbs_subchannel", "MBS Subchannel", "9.5", Subchannel(Service::Video, Bearer::Mbs));
const MBS_SESSION_ID: FieldDef =
    field(1, "mbs_session_id", "MBS Session ID", "9.5", Opaque).brief("session ");
const GROUP_IDENTITY: FieldDef =
    field(2, "group_identity", "MCVideo Group ID", "9.5", Uri).names(Group);
const MONITORING_STATE: FieldDef = monitoring_state("9.5").unconfirmed();
const ALTERNATIVE_TMGI: FieldDef = alternative_tmgis("9.5").unconfirmed();
