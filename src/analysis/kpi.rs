//! The four KPIs of TS 22.179 6.15, as far as a capture bounds them.
//!
//! A capture sees neither the button nor the loudspeaker, so each sample is a lower bound.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ids::LegId;
use super::results::{Burst, LegSummary, LinkedTransaction, Listener};
use crate::evidence::{CaptureQuality, Evidence, Period};
use crate::role::Role;
use crate::sip::{Disposition, Purpose, SessionType};
use crate::time::{Interval, Moment};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kpi {
    /// From the first Floor Request to Floor Granted.
    Access = 1,
    /// From an INVITE or REFER that requests the floor to the grant.
    EndToEndAccess = 2,
    /// From a talker's RTP to its copy for a listener, which is part of the mouth-to-ear time.
    Transit = 3,
    /// From the INVITE or REFER of a client that joins during a burst to the first RTP for it.
    LateEntry = 4,
}

impl Kpi {
    pub const ALL: [Self; 4] = [Self::Access, Self::EndToEndAccess, Self::Transit, Self::LateEntry];

    pub fn number(self) -> u8 {
        self as u8
    }

    /// The share of samples, in percent, that must be within the limit.
    fn share(self, scope: KpiScope) -> usize {
        match (self, scope) {
            (Self::EndToEndAccess, _) => 100,
            (Self::Access, KpiScope::Emergency) => 99,
            _ => 95,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KpiScope {
    All,
    /// Emergency calls and imminent peril calls.
    Emergency,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct KpiLimits([Interval; 4]);

impl KpiLimits {
    /// The usual ones, with this for KPI 1.
    pub fn new(max_access: Interval) -> Self {
        Self([max_access, Interval::millis(1000), Interval::millis(300), Interval::millis(350)])
    }

    pub fn get(self, kpi: Kpi) -> Interval {
        self.0[kpi as usize - 1]
    }

    pub fn set(&mut self, kpi: Kpi, limit: Interval) {
        self.0[kpi as usize - 1] = limit;
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct KpiSample {
    kpi: Kpi,
    time: Interval,
    /// The frame that ends the time: the grant, or the listener's first RTP.
    frame: u64,
    is_emergency: bool,
}

/// The samples of one KPI in one scope.
pub(crate) struct KpiFigures {
    pub kpi: Kpi,
    pub scope: KpiScope,
    pub limit: Interval,
    /// Times and their frames, the shortest first.
    samples: Vec<(Interval, u64)>,
}

impl KpiFigures {
    /// Each KPI for all calls, and then for emergency calls those that have a sample there.
    pub fn of(legs: &[LegSummary], limits: KpiLimits) -> Vec<Self> {
        let figures = |kpi, scope| {
            let own = legs
                .iter()
                .flat_map(|leg| &leg.kpi_samples)
                .filter(|it| it.kpi == kpi && (scope == KpiScope::All || it.is_emergency));
            let mut samples: Vec<_> = own.map(|sample| (sample.time, sample.frame)).collect();
            samples.sort_unstable_by_key(|&(time, frame)| (time, std::cmp::Reverse(frame)));
            Self { kpi, scope, limit: limits.get(kpi), samples }
        };
        let emergency = Kpi::ALL.map(|kpi| figures(kpi, KpiScope::Emergency));
        let emergency = emergency.into_iter().filter(|figures| figures.count() > 0);
        Kpi::ALL.map(|kpi| figures(kpi, KpiScope::All)).into_iter().chain(emergency).collect()
    }

    pub fn count(&self) -> usize {
        self.samples.len()
    }

    /// By nearest rank, so it is always a time that was measured.
    pub fn percentile(&self, percent: usize) -> Option<Interval> {
        Some(self.samples.get((self.count() * percent).div_ceil(100).checked_sub(1)?)?.0)
    }

    pub fn median(&self) -> Option<Interval> {
        Some(Interval(self.percentile(50)?.0.midpoint(self.samples[self.count() / 2].0.0)))
    }

    pub fn over_limit(&self) -> usize {
        self.count() - self.samples.partition_point(|&(time, _)| time <= self.limit)
    }

    pub fn worst_frame(&self) -> Option<u64> {
        self.samples.last().map(|&(_, frame)| frame)
    }

    /// Whether more samples are over the limit than the KPI allows.
    pub fn is_missed(&self) -> bool {
        self.percentile(self.kpi.share(self.scope)).is_some_and(|time| time > self.limit)
    }
}

/// Gives each leg the samples of its own requests and bursts. Where the capture's clocks disagree,
/// no time is proven.
pub(super) fn add_samples(
    legs: &mut [LegSummary],
    transactions: &[LinkedTransaction],
    evidence: &Evidence,
) {
    if evidence.trust().clocks_differ_ms.is_some() {
        return;
    }
    let sip = CallSip::of(transactions);
    for leg in legs.iter_mut().filter(|leg| leg.timed) {
        let mut samples: Vec<_> = access_samples(leg, &sip).collect();
        for burst in &leg.bursts {
            for listener in &burst.listeners {
                let Some(first) = listener.first_rtp else { continue };
                let is_emergency = burst.urgent || sip.is_emergency(burst.call, first.frame);
                let sample = |kpi, time| KpiSample { kpi, time, frame: first.frame, is_emergency };
                let late_entry = late_entry(burst, listener, &sip, &evidence.quality);
                samples.extend(listener.transit.map(|time| sample(Kpi::Transit, time)));
                samples.extend(late_entry.map(|time| sample(Kpi::LateEntry, time)));
            }
        }
        samples.shrink_to_fit();
        leg.kpi_samples = samples;
    }
}

/// A request that was queued waited for another talker, and one in a private call that rang waited
/// for the callee to pick up. No KPI counts either.
fn access_samples(leg: &LegSummary, sip: &CallSip) -> impl Iterator<Item = KpiSample> {
    leg.requests.iter().filter(|request| !request.queued).filter_map(|request| {
        if request.implicit && sip.rang.contains(&request.call) {
            return None;
        }
        let (time, frame) = (request.access()?, request.answer?.frame);
        let burst = leg.bursts.binary_search_by_key(&frame, |burst| burst.grant.frame);
        Some(KpiSample {
            kpi: if request.implicit { Kpi::EndToEndAccess } else { Kpi::Access },
            time,
            frame,
            is_emergency: burst.is_ok_and(|index| leg.bursts[index].urgent)
                || sip.is_emergency(request.call, frame),
        })
    })
}

/// `None` unless the listener asked to join after the talker had begun to speak.
fn late_entry(
    burst: &Burst,
    listener: &Listener,
    sip: &CallSip,
    quality: &CaptureQuality,
) -> Option<Interval> {
    let (spoken, heard) = (burst.first_rtp?, listener.first_rtp?);
    let joins = sip.joins.get(&listener.leg)?;
    let join = joins[..joins.partition_point(|join| join.frame < heard.frame)].last()?;
    let period = Period::new(heard.near(*join).time, heard.time);
    let is_timed = period.from <= period.to && quality.can_time(period);
    (spoken.frame < join.frame && is_timed).then(|| period.length())
}

/// What the accepted SIP requests say of the calls, each list in the order of its frames.
#[derive(Default)]
struct CallSip {
    /// Each INVITE or REFER by which a client joined a call.
    joins: FxHashMap<LegId, Vec<Moment>>,
    /// The private calls in which the callee's terminal rang.
    rang: FxHashSet<usize>,
    /// By call: the frames in which an emergency or an imminent peril was set or cancelled.
    emergencies: FxHashMap<usize, Vec<(u64, bool)>>,
}

impl CallSip {
    fn of(transactions: &[LinkedTransaction]) -> Self {
        let mut sip = Self::default();
        for LinkedTransaction { transaction, leg, call, .. } in transactions {
            let (Some(leg), Some(call), Some(Disposition::Accepted)) =
                (*leg, *call, transaction.disposition())
            else {
                continue;
            };
            let is_from_client = transaction.requester != Some(Role::Server);
            if transaction.purpose == Purpose::Call && is_from_client {
                sip.joins.entry(leg).or_default().push(transaction.request);
            }
            let is_private = matches!(
                transaction.session_type,
                Some(SessionType::Private | SessionType::FirstToAnswer)
            );
            if transaction.rang && is_private {
                sip.rang.insert(call);
            }
            let said = [transaction.indications.emergency, transaction.indications.imminent_peril];
            // A joiner may write `false` for itself, which cancels nothing for the call.
            let counts = |&is_set: &bool| is_set || transaction.purpose == Purpose::Downgrade;
            let is_set = said.into_iter().filter_map(|it| it?.as_bool()).max();
            if let Some(is_set) = is_set.filter(counts) {
                sip.emergencies.entry(call).or_default().push((transaction.request.frame, is_set));
            }
        }
        sip
    }

    fn is_emergency(&self, call: usize, frame: u64) -> bool {
        let Some(changes) = self.emergencies.get(&call) else { return false };
        let earlier = &changes[..changes.partition_point(|&(from, _)| from <= frame)];
        earlier.last().is_some_and(|&(_, is_set)| is_set)
    }
}
