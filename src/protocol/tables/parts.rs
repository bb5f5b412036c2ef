//! The parts of the fields that have several. Readers take their items from here, and so does
//! the list of JSON paths.

use super::mcpt;
use crate::protocol::schema::Holds::*;
use crate::protocol::schema::*;

/// What follows the code of Reject Cause (8.2.3.4).
pub(crate) mod cause {
    use super::*;

    parts! {
        PHRASE = item("phrase", "Reject Phrase").holds(Text).unit(Unit::Quoted);
    }
}

/// What one figure draws after the code of Status (8.5.3.2).
pub(crate) mod status {
    use super::*;

    parts! {
        USER = item("user_id", "User ID").holds(Text).brief("by ");
    }
}

/// MCPTT Session Identity (8.3.3.3).
pub(crate) mod session {
    use super::*;

    const TYPES: Codes =
        codes(&[(0, "No session type"), (1, "Private"), (3, "Prearranged"), (4, "Chat")]);

    parts! {
        TYPE = item("session_type", "Session Type").holds(Code(TYPES));
        URI = item("uri", "MCPTT Session Identity").holds(Text);
    }
}

/// Track Info (8.2.3.13).
pub(crate) mod track {
    use super::*;

    const CAPABILITIES: Codes = codes(&[(0, "Queueing not supported"), (1, "Queueing supported")]);

    parts! {
        QUEUEING = item("queueing_capability", "Queueing Capability").holds(Code(CAPABILITIES));
        TYPE_LENGTH = unkeyed("Participant Type Length").quiet();
        TYPE = item("participant_type", "Participant Type").holds(Text).unit(Unit::Quoted);
        REFERENCES = item("references", "Floor Participant References")
            .holds(List(&REFERENCE))
            .quiet();
        REFERENCE = unkeyed("Floor Participant Reference").unit(Unit::Hex(8));
    }
}

/// The lists that start with a count.
pub(crate) mod list {
    use super::*;

    pub(crate) const COUNT: Item = unkeyed("Number of entries").quiet();
    pub(crate) const ENTRY_LENGTH: Item = unkeyed("Entry length");
    pub(crate) const URI: Item = unkeyed("Entry").holds(Text);
    pub(crate) const SSRC: Item = unkeyed("SSRC").unit(Unit::Ssrc);
    pub(crate) const LOCATION: Item = unkeyed("Location").holds(Object(location::PARTS));
}

/// The participants who wait, in an off-network Floor Granted (8.2.5).
pub(crate) mod queue {
    use super::*;

    pub(crate) const SET: Item = item("queue", "Queued participant").quiet();
    pub(crate) const MEMBERS: &[FieldDef] = &[mcpt::SSRC, mcpt::QUEUED_USER_ID, mcpt::QUEUE_INFO];
}

/// A network's identity (TS 24.008 10.5.1.3).
pub(crate) mod plmn {
    use super::*;

    pub(crate) const MCC: Item = item("mcc", "MCC").holds(Text).brief("MCC ");
    pub(crate) const MNC: Item = item("mnc", "MNC").holds(Text).brief("MNC ");
}

/// Location (8.2.3.21).
pub(crate) mod location {
    use super::*;

    const TYPES: Codes = codes(&[
        (0, "Not provided"),
        (1, "ECGI"),
        (2, "Tracking Area"),
        (3, "PLMN ID"),
        (4, "MBMS Service Area"),
        (5, "MBSFN Area ID"),
        (6, "Geographic coordinates"),
        (7, "Altitude"),
    ]);

    /// The octets after the type, by type.
    pub(crate) const SIZES: [usize; 8] = [0, 7, 5, 3, 2, 1, 6, 2];

    parts! {
        TYPE = item("type", "Location Type").holds(Code(TYPES));
        MCC = plmn::MCC;
        MNC = plmn::MNC;
        ECI = item("eci", "ECI").brief("ECI ");
        TAC = item("tac", "TAC").brief("TAC ");
        SERVICE_AREA = item("mbms_service_area", "MBMS Service Area");
        MBSFN_AREA = item("mbsfn_area_id", "MBSFN Area ID");
        LATITUDE = item("latitude", "Latitude").holds(Degrees);
        LONGITUDE = item("longitude", "Longitude").holds(Degrees);
        ALTITUDE = item("altitude", "Altitude").unit(Unit::Metres);
    }
}

/// TMGI (8.4.3.4).
pub(crate) mod tmgi {
    use super::*;

    parts! {
        SERVICE_ID = item("service_id", "MBMS Service ID").unit(Unit::Hex(6));
        MCC = plmn::MCC;
        MNC = plmn::MNC;
    }
}

/// The subchannels of MCPTT (8.4.3.3) and MCVideo, over MBMS and MBS.
pub(crate) mod subchannel {
    use super::*;

    parts! {
        AUDIO_M_LINE = item("audio_m_line", "Audio m-line Number").quiet();
        FLOOR_M_LINE = item("floor_m_line", "Floor m-line Number").quiet();
        VIDEO_M_LINE = item("video_m_line", "Video m-line Number").quiet();
        CONTROL_M_LINE = item("control_m_line", "Control m-line Number").quiet();
        FEC_M_LINE = item("fec_m_line", "FEC m-line Number").quiet();
        IP_VERSION = unkeyed("IP Version").holds(Code(codes(&[(0, "IPv4"), (1, "IPv6")]))).quiet();
        FLOOR_PORT = item("floor_port", "Floor control Port Number").brief("floor port ");
        FLOOR_SSRC = item("floor_ssrc", "Floor control SSRC").unit(Unit::Ssrc).quiet();
        MEDIA_PORT = item("media_port", "Media Port Number").brief("media port ");
        CONTROL_PORT = item("control_port", "Transmission control Port Number")
            .brief("control port ");
        CONTROL_SSRC = item("control_ssrc", "Transmission control SSRC").unit(Unit::Ssrc).quiet();
        VIDEO_PORT = item("video_port", "Video Port Number").brief("video port ");
        AUDIO_PORT = item("audio_port", "Audio Port Number").brief("audio port ");
        FEC_PORT = item("fec_port", "FEC Port Number").brief("FEC port ");
        ADDRESS = item("address", "IP Address").holds(Address).brief("at ");
    }
}
