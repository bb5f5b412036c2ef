//! One client's control channel, and all that is known of that client from it.

mod grants;
mod journal;
mod permission;
mod requests;
mod sessions;
mod speech;
mod state;

pub(crate) use super::correlate::agreement::Agreement;
pub(super) use super::correlate::ends::{End, Ends, Mode};
pub(crate) use super::correlate::talker::{Sameness, Talker};
pub(super) use super::correlate::user::User;
pub(crate) use grants::{BurstEnd, Grant, Proof};
pub(crate) use journal::LegMessage;
pub(super) use journal::PreviousTaken;
pub(crate) use permission::Permission;
pub(super) use requests::Silence;
pub(crate) use requests::{FloorRequest, Outcome};
pub(crate) use sessions::Session;
pub(super) use speech::{Spurt, UplinkRtp};
pub(super) use state::CallMembership;
pub(crate) use state::Leg;
