//! From a payload to its messages: decoded, counted, selected, and then redacted.

use std::sync::Arc;

use super::event::{Decoded, Event, Origin, Payload, PayloadKind, Raw, Rtp};
use super::tally::Tally;
use crate::finding::Finding;
use crate::net::{Ending, PackedRoute, Skip};
use crate::protocol::{Decoder, Message, Redactor};
use crate::rtcp;
use crate::sip::SipMessage;

/// Says whether a message is selected, or else a frame of SIP. It sees either as it was sent.
pub(crate) type Choice = Arc<dyn Fn(&Origin, Option<&Message>) -> bool + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) struct Decoding {
    pub decoder: Decoder,
    /// `None` selects every message.
    pub choice: Option<Choice>,
    /// Pseudonyms depend on all that came before, so a copy would give other ones.
    pub redactor: Option<Redactor>,
    /// An analysis needs the messages that are not selected too.
    pub passes_unselected: bool,
    /// Every SIP message is given as a tree.
    pub lists_sip: bool,
    /// The choice tests values that only the tree of a SIP message has.
    pub tests_sip: bool,
    /// SIP and MSRP leave as [`Event::UndecodedPayload`], for a reader that decodes them later.
    pub defers: bool,
}

impl Decoding {
    pub(super) fn sip(
        &mut self,
        mut origin: Origin,
        mut sip: SipMessage,
        emit: &mut impl FnMut(Event<'_>),
    ) {
        let selected = self.choice.as_ref().is_none_or(|choice| choice(&origin, None));
        if let Some(redactor) = &mut self.redactor {
            sip.redact(redactor);
            origin.route = origin.route.map(|route| redactor.route(route));
        }
        emit(Event::Sip { origin, sip: &sip, selected });
    }

    /// `findings` count their offsets from the start of `octets`.
    #[expect(clippy::too_many_arguments, unused_variables)]
    pub(super) fn sip_message(
        &mut self,
        origin: Origin,
        octets: &[u8],
        ending: Ending,
        findings: &[Finding],
        parsed: Option<SipMessage>,
        tally: &mut Tally,
        emit: &mut impl FnMut(Event<'_>),
    ) {
        if let Some(parsed) = parsed {
            self.sip(origin, parsed, emit);
        }
    }

    /// The body of a whole MSRP message.
    #[expect(unused_variables)]
    pub(super) fn msrp(
        &mut self,
        origin: Origin,
        content_type: &str,
        body: &[u8],
        tally: &mut Tally,
        emit: &mut impl FnMut(Event<'_>),
    ) {
    }

    #[inline(always)]
    pub(super) fn rtp(&mut self, mut rtp: Rtp<'_>, emit: &mut impl FnMut(Event<'_>)) {
        if let Some(redactor) = &mut self.redactor {
            rtp.route = redacted(rtp.route, redactor);
        }
        emit(Event::Rtp(rtp));
    }

    pub fn datagram(
        &mut self,
        origin: &Origin,
        payload: &[u8],
        ending: Ending,
        tally: &mut Tally,
        mut found: impl FnMut(Decoded<'_>),
    ) {
        let messages = self.decoder.decode_on(origin.route, payload, ending);
        if messages.is_empty() {
            tally.skipped.count(match ending {
                Ending::Cut(_) => Skip::Snapped,
                _ if rtcp::packet_size(payload).is_some() => Skip::Rtcp,
                _ => Skip::OtherUdp,
            });
            return;
        }
        tally.count_messages(messages.len(), origin.tunnels);
        for (index, message) in messages.iter_mut().enumerate() {
            let selected = self.choice.as_ref().is_none_or(|choice| choice(origin, Some(message)));
            if !selected && !self.passes_unselected {
                continue;
            }
            tally.selected += u64::from(selected);
            let payload =
                Payload { kind: PayloadKind::Datagram, octets: payload, ending, findings: &[] };
            let raw = Raw { payload, index, route: origin.route };
            let mut origin = *origin;
            if let Some(redactor) = &mut self.redactor {
                origin.route = origin.route.map(|route| redactor.route(route));
                redactor.message(message);
            }
            found(Decoded { origin, message, selected, raw });
        }
    }
}

#[inline(never)]
fn redacted(route: PackedRoute, redactor: &mut Redactor) -> PackedRoute {
    redactor.route(route.unpack()).into()
}
