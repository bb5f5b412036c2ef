//! Who and where a leg is: its ends, its user, its dialog and its calls.

use super::agreement::Agreement;
use super::ends::{End, Ends, Mode};
use super::sessions::Sessions;
use super::talker::Talker;
use super::user::User;
use crate::analysis::ids::{CallKey, HopId, LegId};
use crate::analysis::located::PartyAtFault;
use crate::evidence::{FloorFields, Role, Stamp};
use crate::time::Time;

/// The time that a leg spent in one call.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CallMembership {
    pub call: CallKey,
    pub since: Stamp,
    /// Its first message, or a grant in SDP.
    pub first: Option<Stamp>,
    pub left: Option<Stamp>,
    /// A Connect has named the call.
    pub is_connected: bool,
}

pub(crate) struct Identity {
    pub id: LegId,
    pub ends: Ends,
    pub user: User,
    pub agreement: Option<Agreement>,
    pub hops: Vec<HopId>,
    /// A pre-established session has one for each call.
    pub memberships: Vec<CallMembership>,
    pub sessions: Sessions,
    /// By the end of its dialog.
    pub ended: Option<Stamp>,
    /// When an end last got another port.
    pub moved: Option<Time>,
    /// The last REFER for a call, which may ask for the floor as the session's SDP did.
    pub referred: Option<Stamp>,
    /// The header SSRC and the Message Sequence Number of the last Floor Taken or Floor Idle.
    pub last_numbered: Option<(Option<u32>, u16)>,
}

impl Identity {
    pub fn new(id: LegId, ends: Ends) -> Self {
        Self {
            id,
            ends,
            user: User::default(),
            agreement: None,
            hops: Vec::new(),
            memberships: Vec::new(),
            sessions: Sessions::default(),
            ended: None,
            moved: None,
            referred: None,
            last_numbered: None,
        }
    }

    pub fn has_messages(&self) -> bool {
        self.ends.sent(Role::Client) + self.ends.sent(Role::Server) > 0
    }

    /// Whether it has a dialog whose SDP does not show the client's control port.
    pub fn is_matched_by_host(&self) -> bool {
        self.agreement.as_ref().is_some_and(|agreement| {
            let declared = agreement.declared(Role::Client).and_then(|it| it.control);
            self.ends.endpoints(Role::Client).all(|seen| Some(seen) != declared)
        })
    }

    /// The call that it is in now.
    pub fn call(&self) -> Option<CallKey> {
        self.memberships
            .last()
            .filter(|membership| membership.left.is_none())
            .map(|membership| membership.call)
    }

    pub fn membership_at(&self, time: Time) -> Option<&CallMembership> {
        self.memberships
            .iter()
            .rev()
            .find(|membership| membership.since.time <= time)
            .or(self.memberships.first())
    }

    /// Whether the call that it was in at `from` was over for it by `to`.
    pub fn has_left(&self, from: Time, to: Time) -> bool {
        self.membership_at(from)
            .and_then(|membership| membership.left)
            .is_some_and(|left| left.time <= to)
    }

    /// Whether a message goes against the direction that the specification gives it.
    pub fn is_wrong_direction(&self, sender: End, fields: &FloorFields) -> bool {
        fields.sender.is_some_and(|role| role != self.ends.role(sender))
    }

    pub fn party_at_fault(&self, role: Role) -> PartyAtFault {
        let is_known = self.ends.mode() != Mode::OffNetwork;
        PartyAtFault { role: is_known.then_some(role), endpoint: self.ends.endpoint(role) }
    }

    /// The client, if this is the SSRC in its Floor Granted.
    pub fn talker(&self, granted: Option<u32>) -> Talker {
        self.user.talker().with_ssrcs(granted, self.ends.ssrc(Role::Client))
    }

    /// Whether a message shows, with no SIP to say so, that the ports now serve another call: it
    /// comes under another SSRC, and its number has gone back.
    pub fn is_counted_afresh(&self, fields: &FloorFields) -> bool {
        self.agreement.is_none()
            && self.last_numbered.is_some_and(|(ssrc, _)| ssrc != fields.header_ssrc)
            && self.number_step(fields).is_some_and(|step| step < -1)
    }

    /// How far the Message Sequence Number has moved since the last message that had one.
    pub fn number_step(&self, fields: &FloorFields) -> Option<i16> {
        let (_, before) = self.last_numbered?;
        Some(fields.sequence?.wrapping_sub(before).cast_signed())
    }
}
