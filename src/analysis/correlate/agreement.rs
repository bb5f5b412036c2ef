//! What SIP and SDP settled for a leg.

use std::sync::Arc;

use super::link::Link;
use crate::evidence::Stamp;
use crate::role::Role;
use crate::sip::{Negotiation, Parameters, SdpSide, Side};
use crate::time::Time;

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

    /// Of what the client sends. It should use the server's payload types, and may use its own.
    #[inline]
    pub fn clock_rate(&self, payload_type: u8) -> Option<u32> {
        let rate = |role| self.declared(role)?.formats.get(payload_type)?.clock_rate;
        rate(Role::Server).or_else(|| rate(Role::Client))
    }

    /// Whether the SDP may have forbidden speech to the client at any time since this.
    pub fn may_be_on_hold(&self, since: Time) -> bool {
        let Negotiation { offer, answer, .. } = &*self.negotiation;
        self.changed.time > since || offer.iter().chain(answer).any(|side| side.is_on_hold)
    }

    pub(super) fn swap_roles(&mut self) {
        self.client = if self.client == Side::Offerer { Side::Answerer } else { Side::Offerer };
    }
}
