//! Runs the analysis over the events of an input, and tells a view of what is selected.

mod follower;
mod picked;

pub(crate) use follower::{Followed, Follower, Keep, Update};
pub(crate) use picked::Picked;
