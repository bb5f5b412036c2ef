//! What SIP and SDP settled for a leg.

use std::sync::Arc;

use super::link::Link;
use crate::evidence::{Role, Stamp};
use crate::sip::{Negotiation, Parameters, SdpSide, Side};

#[derive(Clone, Debug)]
pub(crate) struct Agreement {
    pub negotiation: Arc<Negotiation>,
    pub client: Side,
    /// Why the dialog is taken for this leg's.
    pub link: Link,
    /// When the leg's first offer or answer was seen, and its latest change.
    pub began: Stamp,
    pub changed: Stamp,
}

impl Agreement {
    pub fn offerer(&self) -> Role {
        if self.client == Side::Offerer { Role::Client } else { Role::Server }
    }

    pub fn declared(&self, by: Role) -> Option<&SdpSide> {
        let Negotiation { offer, answer, .. } = &*self.negotiation;
        if by == self.offerer() { offer.as_ref() } else { answer.as_ref() }
    }

    /// The answer's, which are what holds.
    pub fn parameters(&self) -> Option<Parameters> {
        self.negotiation.answer.as_ref().map(|answer| answer.parameters)
    }

    #[inline]
    pub fn clock_rate(&self) -> Option<u32> {
        let Negotiation { offer, answer, .. } = &*self.negotiation;
        answer.iter().chain(offer).find_map(|declaration| declaration.clock_rate)
    }

    pub(super) fn swap_roles(&mut self) {
        self.client = if self.client == Side::Offerer { Side::Answerer } else { Side::Offerer };
    }
}
