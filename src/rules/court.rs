//! Weighs a charge against what the capture may have missed.
//!
//! An absence is a fault only if the capture would have shown the thing. One miss among many
//! answers is loss, and a pattern is a fault even in a lossy capture. Patterns are found by a CUSUM
//! test: each miss adds the logarithm of how much likelier it is from a party that fails half the
//! time than from loss, and each answer takes some off.

use std::net::IpAddr;

use rustc_hash::FxHashMap;

use super::charge::{Basis, Charge};
use crate::analysis::{Leg, LegId, Model, Role};
use crate::evidence::{CaptureQuality, Coverage, Period};
use crate::finding::Code;
use crate::text::counted;
use crate::time::{Interval, Time};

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
/// Frames are lost in runs, so a server's misses count only this far apart.
const INDEPENDENT: Interval = Interval::seconds(1);
/// Misses further apart are no pattern.
const FORGIVEN_AFTER: Interval = Interval::seconds(300);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Defendant {
    Leg(LegId, Role),
    Server(IpAddr),
    All(Role),
}

#[derive(Clone, Copy, Default)]
struct TrackRecord {
    kept: u64,
    /// Counted in packets that would have had to be lost.
    missed: u32,
    suspicion: f64,
    last_miss: Option<Time>,
    /// Of `Defendant::All`: the legs that the rule has looked at.
    legs: u64,
}

/// A charge that waits, because what follows may show a pattern, or that the capture is at fault.
pub(super) struct Remanded {
    pub code: Code,
    pub charge: Charge,
    /// The highest suspicion of the party when the charge was made.
    suspicion: f64,
}

#[derive(Default)]
pub(super) struct Court {
    records: FxHashMap<(Code, Defendant), TrackRecord>,
}

impl Court {
    pub fn note_kept(&mut self, code: Code, leg: &Leg, role: Role) {
        let server = leg.ends.endpoint(Role::Server).ip();
        self.record(code, Defendant::All(role)).kept += 1;
        for defendant in defendants(leg.id, role, server) {
            let conduct = self.record(code, defendant);
            conduct.kept += 1;
            conduct.suspicion = (conduct.suspicion - std::f64::consts::LN_2).max(0.0);
        }
    }

    pub fn remand(&mut self, code: Code, charge: Charge, quality: &CaptureQuality) -> Remanded {
        let mut suspicion = 0.0_f64;
        if let Some((period, missing)) = missing_packets(charge.basis)
            && quality.unreliable_reason(period).is_none()
            && charge.doubt.is_none()
            && charge.lacks.is_none()
        {
            let weight =
                f64::from(missing) * (0.5 / loss(quality.completeness(period))).ln().max(0.0);
            for defendant in defendants_of(&charge) {
                let conduct = self.record(code, defendant);
                let since = conduct.last_miss.map(|last| (period.from - last).abs());
                if since.is_some_and(|since| since > FORGIVEN_AFTER) {
                    *conduct = TrackRecord { kept: conduct.kept, ..TrackRecord::default() };
                }
                let is_same_run = since.is_some_and(|since| since < INDEPENDENT);
                if !(is_same_run && matches!(defendant, Defendant::Server(_))) {
                    conduct.missed = conduct.missed.saturating_add(missing);
                    conduct.suspicion += weight;
                    conduct.last_miss = Some(period.from);
                }
                suspicion = suspicion.max(conduct.suspicion);
            }
        }
        Remanded { code, charge, suspicion }
    }

    /// Why the capture cannot prove the charge, if it cannot.
    pub fn doubt(
        &self,
        remanded: &Remanded,
        model: &Model,
        quality: &CaptureQuality,
    ) -> Option<String> {
        let charge = &remanded.charge;
        let leg = charge.leg.and_then(|id| model.leg(id));
        if let Some(role) =
            charge.lacks.filter(|&role| leg.is_none_or(|it| it.ends.sent(role) == 0))
        {
            return Some(format!(
                "the capture has no message from the {} on this leg",
                role.name()
            ));
        }
        if let Some(doubt) = charge.doubt {
            return Some(doubt.into());
        }
        let period = match charge.basis {
            Basis::Content => return None,
            Basis::Timing(period) | Basis::Context(period) | Basis::Absence(period, _) => period,
        };
        if let Some(unreliable_reason) = quality.unreliable_reason(period) {
            return Some(unreliable_reason);
        }
        let error = quality.timing_error(period);
        if charge.margin.is_some_and(|margin| margin <= error) {
            let apart = error.as_millis();
            return Some(format!("copies of one packet were captured up to {apart:.0} ms apart"));
        }
        self.doubt_of_loss(remanded, quality.completeness(period))
    }

    fn doubt_of_loss(&self, remanded: &Remanded, completeness: Coverage) -> Option<String> {
        let Remanded { code, charge, .. } = remanded;
        let (_, missing) = missing_packets(charge.basis)?;
        let (leg, role) = charge.leg.zip(charge.at_fault?.role)?;
        let (all, own) = (
            self.conduct(*code, Defendant::All(role)),
            self.conduct(*code, Defendant::Leg(leg, role)),
        );
        let never = own.kept == 0
            && loss(completeness).powf(own.missed.into()) * all.legs.max(1) as f64 <= FALSE_ALARM;
        let now = defendants_of(charge).map(|defendant| self.conduct(*code, defendant).suspicion);
        let threshold = ((all.kept + 1) as f64 / FALSE_ALARM).ln();
        if never || now.fold(remanded.suspicion, f64::max) >= threshold {
            return None;
        }
        match (completeness, charge.basis) {
            (Coverage::Lossy(share), _) => Some(format!(
                "the capture misses about {:.1}% of the packets, and may lack one here",
                100.0 * share
            )),
            (_, Basis::Context(_)) => None,
            // A sender that repeats itself did not get the answer either.
            _ if missing >= 3 => None,
            (Coverage::Whole, _) if missing >= 2 => None,
            _ if all.kept < MANY_ANSWERS && own.kept < MANY_ON_A_LEG => None,
            _ => Some(format!(
                "it went right in {}, so the capture may have missed a packet here",
                counted(all.kept, "other case")
            )),
        }
    }

    /// Drops the records of legs that the model has forgotten, and of
    /// servers with nothing against them.
    pub fn tidy(&mut self, model: &Model) {
        self.records.retain(|(_, defendant), conduct| match defendant {
            Defendant::Leg(leg, _) => model.leg(*leg).is_some(),
            Defendant::Server(_) => {
                conduct.last_miss.is_some_and(|last| model.now - last <= FORGIVEN_AFTER)
            }
            Defendant::All(_) => true,
        });
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    fn conduct(&self, code: Code, defendant: Defendant) -> TrackRecord {
        self.records.get(&(code, defendant)).copied().unwrap_or_default()
    }

    fn record(&mut self, code: Code, defendant: Defendant) -> &mut TrackRecord {
        if let Defendant::Leg(_, role) = defendant
            && !self.records.contains_key(&(code, defendant))
        {
            self.records.entry((code, Defendant::All(role))).or_default().legs += 1;
        }
        self.records.entry((code, defendant)).or_default()
    }
}

/// A client is judged by its own leg. A server is also judged by all its legs together.
fn defendants(leg: LegId, role: Role, host: IpAddr) -> impl Iterator<Item = Defendant> {
    let server = (role == Role::Server).then_some(Defendant::Server(host));
    [Defendant::Leg(leg, role)].into_iter().chain(server)
}

fn defendants_of(charge: &Charge) -> impl Iterator<Item = Defendant> {
    let party = charge.at_fault.and_then(|party_at_fault| {
        Some((charge.leg?, party_at_fault.role?, party_at_fault.endpoint.ip()))
    });
    party.into_iter().flat_map(|(leg, role, host)| defendants(leg, role, host))
}

/// When, and how many packets the capture would have to lack for the charge to be false.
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
