//! One client's control channel, and all that is known of that client from it.

mod agreement;
mod ends;
mod grants;
mod identity;
mod journal;
mod permission;
mod presses;
mod sessions;
mod speech;
mod state;

pub(crate) use agreement::Agreement;
pub(super) use ends::{End, Ends, Mode};
pub(crate) use grants::{BurstEnd, Grant, Proof};
pub(super) use identity::User;
pub(crate) use identity::same_user;
pub(crate) use journal::Heard;
pub(super) use journal::PreviousTaken;
pub(crate) use permission::Permission;
pub(super) use presses::Silence;
pub(crate) use presses::{Outcome, Press};
pub(crate) use sessions::Session;
pub(super) use speech::{Spurt, Voice};
pub(crate) use state::Leg;
pub(super) use state::Stay;
