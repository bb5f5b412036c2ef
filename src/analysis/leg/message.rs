//! A control message as the rules get it.

use std::sync::Arc;

use super::acks::AckPart;
use super::permission::Permission;
use crate::analysis::correlate::{End, Talker};
use crate::analysis::ids::{BurstId, LegId};
use crate::analysis::located::Anchor;
use crate::events::Origin;
use crate::evidence::{FloorFields, Stamp};
use crate::protocol::Message;

/// What a Floor Taken said.
#[derive(Clone, Debug)]
pub(crate) struct PreviousTaken {
    pub frame: u64,
    pub talker: Talker,
    pub sequence: Option<u16>,
    pub header_ssrc: Option<u32>,
}

/// A message, with what the model knew when it came.
#[derive(Debug)]
pub(crate) struct LegMessage {
    pub at: Stamp,
    pub anchor: Anchor,
    pub leg: LegId,
    pub sender: End,
    pub fields: FloorFields,
    /// The first send, if this is a repeat.
    pub repeats: Option<Stamp>,
    pub ack: AckPart,
    /// The client's, before this message.
    pub permission: Permission,
    /// It is the first to tell any leg of the call that the floor is idle, or who has it.
    pub is_first_announcement: bool,
    pub is_first_of_sender: bool,
    /// Its Floor Indicator, or its lack of one, is not as in the last such message of its sender.
    pub has_new_urgency: bool,
    /// It goes the wrong way, or the roles are not yet clear.
    pub may_be_wrong_direction: bool,
    /// Of a Floor Taken: the talker's burst, and the Floor Taken before it on this leg.
    pub burst: Option<BurstId>,
    pub taken_before: Option<Box<PreviousTaken>>,
    pub message: Option<Arc<(Origin, Message)>>,
}
