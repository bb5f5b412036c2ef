//! The findings across messages about transport, SIP, speech and MCData. Each has a rule that
//! reports it.

use super::definition::{Clause, Definition, Severity};

pub(crate) const UNREACHABLE: Definition = Definition {
    name: "unreachable",
    severity: Severity::Note,
    clause: Clause { document: "RFC 1122", number: "4.1.3.1" },
    title: "A participant's port is closed",
    explanation: "ICMP says that nothing listens on a participant's media or control port, while \
        its dialog goes on. The client may have stopped or moved, or a NAT or firewall may have \
        forgotten the flow. What drew the ICMP does not count as heard. Look at the client and \
        the path to it.",
    lists_frames: true,
};

pub(crate) const INDICATOR_MISMATCH: Definition = Definition {
    name: "indicator-mismatch",
    severity: Severity::Note,
    clause: Clause { document: "TS 24.380", number: "8.2.3.15" },
    title: "The kind of call differs between messages",
    explanation: "The emergency or imminent peril bit of a Floor Indicator contradicts the call's \
        SIP, or the server leaves the emergency out of its onward INVITEs and floor messages. A \
        handset may then show an emergency as an ordinary call, or the reverse. Ask the sender's \
        vendor which state it had for the call.",
    lists_frames: true,
};

pub(crate) const SPEECH_FORMAT: Definition = Definition {
    name: "speech-format",
    severity: Severity::Warning,
    clause: Clause { document: "RFC 4867", number: "8.3.1" },
    title: "Speech is not in the agreed format",
    explanation: "The RTP has a payload type that neither side's SDP has, a mode outside the \
        mode-set, or the other packing than octet-align agreed. The listener hears noise or \
        nothing, although floor control works. A server that only passes on such speech is not \
        reported. Show the sender's vendor the SDP and one packet.",
    lists_frames: true,
};

pub(crate) const NOTIFICATION_MISSING: Definition = Definition {
    name: "notification-missing",
    severity: Severity::Warning,
    clause: Clause { document: "TS 24.282", number: "12" },
    title: "A delivery report was not sent",
    explanation: "The recipient accepted a short message that asks for a delivery report, and \
        sent none, so the sender cannot tell that it arrived. A missing report of reading is \
        never a fault, since the user need not look. Tell the client's vendor; 'data' lists each \
        recipient's reports.",
    lists_frames: true,
};
