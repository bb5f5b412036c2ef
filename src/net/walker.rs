//! Takes a frame from layer to layer.

use super::content::{Content, Datagram, Ending};
use super::fragments::Reassembler;
use super::path::Path;
use super::skip::Skip;
use super::step::{Layer, Step, Stepped};
use super::{ip, link};
use crate::capture::{Frame, Link};

#[derive(Default)]
pub(crate) struct Walker {
    fragments: Reassembler,
}

impl Walker {
    /// Calls `found` once, with what the frame holds.
    #[inline]
    pub fn walk(&mut self, frame: &Frame<'_>, found: &mut impl FnMut(Content<'_>)) {
        let mut path = Path::new(frame);
        match frame.link {
            Link::Type(link) => {
                let step = link::by_type(link, frame.data, &mut path);
                self.descend(step, frame, &mut path, &[], found);
            }
            Link::NoPacket => found(Content::Nothing(Skip::NoPacket)),
            Link::Payload => found(Content::Udp(Datagram {
                route: None,
                sighting: path.sighting(),
                tunnels: path.tunnels,
                payload: frame.data,
                ending: Ending::Whole,
                fragments: &[],
            })),
        }
    }

    fn descend(
        &mut self,
        mut step: Stepped<'_>,
        frame: &Frame<'_>,
        path: &mut Path,
        fragments: &[u64],
        found: &mut impl FnMut(Content<'_>),
    ) {
        // Each step that does not end the walk uses up octets or leads to one that does.
        while let Ok(Step::Next(layer, data)) = step {
            step = match layer {
                Layer::Ethernet => link::ethernet(data, path),
                Layer::EtherType(ether_type) => link::by_ether_type(ether_type, data, path),
                Layer::Ppp => link::ppp(data),
                Layer::Ip => ip::packet(data, path),
                Layer::Protocol(protocol) => ip::by_protocol(protocol, data, path),
            };
        }
        match step {
            Ok(Step::Next(..)) => {}
            Ok(Step::Udp(route, payload, ending)) => {
                found(Content::Udp(Datagram {
                    route: Some(route),
                    sighting: path.sighting(),
                    tunnels: path.tunnels,
                    payload,
                    ending,
                    fragments,
                }));
            }
            Ok(Step::Tcp(segment)) => found(Content::Tcp(segment, path.sighting())),
            Ok(Step::Fragment(fragment)) => {
                match self.fragments.add(&fragment, path, frame, fragments) {
                    Some(whole) => {
                        path.ending = whole.ending;
                        let step = ip::reassembled(whole.protocol, &whole.data);
                        self.descend(step, frame, path, &whole.frames, found);
                    }
                    None => found(Content::Nothing(Skip::Fragment)),
                }
            }
            Err(skip) => found(Content::Nothing(skip)),
        }
    }

    /// At the end of the input: how many fragments never became part of a whole datagram.
    pub fn abandoned_fragments(&mut self) -> u64 {
        self.fragments.abandon_all()
    }
}
