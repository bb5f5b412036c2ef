//! Follows all MCPTT and MCVideo SIP of a capture, and passes over the rest.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::call::SipCall;
use super::codes::Warning;
use super::directory::Directory;
use super::forks::Surroundings;
use super::hops::Sighted;
use super::ids::{CallId, DialogId};
use super::news::News;
use super::pending::{LIFETIME, RINGING};
use super::recent::Recent;
use super::signal::Signal;
use super::terms::{Method, Service};
use super::transaction::Purpose;
use crate::net::Route;
use crate::time::{Moment, Time};

/// Room for 100,000 dialogs that are up. Beyond it, the calls longest unheard of are forgotten.
const MAX_WEIGHT: usize = 400_000;
/// The weight is checked after this many messages and entries of their lists.
const WEIGHING_PERIOD: usize = 8_192;
const MAX_UNMARKED: usize = 2_048;

#[derive(Default)]
pub(crate) struct Dialogs {
    calls: FxHashMap<CallId, SipCall>,
    /// The calls that have a transaction to time out, each with a time that none is older than.
    busy: Vec<(CallId, Time)>,
    /// INVITEs with no sign of MCPTT, until their ACK. A response may yet bring one.
    unmarked: Recent<CallId, (Moment, Route, Signal), MAX_UNMARKED>,
    directory: Directory,
    messages: u64,
    unweighed: usize,
    saw_encrypted_xml: bool,
}

impl Dialogs {
    pub fn signal(&mut self, at: Moment, route: Route, signal: &Signal, news: &mut Vec<News>) {
        let Some(service) = self.service_of(signal) else {
            return self.pass_over(Sighted { at, route, signal });
        };
        if let Some((earlier, route, invite)) = self.unmarked.remove(&signal.call)
            && (at.time - earlier.time).abs() < RINGING
        {
            self.follow(Sighted { at: earlier, route, signal: &invite }, service, news);
        }
        self.follow(Sighted { at, route, signal }, service, news);
        self.unweighed += 1 + signal.contents.as_ref().map_or(0, |contents| contents.entries());
        if self.unweighed >= WEIGHING_PERIOD {
            self.make_room(at.time, news);
        }
    }

    /// Gives up the transactions that have timed out, and forgets what has ended.
    pub fn advance(&mut self, now: Time, news: &mut Vec<News>) {
        let around = &mut Surroundings { directory: &mut self.directory, news };
        self.busy.retain_mut(|(id, oldest)| {
            if (now - *oldest).abs() <= LIFETIME {
                return true;
            }
            let Some(call) = self.calls.get_mut(id) else { return false };
            call.expire(Some(now), around);
            *oldest = call.least_recently_heard().unwrap_or(now);
            let is_busy = call.is_busy();
            if call.is_spent(now) {
                self.calls.remove(id);
            }
            is_busy
        });
    }

    /// Reports the transactions that the end of the capture has cut off.
    pub fn finish(&mut self, news: &mut Vec<News>) {
        let around = &mut Surroundings { directory: &mut self.directory, news };
        for (id, _) in self.busy.drain(..) {
            if let Some(call) = self.calls.get_mut(&id) {
                call.expire(None, around);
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
    fn service_of(&self, signal: &Signal) -> Option<Service> {
        let of_call = |id| self.calls.get(&id).map(|call| call.service);
        let refused_unseen = || {
            let warning = Warning { code: signal.warning?, service: Service::Mcptt };
            let unseen =
                signal.method == Method::Invite && self.unmarked.get(&signal.call).is_none();
            warning.meaning().filter(|_| unseen).map(|_| Service::Mcptt)
        };
        (signal.service)
            .or_else(|| of_call(signal.call))
            .or_else(|| of_call(self.referred_session(signal)?.call))
            .or_else(refused_unseen)
    }

    fn pass_over(&mut self, Sighted { at, route, signal }: Sighted<'_>) {
        match (signal.method, signal.status) {
            (Method::Invite, None) if self.unmarked.get(&signal.call).is_none() => {
                self.unmarked.insert(signal.call, (at, route, signal.without_lists()));
            }
            (Method::Ack, None) => drop(self.unmarked.remove(&signal.call)),
            _ => {}
        }
    }

    fn follow(&mut self, message: Sighted<'_>, service: Service, news: &mut Vec<News>) {
        let signal = message.signal;
        self.saw_encrypted_xml |= signal.contents.as_ref().is_some_and(|it| it.has_encrypted);
        self.messages += 1;
        let call = self.calls.entry(signal.call).or_insert_with(|| SipCall::new(service));
        call.used = self.messages;
        if !call.is_busy() {
            self.busy.push((signal.call, message.at.time));
        }
        let around = &mut Surroundings { directory: &mut self.directory, news };
        match (signal.method, signal.status) {
            (Method::Ack, None) => call.ack(message, around),
            (Method::Ack, Some(_)) => {}
            (_, Some(_)) => call.response(message, around),
            (Method::Refer, None) => self.refer(message, news),
            (_, None) => call.request(message, around),
        }
    }

    /// The session that a REFER acts on. Its own Call-ID is usually another one.
    fn referred_session(&self, signal: &Signal) -> Option<DialogId> {
        if (signal.method, signal.status) != (Method::Refer, None) {
            return None;
        }
        let by_uri =
            || self.directory.sessions.get(&(signal.from.clone(), signal.target?)).copied();
        let own = Some(signal.dialog_id()).filter(|id| id.has_both_tags());
        signal.target_dialog.or(own).or_else(by_uri)
    }

    fn refer(&mut self, refer: Sighted<'_>, news: &mut Vec<News>) {
        let Sighted { at, signal, .. } = refer;
        let named = self.referred_session(signal).unwrap_or(signal.dialog_id());
        let session =
            self.calls.get_mut(&named.call).and_then(|call| call.forks.session(named)).cloned();
        let Some(call) = self.calls.get_mut(&signal.call) else { return };
        let around = &mut Surroundings { directory: &mut self.directory, news };
        let Some((purpose, group)) = call.refer(refer, named, session.as_ref(), around) else {
            return;
        };
        let dialog = session.as_ref().map_or(named, |session| session.id);
        let referred_group = match purpose {
            Purpose::Call => {
                // With no SDP of its own it goes by that of the session.
                let implicit_request = match signal.sdp() {
                    Some(sdp) => sdp.parameters.mc_implicit_request,
                    None => !signal.has_gaps() && session.is_some_and(|it| it.asks_floor),
                };
                news.push(News::Referred { dialog, at, group: group.clone(), implicit_request });
                group
            }
            Purpose::Leave => {
                news.push(News::Left { dialog, at });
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

    fn make_room(&mut self, now: Time, news: &mut Vec<News>) {
        self.unweighed = 0;
        self.calls.retain(|_, call| !call.is_spent(now));
        let mut weight: usize = self.calls.values().map(SipCall::weight).sum();
        if weight > MAX_WEIGHT {
            let mut by_use: Vec<_> = self.calls.iter().map(|(&id, call)| (call.used, id)).collect();
            by_use.sort_unstable_by_key(|&(used, _)| used);
            let around = &mut Surroundings { directory: &mut self.directory, news };
            for (_, id) in by_use {
                if weight > MAX_WEIGHT / 4 * 3
                    && let Some(mut call) = self.calls.remove(&id)
                {
                    weight -= call.weight();
                    call.expire(None, around);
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
