//! Who takes part in a transaction, and what it is for.
//!
//! From and To hold IMS identities. The MCPTT IDs are in the bodies, where the meaning of
//! `mcptt-request-uri` depends on who sends it: a client puts the group there, and a server the
//! user to whom it sends.

use std::sync::Arc;

use super::directory::Directory;
use super::info::{Indication, Info};
use super::parsed::SipMessage;
use super::terms::{Method, Package, Service, SessionType};
use super::transaction::Purpose;
use crate::role::Role;
use crate::uri::same_uri;

#[derive(Clone, Debug, Default)]
pub(super) struct SessionInfo {
    pub requester: Option<Role>,
    /// The client's MCPTT ID, if a body gives it.
    pub user: Option<Arc<str>>,
    pub group: Option<Arc<str>>,
    pub session_type: Option<SessionType>,
    pub session_identity: Option<Arc<str>>,
}

impl SessionInfo {
    /// Adds what a request says to what its dialog is known to be about.
    pub fn add_request(&mut self, request: &SipMessage, directory: &Directory) {
        self.requester = self.requester.or_else(|| requester(request, directory));
        self.session_identity = request.focus.clone().or(self.session_identity.take());
        let presence = request.contents.as_ref().and_then(|contents| contents.presence.as_ref());
        let entity = presence.and_then(|presence| presence.entity.clone());
        // A server sends a CSK in a MESSAGE, and is then the initiator.
        let uploads = matches!(request.method, Method::Register | Method::Publish);
        let uploader = request.contents.as_ref().and_then(|contents| contents.uploader.clone());
        let from_server = self.requester == Some(Role::Server);
        let own_id =
            |named| directory.user_named(request.to.as_deref().filter(|_| from_server), named);
        let entity = entity.or(uploader.filter(|_| uploads)).map(own_id);
        let Some(info) = request.info() else {
            self.user = self.user.take().or(entity);
            return;
        };
        self.session_type = info.session_type.or(self.session_type);
        let (user, group) = match self.requester {
            Some(Role::Server) => {
                // Some servers repeat the group in place of the user.
                let group = info.calling_group.uri();
                (info.request_uri.uri().filter(|uri| !are_same(Some(uri), group.as_deref())), group)
            }
            Some(Role::Client) => self.named_by_client(request, info),
            None => (None, info.calling_group.uri()),
        };
        self.user = self.user.take().or(user.map(own_id)).or(entity);
        self.group = group.or(self.group.take());
    }

    /// The user and the group.
    fn named_by_client(
        &self,
        request: &SipMessage,
        info: &Info,
    ) -> (Option<Arc<str>>, Option<Arc<str>>) {
        let about_self = match request.method {
            Method::Register => true,
            Method::Publish | Method::Subscribe => {
                matches!(request.package, Some(Package::Presence | Package::Settings))
                    && !info.calling_user.is_present()
            }
            _ => false,
        };
        if about_self {
            return (info.request_uri.uri().or(info.token_holder.uri()), None);
        }
        let to_group = match self.session_type {
            Some(session_type) => session_type.is_group(),
            None if matches!(request.method, Method::Message | Method::Invite) => {
                info.is_to_group()
            }
            None => request.package == Some(Package::Conference),
        };
        let listed = match request.targets() {
            [only] if request.method == Method::Refer => {
                Some(only.clone()).filter(|_| self.session_type != Some(SessionType::Adhoc))
            }
            _ => None,
        };
        let group = info.request_uri.uri().or(listed).filter(|_| to_group);
        (info.calling_user.uri().or(info.token_holder.uri()), info.calling_group.uri().or(group))
    }

    pub fn add_response(&mut self, response: &SipMessage, directory: &Directory) {
        let info = response.info();
        // A client may echo the body of the request, so this says nothing about a server's.
        if self.requester == Some(Role::Server) {
            return;
        }
        if response.focus.is_some() || info.is_some_and(|info| info.calling_user.is_present()) {
            self.requester = Some(Role::Client);
        }
        self.session_identity = response.focus.clone().or(self.session_identity.take());
        if let Some(info) = info {
            let own_id = |named| directory.user_named(response.from.as_deref(), named);
            self.user = self.user.take().or(info.calling_user.uri().map(own_id));
            self.session_type = self.session_type.or(info.session_type);
            let to_group = self.session_type.is_some_and(SessionType::is_group);
            let named = info.request_uri.uri().filter(|_| to_group);
            self.group = self.group.take().or(info.calling_group.uri()).or(named);
        }
    }

    /// The client's identity in the headers of a message of this transaction.
    pub fn sip_identity(&self, sip: &SipMessage) -> Option<Arc<str>> {
        // The IMS core registers a user with the server in its own name (TS 24.229 5.4.1.7).
        if self.requester == Some(Role::Server) || sip.method == Method::Register {
            sip.to.clone()
        } else {
            sip.from.clone()
        }
    }

    pub fn is_group(&self, uri: &str) -> bool {
        are_same(Some(uri), self.group.as_deref())
    }

    /// The same, for a request that goes the other way.
    pub fn reversed(self) -> Self {
        Self { requester: self.requester.map(Role::other), ..self }
    }
}

fn are_same(a: Option<&str>, b: Option<&str>) -> bool {
    a.zip(b).is_some_and(|(a, b)| same_uri(a, b))
}

fn requester(request: &SipMessage, directory: &Directory) -> Option<Role> {
    match request.method {
        Method::Register | Method::Publish | Method::Subscribe | Method::Refer => {
            return Some(Role::Client);
        }
        Method::Notify => return Some(Role::Server),
        _ if request.focus.is_some() => return Some(Role::Server),
        _ => {}
    }
    let by_body = request.info().and_then(|info| requester_by_body(request, info, directory));
    // Whoever passes a user's request on to a known client, and is none itself, is a server.
    let is_client =
        |uri: &Option<Arc<str>>| uri.as_ref().and_then(|it| directory.mcptt_id(it)).is_some();
    let is_passed_on = request.info().is_some_and(|info| info.calling_user.is_present())
        && is_client(&request.to)
        && !is_client(&request.from);
    by_body
        .or(request.prefers_service.then_some(Role::Client))
        .or(is_passed_on.then_some(Role::Server))
}

fn requester_by_body(request: &SipMessage, info: &Info, directory: &Directory) -> Option<Role> {
    let target = info.request_uri.uri();
    let addressee = request.to.as_deref().and_then(|to| directory.mcptt_id(to));
    if are_same(target.as_deref(), addressee.as_deref()) {
        return Some(Role::Server);
    }
    // A client lists the user that data or a notification is for, and a server names that user in
    // the request URI.
    if request.service == Some(Service::Mcdata) && !info.is_to_group() {
        if !request.targets().is_empty() {
            return Some(Role::Client);
        }
        if info.request_uri.is_present() && !request.prefers_service {
            return Some(Role::Server);
        }
    }
    if info.calling_group.is_present() {
        // With the group in both places, or only there, it could be either.
        let names_other = info.request_uri.is_present()
            && !are_same(target.as_deref(), info.calling_group.uri().as_deref());
        return names_other.then_some(Role::Server);
    }
    if !info.calling_user.is_present() {
        // A server always names the caller when it invites, but not in all that it sends later.
        let begins = request.method == Method::Invite && request.to_tag.is_none();
        let to_group = request.method == Method::Message && info.is_to_group();
        return (begins || to_group && info.request_uri.is_present()).then_some(Role::Client);
    }
    // Some clients name themselves, and so does a participating function for them.
    match info.session_type? {
        _ if !request.targets().is_empty() => Some(Role::Client),
        session_type if session_type.is_group() => Some(Role::Client),
        _ => info.request_uri.is_present().then_some(Role::Server),
    }
}

/// What a request is for, by itself. Its dialog may show that an upgrade is only a repeat.
pub(super) fn purpose(request: &SipMessage) -> Purpose {
    let info = request.info();
    let has_token = info.is_some_and(|info| info.token_holder.is_present());
    let presence = request.contents.as_ref().and_then(|contents| contents.presence.as_ref());
    let of_aliases = presence.is_some_and(|it| it.is_about_aliases);
    match (request.method, request.package) {
        (Method::Register, _) if has_token => Purpose::Authorise,
        (Method::Register, _) => Purpose::Register,
        (Method::Publish, Some(Package::Presence)) if !of_aliases => Purpose::Affiliate,
        (Method::Publish, package) if has_token || package == Some(Package::Settings) => {
            Purpose::Authorise
        }
        (Method::Subscribe, _) => Purpose::Subscribe,
        (Method::Notify, _) => Purpose::Notify,
        // A session for data is no call.
        (Method::Invite | Method::Refer, _) if request.service == Some(Service::Mcdata) => {
            Purpose::Other
        }
        (Method::Invite, _) if request.to_tag.is_none() => match info {
            Some(_) => Purpose::Call,
            None if request.has_gaps() => Purpose::Other,
            None => Purpose::PreEstablish,
        },
        (Method::Invite | Method::Update, _) => purpose_of_change(request),
        (Method::Refer, _) if request.refers_to_bye => Purpose::Leave,
        (Method::Refer, _) if request.has_gaps() && request.targets().is_empty() => Purpose::Other,
        (Method::Refer, _) => Purpose::Call,
        (Method::Bye | Method::Cancel, _) => Purpose::Leave,
        (Method::Message, _) if info.is_some_and(|it| it.indications.alert.is_some()) => {
            Purpose::Alert
        }
        _ => Purpose::Other,
    }
}

fn purpose_of_change(request: &SipMessage) -> Purpose {
    let Some(Info { indications, .. }) = request.info() else {
        return if request.has_gaps() { Purpose::Other } else { Purpose::Refresh };
    };
    let has = |value| [indications.emergency, indications.imminent_peril].contains(&Some(value));
    if has(Indication::Set) {
        Purpose::Upgrade
    } else if has(Indication::Encrypted) {
        Purpose::Other
    } else if has(Indication::Cancelled) {
        Purpose::Downgrade
    } else if indications.alert.is_some() {
        Purpose::Alert
    } else {
        Purpose::Refresh
    }
}

/// What the request was for, as far as a response to it shows.
pub(super) fn purpose_by_response(response: &SipMessage) -> Purpose {
    match response.method {
        Method::Register => Purpose::Register,
        Method::Subscribe => Purpose::Subscribe,
        Method::Notify => Purpose::Notify,
        Method::Bye | Method::Cancel => Purpose::Leave,
        _ => Purpose::Other,
    }
}
