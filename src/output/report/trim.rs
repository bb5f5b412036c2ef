//! Cuts the ladders of a report to size, keeping what shows the findings.

use super::sample::{Rank, Sample};
use crate::output::ladder::Ladder;

/// The rungs on each side of an example, which show what the others in its call saw.
const AROUND: usize = 4;

/// Leaves at most `budget` rungs, and no ladder without any.
pub(super) fn trim(ladders: &mut Vec<Ladder>, sample: &Sample, budget: usize) {
    let ranks: Vec<_> = ladders.iter().map(|ladder| ranks(ladder, sample)).collect();
    let mut order = Vec::new();
    for (number, (ladder, ranks)) in ladders.iter().zip(ranks).enumerate() {
        for (place, (rung, rank)) in ladder.rungs.iter().zip(ranks).enumerate() {
            order.push((rank, rung.arrow.frame, number, place));
        }
    }
    order.sort_unstable();
    let mut chosen: Vec<_> =
        order.iter().take(budget).map(|&(.., number, place)| (number, place)).collect();
    chosen.sort_unstable();
    for (number, ladder) in ladders.iter_mut().enumerate() {
        let mut gap = false;
        for (place, mut rung) in std::mem::take(&mut ladder.rungs).into_iter().enumerate() {
            if chosen.binary_search(&(number, place)).is_ok() {
                rung.follows_gap = std::mem::take(&mut gap);
                ladder.rungs.push(rung);
            } else {
                gap = true;
            }
        }
    }
    ladders.retain(|ladder| !ladder.rungs.is_empty());
}

fn ranks(ladder: &Ladder, sample: &Sample) -> Vec<Rank> {
    let mut ranks = Vec::new();
    for rung in &ladder.rungs {
        let best = rung.serials.iter().map(|&serial| sample.rank(serial)).min();
        let otherwise = if rung.arrow.findings.is_empty() { Rank::Plain } else { Rank::Evidence };
        ranks.push(best.unwrap_or(otherwise));
    }
    for (place, rung) in ladder.rungs.iter().enumerate() {
        if ranks[place] <= Rank::Evidence && !rung.arrow.findings.is_empty() {
            for rank in ranks.iter_mut().take(place + AROUND + 1).skip(place.saturating_sub(AROUND))
            {
                *rank = (*rank).min(Rank::Neighbour);
            }
        }
    }
    ranks
}
