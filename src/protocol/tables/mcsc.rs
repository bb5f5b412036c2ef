//! 5G MBS subchannel control: TS 24.380 8.6, Release 19, from secondary sources.

use super::mcmc::{ANNOUNCEMENT, alternative_tmgis, monitoring_state};
use crate::protocol::schema::Sender::Server;
use crate::protocol::schema::Shape::*;
use crate::protocol::schema::*;

#[rustfmt::skip]
pub(crate) static MCSC: Protocol = Protocol {
    name: "MCSC", document: "TS 24.380", clause: "8.6", has_ack_bit: false,
    messages: &[
        message(0, "MapGroupToSessionStream", "8.6", Server, &[2, 1, 0]),
        message(1, "UnMapGroupFromSessionStream", "8.6", Server, &[2, 1, 0]),
        message(2, "MBS Application Paging", "8.6", Server, &[2]),
        // The TMGIs have no ID of their own. One stack repeats that of the session ID.
        message(ANNOUNCEMENT, "Session Announcement", "8.6", Server, &[1, 3]).own(&[alternative_tmgis("8.6").unconfirmed()]),
    ],
    fields: &[
        field(0, "mbs_subchannel", "MBS Subchannel", "8.6", Subchannel { video: false, ssrc: true }),
        field(1, "mbs_session_id", "MBS Session ID", "8.6", Opaque).brief("session "),
        field(2, "group_identity", "MCPTT Group ID", "8.6", Uri).names(Party::Group),
        monitoring_state("8.6"),
    ],
};
