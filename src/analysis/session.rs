//! Calls over a pre-established session, from Connect to Disconnect.

use std::sync::Arc;

use super::Anchor;
use super::facts::{Cause, Facts, Kind};
use super::floor::Moment;

#[derive(Clone, Debug)]
pub(crate) struct Session {
    /// `None` if the capture starts later.
    pub connect: Option<Moment>,
    pub identity: Option<Arc<str>>,
    pub kind: Option<Cause>,
    pub group: Option<Arc<str>>,
    pub inviter: Option<Arc<str>>,
    /// The Reason Code with which the client acknowledged the Connect.
    pub answer: Option<Cause>,
    pub disconnect: Option<Moment>,
    pub cause: Option<Cause>,
}

#[derive(Default)]
pub(super) struct Sessions(pub Vec<Session>);

impl Sessions {
    /// Says whether the message starts a new call.
    pub fn message(&mut self, facts: &Facts<'_>, anchor: Anchor, history: bool) -> bool {
        let current = self.0.last_mut();
        let same = current.as_ref().is_some_and(|session| {
            facts.session.is_none() || session.identity.as_deref() == facts.session.as_deref()
        });
        let (connect, disconnect) = match (facts.kind, current) {
            (Kind::Acknowledge, Some(session)) if session.disconnect.is_none() => {
                session.answer = session.answer.or(facts.cause);
                return false;
            }
            (Kind::Connect, Some(session)) if same && session.disconnect.is_none() => return false,
            (Kind::Disconnect, Some(session)) if same => {
                session.disconnect.get_or_insert(anchor.into());
                session.cause = session.cause.or(facts.cause);
                return false;
            }
            (Kind::Connect, _) => (Some(anchor.into()), None),
            (Kind::Disconnect, _) => (None, Some(anchor.into())),
            _ => return false,
        };
        if !history {
            self.0.clear();
        }
        let [identity, group, inviter] = [&facts.session, &facts.group, &facts.inviter]
            .map(|text| text.as_deref().map(Arc::from));
        self.0.push(Session {
            connect,
            identity,
            kind: facts.session_type,
            group,
            inviter,
            answer: None,
            disconnect,
            cause: facts.cause,
        });
        connect.is_some()
    }
}
