//! The findings across messages.
//!
//! A rule is one file: what it finds, why, on what evidence, and its tests. It is triggered by a
//! change of the model, waits, and asks the model what came of it. It does not decide whether the
//! capture proves the finding: it names what that rests on, and [`confidence`] decides.

mod candidate;
mod confidence;
mod engine;
mod list;
mod premise;
mod rule;

mod ack_missing;
mod against_sdp;
mod burst_overrun;
mod call_refused;
mod deny_while_idle;
mod early_revoke;
mod floor_conflict;
mod grant_unrequested;
mod idle_while_held;
mod indicator_mismatch;
mod media_not_forwarded;
mod media_without_floor;
mod notification_missing;
mod queue_forgotten;
mod queue_order;
mod release_unanswered;
mod repeated;
mod request_unanswered;
mod sequence_stuck;
mod slow_access;
mod speech_format;
mod taken_mismatch;
mod taken_missing;
mod unreachable;
mod wrong_direction;

pub(crate) use engine::{RuleEngine, RuleOptions};
pub(crate) use list::all_codes;
