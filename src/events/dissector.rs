//! Turns each frame into events, and counts what gave no message.

use super::decoding::{Choice, Decoding};
use super::event::{Event, Origin, Rtp};
use super::signalling::Signalling;
use super::sip_reader::Wanted;
use super::tally::Tally;
use crate::capture::{Frame, Link, Progress, ReadFailure, Reader};
use crate::esp::Decryptor;
use crate::net::{self, Content, Datagram, Discovery, Skip, Walker};
use crate::protocol::may_hold_messages;
use crate::time::Time;

/// Which events a reader wants. The others are not even worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Only [`Event::Undecoded`].
    Datagrams,
    /// Only the selected messages.
    Messages,
    /// Every message, and time, SIP, RTP and skipped frames.
    Everything,
}

pub(crate) struct Dissector {
    scope: Scope,
    walker: Walker,
    decoding: Decoding,
    signalling: Signalling,
    tally: Tally,
}

impl Dissector {
    pub fn new(scope: Scope, decoding: Decoding) -> Self {
        let decoding = Decoding {
            passes_unselected: scope == Scope::Everything,
            defers: scope == Scope::Datagrams,
            ..decoding
        };
        let wanted = match scope {
            Scope::Everything => Wanted::Parsed,
            _ if decoding.lists_sip => Wanted::Unparsed,
            _ => Wanted::Mcdata,
        };
        let mut walker = Walker::default();
        walker.esp = Decryptor::new(decoding.decoder.keys().associations());
        Self {
            scope,
            signalling: Signalling::new(wanted, decoding.decoder.keys()),
            walker,
            decoding,
            tally: Tally::default(),
        }
    }

    pub fn decoding(&self) -> &Decoding {
        &self.decoding
    }

    /// Gives every SIP message as a tree. It must come before the first input.
    pub fn list_sip(&mut self) {
        *self = Self::new(self.scope, Decoding { lists_sip: true, ..self.decoding.clone() });
    }

    /// Selects other messages from now on.
    pub fn choose(&mut self, choice: Option<Choice>) {
        self.decoding.choice = choice;
    }

    /// Takes in one more piece of the input, and emits the events of the frames that it completes.
    pub fn advance(
        &mut self,
        reader: &mut Reader,
        mut emit: impl FnMut(Event<'_>),
    ) -> Result<Progress, ReadFailure> {
        let progress = reader.advance(
            #[inline(always)]
            |frame| self.frame(frame, &mut emit),
        );
        if !matches!(progress, Ok(Progress::More | Progress::Idle)) {
            self.release_fragments(Time::LATEST, &mut emit);
        }
        self.tally.lines_passed_over = reader.lines_passed_over();
        self.tally.dropped = reader.dropped();
        progress
    }

    pub fn frames(&self) -> u64 {
        self.tally.frames
    }

    /// Ends one input, and is then ready for the next.
    pub fn finish(&mut self) -> Tally {
        self.tally.skipped.lose_fragments(self.walker.abandoned_fragments());
        self.tally.undecrypted = self.walker.esp.finish();
        let fresh = Signalling::new(self.signalling.reader.wanted, self.decoding.decoder.keys());
        std::mem::replace(&mut self.signalling, fresh).finish(&mut self.tally);
        std::mem::take(&mut self.tally)
    }

    #[cold]
    fn release_fragments(&mut self, now: Time, emit: &mut impl FnMut(Event<'_>)) {
        let Self { signalling, decoding, tally, .. } = self;
        signalling.release(now, &mut |at, found| decoding.signalling(at, found, tally, emit));
    }

    #[inline(always)]
    fn frame(&mut self, frame: &Frame<'_>, emit: &mut impl FnMut(Event<'_>)) {
        if let Some(time) = frame.time {
            self.tally.first.get_or_insert(time);
            self.tally.last = frame.time;
            if self.scope == Scope::Everything {
                if time >= self.signalling.due {
                    self.release_fragments(time, emit);
                }
                emit(Event::Time { frame: frame.number, time, dropped: frame.dropped });
            }
        } else if frame.link == Link::Secrets {
            return self.signalling.add_secrets(frame.data);
        }
        self.tally.frames = frame.number;
        let Some(udp) = net::plain_rtp(frame) else {
            // A copy, so that the common case can keep the frame in registers.
            return self.walk(&{ *frame }, emit);
        };
        self.tally.skipped.count(Skip::Rtp);
        if self.scope == Scope::Everything {
            let (route, packet) = (udp.route(), udp.payload);
            self.decoding.rtp(Rtp { frame: frame.number, route, packet, missing: 0 }, emit);
        }
    }

    #[inline(never)]
    fn walk(&mut self, frame: &Frame<'_>, emit: &mut impl FnMut(Event<'_>)) {
        let Self { scope, walker, decoding, signalling, tally } = self;
        let everything = *scope == Scope::Everything;
        walker.walk(frame, &mut |content| match content {
            Content::Udp(datagram)
                if may_hold_messages(datagram.route, datagram.payload, datagram.ending) =>
            {
                let origin = origin(frame, &datagram, tally.first);
                signalling.reader.notice_rtcp(datagram.payload);
                tally.searched += u64::from(datagram.discovery == Discovery::Searched);
                if *scope == Scope::Datagrams {
                    return emit(Event::Undecoded(&origin, &datagram));
                }
                decoding.datagram(&origin, datagram.payload, datagram.ending, tally, |decoded| {
                    emit(Event::Message { decoded, frame, fragments: datagram.fragments });
                });
            }
            Content::Udp(Datagram { route, payload, ending, .. }) if net::is_rtp(payload) => {
                tally.skipped.count(Skip::Rtp);
                if everything && let Some(route) = route {
                    decoding.rtp(
                        Rtp {
                            frame: frame.number,
                            route: route.into(),
                            packet: payload,
                            missing: ending.missing(),
                        },
                        emit,
                    );
                }
            }
            Content::Udp(datagram) => {
                if everything && let Some(route) = datagram.route {
                    emit(Event::OtherUdp(route, datagram.sighting));
                }
                let start = tally.first;
                let locate = || origin(frame, &datagram, start);
                let skip = signalling.datagram(&datagram, &locate, &mut |at, found| {
                    decoding.signalling(at, found, tally, emit);
                });
                tally.skipped.count(skip);
            }
            Content::FirstFragment(datagram) => {
                let origin = origin(frame, &datagram, tally.first);
                signalling.first_fragment(origin, datagram.payload, &mut |at, found| {
                    decoding.signalling(at, found, tally, emit);
                });
            }
            Content::Tcp(segment, sighting, tunnels) => {
                let (route, start) = (Some(segment.route), tally.first);
                let locate = || Origin {
                    route,
                    is_tcp: true,
                    sighting,
                    tunnels,
                    ..Origin::of(frame, start)
                };
                let skip = signalling.segment(&segment, &locate, &mut |at, found| {
                    decoding.signalling(at, found, tally, emit);
                });
                tally.skipped.count(skip);
            }
            Content::Sctp(packet) => {
                let origin = Origin { is_sctp: true, ..origin(frame, &packet, tally.first) };
                signalling.sctp(origin, packet.payload, &mut |at, found| {
                    decoding.signalling(at, found, tally, emit);
                });
                tally.skipped.count(Skip::OtherIp);
            }
            Content::Unreachable(route) => {
                tally.skipped.count(Skip::Icmp);
                if everything {
                    decoding.unreachable(frame.number, route, emit);
                }
            }
            Content::Nothing(skip) => {
                signalling.reader.notice_skip(skip);
                tally.skipped.count(skip);
                if everything {
                    emit(Event::Skipped(frame, skip));
                }
            }
        });
    }
}

fn origin(frame: &Frame<'_>, datagram: &Datagram<'_>, start: Option<Time>) -> Origin {
    let Datagram { route, tunnels, sighting, .. } = *datagram;
    Origin { route, tunnels, sighting, ..Origin::of(frame, start) }
}
