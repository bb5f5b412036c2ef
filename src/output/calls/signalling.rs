//! The tables of SIP: what was refused, how soon a caller could talk, and every transaction.

use std::collections::HashSet;

use super::rows::{Excerpt, Rows, lasting, shown};
use crate::analysis::LinkedTransaction;
use crate::output::names::sip_client_name;
use crate::output::sip;
use crate::output::table::Align::{Left, Prose, Right};

pub(super) fn refused(rows: Rows<'_>) -> (Excerpt, Option<&'static str>) {
    let refused = rows.exchanges.iter().filter(|it| it.transaction.is_refused());
    excerpt(rows, "Refused calls", refused.collect())
}

pub(super) fn transactions(rows: Rows<'_>) -> (Excerpt, Option<&'static str>) {
    excerpt(rows, "SIP", rows.exchanges.iter().collect())
}

/// The rows that `sip` would show, and their footnote.
fn excerpt(
    rows: Rows<'_>,
    title: &'static str,
    exchanges: Vec<&LinkedTransaction>,
) -> (Excerpt, Option<&'static str>) {
    let left_out = exchanges.len().saturating_sub(rows.limit);
    let shown = exchanges.into_iter().take(rows.limit);
    let (table, footnote) =
        sip::table(title, rows.exchanges, shown, &mut rows.clock.clone(), rows.start);
    (Excerpt { table, left_out }, footnote)
}

/// From the INVITE or REFER to the first grant to its client.
pub(super) fn set_up(rows: Rows<'_>) -> Excerpt {
    let requests = rows.legs.iter().flat_map(|leg| &leg.requests).filter(|it| !it.implicit);
    let pressed_for: HashSet<_> = requests.filter_map(|it| Some(it.answer?.frame)).collect();
    let granted = rows.exchanges.iter().filter_map(|it| Some((it, it.first_grant?)));
    let mut granted: Vec<_> = granted.collect();
    granted.sort_by_key(|(exchange, _)| exchange.call);
    let columns = [
        ("Call", Right),
        ("Frame", Right),
        ("User", Left),
        ("By", Left),
        ("Answer", Right),
        ("First grant", Right),
        ("Granted", Prose),
    ];
    rows.table("Call set-up", columns, granted, |(exchange, grant)| {
        let LinkedTransaction { transaction, call, .. } = exchange;
        let how =
            if pressed_for.contains(&grant.frame) { "on a later request" } else { "with the call" };
        [
            shown(*call),
            transaction.request.frame.to_string(),
            sip_client_name(transaction, rows.hosts),
            transaction.method.name().into(),
            lasting(transaction.time_taken()),
            lasting(sip::time_to_grant(exchange)),
            format!("{how}, frame {}", grant.frame),
        ]
    })
}
