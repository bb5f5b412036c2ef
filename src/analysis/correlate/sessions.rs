//! Calls over a pre-established session, from Connect to Disconnect (TS 24.380 9).

use std::sync::Arc;

use super::membership::MAX_MEMBERSHIPS;
use crate::evidence::{Cause, FloorFields, Kind};
use crate::time::Moment;

#[derive(Clone, Debug)]
pub(crate) struct Session {
    /// Its number, once the capture has ended.
    pub call: usize,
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
pub(crate) struct Sessions {
    pub all: Vec<Session>,
    /// The client has left the last by SIP, which brings no Disconnect.
    pub is_left: bool,
}

impl Sessions {
    /// Says whether the message is a Connect that starts a call.
    pub fn message(&mut self, at: Moment, fields: &FloorFields) -> bool {
        let is_left = self.is_left;
        let last = self.all.last_mut();
        let is_same = last
            .as_ref()
            .is_some_and(|session| fields.session.is_none() || session.identity == fields.session);
        let (connect, disconnect) = match (fields.kind, last) {
            (Kind::Acknowledge, Some(session)) if session.disconnect.is_none() => {
                session.answer = session.answer.or(fields.cause);
                return false;
            }
            (Kind::Connect, Some(session))
                if is_same && session.disconnect.is_none() && !is_left =>
            {
                return false;
            }
            (Kind::Disconnect, Some(session)) if is_same => {
                session.disconnect.get_or_insert(at);
                session.cause = session.cause.or(fields.cause);
                return false;
            }
            (Kind::Connect, _) => (Some(at), None),
            (Kind::Disconnect, _) => (None, Some(at)),
            _ => return false,
        };
        self.is_left = false;
        if self.all.len() == MAX_MEMBERSHIPS {
            self.all.pop();
        }
        self.all.reserve_exact(usize::from(self.all.is_empty()));
        self.all.push(Session {
            call: 0,
            connect,
            identity: fields.session.clone(),
            kind: fields.session_type,
            group: fields.group.clone(),
            inviter: fields.inviter.clone(),
            answer: None,
            disconnect,
            cause: fields.cause,
        });
        connect.is_some()
    }
}
