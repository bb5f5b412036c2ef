//! The search of last resort: messages behind headers that the walk does not know.
//!
//! It starts from the header of a control message, which is six telling octets, and then asks what
//! says where that message ends. The outermost IP header is tried first, so that a message which
//! TCP carries or ICMP quotes is known as such here too.

use super::content::{Discovery, Ending};
use super::layers::follow;
use super::octets::be16;
use super::path::Path;
use super::route::Route;
use super::skip::Skip;
use super::step::{Layer, Step, Stepped, next};
use super::transport::{UDP_HEADER, is_rtp};
use crate::capture::signs::{self, RTCP_APP};

/// How many message headers, and how many IP headers, may lead nowhere. It bounds the work.
const MAX_TRIES: usize = 16;
/// Ethernet pads a frame to this size.
const SHORTEST_FRAME: usize = 60;

pub(super) struct Find<'a> {
    pub step: Stepped<'a>,
    pub path: Path,
    /// What is left to search.
    pub rest: &'a [u8],
}

/// The innermost packet that is known to lie around a message.
struct Enclosure {
    /// Its end in the searched octets.
    end: usize,
    route: Option<Route>,
    path: Path,
}

/// Whether a UDP payload is neither RTP nor RTCP, and so could be a carrier.
#[inline]
pub(super) fn may_carry(payload: &[u8]) -> bool {
    !matches!(payload, [0x80..=0xbf, 192..=223, ..])
        && !is_rtp(payload)
        && !signs::starts_message(payload)
}

/// `None` if `region` has no message header.
pub(super) fn first<'a>(region: &'a [u8], outer: &Path, route: Option<Route>) -> Option<Find<'a>> {
    let mut headers = memchr::memchr_iter(RTCP_APP, region)
        .filter_map(|second| second.checked_sub(1))
        .filter(|&at| region[at] >> 6 == 2 && signs::starts_message(&region[at..]))
        .take(MAX_TRIES)
        .peekable();
    headers.peek()?;
    let outer = Path { discovery: Discovery::Searched, ..outer.clone() };
    let mut enclosure = Enclosure { end: region.len(), route, path: outer.clone() };
    let mut looked_at = 0;
    for header in headers {
        let packets = (looked_at..header)
            .filter_map(|start| Some(start..start + signs::ip_packet_size(&region[start..])?))
            .filter(|packet| packet.end > header);
        for packet in packets.take(MAX_TRIES) {
            let end = packet.end.min(region.len());
            let mut path = outer.clone();
            match follow(next(Layer::Ip, region, packet.start), &mut path) {
                Ok(Step::Udp(route, payload, _)) if may_carry(payload) => {
                    enclosure = Enclosure { end, route, path };
                }
                Ok(Step::Esp(..) | Step::Sctp(..)) => {
                    enclosure = Enclosure { end, route: None, path }
                }
                Err(skip) if skip.invites_search() => {
                    enclosure = Enclosure { end, route: None, path };
                }
                step => return Some(Find { step, path, rest: &region[end..] }),
            }
        }
        if let Some(payload) = bare_messages(region, header, &enclosure) {
            let step = Ok(Step::Udp(enclosure.route, payload, Ending::Whole));
            return Some(Find { step, path: enclosure.path, rest: &region[enclosure.end..] });
        }
        looked_at = header;
    }
    Some(Find { step: Err(Skip::Embedded), path: outer, rest: &[] })
}

/// The messages from `header` on, if it is sure that they end where their enclosure does. A wrong
/// end would be held against the sender.
fn bare_messages<'a>(region: &'a [u8], header: usize, enclosure: &Enclosure) -> Option<&'a [u8]> {
    let octets = region.get(header..enclosure.end).filter(|octets| !octets.is_empty())?;
    let udp_length = header.checked_sub(UDP_HEADER).and_then(|udp| be16(region, udp + 4).ok());
    if udp_length.map(usize::from) == Some(UDP_HEADER + octets.len()) {
        return Some(octets);
    }
    if enclosure.path.ending.missing() > 0 {
        return None;
    }
    let mut rest = octets;
    while let Some(size) = well_formed_size(rest) {
        rest = &rest[size..];
    }
    let is_padding = enclosure.route.is_none()
        && enclosure.end == SHORTEST_FRAME
        && rest.iter().all(|&octet| octet == 0);
    (rest.is_empty() || is_padding).then(|| &octets[..octets.len() - rest.len()])
}

/// The size of a message whose padded fields fill its stated length (TS 24.380 8.1.3).
fn well_formed_size(octets: &[u8]) -> Option<usize> {
    let message = octets.get(..signs::rtcp_size(octets)?)?;
    let mut fields = &message[signs::message_header(message)?..];
    while let &[id, first, second, ..] = fields {
        let size = match id {
            ..192 => 2 + usize::from(first),
            _ => 3 + usize::from(u16::from_be_bytes([first, second])),
        };
        fields = fields.get(size.next_multiple_of(4)..)?;
    }
    Some(message.len())
}
