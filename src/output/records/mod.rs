//! The JSON records other than that of a message. `docs/json.md` is the contract.

mod leg;
mod line;

pub(crate) use leg::push_leg;
use line::Endpoint;
pub(super) use line::{push, push_line};
use serde::Serialize;

use crate::analysis::{LocatedFinding, PartyAtFault};
use crate::finding::Finding;
use crate::protocol::Message;
use crate::role::Role;

/// A record, after the name of the input that it is from.
#[derive(Serialize)]
pub(super) struct InFile<'a, T> {
    pub file: &'a str,
    #[serde(flatten)]
    pub record: T,
}

#[derive(Serialize)]
pub(super) struct FindingRecord<'a> {
    code: &'static str,
    severity: &'static str,
    offset: usize,
    length: usize,
    text: &'a str,
    clause: String,
}

impl<'a> From<&'a Finding> for FindingRecord<'a> {
    fn from(finding: &'a Finding) -> Self {
        Self {
            code: finding.code(),
            severity: finding.severity().name(),
            offset: finding.offset(),
            length: finding.length(),
            text: finding.text(),
            clause: finding.clause(),
        }
    }
}

#[derive(Serialize)]
pub(super) struct SrtcpRecord {
    decrypted: bool,
    index: u32,
    mki: Option<String>,
    encrypted: bool,
    authenticated: bool,
    key_purpose: Option<&'static str>,
}

impl SrtcpRecord {
    pub fn of(message: &Message) -> Option<Self> {
        let srtcp = message.srtcp.as_ref()?;
        Some(Self {
            decrypted: srtcp.encrypted && srtcp.authenticated,
            index: srtcp.index,
            mki: (!srtcp.mki.is_empty()).then(|| hex::encode(&srtcp.mki)),
            encrypted: srtcp.encrypted,
            authenticated: srtcp.authenticated,
            key_purpose: srtcp.key_purpose,
        })
    }
}

#[derive(Serialize)]
struct PartyAtFaultRecord {
    role: Option<Role>,
    #[serde(flatten)]
    endpoint: Endpoint,
}

pub(crate) fn push_finding(out: &mut String, file: &str, located: &LocatedFinding) {
    #[derive(Serialize)]
    struct CheckRecord<'a> {
        file: &'a str,
        frame: u64,
        src: Option<Endpoint>,
        dst: Option<Endpoint>,
        protocol: &'static str,
        message: Option<&'static str>,
        #[serde(flatten)]
        finding: FindingRecord<'a>,
        frames: &'a [u64],
        at_fault: Option<PartyAtFaultRecord>,
        doubt: Option<&'a str>,
    }
    let LocatedFinding { anchor, finding, frames, .. } = located;
    let (src, dst) =
        anchor.route.map(|route| (route.source.into(), route.destination.into())).unzip();
    push_line(
        out,
        &CheckRecord {
            file,
            frame: anchor.frame,
            src,
            dst,
            protocol: anchor.protocol,
            message: anchor.message,
            finding: finding.into(),
            frames,
            at_fault: located.at_fault.map(|PartyAtFault { role, endpoint }| PartyAtFaultRecord {
                role,
                endpoint: endpoint.into(),
            }),
            doubt: finding.doubt(),
        },
    );
}
