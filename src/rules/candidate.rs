//! What a rule alleges, and what that rests on.

use std::sync::Arc;

use crate::analysis::{Anchor, Leg, LegId, LegMessage, PartyAtFault, Role};
use crate::events::Origin;
use crate::evidence::Period;
use crate::finding::Clause;
use crate::protocol::Message;
use crate::time::Interval;

/// No more frames than this are named as evidence.
const MAX_FRAMES: usize = 11;

/// How a capture that is less than perfect could have brought a charge about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Basis {
    /// It could not: the charge is about what the messages say.
    Content,
    /// By a wrong time or order in this period.
    Timing(Period),
    /// Also by lacking a message that would be an excuse. Only known loss makes that likely.
    Context(Period),
    /// By lacking this many packets. Any capture may lack one.
    Absence(Period, u32),
}

pub(super) struct Candidate {
    pub anchor: Anchor,
    pub message: Option<Arc<(Origin, Message)>>,
    pub text: String,
    pub clause: Option<Clause>,
    pub frames: Vec<u64>,
    pub leg: Option<LegId>,
    pub at_fault: Option<PartyAtFault>,
    pub basis: Basis,
    /// By how much a time passes its limit.
    pub margin: Option<Interval>,
    /// The side whose messages the capture must hold, on this leg, and has not so far.
    pub lacks: Option<Role>,
    /// A doubt that the rule has itself.
    pub doubt: Option<&'static str>,
}

impl Candidate {
    pub fn new(anchor: Anchor, text: String) -> Self {
        Self {
            anchor,
            message: None,
            text,
            clause: None,
            frames: vec![anchor.frame],
            leg: None,
            at_fault: None,
            basis: Basis::Content,
            margin: None,
            lacks: None,
            doubt: None,
        }
    }

    pub fn on(message: &LegMessage, text: String) -> Self {
        Self {
            message: message.message.clone(),
            leg: Some(message.leg),
            ..Self::new(message.anchor, text)
        }
    }

    /// Lays it on one end of a leg, which need not be the leg of the message.
    pub fn against(mut self, role: Role, leg: &Leg) -> Self {
        self.leg = Some(leg.id);
        self.at_fault = Some(leg.party_at_fault(role));
        self
    }

    pub fn citing(mut self, frames: impl IntoIterator<Item = u64>) -> Self {
        self.frames.extend(frames.into_iter().take(MAX_FRAMES - 1));
        self.frames.sort_unstable();
        self.frames.dedup();
        self
    }

    pub fn resting_on(mut self, basis: Basis) -> Self {
        self.basis = basis;
        self
    }

    pub fn by_margin(mut self, margin: Interval) -> Self {
        self.margin = Some(margin);
        self
    }

    /// It holds only if the capture has what this side of the leg sends.
    pub fn needing(mut self, role: Role, leg: &Leg) -> Self {
        self.lacks = (leg.ends.sent(role) == 0).then_some(role);
        self
    }

    pub fn doubted_if(mut self, condition: bool, doubt: &'static str) -> Self {
        if condition {
            self.doubt = Some(doubt);
        }
        self
    }
}
