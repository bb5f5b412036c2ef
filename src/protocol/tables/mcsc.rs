//! 5G MBS subchannel control: TS 24.380 8.6, Release 19, from secondary sources.

use super::mcmc::{ANNOUNCEMENT, alternative_tmgis, monitoring_state};
use crate::protocol::schema::Sender::Server;
use crate::protocol::schema::Shape::*;
use crate::protocol::schema::*;

pub(crate) static MCSC: Protocol = Protocol {
    name: "MCSC",
    carrier: Carrier::Rtcp,
    document: "TS 24.380",
    clause: "8.6",
    has_ack_bit: false,
    messages: &[
        message(0, "MapGroupToSessionStream", "8.6.4", Server).optionally(&[
            GROUP_IDENTITY,
            MBS_SESSION_ID,
            MBS_SUBCHANNEL,
        ]),
        message(1, "UnMapGroupFromSessionStream", "8.6.5", Server).optionally(&[
            GROUP_IDENTITY,
            MBS_SESSION_ID,
            MBS_SUBCHANNEL,
        ]),
        message(2, "MBS Application Paging", "8.6.6", Server).optionally(&[GROUP_IDENTITY]),
        // The TMGIs have no ID of their own. One stack repeats that of the session ID.
        message(ANNOUNCEMENT, "Session Announcement", "8.6.7", Server).optionally(&[
            MBS_SESSION_ID,
            MONITORING_STATE,
            ALTERNATIVE_TMGI,
        ]),
    ],
    fields: &[MBS_SUBCHANNEL, MBS_SESSION_ID, GROUP_IDENTITY, MONITORING_STATE],
};

const MBS_SUBCHANNEL: FieldDef =
    field(0, "mbs_subchannel", "MBS Subchannel", "8.6.3.3", Subchannel(Service::Ptt, Bearer::Mbs));
const MBS_SESSION_ID: FieldDef =
    field(1, "mbs_session_id", "MBS Session ID", "8.6.3.4", Opaque).brief("session ");
const GROUP_IDENTITY: FieldDef =
    field(2, "group_identity", "MCPTT Group ID", "8.6.3.2", Uri).names(Party::Group);
const MONITORING_STATE: FieldDef = monitoring_state("8.6.3.5");
const ALTERNATIVE_TMGI: FieldDef = alternative_tmgis("8.6.7").unconfirmed();
