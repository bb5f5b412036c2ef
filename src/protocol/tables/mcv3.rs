//! MCVideo MBMS subchannel control: TS 24.581 9.3, from secondary sources.
//!
//! The specification gives the announcement and Monitoring State no numbers. One stack uses 3.

use super::mcmc::{ANNOUNCEMENT, alternative_tmgis, monitoring_state};
use super::mcvideo::DOCUMENT;
use crate::protocol::schema::Party::Group;
use crate::protocol::schema::Sender::Server;
use crate::protocol::schema::Shape::*;
use crate::protocol::schema::*;

pub(crate) static MCV3: Protocol = Protocol {
    name: "MCV3",
    carrier: Carrier::Rtcp,
    document: DOCUMENT,
    clause: "9.3",
    has_ack_bit: false,
    messages: &[
        message(0, "Map Group To Bearer", "9.3", Server).optionally(&[
            GROUP_IDENTITY,
            TMGI,
            MBMS_SUBCHANNEL,
        ]),
        message(1, "Unmap Group To Bearer", "9.3", Server).optionally(&[GROUP_IDENTITY]),
        message(2, "Application Paging", "9.3", Server).optionally(&[GROUP_IDENTITY]),
        message(ANNOUNCEMENT, "Bearer Announcement", "9.3", Server).optionally(&[
            TMGI,
            MONITORING_STATE,
            ALTERNATIVE_TMGI,
        ]),
    ],
    fields: &[MBMS_SUBCHANNEL, TMGI, GROUP_IDENTITY, MONITORING_STATE],
};

const MBMS_SUBCHANNEL: FieldDef =
    field(0, "mbms_subchannel", "MBMS Subchannel", "9.3", Subchannel(Service::Video, Bearer::Mbms));
const TMGI: FieldDef = field(1, "tmgi", "TMGI", "9.3", Tmgi).brief("TMGI ");
const GROUP_IDENTITY: FieldDef =
    field(2, "group_identity", "MCVideo Group ID", "9.3", Uri).names(Group);
const MONITORING_STATE: FieldDef = monitoring_state("9.3").unconfirmed();
const ALTERNATIVE_TMGI: FieldDef = alternative_tmgis("9.3");
