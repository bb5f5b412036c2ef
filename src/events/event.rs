//! What the stream carries.

use crate::capture::Frame;
use crate::finding::Finding;
use crate::net::{Datagram, Ending, PackedRoute, Route, Sighting, Skip, Tunnels};
use crate::protocol::{Decoder, Message};
use crate::sip::{SipMessage, tree};
use crate::time::{Interval, Time};

/// Where and when a message was seen.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Origin {
    pub frame: u64,
    /// Of the frame as it was sent, in octets.
    pub length: u32,
    pub time: Option<Time>,
    /// Since the first frame of the file.
    pub relative: Option<Interval>,
    pub route: Option<Route>,
    /// The ports of the route are TCP's.
    pub is_tcp: bool,
    pub is_sctp: bool,
    pub tunnels: Tunnels,
    pub sighting: Sighting,
}

impl Origin {
    /// A frame, before anything is known of what it holds. `start` is the time of the first.
    pub(super) fn of(frame: &Frame<'_>, start: Option<Time>) -> Self {
        Self {
            frame: frame.number,
            length: frame.original_length,
            time: frame.time,
            relative: frame.time.zip(start).map(|(time, start)| time - start),
            ..Self::default()
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Decoded<'a> {
    pub origin: &'a Origin,
    pub message: &'a Message,
    /// The user's selection takes it in. That decides what is shown, never what is found.
    pub selected: bool,
    pub raw: Raw<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PayloadKind {
    Datagram,
    /// One SIP message, whose body may hold MCData.
    Sip,
    /// A MIME entity from MSRP: a Content-Type line, an empty line and a body.
    Entity,
}

/// Octets that messages are decoded from. They are not redacted, and those of SIP hold secrets.
#[derive(Clone, Copy)]
pub(crate) struct Payload<'a> {
    pub kind: PayloadKind,
    pub octets: &'a [u8],
    pub ending: Ending,
    /// What was found wrong with a SIP message as it was framed and parsed.
    pub findings: &'a [Finding],
}

impl Payload<'_> {
    /// The first message of a SIP payload is the SIP message itself, if that is wanted as a tree.
    pub fn decode(self, decoder: &mut Decoder, route: Option<Route>, sip: bool) -> &mut [Message] {
        let Self { kind, octets, ending, findings } = self;
        if kind == PayloadKind::Datagram {
            return decoder.decode_on(route, octets, ending);
        }
        decoder.begin(route);
        if sip && kind == PayloadKind::Sip {
            tree::add_sip(decoder, octets, ending, findings);
        }
        if tree::may_hold_mcdata(octets) {
            tree::add_mcdata(decoder, octets, ending);
        }
        decoder.finish()
    }
}

/// What a message was decoded from, for a view that keeps only that.
#[derive(Clone, Copy)]
pub(crate) struct Raw<'a> {
    pub payload: Payload<'a>,
    /// Of the message among those of its payload.
    pub index: usize,
    pub route: Option<Route>,
}

#[derive(Clone, Copy)]
pub(crate) struct Rtp<'a> {
    pub frame: u64,
    pub route: PackedRoute,
    pub packet: &'a [u8],
    /// Octets that the snap length cut off.
    pub missing: usize,
}

/// A moment to write the results so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pause {
    /// In a file, after this many frames.
    InFile(u64),
    /// Someone may be watching a pipe, so nothing should be held back.
    Live,
    End,
}

pub(crate) enum Event<'a> {
    /// Comes before the content of each frame that has a time. The capturing program `dropped` so
    /// many frames just before it.
    Time {
        frame: u64,
        time: Time,
        dropped: u32,
    },
    /// `fragments` are the frames of the datagram, if it was fragmented.
    Message {
        decoded: Decoded<'a>,
        frame: &'a Frame<'a>,
        fragments: &'a [u64],
    },
    /// A datagram that may hold messages, for a reader that runs [`Decoding`](super::Decoding) on
    /// threads of its own.
    Undecoded(&'a Origin, &'a Datagram<'a>),
    /// The same for SIP, and for a body from MSRP.
    UndecodedPayload(Origin, Payload<'a>),
    /// The keys are about to learn of an I_MESSAGE, which must not open what came before it.
    KeyDelivery,
    /// A SIP message as a tree: each one if they are listed, and otherwise those with a finding.
    SipTree(Decoded<'a>),
    /// An MCData message. Those in a SIP message follow its `Sip`, in the order of the parts.
    Data(Decoded<'a>),
    Sip {
        origin: Origin,
        sip: &'a SipMessage,
        selected: bool,
    },
    Rtp(Rtp<'a>),
    /// ICMP says that the port to which a datagram on this route went is closed.
    Unreachable {
        frame: u64,
        route: Route,
    },
    /// Any other datagram, SIP included. It is not redacted, and is only to be counted.
    OtherUdp(Route, Sighting),
    /// A frame with no datagram or segment to look into, such as a fragment that is held.
    Skipped(&'a Frame<'a>, Skip),
    /// Comes every few milliseconds from a reader that someone waits for.
    Pause(Pause),
}
