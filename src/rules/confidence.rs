//! Decides whether the capture proves a finding. Nothing else turns a warning into a note.
//!
//! An absence is a fault only if the capture would have shown the thing. One miss among many
//! answers is loss, and a pattern is a fault even in a lossy capture. Patterns are found by a CUSUM
//! test: each miss adds the logarithm of how much likelier it is from a party that fails half the
//! time than from loss, and each answer takes some off.

use std::net::{IpAddr, SocketAddr};

use rustc_hash::FxHashMap;

use super::candidate::{Basis, Candidate};
use super::list::{RULES, RuleId};
use super::premise::Premise;
use crate::analysis::{Leg, LegId, Model};
use crate::evidence::{CaptureQuality, Coverage, Period};
use crate::role::Role;
use crate::text::counted;
use crate::time::Time;
use crate::timing::{INDEPENDENT_MISSES, MISS_EXPIRY};

/// The chance of a false pattern in a whole capture, for each rule.
const FALSE_ALARM: f64 = 1e-3;
/// The share of packets that is taken to be lost where less, or nothing, has been measured.
const LEAST_LOSS: f64 = 0.02;
const LEAST_LOSS_IF_WHOLE: f64 = 0.005;
/// Loss that is measured on RTP is only an estimate for the other packets.
const LOSS_ALLOWANCE: f64 = 1.25;
/// So many answers in the capture, or on one leg, make one miss an exception.
const MANY_ANSWERS: u64 = 8;
const MANY_ON_A_LEG: u64 = 3;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Party {
    Leg(LegId, Role),
    /// A client that is on no leg.
    Client(IpAddr),
    Server(IpAddr),
}

#[derive(Clone, Copy, Default)]
struct MissStats {
    passed: u64,
    /// Counted in packets that would have had to be lost.
    missed: u32,
    cusum: f64,
    last_miss: Option<Time>,
}

/// Of one rule and one role in the whole capture.
#[derive(Clone, Copy, Default)]
struct Totals {
    passed: u64,
    /// The legs that the rule has looked at.
    legs: u64,
}

/// A finding that waits, because what follows may show a pattern, or that the capture is at fault.
pub(super) struct PendingFinding {
    pub rule: RuleId,
    pub candidate: Candidate,
    /// The highest CUSUM of the party at the time of the finding.
    cusum: f64,
}

#[derive(Default)]
pub(super) struct Confidence {
    records: FxHashMap<(RuleId, Party), MissStats>,
    /// For each rule and role: how often it went right on the leg, as far as that matters. Most legs
    /// have no other record.
    passed_on_leg: FxHashMap<LegId, [[u8; 2]; RULES.len()]>,
    all: [[Totals; 2]; RULES.len()],
}

impl Confidence {
    pub fn note_passed(&mut self, rule: RuleId, leg: &Leg, role: Role) {
        let is_known = self.records.contains_key(&(rule, Party::Leg(leg.id, role)));
        let on_leg = &mut self.passed_on_leg.entry(leg.id).or_default()[rule.0][role as usize];
        let all = &mut self.all[rule.0][role as usize];
        all.legs += u64::from(*on_leg == 0 && !is_known);
        all.passed += 1;
        *on_leg = on_leg.saturating_add(1);
        if is_known {
            self.count_passed(rule, Party::Leg(leg.id, role));
        }
        if role == Role::Server {
            self.count_passed(rule, Party::Server(leg.ends.endpoint(role).ip()));
        }
    }

    pub fn note_client_passed(&mut self, rule: RuleId, client: SocketAddr) {
        self.all[rule.0][Role::Client as usize].passed += 1;
        self.count_passed(rule, Party::Client(client.ip()));
    }

    fn count_passed(&mut self, rule: RuleId, party: Party) {
        let stats = self.record(rule, party);
        stats.passed += 1;
        stats.cusum = (stats.cusum - std::f64::consts::LN_2).max(0.0);
    }

    pub fn postpone(
        &mut self,
        rule: RuleId,
        mut candidate: Candidate,
        model: &Model,
        quality: &CaptureQuality,
    ) -> PendingFinding {
        candidate.premises.extend(premises_of_leg(&candidate, model));
        let mut is_borne_out = true;
        candidate.premises.retain(|premise| {
            let holds = premise.holds(model, quality);
            is_borne_out &= holds;
            !holds || premise.is_open()
        });
        let mut cusum = 0.0_f64;
        if let Some((period, missing)) = missing_packets(candidate.basis)
            && quality.unreliable_reason(period).is_none()
            && is_borne_out
        {
            let weight =
                f64::from(missing) * (0.5 / loss(quality.completeness(period))).ln().max(0.0);
            for party in parties_of(&candidate) {
                let stats = self.record(rule, party);
                let since = stats.last_miss.map(|last| (period.from - last).abs());
                if since.is_some_and(|since| since > MISS_EXPIRY) {
                    *stats = MissStats { passed: stats.passed, ..MissStats::default() };
                }
                let is_same_run = since.is_some_and(|since| since < INDEPENDENT_MISSES);
                if !(is_same_run && matches!(party, Party::Server(_))) {
                    stats.missed = stats.missed.saturating_add(missing);
                    stats.cusum += weight;
                    stats.last_miss = Some(period.from);
                }
                cusum = cusum.max(stats.cusum);
            }
        }
        PendingFinding { rule, candidate, cusum }
    }

    /// Why the capture cannot prove the finding, if it cannot.
    pub fn doubt(
        &self,
        pending: &PendingFinding,
        model: &Model,
        quality: &CaptureQuality,
    ) -> Option<String> {
        let candidate = &pending.candidate;
        if let Some(premise) =
            candidate.premises.iter().find(|premise| !premise.holds(model, quality))
        {
            return Some(premise.doubt().into());
        }
        let period = candidate.basis.period()?;
        if let Some(unreliable_reason) = quality.unreliable_reason(period) {
            return Some(unreliable_reason);
        }
        let error = quality.timing_error(period);
        if candidate.margin.is_some_and(|margin| margin <= error) {
            let apart = error.as_millis();
            return Some(format!("copies of one packet were captured up to {apart:.0} ms apart"));
        }
        self.doubt_of_loss(pending, quality.completeness(period))
    }

    fn doubt_of_loss(&self, pending: &PendingFinding, completeness: Coverage) -> Option<String> {
        let PendingFinding { rule, candidate, .. } = pending;
        let (_, missing) = missing_packets(candidate.basis)?;
        let all = self.all[rule.0][candidate.at_fault?.role? as usize];
        let stats = |party| self.records.get(&(*rule, party)).copied().unwrap_or_default();
        let own = stats(parties_of(candidate).next()?);
        let never = own.passed == 0
            && loss(completeness).powf(own.missed.into()) * all.legs.max(1) as f64 <= FALSE_ALARM;
        let now = parties_of(candidate).map(|party| stats(party).cusum);
        let threshold = ((all.passed + 1) as f64 / FALSE_ALARM).ln();
        if never || now.fold(pending.cusum, f64::max) >= threshold {
            return None;
        }
        match (completeness, candidate.basis) {
            (Coverage::Lossy(share), _) => Some(format!(
                "the capture misses about {:.1}% of the packets, and may lack one here",
                100.0 * share
            )),
            (_, Basis::Context(_)) => None,
            // A sender that repeats itself did not get the answer either.
            _ if missing >= 3 => None,
            (Coverage::Whole, _) if missing >= 2 => None,
            _ if all.passed < MANY_ANSWERS && own.passed < MANY_ON_A_LEG => None,
            _ => Some(format!(
                "it went right in {}, so the capture may have missed a packet here",
                counted(all.passed, "other case")
            )),
        }
    }

    /// Drops the records of legs that the model has forgotten, and of
    /// servers with nothing against them.
    pub fn tidy(&mut self, model: &Model) {
        self.records.retain(|(_, party), stats| match party {
            Party::Leg(leg, _) => model.leg(*leg).is_some(),
            Party::Client(_) | Party::Server(_) => {
                stats.last_miss.is_some_and(|last| model.now() - last <= MISS_EXPIRY)
            }
        });
        self.passed_on_leg.retain(|&leg, _| model.leg(leg).is_some());
    }

    pub fn len(&self) -> usize {
        self.records.len() + self.passed_on_leg.len()
    }

    fn record(&mut self, rule: RuleId, party: Party) -> &mut MissStats {
        self.records.entry((rule, party)).or_insert_with(|| {
            let Party::Leg(leg, role) = party else { return MissStats::default() };
            let passed = self.passed_on_leg.get(&leg).map_or(0, |it| it[rule.0][role as usize]);
            self.all[rule.0][role as usize].legs += u64::from(passed == 0);
            MissStats { passed: passed.into(), ..MissStats::default() }
        })
    }
}

/// What every finding takes for granted of its leg.
fn premises_of_leg(candidate: &Candidate, model: &Model) -> impl Iterator<Item = Premise> + use<> {
    let (first, last) = (candidate.frames.first(), candidate.frames.last());
    let has_moved_between = |&id: &LegId| {
        let moved = model.leg(id).and_then(|leg| leg.moved);
        moved.is_some_and(|(at, _)| first < Some(&at.frame) && Some(&at.frame) <= last)
    };
    let one_client = candidate.leg.filter(has_moved_between).map(Premise::OneClient);
    let not_left = candidate.leg.zip(candidate.basis.period());
    one_client.into_iter().chain(not_left.map(|(id, period)| Premise::NotLeft(id, period)))
}

/// A client is judged by its own leg. A server is also judged by all its legs together.
fn parties(leg: Option<LegId>, role: Role, host: IpAddr) -> impl Iterator<Item = Party> {
    let server = (role == Role::Server).then_some(Party::Server(host));
    let client = (role == Role::Client).then_some(Party::Client(host));
    leg.map(|leg| Party::Leg(leg, role)).or(client).into_iter().chain(server)
}

fn parties_of(candidate: &Candidate) -> impl Iterator<Item = Party> {
    let party = candidate.at_fault.and_then(|party_at_fault| {
        Some((candidate.leg, party_at_fault.role?, party_at_fault.endpoint.ip()))
    });
    party.into_iter().flat_map(|(leg, role, host)| parties(leg, role, host))
}

/// When, and how many packets the capture would have to lack for the finding to be false.
fn missing_packets(basis: Basis) -> Option<(Period, u32)> {
    match basis {
        Basis::Content | Basis::Timing(_) => None,
        Basis::Context(period) => Some((period, 1)),
        Basis::Absence(period, missing) => Some((period, missing)),
    }
}

fn loss(completeness: Coverage) -> f64 {
    match completeness {
        Coverage::Whole => LEAST_LOSS_IF_WHOLE,
        Coverage::Unmeasured => LEAST_LOSS,
        Coverage::Lossy(share) => (share * LOSS_ALLOWANCE).clamp(LEAST_LOSS, 1.0),
    }
}
