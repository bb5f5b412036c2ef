//! From packets to SIP and MSRP messages, whatever carries them.

use std::collections::VecDeque;
use std::sync::Arc;

use super::event::Origin;
use super::sip_reader::{Found, SipReader, Wanted};
use super::streams::{Delivery, Protocol};
use super::tally::Tally;
use crate::keys::Keys;
use crate::net::{Connections, Datagram, Ending, Segment, Skip, hep, msrp, sctp};
use crate::time::{Interval, Time};
use crate::{sip, tls};

/// How long the first fragment of a SIP message waits for the rest, or for the sender's repeat. The
/// analysis sorts within 2 s, so the message still takes its place in time.
const FRAGMENT_WAIT: Interval = Interval::seconds(1);
const MAX_FIRST_FRAGMENTS: usize = 256;

/// Works out where the packet in hand was seen. Most packets never need that.
pub(super) type Locate<'a> = &'a dyn Fn() -> Origin;
pub(super) type Emit<'a> = &'a mut dyn FnMut(Origin, Found<'_>);

pub(crate) struct Signalling {
    connections: Connections<Protocol>,
    sctp: sctp::Associations,
    msrp: msrp::Messages,
    first_fragments: VecDeque<(Origin, Vec<u8>)>,
    /// When the oldest of those has waited long enough.
    pub due: Time,
    pub(super) reader: SipReader,
}

impl Signalling {
    pub fn new(wanted: Wanted, keys: &Keys) -> Self {
        Self {
            connections: Connections::new(keys.key_log()),
            sctp: sctp::Associations::new(sip::may_start),
            msrp: msrp::Messages::default(),
            first_fragments: VecDeque::new(),
            due: Time::LATEST,
            reader: SipReader::new(wanted, keys),
        }
    }

    /// Reads a datagram that is neither RTP nor RTCP, and says what to count it as.
    #[inline]
    pub fn datagram(
        &mut self,
        datagram: &Datagram<'_>,
        locate: Locate<'_>,
        emit: Emit<'_>,
    ) -> Skip {
        let Datagram { route, payload, ending, .. } = *datagram;
        if payload.len() < 2 && matches!(ending, Ending::Cut(_)) {
            return Skip::Snapped;
        }
        if sip::may_start(payload) {
            let origin = locate();
            self.first_fragments
                .retain(|(first, start)| first.route != route || !payload.starts_with(start));
            self.release(origin.time.unwrap_or(Time::EARLIEST), emit);
            self.reader.read(origin, payload, ending, emit);
        } else if hep::may_start(payload) {
            self.reader.read_hep(locate(), payload, emit);
        } else if sip::is_sigcomp(route, payload) {
            return Skip::SigComp;
        }
        Skip::OtherUdp
    }

    /// Keeps the start of a SIP message, in case the rest never comes.
    pub fn first_fragment(&mut self, origin: Origin, payload: &[u8], emit: Emit<'_>) {
        if sip::may_start(payload) {
            self.first_fragments.push_back((origin, payload.to_vec()));
            self.release(origin.time.unwrap_or(Time::EARLIEST), emit);
        }
    }

    /// Reads the first fragments that have waited long enough.
    #[cold]
    pub fn release(&mut self, now: Time, emit: Emit<'_>) {
        self.due = Time::LATEST;
        while let Some((origin, start)) = self.first_fragments.pop_front() {
            let due = origin.time.map_or(Time::LATEST, |time| time + FRAGMENT_WAIT);
            if now < due && self.first_fragments.len() < MAX_FIRST_FRAGMENTS {
                self.due = due;
                return self.first_fragments.push_front((origin, start));
            }
            self.reader.read(origin, &start, Ending::Cut(0), emit);
        }
    }

    /// Says what to count the segment as.
    pub fn segment(&mut self, segment: &Segment<'_>, locate: Locate<'_>, emit: Emit<'_>) -> Skip {
        let mut delivery =
            Delivery { reader: &mut self.reader, msrp: &mut self.msrp, locate, emit };
        if self.connections.add(segment, &mut delivery) {
            let skip =
                if segment.route.has_port(tls::SIP_PORT) { Skip::SipInTls } else { Skip::Tls };
            self.reader.notice_skip(skip);
            skip
        } else if sip::is_sigcomp_stream(segment.route, segment.payload) {
            Skip::SigComp
        } else {
            Skip::Tcp
        }
    }

    pub fn sctp(&mut self, origin: Origin, packet: &[u8], emit: Emit<'_>) {
        self.sctp.add(packet, &mut |sip, ending| self.reader.read(origin, sip, ending, emit));
    }

    /// Takes the key log that a capture embeds.
    pub fn add_secrets(&mut self, text: &[u8]) {
        Arc::make_mut(&mut self.connections.key_log).add_embedded(text);
    }

    /// Ends an input, and adds to `tally` what of its SIP could not be read.
    pub fn finish(mut self, tally: &mut Tally) {
        let mut delivery = Delivery {
            reader: &mut self.reader,
            msrp: &mut self.msrp,
            locate: &Origin::default,
            emit: &mut |_, _| {},
        };
        self.connections.close_all(&mut delivery);
        let Connections { shortfall, key_log, .. } = &self.connections;
        tally.undecrypted.extend(shortfall.lines(self.reader.lacks_sip(), key_log));
        self.reader.unread.lost_in_sctp = self.sctp.finish();
        self.reader.finish(tally);
        if self.msrp.lacks_mcdata() {
            let caution = "some MSRP was skipped, and may have held MCData: a segment or a chunk \
                           is missing, or a message is over 128 KiB";
            tally.cautions.push(caution.into());
        }
    }
}
