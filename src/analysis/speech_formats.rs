//! Compares samples of each leg's speech with what its SDP agreed (RFC 4867 8.3.1).

use std::sync::Arc;

use super::burst_streams::Attribution;
use super::change::Change;
use super::correlate::Agreement;
use super::ids::{BurstId, LegId};
use super::model::Model;
use crate::evidence::{Evidence, Packet, Stamp};
use crate::net::Route;
use crate::recent_map::RecentMap;
use crate::role::Role;
use crate::sip::{AudioFormat, Negotiation};
use crate::speech::{Format, Layout, Meaning, SAMPLE_STEP, Sample};

/// A mismatch counts once samples in a row have shown it in so many frames of speech. Ciphertext
/// passes for one frame of AMR at most one time in 128.
const ENOUGH_FRAMES: u32 = 4;

/// How speech differs from what was agreed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mismatch {
    /// Neither side's SDP has it.
    PayloadType,
    /// The payload type stands for this other packing or codec.
    Layout(Layout),
    /// A mode is outside this `mode-set`.
    Mode(u16),
}

/// A stream whose speech is not as agreed.
#[derive(Clone, Debug)]
pub(crate) struct FormatMismatch {
    pub leg: LegId,
    pub sender: Role,
    pub route: Route,
    /// The sample that made it certain, and the frame of the first that showed it.
    pub at: Stamp,
    pub sample: Sample,
    pub first_frame: u64,
    pub mismatch: Mismatch,
    pub negotiation: Arc<Negotiation>,
    /// The server sent it, and may only have passed on a talker's mistake.
    pub is_origin_unknown: bool,
}

/// Samples in a row of one stream, each with a mismatch.
#[derive(Clone, Copy)]
struct Run {
    first_frame: u64,
    next_sequence: u16,
    speech_frames: u32,
    is_reported: bool,
}

#[derive(Default)]
pub(crate) struct SpeechFormats {
    /// The leg on which each burst's speech was first seen, and its latest sample there.
    origins: RecentMap<BurstId, (LegId, Sample), 50_000>,
    /// By leg, sender and SSRC.
    runs: RecentMap<(LegId, Role, u32), Run, 50_000>,
}

impl SpeechFormats {
    /// Returns a change once for each stream with a mismatch.
    #[inline(never)]
    pub fn add(
        &mut self,
        (at, packet, sample): (Stamp, &Packet, Sample),
        whose: Attribution,
        model: &Model,
        evidence: &Evidence,
    ) -> Option<Change> {
        let (leg, sender, burst) = match whose {
            Attribution::Spoken(id) => {
                let leg = model.leg(id)?;
                (leg, Role::Client, leg.grants.held().map(|grant| grant.burst))
            }
            Attribution::Forwarded(id, burst) => (model.leg(id)?, Role::Server, Some(burst)),
            Attribution::Copy | Attribution::NoBurst => return None,
        };
        // `None` if the speech starts on this leg, or where the capture does not show it.
        let origin = |origins: &RecentMap<_, (LegId, Sample), _>| {
            origins.get(&burst?).copied().filter(|&(talker, _)| talker != leg.id)
        };
        if let Some(burst) = burst.filter(|_| sender == Role::Client)
            && origin(&self.origins).is_none()
        {
            self.origins.insert(burst, (leg.id, sample));
        }
        let agreement = leg.agreement.as_ref()?;
        let found = mismatch(agreement, sender, sample)?;

        let mut is_origin_unknown = sender == Role::Server;
        if let Some((talker, spoken)) = origin(&self.origins) {
            let is_unchanged = match found {
                Mismatch::PayloadType => spoken.payload_type == sample.payload_type,
                Mismatch::Layout(_) | Mismatch::Mode(_) => spoken.layout == sample.layout,
            };
            let as_spoken = Sample { payload_type: spoken.payload_type, ..sample };
            let talker = model.leg(talker).and_then(|talker| talker.agreement.as_ref());
            let was_wrong = talker.and_then(|it| mismatch(it, Role::Client, as_spoken));
            if is_unchanged && was_wrong.is_some_and(|it| it.is_like(found)) {
                return None;
            }
            is_origin_unknown = is_unchanged && talker.is_none();
        }

        let (route, ssrc) = evidence.stream(packet.stream)?;
        let first_frame = self.extend_run((leg.id, sender, ssrc), at, packet, sample)?;
        Some(Change::SpeechFormat(Arc::new(FormatMismatch {
            leg: leg.id,
            sender,
            route,
            at,
            sample,
            first_frame,
            mismatch: found,
            negotiation: agreement.negotiation.clone(),
            is_origin_unknown,
        })))
    }

    /// Returns the first frame of the run, when this sample makes it long enough.
    fn extend_run(
        &mut self,
        stream: (LegId, Role, u32),
        at: Stamp,
        packet: &Packet,
        sample: Sample,
    ) -> Option<u64> {
        let next_sequence = packet.sequence.wrapping_add(SAMPLE_STEP);
        let before = match self.runs.get(&stream) {
            // The second is the same packet on the other side of a NAT.
            Some(run) if run.is_reported || run.next_sequence == next_sequence => return None,
            run => run.filter(|run| run.next_sequence == packet.sequence),
        };
        let first_frame = before.map_or(at.frame, |run| run.first_frame);
        let speech_frames = before.map_or(0, |it| it.speech_frames) + u32::from(sample.frame_count);
        let is_reported = before.is_some() && speech_frames >= ENOUGH_FRAMES;
        self.runs.insert(stream, Run { first_frame, next_sequence, speech_frames, is_reported });
        is_reported.then_some(first_frame)
    }
}

impl Mismatch {
    fn is_like(self, other: Self) -> bool {
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
    }
}

/// `None` too unless the capture has both the offer and the answer.
#[inline]
fn mismatch(agreement: &Agreement, sender: Role, sample: Sample) -> Option<Mismatch> {
    let own = &agreement.declared(sender)?.formats;
    let receiver = &agreement.declared(sender.other())?.formats;
    // A sender should use the receiver's numbers, and many use their own.
    let Some(format) = receiver.get(sample.payload_type).or_else(|| own.get(sample.payload_type))
    else {
        let are_known =
            [own, receiver].iter().all(|it| !it.is_truncated && !it.as_slice().is_empty());
        return are_known.then_some(Mismatch::PayloadType);
    };
    // An answer may not change the packing, so one that was never offered does not count.
    let offered = agreement.declared(agreement.offerer())?.formats.as_slice();
    let of_codec = || offered.iter().filter(|it| it.encoding == format.encoding);
    let binding = match of_codec().any(|it| it.packing == format.packing) {
        true => format,
        false => of_codec().next().unwrap_or(format),
    };
    let (layout, agreed) = (sample.layout?, amr_layout(binding)?);
    if layout != agreed {
        // The sender's own number may stand for what it sends.
        let is_own_number = own.get(sample.payload_type).and_then(amr_layout) == Some(layout)
            && receiver.as_slice().iter().any(|it| amr_layout(it) == Some(layout));
        return (!is_own_number).then_some(Mismatch::Layout(agreed));
    }
    let answered = agreement.declared(agreement.offerer().other())?.formats.as_slice();
    let same_in_answer = answered.iter().filter(|it| amr_layout(it) == Some(layout));
    let answered_modes = same_in_answer.map(|it| it.mode_set).reduce(|a, b| Some(a? | b?));
    let allowed = format.mode_set.or(answered_modes.flatten())?;
    (sample.modes & !allowed != 0).then_some(Mismatch::Mode(allowed))
}

fn amr_layout(format: &AudioFormat) -> Option<Layout> {
    match Meaning::of(format)? {
        Meaning::Playable(Format::Amr(layout)) => Some(layout),
        _ => None,
    }
}
