//! From a payload to its messages: decoded, counted, selected, and then redacted.

use std::sync::Arc;

use super::event::{Decoded, Event, Origin, Payload, PayloadKind, Raw, Rtp};
use super::sip_reader::Found;
use super::tally::Tally;
use crate::net::{Ending, PackedRoute, Route, Skip};
use crate::protocol::{Decoder, Message, Redactor};
use crate::rtcp;
use crate::sip::{SipMessage, tree};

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
    pub(super) fn signalling(
        &mut self,
        origin: Origin,
        found: Found<'_>,
        tally: &mut Tally,
        emit: &mut impl FnMut(Event<'_>),
    ) {
        match found {
            Found::Sip(payload, parsed) => self.sip(origin, payload, parsed, tally, emit),
            Found::Msrp { kind, body } => self.msrp(origin, kind, body, tally, emit),
            Found::KeyDelivery => emit(Event::KeyDelivery),
        }
    }

    fn sip(
        &mut self,
        origin: Origin,
        payload: Payload<'_>,
        parsed: Option<&mut SipMessage>,
        tally: &mut Tally,
        emit: &mut impl FnMut(Event<'_>),
    ) {
        if let Some(sip) = parsed {
            let (selected, mut origin) = (self.selects_sip(&origin, payload), origin);
            if let Some(redactor) = &mut self.redactor {
                sip.redact(redactor);
                origin.route = origin.route.map(|route| redactor.route(route));
            }
            emit(Event::Sip { origin, sip, selected });
        }
        if self.shows_tree(payload) || tree::may_hold_mcdata(payload.octets) {
            self.pass_on(origin, payload, tally, emit);
        }
    }

    fn selects_sip(&mut self, origin: &Origin, payload: Payload<'_>) -> bool {
        let Some(choice) = &self.choice else { return true };
        if !self.tests_sip {
            return choice(origin, None);
        }
        choice(origin, payload.decode(&mut self.decoder, origin.route, true).first())
    }

    /// An analysis needs the tree of a SIP message only to report the findings in it.
    fn shows_tree(&self, payload: Payload<'_>) -> bool {
        self.lists_sip || self.passes_unselected && !payload.findings.is_empty()
    }

    /// The body of a whole MSRP message.
    fn msrp(
        &mut self,
        origin: Origin,
        content_type: &str,
        body: &[u8],
        tally: &mut Tally,
        emit: &mut impl FnMut(Event<'_>),
    ) {
        let octets = &[b"Content-Type: ", content_type.as_bytes(), b"\r\n\r\n", body].concat();
        let (kind, ending) = (PayloadKind::Entity, Ending::Whole);
        if tree::may_hold_mcdata(octets) {
            self.pass_on(origin, Payload { kind, octets, ending, findings: &[] }, tally, emit);
        }
    }

    fn pass_on(
        &mut self,
        origin: Origin,
        payload: Payload<'_>,
        tally: &mut Tally,
        emit: &mut impl FnMut(Event<'_>),
    ) {
        if self.defers {
            return emit(Event::UndecodedPayload(origin, payload));
        }
        self.payload(&origin, payload, tally, &mut |it| {
            emit(if it.message.is_sip() { Event::SipTree(it) } else { Event::Data(it) });
        });
    }

    pub(super) fn unreachable(
        &mut self,
        frame: u64,
        route: Route,
        emit: &mut impl FnMut(Event<'_>),
    ) {
        let route = self.redactor.as_mut().map_or(route, |redactor| redactor.route(route));
        emit(Event::Unreachable { frame, route });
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
        let payload =
            Payload { kind: PayloadKind::Datagram, octets: payload, ending, findings: &[] };
        self.deliver(origin, payload, tally, &mut found);
    }

    /// As `datagram`, for SIP or a body from MSRP.
    #[inline(never)]
    pub fn payload(
        &mut self,
        origin: &Origin,
        payload: Payload<'_>,
        tally: &mut Tally,
        mut found: &mut dyn FnMut(Decoded<'_>),
    ) {
        let shows_tree = self.shows_tree(payload);
        let messages = payload.decode(&mut self.decoder, origin.route, shows_tree);
        // SIP that is there only for its findings or for the screen is not counted.
        let count = messages.iter().filter(|it| self.defers || !it.is_sip()).count();
        if count > 0 {
            tally.count_messages(count, origin.tunnels);
        }
        self.deliver(origin, payload, tally, &mut found);
    }

    /// Selects and redacts the messages that the decoder has just made of `payload`.
    #[inline(always)]
    fn deliver(
        &mut self,
        origin: &Origin,
        payload: Payload<'_>,
        tally: &mut Tally,
        found: &mut impl FnMut(Decoded<'_>),
    ) {
        for (index, message) in self.decoder.messages().iter_mut().enumerate() {
            let selected = self.choice.as_ref().is_none_or(|choice| choice(origin, Some(message)));
            if !selected && !self.passes_unselected {
                continue;
            }
            tally.selected += u64::from(selected);
            let raw = Raw { payload, index, route: origin.route };
            let redacted;
            let mut origin = origin;
            if let Some(redactor) = &mut self.redactor {
                redacted =
                    Origin { route: origin.route.map(|route| redactor.route(route)), ..*origin };
                origin = &redacted;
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
