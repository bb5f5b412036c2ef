//! Everything that departs from Release 18: older codings, figures that contradict the text, and
//! the layout of NIST's ns-3 simulator.
//!
//! Each function looks at something that the plain path has read and corrects the reading.

use super::extent::Start;
use super::header::{self, LENGTH};
use super::layout::{Body, Fit, Placed, is_zero};
use super::schema::{FieldDef, Protocol, Shape};
use super::shape;
use super::tables::mcmc::{ANNOUNCEMENT, MCMC};
use super::tables::mcnc::MCNC;
use super::tables::mcpc::{self, MCPC};
use super::tables::mcpt::{self, MCPT};
use super::tables::mcsc::MCSC;
use super::tables::mcv3::MCV3;
use super::tables::mcv4::MCV4;
use super::tables::mcv5::MCV5;
use super::tables::mcvideo::{MCV0, MCV1, MCV2};
use crate::finding::{Code, Finding};
use crate::rtcp::{Header, WORD};

/// The simulator ends every message with this many zero octets.
pub(super) const NS3_ZEROS: usize = 8;

/// The floor control IDs of V13.0, from 102 on, as today's. 107 was not used.
const RELEASE_13_IDS: [Option<u8>; 15] = [
    Some(0),
    Some(1),
    Some(2),
    Some(3),
    Some(4),
    None,
    Some(5),
    Some(6),
    Some(7),
    Some(8),
    Some(9),
    Some(10),
    Some(11),
    Some(12),
    Some(13),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Legacy {
    FormerName,
    NoSsrc,
    Release13Id,
    GroupAsField3,
    GroupAsField2,
    PckAsField7,
    OneLengthOctet,
    TwoLengthOctets,
    TwoEntryLengthOctets,
    SsrcsWithoutLength,
    SsrcsWithTwoSpare,
    StatusWithUser,
    BareSsrc,
}

impl Legacy {
    /// Adds the finding, unless the message has one already.
    pub fn report(self, offset: usize, findings: &mut Vec<Finding>) {
        let (size, clause, text) = match self {
            Self::FormerName => {
                (WORD, "8.4.1", "the name is MCCP, as in early Release 13; it is now MCMC")
            }
            Self::NoSsrc => (
                WORD,
                "8.4.7",
                "the name follows the length with no SSRC, as the figure draws it; 8.1.2 has an SSRC there",
            ),
            Self::Release13Id => (
                1,
                "8.2.3.1",
                "the field IDs count from 102, as in early Release 13; they now count from 0",
            ),
            Self::GroupAsField3 => {
                (1, "8.4.3.1", "the group has ID 3, as in early Release 13; it now has ID 2")
            }
            Self::GroupAsField2 => (
                1,
                "8.5.4",
                "ID 2 holds a URI, which is taken for the group; the specification gives that field no ID",
            ),
            Self::PckAsField7 => {
                (1, "8.3.3.1", "the PCK I_MESSAGE has ID 7, as in a draft; it has ID 192")
            }
            Self::OneLengthOctet => (
                1,
                "8.1.3",
                "field 195 has one length octet, as its figure draws it; IDs from 192 have two",
            ),
            Self::TwoLengthOctets => (
                1,
                "8.2.3.24",
                "field 22 has two length octets, as its figure draws it; IDs below 192 have one",
            ),
            Self::TwoEntryLengthOctets => (
                1,
                "8.2.3.24",
                "the entries have two length octets, as the figure draws them; most stacks send one",
            ),
            Self::SsrcsWithoutLength => (
                1,
                "8.2.3.18",
                "the List of SSRCs has no length octet; the count should follow a length",
            ),
            Self::SsrcsWithTwoSpare => {
                (1, "8.2.3.18", "the List of SSRCs has two spare octets; it should have one")
            }
            Self::StatusWithUser => (
                1,
                "8.5.3.2",
                "a User ID follows the status, as the figure draws it; the text fixes the length at 2",
            ),
            Self::BareSsrc => (
                WORD,
                "8.2.5",
                "the queued participant's SSRC is four bare octets; as a field it has ID 14 and a length",
            ),
        };
        if findings.iter().all(|finding| finding.code != Code::LegacyEncoding) {
            findings.push(
                Finding::new(Code::LegacyEncoding, offset..offset + size, text)
                    .under(MCPT.cite(clause)),
            );
        }
    }
}

pub(super) fn former_name(name: &[u8; 4]) -> Option<&'static Protocol> {
    (name == b"MCCP").then_some(&MCMC)
}

pub(super) fn announcement_without_ssrc(
    header: Header,
    octets: &[u8],
) -> Option<&'static Protocol> {
    let name = octets.get(WORD..header::NAME).filter(|_| header.subtype() == ANNOUNCEMENT)?;
    [&MCMC, &MCSC, &MCV3, &MCV5].into_iter().find(|protocol| protocol.name.as_bytes() == name)
}

/// The finding that stands for the whole layout, if `rest` has it. `missing` octets were not captured.
pub(super) fn ns3(start: &Start, rest: &[u8], missing: usize) -> Option<Finding> {
    let fields = &rest[start.size..];
    let telltale = match missing {
        0 => fields.last_chunk::<NS3_ZEROS>().is_some_and(|end| is_zero(end)),
        // The zeros are lost, but a real sender would have a URI where the simulator has a number.
        _ => !fields.windows(4).any(|octets| octets == b"sip:"),
    };
    (telltale && *start.protocol == MCPT && start.header.length() + WORD == rest.len() + missing).then(|| {
        let text = "this is the layout of the ns-3 simulator: the length counts octets, fields are not padded, and identities are numbers";
        Finding::new(Code::Ns3Encoding, LENGTH, text)
    })
}

pub(super) fn is_ns3_identity(definition: &FieldDef, value: &[u8]) -> bool {
    matches!(definition.shape, Shape::Uri) && value.len() == 4
}

/// Reports an old header, and moves call control that is named `MCPT` to its own protocol.
pub(super) fn review_header(body: &mut Body<'_>, start: &Start, findings: &mut Vec<Finding>) {
    if start.size < header::SIZE {
        Legacy::NoSsrc.report(WORD, findings);
    } else if *body.protocol == MCMC && body.octets[header::NAME..].starts_with(b"MCCP") {
        Legacy::FormerName.report(header::NAME, findings);
    } else if *body.protocol == MCPT && is_call_control(body, start) {
        (body.protocol, body.message) = (&MCPC, MCPC.message(start.header.subtype()));
        let text = format!(
            "the name should be MCPC, but is MCPT: the fields make sense only as {}",
            body.message.map_or("", |message| message.name)
        );
        findings.push(Finding::new(Code::WrongName, header::NAME..header::SIZE, text));
    }
}

fn is_call_control(body: &Body<'_>, start: &Start) -> bool {
    let is_session = |field: Placed| {
        let value = body.octets.get(field.value).unwrap_or_default();
        let scheme = value.get(1..5).unwrap_or_default();
        body.octets[field.start] == 1
            && (scheme.eq_ignore_ascii_case(b"sip:") || scheme.eq_ignore_ascii_case(b"sips"))
    };
    match start.header.subtype() {
        mcpc::ACKNOWLEDGE => matches!(body.octets[start.size..], [6, 2, 0, _]),
        subtype if subtype & 0x0f <= mcpc::DISCONNECT => body.fields(start.size).any(is_session),
        _ => false,
    }
}

/// Corrects the reading of a field that is coded in another way than today's.
#[inline]
pub(super) fn review_field(body: &Body<'_>, field: &mut Placed) {
    // Only these IDs have ever been in doubt.
    if matches!(body.octets[field.start], 2 | 3 | 7 | 16 | 22 | 24 | 102..=116 | 195)
        && let Some(corrected) = corrected(body, field)
    {
        *field = corrected;
    }
}

#[inline(never)]
fn corrected(body: &Body<'_>, field: &Placed) -> Option<Placed> {
    let (protocol, start) = (body.protocol, field.start);
    let renumbered =
        |id, legacy| Some(Placed { definition: body.definition(id), legacy, ..field.clone() });
    let resized = |length_size, legacy| {
        Some(Placed {
            legacy: Some(legacy),
            ..body.place_as(start, field.definition, length_size)?
        })
    };
    let is_any = |protocols: &[&Protocol]| protocols.contains(&protocol);
    let is_uri = || body.octets.get(field.value.clone()).is_some_and(shape::is_uri);
    match body.octets[start] {
        id @ 102..=116 if *protocol == MCPT => {
            renumbered(RELEASE_13_IDS[usize::from(id - 102)]?, Some(Legacy::Release13Id))
        }
        3 if *protocol == MCMC && field.length > 2 => renumbered(2, Some(Legacy::GroupAsField3)),
        2 if is_any(&[&MCNC, &MCV4]) && is_uri() => renumbered(5, Some(Legacy::GroupAsField2)),
        7 if *protocol == MCPC && field.length > 4 && body.message?.subtype == mcpc::CONNECT => {
            renumbered(192, Some(Legacy::PckAsField7))
        }
        // The table prints 24 beside the binary for 23, and stacks send either.
        24 if is_any(&[&MCV0, &MCV1, &MCV2]) => renumbered(23, None),
        // No URI starts with a control character, and no length of two octets starts with a letter.
        195 if *protocol == MCPC && !body.accepts(field) => {
            resized(1, Legacy::OneLengthOctet).filter(|short| body.accepts(short))
        }
        22 if *protocol == MCPT && !body.accepts(field) => {
            resized(2, Legacy::TwoLengthOctets).filter(|long| body.accepts(long))
        }
        16 if *protocol == MCPT => ssrcs_without_length(body, field),
        _ => None,
    }
}

/// ID, count, two spare octets and the SSRCs. `10 02 00 00` is also an empty list of today.
fn ssrcs_without_length(body: &Body<'_>, field: &Placed) -> Option<Placed> {
    let value = field.start + 1..field.start + WORD + WORD * field.length;
    let spare = body.octets.get(field.start + 2..field.start + WORD)?;
    // Looking further ahead from here would never end on a run of such fields.
    let next_is_known = |at: usize| match body.octets.get(at) {
        Some(&id) => {
            body.place_as(at, body.definition(id), 1).is_some_and(|next| body.accepts(&next))
        }
        None => at == body.octets.len(),
    };
    let fits = field.length > 0 && is_zero(spare) && next_is_known(value.end);
    (fits && !(field.length == 2 && next_is_known(field.padded_end()))).then(|| Placed {
        value,
        legacy: Some(Legacy::SsrcsWithoutLength),
        ..field.clone()
    })
}

/// Whether four bare octets at `start` are the SSRC of the Queued User ID that follows them.
pub(super) fn is_bare_ssrc(body: &Body<'_>, start: usize, set_is_due: bool) -> bool {
    let in_position_info = *body.protocol == MCPT
        && body.message.is_some_and(|message| message.subtype == mcpt::QUEUE_POSITION_INFO);
    if !set_is_due && !in_position_info {
        return false;
    }
    let is_queued_user =
        |next: &Placed| next.definition.is_some_and(|field| field.id == 9) && body.accepts(next);
    let is_field = |here: Placed| match here.definition {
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
