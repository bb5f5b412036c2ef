//! Where the capture has the speech of each talk burst, so that a second reading can copy it out.

use std::net::SocketAddr;
use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ids::{BurstId, LegId};
use super::model::Model;
use super::results::LegSummary;
use crate::evidence::{Evidence, Stamp, StreamId};
use crate::net::Route;
use crate::role::Role;
use crate::sip::AudioFormat;
use crate::time::{Interval, Moment, Time};

/// Speech and floor control travel apart, so speech may run on for this long after the end of its
/// burst, or reach a listener this long before its Floor Taken.
const OVERHANG: Interval = Interval::seconds(1);
/// Such speech belongs to the burst only if there is no longer gap between them.
const LONGEST_GAP: Interval = Interval::millis(200);
/// Of one burst on one leg. A sender starts another when it changes its SSRC or its port.
const MAX_STREAMS: usize = 64;
/// Where the talker's own RTP is not captured, the best of so many listeners' copies is taken.
const MAX_LISTENERS: usize = 4;

/// A talk burst, and the RTP that its file is made from.
#[derive(Clone, Debug)]
pub(crate) struct BurstSpeech {
    pub call: usize,
    pub user: Option<Arc<str>>,
    pub sip_identity: Option<Arc<str>>,
    /// The talker's address, and its grant, unless the burst is known only from a listener's leg.
    pub client: Option<SocketAddr>,
    pub grant_frame: Option<u64>,
    /// The grant, or else the first Floor Taken.
    pub start: Moment,
    pub is_timed: bool,
    /// The talker's leg or else a listener's, and the frames of the burst's messages and RTP.
    pub leg: LegId,
    pub frames: RangeInclusive<u64>,
    pub streams: Vec<StreamSpan>,
    /// What SDP says of the payload types, that of the streams' receiver first.
    pub formats: Vec<AudioFormat>,
}

#[derive(Default)]
pub(crate) struct SpeechResults {
    /// In order of time.
    pub bursts: Vec<BurstSpeech>,
    /// RTP packets that are in no burst.
    pub outside: u64,
}

/// The packets of one stream in some frames.
#[derive(Clone, Debug)]
pub(crate) struct StreamSpan {
    pub route: Route,
    pub ssrc: u32,
    pub frames: RangeInclusive<u64>,
}

/// Whose an RTP packet is.
#[derive(Clone, Copy)]
pub(crate) enum Attribution {
    /// The leg's client sent it, with the floor or without.
    Spoken(LegId),
    /// The server sent it to the leg's client.
    Forwarded(LegId, BurstId),
    /// A talker's packet, on its way to someone whose leg is not known.
    Copy,
    NoBurst,
}

/// A burst on the leg of its talker, or of a listener.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Place {
    burst: BurstId,
    leg: LegId,
    sender: Role,
}

/// A burst's RTP on one leg.
struct LegCopy {
    place: Place,
    /// When the server first told of the burst, and whom it named.
    announced: (Stamp, Option<Arc<str>>),
    packets: u64,
    streams: Vec<StreamSpan>,
    formats: Vec<AudioFormat>,
}

/// The latest packets of a stream.
#[derive(Clone, Copy, Default)]
struct StreamTail {
    stream: StreamId,
    last: Time,
    /// The last packet that the model put in a burst.
    placed: Option<(Place, Time)>,
    /// The first packet of a run that is in no burst so far, and how many the run has.
    unplaced: Option<(Stamp, u64)>,
}

#[derive(Default)]
pub(crate) struct BurstStreams {
    /// Once the talker's own copy is there, no listener's is kept.
    copies: FxHashMap<BurstId, Vec<LegCopy>>,
    /// By the slot of each stream.
    tails: Vec<StreamTail>,
    outside: u64,
}

impl BurstStreams {
    #[inline(never)]
    pub fn add(
        &mut self,
        at: Stamp,
        stream: StreamId,
        whose: Attribution,
        model: &Model,
        evidence: &Evidence,
    ) {
        let place = match whose {
            Attribution::Spoken(leg) => {
                let grant = model.leg(leg).and_then(|leg| leg.grants.held());
                grant.map(|grant| Place { burst: grant.burst, leg, sender: Role::Client })
            }
            Attribution::Forwarded(leg, burst) => Some(Place { burst, leg, sender: Role::Server }),
            Attribution::Copy => return,
            Attribution::NoBurst => None,
        };
        if let Some((place, first_frame)) = self.with_overhang(at, stream, place)
            && let Some((route, ssrc)) = evidence.stream(stream)
            && let Some(copy) = self.copy(place, at, model)
        {
            let is_kept = copy.add(StreamSpan { route, ssrc, frames: first_frame..=at.frame });
            self.outside += u64::from(!is_kept);
        }
    }

    /// The place of a packet, given the model's, and the first frame that it brings there.
    fn with_overhang(
        &mut self,
        at: Stamp,
        stream: StreamId,
        place: Option<Place>,
    ) -> Option<(Place, u64)> {
        if self.tails.len() <= stream.slot() {
            self.tails.resize(stream.slot() + 1, StreamTail::default());
        }
        let tail = &mut self.tails[stream.slot()];
        if tail.stream != stream || at.time - tail.last > LONGEST_GAP {
            *tail = StreamTail { stream, ..StreamTail::default() };
        }
        tail.last = at.time;
        if let Some(place) = place {
            tail.placed = Some((place, at.time));
            let is_early = |(first, _): &(Stamp, u64)| {
                place.sender == Role::Server && at.time - first.time <= OVERHANG
            };
            let (first, early) = tail.unplaced.take().filter(is_early).unwrap_or((at, 0));
            self.outside -= early;
            return Some((place, first.frame.min(at.frame)));
        }
        if let Some((place, _)) = tail.placed.filter(|&(_, time)| at.time - time <= OVERHANG) {
            return Some((place, at.frame));
        }
        tail.unplaced.get_or_insert((at, 0)).1 += 1;
        self.outside += 1;
        None
    }

    /// `None` if a better copy is kept.
    fn copy(&mut self, place: Place, at: Stamp, model: &Model) -> Option<&mut LegCopy> {
        let copies = self.copies.entry(place.burst).or_insert_with(|| Vec::with_capacity(1));
        if let Some(known) = copies.iter().position(|copy| copy.place == place) {
            return copies.get_mut(known);
        }
        if copies.first().is_some_and(|first| first.place.sender == Role::Client) {
            return None;
        } else if place.sender == Role::Client {
            copies.clear();
        } else if copies.len() == MAX_LISTENERS {
            return None;
        }
        let leg = model.leg(place.leg)?;
        let told = model.call_of(leg, at.time).and_then(|call| call.burst(place.burst));
        let sides = [place.sender.other(), place.sender].into_iter();
        let sides = sides.filter_map(|role| leg.agreement.as_ref()?.declared(role));
        Some(copies.push_mut(LegCopy {
            place,
            announced: told.map_or((at, None), |(since, holder)| {
                (since, holder.name.clone().map(|name| name.text))
            }),
            packets: 0,
            streams: Vec::with_capacity(1),
            formats: sides.flat_map(|side| side.formats.as_slice()).copied().collect(),
        }))
    }

    /// Every burst that was granted, and every other that a listener was sent speech of.
    pub fn finish(mut self, legs: &[LegSummary]) -> SpeechResults {
        let mut all = FxHashMap::default();
        for leg in legs {
            for burst in &leg.bursts {
                // A burst that is granted on two hops is one.
                all.entry(burst.id).or_insert_with(|| {
                    let request = leg.requests.iter().rfind(|it| it.answer == Some(burst.grant));
                    let first = request.map_or(burst.grant, |request| request.sent).frame;
                    let talker = BurstSpeech {
                        user: leg.user.clone(),
                        sip_identity: leg.sip_identity.clone(),
                        client: Some(leg.client),
                        grant_frame: (!burst.inferred).then_some(burst.grant.frame),
                        frames: first..=burst.end.unwrap_or(burst.grant).frame.max(first),
                        ..BurstSpeech::new(leg, burst.grant)
                    };
                    talker.with_best_copy(self.copies.remove(&burst.id).unwrap_or_default())
                });
            }
        }
        let by_id: FxHashMap<_, _> = legs.iter().map(|leg| (leg.id, leg)).collect();
        for (id, copies) in self.copies {
            match copies
                .iter()
                .find_map(|it| Some((by_id.get(&it.place.leg)?, it.announced.clone())))
            {
                Some((leg, (at, user))) => {
                    let burst = BurstSpeech { user, ..BurstSpeech::new(leg, at.into()) };
                    all.insert(id, burst.with_best_copy(copies));
                }
                None => self.outside += copies.iter().map(|copy| copy.packets).sum::<u64>(),
            }
        }
        let mut bursts: Vec<_> = all.into_values().collect();
        bursts.sort_by_key(|burst| (burst.start.time, burst.start.frame, burst.leg));
        SpeechResults { bursts, outside: self.outside }
    }
}

impl LegCopy {
    /// Says whether there was room for the span's stream.
    fn add(&mut self, span: StreamSpan) -> bool {
        match self.streams.iter().position(|it| (it.route, it.ssrc) == (span.route, span.ssrc)) {
            Some(known) => {
                let frames = &mut self.streams[known].frames;
                *frames =
                    *span.frames.start().min(frames.start())..=*span.frames.end().max(frames.end());
            }
            None if self.streams.len() == MAX_STREAMS => return false,
            None => self.streams.push(span),
        }
        self.packets += 1;
        true
    }
}

impl BurstSpeech {
    fn new(leg: &LegSummary, start: Moment) -> Self {
        Self {
            call: leg.call_at(start.frame),
            user: None,
            sip_identity: None,
            client: None,
            grant_frame: None,
            start,
            is_timed: leg.timed,
            leg: leg.id,
            frames: start.frame..=start.frame,
            streams: Vec::new(),
            formats: Vec::new(),
        }
    }

    fn with_best_copy(self, copies: Vec<LegCopy>) -> Self {
        let best = copies.into_iter().rev().max_by_key(|copy| copy.packets);
        let Some(LegCopy { streams, formats, .. }) = best else { return self };
        let last = streams.iter().map(|it| *it.frames.end()).fold(*self.frames.end(), u64::max);
        Self { frames: *self.frames.start()..=last, streams, formats, ..self }
    }
}
