//! Takes events as the file has them, and gives them back settled.

mod rtp;

use crate::events::{Decoded, Event, Origin};
use crate::evidence::copies::{Copies, Fingerprint, IpIds, Payload};
use crate::evidence::fields::FloorFields;
use crate::evidence::order::{Rank, Sorter};
use crate::evidence::pairs;
use crate::evidence::quality::CaptureQuality;
use crate::evidence::settled::{
    Control, Packet, Settled, SettledMessage, SettledSip, StreamId, Translation,
};
use crate::evidence::stamp::{Period, Stamp};
use crate::evidence::stats::CaptureStats;
use crate::evidence::streams::RtpStreams;
use crate::evidence::translations::Translations;
use crate::net::{Route, Sighting};
use crate::sip::SipMessage;
use crate::time::{Interval, Moment, Time};
use crate::timing::{COPY_AT_SAME_POINT, CROSSING, SILENCE, SORT_WINDOW};

/// Past either limit, events leave before the window has passed.
const MAX_WAITING: usize = 1 << 20;
const MAX_WAITING_OCTETS: usize = 32 << 20;
/// What a waiting message costs besides its octets, and what SIP costs.
const MESSAGE_OVERHEAD: usize = 512;

pub(crate) struct Evidence {
    pub quality: CaptureQuality,
    control: Sorter<Control>,
    speech: Sorter<Packet>,
    waiting_octets: usize,
    ip_ids: IpIds,
    translations: Translations,
    copies: Copies,
    streams: RtpStreams,
    /// The frame that is being read.
    current: Stamp,
    /// Events up to this time may leave.
    horizon: Time,
    /// Of the last event that left.
    released: Time,

    /// The first frame after a silence that began in mid speech. If it starts a new RTP stream, the
    /// capture missed the start of that burst, and so has a gap.
    after_possible_gap: Option<u64>,
    last_speech_frame: Option<u64>,
    /// The silence that the timestamps of a stream last ran through, and its SSRC.
    last_jump: Option<(Period, Option<u32>)>,
    /// The frame and the digest of the last SIP message.
    last_sip: (u64, u64),
    originals: u64,
    copy_count: u64,
}

impl Default for Evidence {
    fn default() -> Self {
        Self {
            quality: CaptureQuality::default(),
            control: Sorter::new(),
            speech: Sorter::new(),
            waiting_octets: 0,
            ip_ids: IpIds::default(),
            translations: Translations::default(),
            copies: Copies::default(),
            streams: RtpStreams::default(),
            current: Stamp::default(),
            horizon: Time::EARLIEST,
            released: Time::EARLIEST,

            after_possible_gap: None,
            last_speech_frame: None,
            last_jump: None,
            last_sip: (0, 0),
            originals: 0,
            copy_count: 0,
        }
    }
}

impl Evidence {
    #[inline(always)]
    pub fn event(&mut self, event: &Event<'_>) {
        match *event {
            Event::Time { frame, time, dropped } => self.frame(frame, time, dropped),
            Event::Rtp(ref rtp) => self.rtp(rtp),
            Event::Message { decoded, .. } => self.message(decoded),
            Event::Sip { origin, sip, selected } => self.sip(origin, sip, selected),
            Event::Unreachable { frame, route } => self.hold(frame, Control::Unreachable(route)),
            Event::OtherUdp(route, sighting) => self.count_id(route, sighting),
            Event::Data(decoded) => self.message(decoded),
            Event::SipTree(decoded) if !decoded.message.findings.is_empty() => {
                self.message(decoded);
            }
            _ => {}
        }
    }

    /// The next events whose turn has come.
    pub fn next(&mut self) -> Option<Settled> {
        self.speech.end_run();
        if let Some(translation) = self.translations.learnt.pop_front() {
            return Some(Settled::Translation(translation));
        }
        loop {
            let is_full = self.control.len() + self.speech.len() > MAX_WAITING
                || self.waiting_octets > MAX_WAITING_OCTETS;
            let until = Rank::last_at(if is_full { Time::LATEST } else { self.horizon });
            self.speech.start_run(self.control.first().map_or(until, |it| it.min(until)));
            if let Some((last, _)) = self.speech.run().last() {
                self.released = last.time;
                return Some(Settled::Speech);
            }
            let (at, mut event) = self.control.pop(until)?;
            self.released = at.time;
            if self.admit(at.time, &mut event) {
                return Some(Settled::Control(at, event));
            }
        }
    }

    /// The packets of the [`Settled::Speech`] that `next` has just given.
    pub fn speech(&self) -> &[(Stamp, Packet)] {
        self.speech.run()
    }

    /// Once `next` has given all that it has, no event before this time is still to come.
    #[inline]
    pub fn horizon(&self) -> Time {
        self.horizon
    }

    /// Lets everything leave, because no more is coming or someone is waiting for it.
    pub fn flush(&mut self) {
        self.horizon = self.quality.clocks.latest().unwrap_or_default().max(self.horizon);
    }

    /// Takes in the number of frames that the capturing program dropped in all.
    pub fn note_dropped(&mut self, total: u64) {
        let counts = &mut self.quality.loss.counts;
        counts.dropped = counts.dropped.max(total);
    }

    pub fn oldest_waiting_frame(&self) -> Option<u64> {
        self.control.oldest_frame().into_iter().chain(self.speech.oldest_frame()).min()
    }

    /// The route and the SSRC.
    pub fn stream(&self, id: StreamId) -> Option<(Route, u32)> {
        self.streams.describe(id)
    }

    pub fn has_rtp(&self) -> bool {
        self.last_speech_frame.is_some()
    }

    pub fn translations(&self) -> impl Iterator<Item = Translation> {
        self.translations.all()
    }

    /// RTP packets that were not followed, because there were too many streams.
    pub fn refused_packets(&self) -> u64 {
        self.streams.refused
    }

    pub fn trust(&self) -> CaptureStats {
        let CaptureQuality { clocks, loss, ip_id_loss, .. } = &self.quality;
        CaptureStats {
            packets: self.originals + loss.counts.received,
            copies: self.copy_count,
            rtp_packets: loss.counts.received,
            rtp_missing: loss.counts.holes,
            ip_ids_missing: if self.last_speech_frame.is_none() { ip_id_loss.missing } else { 0 },
            dropped_frames: loss.counts.dropped,
            gaps: loss.blind_count,
            gaps_s: loss.blind_time.as_seconds(),
            frames_out_of_order: clocks.disordered,
            clock_steps: clocks.step_count,
            clocks_differ_ms: clocks.disagreement().map(Interval::as_millis),
            remarks: Vec::new(),
        }
    }

    #[inline(always)]
    fn frame(&mut self, frame: u64, captured: Time, dropped: u32) {
        let before = self.quality.clocks.latest();
        let time = self.quality.clocks.steady(captured);
        if let Some(before) = before
            && (time - before >= SILENCE || dropped > 0)
        {
            self.pause(Period::new(before, time), dropped);
        }
        self.quality.frames = frame;
        self.current = Stamp { frame, captured, time };
        self.horizon = self.horizon.max(time - SORT_WINDOW);
    }

    /// For an event that is to wait. None may come before one that has left.
    #[inline]
    fn stamp(&self, frame: u64) -> Stamp {
        // A frame with no time has not moved `current`.
        Stamp { frame, time: self.current.time.max(self.released), ..self.current }
    }

    /// RTP takes IDs too, and where there is RTP it is the better measure.
    fn count_id(&mut self, route: Route, sighting: Sighting) {
        if self.last_speech_frame.is_none() {
            self.quality.ip_id_loss.packet(route, sighting);
        }
    }

    fn message(&mut self, Decoded { origin, message, selected, .. }: Decoded<'_>) {
        let mut fields = FloorFields::of(message);
        // A server sends one body to many recipients, so it is a copy only if the SIP around it is.
        if !message.is_control() && self.last_sip.0 == origin.frame {
            fields.digest ^= self.last_sip.1.rotate_left(1);
        }
        // The packet of a SIP or MCData message is noted as SIP.
        if message.is_control() {
            if let Some(route) = origin.route {
                self.count_id(route, origin.sighting);
            }
            self.note(origin, fields.digest, payload_of(&fields));
        }
        let captured = SettledMessage {
            origin: *origin,
            route: origin.route,
            message: message.clone(),
            fields,
            selected,
        };
        self.hold(origin.frame, Control::Message(Box::new(captured)));
    }

    fn sip(&mut self, origin: Origin, sip: &SipMessage, selected: bool) {
        let Some(route) = origin.route else { return };
        self.last_sip = (origin.frame, sip.digest);
        self.note(&origin, sip.digest, Payload::Unique);
        let settled = SettledSip { origin, route, sip: sip.clone(), selected };
        self.hold(origin.frame, Control::Sip(Box::new(settled)));
    }

    /// Learns from a packet on its way in what will be needed when it leaves.
    fn note(&mut self, origin: &Origin, digest: u64, payload: Payload) {
        if let Some(fingerprint) = fingerprint(self.current.time, origin, digest, payload) {
            self.ip_ids.note(&fingerprint);
            self.translations.note(&fingerprint, self.ip_ids.usable_id(&fingerprint));
        }
    }

    fn hold(&mut self, frame: u64, event: Control) {
        self.waiting_octets += weight(&event);
        // With no times at all there is nothing to sort by.
        if self.quality.clocks.latest().is_none() {
            self.horizon = self.current.time;
        }
        let own_time = match &event {
            Control::Message(it) => it.origin.time,
            Control::Sip(it) => it.origin.time,
            Control::Unreachable(_) => None,
        };
        // A first fragment is read when the rest is overdue, and HEP carries the time of another probe.
        let at = own_time.map_or(self.current, |time| self.current.near(Moment { frame, time }));
        let time = at.time.min(self.current.time).max(self.released);
        self.control.push(Stamp { frame, time, ..at }, event);
    }

    /// Gives a message or SIP the one name of its route. Says whether it is no copy.
    #[inline(never)]
    fn admit(&mut self, now: Time, event: &mut Control) -> bool {
        self.waiting_octets -= weight(event);
        let seen = match event {
            Control::Message(it) => {
                fingerprint(now, &it.origin, it.fields.digest, payload_of(&it.fields))
            }
            Control::Sip(it) => fingerprint(now, &it.origin, it.sip.digest, Payload::Unique),
            Control::Unreachable(_) => None,
        };
        let Some(seen) = seen else { return true };
        self.translations.advance(now);
        let route = self.translations.canonical_route(seen.route);
        let packets = u64::from(!matches!(event, Control::Message(it) if !it.message.is_control()));
        let id = self.ip_ids.usable_id(&seen);
        // A copy that comes late may find that its route has got another name meanwhile.
        let as_seen = if route == seen.route { None } else { self.copies.lag(&seen, id) };
        if let Some(lag) = as_seen.or_else(|| self.copies.lag(&Fingerprint { route, ..seen }, id)) {
            // One that comes sooner than copies do may be a true repeat, whose own copy then counts.
            let is_early = COPY_AT_SAME_POINT < lag && lag + CROSSING < self.quality.copy_lag;
            self.quality.may_keep_late_copies |= id.is_none() && is_early;
            self.copy_count += packets;
            self.quality.copy_lag = self.quality.copy_lag.max(lag);
            return false;
        }
        self.originals += packets;
        match event {
            Control::Message(it) => {
                it.route = Some(route);
                pairs::note_message(&mut self.quality.clocks, now, route, &it.fields);
            }
            Control::Sip(it) => {
                it.route = route;
                pairs::note_sip(&mut self.quality.clocks, now, route, &it.sip);
            }
            Control::Unreachable(_) => {}
        }
        true
    }
}

/// `None` without an address or a time, since nothing can then be told apart.
fn fingerprint(time: Time, origin: &Origin, digest: u64, payload: Payload) -> Option<Fingerprint> {
    origin.time?;
    Some(Fingerprint { time, route: origin.route?, digest, sighting: origin.sighting, payload })
}

fn payload_of(fields: &FloorFields) -> Payload {
    fields.sequence.map_or(Payload::Common, Payload::Numbered)
}

fn weight(event: &Control) -> usize {
    match event {
        // A node for every few octets.
        Control::Message(it) => MESSAGE_OVERHEAD + 16 * it.message.octets.len(),
        Control::Sip(it) => 8 * MESSAGE_OVERHEAD + 96 * it.sip.entries(),
        Control::Unreachable(_) => 0,
    }
}
