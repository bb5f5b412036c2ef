//! Where things lie: messages in a payload, and fields in a message. Nothing here writes to the
//! tree, so a reading can be tried before it is taken.
//!
//! Each file uses only those before it: `octets`, `syntax`, `plausible`, `start`, `legacy`, `body`,
//! `recoded`, `lookahead`, `dialect`, `queue`, `extent` and `protection`. `elements` does all
//! that for MONP.

pub(super) mod body;
pub(super) mod dialect;
pub(super) mod elements;
pub(super) mod extent;
pub(super) mod legacy;
pub(super) mod lookahead;
pub(super) mod octets;
pub(super) mod plausible;
pub(super) mod protection;
pub(super) mod queue;
mod recoded;
pub(super) mod start;
pub(super) mod syntax;
