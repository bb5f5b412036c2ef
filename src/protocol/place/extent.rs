//! Where a message starts and ends, when its length field may be wrong.

use super::body::Body;
use super::dialect;
use super::octets::is_zero;
use super::start::{LENGTH, Start};
use crate::finding::{Code, Finding};
use crate::net::Ending;
use crate::rtcp::{self, WORD};
use crate::text::counted;

#[derive(Default)]
pub(crate) struct Extent {
    pub size: usize,
    /// Stray octets after the message.
    pub trailing: usize,
    /// The octets end before the message does, and a finding says so.
    pub cut: bool,
    pub ns3: bool,
    pub findings: Vec<Finding>,
}

impl Extent {
    fn of(size: usize, findings: impl IntoIterator<Item = Finding>) -> Self {
        Self { size, findings: findings.into_iter().collect(), ..Self::default() }
    }
}

/// Whether the message is all of `rest`, as its header says, so that there is nothing to measure.
#[inline]
pub(crate) fn is_exact(start: &Start, rest: &[u8], ending: Ending) -> bool {
    start.header.size() == rest.len() && ending.missing() == 0 && !start.header.padded()
}

/// `rest` runs from the start of the message to the end of the payload.
#[inline(never)]
pub(crate) fn measure(start: &Start, rest: &[u8], ending: Ending) -> Extent {
    let stated = start.header.size();
    let missing = ending.missing();
    let tail = rest.get(stated..).filter(|_| stated >= start.size);
    if tail.is_some_and(|tail| tail.is_empty() && missing == 0 || Start::of(tail).is_some()) {
        return Extent::of(stated, None);
    }
    let truncation = truncation(rest.len(), missing);
    if let Some(finding) = dialect::ns3(start, rest, missing) {
        return Extent {
            ns3: true,
            cut: missing > 0,
            ..Extent::of(rest.len(), truncation.into_iter().chain([finding]))
        };
    }
    if tail.and_then(rtcp::packet_size).is_some() {
        return Extent::of(stated, None);
    }
    // Nothing confirms the length, so see where the message would end without it.
    let is_next_message =
        |&at: &usize| Start::of(&rest[at..]).is_some_and(|next| next.header.is_rtcp());
    match (start.size..rest.len()).find(is_next_message) {
        None if missing > 0 => {
            let size = tail.map_or(rest.len(), |_| stated);
            Extent {
                trailing: rest.len() - size,
                cut: tail.is_none(),
                ..Extent::of(size, truncation)
            }
        }
        None if tail.is_some() && ending == Ending::Unknown => Extent::of(stated, None),
        next_message => by_fields(start, rest, next_message.unwrap_or(rest.len())),
    }
}

/// The finding for a capture that ends at `end`, if it lacks any octets.
pub(crate) fn truncation(end: usize, missing: usize) -> Option<Finding> {
    (missing > 0).then(|| {
        let text =
            format!("the capture lacks the last {} of the datagram", counted(missing, "octet"));
        Finding::new(Code::CaptureTruncated, end..end, text)
    })
}

/// Lets the fields decide between the stated length and the `natural` end, where the datagram ends
/// or the next message starts.
fn by_fields(start: &Start, rest: &[u8], natural: usize) -> Extent {
    let (stated, body) = (start.header.size(), Body::new(&rest[..natural], start));
    let ends_inside_a_field = match body.fields(start.size).last() {
        Some(last) if last.value.end > natural => last.value.end <= stated,
        // One octet after the last whole field can only be the ID of another.
        last => last.map_or(start.size, |last| last.padded_end()) + 1 == natural,
    };
    if stated == natural.next_multiple_of(WORD) && body.ends_unpadded(start.size) {
        // Only the last padding is lacking, which the walker reports.
        Extent::of(natural, None)
    } else if stated > rest.len() && (stated - natural < WORD || ends_inside_a_field) {
        let text = format!(
            "the length is that of a message of {stated} octets, but the datagram ends after \
             {natural}, inside a field"
        );
        Extent {
            cut: true,
            ..Extent::of(natural, [Finding::new(Code::LengthOverrun, LENGTH, text)])
        }
    } else if !(start.size..=rest.len()).contains(&stated) || body.is_well_formed(start.size) {
        Extent::of(natural, [wrong_length(start, natural)])
    } else {
        with_trailing(rest, stated, natural)
    }
}

fn with_trailing(rest: &[u8], size: usize, next_message: usize) -> Extent {
    let end = if next_message > size { next_message } else { rest.len() };
    let text = format!(
        "the datagram should end with the message, but has {} more",
        counted(end - size, "octet")
    );
    let finding = Finding::new(Code::TrailingBytes, size..end, text).quoting(rest);
    Extent { trailing: end - size, ..Extent::of(size, [finding]) }
}

fn wrong_length(start: &Start, size: usize) -> Finding {
    let (length, words) = (start.header.length(), size.div_ceil(WORD));
    let slip = match length {
        _ if length == words => ": it counts the first word too",
        _ if [size, size - WORD, size - start.size].contains(&length) && length > words => {
            ": it counts octets, not words"
        }
        _ if length == (words - 1).swap_bytes() >> (usize::BITS - 16) => {
            ": its two octets are swapped"
        }
        _ if length * WORD + start.size == size => ": it leaves out the whole header",
        _ => "",
    };
    let code = if start.header.size() > size { Code::LengthOverrun } else { Code::LengthTooShort };
    let text = format!(
        "the length should be {} for a message of {size} octets, but is {length}{slip}",
        words - 1
    );
    Finding::new(code, LENGTH, text)
}

/// The message's fields, without the padding or the simulator's zeros that end it.
pub(crate) fn body<'a>(octets: &'a [u8], start: &Start, extent: &Extent) -> Body<'a> {
    let mut body = Body::new(&octets[..extent.size], start);
    let padding = if extent.cut {
        0
    } else if extent.ns3 {
        dialect::NS3_ZEROS
    } else if start.header.padded() {
        rtcp_padding(&body, start.size).unwrap_or(0)
    } else {
        0
    };
    body.octets = &octets[..extent.size - padding];
    body.cut = extent.cut;
    body.ns3 = extent.ns3;
    body.rtcp_padded = padding > 0;
    body
}

/// How many octets the count at the end claims, unless it is more likely the end of a field.
#[cold]
fn rtcp_padding(body: &Body<'_>, first_field: usize) -> Option<usize> {
    let count = usize::from(*body.octets.last()?);
    let end =
        body.octets.len().checked_sub(count).filter(|&end| count > 0 && end >= first_field)?;
    let without = Body { octets: &body.octets[..end], ..*body };
    let zeros = count.is_multiple_of(WORD) && is_zero(&body.octets[end..end + count - 1]);
    let fits = zeros || end == first_field || without.is_well_formed(first_field);
    (fits && !body.is_well_formed(first_field)).then_some(count)
}
