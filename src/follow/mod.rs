//! Runs evidence, analysis and rules over the events of an input, and tells a view of the results.

mod follower;
mod inquiry;
mod picked;
mod update;

pub(crate) use follower::{Follower, Keep, Order};
pub(crate) use inquiry::Options;
pub(crate) use picked::Picked;
pub(crate) use update::{Followed, Update};
