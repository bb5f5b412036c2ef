//! One client's dealings with the floor: its requests and its talk bursts.

mod bursts;
mod requests;

pub(crate) use bursts::{Burst, BurstEnd};
pub(super) use bursts::{Bursts, Lost};
pub(super) use requests::Requests;
pub(crate) use requests::{Outcome, Request};

use super::Anchor;
pub(crate) use crate::time::Moment;

impl From<Anchor> for Moment {
    fn from(anchor: Anchor) -> Self {
        Self { frame: anchor.frame, time: anchor.time }
    }
}
