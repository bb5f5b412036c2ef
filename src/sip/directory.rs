//! What outlasts a Call-ID: whose MCPTT ID goes with a SIP identity, and what that user asked for.

use std::collections::HashSet;
use std::sync::Arc;

use super::ids::DialogId;
use super::presence::Presence;
use super::terms::AffiliationStatus;
use crate::recent_map::RecentMap;
use crate::uri::{UriKey, same_uri};

const MAX_USERS: usize = 100_000;
/// Affiliations and aliases whose result has not come yet.
const MAX_PUBLISHED: usize = 1_024;

enum Binding {
    User(Arc<str>),
    /// Calls have named several users: the identity is that of a server or a gateway.
    Shared,
}

/// The groups or the functional aliases that a PUBLISH asks for.
struct Published {
    publication: Option<u64>,
    uris: Vec<Arc<str>>,
}

/// A pre-established session is known by the client's identity and by the server's Contact.
pub(super) type SessionKey = (Option<UriKey>, UriKey);

#[derive(Default)]
pub(super) struct Directory {
    users: RecentMap<UriKey, Binding, MAX_USERS>,
    /// By the SIP identity, and whether they are aliases.
    published: RecentMap<(UriKey, bool), Published, MAX_PUBLISHED>,
    pub sessions: RecentMap<SessionKey, DialogId, MAX_USERS>,
}

impl Directory {
    pub fn mcptt_id(&self, sip_identity: &str) -> Option<Arc<str>> {
        if self.users.is_empty() {
            return None;
        }
        match self.users.get(&UriKey::of(sip_identity))? {
            Binding::User(user) => Some(user.clone()),
            Binding::Shared => None,
        }
    }

    /// The user whom a server has `named` to a client. Some servers put the SIP identity there.
    pub fn user_named(&self, sip_identity: Option<&str>, named: Arc<str>) -> Arc<str> {
        let misnamed = sip_identity.filter(|identity| same_uri(identity, &named));
        misnamed.and_then(|identity| self.mcptt_id(identity)).unwrap_or(named)
    }

    /// A client says who uses it now. That may be someone else than before.
    pub fn log_in(&mut self, sip_identity: &str, user: &Arc<str>) {
        self.users.insert(UriKey::of(sip_identity), Binding::User(user.clone()));
    }

    /// A call names the user on this side.
    pub fn observe(&mut self, sip_identity: &str, user: &Arc<str>) {
        let key = UriKey::of(sip_identity);
        let binding = match self.users.get(&key) {
            Some(Binding::User(known)) if !same_uri(known, user) => Binding::Shared,
            Some(_) => return,
            None => Binding::User(user.clone()),
        };
        self.users.insert(key, binding);
    }

    /// Notes the groups or aliases of a PUBLISH.
    pub fn publish(&mut self, sip_identity: &str, presence: &Presence) {
        if let Some(listed) = presence.listed() {
            let uris = listed.iter().map(|it| it.uri.clone()).collect();
            let published = Published { publication: presence.publication, uris };
            self.published.insert((UriKey::of(sip_identity), presence.is_about_aliases), published);
        }
    }

    pub fn drop_published(&mut self, sip_identity: &str, of_aliases: bool) {
        self.published.remove(&(UriKey::of(sip_identity), of_aliases));
    }

    /// What a PUBLISH asked for and a NOTIFY leaves out, which is how it refuses them.
    pub fn unfulfilled(&mut self, sip_identity: &str, notified: &Presence) -> Vec<Arc<str>> {
        use AffiliationStatus::{Activating, Affiliating};
        let key = (UriKey::of(sip_identity), notified.is_about_aliases);
        let (Some(published), Some(entries)) = (self.published.get(&key), notified.listed()) else {
            return Vec::new();
        };
        let listed: HashSet<_> = entries.iter().map(|entry| UriKey::of(&*entry.uri)).collect();
        let is_listed = |uri: &str| listed.contains(&UriKey::of(uri));
        // A NOTIFY that does not name the PUBLISH may be older than it, and cross it.
        let is_result = match notified.publication {
            Some(_) => notified.publication == published.publication,
            None => published.uris.iter().any(|uri| is_listed(uri)),
        };
        if !is_result {
            return Vec::new();
        }
        let missing = published.uris.iter().filter(|uri| !is_listed(uri)).cloned().collect();
        if !entries.iter().any(|entry| matches!(entry.status, Some(Affiliating | Activating))) {
            self.published.remove(&key);
        }
        missing
    }
}
