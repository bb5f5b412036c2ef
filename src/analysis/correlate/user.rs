//! Who a client is. Its MCPTT ID and its identity in SIP are two things (TS 24.379 4.5).

use std::sync::Arc;

use super::talker::Talker;
use crate::uri::UserId;

#[derive(Clone, Debug, Default)]
pub(crate) struct User {
    /// The MCPTT ID in its dialog or its log-in.
    pub in_sip: Option<UserId>,
    /// The User ID in its own messages.
    pub in_messages: Option<UserId>,
    /// The MCPTT ID that other legs were told when this one had the floor.
    pub announced: Option<UserId>,
    /// In From or To.
    pub sip_identity: Option<UserId>,
}

impl User {
    fn stated(&self) -> Option<&UserId> {
        self.in_sip.as_ref().or(self.in_messages.as_ref())
    }

    /// The MCPTT ID if it is known, else the SIP identity.
    pub fn name(&self) -> Option<&Arc<str>> {
        let id = self.stated().or(self.announced.as_ref());
        id.or(self.sip_identity.as_ref()).map(|id| &id.text)
    }

    /// By all its names.
    pub fn talker(&self) -> Talker {
        let (stated, announced) = (self.stated(), self.announced.as_ref());
        Talker::named([stated.or(announced), announced, self.sip_identity.as_ref()])
    }

    /// Without what Floor Taken said of it, so that Floor Taken can be checked against it.
    pub fn by_own_word(&self) -> Talker {
        Talker::named([self.stated(), None, self.sip_identity.as_ref()])
    }
}
