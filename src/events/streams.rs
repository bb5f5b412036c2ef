//! Tells by its content which protocol a byte stream carries, and cuts it into messages.

use crate::net::{Application, Ending, Framed, Framing, FramingState, Route};
use crate::sip::{self, Framer};

const SIP_PORT: u16 = 5060;

pub(super) enum Protocol {
    Sip(Framer),
}

impl FramingState for Protocol {}

/// What takes the messages of the streams.
pub(super) trait Receiver {
    fn message(&mut self, octets: &[u8], ending: Ending);
    /// At least one SIP message could not be put together.
    fn lose_sip(&mut self);
}

pub(super) struct Messages<R>(pub R);

impl<R: Receiver> Application for Messages<R> {
    fn follows(&self, route: Route, payload: &[u8]) -> bool {
        let is_text = || payload.iter().take(8).all(u8::is_ascii);
        route.has_port(SIP_PORT)
            || sip::may_start(payload.trim_ascii_start())
            || is_text() && sip::find_start(payload, 0).is_some()
    }
}

impl<R: Receiver> Framing for Messages<R> {
    type State = Protocol;

    fn seek(
        &mut self,
        _: Option<&Protocol>,
        octets: &[u8],
        from: usize,
    ) -> Option<(usize, Protocol)> {
        sip::find_start(octets, from).map(|start| (start, Protocol::Sip(Framer::at(start))))
    }

    fn read(&mut self, protocol: &mut Protocol, _: i64, octets: &[u8]) -> Framed {
        match protocol {
            Protocol::Sip(framer) => framer.read(octets, |it| self.0.message(it, Ending::Whole)),
        }
    }

    fn read_cut(&mut self, protocol: &Protocol, octets: &[u8]) {
        match protocol {
            Protocol::Sip(_) if sip::may_start(octets) => self.0.message(octets, Ending::Cut(0)),
            _ => self.lose(protocol, octets),
        }
    }

    fn lose(&mut self, protocol: &Protocol, _: &[u8]) {
        match protocol {
            Protocol::Sip(_) => self.0.lose_sip(),
        }
    }
}
