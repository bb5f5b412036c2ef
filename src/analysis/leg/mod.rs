//! One client's control channel, and all that is known of that client from it.

mod acks;
mod grants;
mod journal;
mod listening;
mod message;
mod permission;
mod requests;
mod speech;
mod state;

pub(crate) use acks::AckPart;
pub(crate) use grants::{BurstEnd, Grant, Proof};
pub(crate) use journal::Entry;
pub(crate) use message::LegMessage;
pub(crate) use permission::Permission;
pub(crate) use requests::{Closed, ClosedBy, FloorRequest, Outcome};
pub(super) use speech::Spurt;
pub(crate) use state::Leg;
