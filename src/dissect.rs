//! Takes each frame through `net` and `protocol`, and counts what gave no message.

use std::collections::BTreeMap;
use std::net::SocketAddr;

use crate::capture::Frame;
use crate::net::{self, Content, Datagram, Ending, Route, Segment, Skip, Skipped, Tunnels, Walker};
use crate::protocol::{Decoder, Message, Redactor};
use crate::rtcp;
use crate::time::{Interval, Time};

/// Where and when a message was seen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    pub frame: u64,
    pub time: Option<Time>,
    /// Since the first frame of the file.
    pub relative: Option<Interval>,
    pub route: Option<Route>,
    pub tunnels: Tunnels,
}

impl Origin {
    /// Redacts a message and its addresses.
    pub fn redact(&mut self, message: &mut Message, redactor: &mut Redactor) {
        self.route = self.route.map(|route| redactor.route(route));
        redactor.message(message);
    }
}

/// What a frame holds besides control messages and RTP.
pub(crate) enum Traffic<'a> {
    Udp(&'a [u8], Ending),
    Tcp(Segment<'a>),
    Fragment,
}

pub(crate) trait Observer {
    /// Called first for every frame.
    fn frame(&mut self, _frame: &Frame<'_>) {}

    /// `fragments` are the frames of the datagram, if it was fragmented.
    fn message(
        &mut self,
        _frame: &Frame<'_>,
        _origin: Origin,
        _message: &mut Message,
        _fragments: &[u64],
    ) {
    }

    /// Says whether the observer will decode and count this datagram itself, in place of `message`.
    fn defer(&mut self, _origin: Origin, _datagram: &Datagram<'_>) -> bool {
        false
    }

    /// Whether `rtp` is wanted at present, since working out its source takes time.
    fn wants_rtp(&self) -> bool {
        false
    }

    fn rtp(&mut self, _frame: u64, _source: SocketAddr, _packet: &[u8]) {}

    fn traffic(&mut self, _frame: &Frame<'_>, _traffic: Traffic<'_>) {}
}

/// What one input held.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub frames: u64,
    pub messages: u64,
    pub frames_with_messages: u64,
    pub first: Option<Time>,
    pub last: Option<Time>,
    pub skipped: Skipped,
    /// Messages, by the names of the tunnels around them.
    pub tunnels: BTreeMap<&'static str, u64>,
}

impl Tally {
    /// Decodes a datagram that starts like RTCP, and counts it.
    pub fn decode<'a>(
        &mut self,
        decoder: &'a mut Decoder,
        origin: &Origin,
        payload: &[u8],
        ending: Ending,
    ) -> &'a mut [Message] {
        let messages = decoder.decode(payload, ending);
        if messages.is_empty() {
            self.skipped.count(match ending {
                Ending::Cut(_) => Skip::Snapped,
                _ if rtcp::packet_size(payload).is_some() => Skip::Rtcp,
                _ => Skip::OtherUdp,
            });
            return messages;
        }
        self.frames_with_messages += 1;
        self.messages += messages.len() as u64;
        origin
            .tunnels
            .names()
            .for_each(|name| *self.tunnels.entry(name).or_default() += messages.len() as u64);
        messages
    }

    /// Adds what `decode` has counted elsewhere.
    pub fn absorb(&mut self, decoded: Tally) {
        self.frames_with_messages += decoded.frames_with_messages;
        self.messages += decoded.messages;
        decoded.skipped.iter().for_each(|(skip, count)| self.skipped.add(skip, count));
        decoded
            .tunnels
            .into_iter()
            .for_each(|(name, count)| *self.tunnels.entry(name).or_default() += count);
    }

    pub fn span(&self) -> Option<Interval> {
        Some(self.last? - self.first?)
    }
}

pub(crate) struct Dissector {
    walker: Walker,
    decoder: Decoder,
    tally: Tally,
}

impl Dissector {
    pub fn new(decoder: Decoder) -> Self {
        Self { walker: Walker::default(), decoder, tally: Tally::default() }
    }

    pub fn feeding<'a>(&'a mut self, observer: &'a mut impl Observer) -> impl FnMut(&Frame<'_>) {
        move |frame| self.frame(frame, observer)
    }

    #[inline(always)]
    fn frame(&mut self, frame: &Frame<'_>, observer: &mut impl Observer) {
        self.count(frame, observer);
        match net::plain_rtp(frame) {
            Some(udp) => {
                self.tally.skipped.count(Skip::Rtp);
                if observer.wants_rtp() {
                    observer.rtp(frame.number, udp.source(), udp.payload);
                }
            }
            // A copy, so that the common case can keep the frame in registers.
            None => self.walk(&{ *frame }, observer),
        }
    }

    #[inline(always)]
    fn count(&mut self, frame: &Frame<'_>, observer: &mut impl Observer) {
        self.tally.frames = frame.number;
        if frame.time.is_some() {
            self.tally.first = self.tally.first.or(frame.time);
            self.tally.last = frame.time;
        }
        observer.frame(frame);
    }

    #[inline(never)]
    fn walk(&mut self, frame: &Frame<'_>, observer: &mut impl Observer) {
        let Self { walker, decoder, tally } = self;
        walker.walk(frame, &mut |content| match content {
            Content::Udp(datagram) if rtcp::has_rtcp_type(datagram.payload) => {
                let relative = frame.time.zip(tally.first).map(|(time, first)| time - first);
                let origin = Origin {
                    frame: frame.number,
                    time: frame.time,
                    relative,
                    route: datagram.route,
                    tunnels: datagram.tunnels,
                };
                if !observer.defer(origin, &datagram) {
                    for message in tally.decode(decoder, &origin, datagram.payload, datagram.ending)
                    {
                        observer.message(frame, origin, message, datagram.fragments);
                    }
                }
            }
            Content::Udp(Datagram { route, payload, .. }) if net::is_rtp(payload) => {
                tally.skipped.count(Skip::Rtp);
                route
                    .filter(|_| observer.wants_rtp())
                    .into_iter()
                    .for_each(|route| observer.rtp(frame.number, route.source, payload));
            }
            Content::Udp(Datagram { payload, ending, .. }) => {
                let too_short_to_tell = payload.len() < 2 && matches!(ending, Ending::Cut(_));
                tally.skipped.count(if too_short_to_tell { Skip::Snapped } else { Skip::OtherUdp });
                observer.traffic(frame, Traffic::Udp(payload, ending));
            }
            Content::Tcp(segment) => {
                tally.skipped.count(Skip::Tcp);
                observer.traffic(frame, Traffic::Tcp(segment));
            }
            Content::Nothing(skip) => {
                tally.skipped.count(skip);
                if skip == Skip::Fragment {
                    observer.traffic(frame, Traffic::Fragment);
                }
            }
        });
    }

    pub fn decoder(&self) -> &Decoder {
        &self.decoder
    }

    pub fn frames(&self) -> u64 {
        self.tally.frames
    }

    /// Ends one input, and is then ready for the next.
    pub fn finish(&mut self) -> Tally {
        self.tally.skipped.lose_fragments(self.walker.abandoned_fragments());
        std::mem::take(&mut self.tally)
    }
}
