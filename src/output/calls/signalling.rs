//! The tables of SIP: what was refused, how soon a caller could talk, and every transaction.

use std::collections::HashSet;

use super::rows::{Excerpt, Rows, lasting, shown};
use crate::analysis::Exchange;
use crate::output::names::sip_client_name;
use crate::output::table::Align::{Left, Prose, Right};

pub(super) fn refused(rows: Rows<'_>) -> Excerpt {
    let refused = rows.exchanges.iter().filter(|it| it.transaction.is_refused());
    table(rows, "Refused calls", refused.collect())
}

pub(super) fn transactions(rows: Rows<'_>) -> Excerpt {
    table(rows, "SIP", rows.exchanges.iter().collect())
}

fn table(rows: Rows<'_>, title: &'static str, exchanges: Vec<&Exchange>) -> Excerpt {
    let columns = [
        ("Call", Right),
        ("Frame", Right),
        ("Time", Right),
        ("User", Left),
        ("Request", Prose),
        ("Took", Right),
        ("Outcome", Prose),
    ];
    let mut time = rows.timer();
    rows.table(title, columns, exchanges, |Exchange { transaction, call, .. }| {
        [
            shown(*call),
            transaction.request.frame.to_string(),
            time(Some(transaction.request.time)),
            sip_client_name(transaction, rows.hosts),
            transaction.request_in_words(),
            lasting(transaction.time_taken()),
            transaction.outcome_in_words(),
        ]
    })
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
    rows.table("Call set-up", columns, granted, |(Exchange { transaction, call, .. }, grant)| {
        let wait = Some(grant.time - transaction.request.time).filter(|wait| wait.0 >= 0);
        let how =
            if pressed_for.contains(&grant.frame) { "on a later request" } else { "with the call" };
        [
            shown(*call),
            transaction.request.frame.to_string(),
            sip_client_name(transaction, rows.hosts),
            transaction.method.name().into(),
            lasting(transaction.time_taken()),
            lasting(wait),
            format!("{how}, frame {}", grant.frame),
        ]
    })
}
