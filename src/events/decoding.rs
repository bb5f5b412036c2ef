//! From a datagram to its messages: decoded, counted, selected, and then redacted.

use std::sync::Arc;

use super::event::{Decoded, Event, Origin, Raw, Rtp};
use super::tally::Tally;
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
            let raw = Raw { payload, ending, index, route: origin.route };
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
