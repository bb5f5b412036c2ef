//! Joins each SIP transaction to its leg, its call and its first grant.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::model::Archive;
use super::results::{LegSummary, LinkedTransaction};
use crate::sip::{Disposition, Purpose, Transaction};

pub(super) fn exchanges(archive: Archive, legs: &[LegSummary]) -> Vec<LinkedTransaction> {
    let by_id: FxHashMap<_, _> = legs.iter().map(|leg| (leg.id, leg)).collect();
    let leg_of = |transaction: &Transaction| {
        let dialog = transaction.dialog;
        let dialogs = archive.dialogs.get(&dialog.call)?.iter();
        let mut own = dialogs.filter(|(it, _)| it.covers(dialog) || dialog.covers(*it));
        own.find_map(|(_, id)| by_id.get(id).copied())
    };
    let mut exchanges: Vec<_> = archive
        .transactions
        .iter()
        .map(|transaction| exchange(transaction.clone(), leg_of(transaction)))
        .collect();
    exchanges.sort_by_key(|exchange| exchange.transaction.request.frame);
    exchanges
}

fn exchange(transaction: Arc<Transaction>, leg: Option<&LegSummary>) -> LinkedTransaction {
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
