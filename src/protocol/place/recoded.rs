//! Fields that an older release, a draft or a figure codes in another way than today's text.

use super::body::{Body, Site};
use super::legacy::Legacy;
use super::octets::is_zero;
use super::syntax;
use crate::protocol::schema::{Protocol, Shape};
use crate::protocol::tables::mcmc::{self, MCMC};
use crate::protocol::tables::mcnc::{self, MCNC};
use crate::protocol::tables::mcpc::{self, MCPC};
use crate::protocol::tables::mcpt::MCPT;
use crate::protocol::tables::mcv4::MCV4;
use crate::protocol::tables::mcvideo::{self, MCV0, MCV1, MCV2};
use crate::rtcp::WORD;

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

/// Corrects the reading of a field that is coded in another way than today's.
#[inline(always)]
pub(crate) fn review_field(body: &Body<'_>, field: &mut Site) {
    let in_doubt = match body.octets[field.start] {
        2 | 3 | 7 | 24 => *body.protocol != MCPT,
        16 | 22 | 102.. => true,
        _ => false,
    };
    if in_doubt && let Some(corrected) = corrected(body, field) {
        *field = corrected;
    }
}

#[inline(never)]
fn corrected(body: &Body<'_>, field: &Site) -> Option<Site> {
    let (protocol, start) = (body.protocol, field.start);
    let renumbered =
        |id, legacy| Some(Site { definition: body.definition(id), legacy, ..field.clone() });
    let resized = |length_size, legacy| {
        Some(Site { legacy: Some(legacy), ..body.place_as(start, field.definition, length_size)? })
    };
    let is_any = |protocols: &[&Protocol]| protocols.contains(&protocol);
    let is_uri = || body.octets.get(field.value.clone()).is_some_and(syntax::is_uri);
    match body.octets[start] {
        id @ 102..=116 if *protocol == MCPT && counts_from_102(body) => {
            renumbered(id_of_today(id)?, Some(Legacy::Release13Id))
        }
        3 if *protocol == MCMC && field.length > 2 => {
            renumbered(mcmc::GROUP_IDENTITY.id, Some(Legacy::GroupAsField3))
        }
        2 if is_any(&[&MCNC, &MCV4]) && is_uri() => {
            renumbered(mcnc::GROUP_IDENTITY.id, Some(Legacy::GroupAsField2))
        }
        7 if *protocol == MCPC && field.length > 4 && body.message?.subtype == mcpc::CONNECT => {
            renumbered(mcpc::PCK_I_MESSAGE.id, Some(Legacy::PckAsField7))
        }
        // The table prints 24 beside the binary for 23, and stacks send either.
        24 if is_any(&[&MCV0, &MCV1, &MCV2]) && field.length == 6 => {
            renumbered(mcvideo::VIDEO_SSRC.id, None)
        }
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

fn id_of_today(old: u8) -> Option<u8> {
    *RELEASE_13_IDS.get(usize::from(old.checked_sub(102)?))?
}

/// A sender uses one numbering. Beside a field of today's, or with no field that makes sense as
/// one of Release 13, an ID from 102 to 116 is a vendor's own.
fn counts_from_102(body: &Body<'_>) -> bool {
    /// More than any message of Release 13 has, and a bound on the work for each field.
    const FIELDS_TO_SEE: usize = 12;
    let (mut start, mut makes_sense) = (body.first, false);
    for _ in 0..FIELDS_TO_SEE {
        let Some(field) = body.place_plainly(start) else { break };
        if body.accepts(&field) {
            return false;
        }
        if let Some(id) = id_of_today(body.octets[start]).filter(|&id| body.lists(id)) {
            let old = Site { definition: body.definition(id), ..field.clone() };
            let wants_uri = old.definition.is_some_and(|row| matches!(row.shape, Shape::Uri));
            makes_sense |=
                body.accepts(&old) && (!wants_uri || syntax::is_uri(&body.octets[old.value]));
        }
        start = body.after(&field);
    }
    makes_sense
}

/// ID, count, two spare octets and the SSRCs. A list of today whose count is 0 starts in the same
/// way, and is preferred if a field follows it.
fn ssrcs_without_length(body: &Body<'_>, field: &Site) -> Option<Site> {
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
    (fits && !(field.length % WORD == 2 && next_is_known(field.padded_end()))).then(|| Site {
        value,
        legacy: Some(Legacy::SsrcsWithoutLength),
        ..field.clone()
    })
}
