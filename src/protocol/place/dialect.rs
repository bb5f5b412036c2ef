//! Whole messages that depart from Release 18: old headers, a wrong name, bare SSRCs, and the
//! layout of NIST's ns-3 simulator.

use super::body::{Body, Site};
use super::legacy::Legacy;
use super::lookahead::Fit;
use super::octets::is_zero;
use super::start::{FORMER_NAME, HEADER_SIZE, LENGTH, NAME, Start};
use crate::finding::{Code, Finding};
use crate::protocol::tables::mcmc::MCMC;
use crate::protocol::tables::mcpc::{self, MCPC};
use crate::protocol::tables::mcpt::{self, MCPT};
use crate::rtcp::WORD;

/// The simulator ends every message with this many zero octets.
pub(crate) const NS3_ZEROS: usize = 8;

/// The finding that stands for the whole layout, if `rest` has it. `missing` octets were not
/// captured.
pub(crate) fn ns3(start: &Start, rest: &[u8], missing: usize) -> Option<Finding> {
    let fields = &rest[start.size..];
    let telltale = match missing {
        0 => fields.last_chunk::<NS3_ZEROS>().is_some_and(|end| is_zero(end)),
        // The zeros are lost, but a real sender would have a URI where the simulator has a number.
        _ => !fields.windows(4).any(|octets| octets == b"sip:"),
    };
    let counts_octets = start.header.length() + WORD == rest.len() + missing;
    let text = "this is the layout of the ns-3 simulator: the length counts octets, fields are not \
                padded, and identities are numbers";
    (telltale && counts_octets && *start.protocol == MCPT)
        .then(|| Finding::new(Code::Ns3Encoding, LENGTH, text))
}

/// Reports an old header, and moves call control that is named `MCPT` to its own protocol.
pub(crate) fn review_header(body: &mut Body<'_>, start: &Start, findings: &mut Vec<Finding>) {
    if start.size < HEADER_SIZE {
        Legacy::NoSsrc.report(WORD, findings);
    } else if *body.protocol == MCMC && body.octets[NAME..].starts_with(FORMER_NAME) {
        Legacy::FormerName.report(NAME, findings);
    } else if *body.protocol == MCPT && is_call_control(body, start) {
        body.protocol = &MCPC;
        body.message = MCPC.message(start.header.subtype());
        let text = format!(
            "the name should be MCPC, but is MCPT: the fields make sense only as {}",
            body.message.map_or("", |message| message.name)
        );
        findings.push(Finding::new(Code::WrongName, NAME..HEADER_SIZE, text));
    }
}

fn is_call_control(body: &Body<'_>, start: &Start) -> bool {
    let is_session = |field: Site| {
        let value = body.octets.get(field.value).unwrap_or_default();
        let scheme = value.get(1..5).unwrap_or_default();
        body.octets[field.start] == mcpc::SESSION_IDENTITY.id
            && (scheme.eq_ignore_ascii_case(b"sip:") || scheme.eq_ignore_ascii_case(b"sips"))
    };
    match start.header.subtype() {
        mcpc::ACKNOWLEDGE => {
            matches!(body.octets[start.size..], [id, 2, 0, _] if id == mcpc::REASON_CODE.id)
        }
        subtype if subtype & 0x0f <= mcpc::DISCONNECT => {
            // A quick look first, for the ID, a length, a session type and the S of the scheme.
            let words = body.octets[start.size..].as_chunks::<WORD>().0;
            words.iter().any(|&[id, _, _, s]| id == mcpc::SESSION_IDENTITY.id && s | 0x20 == b's')
                && body.fields(start.size).any(is_session)
        }
        _ => false,
    }
}

/// Outside a queue, only this message is known to have a bare SSRC.
pub(crate) fn is_position_info(body: &Body<'_>) -> bool {
    body.message.is_some_and(|message| message.subtype == mcpt::QUEUE_POSITION_INFO)
        && *body.protocol == MCPT
}

/// Whether four bare octets at `start` are the SSRC of the Queued User ID that follows them.
#[inline(always)]
pub(crate) fn is_bare_ssrc(
    body: &Body<'_>,
    start: usize,
    set_is_due: impl FnOnce() -> bool,
) -> bool {
    const QUEUED_USER: u8 = mcpt::QUEUED_USER_ID.id;
    const IN_RELEASE_13: u8 = 112;
    matches!(body.octets.get(start + WORD), Some(&(QUEUED_USER | IN_RELEASE_13)))
        && leads_queued_user(body, start, set_is_due())
}

#[inline(never)]
fn leads_queued_user(body: &Body<'_>, start: usize, set_is_due: bool) -> bool {
    if !set_is_due && !is_position_info(body) {
        return false;
    }
    let is_queued_user = |next: &Site| {
        next.definition.is_some_and(|field| field.id == mcpt::QUEUED_USER_ID.id)
            && body.accepts(next)
    };
    let is_field = |here: Site| match here.definition {
        // A word of zeros is more likely excess padding, unless a set has to start here.
        _ if here.length == 0 && is_zero(&body.octets[start..start + WORD]) => !set_is_due,
        Some(_) => {
            body.accepts(&here) && (body.after(&here) == start + WORD || body.fit(start) > Fit::Bad)
        }
        None => !set_is_due && body.after(&here) == start + WORD,
    };
    body.place(start + WORD).is_some_and(|next| is_queued_user(&next))
        && !body.place(start).is_some_and(is_field)
}
