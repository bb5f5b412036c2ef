//! Decides who is who.

pub(super) mod agreement;
pub(super) mod call_links;
pub(super) mod calls;
pub(super) mod dialogs;
pub(super) mod ends;
pub(super) mod identity;
mod index;
pub(super) mod legs;
pub(super) mod sessions;
pub(super) mod talker;
pub(super) mod user;
