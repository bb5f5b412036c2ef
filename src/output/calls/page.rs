//! The text of `calls`.

use super::tables::CallTables;
use crate::output::clock::Clock;
use crate::output::counts::Counts;
use crate::output::diagnostic::push_trust;
use crate::output::kpi::LOWER_BOUND;
use crate::output::style::{self, Look, Margin};

/// `amiss` says what limits the trust in the capture.
pub(crate) fn push(
    out: &mut String,
    calls: &CallTables<'_>,
    amiss: &[String],
    findings: &Counts,
    clock: &Clock,
    look: Look,
) {
    let paragraph = |out: &mut String, style, text: &str| {
        look.paragraph(out, &Margin::hanging("", ""), (style, usize::MAX), text);
        out.push('\n');
    };
    paragraph(out, style::STRONG, &calls.in_words());
    for (excerpt, remark) in calls.tables(clock, usize::MAX) {
        excerpt.table.push(out, look);
        if let Some(remark) = remark {
            paragraph(out, style::FAINT, remark);
        }
    }
    let access = calls.access();
    if !access.rows.is_empty() {
        access.push(out, look);
        paragraph(out, style::FAINT, LOWER_BOUND);
    }
    for remark in calls.remarks() {
        paragraph(out, style::PLAIN, &remark);
    }
    if !amiss.is_empty() {
        push_trust(out, "the capture", amiss, look);
    }
    findings.table("Findings ('check' shows where)").push(out, look);
}
