//! Tells by its content which protocol a byte stream carries, and passes on its messages.

use super::signalling::{Emit, Locate};
use super::sip_reader::{Found, SipReader};
use crate::net::websocket::{self, WebSocket};
use crate::net::{Application, Ending, Framed, Framing, FramingState, Route, hep, msrp};
use crate::sip;

const SIP_PORT: u16 = 5060;

pub(super) enum Protocol {
    Sip(sip::Framer),
    WebSocket(Box<WebSocket>),
    Hep,
    Msrp(msrp::Framer),
}

impl FramingState for Protocol {
    fn cost(&self) -> usize {
        if let Self::WebSocket(socket) = self { size_of::<WebSocket>() + socket.cost() } else { 0 }
    }

    fn is_unfinished(&self) -> bool {
        matches!(self, Self::WebSocket(socket) if socket.is_in_message())
    }
}

/// The earliest start of a unit of any protocol, since one may hold what looks like another. A
/// stream that has carried SIP inside something else is not taken for bare SIP after a gap.
fn find_start(earlier: Option<&Protocol>, octets: &[u8], from: usize) -> Option<(usize, Protocol)> {
    let may_be_bare = matches!(earlier, None | Some(Protocol::Sip(_)));
    let bare = sip::find_start(octets, from)
        .filter(|&at| may_be_bare && !hep::opens_payload(&octets[..at]));
    let socket = |at, socket| (at, Protocol::WebSocket(Box::new(socket)));
    let starts = [
        bare.map(|at| (at, Protocol::Sip(sip::Framer::at(at)))),
        websocket::find_handshake(octets, from).map(|at| socket(at, WebSocket::in_handshake())),
        websocket::find_frame(octets, from, sip::may_start)
            .map(|at| socket(at, WebSocket::with_sip())),
        hep::find_start(octets, from).map(|at| (at, Protocol::Hep)),
        msrp::find_start(octets, from).map(|at| (at, Protocol::Msrp(msrp::Framer::default()))),
    ];
    starts.into_iter().flatten().min_by_key(|&(at, _)| at)
}

/// Passes on the messages that one packet completes.
pub(super) struct Delivery<'a, 'b> {
    pub reader: &'a mut SipReader,
    pub msrp: &'a mut msrp::Messages,
    pub locate: Locate<'a>,
    pub emit: Emit<'b>,
}

impl Delivery<'_, '_> {
    fn sip(&mut self, octets: &[u8], ending: Ending) {
        self.reader.read((self.locate)(), octets, ending, self.emit);
    }

    fn websocket(&mut self, socket: &mut WebSocket, octets: &[u8]) -> Framed {
        let (framed, message) = socket.read(octets);
        if let Some(message) = message.as_deref().map(<[u8]>::trim_ascii_start)
            && sip::may_start(message)
        {
            socket.carries_sip = true;
            self.sip(message, Ending::Whole);
        }
        framed
    }

    fn hep(&mut self, octets: &[u8]) -> Framed {
        let framed = hep::frame(octets);
        if let Framed::Unit(_) = framed {
            self.reader.read_hep((self.locate)(), octets, self.emit);
        }
        framed
    }

    fn chunk(&mut self, chunk: &msrp::Chunk<'_>) {
        let origin = (self.locate)();
        if let Some((kind, body)) = self.msrp.add(origin.route, chunk) {
            (self.emit)(origin, Found::Msrp { kind: &kind, body: &body });
        }
    }
}

impl Application for Delivery<'_, '_> {
    fn follows(&self, route: Route, payload: &[u8]) -> bool {
        let is_text = || payload.iter().take(8).all(u8::is_ascii);
        route.has_port(SIP_PORT)
            || sip::may_start(payload.trim_ascii_start())
            || hep::may_start(payload)
            || msrp::may_start(payload)
            || websocket::starts_frame(payload, sip::may_start)
            || is_text() && find_start(None, payload, 0).is_some()
    }
}

impl Framing for Delivery<'_, '_> {
    type State = Protocol;

    fn seek(
        &mut self,
        earlier: Option<&Protocol>,
        octets: &[u8],
        from: usize,
    ) -> Option<(usize, Protocol)> {
        find_start(earlier, octets, from)
    }

    fn read(&mut self, protocol: &mut Protocol, _: i64, octets: &[u8]) -> Framed {
        match protocol {
            Protocol::Sip(framer) => framer.read(octets, |it| self.sip(it, Ending::Whole)),
            Protocol::WebSocket(socket) => self.websocket(socket, octets),
            Protocol::Hep => self.hep(octets),
            Protocol::Msrp(framer) => framer.read(octets, |chunk| self.chunk(chunk)),
        }
    }

    fn read_cut(&mut self, protocol: &Protocol, octets: &[u8]) {
        match protocol {
            Protocol::Sip(_) if sip::may_start(octets) => self.sip(octets, Ending::Cut(0)),
            _ => self.lose(protocol, octets),
        }
    }

    fn lose(&mut self, protocol: &Protocol, octets: &[u8]) {
        let unread = &mut self.reader.unread;
        match protocol {
            Protocol::WebSocket(socket) if !socket.carries_sip => {}
            Protocol::WebSocket(socket) if socket.is_compressed() => unread.compressed += 1,
            Protocol::Sip(_) | Protocol::WebSocket(_) | Protocol::Hep => unread.lost += 1,
            Protocol::Msrp(_) => self.msrp.lose(octets),
        }
    }
}
