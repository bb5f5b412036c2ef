//! Where a message starts and ends, when its length field may be wrong.

use super::dialect;
use super::header::{self, LENGTH};
use super::layout::Body;
use super::schema::Protocol;
use super::tables;
use crate::finding::{Code, Finding};
use crate::net::Ending;
use crate::rtcp::{self, Header, WORD};
use crate::text::counted;

/// The header of a message that was recognised by its packet type and name.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub header: Header,
    pub protocol: &'static Protocol,
    /// The size of the header, which ends with the name.
    pub size: usize,
}

impl Start {
    pub fn of(octets: &[u8]) -> Option<Self> {
        let header = Header::of(octets).filter(|header| header.packet_type() == rtcp::APP)?;
        let name = octets.get(header::NAME..).and_then(<[u8]>::first_chunk);
        let usual = name.and_then(|name| tables::by_name(name).or_else(|| dialect::former_name(name)));
        match usual {
            Some(protocol) => Some(Self { header, protocol, size: header::SIZE }),
            None => dialect::announcement_without_ssrc(header, octets).map(|protocol| Self {
                header,
                protocol,
                size: header::NAME,
            }),
        }
    }
}

#[derive(Default)]
pub(super) struct Extent {
    pub size: usize,
    /// Stray octets after the message.
    pub trailing: usize,
    /// The capture ends inside the message.
    pub cut: bool,
    pub ns3: bool,
    pub finding: Option<Finding>,
}

/// `rest` runs from the start of the message to the end of the payload.
pub(super) fn measure(start: &Start, rest: &[u8], ending: Ending) -> Extent {
    let stated = start.header.size();
    let missing = if let Ending::Cut(missing) = ending { missing } else { 0 };
    let sized = |size, finding| Extent { size, finding, ..Extent::default() };
    if stated == rest.len() && missing == 0 {
        return sized(stated, None);
    }
    if let Some(finding) = dialect::ns3(start, rest, missing) {
        return Extent { ns3: true, cut: missing > 0, ..sized(rest.len(), Some(finding)) };
    }
    let tail = rest.get(stated..).filter(|_| stated >= start.size);
    if tail.is_some_and(|tail| Start::of(tail).is_some()) {
        return sized(stated, None);
    }
    // The length has no witness, so see where the message would end without it.
    let natural = (start.size..rest.len())
        .find(|&at| Start::of(&rest[at..]).is_some_and(|next| next.header.is_rtcp()))
        .unwrap_or(rest.len());
    let body = Body::new(&rest[..natural], start);
    let ends_at_cut = missing > 0 && natural == rest.len();
    match tail {
        _ if ends_at_cut && stated >= start.size && tail.is_none_or(|tail| rtcp::packet_size(tail).is_none()) => {
            let size = stated.min(rest.len());
            let text = format!("the capture lacks the last {} of the datagram", counted(missing, "octet"));
            let finding = Finding::new(Code::CaptureTruncated, rest.len()..rest.len(), text);
            Extent { trailing: rest.len() - size, cut: size < stated, ..sized(size, Some(finding)) }
        }
        Some(tail) if rtcp::packet_size(tail).is_some() => sized(stated, None),
        // Only the last padding is lacking, which the walker reports.
        _ if stated == natural.next_multiple_of(WORD) && body.ends_unpadded(start.size) => sized(natural, None),
        Some(_) if ending == Ending::Unknown => sized(stated, None),
        Some(_) if natural < stated || !body.is_well_formed(start.size) => match natural.checked_sub(stated) {
            None if body.is_well_formed(start.size) => sized(natural, Some(wrong_length(start, natural))),
            _ => with_trailing(rest, stated, natural),
        },
        _ => Extent {
            cut: ends_at_cut,
            ..sized(natural, Some(wrong_length(start, natural + if ends_at_cut { missing } else { 0 })))
        },
    }
}

fn with_trailing(rest: &[u8], size: usize, next_message: usize) -> Extent {
    let end = if next_message > size { next_message } else { rest.len() };
    let text = format!("the datagram should end with the message, but has {} more", counted(end - size, "octet"));
    let finding = Finding::new(Code::TrailingBytes, size..end, text).quoting(rest);
    Extent { size, trailing: end - size, finding: Some(finding), ..Extent::default() }
}

fn wrong_length(start: &Start, size: usize) -> Finding {
    let (length, words) = (start.header.length(), size.div_ceil(WORD));
    let slip = match length {
        _ if length == words => ": it counts the first word too",
        _ if [size, size - WORD, size - start.size].contains(&length) && length > words => {
            ": it counts octets, not words"
        }
        _ if length == (words - 1).swap_bytes() >> (usize::BITS - 16) => ": its two octets are swapped",
        _ if length * WORD + start.size == size => ": it leaves out the whole header",
        _ => "",
    };
    let code = if start.header.size() > size { Code::LengthOverrun } else { Code::LengthTooShort };
    let text = format!("the length should be {} for a message of {size} octets, but is {length}{slip}", words - 1);
    Finding::new(code, LENGTH, text)
}
