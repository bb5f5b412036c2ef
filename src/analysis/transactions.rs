//! Joins each SIP transaction to its leg, its call and its first grant.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ids::LegId;
use super::leg::Leg;
use super::results::{LegSummary, LinkedTransaction};
use crate::sip::{CallId, DialogId, Disposition, Purpose, Transaction};

/// The legs that each dialog has had.
pub(super) struct LegsOfDialogs(FxHashMap<CallId, Vec<(DialogId, LegId)>>);

impl LegsOfDialogs {
    pub fn of(legs: &[Leg]) -> Self {
        let mut by_call: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for leg in legs {
            for &dialog in &leg.dialogs {
                by_call.entry(dialog.call).or_default().push((dialog, leg.id));
            }
        }
        Self(by_call)
    }

    /// The legs of a transaction that asked for a call and was not accepted.
    pub fn legs_if_failed(&self, transaction: &Transaction) -> impl Iterator<Item = LegId> {
        let has_failed = transaction.purpose == Purpose::Call && transaction.status >= Some(300);
        self.legs(transaction.dialog).filter(move |_| has_failed)
    }

    fn legs(&self, dialog: DialogId) -> impl Iterator<Item = LegId> {
        let of_call = self.0.get(&dialog.call).into_iter().flatten();
        of_call.filter(move |(it, _)| it.covers(dialog) || dialog.covers(*it)).map(|&(_, leg)| leg)
    }
}

/// In the order of their requests. `unlisted` has the calls of the legs that had no message.
pub(super) fn link_transactions(
    transactions: Vec<Arc<Transaction>>,
    dialogs: &LegsOfDialogs,
    legs: &[LegSummary],
    unlisted: &FxHashMap<LegId, usize>,
) -> Vec<LinkedTransaction> {
    let by_id: FxHashMap<_, _> = legs.iter().map(|leg| (leg.id, leg)).collect();
    let leg_of = |dialog| dialogs.legs(dialog).find_map(|id| by_id.get(&id).copied());
    let mut linked: Vec<_> =
        transactions.into_iter().map(|it| link(leg_of(it.dialog), it)).collect();
    for it in linked.iter_mut().filter(|it| it.leg.is_none()) {
        it.call = dialogs.legs(it.transaction.dialog).find_map(|id| unlisted.get(&id).copied());
    }
    linked.sort_by_key(|it| it.transaction.request.frame);
    linked
}

fn link(leg: Option<&LegSummary>, transaction: Arc<Transaction>) -> LinkedTransaction {
    let frame = transaction.request.frame;
    let starts_call = transaction.purpose == Purpose::Call;
    let has_failed = transaction.disposition().is_some_and(|it| it != Disposition::Accepted);
    let call = leg.and_then(|leg| match transaction.purpose {
        Purpose::PreEstablish => None,
        Purpose::Call if has_failed => None,
        Purpose::Call => {
            let earlier = leg.memberships.partition_point(|&(from, _)| from < frame);
            leg.memberships.get(earlier).map(|&(_, call)| call)
        }
        _ => Some(leg.call_at(frame)),
    });
    let first_grant = leg.filter(|_| starts_call).and_then(|leg| {
        let later = &leg.bursts[leg.bursts.partition_point(|burst| burst.grant.frame < frame)..];
        later.first().filter(|burst| Some(burst.call) == call && !burst.inferred).map(|it| it.grant)
    });
    LinkedTransaction { transaction, leg: leg.map(|leg| leg.id), call, first_grant }
}
