//! Who and where a leg is: its ends, its user, its dialog and its calls.

use super::agreement::Agreement;
use super::ends::{End, Ends, Mode};
use super::link::{Link, Reason};
use super::sessions::Sessions;
use super::talker::Talker;
use super::user::User;
use crate::analysis::ids::{HopId, LegId, Member};
use crate::analysis::located::PartyAtFault;
use crate::evidence::{FloorFields, Stamp};
use crate::net::Route;
use crate::role::Role;
use crate::sip::DialogId;
use crate::time::Time;

/// How a leg's time in a call ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Departure {
    Bye,
    Disconnect,
    /// Another call began on its ports, or another leg took its place.
    Unknown,
}

/// The time that a leg spent in one call.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Membership {
    pub member: Member,
    pub since: Stamp,
    /// Its first message, or a grant in SDP.
    pub first: Option<Stamp>,
    pub left: Option<(Departure, Stamp)>,
    /// A Connect has named the call.
    pub is_connected: bool,
    /// When it was first granted the floor, or told of a talker.
    pub(super) first_talker: Option<Time>,
}

pub(crate) struct Identity {
    pub id: LegId,
    pub ends: Ends,
    pub user: User,
    pub agreement: Option<Agreement>,
    pub(super) hops: Vec<HopId>,
    /// Those of its hops, also of the ones that have ended.
    pub dialogs: Vec<DialogId>,
    /// A pre-established session has one for each call.
    pub memberships: Vec<Membership>,
    pub sessions: Sessions,
    /// By the end of its dialog.
    pub ended: Option<Stamp>,
    /// When an end last got another port or the leg took another's place, and what showed that it
    /// is the same client.
    pub moved: Option<(Stamp, Reason)>,
    /// Its change of port turned out to be another leg, so it holds the messages of two.
    pub is_mixed: bool,
    /// The route of the client's RTP, and what shows that it is the client's.
    pub speech: Option<(Route, Reason)>,
    /// The SSRC that the last Floor Granted gave the client.
    pub(super) granted_ssrc: Option<u32>,
    /// The last REFER for a call, which may ask for the floor as the session's SDP did.
    pub referred: Option<Stamp>,
    /// The header SSRC and the Message Sequence Number of the last Floor Taken or Floor Idle.
    pub(super) last_numbered: Option<(Option<u32>, u16)>,
}

impl Identity {
    pub(super) fn new(id: LegId, ends: Ends) -> Self {
        Self {
            id,
            ends,
            user: User::default(),
            agreement: None,
            hops: Vec::new(),
            dialogs: Vec::new(),
            speech: None,
            granted_ssrc: None,
            memberships: Vec::new(),
            sessions: Sessions::default(),
            ended: None,
            moved: None,
            is_mixed: false,
            referred: None,
            last_numbered: None,
        }
    }

    pub fn has_messages(&self) -> bool {
        self.ends.sent(Role::Client) + self.ends.sent(Role::Server) > 0
    }

    /// Its part in the call that it is in now.
    pub fn member(&self) -> Option<Member> {
        self.memberships.last().filter(|it| it.left.is_none()).map(|it| it.member)
    }

    /// Why it has its dialog.
    pub fn dialog_link(&self) -> Option<Link> {
        self.agreement.as_ref().map(|agreement| agreement.link)
    }

    pub fn has_guessed_dialog(&self) -> bool {
        self.dialog_link().is_some_and(Link::is_guess)
    }

    /// Whether it has ended because another leg took its place, or its ports.
    #[inline]
    pub fn is_replaced(&self) -> bool {
        self.ended.is_some()
            && matches!(
                self.memberships.last().and_then(|it| it.left),
                Some((Departure::Unknown, _))
            )
    }

    /// Whether it has had messages, and has not ended. A leg that only SDP has shown is not.
    pub(super) fn is_active(&self) -> bool {
        self.ended.is_none() && self.has_messages()
    }

    /// Keeps the last membership, session and dialog in any case.
    pub(super) fn forget_before(&mut self, time: Time) {
        let is_old = |it: &&Membership| it.left.is_some_and(|(_, left)| left.time < time);
        let old = self.memberships.iter().take_while(is_old).count();
        self.memberships.drain(..old.min(self.memberships.len().saturating_sub(1)));
        self.sessions.all.drain(..self.sessions.all.len().saturating_sub(1));
        self.dialogs.drain(..self.dialogs.len().saturating_sub(1));
    }

    pub fn membership_at(&self, time: Time) -> Option<&Membership> {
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
            .is_some_and(|(_, left)| left.time <= to)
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
    pub(super) fn is_counted_afresh(&self, fields: &FloorFields) -> bool {
        let has_gone_back = |((ssrc, before), now): ((Option<u32>, u16), u16)| {
            ssrc != fields.header_ssrc && now.wrapping_sub(before).cast_signed() < -1
        };
        self.agreement.is_none()
            && self.last_numbered.zip(fields.sequence).is_some_and(has_gone_back)
    }
}
