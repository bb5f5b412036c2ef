//! Passes each event from the evidence to the model, and each change from the model to the rules.

use std::sync::Arc;

use crate::analysis::{
    BurstStreams, CallKey, History, LocatedFinding, Member, MessagePlacement, Model, Results,
    SpeechFormats, SpeechResults,
};
use crate::events::Event;
use crate::evidence::{
    CaptureQuality, CaptureStats, Control, Evidence, Settled, SettledMessage, Stamp,
};
use crate::rules::{RuleEngine, RuleOptions};
use crate::speech::Sampler;
use crate::text::counted;
use crate::time::{Interval, Time};

/// Events are taken in when this much of the capture has gathered.
const BATCH: Interval = Interval::millis(200);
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
    analysis: Analysis,
    keeps_messages: bool,
    burst_streams: Option<BurstStreams>,
    pub sampler: Sampler,
    formats: SpeechFormats,
    next_batch: Time,
}

/// The model and the rules, and their time.
struct Analysis {
    model: Model,
    rules: RuleEngine,
    /// Of the last event that the model has had.
    last: Stamp,
    next_tick: Time,
}

impl Analysis {
    fn next_due(&self) -> Time {
        self.rules.next_due().min(self.next_tick)
    }

    /// Does all that falls due before an event.
    fn reach(&mut self, at: &Stamp, quality: &CaptureQuality) {
        self.advance(at.time, quality);
        self.last = *at;
    }

    fn advance(&mut self, time: Time, quality: &CaptureQuality) {
        self.model.advance(time);
        if self.rules.next_due() < self.model.now() {
            self.rules.run_due(&mut self.model, quality);
        }
        if self.model.now() >= self.next_tick {
            self.next_tick = self.model.now() + TICK;
            self.model.tick(self.now());
            self.enqueue_changes();
        }
    }

    fn enqueue_changes(&mut self) {
        self.rules.enqueue(&mut self.model);
    }

    fn now(&self) -> Stamp {
        let time = self.model.now();
        Stamp { time, captured: self.last.captured + (time - self.last.time), ..self.last }
    }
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
            analysis: Analysis {
                model: Model::new(options.history),
                rules: RuleEngine::new(&options.rule_options),
                last: Stamp::default(),
                next_tick: Time::EARLIEST,
            },
            keeps_messages: options.keeps_messages,
            burst_streams: locates_speech.then(BurstStreams::default),
            sampler: Sampler::default(),
            formats: SpeechFormats::default(),
            next_batch: Time::EARLIEST,
        }
    }

    #[inline(always)]
    pub fn event(&mut self, event: &Event<'_>) {
        self.evidence.event(event);
        match event {
            Event::Rtp(rtp) => self.sampler.add(rtp),
            Event::Sip { sip, .. } => self.analysis.model.foresee(sip),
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
                Settled::Speech => self.speech(),
                Settled::Translation(translation) => {
                    self.analysis.model.translate(translation, self.analysis.now())
                }
                Settled::Control(at, control) => {
                    self.analysis.reach(&at, &self.evidence.quality);
                    match control {
                        Control::Sip(settled) => self.analysis.model.sip(at, &settled),
                        Control::Unreachable(route) => self.analysis.model.unreachable(at, route),
                        Control::Message(captured) => self.message(at, &captured, seen),
                    }
                    self.analysis.enqueue_changes();
                }
            }
        }
        self.analysis.advance(self.evidence.horizon(), &self.evidence.quality);
        self.next_batch = self.evidence.horizon() + BATCH;
    }

    #[inline(never)]
    fn speech(&mut self) {
        let Self { evidence, analysis, .. } = self;
        let mut due = analysis.next_due();
        for (at, packet) in evidence.speech() {
            if at.time >= due {
                analysis.reach(at, &evidence.quality);
                due = analysis.next_due();
            }
            let whose = analysis.model.speech(at, packet, evidence);
            if let Some(streams) = &mut self.burst_streams {
                streams.add(*at, packet.stream, whose, &analysis.model, evidence);
            }
            if let Some(sample) = self.sampler.get(at.frame, packet.sequence) {
                let change =
                    self.formats.add((*at, packet, sample), whose, &analysis.model, evidence);
                analysis.model.changes().extend(change);
            }
            if !analysis.model.changes().is_empty() {
                analysis.model.advance(at.time);
                analysis.enqueue_changes();
                due = analysis.next_due();
            }
        }
        if let Some((at, _)) = evidence.speech().last() {
            analysis.reach(at, &evidence.quality);
        }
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
        let applied =
            self.analysis.model.message(at, captured, kept.clone(), &mut self.evidence.quality);
        seen(captured, applied.seen);
        if message.findings.is_empty() {
            return;
        }
        let octets: Arc<[u8]> = message.octets[..].into();
        for finding in &message.findings {
            self.analysis.rules.findings.push(LocatedFinding {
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
        &mut self.analysis.rules.findings
    }

    pub fn take_moves(&mut self) -> impl Iterator<Item = (Member, CallKey)> {
        self.analysis.model.take_moves()
    }

    /// No finding is still to come for a frame before this one.
    pub fn oldest_open_frame(&self) -> u64 {
        let open = [self.evidence.oldest_waiting_frame(), self.analysis.rules.oldest_open_frame()];
        open.into_iter().flatten().min().unwrap_or(u64::MAX)
    }

    /// What `oldest_open_frame` costs.
    pub fn open_checks(&self) -> usize {
        self.analysis.rules.len()
    }

    /// For someone who is watching a pipe that has fallen silent.
    pub fn catch_up(&mut self, seen: &mut dyn FnMut(&SettledMessage, MessagePlacement)) {
        self.evidence.flush();
        self.proceed(seen);
        self.analysis.rules.hurry(&mut self.analysis.model, &self.evidence.quality, BRIEF_WAIT);
    }

    /// For someone who is watching a pipe that goes on.
    pub fn decide_now(&mut self) {
        self.analysis.rules.decide_all(&self.analysis.model, &self.evidence.quality);
    }

    pub fn now_in_capture(&self) -> Time {
        self.analysis.model.now()
    }

    /// `dropped` is how many frames the capturing program says that it dropped.
    pub fn close(&mut self, dropped: u64, seen: &mut dyn FnMut(&SettledMessage, MessagePlacement)) {
        self.evidence.note_dropped(dropped);
        self.evidence.flush();
        self.proceed(seen);
        self.analysis.model.end_signalling(self.analysis.now());
        self.analysis.enqueue_changes();
        self.analysis.rules.close(&mut self.analysis.model, &self.evidence.quality);
    }

    pub fn conclude(self) -> Conclusion {
        let limits = [
            (self.analysis.model.refused(), "message", "more than 500,000 legs were open"),
            (self.analysis.model.data().refused, "MCData message", "too many were kept already"),
            (self.evidence.refused_packets(), "RTP packet", "more than 100,000 streams were live"),
        ];
        let reached = limits.into_iter().filter(|&(count, ..)| count > 0);
        let cautions = reached.map(|(count, what, why)| {
            format!("{} not followed, because {why}; split the capture", counted(count, what))
        });
        let cautions = cautions.collect();
        let mut results = self.analysis.model.finish(&self.evidence);
        let trust =
            CaptureStats { remarks: std::mem::take(&mut results.remarks), ..self.evidence.trust() };
        let speech = self.burst_streams.map(|it| it.finish(&results.legs)).unwrap_or_default();
        Conclusion { results, speech, trust, cautions }
    }
}
