//! What a capture holds, and what was skipped and why.

pub(crate) mod json;
mod text;

pub(super) use text::time_span;
pub(crate) use text::{Summary, searched};
