//! What `calls` shows, and the report with it.

mod floor;
mod legs;
mod page;
mod rows;
mod signalling;
mod speech;
mod tables;

pub(crate) use floor::{burst_end, grant_frame, request_outcome};
pub(crate) use legs::groups;
pub(crate) use page::push;
pub(crate) use speech::{reach, unreached};
pub(crate) use tables::CallTables;

pub(crate) use super::kpi::LOWER_BOUND;
