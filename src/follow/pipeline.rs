//! Passes each event from the evidence to the model, and each change from the model to the rules.

use std::sync::Arc;

use crate::analysis::{
    BurstStreams, CallKey, History, LocatedFinding, Member, MessagePlacement, Model, Results,
    SpeechFormats, SpeechResults,
};
use crate::events::Event;
use crate::evidence::{CaptureStats, Control, Evidence, Packet, Settled, SettledMessage, Stamp};
use crate::rules::{RuleEngine, RuleOptions};
use crate::speech::Sampler;
use crate::text::counted;
use crate::time::{Interval, Time};

/// Events are taken in when this much of the capture has gathered.
const BATCH: Interval = Interval::millis(50);
/// How often the model's own clocks are looked at.
const TICK: Interval = Interval::seconds(1);
/// For someone who is watching, a rule that waits no longer than this does not wait.
const BRIEF_WAIT: Interval = Interval::seconds(1);

#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub rule_options: RuleOptions,
    pub history: History,
    /// A finding carries the message that it hangs on.
    pub keeps_messages: bool,
}

pub(super) struct Pipeline {
    evidence: Evidence,
    model: Model,
    rules: RuleEngine,
    keeps_messages: bool,
    burst_streams: Option<BurstStreams>,
    pub sampler: Sampler,
    formats: SpeechFormats,
    /// Of the last event that the model has had.
    last: Stamp,
    next_tick: Time,
    next_batch: Time,
}

/// What the pipeline has found when its capture ends.
pub(super) struct Conclusion {
    pub results: Results,
    pub speech: SpeechResults,
    pub trust: CaptureStats,
    pub cautions: Vec<String>,
}

impl Pipeline {
    pub fn new(options: &Options, locates_speech: bool) -> Self {
        Self {
            evidence: Evidence::default(),
            model: Model::new(options.history),
            rules: RuleEngine::new(&options.rule_options),
            keeps_messages: options.keeps_messages,
            burst_streams: locates_speech.then(BurstStreams::default),
            sampler: Sampler::default(),
            formats: SpeechFormats::default(),
            last: Stamp::default(),
            next_tick: Time::EARLIEST,
            next_batch: Time::EARLIEST,
        }
    }

    #[inline(always)]
    pub fn event(&mut self, event: &Event<'_>) {
        self.evidence.event(event);
        match event {
            Event::Rtp(rtp) => self.sampler.add(rtp),
            Event::Sip { sip, .. } => self.model.foresee(sip),
            _ => {}
        }
    }

    /// Whether enough events have gathered to be worth taking in.
    #[inline(always)]
    pub fn has_batch(&self) -> bool {
        self.evidence.horizon() >= self.next_batch
    }

    /// Takes in the events whose turn has come, and gives each message to `seen`.
    pub fn proceed(&mut self, seen: &mut dyn FnMut(&SettledMessage, MessagePlacement)) {
        while let Some(settled) = self.evidence.next() {
            match settled {
                Settled::Speech(packets) => self.speech(&packets),
                Settled::Translation(translation) => self.model.translate(translation, self.now()),
                Settled::Control(at, control) => {
                    self.reach(&at);
                    match control {
                        Control::Sip(settled) => self.model.sip(at, &settled),
                        Control::Unreachable(route) => self.model.unreachable(at, route),
                        Control::Message(captured) => self.message(at, &captured, seen),
                    }
                    self.enqueue_changes();
                }
            }
        }
        self.advance(self.evidence.horizon());
        self.next_batch = self.evidence.horizon() + BATCH;
    }

    #[inline(never)]
    fn speech(&mut self, packets: &[(Stamp, Packet)]) {
        for (at, packet) in packets {
            self.reach(at);
            let whose = self.model.speech(at, packet, &self.evidence);
            if let Some(streams) = &mut self.burst_streams {
                streams.add(*at, packet.stream, whose, &self.model, &self.evidence);
            }
            if let Some(sample) = self.sampler.get(at.frame, packet.sequence) {
                let change =
                    self.formats.add((*at, packet, sample), whose, &self.model, &self.evidence);
                self.model.changes().extend(change);
            }
            self.enqueue_changes();
        }
    }

    /// Does all that falls due before an event.
    #[inline(always)]
    fn reach(&mut self, at: &Stamp) {
        self.model.advance(at.time);
        if self.rules.is_due(at.time) || at.time >= self.next_tick {
            self.advance(at.time);
        }
        self.last = *at;
    }

    #[inline(always)]
    fn enqueue_changes(&mut self) {
        if !self.model.changes().is_empty() {
            self.rules.enqueue(&mut self.model);
        }
    }

    #[inline(never)]
    fn advance(&mut self, time: Time) {
        self.model.advance(time);
        if self.rules.is_due(self.model.now()) {
            self.rules.run_due(&mut self.model, &self.evidence.quality);
        }
        if self.model.now() >= self.next_tick {
            self.tick();
        }
    }

    #[cold]
    fn tick(&mut self) {
        self.next_tick = self.model.now() + TICK;
        self.model.tick(self.now());
        self.rules.enqueue(&mut self.model);
    }

    fn now(&self) -> Stamp {
        let time = self.model.now();
        Stamp { time, captured: self.last.captured + (time - self.last.time), ..self.last }
    }

    #[inline(never)]
    fn message(
        &mut self,
        at: Stamp,
        captured: &SettledMessage,
        seen: &mut dyn FnMut(&SettledMessage, MessagePlacement),
    ) {
        let SettledMessage { origin, message, .. } = captured;
        let kept = self.keeps_messages.then(|| Arc::new((*origin, message.clone())));
        let applied = self.model.message(at, captured, kept.clone(), &mut self.evidence.quality);
        seen(captured, applied.seen);
        if message.findings.is_empty() {
            return;
        }
        let octets: Arc<[u8]> = message.octets[..].into();
        for finding in &message.findings {
            self.rules.findings.push(LocatedFinding {
                anchor: applied.anchor,
                finding: finding.clone(),
                at_fault: applied.sender.filter(|_| finding.is_fault()),
                frames: vec![origin.frame],
                octets: Some(octets.clone()),
                message: kept.clone(),
                leg: applied.seen.leg,
            });
        }
    }

    /// The findings that have been decided since this was last asked.
    #[inline]
    pub fn findings(&mut self) -> &mut Vec<LocatedFinding> {
        &mut self.rules.findings
    }

    pub fn take_moves(&mut self) -> impl Iterator<Item = (Member, CallKey)> {
        self.model.take_moves()
    }

    /// No finding is still to come for a frame before this one.
    pub fn oldest_open_frame(&self) -> u64 {
        let open = [self.evidence.oldest_waiting_frame(), self.rules.oldest_open_frame()];
        open.into_iter().flatten().min().unwrap_or(u64::MAX)
    }

    /// What `oldest_open_frame` costs.
    pub fn open_checks(&self) -> usize {
        self.rules.len()
    }

    /// For someone who is watching a pipe that has fallen silent.
    pub fn catch_up(&mut self, seen: &mut dyn FnMut(&SettledMessage, MessagePlacement)) {
        self.evidence.flush();
        self.proceed(seen);
        self.rules.hurry(&mut self.model, &self.evidence.quality, BRIEF_WAIT);
    }

    /// For someone who is watching a pipe that goes on.
    pub fn decide_now(&mut self) {
        self.rules.decide_all(&self.model, &self.evidence.quality);
    }

    pub fn now_in_capture(&self) -> Time {
        self.model.now()
    }

    /// `dropped` is how many frames the capturing program says that it dropped.
    pub fn close(&mut self, dropped: u64, seen: &mut dyn FnMut(&SettledMessage, MessagePlacement)) {
        self.evidence.note_dropped(dropped);
        self.evidence.flush();
        self.proceed(seen);
        self.model.end_signalling(self.now());
        self.rules.enqueue(&mut self.model);
        self.rules.close(&mut self.model, &self.evidence.quality);
    }

    pub fn conclude(self) -> Conclusion {
        let limits = [
            (self.model.refused(), "message", "more than 500,000 legs were open"),
            (self.model.data().refused, "MCData message", "too many were kept already"),
            (self.evidence.refused_packets(), "RTP packet", "more than 100,000 streams were live"),
        ];
        let reached = limits.into_iter().filter(|&(count, ..)| count > 0);
        let cautions = reached.map(|(count, what, why)| {
            format!("{} not followed, because {why}; split the capture", counted(count, what))
        });
        let cautions = cautions.collect();
        let mut results = self.model.finish(&self.evidence);
        let trust =
            CaptureStats { remarks: std::mem::take(&mut results.remarks), ..self.evidence.trust() };
        let speech = self.burst_streams.map(|it| it.finish(&results.legs)).unwrap_or_default();
        Conclusion { results, speech, trust, cautions }
    }
}
