//! Finds the messages in a UDP payload.

use super::extent::{self, Start};
use super::message::{Depth, Message};
use super::{header, protected};
use crate::finding::{Code, Finding};
use crate::net::Ending;
use crate::rtcp::{self, Keys, Opened, Trailer};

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

    pub fn decode(&mut self, payload: &[u8], ending: Ending) -> &mut [Message] {
        self.messages[..self.count].iter_mut().for_each(Message::release_if_large);
        self.count = 0;
        if rtcp::has_rtcp_type(payload) && !self.decode_protected(payload, ending) {
            self.decode_chain(payload, ending);
        }
        let messages = &mut self.messages[..self.count];
        for message in messages.iter_mut().filter(|message| !message.findings.is_empty()) {
            message.findings.retain(|finding| !self.allowed.contains(&finding.code));
            message.findings.sort_by_key(Finding::offset);
        }
        messages
    }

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
    fn decode_protected(&mut self, payload: &[u8], ending: Ending) -> bool {
        if matches!(ending, Ending::Cut(_)) || !protected::may_be(payload) {
            return false;
        }
        let (trailer, authenticated) = match self.keys.open(payload) {
            Opened::Plain(plain, trailer) => {
                self.decode_chain(&plain, Ending::Whole);
                (trailer, true)
            }
            Opened::Failed(_) if payload[1] != rtcp::APP => return false,
            Opened::Failed(trailer) => {
                protected::sealed(self.next_message(), payload, &trailer, protected::Why::TagFails);
                (trailer, false)
            }
            Opened::NoKey => {
                let Some(trailer) =
                    Trailer::candidates(payload).find(|trailer| protected::fits(payload, trailer))
                else {
                    return false;
                };
                if trailer.encrypted {
                    let why = if self.keys.is_empty() {
                        protected::Why::NoKeys
                    } else {
                        protected::Why::NoKeyFits
                    };
                    protected::sealed(self.next_message(), payload, &trailer, why);
                } else {
                    self.decode_chain(&payload[..trailer.start], Ending::Whole);
                }
                (trailer, false)
            }
        };
        for message in &mut self.messages[..self.count] {
            message.srtcp = Some(protected::facts(payload, &trailer, authenticated));
        }
        true
    }

    fn decode_chain(&mut self, payload: &[u8], ending: Ending) {
        let mut rest = payload;
        let mut other_type = None;
        loop {
            let size = if let Some(start) = Start::of(rest) {
                let extent = extent::measure(&start, rest, ending);
                let size = extent.size + extent.trailing;
                header::decode(self.next_message(), &rest[..size], &start, extent);
                size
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
                "a control message must not be in a compound packet, but the datagram also has RTCP of type {other}"
            );
            for message in &mut self.messages[..self.count] {
                message.findings.push(Finding::new(Code::CompoundPacket, 0..1, text.clone()));
            }
        }
    }
}
