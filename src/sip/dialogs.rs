//! Follows all MCPTT and MCVideo SIP of a capture, and passes over the rest.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::call::SipCall;
use super::codes::Warning;
use super::directory::Directory;
use super::event::SipEvent;
use super::forks::Context;
use super::hops::CapturedSip;
use super::ids::{CallId, DialogId};
use super::parsed::SipMessage;
use super::pending::{LIFETIME, RINGING};
use super::terms::{Method, Service};
use super::transaction::Purpose;
use crate::net::Route;
use crate::recent_map::RecentMap;
use crate::time::{Moment, Time};

/// Room for 100,000 dialogs that are up. Beyond it, the calls longest unheard of are forgotten.
const MAX_WEIGHT: usize = 400_000;
/// The weight is checked after this many messages and entries of their lists.
const WEIGHING_PERIOD: usize = 8_192;
const MAX_UNMARKED: usize = 2_048;
const MAX_REFUSALS: usize = 2_048;

#[derive(Default)]
pub(crate) struct Dialogs {
    calls: FxHashMap<CallId, SipCall>,
    /// The calls that have a transaction to time out, each with a time that none is older than.
    busy: Vec<(CallId, Time)>,
    /// INVITEs with no sign of MCPTT, until their ACK. A response may yet bring one.
    unmarked: RecentMap<CallId, (Moment, Route, SipMessage), MAX_UNMARKED>,
    /// The REFERs whose refusal has been foreseen.
    refused: RecentMap<u64, (), MAX_REFUSALS>,
    directory: Directory,
    messages: u64,
    unweighed: usize,
    saw_encrypted_xml: bool,
}

impl Dialogs {
    /// Sees a message before it is sorted, and so before its request is followed. A REFER acts when
    /// it is sent, as the capture may lack its acceptance, but a refused one does nothing at all
    /// (RFC 3515 2.4.2).
    pub fn foresee(&mut self, sip: &SipMessage) {
        if sip.method == Method::Refer && sip.status >= Some(300) {
            self.refused.insert(sip.request_key(), ());
        }
    }

    pub fn sip(&mut self, at: Moment, route: Route, sip: &SipMessage, events: &mut Vec<SipEvent>) {
        let Some(service) = self.service_of(sip) else {
            return self.pass_over(CapturedSip { at, route, sip });
        };
        if let Some((earlier, route, invite)) = self.unmarked.remove(&sip.call)
            && (at.time - earlier.time).abs() < RINGING
        {
            self.follow(CapturedSip { at: earlier, route, sip: &invite }, service, events);
        }
        self.follow(CapturedSip { at, route, sip }, service, events);
        self.unweighed += 1 + sip.entries();
        if self.unweighed >= WEIGHING_PERIOD {
            self.make_room(at.time, events);
        }
    }

    /// Gives up the transactions that have timed out, and forgets what has ended.
    pub fn advance(&mut self, now: Time, events: &mut Vec<SipEvent>) {
        let context = &mut Context { directory: &mut self.directory, events };
        self.busy.retain_mut(|(id, oldest)| {
            if (now - *oldest).abs() <= LIFETIME {
                return true;
            }
            let Some(call) = self.calls.get_mut(id) else { return false };
            call.expire(Some(now), context);
            *oldest = call.oldest_activity().unwrap_or(now);
            let is_busy = call.is_busy();
            if call.is_spent(now) {
                self.calls.remove(id);
            }
            is_busy
        });
    }

    /// Reports the transactions that the end of the capture has cut off.
    pub fn finish(&mut self, events: &mut Vec<SipEvent>) {
        let context = &mut Context { directory: &mut self.directory, events };
        for (id, _) in self.busy.drain(..) {
            if let Some(call) = self.calls.get_mut(&id) {
                call.expire(None, context);
            }
        }
    }

    /// The MCPTT ID that any transaction so far has given for a SIP identity.
    pub fn mcptt_id(&self, sip_identity: &str) -> Option<Arc<str>> {
        self.directory.mcptt_id(sip_identity)
    }

    pub fn saw_encrypted_xml(&self) -> bool {
        self.saw_encrypted_xml
    }

    /// One sign marks the whole Call-ID, and a REFER that acts on it.
    fn service_of(&self, sip: &SipMessage) -> Option<Service> {
        let of_call = |id| self.calls.get(&id).map(|call| call.service);
        let refused_unseen = || {
            let warning = Warning { code: sip.warning?, service: Service::Mcptt };
            let unseen = sip.method == Method::Invite && self.unmarked.get(&sip.call).is_none();
            warning.meaning().filter(|_| unseen).map(|_| Service::Mcptt)
        };
        (sip.service)
            .or_else(|| of_call(sip.call))
            .or_else(|| of_call(self.referred_session(sip)?.call))
            .or_else(refused_unseen)
    }

    fn pass_over(&mut self, CapturedSip { at, route, sip }: CapturedSip<'_>) {
        match (sip.method, sip.status) {
            (Method::Invite, None) if self.unmarked.get(&sip.call).is_none() => {
                self.unmarked.insert(sip.call, (at, route, sip.without_lists()));
            }
            (Method::Ack, None) => drop(self.unmarked.remove(&sip.call)),
            _ => {}
        }
    }

    fn follow(&mut self, message: CapturedSip<'_>, service: Service, events: &mut Vec<SipEvent>) {
        let sip = message.sip;
        self.saw_encrypted_xml |= sip.contents.as_ref().is_some_and(|it| it.has_encrypted);
        self.messages += 1;
        let call = self.calls.entry(sip.call).or_insert_with(|| SipCall::new(service));
        call.used = self.messages;
        if !call.is_busy() {
            self.busy.push((sip.call, message.at.time));
        }
        let context = &mut Context { directory: &mut self.directory, events };
        match (sip.method, sip.status) {
            (Method::Ack, None) => call.ack(message, context),
            (Method::Ack, Some(_)) => {}
            (_, Some(_)) => call.response(message, context),
            (Method::Refer, None) => self.refer(message, events),
            (_, None) => call.request(message, context),
        }
    }

    /// The session that a REFER acts on. Its own Call-ID is usually another one.
    fn referred_session(&self, sip: &SipMessage) -> Option<DialogId> {
        if (sip.method, sip.status) != (Method::Refer, None) {
            return None;
        }
        let by_uri = || self.directory.sessions.get(&sip.session_key()?).copied();
        let own = Some(sip.dialog_id()).filter(|id| id.has_both_tags());
        sip.target_dialog.or(own).or_else(by_uri)
    }

    fn refer(&mut self, refer: CapturedSip<'_>, events: &mut Vec<SipEvent>) {
        let CapturedSip { at, sip, .. } = refer;
        let named = self.referred_session(sip).unwrap_or(sip.dialog_id());
        let session =
            self.calls.get_mut(&named.call).and_then(|call| call.forks.session(named)).cloned();
        let Some(call) = self.calls.get_mut(&sip.call) else { return };
        let context = &mut Context { directory: &mut self.directory, events };
        let Some((purpose, group)) = call.refer(refer, named, session.as_ref(), context) else {
            return;
        };
        let dialog = session.as_ref().map_or(named, |session| session.id);
        let referred_group = match purpose {
            _ if self.refused.remove(&sip.request_key()).is_some() => return,
            Purpose::Call => {
                // With no SDP of its own it goes by that of the session.
                let implicit_request = match sip.sdp() {
                    Some(sdp) => sdp.parameters.mc_implicit_request,
                    None => !sip.has_gaps() && session.is_some_and(|it| it.asks_floor),
                };
                events.push(SipEvent::Referred {
                    dialog,
                    at,
                    group: group.clone(),
                    implicit_request,
                });
                group
            }
            Purpose::Leave => {
                events.push(SipEvent::Left { dialog, at });
                None
            }
            _ => return,
        };
        if let Some(session) =
            self.calls.get_mut(&dialog.call).and_then(|it| it.forks.session(dialog))
        {
            session.referred_group = referred_group;
        }
    }

    fn make_room(&mut self, now: Time, events: &mut Vec<SipEvent>) {
        self.unweighed = 0;
        self.calls.retain(|_, call| !call.is_spent(now));
        let mut weight: usize = self.calls.values().map(SipCall::weight).sum();
        if weight > MAX_WEIGHT {
            let mut by_use: Vec<_> = self.calls.iter().map(|(&id, call)| (call.used, id)).collect();
            by_use.sort_unstable_by_key(|&(used, _)| used);
            let context = &mut Context { directory: &mut self.directory, events };
            for (_, id) in by_use {
                if weight > MAX_WEIGHT / 4 * 3
                    && let Some(mut call) = self.calls.remove(&id)
                {
                    weight -= call.weight();
                    call.expire(None, context);
                }
            }
        }
        self.busy.retain(|(id, _)| self.calls.get(id).is_some_and(SipCall::is_busy));
    }

    #[cfg(test)]
    pub(super) fn remembered_calls(&self) -> usize {
        self.calls.len()
    }
}
