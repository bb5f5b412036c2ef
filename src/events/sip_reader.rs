//! Reads each SIP message as far as it is wanted, and counts those that cannot be read in full.

use super::event::{Origin, Payload, PayloadKind};
use super::tally::Tally;
use crate::finding::{Code, Finding};
use crate::keys::Keys;
use crate::net::{Ending, Skip, hep};
use crate::sip::{self, LastInfo, SipMessage, XmlDecryption, tree};
use crate::text::counted;
use crate::time::Interval;

/// The time in HEP counts if it is this near to the frame's, by which transactions time out.
const MAX_HEP_SKEW: Interval = Interval::seconds(10);

/// Which SIP messages a reader is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// All, each also as a [`SipMessage`].
    Parsed,
    Unparsed,
    /// Those that may hold MCData.
    Mcdata,
}

pub(crate) enum Found<'a> {
    Sip(Payload<'a>, Option<&'a mut SipMessage>),
    /// A whole message, and its Content-Type.
    Msrp {
        kind: &'a str,
        body: &'a [u8],
    },
    /// The keys are about to learn of an I_MESSAGE, so a reader that decodes later must catch up.
    KeyDelivery,
}

/// The search for a sign of MCPTT in SIP, to explain an input with no control message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sign {
    Sought,
    Seen,
    Needless,
}

/// Counts of messages.
#[derive(Default)]
pub(super) struct Unread {
    /// A stream did not give them whole.
    pub lost: u64,
    /// The same in a compressed WebSocket, where all that follow are lost too.
    pub compressed: u64,
    pub lost_in_sctp: u64,
    lost_in_hep: u64,
    /// The time in their HEP was not used.
    skewed: u64,
    /// Cut before the headers that place them.
    skipped: u64,
    /// Cut later.
    cut: u64,
    wrong_length: u64,
    /// Whole messages of MCPTT with a body that could not be read.
    bodies: u64,
}

pub(super) struct SipReader {
    pub wanted: Wanted,
    keys: Keys,
    xml: XmlDecryption,
    last_info: LastInfo,
    sign: Sign,
    has_read_any: bool,
    pub unread: Unread,
}

impl SipReader {
    pub fn new(wanted: Wanted, keys: &Keys) -> Self {
        let sign = if wanted == Wanted::Mcdata { Sign::Sought } else { Sign::Needless };
        Self {
            wanted,
            keys: keys.clone(),
            xml: XmlDecryption::new(keys.clone()),
            last_info: LastInfo::default(),
            sign,
            has_read_any: false,
            unread: Unread::default(),
        }
    }

    /// Ends the search for a sign if `payload`, which is RTCP, has the name of a control message.
    #[inline]
    pub fn notice_rtcp(&mut self, payload: &[u8]) {
        if payload.get(8..10) == Some(b"MC") {
            self.sign = Sign::Needless;
        }
    }

    /// Keeps a log-in that may be encrypted from being called missing.
    pub fn notice_skip(&self, skip: Skip) {
        if matches!(skip, Skip::Esp | Skip::SipInTls) || skip == Skip::Tls && !self.has_read_any {
            self.keys.note_hidden_signalling();
        }
    }

    /// Whether SIP is wanted, and there has been none.
    pub fn lacks_sip(&self) -> bool {
        self.wanted != Wanted::Mcdata && !self.has_read_any
    }

    pub fn read(
        &mut self,
        origin: Origin,
        octets: &[u8],
        ending: Ending,
        emit: &mut dyn FnMut(Origin, Found<'_>),
    ) {
        self.has_read_any = true;
        if self.sign == Sign::Sought && sip::looks_mission_critical(octets) {
            self.sign = Sign::Seen;
        }
        if self.keys.needs_i_messages() {
            for message in sip::i_messages(octets) {
                emit(origin, Found::KeyDelivery);
                self.keys.add_i_message(message);
            }
        }
        let mut findings = Vec::new();
        let mut parsed = match self.wanted {
            Wanted::Mcdata if !tree::may_hold_mcdata(octets) => return,
            Wanted::Mcdata => None,
            wanted => {
                self.parse(octets, ending, &mut findings).filter(|_| wanted == Wanted::Parsed)
            }
        };
        let payload = Payload { kind: PayloadKind::Sip, octets, ending, findings: &findings };
        emit(origin, Found::Sip(payload, parsed.as_mut()));
    }

    /// `carrier` is where the HEP packet itself was seen.
    pub fn read_hep(
        &mut self,
        carrier: Origin,
        octets: &[u8],
        emit: &mut dyn FnMut(Origin, Found<'_>),
    ) {
        let packet = hep::Packet::parse(octets);
        let payload = match packet.is_sip().then(|| packet.payload()) {
            None => return,
            Some(Some(keep_alive)) if keep_alive.trim_ascii().is_empty() => return,
            Some(payload) => payload.filter(|it| sip::may_start(it)),
        };
        let (Some(payload), route @ Some(_)) = (payload, packet.route()) else {
            self.unread.lost_in_hep += 1;
            return;
        };
        let Origin { frame, length, time, relative, .. } = carrier;
        let mut skew = packet.time().zip(time).map_or(Interval(0), |(own, frame)| own - frame);
        if skew.abs() > MAX_HEP_SKEW {
            self.unread.skewed += 1;
            skew = Interval(0);
        }
        let origin = Origin {
            frame,
            length,
            time: time.map(|time| time + skew),
            relative: relative.map(|relative| relative + skew),
            route,
            is_tcp: packet.is_tcp(),
            is_sctp: packet.is_sctp(),
            ..Origin::default()
        };
        self.read(origin, &payload, packet.ending, emit);
    }

    fn parse(
        &mut self,
        octets: &[u8],
        ending: Ending,
        findings: &mut Vec<Finding>,
    ) -> Option<SipMessage> {
        let mut sip = SipMessage::read_checked(octets, ending, findings, &mut self.last_info);
        if let Some(sip) = &mut sip {
            self.xml.apply(sip, octets);
        }
        let unread = &mut self.unread;
        match (&sip, ending) {
            (None, Ending::Cut(_)) => unread.skipped += 1,
            (Some(_), Ending::Cut(_)) => unread.cut += 1,
            _ if findings.iter().any(|it| it.code == Code::SipLength) => unread.wrong_length += 1,
            (Some(sip), _) if sip.has_gaps() && sip.is_mission_critical() => unread.bodies += 1,
            _ => {}
        }
        sip
    }

    pub fn finish(self, tally: &mut Tally) {
        tally.has_unshown_sip = self.sign == Sign::Seen;
        if self.wanted == Wanted::Mcdata {
            return;
        }
        tally.cautions.extend(self.xml.finish());
        let Unread {
            lost,
            compressed,
            lost_in_sctp,
            lost_in_hep,
            skewed,
            skipped,
            cut,
            wrong_length,
            bodies,
        } = self.unread;
        let cautions = [
            (skipped, "skipped: cut off by the snap length, or a fragment is missing"),
            (cut, "read only in part: cut off by the snap length, or a fragment is missing"),
            (
                lost,
                "skipped on TCP, or more: a segment is missing, Content-Length is wrong, or the \
                 message is over 128 KiB",
            ),
            (
                compressed,
                "skipped in a compressed WebSocket, with all that follow it there: a segment is \
                 missing, or the message is over 128 KiB",
            ),
            (lost_in_sctp, "skipped on SCTP: a chunk is missing, or the message is over 128 KiB"),
            (lost_in_hep, "skipped in HEP: the packet lacks the addresses or a readable message"),
            (skewed, "timed by the capture: the time in HEP differs from it by more than 10 s"),
            (wrong_length, "not whole as sent: Content-Length disagrees with the body"),
            (
                bodies,
                "read only in part: a body is not well formed, is nested too deeply, or inflates \
                 beyond 256 KiB or 64 times its size",
            ),
        ];
        for (count, what) in cautions.into_iter().filter(|&(count, _)| count > 0) {
            tally.cautions.push(format!("{} {what}", counted(count, "SIP message")));
        }
    }
}
