//! From datagrams and TCP segments to SIP messages, and to the I_MESSAGEs that the keys need.

use super::event::{Payload, PayloadKind};
use crate::keys::Keys;
use crate::net::{Ending, Segment};
use crate::sip::{self, SipMessage, Streams, tree};
use crate::text::counted;

/// Which SIP messages a reader is given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Wanted {
    /// All, each also as a [`SipMessage`].
    #[default]
    Parsed,
    Unparsed,
    /// Those that may hold MCData.
    Mcdata,
    Nothing,
}

pub(super) enum Found<'a> {
    Sip(Payload<'a>, Option<SipMessage>),
    /// The keys are about to learn of an I_MESSAGE, so a reader that decodes later must catch up.
    KeyDelivery,
}

/// The search for a sign of MCPTT in SIP, to explain an input with no control message.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Sign {
    #[default]
    Sought,
    Seen,
    Needless,
}

#[derive(Default)]
pub(super) struct Signalling {
    streams: Streams,
    sign: Sign,
    reader: SignalReader,
}

#[derive(Default)]
struct SignalReader {
    wanted: Wanted,
    /// Only if they need I_MESSAGEs.
    keys: Option<Keys>,
    /// Datagrams that were cut before the headers that place them.
    skipped: u64,
    /// Those that were cut later.
    cut: u64,
    /// Whole messages of MCPTT with a body that could not be read.
    unreadable: u64,
}

impl Signalling {
    pub fn new(wanted: Wanted, keys: &Keys) -> Self {
        let keys = keys.needs_i_messages().then(|| keys.clone());
        Self { reader: SignalReader { wanted, keys, ..SignalReader::default() }, ..Self::default() }
    }

    /// Ends the search for a sign if `payload`, which is RTCP, has the name of a control message.
    #[inline]
    pub fn notice_rtcp(&mut self, payload: &[u8]) {
        if payload.get(8..10) == Some(b"MC") {
            self.sign = Sign::Needless;
        }
    }

    #[inline]
    pub fn datagram(&mut self, payload: &[u8], ending: Ending, mut found: impl FnMut(Found<'_>)) {
        if self.looks_at(payload) && sip::may_start(payload) {
            self.reader.read(payload, ending, &mut found);
        }
    }

    #[inline]
    pub fn segment(&mut self, segment: &Segment<'_>, mut found: impl FnMut(Found<'_>)) {
        if self.looks_at(segment.payload) {
            self.streams.add(segment, &mut |octets: &[u8]| {
                self.reader.read(octets, Ending::Whole, &mut found);
            });
        }
    }

    /// Glances at a payload for a sign, and says whether it is to be read.
    #[inline]
    fn looks_at(&mut self, payload: &[u8]) -> bool {
        if self.reader.wanted != Wanted::Mcdata && self.reader.wanted != Wanted::Nothing {
            return true;
        }
        if self.sign == Sign::Sought && sip::looks_mission_critical(payload) {
            self.sign = Sign::Seen;
        }
        self.reader.wanted == Wanted::Mcdata || self.reader.keys.is_some()
    }

    /// Whether the input has MCPTT's SIP, of which the reader was not given all.
    pub fn has_unshown_sip(&self) -> bool {
        self.sign == Sign::Seen
    }

    /// Ends an input, and says what of its SIP could not be read.
    pub fn finish(&mut self) -> Vec<String> {
        let Self { streams, reader, sign: _ } = std::mem::take(self);
        let SignalReader { wanted, keys, skipped, cut, unreadable } = reader;
        self.reader = SignalReader { wanted, keys, ..SignalReader::default() };
        let cautions = [
            (skipped, "skipped on UDP: cut off by the snap length"),
            (cut, "read only in part: cut off by the snap length"),
            (
                streams.lost(),
                "skipped on TCP: a segment is missing, it is over 128 KiB, or the buffers were \
                 full",
            ),
            (
                unreadable,
                "read only in part: a body is not well formed, is nested too deeply, or does not \
                 inflate within 256 KiB",
            ),
        ];
        let cautions = cautions.into_iter().filter(|&(count, _)| count > 0);
        cautions.map(|(count, what)| format!("{} {what}", counted(count, "SIP message"))).collect()
    }
}

impl SignalReader {
    fn read(&mut self, octets: &[u8], ending: Ending, found: &mut dyn FnMut(Found<'_>)) {
        if let Some(keys) = &self.keys {
            for message in sip::i_messages(octets) {
                found(Found::KeyDelivery);
                keys.add_i_message(message);
            }
        }
        let parsed = match self.wanted {
            Wanted::Parsed => self.parse(octets, ending),
            Wanted::Unparsed => None,
            Wanted::Mcdata if tree::may_hold_mcdata(octets) => None,
            Wanted::Mcdata | Wanted::Nothing => return,
        };
        found(Found::Sip(
            Payload { kind: PayloadKind::Sip, octets, ending, findings: &[] },
            parsed,
        ));
    }

    fn parse(&mut self, octets: &[u8], ending: Ending) -> Option<SipMessage> {
        if let Ending::Cut(_) = ending {
            let sip = SipMessage::read_start(octets);
            match sip {
                Some(_) => self.cut += 1,
                None => self.skipped += 1,
            }
            return sip;
        }
        let sip = SipMessage::read(octets)?;
        self.unreadable += u64::from(sip.has_gaps() && sip.is_mission_critical());
        Some(sip)
    }
}
