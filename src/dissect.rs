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

/// What a frame holds besides control messages.
pub(crate) enum Traffic<'a> {
    /// With its source.
    Rtp(SocketAddr, &'a [u8]),
    Udp(&'a [u8]),
    Tcp(Segment<'a>),
    Fragment,
}

pub(crate) trait Observer {
    /// Called first for every frame.
    fn frame(&mut self, _frame: &Frame<'_>) {}

    /// `fragments` are the frames of the datagram, if it was fragmented.
    fn message(&mut self, frame: &Frame<'_>, origin: Origin, message: &mut Message, fragments: &[u64]);

    /// Whether `traffic` wants RTP at present, since working out its source takes time.
    fn wants_rtp(&self) -> bool {
        false
    }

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

    #[inline(always)]
    pub fn frame(&mut self, frame: &Frame<'_>, observer: &mut impl Observer) {
        self.count(frame, observer);
        match net::plain_rtp(frame) {
            Some(udp) => {
                self.tally.skipped.count(Skip::Rtp);
                if observer.wants_rtp() {
                    observer.traffic(frame, Traffic::Rtp(udp.source(), udp.payload));
                }
            }
            None => self.walk(frame, observer),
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
        walker.walk(frame, &mut |content| {
            let skip = match content {
                Content::Udp(datagram) => datagram_found(decoder, tally, frame, &datagram, observer),
                Content::Tcp(segment) => {
                    observer.traffic(frame, Traffic::Tcp(segment));
                    Some(Skip::Tcp)
                }
                Content::Nothing(skip) => {
                    if skip == Skip::Fragment {
                        observer.traffic(frame, Traffic::Fragment);
                    }
                    Some(skip)
                }
            };
            match skip {
                Some(skip) => tally.skipped.count(skip),
                None => tally.frames_with_messages += 1,
            }
        });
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

/// Returns the reason if the datagram has no message.
fn datagram_found(
    decoder: &mut Decoder,
    tally: &mut Tally,
    frame: &Frame<'_>,
    datagram: &Datagram<'_>,
    observer: &mut impl Observer,
) -> Option<Skip> {
    let payload = datagram.payload;
    let messages = decoder.decode(payload, datagram.ending);
    if !messages.is_empty() {
        tally.messages += messages.len() as u64;
        for name in datagram.tunnels.names() {
            *tally.tunnels.entry(name).or_default() += messages.len() as u64;
        }
        let relative = frame.time.zip(tally.first).map(|(time, first)| time - first);
        let origin = Origin {
            frame: frame.number,
            time: frame.time,
            relative,
            route: datagram.route,
            tunnels: datagram.tunnels,
        };
        messages.iter_mut().for_each(|message| observer.message(frame, origin, message, datagram.fragments));
        return None;
    }
    let rtp = net::is_rtp(payload);
    match datagram.route {
        Some(route) if rtp && observer.wants_rtp() => observer.traffic(frame, Traffic::Rtp(route.source, payload)),
        Some(_) if !rtp => observer.traffic(frame, Traffic::Udp(payload)),
        _ => {}
    }
    let could_be_rtcp = payload.len() < 2 || rtcp::has_rtcp_type(payload);
    Some(match datagram.ending {
        _ if rtp => Skip::Rtp,
        Ending::Cut(_) if could_be_rtcp => Skip::Snapped,
        _ if rtcp::packet_size(payload).is_some() => Skip::Rtcp,
        _ => Skip::OtherUdp,
    })
}
