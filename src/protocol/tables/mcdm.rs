//! MCData's MBMS subchannel control: TS 24.582, from one secondary source.

use super::mcmc::{ANNOUNCEMENT, alternative_tmgis, monitoring_state};
use crate::protocol::schema::Sender::Server;
use crate::protocol::schema::Shape::*;
use crate::protocol::schema::*;

const CLAUSE: &str = "11";

pub(crate) static MCDM: Protocol = Protocol {
    name: "MCDM",
    carrier: Carrier::Rtcp,
    document: "TS 24.582",
    clause: CLAUSE,
    has_ack_bit: false,
    messages: &[
        message(0, "Map Group To Bearer", CLAUSE, Server).usually(&[GROUP, TMGI, SUBCHANNEL]),
        message(1, "Unmap Group To Bearer", CLAUSE, Server).usually(&[GROUP]),
        message(2, "Application Paging", CLAUSE, Server).usually(&[GROUP]),
        message(ANNOUNCEMENT, "Bearer Announcement", CLAUSE, Server)
            .usually(&[TMGI])
            .optionally(&[MONITORING_STATE, ALTERNATIVE_TMGI]),
    ],
    fields: &[SUBCHANNEL, TMGI, GROUP, MONITORING_STATE],
};

const SUBCHANNEL: FieldDef =
    field(0, "mbms_subchannel", "MBMS Subchannel", CLAUSE, Subchannel(Service::Data, Bearer::Mbms))
        .unconfirmed();
const TMGI: FieldDef = field(1, "tmgi", "TMGI", CLAUSE, Tmgi).brief("TMGI ").unconfirmed();
const GROUP: FieldDef =
    field(2, "group_identity", "MCData Group ID", CLAUSE, Uri).names(Party::Group).unconfirmed();
const MONITORING_STATE: FieldDef = monitoring_state(CLAUSE).unconfirmed();
const ALTERNATIVE_TMGI: FieldDef = alternative_tmgis(CLAUSE).unconfirmed();
