//! Takes a frame to what it holds: by its labels, by better labels, and at last by a search.

use super::content::{Content, Ending};
use super::fragments::{Fragment, Reassembler};
use super::layers::follow;
use super::path::Path;
use super::route::Route;
use super::skip::Skip;
use super::step::{Bundle, Layer, Step, Stepped, next};
use super::{bundle, esp, ip, link, quick, search};
use crate::capture::{Frame, Link, signs};
use crate::esp::Decryptor;

#[derive(Default)]
pub(crate) struct Walker {
    fragments: Reassembler,
    pub esp: Decryptor,
}

impl Walker {
    /// Calls `found` once for each packet in the frame. Nearly every frame holds just one.
    #[inline]
    pub fn walk(&mut self, frame: &Frame<'_>, found: &mut impl FnMut(Content<'_>)) {
        match quick::plain_message(frame) {
            Some(datagram) => found(Content::Udp(datagram)),
            None => self.walk_every_layer(frame, found),
        }
    }

    pub fn walk_every_layer(&mut self, frame: &Frame<'_>, found: &mut dyn FnMut(Content<'_>)) {
        let Self { fragments: reassembler, esp } = self;
        let mut walk = Walk { reassembler, esp, frame, carriers: &[], found };
        match frame.link {
            Link::Type(link) => walk.captured(link),
            Link::Payload => walk.pasted(),
            Link::NoPacket | Link::Secrets => (walk.found)(Content::Nothing(Skip::NoPacket)),
        }
    }

    /// At the end of the input: how many fragments never became part of a whole datagram.
    pub fn abandoned_fragments(&mut self) -> u64 {
        self.fragments.abandon_all()
    }
}

/// The walk through one frame, or through the datagram that it completes.
struct Walk<'a> {
    reassembler: &'a mut Reassembler,
    esp: &'a mut Decryptor,
    frame: &'a Frame<'a>,
    /// The frames of that datagram.
    carriers: &'a [u64],
    found: &'a mut dyn FnMut(Content<'_>),
}

impl Walk<'_> {
    fn captured(&mut self, link: u16) {
        let data = self.frame.data;
        let mut path = Path::new(self.frame);
        let mut step = follow(next(Layer::Link(link), data, 0), &mut path);
        if matches!(step, Err(skip) if skip.invites_search()) {
            let mut afresh = Path::new(self.frame);
            if let Some(first) = link::relabelled(link, data, &mut afresh) {
                path = afresh;
                step = follow(first, &mut path);
            }
        }
        self.settle(step, &mut path, data);
    }

    /// A paste is a UDP payload, unless an IP header shows that it is a packet or a frame.
    fn pasted(&mut self) {
        let data = self.frame.data;
        let mut path = Path::new(self.frame);
        let Some(packet) = signs::ip_packet_in(data) else {
            return self.settle(Ok(Step::Udp(None, data, path.ending)), &mut path, data);
        };
        let (first, rest) = data.split_at(packet.end.min(data.len()));
        self.descend(next(Layer::Ip, first, packet.start), path.clone(), first);
        // The dump of a whole capture file goes on with further packets.
        self.search(rest, &path, None);
    }

    fn descend(&mut self, first: Stepped<'_>, mut path: Path, packet: &[u8]) {
        let step = follow(first, &mut path);
        self.settle(step, &mut path, packet);
    }

    /// Acts on the last step of the walk through `packet`.
    fn settle(&mut self, step: Stepped<'_>, path: &mut Path, packet: &[u8]) {
        match step {
            Ok(Step::Next(..)) => self.descend(step, path.clone(), packet),
            Ok(Step::Udp(route, payload, ending)) => {
                path.ending = ending;
                if search::may_carry(payload) && self.search(payload, path, route) {
                    return;
                }
                (self.found)(Content::Udp(path.datagram(route, payload, self.carriers)));
            }
            Ok(Step::Tcp(segment)) => {
                (self.found)(Content::Tcp(segment, path.sighting(), path.tunnels));
            }
            Ok(Step::Sctp(route, data)) => {
                if !(path.may_search() && self.search(packet, &Path::new(self.frame), None)) {
                    (self.found)(Content::Sctp(path.datagram(Some(route), data, self.carriers)));
                }
            }
            Ok(Step::Unreachable(route)) => (self.found)(Content::Unreachable(route)),
            Ok(Step::Fragment(fragment)) => self.reassemble(&fragment, path),
            Ok(Step::Bundle(kind, data)) => self.unbundle(kind, data, path),
            Ok(Step::Esp(data, ending)) => self.decrypt(data, ending, path, packet),
            Err(skip) => {
                // A wrong label may have led the walk astray, so nothing that it read counts.
                let searched = skip.invites_search()
                    && path.may_search()
                    && self.search(packet, &Path::new(self.frame), None);
                if !searched {
                    (self.found)(Content::Nothing(skip));
                }
            }
        }
    }

    fn decrypt(&mut self, data: &[u8], ending: Ending, path: &mut Path, packet: &[u8]) {
        let is_cut = ending.missing() > 0;
        match self.esp.open(data, path.destination, is_cut, esp::has_header) {
            Some((protocol, plain)) => {
                let step = esp::enter(data, protocol, &plain, path);
                self.descend(step, path.clone(), &plain);
            }
            None => self.settle(Err(Skip::Esp), path, packet),
        }
    }

    fn reassemble(&mut self, fragment: &Fragment<'_>, path: &mut Path) {
        let Some(whole) = self.reassembler.add(fragment, path, self.frame, self.carriers) else {
            if fragment.offset == 0 && !self.reassembler.last_was_echo() {
                self.first_fragment(fragment, path);
            }
            return (self.found)(Content::Nothing(Skip::Fragment));
        };
        path.ending = whole.ending;
        let mut inner = Walk {
            reassembler: self.reassembler,
            esp: self.esp,
            frame: self.frame,
            carriers: &whole.frames,
            found: self.found,
        };
        inner.descend(ip::reassembled(whole.protocol, &whole.data), path.clone(), &whole.data);
    }

    fn first_fragment(&mut self, fragment: &Fragment<'_>, path: &mut Path) {
        path.ending = Ending::Cut(0);
        let step = follow(ip::reassembled(fragment.protocol, fragment.data), path);
        if let Ok(Step::Udp(route, payload, Ending::Cut(_))) = step {
            (self.found)(Content::FirstFragment(path.datagram(route, payload, &[])));
        }
    }

    fn unbundle(&mut self, kind: Bundle, data: &[u8], path: &Path) {
        let mut rest = Some(data);
        while let Some(data) = rest {
            let mut path = path.clone();
            let parcel = bundle::first(kind, data, &mut path);
            self.descend(parcel.step, path, parcel.octets);
            rest = parcel.rest;
        }
    }

    /// Says whether it has accounted for `region`. `route` is that of the datagram around it.
    fn search(&mut self, mut region: &[u8], path: &Path, route: Option<Route>) -> bool {
        let mut accounted = false;
        while path.may_search()
            && let Some(mut find) = search::first(region, path, route)
        {
            self.settle(find.step, &mut find.path, region);
            region = find.rest;
            accounted = true;
        }
        accounted
    }
}
