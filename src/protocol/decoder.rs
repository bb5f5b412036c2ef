//! The steps from a UDP payload to its messages.

use super::field::{Field, Value};
use super::message::{Depth, Message, Srtcp};
use super::place::body::Body;
use super::place::elements::{Element, Elements};
use super::place::start::{HEADER_SIZE, Start};
use super::place::{dialect, extent, protection};
use super::tables::mcpc;
use super::walk::encrypted::{self, Unopened};
use super::walk::{doubt, elements, fields, header, mcdata, rules};
use crate::finding::{Code, Finding};
use crate::keys::{IMessage, Keys, Opened};
use crate::net::{Ending, Route};
use crate::rtcp::{self, Trailer, WORD};

/// Whether a UDP payload is worth decoding. RTP is turned away by its first two octets.
#[inline]
pub(crate) fn may_hold_messages(route: Option<Route>, payload: &[u8], ending: Ending) -> bool {
    rtcp::has_rtcp_type(payload) || Elements::of(payload, ending, route).is_some()
}

/// Decodes payloads into messages whose buffers it reuses.
#[derive(Clone, Default)]
pub(crate) struct Decoder {
    keys: Keys,
    allowed: Vec<Code>,
    depth: Depth,
    messages: Vec<Message>,
    count: usize,
}

impl Decoder {
    /// Findings with an `allowed` code are dropped.
    pub fn new(keys: Keys, allowed: Vec<Code>, depth: Depth) -> Self {
        Self { keys, allowed, depth, ..Self::default() }
    }

    pub fn keys(&self) -> &Keys {
        &self.keys
    }

    /// For a payload whose ports are not known.
    pub fn decode(&mut self, payload: &[u8], ending: Ending) -> &mut [Message] {
        self.decode_on(None, payload, ending)
    }

    pub fn decode_on(
        &mut self,
        route: Option<Route>,
        payload: &[u8],
        ending: Ending,
    ) -> &mut [Message] {
        self.begin(route);
        if let Some(found) = Elements::of(payload, ending, route)
            && Start::of(payload).is_none()
        {
            elements::walk(self.next_message(), payload, &found, ending);
        } else if rtcp::has_rtcp_type(payload) {
            let may_be_protected = !matches!(ending, Ending::Cut(_)) && protection::may_be(payload);
            if !(may_be_protected && self.decode_protected(payload)) {
                self.decode_chain(payload, ending);
            }
        }
        if self.keys.needs_i_messages() {
            self.learn_i_messages();
        }
        if let (Ending::Misstated { stated, actual }, [first, ..]) =
            (ending, &mut self.messages[..self.count])
        {
            let text =
                format!("the UDP length should be {actual} to fill the IP packet, but is {stated}");
            first.findings.push(Finding::new(Code::UdpLength, 0..0, text));
        }
        self.finish()
    }

    /// Forgets the messages of the last payload.
    #[inline(always)]
    pub fn begin(&mut self, route: Option<Route>) {
        for message in &mut self.messages[..self.count] {
            message.release_if_large();
        }
        self.count = 0;
        self.keys.set_route(route);
    }

    /// Adds a message that the caller fills.
    pub fn add_message(&mut self) -> (&mut Message, &Keys) {
        self.next_message();
        (&mut self.messages[self.count - 1], &self.keys)
    }

    /// Adds the message in a body of one of MCData's binary types.
    pub fn add_mcdata(&mut self, body: &[u8], ending: Ending) {
        if !body.is_empty() {
            let (message, keys) = self.add_message();
            mcdata::walk(message, body, ending, keys);
        }
    }

    /// Those of the last payload.
    #[inline(always)]
    pub fn messages(&mut self) -> &mut [Message] {
        &mut self.messages[..self.count]
    }

    /// Completes the messages since `begin`.
    #[inline(always)]
    pub fn finish(&mut self) -> &mut [Message] {
        let messages = &mut self.messages[..self.count];
        for message in messages.iter_mut().filter(|message| !message.findings.is_empty()) {
            message.findings.retain(|finding| !self.allowed.contains(&finding.code));
            message.findings.sort_by_key(Finding::offset);
        }
        messages
    }

    /// A Connect or an off-network call may deliver the key of the packets that follow.
    #[inline(never)]
    fn learn_i_messages(&self) {
        for message in &self.messages[..self.count] {
            if let Some(Value::Octets(coded)) = message.field("pck_i_message").map(Field::value)
                && let Some(delivered) = IMessage::read(coded)
            {
                self.keys.add_i_message(delivered);
            }
            if let Some(Value::Text(sdp)) = message.field("sdp").map(Field::value) {
                for delivered in IMessage::in_sdp(&sdp) {
                    self.keys.add_i_message(delivered);
                }
            }
        }
    }

    #[inline(always)]
    fn next_message(&mut self) -> &mut Message {
        if self.count == self.messages.len() {
            self.messages.push(Message::empty());
        }
        self.count += 1;
        let message = &mut self.messages[self.count - 1];
        message.depth = self.depth;
        message
    }

    /// Says whether the payload was SRTCP.
    #[inline(never)]
    fn decode_protected(&mut self, payload: &[u8]) -> bool {
        let (trailer, authenticated) = match self.keys.open(payload) {
            Opened::Plain(plain, trailer) => {
                self.decode_chain(&plain, Ending::Whole);
                (trailer, true)
            }
            Opened::Failed(_) if payload[1] != rtcp::APP => return false,
            Opened::Failed(trailer) => {
                encrypted::describe(self.next_message(), payload, &trailer, Unopened::TagFails);
                (trailer, false)
            }
            Opened::NoKey => {
                let Some(trailer) =
                    Trailer::candidates(payload).find(|trailer| protection::fits(payload, trailer))
                else {
                    return false;
                };
                if trailer.encrypted {
                    let why = if self.keys.is_empty() {
                        Unopened::NoKeys
                    } else {
                        Unopened::Lacking(self.keys.failure(payload, &trailer))
                    };
                    encrypted::describe(self.next_message(), payload, &trailer, why);
                } else {
                    self.decode_chain(&payload[..trailer.start], Ending::Whole);
                }
                (trailer, false)
            }
        };
        for message in &mut self.messages[..self.count] {
            message.srtcp = Some(Srtcp {
                index: trailer.index,
                mki: payload[trailer.mki.clone()].to_vec(),
                key_purpose: trailer.key_purpose(payload),
                encrypted: trailer.encrypted,
                authenticated,
            });
        }
        true
    }

    fn decode_chain(&mut self, payload: &[u8], ending: Ending) {
        let mut rest = payload;
        let mut other_type = None;
        while !rest.is_empty() {
            let size = if let Some(start) = Start::of(rest) {
                decode_message(self.next_message(), rest, &start, ending)
            } else if let Some(size) = rtcp::packet_size(rest) {
                other_type = other_type.or(Some(rest[1]));
                size
            } else {
                break;
            };
            rest = &rest[size..];
        }
        if let Some(other) = other_type {
            let text = format!(
                "a control message must not be in a compound packet, but the datagram also has \
                 RTCP of type {other}"
            );
            for message in &mut self.messages[..self.count] {
                message.findings.push(Finding::new(Code::CompoundPacket, 0..1, text.clone()));
            }
        }
    }
}

/// Decodes the message that `rest` starts with, and returns its size with any trailing octets.
fn decode_message(message: &mut Message, rest: &[u8], start: &Start, ending: Ending) -> usize {
    let mut body = if extent::is_exact(start, rest, ending) {
        message.reset(rest, rest.len());
        Body::new(rest, start)
    } else {
        let extent = extent::measure(start, rest, ending);
        let body = extent::body(rest, start, &extent);
        message.reset(&rest[..extent.size + extent.trailing], extent.size);
        message.findings.extend(extent.findings);
        body
    };
    dialect::review_header(&mut body, start, &mut message.findings);
    message.protocol = Some(body.protocol);
    message.definition = body.message;

    let ssrc = (start.size == HEADER_SIZE).then_some(header::SSRC_AT);
    header::read(message, ssrc, Some(start.size - WORD));
    header::check(message, start.header, &body);
    let seen = fields::walk(message, &body);
    rules::check(message, &body, &seen);
    if !message.findings.is_empty() {
        doubt::review_message(message);
    }
    message.octets.len()
}

/// The tree of a MIKEY message that travels outside a control message, in binary or base64.
pub(crate) fn decode_mikey(octets: &[u8]) -> Message {
    let mut message = Message::empty();
    message.reset(octets, octets.len());
    let (protocol, row, value) = (&mcpc::MCPC, &mcpc::PCK_I_MESSAGE, 0..octets.len());
    let body = Body {
        octets,
        first: 0,
        protocol,
        message: None,
        cut: false,
        ns3: false,
        rtcp_padded: false,
    };
    elements::read(&mut message, &body, &Element { row, start: 0, length: 0..0, value });
    message
}
