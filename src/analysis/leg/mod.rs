//! One client's control channel, and all that is known of that client from it.

mod agreement;
mod ends;
mod grants;
mod identity;
mod journal;
mod permission;
mod requests;
mod sessions;
mod speech;
mod state;

pub(crate) use agreement::Agreement;
pub(super) use ends::{End, Ends, Mode};
pub(crate) use grants::{BurstEnd, Grant, Proof};
pub(super) use identity::User;
pub(crate) use identity::same_user;
pub(crate) use journal::LegMessage;
pub(super) use journal::PreviousTaken;
pub(crate) use permission::Permission;
pub(super) use requests::Silence;
pub(crate) use requests::{FloorRequest, Outcome};
pub(crate) use sessions::Session;
pub(super) use speech::{Spurt, UplinkRtp};
pub(super) use state::CallMembership;
pub(crate) use state::Leg;
