//! What a capture holds, and what was skipped and why.

pub(crate) mod json;
mod text;

pub(crate) use text::{Summary, remark, searched};
pub(super) use text::{skipped, time_span};
