//! Every rule, in the order in which `explain` lists them.

use super::rule::Rule;
use super::{
    ack_missing, against_sdp, burst_overrun, call_refused, deny_while_idle, early_revoke,
    floor_conflict, grant_unrequested, idle_while_held, indicator_mismatch, media_not_forwarded,
    media_without_floor, notification_missing, queue_forgotten, queue_order, release_unanswered,
    repeated, request_unanswered, sequence_stuck, slow_access, speech_format, taken_mismatch,
    taken_missing, unreachable, wrong_direction,
};
use crate::finding::Code;

pub(super) static RULES: [&Rule; 25] = [
    &ack_missing::RULE,
    &request_unanswered::RULE,
    &release_unanswered::RULE,
    &slow_access::RULE,
    &early_revoke::RULE,
    &burst_overrun::RULE,
    &media_without_floor::RULE,
    &media_not_forwarded::RULE,
    &speech_format::RULE,
    &floor_conflict::RULE,
    &idle_while_held::RULE,
    &deny_while_idle::RULE,
    &taken_missing::RULE,
    &taken_mismatch::RULE,
    &sequence_stuck::RULE,
    &queue_forgotten::RULE,
    &queue_order::RULE,
    &grant_unrequested::RULE,
    &against_sdp::RULE,
    &indicator_mismatch::RULE,
    &unreachable::RULE,
    &call_refused::RULE,
    &notification_missing::RULE,
    &wrong_direction::RULE,
    &repeated::RULE,
];

/// A rule's place in [`RULES`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct RuleId(pub usize);

impl RuleId {
    pub fn rule(self) -> &'static Rule {
        RULES[self.0]
    }
}

/// The codes of all findings: those in single messages, and then those across messages.
pub(crate) fn all_codes() -> impl Iterator<Item = Code> + Clone {
    Code::IN_MESSAGES.iter().copied().chain(RULES.iter().map(|rule| rule.code()))
}
