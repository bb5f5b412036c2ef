//! A model of what the capture shows: users, legs, calls, each call's floor, and speech.
//!
//! It takes settled events, keeps what they say, and tells of each [`Change`]. It judges nothing:
//! the rules ask it. What it cannot know it leaves unknown.

mod access;
mod call;
mod calls;
mod change;
mod exchanges;
mod hops;
mod ids;
mod index;
mod leg;
mod legs;
mod model;
mod numbering;
mod placed;
mod steps;
mod story;
mod talkers;
mod telling;
pub(crate) mod timing;

pub(crate) use access::{AccessTimes, Spread};
pub(crate) use call::{Call, Floor};
pub(crate) use change::{Change, Response};
pub(crate) use ids::{CallKey, LegId};
pub(crate) use leg::{
    Agreement, BurstEnd, Grant, Heard, Leg, Outcome, Permission, Press, Session, same_user,
};
pub(crate) use model::{History, Model};
pub(crate) use placed::{Anchor, Culprit, Placed, Seen};
pub(crate) use story::{Burst, Exchange, LegStory, Listener, Request, Story};

pub(crate) use crate::evidence::{Cause, Role};
pub(crate) use crate::time::Moment;
