//! MBMS subchannel control: TS 24.380 8.4.

use crate::protocol::schema::Sender::Server;
use crate::protocol::schema::Shape::*;
use crate::protocol::schema::*;

pub(crate) const ANNOUNCEMENT: u8 = 3;

pub(crate) static MCMC: Protocol = Protocol {
    name: "MCMC",
    carrier: Carrier::Rtcp,
    document: "TS 24.380",
    clause: "8.4.2",
    has_ack_bit: true,
    messages: &[
        message(0, "Map Group To Bearer", "8.4.4", Server).requires(&[
            GROUP_IDENTITY,
            TMGI,
            MBMS_SUBCHANNEL,
        ]),
        message(1, "Unmap Group To Bearer", "8.4.5", Server).usually(&[GROUP_IDENTITY]),
        message(2, "Application Paging", "8.4.6", Server).usually(&[GROUP_IDENTITY]),
        message(ANNOUNCEMENT, "Bearer Announcement", "8.4.7", Server)
            .requires(&[TMGI])
            .optionally(&[MONITORING_STATE, ALTERNATIVE_TMGI]),
    ],
    fields: &[MBMS_SUBCHANNEL, TMGI, GROUP_IDENTITY, MONITORING_STATE],
};

pub(crate) const MBMS_SUBCHANNEL: FieldDef = field(
    0,
    "mbms_subchannel",
    "MBMS Subchannel",
    "8.4.3.3",
    Subchannel(Service::Ptt, Bearer::Mbms),
);
pub(crate) const TMGI: FieldDef = field(1, "tmgi", "TMGI", "8.4.3.4", Tmgi).brief("TMGI ");
pub(crate) const GROUP_IDENTITY: FieldDef =
    field(2, "group_identity", "MCPTT Group ID", "8.4.3.2", Uri).names(Party::Group);
pub(crate) const MONITORING_STATE: FieldDef = monitoring_state("8.4.3.6");
const ALTERNATIVE_TMGI: FieldDef = alternative_tmgis("8.4.3.4");

pub(super) const fn alternative_tmgis(clause: &'static str) -> FieldDef {
    field(1, "alternative_tmgis", "Alternative TMGI", clause, Tmgi).again().brief("or ")
}

pub(super) const fn monitoring_state(clause: &'static str) -> FieldDef {
    const STATES: Codes = codes(&[(0, "Monitoring is inactive"), (1, "Monitoring is active")]);
    field(3, "monitoring_state", "Monitoring State", clause, Code8(STATES)).public()
}
