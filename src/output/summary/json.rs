//! The JSON record of `summary`.

use std::collections::BTreeMap;

use serde::Serialize;

use super::text::Summary;
use crate::events::Tally;
use crate::evidence::CaptureStats;
use crate::net::Skip;
use crate::output::{clock, records};

#[derive(Serialize)]
struct SummaryRecord<'a> {
    file: &'a str,
    format: &'a str,
    frames: u64,
    messages: u64,
    frames_with_messages: u64,
    first_time: Option<String>,
    last_time: Option<String>,
    by_message: Vec<MessageCount>,
    findings: BTreeMap<&'static str, u64>,
    tunnels: &'a BTreeMap<&'static str, u64>,
    searched: u64,
    lines_passed_over: u64,
    skipped: Vec<SkipCount>,
    trust: TrustRecord<'a>,
}

#[derive(Serialize)]
struct TrustRecord<'a> {
    #[serde(flatten)]
    figures: &'a CaptureStats,
    remarks: Vec<String>,
}

#[derive(Serialize)]
struct MessageCount {
    protocol: &'static str,
    message: Option<&'static str>,
    count: u64,
}

#[derive(Serialize)]
struct SkipCount {
    reason: &'static str,
    frames: u64,
    may_hide_messages: bool,
    text: String,
}

pub(crate) fn push(out: &mut String, file: &str, format: &str, tally: &Tally, summary: &Summary) {
    let skipped = |(skip, frames): (Skip, u64)| SkipCount {
        reason: skip.key(),
        frames,
        may_hide_messages: skip.is_blind_spot(),
        text: skip.describe(),
    };
    records::push_line(
        out,
        &SummaryRecord {
            file,
            format,
            frames: tally.frames,
            messages: summary.selected(),
            frames_with_messages: tally.frames_with_messages,
            first_time: tally.first.map(|time| clock::utc(time, 9)),
            last_time: tally.last.map(|time| clock::utc(time, 9)),
            by_message: summary
                .messages
                .iter()
                .map(|(&(protocol, message), &count)| MessageCount { protocol, message, count })
                .collect(),
            findings: summary.findings.iter().map(|(code, count)| (code.name(), count)).collect(),
            tunnels: &tally.tunnels,
            searched: tally.searched,
            lines_passed_over: tally.lines_passed_over,
            skipped: tally.skipped.iter().map(skipped).collect(),
            trust: TrustRecord { figures: &summary.trust, remarks: summary.trust.in_words() },
        },
    );
}
