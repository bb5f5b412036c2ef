//! The tables of who had the floor and who asked for it.

use super::rows::{Excerpt, Rows, lasting, shown};
use crate::analysis::{Burst, Outcome, Request};
use crate::output::table::Align::{Left, Prose, Right};
use crate::output::write::put;

pub(super) fn bursts(rows: Rows<'_>) -> Excerpt {
    let bursts = rows.in_order(|leg| &leg.bursts, |burst| (burst.call, Some(burst.grant)));
    let columns = [
        ("Call", Right),
        ("Frame", Right),
        ("Time", Right),
        ("Talker", Left),
        ("Held", Right),
        ("Limit", Right),
        ("Ended", Prose),
    ];
    let mut time = rows.timer();
    rows.table("Talk bursts", columns, bursts, |(leg, name, burst)| {
        [
            burst.call.to_string(),
            grant_frame(burst),
            time(leg.timed.then_some(burst.grant.time)),
            name.into(),
            lasting(burst.length().filter(|_| leg.timed)),
            shown(burst.limit.map(|seconds| format!("{seconds} s"))),
            burst_end(burst),
        ]
    })
}

/// That of a grant which is only inferred is the frame of its first sign, marked as such.
pub(crate) fn grant_frame(burst: &Burst) -> String {
    format!("{}{}", if burst.inferred { "~" } else { "" }, burst.grant.frame)
}

/// `revoked (Media burst too long), frame 2077`
pub(crate) fn burst_end(burst: &Burst) -> String {
    let mut words = burst.ended.describe().to_owned();
    if let Some(cause) = burst.cause {
        put!(&mut words, " ({cause})");
    }
    if let Some(end) = burst.end {
        put!(&mut words, ", frame {}", end.frame);
    }
    let remarks = [
        (burst.implicit, "; granted in SDP"),
        (burst.inferred, "; the grant is inferred"),
        (burst.shared, "; shared floor"),
    ];
    for (applies, remark) in remarks {
        if applies {
            words.push_str(remark);
        }
    }
    words
}

pub(super) fn requests(rows: Rows<'_>) -> Excerpt {
    let requests = rows.in_order(|leg| &leg.requests, |request| (request.call, Some(request.sent)));
    let columns = [
        ("Call", Right),
        ("Frame", Right),
        ("Time", Right),
        ("From", Left),
        ("Priority", Right),
        ("Waited", Right),
        ("Outcome", Prose),
    ];
    let mut time = rows.timer();
    rows.table("Requests", columns, requests, |(leg, name, request)| {
        [
            request.call.to_string(),
            request.sent.frame.to_string(),
            time(leg.timed.then_some(request.sent.time)),
            name.into(),
            shown(request.priority),
            lasting(request.wait().filter(|_| leg.timed)),
            request_outcome(request),
        ]
    })
}

/// `queued, then granted, frame 488`
pub(crate) fn request_outcome(request: &Request) -> String {
    let mut words = String::new();
    if request.implicit {
        words.push_str("asked in SDP, ");
    }
    if request.repeats > 0 {
        put!(&mut words, "sent {} times, ", request.repeats + 1);
    }
    if request.queued {
        words.push_str("queued, then ");
    }
    words.push_str(request.outcome.name());
    match (request.cause, request.outcome, request.answer) {
        (Some(cause), ..) => put!(&mut words, " ({cause})"),
        (None, Outcome::Denied, _) => words.push_str(" (no cause given)"),
        (None, Outcome::Granted, None) => words.push_str(" (the grant was not captured)"),
        _ => {}
    }
    if let Some(answer) = request.answer {
        put!(&mut words, ", frame {}", answer.frame);
    }
    words
}
