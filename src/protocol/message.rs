//! One decoded message.

use std::ops::Range;
use std::sync::Arc;

use super::schema::{Carrier, MessageDef, Protocol};
use super::tree::{Datum, Node, Span};
use crate::finding::Finding;

/// What an SRTCP trailer said.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Srtcp {
    pub index: u32,
    pub mki: Vec<u8>,
    pub key_purpose: Option<&'static str>,
    pub encrypted: bool,
    /// A key verified the tag.
    pub authenticated: bool,
}

/// How much of the tree is built. The findings and the values are the same in both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Depth {
    #[default]
    Whole,
    /// Without the header, IDs, lengths, padding and clear flags, which are two nodes in three.
    Values,
}

/// A control, MCData or SIP message: its header, its fields as a tree, and what is wrong with it.
#[derive(Clone)]
pub struct Message {
    /// `None` for SRTCP that could not be opened.
    pub(crate) protocol: Option<&'static Protocol>,
    pub(crate) definition: Option<&'static MessageDef>,
    pub(crate) subtype: u8,
    pub(crate) ssrc: Option<u32>,
    pub(crate) srtcp: Option<Srtcp>,
    /// The message, then any stray octets after it.
    pub(crate) octets: Vec<u8>,
    pub(crate) size: usize,
    /// Some of it was not captured or could not be read, so a field that seems absent may not be.
    pub(crate) partial: bool,
    /// Values that are not on the wire as such: decoded base64, digits, pseudonyms.
    pub(crate) annex: Vec<u8>,
    /// Only of SIP: the message as it was sent, for filters to search. No view may show it.
    pub(crate) unmasked: Vec<u8>,
    pub(crate) nodes: Vec<Node>,
    pub(super) depth: Depth,
    pub(crate) findings: Vec<Finding>,
    pub(crate) masked: Masked,
}

/// What the analysis must still be able to compare once a message is redacted. No view shows it.
#[derive(Clone, Default)]
pub(crate) struct Masked {
    /// Of the octets that were masked, so that two messages stay equal or unequal.
    pub digest: u64,
    /// The pseudonyms that stand for a bare number, which the simulator ns-3 makes of an SSRC.
    pub numbers: Vec<(Arc<str>, u32)>,
}

impl Message {
    pub(crate) const ENCRYPTED: &str = "SRTCP";

    pub(super) fn empty() -> Self {
        Self {
            protocol: None,
            definition: None,
            subtype: 0,
            ssrc: None,
            srtcp: None,
            octets: Vec::new(),
            size: 0,
            partial: false,
            annex: Vec::new(),
            unmasked: Vec::new(),
            nodes: Vec::new(),
            depth: Depth::default(),
            findings: Vec::new(),
            masked: Masked::default(),
        }
    }

    /// Starts again with the same buffers.
    #[inline(always)]
    pub(crate) fn reset(&mut self, octets: &[u8], size: usize) {
        self.protocol = None;
        self.definition = None;
        self.ssrc = None;
        self.srtcp = None;
        self.subtype = octets.first().map_or(0, |octet| octet & 0x1f);
        self.size = size;
        self.partial = false;
        self.octets.clear();
        self.octets.extend_from_slice(octets);
        self.annex.clear();
        self.nodes.clear();
        self.findings.clear();
    }

    /// Frees the buffers after a huge message, so that those kept for reuse stay small.
    pub(super) fn release_if_large(&mut self) {
        if self.nodes.capacity() > 256 || self.octets.capacity() > 4096 {
            *self = Self::empty();
        }
    }

    /// Adds a node that only the whole tree has.
    #[inline]
    pub(super) fn push_framing(&mut self, node: impl FnOnce() -> Node) {
        if self.depth == Depth::Whole {
            self.nodes.push(node());
        }
    }

    /// Keeps octets that are not on the wire.
    pub(crate) fn annex_octets(&mut self, octets: &[u8]) -> Span {
        let span = Span::of(0..octets.len()).in_annex(self.annex.len());
        self.annex.extend_from_slice(octets);
        span
    }

    pub(crate) fn annex_text(&mut self, text: &[u8]) -> Datum {
        Datum::Text(self.annex_octets(text))
    }

    pub(crate) fn resolve(&self, span: Span) -> &[u8] {
        span.resolve(&self.octets, &self.annex)
    }

    /// Messages with the same number here have the same protocol, name and subtype.
    pub(crate) fn kind(&self) -> u64 {
        if self.is_sip() {
            return self.definition.map_or(0, |it| std::ptr::from_ref(it).addr() as u64 | 1 << 63);
        }
        let name = self.protocol().as_bytes().first_chunk().copied().unwrap_or_default();
        u64::from(u32::from_ne_bytes(name)) << 8 | u64::from(self.subtype)
    }

    fn carrier(&self) -> Carrier {
        self.protocol.map_or(Carrier::Rtcp, |protocol| protocol.carrier)
    }

    /// Whether it has an RTCP header.
    pub(crate) fn is_rtcp(&self) -> bool {
        self.carrier() == Carrier::Rtcp
    }

    pub(crate) fn is_sip(&self) -> bool {
        self.carrier() == Carrier::Sip
    }

    /// Whether it is a message of media plane or off-network control, and so not SIP or MCData.
    pub(crate) fn is_control(&self) -> bool {
        matches!(self.carrier(), Carrier::Rtcp | Carrier::Udp)
    }

    pub(crate) fn trailing(&self) -> Range<usize> {
        self.size..self.octets.len()
    }

    /// What it was decoded as: `MCPT`, `MCPC`, `MCMC`, `MCNC`, `MCSC`, `MCV0` to `MCV5`,
    /// `MCDM`, `MONP`, `MCData`, `SIP`, or `SRTCP` while it is encrypted.
    pub fn protocol(&self) -> &'static str {
        self.protocol.map_or(Self::ENCRYPTED, |protocol| protocol.name)
    }

    /// Its name in the specification, such as `Floor Granted`, `INVITE` or `200 OK`. `None` if the subtype is unknown.
    pub fn name(&self) -> Option<&'static str> {
        self.definition.map(|definition| definition.name)
    }

    /// All five bits of the subtype, or the message type of `MONP` and `MCData`. 0 for `SIP`.
    pub fn subtype(&self) -> u8 {
        self.subtype
    }

    /// Whether the first bit of the subtype asks for an acknowledgement.
    pub fn ack_required(&self) -> bool {
        self.subtype & Protocol::ACK_BIT != 0
            && self.protocol.is_none_or(|protocol| protocol.has_ack_bit)
    }

    /// The SSRC in the header. `None` for a message that is not RTCP, and for an announcement that
    /// was sent without one.
    pub fn ssrc(&self) -> Option<u32> {
        self.ssrc
    }

    /// The message's own octets. Offsets count from the first of them. Of `SIP`, a `*` stands for
    /// each octet that is secret or that the tree does not show.
    pub fn octets(&self) -> &[u8] {
        &self.octets[..self.size]
    }

    /// The findings, in the order of their offsets.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }
}
