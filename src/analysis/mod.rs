//! A model of what the capture shows: users, legs, calls, each call's floor, and speech.
//!
//! It takes settled events, keeps what they say, and tells of each [`Change`]. It finds no fault:
//! the rules ask it. What it cannot know it leaves unknown.

mod burst_streams;
mod change;
mod correlate;
mod floor;
mod ids;
mod kpi;
mod leg;
mod located;
mod model;
mod results;
mod speech_formats;
mod transactions;

pub(crate) use burst_streams::{BurstSpeech, BurstStreams, SpeechResults};
pub(crate) use change::{Change, NewGrant, Response};
pub(crate) use correlate::{Agreement, Link, Reason, Sameness, Session, Talker};
pub(crate) use floor::{Call, Floor};
pub(crate) use ids::{CallKey, LegId, Member};
pub(crate) use kpi::{Kpi, KpiFigures, KpiLimits, KpiScope};
pub(crate) use leg::{
    AckPart, BurstEnd, Entry, FloorRequest, Grant, Leg, LegMessage, Outcome, Permission, Proof,
};
pub(crate) use located::{Anchor, LocatedFinding, MessagePlacement, PartyAtFault};
pub(crate) use model::{History, Model};
pub(crate) use results::{Burst, LegSummary, LinkedTransaction, Listener, Request, Results};
pub(crate) use speech_formats::{FormatMismatch, Mismatch, SpeechFormats};

pub(crate) use crate::evidence::Cause;
pub(crate) use crate::time::Moment;
